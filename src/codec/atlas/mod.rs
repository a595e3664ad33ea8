//! The frames of some sprites on one sheet, with the data that tells a game where each is.

mod data;
mod layout;

use std::collections::HashMap;

pub(crate) use layout::Layout;

use super::shared_palette::{self, Local};
use super::{Result, is_blended, unfit};
use crate::picture::{
    Bitmap, CelIndex, Direction, Document, Edit, Metadata, OpaqueChunks, Palette, Point, Rect,
    Size, Slice, SliceKey, Tag, transform,
};
use crate::task;

pub(crate) struct Source {
    /// What its tags and slices are called by, among those of others.
    pub name: String,
    pub document: Document,
}

pub(crate) struct Options {
    pub layout: Layout,
    /// The pixels between two frames.
    pub padding: u16,
    pub scale: u32,
    pub trim: bool,
    /// Whether each frame's edge is repeated around it, so that filtering does not bleed.
    pub extrude: bool,
    /// Whether equal frames share a place.
    pub merge: bool,
    /// Only the frames of this tag.
    pub tag: Option<String>,
}

struct Entry {
    /// The number of its image.
    image: usize,
    /// The whole frame, and the part of it that the image is.
    size: Size,
    part: Rect,
    milliseconds: u32,
}

pub(crate) struct Atlas {
    pub picture: Document,
    entries: Vec<Entry>,
    /// Where each image is on the sheet.
    corners: Vec<Point>,
    tags: Vec<Tag>,
    slices: Vec<Slice>,
    scale: i32,
}

/// Why a sheet of it would not look as it does in Aseprite.
pub(crate) fn unrendered(document: &Document) -> Option<String> {
    let is_off = |&(number, layer): &(usize, &crate::picture::Layer)| {
        layer.is_exported() && is_blended(&document.stack, number)
    };
    let (_, layer) = document.stack.layers.iter().enumerate().find(is_off)?;
    Some(format!(
        "layer “{}” has an opacity, a blend mode or a z-index, which dacpaint does not render",
        layer.name
    ))
}

/// One palette, its transparent index, and unless they are all alike, where each source's indices go.
type Colors = (Palette, Option<u8>, Vec<[u8; 256]>);

fn common_colors(sources: &[Source]) -> Result<Colors> {
    let (first, all) = (&sources[0].document, || sources.iter().map(|source| &source.document));
    if all().all(|own| own.palette == first.palette && own.transparent() == first.transparent()) {
        return Ok((first.palette.clone(), first.transparent(), Vec::new()));
    }
    let local = |document: &Document| {
        let mut painted = [false; 256];
        for frame in 0..document.frame_count() {
            painted
                .iter_mut()
                .zip(document.flatten(frame).histogram())
                .for_each(|(painted, pixels)| *painted |= pixels > 0);
        }
        document.transparent().into_iter().for_each(|clear| painted[usize::from(clear)] = false);
        Local { palette: document.palette.clone(), painted }
    };
    let mut shared = shared_palette::exact(
        &all().map(local).collect::<Vec<_>>(),
        all().find_map(Document::transparent),
    )
    .ok_or_else(|| {
        unfit("the sprites have over 256 colours together; --palette gives them one palette")
    })?;
    for (table, clear) in shared.tables.iter_mut().zip(all().map(Document::transparent)) {
        if let Some((own, common)) = clear.zip(shared.transparent) {
            table[usize::from(own)] = common;
        }
    }
    Ok((shared.palette, shared.transparent, shared.tables))
}

/// The frames of a source that go on the sheet.
fn wanted(document: &Document, tag: Option<&str>) -> std::ops::Range<usize> {
    let Some(name) = tag else { return 0..document.frame_count() };
    document.meta.tags.iter().find(|tag| tag.name == name).map_or(0..0, |tag| tag.range().frames())
}

