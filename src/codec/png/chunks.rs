//! PNG's ancillary chunks: those that become part of the document, such as the comment, and those
//! that are only carried along to be written back.

use std::collections::BTreeSet;

use png::chunk::ChunkType;
use png::{ColorType, EncodingError};

use crate::codec::bytes::Reader;
use crate::codec::text;
use crate::picture::{Aspect, Cycle, Metadata, OpaqueChunks, Point};

// The keys under which whole chunks are carried along. The chunks of the first two keys must be
// written before the palette, and the others go after it.

/// Gamma, colour profiles and the like.
const COLOR_SPACE_KEY: &str = "png.color-space";
/// The sBIT chunk.
const SIGNIFICANT_BITS_KEY: &str = "png.significant-bits";
/// The time of the last change.
const TIME_KEY: &str = "png.time";
/// Any other chunks that are unsafe to copy into a changed file.
const UNSAFE_TO_COPY_KEY: &str = "png.fragile";
/// Any other chunks that are safe to copy into a changed file.
const SAFE_TO_COPY_KEY: &str = "png.others";
/// The chunk that the comment came from. It is written back as long as the comment is unchanged.
const COMMENT_KEY: &str = "png.comment";

const SIGNATURE_LENGTH: usize = 8;
/// The bytes around a chunk's data: its length, its type and its checksum.
const FRAMING_LENGTH: usize = 12;
const IHDR_DATA_LENGTH: usize = 13;
/// The offset of the second chunk in a file. The first is always IHDR.
const END_OF_IHDR: usize = SIGNATURE_LENGTH + FRAMING_LENGTH + IHDR_DATA_LENGTH;

type PngWriter<'a> = png::Writer<&'a mut Vec<u8>>;

struct Chunk<'a> {
    /// The four letters of the chunk's type.
    kind: [u8; 4],
    data: &'a [u8],
    /// The data with its framing, as it is in the file.
    whole: &'a [u8],
}

impl<'a> Chunk<'a> {
    /// Reads the next chunk, or returns `None` if there is no complete one.
    fn read(reader: &mut Reader<'a>) -> Option<Self> {
        let mut fields = reader.clone();
        let length = fields.u32_be().ok()? as usize;
        let kind = fields.array().ok()?;
        let data = fields.take(length).ok()?;
        let whole = reader.take(length + FRAMING_LENGTH).ok()?;
        Some(Self { kind, data, whole })
    }

    /// Whether the picture can be shown without this chunk. The case of the first letter says so.
    fn is_ancillary(&self) -> bool {
        self.kind[0].is_ascii_lowercase()
    }

    /// Whether the chunk may be copied into a changed file. The case of the last letter says so.
    fn is_safe_to_copy(&self) -> bool {
        self.kind[3].is_ascii_lowercase()
    }

    fn is_color_space(&self) -> bool {
        matches!(&self.kind, b"gAMA" | b"cHRM" | b"sRGB" | b"iCCP" | b"cICP" | b"mDCV" | b"cLLI")
    }

    /// The picture's origin, if this is a valid grAb chunk.
    fn origin(&self) -> Option<Point> {
        if &self.kind != b"grAb" {
            return None;
        }
        let (&[x, y], []) = self.data.as_chunks::<4>() else { return None };
        Some(Point::new(i32::from_be_bytes(x), i32::from_be_bytes(y)))
    }

    /// The picture's comment, if this chunk holds one. GrafX2 stores it under the keyword `Title`,
    /// and other programs under `Comment`.
    fn comment(&self) -> Option<String> {
        let keywords: [&[u8]; 2] = [b"Title\0", b"Comment\0"];
        let value = keywords.into_iter().find_map(|keyword| self.data.strip_prefix(keyword))?;
        match &self.kind {
            b"tEXt" => Some(text::from_latin1(value)),
            b"iTXt" => {
                const UNCOMPRESSED: u8 = 0;
                let [UNCOMPRESSED, _compression_method, strings @ ..] = value else { return None };
                // A language and a translated keyword come before the text.
                let text = strings.splitn(3, |&byte| byte == 0).nth(2)?;
                Some(String::from_utf8_lossy(text).into())
            }
            _ => None,
        }
    }
}

/// The chunks in `bytes`, up to the first that is incomplete.
fn split_chunks(bytes: &[u8]) -> impl Iterator<Item = Chunk<'_>> {
    let mut reader = Reader::new(bytes, "a chunk");
    std::iter::from_fn(move || Chunk::read(&mut reader))
}

/// The chunks that are carried along under one key.
fn carried_chunks<'a>(meta: &'a Metadata, key: &str) -> impl Iterator<Item = Chunk<'a>> {
    split_chunks(meta.opaque_chunks.get(key).unwrap_or_default())
}

