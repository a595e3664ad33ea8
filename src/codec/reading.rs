//! Finding a file's format, and what all decoders share.

use std::path::{Path, PathBuf};

use super::text::count;
use super::truecolor::KEPT_TRUECOLOR;
use super::{Error, Format, Result, Signature, Truecolor, damaged, foreign, png, unsupported};
use crate::color::dither::Dither;
use crate::color::remap;
use crate::picture::{ColorRange, Depth, Document, Palette, Size};

/// A picture read from a file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Decoded {
    /// The picture.
    pub document: Document,
    /// The format that the content turned out to have.
    pub format: Format,
    /// What the user should know about the file, a sentence each.
    pub warnings: Vec<String>,
    /// Whether reading changed the picture, so that saving over the file would lose something.
    pub altered: bool,
    /// Whether it ends too soon, as a file does that is still being written.
    pub(crate) is_cut_short: bool,
    /// Whether partly transparent pixels were made opaque or clear.
    pub(crate) has_lost_alpha: bool,
    /// Whether its indices were made up, since the file has none.
    pub(crate) was_truecolor: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ReadOptions {
    /// The file's name. Its extension settles what content alone cannot.
    pub name: PathBuf,
    /// The format, where the content cannot tell.
    pub format: Option<Format>,
    /// The size of a raw dump.
    pub size: Option<Size>,
    /// The size of a tile set's tiles.
    pub tile: Option<Size>,
    /// The content of the second file that the format has.
    pub companion: Option<Vec<u8>>,
    /// Scale and crop the picture to this size, as for a photograph.
    pub fit: Option<Size>,
    /// The most colours that it may have, from 2 to 256.
    pub colors: Option<usize>,
    /// The depth of the colours that are chosen for it.
    pub depth: Option<Depth>,
    pub dither: Dither,
    /// The colours to use, instead of choosing any.
    pub palette: Option<Palette>,
    /// Those of them to leave unused.
    pub reserved: Option<ColorRange>,
    /// The colours for a file that has none. Unlike `palette`, they leave any other file alone.
    pub fallback_palette: Option<Palette>,
}

impl ReadOptions {
    /// The options that read a file back as it has just been saved, where these had opened it.
    /// Whatever quantised, remapped or scaled the picture has been done, and is not done again.
    pub fn after_saving(&self, document: &Document, format: Format) -> Self {
        let is_told_by_content = matches!(format.0.signature, Signature::Magic(_));
        Self {
            format: (!is_told_by_content).then_some(format),
            size: Some(document.size()),
            tile: document.meta.grid.or(self.tile),
            fallback_palette: self.palette.clone().or_else(|| self.fallback_palette.clone()),
            ..Self::default()
        }
    }
}

/// Reads a picture, finding its format by content.
pub fn decode(bytes: &[u8]) -> std::result::Result<Decoded, Error> {
    decode_with(bytes, &ReadOptions::default())
}

pub(crate) fn decode_with(bytes: &[u8], options: &ReadOptions) -> Result<Decoded> {
    if bytes.is_empty() {
        return Err(damaged("the file is empty"));
    }
    let found = identify(bytes, &options.name);
    let is_sure = found.is_some_and(|found| {
        found.suits(&options.name)
            && !matches!(found.0.signature, Signature::Shape(test) if !test(bytes))
    });
    if let Some(name) = foreign::name(bytes).filter(|_| options.format.is_none() && !is_sure) {
        return Err(unsupported(format!(
            "dacpaint does not read {name} files; convert it to PNG or GIF first"
        )));
    }
    let format = options.format.or(found).ok_or(Error::Unknown)?;
    let mut reading = Reading {
        options,
        warnings: Vec::new(),
        altered: false,
        colors_settled: false,
        was_truecolor: false,
        is_cut_short: false,
        has_lost_alpha: false,
    };
    let mut document = (format.0.decode)(bytes, &mut reading)?;

    if reading.was_truecolor {
        document.meta.kept.set(KEPT_TRUECOLOR, format.name().as_bytes());
    }

    // An indexed picture keeps its indices unless something else is asked for in so many words.
    let too_many = options.colors.is_some_and(|most| most < document.palette.len());
    let is_fitted = options.fit.is_some_and(|size| size != document.size());
    if let Some(palette) = options.palette.clone().filter(|_| !reading.colors_settled && !is_fitted)
    {
        let before = document.clone();
        for edit in remap::document(&document, palette, options.reserved, options.dither).0 {
            reading.warnings.extend(document.apply(edit)?);
        }
        if (&document.palette, &document.stack) != (&before.palette, &before.stack) {
            reading.alter(format!("remapped to {}", count(document.palette.len(), "colour")));
        }
        reading.colors_settled = true;
    } else if !reading.colors_settled && (too_many || is_fitted) {
        if document.frame_count() * document.layer_count() > 1 {
            return Err(unsupported(
                "it has frames or layers: use `scale` or `palette reduce` through `dacpaint run`",
            ));
        }
        let (comment, size) = (std::mem::take(&mut document.meta.comment), document.size());
        let (origin, kept) = (document.meta.origin, std::mem::take(&mut document.meta.kept));
        document = Truecolor::of(&document).index(&mut reading);
        png::chunks::carry_color_space(&kept, &mut document.meta.kept);
        (document.meta.comment, reading.altered) = (comment, true);
        document.meta.origin = origin.filter(|_| document.size() == size);
    }
    if !reading.colors_settled && options.depth.is_some() {
        reading.warn(
            "the picture is indexed, so its colours stay; `depth` and `palette snap` round them",
        );
    }
    Ok(Decoded {
        document,
        format,
        warnings: reading.warnings,
        altered: reading.altered,
        is_cut_short: reading.is_cut_short,
        has_lost_alpha: reading.has_lost_alpha,
        was_truecolor: reading.was_truecolor,
    })
}

