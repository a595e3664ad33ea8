//! The consoles' tiles of 8×8, which open as a sheet. The files have no header, palette or map.

use super::source_code::{self, AssemblerSyntax};
use super::{check_rules, document_with_supplied_palette, report_lost_palette};
use crate::codec::retro::{replace_index, sheets};
use crate::codec::{
    Capabilities, Codec, DecodeContext, EncodeContext, Feature, Result, Signature, damaged,
};
use crate::machine::{self, FirstEntry, Machine, Rule, TILE};
use crate::picture::{Bitmap, Document, Palette};
use crate::task;

pub const GB: Codec = Codec {
    name: "gb",
    title: "Game Boy tiles",
    extensions: &["2bpp"],
    capabilities: Capabilities::PLAIN,
    signature: Signature::None,
    decode: |bytes, context| decode(bytes, &GB_LAYOUT, context),
    encode: |context| encode(context, &GB_LAYOUT),
};

pub const NES: Codec = Codec {
    name: "nes",
    title: "NES tiles",
    extensions: &["chr"],
    capabilities: Capabilities::PLAIN,
    signature: Signature::None,
    decode: |bytes, context| decode(bytes, &NES_LAYOUT, context),
    encode: |context| encode(context, &NES_LAYOUT),
};

pub const SNES: Codec = Codec {
    name: "snes",
    title: "SNES tiles",
    extensions: &["snes4"],
    capabilities: Capabilities::PLAIN,
    signature: Signature::None,
    decode: |bytes, context| decode(bytes, &SNES_LAYOUT, context),
    encode: |context| encode(context, &SNES_LAYOUT),
};

pub const MD: Codec = Codec {
    name: "md",
    title: "Mega Drive tiles",
    extensions: &["md4"],
    capabilities: Capabilities::PLAIN,
    signature: Signature::None,
    decode: |bytes, context| decode(bytes, &MD_LAYOUT, context),
    encode: |context| encode(context, &MD_LAYOUT),
};

pub const GBA: Codec = Codec {
    name: "gba",
    title: "GBA tiles",
    extensions: &["4bpp"],
    capabilities: Capabilities::PLAIN,
    signature: Signature::None,
    decode: |bytes, context| decode(bytes, &GBA_LAYOUT, context),
    encode: |context| encode(context, &GBA_LAYOUT),
};

/// The key for the number of tiles that the file had, as four little-endian bytes.
const TILE_COUNT_KEY: &str = "tiles.count";
/// How many palettes the tiles of a picture may use between them.
const MAX_PALETTES: u8 = 16;

/// How a console stores a tile.
struct TileLayout {
    /// Bits per pixel. Plane 0 is the lowest bit of each index.
    plane_count: usize,
    /// What the first entry of each palette is.
    first_entry: FirstEntry,
    /// Finds one plane's bit of the pixel at `x`, `y`.
    locate: fn(x: usize, y: usize, plane: usize) -> BitPosition,
    /// The syntax of the console's usual assembler.
    assembler: AssemblerSyntax,
}

const GB_LAYOUT: TileLayout = TileLayout {
    plane_count: 2,
    first_entry: FirstEntry::Color,
    locate: paired_planes,
    assembler: AssemblerSyntax { directive: "db", hex_prefix: "$" },
};

const NES_LAYOUT: TileLayout = TileLayout {
    plane_count: 2,
    first_entry: FirstEntry::Clear,
    locate: separate_planes,
    assembler: AssemblerSyntax { directive: ".byte", hex_prefix: "$" },
};

const SNES_LAYOUT: TileLayout = TileLayout {
    plane_count: 4,
    first_entry: FirstEntry::Clear,
    locate: paired_planes,
    assembler: AssemblerSyntax { directive: ".byte", hex_prefix: "$" },
};

const MD_LAYOUT: TileLayout = TileLayout {
    plane_count: 4,
    first_entry: FirstEntry::Clear,
    locate: high_nibble_first,
    assembler: AssemblerSyntax { directive: "dc.b", hex_prefix: "$" },
};

const GBA_LAYOUT: TileLayout = TileLayout {
    plane_count: 4,
    first_entry: FirstEntry::Clear,
    locate: low_nibble_first,
    assembler: AssemblerSyntax { directive: ".byte", hex_prefix: "0x" },
};

/// One bit among the bytes of a tile.
struct BitPosition {
    byte: usize,
    /// From 0 for the byte's lowest bit to 7 for its highest.
    bit: usize,
}

/// Each row is a byte of plane 0 and a byte of plane 1. Planes 2 and 3 follow the whole of that in
/// the same way.
fn paired_planes(x: usize, y: usize, plane: usize) -> BitPosition {
    let pair_start = plane / 2 * 16;
    BitPosition { byte: pair_start + 2 * y + plane % 2, bit: 7 - x }
}

/// The eight rows of plane 0 come first, and then those of plane 1.
fn separate_planes(x: usize, y: usize, plane: usize) -> BitPosition {
    BitPosition { byte: 8 * plane + y, bit: 7 - x }
}

