//! Which file unsaved work belongs to, and how that was read, as a recovery file stores it.
//!
//! The names of these fields are part of the recovery format.

use std::sync::Arc;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::codec::{Format, ReadOptions};
use crate::color::dither::Dither;
use crate::color::remap;
use crate::picture::{ColorRange, Depth, Palette, Size};
use crate::store::file::{Digest, File, Stamp};
use crate::store::paths::{path_from_bytes, resolve};

/// A [`File`] as it is stored.
#[derive(Serialize, Deserialize)]
pub(super) struct StoredFile {
    /// The absolute path, as bytes because a name need not be Unicode.
    path: Vec<u8>,
    format: Option<String>,
    stamp: Option<Stamp>,
    altered: bool,
    /// The first two releases stored neither this nor the options.
    #[serde(default)]
    digest: Option<Digest>,
    #[serde(default)]
    options: Option<StoredOptions>,
}

/// [`ReadOptions`] as they are stored. The format and the dither go by their names.
#[derive(Serialize, Deserialize)]
struct StoredOptions {
    format: Option<String>,
    size: Option<Size>,
    tile: Option<Size>,
    fit: Option<Size>,
    colors: Option<usize>,
    depth: Option<u8>,
    dither: Option<String>,
    palette: Option<Palette>,
    fallback_palette: Option<Palette>,
    reserved: Option<ColorRange>,
}

impl StoredFile {
    pub fn of(file: &File) -> Self {
        Self {
            path: resolve(&file.path).into_os_string().into_encoded_bytes(),
            format: file.format.map(|format| format.name().to_owned()),
            stamp: file.stamp,
            altered: file.altered,
            digest: file.digest,
            options: Some(StoredOptions::of(&file.read_options)),
        }
    }

    /// `size` and `tile` are those of the recovered picture. If no options were stored, they stand
    /// in for the size of a raw dump and the tile size of a tile set.
    pub fn to_file(&self, size: Size, tile: Option<Size>) -> File {
        let format = self.format.as_deref().and_then(Format::from_name);
        let read_options = match &self.options {
            Some(options) => options.to_options(),
            None => ReadOptions { format, size: Some(size), tile, ..ReadOptions::default() },
        };
        File {
            path: path_from_bytes(&self.path),
            format,
            stamp: self.stamp,
            digest: self.digest,
            read_options: Arc::new(read_options),
            altered: self.altered,
            was_read: true,
        }
    }
}

impl StoredOptions {
    fn of(options: &ReadOptions) -> Self {
        Self {
            format: options.format.map(|format| format.name().to_owned()),
            size: options.size,
            tile: options.tile,
            fit: options.fit,
            colors: options.colors,
            depth: options.depth.map(Depth::bits),
            dither: options.dither.to_possible_value().map(|value| value.get_name().to_owned()),
            palette: options.palette.clone(),
            fallback_palette: options.fallback_palette.clone(),
            reserved: options.reserved,
        }
    }

    /// Values that no flag would accept, as in a damaged file, are left out.
    fn to_options(&self) -> ReadOptions {
        let dither = self.dither.as_deref().and_then(|name| name.parse::<Dither>().ok());
        ReadOptions {
            format: self.format.as_deref().and_then(Format::from_name),
            size: self.size,
            tile: self.tile,
            fit: self.fit,
            colors: self.colors.filter(|colors| (2..=256).contains(colors)),
            depth: self.depth.and_then(Depth::new),
            dither: dither.unwrap_or_default(),
            palette: self.palette.clone(),
            fallback_palette: self.fallback_palette.clone(),
            reserved: self.valid_reserved_range(),
            ..ReadOptions::default()
        }
    }

    /// The reserved colours, if there is a palette and they leave some of it to use.
    fn valid_reserved_range(&self) -> Option<ColorRange> {
        let reserved = self.reserved?;
        let palette = self.palette.as_ref()?;
        remap::check_reserved(palette, Some(reserved)).ok()?;
        Some(reserved)
    }
}
