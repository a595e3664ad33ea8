//! Truevision TGA: read in all common forms, and written indexed.

use super::bytes::Reader;
use super::truecolor::Rgba;
use super::{
    Capabilities, Codec, Feature, Reading, Result, Signature, Truecolor, Writing, damaged, text,
    unsupported,
};
use crate::picture::{Bitmap, Depth, Document, Palette, Rgb, Size};

pub(super) const CODEC: Codec = Codec {
    name: "tga",
    title: "TGA",
    extensions: &["tga"],
    capabilities: Capabilities {
        transparency: true,
        alpha: true,
        comment: true,
        ..Capabilities::PLAIN
    },
    signature: Signature::Shape(|bytes| {
        bytes.first_chunk().is_some_and(|header| Header(*header).is_plausible(bytes.len()))
    }),
    decode,
    encode,
};

/// Present if the pixels were packed.
const KEPT_PACKED: &str = "tga.packed";
const MAPPED: u8 = 1;
const TRUECOLOR: u8 = 2;
const GREY: u8 = 3;
const PACKED: u8 = 8;
/// In the header's last byte, above the number of alpha bits.
const FROM_RIGHT: u8 = 0x10;
const FROM_TOP: u8 = 0x20;
const LONGEST_PACKET: usize = 128;
const SIGNATURE: &[u8] = b"TRUEVISION-XFILE.\0";

struct Header([u8; 18]);

impl Header {
    fn word(&self, at: usize) -> u16 {
        u16::from_le_bytes([self.0[at], self.0[at + 1]])
    }

    fn kind(&self) -> u8 {
        self.0[2] & !PACKED
    }

    fn is_packed(&self) -> bool {
        self.0[2] & PACKED != 0
    }

    fn pixel_bytes(&self) -> usize {
        usize::from(self.0[16]).div_ceil(8)
    }

    fn is_known(&self) -> bool {
        let has_map = self.0[1] == 1 && matches!(self.0[7], 15 | 16 | 24 | 32);
        match (self.kind(), self.0[16]) {
            (MAPPED, 8) => has_map,
            (TRUECOLOR, 15 | 16 | 24 | 32) | (GREY, 8 | 16) => has_map || self.0[1] == 0,
            _ => false,
        }
    }

    /// The format has no mark, so this has to be strict.
    fn is_plausible(&self, length: usize) -> bool {
        let bytes = usize::from(self.word(12)) * usize::from(self.word(14)) * self.pixel_bytes();
        self.is_known()
            && bytes > 0
            && self.0[17] & 0xC0 == 0
            && length > bytes / if self.is_packed() { LONGEST_PACKET } else { 1 }
    }

    fn color(&self, stored: &[u8]) -> Rgba {
        match *stored {
            [grey, alpha] if self.kind() == GREY => [grey, grey, grey, alpha],
            [low, high] => {
                let five = |shift: u32| (u16::from_le_bytes([low, high]) >> shift) as u8 & 31;
                let [red, green, blue] =
                    [10, 5, 0].map(|shift| five(shift) << 3 | five(shift) >> 2);
                [red, green, blue, if self.0[17] & 15 == 0 || high >= 0x80 { 255 } else { 0 }]
            }
            [blue, green, red] => [red, green, blue, 255],
            [blue, green, red, alpha] => [red, green, blue, alpha],
            _ => [0, 0, 0, 255],
        }
    }
}

/// Packets may cross rows.
fn unpack(mut file: Reader, pixel_bytes: usize, length: usize) -> Vec<u8> {
    let mut pixels = Vec::new();
    while pixels.len() < length
        && let Ok(code) = file.u8()
    {
        let count = usize::from(code & 0x7F) + 1;
        let (stored, times) =
            if code < 0x80 { (count * pixel_bytes, 1) } else { (pixel_bytes, count) };
        let Ok(stored) = file.take(stored) else { break };
        (0..times).for_each(|_| pixels.extend(stored));
    }
    pixels
}

fn decode(bytes: &[u8], reading: &mut Reading) -> Result<Document> {
    let mut file = Reader::new(bytes, "the TGA header");
    let header = Header(file.array()?);
    if !header.is_known() {
        return Err(unsupported(format!(
            "a TGA of type {} and {} bits is not supported",
            header.0[2], header.0[16]
        )));
    }
    let size = Size::new(header.word(12).into(), header.word(14).into())?;
    let (comment, entry_bytes) =
        (file.take(header.0[0].into())?, usize::from(header.0[7]).div_ceil(8));
    let map = file.take(usize::from(header.0[1]) * usize::from(header.word(5)) * entry_bytes)?;

    let ((width, height), pixel_bytes) =
        ((size.width() as usize, size.height() as usize), header.pixel_bytes());
    reading.expect_rows(size, file.rest().len().saturating_mul(LONGEST_PACKET) / width)?;
    let pixels = if header.is_packed() {
        unpack(file, pixel_bytes, size.area() * pixel_bytes)
    } else {
        file.rest().into()
    };
    reading.found_rows(size, pixels.len() / (width * pixel_bytes))?;
    let stored = |x: usize, y: usize| {
        let x = if header.0[17] & FROM_RIGHT == 0 { x } else { width - 1 - x };
        let start = (if header.0[17] & FROM_TOP == 0 { height - 1 - y } else { y } * width + x)
            * pixel_bytes;
        pixels.get(start..start + pixel_bytes).unwrap_or_default()
    };

    let mut document = if pixel_bytes > 1 {
        Truecolor::from_fn(size, |x, y| header.color(stored(x, y)))
            .ignoring_empty_alpha()
            .index(reading)
    } else {
        let bitmap =
            Bitmap::from_fn(size, |at| *stored(at.x as usize, at.y as usize).first().unwrap_or(&0));
        reading.was_truecolor = header.kind() == GREY;
        Document::new(bitmap, Palette::greys(256))
    };
    if header.kind() == MAPPED {
        read_map(&header, map, entry_bytes, &mut document)?;
    }
    document.meta.comment = text::from_dos(comment).trim_end_matches('\0').to_owned();
    document.meta.kept.set(KEPT_PACKED, &[1][..header.is_packed().into()]);
    if has_credits(bytes) {
        reading.alter("the author and the notes in the TGA's extension area were dropped");
    }
    Ok(document)
}

