//! Decoding ILBM and PBM.

use std::collections::BTreeSet;

use super::{
    EXTRA_HALF_BRITE, FULL_PALETTE, HOLD_AND_MODIFY, KEPT_HEADER, KEPT_INDEXED, KEPT_NIBBLES,
    KEPT_OTHERS, KEPT_VIEW_MODE, chunks, form, half_brite, has_empty_nibbles, put_chunk,
};
use crate::codec::bytes::Reader;
use crate::codec::{Reading, Result, Truecolor, bits, damaged, packbits, text, unsupported};
use crate::picture::{Aspect, Bitmap, Cycle, Depth, Document, Metadata, Palette, Point, Size};

const MASK_PLANE: u8 = 1;
const TRANSPARENT_INDEX: u8 = 2;

pub(super) fn decode(bytes: &[u8], planar: bool, reading: &mut Reading) -> Result<Document> {
    let form = form(bytes);
    let find = |wanted: &[u8; 4]| {
        form.iter().find(|(name, _)| name == wanted).map(|&(_, content)| content)
    };
    let header: [u8; 20] = Reader::new(
        find(b"BMHD").ok_or_else(|| damaged("the IFF file has no bitmap header"))?,
        "the IFF header",
    )
    .array()?;
    let word = |at: usize| u16::from_be_bytes([header[at], header[at + 1]]);
    let (size, planes, masking) =
        (Size::new(word(0).into(), word(2).into())?, usize::from(header[8]), header[9]);
    let view_mode = find(b"CAMG")
        .and_then(|mode| Reader::new(mode, "CAMG").u32_be().ok())
        .or(match (planes, find(b"CMAP").map(|colors| colors.len() / 3)) {
            // Six planes can only be one of these two, if the palette is too short for them.
            (6, Some(..=16)) => Some(HOLD_AND_MODIFY),
            (6, Some(17..=32)) => Some(EXTRA_HALF_BRITE),
            _ => None,
        })
        .filter(|_| planar)
        .unwrap_or(0);
    // No Amiga had square pixels.
    let is_old =
        planar && planes <= 8 && header[11] & FULL_PALETTE == 0 && header[14..16] != [1, 1];
    let has_nibbles = is_old && find(b"CMAP").is_some_and(has_empty_nibbles);
    if view_mode & HOLD_AND_MODIFY != 0 && (5..=8).contains(&planes) {
        return Err(unsupported("Amiga HAM pictures are not supported"));
    }
    if !(matches!(planes, 1..=8) || planar && matches!(planes, 24 | 32)) {
        return Err(unsupported(format!("an IFF picture of {planes} planes is not supported")));
    }

    let width = size.width() as usize;
    let stride = if planar { width.div_ceil(16) * 2 } else { width.next_multiple_of(2) };
    let line = if planar { stride * (planes + usize::from(masking == MASK_PLANE)) } else { stride };
    let lines = read_body(
        find(b"BODY").ok_or_else(|| damaged("the IFF file has no pixels"))?,
        header[10],
        size,
        line,
        reading,
    )?;
    // The bits of some planes, as a bitmap.
    let gather = |planes: std::ops::Range<usize>| {
        let mut bitmap = Bitmap::new(size, 0);
        for (row, line) in bitmap.rows_mut().zip(lines.chunks(line)) {
            let packed = line.chunks(stride).skip(planes.start).take(planes.len());
            if planar {
                packed.enumerate().for_each(|(plane, packed)| bits::merge_plane(packed, plane, row))
            } else {
                bits::unpack(line, 8, row)
            }
        }
        bitmap
    };

    let mut document = if planes > 8 {
        let channels: Vec<Bitmap> =
            (0..planes).step_by(8).map(|first| gather(first..first + 8)).collect();
        let pixel = |x: usize, y: usize| {
            std::array::from_fn(|channel| {
                channels.get(channel).map_or(255, |bitmap| bitmap.row(y as i32)[x])
            })
        };
        Truecolor::from_fn(size, pixel).ignoring_empty_alpha().index(reading)
    } else {
        let palette = find(b"CMAP")
            .map(|colors| {
                colors
                    .iter()
                    .map(|byte| if has_nibbles { byte | byte >> 4 } else { *byte })
                    .collect::<Vec<_>>()
            })
            .map(|colors| Palette::from_bytes(&colors, Depth::FULL))
            .unwrap_or_else(|| {
                reading.warn("the file has no palette, so greys are shown");
                Palette::greys(1 << planes)
            });
        let palette = if planes == 6 && view_mode & EXTRA_HALF_BRITE != 0 {
            half_brite(&palette)
        } else {
            palette
        };
        let mut document = Document::new(gather(0..planes), palette);
        document.meta.transparent = match masking {
            TRANSPARENT_INDEX => Some(header[13]),
            MASK_PLANE if planar => {
                masked_index(&document.flatten(0), &gather(planes..planes + 1), reading)
            }
            _ => None,
        };
        document
    };
    document.meta.screen =
        Some((word(16), word(18))).filter(|&(width, height)| width > 0 && height > 0);
    document.meta.kept.set(KEPT_HEADER, &header);
    document.meta.kept.set(KEPT_NIBBLES, &[1][..has_nibbles.into()]);
    if view_mode != 0 {
        document.meta.kept.set(KEPT_VIEW_MODE, &view_mode.to_be_bytes());
    }
    read_metadata(&form, &mut document.meta, reading);
    Ok(document)
}

