//! The Amiga's raw bitplanes, with no header and no palette.
//!
//! Each row of a plane is padded to whole words. The planes come one after the other, or are
//! interleaved row by row. A mask is one more plane after the others, set where the picture is
//! opaque.

use super::source_code::{self, AssemblerSyntax};
use super::{document_with_supplied_palette, report_lost_palette};
use crate::codec::retro::replace_index;
use crate::codec::{
    Capabilities, Codec, DecodeContext, EncodeContext, Feature, Result, Signature, bits, damaged,
    unfit,
};
use crate::picture::{Bitmap, Document, Palette, Size};
use crate::task;

pub const AMIGA: Codec = Codec {
    name: "amiga",
    title: "Amiga bitplanes",
    extensions: &["bpl"],
    capabilities: Capabilities::PLAIN,
    signature: Signature::None,
    decode: |bytes, context| decode(bytes, PlaneOrder::Sequential, Mask::Absent, context),
    encode: |context| encode(context, PlaneOrder::Sequential, Mask::Absent),
};

pub const AMIGA_MASKED: Codec = Codec {
    name: "amiga-mask",
    title: "Amiga bitplanes with a mask",
    extensions: &["bpl"],
    capabilities: Capabilities { transparency: true, ..Capabilities::PLAIN },
    signature: Signature::None,
    decode: |bytes, context| decode(bytes, PlaneOrder::Sequential, Mask::Present, context),
    encode: |context| encode(context, PlaneOrder::Sequential, Mask::Present),
};

pub const AMIGA_INTERLEAVED: Codec = Codec {
    name: "amiga-interleaved",
    title: "interleaved Amiga bitplanes",
    extensions: &["bpl"],
    capabilities: Capabilities::PLAIN,
    signature: Signature::None,
    decode: |bytes, context| decode(bytes, PlaneOrder::Interleaved, Mask::Absent, context),
    encode: |context| encode(context, PlaneOrder::Interleaved, Mask::Absent),
};

pub const AMIGA_INTERLEAVED_MASKED: Codec = Codec {
    name: "amiga-interleaved-mask",
    title: "interleaved Amiga bitplanes with a mask",
    extensions: &["bpl"],
    capabilities: Capabilities { transparency: true, ..Capabilities::PLAIN },
    signature: Signature::None,
    decode: |bytes, context| decode(bytes, PlaneOrder::Interleaved, Mask::Present, context),
    encode: |context| encode(context, PlaneOrder::Interleaved, Mask::Present),
};

/// The key for the number of colour planes that the file had.
const COLOR_PLANES_KEY: &str = "amiga.planes";
/// The most planes that a file can have, counting the mask. An index has no more bits than this.
const MAX_PLANES: usize = 8;
const ASSEMBLER: AssemblerSyntax = AssemblerSyntax { directive: "dc.b", hex_prefix: "$" };

#[derive(Clone, Copy)]
enum PlaneOrder {
    /// All rows of the first plane, then all rows of the second, and so on.
    Sequential,
    /// The first row of every plane, then the second row of every plane, and so on.
    Interleaved,
}

/// Whether a mask plane follows the colour planes.
#[derive(Clone, Copy, PartialEq)]
enum Mask {
    Absent,
    Present,
}

impl Mask {
    fn plane_count(self) -> usize {
        match self {
            Self::Absent => 0,
            Self::Present => 1,
        }
    }
}

/// One row of one plane.
struct PlaneRow {
    plane: usize,
    y: i32,
}

/// Returns the rows of all planes, in the order that the file has them.
fn plane_rows(size: Size, plane_count: usize, order: PlaneOrder) -> impl Iterator<Item = PlaneRow> {
    let height = size.height() as usize;
    (0..plane_count * height).map(move |number| match order {
        PlaneOrder::Sequential => PlaneRow { plane: number / height, y: (number % height) as i32 },
        PlaneOrder::Interleaved => {
            PlaneRow { plane: number % plane_count, y: (number / plane_count) as i32 }
        }
    })
}

fn bytes_per_row(size: Size) -> usize {
    let words = size.width().div_ceil(16) as usize;
    2 * words
}

