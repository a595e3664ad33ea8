//! Encoding an Aseprite file, which is always an indexed one.

use std::collections::HashMap;

use super::cels::{self, EncodedContent};
use super::header::{self, HAS_LAYER_OPACITY, Header};
use super::{extras, frames, layers};
use crate::codec::{EncodeContext, Result};
use crate::picture::{Cel, Document, Palette, Point, Rect, Role, Size, transform};
use crate::task;

pub(super) fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let document = context.document;
    let palette = context.palette_covering(document.all_colors().last);
    let mut header = header_for(document, &palette);
    let has_background = needs_background_layer(document);

    // The first frame starts with the chunks that describe the whole sprite.
    let mut chunks = Vec::new();
    extras::write(&mut chunks, &palette, &document.meta)?;
    let layer_numbers =
        layers::write(&mut chunks, &document.stack.layers, has_background, &header)?;

    let mut cel_writer =
        CelWriter { document, has_background, layer_numbers, first_frame_by_link: HashMap::new() };
    // The header holds the length of the file, so it is filled in last.
    let mut file = vec![0; Header::LENGTH];
    for (frame_index, frame) in document.stack.frames.iter().enumerate() {
        cel_writer.write_cels(&mut chunks, frame_index)?;
        frames::write(&mut file, frame.milliseconds, &chunks);
        chunks.clear();
    }

    header.file_length = file.len() as u32;
    file[..Header::LENGTH].copy_from_slice(&header.to_bytes());
    Ok(file)
}

/// The header that the document was read with, brought up to date except for the file's length.
fn header_for(document: &Document, palette: &Palette) -> Header {
    let mut header = Header::restore(&document.meta.opaque_chunks);
    header.magic = header::MAGIC;
    header.frame_count = document.frame_count() as u16;
    header.width = document.size().width() as u16;
    header.height = document.size().height() as u16;
    header.bits_per_pixel = 8;
    header.flags |= HAS_LAYER_OPACITY;
    header.transparent_index = document.clear_index();
    header.color_count = palette.len() as u16;
    header
}

/// Whether the bottom layer is written as a background layer. Only such a layer can make a sprite
/// opaque, and one that is hidden stays what it was.
fn needs_background_layer(document: &Document) -> bool {
    let bottom = &document.stack.layers[0];
    let is_hidden_background = bottom.role == Role::Background && bottom.hidden;
    document.transparent().is_none() || is_hidden_background
}

/// Writes the cels of a document, frame by frame from the first.
struct CelWriter<'a> {
    document: &'a Document,
    has_background: bool,
    /// The number that each layer has in the file.
    layer_numbers: Vec<u16>,
    /// For a layer and a link in it, the frame in which the linked cels' pixels were written.
    first_frame_by_link: HashMap<(usize, u32), usize>,
}

impl CelWriter<'_> {
    fn write_cels(&mut self, output: &mut Vec<u8>, frame: usize) -> Result<()> {
        for (layer, cel) in self.document.stack.frames[frame].cels.iter().enumerate() {
            task::cancel_point(cel.bitmap.size().area());
            let Some(area) = self.area_to_write(cel, layer) else { continue };

            let first_frame = match cel.link {
                Some(link) => *self.first_frame_by_link.entry((layer, link)).or_insert(frame),
                None => frame,
            };
            let content = if first_frame == frame {
                EncodedContent::image(&cel.bitmap.window(area.min, area.size()?, 0))?
            } else {
                EncodedContent::link(first_frame)
            };
            cels::write(output, cel, self.layer_numbers[layer], area.min, content);
        }
        Ok(())
    }

    /// The part of a cel's bitmap that goes into the file, or `None` if the cel is left out.
    fn area_to_write(&self, cel: &Cel, layer: usize) -> Option<Rect> {
        if self.has_background && layer == 0 {
            return Some(cel.bitmap.bounds());
        }
        let painted_area = transform::content_bounds(&cel.bitmap, self.document.clear_index());
        if painted_area.is_none() && !cel.opaque_chunks.is_empty() {
            // A blank cel still needs a pixel, for its extras to be attached to.
            return Some(Rect::at(Point::default(), Size::fixed(1, 1)));
        }
        painted_area
    }
}
