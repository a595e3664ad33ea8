//! The asefile crate is the independent reader of what we write.

use asefile::AsepriteFile;

use super::chunk::{self, CEL, LAYER, OLD_PALETTE, TAGS, USER_DATA};
use crate::codec::{Format, decode, encode};
use crate::commands::testing::editor;
use crate::picture::Document;

fn written(document: &Document) -> Vec<u8> {
    encode(document, Format(&super::CODEC)).unwrap().bytes
}

fn assert_same_to_asefile(document: &Document) -> AsepriteFile {
    let theirs = AsepriteFile::read(&written(document)[..]).unwrap();
    for number in 0..document.frame_count() {
        let color = |&index: &u8| {
            (Some(index) != document.transparent()).then(|| document.palette[index].0)
        };
        let image = theirs.frame(number as u32).image();
        let seen: Vec<_> = image
            .pixels()
            .map(|pixel| (pixel[3] > 0).then(|| [pixel[0], pixel[1], pixel[2]]))
            .collect();
        assert_eq!(
            seen,
            document.flatten(number).pixels().iter().map(color).collect::<Vec<_>>(),
            "frame {number}"
        );
        assert_eq!(
            theirs.frame(number as u32).duration(),
            document.stack.frames[number].milliseconds
        );
    }
    theirs
}

/// A file of 2×1 pixels.
fn file(depth: u8, frames: &[&[(u16, Vec<u8>)]]) -> Vec<u8> {
    let mut file = vec![0, 0, 0, 0, 0xE0, 0xA5, frames.len() as u8, 0, 2, 0, 1, 0, depth, 0, 1];
    file.resize(128, 0);
    for frame in frames {
        let mut chunks = Vec::new();
        frame.iter().for_each(|(kind, content)| chunk::put(&mut chunks, *kind, content, &[]));
        file.extend(
            [
                &(chunks.len() as u32 + 16).to_le_bytes()[..],
                &[0xFA, 0xF1, frame.len() as u8, 0, 50, 0, 0, 0, 0, 0, 0, 0],
                &chunks,
            ]
            .concat(),
        );
    }
    file
}

fn layer(flags: u8, kind: u8, level: u8, name: u8) -> (u16, Vec<u8>) {
    (LAYER, vec![flags, 0, kind, 0, level, 0, 0, 0, 0, 0, 0, 0, 255, 0, 0, 0, 1, 0, name])
}

fn cel(layer: u8, x: u8, pixels: &[u8]) -> (u16, Vec<u8>) {
    (CEL, [&[layer, 0, x, 0, 0, 0, 255, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 1, 0], pixels].concat())
}

#[test]
fn layers_frames_names_and_durations() {
    for start in ["", "transparent 0"] {
        let mut editor = editor("1.. ...");
        editor.run(start).run("layer add Ink; color 2; pixel 1 1; layer lock; frame duplicate; frame duration 70; frame add; layer add; pixel 2 0; layer hide");
        let document = editor.page.document();
        let theirs = assert_same_to_asefile(document);
        assert_eq!((theirs.layer(1).name(), theirs.layer(2).is_visible()), ("Ink", false));

        let read = decode(&written(document)).unwrap();
        assert!(
            read.document.stack.bitmaps().eq(document.stack.bitmaps())
                && read.document.stack.layers[1].locked
        );
        assert_eq!((read.document.transparent(), read.warnings), (document.transparent(), vec![]));
    }
}

