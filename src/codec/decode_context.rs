//! What all decoders share: the options for reading a file, and the report on what it was like.

use std::path::PathBuf;

use super::{Format, Result, Signature, damaged};
use crate::color::dither::Dither;
use crate::picture::{ColorRange, Depth, Document, Palette, Size};

/// A picture of up to this many pixels is opened however little data its file has.
const ALWAYS_OPENED_PIXELS: usize = 4 << 20;
/// A larger picture is refused unless its file has data for at least one in this many rows.
const MAX_ROWS_PER_STORED_ROW: usize = 16;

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
    /// Whether the file ends too soon, as one does that is still being written.
    pub(crate) is_truncated: bool,
    /// Whether partly transparent pixels were made fully opaque or fully transparent.
    pub(crate) has_lost_alpha: bool,
    /// Whether the file stores colours and not indices, so that the indices had to be chosen.
    pub(crate) was_truecolor: bool,
}

/// How to read a file, and how to convert its picture.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ReadOptions {
    /// The file's name. Its extension decides the format where the content alone cannot.
    pub name: PathBuf,
    /// The format to read the file as, instead of detecting it.
    pub format: Option<Format>,
    /// The size of the picture in a raw dump, which does not store it.
    pub size: Option<Size>,
    /// The size of each tile in a tile set.
    pub tile: Option<Size>,
    /// The content of the second file, for a format that has one.
    pub companion: Option<Vec<u8>>,
    /// A size to scale and crop the picture to, as for a photograph.
    pub fit: Option<Size>,
    /// The most colours that the picture may have, from 2 to 256.
    pub colors: Option<usize>,
    /// The bits per channel of the colours that are chosen for the picture.
    pub depth: Option<Depth>,
    /// How to dither colours that are not in the palette.
    pub dither: Dither,
    /// The palette to map the picture to, instead of choosing colours for it.
    pub palette: Option<Palette>,
    /// The entries of `palette` that no pixel may be mapped to.
    pub reserved: Option<ColorRange>,
    /// The palette for a file that has none. Unlike `palette`, it does not affect any other file.
    pub fallback_palette: Option<Palette>,
}

impl ReadOptions {
    /// The options for reading a file again once `document`, which was opened with these options,
    /// has been saved to it. The saved picture is already quantised, remapped or scaled, so none of
    /// that is done again.
    pub fn after_saving(&self, document: &Document, format: Format) -> Self {
        let format = match format.codec().signature {
            Signature::Magic(_) => None,
            Signature::Shape(_) | Signature::None => Some(format),
        };
        Self {
            format,
            size: Some(document.size()),
            tile: document.meta.grid.or(self.tile),
            fallback_palette: self.supplied_palette().cloned(),
            ..Self::default()
        }
    }

    /// The palette that the user has supplied for a file that has none.
    fn supplied_palette(&self) -> Option<&Palette> {
        self.palette.as_ref().or(self.fallback_palette.as_ref())
    }
}

/// What a decoder works with: it finds its options here, and reports here what it has found.
pub(super) struct DecodeContext<'a> {
    pub options: &'a ReadOptions,
    /// Whether the decoder has applied the options that choose colours, so that they must not be
    /// applied again.
    pub color_options_applied: bool,
    /// Whether the file stores colours and not indices.
    pub was_truecolor: bool,
    /// Whether the file ends too soon.
    pub is_truncated: bool,
    has_lost_alpha: bool,
    altered: bool,
    warnings: Vec<String>,
}

impl<'a> DecodeContext<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        Self {
            options,
            color_options_applied: false,
            was_truecolor: false,
            is_truncated: false,
            has_lost_alpha: false,
            altered: false,
            warnings: Vec::new(),
        }
    }

    /// Combines the decoded picture with all that has been reported about it.
    pub fn finish(self, document: Document, format: Format) -> Decoded {
        Decoded {
            document,
            format,
            warnings: self.warnings,
            altered: self.altered,
            is_truncated: self.is_truncated,
            has_lost_alpha: self.has_lost_alpha,
            was_truecolor: self.was_truecolor,
        }
    }

    /// The palette for a file that has none: the one that the user supplied, or else `default`
    /// with a warning.
    pub fn supplied_palette(&mut self, default: Palette) -> Palette {
        self.color_options_applied = true;
        if let Some(palette) = self.options.supplied_palette() {
            return palette.clone();
        }
        self.warn("the file has no palette; give it one with --palette or `palette load`");
        default
    }

    /// Whether the picture in memory differs from the one in the file, so far.
    pub fn is_altered(&self) -> bool {
        self.altered
    }

    /// Records that the picture in memory differs from the one in the file, without a warning.
    pub fn mark_altered(&mut self) {
        self.altered = true;
    }

    /// Adds a warning, unless the same one has been given already.
    pub fn warn(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Warns that the picture in memory has less than the file holds, or should hold.
    pub fn warn_altered(&mut self, warning: impl Into<String>) {
        self.mark_altered();
        self.warn(warning);
    }

    /// Warns that the file ends too soon.
    pub fn warn_truncated(&mut self, warning: impl Into<String>) {
        self.is_truncated = true;
        self.warn_altered(warning);
    }

    /// Warns that partly transparent pixels have been made fully opaque or fully transparent.
    pub fn warn_lost_alpha(&mut self) {
        self.has_lost_alpha = true;
        self.warn_altered("partly transparent pixels were made fully opaque or transparent");
    }

    /// Refuses a large picture whose data could fill only a small part of it. Decoders call this
    /// before they allocate, with the most rows that the data could expand to.
    pub fn check_enough_data(&self, size: Size, max_rows: usize) -> Result<()> {
        let required_rows = (size.height() as usize).div_ceil(MAX_ROWS_PER_STORED_ROW);
        if size.area() > ALWAYS_OPENED_PIXELS && max_rows < required_rows {
            return Err(damaged(format!(
                "the header claims {size} pixels, but the file is far too short for that"
            )));
        }
        Ok(())
    }

    /// Takes the number of whole rows that the data really held. Warns if some are missing, and
    /// refuses a large picture if nearly all are.
    pub fn check_rows_found(&mut self, size: Size, rows: usize) -> Result<()> {
        self.check_enough_data(size, rows)?;
        let height = size.height() as usize;
        if rows < height {
            self.warn_truncated(format!("the file is truncated: it holds {rows} of {height} rows"));
        }
        Ok(())
    }
}
