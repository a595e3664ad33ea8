//! What all encoders share, and the report of what a format cannot hold.

use std::borrow::Cow;

use super::text::count;
use super::{Error, Format, Result};
use crate::picture::{Bitmap, Depth, Document, Palette};

/// A picture as the bytes of a file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Encoded {
    /// The file's content.
    pub bytes: Vec<u8>,
    /// What the format could not hold, a sentence each.
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct WriteOptions {
    /// The frame that a format without frames gets.
    pub frame: usize,
}

/// Writes a picture. A format without frames gets the first one.
pub fn encode(document: &Document, format: Format) -> std::result::Result<Encoded, Error> {
    encode_with(document, format, &WriteOptions::default())
}

pub(crate) fn encode_with(
    document: &Document,
    format: Format,
    options: &WriteOptions,
) -> Result<Encoded> {
    let mut writing = Writing { document, options, format, warnings: Vec::new() };
    writing.report_losses();
    let bytes = (format.0.encode)(&mut writing)?;
    Ok(Encoded { bytes, warnings: writing.warnings })
}

/// An encoder's input, and its report.
pub(super) struct Writing<'a> {
    pub document: &'a Document,
    pub options: &'a WriteOptions,
    format: Format,
    warnings: Vec<String>,
}

impl<'a> Writing<'a> {
    /// The one bitmap that a flat format gets.
    pub fn bitmap(&self) -> Cow<'a, Bitmap> {
        self.document.flatten(self.options.frame)
    }

    /// The palette, grown if need be so that it has the transparent index and `highest`.
    pub fn palette_covering(&self, highest: u8) -> Palette {
        let mut palette = self.document.palette.clone();
        palette.cover(highest.max(self.document.transparent().unwrap_or(0)));
        palette
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    /// Says how many of the first `entries` colours do not survive at this depth.
    pub fn report_rounding(&mut self, depth: Depth, entries: usize) {
        let colors = self.document.palette.colors().iter().take(entries);
        let rounded = colors.filter(|&&color| !depth.is_exact(color)).count();
        if rounded > 0 {
            self.warn(format!("{} rounded to {} bits", count(rounded, "colour"), depth.bits()));
        }
    }

    fn report_losses(&mut self) {
        let (document, keeps, format) = (self.document, self.format.keeps(), self.format);
        let meta = &document.meta;
        self.report_rounding(keeps.depth, 256);
        if !keeps.pixels {
            return;
        }
        if !keeps.frames && document.frame_count() > 1 {
            self.warn(format!(
                "only frame {} of {} was written",
                self.options.frame + 1,
                document.frame_count()
            ));
        }
        if !keeps.layers && document.layer_count() > 1 {
            self.warn(format!("{} layers were flattened", document.layer_count()));
        }
        let losses = [
            ("transparency", meta.transparent.is_some() && !keeps.transparency),
            ("partial alpha", !meta.alpha.is_empty() && !keeps.alpha),
            ("colour cycles", meta.cycles.iter().any(|cycle| cycle.moves()) && !keeps.cycles),
            ("the comment", !meta.comment.is_empty() && !keeps.comment),
        ];
        let lost: Vec<&str> =
            losses.into_iter().filter_map(|(what, lost)| lost.then_some(what)).collect();
        if !lost.is_empty() {
            self.warn(format!("{format} does not keep {}", lost.join(" or ")));
        }
    }
}
