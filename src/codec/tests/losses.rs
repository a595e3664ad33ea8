//! No format changes a picture without saying so.

use proptest::prelude::*;

use crate::codec::*;
use crate::picture::{ColorRange, Cycle, Depth, Document, Frame, Point, Stack};
use crate::testing::{documents, seeded};

/// Animations in which pixels come, go and stay, with any of the things that a format may lack.
fn rich_documents() -> impl Strategy<Value = Document> {
    let changes = prop::collection::vec(
        (
            prop::collection::vec((any::<usize>(), 0..4u8), 0..40),
            prop::sample::select(vec![70, 100, 125]),
        ),
        0..4,
    );
    (
        prop::sample::select(vec![4usize, 16, 256])
            .prop_flat_map(|count| documents(count, Depth::FULL)),
        changes,
        any::<[bool; 5]>(),
    )
        .prop_map(|(mut document, changes, has)| {
            let (mut bitmap, mut frames) =
                (document.flatten(0).into_owned(), document.stack.frames.clone());
            for (pixels, milliseconds) in changes {
                for (place, index) in pixels {
                    let area = bitmap.size().area();
                    bitmap.pixels_mut()[place % area] = index;
                }
                frames.push(Frame { milliseconds, ..Frame::new([bitmap.clone()]) });
            }
            document.stack = Stack::of_one_layer(frames);
            let meta = &mut document.meta;
            meta.set_alpha(&[255, if has[0] { 0 } else { 255 }, if has[1] { 128 } else { 255 }]);
            meta.comment = if has[2] { "Straße".into() } else { String::new() };
            meta.origin = has[3].then_some(Point::new(-2, 7));
            meta.cycles.extend(has[4].then_some(Cycle {
                range: ColorRange::new(1, 3),
                rate: 900,
                reverse: true,
                active: true,
            }));
            document
        })
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn whatever_saving_changes_is_reported(before in rich_documents()) {
        let options = WriteOptions { tile: Some(before.size()), ..WriteOptions::default() };
        for format in Format::all().filter(|format| format.capabilities().reopens) {
            let Ok(written) = encode_with(&before, format, &options) else { continue };
            let reading = ReadOptions {
                format: Some(format),
                size: Some(before.size()),
                tile: options.tile,
                companion: written.companion,
                ..ReadOptions::default()
            };
            let after = decode_with(&written.bytes, &reading).unwrap().document;
            for feature in differences(&before, &after, format) {
                let is_told = |feature: &Feature| feature.is_among(&written.lost);
                prop_assert!(feature.iter().any(is_told), "{format} changes {feature:?}");
            }
        }
    }
}

/// Each difference, as the losses that would explain it.
fn differences(before: &Document, after: &Document, format: Format) -> Vec<&'static [Feature]> {
    let (old, new, frames) =
        (&before.meta, &after.meta, before.frame_count().min(after.frame_count()));
    let durations = |document: &Document| {
        document.stack.frames.iter().map(|frame| frame.milliseconds).collect::<Vec<_>>()
    };
    let opacity = |document: &Document| *document.meta.alpha_table().get(2).unwrap_or(&255);
    let bytes = |document: &Document| {
        document.palette.to_bytes(before.palette.len(), format.capabilities().depth)
    };
    let all: [(bool, &[Feature]); 9] = [
        // A sheet of glyphs or tiles is laid out anew.
        (
            new.grid.is_none()
                && (0..frames).any(|frame| before.flatten(frame) != after.flatten(frame)),
            &[Feature::Indices, Feature::Pixels],
        ),
        (bytes(before) != bytes(after), &[Feature::Palette, Feature::ExactColors]),
        (before.frame_count() != after.frame_count(), &[Feature::Frames]),
        (frames > 1 && durations(before) != durations(after), &[Feature::Durations]),
        (old.transparent != new.transparent, &[Feature::Transparency, Feature::Indices]),
        (opacity(before) != opacity(after), &[Feature::Alpha]),
        (old.comment != new.comment, &[Feature::Comment]),
        (old.origin != new.origin, &[Feature::Origin]),
        (old.cycles != new.cycles, &[Feature::Cycles]),
    ];
    all.into_iter().filter_map(|(differs, features)| differs.then_some(features)).collect()
}
