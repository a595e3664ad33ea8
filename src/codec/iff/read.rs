//! Decoding ILBM and PBM.

use super::amiga::{self, EXTRA_HALF_BRITE, HALF_BRITE_PLANES, HOLD_AND_MODIFY};
use super::body::{Body, Layout};
use super::chunk::Form;
use super::header::{self, Header};
use super::metadata;
use crate::codec::{DecodeContext, Result, Truecolor, damaged, unsupported};
use crate::picture::{Bitmap, Depth, Document, Palette, Size};

/// The most planes that an indexed picture has. One with more stores colours.
const MAX_INDEXED_PLANES: usize = 8;
/// How many planes each of red, green, blue and alpha takes in a picture that stores colours.
const PLANES_PER_CHANNEL: usize = 8;

pub(super) fn decode(
    bytes: &[u8],
    layout: Layout,
    context: &mut DecodeContext,
) -> Result<Document> {
    let form = Form::parse(bytes);
    let Some(header) = form.find(b"BMHD") else {
        return Err(damaged("the IFF file has no bitmap header"));
    };
    let header = Header::parse(header)?;
    let size = Size::new(header.width.into(), header.height.into())?;
    let view_mode = view_mode(&form, &header, layout);
    check_supported(&header, layout, view_mode)?;

    let Some(body) = form.find(b"BODY") else {
        return Err(damaged("the IFF file has no pixels"));
    };
    let body = Body::read(body, &header, size, layout, context)?;

    let planes = usize::from(header.planes);
    let mut document = if planes > MAX_INDEXED_PLANES {
        read_truecolor(&body, planes, size).into_indexed(context)
    } else {
        let mut palette = read_palette(&form, &header, layout, context);
        if header.planes == HALF_BRITE_PLANES && view_mode & EXTRA_HALF_BRITE != 0 {
            palette = amiga::half_brite_palette(&palette);
        }
        read_indexed(&body, &header, layout, palette, context)
    };

    let meta = &mut document.meta;
    if header.screen_width > 0 && header.screen_height > 0 {
        meta.screen = Some((header.screen_width, header.screen_height));
    }
    header.preserve(&mut meta.opaque_chunks);
    if has_four_bit_palette(&form, &header, layout) {
        meta.opaque_chunks.set(amiga::FOUR_BIT_PALETTE_KEY, &[1]);
    }
    if view_mode != 0 {
        meta.opaque_chunks.set(amiga::VIEW_MODE_KEY, &view_mode.to_be_bytes());
    }
    metadata::read(&form, meta, context);
    Ok(document)
}

/// The Amiga view mode that applies to the picture, or 0 if none does.
fn view_mode(form: &Form, header: &Header, layout: Layout) -> u32 {
    if layout == Layout::Chunky {
        return 0;
    }
    if let Some(content) = form.find(b"CAMG")
        && let Some(&mode) = content.first_chunk::<4>()
    {
        return u32::from_be_bytes(mode);
    }

    // Six planes can only be one of these two modes, if the palette is too short for 64 colours.
    let color_count = form.find(b"CMAP").map(|levels| levels.len() / 3);
    match (header.planes, color_count) {
        (HALF_BRITE_PLANES, Some(..=16)) => HOLD_AND_MODIFY,
        (HALF_BRITE_PLANES, Some(17..=32)) => EXTRA_HALF_BRITE,
        _ => 0,
    }
}

fn check_supported(header: &Header, layout: Layout, view_mode: u32) -> Result<()> {
    let is_ham = view_mode & HOLD_AND_MODIFY != 0;
    match header.planes {
        5..=8 if is_ham => Err(unsupported("Amiga HAM pictures are not supported")),
        1..=8 => Ok(()),
        24 | 32 if layout == Layout::Planar => Ok(()),
        planes => Err(unsupported(format!("an IFF picture of {planes} planes is not supported"))),
    }
}

/// Reads a picture whose planes are those of red, green, blue and perhaps alpha.
fn read_truecolor(body: &Body, planes: usize, size: Size) -> Truecolor {
    let mut channels = Vec::new();
    for first_plane in (0..planes).step_by(PLANES_PER_CHANNEL) {
        channels.push(body.to_bitmap(first_plane..first_plane + PLANES_PER_CHANNEL));
    }
    let pixel_at = |x: usize, y: usize| {
        std::array::from_fn(|channel| match channels.get(channel) {
            Some(levels) => levels.row(y as i32)[x],
            // Without planes for alpha, the picture is opaque.
            None => 255,
        })
    };
    Truecolor::from_fn(size, pixel_at).ignoring_empty_alpha()
}

fn read_palette(
    form: &Form,
    header: &Header,
    layout: Layout,
    context: &mut DecodeContext,
) -> Palette {
    let Some(levels) = form.find(b"CMAP") else {
        context.warn("the file has no palette, so greys are shown");
        return Palette::greys(1 << header.planes);
    };
    if has_four_bit_palette(form, header, layout) {
        Palette::from_bytes(&amiga::widen_four_bit(levels), Depth::FULL)
    } else {
        Palette::from_bytes(levels, Depth::FULL)
    }
}

/// Whether the file comes from an early Amiga, and so has four bits per channel in its palette.
fn has_four_bit_palette(form: &Form, header: &Header, layout: Layout) -> bool {
    // No Amiga had square pixels.
    let may_be_from_amiga = layout == Layout::Planar
        && usize::from(header.planes) <= MAX_INDEXED_PLANES
        && header.pixel_aspect != header::SQUARE_PIXELS;
    let claims_eight_bits = header.flags & header::FULL_PALETTE != 0;
    may_be_from_amiga && !claims_eight_bits && form.find(b"CMAP").is_some_and(amiga::looks_four_bit)
}

fn read_indexed(
    body: &Body,
    header: &Header,
    layout: Layout,
    palette: Palette,
    context: &mut DecodeContext,
) -> Document {
    let planes = usize::from(header.planes);
    let bitmap = body.to_bitmap(0..planes);
    let transparent = match header.masking {
        header::TRANSPARENT_INDEX => Some(header.transparent_index),
        header::MASK_PLANE if layout == Layout::Planar => {
            let mask = body.to_bitmap(planes..planes + 1);
            masked_index(&bitmap, &mask, context)
        }
        _ => None,
    };

    let mut document = Document::new(bitmap, palette);
    document.meta.transparent = transparent;
    document
}

/// The index that a mask hides, if it hides all pixels of that index and no others. Any other mask
/// that hides something is reported as lost.
fn masked_index(bitmap: &Bitmap, mask: &Bitmap, context: &mut DecodeContext) -> Option<u8> {
    const HIDDEN: u8 = 0;

    let first_hidden = mask.pixels().iter().position(|&bit| bit == HIDDEN)?;
    let hidden_index = bitmap.pixels()[first_hidden];
    let mut pixels = bitmap.pixels().iter().zip(mask.pixels());
    if pixels.all(|(&index, &bit)| (index == hidden_index) == (bit == HIDDEN)) {
        return Some(hidden_index);
    }
    context.warn_altered("the stencil mask was dropped, since it does not match a single colour");
    None
}
