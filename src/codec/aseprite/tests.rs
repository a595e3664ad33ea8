//! Tests of the Aseprite codec. The asefile crate is the independent reader of what it writes.

use asefile::{AsepriteFile, UserData};

use super::{chunk, frames, header, is_blended};
use crate::codec::{Decoded, Format, decode, encode};
use crate::picture::{
    Bitmap, CelIndex, Depth, Document, Edit, FrameEdit, Layer, LayerEdit, Palette, Rgb,
};

const INDEXED: u16 = 8;
const RGBA: u16 = 32;

/// A chunk of a test file.
struct TestChunk {
    kind: u16,
    content: Vec<u8>,
}

/// A sprite of 2×1 pixels whose frames last 50 ms.
fn sprite(bits_per_pixel: u16, frames: &[&[TestChunk]]) -> Vec<u8> {
    sprite_of_size(2, 1, bits_per_pixel, frames)
}

fn sprite_of_size(
    width: u16,
    height: u16,
    bits_per_pixel: u16,
    frames: &[&[TestChunk]],
) -> Vec<u8> {
    let unused_length = [0; 4];
    let mut file = Vec::from(unused_length);
    file.extend(header::MAGIC);
    for field in [frames.len() as u16, width, height, bits_per_pixel] {
        file.extend(field.to_le_bytes());
    }
    file.extend(header::HAS_LAYER_OPACITY.to_le_bytes());
    file.resize(header::Header::LENGTH, 0);

    for &frame in frames {
        let mut chunks = Vec::new();
        for TestChunk { kind, content } in frame {
            chunk::write(&mut chunks, *kind, content, &[]);
        }
        frames::write(&mut file, 50, &chunks);
    }
    file
}

/// The settings of a layer chunk in a test file.
#[derive(Clone, Copy)]
struct TestLayer {
    is_visible: bool,
    is_group: bool,
    depth: u16,
    opacity: u8,
}

const VISIBLE: TestLayer = TestLayer { is_visible: true, is_group: false, depth: 0, opacity: 255 };
const HIDDEN: TestLayer = TestLayer { is_visible: false, ..VISIBLE };

fn layer(name: &str, settings: TestLayer) -> TestChunk {
    // The layer is editable either way.
    let flags = if settings.is_visible { 3 } else { 2 };
    let kind = u16::from(settings.is_group);
    let unused_size_and_blend_mode = [0; 6];
    let reserved = [0; 3];

    let mut content = [flags, kind, settings.depth].map(u16::to_le_bytes).concat();
    content.extend(unused_size_and_blend_mode);
    content.push(settings.opacity);
    content.extend(reserved);
    chunk::write_string(&mut content, name);
    TestChunk { kind: chunk::LAYER, content }
}

/// An uncompressed cel of one row, which starts at `x` in the top row of the canvas.
fn cel<const BYTES: usize>(layer_number: u16, x: u16, pixels: &[[u8; BYTES]]) -> TestChunk {
    let y = 0;
    let opacity = 255;
    let type_z_index_and_reserved = [0; 9];
    let width = pixels.len() as u16;
    let height = 1;

    let mut content = [layer_number, x, y].map(u16::to_le_bytes).concat();
    content.push(opacity);
    content.extend(type_z_index_and_reserved);
    content.extend([width, height].map(u16::to_le_bytes).concat());
    content.extend(pixels.as_flattened());
    TestChunk { kind: chunk::CEL, content }
}

fn old_palette(colors: &[[u8; 3]]) -> TestChunk {
    let one_packet_from_the_start = [1, 0, 0];
    let mut content = Vec::from(one_packet_from_the_start);
    content.push(colors.len() as u8);
    content.extend(colors.as_flattened());
    TestChunk { kind: chunk::OLD_PALETTE, content }
}

fn user_data(text: &str) -> TestChunk {
    let has_text = 1u32;
    let mut content = has_text.to_le_bytes().to_vec();
    chunk::write_string(&mut content, text);
    TestChunk { kind: chunk::USER_DATA, content }
}

