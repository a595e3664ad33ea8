//! Whatever refers to pixels, frames or indices goes where they go.

use std::sync::Arc;

use proptest::prelude::*;

use crate::picture::testing::*;
use crate::picture::transform::{Axis, Turn};
use crate::picture::*;
use crate::testing::seeded;

/// Makes an edit and returns its warnings, after checking that its parts can take it back.
#[track_caller]
fn apply(document: &mut Document, edit: Edit) -> Vec<String> {
    let original = document.clone();
    let mut plan = document.plan(edit).unwrap();
    for part in &mut plan.parts {
        part.swap(document);
    }

    let mut undone = document.clone();
    for part in plan.parts.iter_mut().rev() {
        part.swap(&mut undone);
    }
    assert_eq!(undone, original, "the parts do not take the edit back");
    plan.warnings
}

#[track_caller]
fn edited(mut document: Document, edit: Edit) -> Document {
    apply(&mut document, edit);
    document
}

fn flip_x() -> Edit {
    Edit::Geometry(Geometry::Flip(Axis::X))
}

fn add_layer(above: usize) -> Edit {
    Edit::Layers(LayerEdit::Add { above, name: "new".into() })
}

fn move_layer(from: usize, to: usize) -> Edit {
    Edit::Layers(LayerEdit::Move { from, to })
}

/// The edit that makes two palette entries change places.
fn swap_entries(document: &Document, a: u8, b: u8) -> Edit {
    let mut palette = document.palette.clone();
    palette.set(a, document.palette[b]);
    palette.set(b, document.palette[a]);
    let mut new_indices = std::array::from_fn(|index| Some(index as u8));
    new_indices.swap(a.into(), b.into());
    Edit::Indices { palette, map: Box::new(IndexMap(new_indices)), redrawn: None }
}

/// The edit that cuts a sheet of a single row of pixels into frames of this width.
fn cut_row(sheet: &Document, frame_width: u16) -> Edit {
    let left_edges = (0..sheet.size().width() as i32).step_by(frame_width.into());
    let corners = left_edges.map(|x| Point::new(x, 0)).collect();
    Edit::Cut(Size::fixed(frame_width, 1), corners)
}

#[test]
fn a_slice_and_the_origin_follow_each_change_of_geometry() {
    let window = |x, y, size| Geometry::Window { from: Point::new(x, y), size, fill: 0 };
    for (geometry, expected_slice, expected_origin) in [
        (window(-4, -4, Size::fixed(8, 8)), rect(4, 4, 5, 5), Point::new(5, 4)),
        (window(1, 1, Size::fixed(3, 3)), rect(-1, -1, 0, 0), Point::new(0, -1)),
        (Geometry::Scale(Size::fixed(8, 12)), rect(0, 0, 3, 5), Point::new(2, 0)),
        (Geometry::Flip(Axis::X), rect(2, 0, 3, 1), Point::new(2, 0)),
        (Geometry::Turn(Turn::ThreeQuarters), rect(0, 2, 1, 3), Point::new(0, 2)),
        (Geometry::Scroll(Point::new(-2, 1)), rect(2, 1, 3, 2), Point::new(3, 1)),
    ] {
        let mut document = sprite();
        document.meta.origin = Some(Point::new(1, 0));
        apply(&mut document, Edit::Geometry(geometry));

        let shape = document.meta.slices[0].shape_at(0).unwrap();
        assert_eq!(shape.bounds, expected_slice, "{geometry:?}");
        assert_eq!(document.meta.origin, Some(expected_origin), "{geometry:?}");
    }
}

#[test]
fn tags_and_slice_keys_follow_the_frames() {
    for (edit, expected_tags, expected_keys) in [
        (FrameEdit::Duplicate(0), "1-3 4-5", "1 4"),
        (FrameEdit::Add { after: 1, fill: 0 }, "1-2 4-5", "1 4"),
        (FrameEdit::Remove(0), "1-1 2-3", "1 2"),
        (FrameEdit::Move { from: 0, to: 3 }, "1-1 2-3", "1 2 4"),
        (FrameEdit::Move { from: 0, to: 2 }, "1-1 2-4", "1 2 3 4"),
        (FrameEdit::Move { from: 3, to: 2 }, "1-2 3-4", "1 3"),
        (FrameEdit::MoveRange { range: FrameRange::new(1, 2), to: 0 }, "1-3 4-4", "1 2 3 4"),
        (FrameEdit::Reverse(FrameRange::new(0, 2)), "2-3 3-4", "1 2 4"),
    ] {
        let document = edited(sprite(), Edit::Frames(edit));
        assert_eq!(tag_ranges(&document), expected_tags, "{edit:?}");
        assert_eq!(key_frames(&document), expected_keys, "{edit:?}");
    }
}

