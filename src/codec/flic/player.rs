//! Playing the frames of a FLIC file, by applying their chunks to a screen and a palette.

use std::sync::Arc;

use super::chunk::{self, Chunk};
use crate::codec::bytes::Reader;
use crate::codec::{Result, damaged};
use crate::picture::{Bitmap, Depth, Palette, Rgb, Size};
use crate::task;

/// A frame can have thousands of chunks that each cover the screen, but none needs more than a few.
/// Any beyond this number are ignored.
const MAX_CHUNKS_PER_FRAME: u16 = 16;

/// The screen and the palette as the frames so far have left them.
pub(super) struct Player {
    /// It is copied only when it is drawn on, so frames that change no pixels can share it.
    pub bitmap: Arc<Bitmap>,
    pub palette: Palette,
}

impl Player {
    pub fn new(size: Size) -> Self {
        Self {
            bitmap: Arc::new(Bitmap::new(size, 0)),
            palette: Palette::from(vec![Rgb::BLACK; 256]),
        }
    }

    /// Plays the next frame, and returns its own delay in milliseconds. That is usually 0, which
    /// means that the speed in the file's header applies.
    pub fn play_frame(&mut self, file: &mut Reader) -> Result<u16> {
        let mut frame = next_frame(file)?;
        let chunk_count = frame.u16_le()?;
        let delay = frame.u16_le()?;
        frame.take(chunk::FRAME_RESERVED_LENGTH)?;

        for _ in 0..chunk_count.min(MAX_CHUNKS_PER_FRAME) {
            self.apply(chunk::read(&mut frame)?)?;
        }
        Ok(delay)
    }

    fn apply(&mut self, Chunk { kind, mut content }: Chunk) -> Result<()> {
        match kind {
            chunk::COLOR_256 => change_colors(&mut self.palette, content, Depth::FULL)?,
            chunk::COLOR_64 => change_colors(&mut self.palette, content, Depth::VGA)?,
            chunk::BYTE_RUN => draw_byte_run(self.screen(), content)?,
            chunk::BYTE_DELTA => draw_byte_delta(self.screen(), content)?,
            chunk::WORD_DELTA => draw_word_delta(self.screen(), content)?,
            chunk::BLACK => self.screen().pixels_mut().fill(0),
            chunk::LITERAL => {
                let pixels = self.screen().pixels_mut();
                pixels.copy_from_slice(content.take(pixels.len())?);
            }
            _ => {}
        }
        Ok(())
    }

    /// The bitmap, for drawing on.
    fn screen(&mut self) -> &mut Bitmap {
        task::cancel_point(self.bitmap.size().area());
        Arc::make_mut(&mut self.bitmap)
    }
}

/// The content of the next frame. Chunks of other kinds before it are skipped.
fn next_frame<'a>(file: &mut Reader<'a>) -> Result<Reader<'a>> {
    loop {
        task::cancel_point(1);
        let chunk = chunk::read(file)?;
        if chunk.kind == chunk::FRAME {
            return Ok(chunk.content);
        }
    }
}

/// Applies a palette chunk. Each of its packets skips some entries and then changes some.
fn change_colors(palette: &mut Palette, mut content: Reader, depth: Depth) -> Result<()> {
    let packet_count = content.u16_le()?;
    let mut index = 0u8;
    for _ in 0..packet_count {
        let [skip, count] = content.array()?;
        let count = if count == 0 { 256 } else { usize::from(count) };
        task::cancel_point(count);
        index = index.wrapping_add(skip);
        for _ in 0..count {
            let levels = content.array::<3>()?.map(|level| level & depth.max());
            palette.set(index, depth.color(levels));
            index = index.wrapping_add(1);
        }
    }
    Ok(())
}

/// Draws a whole frame. Each packet starts with a signed count: a positive one repeats the next
/// byte, and a negative one copies that many bytes.
fn draw_byte_run(bitmap: &mut Bitmap, mut content: Reader) -> Result<()> {
    for row in bitmap.rows_mut() {
        task::cancel_point(row.len());
        // In a wide picture this number does not fit its byte, so the width ends the row instead.
        let _packet_count = content.u8()?;
        let mut row = RowWriter::new(row);
        while !row.is_full() {
            let count = content.u8()? as i8;
            let length = usize::from(count.unsigned_abs());
            if count < 0 {
                row.copy(content.take(length)?);
            } else {
                row.repeat(content.take(1)?, length);
            }
        }
    }
    Ok(())
}

