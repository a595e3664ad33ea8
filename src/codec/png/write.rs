//! Encoding a PNG.

use png::{BitDepth, ColorType, EncodingError};

use super::deflate::Deflater;
use super::{BIT_DEPTH_KEY, chunks};
use crate::codec::truecolor::OPAQUE;
use crate::codec::{BitLayout, EncodeContext, Error, Feature, Result, bits, unfit};
use crate::picture::{Bitmap, Depth, Metadata, Palette, Rgb};

/// How the pixels are to be stored.
enum PixelFormat {
    Indexed(BitDepth),
    Truecolor,
}

pub(super) fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let meta = &context.document.meta;
    let bitmap = context.bitmap();
    let palette = context.palette_covering(bitmap.highest_index());

    let pixel_format = match context.options.layout {
        Some(layout) => requested_format(layout)?,
        None => PixelFormat::Indexed(default_bit_depth(meta, &palette)),
    };
    match pixel_format {
        PixelFormat::Indexed(bit_depth) => {
            let max_colors = 1 << bit_depth as u8;
            context.check_color_limit(&bitmap, max_colors)?;
            let palette: Palette = palette.colors().iter().take(max_colors).copied().collect();
            // The transparent index may be one of the entries that were cut off.
            context.capabilities.transparency =
                meta.transparent.is_none_or(|index| index <= palette.last_index());
            write_indexed(&bitmap, &palette, bit_depth, meta).map_err(convert_error)
        }
        PixelFormat::Truecolor => {
            context.capabilities.cycles = false;
            let warning = "a truecolor PNG keeps the colours, but not their indices";
            context.warn_lost(Feature::Indices, warning);
            write_truecolor(&bitmap, &palette, meta).map_err(convert_error)
        }
    }
}

fn requested_format(layout: BitLayout) -> Result<PixelFormat> {
    match layout {
        BitLayout::Mono => Ok(PixelFormat::Indexed(BitDepth::One)),
        BitLayout::Cga => Ok(PixelFormat::Indexed(BitDepth::Two)),
        BitLayout::Packed => Ok(PixelFormat::Indexed(BitDepth::Four)),
        BitLayout::Vga => Ok(PixelFormat::Indexed(BitDepth::Eight)),
        BitLayout::Rgb => Ok(PixelFormat::Truecolor),
        BitLayout::Ega => Err(unfit("a PNG has 1, 2, 4, 8 or 24 bits per pixel, and no planes")),
    }
}

/// The bit depth of the file that the picture came from, if the palette still fits it, or else 8.
fn default_bit_depth(meta: &Metadata, palette: &Palette) -> BitDepth {
    let usable_bits = bits::needed_for(palette.len())..8;
    if let Some(&[original_bits, ..]) = meta.opaque_chunks.get(BIT_DEPTH_KEY)
        && usable_bits.contains(&original_bits)
        && let Some(original) = BitDepth::from_u8(original_bits)
    {
        return original;
    }
    BitDepth::Eight
}

fn write_indexed(
    bitmap: &Bitmap,
    palette: &Palette,
    bit_depth: BitDepth,
    meta: &Metadata,
) -> std::result::Result<Vec<u8>, EncodingError> {
    let bits_per_pixel = bit_depth as u8;
    let stride = (bitmap.width() * usize::from(bits_per_pixel)).div_ceil(8);
    let mut line = vec![0; stride];
    // Filters predict a byte from being close in value to its neighbours, which indices are not.
    let mut deflater = Deflater::unfiltered();
    for row in bitmap.rows() {
        bits::pack(row, bits_per_pixel, &mut line);
        deflater.push_line(&line)?;
    }

    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, bitmap.size().width(), bitmap.size().height());
    encoder.set_color(ColorType::Indexed);
    encoder.set_depth(bit_depth);
    encoder.set_palette(palette.to_bytes(palette.len(), Depth::FULL));
    let alphas = alpha_table(meta, palette);
    if !alphas.is_empty() {
        encoder.set_trns(alphas);
    }
    write_chunks(encoder, meta, Some(palette), &deflater.finish()?)?;
    chunks::insert_before_palette(&mut file, meta, ColorType::Indexed);
    Ok(file)
}

