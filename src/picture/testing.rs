//! Small pictures for tests, and ways to check them.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::Index;

use super::{
    Bitmap, Direction, Document, Frame, Group, Layer, OpaqueChunks, Palette, Point, Rect, Rgb,
    SharedList, Size, Slice, SliceShape, Stack, Tag,
};

/// Bitmaps as text. Each word is a row, in which `.` is index 0 and hexadecimal digits are 1 to 15.
impl Bitmap {
    pub(crate) fn from_art(art: &str) -> Self {
        let rows: Vec<&str> = art.split_whitespace().collect();
        let size = Size::new(rows[0].len() as u32, rows.len() as u32).unwrap();
        let pixels: Vec<u8> = rows.concat().chars().map(index_for_symbol).collect();
        assert_eq!(pixels.len(), size.area(), "the rows differ in length");
        Self::from_pixels(size, pixels)
    }

    #[track_caller]
    pub(crate) fn assert_art(&self, expected: &str) {
        let row_as_text = |row: &[u8]| row.iter().copied().map(symbol_for_index).collect();
        let actual = self.rows().map(row_as_text).collect::<Vec<String>>().join("\n");
        let expected = expected.split_whitespace().collect::<Vec<_>>().join("\n");
        assert!(actual == expected, "expected\n{expected}\nfound\n{actual}");
    }
}

fn index_for_symbol(symbol: char) -> u8 {
    symbol.to_digit(16).unwrap_or(0) as u8
}

fn symbol_for_index(index: u8) -> char {
    match index {
        0 => '.',
        _ => char::from_digit(index.into(), 16).unwrap_or('?'),
    }
}

/// A picture of one layer with the EGA palette, whose frames are drawn as text.
pub fn animation(frames: &[&str]) -> Document {
    let frames = frames.iter().map(|art| Frame::new([Bitmap::from_art(art)])).collect();
    Document {
        palette: Palette::ega(),
        meta: Default::default(),
        stack: Stack::of_one_layer(frames),
    }
}

/// A picture of one frame and one layer with the EGA palette, drawn as text.
pub fn picture(art: &str) -> Document {
    animation(&[art])
}

/// A tag that plays forwards, on frames that are counted from 0.
pub fn tag(name: &str, first: usize, last: usize) -> Tag {
    Tag {
        name: name.into(),
        first,
        last,
        direction: Direction::Forward,
        repeats: 0,
        opaque_chunks: OpaqueChunks::default(),
    }
}

/// The shape of a square slice, with its pivot in the top left corner.
pub fn square(x: i32, y: i32, side: u16) -> Option<SliceShape> {
    let bounds = Rect::at(Point::new(x, y), Size::fixed(side, side));
    Some(SliceShape { bounds, center: None, pivot: Some(bounds.min) })
}

/// A slice that has one of these shapes in each frame. The last one holds for any further frames.
pub fn slice(shapes: &[Option<SliceShape>]) -> Slice {
    let mut slice =
        Slice { name: "box".into(), keys: Vec::new(), opaque_chunks: OpaqueChunks::default() };
    slice.set_shapes(shapes.iter().copied());
    slice
}

pub fn rect(left: i32, top: i32, right: i32, bottom: i32) -> Rect {
    Rect::spanning(Point::new(left, top), Point::new(right, bottom))
}

/// Four frames of 4×4 pixels. The first two are tagged "idle" and the others "run". A slice covers
/// the top left 2×2 pixels, until it moves on the third frame.
pub fn sprite() -> Document {
    let blank = ".... .... .... ....";
    let mut document = animation(&["1... .... .... ....", blank, blank, blank]);
    let moving_slice = slice(&[square(0, 0, 2), square(0, 0, 2), square(2, 1, 1)]);
    document.meta.tags = SharedList::from_iter([tag("idle", 0, 1), tag("run", 2, 3)]);
    document.meta.slices = SharedList::from_iter([moving_slice]);
    document
}

/// The frames of each tag as the user sees them, such as `1-2 3-4`.
pub fn tag_ranges(document: &Document) -> String {
    let ranges: Vec<String> =
        document.meta.tags.iter().map(|tag| tag.range().to_string()).collect();
    ranges.join(" ")
}

