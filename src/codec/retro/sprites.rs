//! STX_Engine's sprite set, .SPT: a palette, then sprites of 16×16 pixels. Each sprite has four
//! bit planes of colour, followed by a mask in which a set bit is transparent.

use super::{replace_index, sheets};
use crate::codec::atari::st::{self, PALETTE_BYTES};
use crate::codec::{Capabilities, Codec, DecodeContext, EncodeContext, Result, Signature, damaged};
use crate::picture::{Bitmap, Document, Rgb, Size};
use crate::task;

pub const SPT: Codec = Codec {
    name: "spt",
    title: "STX_Engine sprite set",
    extensions: &["spt"],
    capabilities: Capabilities { transparency: true, ..Capabilities::PLAIN },
    signature: Signature::None,
    decode,
    encode,
};

const SPRITE_SIZE: Size = Size::fixed(16, 16);
const COLOR_PLANES: usize = 4;
const MASK_PLANES: usize = 1;
const COLOR_COUNT: usize = 1 << COLOR_PLANES;
/// The bytes of one plane of one sprite: a word for each row.
const PLANE_BYTES: usize = 32;
const SPRITE_BYTES: usize = (COLOR_PLANES + MASK_PLANES) * PLANE_BYTES;

/// The index of masked pixels. Any of the 16 colours can be opaque, so the mask needs its own.
const MASK_INDEX: u8 = 16;
const MAGENTA: Rgb = Rgb::hex(0xFF00FF);

/// The key for the whole file as it was read.
const FILE_KEY: &str = "stx.sprites";

/// A sprite as the file has it, expanded to a byte for each pixel.
struct StoredSprite {
    /// Each pixel's colour index. A masked pixel has one too, although it does not show.
    colors: Vec<u8>,
    /// 1 for each transparent pixel, and 0 for each opaque one.
    mask: Vec<u8>,
}

impl StoredSprite {
    fn read(bytes: &[u8; SPRITE_BYTES]) -> Self {
        let (colors, mask) = bytes.split_at(COLOR_PLANES * PLANE_BYTES);
        Self {
            colors: st::read_planes(colors, COLOR_PLANES),
            mask: st::read_planes(mask, MASK_PLANES),
        }
    }

    fn write(&self, file: &mut Vec<u8>) {
        file.extend(st::write_planes(&self.colors, COLOR_PLANES));
        file.extend(st::write_planes(&self.mask, MASK_PLANES));
    }

    fn into_bitmap(self) -> Bitmap {
        let mut pixels = self.colors;
        for (pixel, mask_bit) in pixels.iter_mut().zip(self.mask) {
            if mask_bit == 1 {
                *pixel = MASK_INDEX;
            }
        }
        Bitmap::from_pixels(SPRITE_SIZE, pixels)
    }

    /// Changes the sprite so that it shows `bitmap`. A pixel that stays masked keeps its hidden
    /// colour, so that an unchanged sprite is saved as the same bytes.
    fn repaint(&mut self, bitmap: &Bitmap) {
        let stored_pixels = self.colors.iter_mut().zip(&mut self.mask);
        for ((color, mask_bit), &index) in stored_pixels.zip(bitmap.pixels()) {
            if index != MASK_INDEX {
                *color = index;
                *mask_bit = 0;
            } else if *mask_bit == 0 {
                *color = 0;
                *mask_bit = 1;
            }
        }
    }
}

fn decode(bytes: &[u8], _: &mut DecodeContext) -> Result<Document> {
    let (palette_words, body) = bytes.split_at_checked(PALETTE_BYTES).unwrap_or_default();
    let (sprites, leftover) = body.as_chunks::<SPRITE_BYTES>();
    if sprites.is_empty() || !leftover.is_empty() {
        return Err(damaged(format!(
            "a sprite set has {PALETTE_BYTES} bytes plus {SPRITE_BYTES} for each sprite, \
             but this file has {}",
            bytes.len()
        )));
    }

    let bitmaps = sprites.iter().map(|sprite| StoredSprite::read(sprite).into_bitmap());
    let sheet = sheets::assemble(bitmaps, SPRITE_SIZE, MASK_INDEX)?;
    let mut palette = st::read_palette(palette_words);
    palette.set(MASK_INDEX, MAGENTA);

    let mut document = Document::new(sheet, palette);
    document.meta.transparent = Some(MASK_INDEX);
    document.meta.grid = Some(SPRITE_SIZE);
    document.meta.opaque_chunks.set(FILE_KEY, bytes);
    Ok(document)
}

fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let document = context.document;
    let original_file = document.meta.opaque_chunks.get(FILE_KEY).unwrap_or_default();
    let (original_palette, original_body) =
        original_file.split_at_checked(PALETTE_BYTES).unwrap_or_default();
    let (original_sprites, _) = original_body.as_chunks::<SPRITE_BYTES>();

    // The transparent index becomes the mask, so it need not be one of the 16 colours.
    let bitmap = context.bitmap();
    let transparent = document.transparent();
    context.check_color_limit(&replace_index(&bitmap, transparent, 0), COLOR_COUNT)?;
    let sheet = replace_index(&bitmap, transparent, MASK_INDEX);
    let mut cells = sheets::cut(&sheet, SPRITE_SIZE, "sprites")?;
    sheets::drop_trailing_blanks(&mut cells, original_sprites.len(), MASK_INDEX);

    let mut file = st::write_palette(context, COLOR_COUNT, original_palette);
    for (number, cell) in cells.iter().enumerate() {
        let original = original_sprites.get(number).unwrap_or(&[0; SPRITE_BYTES]);
        let mut sprite = StoredSprite::read(original);
        sprite.repaint(cell);
        sprite.write(&mut file);
        task::cancel_point(SPRITE_SIZE.area());
    }
    Ok(file)
}
