//! Bitmap fonts, and drawing text with them.

use std::collections::HashMap;

use font8x8::{BASIC_FONTS, BLOCK_FONTS, BOX_FONTS, GREEK_FONTS, LATIN_FONTS, UnicodeFonts};

use super::Piece;
use crate::picture::{Bitmap, Point, Size, SizeError};

/// The size of each glyph of the built-in font.
const BUILT_IN_GLYPH: Size = Size::fixed(8, 8);

/// A bitmap font. Each glyph is 1 where it has ink and 0 elsewhere, and its width includes the gap
/// to the next one.
#[derive(Clone, Debug, Default)]
pub enum Font {
    /// The built-in 8×8 font.
    #[default]
    BuiltIn,
    /// A font from a file.
    Loaded {
        glyphs: HashMap<char, Bitmap>,
        /// The height that all the glyphs have.
        height: u32,
    },
}

impl Font {
    /// The height of a line of text, in pixels.
    pub fn height(&self) -> u32 {
        match self {
            Self::BuiltIn => BUILT_IN_GLYPH.height(),
            Self::Loaded { height, .. } => *height,
        }
    }

    /// The glyph for a character, or `None` if the font lacks it.
    pub fn glyph(&self, character: char) -> Option<Bitmap> {
        match self {
            Self::BuiltIn => built_in_glyph(character),
            Self::Loaded { glyphs, .. } => glyphs.get(&character).cloned(),
        }
    }

    /// Draws one or more lines of text in one colour. A character that the font lacks becomes a
    /// question mark, or is left out if the font lacks that too.
    pub fn render(&self, text: &str, color: u8) -> Result<Piece, SizeError> {
        let lines: Vec<Vec<Bitmap>> = text.split('\n').map(|line| self.glyphs_of(line)).collect();

        // Even empty text is one pixel wide, because a bitmap cannot be empty.
        let mut width = 1;
        for glyphs in &lines {
            let line_width: u32 = glyphs.iter().map(|glyph| glyph.size().width()).sum();
            width = line_width.max(width);
        }
        let height = self.height().saturating_mul(lines.len() as u32);

        let mut ink = Bitmap::new(Size::new(width, height)?, 0);
        for (line_number, glyphs) in (0..).zip(&lines) {
            let mut pen = Point::new(0, line_number * self.height() as i32);
            for glyph in glyphs {
                ink.blit(glyph, pen);
                pen.x += glyph.size().width() as i32;
            }
        }

        // The ink gives the piece its shape. The colour comes afterwards, since it may be 0.
        let mut piece = Piece::from_bitmap(ink, Some(0));
        piece.bitmap_mut().pixels_mut().fill(color);
        Ok(piece)
    }

    fn glyphs_of(&self, line: &str) -> Vec<Bitmap> {
        let glyph_or_stand_in = |character| self.glyph(character).or_else(|| self.glyph('?'));
        line.chars().filter_map(glyph_or_stand_in).collect()
    }
}

fn built_in_glyph(character: char) -> Option<Bitmap> {
    let tables: [&dyn UnicodeFonts; 5] =
        [&BASIC_FONTS, &LATIN_FONTS, &GREEK_FONTS, &BOX_FONTS, &BLOCK_FONTS];
    // Each row is a byte, with the leftmost pixel in its lowest bit.
    let rows = tables.iter().find_map(|table| table.get(character))?;
    Some(Bitmap::from_fn(BUILT_IN_GLYPH, |Point { x, y }| (rows[y as usize] >> x) & 1))
}
