//! Loading pictures by path.

use std::path::Path;

use super::file::beside;
use super::{Error, Result};
use crate::codec::{self, Decoded, Format, ReadOptions};
use crate::color::presets;
use crate::picture::Palette;
use crate::task;

/// Enough for the largest picture allowed, uncompressed at four bytes a pixel.
pub const LARGEST_MEGABYTES: u64 = 512;

pub fn load(path: &Path, options: &ReadOptions) -> Result<Decoded> {
    let (path, options) = (path.to_owned(), options.clone());
    task::run_detached(move || decode(&path, &super::read(&path, LARGEST_MEGABYTES)?, &options))
}

/// Decodes a file's content, with the files that belong beside it.
pub fn decode(path: &Path, bytes: &[u8], options: &ReadOptions) -> Result<Decoded> {
    let format = options.format.or_else(|| codec::identify(bytes, path));
    let mut options = ReadOptions { name: path.to_owned(), format, ..options.clone() };
    if let Some(extension) = format.and_then(|format| format.capabilities().companion) {
        options.companion = beside(path, extension)
            .map(|other| super::read(&other, LARGEST_MEGABYTES))
            .transpose()?;
        // A level has no palette of its own, but its sprites or its backdrop do.
        let colored =
            ["spt", "neo", "pi1", "pc1"].into_iter().find_map(|extension| beside(path, extension));
        options.palette = options
            .palette
            .or_else(|| Some(load(&colored?, &ReadOptions::default()).ok()?.document.palette));
    }
    codec::decode_with(bytes, &options).map_err(|error| Error::new(path, error))
}

/// The palette of a file with its warnings, or if there is no such file, the built-in palette
/// of that name.
pub fn load_palette(path: &Path) -> Result<(Palette, Vec<String>)> {
    match path.to_str().and_then(presets::named).filter(|_| !path.is_file()) {
        Some(preset) => Ok((preset, Vec::new())),
        None => load(path, &ReadOptions::default())
            .map(|read| (codec::palette_of(&read.document), read.warnings)),
    }
}

/// The format that a file name asks for. An extension that several formats share means the
/// `current` one, if it is among them.
pub fn format_for(path: &Path, current: Option<Format>) -> Result<Format> {
    current.filter(|format| format.suits(path)).or_else(|| Format::of_path(path)).ok_or_else(|| {
        Error::new(path, "the name does not tell the format: end it in .pkm, .pcx, .png or another known extension")
    })
}