/// The format that fits the content best. The name decides only between those that it leaves open.
pub(crate) fn identify(bytes: &[u8], name: &Path) -> Option<Format> {
    // These are told by their length alone, which a headerless file can have by chance.
    let is_distinct = |format: &Format| {
        format.capabilities().pixels
            && format.capabilities().machine.is_none()
            && !matches!(format.name(), "fnt" | "crs")
    };
    let likelihood = |format: &Format| match (format.0.signature, format.suits(name)) {
        (Signature::Magic(test), _) if test(bytes) => Some(0),
        (Signature::Shape(test), named) if test(bytes) => Some(if named {
            1
        } else if is_distinct(format) {
            2
        } else {
            4
        }),
        // Nothing in such a file tells it from any other, so a chance likeness does not count against its name.
        (Signature::None, true) => Some(3),
        // The named format can at least say what is wrong with the file.
        (Signature::Shape(_), true) => Some(5),
        _ => None,
    };
    Format::all().filter(|format| likelihood(format).is_some()).min_by_key(likelihood)
}

/// A decoder's options, and its report.
pub(super) struct Reading<'a> {
    pub options: &'a ReadOptions,
    warnings: Vec<String>,
    altered: bool,
    /// Whether the options for choosing colours have been applied.
    pub colors_settled: bool,
    /// Whether the file stores colours, and not indices.
    pub was_truecolor: bool,
    pub is_cut_short: bool,
    has_lost_alpha: bool,
}

impl Reading<'_> {
    /// The palette for a file that has none: the one that the user gave, or else `default`.
    pub fn supplied_palette(&mut self, default: Palette) -> Palette {
        self.colors_settled = true;
        let given = self.options.palette.as_ref().or(self.options.fallback_palette.as_ref());
        given.cloned().unwrap_or_else(|| {
            self.warn("the file has no palette; --palette or `palette load` gives it one");
            default
        })
    }

    pub fn is_altered(&self) -> bool {
        self.altered
    }
    pub fn warn(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Reports that the picture in memory is less than what the file holds, or should hold.
    pub fn alter(&mut self, how: impl Into<String>) {
        self.altered = true;
        self.warn(how);
    }

    /// Reports that the file ends too soon.
    pub fn cut_short(&mut self, how: impl Into<String>) {
        self.is_cut_short = true;
        self.alter(how);
    }

    pub fn lose_alpha(&mut self) {
        self.has_lost_alpha = true;
        self.alter("partly transparent pixels were made opaque or clear");
    }

    /// Refuses a large picture whose data could fill only a sliver of it. Decoders call this
    /// before they allocate, with the most rows that the data could expand to.
    pub fn expect_rows(&self, size: Size, rows: usize) -> Result<()> {
        const ALWAYS_OPENED: usize = 4 << 20;
        if size.area() > ALWAYS_OPENED && rows < (size.height() as usize).div_ceil(16) {
            return Err(damaged(format!(
                "the header claims {size} pixels, but the file is far too short for that"
            )));
        }
        Ok(())
    }

    /// Reports how many whole rows the data really held.
    pub fn found_rows(&mut self, size: Size, rows: usize) -> Result<()> {
        self.expect_rows(size, rows)?;
        if rows < size.height() as usize {
            self.cut_short(format!(
                "the file is truncated: it holds {rows} of {} rows",
                size.height()
            ));
        }
        Ok(())
    }
}
