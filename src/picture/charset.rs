//! What makes a sheet a font: the codes of its glyphs, and their widths.

use oem_cp::code_table::DECODING_TABLE_CP437;
use serde::{Deserialize, Serialize};

use super::{Document, Geometry, Point, Size};

/// The codes and widths of the glyphs on a sheet. The cells of the sheet hold consecutive codes
/// in reading order.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Charset {
    /// The code of the sheet's first glyph.
    #[serde(rename = "first")]
    pub first_code: u8,
    /// For each code, the glyph's width plus one. This is empty in a font of fixed width.
    pub advances: Vec<u8>,
}

/// One glyph of an open font.
#[derive(Clone, Copy)]
pub(crate) struct Glyph {
    pub code: u8,
    /// The width in pixels, or `None` in a font of fixed width.
    pub width: Option<u8>,
}

impl Glyph {
    /// The glyph at a point of the sheet, if the document is a font.
    pub fn at(document: &Document, point: Point) -> Option<Self> {
        let charset = document.meta.charset.as_ref()?;
        let cell = document.meta.grid?;
        let code = charset.code_at(document.size(), cell, point)?;
        let advance = charset.advances.get(usize::from(code));
        let width = advance.map(|advance| advance.saturating_sub(1));
        Some(Self { code, width })
    }

    /// The character that the glyph's code stands for in code page 437.
    pub fn character(self) -> char {
        oem_cp::decode_char_complete_table(self.code, &DECODING_TABLE_CP437)
    }
}

impl Charset {
    /// The code of the glyph at a point of the sheet, if there is one.
    fn code_at(&self, sheet: Size, cell: Size, point: Point) -> Option<u8> {
        let cell_number = sheet.cell_at(cell, point)?;
        u8::try_from(usize::from(self.first_code) + cell_number).ok()
    }

    /// Sets the width of a glyph, to at most 254. Does nothing in a font of fixed width.
    pub fn set_width(&mut self, code: u8, width: u8) {
        if let Some(advance) = self.advances.get_mut(usize::from(code)) {
            *advance = width.saturating_add(1);
        }
    }

    /// Keeps each width with its glyph when the geometry of the sheet changes. Returns the new
    /// size of a cell, which is stretched along with the sheet.
    pub(super) fn follow_geometry(
        &mut self,
        geometry: Geometry,
        cell: Size,
        old_sheet: Size,
    ) -> Size {
        if let Geometry::Scale(_) = geometry {
            let scaled_cell = geometry.map_rect(cell.bounds(), old_sheet).size().unwrap_or(cell);
            self.scale_widths(cell, scaled_cell);
            scaled_cell
        } else {
            self.move_widths(geometry, cell, old_sheet);
            cell
        }
    }

    fn scale_widths(&mut self, old_cell: Size, new_cell: Size) {
        for advance in &mut self.advances {
            let Some(width) = advance.checked_sub(1) else {
                continue;
            };
            let scaled_width = u32::from(width) * new_cell.width() / old_cell.width();
            *advance = u8::try_from(scaled_width + 1).unwrap_or(u8::MAX);
        }
    }

    /// Gives each cell the width of the glyph whose pixels have come to its centre.
    fn move_widths(&mut self, geometry: Geometry, cell: Size, old_sheet: Size) {
        let new_sheet = geometry.new_size(old_sheet);
        let old_advances = self.advances.clone();
        for center in new_sheet.cell_centers(cell) {
            let source = geometry.source_point(center, old_sheet);
            if let Some(old_code) = self.code_at(old_sheet, cell, source)
                && let Some(new_code) = self.code_at(new_sheet, cell, center)
                && let Some(&old_advance) = old_advances.get(usize::from(old_code))
                && let Some(advance) = self.advances.get_mut(usize::from(new_code))
            {
                *advance = old_advance;
            }
        }
    }
}
