//! GIF, still or animated, through the gif crate.

mod changes;
mod extensions;
mod read;
mod write;

use super::{Capabilities, Codec, Signature};

pub(super) const CODEC: Codec = Codec {
    name: "gif",
    title: "GIF",
    extensions: &["gif"],
    capabilities: Capabilities {
        transparency: true,
        cycles: true,
        comment: true,
        frames: true,
        ..Capabilities::PLAIN
    },
    signature: Signature::Magic(|bytes| bytes.starts_with(b"GIF8")),
    decode: read::decode,
    encode: write::encode,
};

/// How often the animation repeats, little-endian, unless that is for ever.
const KEPT_REPEATS: &str = "gif.repeats";
/// Present if its images were GrafX2's layers. They are written as such while there is one frame.
const KEPT_LAYERED: &str = "gif.layered";
/// The delays by which GrafX2 marks a layer, and the top one.
const LAYER_DELAYS: (u16, u16) = (5, u16::MAX);

#[cfg(test)]
mod tests {
    use gif::DisposalMethod::{self, Background, Keep, Previous};

    use crate::codec::{Decoded, decode, encode};
    use crate::picture::{Bitmap, Rgb};

    /// Frames on a screen of 4×1: each its left edge, pixels, disposal and local palette.
    fn read(
        transparent: Option<u8>,
        frames: &[(u16, &str, DisposalMethod, Option<Vec<u8>>)],
    ) -> Decoded {
        let mut encoder =
            gif::Encoder::new(Vec::new(), 4, 1, &(0..12).collect::<Vec<_>>()).unwrap();
        for (left, art, dispose, palette) in frames.iter().cloned() {
            let buffer = Bitmap::from_art(art).pixels().to_vec().into();
            let frame = gif::Frame {
                left,
                width: art.len() as u16,
                height: 1,
                dispose,
                palette,
                transparent,
                buffer,
                delay: 7,
                ..Default::default()
            };
            encoder.write_frame(&frame).unwrap();
        }
        decode(&encoder.into_inner().unwrap()).unwrap()
    }

    #[test]
    fn every_disposal_method_and_back() {
        let read = read(
            Some(3),
            &[
                (0, "1111", Keep, None),
                (0, "23", Previous, None),
                (1, "22", Background, None),
                (3, ".", Keep, None),
            ],
        );
        let again = decode(&encode(&read.document, read.format).unwrap().bytes).unwrap().document;
        for (frame, art) in ["1111", "2111", "1221", "133."].into_iter().enumerate() {
            read.document.flatten(frame).assert_art(art);
            again.flatten(frame).assert_art(art);
        }
        assert_eq!((again.transparent(), again.stack.frames[3].milliseconds), (Some(3), 70));
    }

    #[test]
    fn local_palettes_join_the_first() {
        let read = read(
            None,
            &[(0, "12.3", Keep, None), (0, "1.", Keep, Some(vec![6, 7, 8, 99, 99, 99]))],
        );
        read.document.flatten(1).assert_art("42.3");
        assert_eq!(
            (read.document.palette[4], read.document.transparent(), read.altered),
            (Rgb([99; 3]), None, false)
        );
    }

    #[test]
    fn more_than_256_colours_in_all_are_quantised() {
        let frames: Vec<_> = (0..100)
            .map(|frame| {
                (
                    0,
                    ".123",
                    Keep,
                    Some((0..4).flat_map(|index| [2 * frame, 60 * index, 0]).collect()),
                )
            })
            .collect();
        let read = read(None, &frames);
        assert!(read.altered && read.warnings[0].contains("400 colours"), "{:?}", read.warnings);
        let shown = read.document.palette[read.document.flatten(50).pixels()[2]].0;
        assert!(shown[0].abs_diff(100) < 12 && shown[1].abs_diff(120) < 12, "{shown:?}");
    }
}
