//! What all encoders share, and the report of what a format cannot hold.

use std::borrow::Cow;

use super::text::count;
use super::{Error, Format, Keeps, PcxLayout, Result, unfit};
use crate::paint::transform;
use crate::picture::{Bitmap, Depth, Document, Palette, Size, Stack};

/// A picture as the bytes of a file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Encoded {
    /// The file's content.
    pub bytes: Vec<u8>,
    /// The content of the second file, for a format that has one: the .TLS of a .TLM.
    pub companion: Option<Vec<u8>>,
    /// What the format could not hold, a sentence each.
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct WriteOptions {
    /// The frame that a format without frames gets.
    pub frame: usize,
    /// Enlarge by this whole factor.
    pub scale: Option<u32>,
    pub layout: Option<PcxLayout>,
    /// The size of tiles or glyphs, instead of the document's own.
    pub tile: Option<Size>,
    /// The file's name, which names a C header's arrays.
    pub name: std::path::PathBuf,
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
    if options.layout.is_some() && format != Format::PCX {
        return Err(unfit("only PCX has layouts to choose from"));
    }
    let document = options
        .scale
        .map_or(Ok(Cow::Borrowed(document)), |factor| enlarged(document, factor).map(Cow::Owned))?;
    let mut writing = Writing {
        document: &document,
        options,
        format,
        keeps: format.keeps(),
        companion: None,
        warnings: Vec::new(),
    };
    let bytes = (format.0.encode)(&mut writing)?;
    let own = std::mem::take(&mut writing.warnings);
    writing.report_losses();
    Ok(Encoded { bytes, companion: writing.companion, warnings: [writing.warnings, own].concat() })
}

fn enlarged(document: &Document, factor: u32) -> Result<Document> {
    let size = Size::new(
        document.size().width().saturating_mul(factor),
        document.size().height().saturating_mul(factor),
    )?;
    Stack::check(size, document.frame_count(), document.layer_count())?;
    Ok(Document {
        stack: document.stack.map(|bitmap| transform::scale(bitmap, size)),
        ..document.clone()
    })
}

/// An encoder's input, and its report.
pub(super) struct Writing<'a> {
    pub document: &'a Document,
    pub options: &'a WriteOptions,
    /// What is being kept. An encoder corrects it where that depends on the picture.
    pub keeps: Keeps,
    pub companion: Option<Vec<u8>>,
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

    /// The size of a sheet's cells.
    pub fn cell(&self) -> Option<Size> {
        self.options.tile.or(self.document.meta.grid)
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    /// Refuses a bitmap that uses more than the first `most` indices, and reports palette entries beyond them.
    pub fn require_colors(&mut self, bitmap: &Bitmap, most: usize) -> Result<()> {
        if let Some(place) = bitmap.pixels().iter().position(|&index| usize::from(index) >= most) {
            let (index, x, y) =
                (bitmap.pixels()[place], place % bitmap.width(), place / bitmap.width());
            let format = self.format;
            return Err(unfit(format!(
                "this {format} holds {most} colours, but pixel {x},{y} has index {index}; `palette reduce {most}` mends that"
            )));
        }
        // Black is what formats with a palette of fixed length pad it with.
        let clear = self.document.transparent().filter(|_| self.keeps.transparency);
        let mut beyond = (0..=255).zip(self.document.palette.colors()).skip(most);
        if beyond.any(|(index, color)| color.0 != [0; 3] && Some(index) != clear) {
            self.warn(format!("the palette was cut to its first {most} colours"));
        }
        Ok(())
    }

    fn report_rounding(&mut self, depth: Depth) {
        let colors = self.document.palette.colors().iter();
        let rounded = colors.filter(|&&color| !depth.is_exact(color)).count();
        if rounded > 0 {
            self.warn(format!("{} rounded to {} bits", count(rounded, "colour"), depth.bits()));
        }
    }

    fn report_losses(&mut self) {
        let (document, keeps, format) = (self.document, self.keeps, self.format);
        let meta = &document.meta;
        self.report_rounding(keeps.depth);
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
        if !keeps.layers && document.stack.layers.iter().any(|layer| layer.hidden) {
            self.warn("hidden layers were left out");
        }
        let is_partial = |(index, &opacity): (usize, &u8)| {
            opacity < 255 && meta.transparent != Some(index as u8)
        };
        let losses = [
            ("transparency", meta.transparent.is_some() && !keeps.transparency),
            ("partial alpha", meta.alpha.iter().enumerate().any(is_partial) && !keeps.alpha),
            ("colour cycles", meta.moving_cycles().next().is_some() && !keeps.cycles),
            ("the comment", !meta.comment.is_empty() && !keeps.comment),
        ];
        let mut lost: Vec<&str> =
            losses.into_iter().filter_map(|(what, lost)| lost.then_some(what)).collect();
        lost.extend(super::aseprite::extras(document).into_iter().filter(|_| !keeps.layers));
        if !lost.is_empty() {
            self.warn(format!("{format} does not keep {}", lost.join(" or ")));
        }
    }
}
