//! What a picture can have and a format can lack.

use super::Capabilities;
use crate::picture::Document;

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
    /// Whether a file without it is only a part or a view of the picture.
    pub fn is_substance(self) -> bool {
        matches!(self, Self::Pixels | Self::Frames | Self::Layers)
    }

    /// Whether a file that has lost these is without it. One without pixels has only a palette.
    pub fn is_among(self, lost: &[Self]) -> bool {
        lost.contains(&self)
            || (lost.contains(&Self::Pixels) && !matches!(self, Self::Palette | Self::ExactColors))
    }

    /// As in "does not keep transparency or colour cycles".
    pub fn list(features: &[Self]) -> String {
        features.iter().map(Self::to_string).collect::<Vec<_>>().join(" or ")
    }
}

impl Capabilities {
    /// What a document has and a format does not, as far as that is known without encoding it.
    pub(crate) fn lacks(self, document: &Document) -> Vec<Feature> {
        let meta = &document.meta;
        if !self.pixels && !meta.is_swatches {
            let is_exact =
                document.palette.colors().iter().all(|&color| self.depth.is_exact(color));
            return [Feature::Pixels]
                .into_iter()
                .chain((!is_exact).then_some(Feature::ExactColors))
                .collect();
        }
        let is_partial = |(index, &opacity): (usize, &u8)| {
            opacity < 255 && meta.transparent != Some(index as u8)
        };
        let is_flat = matches!(&document.stack.layers[..], [only] if only.is_exported());
        let has_widths = meta.charset.as_ref().is_some_and(|charset| !charset.advances.is_empty());
        let lacking = [
            (Feature::Pixels, !self.reopens),
            (Feature::Frames, !self.frames && document.frame_count() > 1),
            (Feature::Layers, !self.layers && !is_flat),
            (
                Feature::ExactColors,
                document.palette.colors().iter().any(|&color| !self.depth.is_exact(color)),
            ),
            (Feature::Transparency, !self.transparency && meta.transparent.is_some()),
            (Feature::Alpha, !self.alpha && meta.alpha.iter().enumerate().any(is_partial)),
            (Feature::Cycles, !self.cycles && meta.moving_cycles().next().is_some()),
            (Feature::Comment, !self.comment && !meta.comment.is_empty()),
            (Feature::Tags, !self.marks && !meta.tags.is_empty()),
            (Feature::Slices, !self.marks && !meta.slices.is_empty()),
            (Feature::Origin, !self.origin && meta.origin.is_some()),
            (Feature::Tiles, !self.level && meta.level.is_some()),
            (Feature::Glyphs, !self.widths && has_widths),
        ];
        lacking.into_iter().filter_map(|(feature, lacks)| lacks.then_some(feature)).collect()
    }
}
