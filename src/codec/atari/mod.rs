//! Atari ST screens: NEOchrome, and Degas with or without Degas Elite's compression.

pub(super) mod st;

use super::bytes::Reader;
use super::{
    Capabilities, Codec, Reading, Result, Signature, Writing, bits, damaged, packbits, unfit,
};
use crate::codec::Feature;
use crate::picture::{Aspect, Bitmap, Document, OpaqueChunks, Palette, Rgb, Size};
use st::PALETTE_BYTES;

const SCREEN_BYTES: usize = 32_000;
/// The size and the number of planes of low, medium and high resolution.
const RESOLUTIONS: [(Size, usize); 3] =
    [(Size::fixed(320, 200), 4), (Size::fixed(640, 200), 2), (Size::fixed(640, 400), 1)];
const NEO_HEADER: usize = 128;
const PACKED: u8 = 0x80;

const KEPT_PALETTE: &str = "atari.palette";
/// What follows NEOchrome's palette: a file name and its colour animation.
const KEPT_NEO: &str = "atari.neo";
/// Whatever follows its screen.
const KEPT_NEO_END: &str = "atari.neo-end";
/// Degas Elite's colour animation after the screen, and whatever follows that.
const KEPT_DEGAS: &str = "atari.degas";

pub(super) const NEO: Codec = Codec {
    name: "neo",
    title: "NEOchrome",
    extensions: &["neo"],
    capabilities: Capabilities::PLAIN,
    signature: Signature::Shape(|bytes| {
        bytes.len() == NEO_HEADER + SCREEN_BYTES && matches!(bytes, [0, 0, 0, 0..=2, ..])
    }),
    decode: decode_neo,
    encode: encode_neo,
};

pub(super) const PI1: Codec = degas::<0, 0>("pi1", "Degas PI1", &["pi1"]);
pub(super) const PI2: Codec = degas::<0, 1>("pi2", "Degas PI2", &["pi2"]);
pub(super) const PI3: Codec = degas::<0, 2>("pi3", "Degas PI3", &["pi3"]);
pub(super) const PC1: Codec = degas::<PACKED, 0>("pc1", "Degas PC1", &["pc1"]);
pub(super) const PC2: Codec = degas::<PACKED, 1>("pc2", "Degas PC2", &["pc2"]);
pub(super) const PC3: Codec = degas::<PACKED, 2>("pc3", "Degas PC3", &["pc3"]);

const fn degas<const FLAG: u8, const RESOLUTION: u8>(
    name: &'static str,
    title: &'static str,
    extensions: &'static [&'static str],
) -> Codec {
    Codec {
        name,
        title,
        extensions,
        capabilities: Capabilities::PLAIN,
        signature: Signature::Shape(|bytes| {
            let lengths = if FLAG == PACKED { 834..=33_000 } else { 32_034..=32_128 };
            bytes.starts_with(&[FLAG, RESOLUTION]) && lengths.contains(&bytes.len())
        }),
        decode: |bytes, reading| decode_degas(bytes, RESOLUTION, reading),
        encode: |writing| encode_degas(writing, FLAG, RESOLUTION),
    }
}

fn resolution(number: u8) -> Result<(Size, usize)> {
    RESOLUTIONS
        .get(usize::from(number))
        .copied()
        .ok_or_else(|| damaged(format!("the Atari ST has no resolution {number}")))
}

/// The monochrome monitor looks only at the first word's lowest bit.
fn monochrome(white_paper: bool) -> Palette {
    if white_paper { vec![Rgb::WHITE, Rgb::BLACK] } else { vec![Rgb::BLACK, Rgb::WHITE] }.into()
}

fn screen(
    (size, planes): (Size, usize),
    words: &[u8],
    pixels: Vec<u8>,
    reading: &mut Reading,
) -> Result<Document> {
    reading.found_rows(size, pixels.len() / size.width() as usize)?;
    let palette = if planes == 1 {
        monochrome(words[1] & 1 != 0)
    } else {
        st::read_palette(words).colors()[..1 << planes].to_vec().into()
    };
    let mut document = Document::new(Bitmap::from_pixels(size, pixels), palette);
    document.meta.kept.set(KEPT_PALETTE, words);
    Ok(document)
}

