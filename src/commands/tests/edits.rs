//! Commands make the right edits, whose effects on tags, slices and layers outlast undo and a trip
//! through a file.

use proptest::prelude::*;

use super::through_recovery_file;
use crate::codec::{self, Format};
use crate::commands::Runner;
use crate::commands::testing::{editor, editor_on};
use crate::picture::testing::{
    Choice, Mark, assert_mark_is_followed, grouped_layers, key_frames, layer_paths, marked_sprite,
    picture, random_choices, rect, slice, sprite, square, tag, tag_ranges,
};
use crate::picture::{Aspect, Bitmap, CelIndex, Document, Palette, Point, Role, Size};
use crate::testing::seeded;

/// The editor's picture after it has been written in a format and read again.
fn reopened(runner: &Runner, format: Format) -> Document {
    let encoded = codec::encode(runner.page.document(), format).unwrap();
    codec::decode(&encoded.bytes).unwrap().document
}

/// Runs a line on a document, and returns the result after a trip through an Aseprite file.
#[track_caller]
fn reopened_after(document: Document, line: &str) -> Document {
    reopened(editor_on(document).run(line), Format::ASEPRITE)
}

#[test]
fn a_slice_follows_each_change_of_geometry() {
    for (line, expected) in [
        ("resize 8 8 se", rect(4, 4, 5, 5)),
        ("scale 8 12", rect(0, 0, 3, 5)),
        ("select 1 1 3 3; crop", rect(-1, -1, 0, 0)),
        ("resize 8 8 se; trim", rect(0, 0, 1, 1)),
        ("flip x", rect(2, 0, 3, 1)),
        ("rotate 270", rect(0, 2, 1, 3)),
        ("scroll -2 1", rect(2, 1, 3, 2)),
    ] {
        let document = reopened_after(sprite(), line);
        let shape = document.meta.slices[0].shape_at(0).unwrap();
        assert_eq!(shape.bounds, expected, "{line}");
    }
}

#[test]
fn tags_and_slice_keys_follow_the_frames() {
    for (line, expected_tags, expected_keys) in [
        ("frame duplicate", "1-3 4-5", "1 4"),
        ("frame 2; frame add", "1-2 4-5", "1 4"),
        ("frame move 4", "1-1 2-3", "1 2 4"),
        ("frame move 3", "1-1 2-4", "1 2 3 4"),
        ("frame 4; frame move 3", "1-2 3-4", "1 3"),
        ("frame delete; frame delete", "1-2", "1"),
    ] {
        let document = reopened_after(sprite(), line);
        assert_eq!(tag_ranges(&document), expected_tags, "{line}");
        assert_eq!(key_frames(&document), expected_keys, "{line}");
    }
}

#[test]
fn the_user_is_told_of_a_tag_that_lost_its_frames() {
    let mut runner = editor_on(sprite());
    runner.run("frame delete; frame delete");
    assert_eq!(runner.first_message(), "Removed tag “idle”, which had no frames left");
}

fn picture_with_origin() -> Document {
    let mut document = Document::new(Bitmap::new(Size::fixed(16, 16), 0), Palette::ega());
    document.meta.origin = Some(Point::new(8, 15));
    document
}

#[test]
fn the_origin_follows_in_png_and_iff() {
    let mut runner = editor_on(picture_with_origin());
    runner.run("resize 32 32 se");
    for name in ["png", "ilbm"] {
        let document = reopened(&runner, Format::from_name(name).unwrap());
        assert_eq!(document.meta.origin, Some(Point::new(24, 31)), "{name}");
    }
}

#[test]
fn the_user_is_told_when_the_origin_is_lost() {
    let warnings = codec::encode(&picture_with_origin(), Format::PCX).unwrap().warnings;
    assert_eq!(warnings, ["PCX cannot store the origin"]);

    let mut runner = editor_on(picture_with_origin());
    runner.run("slice 8 8");
    assert_eq!(runner.first_message(), "Dropped the sheet's origin, which frames cannot keep");
}

