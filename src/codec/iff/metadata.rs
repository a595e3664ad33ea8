//! The chunks that are neither pixels nor palette: colour cycles, the comment, the origin, and
//! those that are only preserved.

use std::collections::BTreeSet;

use super::amiga::VIEW_MODE_KEY;
use super::chunk::{self, Chunk, ChunkId, Form};
use crate::codec::{DecodeContext, EncodeContext, text};
use crate::picture::{Aspect, Cycle, Metadata, Point};
use crate::task;

/// The key, in a document's `OpaqueChunks`, of the preserved chunks that no edit makes wrong.
pub(super) const LASTING_CHUNKS_KEY: &str = "iff.others";
/// The key of all preserved chunks in file order, if some of them refer to palette indices. It is
/// dropped when indices move, which leaves the lasting chunks to be written.
const ALL_CHUNKS_KEY: &str = "iff.indexed";

/// The chunks that refer to palette indices: more kinds of colour cycle, and inks and names for the
/// entries.
const INDEX_DEPENDENT_IDS: [&ChunkId; 6] = [b"CRNG", b"DRNG", b"CCRT", b"BRNG", b"CMYK", b"CNAM"];

/// The unused bytes at the start of a `CRNG` chunk, before the record of its cycle.
const CYCLE_PADDING: [u8; 2] = [0; 2];

pub(super) fn read(form: &Form, meta: &mut Metadata, context: &mut DecodeContext) {
    let mut others = Vec::new();
    for &chunk in &form.chunks {
        task::cancel_point(1);
        match &chunk.id {
            b"BMHD" | b"CMAP" | b"BODY" => {}
            // This is a thumbnail, which would go stale.
            b"TINY" => {}
            b"CAMG" => meta.opaque_chunks.set(VIEW_MODE_KEY, chunk.content),
            b"CRNG" => match parse_cycle(chunk.content) {
                Some(cycle) if meta.cycles.len() < Cycle::MAX_COUNT => meta.cycles.push(cycle),
                _ => others.push(chunk),
            },
            b"ANNO" if meta.comment.is_empty() => {
                meta.comment = text::from_amiga(chunk.content).trim_end_matches('\0').to_owned();
            }
            b"SHAM" | b"CTBL" | b"PCHG" | b"BEAM" => {
                context.warn_altered("the palette's changes from line to line were dropped");
            }
            _ => others.push(chunk),
        }
    }
    read_origin_and_preserve(others, meta);
}

/// Upgrades a picture from version 1 of the recovery file, which preserved all these chunks as
/// lasting ones, whatever they depend on.
pub(in crate::codec) fn upgrade(meta: &mut Metadata) {
    let bytes = meta.opaque_chunks.take(LASTING_CHUNKS_KEY).unwrap_or_default();
    read_origin_and_preserve(chunk::parse(&bytes), meta);
}

/// Takes the origin from among some chunks, and preserves the rest according to what would make
/// them wrong.
fn read_origin_and_preserve<'a>(chunks: impl IntoIterator<Item = Chunk<'a>>, meta: &mut Metadata) {
    let mut all_chunks = Vec::new();
    let mut lasting_chunks = Vec::new();
    let mut index_dependent_ids = BTreeSet::new();
    for Chunk { id, content } in chunks {
        task::cancel_point(content.len());
        if &id == b"GRAB"
            && let Some(origin) = parse_origin(content)
        {
            meta.origin = Some(origin);
            continue;
        }
        chunk::write(&mut all_chunks, &id, content);
        if INDEX_DEPENDENT_IDS.contains(&&id) {
            index_dependent_ids.insert(text::from_latin1(&id));
        } else {
            chunk::write(&mut lasting_chunks, &id, content);
        }
    }

    if !index_dependent_ids.is_empty() {
        let ids = Vec::from_iter(index_dependent_ids).join(", ");
        let name = format!("the IFF file's {ids}");
        meta.opaque_chunks.set_dependent(
            ALL_CHUNKS_KEY,
            &all_chunks,
            &[Aspect::Indices],
            Some(&name),
        );
    }
    meta.opaque_chunks.set(LASTING_CHUNKS_KEY, &lasting_chunks);
}

/// The cycle in a `CRNG` chunk, or `None` if the chunk is too short.
fn parse_cycle(content: &[u8]) -> Option<Cycle> {
    let &record = content.get(CYCLE_PADDING.len()..)?.first_chunk::<{ Cycle::RECORD_LENGTH }>()?;
    Some(Cycle::from_record(record))
}

/// The point in a `GRAB` chunk, or `None` if the chunk has the wrong length.
fn parse_origin(content: &[u8]) -> Option<Point> {
    let &[x_high, x_low, y_high, y_low] = content else { return None };
    let x = i16::from_be_bytes([x_high, x_low]);
    let y = i16::from_be_bytes([y_high, y_low]);
    Some(Point::new(x.into(), y.into()))
}

/// The content of a `GRAB` chunk, or `None` if the point is too far out for one.
fn encode_origin(origin: Point) -> Option<Vec<u8>> {
    let x = i16::try_from(origin.x).ok()?;
    let y = i16::try_from(origin.y).ok()?;
    Some([x.to_be_bytes(), y.to_be_bytes()].concat())
}

/// Appends the colour cycles, the comment, the origin and the preserved chunks.
pub(super) fn write(form: &mut Vec<u8>, context: &mut EncodeContext) {
    let meta = &context.document.meta;
    for cycle in &meta.cycles {
        let mut content = Vec::from(CYCLE_PADDING);
        content.extend(cycle.to_record());
        chunk::write(form, b"CRNG", &content);
    }
    if !meta.comment.is_empty() {
        chunk::write(form, b"ANNO", &text::to_amiga(&meta.comment));
    }
    if let Some(origin) = meta.origin {
        match encode_origin(origin) {
            Some(content) => chunk::write(form, b"GRAB", &content),
            None => context.capabilities.origin = false,
        }
    }

    let preserved =
        meta.opaque_chunks.get(ALL_CHUNKS_KEY).or(meta.opaque_chunks.get(LASTING_CHUNKS_KEY));
    form.extend(preserved.unwrap_or_default());
}
