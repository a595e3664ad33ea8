//! Whatever points at pixels, frames or indices goes where they go.

use std::sync::Arc;

use proptest::prelude::*;

use crate::codec::{self, Format};
use crate::commands::Runner;
use crate::commands::testing::{editor, editor_on};
use crate::picture::*;
use crate::store::recovery::format;
use crate::testing::seeded;

fn tag(name: &str, first: usize, last: usize) -> Tag {
    let (direction, kept) = (Direction::Forward, OpaqueChunks::default());
    Tag { name: name.into(), first, last, direction, repeats: 0, kept }
}

fn square(x: i32, y: i32, side: u16) -> Option<SliceShape> {
    let bounds = Rect::at(Point::new(x, y), Size::fixed(side, side));
    Some(SliceShape { bounds, center: None, pivot: Some(bounds.min) })
}

fn slice(shapes: &[Option<SliceShape>]) -> Slice {
    let mut slice = Slice { name: "box".into(), keys: Vec::new(), kept: OpaqueChunks::default() };
    slice.set_shapes(shapes.iter().copied());
    slice
}

/// Four frames of 4×4 in two tags, with a slice that moves on the third.
fn sprite() -> Runner {
    let mut document = editor("1... .... .... ....")
        .run("frame add; frame add; frame add")
        .page
        .document()
        .clone();
    document.meta.tags = SharedList::from_iter([tag("idle", 0, 1), tag("run", 2, 3)]);
    document.meta.slices =
        SharedList::from_iter([slice(&[square(0, 0, 2), square(0, 0, 2), square(2, 1, 1)])]);
    editor_on(document)
}

/// The picture after a trip through a file.
fn saved(runner: &Runner, format: Format) -> Document {
    codec::decode(&codec::encode(runner.page.document(), format).unwrap().bytes).unwrap().document
}

#[test]
fn a_slice_follows_each_change_of_geometry() {
    for (line, left, top, right, bottom) in [
        ("resize 8 8 se", 4, 4, 5, 5),
        ("scale 8 12", 0, 0, 3, 5),
        ("select 1 1 3 3; crop", -1, -1, 0, 0),
        ("resize 8 8 se; trim", 0, 0, 1, 1),
        ("flip x", 2, 0, 3, 1),
        ("rotate 270", 0, 2, 1, 3),
        ("scroll -2 1", 2, 1, 3, 2),
    ] {
        let slices = saved(sprite().run(line), Format::ASEPRITE).meta.slices;
        let expected = Rect::spanning(Point::new(left, top), Point::new(right, bottom));
        assert_eq!(slices[0].shape_at(0).unwrap().bounds, expected, "{line}");
    }
}

#[test]
fn tags_and_slice_keys_follow_the_frames() {
    for (line, tags, keys) in [
        ("frame duplicate", &[(1, 3), (4, 5)][..], &[1, 4][..]),
        ("frame 2; frame add", &[(1, 2), (4, 5)], &[1, 4]),
        ("frame move 4", &[(1, 1), (2, 3)], &[1, 2, 4]),
        ("frame move 3", &[(1, 1), (2, 4)], &[1, 2, 3, 4]),
        ("frame 4; frame move 3", &[(1, 2), (3, 4)], &[1, 3]),
        ("frame delete; frame delete", &[(1, 2)], &[1]),
    ] {
        let meta = saved(sprite().run(line), Format::ASEPRITE).meta;
        let found: Vec<_> = meta.tags.iter().map(|tag| (tag.first + 1, tag.last + 1)).collect();
        assert_eq!(found, tags, "{line}");
        assert!(
            meta.slices[0].keys.iter().map(|key| key.frame + 1).eq(keys.iter().copied()),
            "{line}"
        );
    }
    assert_eq!(
        sprite().run("frame delete; frame delete").messages[0].text,
        "Tag “idle” went with its last frame"
    );
}

#[test]
fn cutting_a_sheet_gives_each_frame_its_part_of_a_slice() {
    let mut document = editor("123456").page.document().clone();
    document.meta.tags = SharedList::from_iter([tag("all", 0, 0)]);
    document.meta.slices = SharedList::from_iter([slice(&[square(3, 0, 1)])]);
    document.meta.origin = Some(Point::new(1, 0));
    let mut runner = editor_on(document);
    let meta = &runner.run("slice 2 1").page.document().meta;
    assert_eq!(
        [0, 1, 2].map(|frame| meta.slices[0].shape_at(frame)),
        [None, square(1, 0, 1), None]
    );
    assert_eq!((meta.tags[0].last, meta.origin), (2, None));
    assert_eq!(runner.messages[0].text, "The frames do not have the sheet's origin");
}

#[test]
fn the_origin_follows_in_png_and_iff() {
    let mut document = Document::new(Bitmap::new(Size::fixed(16, 16), 0), Palette::ega());
    document.meta.origin = Some(Point::new(8, 15));
    for format in ["png", "ilbm"].map(|name| Format::from_name(name).unwrap()) {
        let resized = saved(editor_on(document.clone()).run("resize 32 32 se"), format);
        assert_eq!(resized.meta.origin, Some(Point::new(24, 31)));
    }
    assert_eq!(
        codec::encode(&document, Format::PCX).unwrap().warnings,
        ["PCX does not keep the origin"]
    );
}

