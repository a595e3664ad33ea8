//! Encoding a PCX, in the layout that it came in while the picture still fits that.

use super::header::{Header, Layout};
use super::{KEPT_HEADER, KEPT_MARKER, palette, runs};
use crate::codec::{Result, Writing, bits};
use crate::picture::{Bitmap, Depth, Document};

pub(super) fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    let (document, bitmap) = (writing.document, writing.bitmap());
    let mut header =
        document.meta.kept.get(KEPT_HEADER).map_or_else(|| Ok(Header::new()), Header::read)?;
    header.set_screen(document.meta.screen);

    let own = header.layout().ok().filter(|layout| layout.bits_a_pixel() < 8);
    match own.and_then(|layout| with_colors(&header, layout, document, &bitmap)) {
        Some(small) => header = small,
        None => header.set_shape(bitmap.size(), Layout::VGA),
    }

    let mut file = header.0.to_vec();
    write_lines(&header, &bitmap, &mut file)?;
    if header.layout()? == Layout::VGA {
        let genus = document.meta.kept.get(KEPT_MARKER) == Some(&[palette::GENUS_MARKER])
            && document.palette.colors().iter().all(|&color| Depth::VGA.snap(color) == color);
        file.push(if genus { palette::GENUS_MARKER } else { palette::MARKER });
        file.extend(document.palette.to_bytes(256, if genus { Depth::VGA } else { Depth::FULL }));
    }
    Ok(file)
}

/// The header for a layout of at most 16 colours, if the picture would read back from it.
/// Some palettes would not, since readers take them for CGA settings.
fn with_colors(
    header: &Header,
    layout: Layout,
    document: &Document,
    bitmap: &Bitmap,
) -> Option<Header> {
    let count = 1 << layout.bits_a_pixel();
    if usize::from(bitmap.highest_index()) >= count || document.palette.len() > count {
        return None;
    }
    let reads_back = |header: &Header| {
        let read = palette::in_header(header, bitmap.size(), count)
            .unwrap_or_else(crate::picture::Palette::ega);
        read.to_bytes(count, Depth::FULL) == document.palette.to_bytes(count, Depth::FULL)
    };
    let mut header = header.clone();
    header.set_shape(bitmap.size(), layout);
    if !reads_back(&header) {
        header.set_colors(&document.palette.to_bytes(16, Depth::FULL));
    }
    reads_back(&header).then_some(header)
}

fn write_lines(header: &Header, bitmap: &Bitmap, file: &mut Vec<u8>) -> Result<()> {
    let Layout(bits, planes) = header.layout()?;
    let mut line = vec![0; header.stride()];
    for row in bitmap.rows() {
        for plane in 0..planes.into() {
            match planes {
                1 => bits::pack(row, bits, &mut line),
                _ => bits::split_plane(row, plane, &mut line),
            }
            if header.is_compressed() {
                runs::pack(&line, file);
            } else {
                file.extend(&line);
            }
        }
    }
    Ok(())
}