fn read_map(
    header: &Header,
    map: &[u8],
    entry_bytes: usize,
    document: &mut Document,
) -> Result<()> {
    // The map need not start at index 0.
    let skipped = std::iter::repeat_n([0, 0, 0, 255], header.word(3).into());
    let entries: Vec<Rgba> =
        skipped.chain(map.chunks(entry_bytes).map(|entry| header.color(entry))).take(256).collect();
    if entries.is_empty() {
        return Err(damaged("the TGA's palette is empty"));
    }
    document.palette =
        entries.iter().map(|&[red, green, blue, _]| Rgb([red, green, blue])).collect();
    let alpha: Vec<u8> = entries.iter().map(|entry| entry[3]).collect();
    // Many programs leave it at zero, and do not mean an invisible picture.
    if alpha.iter().any(|&opacity| opacity > 0) || header.0[17] & 15 == 8 {
        document.meta.set_alpha(&alpha);
    }
    Ok(())
}

fn has_credits(bytes: &[u8]) -> bool {
    let area = || {
        let footer = bytes.strip_suffix(SIGNATURE)?.last_chunk::<8>()?;
        let start = u32::from_le_bytes(*footer.first_chunk()?) as usize;
        bytes.get(start..).filter(|_| start > 0)?.get(2..367)
    };
    area().is_some_and(|text| text.iter().any(|&byte| byte > b' '))
}

fn pack(row: &[u8], file: &mut Vec<u8>) {
    let mut plain: Vec<u8> = Vec::new();
    let flush = |plain: &mut Vec<u8>, file: &mut Vec<u8>| {
        for part in std::mem::take(plain).chunks(LONGEST_PACKET) {
            file.push(part.len() as u8 - 1);
            file.extend(part);
        }
    };
    for run in row.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(LONGEST_PACKET)) {
        if run.len() < 3 {
            plain.extend(run);
        } else {
            flush(&mut plain, file);
            file.extend([0x7F + run.len() as u8, run[0]]);
        }
    }
    flush(&mut plain, file);
}

fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    let (meta, bitmap) = (&writing.document.meta, writing.bitmap());
    let (palette, alpha) = (writing.palette_covering(bitmap.highest_index()), meta.alpha_table());
    let mut comment = text::to_dos(&meta.comment);
    if comment.len() > 255 {
        comment.truncate(255);
        writing.lose(Feature::Comment, "the comment was cut to 255 bytes");
    }
    let (is_packed, alpha_bits) =
        (meta.kept.get(KEPT_PACKED).is_some(), if alpha.is_empty() { 0 } else { 8 });
    let word = |value: usize| (value as u16).to_le_bytes();
    let mut file = [
        &[comment.len() as u8, 1, MAPPED | if is_packed { PACKED } else { 0 }, 0, 0][..],
        &word(palette.len()),
        &[24 + alpha_bits, 0, 0, 0, 0],
        &word(bitmap.width()),
        &word(bitmap.rows().len()),
        &[8, alpha_bits],
        &comment,
    ]
    .concat();
    for (index, &[red, green, blue]) in
        palette.to_bytes(palette.len(), Depth::FULL).as_chunks().0.iter().enumerate()
    {
        file.extend(
            [blue, green, red]
                .into_iter()
                .chain((alpha_bits > 0).then(|| *alpha.get(index).unwrap_or(&255))),
        );
    }
    bitmap
        .rows()
        .rev()
        .for_each(|row| if is_packed { pack(row, &mut file) } else { file.extend(row) });
    file.extend([&[0; 8], SIGNATURE].concat());
    Ok(file)
}

#[cfg(test)]
mod tests {
    use crate::codec::{decode, encode};

    #[test]
    fn a_packed_map_from_the_bottom_right_that_starts_late() {
        let header = [2, 1, 9, 2, 0, 2, 0, 16, 0, 0, 0, 0, 3, 0, 2, 0, 8, 0x10];
        let read = decode(&[&header[..], b"hi", &[0, 0x7C, 0x1F, 0], &[0x83, 2, 1, 3, 3]].concat())
            .unwrap();
        read.document.flatten(0).assert_art("332 222");
        assert_eq!((read.document.palette[2].0, read.document.comment()), ([255, 0, 0], "hi"));
        assert_eq!(
            decode(&encode(&read.document, read.format).unwrap().bytes).unwrap().document,
            read.document
        );
    }

    #[test]
    fn truecolor_says_that_it_becomes_indexed() {
        let read = decode(&[
            0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 1, 0, 32, 8, 1, 2, 3, 255, 9, 9, 9, 0,
        ])
        .unwrap();
        assert_eq!((read.document.palette[0].0, read.document.transparent()), ([3, 2, 1], Some(1)));
        assert!(encode(&read.document, read.format).unwrap().warnings[0].ends_with("is indexed"));
    }
}
