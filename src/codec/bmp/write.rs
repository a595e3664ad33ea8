//! Encoding a BMP: indexed, uncompressed, and with the first version of Windows's header.

use super::header::{self, Settings};
use crate::codec::{EncodeContext, Result, bits};
use crate::picture::{Palette, Rgb, Size};
use crate::task;

/// The settings of a picture that did not come from a BMP.
const DEFAULT_SETTINGS: Settings = Settings {
    bits_per_pixel: 8,
    // 2835 pixels per metre both ways, which is 72 per inch.
    resolution: [0x13, 0x0B, 0, 0, 0x13, 0x0B, 0, 0],
};

pub(super) fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let bitmap = context.bitmap();
    let size = bitmap.size();
    let palette = context.palette_covering(bitmap.highest_index());
    let settings = choose_settings(context, &palette);

    let stride = header::stride(bitmap.width(), settings.bits_per_pixel);
    let pixels_length = stride * size.height() as usize;
    let headers_length = header::FILE_HEADER_LENGTH + header::WINDOWS_V1_LENGTH;
    let pixels_start = headers_length + palette.len() * header::ENTRY_LENGTH;
    let file_length = pixels_start + pixels_length;

    let mut file = Vec::with_capacity(file_length);
    write_file_header(&mut file, file_length, pixels_start);
    write_info_header(&mut file, size, settings, pixels_length, palette.len());
    for &Rgb([red, green, blue]) in palette.colors() {
        file.extend([blue, green, red, 0]);
    }

    file.resize(file_length, 0);
    let stored_rows = file[pixels_start..].chunks_mut(stride);
    for (row, stored_row) in bitmap.rows().rev().zip(stored_rows) {
        task::cancel_point(row.len());
        bits::pack(row, settings.bits_per_pixel, stored_row);
    }
    Ok(file)
}

/// The settings that the picture was read with. It stays at 1 or 4 bits per pixel as long as its
/// palette fits, and otherwise gets 8.
fn choose_settings(context: &EncodeContext, palette: &Palette) -> Settings {
    let settings =
        Settings::restore(&context.document.meta.opaque_chunks).unwrap_or(DEFAULT_SETTINGS);
    match settings.bits_per_pixel {
        bits @ (1 | 4) if palette.len() <= 1 << bits => settings,
        _ => Settings { bits_per_pixel: 8, ..settings },
    }
}

fn write_file_header(file: &mut Vec<u8>, file_length: usize, pixels_start: usize) {
    let reserved = [0; 4];

    file.extend(header::MAGIC);
    file.extend((file_length as u32).to_le_bytes());
    file.extend(reserved);
    file.extend((pixels_start as u32).to_le_bytes());
}

fn write_info_header(
    file: &mut Vec<u8>,
    size: Size,
    settings: Settings,
    pixels_length: usize,
    color_count: usize,
) {
    let planes = 1u16;
    // Zero means that all colours are important.
    let important_colors = 0u32;

    file.extend((header::WINDOWS_V1_LENGTH as u32).to_le_bytes());
    file.extend(size.width().to_le_bytes());
    file.extend(size.height().to_le_bytes());
    file.extend(planes.to_le_bytes());
    file.extend(u16::from(settings.bits_per_pixel).to_le_bytes());
    file.extend(header::UNCOMPRESSED.to_le_bytes());
    file.extend((pixels_length as u32).to_le_bytes());
    file.extend(settings.resolution);
    file.extend((color_count as u32).to_le_bytes());
    file.extend(important_colors.to_le_bytes());
}
