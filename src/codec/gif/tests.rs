//! Tests of the GIF codec, on files that the gif crate has written.

use gif::DisposalMethod::{self, Background, Keep, Previous};

use crate::codec::{Decoded, decode, encode};
use crate::picture::{Bitmap, Rgb};

/// An image of one row that starts at `left`, and is shown for 70 ms.
fn image(left: u16, art: &str, dispose: DisposalMethod) -> gif::Frame<'static> {
    gif::Frame {
        left,
        width: art.len() as u16,
        height: 1,
        dispose,
        buffer: Bitmap::from_art(art).pixels().to_vec().into(),
        delay: 7,
        ..gif::Frame::default()
    }
}

/// Decodes a GIF with these images on a screen of 4×1. Its global palette has four colours, whose
/// channels count up from 0 to 11.
fn decode_images(images: &[gif::Frame]) -> Decoded {
    let global_palette: Vec<u8> = (0..12).collect();
    let mut encoder = gif::Encoder::new(Vec::new(), 4, 1, &global_palette).unwrap();
    for image in images {
        encoder.write_frame(image).unwrap();
    }
    decode(&encoder.into_inner().unwrap()).unwrap()
}

#[test]
fn every_disposal_method_is_played_and_the_frames_survive_saving() {
    let mut images = [
        image(0, "1111", Keep),
        image(0, "23", Previous),
        image(1, "22", Background),
        image(3, ".", Keep),
    ];
    for image in &mut images {
        image.transparent = Some(3);
    }
    let decoded = decode_images(&images);
    let saved = encode(&decoded.document, decoded.format).unwrap().bytes;
    let reopened = decode(&saved).unwrap().document;

    for (frame, art) in ["1111", "2111", "1221", "133."].into_iter().enumerate() {
        decoded.document.flatten(frame).assert_art(art);
        reopened.flatten(frame).assert_art(art);
    }
    assert_eq!(reopened.transparent(), Some(3));
    assert_eq!(reopened.stack.frames[3].milliseconds, 70);
}

#[test]
fn local_palettes_join_the_first() {
    // The first colour is number 2 of the global palette, and the second is new.
    let local_palette = vec![6, 7, 8, 99, 99, 99];
    let second = gif::Frame { palette: Some(local_palette), ..image(0, "1.", Keep) };
    let decoded = decode_images(&[image(0, "12.3", Keep), second]);

    decoded.document.flatten(1).assert_art("42.3");
    assert_eq!(decoded.document.palette[4], Rgb([99; 3]));
    assert_eq!(decoded.document.transparent(), None);
    assert!(!decoded.altered);
}

#[test]
fn more_than_256_colors_in_all_are_quantised() {
    let mut images = Vec::new();
    for frame in 0..100 {
        let palette = (0..4).flat_map(|index| [2 * frame, 60 * index, 0]).collect();
        images.push(gif::Frame { palette: Some(palette), ..image(0, ".123", Keep) });
    }
    let decoded = decode_images(&images);
    assert!(decoded.altered);
    assert!(decoded.warnings[0].contains("400 colours"), "{:?}", decoded.warnings);

    let index = decoded.document.flatten(50).pixels()[2];
    let Rgb([red, green, _]) = decoded.document.palette[index];
    assert!(red.abs_diff(100) < 12, "red is {red}");
    assert!(green.abs_diff(120) < 12, "green is {green}");
}
