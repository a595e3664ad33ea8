//! Bitmap fonts as sheets of glyphs: PC Paintbrush's .FNT and STX_Engine's .CRS.

use super::{SHEET_COLUMNS, cut, drop_filler};
use crate::codec::bytes::Reader;
use crate::codec::{
    Capabilities, Codec, Feature, Reading, Result, Signature, Writing, bits, damaged, unfit,
};
use crate::paint::font::Font;
use crate::paint::sheet;
use crate::picture::{Bitmap, Charset, Document, Glyph, Metadata, Palette, Point, Size, transform};

pub(in crate::codec) const FNT: Codec = Codec {
    name: "fnt",
    title: "PC Paintbrush font",
    extensions: &["fnt"],
    capabilities: Capabilities { widths: true, ..Capabilities::PLAIN },
    signature: Signature::Shape(|bytes| bytes.len() <= LARGEST_FNT && split_fnt(bytes).is_ok()),
    decode: decode_fnt,
    encode: encode_fnt,
};

pub(in crate::codec) const CRS: Codec = Codec {
    name: "crs",
    title: "STX_Engine charset",
    extensions: &["crs"],
    capabilities: Capabilities::PLAIN,
    // The first glyph is the space.
    signature: Signature::Shape(|bytes| {
        bytes.len() == 8 * CRS_GLYPHS && bytes.starts_with(&[0; 8])
    }),
    decode: decode_crs,
    encode: encode_crs,
};

const WIDTH_BASE: u8 = 0xA0;
const LARGEST_FNT: usize = 10 * 1024;
const CRS_GLYPHS: usize = 95;
const CRS_CELL: Size = Size::fixed(8, 8);

/// The glyphs as they were stored, for their number and for the bits beside them.
const KEPT_GLYPHS: &str = "font.glyphs";

fn row_bytes(cell: Size) -> usize {
    cell.width().div_ceil(8) as usize
}

fn glyph_bytes(cell: Size) -> usize {
    row_bytes(cell) * cell.height() as usize
}

fn open(glyphs: &[u8], cell: Size, charset: Charset) -> Result<Document> {
    let glyph = |stored: &[u8]| {
        let mut bitmap = Bitmap::new(cell, 0);
        bitmap
            .rows_mut()
            .zip(stored.chunks(row_bytes(cell)))
            .for_each(|(row, packed)| bits::unpack(packed, 1, row));
        bitmap
    };
    // Room for every code, so that missing glyphs can be drawn.
    let cells = (0..if charset.first == 0 { 256 } else { CRS_GLYPHS })
        .map(|number| glyph(glyphs.get(number * glyph_bytes(cell)..).unwrap_or_default()));
    let mut document =
        Document::new(sheet::assemble(cells, cell, SHEET_COLUMNS, 0)?, Palette::greys(2));
    document.meta.grid = Some(cell);
    document.meta.charset = Some(charset);
    document.meta.kept.set(KEPT_GLYPHS, glyphs);
    Ok(document)
}

/// The cell, the widths and the glyphs.
fn split_fnt(bytes: &[u8]) -> Result<(Size, &[u8], &[u8])> {
    let mut file = Reader::new(bytes, "the font's header");
    let ([width, height], advances) = (file.array()?, file.take(256)?);
    if width <= WIDTH_BASE {
        return Err(damaged(format!(
            "a PC Paintbrush font starts with a byte over A0h, not {width:02X}h"
        )));
    }
    let cell = Size::new((width - WIDTH_BASE).into(), height.into())?;
    let (length, each) = (file.rest().len(), glyph_bytes(cell));
    if !length.is_multiple_of(each) || !(1..=256).contains(&(length / each)) {
        return Err(damaged(format!(
            "{length} bytes are not from 1 to 256 glyphs of {cell}, which take {each} bytes each"
        )));
    }
    Ok((cell, advances, file.rest()))
}

fn decode_fnt(bytes: &[u8], _: &mut Reading) -> Result<Document> {
    let (cell, advances, glyphs) = split_fnt(bytes)?;
    check_fnt_length(bytes.len()).map_err(damaged)?;
    open(glyphs, cell, Charset { first: 0, advances: advances.into() })
}

fn check_fnt_length(length: usize) -> std::result::Result<(), String> {
    if length > LARGEST_FNT {
        Err(format!("a PC Paintbrush font has at most {LARGEST_FNT} bytes, not {length}"))
    } else {
        Ok(())
    }
}

fn decode_crs(bytes: &[u8], _: &mut Reading) -> Result<Document> {
    if bytes.len() != 8 * CRS_GLYPHS {
        return Err(damaged(format!(
            "a charset has {} bytes, not {}",
            8 * CRS_GLYPHS,
            bytes.len()
        )));
    }
    open(bytes, CRS_CELL, Charset { first: b' ', advances: Vec::new() })
}

fn first_code(meta: &Metadata) -> Option<u8> {
    Some(meta.charset.as_ref()?.first)
}

fn own_advances(meta: &Metadata) -> Option<&[u8]> {
    Some(&meta.charset.as_ref()?.advances[..]).filter(|advances| !advances.is_empty())
}

