//! Tags, which name ranges of frames. One chunk holds all of them.

use super::chunk::{self, ATTACHMENTS_KEY, Chunk};
use crate::codec::Result;
use crate::codec::bytes::Reader;
use crate::picture::{Direction, OpaqueChunks, SharedList, Tag};

/// The number of unused bytes between the count and the first tag.
const RESERVED_LENGTH: usize = 8;

/// The key, in a tag's `OpaqueChunks`, of its colour with the reserved bytes on either side.
const COLOR_KEY: &str = "aseprite.color";
const COLOR_LENGTH: usize = 10;

/// The directions of play, by their numbers in the file.
const DIRECTIONS: [Direction; 4] =
    [Direction::Forward, Direction::Reverse, Direction::Pingpong, Direction::PingpongReverse];

/// The content of a user data chunk that holds nothing: no flag is set.
const EMPTY_USER_DATA: [u8; 4] = [0; 4];

/// Reads the tags of a chunk, each cut to the frames that exist.
pub fn read(chunk: &Chunk, frame_count: usize) -> Result<Vec<Tag>> {
    let mut file = Reader::new(chunk.content, "the Aseprite tags");
    let count = file.u16_le()?;
    file.take(RESERVED_LENGTH)?;

    // One user data chunk follows for each tag, in the order of the tags.
    let mut attachments = chunk::raw_chunks(chunk.attachments);
    let mut tags = Vec::new();
    for _ in 0..count {
        let mut tag = read_tag(&mut file, frame_count - 1)?;
        if let Some(user_data) = attachments.next() {
            tag.opaque_chunks.set(ATTACHMENTS_KEY, user_data.bytes);
        }
        tags.push(tag);
    }
    Ok(tags)
}

fn read_tag(file: &mut Reader, last_frame: usize) -> Result<Tag> {
    let from = usize::from(file.u16_le()?).min(last_frame);
    let to = usize::from(file.u16_le()?).min(last_frame);
    let direction_number = usize::from(file.u8()?);
    let repeats = file.u16_le()?;
    let color = file.take(COLOR_LENGTH)?;
    let name = chunk::read_string(file)?;

    let direction = DIRECTIONS.get(direction_number).copied().unwrap_or(Direction::Forward);
    let mut preserved = OpaqueChunks::default();
    preserved.set(COLOR_KEY, color);
    Ok(Tag {
        name,
        first: from.min(to),
        last: from.max(to),
        direction,
        repeats,
        opaque_chunks: preserved,
    })
}

/// Appends the chunk of tags, if there are any.
pub fn write(output: &mut Vec<u8>, tags: &SharedList<Tag>) {
    let Ok(count @ 1..) = u16::try_from(tags.len()) else { return };

    let mut content = Vec::new();
    content.extend(count.to_le_bytes());
    content.extend([0; RESERVED_LENGTH]);
    for tag in tags.iter() {
        write_tag(&mut content, tag);
    }
    chunk::write(output, chunk::TAGS, &content, &user_data_chunks(tags));
}

fn write_tag(content: &mut Vec<u8>, tag: &Tag) {
    let preserved_color = tag.opaque_chunks.get(COLOR_KEY).unwrap_or_default();
    let color = preserved_color.first_chunk::<COLOR_LENGTH>();
    content.extend((tag.first as u16).to_le_bytes());
    content.extend((tag.last as u16).to_le_bytes());
    content.push(tag.direction as u8);
    content.extend(tag.repeats.to_le_bytes());
    content.extend(color.unwrap_or(&[0; COLOR_LENGTH]));
    chunk::write_string(content, &tag.name);
}

/// The chunks that follow the tags. They are matched to the tags by their order, so if any tag has
/// user data, every tag needs a chunk.
fn user_data_chunks(tags: &SharedList<Tag>) -> Vec<u8> {
    let mut chunks = Vec::new();
    if tags.iter().all(|tag| tag.opaque_chunks.get(ATTACHMENTS_KEY).is_none()) {
        return chunks;
    }
    for tag in tags.iter() {
        match tag.opaque_chunks.get(ATTACHMENTS_KEY) {
            Some(user_data) => chunks.extend(user_data),
            None => chunk::write(&mut chunks, chunk::USER_DATA, &EMPTY_USER_DATA, &[]),
        }
    }
    chunks
}
