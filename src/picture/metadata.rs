//! What a file says about a picture besides its pixels and colours.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    Charset, Cycle, OpaqueChunks, Point, SharedList, Size, SizeError, Slice, Tag, TileMap,
};

/// The opacity of an entry that hides what is behind it.
pub(super) const OPAQUE: u8 = 255;
/// The opacity of an entry that does not show at all.
const INVISIBLE: u8 = 0;

/// Everything in a document apart from its palette, frames and layers.
///
/// Recovery files store the fields by name, so a stored name must never change or go away.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Metadata {
    pub comment: String,
    /// The width and height of the video mode or window that the picture was made in.
    pub screen: Option<(u16, u16)>,
    /// The artist's background colour, which need not be invisible.
    pub background: Option<u8>,
    /// The index that is not drawn.
    pub transparent: Option<u8>,
    /// The opacity of each palette entry. It is empty unless the file had more transparency than
    /// `transparent` alone can express.
    pub alpha: Vec<u8>,
    pub cycles: Vec<Cycle>,
    /// The size of one cell, if the picture is a sheet of glyphs, tiles or sprites.
    pub grid: Option<Size>,
    /// The pixel by which a game places the sprite. It may lie outside the picture.
    pub origin: Option<Point>,
    pub tags: SharedList<Tag>,
    pub slices: SharedList<Slice>,
    /// Which tile each cell shows, if the picture is a game's level.
    #[serde(rename = "level")]
    pub tile_map: Option<Arc<TileMap>>,
    /// The codes and widths of the glyphs, if the picture is a font.
    pub charset: Option<Charset>,
    /// Whether the pixels only show the palette, as they do when a palette file is opened.
    pub is_swatches: bool,
    #[serde(rename = "kept")]
    pub opaque_chunks: OpaqueChunks,
}

impl Metadata {
    /// As many tags as an Aseprite file has room for.
    const MAX_TAGS: usize = 65_535;
    const MAX_SLICES: usize = 65_535;
    /// The limit on the keys of all slices together.
    const MAX_SLICE_KEYS: usize = 100_000;

    /// Refuses more tags than an Aseprite file has room for.
    pub fn check_tag_count(count: usize) -> Result<(), SizeError> {
        SizeError::check_count(count, Self::MAX_TAGS, "tags")
    }

    /// Refuses more slices than a picture may have.
    pub fn check_slice_count(count: usize) -> Result<(), SizeError> {
        SizeError::check_count(count, Self::MAX_SLICES, "slices")
    }

    /// Refuses more keys than all slices together may have.
    pub fn check_slice_key_count(count: usize) -> Result<(), SizeError> {
        SizeError::check_count(count, Self::MAX_SLICE_KEYS, "slice keys")
    }

    /// The memory that the metadata takes, beyond what it shares with `other`.
    pub fn bytes_beyond(&self, other: &Self) -> usize {
        let mut bytes = size_of::<Self>()
            + self.comment.len()
            + self.alpha.len()
            + size_of_val(self.cycles.as_slice())
            + self.opaque_chunks.overhead();
        bytes += self.tags.bytes_beyond(&other.tags, Tag::bytes);
        bytes += self.slices.bytes_beyond(&other.slices, Slice::bytes);
        if let Some(tile_map) = &self.tile_map
            && self.tile_map != other.tile_map
        {
            bytes += tile_map.bytes();
        }
        bytes
    }

    /// The shortest of the tags that contain a frame.
    pub fn tag_at(&self, frame: usize) -> Option<&Tag> {
        let containing = self.tags.iter().filter(|tag| tag.contains(frame));
        containing.min_by_key(|tag| tag.last - tag.first)
    }

    /// The cycles that change any colours. Files also store ones that stand still.
    pub fn moving_cycles(&self) -> impl Iterator<Item = &Cycle> {
        self.cycles.iter().filter(|cycle| cycle.is_moving())
    }

    /// Whether the picture has a colour cycle that moves.
    pub fn has_moving_cycles(&self) -> bool {
        self.moving_cycles().next().is_some()
    }

    /// Sets the transparency from a file's opacity for each palette entry. The first invisible
    /// entry becomes the transparent index.
    pub fn set_alpha(&mut self, alpha: &[u8]) {
        let alpha = &alpha[..alpha.len().min(256)];
        let first_invisible = alpha.iter().position(|&opacity| opacity == INVISIBLE);
        self.transparent = first_invisible.map(|index| index as u8);

        let needs_table = alpha
            .iter()
            .enumerate()
            .any(|(index, &opacity)| opacity != OPAQUE && Some(index) != first_invisible);
        self.alpha = if needs_table { alpha.to_vec() } else { Vec::new() };
    }

    /// The opacity of each palette entry. Entries past the end of the table are opaque.
    pub fn alpha_table(&self) -> Vec<u8> {
        let mut alpha = self.alpha.clone();
        if let Some(transparent) = self.transparent.map(usize::from) {
            if alpha.len() <= transparent {
                alpha.resize(transparent + 1, OPAQUE);
            }
            alpha[transparent] = INVISIBLE;
        }
        alpha
    }
}
