//! The Amiga's bitplanes, with no header. A row is padded to whole words. The planes come one
//! after the other, or are interleaved row by row. A mask is one more plane, set where the picture is.

use super::{report_palette, source, supply_palette};
use crate::codec::{
    Capabilities, Codec, Reading, Result, Signature, Writing, bits, damaged, unfit,
};
use crate::picture::{Bitmap, Document, Palette, Size};

pub const PLANES: Codec = codec::<false, false>("amiga", "Amiga bitplanes");
pub const PLANES_MASKED: Codec = codec::<false, true>("amiga-mask", "Amiga bitplanes with a mask");
pub const INTERLEAVED: Codec =
    codec::<true, false>("amiga-interleaved", "interleaved Amiga bitplanes");
pub const INTERLEAVED_MASKED: Codec =
    codec::<true, true>("amiga-interleaved-mask", "interleaved Amiga bitplanes with a mask");

const KEPT_PLANES: &str = "amiga.planes";

const fn codec<const INTERLEAVED: bool, const MASKED: bool>(
    name: &'static str,
    title: &'static str,
) -> Codec {
    Codec {
        name,
        title,
        extensions: &["bpl"],
        capabilities: Capabilities { transparency: MASKED, ..Capabilities::PLAIN },
        signature: Signature::None,
        decode: |bytes, reading| decode(bytes, INTERLEAVED, MASKED, reading),
        encode: |writing| encode(writing, INTERLEAVED, MASKED),
    }
}

fn stride(size: Size) -> usize {
    size.width().div_ceil(16) as usize * 2
}

/// The row and the plane of each line of a file.
fn lines(size: Size, planes: usize, is_interleaved: bool) -> impl Iterator<Item = (i32, usize)> {
    let height = size.height() as usize;
    (0..planes * height).map(move |line| {
        if is_interleaved {
            ((line / planes) as i32, line % planes)
        } else {
            ((line % height) as i32, line / height)
        }
    })
}

fn decode(
    bytes: &[u8],
    is_interleaved: bool,
    is_masked: bool,
    reading: &mut Reading,
) -> Result<Document> {
    let size = reading
        .options
        .size
        .ok_or_else(|| damaged("bitplanes do not tell their size; give it with --size"))?;
    let each = stride(size) * size.height() as usize;
    let planes = (bytes.len() / each).saturating_sub(is_masked.into());
    if !bytes.len().is_multiple_of(each) || !(1..=8 - usize::from(is_masked)).contains(&planes) {
        return Err(damaged(format!(
            "{} bytes are not a few planes of {size}, which take {each} each",
            bytes.len()
        )));
    }
    let mut bitmap = Bitmap::new(size, 0);
    for ((y, plane), line) in
        lines(size, bytes.len() / each, is_interleaved).zip(bytes.chunks(stride(size)))
    {
        bits::merge_plane(line, plane, bitmap.row_mut(y));
    }
    // The mask has arrived as the highest bit. What it hides becomes an entry after the colours.
    let clear = is_masked.then(|| 1u8 << planes);
    if let Some(clear) = clear {
        if bitmap.pixels().iter().any(|index| (1..clear).contains(index)) {
            reading.alter("the pixels under the mask were dropped");
        }
        bitmap = bitmap.translated(&std::array::from_fn(|index| {
            (index as u8).checked_sub(clear).unwrap_or(clear)
        }));
    }
    let mut document = Document::new(bitmap, Palette::greys(2));
    supply_palette(&mut document, Palette::greys(1 << planes), reading);
    clear.into_iter().for_each(|clear| document.palette.cover(clear));
    document.meta.transparent = clear;
    document.meta.kept.set(KEPT_PLANES, &[planes as u8]);
    Ok(document)
}

fn encode(writing: &mut Writing, is_interleaved: bool, is_masked: bool) -> Result<Vec<u8>> {
    let (document, bitmap) = (writing.document, writing.bitmap());
    let clear = document.transparent().filter(|_| is_masked);
    let colors = bitmap.translated(&std::array::from_fn(|index| {
        if Some(index as u8) == clear { 0 } else { index as u8 }
    }));
    let entries =
        document.palette.len() - usize::from(clear == Some(document.palette.last_index()));
    let own = document
        .meta
        .kept
        .get(KEPT_PLANES)
        .map_or(bits::needed_for(entries.max(2)), |kept| kept[0].min(8));
    let planes = usize::from(own.max(bits::needed_for(usize::from(colors.highest_index()) + 1)));
    if is_masked && planes == 8 {
        return Err(unfit(
            "with a mask there are at most 128 colours; `palette reduce` mends that",
        ));
    }
    if is_masked && clear.map(usize::from) != Some(1 << planes) {
        writing.lose(
            crate::codec::Feature::Indices,
            format!("the mask opens as index {}", 1 << planes),
        );
    }
    report_palette(writing);
    let mask = bitmap.translated(&std::array::from_fn(|index| (Some(index as u8) != clear).into()));
    let (mut file, mut line) = (Vec::new(), vec![0; stride(bitmap.size())]);
    for (y, plane) in lines(bitmap.size(), planes + usize::from(is_masked), is_interleaved) {
        if plane < planes {
            bits::split_plane(colors.row(y), plane, &mut line)
        } else {
            bits::split_plane(mask.row(y), 0, &mut line)
        }
        file.extend(&line);
    }
    Ok(source::wrap(file, ("dc.b", "$"), writing))
}