#[test]
fn a_tag_is_removed_with_its_last_frame() {
    let remove_first = || Edit::Frames(FrameEdit::Remove(0));
    let mut document = edited(sprite(), remove_first());
    let warnings = apply(&mut document, remove_first());
    assert_eq!(warnings, ["Removed tag “idle”, which had no frames left"]);
    assert_eq!(tag_ranges(&document), "1-2");
    assert_eq!(key_frames(&document), "1");
}

/// Makes an edit to six frames that show the digits 1 to 6, and have one tag, whose frames are
/// counted from 1 here. Returns the frames' digits and the tag, such as `123456 2-3`.
fn reorder_digits(edit: FrameEdit, first_tagged: usize, last_tagged: usize) -> String {
    let mut document = animation(&["1", "2", "3", "4", "5", "6"]);
    document.meta.tags = SharedList::from_iter([tag("t", first_tagged - 1, last_tagged - 1)]);
    apply(&mut document, Edit::Frames(edit));
    let digits: String =
        document.stack.bitmaps().map(|bitmap| bitmap.pixels()[0].to_string()).collect();
    format!("{digits} {}", tag_ranges(&document))
}

#[test]
fn a_tag_within_a_range_moves_with_it() {
    let range = FrameRange::new(1, 3);
    let later = FrameEdit::MoveRange { range, to: 3 };
    assert_eq!(reorder_digits(later, 2, 4), "156234 4-6");
    assert_eq!(reorder_digits(later, 3, 4), "156234 5-6");

    let earlier = FrameEdit::MoveRange { range, to: 0 };
    assert_eq!(reorder_digits(earlier, 2, 3), "234156 1-2");
}

#[test]
fn a_moved_range_leaves_and_joins_other_tags() {
    let edit = FrameEdit::MoveRange { range: FrameRange::new(1, 2), to: 3 };
    assert_eq!(reorder_digits(edit, 1, 2), "145236 1-1");
    assert_eq!(reorder_digits(edit, 4, 5), "145236 2-3");
    assert_eq!(reorder_digits(edit, 5, 6), "145236 3-6");
    assert_eq!(reorder_digits(edit, 1, 6), "145236 1-6");
}

#[test]
fn reversing_mirrors_only_the_tags_within_the_range() {
    let edit = FrameEdit::Reverse(FrameRange::new(1, 4));
    assert_eq!(reorder_digits(edit, 2, 3), "154326 4-5");
    assert_eq!(reorder_digits(edit, 2, 5), "154326 2-5");
    assert_eq!(reorder_digits(edit, 1, 3), "154326 1-3");
    assert_eq!(reorder_digits(edit, 6, 6), "154326 6-6");
}

#[test]
fn an_edit_that_moves_no_frame_has_no_parts() {
    for edit in [
        FrameEdit::Move { from: 1, to: 1 },
        FrameEdit::MoveRange { range: FrameRange::new(1, 2), to: 1 },
        FrameEdit::Reverse(FrameRange::new(1, 1)),
    ] {
        assert!(sprite().plan(Edit::Frames(edit)).unwrap().parts.is_empty(), "{edit:?}");
    }
}

#[test]
fn cutting_a_sheet_gives_each_frame_its_part_of_a_slice() {
    let mut document = picture("123456");
    document.meta.tags = SharedList::from_iter([tag("all", 0, 0)]);
    document.meta.slices = SharedList::from_iter([slice(&[square(3, 0, 1)])]);
    document.meta.origin = Some(Point::new(1, 0));

    let cut = cut_row(&document, 2);
    let warnings = apply(&mut document, cut);

    let slice = &document.meta.slices[0];
    assert_eq!(slice.shape_at(0), None);
    assert_eq!(slice.shape_at(1), square(1, 0, 1));
    assert_eq!(slice.shape_at(2), None);
    assert_eq!(tag_ranges(&document), "1-3");
    assert_eq!(document.meta.origin, None);
    assert_eq!(warnings, ["Dropped the sheet's origin, which frames cannot keep"]);
}

