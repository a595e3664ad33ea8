//! Finding a file's format, and what all decoders share.

use std::path::{Path, PathBuf};

use super::{Error, Format, Result, Signature, Truecolor, damaged, unsupported};
use crate::color::dither::Dither;
use crate::picture::{Depth, Document, Palette, Size};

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
}

#[derive(Clone, Debug, Default)]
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
}

/// Reads a picture, finding its format by content.
pub fn decode(bytes: &[u8]) -> std::result::Result<Decoded, Error> {
    decode_with(bytes, &ReadOptions::default())
}

pub(crate) fn decode_with(bytes: &[u8], options: &ReadOptions) -> Result<Decoded> {
    if bytes.is_empty() {
        return Err(damaged("the file is empty"));
    }
    let format = options.format.or_else(|| identify(bytes, &options.name)).ok_or(Error::Unknown)?;
    let mut reading =
        Reading { options, warnings: Vec::new(), altered: false, colors_settled: false };
    let mut document = (format.0.decode)(bytes, &mut reading)?;

    // An indexed picture keeps its indices unless something else is asked for in so many words.
    let too_many = options.colors.is_some_and(|most| most < document.palette.len());
    if !reading.colors_settled
        && (too_many
            || options.palette.is_some()
            || options.fit.is_some_and(|size| size != document.size()))
    {
        if document.frame_count() * document.layer_count() > 1 {
            return Err(unsupported(
                "it has frames or layers: use `scale`, `palette reduce` or `palette remap` through `dacpaint run`",
            ));
        }
        let (comment, size) = (std::mem::take(&mut document.meta.comment), document.size());
        let origin = document.meta.origin;
        document = Truecolor::of(&document).index(&mut reading);
        (document.meta.comment, reading.altered) = (comment, true);
        document.meta.origin = origin.filter(|_| document.size() == size);
    }
    if !reading.colors_settled && options.depth.is_some() {
        reading.warn(
            "the picture is indexed, so its colours stay; `depth` and `palette snap` round them",
        );
    }
    Ok(Decoded { document, format, warnings: reading.warnings, altered: reading.altered })
}

/// The format that fits the content best. The name decides only between those that it leaves open.
pub(crate) fn identify(bytes: &[u8], name: &Path) -> Option<Format> {
    // These are told by their length alone, which a headerless file can have by chance.
    let is_distinct =
        |format: &Format| format.keeps().pixels && !matches!(format.name(), "fnt" | "crs");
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
}

impl Reading<'_> {
    /// The palette for a file that has none: the one that the user gave, or else `default`.
    pub fn supplied_palette(&mut self, default: Palette) -> Palette {
        self.colors_settled = true;
        self.options.palette.clone().unwrap_or_else(|| {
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
            self.alter(format!("the file is truncated: it holds {rows} of {} rows", size.height()));
        }
        Ok(())
    }
}
