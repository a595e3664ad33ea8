//! STX_Engine's sprite set, .SPT: a palette, then 16×16 sprites of four planes and a mask.

use super::{SHEET_COLUMNS, cut, drop_filler};
use crate::codec::atari::st::{self, PALETTE_BYTES};
use crate::codec::{Capabilities, Codec, Reading, Result, Signature, Writing, damaged};
use crate::paint::sheet;
use crate::picture::{Bitmap, Document, Rgb, Size};

pub const SPT: Codec = Codec {
    name: "spt",
    title: "STX_Engine sprite set",
    extensions: &["spt"],
    capabilities: Capabilities { transparency: true, ..Capabilities::PLAIN },
    signature: Signature::None,
    decode,
    encode,
};

const SPRITE: Size = Size::fixed(16, 16);
const PLANE_BYTES: usize = 128;
const SPRITE_BYTES: usize = PLANE_BYTES + 32;
/// Any of the 16 colours can be opaque, so the mask gets an index of its own.
const MASKED: u8 = 16;
const KEPT_FILE: &str = "stx.sprites";

fn decode(bytes: &[u8], _: &mut Reading) -> Result<Document> {
    let Some((words, sprites)) = bytes
        .split_at_checked(PALETTE_BYTES)
        .filter(|(_, sprites)| !sprites.is_empty() && sprites.len().is_multiple_of(SPRITE_BYTES))
    else {
        return Err(damaged(format!(
            "a sprite set has {PALETTE_BYTES} bytes and {SPRITE_BYTES} for each sprite, which does not make {}",
            bytes.len()
        )));
    };
    let sprite = |stored: &[u8]| {
        let (colors, mask) = (
            st::read_planes(&stored[..PLANE_BYTES], 4),
            st::read_planes(&stored[PLANE_BYTES..], 1),
        );
        Bitmap::from_pixels(
            SPRITE,
            colors
                .into_iter()
                .zip(mask)
                .map(|(index, masked)| if masked == 1 { MASKED } else { index })
                .collect(),
        )
    };
    let mut document = Document::new(
        sheet::assemble(sprites.chunks(SPRITE_BYTES).map(sprite), SPRITE, SHEET_COLUMNS, MASKED)?,
        st::read_palette(words),
    );
    document.palette.set(MASKED, Rgb::hex(0xFF00FF));
    (document.meta.transparent, document.meta.grid) = (Some(MASKED), Some(SPRITE));
    document.meta.kept.set(KEPT_FILE, bytes);
    Ok(document)
}

fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    let (document, bitmap) = (writing.document, writing.bitmap());
    let (old_words, old) = document
        .meta
        .kept
        .get(KEPT_FILE)
        .and_then(|file| file.split_at_checked(PALETTE_BYTES))
        .unwrap_or_default();
    let with_clear_as = |new: u8| {
        bitmap.translated(&std::array::from_fn(|index| {
            if Some(index as u8) == document.transparent() { new } else { index as u8 }
        }))
    };
    writing.require_colors(&with_clear_as(0), 16)?;
    let mut sprites = cut(&with_clear_as(MASKED), SPRITE, "sprites")?;
    drop_filler(&mut sprites, old.len() / SPRITE_BYTES, MASKED);

    let mut file = st::write_palette(writing, 16, old_words);
    for (number, sprite) in sprites.iter().enumerate() {
        let stored = old.chunks_exact(SPRITE_BYTES).nth(number).unwrap_or(&[0; SPRITE_BYTES]);
        let (before, was_masked) = (
            st::read_planes(&stored[..PLANE_BYTES], 4),
            st::read_planes(&stored[PLANE_BYTES..], 1),
        );
        // Under the mask, a pixel keeps the bits that it had there, and otherwise has none.
        let color = |(place, &index): (usize, &u8)| {
            if index == MASKED { before[place] * was_masked[place] } else { index }
        };
        file.extend(st::write_planes(
            &sprite.pixels().iter().enumerate().map(color).collect::<Vec<_>>(),
            4,
        ));
        file.extend(st::write_planes(
            &sprite.pixels().iter().map(|&index| (index == MASKED).into()).collect::<Vec<_>>(),
            1,
        ));
    }
    Ok(file)
}