#[test]
fn a_group_stays_in_one_piece() {
    for (line, expected) in [
        ("layer 1; layer add n", "G/a G/n G/b c"),
        ("layer 3; layer move 2", "G/a G/c G/b"),
        ("layer 1; layer move 3", "G/b c a"),
        ("layer 1; layer move 2", "G/b G/a c"),
        ("layer 1; layer delete; layer move 2", "c G/b"),
    ] {
        let document = reopened_after(grouped_layers(), line);
        assert_eq!(layer_paths(&document), expected, "{line}");

        // A group that was split would come back as two groups of the same name.
        let groups = document.stack.layers.iter().flat_map(|layer| &layer.groups);
        let mut group_ids: Vec<u16> = groups.map(|group| group.id).collect();
        group_ids.dedup();
        assert_eq!(group_ids.len(), 1, "{line}");
    }
}

/// The frames that are linked with the first, once the picture has been saved and reopened.
fn saved_links(runner: &Runner) -> Vec<usize> {
    let document = reopened(runner, Format::ASEPRITE);
    document.stack.linked_with(CelIndex::default()).collect()
}

#[test]
fn equal_frames_are_not_linked_by_chance() {
    assert!(saved_links(editor("12").run("frame duplicate; frame duplicate")).is_empty());
}

#[test]
fn links_outlast_edits_and_undo() {
    let mut document = editor("12").run("frame duplicate; frame duplicate").page.document().clone();
    for cel in document.stack.cels_mut() {
        cel.link = Some(7);
    }
    let mut runner = editor_on(document);

    runner.run("frame 2; color 3; pixel");
    assert_eq!(saved_links(&runner), [2]);
    assert!(runner.first_message().contains("no longer linked"));

    runner.run("undo");
    assert_eq!(saved_links(&runner), [1, 2]);

    runner.run("flip x; palette reverse; layer add; layer merge");
    assert_eq!(saved_links(&runner), [1, 2]);
}

/// An opaque picture of two layers. Aseprite's format makes the lower one the background.
fn picture_with_background() -> Document {
    reopened_after(picture("12"), "layer add; color 3; pixel")
}

fn roles(runner: &Runner) -> Vec<Role> {
    runner.page.document().stack.layers.iter().map(|layer| layer.role).collect()
}

#[test]
fn only_the_bottom_layer_can_be_the_background() {
    let mut runner = editor_on(picture_with_background());
    runner.run("layer 1; layer duplicate");
    assert_eq!(roles(&runner), [Role::Background, Role::Plain, Role::Plain]);
    runner.run("undo; layer 1; layer move 2");
    assert_eq!(roles(&runner), [Role::Plain, Role::Plain]);
}

#[test]
fn hiding_the_background_makes_the_picture_transparent() {
    let document = reopened_after(picture_with_background(), "layer 1; layer hide");
    assert_eq!(document.transparent(), Some(0));
    assert_eq!(document.stack.layers[0].role, Role::Background);
}

#[test]
fn a_chosen_transparent_index_outlasts_hiding_and_showing_the_bottom_layer() {
    let mut runner = editor_on(picture_with_background());
    runner.run("transparent 2; layer 1; layer hide; layer hide");
    assert_eq!(runner.page.document().transparent(), Some(2));
}

#[test]
fn a_reference_layer_is_neither_exported_nor_merged() {
    let mut document = picture_with_background();
    document.stack.layers[1].role = Role::Reference;
    let mut runner = editor_on(reopened(&editor_on(document), Format::ASEPRITE));

    reopened(&runner, Format::PNG).flatten(0).assert_art("12");
    assert!(runner.run("layer 2").error("layer merge").contains("reference layer"));
}

#[test]
fn tiles_keep_their_properties_through_a_flip_and_a_new_palette_order() {
    let mut runner = editor("1.......2.......");
    runner.run("grid 8 1; tile properties 1 1 1; goto 8 0; tile properties 2 2 2");
    runner.run("flip x; palette swap 1 5");
    let document = runner.page.document();

    let as_saved = codec::retro::level::renumbered(document, 0, Size::fixed(8, 1)).unwrap();
    assert_eq!(as_saved.numbers, [2, 1]);
    assert_eq!(as_saved.tiles[2].properties, [2; 3]);

    let tile_map = document.meta.tile_map.as_ref().unwrap();
    tile_map.tile_bitmap(1).assert_art("5.......");
}