/// Layers a and b in group G, below c.
fn grouped() -> Runner {
    let mut runner = editor(".");
    runner.run("transparent 0; layer rename a; layer add b; layer add c");
    let mut document = runner.page.document().clone();
    let group =
        Arc::new(Group { id: 0, name: "G".into(), hidden: false, kept: OpaqueChunks::default() });
    for layer in &mut document.stack.layers[..2] {
        layer.groups.push(Arc::clone(&group));
    }
    editor_on(document)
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
        let layers = saved(grouped().run(line), Format::ASEPRITE).stack.layers;
        let path = |layer: &Layer| {
            layer.groups.iter().map(|group| format!("{}/", group.name)).collect::<String>()
                + &layer.name
        };
        assert_eq!(layers.iter().map(path).collect::<Vec<_>>().join(" "), expected);
        let mut groups: Vec<u16> =
            layers.iter().flat_map(|layer| &layer.groups).map(|group| group.id).collect();
        groups.dedup();
        assert_eq!(groups.len(), 1, "{line}");
    }
}

#[test]
fn links_outlast_edits_and_undo_and_are_never_made_by_chance() {
    let mut document = editor("12").run("frame duplicate; frame duplicate").page.document().clone();
    let links = |runner: &Runner| {
        saved(runner, Format::ASEPRITE).stack.linked_with(CelIndex::default()).collect::<Vec<_>>()
    };
    assert!(links(&editor_on(document.clone())).is_empty());
    for cel in document.stack.cels_mut() {
        cel.link = Some(7);
    }
    let mut runner = editor_on(document);
    assert_eq!(links(runner.run("frame 2; color 3; pixel")), [2]);
    assert!(runner.messages[0].text.contains("no longer linked"));
    assert_eq!(links(runner.run("undo")), [1, 2]);
    assert_eq!(links(runner.run("flip x; palette reverse; layer add; layer merge")), [1, 2]);
}

#[test]
fn a_background_is_at_the_bottom_and_a_reference_is_not_exported() {
    let mut runner =
        editor_on(saved(editor("12").run("layer add; color 3; pixel"), Format::ASEPRITE));
    let roles = |runner: &Runner| {
        Vec::from_iter(runner.page.document().stack.layers.iter().map(|layer| layer.role))
    };
    assert_eq!(
        roles(runner.run("layer 1; layer duplicate")),
        [Role::Background, Role::Plain, Role::Plain]
    );
    assert_eq!(roles(runner.run("undo; layer 1; layer move 2")), [Role::Plain; 2]);
    let hidden = saved(runner.run("undo; layer 1; layer hide"), Format::ASEPRITE);
    assert_eq!((hidden.transparent(), hidden.stack.layers[0].role), (Some(0), Role::Background));

    let toggled =
        runner.run("undo; transparent 2; layer 1; layer hide; layer hide").page.document();
    assert_eq!(toggled.transparent(), Some(2));
    let mut document = runner.run("undo; undo; undo").page.document().clone();
    document.stack.layers[1].role = Role::Reference;
    let mut traced = editor_on(saved(&editor_on(document), Format::ASEPRITE));
    saved(&traced, Format::PNG).flatten(0).assert_art("12");
    assert!(traced.run("layer 2").error("layer merge").contains("reference layer"));
}

#[test]
fn tiles_keep_their_properties_through_a_flip_and_a_new_palette_order() {
    let mut runner = editor("1.......2.......");
    runner.run("grid 8 1; tile properties 1 1 1; goto 8 0; tile properties 2 2 2; flip x; palette swap 1 5");
    let level =
        codec::retro::level::renumbered(runner.page.document(), 0, Size::fixed(8, 1)).unwrap();
    assert_eq!((&level.numbers[..], level.tiles[2].properties), (&[2, 1][..], [2; 3]));
    runner.page.document().meta.level.as_ref().unwrap().bitmap(1).assert_art("5.......");
}

#[test]
fn glyph_widths_follow_their_glyphs() {
    let mut document = editor("1.1.").page.document().clone();
    document.meta.grid = Some(Size::fixed(2, 1));
    document.meta.charset = Some(Charset { first: 0, advances: vec![2, 3] });
    let mut runner = editor_on(document);
    let meta = &runner.run("flip x; scale 8 2").page.document().meta;
    assert_eq!(
        (meta.grid, &meta.charset.as_ref().unwrap().advances[..]),
        (Some(Size::fixed(4, 2)), &[5, 3][..])
    );
}

