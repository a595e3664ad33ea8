//! Encoding a GIF. All its images use the one global palette.

use gif::Repeat;

use super::changes::ChangeEncoder;
use super::{
    Encoder, EncodingResult, MILLISECONDS_PER_DELAY_UNIT, REPEATS_KEY, extensions, layers,
};
use crate::codec::{Feature, Result, Writing, unfit};
use crate::picture::{Depth, Frame, Metadata, Palette};
use crate::task;

/// Where the header has the background index, which the gif crate leaves at zero.
const BACKGROUND_INDEX_OFFSET: usize = 11;
/// The shortest delay that browsers honour.
const MIN_BROWSER_DELAY: u16 = 2;

pub(super) fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    let document = writing.document;
    if document.frame_count() > 1 {
        report_durations(writing);
    }
    writing.capabilities.layers = layers::should_write(document);
    if writing.capabilities.layers && layers::have_settings(&document.stack.layers) {
        writing.warn("GIF keeps the layers, but not their names or locks");
    }

    let mut file =
        write_file(writing).map_err(|error| unfit(format!("cannot write the GIF: {error}")))?;
    file[BACKGROUND_INDEX_OFFSET] = document.meta.background.unwrap_or(0);
    Ok(file)
}

/// Reports the durations of an animation that will not be played as they are.
fn report_durations(writing: &mut Writing) {
    let frames = &writing.document.stack.frames;
    let is_rounded = |frame: &Frame| {
        u32::from(delay_of(frame)) * MILLISECONDS_PER_DELAY_UNIT != frame.milliseconds
    };
    if frames.iter().any(is_rounded) {
        writing.warn_lost(Feature::Durations, "durations were rounded to hundredths of a second");
    }
    if frames.iter().any(|frame| delay_of(frame) < MIN_BROWSER_DELAY) {
        writing.warn("browsers show frames of under 20 ms for 100 ms");
    }
}

/// The delay that is nearest to a frame's duration.
fn delay_of(frame: &Frame) -> u16 {
    let half_unit = MILLISECONDS_PER_DELAY_UNIT / 2;
    let delay = frame.milliseconds.saturating_add(half_unit) / MILLISECONDS_PER_DELAY_UNIT;
    u16::try_from(delay).unwrap_or(u16::MAX)
}

fn write_file(writing: &Writing) -> EncodingResult<Vec<u8>> {
    let document = writing.document;
    let palette = global_palette(writing);
    let width = document.size().width() as u16;
    let height = document.size().height() as u16;
    let colors = palette.to_bytes(palette.len(), Depth::FULL);
    let mut encoder = Encoder::new(Vec::new(), width, height, &colors)?;

    if document.frame_count() > 1 {
        encoder.set_repeat(repeat(&document.meta))?;
    }
    extensions::write(&mut encoder, &document.meta)?;

    if writing.capabilities.layers {
        layers::write(&mut encoder, document)?;
    } else {
        write_frames(&mut encoder, writing, &palette)?;
    }
    encoder.into_inner()
}

/// The document's palette, grown to cover every index that the file uses.
fn global_palette(writing: &Writing) -> Palette {
    let mut highest_index = writing.document.all_colors().last;
    if writing.capabilities.layers {
        highest_index = highest_index.max(writing.document.clear_index());
    }
    writing.palette_covering(highest_index)
}

fn repeat(meta: &Metadata) -> Repeat {
    match meta.opaque_chunks.get(REPEATS_KEY) {
        Some(&[low, high]) => Repeat::Finite(u16::from_le_bytes([low, high])),
        _ => Repeat::Infinite,
    }
}

fn write_frames(encoder: &mut Encoder, writing: &Writing, palette: &Palette) -> EncodingResult {
    let document = writing.document;
    let frame_count = document.frame_count();
    let mut changes = ChangeEncoder::new(document.transparent(), palette.last_index());

    let mut current = writing.frame(0);
    for (number, frame) in document.stack.frames.iter().enumerate() {
        task::cancel_point(document.size().area());
        // The animation loops, so the first frame follows the last.
        let next = writing.frame((number + 1) % frame_count);
        let mut image = changes.encode(&current, &next);
        image.delay = if frame_count > 1 { delay_of(frame) } else { 0 };
        encoder.write_lzw_pre_encoded_frame(&image)?;
        current = next;
    }
    Ok(())
}