#[test]
fn cutting_a_sheet_cannot_make_too_many_slice_keys() {
    let mut document = picture("1234");
    document.meta.slices = (0..40_000).map(|_| slice(&[square(0, 0, 4)])).collect();
    let error = document.plan(cut_row(&document, 1)).err();
    assert_eq!(error, Some(SizeError::Count(100_000, "slice keys")));
}

#[test]
fn a_group_stays_in_one_piece() {
    let paths_after = |edit| layer_paths(&edited(grouped_layers(), edit));
    assert_eq!(paths_after(add_layer(0)), "G/a G/new G/b c");
    assert_eq!(paths_after(move_layer(2, 1)), "G/a G/c G/b");
    assert_eq!(paths_after(move_layer(0, 2)), "G/b c a");
    assert_eq!(paths_after(move_layer(0, 1)), "G/b G/a c");
}

#[test]
fn the_only_layer_of_a_group_takes_it_along() {
    let mut document = edited(grouped_layers(), Edit::Layers(LayerEdit::Remove(0)));
    apply(&mut document, move_layer(0, 1));
    assert_eq!(layer_paths(&document), "c G/b");
}

/// Three frames whose cels are linked.
fn linked_frames() -> Document {
    let mut document = picture("12");
    document.stack[CelIndex::default()].link = Some(7);
    document.stack.frames = vec![document.stack.frames[0].clone(); 3];
    document
}

fn frames_linked_with_first(document: &Document) -> Vec<usize> {
    document.stack.linked_with(CelIndex::default()).collect()
}

#[test]
fn a_duplicate_of_a_frame_is_not_linked() {
    let document = edited(linked_frames(), Edit::Frames(FrameEdit::Duplicate(0)));
    assert_eq!(frames_linked_with_first(&document), [2, 3]);
}

#[test]
fn painting_on_a_cel_unlinks_it() {
    let mut document = linked_frames();
    let warnings = apply(&mut document, Edit::Paint(CelIndex { frame: 1, layer: 0 }));
    assert_eq!(frames_linked_with_first(&document), [2]);
    assert_eq!(warnings, ["Frame 2 of layer “Layer 1” is no longer linked with other frames"]);
}

#[test]
fn links_outlast_edits_to_all_frames() {
    let mut document = linked_frames();
    let swap = swap_entries(&document, 1, 5);
    for edit in [flip_x(), swap, add_layer(0), Edit::Layers(LayerEdit::Merge(1))] {
        apply(&mut document, edit);
        assert_eq!(frames_linked_with_first(&document), [1, 2]);
    }
}

/// A background layer below a clear one.
fn picture_with_background() -> Document {
    let mut document = edited(picture("12"), add_layer(0));
    document.stack.layers[0].role = Role::Background;
    document
}

#[test]
fn only_the_bottom_layer_can_be_the_background() {
    let roles_after = |edit| -> Vec<Role> {
        let document = edited(picture_with_background(), edit);
        document.stack.layers.iter().map(|layer| layer.role).collect()
    };
    let duplicate = Edit::Layers(LayerEdit::Duplicate(0));
    assert_eq!(roles_after(duplicate), [Role::Background, Role::Plain, Role::Plain]);
    assert_eq!(roles_after(move_layer(0, 1)), [Role::Plain, Role::Plain]);
}

#[test]
fn a_picture_is_transparent_while_its_background_is_hidden() {
    let mut document = picture_with_background();
    let visible = document.stack.layers[0].clone();
    let hidden = Layer { hidden: true, ..visible.clone() };

    apply(&mut document, Edit::Layers(LayerEdit::Set(0, hidden)));
    assert_eq!(document.transparent(), Some(0));
    apply(&mut document, Edit::Layers(LayerEdit::Set(0, visible)));
    assert_eq!(document.transparent(), None);
}

