//! STX_Engine's tile set, .TLS. Each row of a tile is four words, one for each bit plane. The file
//! has no header and no palette.

use super::sheets;
use crate::codec::atari::st;
use crate::codec::{
    Capabilities, Codec, DecodeContext, EncodeContext, Feature, Result, Signature, damaged, unfit,
};
use crate::picture::{Bitmap, Depth, Document, Palette, Point, Size};
use crate::task;

pub const TLS: Codec = Codec {
    name: "tls",
    title: "STX_Engine tile set",
    extensions: &["tls"],
    capabilities: Capabilities::PLAIN,
    signature: Signature::None,
    decode,
    encode,
};

/// The key for the tile set as it was read.
const TILE_SET_KEY: &str = "stx.tiles";
/// The key for the colours that the file was opened with.
const SUPPLIED_PALETTE_KEY: &str = "stx.colors";

const PLANE_COUNT: usize = 4;
pub(super) const COLOR_COUNT: usize = 1 << PLANE_COUNT;
/// Every tile is stored as wide as a word. One of 8 pixels is the left half of that.
const STORED_WIDTH: u16 = 16;
const ROW_BYTES: usize = 2 * PLANE_COUNT;
const DEFAULT_TILE_SIZE: Size = Size::fixed(16, 16);

/// The engine cannot draw tiles of this size.
#[derive(Debug, thiserror::Error)]
#[error("a tile is 8 or 16 pixels wide and at most 16 high, not {0}")]
pub(super) struct BadTileSize(Size);

pub(super) fn check_tile_size(size: Size) -> std::result::Result<(), BadTileSize> {
    let is_allowed = matches!(size.width(), 8 | 16) && size.height() <= 16;
    if is_allowed { Ok(()) } else { Err(BadTileSize(size)) }
}

fn bytes_per_tile(tile_size: Size) -> usize {
    ROW_BYTES * tile_size.height() as usize
}

/// The tiles of a .TLS file. They are held as the file's bytes, so that the unused half of a
/// narrow tile is saved as it was read.
#[derive(Clone)]
pub(super) struct TileSet {
    tile_size: Size,
    bytes: Vec<u8>,
}

impl TileSet {
    /// Returns a set that has only the blank tile 0.
    pub fn new(tile_size: Size) -> Self {
        Self { tile_size, bytes: vec![0; bytes_per_tile(tile_size)] }
    }

    pub fn read(bytes: &[u8], tile_size: Size) -> Result<Self> {
        check_tile_size(tile_size).map_err(|error| damaged(error.to_string()))?;
        let tile_bytes = bytes_per_tile(tile_size);
        if bytes.is_empty() || !bytes.len().is_multiple_of(tile_bytes) {
            return Err(damaged(format!(
                "the tile set's {} bytes are not a whole number of {tile_size} tiles, \
                 which take {tile_bytes} each",
                bytes.len()
            )));
        }
        Ok(Self { tile_size, bytes: bytes.to_vec() })
    }

    /// The number of tiles, including tile 0.
    pub fn len(&self) -> usize {
        self.bytes.len() / bytes_per_tile(self.tile_size)
    }

    /// The content of the .TLS file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Returns a tile as the file has it.
    pub fn tile(&self, number: usize) -> Bitmap {
        self.full_width_tile(number).window(Point::default(), self.tile_size, 0)
    }

    /// Returns a tile as the engine shows it. Tile 0 is never drawn, so it is always blank.
    pub fn tile_as_drawn(&self, number: usize) -> Bitmap {
        if number == 0 { Bitmap::new(self.tile_size, 0) } else { self.tile(number) }
    }

    /// Changes a tile, or adds one after the last.
    pub fn set_tile(&mut self, number: usize, tile: &Bitmap) {
        let range = self.byte_range(number);
        if self.bytes.len() < range.end {
            self.bytes.resize(range.end, 0);
        }
        let mut full_width = self.full_width_tile(number);
        full_width.blit(tile, Point::default());
        self.bytes[range].copy_from_slice(&st::write_planes(full_width.pixels(), PLANE_COUNT));
    }

    /// Returns all 16 columns that are stored for a tile, even if it is narrow.
    fn full_width_tile(&self, number: usize) -> Bitmap {
        let size = Size::fixed(STORED_WIDTH, self.tile_size.height() as u16);
        let pixels = st::read_planes(&self.bytes[self.byte_range(number)], PLANE_COUNT);
        Bitmap::from_pixels(size, pixels)
    }