impl Atlas {
    pub fn new(sources: &[Source], options: &Options) -> Result<Self> {
        let ((palette, transparent, tables), first) =
            (common_colors(sources)?, &sources[0].document);
        let (mut entries, mut images, mut known, mut pixels) =
            (Vec::new(), Vec::<Bitmap>::new(), HashMap::new(), 0);
        let (mut tags, mut slices) = (Vec::new(), Vec::new());
        for (number, source @ Source { document, .. }) in sources.iter().enumerate() {
            let frames = wanted(document, options.tag.as_deref());
            carry_marks(
                source,
                frames.clone(),
                entries.len(),
                sources.len() > 1,
                &mut tags,
                &mut slices,
            );
            for frame in frames {
                task::checkpoint();
                let flat = document.flatten(frame);
                let dot = Rect::spanning(Point::default(), Point::default());
                let part = document
                    .transparent()
                    .filter(|_| options.trim)
                    .map_or(flat.bounds(), |clear| transform::content(&flat, clear).unwrap_or(dot));
                let mut bitmap = flat.window(part.min, part.size()?, 0);
                if let Some(table) = tables.get(number) {
                    bitmap = bitmap.translated(table);
                }
                let image = if options.merge {
                    *known.entry((bitmap.width(), bitmap.pixels().to_vec())).or_insert(images.len())
                } else {
                    images.len()
                };
                if image == images.len() {
                    let size = Size::new(
                        bitmap.size().width().saturating_mul(options.scale),
                        bitmap.size().height().saturating_mul(options.scale),
                    )?;
                    pixels += size.area() as u64;
                    if pixels > Size::MAX_PIXELS {
                        return Err(crate::picture::SizeError::Area(pixels).into());
                    }
                    images.push(if options.scale > 1 {
                        transform::scale(&bitmap, size)
                    } else {
                        bitmap
                    });
                }
                entries.push(Entry {
                    image,
                    size: document.size(),
                    part,
                    milliseconds: document.stack.frames[frame].milliseconds,
                });
            }
        }
        if let Some(name) = options.tag.as_ref().filter(|_| entries.is_empty()) {
            return Err(unfit(format!("there is no tag “{name}”")));
        }

        let (bitmap, corners) =
            layout::arrange(&images, options, transparent.unwrap_or(first.clear_index()))?;
        let mut picture = Document::new(bitmap, palette);
        if tables.is_empty() {
            picture.meta = Metadata {
                tags: Default::default(),
                slices: Default::default(),
                ..first.meta.clone()
            };
        }
        picture.meta.transparent = transparent;
        picture.apply(Edit::Paint(CelIndex::default()))?;
        Ok(Self { picture, entries, corners, tags, slices, scale: options.scale as i32 })
    }
}

/// Adds a source's tags and slices, as far as they are on its `frames`, which start at `start` on the sheet.
fn carry_marks(
    Source { name, document }: &Source,
    frames: std::ops::Range<usize>,
    start: usize,
    is_among_others: bool,
    tags: &mut Vec<Tag>,
    slices: &mut Vec<Slice>,
) {
    let Some(last) = frames.clone().last() else { return };
    let place = |frame: usize| start + frame - frames.start;
    let named = |own: &str| if is_among_others { format!("{name}/{own}") } else { own.to_owned() };
    for tag in document.meta.tags.iter().filter(|tag| frames.start <= tag.first && tag.last <= last)
    {
        tags.push(Tag {
            name: named(&tag.name),
            first: place(tag.first),
            last: place(tag.last),
            ..tag.clone()
        });
    }
    if is_among_others && document.meta.tags.is_empty() {
        tags.push(Tag {
            name: name.clone(),
            first: start,
            last: place(last),
            direction: Direction::Forward,
            repeats: 0,
            kept: OpaqueChunks::default(),
        });
    }
    let runs = frames.clone().collect();
    for slice in document.meta.slices.iter() {
        let mut slice = Slice { name: named(&slice.name), ..slice.clone() };
        if slice.follow_frames(&runs) {
            slice.keys = slice
                .keys
                .iter()
                .map(|&key| SliceKey { frame: start + key.frame, ..key })
                .collect();
            slices.push(slice);
        }
    }
}
