//! Decoding a PCX.

use super::header::{self, Header, Layout};
use super::{KEPT_HEADER, KEPT_MARKER, palette, runs};
use crate::codec::{Reading, Result, Truecolor, bits, damaged};
use crate::picture::{Bitmap, Document, Palette, Size};

pub(super) fn decode(bytes: &[u8], reading: &mut Reading) -> Result<Document> {
    let header = Header::read(bytes)?;
    let (size, layout, stride) = (header.size()?, header.layout()?, header.stride());
    let needed = layout.row_bytes(size);
    if stride < needed {
        return Err(damaged(format!(
            "the PCX has {stride} bytes a line, but its width needs {needed}"
        )));
    }
    let (lines, rest) = read_lines(&header, &bytes[header::LENGTH..], reading)?;

    let mut document = match layout.bits_a_pixel() {
        9.. => truecolor(&lines, size, layout, stride, reading),
        8 => {
            let (marker, palette) = palette::trailing(rest).unwrap_or_else(|| {
                // It would be the last thing in the file.
                reading.is_cut_short = true;
                reading.warn("the file has no palette, so greys are shown");
                (palette::MARKER, Palette::greys(256))
            });
            let mut document = Document::new(indices(lines, size, layout, stride), palette);
            document.meta.kept.set(KEPT_MARKER, &[marker]);
            document
        }
        bits => {
            let palette = palette::in_header(&header, size, 1 << bits).unwrap_or_else(|| {
                reading.warn("this PCX version has no palette, so the EGA colours are shown");
                Palette::ega().colors()[..1 << bits].iter().copied().collect()
            });
            Document::new(indices(lines, size, layout, stride), palette)
        }
    };
    document.meta.screen = header.screen();
    // A picture that was reduced to a palette is an indexed one from now on.
    let own = if layout.bits_a_pixel() > 8 && reading.is_altered() {
        header.with_shape(size, Layout::VGA)
    } else {
        header
    };
    document.meta.kept.set(KEPT_HEADER, &own.0);
    Ok(document)
}

/// The planes of each row that the data reaches, and the bytes after them.
fn read_lines<'a>(
    header: &Header,
    data: &'a [u8],
    reading: &mut Reading,
) -> Result<(Vec<u8>, &'a [u8])> {
    let size = header.size()?;
    let line = header.stride() * usize::from(header.layout()?.1);
    let most =
        data.len().saturating_mul(if header.is_compressed() { runs::MOST_BYTES_A_BYTE } else { 1 });
    reading.expect_rows(size, most / line)?;

    let mut lines = vec![0; line * most.div_ceil(line).min(size.height() as usize)];
    let (written, read) = if header.is_compressed() {
        runs::unpack(data, &mut lines)
    } else {
        let length = data.len().min(lines.len());
        lines[..length].copy_from_slice(&data[..length]);
        (length, length)
    };
    reading.found_rows(size, written / line)?;
    Ok((lines, &data[read..]))
}

fn truecolor(
    lines: &[u8],
    size: Size,
    layout: Layout,
    stride: usize,
    reading: &mut Reading,
) -> Document {
    let pixel = |x: usize, y: usize| {
        let byte =
            |at: usize| lines.get(y * stride * usize::from(layout.1) + at).copied().unwrap_or(0);
        match layout {
            Layout(24, _) => [byte(3 * x + 2), byte(3 * x + 1), byte(3 * x), 255],
            _ => [
                byte(x),
                byte(stride + x),
                byte(2 * stride + x),
                if layout == Layout::RGBA { byte(3 * stride + x) } else { 255 },
            ],
        }
    };
    Truecolor::from_fn(size, pixel).ignoring_empty_alpha().index(reading)
}

fn indices(lines: Vec<u8>, size: Size, layout: Layout, stride: usize) -> Bitmap {
    if layout == Layout::VGA && stride == size.width() as usize {
        return Bitmap::from_pixels(size, lines);
    }
    let mut bitmap = Bitmap::new(size, 0);
    for (row, line) in bitmap.rows_mut().zip(lines.chunks(stride * usize::from(layout.1))) {
        match layout {
            Layout(bits, 1) => bits::unpack(line, bits, row),
            _ => line
                .chunks(stride)
                .enumerate()
                .for_each(|(plane, packed)| bits::merge_plane(packed, plane, row)),
        }
    }
    bitmap
}
