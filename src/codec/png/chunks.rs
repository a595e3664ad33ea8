//! PNG's ancillary chunks: those that we edit, and those that we carry along.

use png::chunk::ChunkType;

use crate::codec::bytes::Reader;
use crate::codec::text;
use crate::picture::{Cycle, Metadata};

/// Whole chunks that must come before the palette.
const KEPT_COLOR_SPACE: &str = "png.color-space";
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
pub(super) fn read(file: &[u8], indexed: bool, meta: &mut Metadata) {
    let (mut color_space, mut others) = (Vec::new(), Vec::new());
    for chunk in split(&file[SIGNATURE..]) {
        if let Some(comment) = comment(&chunk).filter(|_| meta.comment.is_empty()) {
            meta.comment = comment;
            meta.kept.set(KEPT_COMMENT, chunk.whole);
            continue;
        }
        match &chunk.kind {
            b"IEND" => break,
            b"tRNS" | b"acTL" | b"fcTL" | b"fdAT" => {}
            b"bKGD" | b"crNg" | b"sBIT" | b"hIST" | b"iCCP" if !indexed => {}
            b"bKGD" => meta.background = chunk.data.first().copied(),
            b"crNg" => {
                meta.cycles = chunk
                    .data
                    .as_chunks()
                    .0
                    .iter()
                    .take(Cycle::MAX_COUNT)
                    .map(|&record| Cycle::from_record(record))
                    .collect()
            }
            b"gAMA" | b"cHRM" | b"sRGB" | b"iCCP" | b"sBIT" | b"cICP" | b"mDCV" | b"cLLI" => {
                color_space.extend(chunk.whole)
            }
            [b'a'..=b'z', ..] => others.extend(chunk.whole),
            _ => {}
        }
    }
    meta.kept.set(KEPT_COLOR_SPACE, &color_space);
    meta.kept.set(KEPT_OTHERS, &others);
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

/// Writes the chunks that go between the palette and the pixels.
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
    if !meta.cycles.is_empty() {
        put(b"crNg", &meta.cycles.iter().flat_map(|cycle| cycle.to_record()).collect::<Vec<_>>())?;
    }
    // A histogram of another length than the palette would make the file invalid.
    kept(KEPT_OTHERS)
        .filter(|chunk| &chunk.kind != b"hIST" || chunk.data.len() == 2 * colors)
        .try_for_each(|chunk| put(&chunk.kind, chunk.data))
}

/// Adds the chunks that go before the palette, where the png crate lets nothing be written.
pub(super) fn insert_color_space(file: &mut Vec<u8>, meta: &Metadata) {
    file.splice(
        END_OF_HEADER..END_OF_HEADER,
        meta.kept.get(KEPT_COLOR_SPACE).unwrap_or(&[]).iter().copied(),
    );
}
