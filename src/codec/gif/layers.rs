//! Layers in a GIF, as GrafX2 stores them: an image for each, marked by a special delay.

use gif::DisposalMethod;

use super::images::{Image, Images};
use super::{Encoder, EncodingResult};
use crate::picture::{Bitmap, Document, Frame, Layer, Metadata, Size, Stack};
use crate::task;

/// The key, in a document's `OpaqueChunks`, that is present if it was read from a GIF of layers.
const LAYERED_KEY: &str = "gif.layered";

/// The delay of every layer but the top one.
const LOWER_LAYER_DELAY: u16 = 5;
pub(super) const TOP_LAYER_DELAY: u16 = u16::MAX;

/// If the images are layers, returns the index through which those below show. Otherwise they are
/// frames, and the result is `None`.
pub(super) fn detect(Images { images, palettes }: &Images) -> Option<u8> {
    let [bottom, .., top] = images.as_slice() else { return None };
    // With a single pixel and a single frame, this checks only the number of layers.
    Stack::check_limits(Size::fixed(1, 1), 1, images.len()).ok()?;
    let clear_index = top.transparent?;

    let below_top = &images[..images.len() - 1];
    let is_marked_as_lower =
        |image: &Image| image.delay == LOWER_LAYER_DELAY && image.disposal == DisposalMethod::Keep;
    let are_marked = top.delay == TOP_LAYER_DELAY && below_top.iter().all(is_marked_as_lower);

    // Only the bottom layer may be opaque.
    let share_clear_index = bottom.transparent.is_none_or(|index| index == clear_index)
        && images[1..].iter().all(|image| image.transparent == Some(clear_index));
    let share_palette = palettes.iter().all(|local| local.palette == palettes[0].palette);

    if are_marked && share_clear_index && share_palette { Some(clear_index) } else { None }
}

/// Makes a document of one frame from images that [`detect`] has found to be layers.
pub(super) fn read(
    Images { images, palettes }: &Images,
    screen_size: Size,
    clear_index: u8,
    mut meta: Metadata,
) -> Document {
    let mut layers = Vec::new();
    let mut bitmaps = Vec::new();
    for (index, image) in images.iter().enumerate() {
        task::cancel_point(screen_size.area());
        let mut bitmap = Bitmap::new(screen_size, clear_index);
        bitmap.blit(&image.bitmap, image.position);
        bitmaps.push(bitmap);
        layers.push(default_layer(index));
    }

    meta.transparent = images[0].transparent;
    if meta.transparent.is_none() {
        // The layers of an opaque picture show through its background colour.
        meta.background = Some(clear_index);
    }
    meta.opaque_chunks.set(LAYERED_KEY, &[1]);

    let stack = Stack { layers, frames: vec![Frame::new(bitmaps)] };
    Document { palette: palettes[0].palette.clone(), meta, stack }
}

/// The layer at `index` as it is read, since the file stores no name or state for it.
fn default_layer(index: usize) -> Layer {
    Layer::named(format!("Layer {}", index + 1))
}

/// Whether a document is written as layers, instead of being flattened. It must have been read from
/// such a GIF, and still have one frame and several layers, all of them exported.
pub(super) fn should_write(document: &Document) -> bool {
    document.meta.opaque_chunks.get(LAYERED_KEY).is_some()
        && document.frame_count() == 1
        && document.layer_count() > 1
        && document.stack.layers.iter().all(Layer::is_exported)
}

/// Whether any layer has a name or a state that it would not have when read back.
pub(super) fn have_settings(layers: &[Layer]) -> bool {
    layers.iter().enumerate().any(|(index, layer)| *layer != default_layer(index))
}

pub(super) fn write(encoder: &mut Encoder, document: &Document) -> EncodingResult {
    for (layer, bitmap) in document.visible_layers(0) {
        task::cancel_point(bitmap.size().area());
        let is_bottom = layer == 0;
        let is_top = layer + 1 == document.layer_count();
        let transparent =
            if is_bottom { document.transparent() } else { Some(document.clear_index()) };
        encoder.write_frame(&gif::Frame {
            width: bitmap.size().width() as u16,
            height: bitmap.size().height() as u16,
            delay: if is_top { TOP_LAYER_DELAY } else { LOWER_LAYER_DELAY },
            dispose: DisposalMethod::Keep,
            transparent,
            buffer: bitmap.pixels().into(),
            ..gif::Frame::default()
        })?;
    }
    Ok(())
}
