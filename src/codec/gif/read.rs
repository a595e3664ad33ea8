//! Decoding a GIF into whole frames.

use std::sync::Arc;

use gif::{DecodingError, DisposalMethod};

use super::{KEPT_LAYERED, KEPT_REPEATS, LAYER_DELAYS, extensions};
use crate::codec::shared_palette::{self, Local};
use crate::codec::{Error, Reading, Result, damaged};
use crate::picture::{
    Bitmap, Depth, Document, Frame, Layer, Metadata, Palette, Point, Size, SizeError, Stack,
};

/// The most that LZW with codes of twelve bits can expand.
const MOST_PIXELS_A_BYTE: usize = 2731;

/// A frame as it is stored: a rectangle that is drawn over the frames before it.
struct Part {
    corner: Point,
    bitmap: Bitmap,
    transparent: Option<u8>,
    dispose: DisposalMethod,
    delay: u16,
}

fn explain(error: DecodingError) -> Error {
    if is_truncation(&error) {
        damaged("the GIF is truncated before its pixels")
    } else {
        damaged(format!("damaged GIF: {error}"))
    }
}

fn is_truncation(error: &DecodingError) -> bool {
    matches!(error, DecodingError::UnexpectedEof | DecodingError::Io(_))
}

pub(super) fn decode(bytes: &[u8], reading: &mut Reading) -> Result<Document> {
    let mut options = gif::DecodeOptions::new();
    options.allow_unknown_blocks(true);
    let mut decoder = options.read_info(bytes).map_err(explain)?;
    let size = Size::new(decoder.width().into(), decoder.height().into())?;
    let (parts, locals) = read_parts(&mut decoder, size, bytes.len(), reading)?;
    let background = decoder.bg_color().map(|index| index as u8);

    let mut meta = Metadata { background, ..Metadata::default() };
    let loops = extensions::read(bytes, &mut meta);
    if let Some(clear) = clear_of_layers(&parts)
        .filter(|_| !loops && locals.iter().all(|local| local.palette == locals[0].palette))
    {
        let whole = |part: &Part| {
            let mut bitmap = Bitmap::new(size, clear);
            bitmap.blit(&part.bitmap, part.corner);
            bitmap
        };
        let layers =
            (1..=parts.len()).map(|number| Layer::named(format!("Layer {number}"))).collect();
        meta.transparent = parts[0].transparent;
        meta.background = if meta.transparent.is_some() { background } else { Some(clear) };
        meta.kept.set(KEPT_LAYERED, &[1]);
        return Ok(Document {
            palette: locals[0].palette.clone(),
            meta,
            stack: Stack { layers, frames: vec![Frame::new(parts.iter().map(whole))] },
        });
    }

    // Later frames use transparency to leave pixels alone, which need not make any clear.
    let suggested = parts.iter().find_map(|part| part.transparent);
    let mut shows_through = parts[0].transparent.is_some();
    if suggested.is_some() && !shows_through {
        compose(&parts, size, 0, |_, _| 1, |canvas| shows_through |= canvas.pixels().contains(&0));
    }
    let shared = shared_palette::share(&locals, suggested.filter(|_| shows_through), reading);

    let mut frames: Vec<Frame> = Vec::new();
    let empty = shared.transparent.or(background).unwrap_or(0);
    compose(
        &parts,
        size,
        empty,
        |number, index| shared.tables[number][usize::from(index)],
        |canvas| {
            let same = frames
                .last()
                .map(|last| &last.cels[0].bitmap)
                .filter(|last| ***last == *canvas)
                .cloned();
            let frame = Frame::new(vec![same.unwrap_or_else(|| Arc::new(canvas.clone()))]);
            frames.push(Frame { milliseconds: 10 * u32::from(parts[frames.len()].delay), ..frame });
        },
    );
    if let ([Frame { milliseconds: still, .. }], 0 | u16::MAX) = (&mut frames[..], parts[0].delay) {
        *still = Frame::USUAL_MILLISECONDS;
    }

    meta.transparent = shared.transparent;
    if let (gif::Repeat::Finite(repeats), 2..) = (decoder.repeat(), parts.len()) {
        meta.kept.set(KEPT_REPEATS, &repeats.to_le_bytes());
    }
    Ok(Document { palette: shared.palette, meta, stack: Stack::of_one_layer(frames) })
}

