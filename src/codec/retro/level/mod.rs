//! STX_Engine's level: a .TLM map with its .TLS tiles, opened as one picture.

mod files;
mod map;
mod renumber;

use std::sync::Arc;

use super::tiles::{self, COLOR_COUNT, TileSet, TiledPicture};
use crate::codec::{
    Capabilities, Codec, DecodeContext, EncodeContext, Format, Result, Signature, WriteOptions,
    damaged, encode_with, unfit,
};
use crate::paint::sheet;
use crate::picture::{Document, OpaqueChunks, Size, TileMap};
use crate::task;
use files::LevelFiles;
use map::{DEFAULT_RESERVED, Map};

pub(in crate::codec) const TLM: Codec = Codec {
    name: "tlm",
    title: "STX_Engine level",
    extensions: &["tlm"],
    capabilities: Capabilities {
        companion_extension: Some("tls"),
        tile_map: true,
        ..Capabilities::PLAIN
    },
    signature: Signature::Shape(map::has_usual_header),
    decode,
    encode,
};

/// The key for the two reserved bytes of the map's header.
const RESERVED_KEY: &str = "stx.reserved";

fn decode(bytes: &[u8], context: &mut DecodeContext) -> Result<Document> {
    let map = Map::read(bytes)?;
    let Some(tile_bytes) = &context.options.companion else {
        return Err(damaged("its .TLS file is not beside it"));
    };
    let tile_set = TileSet::read(tile_bytes, map.tile_size)?;
    let files = LevelFiles { map, tile_set };
    let level = files.to_level()?;

    let cells = level.numbers.iter().map(|&number| {
        task::cancel_point(level.tile_size.area());
        level.tile_bitmap(number)
    });
    let bitmap = sheet::assemble(cells, level.tile_size, level.columns, 0)?;

    let mut document = tiles::new_document(bitmap, &files.tile_set, context);
    document.meta.opaque_chunks.set(RESERVED_KEY, &files.map.reserved);
    document.meta.tile_map = Some(Arc::new(level));
    Ok(document)
}

fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let TiledPicture { tile_size, cells, original_set } = tiles::cut_into_tiles(context)?;
    let meta = &context.document.meta;
    let previous = match &meta.tile_map {
        Some(level) if level.tile_size == tile_size => {
            check_tile_colors(level)?;
            let tile_set = original_set.unwrap_or_else(|| TileSet::new(tile_size));
            LevelFiles::from_level(level, reserved_bytes(&meta.opaque_chunks), tile_set)
        }
        _ => LevelFiles::empty(tile_size),
    };

    let columns = (context.document.size().width() / tile_size.width()) as usize;
    let files = renumber::number_cells(&cells, columns, previous)?;
    context.companion = Some(files.tile_set.bytes().to_vec());
    Ok(files.map.write())
}

/// Checks the indices in all of a level's tiles. A check of the picture misses the unused ones.
fn check_tile_colors(level: &TileMap) -> Result<()> {
    let mut indices = level.tiles.iter().flat_map(|tile| &tile.pixels);
    if indices.any(|&index| usize::from(index) >= COLOR_COUNT) {
        return Err(unfit("a tile has an index over 15; use `palette reduce 16` first"));
    }
    Ok(())
}

/// Returns the reserved bytes of the map that was read, or those for a new map.
fn reserved_bytes(chunks: &OpaqueChunks) -> [u8; 2] {
    let stored = chunks.get(RESERVED_KEY).unwrap_or_default();
    stored.try_into().unwrap_or(DEFAULT_RESERVED)
}

/// Reads a level from the bytes of its .TLM and .TLS files.
pub(in crate::codec) fn read(map_bytes: &[u8], tile_bytes: &[u8]) -> Result<TileMap> {
    let map = Map::read(map_bytes)?;
    let tile_set = TileSet::read(tile_bytes, map.tile_size)?;
    LevelFiles { map, tile_set }.to_level()
}

/// Returns a frame as a level, with the tile numbers that saving it would give. Any picture of 16
/// colours can become a level.
pub(crate) fn renumbered(document: &Document, frame: usize, tile_size: Size) -> Result<TileMap> {
    let options = WriteOptions { frame, tile: Some(tile_size), ..WriteOptions::default() };
    let encoded = encode_with(document, Format(&TLM), &options)?;
    read(&encoded.bytes, &encoded.companion.unwrap_or_default())
}