/// Reads the ancillary chunks of a file into `meta`.
pub(super) fn read(file: &[u8], color_type: ColorType, meta: &mut Metadata) {
    let is_indexed = color_type == ColorType::Indexed;
    let is_grey = matches!(color_type, ColorType::Grayscale | ColorType::GrayscaleAlpha);

    let mut carried = Vec::new();
    for chunk in split_chunks(&file[SIGNATURE_LENGTH..]) {
        if meta.comment.is_empty()
            && let Some(comment) = chunk.comment()
        {
            meta.comment = comment;
            meta.opaque_chunks.set(COMMENT_KEY, chunk.whole);
            continue;
        }
        match &chunk.kind {
            b"IEND" => break,
            // Transparency is read with the pixels, and an animation is not kept.
            b"tRNS" | b"acTL" | b"fcTL" | b"fdAT" => {}
            // These describe the samples, which stay the same only if the file is indexed.
            b"bKGD" | b"crNg" | b"sBIT" | b"hIST" if !is_indexed => {}
            // An indexed file may have a profile for colours, but not one for greys.
            b"iCCP" if is_grey => {}
            b"bKGD" => meta.background = chunk.data.first().copied(),
            b"crNg" => {
                let (records, _) = chunk.data.as_chunks::<{ Cycle::RECORD_LENGTH }>();
                let records = records.iter().take(Cycle::MAX_COUNT);
                meta.cycles = records.map(|&record| Cycle::from_record(record)).collect();
            }
            _ if chunk.is_ancillary() => carried.push(chunk),
            _ => {}
        }
    }
    carry(carried, meta);
}

/// Stores chunks to be written back, grouped by where they go and by whether an edit invalidates
/// them. A grAb chunk becomes the picture's origin instead.
fn carry<'a>(chunks: impl IntoIterator<Item = Chunk<'a>>, meta: &mut Metadata) {
    let mut color_space = Vec::new();
    let mut significant_bits = Vec::new();
    let mut time = Vec::new();
    let mut safe_to_copy = Vec::new();
    let mut unsafe_to_copy = Vec::new();
    let mut unsafe_kinds = BTreeSet::new();
    for chunk in chunks {
        if let Some(origin) = chunk.origin() {
            meta.origin = Some(origin);
            continue;
        }
        match &chunk.kind {
            b"sBIT" => significant_bits.extend(chunk.whole),
            b"tIME" => time.extend(chunk.whole),
            _ if chunk.is_color_space() => color_space.extend(chunk.whole),
            _ if chunk.is_safe_to_copy() => safe_to_copy.extend(chunk.whole),
            kind => {
                unsafe_kinds.insert(text::from_latin1(kind));
                unsafe_to_copy.extend(chunk.whole);
            }
        }
    }

    let opaque_chunks = &mut meta.opaque_chunks;
    opaque_chunks.set(COLOR_SPACE_KEY, &color_space);
    opaque_chunks.set(SAFE_TO_COPY_KEY, &safe_to_copy);

    // Any edit drops the rest. Those that have a name are dropped with a warning.
    let any_edit = &[Aspect::Anything];
    let unsafe_name = format!("the PNG's {}", Vec::from_iter(unsafe_kinds).join(", "));
    opaque_chunks.set_dependent(
        SIGNIFICANT_BITS_KEY,
        &significant_bits,
        any_edit,
        Some("the PNG's sBIT"),
    );
    opaque_chunks.set_dependent(UNSAFE_TO_COPY_KEY, &unsafe_to_copy, any_edit, Some(&unsafe_name));
    opaque_chunks.set_dependent(TIME_KEY, &time, any_edit, None);
}

/// Regroups the chunks from a version 1 recovery file. That version has them under only two keys,
/// and does not say which of them an edit invalidates.
pub(in crate::codec) fn upgrade(meta: &mut Metadata) {
    let before_palette = meta.opaque_chunks.take(COLOR_SPACE_KEY).unwrap_or_default();
    let after_palette = meta.opaque_chunks.take(SAFE_TO_COPY_KEY).unwrap_or_default();
    carry(split_chunks(&before_palette).chain(split_chunks(&after_palette)), meta);
}

/// Copies the gamma, the colour profile and the like to a picture that was converted from another.
pub(in crate::codec) fn copy_color_space(from: &OpaqueChunks, to: &mut OpaqueChunks) {
    to.set(COLOR_SPACE_KEY, from.get(COLOR_SPACE_KEY).unwrap_or_default());
}

