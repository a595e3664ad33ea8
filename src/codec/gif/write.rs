//! Encoding a GIF, in the one palette.

use gif::{DisposalMethod, Repeat};

use super::changes::Screen;
use super::{KEPT_LAYERED, KEPT_REPEATS, LAYER_DELAYS, extensions};
use crate::codec::{Feature, Result, Writing, unfit};
use crate::picture::{Depth, Document, Layer};

type Encoder = gif::Encoder<Vec<u8>>;
type Written<T = ()> = std::result::Result<T, gif::EncodingError>;

/// Where the header has the background index, which the gif crate leaves at zero.
const BACKGROUND: usize = 11;

fn delay(milliseconds: u32) -> u16 {
    (milliseconds.saturating_add(5) / 10).min(u16::MAX.into()) as u16
}

pub(super) fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    let (document, frames) = (writing.document, &writing.document.stack.frames);
    if frames.len() > 1
        && frames
            .iter()
            .any(|frame| 10 * u32::from(delay(frame.milliseconds)) != frame.milliseconds)
    {
        writing.lose(Feature::Durations, "durations were rounded to hundredths of a second");
    }
    if frames.len() > 1 && frames.iter().any(|frame| delay(frame.milliseconds) < 2) {
        writing.warn("browsers show frames of under 20 ms for 100 ms");
    }
    let layers = &document.stack.layers;
    writing.capabilities.layers = document.meta.kept.get(KEPT_LAYERED).is_some()
        && frames.len() == 1
        && layers.len() > 1
        && layers.iter().all(Layer::is_exported);
    if writing.capabilities.layers
        && (1..)
            .zip(layers)
            .any(|(number, layer)| *layer != Layer::named(format!("Layer {number}")))
    {
        writing.warn("GIF keeps the layers, but not their names or locks");
    }
    let mut file =
        write(writing).map_err(|error| unfit(format!("cannot write the GIF: {error}")))?;
    file[BACKGROUND] = document.meta.background.unwrap_or(0);
    Ok(file)
}

fn write(writing: &Writing) -> Written<Vec<u8>> {
    let (document, meta) = (writing.document, &writing.document.meta);
    let palette =
        writing.palette_covering(document.all_colors().last.max(if writing.capabilities.layers {
            document.clear_index()
        } else {
            0
        }));
    let (width, height) = (document.size().width() as u16, document.size().height() as u16);
    let mut encoder =
        Encoder::new(Vec::new(), width, height, &palette.to_bytes(palette.len(), Depth::FULL))?;
    match meta.kept.get(KEPT_REPEATS) {
        _ if document.frame_count() == 1 => {}
        Some(&[low, high]) => {
            encoder.set_repeat(Repeat::Finite(u16::from_le_bytes([low, high])))?
        }
        _ => encoder.set_repeat(Repeat::Infinite)?,
    }
    extensions::write(&mut encoder, meta)?;
    if writing.capabilities.layers {
        write_layers(&mut encoder, document)?
    } else {
        write_frames(&mut encoder, writing, palette.last_index())?
    }
    encoder.into_inner()
}

fn write_frames(encoder: &mut Encoder, writing: &Writing, last_index: u8) -> Written {
    let frames = &writing.document.stack.frames;
    let (mut screen, mut now) =
        (Screen::new(writing.document.transparent(), last_index), writing.frame(0));
    for (number, frame) in frames.iter().enumerate() {
        let next = writing.frame((number + 1) % frames.len());
        let delay = if frames.len() > 1 { delay(frame.milliseconds) } else { 0 };
        encoder
            .write_lzw_pre_encoded_frame(&gif::Frame { delay, ..screen.advance(&now, &next) })?;
        now = next;
    }
    Ok(())
}

fn write_layers(encoder: &mut Encoder, document: &Document) -> Written {
    for (layer, bitmap) in document.visible(0) {
        encoder.write_frame(&gif::Frame {
            width: bitmap.size().width() as u16,
            height: bitmap.size().height() as u16,
            delay: if layer + 1 < document.layer_count() { LAYER_DELAYS.0 } else { LAYER_DELAYS.1 },
            dispose: DisposalMethod::Keep,
            transparent: if layer == 0 {
                document.transparent()
            } else {
                Some(document.clear_index())
            },
            buffer: bitmap.pixels().into(),
            ..gif::Frame::default()
        })?;
    }
    Ok(())
}
