//! Bitmap fonts: PC Paintbrush's .FNT and STX_Engine's .CRS. A font opens as a sheet of its
//! glyphs, and such a sheet can also serve the text tool as its font.

mod crs;
mod fnt;
mod glyphs;

pub(in crate::codec) use crs::CRS;
pub(in crate::codec) use fnt::FNT;

use crate::codec::{Result, unfit};
use crate::paint::font::Font;
use crate::picture::{Bitmap, Charset, Document, Glyph, Point, Size, transform};
use glyphs::{DEFAULT_CELL_SIZE, SPACE};

/// Returns the font's charset with each glyph as wide as its ink. A blank glyph gets half the
/// width of its cell.
pub(crate) fn fit_widths(document: &Document) -> Result<Charset> {
    let meta = &document.meta;
    let (mut charset, cell_size) = match (&meta.charset, meta.grid) {
        (Some(charset), Some(grid)) if !charset.advances.is_empty() => (charset.clone(), grid),
        _ => return Err(unfit("only the glyphs of a .FNT font have widths")),
    };
    let glyphs = glyphs::cut_from_code(meta, &document.flatten(0), cell_size, 0)?;
    for (code, glyph) in (0..=255).zip(glyphs) {
        let width = match transform::content_bounds(&glyph, 0) {
            Some(ink) => (ink.max.x + 1) as u8,
            None => (cell_size.width() / 2) as u8,
        };
        charset.set_width(code, width);
    }
    Ok(charset)
}

/// Makes a font for the text tool from a sheet of glyphs, in which any index but 0 is ink.
pub(crate) fn text_font(document: &Document) -> Result<Font> {
    let meta = &document.meta;
    let cell_size = meta.grid.unwrap_or(DEFAULT_CELL_SIZE);
    let advances = glyphs::advances(meta);
    let first_code = glyphs::first_code(meta).unwrap_or(SPACE).min(SPACE);

    let mut to_ink = [1; 256];
    to_ink[0] = 0;
    let sheet = document.flatten(0).remapped(&to_ink);
    let glyphs = glyphs::cut_from_code(meta, &sheet, cell_size, first_code)?;

    let mut characters = Vec::new();
    for (code, mut glyph) in (first_code..=255).zip(glyphs) {
        if let Some(advances) = advances {
            let stored_advance = advances.get(usize::from(code));
            let advance = stored_advance.map_or(cell_size.width(), |&advance| advance.into());
            let Some(fitted) = fit_to_advance(&glyph, advance) else { continue };
            glyph = fitted;
        }
        characters.push((Glyph { code, width: None }.character(), glyph));
    }
    Ok(Font::Loaded { glyphs: characters.into_iter().collect(), height: cell_size.height() })
}

/// Crops or pads a glyph to `advance` columns, of which the last is the blank one between
/// characters. Returns `None` for an advance of 0, which leaves the glyph out of the font.
fn fit_to_advance(glyph: &Bitmap, advance: u32) -> Option<Bitmap> {
    let size = Size::new(advance, glyph.size().height()).ok()?;
    let mut fitted = glyph.window(Point::default(), size, 0);
    let last_column = fitted.width() - 1;
    for row in fitted.rows_mut() {
        row[last_column] = 0;
    }
    Some(fitted)
}
