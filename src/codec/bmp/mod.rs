//! BMP, from OS/2 and Windows.

mod header;
mod runs;

use super::{Capabilities, Codec, Reading, Result, Signature, Truecolor, Writing, bits};
use crate::picture::{Bitmap, Depth, Document, Palette, Rgb};
use header::{Coding, Header};

pub(super) const CODEC: Codec = Codec {
    name: "bmp",
    title: "BMP",
    extensions: &["bmp", "dib"],
    capabilities: Capabilities::PLAIN,
    signature: Signature::Shape(|bytes| {
        bytes.starts_with(b"BM") && matches!(bytes.get(14..18), None | Some([12..=124, 0, 0, 0]))
    }),
    decode,
    encode,
};

/// The bits a pixel, then the resolution.
const KEPT_FIELDS: &str = "bmp.fields";

fn stride(width: usize, bits: u8) -> usize {
    (width * usize::from(bits)).div_ceil(32) * 4
}

fn decode(bytes: &[u8], reading: &mut Reading) -> Result<Document> {
    let header = Header::read(bytes)?;
    let (size, data) = (header.size, header.pixels);
    let (stride, height) = (stride(size.width() as usize, header.bits), size.height() as usize);
    let stored_row = |y: usize| if header.top_down { y } else { height - 1 - y };
    let line = |y: usize| data.get(stored_row(y) * stride..).unwrap_or_default();
    if header.coding != Coding::Runs {
        // The last row may lack its padding.
        let padding = stride - (size.width() as usize * usize::from(header.bits)).div_ceil(8);
        reading.found_rows(size, (data.len() + padding) / stride)?;
    }

    let mut document = match header.coding {
        Coding::Masks(masks) => {
            let bytes = usize::from(header.bits / 8);
            let pixel = |x: usize, y: usize| {
                let stored = line(y)
                    .get(x * bytes..(x + 1) * bytes)
                    .unwrap_or_default()
                    .iter()
                    .rev()
                    .fold(0, |value, &byte| value << 8 | u32::from(byte));
                let mut channels = masks.map(|mask| {
                    (u64::from(stored & mask) * 255 + u64::from(mask / 2))
                        .checked_div(mask.into())
                        .unwrap_or(0) as u8
                });
                channels[3] |= if masks[3] == 0 { 255 } else { 0 };
                channels
            };
            Truecolor::from_fn(size, pixel).ignoring_empty_alpha().index(reading)
        }
        Coding::Runs | Coding::Indices => {
            let mut bitmap = Bitmap::new(size, 0);
            if header.coding == Coding::Runs {
                let rows = runs::unpack(data, header.bits, &mut bitmap, stored_row);
                reading.found_rows(size, rows)?;
            } else {
                bitmap
                    .rows_mut()
                    .enumerate()
                    .for_each(|(y, row)| bits::unpack(line(y), header.bits, row));
            }
            let colors = header
                .colors
                .chunks_exact(header.entry_bytes)
                .map(|entry| Rgb([entry[2], entry[1], entry[0]]));
            Document::new(
                bitmap,
                if header.colors.is_empty() {
                    Palette::greys(1 << header.bits)
                } else {
                    colors.collect()
                },
            )
        }
    };
    document.meta.kept.set(KEPT_FIELDS, &[&[header.bits][..], &header.resolution].concat());
    Ok(document)
}

fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    /// 72 dots an inch, in dots a metre, both ways.
    const RESOLUTION: &[u8] = &[0x13, 0x0B, 0, 0, 0x13, 0x0B, 0, 0];
    let bitmap = writing.bitmap();
    let palette = writing.palette_covering(bitmap.highest_index());
    let kept = writing.document.meta.kept.get(KEPT_FIELDS).filter(|kept| kept.len() == 9);
    let bits = kept
        .map(|kept| kept[0])
        .filter(|&own| matches!(own, 1 | 4) && palette.len() <= 1 << own)
        .unwrap_or(8);
    let stride = stride(bitmap.width(), bits);
    let (start, length) = (54 + 4 * palette.len() as u32, stride as u32 * bitmap.size().height());

    let mut file = b"BM".to_vec();
    let planes_and_bits = 1 | u32::from(bits) << 16;
    file.extend(
        [
            start + length,
            0,
            start,
            40,
            bitmap.size().width(),
            bitmap.size().height(),
            planes_and_bits,
            0,
            length,
        ]
        .map(u32::to_le_bytes)
        .as_flattened(),
    );
    file.extend(kept.map_or(RESOLUTION, |kept| &kept[1..]));
    file.extend([palette.len() as u32, 0].map(u32::to_le_bytes).as_flattened());
    file.extend(
        palette
            .to_bytes(palette.len(), Depth::FULL)
            .as_chunks()
            .0
            .iter()
            .flat_map(|&[red, green, blue]| [blue, green, red, 0]),
    );
    file.resize((start + length) as usize, 0);
    bitmap
        .rows()
        .rev()
        .zip(file[start as usize..].chunks_mut(stride))
        .for_each(|(row, line)| bits::pack(row, bits, line));
    Ok(file)
}

#[cfg(test)]
mod tests {
    use crate::codec::decode;
    use crate::picture::Rgb;

    fn file(
        width: i32,
        height: i32,
        bits: i32,
        compression: i32,
        table: &[u8],
        data: &[u8],
    ) -> Vec<u8> {
        let fields = [
            0,
            0,
            54 + table.len() as i32,
            40,
            width,
            height,
            1 | bits << 16,
            compression,
            0,
            0,
            0,
            0,
            0,
        ];
        [b"BM", fields.map(i32::to_le_bytes).as_flattened(), table, data].concat()
    }

    #[test]
    fn runs_plain_stretches_and_jumps() {
        let data = [3, 0x12, 0, 0, 0, 3, 0x34, 0x50, 0, 2, 0, 1, 9, 0x66, 0, 1];
        let read = decode(&file(4, 3, 4, 2, &[0; 64], &data)).unwrap();
        read.document.flatten(0).assert_art("...6 345. 121.");
        assert!(read.warnings.is_empty());
    }

    #[test]
    fn truecolor_by_masks_and_from_the_top() {
        let masks = [0xF800u32, 0x07E0, 0x001F].map(u32::to_le_bytes);
        let read =
            decode(&file(1, -2, 16, 3, masks.as_flattened(), &[0, 0xF8, 0, 0, 0xE0, 7, 0, 0]))
                .unwrap();
        assert_eq!(read.document.palette.colors(), [0xFF0000, 0x00FF00].map(Rgb::hex));
        assert_eq!(
            decode(&file(1, 1, 24, 0, &[], &[1, 2, 3, 0])).unwrap().document.palette[0],
            Rgb([3, 2, 1])
        );
    }
}