fn read_body(
    body: &[u8],
    compression: u8,
    size: Size,
    line: usize,
    reading: &mut Reading,
) -> Result<Vec<u8>> {
    let length = line * size.height() as usize;
    let lines = match compression {
        0 => body[..length.min(body.len())].to_vec(),
        1 => packbits::unpack(body, length).0,
        other => return Err(unsupported(format!("IFF compression {other} is not supported"))),
    };
    reading.found_rows(size, lines.len() / line)?;
    Ok(lines)
}

/// The index that a mask hides, if it hides all of one and nothing else.
fn masked_index(bitmap: &Bitmap, mask: &Bitmap, reading: &mut Reading) -> Option<u8> {
    let mut pixels = bitmap.pixels().iter().zip(mask.pixels());
    let (&hidden, _) = pixels.clone().find(|&(_, &shown)| shown == 0)?;
    if pixels.all(|(&index, &shown)| (index == hidden) == (shown == 0)) {
        return Some(hidden);
    }
    reading.alter("the stencil mask was dropped, since it is not one index");
    None
}

fn read_metadata(form: &[([u8; 4], &[u8])], meta: &mut Metadata, reading: &mut Reading) {
    let mut others = Vec::new();
    for &(name, content) in form {
        match (&name, content) {
            // The thumbnail would go stale.
            (b"BMHD" | b"CMAP" | b"BODY" | b"TINY", _) => {}
            (b"CAMG", _) => meta.kept.set(KEPT_VIEW_MODE, content),
            (b"CRNG", &[_, _, a, b, c, d, e, f, ..]) if meta.cycles.len() < Cycle::MAX_COUNT => {
                meta.cycles.push(Cycle::from_record([a, b, c, d, e, f]))
            }
            (b"ANNO", _) if meta.comment.is_empty() => {
                meta.comment = text::from_amiga(content).trim_end_matches('\0').to_owned()
            }
            (b"SHAM" | b"CTBL" | b"PCHG" | b"BEAM", _) => {
                reading.alter("the palette's changes from line to line were dropped")
            }
            _ => others.push((name, content)),
        }
    }
    keep(others, meta);
}

/// Keeps chunks by what would make them wrong.
fn keep<'a>(chunks: impl IntoIterator<Item = ([u8; 4], &'a [u8])>, meta: &mut Metadata) {
    let (mut all, mut names, mut others) = (Vec::new(), BTreeSet::new(), Vec::new());
    for (name, content) in chunks {
        match (&name, content.as_chunks()) {
            (b"GRAB", (&[x, y], [])) => {
                let [x, y] = [x, y].map(i16::from_be_bytes);
                meta.origin = Some(Point::new(x.into(), y.into()));
                continue;
            }
            // More kinds of colour cycle, and inks and names for the entries.
            (b"CRNG" | b"DRNG" | b"CCRT" | b"BRNG" | b"CMYK" | b"CNAM", _) => {
                names.insert(text::from_latin1(&name));
            }
            _ => put_chunk(&mut others, &name, content),
        }
        put_chunk(&mut all, &name, content);
    }
    if !names.is_empty() {
        let name = format!("the IFF file's {}", Vec::from_iter(names).join(", "));
        meta.kept.set_dependent(KEPT_INDEXED, &all, &[Aspect::Indices], Some(&name));
    }
    meta.kept.set(KEPT_OTHERS, &others);
}

/// Sorts the chunks that were kept without regard to what they depend on.
pub(in crate::codec) fn upgrade(meta: &mut Metadata) {
    let bytes = meta.kept.take(KEPT_OTHERS).unwrap_or_default();
    keep(chunks(&bytes), meta);
}