/// The sheet's glyphs from code `first` on. A picture that is no font yet starts at the space
/// if it has up to 96 cells, and else at code 0.
fn glyphs(document: &Document, sheet: &Bitmap, cell: Size, first: u8) -> Result<Vec<Bitmap>> {
    let cells = cut(sheet, cell, "glyphs")?;
    let own_first = first_code(&document.meta).unwrap_or(if cells.len() <= 96 { b' ' } else { 0 });
    Ok(std::iter::repeat_n(Bitmap::new(cell, 0), own_first.into())
        .chain(cells)
        .skip(first.into())
        .collect())
}

fn pack(writing: &mut Writing, cell: Size, first: u8, most: usize) -> Result<Vec<u8>> {
    let (document, sheet) = (writing.document, writing.bitmap());
    writing.require_colors(&sheet, 2)?;
    if document.palette.table()[..2] != *Palette::greys(2).colors() {
        writing.lose(Feature::ExactColors, "a font has no colours, and opens in white on black");
    }
    let is_own = first_code(&document.meta) == Some(first) && document.meta.grid == Some(cell);
    let old = document.meta.kept.get(KEPT_GLYPHS).filter(|_| is_own).unwrap_or_default();
    let mut glyphs = glyphs(document, &sheet, cell, first)?;
    drop_filler(&mut glyphs, old.len() / glyph_bytes(cell), 0);
    if glyphs.len() > most {
        writing.lose(
            Feature::Glyphs,
            format!("the glyphs after code {} were left out", usize::from(first) + most - 1),
        );
    }
    let mut stored = vec![0; glyphs.len().min(most) * glyph_bytes(cell)];
    let beside = (0xFFu16 >> ((cell.width() - 1) % 8 + 1)) as u8;
    for (number, (row, packed)) in
        glyphs.iter().flat_map(Bitmap::rows).zip(stored.chunks_mut(row_bytes(cell))).enumerate()
    {
        bits::pack(row, 1, packed);
        packed[row_bytes(cell) - 1] |=
            old.get((number + 1) * row_bytes(cell) - 1).map_or(0, |byte| byte & beside);
    }
    Ok(stored)
}

fn encode_fnt(writing: &mut Writing) -> Result<Vec<u8>> {
    let cell = writing.cell().unwrap_or(CRS_CELL);
    let (Some(width), Ok(height)) = (
        u8::try_from(cell.width()).ok().and_then(|width| width.checked_add(WIDTH_BASE)),
        u8::try_from(cell.height()),
    ) else {
        return Err(unfit(format!("a PC Paintbrush glyph is at most 95×255, not {cell}")));
    };
    let file = [
        &[width, height][..],
        &advances(&writing.document.meta, cell),
        &pack(writing, cell, 0, 256)?,
    ]
    .concat();
    check_fnt_length(file.len()).map_err(unfit)?;
    Ok(file)
}

fn encode_crs(writing: &mut Writing) -> Result<Vec<u8>> {
    if let Some(cell) = writing.cell().filter(|&cell| cell != CRS_CELL) {
        return Err(unfit(format!("a charset's glyphs are {CRS_CELL}, not {cell}")));
    }
    if own_advances(&writing.document.meta).is_some() {
        writing.warn("a charset keeps neither widths nor the codes below 32");
    }
    let mut file = pack(writing, CRS_CELL, b' ', CRS_GLYPHS)?;
    file.resize(8 * CRS_GLYPHS, 0);
    Ok(file)
}

fn advances(meta: &Metadata, cell: Size) -> [u8; 256] {
    own_advances(meta)
        .and_then(|kept| kept.try_into().ok())
        .unwrap_or([(cell.width() + 1).min(255) as u8; 256])
}

/// The font's charset with each glyph as wide as its ink. A blank one gets half its cell.
pub(crate) fn fit_widths(document: &Document) -> Result<Charset> {
    let meta = &document.meta;
    let (mut charset, cell) = (meta.charset.clone().filter(|_| own_advances(meta).is_some()))
        .zip(meta.grid)
        .ok_or_else(|| unfit("only the glyphs of a .FNT font have widths"))?;
    for (code, bitmap) in (0..=255).zip(glyphs(document, &document.flatten(0), cell, 0)?) {
        let width = transform::content(&bitmap, 0).map_or(cell.signed().0 / 2, |ink| ink.max.x + 1);
        charset.set_width(code, width as u8);
    }
    Ok(charset)
}

/// The font that a sheet makes, in which any index but 0 is ink.
pub(crate) fn for_text(document: &Document) -> Result<Font> {
    let (cell, widths) = (document.meta.grid.unwrap_or(CRS_CELL), own_advances(&document.meta));
    let ink = document.flatten(0).translated(&std::array::from_fn(|index| (index > 0).into()));
    let glyph = |(code, bitmap): (u8, Bitmap)| {
        // The stored width includes a blank column between characters.
        let advance = widths
            .and_then(|widths| widths.get(usize::from(code)))
            .map_or(cell.width(), |&advance| advance.into());
        let shown = bitmap.window(
            Point::default(),
            Size::new(advance - u32::from(widths.is_some() && advance > 0), cell.height())
                .unwrap_or(Size::fixed(1, 1)),
            0,
        );
        Some((
            Glyph { code, width: None }.character(),
            shown.window(Point::default(), Size::new(advance, cell.height()).ok()?, 0),
        ))
    };
    let first = first_code(&document.meta).unwrap_or(b' ').min(b' ');
    Ok(Font::Loaded(
        (first..=255).zip(glyphs(document, &ink, cell, first)?).filter_map(glyph).collect(),
        cell.height(),
    ))
}
