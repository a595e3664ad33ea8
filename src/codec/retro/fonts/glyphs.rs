//! What the font formats share: glyphs of one bit a pixel, to and from a sheet. Each row of a
//! stored glyph is padded to whole bytes.

use crate::codec::retro::sheets;
use crate::codec::{EncodeContext, Feature, Result, bits};
use crate::picture::{Bitmap, Charset, Document, Metadata, Palette, Size};

/// The code of the space, which is the first printable character.
pub const SPACE: u8 = b' ';
/// The size of a glyph in a picture that has no grid.
pub const DEFAULT_CELL_SIZE: Size = Size::fixed(8, 8);
/// A picture that is not a font yet starts at the space if it has up to so many cells, which is
/// enough for ASCII. A larger one starts at code 0.
const MAX_ASCII_CELLS: usize = 96;

/// The key for the glyphs as they were read. Saving takes their number and their padding bits
/// from it.
const GLYPHS_KEY: &str = "font.glyphs";

/// The character codes that a format has glyphs for.
#[derive(Clone, Copy)]
pub struct CodeRange {
    pub first: u8,
    pub count: usize,
}

fn bytes_per_row(cell_size: Size) -> usize {
    cell_size.width().div_ceil(8) as usize
}

pub fn bytes_per_glyph(cell_size: Size) -> usize {
    bytes_per_row(cell_size) * cell_size.height() as usize
}

/// Returns the code of the sheet's first glyph, or `None` if the picture is not a font.
pub fn first_code(meta: &Metadata) -> Option<u8> {
    meta.charset.as_ref().map(|charset| charset.first_code)
}

/// Returns each glyph's width plus one, or `None` unless the picture is a proportional font.
pub fn advances(meta: &Metadata) -> Option<&[u8]> {
    let advances = &meta.charset.as_ref()?.advances;
    if advances.is_empty() { None } else { Some(advances) }
}

/// Makes the document for a font. Its sheet has a cell for each of `codes`, even if fewer glyphs
/// are stored, so that the missing ones can be drawn.
pub fn decode(
    stored: &[u8],
    cell_size: Size,
    codes: CodeRange,
    advances: Vec<u8>,
) -> Result<Document> {
    let glyphs = (0..codes.count).map(|number| {
        let start = number * bytes_per_glyph(cell_size);
        unpack_glyph(stored.get(start..).unwrap_or_default(), cell_size)
    });
    let sheet = sheets::assemble(glyphs, cell_size, 0)?;

    let mut document = Document::new(sheet, Palette::greys(2));
    document.meta.grid = Some(cell_size);
    document.meta.charset = Some(Charset { first_code: codes.first, advances });
    document.meta.opaque_chunks.set(GLYPHS_KEY, stored);
    Ok(document)
}

/// Expands the glyph at the start of `stored`. Rows for which there are no bytes stay blank.
fn unpack_glyph(stored: &[u8], cell_size: Size) -> Bitmap {
    let mut glyph = Bitmap::new(cell_size, 0);
    for (row, packed_row) in glyph.rows_mut().zip(stored.chunks(bytes_per_row(cell_size))) {
        bits::unpack(packed_row, 1, row);
    }
    glyph
}

/// Cuts a sheet into glyphs, and returns those from `start_code` on. If the sheet starts at a
/// later code, the glyphs before that are blank.
pub fn cut_from_code(
    meta: &Metadata,
    sheet: &Bitmap,
    cell_size: Size,
    start_code: u8,
) -> Result<Vec<Bitmap>> {
    let cells = sheets::cut(sheet, cell_size, "glyphs")?;
    let sheet_start_code = match first_code(meta) {
        Some(code) => code,
        None if cells.len() <= MAX_ASCII_CELLS => SPACE,
        None => 0,
    };
    let blanks = std::iter::repeat_n(Bitmap::new(cell_size, 0), sheet_start_code.into());
    Ok(blanks.chain(cells).skip(start_code.into()).collect())
}

/// Packs the picture's glyphs for `codes`, and reports what a font cannot hold. Blank glyphs at
/// the end are left out, unless the font had them when it was read.
pub fn encode(context: &mut EncodeContext, cell_size: Size, codes: CodeRange) -> Result<Vec<u8>> {
    let document = context.document;
    let meta = &document.meta;
    let sheet = context.bitmap();
    context.check_color_limit(&sheet, 2)?;
    if document.palette.table()[..2] != *Palette::greys(2).colors() {
        context
            .warn_lost(Feature::ExactColors, "a font has no colours, and opens in white on black");
    }

    let has_same_layout = first_code(meta) == Some(codes.first) && meta.grid == Some(cell_size);
    let original = match meta.opaque_chunks.get(GLYPHS_KEY) {
        Some(original) if has_same_layout => original,
        _ => &[],
    };
    let mut glyphs = cut_from_code(meta, &sheet, cell_size, codes.first)?;
    sheets::drop_trailing_blanks(&mut glyphs, original.len() / bytes_per_glyph(cell_size), 0);
    if glyphs.len() > codes.count {
        let last_code = usize::from(codes.first) + codes.count - 1;
        context
            .warn_lost(Feature::Glyphs, format!("the glyphs after code {last_code} were left out"));
        glyphs.truncate(codes.count);
    }

    let mut stored = vec![0; glyphs.len() * bytes_per_glyph(cell_size)];
    let rows = glyphs.iter().flat_map(Bitmap::rows);
    for (row, packed_row) in rows.zip(stored.chunks_mut(bytes_per_row(cell_size))) {
        bits::pack(row, 1, packed_row);
    }
    copy_padding_bits(original, &mut stored, cell_size);
    Ok(stored)
}

/// Copies the bits that pad each row to whole bytes, so that an unchanged font is saved as the
/// same bytes.
fn copy_padding_bits(original: &[u8], stored: &mut [u8], cell_size: Size) {
    let padding_width = cell_size.width().next_multiple_of(8) - cell_size.width();
    let padding_mask: u8 = (1 << padding_width) - 1;
    let row_bytes = bytes_per_row(cell_size);
    let last_byte = row_bytes - 1;
    for (row, original_row) in stored.chunks_mut(row_bytes).zip(original.chunks_exact(row_bytes)) {
        row[last_byte] |= original_row[last_byte] & padding_mask;
    }
}
