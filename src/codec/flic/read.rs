//! Decoding FLI and FLC into whole frames.

use std::sync::Arc;

use super::{
    BLANK, BYTE_CHANGES, COLORS, FLC_MAGIC, FLI_MAGIC, FRAME, HEADER_BYTES, PLAIN, RUNS,
    TICKS_A_SECOND, VGA_COLORS, WORD_CHANGES,
};
use crate::codec::bytes::Reader;
use crate::codec::shared_palette::{self, Local};
use crate::codec::{Reading, Result, damaged, unsupported};
use crate::picture::{Bitmap, Depth, Document, Frame, Palette, Size, Stack};

const MOST_PIXELS_A_BYTE: usize = 64;

/// The next chunk's kind and content. Real files give some a length that is a little too long.
fn chunk<'a>(file: &mut Reader<'a>) -> Result<(u16, Reader<'a>)> {
    let (length, kind) = (file.u32_le()? as usize, file.u16_le()?);
    Ok((kind, Reader::new(file.take(length.saturating_sub(6).min(file.rest().len()))?, "a frame")))
}

pub(super) fn decode(bytes: &[u8], reading: &mut Reading) -> Result<Document> {
    let mut file = Reader::new(bytes, "the FLIC header");
    let header: [u8; HEADER_BYTES] = file.array()?;
    let word = |at: usize| u16::from_le_bytes([header[at], header[at + 1]]);
    let milliseconds = match word(4) {
        FLI_MAGIC => (u32::from(word(16)) * 1000 + TICKS_A_SECOND / 2) / TICKS_A_SECOND,
        FLC_MAGIC => u32::from(word(16)) | u32::from(word(18)) << 16,
        _ => {
            return Err(damaged(
                "it is named like an Autodesk animation, but does not start like one",
            ));
        }
    };
    if !matches!(word(12), 0 | 8) {
        return Err(unsupported(format!("an FLC of {} bits a pixel is not supported", word(12))));
    }
    let (size, count) = (Size::new(word(8).into(), word(10).into())?, usize::from(word(6).max(1)));
    Stack::check(size, count, 1)?;
    reading.expect_rows(
        size,
        bytes.len().saturating_mul(MOST_PIXELS_A_BYTE) / size.width() as usize,
    )?;

    let mut player = Player {
        bitmap: Arc::new(Bitmap::new(size, 0)),
        palette: Palette::from_bytes(&[0; 768], Depth::FULL),
    };
    let (mut frames, mut locals) = (Vec::<Frame>::new(), Vec::new());
    // After the last frame comes one that leads back to the first.
    while frames.len() < count {
        let delay = match player.play(&mut file) {
            Ok(delay) => delay,
            Err(error) if frames.is_empty() => return Err(error),
            Err(error) => {
                reading.cut_short(format!(
                    "only {} of {count} frames could be read: {error}",
                    frames.len()
                ));
                break;
            }
        };
        let histogram = player.bitmap.histogram();
        locals.push(Local {
            palette: player.palette.clone(),
            painted: histogram.map(|pixels| pixels > 0),
        });
        frames.push(Frame {
            milliseconds: if delay > 0 { delay.into() } else { milliseconds },
            ..Frame::new([Arc::clone(&player.bitmap)])
        });
    }

    let mut palette = locals[0].palette.clone();
    if locals.iter().any(|local| local.palette != palette) {
        reading.alter("the palette changes from frame to frame, and the frames now share one");
        let shared = shared_palette::share(&locals, None, reading);
        for (frame, table) in frames.iter_mut().zip(&shared.tables) {
            frame.cels[0].bitmap = frame.cels[0].bitmap.translated(table).into();
        }
        palette = shared.palette;
    }
    Ok(Document { palette, meta: Default::default(), stack: Stack::of_one_layer(frames) })
}

struct Player {
    bitmap: Arc<Bitmap>,
    palette: Palette,
}

