//! Encoding a TGA with a colour map. It is run-length encoded only if it was read that way.

use super::header::{COLOR_MAPPED, HAS_MAP, Header, RUN_LENGTH};
use super::{FOOTER_OFFSETS_LENGTH, FOOTER_SIGNATURE, RUN_LENGTH_KEY, runs};
use crate::codec::{EncodeContext, Feature, Result, text};
use crate::picture::{Palette, Rgb};
use crate::task;

const MAX_COMMENT_LENGTH: usize = 255;

pub(super) fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let meta = &context.document.meta;
    let bitmap = context.bitmap();
    let palette = context.palette_covering(bitmap.highest_index());
    let alpha = meta.alpha_table();
    let comment = encode_comment(context);
    let is_run_length = meta.opaque_chunks.get(RUN_LENGTH_KEY).is_some();

    let alpha_bits = if alpha.is_empty() { 0 } else { 8 };
    let header = Header {
        comment_length: comment.len() as u8,
        map_type: HAS_MAP,
        image_type: if is_run_length { COLOR_MAPPED | RUN_LENGTH } else { COLOR_MAPPED },
        first_map_index: 0,
        map_entry_count: palette.len() as u16,
        bits_per_map_entry: 24 + alpha_bits,
        position: [0; 4],
        width: bitmap.size().width() as u16,
        height: bitmap.size().height() as u16,
        bits_per_pixel: 8,
        // Without any flags here, the pixels start at the bottom left.
        descriptor: alpha_bits,
    };

    let mut file = header.to_bytes();
    file.extend(comment);
    write_color_map(&mut file, &palette, &alpha);
    for row in bitmap.rows().rev() {
        task::cancel_point(row.len());
        if is_run_length {
            runs::pack(row, &mut file);
        } else {
            file.extend(row);
        }
    }

    // Offsets of zero say that there is no extension area and no developer area.
    file.extend([0; FOOTER_OFFSETS_LENGTH]);
    file.extend(FOOTER_SIGNATURE);
    Ok(file)
}

/// The bytes of the document's comment, cut to the length that the format allows.
fn encode_comment(context: &mut EncodeContext) -> Vec<u8> {
    let mut comment = text::to_dos(&context.document.meta.comment);
    if comment.len() > MAX_COMMENT_LENGTH {
        comment.truncate(MAX_COMMENT_LENGTH);
        context.warn_lost(Feature::Comment, "the comment was cut to 255 bytes");
    }
    comment
}

/// Appends the colour map. Unless `alpha` is empty, each entry ends in its opacity.
fn write_color_map(file: &mut Vec<u8>, palette: &Palette, alpha: &[u8]) {
    for (index, &Rgb([red, green, blue])) in palette.colors().iter().enumerate() {
        file.extend([blue, green, red]);
        if !alpha.is_empty() {
            file.push(alpha.get(index).copied().unwrap_or(255));
        }
    }
}