/// Writes the chunks that go between the palette and the pixels. For a truecolor file,
/// `palette_length` is 0.
pub(super) fn write_after_palette(
    writer: &mut PngWriter,
    meta: &Metadata,
    palette_length: usize,
) -> Result<(), EncodingError> {
    write_comment(writer, meta)?;
    if let Some(background) = meta.background
        && usize::from(background) < palette_length
    {
        write_chunk(writer, b"bKGD", &[background])?;
    }
    if !meta.cycles.is_empty() && palette_length > 0 {
        let records: Vec<u8> = meta.cycles.iter().flat_map(|cycle| cycle.to_record()).collect();
        write_chunk(writer, b"crNg", &records)?;
    }
    if let Some(origin) = meta.origin {
        let coordinates = [origin.x.to_be_bytes(), origin.y.to_be_bytes()];
        write_chunk(writer, b"grAb", coordinates.as_flattened())?;
    }

    for key in [SAFE_TO_COPY_KEY, TIME_KEY, UNSAFE_TO_COPY_KEY] {
        for chunk in carried_chunks(meta, key) {
            // A histogram must have two bytes for each palette entry, or the file is invalid.
            let is_stale = &chunk.kind == b"hIST" && chunk.data.len() != 2 * palette_length;
            if !is_stale {
                write_chunk(writer, &chunk.kind, chunk.data)?;
            }
        }
    }
    Ok(())
}

fn write_comment(writer: &mut PngWriter, meta: &Metadata) -> Result<(), EncodingError> {
    let is_unchanged = |chunk: &Chunk| chunk.comment().as_ref() == Some(&meta.comment);
    if let Some(original) = carried_chunks(meta, COMMENT_KEY).find(is_unchanged) {
        return write_chunk(writer, &original.kind, original.data);
    }
    if meta.comment.is_empty() {
        return Ok(());
    }
    match text::to_latin1(&meta.comment) {
        Some(latin1) => write_chunk(writer, b"tEXt", &[b"Title\0", &latin1[..]].concat()),
        None => {
            // The four extra zeros mean no compression, no language and no translated keyword.
            let data = [b"Title\0\0\0\0\0", meta.comment.as_bytes()].concat();
            write_chunk(writer, b"iTXt", &data)
        }
    }
}

fn write_chunk(writer: &mut PngWriter, kind: &[u8; 4], data: &[u8]) -> Result<(), EncodingError> {
    writer.write_chunk(ChunkType(*kind), data)
}

/// Adds the chunks that go before the palette to a finished file. The png crate has no way to write
/// chunks there.
pub(super) fn insert_before_palette(file: &mut Vec<u8>, meta: &Metadata, color_type: ColorType) {
    let mut chunks = meta.opaque_chunks.get(COLOR_SPACE_KEY).unwrap_or_default().to_vec();
    if color_type == ColorType::Indexed {
        chunks.extend(meta.opaque_chunks.get(SIGNIFICANT_BITS_KEY).unwrap_or_default());
    }
    file.splice(END_OF_IHDR..END_OF_IHDR, chunks);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::{Format, decode, encode};
    use crate::picture::{CelIndex, Document, Edit};

    /// Only the last of these is safe to copy.
    const EXTRA_CHUNKS: [&str; 5] = ["sBIT", "hIST", "prVT", "tIME", "prVt"];

    fn file_with_extra_chunks() -> Vec<u8> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, 1, 1);
        encoder.set_color(ColorType::Indexed);
        encoder.set_palette(vec![0, 0, 0, 9, 9, 9]);
        let mut writer = encoder.write_header().unwrap();
        for kind in EXTRA_CHUNKS {
            write_chunk(&mut writer, kind.as_bytes().try_into().unwrap(), &[4; 4]).unwrap();
        }
        writer.write_image_data(&[0]).unwrap();
        writer.finish().unwrap();
        file
    }

    fn extra_chunks_written(document: &Document) -> Vec<&'static str> {
        let file = encode(document, Format::PNG).unwrap().bytes;
        let is_written = |kind: &&str| {
            split_chunks(&file[SIGNATURE_LENGTH..]).any(|chunk| chunk.kind == kind.as_bytes())
        };
        EXTRA_CHUNKS.into_iter().filter(is_written).collect()
    }

    #[test]
    fn chunks_that_are_unsafe_to_copy_last_until_an_edit() {
        let mut document = decode(&file_with_extra_chunks()).unwrap().document;
        assert_eq!(extra_chunks_written(&document), EXTRA_CHUNKS);

        let mut plan = document.plan(Edit::Paint(CelIndex { frame: 0, layer: 0 })).unwrap();
        for part in &mut plan.parts {
            part.swap(&mut document);
        }
        assert_eq!(extra_chunks_written(&document), ["prVt"]);
        assert!(plan.warnings[0].starts_with("Dropped the PNG's hIST, prVT"));

        // Swapping the parts once more undoes the edit.
        for part in plan.parts.iter_mut().rev() {
            part.swap(&mut document);
        }
        assert_eq!(extra_chunks_written(&document), EXTRA_CHUNKS);
    }
}
