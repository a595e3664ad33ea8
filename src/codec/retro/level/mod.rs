//! STX_Engine's level: a .TLM map with its .TLS tiles, opened as one picture.

mod map;
mod renumber;

use super::tiles::{self, KEPT_TILES, TileSet};
use crate::codec::{Codec, Keeps, Reading, Result, Signature, Writing, damaged};
use crate::paint::sheet;
use crate::picture::{Bitmap, Document, Kept, Point, Size};
use map::Map;

pub(in crate::codec) const TLM: Codec = Codec {
    name: "tlm",
    title: "STX_Engine level",
    extensions: &["tlm"],
    keeps: Keeps { companion: Some("tls"), ..Keeps::PLAIN },
    signature: Signature::Shape(|bytes| {
        matches!(bytes, [_, _, _, _, 8 | 16, 1..=16, _, _, 0xFF, 0xFF, ..])
    }),
    decode,
    encode,
};

pub(super) const KEPT_MAP: &str = "stx.map";

fn decode(bytes: &[u8], reading: &mut Reading) -> Result<Document> {
    let map = Map::read(bytes)?;
    let set = TileSet::read(
        reading
            .options
            .companion
            .as_deref()
            .ok_or_else(|| damaged("its .TLS file is not beside it"))?,
        map.tile,
    )?;
    if set.len() <= map.records.len() {
        return Err(damaged(format!(
            "the map has {} tiles, but its .TLS only {}",
            map.records.len(),
            set.len() - 1
        )));
    }
    let cells = map.numbers.iter().map(|&number| drawn(&set, number.into()));
    let mut document =
        tiles::open(sheet::assemble(cells, map.tile, map.columns, 0)?, &set, reading);
    document.meta.kept.set(KEPT_MAP, bytes);
    Ok(document)
}

/// A tile as the engine shows it: tile 0 is never drawn.
fn drawn(set: &TileSet, number: usize) -> Bitmap {
    if number == 0 { Bitmap::new(set.size, 0) } else { set.get(number) }
}

fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    let (size, cells, set) = tiles::prepare(writing)?;
    let old = kept_map(writing.document).zip(set);
    let (map, set) =
        renumber::level(&cells, (writing.document.size().width() / size.width()) as usize, old)?;
    writing.companion = Some(set.bytes().to_vec());
    Ok(map.write())
}

fn kept_map(document: &Document) -> Option<Map> {
    Map::read(document.meta.kept.get(KEPT_MAP)?).ok()
}

/// An open level's tile numbers and properties, as of when they were last worked out.
pub(crate) struct Level {
    map: Map,
    set: TileSet,
}

pub(crate) struct Tile {
    pub number: u16,
    /// Tile 0 has none.
    pub properties: Option<[u8; 3]>,
    /// Whether the cell has been painted on since.
    pub edited: bool,
}

impl Level {
    pub fn of(document: &Document) -> Option<Self> {
        let map = kept_map(document)?;
        Some(Self { set: TileSet::read(document.meta.kept.get(KEPT_TILES)?, map.tile).ok()?, map })
    }

    /// The level as saving would number it now. Any 16-colour picture can become one.
    pub fn renumbered(document: &Document, frame: usize, tile: Size) -> Result<Self> {
        let options = crate::codec::WriteOptions { frame, tile: Some(tile), ..Default::default() };
        let written = crate::codec::encode_with(document, crate::codec::Format(&TLM), &options)?;
        Ok(Self {
            map: Map::read(&written.bytes)?,
            set: TileSet::read(&written.companion.unwrap_or_default(), tile)?,
        })
    }

    pub fn tile_size(&self) -> Size {
        self.map.tile
    }

    pub fn number_at(&self, point: Point) -> Option<u16> {
        let (width, height) = self.map.tile.signed();
        self.map.number((point.x / width) as usize, (point.y / height) as usize)
    }

    pub fn tile_at(&self, bitmap: &Bitmap, point: Point) -> Option<Tile> {
        let number =
            self.number_at(point).filter(|&number| usize::from(number) < self.set.len())?;
        let edited = bitmap.window(point - self.map.tile.wrap(point), self.map.tile, 0)
            != drawn(&self.set, number.into());
        Some(Tile { number, properties: self.map.properties(number), edited })
    }

    pub fn set_properties(&mut self, number: u16, properties: [u8; 3]) {
        self.map.set_properties(number, properties);
    }

    pub fn store(&self, kept: &mut Kept) {
        kept.set(KEPT_MAP, &self.map.write());
        kept.set(KEPT_TILES, self.set.bytes());
    }
}
