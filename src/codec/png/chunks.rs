//! PNG's ancillary chunks: those that we edit, and those that we carry along.

use std::collections::BTreeSet;

use png::ColorType;
use png::chunk::ChunkType;

use crate::codec::bytes::Reader;
use crate::codec::text;
use crate::picture::{Aspect, Cycle, Metadata, OpaqueChunks, Point};

/// Whole chunks that must come before the palette.
const KEPT_COLOR_SPACE: &str = "png.color-space";
const KEPT_SIGNIFICANT_BITS: &str = "png.significant-bits";
/// Whole chunks that go after it.
const KEPT_TIME: &str = "png.time";
const KEPT_FRAGILE: &str = "png.fragile";
const KEPT_OTHERS: &str = "png.others";
const KEPT_COMMENT: &str = "png.comment";

const SIGNATURE: usize = 8;
/// Length, type and checksum.
const FRAMING: usize = 12;
const END_OF_HEADER: usize = SIGNATURE + FRAMING + 13;

struct Chunk<'a> {
    kind: [u8; 4],
    data: &'a [u8],
    whole: &'a [u8],
}

fn split(bytes: &[u8]) -> impl Iterator<Item = Chunk<'_>> {
    let mut rest = Reader::new(bytes, "a chunk");
    std::iter::from_fn(move || {
        let mut ahead = rest.clone();
        let (length, kind) = (ahead.u32_be().ok()? as usize, ahead.array().ok()?);
        let data = ahead.take(length).ok()?;
        Some(Chunk { kind, data, whole: rest.take(length + FRAMING).ok()? })
    })
}

/// Reads the metadata. Chunks that speak of samples only carry over from an indexed file.
pub(super) fn read(file: &[u8], kind: ColorType, meta: &mut Metadata) {
    let (mut carried, indexed) = (Vec::new(), kind == ColorType::Indexed);
    let is_grey = matches!(kind, ColorType::Grayscale | ColorType::GrayscaleAlpha);
    for chunk in split(&file[SIGNATURE..]) {
        if let Some(comment) = comment(&chunk).filter(|_| meta.comment.is_empty()) {
            meta.comment = comment;
            meta.kept.set(KEPT_COMMENT, chunk.whole);
            continue;
        }
        match &chunk.kind {
            b"IEND" => break,
            b"tRNS" | b"acTL" | b"fcTL" | b"fdAT" => {}
            b"bKGD" | b"crNg" | b"sBIT" | b"hIST" if !indexed => {}
            // A palette takes a colour profile, but not one for greys.
            b"iCCP" if is_grey => {}
            b"bKGD" => meta.background = chunk.data.first().copied(),
            b"crNg" => {
                let records = chunk.data.as_chunks().0.iter().take(Cycle::MAX_COUNT);
                meta.cycles = records.map(|&record| Cycle::from_record(record)).collect();
            }
            [b'a'..=b'z', ..] => carried.push(chunk),
            _ => {}
        }
    }
    keep(carried, meta);
}

/// Keeps chunks by what would make them wrong.
fn keep<'a>(chunks: impl IntoIterator<Item = Chunk<'a>>, meta: &mut Metadata) {
    let [mut color_space, mut significant_bits, mut time, mut others, mut fragile] =
        [const { Vec::new() }; 5];
    let mut names = BTreeSet::new();
    for chunk in chunks {
        match (&chunk.kind, chunk.data.as_chunks()) {
            (b"grAb", (&[x, y], [])) => {
                meta.origin = Some(Point::new(i32::from_be_bytes(x), i32::from_be_bytes(y)))
            }
            (b"gAMA" | b"cHRM" | b"sRGB" | b"iCCP" | b"cICP" | b"mDCV" | b"cLLI", _) => {
                color_space.extend(chunk.whole)
            }
            (b"sBIT", _) => significant_bits.extend(chunk.whole),
            (b"tIME", _) => time.extend(chunk.whole),
            // A last letter in lower case says that the chunk is safe to copy into a changed file.
            ([.., b'a'..=b'z'], _) => others.extend(chunk.whole),
            (kind, _) => {
                names.insert(text::from_latin1(kind));
                fragile.extend(chunk.whole);
            }
        }
    }
    let name = format!("the PNG's {}", Vec::from_iter(names).join(", "));
    let kept = &mut meta.kept;
    kept.set(KEPT_COLOR_SPACE, &color_space);
    kept.set(KEPT_OTHERS, &others);
    kept.set_dependent(
        KEPT_SIGNIFICANT_BITS,
        &significant_bits,
        &[Aspect::Anything],
        Some("the PNG's sBIT"),
    );
    kept.set_dependent(KEPT_FRAGILE, &fragile, &[Aspect::Anything], Some(&name));
    kept.set_dependent(KEPT_TIME, &time, &[Aspect::Anything], None);
}

