//! Encoding an indexed Aseprite file.

use std::collections::HashMap;
use std::io::Read;

use super::chunk::{self, CEL};
use super::{FILE_MAGIC, FRAME_MAGIC, HEADER_BYTES, KEPT_HEADER, extras, layers};
use crate::codec::{Result, Writing, unfit};
use crate::picture::{Bitmap, Document, Point, Rect, Role, transform};

const HAS_OPACITY: u8 = 1;
const HAS_LAYER_IDS: u8 = 4;

pub(super) fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    let document = writing.document;
    let palette = writing.palette_covering(document.all_colors().last);
    let mut file = header(document, palette.len());

    let mut chunks = Vec::new();
    extras::write(&mut chunks, &palette, &document.meta)?;
    // Only a background layer makes a sprite opaque.
    let bottom = &document.stack.layers[0];
    let opaque =
        document.transparent().is_none() || (bottom.role == Role::Background && bottom.hidden);
    let numbers =
        layers::write(&mut chunks, &document.stack.layers, opaque, file[14] & HAS_LAYER_IDS != 0)?;

    let mut first_frames = HashMap::new();
    for (place, frame) in document.stack.frames.iter().enumerate() {
        for (layer, cel) in frame.cels.iter().enumerate() {
            let (bitmap, (settings, additions)) = (&cel.bitmap, extras::of_cel(&cel.kept));
            let area = if opaque && layer == 0 {
                Some(bitmap.bounds())
            } else {
                transform::content(bitmap, document.clear_index())
            };
            // A blank cel is left out, unless it has more to it than pixels.
            let dot = (!cel.kept.is_empty())
                .then_some(Rect::spanning(Point::default(), Point::default()));
            let Some(area) = area.or(dot) else { continue };
            let first =
                cel.link.map_or(place, |link| *first_frames.entry((layer, link)).or_insert(place));
            let (kind, content) = if first == place {
                (2, image(&bitmap.window(area.min, area.size()?, 0))?)
            } else {
                (1, (first as u16).to_le_bytes().to_vec())
            };
            let fields = [numbers[layer], area.min.x as u16, area.min.y as u16]
                .map(u16::to_le_bytes)
                .concat();
            chunk::put(
                &mut chunks,
                CEL,
                &[
                    &fields[..],
                    &[settings[0], kind, 0, settings[1], settings[2], 0, 0, 0, 0, 0],
                    &content,
                ]
                .concat(),
                &additions,
            );
        }
        let (count, milliseconds) = (
            chunk::each(&chunks).count() as u32,
            frame.milliseconds.clamp(1, u16::MAX.into()) as u16,
        );
        file.extend((chunks.len() as u32 + 16).to_le_bytes());
        file.extend(
            [
                FRAME_MAGIC,
                (count.min(u16::MAX.into()) as u16).to_le_bytes(),
                milliseconds.to_le_bytes(),
                [0; 2],
            ]
            .as_flattened(),
        );
        file.extend(count.to_le_bytes());
        file.append(&mut chunks);
    }
    let length = file.len() as u32;
    file[..4].copy_from_slice(&length.to_le_bytes());
    Ok(file)
}

/// The header, with whatever else the file had in it: its pixel aspect and its grid.
fn header(document: &Document, colors: usize) -> Vec<u8> {
    let mut header = document.meta.kept.get(KEPT_HEADER).unwrap_or_default().to_vec();
    if header.len() != HEADER_BYTES {
        header = vec![0; HEADER_BYTES];
        (header[18], header[34], header[35]) = (100, 1, 1);
    }
    let size = document.size();
    let words = [
        (6, document.frame_count()),
        (8, size.width() as usize),
        (10, size.height() as usize),
        (12, 8),
        (32, colors),
    ];
    words
        .into_iter()
        .for_each(|(at, word)| header[at..at + 2].copy_from_slice(&(word as u16).to_le_bytes()));
    header[4..6].copy_from_slice(&FILE_MAGIC);
    (header[14], header[28]) = (header[14] | HAS_OPACITY, document.clear_index());
    header
}

fn image(bitmap: &Bitmap) -> Result<Vec<u8>> {
    let mut content = [bitmap.size().width() as u16, bitmap.size().height() as u16]
        .map(u16::to_le_bytes)
        .concat();
    let mut encoder =
        flate2::read::ZlibEncoder::new(bitmap.pixels(), flate2::Compression::default());
    encoder
        .read_to_end(&mut content)
        .map_err(|error| unfit(format!("cannot compress a cel: {error}")))?;
    Ok(content)
}
