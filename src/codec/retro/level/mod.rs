//! STX_Engine's level: a .TLM map with its .TLS tiles, opened as one picture.

mod map;
mod renumber;

use std::sync::Arc;

use super::tiles::{self, TileSet};
use crate::codec::{
    Capabilities, Codec, Format, Reading, Result, Signature, WriteOptions, Writing, damaged,
    encode_with, unfit,
};
use crate::paint::sheet;
use crate::picture::{Document, Level, OpaqueChunks, Size, Tile};
use map::{Map, Record, UNUSED_RECORD};

pub(in crate::codec) const TLM: Codec = Codec {
    name: "tlm",
    title: "STX_Engine level",
    extensions: &["tlm"],
    capabilities: Capabilities { companion: Some("tls"), level: true, ..Capabilities::PLAIN },
    signature: Signature::Shape(|bytes| {
        matches!(bytes, [_, _, _, _, 8 | 16, 1..=16, _, _, 0xFF, 0xFF, ..])
    }),
    decode,
    encode,
};

/// Two bytes of the map's header.
const KEPT_RESERVED: &str = "stx.reserved";

fn decode(bytes: &[u8], reading: &mut Reading) -> Result<Document> {
    let map = Map::read(bytes)?;
    let tiles = reading
        .options
        .companion
        .as_deref()
        .ok_or_else(|| damaged("its .TLS file is not beside it"))?;
    let set = TileSet::read(tiles, map.tile)?;
    let level = join(&map, &set)?;
    let cells = level.numbers.iter().map(|&number| level.bitmap(number));
    let sheet = sheet::assemble(cells, map.tile, map.columns, 0)?;
    let mut document = tiles::open(sheet, &set, reading);
    document.meta.kept.set(KEPT_RESERVED, &map.reserved);
    document.meta.level = Some(Arc::new(level));
    Ok(document)
}

fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    let (size, cells, set) = tiles::prepare(writing)?;
    let meta = &writing.document.meta;
    let level = meta.level.as_deref().filter(|level| level.tile == size);
    if level.is_some_and(|level| {
        level.tiles.iter().flat_map(|tile| &tile.pixels).any(|&index| index > 15)
    }) {
        return Err(unfit("a tile has an index over 15; `palette reduce 16` mends that"));
    }
    let old =
        level.map(|level| stored(level, &meta.kept, set.unwrap_or_else(|| TileSet::new(size))));
    let columns = (writing.document.size().width() / size.width()) as usize;
    let (map, set) = renumber::level(&cells, columns, old)?;
    writing.companion = Some(set.bytes().to_vec());
    Ok(map.write())
}

/// The level that two files make.
pub(in crate::codec) fn read(map: &[u8], tiles: &[u8]) -> Result<Level> {
    let map = Map::read(map)?;
    join(&map, &TileSet::read(tiles, map.tile)?)
}

fn join(map: &Map, set: &TileSet) -> Result<Level> {
    if set.len() <= map.records.len() {
        return Err(damaged(format!(
            "the map has {} tiles, but its .TLS only {}",
            map.records.len(),
            set.len() - 1
        )));
    }
    let tile = |(number, &[a, b, c, d, first, second, third, e]): (usize, &Record)| Tile {
        pixels: set.drawn(number).pixels().into(),
        properties: [first, second, third],
        reserved: [a, b, c, d, e],
    };
    let tiles = [UNUSED_RECORD].iter().chain(&map.records).enumerate().map(tile).collect();
    Ok(Level { tile: map.tile, columns: map.columns, numbers: map.numbers.clone(), tiles })
}

/// A level as its two files. `set` has what only the .TLS knows, such as tiles beyond the map's.
fn stored(level: &Level, kept: &OpaqueChunks, mut set: TileSet) -> (Map, TileSet) {
    let mut records = Vec::new();
    for (number, tile) in (0..=u16::MAX).zip(&level.tiles).skip(1) {
        let ([a, b, c, d, e], [first, second, third]) = (tile.reserved, tile.properties);
        records.push([a, b, c, d, first, second, third, e]);
        set.set(number.into(), &level.bitmap(number));
    }
    let reserved =
        kept.get(KEPT_RESERVED).and_then(|bytes| bytes.try_into().ok()).unwrap_or([0xFF; 2]);
    let (columns, numbers) = (level.columns, level.numbers.clone());
    (Map { columns, tile: level.tile, reserved, numbers, records }, set)
}

/// The level as saving would number it now. Any 16-colour picture can become one.
pub(crate) fn renumbered(document: &Document, frame: usize, tile: Size) -> Result<Level> {
    let options = WriteOptions { frame, tile: Some(tile), ..WriteOptions::default() };
    let written = encode_with(document, Format(&TLM), &options)?;
    read(&written.bytes, &written.companion.unwrap_or_default())
}
