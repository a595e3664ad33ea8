//! PNG, through the png crate.

pub(super) mod chunks;

use std::io::Cursor;

use png::{BitDepth, ColorType};

use super::bytes::MOST_INFLATION;
use super::{
    BitLayout, Capabilities, Codec, Error, Feature, Reading, Result, Signature, Truecolor, Writing,
    bits, damaged, unfit,
};
use crate::picture::{Bitmap, Depth, Document, Metadata, Palette, Size};

pub(super) const CODEC: Codec = Codec {
    name: "png",
    title: "PNG",
    extensions: &["png"],
    capabilities: Capabilities {
        transparency: true,
        alpha: true,
        cycles: true,
        comment: true,
        origin: true,
        ..Capabilities::PLAIN
    },
    signature: Signature::Magic(|bytes| bytes.starts_with(b"\x89PNG")),
    decode,
    encode,
};

const KEPT_BITS: &str = "png.bits";

fn decode(bytes: &[u8], reading: &mut Reading) -> Result<Document> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(explain)?;
    let size = Size::new(header.width, header.height)?;
    reading
        .expect_rows(size, bytes.len().saturating_mul(MOST_INFLATION) / header.raw_row_length())?;
    // Greys of up to eight bits are indices in all but name.
    let indexed = header.color_type == ColorType::Indexed;
    let numbered = indexed
        || (header.color_type == ColorType::Grayscale && header.bit_depth != BitDepth::Sixteen);
    if !numbered {
        decoder.set_transformations(png::Transformations::ALPHA | png::Transformations::STRIP_16);
    }

    let mut reader = decoder.read_info().map_err(explain)?;
    let (lines, stride) = read_lines(&mut reader, size, reading)?;
    let info = reader.info();
    if info.bit_depth == BitDepth::Sixteen {
        reading.alter("16 bits a channel were cut to 8");
    }
    if info.animation_control.is_some_and(|animation| animation.num_frames > 1) {
        reading.alter("only the first frame of the animated PNG was read");
    }
    let mut document = if numbered {
        read_indices(&lines, stride, size, info)?
    } else {
        let channels = stride / size.width() as usize;
        let pixel = |x: usize, y: usize| match lines[y * stride + x * channels..][..channels] {
            [grey, alpha] => [grey, grey, grey, alpha],
            [red, green, blue, alpha] => [red, green, blue, alpha],
            _ => [0; 4],
        };
        Truecolor::from_fn(size, pixel).index(reading)
    };
    reading.was_truecolor = !indexed;
    chunks::read(bytes, info.color_type, &mut document.meta);
    Ok(document)
}

fn read_indices(lines: &[u8], stride: usize, size: Size, info: &png::Info) -> Result<Document> {
    let mut bitmap = Bitmap::new(size, 0);
    for (row, line) in bitmap.rows_mut().zip(lines.chunks(stride)) {
        bits::unpack(line, info.bit_depth as u8, row);
    }
    let mut document = Document::new(bitmap, Palette::greys(1 << info.bit_depth as u8));
    if info.color_type == ColorType::Indexed {
        document.palette = Palette::from_bytes(
            info.palette.as_deref().ok_or_else(|| damaged("the PNG has no palette"))?,
            Depth::FULL,
        );
        document.meta.set_alpha(info.trns.as_deref().unwrap_or(&[]));
    } else {
        document.meta.transparent = info.trns.as_deref().and_then(<[u8]>::last).copied();
    }
    document.meta.kept.set(KEPT_BITS, &[info.bit_depth as u8]);
    Ok(document)
}

/// The rows as far as the file goes, and the length of each.
fn read_lines(
    reader: &mut png::Reader<Cursor<&[u8]>>,
    size: Size,
    reading: &mut Reading,
) -> Result<(Vec<u8>, usize)> {
    let too_large = || damaged("the PNG is too large for this computer");
    let stride = reader.output_line_size(size.width()).ok_or_else(too_large)?;
    let mut lines = vec![0; reader.output_buffer_size().ok_or_else(too_large)?];
    match reader.next_frame(&mut lines) {
        Ok(_) => {}
        Err(png::DecodingError::IoError(_)) => {
            reading.cut_short("the file is truncated: part of the picture is missing")
        }
        Err(error) => return Err(explain(error)),
    }
    Ok((lines, stride))
}

