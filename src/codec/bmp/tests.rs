//! Tests of the BMP decoder, on small files that are written out by hand.

use crate::codec::{Decoded, decode};
use crate::picture::Rgb;

const UNCOMPRESSED: u32 = 0;
const RLE4: u32 = 2;
const BITFIELDS: u32 = 3;

/// A file with the first version of Windows's header.
struct TestFile<'a> {
    width: i32,
    height: i32,
    bits_per_pixel: u16,
    compression: u32,
    /// The palette or the channel masks.
    after_header: &'a [u8],
    pixels: &'a [u8],
}

impl TestFile<'_> {
    fn decode(&self) -> Decoded {
        const HEADERS_LENGTH: usize = 54;
        let unused_length_and_reserved = [0; 8];
        let pixels_start = (HEADERS_LENGTH + self.after_header.len()) as u32;
        let info_length = 40u32;
        let planes = 1u16;

        let mut file = b"BM".to_vec();
        file.extend(unused_length_and_reserved);
        file.extend(pixels_start.to_le_bytes());
        file.extend(info_length.to_le_bytes());
        file.extend(self.width.to_le_bytes());
        file.extend(self.height.to_le_bytes());
        file.extend(planes.to_le_bytes());
        file.extend(self.bits_per_pixel.to_le_bytes());
        file.extend(self.compression.to_le_bytes());
        file.resize(HEADERS_LENGTH, 0);
        file.extend(self.after_header);
        file.extend(self.pixels);
        decode(&file).unwrap()
    }
}

#[test]
fn run_length_data_has_runs_literal_pixels_and_jumps() {
    let packets: [&[u8]; 6] = [
        &[3, 0x12],          // A run of two alternating indices.
        &[0, 0],             // The end of the row.
        &[0, 3, 0x34, 0x50], // Three literal pixels.
        &[0, 2, 0, 1],       // A jump to the next row.
        &[9, 0x66],          // A run that goes past the right edge.
        &[0, 1],             // The end of the bitmap.
    ];
    let file = TestFile {
        width: 4,
        height: 3,
        bits_per_pixel: 4,
        compression: RLE4,
        after_header: &[0; 64],
        pixels: &packets.concat(),
    };
    let decoded = file.decode();
    decoded.document.flatten(0).assert_art("...6 345. 121.");
    assert!(decoded.warnings.is_empty());
}

#[test]
fn truecolor_can_have_masks_and_start_at_the_top() {
    let masks = [0xF800, 0x07E0, 0x001F].map(u32::to_le_bytes);
    let red_row = [0, 0xF8, 0, 0];
    let green_row = [0xE0, 0x07, 0, 0];
    let file = TestFile {
        width: 1,
        height: -2,
        bits_per_pixel: 16,
        compression: BITFIELDS,
        after_header: masks.as_flattened(),
        pixels: &[red_row, green_row].concat(),
    };
    assert_eq!(file.decode().document.palette.colors(), [0xFF0000, 0x00FF00].map(Rgb::hex));
}

#[test]
fn truecolor_without_masks_has_blue_first() {
    let file = TestFile {
        width: 1,
        height: 1,
        bits_per_pixel: 24,
        compression: UNCOMPRESSED,
        after_header: &[],
        pixels: &[1, 2, 3, 0],
    };
    assert_eq!(file.decode().document.palette[0], Rgb([3, 2, 1]));
}