/// Each byte is two pixels, with the left one in the high nibble.
fn high_nibble_first(x: usize, y: usize, plane: usize) -> BitPosition {
    let nibble_shift = if x.is_multiple_of(2) { 4 } else { 0 };
    BitPosition { byte: 4 * y + x / 2, bit: nibble_shift + plane }
}

/// Each byte is two pixels, with the left one in the low nibble.
fn low_nibble_first(x: usize, y: usize, plane: usize) -> BitPosition {
    let nibble_shift = if x.is_multiple_of(2) { 0 } else { 4 };
    BitPosition { byte: 4 * y + x / 2, bit: nibble_shift + plane }
}

impl TileLayout {
    fn bytes_per_tile(&self) -> usize {
        8 * self.plane_count
    }

    fn colors_per_tile(&self) -> u8 {
        1 << self.plane_count
    }

    /// Returns the greys that a file opens with if the user gives no palette.
    fn default_palette(&self) -> Palette {
        let greys = Palette::greys(self.colors_per_tile().into());
        if self.first_entry == FirstEntry::Color {
            // This is the Game Boy, whose shades go from light to dark.
            greys.colors().iter().rev().copied().collect()
        } else {
            greys
        }
    }

    /// Returns the rules for saving a picture as these tiles: each keeps to one palette.
    fn rules(&self) -> Machine {
        let length = self.colors_per_tile();
        let rule = Rule::OnePalette { length, count: MAX_PALETTES, first: self.first_entry };
        Machine { rule, ..machine::ANY }
    }

    fn read_tile(&self, stored: &[u8]) -> Bitmap {
        Bitmap::from_fn(TILE, |point| {
            let mut index = 0;
            for plane in 0..self.plane_count {
                let position = (self.locate)(point.x as usize, point.y as usize, plane);
                let bit = (stored[position.byte] >> position.bit) & 1;
                index |= bit << plane;
            }
            index
        })
    }

    /// Writes a tile into `stored`, which must be all zeros. The higher bits of each index, which
    /// choose the palette, are dropped.
    fn write_tile(&self, tile: &Bitmap, stored: &mut [u8]) {
        for (y, row) in tile.rows().enumerate() {
            for (x, index) in row.iter().enumerate() {
                for plane in 0..self.plane_count {
                    let position = (self.locate)(x, y, plane);
                    let bit = (index >> plane) & 1;
                    stored[position.byte] |= bit << position.bit;
                }
            }
        }
    }
}

fn decode(bytes: &[u8], layout: &TileLayout, context: &mut DecodeContext) -> Result<Document> {
    let tile_bytes = layout.bytes_per_tile();
    if !bytes.len().is_multiple_of(tile_bytes) {
        return Err(damaged(format!(
            "{} bytes are not a whole number of tiles, which take {tile_bytes} each",
            bytes.len()
        )));
    }
    let tiles = bytes.chunks(tile_bytes).map(|stored| layout.read_tile(stored));
    let tile_count = tiles.len() as u32;
    let sheet = sheets::assemble(tiles, TILE, 0)?;

    let mut document = document_with_supplied_palette(sheet, layout.default_palette(), context);
    document.meta.grid = Some(TILE);
    document.meta.opaque_chunks.set(TILE_COUNT_KEY, &tile_count.to_le_bytes());
    Ok(document)
}

fn encode(context: &mut EncodeContext, layout: &TileLayout) -> Result<Vec<u8>> {
    let document = context.document;
    let rules = layout.rules();
    check_rules(rules, context)?;

    // A transparent index beyond the machine's colours stands for index 0, which is clear there.
    let extra_transparent =
        document.transparent().filter(|&index| usize::from(index) >= rules.color_count());
    let sheet = replace_index(&context.bitmap(), extra_transparent, 0);
    let mut tiles = sheets::cut(&sheet, TILE, "tiles")?;
    // Only a sheet that was made from a tile file has been padded. Any other is written whole.
    if let Some(original_count) = original_tile_count(document) {
        sheets::drop_trailing_blanks(&mut tiles, original_count, 0);
    }

    if sheet.highest_index() >= layout.colors_per_tile() {
        context.warn_lost(Feature::Indices, "the tiles do not say which palette each uses");
    }
    report_lost_palette(context);

    let mut file = vec![0; tiles.len() * layout.bytes_per_tile()];
    for (tile, stored) in tiles.iter().zip(file.chunks_mut(layout.bytes_per_tile())) {
        layout.write_tile(tile, stored);
        task::cancel_point(TILE.area());
    }
    Ok(source_code::convert_if_requested(file, layout.assembler, context))
}

/// Returns how many tiles the file had, if the picture was read from a tile file.
fn original_tile_count(document: &Document) -> Option<usize> {
    let bytes = document.meta.opaque_chunks.get(TILE_COUNT_KEY)?.first_chunk::<4>()?;
    Some(u32::from_le_bytes(*bytes) as usize)
}
