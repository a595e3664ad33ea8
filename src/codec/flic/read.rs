//! Decoding FLI and FLC into whole frames.

use std::sync::Arc;

use super::header::Header;
use super::player::Player;
use crate::codec::bytes::Reader;
use crate::codec::shared_palette::{self, LocalPalette};
use crate::codec::{DecodeContext, Result};
use crate::picture::{Document, Frame, Metadata, Palette, Stack};
use crate::task;

/// The most pixels that one byte of run-length data can expand to.
const MAX_PIXELS_PER_BYTE: usize = 64;

pub(super) fn decode(bytes: &[u8], context: &mut DecodeContext) -> Result<Document> {
    let mut file = Reader::new(bytes, "the FLIC header");
    let header = Header::read(&mut file)?;
    let size = header.size;
    let frame_count = usize::from(header.frame_count.max(1));
    let default_milliseconds = header.variant.speed_to_milliseconds(header.speed);

    Stack::check_limits(size, frame_count, 1)?;
    let max_pixels = bytes.len().saturating_mul(MAX_PIXELS_PER_BYTE);
    context.check_enough_data(size, max_pixels / size.width() as usize)?;

    let mut player = Player::new(size);
    let mut frames = Vec::new();
    let mut palettes = Vec::new();
    // The count leaves out the ring frame, which is therefore never played.
    for played in 0..frame_count {
        task::cancel_point(size.area());
        let milliseconds = match player.play_frame(&mut file) {
            Ok(0) => default_milliseconds,
            Ok(own_delay) => own_delay.into(),
            Err(error) if played == 0 => return Err(error),
            Err(error) => {
                context.warn_truncated(format!(
                    "only {played} of {frame_count} frames could be read: {error}"
                ));
                break;
            }
        };
        let painted = player.bitmap.histogram().map(|count| count > 0);
        palettes.push(LocalPalette { palette: player.palette.clone(), is_used: painted });
        frames.push(Frame { milliseconds, ..Frame::new([Arc::clone(&player.bitmap)]) });
    }

    let palette = merge_palettes(&mut frames, &palettes, context);
    Ok(Document { palette, meta: Metadata::default(), stack: Stack::of_one_layer(frames) })
}

/// Returns one palette for all frames. If theirs differ, the frames are remapped to it.
fn merge_palettes(
    frames: &mut [Frame],
    palettes: &[LocalPalette],
    context: &mut DecodeContext,
) -> Palette {
    let first = &palettes[0].palette;
    if palettes.iter().all(|local| local.palette == *first) {
        return first.clone();
    }

    context.warn_altered("the palette changes from frame to frame, and the frames now share one");
    let shared = shared_palette::merge(palettes, None, context);
    for (frame, table) in frames.iter_mut().zip(&shared.tables) {
        let cel = &mut frame.cels[0];
        cel.bitmap = Arc::new(cel.bitmap.remapped(table));
    }
    shared.palette
}
