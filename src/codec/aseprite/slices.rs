//! Slices, which name rectangles of the canvas. Each has a chunk of its own, with a key for every
//! frame in which its shape changes.
//!
//! The file counts a slice's centre and pivot from the slice's top left corner, whereas a document
//! counts them from the corner of the canvas.

use super::chunk::{self, ATTACHMENTS_KEY, Chunk};
use crate::codec::Result;
use crate::codec::bytes::Reader;
use crate::picture::{Metadata, OpaqueChunks, Point, Rect, Slice, SliceKey, SliceShape};

/// The flag of a slice whose keys each have the centre of a nine-patch.
const HAS_CENTER: u32 = 1;
/// The flag of a slice whose keys each have a pivot.
const HAS_PIVOT: u32 = 2;

pub fn read(chunk: &Chunk) -> Result<Slice> {
    let mut file = Reader::new(chunk.content, "an Aseprite slice");
    let key_count = file.u32_le()?;
    let flags = file.u32_le()?;
    let _reserved = file.u32_le()?;
    Metadata::check_slice_key_count(key_count as usize)?;
    let name = chunk::read_string(&mut file)?;

    let mut keys = Vec::new();
    for _ in 0..key_count {
        keys.push(read_key(&mut file, flags)?);
    }
    keys.sort_by_key(|key| key.frame);

    let mut preserved = OpaqueChunks::default();
    preserved.set(ATTACHMENTS_KEY, chunk.attachments);
    Ok(Slice { name, keys, opaque_chunks: preserved })
}

fn read_key(file: &mut Reader, flags: u32) -> Result<SliceKey> {
    let frame = file.u32_le()? as usize;
    let bounds = read_rect(file)?;
    let center = if flags & HAS_CENTER != 0 { read_rect(file)? } else { None };
    let pivot = if flags & HAS_PIVOT != 0 { Some(read_point(file)?) } else { None };

    let shape = bounds.map(|bounds| SliceShape {
        bounds,
        center: center.map(|center| center.moved(bounds.min)),
        pivot: pivot.map(|pivot| pivot + bounds.min),
    });
    Ok(SliceKey { frame, shape })
}

/// Reads a corner, a width and a height. Returns `None` for a rectangle without pixels.
fn read_rect(file: &mut Reader) -> Result<Option<Rect>> {
    let corner = read_point(file)?;
    let width = file.u32_le()? as i32;
    let height = file.u32_le()? as i32;
    if width <= 0 || height <= 0 {
        return Ok(None);
    }
    Ok(Some(Rect { min: corner, max: corner + Point::new(width - 1, height - 1) }))
}

fn read_point(file: &mut Reader) -> Result<Point> {
    let x = file.u32_le()? as i32;
    let y = file.u32_le()? as i32;
    Ok(Point::new(x, y))
}

/// Appends the chunk of a slice.
pub fn write(output: &mut Vec<u8>, slice: &Slice) {
    let mut flags = 0;
    for shape in slice.keys.iter().filter_map(|key| key.shape) {
        if shape.center.is_some() {
            flags |= HAS_CENTER;
        }
        if shape.pivot.is_some() {
            flags |= HAS_PIVOT;
        }
    }
    let reserved = [0; 4];

    let mut content = Vec::new();
    content.extend((slice.keys.len() as u32).to_le_bytes());
    content.extend(flags.to_le_bytes());
    content.extend(reserved);
    chunk::write_string(&mut content, &slice.name);
    for key in &slice.keys {
        write_key(&mut content, key, flags);
    }

    let attachments = slice.opaque_chunks.get(ATTACHMENTS_KEY).unwrap_or_default();
    chunk::write(output, chunk::SLICE, &content, attachments);
}

fn write_key(content: &mut Vec<u8>, key: &SliceKey, flags: u32) {
    content.extend((key.frame as u32).to_le_bytes());
    write_rect(content, key.shape.map(|shape| shape.bounds));

    let relative = key.shape.map(|shape| shape.moved(Point::default() - shape.bounds.min));
    if flags & HAS_CENTER != 0 {
        write_rect(content, relative.and_then(|shape| shape.center));
    }
    if flags & HAS_PIVOT != 0 {
        let pivot = relative.and_then(|shape| shape.pivot);
        write_point(content, pivot.unwrap_or_default());
    }
}

/// Appends a corner, a width and a height, which are all zero for `None`.
fn write_rect(content: &mut Vec<u8>, rect: Option<Rect>) {
    let Some(rect) = rect else {
        content.extend([0; 4 * size_of::<i32>()]);
        return;
    };
    let width_and_height = rect.max - rect.min + Point::new(1, 1);
    write_point(content, rect.min);
    write_point(content, width_and_height);
}

fn write_point(content: &mut Vec<u8>, point: Point) {
    content.extend(point.x.to_le_bytes());
    content.extend(point.y.to_le_bytes());
}
