//! The consoles' tiles of 8×8, which open as a sheet. They have no header, palette or map.

use super::source::{self, Dialect};
use super::{check, report_palette, supply_palette};
use crate::codec::retro::{SHEET_COLUMNS, cut, drop_filler};
use crate::codec::{Capabilities, Codec, Feature, Reading, Result, Signature, Writing, damaged};
use crate::machine::{self, First, Machine, Rule, TILE};
use crate::paint::sheet;
use crate::picture::{Bitmap, Document, Palette};

struct Layout {
    planes: usize,
    first: First,
    /// The byte of a tile that holds a plane of the pixel at `x`, `y`, and the bit in it.
    place: fn(x: usize, y: usize, plane: usize) -> (usize, usize),
    dialect: Dialect,
}

fn in_pairs(x: usize, y: usize, plane: usize) -> (usize, usize) {
    (plane / 2 * 16 + 2 * y + plane % 2, 7 - x)
}

const LAYOUTS: [Layout; 5] = [
    Layout { planes: 2, first: First::Color, place: in_pairs, dialect: ("db", "$") },
    Layout {
        planes: 2,
        first: First::Clear,
        place: |x, y, plane| (8 * plane + y, 7 - x),
        dialect: (".byte", "$"),
    },
    Layout { planes: 4, first: First::Clear, place: in_pairs, dialect: (".byte", "$") },
    Layout {
        planes: 4,
        first: First::Clear,
        place: |x, y, plane| (4 * y + x / 2, 4 - x % 2 * 4 + plane),
        dialect: ("dc.b", "$"),
    },
    Layout {
        planes: 4,
        first: First::Clear,
        place: |x, y, plane| (4 * y + x / 2, x % 2 * 4 + plane),
        dialect: (".byte", "0x"),
    },
];

pub const GB: Codec = codec::<0>("gb", "Game Boy tiles", &["2bpp"]);
pub const NES: Codec = codec::<1>("nes", "NES tiles", &["chr"]);
pub const SNES: Codec = codec::<2>("snes", "SNES tiles", &["snes4"]);
pub const MD: Codec = codec::<3>("md", "Mega Drive tiles", &["md4"]);
pub const GBA: Codec = codec::<4>("gba", "GBA tiles", &["4bpp"]);

/// The number of tiles that the file had.
const KEPT_COUNT: &str = "tiles.count";

const fn codec<const LAYOUT: usize>(
    name: &'static str,
    title: &'static str,
    extensions: &'static [&'static str],
) -> Codec {
    Codec {
        name,
        title,
        extensions,
        capabilities: Capabilities::PLAIN,
        signature: Signature::None,
        decode: |bytes, reading| decode(bytes, &LAYOUTS[LAYOUT], reading),
        encode: |writing| encode(writing, &LAYOUTS[LAYOUT]),
    }
}

fn decode(bytes: &[u8], layout: &Layout, reading: &mut Reading) -> Result<Document> {
    let each = 8 * layout.planes;
    if !bytes.len().is_multiple_of(each) {
        return Err(damaged(format!(
            "{} bytes are not a whole number of tiles, which take {each} each",
            bytes.len()
        )));
    }
    let tile = |stored: &[u8]| {
        Bitmap::from_fn(TILE, |at| {
            (0..layout.planes).fold(0, |index, plane| {
                let (byte, bit) = (layout.place)(at.x as usize, at.y as usize, plane);
                index | (stored[byte] >> bit & 1) << plane
            })
        })
    };
    let greys = Palette::greys(1 << layout.planes);
    let mut document = Document::new(
        sheet::assemble(bytes.chunks(each).map(tile), TILE, SHEET_COLUMNS, 0)?,
        greys.clone(),
    );
    // The Game Boy's shades go from light to dark.
    let usual = if layout.first == First::Color {
        greys.colors().iter().rev().copied().collect()
    } else {
        greys
    };
    supply_palette(&mut document, usual, reading);
    document.meta.grid = Some(TILE);
    document.meta.kept.set(KEPT_COUNT, &((bytes.len() / each) as u32).to_le_bytes());
    Ok(document)
}

fn encode(writing: &mut Writing, layout: &Layout) -> Result<Vec<u8>> {
    let (document, length) = (writing.document, 1 << layout.planes);
    let rules =
        Machine { rule: Rule::Row { length, count: 16, first: layout.first }, ..machine::ANY };
    check(rules, writing)?;
    // A transparent entry beyond the machine's colours counts as the one that is clear there.
    let is_spare =
        |index: usize| index >= rules.colors() && document.transparent() == Some(index as u8);
    let bitmap = writing
        .bitmap()
        .translated(&std::array::from_fn(|index| if is_spare(index) { 0 } else { index as u8 }));
    let mut tiles = cut(&bitmap, TILE, "tiles")?;
    if let Some(&count) = document.meta.kept.get(KEPT_COUNT).and_then(<[u8]>::first_chunk) {
        drop_filler(&mut tiles, u32::from_le_bytes(count) as usize, 0);
    }
    if bitmap.highest_index() >= length {
        writing.lose(Feature::Indices, "the tiles do not say which palette each uses");
    }
    report_palette(writing);
    let mut file = vec![0; 8 * layout.planes * tiles.len()];
    for (tile, stored) in tiles.iter().zip(file.chunks_mut(8 * layout.planes)) {
        for ((at, index), plane) in tile
            .pixels()
            .iter()
            .enumerate()
            .flat_map(|pixel| (0..layout.planes).map(move |plane| (pixel, plane)))
        {
            let (byte, bit) = (layout.place)(at % 8, at / 8, plane);
            stored[byte] |= (index >> plane & 1) << bit;
        }
    }
    Ok(source::wrap(file, layout.dialect, writing))
}
