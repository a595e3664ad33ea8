//! Turning the cels of a file, which may have any size and position, into bitmaps that each cover
//! the whole canvas.

use std::sync::Arc;

use super::cels::{Blending, Content, StoredCel};
use super::images::ImageId;
use super::layers::StoredLayer;
use super::tilemap::{Tilemap, Tileset};
use crate::codec::{DecodeContext, Result, damaged};
use crate::picture::{Bitmap, Cel, Frame, Point, Size};
use crate::task;

pub struct Canvas<'a> {
    /// An empty canvas, which every layer shares in the frames where it has no cel.
    blank: Arc<Bitmap>,
    transparent_index: u8,
    /// A bitmap for each [`ImageId`].
    images: Vec<Bitmap>,
    tilesets: &'a [Tileset],
}

impl<'a> Canvas<'a> {
    pub fn new(
        size: Size,
        transparent_index: u8,
        images: Vec<Bitmap>,
        tilesets: &'a [Tileset],
    ) -> Self {
        let blank = Arc::new(Bitmap::new(size, transparent_index));
        Self { blank, transparent_index, images, tilesets }
    }

    /// Builds the frame that follows `earlier_frames`. Those of their cels that it links to are
    /// marked as linked too.
    pub fn build_frame(
        &mut self,
        cels: &[StoredCel],
        layers: &[StoredLayer],
        earlier_frames: &mut [Frame],
        context: &mut DecodeContext,
    ) -> Result<Frame> {
        let mut frame = Frame::new(vec![Arc::clone(&self.blank); layers.len()]);
        for (layer_index, layer) in layers.iter().enumerate() {
            let Some(stored) = cels.iter().find(|cel| cel.layer_number == layer.number) else {
                continue;
            };
            task::cancel_point(self.blank.size().area());

            let mut cel = match &stored.content {
                Content::Image(id) => Cel::from(self.draw_image(*id, stored.position, context)),
                Content::Tilemap(map) => {
                    Cel::from(self.draw_tilemap(map, stored.position, layer)?)
                }
                Content::Link { frame } => link_to(earlier_frames, *frame, layer_index)?,
            };
            if stored.extras.blending != Blending::NORMAL {
                context.warn("the opacity and z-index of cels are kept, but not shown");
            }
            cel.opaque_chunks = stored.extras.preserve();
            frame.cels[layer_index] = cel;
        }
        Ok(frame)
    }

    fn draw_image(&mut self, id: ImageId, position: Point, context: &mut DecodeContext) -> Bitmap {
        // An image belongs to one cel only, so it is freed here to make room for the next.
        let placeholder = Bitmap::new(Size::fixed(1, 1), 0);
        let image = std::mem::replace(&mut self.images[id], placeholder);

        let mut bitmap = Bitmap::clone(&self.blank);
        bitmap.blit(&image, position);

        let part_on_canvas = bitmap.window(position, image.size(), self.transparent_index);
        if part_on_canvas != image {
            context.warn_altered("the parts of cels outside the canvas were cut off");
        }
        bitmap
    }

    fn draw_tilemap(&self, map: &Tilemap, position: Point, layer: &StoredLayer) -> Result<Bitmap> {
        let tileset = self.tilesets.iter().find(|tileset| Some(tileset.id) == layer.tileset_id);
        let Some(tileset) = tileset else {
            return Err(damaged("an Aseprite tilemap has no tileset"));
        };
        Ok(Bitmap::from_fn(self.blank.size(), |point| {
            map.index_at(point - position, tileset, &self.images).unwrap_or(self.transparent_index)
        }))
    }
}

/// A cel that is linked with the one in `frames[frame]`, which is given a link if it has none.
fn link_to(frames: &mut [Frame], frame: usize, layer: usize) -> Result<Cel> {
    let Some(target) = frames.get_mut(frame) else {
        return Err(damaged("an Aseprite cel links to a later frame"));
    };
    let original = &mut target.cels[layer];
    if original.link.is_none() {
        original.link = Some(frame as u32);
    }
    Ok(Cel { link: original.link, ..Cel::from(Arc::clone(&original.bitmap)) })
}