/// The frames at which the first slice has keys, counted from 1, such as `1 3`.
pub fn key_frames(document: &Document) -> String {
    let keys = &document.meta.slices[0].keys;
    let numbers: Vec<String> = keys.iter().map(|key| (key.frame + 1).to_string()).collect();
    numbers.join(" ")
}

/// A picture whose layers `a` and `b` are in the group `G`, below the layer `c`.
pub fn grouped_layers() -> Document {
    let group =
        Group { id: 0, name: "G".into(), hidden: false, opaque_chunks: OpaqueChunks::default() };
    let groups = vec![Arc::new(group)];
    let layers = vec![
        Layer { groups: groups.clone(), ..Layer::named("a") },
        Layer { groups, ..Layer::named("b") },
        Layer::named("c"),
    ];
    let frame = Frame::new(vec![Bitmap::from_art("."); layers.len()]);

    let mut document = picture(".");
    document.stack = Stack { layers, frames: vec![frame] };
    document.meta.transparent = Some(0);
    document
}

/// The name of each layer from the bottom up, after those of its groups, such as `G/a G/b c`.
pub fn layer_paths(document: &Document) -> String {
    let mut paths = Vec::new();
    for layer in &document.stack.layers {
        let mut names: Vec<&str> = layer.groups.iter().map(|group| group.name.as_str()).collect();
        names.push(&layer.name);
        paths.push(names.join("/"));
    }
    paths.join(" ")
}

/// How long the marked frame lasts, by which it is found again.
const MARKED_MILLISECONDS: u32 = 7;

/// Three frames, with one white pixel on the second. The origin, a tag and a slice all point at
/// that mark.
pub fn marked_sprite() -> Document {
    let blank = "..... ..... .....";
    let mut document = animation(&[blank, "..... ...f. .....", blank]);
    document.stack.frames[1].milliseconds = MARKED_MILLISECONDS;

    let meta = &mut document.meta;
    meta.transparent = Some(0);
    meta.origin = Some(Point::new(3, 1));
    meta.tags = SharedList::from_iter([tag("mark", 1, 1)]);
    meta.slices = SharedList::from_iter([slice(&[None, square(3, 1, 1), square(0, 0, 1)])]);
    document
}

/// Where the mark of a [`marked_sprite`] is.
pub struct Mark {
    pub frame: usize,
    /// The rectangle around the white pixels, of which there are several after scaling.
    pub area: Rect,
}

impl Mark {
    /// Finds the mark by the frames and pixels alone, without the metadata.
    pub fn find(document: &Document) -> Self {
        let mut frames = document.stack.frames.iter();
        let frame = frames.position(|frame| frame.milliseconds == MARKED_MILLISECONDS).unwrap();

        let color_at = |point| document.palette[document.visible_index_at(frame, point)];
        let points = document.size().bounds().points();
        let white_points = points.filter(|&point| color_at(point) == Rgb::WHITE);
        let area = white_points.map(|point| Rect::spanning(point, point)).reduce(Rect::union);
        Self { frame, area: area.unwrap() }
    }

    /// Whether scrolling is sure to leave the mark in one piece.
    pub fn is_one_pixel(&self) -> bool {
        self.area.min == self.area.max
    }
}

/// Checks that the slice, the origin and the tag of a [`marked_sprite`] still point at its mark.
/// `last_edit` is shown if they do not.
#[track_caller]
pub fn assert_mark_is_followed(document: &Document, last_edit: &str) {
    let mark = Mark::find(document);
    let meta = &document.meta;
    let slice_bounds = meta.slices[0].shape_at(mark.frame).map(|shape| shape.bounds);
    assert_eq!(slice_bounds, Some(mark.area), "{last_edit}");
    assert!(mark.area.contains(meta.origin.unwrap()), "{last_edit}");
    assert_eq!(meta.tags[0].first, mark.frame, "{last_edit}");
    assert_eq!(meta.tags[0].last, mark.frame, "{last_edit}");
}

/// A random choice of one edit from a list, with two small numbers for its arguments.
#[derive(Debug)]
pub struct Choice {
    pub selector: Index,
    pub a: usize,
    pub b: usize,
}

/// The choices for a short run of random edits.
pub fn random_choices() -> impl Strategy<Value = Vec<Choice>> {
    let parts = (any::<Index>(), 0..6usize, 0..6usize);
    let choice = parts.prop_map(|(selector, a, b)| Choice { selector, a, b });
    prop::collection::vec(choice, 1..14)
}