/// A chunk with one tag, which covers one frame.
fn tag(name: &str, frame: u16) -> TestChunk {
    let tag_count = 1u16;
    let reserved = [0; 8];
    let direction_repeats_and_color = [0; 13];

    let mut content = tag_count.to_le_bytes().to_vec();
    content.extend(reserved);
    content.extend([frame, frame].map(u16::to_le_bytes).concat());
    content.extend(direction_repeats_and_color);
    chunk::write_string(&mut content, name);
    TestChunk { kind: chunk::TAGS, content }
}

fn to_file(document: &Document) -> Vec<u8> {
    encode(document, Format::ASEPRITE).unwrap().bytes
}

fn round_trip(document: &Document) -> Decoded {
    decode(&to_file(document)).unwrap()
}

/// Writes a document, checks that asefile finds the same colours and durations in every frame, and
/// returns what asefile read.
fn check_with_asefile(document: &Document) -> AsepriteFile {
    let theirs = AsepriteFile::read(to_file(document).as_slice()).unwrap();
    let our_color = |&index: &u8| {
        if Some(index) == document.transparent() { None } else { Some(document.palette[index]) }
    };
    let their_color = |[red, green, blue, alpha]: [u8; 4]| {
        if alpha == 0 { None } else { Some(Rgb([red, green, blue])) }
    };

    for (number, frame) in document.stack.frames.iter().enumerate() {
        let their_frame = theirs.frame(number as u32);
        let found: Vec<_> =
            their_frame.image().pixels().map(|pixel| their_color(pixel.0)).collect();
        let expected: Vec<_> = document.flatten(number).pixels().iter().map(our_color).collect();
        assert_eq!(found, expected, "frame {number}");
        assert_eq!(their_frame.duration(), frame.milliseconds);
    }
    theirs
}

fn edit_layers(document: &mut Document, edit: LayerEdit) {
    document.apply(Edit::Layers(edit)).unwrap();
}

fn edit_frames(document: &mut Document, edit: FrameEdit) {
    document.apply(Edit::Frames(edit)).unwrap();
}

fn change_layer(document: &mut Document, index: usize, change: impl FnOnce(&mut Layer)) {
    let mut layer = document.stack.layers[index].clone();
    change(&mut layer);
    edit_layers(document, LayerEdit::Set(index, layer));
}

/// Three frames of three layers, of which the second is locked and the third hidden.
fn layered_animation(transparent: Option<u8>) -> Document {
    let mut document = Document::new(Bitmap::from_art("1.. ..."), Palette::ega());
    document.meta.transparent = transparent;

    edit_layers(&mut document, LayerEdit::Add { above: 0, name: "Ink".into() });
    *document.cel_mut(CelIndex { frame: 0, layer: 1 }) = Bitmap::from_art("... .2.");
    change_layer(&mut document, 1, |layer| layer.locked = true);

    edit_frames(&mut document, FrameEdit::Duplicate(0));
    document.apply(Edit::Durations(1..2, 70)).unwrap();
    edit_frames(&mut document, FrameEdit::Add { after: 1, fill: 0 });

    edit_layers(&mut document, LayerEdit::Add { above: 1, name: "Sketch".into() });
    *document.cel_mut(CelIndex { frame: 2, layer: 2 }) = Bitmap::from_art("..2 ...");
    change_layer(&mut document, 2, |layer| layer.hidden = true);
    document
}

#[test]
fn layers_frames_names_and_durations_survive() {
    for transparent in [None, Some(0)] {
        let document = layered_animation(transparent);

        let theirs = check_with_asefile(&document);
        assert_eq!(theirs.layer(1).name(), "Ink");
        assert!(!theirs.layer(2).is_visible());

        let decoded = round_trip(&document);
        assert!(decoded.document.stack.bitmaps().eq(document.stack.bitmaps()));
        assert!(decoded.document.stack.layers[1].locked);
        assert_eq!(decoded.document.transparent(), transparent);
        assert!(decoded.warnings.is_empty(), "{:?}", decoded.warnings);
    }
}