/// Keeps bytes that hold a colour animation, which names indices if it is on.
fn keep(kept: &mut OpaqueChunks, key: &str, bytes: &[u8], is_animated: bool) {
    if is_animated {
        kept.set_dependent(key, bytes, &[Aspect::Indices], Some("the colour animation"));
    } else {
        kept.set(key, bytes);
    }
}

fn keep_neo(kept: &mut OpaqueChunks, bytes: &[u8]) {
    // After the file name, a top bit says that the range is valid.
    keep(kept, KEPT_NEO, bytes, bytes.get(12).is_some_and(|limits| limits & 0x80 != 0));
}

fn keep_degas(kept: &mut OpaqueChunks, bytes: &[u8]) {
    // Four left ends, four right ends, and four directions, of which 1 is off.
    let words: &[[u8; 2]] = bytes.as_chunks().0;
    let moves = |range: usize| words[range] != words[range + 4] && words[range + 8] != [0, 1];
    keep(kept, KEPT_DEGAS, bytes, words.len() >= 12 && (0..4).any(moves));
}

/// Says what the bytes depend on that were kept without regard to that.
pub(super) fn upgrade(kept: &mut OpaqueChunks) {
    let [neo, degas] = [KEPT_NEO, KEPT_DEGAS].map(|key| kept.take(key).unwrap_or_default());
    keep_neo(kept, &neo);
    keep_degas(kept, &degas);
}

fn decode_neo(bytes: &[u8], reading: &mut Reading) -> Result<Document> {
    let mut file = Reader::new(bytes, "the NEOchrome header");
    let [_, _, _, number] = file.array()?;
    let (mode, words, more) = (
        resolution(number)?,
        file.take(PALETTE_BYTES)?,
        file.take(NEO_HEADER - 4 - PALETTE_BYTES)?,
    );
    let mut document = screen(
        mode,
        words,
        st::read_planes(&file.rest()[..file.rest().len().min(SCREEN_BYTES)], mode.1),
        reading,
    )?;
    keep_neo(&mut document.meta.kept, more);
    document.meta.kept.set(KEPT_NEO_END, file.rest().get(SCREEN_BYTES..).unwrap_or_default());
    Ok(document)
}

fn decode_degas(bytes: &[u8], expected: u8, reading: &mut Reading) -> Result<Document> {
    let mut file = Reader::new(bytes, "the Degas header");
    let [flag, number] = file.array()?;
    if number != expected {
        return Err(damaged(format!(
            "its name says Degas resolution {expected}, but its header {number}"
        )));
    }
    let (mode @ (size, planes), words) = (resolution(number)?, file.take(PALETTE_BYTES)?);
    let (pixels, rest) = if flag & PACKED == 0 {
        let (data, rest) = file.rest().split_at(file.rest().len().min(SCREEN_BYTES));
        (st::read_planes(data, planes), rest)
    } else {
        // Packed rows are not interleaved: each has its planes one after the other.
        let ((lines, rest), width) =
            (packbits::unpack(file.rest(), SCREEN_BYTES), size.width() as usize);
        let mut pixels = vec![0; lines.len() / (width / 8 * planes) * width];
        for (row, line) in pixels.chunks_mut(width).zip(lines.chunks(width / 8 * planes)) {
            line.chunks(width / 8)
                .enumerate()
                .for_each(|(plane, packed)| bits::merge_plane(packed, plane, row));
        }
        (pixels, rest)
    };
    let mut document = screen(mode, words, pixels, reading)?;
    keep_degas(&mut document.meta.kept, rest);
    Ok(document)
}

/// Checks that the picture is a whole screen, and returns its palette words.
fn prepare(
    writing: &mut Writing,
    bitmap: &Bitmap,
    (size, planes): (Size, usize),
) -> Result<Vec<u8>> {
    if bitmap.size() != size {
        return Err(unfit(format!(
            "this Atari ST screen is {size}, but the picture is {}; `resize` or `scale` mends that",
            bitmap.size()
        )));
    }
    writing.require_colors(bitmap, 1 << planes)?;
    let (palette, old) = (
        &writing.document.palette,
        writing.document.meta.kept.get(KEPT_PALETTE).unwrap_or_default(),
    );
    if planes > 1 {
        return Ok(st::write_palette(writing, 1 << planes, old));
    }
    let white_paper = palette[0].luma() > palette[1].luma();
    if palette
        .colors()
        .iter()
        .zip(monochrome(white_paper).colors())
        .any(|(own, shown)| own != shown)
    {
        writing.lose(Feature::ExactColors, "the two colours became black and white");
    }
    let unchanged = old.len() == PALETTE_BYTES && (old[1] & 1 != 0) == white_paper;
    Ok(if unchanged {
        old.to_vec()
    } else {
        [if white_paper { [7, 0x77, 0, 0] } else { [0, 0, 7, 0x77] }, [0; 4]]
            .concat()
            .into_iter()
            .chain([0; 24])
            .collect()
    })
}

