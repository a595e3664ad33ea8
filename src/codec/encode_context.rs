//! What all encoders share: the options for writing a file, and the report on what its format
//! cannot store.

use std::borrow::Cow;
use std::path::PathBuf;

use super::text::count;
use super::{BitLayout, Capabilities, Feature, Format, Result, unfit};
use crate::picture::{Bitmap, Document, Palette, Rgb, Role, Size};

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
    /// The features of the picture that are not in the file.
    pub(crate) lost: Vec<Feature>,
}

/// How to write a file.
#[derive(Clone, Debug, Default)]
pub(crate) struct WriteOptions {
    /// The frame to write if the format stores only one.
    pub frame: usize,
    /// A whole factor by which to enlarge the picture.
    pub scale: Option<u32>,
    /// The bits per pixel and the planes of a PCX or a PNG.
    pub layout: Option<BitLayout>,
    /// The size of tiles or glyphs, instead of the document's own.
    pub tile: Option<Size>,
    /// The file's name. The arrays in a C header are named after it.
    pub name: PathBuf,
}

/// What an encoder works with: it finds the document and its options here, and reports here what
/// it could not store.
pub(super) struct EncodeContext<'a> {
    pub document: &'a Document,
    pub options: &'a WriteOptions,
    /// What this file stores. It starts as the format's capabilities, and an encoder corrects it
    /// where they depend on the picture.
    pub capabilities: Capabilities,
    /// The content of the second file, which the encoder sets if the format has one.
    pub companion: Option<Vec<u8>>,
    format: Format,
    warnings: Vec<String>,
    lost: Vec<Feature>,
}

impl<'a> EncodeContext<'a> {
    /// Makes a context that starts with the `warnings` that preparing the document has given.
    pub fn new(
        document: &'a Document,
        format: Format,
        options: &'a WriteOptions,
        warnings: Vec<String>,
    ) -> Self {
        Self {
            document,
            options,
            capabilities: format.capabilities(),
            companion: None,
            format,
            warnings,
            lost: Vec::new(),
        }
    }

    /// Combines the file's bytes with all that has been reported, and adds the features that the
    /// format does not support.
    pub fn finish(mut self, bytes: Vec<u8>) -> Encoded {
        self.report_unsupported_features();
        Encoded { bytes, companion: self.companion, warnings: self.warnings, lost: self.lost }
    }

    /// The bitmap to write in a format that has neither frames nor layers.
    pub fn bitmap(&self) -> Cow<'a, Bitmap> {
        self.frame(self.options.frame)
    }

    /// A frame with its layers flattened. If the format allows only one transparent index, the
    /// pixels of every fully transparent entry are given that index.
    pub fn frame(&self, number: usize) -> Cow<'a, Bitmap> {
        let bitmap = self.document.flatten(number);
        let meta = &self.document.meta;
        let allows_only_one = self.capabilities.transparency && !self.capabilities.alpha;
        match meta.transparent {
            Some(transparent) if allows_only_one && meta.alpha.contains(&0) => {
                let table = std::array::from_fn(|index| match meta.alpha.get(index) {
                    Some(0) => transparent,
                    _ => index as u8,
                });
                Cow::Owned(bitmap.remapped(&table))
            }
            _ => bitmap,
        }
    }

    /// The palette, padded if necessary so that it has entries for `highest_index` and for the
    /// transparent index.
    pub fn palette_covering(&self, highest_index: u8) -> Palette {
        let mut palette = self.document.palette.clone();
        palette.grow_to_include(highest_index);
        if let Some(transparent) = self.document.transparent() {
            palette.grow_to_include(transparent);
        }
        palette
    }

    /// The file's name, made into an identifier for source code.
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

    /// The size of the tiles or glyphs in a sheet, from the options or else from the document.
    pub fn cell_size(&self) -> Option<Size> {
        self.options.tile.or(self.document.meta.grid)
    }

    /// Warns that a feature of the picture is not in the file.
    pub fn warn_lost(&mut self, feature: Feature, warning: impl Into<String>) {
        self.mark_lost(feature);
        self.warn(warning);
    }

    fn mark_lost(&mut self, feature: Feature) {
        if !self.lost.contains(&feature) {
            self.lost.push(feature);
        }
    }

    /// Adds a warning, without counting anything as lost.
    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    /// Checks the picture against a format that stores only the first `limit` colours. A pixel
    /// beyond them is an error, and a palette entry beyond them is reported as lost.
    pub fn check_color_limit(&mut self, bitmap: &Bitmap, limit: usize) -> Result<()> {
        let pixels = bitmap.pixels();
        if let Some(offset) = pixels.iter().position(|&index| usize::from(index) >= limit) {
            let format = self.format;
            let index = pixels[offset];
            let x = offset % bitmap.width();
            let y = offset / bitmap.width();
            return Err(unfit(format!(
                "this {format} holds {limit} colours, but pixel {x},{y} has index {index}; \
                 run `palette reduce {limit}` first"
            )));
        }

        if self.has_colors_beyond(limit) {
            let warning = format!("the palette was cut to its first {limit} colours");
            self.warn_lost(Feature::Palette, warning);
        }
        Ok(())
    }

    /// Whether cutting the palette to `limit` entries would lose a colour.
    fn has_colors_beyond(&self, limit: usize) -> bool {
        let transparent =
            if self.capabilities.transparency { self.document.transparent() } else { None };
        let mut cut_entries = (0..=255).zip(self.document.palette.colors()).skip(limit);
        // Black does not count, since formats with a palette of fixed length pad it with black.
        cut_entries.any(|(index, &color)| color != Rgb::BLACK && Some(index) != transparent)
    }

    /// Reports the features that the format cannot store. Their warnings go before the encoder's.
    fn report_unsupported_features(&mut self) {
        let encoder_warnings = std::mem::take(&mut self.warnings);

        // Features that have no warning of their own share one.
        let mut other_features = Vec::new();
        for feature in self.capabilities.unsupported_features(self.document) {
            self.mark_lost(feature);
            match feature {
                // Whoever asks for a palette file or for source code knows that it is no picture.
                Feature::Pixels => {}
                Feature::Frames => self.warn_of_lost_frames(),
                Feature::Layers => self.warn_of_lost_layers(),
                Feature::ExactColors => self.warn_of_rounded_colors(),
                _ => other_features.push(feature),
            }
        }
        if !other_features.is_empty() {
            self.warn(format!("{} cannot store {}", self.format, Feature::list(&other_features)));
        }

        self.warnings.extend(encoder_warnings);
    }

    fn warn_of_lost_frames(&mut self) {
        let number = self.options.frame + 1;
        let frame_count = self.document.frame_count();
        self.warn(format!("only frame {number} of {frame_count} was written"));
    }

    fn warn_of_lost_layers(&mut self) {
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

    fn warn_of_rounded_colors(&mut self) {
        let depth = self.capabilities.depth;
        let colors = self.document.palette.colors();
        let rounded = colors.iter().filter(|&&color| !depth.is_exact(color)).count();
        self.warn(format!("{} rounded to {} bits", count(rounded, "colour"), depth.bits()));
    }
}
