//! Atari ST screens: NEOchrome, and Degas with or without Degas Elite's compression.

mod degas;
mod neo;
mod screen;
pub(super) mod st;

pub(super) use degas::{PC1, PC2, PC3, PI1, PI2, PI3};
pub(super) use neo::NEO;

use crate::picture::OpaqueChunks;

/// Upgrades the chunks from a version 1 recovery file, which did not record that a colour
/// animation depends on the indices. Storing them again adds that.
pub(super) fn upgrade(chunks: &mut OpaqueChunks) {
    if let Some(header_tail) = chunks.take(neo::HEADER_TAIL_KEY) {
        neo::store_header_tail(chunks, &header_tail);
    }
    if let Some(trailer) = chunks.take(degas::TRAILER_KEY) {
        degas::store_trailer(chunks, &trailer);
    }
}

#[cfg(test)]
mod tests {
    use super::screen::{Monochrome, Resolution};
    use super::*;
    use crate::codec::{Format, decode, encode};
    use crate::picture::{Bitmap, Depth, Document, Palette, Size};

    /// Returns a screen that uses all the colours of a resolution.
    fn example_screen(resolution: Resolution) -> Document {
        let color_count = resolution.color_count() as u8;
        let bitmap =
            Bitmap::from_fn(resolution.size, |point| (point.x * point.y / 900) as u8 % color_count);
        let palette = if resolution.is_monochrome() {
            Monochrome::BlackOnWhite.palette()
        } else {
            (0..color_count).map(|index| Depth::STE.color([index, 3, 15])).collect()
        };
        Document::new(bitmap, palette)
    }

    #[test]
    fn every_screen_format_keeps_pixels_palette_and_bytes() {
        for (name, resolution) in [
            ("neo", Resolution::LOW),
            ("neo", Resolution::HIGH),
            ("pi1", Resolution::LOW),
            ("pi2", Resolution::MEDIUM),
            ("pi3", Resolution::HIGH),
            ("pc1", Resolution::LOW),
            ("pc2", Resolution::MEDIUM),
            ("pc3", Resolution::HIGH),
        ] {
            let format = Format::from_name(name).unwrap();
            let original = example_screen(resolution);
            let encoded = encode(&original, format).unwrap();
            assert!(encoded.warnings.is_empty(), "{name}: {:?}", encoded.warnings);

            let decoded = decode(&encoded.bytes).unwrap();
            assert_eq!(decoded.format, format);
            assert_eq!(decoded.document.flatten(0), original.flatten(0), "{name}");
            assert_eq!(decoded.document.palette, original.palette, "{name}");
            assert_eq!(encode(&decoded.document, format).unwrap().bytes, encoded.bytes, "{name}");
        }
    }

    #[test]
    fn a_picture_that_is_not_a_screen_is_refused_with_the_reason() {
        let error = |bitmap| {
            let document = Document::new(bitmap, Palette::vga());
            encode(&document, Format(&PI1)).unwrap_err().to_string()
        };

        let too_small = error(Bitmap::from_art("1"));
        assert!(too_small.starts_with("this Atari ST screen is 320×200, but the picture is 1×1"));

        let too_colorful = error(Bitmap::from_fn(Size::MCGA, |point| point.y as u8));
        let expected = "this Degas PI1 holds 16 colours, but pixel 0,16 has index 16";
        assert!(too_colorful.starts_with(expected), "{too_colorful}");
    }
}
