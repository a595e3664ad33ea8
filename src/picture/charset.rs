//! What makes a sheet a font: the codes of its glyphs, and their widths.

use oem_cp::code_table::DECODING_TABLE_CP437;
use serde::{Deserialize, Serialize};

use super::{Document, Geometry, Point, Size};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Charset {
    /// The code of the sheet's first glyph.
    pub first: u8,
    /// For each code, the glyph's width plus one. Empty in a font of fixed width.
    pub advances: Vec<u8>,
}

/// One glyph of an open font.
#[derive(Clone, Copy)]
pub(crate) struct Glyph {
    pub code: u8,
    /// None in a font of fixed width.
    pub width: Option<u8>,
}

impl Glyph {
    /// The glyph at a point of the sheet, if the document is a font.
    pub fn at(document: &Document, point: Point) -> Option<Self> {
        let charset = document.meta.charset.as_ref()?;
        let code = charset.code_at(document.size(), document.meta.grid?, point)?;
        let advance = charset.advances.get(usize::from(code));
        Some(Self { code, width: advance.map(|advance| advance.saturating_sub(1)) })
    }

    pub fn character(self) -> char {
        oem_cp::decode_char_complete_table(self.code, &DECODING_TABLE_CP437)
    }
}

impl Charset {
    fn code_at(&self, sheet: Size, cell: Size, point: Point) -> Option<u8> {
        (usize::from(self.first) + sheet.cell_at(cell, point)?).try_into().ok()
    }

    /// The width is at most 254.
    pub fn set_width(&mut self, code: u8, width: u8) {
        if let Some(advance) = self.advances.get_mut(usize::from(code)) {
            *advance = width.saturating_add(1);
        }
    }

    /// Widths stay with their glyphs. Returns the cell, which is stretched with the sheet.
    pub(super) fn follow_geometry(
        &mut self,
        geometry: Geometry,
        cell: Size,
        old: Size,
        new: Size,
    ) -> Size {
        if let Geometry::Scale(_) = geometry {
            let scaled = geometry.rect(cell.bounds(), old).size().unwrap_or(cell);
            for advance in self.advances.iter_mut().filter(|advance| **advance > 0) {
                *advance =
                    (u32::from(*advance - 1) * scaled.width() / cell.width() + 1).min(255) as u8;
            }
            return scaled;
        }
        let before = self.clone();
        for center in new.cell_centers(cell) {
            let source = before.code_at(old, cell, geometry.source(center, old));
            if let Some((from, to)) = source.zip(self.code_at(new, cell, center))
                && let Some(advance) = self.advances.get_mut(usize::from(to))
            {
                *advance = before.advances.get(usize::from(from)).copied().unwrap_or(*advance);
            }
        }
        cell
    }
}