/// Draws the changes to one range of rows.
fn draw_byte_delta(bitmap: &mut Bitmap, mut content: Reader) -> Result<()> {
    const PIXELS_PER_UNIT: usize = 1;

    let first_row = content.u16_le()?;
    let row_count = content.u16_le()?;
    for row in bitmap.rows_mut().skip(first_row.into()).take(row_count.into()) {
        let packet_count = content.u8()?;
        draw_delta_packets(row, packet_count.into(), PIXELS_PER_UNIT, &mut content)?;
    }
    Ok(())
}

/// Draws the changes to any rows, two pixels at a time.
fn draw_word_delta(bitmap: &mut Bitmap, mut content: Reader) -> Result<()> {
    const PIXELS_PER_UNIT: usize = 2;
    // Each row starts with 16-bit opcodes, which are told apart by their top two bits.
    const SKIP_ROWS: u16 = 0xC000;
    const SET_LAST_PIXEL: u16 = 0x8000;

    let changed_row_count = content.u16_le()?;
    let mut rows = bitmap.rows_mut();
    for _ in 0..changed_row_count {
        // Pairs of pixels cannot reach the last one in a row of odd width.
        let mut last_pixel = None;
        let packet_count = loop {
            match content.u16_le()? {
                opcode @ SKIP_ROWS.. => {
                    // The opcode is the number of rows, negated.
                    let skipped_rows = usize::from(opcode.wrapping_neg());
                    rows.nth(skipped_rows - 1);
                }
                opcode @ SET_LAST_PIXEL.. => last_pixel = Some(opcode as u8),
                packet_count => break packet_count,
            }
        };

        let Some(row) = rows.next() else {
            return Err(damaged("a frame draws below the picture"));
        };
        draw_delta_packets(row, packet_count, PIXELS_PER_UNIT, &mut content)?;
        if let Some(index) = last_pixel {
            row[row.len() - 1] = index;
        }
    }
    Ok(())
}

/// Draws the changes to one row. Each packet starts with a number of pixels to skip and a signed
/// count: a positive one copies that many units, and a negative one repeats the next unit.
fn draw_delta_packets(
    row: &mut [u8],
    packet_count: u16,
    pixels_per_unit: usize,
    content: &mut Reader,
) -> Result<()> {
    task::cancel_point(row.len());
    let mut row = RowWriter::new(row);
    for _ in 0..packet_count {
        let skip = content.u8()?;
        let count = content.u8()? as i8;
        let unit_count = usize::from(count.unsigned_abs());
        row.skip(skip.into());
        if count < 0 {
            row.repeat(content.take(pixels_per_unit)?, unit_count);
        } else {
            row.copy(content.take(pixels_per_unit * unit_count)?);
        }
    }
    Ok(())
}

/// Writes pixels into a row from left to right. Those that fall beyond its end are dropped.
struct RowWriter<'a> {
    /// The part of the row that is still to the right.
    rest: &'a mut [u8],
}

impl<'a> RowWriter<'a> {
    fn new(row: &'a mut [u8]) -> Self {
        Self { rest: row }
    }

    fn is_full(&self) -> bool {
        self.rest.is_empty()
    }

    fn skip(&mut self, count: usize) {
        self.advance(count);
    }

    fn copy(&mut self, pixels: &[u8]) {
        let target = self.advance(pixels.len());
        target.copy_from_slice(&pixels[..target.len()]);
    }

    fn repeat(&mut self, pattern: &[u8], times: usize) {
        let target = self.advance(pattern.len() * times);
        for (pixel, &index) in target.iter_mut().zip(pattern.iter().cycle()) {
            *pixel = index;
        }
    }

    /// Moves past `count` pixels, or all that are left, and returns them.
    fn advance(&mut self, count: usize) -> &'a mut [u8] {
        let count = count.min(self.rest.len());
        let (passed, rest) = std::mem::take(&mut self.rest).split_at_mut(count);
        self.rest = rest;
        passed
    }
}
