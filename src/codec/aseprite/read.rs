//! Decoding an Aseprite file.

use std::collections::HashSet;
use std::sync::Arc;

use super::cels::{Cel, Content, Images, Tileset};
use super::chunk::{self, CEL, Chunk, TILESET};
use super::{FILE_MAGIC, FRAME_MAGIC, HEADER_BYTES, KEPT_HEADER, extras, layers, palette};
use crate::codec::bytes::Reader;
use crate::codec::{Reading, Result, damaged, unsupported};
use crate::picture::{Bitmap, Document, Frame, Metadata, Point, Rgb, Role, Size, Stack};

/// A frame's duration and chunks.
type Stored<'a> = (u16, Vec<Chunk<'a>>);

pub(super) fn decode(bytes: &[u8], reading: &mut Reading) -> Result<Document> {
    let mut file = Reader::new(bytes, "the Aseprite header");
    let header: [u8; HEADER_BYTES] = file.array()?;
    if header[4..6] != FILE_MAGIC {
        return Err(damaged("it is named like an Aseprite file, but does not start like one"));
    }
    let word = |at: usize| u16::from_le_bytes([header[at], header[at + 1]]);
    let (size, depth) = (Size::new(word(8).into(), word(10).into())?, word(12));
    if !matches!(depth, 8 | 16 | 32) {
        return Err(unsupported(format!(
            "an Aseprite file of {depth} bits a pixel is not supported"
        )));
    }
    Stack::check(size, word(6).into(), 1)?;
    let stored = read_frames(file.rest(), word(6), reading)?;
    let layers = layers::read(&stored[0].1, header[14] & 1 != 0, reading)?;
    let Some(bottom) = layers.first() else {
        return Err(damaged("the Aseprite file has no layers"));
    };
    Stack::check(size, stored.len(), layers.len())?;

    let mut images = Images::new(usize::from(depth / 8));
    let tilesets = of_kind(&stored[0], TILESET)
        .map(|chunk| images.read_tileset(chunk.content))
        .collect::<Result<_>>()?;
    let mut read_cels = |frame| {
        of_kind(frame, CEL)
            .map(|chunk| Ok((images.read_cel(chunk.content)?, chunk.additions)))
            .collect()
    };
    let cels: Vec<Vec<(Cel, &[u8])>> = stored.iter().map(&mut read_cels).collect::<Result<_>>()?;
    let left_out: HashSet<u16> =
        layers.iter().filter(|read| !read.layer.is_exported()).map(|read| read.number).collect();
    let unseen = |(cel, _): &(Cel, &[u8])| match cel.content {
        Content::Image(number) if left_out.contains(&cel.layer) => Some(number),
        _ => None,
    };
    let unseen: HashSet<usize> = cels.iter().flatten().filter_map(unseen).collect();
    let mut entries = read_palette(&stored, reading)?;
    let (images, converted) =
        images.indexed(&mut entries, |number| !unseen.contains(&number), reading)?;

    let (mut meta, clear) = (Metadata::default(), converted.unwrap_or(header[28]));
    let is_partial =
        |(index, entry): (usize, &[u8; 4])| entry[3] < 255 && converted != Some(index as u8);
    if entries.iter().enumerate().any(is_partial) {
        meta.alpha = entries.iter().map(|entry| entry[3]).collect();
    }
    let palette = entries.iter().map(|&[red, green, blue, _]| Rgb([red, green, blue])).collect();
    // In a background layer the transparent index shows as its colour.
    let is_opaque = bottom.layer.role == Role::Background && !bottom.layer.hidden;
    *if is_opaque { &mut meta.background } else { &mut meta.transparent } = Some(clear);
    meta.kept.set(KEPT_HEADER, &header);
    extras::read(stored.iter().flat_map(|frame| &frame.1), stored.len(), &mut meta)?;

    let mut canvas = Canvas { blank: Arc::new(Bitmap::new(size, clear)), clear, images, tilesets };
    let mut frames: Vec<Frame> = Vec::new();
    for ((milliseconds, _), cels) in stored.iter().zip(cels) {
        let mut frame = canvas.frame(&cels, &layers, &mut frames, reading)?;
        frame.milliseconds = if *milliseconds == 0 { word(18) } else { *milliseconds }.into();
        frames.push(frame);
    }
    if !canvas.tilesets.is_empty() {
        reading.alter("tilemap layers were converted to ordinary ones, and their tilesets dropped");
    }
    Ok(Document {
        palette,
        meta,
        stack: Stack { layers: layers.into_iter().map(|read| read.layer).collect(), frames },
    })
}

