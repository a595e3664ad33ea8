//! The features of a picture that are lost if it is saved in a format that cannot store them.

use super::Capabilities;
use crate::picture::{Document, Metadata};

/// Something in a picture that a format may be unable to store. It is displayed as a phrase that
/// fits into a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Feature {
    #[strum(to_string = "the pixels")]
    Pixels,
    Frames,
    Layers,
    #[strum(to_string = "the indices")]
    Indices,
    #[strum(to_string = "all of the palette")]
    Palette,
    #[strum(to_string = "the exact colours")]
    ExactColors,
    Transparency,
    #[strum(to_string = "partial alpha")]
    Alpha,
    #[strum(to_string = "colour cycles")]
    Cycles,
    #[strum(to_string = "the comment")]
    Comment,
    #[strum(to_string = "the exact durations")]
    Durations,
    Tags,
    Slices,
    #[strum(to_string = "the origin")]
    Origin,
    #[strum(to_string = "tile numbers and properties")]
    Tiles,
    #[strum(to_string = "all of the font")]
    Glyphs,
}

impl Feature {
    /// Whether a file without this feature is only a part or a view of the picture. Writing such a
    /// file counts as exporting the picture, not as saving it.
    pub fn is_essential(self) -> bool {
        matches!(self, Self::Pixels | Self::Frames | Self::Layers)
    }

    /// Whether this feature is missing from a file that has lost the features in `lost`.
    pub fn is_lost_with(self, lost: &[Self]) -> bool {
        if lost.contains(&self) {
            return true;
        }
        // A file without pixels has nothing but a palette.
        let belongs_to_palette = matches!(self, Self::Palette | Self::ExactColors);
        lost.contains(&Self::Pixels) && !belongs_to_palette
    }

    /// Joins features for a warning, as in "transparency or colour cycles".
    pub fn list(features: &[Self]) -> String {
        let names: Vec<String> = features.iter().map(Self::to_string).collect();
        names.join(" or ")
    }
}

impl Capabilities {
    /// The features of a document that the format cannot store, as far as that is known without
    /// encoding it.
    pub(crate) fn unsupported_features(self, document: &Document) -> Vec<Feature> {
        let meta = &document.meta;
        let colors = document.palette.colors();
        let rounds_colors = colors.iter().any(|&color| !self.depth.is_exact(color));

        // When a picture is written as a palette file, losing the pixels implies all the rest.
        if !self.pixels && !meta.is_swatches {
            let mut lost = vec![Feature::Pixels];
            if rounds_colors {
                lost.push(Feature::ExactColors);
            }
            return lost;
        }

        let is_flat = matches!(&document.stack.layers[..], [only] if only.is_exported());
        let has_glyph_widths =
            meta.charset.as_ref().is_some_and(|charset| !charset.advances.is_empty());
        let checks = [
            (Feature::Pixels, !self.can_reopen),
            (Feature::Frames, !self.frames && document.frame_count() > 1),
            (Feature::Layers, !self.layers && !is_flat),
            (Feature::ExactColors, rounds_colors),
            (Feature::Transparency, !self.transparency && meta.transparent.is_some()),
            (Feature::Alpha, !self.alpha && has_partial_alpha(meta)),
            (Feature::Cycles, !self.cycles && meta.has_moving_cycles()),
            (Feature::Comment, !self.comment && !meta.comment.is_empty()),
            (Feature::Tags, !self.tags_and_slices && !meta.tags.is_empty()),
            (Feature::Slices, !self.tags_and_slices && !meta.slices.is_empty()),
            (Feature::Origin, !self.origin && meta.origin.is_some()),
            (Feature::Tiles, !self.tile_map && meta.tile_map.is_some()),
            (Feature::Glyphs, !self.glyph_widths && has_glyph_widths),
        ];

        let mut lost = Vec::new();
        for (feature, is_lost) in checks {
            if is_lost {
                lost.push(feature);
            }
        }
        lost
    }
}

/// Whether any palette entry other than the transparent index is less than opaque.
fn has_partial_alpha(meta: &Metadata) -> bool {
    let mut opacities = meta.alpha.iter().enumerate();
    opacities.any(|(index, &opacity)| opacity < u8::MAX && meta.transparent != Some(index as u8))
}
