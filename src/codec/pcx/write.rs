//! Encoding a PCX: in the layout asked for, or else in its own while the picture fits that.

use super::header::{Header, Layout};
use super::runs::Packer;
use super::{KEPT_HEADER, KEPT_MARKER, palette};
use crate::codec::truecolor::is_in_order_of_appearance;
use crate::codec::{Feature, Result, Writing, bits, parallel, unfit};
use crate::picture::{Bitmap, Depth, Document, Palette};
use std::ops::ControlFlow;

/// About so many pixels are packed at a time.
const BAND: usize = 1 << 17;

pub(super) fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    let (document, bitmap) = (writing.document, writing.bitmap());
    let mut header =
        document.meta.kept.get(KEPT_HEADER).map_or_else(|| Ok(Header::new()), Header::read)?;
    header.set_screen(document.meta.screen);
    header = match writing.options.layout {
        Some(asked) => in_layout_asked(writing, &header, asked.into(), &bitmap)?,
        None => {
            let own = header.layout().ok().filter(|own| {
                own.bits_a_pixel() >= 8 || document.palette.len() <= 1 << own.bits_a_pixel()
            });
            let fitting = own.and_then(|own| in_layout(&header, own, document, &bitmap));
            if fitting.is_none() && document.meta.kept.get(KEPT_HEADER).is_some() {
                writing
                    .warn("the picture no longer fits its PCX layout, and now has 8 bits a pixel");
            }
            fitting.unwrap_or_else(|| header.with_shape(bitmap.size(), Layout::VGA))
        }
    };
    let layout = header.layout()?;
    if layout.bits_a_pixel() > 8 && !is_in_order_of_appearance(bitmap.pixels(), &document.palette) {
        writing.lose(Feature::Indices, "a truecolor PCX keeps the colours, but not their indices");
    }
    writing.capabilities.transparency = layout == Layout::RGBA;

    // Untouched pages of the reserve cost nothing, and a growing file would be copied.
    let mut file = Vec::with_capacity(bitmap.pixels().len() * 3 / 2 + 1024);
    file.extend(header.0);
    write_lines(&header, &bitmap, document, &mut file)?;
    if layout == Layout::VGA {
        let genus = document.meta.kept.get(KEPT_MARKER) == Some(&[palette::GENUS_MARKER])
            && document.palette.colors().iter().all(|&color| Depth::VGA.snap(color) == color);
        file.push(if genus { palette::GENUS_MARKER } else { palette::MARKER });
        file.extend(document.palette.to_bytes(256, if genus { Depth::VGA } else { Depth::FULL }));
    }
    Ok(file)
}

fn in_layout_asked(
    writing: &mut Writing,
    header: &Header,
    layout: Layout,
    bitmap: &Bitmap,
) -> Result<Header> {
    if layout.bits_a_pixel() < 8 {
        writing.require_colors(bitmap, 1 << layout.bits_a_pixel())?;
    }
    if layout.bits_a_pixel() == 1
        && writing.document.palette.table()[..2] != *Palette::greys(2).colors()
    {
        writing.warn("most other programs show a 1-bit PCX in black and white");
    }
    in_layout(header, layout, writing.document, bitmap).ok_or_else(|| {
        unfit("readers would take this palette for CGA settings; use the 4-bit layout")
    })
}

/// The header for a layout, if the picture would read back from it. Some palettes of two or
/// four colours would not.
fn in_layout(
    header: &Header,
    layout: Layout,
    document: &Document,
    bitmap: &Bitmap,
) -> Option<Header> {
    let mut header = header.with_shape(bitmap.size(), layout);
    if layout.bits_a_pixel() >= 8 {
        return Some(header);
    }
    let count = 1 << layout.bits_a_pixel();
    let reads_back = |header: &Header| {
        let read = palette::in_header(header, bitmap.size(), count).unwrap_or_else(Palette::ega);
        read.to_bytes(count, Depth::FULL) == document.palette.to_bytes(count, Depth::FULL)
    };
    if !reads_back(&header) {
        header.set_colors(&document.palette.to_bytes(16, Depth::FULL));
    }
    (reads_back(&header) && usize::from(bitmap.highest_index()) < count).then_some(header)
}

fn write_lines(
    header: &Header,
    bitmap: &Bitmap,
    document: &Document,
    file: &mut Vec<u8>,
) -> Result<()> {
    let (layout, colors) = (header.layout()?, document.palette.table());
    let channel = |index: u8, plane: usize| {
        colors[usize::from(index)]
            .0
            .get(plane)
            .copied()
            .unwrap_or(if Some(index) == document.transparent() { 0 } else { 255 })
    };
    let pack = |band: &&[u8]| {
        let (mut line, mut packer) = (vec![0; header.stride()], Packer::new(header.stride()));
        let mut packed = Vec::with_capacity(2 * band.len());
        for row in band.chunks(bitmap.width()) {
            for plane in 0..layout.1.into() {
                match layout {
                    Layout(24, _) => line
                        .iter_mut()
                        .zip(
                            row.iter()
                                .flat_map(|&index| [2, 1, 0].map(|plane| channel(index, plane))),
                        )
                        .for_each(|(byte, value)| *byte = value),
                    Layout(bits, 1) => bits::pack(row, bits, &mut line),
                    Layout(8, _) => line
                        .iter_mut()
                        .zip(row)
                        .for_each(|(byte, &index)| *byte = channel(index, plane)),
                    _ => bits::split_plane(row, plane, &mut line),
                }
                if header.is_compressed() {
                    packer.pack(&line, &mut packed)
                } else {
                    packed.extend(&line)
                }
            }
        }
        packed
    };
    let bands: Vec<_> = bitmap.pixels().chunks(BAND.next_multiple_of(bitmap.width())).collect();
    parallel::in_order(&bands, pack, |_, packed| {
        file.extend(packed);
        ControlFlow::Continue(())
    });
    Ok(())
}
