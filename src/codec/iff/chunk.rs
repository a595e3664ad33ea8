//! Chunks: an id of four letters, a big-endian length, and the content, padded to an even length.

use crate::codec::bytes::Reader;
use crate::task;

pub(super) type ChunkId = [u8; 4];

/// The chunks that are accepted even beyond the length that the `FORM` gives for itself, since some
/// files give too short a length.
const ACCEPTED_BEYOND_FORM: [&ChunkId; 9] =
    [b"BMHD", b"CMAP", b"BODY", b"CAMG", b"CRNG", b"GRAB", b"DPPS", b"TINY", b"ANNO"];

#[derive(Clone, Copy)]
pub(super) struct Chunk<'a> {
    pub id: ChunkId,
    pub content: &'a [u8],
}

/// Whether a file is a `FORM` of the given type, which follows the id and the length.
pub(super) fn is_form(bytes: &[u8], form_type: &ChunkId) -> bool {
    bytes.starts_with(b"FORM") && bytes.get(8..12) == Some(form_type)
}

/// The chunks of a file.
#[derive(Default)]
pub(super) struct Form<'a> {
    pub chunks: Vec<Chunk<'a>>,
}

impl<'a> Form<'a> {
    /// Finds the chunks of a file. One that is too short for the start of a `FORM` has none.
    pub fn parse(bytes: &'a [u8]) -> Self {
        let mut file = Reader::new(bytes, "the IFF file");
        let Some(declared_length) = read_form_header(&mut file) else { return Self::default() };
        let rest = file.rest();
        let declared_count = parse(&rest[..declared_length.min(rest.len())]).count();

        let mut chunks = Vec::new();
        for chunk in parse(rest) {
            let is_beyond_form = chunks.len() >= declared_count;
            if is_beyond_form && !ACCEPTED_BEYOND_FORM.contains(&&chunk.id) {
                break;
            }
            chunks.push(chunk);
        }
        Self { chunks }
    }

    /// The content of the first chunk with this id.
    pub fn find(&self, id: &ChunkId) -> Option<&'a [u8]> {
        self.chunks.iter().find(|chunk| chunk.id == *id).map(|chunk| chunk.content)
    }
}

/// Reads the start of a `FORM`, and returns the length that it declares for its chunks.
fn read_form_header(file: &mut Reader) -> Option<usize> {
    let _id: ChunkId = file.array().ok()?;
    let length = file.u32_be().ok()? as usize;
    let form_type: ChunkId = file.array().ok()?;
    Some(length.saturating_sub(form_type.len()))
}

/// The chunks in some bytes, until too few bytes are left for another. The last may be cut short.
pub(super) fn parse(bytes: &[u8]) -> impl Iterator<Item = Chunk<'_>> {
    let mut file = Reader::new(bytes, "a chunk");
    std::iter::from_fn(move || next_chunk(&mut file))
}

fn next_chunk<'a>(file: &mut Reader<'a>) -> Option<Chunk<'a>> {
    task::cancel_point(1);
    let id = file.array().ok()?;
    let length = file.u32_be().ok()? as usize;
    let content = file.take(length.min(file.rest().len())).ok()?;

    if length % 2 == 1 && !is_pad_byte_missing(file.rest()) {
        // The file may end without it.
        _ = file.u8();
    }
    Some(Chunk { id, content })
}

/// Whether the next chunk starts at once after content of odd length, as some programs write it.
fn is_pad_byte_missing(after_content: &[u8]) -> bool {
    starts_with_id(after_content) && !starts_with_id(&after_content[1..])
}

/// Whether some bytes start with four printable ASCII characters.
fn starts_with_id(bytes: &[u8]) -> bool {
    let id: Option<&ChunkId> = bytes.first_chunk();
    id.is_some_and(|id| id.iter().all(|byte| (b' '..=b'~').contains(byte)))
}

/// Appends a chunk.
pub(super) fn write(output: &mut Vec<u8>, id: &ChunkId, content: &[u8]) {
    output.extend(id);
    output.extend((content.len() as u32).to_be_bytes());
    output.extend(content);
    if content.len() % 2 == 1 {
        output.push(0);
    }
}