fn encode_neo(writing: &mut Writing) -> Result<Vec<u8>> {
    let bitmap = writing.bitmap();
    let number = RESOLUTIONS.iter().position(|mode| mode.0 == bitmap.size()).unwrap_or(0);
    let mut file =
        [vec![0, 0, 0, number as u8], prepare(writing, &bitmap, RESOLUTIONS[number])?].concat();
    file.extend(writing.document.meta.kept.get(KEPT_NEO).unwrap_or(b"        .   "));
    file.resize(NEO_HEADER, 0);
    file.extend(st::write_planes(bitmap.pixels(), RESOLUTIONS[number].1));
    file.extend(writing.document.meta.kept.get(KEPT_NEO_END).unwrap_or_default());
    Ok(file)
}

fn encode_degas(writing: &mut Writing, flag: u8, number: u8) -> Result<Vec<u8>> {
    /// Four ranges, all switched off.
    const NO_ANIMATION: [u8; 32] = [
        0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0,
        0, 0,
    ];
    let (bitmap, mode @ (_, planes)) = (writing.bitmap(), resolution(number)?);
    let mut file = [vec![flag, number], prepare(writing, &bitmap, mode)?].concat();
    if flag == PACKED {
        let mut line = vec![0; bitmap.width() / 8];
        for (row, plane) in bitmap.rows().flat_map(|row| (0..planes).map(move |plane| (row, plane)))
        {
            bits::split_plane(row, plane, &mut line);
            // Degas Elite unpacks 40 bytes at a time, and no run may cross them.
            line.chunks(40).for_each(|part| packbits::pack(part, &mut file));
        }
    } else {
        file.extend(st::write_planes(bitmap.pixels(), planes));
    }
    let kept = writing.document.meta.kept.get(KEPT_DEGAS);
    file.extend(kept.unwrap_or(if flag == PACKED { &NO_ANIMATION } else { &[] }));
    Ok(file)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::{Format, decode, encode};
    use crate::picture::Depth;

    #[test]
    fn every_screen_format_keeps_pixels_palette_and_bytes() {
        for (name, number) in [
            ("neo", 0),
            ("neo", 2),
            ("pi1", 0),
            ("pi2", 1),
            ("pi3", 2),
            ("pc1", 0),
            ("pc2", 1),
            ("pc3", 2),
        ] {
            let ((size, planes), format) = (RESOLUTIONS[number], Format::from_name(name).unwrap());
            let bitmap =
                Bitmap::from_fn(size, |point| (point.x * point.y / 900) as u8 % (1 << planes));
            let palette = if planes == 1 {
                monochrome(true)
            } else {
                (0..1 << planes).map(|index| Depth::STE.color([index, 3, 15])).collect()
            };
            let file = encode(&Document::new(bitmap.clone(), palette.clone()), format).unwrap();
            let read = decode(&file.bytes).unwrap();
            assert_eq!(
                (read.format, &*read.document.flatten(0), &read.document.palette, file.warnings),
                (format, &bitmap, &palette, vec![])
            );
            assert_eq!(encode(&read.document, format).unwrap().bytes, file.bytes);
        }
    }

    #[test]
    fn a_picture_that_is_no_screen_is_refused_with_the_reason() {
        let error = |bitmap| {
            encode(&Document::new(bitmap, Palette::vga()), Format(&PI1)).unwrap_err().to_string()
        };
        assert!(
            error(Bitmap::from_art("1"))
                .starts_with("this Atari ST screen is 320×200, but the picture is 1×1")
        );
        assert!(
            error(Bitmap::from_fn(Size::MCGA, |point| point.y as u8))
                .starts_with("this Degas PI1 holds 16 colours, but pixel 0,16 has index 16")
        );
    }
}