#[test]
fn groups_tags_and_user_data_follow_the_edits() {
    let note = |letter| (USER_DATA, vec![1, 0, 0, 0, 1, 0, letter]);
    let tags = (TAGS, [&[1, 0][..], &[0; 8], &[1, 0, 1, 0], &[0; 13], &[1, 0, b't']].concat());
    let palette = (OLD_PALETTE, vec![1, 0, 0, 2, 0, 0, 0, 9, 9, 9]);
    let first = [
        palette,
        note(b's'),
        tags,
        layer(2, 1, 0, b'g'),
        layer(3, 0, 1, b'a'),
        note(b'l'),
        layer(3, 0, 0, b'b'),
        cel(1, 0, &[1, 0]),
        note(b'c'),
    ];
    let document = decode(&file(8, &[&first, &[cel(2, 0, &[0, 1])]])).unwrap().document;
    assert!(document.stack.layers[0].hidden);
    assert_eq!(decode(&written(&document)).unwrap().document.stack, document.stack);

    let mut editor = crate::commands::testing::editor_on(document);
    let theirs = assert_same_to_asefile(
        editor.run("layer 1; layer hide off; layer move +1; frame add").page.document(),
    );
    let text = |data: Option<&asefile::UserData>| data.unwrap().text.clone().unwrap();
    assert_eq!(
        [theirs.sprite_user_data(), theirs.layer(2).user_data(), theirs.cel(0, 2).user_data()]
            .map(text),
        ["s", "l", "c"]
    );
    assert_eq!(
        (
            theirs.layer(2).parent().unwrap().name(),
            theirs.tag(0).from_frame(),
            theirs.tag(0).to_frame()
        ),
        ("g", 2, 2)
    );
    assert!(
        encode(editor.page.document(), Format::PNG).unwrap().warnings.join(" ").contains("tags")
    );
}

#[test]
fn rgba_is_converted_and_what_is_cut_off_is_reported() {
    let read =
        decode(&file(32, &[&[layer(3, 0, 0, b'a'), cel(0, 1, &[1, 2, 3, 255, 4, 5, 6, 255])]]))
            .unwrap();
    read.document.flatten(0).assert_art("2.");
    assert_eq!((read.document.transparent(), read.document.palette[0].0), (Some(2), [1, 2, 3]));
    assert_eq!(
        read.warnings,
        [
            "the RGBA sprite was converted to indexed colours",
            "the parts of cels outside the canvas were cut off"
        ]
    );
}

#[test]
fn the_limit_covers_all_frames_and_layers() {
    let mut bytes = file(8, &[&[layer(3, 0, 0, b'a'), layer(3, 0, 0, b'b')], &[]]);
    bytes[8..12].copy_from_slice(&[0x70, 0x17, 0x70, 0x17]);
    assert_eq!(
        decode(&bytes).unwrap_err().to_string(),
        "144000000 pixels are over the limit of 128 megapixels"
    );
}

#[test]
fn an_rgba_sprite_keeps_its_palette_and_hidden_layers_change_no_colour() {
    let palette = (OLD_PALETTE, vec![1, 0, 0, 3, 9, 9, 9, 4, 5, 6, 7, 7, 7]);
    let mut hidden = cel(
        1,
        0,
        &(0..300u32)
            .flat_map(|color| (0xFF00_0000 | (color * 999)).to_le_bytes())
            .collect::<Vec<_>>(),
    );
    // Its width.
    hidden.1[16..18].copy_from_slice(&300u16.to_le_bytes());
    let chunks = [
        palette,
        layer(3, 0, 0, b'a'),
        layer(2, 0, 0, b'b'),
        cel(0, 0, &[1, 2, 3, 255, 4, 5, 6, 255]),
        hidden,
    ];
    let document = decode(&file(32, &[&chunks])).unwrap().document;
    document.flatten(0).assert_art("31");
    assert_eq!(
        (document.palette.to_bytes(4, crate::picture::Depth::FULL), document.transparent()),
        (vec![9, 9, 9, 4, 5, 6, 7, 7, 7, 1, 2, 3], Some(255))
    );
}

#[test]
fn merging_asks_before_an_opacity_is_lost() {
    let mut faint = layer(3, 0, 0, b'b');
    faint.1[12] = 64;
    let mut editor = crate::commands::testing::editor_on(
        decode(&file(8, &[&[layer(3, 0, 0, b'a'), faint]])).unwrap().document,
    );
    assert!(editor.error("layer 2; layer merge").contains("opacity"));
    assert_eq!(editor.run("layer merge!").page.document().layer_count(), 1);
}
