//! No format changes a picture without saying so.

use proptest::prelude::*;

use crate::codec::{Feature, Format, ReadOptions, WriteOptions, decode_with, encode_with};
use crate::picture::{ColorRange, Cycle, Depth, Document, Frame, Metadata, Point, Stack};
use crate::testing::{documents, seeded};

/// The palette entry that is partly transparent in some of the documents.
const TRANSLUCENT_INDEX: usize = 2;

/// How a frame differs from the one before it.
#[derive(Debug)]
struct FrameChange {
    /// The offset of each pixel that is painted, which wraps around, and its new index.
    pixels: Vec<(usize, u8)>,
    milliseconds: u32,
}

prop_compose! {
    fn frame_changes()(
        pixels in prop::collection::vec((any::<usize>(), 0..4u8), 0..40),
        milliseconds in prop::sample::select(vec![70, 100, 125]),
    ) -> FrameChange {
        FrameChange { pixels, milliseconds }
    }
}

prop_compose! {
    /// Metadata with any combination of the things that a format may be unable to store.
    fn metadata()(
        has_transparency: bool,
        has_partial_alpha: bool,
        has_comment: bool,
        has_origin: bool,
        has_cycle: bool,
    ) -> Metadata {
        let mut alphas = [255; 3];
        if has_transparency {
            alphas[1] = 0;
        }
        if has_partial_alpha {
            alphas[TRANSLUCENT_INDEX] = 128;
        }

        let mut meta = Metadata::default();
        meta.set_alpha(&alphas);
        if has_comment {
            meta.comment = "Straße".into();
        }
        if has_origin {
            meta.origin = Some(Point::new(-2, 7));
        }
        if has_cycle {
            let range = ColorRange::new(1, 3);
            meta.cycles.push(Cycle { range, rate: 900, reverse: true, active: true });
        }
        meta
    }
}

prop_compose! {
    /// Animations in which pixels come, go and stay, with any metadata.
    fn rich_documents()(
        mut document in prop::sample::select(vec![4usize, 16, 256])
            .prop_flat_map(|color_count| documents(color_count, Depth::FULL)),
        changes in prop::collection::vec(frame_changes(), 0..4),
        meta in metadata(),
    ) -> Document {
        let mut bitmap = document.flatten(0).into_owned();
        let area = bitmap.size().area();
        let mut frames = document.stack.frames.clone();
        for FrameChange { pixels, milliseconds } in changes {
            for (offset, index) in pixels {
                bitmap.pixels_mut()[offset % area] = index;
            }
            frames.push(Frame { milliseconds, ..Frame::new([bitmap.clone()]) });
        }
        document.stack = Stack::of_one_layer(frames);
        document.meta = meta;
        document
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn whatever_saving_changes_is_reported(before in rich_documents()) {
        let write_options = WriteOptions { tile: Some(before.size()), ..WriteOptions::default() };
        for format in Format::all().filter(|format| format.capabilities().can_reopen) {
            let Ok(encoded) = encode_with(&before, format, &write_options) else { continue };
            let read_options = ReadOptions {
                format: Some(format),
                size: Some(before.size()),
                tile: write_options.tile,
                companion: encoded.companion,
                ..ReadOptions::default()
            };
            let after = decode_with(&encoded.bytes, &read_options).unwrap().document;

            for explanations in differences(&before, &after, format) {
                let is_reported = |feature: &Feature| feature.is_lost_with(&encoded.lost);
                prop_assert!(explanations.iter().any(is_reported), "{format}: {explanations:?}");
            }
        }
    }
}

/// For each way in which two documents differ, the losses of which any one would explain it.
fn differences(before: &Document, after: &Document, format: Format) -> Vec<&'static [Feature]> {
    let common_frames = before.frame_count().min(after.frame_count());
    // A sheet of glyphs or tiles is laid out anew, so its pixels cannot be compared.
    let is_sheet = after.meta.grid.is_some();
    let frame_differs = |frame| before.flatten(frame) != after.flatten(frame);
    let stored_palette = |document: &Document| {
        document.palette.to_bytes(before.palette.len(), format.capabilities().depth)
    };

    let mut differences: Vec<&[Feature]> = Vec::new();
    if !is_sheet && (0..common_frames).any(frame_differs) {
        differences.push(&[Feature::Indices, Feature::Pixels]);
    }
    if stored_palette(before) != stored_palette(after) {
        differences.push(&[Feature::Palette, Feature::ExactColors]);
    }
    if before.frame_count() != after.frame_count() {
        differences.push(&[Feature::Frames]);
    }
    if common_frames > 1 && durations(before) != durations(after) {
        differences.push(&[Feature::Durations]);
    }
    if before.meta.transparent != after.meta.transparent {
        differences.push(&[Feature::Transparency, Feature::Indices]);
    }
    if translucent_alpha(before) != translucent_alpha(after) {
        differences.push(&[Feature::Alpha]);
    }
    if before.meta.comment != after.meta.comment {
        differences.push(&[Feature::Comment]);
    }
    if before.meta.origin != after.meta.origin {
        differences.push(&[Feature::Origin]);
    }
    if before.meta.cycles != after.meta.cycles {
        differences.push(&[Feature::Cycles]);
    }
    differences
}

fn durations(document: &Document) -> Vec<u32> {
    document.stack.frames.iter().map(|frame| frame.milliseconds).collect()
}

/// The alpha of the entry at [`TRANSLUCENT_INDEX`].
fn translucent_alpha(document: &Document) -> u8 {
    document.meta.alpha_table().get(TRANSLUCENT_INDEX).copied().unwrap_or(255)
}