#[test]
fn undo_brings_back_an_opaque_chunk_that_was_dropped() {
    let mut original = picture("12");
    original.meta.opaque_chunks.set_dependent("a", b"x", &[Aspect::Indices], Some("the inks"));
    let mut runner = editor_on(original.clone());

    runner.run("pixel 1 0; flip x; hex 123456; frame add");
    assert!(runner.messages.is_empty());

    runner.run("palette swap 1 3");
    assert!(runner.page.document().meta.opaque_chunks.is_empty());
    assert_eq!(runner.first_message(), "Dropped the inks, which would no longer match the picture");

    runner.run("undo");
    assert_eq!(runner.page.document().meta.opaque_chunks, original.meta.opaque_chunks);
}

#[test]
fn commands_cannot_go_over_the_limits_on_tags_and_slice_keys() {
    let mut document = picture("1234");
    document.meta.tags = (0..65_535).map(|number| tag(&number.to_string(), 0, 0)).collect();
    document.meta.slices = (0..40_000).map(|_| slice(&[square(0, 0, 4)])).collect();
    let mut runner = editor_on(document);

    assert_eq!(runner.error("tag add more"), "over the limit of 65535 tags");
    assert_eq!(runner.error("slice 1 1"), "over the limit of 100000 slice keys");

    // This changes the tag named "7", and so adds none.
    runner.run("tag add 7 reverse");
    assert_eq!(reopened(&runner, Format::ASEPRITE).meta.tags.len(), 65_535);
}

#[test]
fn a_file_with_too_many_slices_is_refused() {
    let mut document = picture("1234");
    document.meta.slices = (0..65_536).map(|_| slice(&[square(0, 0, 4)])).collect();
    let encoded = codec::encode(&document, Format::ASEPRITE).unwrap();
    let error = codec::decode(&encoded.bytes).unwrap_err().to_string();
    assert!(error.ends_with("over the limit of 65535 slices"), "{error}");
}

/// Command lines, made from two small numbers, that cannot destroy the mark of a
/// [`marked_sprite`].
fn harmless_lines(document: &Document, a: usize, b: usize) -> Vec<String> {
    let mark = Mark::find(document);
    let width = document.size().width() as usize + a;
    let height = document.size().height() as usize + b;
    // Commands count frames from 1.
    let marked_frame = mark.frame + 1;
    let frame = a % document.frame_count() + 1;
    let destination = b % document.frame_count() + 1;

    let mut lines = vec![
        "flip x".into(),
        "flip y".into(),
        "rotate 90".into(),
        "rotate 180".into(),
        "rotate 270".into(),
        "trim".into(),
        format!("resize {width} {height} se"),
        format!("resize {width} {height} center"),
        format!("scale {width} {height}"),
        format!("frame {marked_frame}; frame move {destination}"),
        "layer add".into(),
        "palette reverse".into(),
        "palette sort hue".into(),
        format!("palette move 0-3 {a}"),
        "undo".into(),
        "redo".into(),
    ];
    if mark.is_one_pixel() {
        lines.push(format!("scroll {a} -{a}"));
    }
    if frame != marked_frame {
        lines.push(format!("frame {frame}; frame add"));
        lines.push(format!("frame {frame}; frame duplicate"));
        lines.push(format!("frame {frame}; frame delete"));
        lines.push(format!("frame {frame}; frame move {destination}"));
    }
    lines
}

#[track_caller]
fn assert_survives_recovery(runner: &Runner) {
    let snapshot = runner.snapshot(&runner.page);
    assert_eq!(through_recovery_file(&snapshot), snapshot);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_mark_is_followed_through_commands_files_and_undo(choices in random_choices()) {
        let mut runner = editor_on(marked_sprite());
        for Choice { selector, a, b } in choices {
            let lines = harmless_lines(runner.page.document(), a, b);
            let line = selector.get(&lines);
            // A line may fail, as `redo` does when nothing has been undone.
            runner.execute(line).ok();
            assert_mark_is_followed(runner.page.document(), line);
        }

        assert_survives_recovery(&runner);
        let saved_slices = reopened(&runner, Format::ASEPRITE).meta.slices;
        prop_assert_eq!(&saved_slices, &runner.page.document().meta.slices);

        while runner.page.undo() {}
        prop_assert_eq!(runner.page.document(), &marked_sprite());
    }
}