/// Writes bytes over and over into a row, from `x` on and as far as it goes.
fn put(row: &mut [u8], x: &mut usize, bytes: &[u8], times: u8) {
    let length = bytes.len() * usize::from(times);
    row.iter_mut()
        .skip(*x)
        .take(length)
        .zip(bytes.iter().cycle())
        .for_each(|(pixel, &byte)| *pixel = byte);
    *x += length;
}

/// So many times: columns to skip, then `unit` bytes to repeat or a number of units to copy.
fn change_row(row: &mut [u8], packets: usize, unit: usize, file: &mut Reader) -> Result<()> {
    let mut x = 0;
    for _ in 0..packets {
        let [skip, count] = file.array()?;
        x += usize::from(skip);
        match count as i8 {
            ..0 => put(row, &mut x, file.take(unit)?, count.wrapping_neg()),
            _ => put(row, &mut x, file.take(unit * usize::from(count))?, 1),
        }
    }
    Ok(())
}

impl Player {
    /// Plays the next frame, and returns its own delay, which is usually 0.
    fn play(&mut self, file: &mut Reader) -> Result<u16> {
        let mut frame = loop {
            if let (FRAME, frame) = chunk(file)? {
                break frame;
            }
        };
        let (chunks, delay, _reserved) = (frame.u16_le()?, frame.u16_le()?, frame.take(6)?);
        // A frame can have thousands of chunks that each cover the screen, but none needs more than a few.
        for _ in 0..chunks.min(16) {
            match chunk(&mut frame)? {
                (COLORS, content) => self.recolor(content, Depth::FULL)?,
                (VGA_COLORS, content) => self.recolor(content, Depth::VGA)?,
                (kind @ (WORD_CHANGES | BYTE_CHANGES | BLANK | RUNS | PLAIN), content) => {
                    draw(Arc::make_mut(&mut self.bitmap), kind, content)?
                }
                _ => {}
            }
        }
        Ok(delay)
    }

    fn recolor(&mut self, mut file: Reader, depth: Depth) -> Result<()> {
        let mut index = 0u8;
        for _ in 0..file.u16_le()? {
            let [skip, count] = file.array()?;
            index = index.wrapping_add(skip);
            // A count of zero means 256.
            for _ in 0..=count.wrapping_sub(1) {
                self.palette
                    .set(index, depth.color(file.array::<3>()?.map(|level| level & depth.max())));
                index = index.wrapping_add(1);
            }
        }
        Ok(())
    }
}

fn draw(bitmap: &mut Bitmap, kind: u16, mut file: Reader) -> Result<()> {
    let (area, below) = (bitmap.size().area(), || damaged("a frame draws below the picture"));
    match kind {
        BLANK => bitmap.pixels_mut().fill(0),
        PLAIN => bitmap.pixels_mut().copy_from_slice(file.take(area)?),
        RUNS => {
            for row in bitmap.rows_mut() {
                // The number of packets does not fit its byte in a wide picture.
                let (_packets, mut x) = (file.u8()?, 0);
                while x < row.len() {
                    match file.u8()? as i8 {
                        count @ ..0 => put(row, &mut x, file.take(count.unsigned_abs().into())?, 1),
                        count => put(row, &mut x, file.take(1)?, count as u8),
                    }
                }
            }
        }
        BYTE_CHANGES => {
            let (first, count) = (file.u16_le()?, file.u16_le()?);
            for row in bitmap.rows_mut().skip(first.into()).take(count.into()) {
                change_row(row, file.u8()?.into(), 1, &mut file)?;
            }
        }
        _ => {
            let mut rows = bitmap.rows_mut();
            for _ in 0..file.u16_le()? {
                let mut last_pixel = None;
                let packets = loop {
                    match file.u16_le()? {
                        skip @ 0xC000.. => _ = rows.nth(usize::from(!skip)),
                        odd @ 0x8000.. => last_pixel = Some(odd as u8),
                        packets => break packets,
                    }
                };
                let row = rows.next().ok_or_else(below)?;
                change_row(row, packets.into(), 2, &mut file)?;
                if let Some((pixel, index)) = row.last_mut().zip(last_pixel) {
                    *pixel = index;
                }
            }
        }
    }
    Ok(())
}