    fn byte_range(&self, number: usize) -> std::ops::Range<usize> {
        let tile_bytes = bytes_per_tile(self.tile_size);
        number * tile_bytes..(number + 1) * tile_bytes
    }
}

/// Makes the document for a picture of these tiles. Since they have no palette, it gets the one
/// that the user gave, or else the EGA's.
pub(super) fn new_document(
    bitmap: Bitmap,
    tile_set: &TileSet,
    context: &mut DecodeContext,
) -> Document {
    let colors = context.supplied_palette(Palette::ega()).table();
    let palette = Palette::from(colors[..COLOR_COUNT].to_vec());
    let supplied_palette = palette.to_bytes(COLOR_COUNT, Depth::FULL);

    let mut document = Document::new(bitmap, palette);
    document.meta.grid = Some(tile_set.tile_size);
    document.meta.opaque_chunks.set(TILE_SET_KEY, tile_set.bytes());
    document.meta.opaque_chunks.set(SUPPLIED_PALETTE_KEY, &supplied_palette);
    document
}

/// A picture that has been cut into tiles for saving.
pub(super) struct TiledPicture {
    pub tile_size: Size,
    /// The picture's cells, in reading order.
    pub cells: Vec<Bitmap>,
    /// The tile set that the picture was opened with, unless the tile size has changed since.
    pub original_set: Option<TileSet>,
}

/// Checks that the picture can be saved as tiles, reports what they cannot hold, and cuts it up.
pub(super) fn cut_into_tiles(context: &mut EncodeContext) -> Result<TiledPicture> {
    let document = context.document;
    let meta = &document.meta;
    let bitmap = context.bitmap();
    let tile_size = context.cell_size().unwrap_or(DEFAULT_TILE_SIZE);
    check_tile_size(tile_size).map_err(|error| unfit(error.to_string()))?;
    context.check_color_limit(&bitmap, COLOR_COUNT)?;

    let supplied_palette = meta.opaque_chunks.get(SUPPLIED_PALETTE_KEY);
    if supplied_palette != Some(&document.palette.to_bytes(COLOR_COUNT, Depth::FULL)) {
        context.warn_lost(
            Feature::Palette,
            "tiles have no palette: save that in a .SPT, NEOchrome or Degas file",
        );
    }

    let cells = sheets::cut(&bitmap, tile_size, "tiles; --tile chooses another size")?;
    let original_set = match meta.opaque_chunks.get(TILE_SET_KEY) {
        Some(bytes) if meta.grid == Some(tile_size) => Some(TileSet::read(bytes, tile_size)?),
        _ => None,
    };
    Ok(TiledPicture { tile_size, cells, original_set })
}

fn decode(bytes: &[u8], context: &mut DecodeContext) -> Result<Document> {
    let Some(tile_size) = context.options.tile else {
        return Err(damaged(
            "a tile set does not store its tile size: give --tile WxH, or use `import`",
        ));
    };
    let tile_set = TileSet::read(bytes, tile_size)?;
    let tiles = (0..tile_set.len()).map(|number| tile_set.tile(number));
    let sheet = sheets::assemble(tiles, tile_size, 0)?;
    Ok(new_document(sheet, &tile_set, context))
}

fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    // A level's picture shows its map, so it is not a sheet of its tiles.
    if context.document.meta.tile_map.is_some() {
        return Err(unfit("a level's tile set is written with its map: save it as .TLM"));
    }
    let TiledPicture { tile_size, mut cells, original_set } = cut_into_tiles(context)?;
    let original_count = original_set.as_ref().map_or(0, TileSet::len);
    sheets::drop_trailing_blanks(&mut cells, original_count, 0);

    let mut tile_set = original_set.unwrap_or_else(|| TileSet::new(tile_size));
    let first_cell = &cells[0];
    if first_cell.highest_index() > 0 && *first_cell != tile_set.tile(0) {
        context.warn("tile 0 is not blank, but the engine never draws it");
    }

    for (number, cell) in cells.iter().enumerate() {
        tile_set.set_tile(number, cell);
        task::cancel_point(tile_size.area());
    }
    // The sheet may have been cropped to fewer tiles than the original set has.
    let mut file = tile_set.bytes;
    file.truncate(cells.len() * bytes_per_tile(tile_size));
    Ok(file)
}