fn write_truecolor(
    bitmap: &Bitmap,
    palette: &Palette,
    meta: &Metadata,
) -> std::result::Result<Vec<u8>, EncodingError> {
    let alphas = alpha_table(meta, palette);
    let has_alpha = !alphas.is_empty();
    let color_type = if has_alpha { ColorType::Rgba } else { ColorType::Rgb };

    let mut line = Vec::new();
    let mut deflater = Deflater::filtered(bitmap.width(), color_type.samples());
    for row in bitmap.rows() {
        line.clear();
        for &index in row {
            let Rgb(levels) = palette[index];
            line.extend_from_slice(&levels);
            if has_alpha {
                line.push(alphas.get(usize::from(index)).copied().unwrap_or(OPAQUE));
            }
        }
        deflater.push_line(&line)?;
    }

    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, bitmap.size().width(), bitmap.size().height());
    encoder.set_color(color_type);
    write_chunks(encoder, meta, None, &deflater.finish()?)?;
    chunks::insert_before_palette(&mut file, meta, color_type);
    Ok(file)
}

/// The alpha of each palette entry. Entries beyond the end of the table are opaque.
fn alpha_table(meta: &Metadata, palette: &Palette) -> Vec<u8> {
    let mut alphas = meta.alpha_table();
    alphas.truncate(palette.len());
    alphas
}

/// Writes the header, the metadata and the compressed pixels. A truecolor file has no `palette`.
fn write_chunks(
    encoder: png::Encoder<&mut Vec<u8>>,
    meta: &Metadata,
    palette: Option<&Palette>,
    compressed_pixels: &[u8],
) -> std::result::Result<(), EncodingError> {
    let mut writer = encoder.write_header()?;
    chunks::write_after_palette(&mut writer, meta, palette.map_or(0, Palette::len))?;
    writer.write_chunk(png::chunk::IDAT, compressed_pixels)?;
    writer.finish()
}

fn convert_error(error: EncodingError) -> Error {
    unfit(format!("cannot write the PNG: {error}"))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::picture::Size;
    use crate::task;
    use crate::testing::{documents, seeded};

    /// The file that the png crate makes if it does the filtering and the compression itself.
    fn written_by_the_png_crate(size: Size, color_type: ColorType, samples: &[u8]) -> Vec<u8> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, size.width(), size.height());
        encoder.set_color(color_type);
        encoder.write_header().unwrap().write_image_data(samples).unwrap();
        file
    }

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn a_truecolor_file_is_the_same_as_the_png_crate_writes(
            document in documents(16, Depth::FULL),
            transparent in prop::option::of(0..16u8),
        ) {
            let bitmap = document.flatten(0);
            let mut samples = Vec::new();
            for &index in bitmap.pixels() {
                samples.extend(document.palette[index].0);
                if let Some(transparent) = transparent {
                    samples.push(if index == transparent { 0 } else { OPAQUE });
                }
            }
            let color_type = if transparent.is_some() { ColorType::Rgba } else { ColorType::Rgb };

            let meta = Metadata { transparent, ..Metadata::default() };
            let file = write_truecolor(&bitmap, &document.palette, &meta).unwrap();
            prop_assert_eq!(file, written_by_the_png_crate(bitmap.size(), color_type, &samples));
        }
    }

    #[test]
    fn writing_can_be_stopped_halfway() {
        let bitmap = Bitmap::new(Size::fixed(512, 512), 1);
        let palette = Palette::ega();
        let meta = Metadata::default();

        let indexed = || write_indexed(&bitmap, &palette, BitDepth::Eight, &meta);
        let truecolor = || write_truecolor(&bitmap, &palette, &meta);
        assert!(task::stop_after(2, indexed).is_none());
        assert!(task::stop_after(2, truecolor).is_none());
    }
}
