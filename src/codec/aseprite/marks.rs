//! Tags and slices.

use super::chunk::{self, Chunk, SLICE, TAGS, USER_DATA};
use crate::codec::Result;
use crate::codec::bytes::Reader;
use crate::picture::{
    Direction, Metadata, OpaqueChunks, Point, Rect, SharedList, Slice, SliceKey, SliceShape, Tag,
};

/// The chunks that follow a tag or a slice.
const KEPT_ADDITIONS: &str = "aseprite.additions";
/// A tag's colour, between reserved bytes.
const KEPT_COLOR: &str = "aseprite.color";

const DIRECTIONS: [Direction; 4] =
    [Direction::Forward, Direction::Reverse, Direction::Pingpong, Direction::PingpongReverse];
const HAS_CENTER: u32 = 1;
const HAS_PIVOT: u32 = 2;

/// The tags of a chunk, cut to the frames that there are.
pub fn read_tags(chunk: &Chunk, frames: usize) -> Result<Vec<Tag>> {
    let mut file = Reader::new(chunk.content, "the Aseprite tags");
    let (count, _reserved) = (file.u16_le()?, file.take(8)?);
    // One chunk of user data follows for each tag, in their order.
    let mut additions = chunk::each(chunk.additions);
    let mut tags = Vec::new();
    for _ in 0..count {
        let [from, to] =
            [file.u16_le()?, file.u16_le()?].map(|frame| usize::from(frame).min(frames - 1));
        let direction =
            DIRECTIONS.get(usize::from(file.u8()?)).copied().unwrap_or(Direction::Forward);
        let (repeats, mut kept) = (file.u16_le()?, OpaqueChunks::default());
        kept.set(KEPT_COLOR, file.take(10)?);
        kept.set(KEPT_ADDITIONS, additions.next().unwrap_or_default());
        let name = chunk::text(&mut file)?;
        tags.push(Tag { name, first: from.min(to), last: from.max(to), direction, repeats, kept });
    }
    Ok(tags)
}

pub fn write_tags(file: &mut Vec<u8>, tags: &SharedList<Tag>) {
    let Some(count) = u16::try_from(tags.len()).ok().filter(|&count| count > 0) else { return };
    let has_additions = tags.iter().any(|tag| tag.kept.get(KEPT_ADDITIONS).is_some());
    let (mut content, mut additions) = ([&count.to_le_bytes()[..], &[0; 8]].concat(), Vec::new());
    for tag in tags.iter() {
        content.extend([tag.first as u16, tag.last as u16].map(u16::to_le_bytes).as_flattened());
        content.push(tag.direction as u8);
        content.extend(tag.repeats.to_le_bytes());
        content.extend(tag.kept.get(KEPT_COLOR).and_then(<[u8]>::first_chunk).unwrap_or(&[0; 10]));
        chunk::put_text(&mut content, &tag.name);
        match tag.kept.get(KEPT_ADDITIONS) {
            Some(own) => additions.extend(own),
            None if has_additions => chunk::put(&mut additions, USER_DATA, &[0; 4], &[]),
            None => {}
        }
    }
    chunk::put(file, TAGS, &content, &additions);
}

fn read_point(file: &mut Reader) -> Result<Point> {
    Ok(Point::new(file.u32_le()? as i32, file.u32_le()? as i32))
}

/// None if it has no pixels.
fn read_rect(file: &mut Reader) -> Result<Option<Rect>> {
    let (min, extent) = (read_point(file)?, read_point(file)?);
    Ok((extent.x > 0 && extent.y > 0).then(|| Rect { min, max: min + (extent - Point::new(1, 1)) }))
}

pub fn read_slice(chunk: &Chunk) -> Result<Slice> {
    let mut file = Reader::new(chunk.content, "an Aseprite slice");
    let (count, flags, _reserved) = (file.u32_le()?, file.u32_le()?, file.u32_le()?);
    Metadata::check_slice_key_count(count as usize)?;
    let mut slice =
        Slice { name: chunk::text(&mut file)?, keys: Vec::new(), kept: OpaqueChunks::default() };
    for _ in 0..count {
        let (frame, bounds) = (file.u32_le()? as usize, read_rect(&mut file)?);
        let center = (flags & HAS_CENTER != 0).then(|| read_rect(&mut file)).transpose()?.flatten();
        let pivot = (flags & HAS_PIVOT != 0).then(|| read_point(&mut file)).transpose()?;
        // The file counts both from the slice's corner.
        let shape = bounds.map(|bounds| SliceShape {
            bounds,
            center: center.map(|center| center.moved(bounds.min)),
            pivot: pivot.map(|pivot| pivot + bounds.min),
        });
        slice.keys.push(SliceKey { frame, shape });
    }
    slice.keys.sort_by_key(|key| key.frame);
    slice.kept.set(KEPT_ADDITIONS, chunk.additions);
    Ok(slice)
}

pub fn write_slice(file: &mut Vec<u8>, slice: &Slice) {
    let shapes = || slice.keys.iter().filter_map(|key| key.shape);
    let has_center = shapes().any(|shape| shape.center.is_some());
    let has_pivot = shapes().any(|shape| shape.pivot.is_some());
    let flags = u32::from(has_center) * HAS_CENTER + u32::from(has_pivot) * HAS_PIVOT;
    let mut content = [slice.keys.len() as u32, flags, 0].map(u32::to_le_bytes).concat();
    chunk::put_text(&mut content, &slice.name);

    let corner_and_extent = |rect: Option<Rect>| {
        rect.map_or([Point::default(); 2], |rect| {
            [rect.min, rect.max - rect.min + Point::new(1, 1)]
        })
    };
    for key in &slice.keys {
        let inside = key.shape.map(|shape| shape.moved(Point::default() - shape.bounds.min));
        let mut points = corner_and_extent(key.shape.map(|shape| shape.bounds)).to_vec();
        if has_center {
            points.extend(corner_and_extent(inside.and_then(|shape| shape.center)));
        }
        if has_pivot {
            points.push(inside.and_then(|shape| shape.pivot).unwrap_or_default());
        }
        content.extend((key.frame as u32).to_le_bytes());
        content
            .extend(points.iter().flat_map(|point| [point.x, point.y]).flat_map(i32::to_le_bytes));
    }
    chunk::put(file, SLICE, &content, slice.kept.get(KEPT_ADDITIONS).unwrap_or_default());
}
