//! Encoding a GIF. All its images use the one global palette.

use gif::Repeat;

use super::changes::ChangeEncoder;
use super::{
    Encoder, EncodingResult, MILLISECONDS_PER_DELAY_UNIT, REPEATS_KEY, extensions, layers,
};
use crate::codec::{EncodeContext, Feature, Result, unfit};
use crate::picture::{Depth, Frame, Metadata, Palette};
use crate::task;

/// Where the header has the background index, which the gif crate leaves at zero.
const BACKGROUND_INDEX_OFFSET: usize = 11;
/// The shortest delay that browsers honour.
const MIN_BROWSER_DELAY: u16 = 2;

pub(super) fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let document = context.document;
    if document.frame_count() > 1 {
        report_durations(context);
    }
    context.capabilities.layers = layers::should_write(document);
    if context.capabilities.layers && layers::have_settings(&document.stack.layers) {
        context.warn("GIF keeps the layers, but not their names or locks");
    }

    let mut file =
        write_file(context).map_err(|error| unfit(format!("cannot write the GIF: {error}")))?;
    file[BACKGROUND_INDEX_OFFSET] = document.meta.background.unwrap_or(0);
    Ok(file)
}

/// Reports the durations of an animation that will not be played as they are.
fn report_durations(context: &mut EncodeContext) {
    let frames = &context.document.stack.frames;
    let is_rounded = |frame: &Frame| {
        u32::from(delay_of(frame)) * MILLISECONDS_PER_DELAY_UNIT != frame.milliseconds
    };
    if frames.iter().any(is_rounded) {
        context.warn_lost(Feature::Durations, "durations were rounded to hundredths of a second");
    }
    if frames.iter().any(|frame| delay_of(frame) < MIN_BROWSER_DELAY) {
        context.warn("browsers show frames of under 20 ms for 100 ms");
    }
}

/// The delay that is nearest to a frame's duration.
fn delay_of(frame: &Frame) -> u16 {
    let half_unit = MILLISECONDS_PER_DELAY_UNIT / 2;
    let delay = frame.milliseconds.saturating_add(half_unit) / MILLISECONDS_PER_DELAY_UNIT;
    u16::try_from(delay).unwrap_or(u16::MAX)
}

fn write_file(context: &EncodeContext) -> EncodingResult<Vec<u8>> {
    let document = context.document;
    let palette = global_palette(context);
    let width = document.size().width() as u16;
    let height = document.size().height() as u16;
    let colors = palette.to_bytes(palette.len(), Depth::FULL);
    let mut encoder = Encoder::new(Vec::new(), width, height, &colors)?;

    if document.frame_count() > 1 {
        encoder.set_repeat(repeat(&document.meta))?;
    }
    extensions::write(&mut encoder, &document.meta)?;

    if context.capabilities.layers {
        layers::write(&mut encoder, document)?;
    } else {
        write_frames(&mut encoder, context, &palette)?;
    }
    encoder.into_inner()
}

/// The document's palette, grown to cover every index that the file uses.
fn global_palette(context: &EncodeContext) -> Palette {
    let mut highest_index = context.document.all_colors().last;
    if context.capabilities.layers {
        highest_index = highest_index.max(context.document.clear_index());
    }
    context.palette_covering(highest_index)
}

fn repeat(meta: &Metadata) -> Repeat {
    match meta.opaque_chunks.get(REPEATS_KEY) {
        Some(&[low, high]) => Repeat::Finite(u16::from_le_bytes([low, high])),
        _ => Repeat::Infinite,
    }
}

fn write_frames(
    encoder: &mut Encoder,
    context: &EncodeContext,
    palette: &Palette,
) -> EncodingResult {
    let document = context.document;
    let frame_count = document.frame_count();
    let mut changes = ChangeEncoder::new(document.transparent(), palette.last_index());

    let mut current = context.frame(0);
    for (number, frame) in document.stack.frames.iter().enumerate() {
        task::cancel_point(document.size().area());
        // The animation loops, so the first frame follows the last.
        let next = context.frame((number + 1) % frame_count);
        let mut image = changes.encode(&current, &next);
        image.delay = if frame_count > 1 { delay_of(frame) } else { 0 };
        encoder.write_lzw_pre_encoded_frame(&image)?;
        current = next;
    }
    Ok(())
}
