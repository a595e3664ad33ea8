//! Bitmap fonts, and text set in them.

use std::collections::HashMap;

use font8x8::{BASIC_FONTS, BLOCK_FONTS, BOX_FONTS, GREEK_FONTS, LATIN_FONTS, UnicodeFonts};

use super::Piece;
use crate::picture::{Bitmap, Point, Size, SizeError};

#[derive(Clone, Debug, Default)]
pub enum Font {
    /// The built-in 8×8 font.
    #[default]
    BuiltIn,
    /// Glyphs of one height, in which 1 is ink. Each is as wide as the pen then advances.
    Loaded(HashMap<char, Bitmap>, u32),
}

impl Font {
    pub fn height(&self) -> u32 {
        match self {
            Self::BuiltIn => 8,
            Self::Loaded(_, height) => *height,
        }
    }

    pub fn glyph(&self, c: char) -> Option<Bitmap> {
        match self {
            Self::Loaded(glyphs, _) => glyphs.get(&c).cloned(),
            Self::BuiltIn => {
                let tables: [&dyn UnicodeFonts; 5] =
                    [&BASIC_FONTS, &LATIN_FONTS, &GREEK_FONTS, &BOX_FONTS, &BLOCK_FONTS];
                let rows = tables.iter().find_map(|table| table.get(c))?;
                Some(Bitmap::from_fn(Size::fixed(8, 8), |point| {
                    rows[point.y as usize] >> point.x & 1
                }))
            }
        }
    }

    /// Text in one colour. A character that the font lacks becomes a question mark.
    pub fn set(&self, text: &str, color: u8) -> Result<Piece, SizeError> {
        let line = |line: &str| {
            line.chars().filter_map(|c| self.glyph(c).or_else(|| self.glyph('?'))).collect()
        };
        let lines: Vec<Vec<Bitmap>> = text.split('\n').map(line).collect();
        let width = lines
            .iter()
            .map(|glyphs| glyphs.iter().map(|glyph| glyph.size().width()).sum())
            .fold(1, u32::max);
        let mut ink =
            Bitmap::new(Size::new(width, self.height().saturating_mul(lines.len() as u32))?, 0);
        for (number, glyphs) in (0..).zip(&lines) {
            let mut pen = Point::new(0, number * self.height() as i32);
            for glyph in glyphs {
                ink.blit(glyph, pen);
                pen.x += glyph.size().signed().0;
            }
        }
        let mut piece = Piece::keyed(ink, Some(0));
        piece.bitmap.pixels_mut().fill(color);
        Ok(piece)
    }
}
