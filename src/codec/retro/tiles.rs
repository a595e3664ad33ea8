//! STX_Engine's tile set, .TLS: rows of four plane words, with no header and no palette.

use super::{SHEET_COLUMNS, cut, drop_filler};
use crate::codec::atari::st;
use crate::codec::{
    Capabilities, Codec, Feature, Reading, Result, Signature, Writing, damaged, unfit,
};
use crate::paint::sheet;
use crate::picture::{Bitmap, Depth, Document, Palette, Point, Size};

pub const TLS: Codec = Codec {
    name: "tls",
    title: "STX_Engine tile set",
    extensions: &["tls"],
    capabilities: Capabilities::PLAIN,
    signature: Signature::None,
    decode,
    encode,
};

const KEPT_TILES: &str = "stx.tiles";
/// The colours that the file was opened with.
const KEPT_COLORS: &str = "stx.colors";
const ROW_BYTES: usize = 8;

pub(super) fn check_size(tile: Size) -> std::result::Result<Size, String> {
    match tile.signed() {
        (8 | 16, ..=16) => Ok(tile),
        _ => Err(format!("a tile is 8 or 16 pixels wide and at most 16 high, not {tile}")),
    }
}

/// The tiles of a file. Narrow ones are the left half of their words.
#[derive(Clone)]
pub(super) struct TileSet {
    pub size: Size,
    bytes: Vec<u8>,
}

impl TileSet {
    /// Only the blank tile 0.
    pub fn new(size: Size) -> Self {
        Self { size, bytes: vec![0; ROW_BYTES * size.height() as usize] }
    }

    pub fn read(bytes: &[u8], size: Size) -> Result<Self> {
        let set = Self { size: check_size(size).map_err(damaged)?, bytes: bytes.to_vec() };
        if bytes.is_empty() || !bytes.len().is_multiple_of(set.each()) {
            return Err(damaged(format!(
                "the tile set's {} bytes are not a whole number of {size} tiles, which take {} each",
                bytes.len(),
                set.each()
            )));
        }
        Ok(set)
    }

    fn each(&self) -> usize {
        ROW_BYTES * self.size.height() as usize
    }

    pub fn len(&self) -> usize {
        self.bytes.len() / self.each()
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    fn wide(&self, number: usize) -> Bitmap {
        Bitmap::from_pixels(
            Size::fixed(16, self.size.height() as u16),
            st::read_planes(&self.bytes[number * self.each()..][..self.each()], 4),
        )
    }

    pub fn get(&self, number: usize) -> Bitmap {
        self.wide(number).window(Point::default(), self.size, 0)
    }

    /// A tile as the engine shows it: tile 0 is never drawn.
    pub fn drawn(&self, number: usize) -> Bitmap {
        if number == 0 { Bitmap::new(self.size, 0) } else { self.get(number) }
    }

    /// Changes a tile, or adds one after the last.
    pub fn set(&mut self, number: usize, tile: &Bitmap) {
        let each = self.each();
        self.bytes.resize(self.bytes.len().max((number + 1) * each), 0);
        let mut wide = self.wide(number);
        wide.blit(tile, Point::default());
        self.bytes[number * each..][..each].copy_from_slice(&st::write_planes(wide.pixels(), 4));
    }
}

/// A document for pixels that came without a palette.
pub(super) fn open(bitmap: Bitmap, set: &TileSet, reading: &mut Reading) -> Document {
    let palette: Palette = reading.supplied_palette(Palette::ega()).table()[..16].to_vec().into();
    let mut document = Document::new(bitmap, palette);
    document.meta.grid = Some(set.size);
    document.meta.kept.set(KEPT_TILES, set.bytes());
    document.meta.kept.set(KEPT_COLORS, &document.palette.to_bytes(16, Depth::FULL));
    document
}

/// The picture's cells, and the tile set that it was opened with if that still applies.
pub(super) fn prepare(writing: &mut Writing) -> Result<(Size, Vec<Bitmap>, Option<TileSet>)> {
    let (document, bitmap) = (writing.document, writing.bitmap());
    let size = check_size(writing.cell().unwrap_or(Size::fixed(16, 16))).map_err(unfit)?;
    writing.require_colors(&bitmap, 16)?;
    if document.meta.kept.get(KEPT_COLORS) != Some(&document.palette.to_bytes(16, Depth::FULL)) {
        writing.lose(
            Feature::Palette,
            "tiles have no palette: save that in a .SPT, NEOchrome or Degas file",
        );
    }
    let old = document.meta.kept.get(KEPT_TILES).filter(|_| document.meta.grid == Some(size));
    Ok((
        size,
        cut(&bitmap, size, "tiles; --tile chooses another size")?,
        old.map(|bytes| TileSet::read(bytes, size)).transpose()?,
    ))
}

fn decode(bytes: &[u8], reading: &mut Reading) -> Result<Document> {
    let size = reading.options.tile.ok_or_else(|| {
        damaged("a tile set does not tell its tile size: give --tile WxH, or use `import`")
    })?;
    let set = TileSet::read(bytes, size)?;
    Ok(open(
        sheet::assemble((0..set.len()).map(|number| set.get(number)), size, SHEET_COLUMNS, 0)?,
        &set,
        reading,
    ))
}

fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    // A level is not a sheet of its tiles.
    if writing.document.meta.level.is_some() {
        return Err(unfit("a level's tile set is written with its map: save it as .TLM"));
    }
    let (size, mut cells, old) = prepare(writing)?;
    drop_filler(&mut cells, old.as_ref().map_or(0, TileSet::len), 0);
    if cells[0].highest_index() > 0 && old.as_ref().is_none_or(|old| old.get(0) != cells[0]) {
        writing.warn("the engine never draws tile 0, which is not blank");
    }
    let mut set = old.unwrap_or_else(|| TileSet::new(size));
    cells.iter().enumerate().for_each(|(number, tile)| set.set(number, tile));
    Ok(set.bytes[..cells.len() * set.each()].to_vec())
}