#[test]
fn groups_tags_and_user_data_follow_the_edits() {
    let first_frame = [
        old_palette(&[[0, 0, 0], [9, 9, 9]]),
        user_data("of the sprite"),
        tag("second frame", 1),
        layer("group", TestLayer { is_group: true, ..HIDDEN }),
        layer("member", TestLayer { depth: 1, ..VISIBLE }),
        user_data("of the layer"),
        layer("top", VISIBLE),
        cel(1, 0, &[[1], [0]]),
        user_data("of the cel"),
    ];
    let second_frame = [cel(2, 0, &[[0], [1]])];
    let mut document = decode(&sprite(INDEXED, &[&first_frame, &second_frame])).unwrap().document;
    assert!(document.stack.layers[0].hidden);
    assert_eq!(round_trip(&document).document.stack, document.stack);

    change_layer(&mut document, 0, |layer| layer.hidden = false);
    edit_layers(&mut document, LayerEdit::Move { from: 0, to: 1 });
    edit_frames(&mut document, FrameEdit::Add { after: 0, fill: 0 });

    // The file now lists "top", "group" and "member".
    let theirs = check_with_asefile(&document);
    let text = |data: Option<&UserData>| data.unwrap().text.clone().unwrap();
    assert_eq!(text(theirs.sprite_user_data()), "of the sprite");
    assert_eq!(text(theirs.layer(2).user_data()), "of the layer");
    assert_eq!(text(theirs.cel(0, 2).user_data()), "of the cel");
    assert_eq!(theirs.layer(2).parent().unwrap().name(), "group");
    assert_eq!(theirs.tag(0).from_frame(), 2);
    assert_eq!(theirs.tag(0).to_frame(), 2);

    let png_warnings = encode(&document, Format::PNG).unwrap().warnings;
    assert!(png_warnings.join(" ").contains("tags"));
}

#[test]
fn rgba_is_converted_and_what_is_cut_off_is_reported() {
    let half_outside = cel(0, 1, &[[1, 2, 3, 255], [4, 5, 6, 255]]);
    let decoded = decode(&sprite(RGBA, &[&[layer("a", VISIBLE), half_outside]])).unwrap();

    decoded.document.flatten(0).assert_art("2.");
    assert_eq!(decoded.document.transparent(), Some(2));
    assert_eq!(decoded.document.palette[0], Rgb([1, 2, 3]));
    assert_eq!(
        decoded.warnings,
        [
            "the RGBA sprite was converted to indexed colours",
            "the parts of cels outside the canvas were cut off"
        ]
    );
}

#[test]
fn the_limit_covers_all_frames_and_layers() {
    let two_layers = [layer("a", VISIBLE), layer("b", VISIBLE)];
    let file = sprite_of_size(6000, 6000, INDEXED, &[&two_layers, &[]]);
    assert_eq!(
        decode(&file).unwrap_err().to_string(),
        "144000000 pixels are over the limit of 128 megapixels"
    );
}

#[test]
fn an_rgba_sprite_keeps_its_palette_and_hidden_layers_change_no_color() {
    let opaque = 0xFF00_0000;
    let too_many_colors: Vec<[u8; 4]> =
        (0..300u32).map(|number| (opaque | (number * 999)).to_le_bytes()).collect();
    let chunks = [
        old_palette(&[[9, 9, 9], [4, 5, 6], [7, 7, 7]]),
        layer("a", VISIBLE),
        layer("b", HIDDEN),
        cel(0, 0, &[[1, 2, 3, 255], [4, 5, 6, 255]]),
        cel(1, 0, &too_many_colors),
    ];
    let document = decode(&sprite(RGBA, &[&chunks])).unwrap().document;

    document.flatten(0).assert_art("31");
    assert_eq!(document.palette.to_bytes(4, Depth::FULL), [9, 9, 9, 4, 5, 6, 7, 7, 7, 1, 2, 3]);
    assert_eq!(document.transparent(), Some(255));
}

#[test]
fn a_layer_with_an_opacity_is_blended_until_it_is_merged() {
    let chunks = [layer("solid", VISIBLE), layer("faint", TestLayer { opacity: 64, ..VISIBLE })];
    let mut document = decode(&sprite(INDEXED, &[&chunks])).unwrap().document;
    assert!(!is_blended(&document.stack, 0));
    assert!(is_blended(&document.stack, 1));

    edit_layers(&mut document, LayerEdit::Merge(1));
    assert_eq!(document.layer_count(), 1);
    assert!(!is_blended(&document.stack, 0));
}