/// Sorts the chunks that were kept without regard to what they depend on.
pub(in crate::codec) fn upgrade(meta: &mut Metadata) {
    let bytes = [KEPT_COLOR_SPACE, KEPT_OTHERS].map(|key| meta.kept.take(key).unwrap_or_default());
    keep(bytes.iter().flat_map(|bytes| split(bytes)), meta);
}

pub(in crate::codec) fn carry_color_space(from: &OpaqueChunks, to: &mut OpaqueChunks) {
    to.set(KEPT_COLOR_SPACE, from.get(KEPT_COLOR_SPACE).unwrap_or_default());
}

/// GrafX2 files its comment under `Title`, and other programs under `Comment`.
fn comment(chunk: &Chunk) -> Option<String> {
    let value =
        chunk.data.strip_prefix(b"Title\0").or_else(|| chunk.data.strip_prefix(b"Comment\0"))?;
    match (&chunk.kind, value) {
        (b"tEXt", _) => Some(text::from_latin1(value)),
        // Not compressed; a language and a translated keyword come before the text.
        (b"iTXt", [0, _, rest @ ..]) => rest
            .splitn(3, |&byte| byte == 0)
            .nth(2)
            .map(|text| String::from_utf8_lossy(text).into()),
        _ => None,
    }
}

/// Writes the chunks that go between the palette and the pixels. Truecolor has no `colors`.
pub(super) fn write(
    writer: &mut png::Writer<&mut Vec<u8>>,
    meta: &Metadata,
    colors: usize,
) -> Result<(), png::EncodingError> {
    let mut put = |kind: &[u8; 4], data: &[u8]| writer.write_chunk(ChunkType(*kind), data);
    let kept = |key| split(meta.kept.get(key).unwrap_or(&[]));

    if let Some(chunk) =
        kept(KEPT_COMMENT).find(|chunk| comment(chunk).as_ref() == Some(&meta.comment))
    {
        put(&chunk.kind, chunk.data)?;
    } else if !meta.comment.is_empty() {
        match meta.comment.chars().map(u8::try_from).collect::<Result<Vec<u8>, _>>() {
            Ok(latin1) => put(b"tEXt", &[b"Title\0", &latin1[..]].concat())?,
            Err(_) => put(b"iTXt", &[b"Title\0\0\0\0\0", meta.comment.as_bytes()].concat())?,
        }
    }
    if let Some(background) = meta.background.filter(|&index| usize::from(index) < colors) {
        put(b"bKGD", &[background])?;
    }
    if !meta.cycles.is_empty() && colors > 0 {
        put(b"crNg", &meta.cycles.iter().flat_map(|cycle| cycle.to_record()).collect::<Vec<_>>())?;
    }
    if let Some(origin) = meta.origin {
        put(b"grAb", [origin.x, origin.y].map(i32::to_be_bytes).as_flattened())?;
    }
    // A histogram of another length than the palette would make the file invalid.
    [KEPT_OTHERS, KEPT_TIME, KEPT_FRAGILE]
        .into_iter()
        .flat_map(kept)
        .filter(|chunk| &chunk.kind != b"hIST" || chunk.data.len() == 2 * colors)
        .try_for_each(|chunk| put(&chunk.kind, chunk.data))
}

/// Adds the chunks that go before the palette, where the png crate lets nothing be written.
pub(super) fn insert_color_space(file: &mut Vec<u8>, meta: &Metadata, is_indexed: bool) {
    let kept = |key| meta.kept.get(key).unwrap_or(&[]);
    let kept = [kept(KEPT_COLOR_SPACE), if is_indexed { kept(KEPT_SIGNIFICANT_BITS) } else { &[] }];
    file.splice(END_OF_HEADER..END_OF_HEADER, kept.concat());
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::{Format, decode, encode};
    use crate::commands::testing::editor_on;

    #[test]
    fn chunks_that_are_unsafe_to_copy_last_until_an_edit() {
        let (mut file, kinds) = (Vec::new(), [b"sBIT", b"hIST", b"prVT", b"tIME", b"prVt"]);
        let mut encoder = png::Encoder::new(&mut file, 1, 1);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(vec![0, 0, 0, 9, 9, 9]);
        let mut writer = encoder.write_header().unwrap();
        for kind in kinds {
            writer.write_chunk(ChunkType(*kind), &[4; 4]).unwrap();
        }
        writer.write_image_data(&[0]).unwrap();
        drop(writer);

        let mut editor = editor_on(decode(&file).unwrap().document);
        let mut found = |line| {
            let written = encode(editor.run(line).page.document(), Format::PNG).unwrap().bytes;
            kinds.map(|kind| split(&written[SIGNATURE..]).any(|chunk| chunk.kind == *kind))
        };
        assert_eq!(found("goto 0 0"), [true; 5]);
        assert_eq!(found("pixel"), [false, false, false, false, true]);
        assert_eq!(found("undo"), [true; 5]);
        assert!(editor.messages[0].text.starts_with("Dropped the PNG's hIST, prVT"));
    }
}