#[test]
fn tiles_follow_a_flip_and_a_new_palette_order() {
    let tile = |index| Tile { pixels: vec![index, 0], properties: [index; 3], reserved: [0; 5] };
    let mut document = picture("1.2.");
    document.meta.tile_map = Some(Arc::new(TileMap {
        tile_size: Size::fixed(2, 1),
        columns: 2,
        numbers: vec![1, 2],
        tiles: vec![tile(0), tile(1), tile(2)],
    }));

    let swap = swap_entries(&document, 1, 5);
    apply(&mut document, flip_x());
    apply(&mut document, swap);

    let tile_map = document.meta.tile_map.unwrap();
    assert_eq!(tile_map.numbers, [2, 1]);
    assert_eq!(tile_map.tiles[2].properties, [2; 3]);
    tile_map.tile_bitmap(1).assert_art("5.");
}

#[test]
fn glyph_widths_follow_their_glyphs() {
    let mut document = picture("1.1.");
    document.meta.grid = Some(Size::fixed(2, 1));
    document.meta.charset = Some(Charset { first_code: 0, advances: vec![2, 3] });

    apply(&mut document, flip_x());
    apply(&mut document, Edit::Geometry(Geometry::Scale(Size::fixed(8, 2))));

    assert_eq!(document.meta.grid, Some(Size::fixed(4, 2)));
    assert_eq!(document.meta.charset.unwrap().advances, [5, 3]);
}

#[test]
fn an_opaque_chunk_is_dropped_only_when_what_it_depends_on_changes() {
    let mut document = picture("12");
    document.meta.opaque_chunks.set_dependent("a", b"x", &[Aspect::Indices], Some("the inks"));

    for edit in [
        Edit::Paint(CelIndex::default()),
        Edit::Properties(Palette::greys(16), Box::new(document.meta.clone())),
        flip_x(),
        Edit::Frames(FrameEdit::Add { after: 0, fill: 0 }),
    ] {
        assert!(apply(&mut document, edit).is_empty());
        assert!(document.meta.opaque_chunks.get("a").is_some());
    }

    let swap = swap_entries(&document, 1, 3);
    let warnings = apply(&mut document, swap);
    assert!(document.meta.opaque_chunks.is_empty());
    assert_eq!(warnings, ["Dropped the inks, which would no longer match the picture"]);
}

/// Edits, made from two small numbers, that cannot destroy the mark of a [`marked_sprite`].
fn harmless_edits(document: &Document, a: usize, b: usize) -> Vec<Edit> {
    let mark = Mark::find(document);
    let old_size = document.size();
    let larger = Size::new(old_size.width() + a as u32, old_size.height() + b as u32).unwrap();
    let offset = Point::new(a as i32, b as i32);
    let fill = document.clear_index();
    let mut geometries = vec![
        Geometry::Flip(Axis::X),
        Geometry::Flip(Axis::Y),
        Geometry::Turn(Turn::Quarter),
        Geometry::Turn(Turn::Half),
        Geometry::Turn(Turn::ThreeQuarters),
        Geometry::Scale(larger),
        Geometry::Window { from: -offset, size: larger, fill },
        Geometry::Window { from: mark.area.min, size: mark.area.size().unwrap(), fill },
    ];
    if mark.is_one_pixel() {
        geometries.push(Geometry::Scroll(offset));
    }

    let frame = a % document.frame_count();
    let other_frame = b % document.frame_count();
    let range = FrameRange::new(frame, other_frame);
    let mut frame_edits = vec![
        FrameEdit::Move { from: frame, to: other_frame },
        FrameEdit::MoveRange { range, to: 0 },
        FrameEdit::MoveRange { range, to: document.frame_count() - range.frames().len() },
        FrameEdit::Reverse(range),
    ];
    if frame != mark.frame {
        frame_edits.push(FrameEdit::Add { after: frame, fill });
        frame_edits.push(FrameEdit::Duplicate(frame));
        frame_edits.push(FrameEdit::Remove(frame));
    }

    let mut edits = vec![add_layer(0), swap_entries(document, a as u8, 15 - b as u8)];
    edits.extend(geometries.into_iter().map(Edit::Geometry));
    edits.extend(frame_edits.into_iter().map(Edit::Frames));
    edits
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_marked_pixel_and_a_marked_frame_are_followed(choices in random_choices()) {
        let mut document = marked_sprite();
        for Choice { selector, a, b } in choices {
            let mut edits = harmless_edits(&document, a, b);
            let number = selector.index(edits.len());
            apply(&mut document, edits.swap_remove(number));
            assert_mark_is_followed(&document, &format!("harmless edit {number}"));
        }
    }
}
