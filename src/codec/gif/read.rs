//! Decoding a GIF, by playing its images and taking a whole frame after each.

use std::sync::Arc;

use gif::{DisposalMethod, Repeat};

use super::images::{self, Image, Images};
use super::layers::{self, TOP_LAYER_DELAY};
use super::{MILLISECONDS_PER_DELAY_UNIT, REPEATS_KEY, extensions};
use crate::codec::{DecodeContext, Result, shared_palette};
use crate::picture::{Bitmap, Document, Frame, Metadata, Size, Stack};
use crate::task;

/// For each index of an image, the index that it has on the screen.
type IndexTable = [u8; 256];

pub(super) fn decode(bytes: &[u8], context: &mut DecodeContext) -> Result<Document> {
    let mut options = gif::DecodeOptions::new();
    options.allow_unknown_blocks(true);
    let mut decoder = options.read_info(bytes).map_err(images::to_codec_error)?;
    let size = Size::new(decoder.width().into(), decoder.height().into())?;
    let stored = images::read(&mut decoder, size, bytes.len(), context)?;

    let background = decoder.bg_color().map(|index| index as u8);
    let mut meta = Metadata { background, ..Metadata::default() };
    let is_marked_as_animation = extensions::read(bytes, &mut meta);
    if !is_marked_as_animation && let Some(clear_index) = layers::detect(&stored) {
        return Ok(layers::read(&stored, size, clear_index, meta));
    }

    let Images { images, palettes } = stored;
    let shared = shared_palette::merge(&palettes, transparent_index(&images, size), context);
    let empty_index = shared.transparent.or(background).unwrap_or(0);
    let frames = render_frames(&images, &shared.tables, LogicalScreen::new(size, empty_index));

    meta.transparent = shared.transparent;
    if frames.len() > 1
        && let Repeat::Finite(repeats) = decoder.repeat()
    {
        meta.opaque_chunks.set(REPEATS_KEY, &repeats.to_le_bytes());
    }
    Ok(Document { palette: shared.palette, meta, stack: Stack::of_one_layer(frames) })
}

/// The index to suggest as the picture's transparent one, or `None` if the picture is opaque.
fn transparent_index(images: &[Image], size: Size) -> Option<u8> {
    if let Some(index) = images[0].transparent {
        return Some(index);
    }
    // Later images use transparency to leave pixels as they are, which need not make any clear.
    let index = images.iter().find_map(|image| image.transparent)?;
    if any_frame_has_holes(images, size) { Some(index) } else { None }
}

/// Whether the empty screen shows through anywhere, at any time in the animation.
fn any_frame_has_holes(images: &[Image], size: Size) -> bool {
    const EMPTY: u8 = 0;
    const PAINTED: u8 = 1;

    let mut screen = LogicalScreen::new(size, EMPTY);
    for image in images {
        task::cancel_point(size.area());
        let covered = screen.draw(image, &[PAINTED; 256]);
        if screen.bitmap.pixels().contains(&EMPTY) {
            return true;
        }
        screen.dispose(image, &covered);
    }
    false
}

/// Plays the images on a screen, each through its table, and returns a frame for each.
fn render_frames(images: &[Image], tables: &[IndexTable], mut screen: LogicalScreen) -> Vec<Frame> {
    let mut frames: Vec<Frame> = Vec::new();
    for (image, table) in images.iter().zip(tables) {
        task::cancel_point(screen.bitmap.size().area());
        let covered = screen.draw(image, table);

        // A frame that looks like the one before it shares its bitmap.
        let previous = frames.last().map(|frame| &frame.cels[0].bitmap);
        let bitmap = match previous {
            Some(previous) if previous.as_ref() == &screen.bitmap => Arc::clone(previous),
            _ => Arc::new(screen.bitmap.clone()),
        };
        let mut frame = Frame::new([bitmap]);
        frame.milliseconds = u32::from(image.delay) * MILLISECONDS_PER_DELAY_UNIT;
        frames.push(frame);

        screen.dispose(image, &covered);
    }

    // In a still picture, these delays are not meant as a duration.
    if images.len() == 1 && matches!(images[0].delay, 0 | TOP_LAYER_DELAY) {
        frames[0].milliseconds = Frame::DEFAULT_MILLISECONDS;
    }
    frames
}

/// What a viewer shows while it plays a GIF.
struct LogicalScreen {
    bitmap: Bitmap,
    /// The index of pixels that nothing has been drawn on.
    empty_index: u8,
}

impl LogicalScreen {
    fn new(size: Size, empty_index: u8) -> Self {
        Self { bitmap: Bitmap::new(size, empty_index), empty_index }
    }

    /// Draws an image, and returns what was in its area before.
    fn draw(&mut self, image: &Image, table: &IndexTable) -> Bitmap {
        let covered = self.bitmap.window(image.position, image.bitmap.size(), self.empty_index);
        let mut painted = covered.clone();
        for (row, image_row) in painted.rows_mut().zip(image.bitmap.rows()) {
            task::cancel_point(row.len());
            for (pixel, &index) in row.iter_mut().zip(image_row) {
                let is_transparent = Some(index) == image.transparent;
                *pixel = if is_transparent { *pixel } else { table[usize::from(index)] };
            }
        }
        self.bitmap.blit(&painted, image.position);
        covered
    }

    /// Clears an image away in the manner that it asks for. `covered` is what [`Self::draw`]
    /// returned for it.
    fn dispose(&mut self, image: &Image, covered: &Bitmap) {
        match image.disposal {
            DisposalMethod::Background => {
                let empty = Bitmap::new(covered.size(), self.empty_index);
                self.bitmap.blit(&empty, image.position);
            }
            DisposalMethod::Previous => self.bitmap.blit(covered, image.position),
            DisposalMethod::Any | DisposalMethod::Keep => {}
        }
    }
}
