//! Decoding an Aseprite file.

use std::collections::HashSet;

use super::canvas::Canvas;
use super::cels::{Content, StoredCel};
use super::frames::{self, StoredFrame};
use super::header::{self, Header};
use super::images::{ImageId, Images, IndexedImages, PixelFormat};
use super::layers::{self, StoredLayer};
use super::tilemap::Tileset;
use super::{chunk, extras, palette};
use crate::codec::bytes::Reader;
use crate::codec::truecolor::Rgba;
use crate::codec::{DecodeContext, Result, damaged};
use crate::picture::{Document, Layer, Metadata, Role, Size, Stack};

pub(super) fn decode(bytes: &[u8], context: &mut DecodeContext) -> Result<Document> {
    let mut file = Reader::new(bytes, "the Aseprite header");
    let header = Header::read(&mut file)?;
    if header.magic != header::MAGIC {
        return Err(damaged("it is named like an Aseprite file, but does not start like one"));
    }
    let size = Size::new(header.width.into(), header.height.into())?;
    let pixel_format = PixelFormat::from_bits_per_pixel(header.bits_per_pixel)?;
    Stack::check_limits(size, header.frame_count.into(), 1)?;

    let stored_frames = frames::read(file.rest(), header.frame_count, context)?;
    let stored_layers = layers::read(&stored_frames[0].chunks, &header, context)?;
    let Some(bottom) = stored_layers.first() else {
        return Err(damaged("the Aseprite file has no layers"));
    };
    Stack::check_limits(size, stored_frames.len(), stored_layers.len())?;

    let mut images = Images::new(pixel_format);
    let tilesets = read_tilesets(&stored_frames[0], &mut images)?;
    let cels_by_frame = read_cels(&stored_frames, &mut images)?;
    let mut entries = palette::read(&stored_frames, context)?;
    let unexported = unexported_images(&cels_by_frame, &stored_layers);
    let IndexedImages { bitmaps, new_transparent_index } =
        images.into_indexed(&mut entries, &unexported, context)?;
    let transparent_index = new_transparent_index.unwrap_or(header.transparent_index);

    let mut meta =
        Metadata { alpha: alpha_table(&entries, new_transparent_index), ..Metadata::default() };
    set_transparency(&mut meta, transparent_index, &bottom.layer);
    header.preserve(&mut meta.opaque_chunks);
    let all_chunks = stored_frames.iter().flat_map(|frame| &frame.chunks);
    extras::read(all_chunks, stored_frames.len(), &mut meta)?;

    let mut canvas = Canvas::new(size, transparent_index, bitmaps, &tilesets);
    let mut frames = Vec::new();
    for (stored, cels) in stored_frames.iter().zip(cels_by_frame) {
        let mut frame = canvas.build_frame(&cels, &stored_layers, &mut frames, context)?;
        frame.milliseconds = match stored.milliseconds {
            0 => header.default_milliseconds.into(),
            milliseconds => milliseconds.into(),
        };
        frames.push(frame);
    }
    if !tilesets.is_empty() {
        context.warn_altered(
            "tilemap layers were converted to ordinary ones, and their tilesets dropped",
        );
    }

    let layers = stored_layers.into_iter().map(|stored| stored.layer).collect();
    Ok(Document { palette: palette::from_entries(&entries), meta, stack: Stack { layers, frames } })
}

fn read_tilesets(first_frame: &StoredFrame, images: &mut Images) -> Result<Vec<Tileset>> {
    let mut tilesets = Vec::new();
    for chunk in first_frame.chunks_of_kind(chunk::TILESET) {
        tilesets.push(Tileset::read(chunk.content, images)?);
    }
    Ok(tilesets)
}

/// Reads the cels of each frame, and adds their pixels to `images`.
fn read_cels<'a>(
    frames: &[StoredFrame<'a>],
    images: &mut Images,
) -> Result<Vec<Vec<StoredCel<'a>>>> {
    let mut cels_by_frame = Vec::new();
    for frame in frames {
        let mut cels = Vec::new();
        for chunk in frame.chunks_of_kind(chunk::CEL) {
            cels.push(StoredCel::read(chunk, images)?);
        }
        cels_by_frame.push(cels);
    }
    Ok(cels_by_frame)
}

/// The images of the cels that are in hidden layers or reference layers.
fn unexported_images(cels_by_frame: &[Vec<StoredCel>], layers: &[StoredLayer]) -> HashSet<ImageId> {
    let unexported_layers: HashSet<u16> = layers
        .iter()
        .filter(|stored| !stored.layer.is_exported())
        .map(|stored| stored.number)
        .collect();

    let mut images = HashSet::new();
    for cel in cels_by_frame.iter().flatten() {
        if let Content::Image(id) = cel.content
            && unexported_layers.contains(&cel.layer_number)
        {
            images.insert(id);
        }
    }
    images
}

/// The opacity of each entry, or nothing if all are opaque. The transparent entry of a sprite that
/// was converted from colours is no reason to have the table.
fn alpha_table(entries: &[Rgba], new_transparent_index: Option<u8>) -> Vec<u8> {
    let alpha: Vec<u8> = entries.iter().copied().map(palette::opacity).collect();
    let is_needed = (0..=255)
        .zip(&alpha)
        .any(|(index, &opacity)| opacity < 255 && Some(index) != new_transparent_index);
    if is_needed { alpha } else { Vec::new() }
}

/// Records what the file's transparent index means. In a background layer it shows as its colour,
/// so a sprite with a visible background is opaque.
fn set_transparency(meta: &mut Metadata, transparent_index: u8, bottom_layer: &Layer) {
    if bottom_layer.role == Role::Background && !bottom_layer.hidden {
        meta.background = Some(transparent_index);
    } else {
        meta.transparent = Some(transparent_index);
    }
}