fn of_kind<'a, 'b>(frame: &'a Stored<'b>, kind: u16) -> impl Iterator<Item = &'a Chunk<'b>> {
    frame.1.iter().filter(move |chunk| chunk.kind == kind)
}

/// The whole frames that the file has; at least one.
fn read_frames<'a>(bytes: &'a [u8], count: u16, reading: &mut Reading) -> Result<Vec<Stored<'a>>> {
    let (mut file, mut frames) = (Reader::new(bytes, "the first Aseprite frame"), Vec::new());
    while frames.len() < count.max(1).into() {
        let content =
            match file.u32_le().and_then(|length| file.take((length as usize).saturating_sub(4))) {
                Err(_) if !frames.is_empty() => {
                    reading.cut_short(format!(
                        "the file is truncated: it holds {} of {count} frames",
                        frames.len()
                    ));
                    break;
                }
                content => content?,
            };
        match content.split_first_chunk::<12>() {
            Some((header, chunks)) if header[..2] == FRAME_MAGIC => {
                frames.push((u16::from_le_bytes([header[4], header[5]]), chunk::split(chunks)?))
            }
            _ => return Err(damaged(format!("Aseprite frame {} is damaged", frames.len() + 1))),
        }
    }
    Ok(frames)
}

fn read_palette(stored: &[Stored], reading: &mut Reading) -> Result<palette::Entries> {
    let mut first = Vec::new();
    palette::update(&mut first, &stored[0].1, reading)?;
    for (_, chunks) in &stored[1..] {
        let mut later = first.clone();
        palette::update(&mut later, chunks, reading)?;
        if later != first {
            reading
                .alter("the palette changes from frame to frame; only the first frame's was kept");
        }
    }
    Ok(first)
}

/// What it takes to turn cels into whole bitmaps.
struct Canvas {
    blank: Arc<Bitmap>,
    clear: u8,
    images: Vec<Bitmap>,
    tilesets: Vec<Tileset>,
}

impl Canvas {
    fn frame(
        &mut self,
        cels: &[(Cel, &[u8])],
        layers: &[layers::Read],
        earlier: &mut [Frame],
        reading: &mut Reading,
    ) -> Result<Frame> {
        let mut frame = Frame::new(vec![Arc::clone(&self.blank); layers.len()]);

        for (place, layer) in layers.iter().enumerate() {
            let Some((cel, additions)) = cels.iter().find(|(cel, _)| cel.layer == layer.number)
            else {
                continue;
            };
            let new = &mut frame.cels[place];
            new.bitmap = match &cel.content {
                Content::Link(other) => {
                    let missing = || damaged("an Aseprite cel links to a later frame");
                    let original = &mut earlier.get_mut(*other).ok_or_else(missing)?.cels[place];
                    new.link = Some(*original.link.get_or_insert(*other as u32));
                    Arc::clone(&original.bitmap)
                }
                Content::Image(number) => {
                    // An image belongs to one cel, and is freed to make room for the next.
                    let spent = Bitmap::new(Size::fixed(1, 1), 0);
                    let image = std::mem::replace(&mut self.images[*number], spent);
                    Arc::new(self.place(&image, cel.corner, reading))
                }
                Content::Tiles(map) => {
                    let tileset = self
                        .tilesets
                        .iter()
                        .find(|set| Some(set.id) == layer.tileset)
                        .ok_or_else(|| damaged("an Aseprite tilemap has no tileset"))?;
                    Arc::new(Bitmap::from_fn(self.blank.size(), |point| {
                        map.index_at(point - cel.corner, tileset, &self.images)
                            .unwrap_or(self.clear)
                    }))
                }
            };
            if cel.settings != extras::PLAIN {
                reading.warn("the opacity and z-index of cels are kept, but not shown");
            }
            new.kept = extras::keep_of_cel(cel.settings, additions);
        }
        Ok(frame)
    }

    fn place(&self, image: &Bitmap, corner: Point, reading: &mut Reading) -> Bitmap {
        let mut bitmap = (*self.blank).clone();
        bitmap.blit(image, corner);
        if bitmap.window(corner, image.size(), self.clear) != *image {
            reading.alter("the parts of cels outside the canvas were cut off");
        }
        bitmap
    }
}
