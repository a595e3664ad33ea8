//! Encoding a GIF: every frame whole, in the one palette.

use gif::{DisposalMethod, Repeat};

use super::{COMMENT, KEPT_REPEATS};
use crate::codec::{Feature, Result, Writing, text, unfit};
use crate::picture::Depth;

/// Where the header has the background index, which the gif crate leaves at zero.
const BACKGROUND: usize = 11;

pub(super) fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    let frames = &writing.document.stack.frames;
    if frames.len() > 1 && frames.iter().any(|frame| frame.milliseconds % 10 != 0) {
        writing.lose(Feature::Durations, "durations were rounded to hundredths of a second");
    }
    let mut file =
        write(writing).map_err(|error| unfit(format!("cannot write the GIF: {error}")))?;
    file[BACKGROUND] = writing.document.meta.background.unwrap_or(0);
    Ok(file)
}

fn write(writing: &Writing) -> std::result::Result<Vec<u8>, gif::EncodingError> {
    let (document, meta) = (writing.document, &writing.document.meta);
    let palette = writing.palette_covering(document.all_colors().last);
    let (width, height) = (document.size().width() as u16, document.size().height() as u16);
    let mut encoder = gif::Encoder::new(
        Vec::new(),
        width,
        height,
        &palette.to_bytes(palette.len(), Depth::FULL),
    )?;
    let animated = document.frame_count() > 1;
    match meta.kept.get(KEPT_REPEATS) {
        _ if !animated => {}
        Some(&[low, high]) => {
            encoder.set_repeat(Repeat::Finite(u16::from_le_bytes([low, high])))?
        }
        _ => encoder.set_repeat(Repeat::Infinite)?,
    }
    if !meta.comment.is_empty() {
        encoder.write_raw_extension(gif::AnyExtension(COMMENT), &[&text::to_dos(&meta.comment)])?;
    }
    for (number, frame) in document.stack.frames.iter().enumerate() {
        let bitmap = document.flatten(number);
        encoder.write_frame(&gif::Frame {
            width,
            height,
            delay: if animated {
                ((frame.milliseconds + 5) / 10).min(u16::MAX.into()) as u16
            } else {
                0
            },
            // Otherwise the frame before would show through the transparent pixels.
            dispose: if meta.transparent.is_some() {
                DisposalMethod::Background
            } else {
                DisposalMethod::Keep
            },
            transparent: meta.transparent,
            buffer: bitmap.pixels().into(),
            ..gif::Frame::default()
        })?;
    }
    encoder.into_inner()
}
