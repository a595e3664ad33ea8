//! What all encoders share, and the report of what a format cannot hold.

use std::borrow::Cow;

use super::text::count;
use super::truecolor::KEPT_TRUECOLOR;
use super::{BitLayout, Capabilities, Error, Feature, Format, Result, palette_of, unfit};

use crate::picture::{Bitmap, Document, Edit, Geometry, Palette, Role, Size};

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
    pub(crate) lost: Vec<Feature>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct WriteOptions {
    /// The frame that a format without frames gets.
    pub frame: usize,
    /// Enlarge by this whole factor.
    pub scale: Option<u32>,
    pub layout: Option<BitLayout>,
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
    if options.layout.is_some() && ![Format::PCX, Format::PNG].contains(&format) {
        return Err(unfit("only PCX and PNG have layouts to choose from"));
    }
    let strip = (!format.capabilities().pixels)
        .then(|| palette_of(document))
        .filter(|strip| *strip != document.palette);
    let with_strip = strip.map(|palette| Document { palette, ..document.clone() });
    let document = with_strip.as_ref().unwrap_or(document);
    let enlarged = options.scale.map(|factor| enlarged(document, factor)).transpose()?;
    let mut writing = Writing {
        document: enlarged.as_ref().map_or(document, |(document, _)| document),
        options,
        format,
        capabilities: format.capabilities(),
        companion: None,
        warnings: enlarged.iter().flat_map(|(_, warnings)| warnings).cloned().collect(),
        lost: Vec::new(),
    };
    let bytes = (format.0.encode)(&mut writing)?;
    // PCX stays truecolor, or says why not.
    let was_truecolor = document.meta.kept.get(KEPT_TRUECOLOR) == Some(format.name().as_bytes());
    if was_truecolor && format != Format::PCX && options.layout.is_none() {
        writing.warn(format!("the {format} that was read had no palette, and this one is indexed"));
    }
    writing.report_lacks();
    let Writing { companion, warnings, lost, .. } = writing;
    Ok(Encoded { bytes, companion, warnings, lost })
}

/// The document, larger by a whole factor, and what that has cost it.
fn enlarged(document: &Document, factor: u32) -> Result<(Document, Vec<String>)> {
    let size = Size::new(
        document.size().width().saturating_mul(factor),
        document.size().height().saturating_mul(factor),
    )?;
    let mut enlarged = document.clone();
    let warnings = enlarged.apply(Edit::Geometry(Geometry::Scale(size)))?;
    Ok((enlarged, warnings))
}

/// An encoder's input, and its report.
pub(super) struct Writing<'a> {
    pub document: &'a Document,
    pub options: &'a WriteOptions,
    /// What is being kept. An encoder corrects it where that depends on the picture.
    pub capabilities: Capabilities,
    pub companion: Option<Vec<u8>>,
    format: Format,
    warnings: Vec<String>,
    lost: Vec<Feature>,
}

impl<'a> Writing<'a> {
    /// The one bitmap that a flat format gets.
    pub fn bitmap(&self) -> Cow<'a, Bitmap> {
        self.frame(self.options.frame)
    }

    /// A frame, flat. Where only one entry can be transparent, it stands for all that are.
    pub fn frame(&self, number: usize) -> Cow<'a, Bitmap> {
        let (bitmap, meta) = (self.document.flatten(number), &self.document.meta);
        let Some(clear) = meta.transparent.filter(|_| {
            self.capabilities.transparency && !self.capabilities.alpha && meta.alpha.contains(&0)
        }) else {
            return bitmap;
        };
        Cow::Owned(bitmap.translated(&std::array::from_fn(|index| {
            if meta.alpha.get(index) == Some(&0) { clear } else { index as u8 }
        })))
    }

    /// The palette, grown if need be so that it has the transparent index and `highest`.
    pub fn palette_covering(&self, highest: u8) -> Palette {
        let mut palette = self.document.palette.clone();
        palette.cover(highest.max(self.document.transparent().unwrap_or(0)));
        palette
    }

    /// The file's name as source code can have it.
    pub fn identifier(&self) -> String {
        let stem = self.options.name.file_stem().unwrap_or_default().to_string_lossy();
        let name: String = stem
            .chars()
            .map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' })
            .collect();
        if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            name
        } else {
            format!("picture{}", name.trim_end_matches('_'))
        }
    }

    /// The size of a sheet's cells.
    pub fn cell(&self) -> Option<Size> {
        self.options.tile.or(self.document.meta.grid)
    }

    /// Reports that some of the picture is not in the file.
    pub fn lose(&mut self, feature: Feature, warning: impl Into<String>) {
        self.note_lost(feature);
        self.warn(warning);
    }

    fn note_lost(&mut self, feature: Feature) {
        if !self.lost.contains(&feature) {
            self.lost.push(feature);
        }
    }

    /// Reports something that is no loss.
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
        let clear = self.document.transparent().filter(|_| self.capabilities.transparency);
        let mut beyond = (0..=255).zip(self.document.palette.colors()).skip(most);
        if beyond.any(|(index, color)| color.0 != [0; 3] && Some(index) != clear) {
            self.lose(Feature::Palette, format!("the palette was cut to its first {most} colours"));
        }
        Ok(())
    }

    /// Reports what the format lacks, ahead of what its encoder has found.
    fn report_lacks(&mut self) {
        let (document, own) = (self.document, std::mem::take(&mut self.warnings));
        let mut others = Vec::new();
        for feature in self.capabilities.lacks(document) {
            match feature {
                // Whoever asks for a palette file or for source code knows that it is no picture.
                Feature::Pixels => {}
                Feature::Frames => self.warn(format!(
                    "only frame {} of {} was written",
                    self.options.frame + 1,
                    document.frame_count()
                )),
                Feature::Layers => self.report_layers(),
                Feature::ExactColors => {
                    let (colors, depth) =
                        (document.palette.colors().iter(), self.capabilities.depth);
                    let rounded = colors.filter(|&&color| !depth.is_exact(color)).count();
                    self.warn(format!(
                        "{} rounded to {} bits",
                        count(rounded, "colour"),
                        depth.bits()
                    ));
                }
                _ => others.push(feature),
            }
            self.note_lost(feature);
        }
        if !others.is_empty() {
            self.warn(format!("{} does not keep {}", self.format, Feature::list(&others)));
        }
        self.warnings.extend(own);
    }

    fn report_layers(&mut self) {
        let layers = &self.document.stack.layers;
        if layers.len() > 1 {
            self.warn(format!("{} layers were flattened", layers.len()));
        }
        if layers.iter().any(|layer| layer.hidden) {
            self.warn("hidden layers were left out");
        }
        if layers.iter().any(|layer| layer.role == Role::Reference) {
            self.warn("reference layers were left out");
        }
    }
}