/// The index through which they show each other, if the parts are GrafX2's layers.
fn clear_of_layers(parts: &[Part]) -> Option<u8> {
    let (top, below) = parts
        .split_last()
        .filter(|_| parts.len() > 1 && Stack::check(Size::fixed(1, 1), 1, parts.len()).is_ok())?;
    let are_layers = top.delay == LAYER_DELAYS.1
        && below
            .iter()
            .all(|part| part.delay == LAYER_DELAYS.0 && part.dispose == DisposalMethod::Keep)
        && parts[1..].iter().all(|part| part.transparent == top.transparent)
        && parts[0].transparent.is_none_or(|clear| Some(clear) == top.transparent);
    top.transparent.filter(|_| are_layers)
}

/// At least one part, and the colours of each.
fn read_parts(
    decoder: &mut gif::Decoder<&[u8]>,
    screen: Size,
    length: usize,
    reading: &mut Reading,
) -> Result<(Vec<Part>, Vec<Local>)> {
    let (mut parts, mut locals, mut pixels) = (Vec::new(), Vec::new(), 0);
    let ended = loop {
        let frame = match decoder.next_frame_info() {
            Ok(Some(frame)) => frame.clone(),
            other => break other.map(|_| ()),
        };
        let Ok(size) = Size::new(frame.width.into(), frame.height.into()) else { continue };
        Stack::check(screen, parts.len() + 1, 1)?;
        pixels += size.area() as u64;
        if pixels > Size::MAX_PIXELS {
            return Err(SizeError::Area(pixels).into());
        }
        reading.expect_rows(
            screen,
            length.saturating_mul(MOST_PIXELS_A_BYTE) / screen.width() as usize,
        )?;
        reading
            .expect_rows(size, length.saturating_mul(MOST_PIXELS_A_BYTE) / size.width() as usize)?;

        let palette = Palette::from_bytes(decoder.palette().map_err(explain)?, Depth::FULL);
        let mut bitmap = Bitmap::new(size, frame.transparent.unwrap_or(0));
        let filled = decoder.read_into_buffer(bitmap.pixels_mut());
        let histogram = bitmap.histogram();
        locals.push(Local {
            palette,
            painted: std::array::from_fn(|index| {
                histogram[index] > 0 && Some(index as u8) != frame.transparent
            }),
        });
        let corner = Point::new(frame.left.into(), frame.top.into());
        parts.push(Part {
            corner,
            bitmap,
            transparent: frame.transparent,
            dispose: frame.dispose,
            delay: frame.delay,
        });
        if filled.is_err() {
            break filled;
        }
    };
    match ended {
        Ok(()) if parts.is_empty() => return Err(damaged("the GIF has no frames")),
        Err(error) if parts.is_empty() => return Err(explain(error)),
        Err(error) if is_truncation(&error) => {
            reading.cut_short(format!("the file is truncated in frame {}", parts.len()))
        }
        Err(error) => {
            reading.cut_short(format!("the file is damaged from frame {} on: {error}", parts.len()))
        }
        Ok(()) => {}
    }
    Ok((parts, locals))
}

/// Plays the parts onto a canvas that starts `empty`, and shows it after each.
fn compose(
    parts: &[Part],
    size: Size,
    empty: u8,
    ink: impl Fn(usize, u8) -> u8,
    mut show: impl FnMut(&Bitmap),
) {
    let mut canvas = Bitmap::new(size, empty);
    for (number, part) in parts.iter().enumerate() {
        let under = canvas.window(part.corner, part.bitmap.size(), empty);
        let mut painted = under.clone();
        for (pixel, &index) in painted.pixels_mut().iter_mut().zip(part.bitmap.pixels()) {
            *pixel = if Some(index) == part.transparent { *pixel } else { ink(number, index) };
        }
        canvas.blit(&painted, part.corner);
        show(&canvas);
        match part.dispose {
            DisposalMethod::Background => {
                canvas.blit(&Bitmap::new(under.size(), empty), part.corner)
            }
            DisposalMethod::Previous => canvas.blit(&under, part.corner),
            DisposalMethod::Any | DisposalMethod::Keep => {}
        }
    }
}
