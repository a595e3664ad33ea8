//! Loading pictures and palettes by path.

use std::path::Path;

use super::companion;
use super::error::{Cause, Error, Result};
use super::reading::{MAX_PICTURE_MEGABYTES, read};
use crate::codec::{self, Decoded, Format, ReadOptions};
use crate::color::presets;
use crate::picture::Palette;
use crate::task;

/// A level has no palette of its own, but its sprites or its backdrop do. These are their
/// extensions, in the order in which they are looked for.
const PALETTE_LENDERS: [&str; 4] = ["spt", "neo", "pi1", "pc1"];

/// Reads and decodes a picture file. The user can stop this, however slow the disk is.
pub fn load(path: &Path, options: &ReadOptions) -> Result<Decoded> {
    let path = path.to_owned();
    let options = options.clone();
    task::run_detached(move || {
        let bytes = read(&path, MAX_PICTURE_MEGABYTES)?;
        decode(&path, &bytes, &options)
    })
}

/// Decodes the content of the file at `path`, with the files that belong beside it.
pub fn decode(path: &Path, bytes: &[u8], options: &ReadOptions) -> Result<Decoded> {
    let format = options.format.or_else(|| codec::identify(bytes, path));
    let mut options = ReadOptions { name: path.to_owned(), format, ..options.clone() };
    if let Some(extension) = format.and_then(|format| format.capabilities().companion_extension) {
        options.companion = match companion::find(path, extension) {
            Some(companion) => Some(read(&companion, MAX_PICTURE_MEGABYTES)?),
            None => None,
        };
        if options.palette.is_none() {
            options.palette = palette_beside(path);
        }
    }
    codec::decode_with(bytes, &options).map_err(|error| Error::new(path, error))
}

/// The palette of the sprites or the backdrop beside a level, if there is one that can be read.
fn palette_beside(level: &Path) -> Option<Palette> {
    let lender = PALETTE_LENDERS.iter().find_map(|extension| companion::find(level, extension))?;
    let decoded = load(&lender, &ReadOptions::default()).ok()?;
    Some(decoded.document.palette)
}

/// Loads the palette of a file, with the warnings from reading it. If there is no such file, the
/// path may also be the name of a built-in palette.
pub fn load_palette(path: &Path) -> Result<(Palette, Vec<String>)> {
    if let Some(preset) = path.to_str().and_then(presets::by_name)
        && !path.is_file()
    {
        return Ok((preset, Vec::new()));
    }
    let decoded = load(path, &ReadOptions::default())?;
    Ok((codec::palette_of(&decoded.document), decoded.warnings))
}

/// The format that a file name asks for. An extension that several formats share means the
/// `current` one, if it is among them.
pub fn format_for(path: &Path, current: Option<Format>) -> Result<Format> {
    match current {
        Some(current) if current.matches_extension(path) => Ok(current),
        _ => Format::from_path(path).ok_or_else(|| Error::new(path, Cause::UnknownExtension)),
    }
}