fn decode(
    bytes: &[u8],
    order: PlaneOrder,
    mask: Mask,
    context: &mut DecodeContext,
) -> Result<Document> {
    let Some(size) = context.options.size else {
        return Err(damaged("bitplanes do not store their size; give it with --size"));
    };
    let plane_bytes = bytes_per_row(size) * size.height() as usize;
    let plane_count = bytes.len() / plane_bytes;
    let min_planes = 1 + mask.plane_count();
    if !bytes.len().is_multiple_of(plane_bytes) || !(min_planes..=MAX_PLANES).contains(&plane_count)
    {
        return Err(damaged(format!(
            "{} bytes do not make {min_planes} to {MAX_PLANES} planes of {size}, \
             which take {plane_bytes} each",
            bytes.len()
        )));
    }
    let color_planes = plane_count - mask.plane_count();

    let mut bitmap = Bitmap::new(size, 0);
    let packed_rows = bytes.chunks(bytes_per_row(size));
    for (row, packed) in plane_rows(size, plane_count, order).zip(packed_rows) {
        bits::merge_plane(packed, row.plane, bitmap.row_mut(row.y));
        task::cancel_point(bitmap.width());
    }

    let mut transparent = None;
    if mask == Mask::Present {
        let mask_bit = 1 << color_planes;
        bitmap = apply_mask(&bitmap, mask_bit, context);
        transparent = Some(mask_bit);
    }

    let greys = Palette::greys(1 << color_planes);
    let mut document = document_with_supplied_palette(bitmap, greys, context);
    if let Some(index) = transparent {
        document.palette.grow_to_include(index);
    }
    document.meta.transparent = transparent;
    document.meta.opaque_chunks.set(COLOR_PLANES_KEY, &[color_planes as u8]);
    Ok(document)
}

/// Takes the mask out of a bitmap that has it as `mask_bit`, the highest bit of each index.
/// Transparent pixels get the first index after the colours, which equals `mask_bit`.
fn apply_mask(bitmap: &Bitmap, mask_bit: u8, context: &mut DecodeContext) -> Bitmap {
    let is_opaque = |index: u8| index >= mask_bit;
    let has_hidden_color = bitmap.pixels().iter().any(|&index| !is_opaque(index) && index != 0);
    if has_hidden_color {
        context.warn_altered("the pixels under the mask were dropped");
    }
    let table = std::array::from_fn(|index| {
        let index = index as u8;
        if is_opaque(index) { index - mask_bit } else { mask_bit }
    });
    bitmap.remapped(&table)
}

fn encode(context: &mut EncodeContext, order: PlaneOrder, mask: Mask) -> Result<Vec<u8>> {
    let document = context.document;
    let bitmap = context.bitmap();
    let transparent = match mask {
        Mask::Present => document.transparent(),
        Mask::Absent => None,
    };
    let colors = replace_index(&bitmap, transparent, 0);
    let color_planes = count_color_planes(document, &colors, transparent);

    if mask == Mask::Present {
        if color_planes == MAX_PLANES {
            return Err(unfit(
                "with a mask there are at most 128 colours; use `palette reduce` first",
            ));
        }
        let index_when_read: u8 = 1 << color_planes;
        if transparent != Some(index_when_read) {
            context
                .warn_lost(Feature::Indices, format!("the mask opens as index {index_when_read}"));
        }
    }
    report_lost_palette(context);

    let opacity = opacity_bitmap(&bitmap, transparent);
    let mut file = Vec::new();
    let mut packed = vec![0; bytes_per_row(bitmap.size())];
    for row in plane_rows(bitmap.size(), color_planes + mask.plane_count(), order) {
        if row.plane < color_planes {
            bits::split_plane(colors.row(row.y), row.plane, &mut packed);
        } else {
            bits::split_plane(opacity.row(row.y), 0, &mut packed);
        }
        file.extend(&packed);
        task::cancel_point(bitmap.width());
    }
    Ok(source_code::convert_if_requested(file, ASSEMBLER, context))
}

/// Returns how many colour planes to write: as many as the file had when it was read, or else as
/// many as the palette needs. There are more if the indices in `colors` need more.
fn count_color_planes(document: &Document, colors: &Bitmap, transparent: Option<u8>) -> usize {
    let preferred = match document.meta.opaque_chunks.get(COLOR_PLANES_KEY) {
        Some(&[original, ..]) => usize::from(original).min(MAX_PLANES),
        _ => {
            let mut color_count = document.palette.len();
            // A transparent entry at the end becomes the mask, and so needs no colour.
            if transparent == Some(document.palette.last_index()) {
                color_count -= 1;
            }
            bits::needed_for(color_count.max(2)).into()
        }
    };
    let needed = bits::needed_for(usize::from(colors.highest_index()) + 1);
    preferred.max(needed.into())
}

/// Returns a bitmap that has 1 for each opaque pixel, and 0 for each transparent one.
fn opacity_bitmap(bitmap: &Bitmap, transparent: Option<u8>) -> Bitmap {
    let mut table = [1; 256];
    if let Some(index) = transparent {
        table[usize::from(index)] = 0;
    }
    bitmap.remapped(&table)
}