fn explain(error: png::DecodingError) -> Error {
    match error {
        png::DecodingError::IoError(_) => damaged("the PNG is truncated before its pixels"),
        error => damaged(format!("damaged PNG: {error}")),
    }
}

fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    let (meta, bitmap) = (&writing.document.meta, writing.bitmap());
    let mut palette = writing.palette_covering(bitmap.highest_index());
    let own = meta.kept.get(KEPT_BITS).and_then(|bits| BitDepth::from_u8(*bits.first()?));
    let own = own.filter(|&depth| (bits::needed_for(palette.len())..8).contains(&(depth as u8)));
    let depth = match writing.options.layout {
        None => Some(own.unwrap_or(BitDepth::Eight)),
        Some(BitLayout::Mono) => Some(BitDepth::One),
        Some(BitLayout::Cga) => Some(BitDepth::Two),
        Some(BitLayout::Packed) => Some(BitDepth::Four),
        Some(BitLayout::Vga) => Some(BitDepth::Eight),
        Some(BitLayout::Rgb) => None,
        Some(BitLayout::Ega) => {
            return Err(unfit("a PNG has 1, 2, 4, 8 or 24 bits a pixel, and no planes"));
        }
    };
    if let Some(depth) = depth {
        writing.require_colors(&bitmap, 1 << depth as u8)?;
        palette = palette.colors().iter().take(1 << depth as u8).copied().collect();
        writing.capabilities.transparency =
            meta.transparent.is_none_or(|index| index <= palette.last_index());
    } else {
        writing.capabilities.cycles = false;
        writing.lose(Feature::Indices, "a truecolor PNG keeps the colours, but not their indices");
    }
    write(&bitmap, &palette, depth, meta)
        .map_err(|error| unfit(format!("cannot write the PNG: {error}")))
}

/// Without a depth, in truecolor.
fn write(
    bitmap: &Bitmap,
    palette: &Palette,
    depth: Option<BitDepth>,
    meta: &Metadata,
) -> std::result::Result<Vec<u8>, png::EncodingError> {
    let (mut file, mut alpha) = (Vec::new(), meta.alpha_table());
    alpha.truncate(palette.len());
    let mut encoder = png::Encoder::new(&mut file, bitmap.size().width(), bitmap.size().height());
    let lines = if let Some(depth) = depth {
        encoder.set_color(ColorType::Indexed);
        encoder.set_depth(depth);
        // Filters predict from numeric closeness, which indices do not have.
        encoder.set_filter(png::Filter::NoFilter);
        encoder.set_palette(palette.to_bytes(palette.len(), Depth::FULL));
        if !alpha.is_empty() {
            encoder.set_trns(alpha);
        }
        let stride = (bitmap.width() * depth as usize).div_ceil(8);
        let mut lines = vec![0; stride * bitmap.rows().len()];
        for (row, line) in bitmap.rows().zip(lines.chunks_mut(stride)) {
            bits::pack(row, depth as u8, line);
        }
        lines
    } else {
        encoder.set_color(if alpha.is_empty() { ColorType::Rgb } else { ColorType::Rgba });
        let opacity =
            |index: u8| (!alpha.is_empty()).then(|| *alpha.get(usize::from(index)).unwrap_or(&255));
        bitmap
            .pixels()
            .iter()
            .flat_map(|&index| palette[index].0.into_iter().chain(opacity(index)))
            .collect()
    };
    let mut writer = encoder.write_header()?;
    chunks::write(&mut writer, meta, depth.map_or(0, |_| palette.len()))?;
    writer.write_image_data(&lines)?;
    writer.finish()?;
    chunks::insert_color_space(&mut file, meta, depth.is_some());
    Ok(file)
}
