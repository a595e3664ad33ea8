//! Encoding ILBM and PBM.

use super::{
    EXTRA_HALF_BRITE, FULL_PALETTE, HOLD_AND_MODIFY, KEPT_HEADER, KEPT_INDEXED, KEPT_NIBBLES,
    KEPT_OTHERS, KEPT_VIEW_MODE, half_brite, has_empty_nibbles, put_chunk,
};
use crate::codec::{Result, Writing, bits, packbits, text};
use crate::picture::{Bitmap, Depth};

pub(super) fn encode(writing: &mut Writing, planar: bool) -> Result<Vec<u8>> {
    let (meta, bitmap) = (&writing.document.meta, writing.bitmap());
    let palette = writing.palette_covering(bitmap.highest_index());
    let size = bitmap.size();

    // Square pixels on a screen of the picture's size, unless the file said otherwise.
    let mut header: [u8; 20] = meta
        .kept
        .get(KEPT_HEADER)
        .and_then(|header| header.try_into().ok())
        .unwrap_or([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0]);
    // A palette may be longer than the planes can reach.
    let own = header[8] <= 8 && u16::from(bitmap.highest_index()) < 1 << header[8] && header[8] > 0;
    let planes = if !planar {
        8
    } else if own {
        header[8]
    } else {
        bits::needed_for(palette.len())
    };
    let (width, height) = (size.width() as u16, size.height() as u16);
    let screen = meta.screen.unwrap_or((width, height));
    for (at, word) in [(0, width), (2, height), (16, screen.0), (18, screen.1)] {
        header[at..at + 2].copy_from_slice(&word.to_be_bytes());
    }
    (header[8], header[9], header[10]) = (planes, 2 * u8::from(meta.transparent.is_some()), 1);
    header[13] = meta.transparent.unwrap_or(header[13]);

    let own_mode =
        meta.kept.get(KEPT_VIEW_MODE).and_then(|mode| mode.try_into().ok()).map(u32::from_be_bytes);
    let halved = planes == 6
        && own_mode.is_some_and(|mode| mode & EXTRA_HALF_BRITE != 0)
        && palette == half_brite(&palette);
    let mut form = if planar { b"ILBM".to_vec() } else { b"PBM ".to_vec() };
    let mut colors = palette.to_bytes(if halved { 32 } else { palette.len() }, Depth::FULL);
    let fits_nibbles =
        planar && colors.len() <= 3 * 64 && colors.iter().all(|byte| byte % 0x11 == 0);
    if meta.kept.get(KEPT_NIBBLES).is_some() && fits_nibbles {
        colors.iter_mut().for_each(|byte| *byte &= 0xF0);
    } else if has_empty_nibbles(&colors) {
        header[11] |= FULL_PALETTE;
    }
    put_chunk(&mut form, b"BMHD", &header);
    put_chunk(&mut form, b"CMAP", &colors);
    // Without a view mode, readers guess that six planes are half-brite or HAM.
    if let Some(mode) = own_mode.or((planes == 6).then_some(0)) {
        let kept = if halved { !HOLD_AND_MODIFY } else { !(HOLD_AND_MODIFY | EXTRA_HALF_BRITE) };
        put_chunk(&mut form, b"CAMG", &(mode & kept).to_be_bytes());
    }
    meta.cycles.iter().for_each(|cycle| {
        put_chunk(&mut form, b"CRNG", &[&[0, 0][..], &cycle.to_record()].concat())
    });
    if !meta.comment.is_empty() {
        put_chunk(&mut form, b"ANNO", &text::to_amiga(&meta.comment));
    }
    if let Some(origin) = meta.origin {
        match [origin.x, origin.y].map(i16::try_from) {
            [Ok(x), Ok(y)] => {
                put_chunk(&mut form, b"GRAB", [x, y].map(i16::to_be_bytes).as_flattened())
            }
            _ => writing.capabilities.origin = false,
        }
    }
    form.extend(meta.kept.get(KEPT_INDEXED).or(meta.kept.get(KEPT_OTHERS)).unwrap_or_default());
    put_chunk(&mut form, b"BODY", &body(&bitmap, planar.then_some(planes.into())));

    let mut file = Vec::new();
    put_chunk(&mut file, b"FORM", &form);
    Ok(file)
}

/// Rows of so many planes, or with none, of a byte a pixel.
fn body(bitmap: &Bitmap, planes: Option<usize>) -> Vec<u8> {
    let mut line = vec![
        0;
        if planes.is_some() {
            bitmap.width().div_ceil(16) * 2
        } else {
            bitmap.width().next_multiple_of(2)
        }
    ];
    let mut body = Vec::new();
    for row in bitmap.rows() {
        for plane in 0..planes.unwrap_or(1) {
            if planes.is_some() {
                bits::split_plane(row, plane, &mut line)
            } else {
                bits::pack(row, 8, &mut line)
            }
            packbits::pack(&line, &mut body);
        }
    }
    body
}