#[test]
fn kept_bytes_go_with_a_warning_when_what_they_depend_on_changes() {
    let mut document = editor("12").page.document().clone();
    document.meta.kept.set_dependent("a", b"x", &[Aspect::Indices], Some("the inks"));
    let mut runner = editor_on(document.clone());
    assert!(runner.run("pixel 1 0; flip x; hex 123456; frame add").messages.is_empty());
    assert!(runner.run("palette swap 1 3").page.document().meta.kept.is_empty());
    assert_eq!(runner.messages[0].text, "Dropped the inks, which this change would leave wrong");
    assert_eq!(runner.run("undo").page.document().meta.kept, document.meta.kept);
}

/// Edits that cannot destroy the marked pixel or its frame. `@` is a frame other than that.
fn edits() -> impl Strategy<Value = (&'static str, usize, usize)> {
    let lines = vec![
        "flip x",
        "flip y",
        "rotate 90",
        "rotate 180",
        "rotate 270",
        "scroll # -#",
        "trim",
        "resize W H se",
        "resize W H center",
        "scale W H",
        "frame @; frame add",
        "frame @; frame duplicate",
        "frame @; frame delete",
        "frame @; frame move %",
        "frame &; frame move %",
        "layer add",
        "palette reverse",
        "palette sort hue",
        "palette move 0-3 #",
        "undo",
        "redo",
    ];
    (prop::sample::select(lines), 0..6usize, 0..6usize)
}

/// The frame that lasts 7 ms, and the box around its pixels of the marked colour.
fn find_mark(document: &Document) -> (usize, Rect) {
    let frame = document.stack.frames.iter().position(|frame| frame.milliseconds == 7).unwrap();
    let is_marked =
        |&point: &Point| document.palette[document.shown_at(frame, point)] == Rgb::WHITE;
    let marked = document.size().bounds().points().filter(is_marked);
    (frame, marked.map(|point| Rect::spanning(point, point)).reduce(Rect::union).unwrap())
}

proptest! {
    #![proptest_config(seeded(200))]
    #[test]
    fn a_marked_pixel_and_a_marked_frame_are_followed(edits in prop::collection::vec(edits(), 1..14)) {
        let mut start = editor("..... ..... .....");
        start.run("transparent 0; frame add; frame add; frame 2; frame duration 7; color 15; pixel 3 1");
        let mut document = start.page.document().clone();
        document.meta.origin = Some(Point::new(3, 1));
        document.meta.tags = SharedList::from_iter([tag("mark", 1, 1)]);
        document.meta.slices = SharedList::from_iter([slice(&[None, square(3, 1, 1), square(0, 0, 1)])]);

        let mut runner = editor_on(document.clone());
        for (line, a, b) in edits {
            let now = runner.page.document();
            let ((frame, mark), frames, size) = (find_mark(now), now.frame_count(), now.size());
            // A mark of several pixels could be torn apart at the edge.
            if (line.starts_with("scroll") && mark.min != mark.max) || (line.contains('@') && a % frames == frame) {
                continue;
            }
            let numbers = [
                ('#', a), ('@', a % frames + 1), ('%', b % frames + 1), ('&', frame + 1),
                ('W', size.width() as usize + a), ('H', size.height() as usize + b),
            ];
            let line = numbers.iter().fold(line.to_owned(), |line, (sign, number)| line.replace(*sign, &number.to_string()));
            runner.execute(&line).ok();

            let now = runner.page.document();
            let ((frame, mark), meta) = (find_mark(now), &now.meta);
            prop_assert_eq!(meta.slices[0].shape_at(frame).map(|shape| shape.bounds), Some(mark), "{}", line);
            prop_assert!(mark.contains(meta.origin.unwrap()), "{}", line);
            prop_assert_eq!((meta.tags[0].first, meta.tags[0].last), (frame, frame), "{}", line);
        }

        let (work, mut file) = (runner.work(&runner.page), Vec::new());
        format::write(&work, &mut file).unwrap();
        prop_assert_eq!(&format::read(&mut &*file).unwrap(), &work);
        let reopened = saved(&runner, Format::ASEPRITE).meta;
        prop_assert_eq!(reopened.slices, work.document.meta.slices);
        while runner.page.undo() {}
        prop_assert_eq!(runner.page.document(), &document);
    }
}

#[test]
fn tags_and_slices_have_limits_in_edits_and_in_files() {
    let mut document = editor("1234").page.document().clone();
    document.meta.tags = (0..65_535).map(|number| tag(&number.to_string(), 0, 0)).collect();
    document.meta.slices = (0..40_000).map(|_| slice(&[square(0, 0, 4)])).collect();
    let mut editor = editor_on(document.clone());
    assert_eq!(editor.error("tag add more"), "over the limit of 65535 tags");
    assert_eq!(editor.error("slice 1 1"), "over the limit of 100000 slice keys");
    assert_eq!(saved(editor.run("tag add 7 reverse"), Format::ASEPRITE).meta.tags.len(), 65_535);

    document.meta.slices = (0..65_536).map(|_| slice(&[square(0, 0, 4)])).collect();
    let file = crate::codec::encode(&document, Format::ASEPRITE).unwrap().bytes;
    let error = crate::codec::decode(&file).unwrap_err().to_string();
    assert!(error.ends_with("over the limit of 65535 slices"), "{error}");
}
