//! Loading and saving pictures by path.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{Error, Result, atomic};
use crate::codec::{self, Decoded, Format, ReadOptions, WriteOptions};
use crate::picture::{Document, Palette};

/// Enough for the largest picture allowed, uncompressed at four bytes a pixel.
const LARGEST_MEGABYTES: u64 = 512;

pub fn load(path: &Path, options: &ReadOptions) -> Result<Decoded> {
    let bytes = super::read(path, LARGEST_MEGABYTES)?;
    let options = ReadOptions { name: path.to_owned(), ..options.clone() };
    codec::decode_with(&bytes, &options).map_err(|error| Error::new(path, error))
}

/// The palette of a file with its warnings, or if there is no such file, the built-in palette
/// of that name.
pub fn load_palette(path: &Path) -> Result<(Palette, Vec<String>)> {
    match path.to_str().and_then(Palette::preset).filter(|_| !path.is_file()) {
        Some(preset) => Ok((preset, Vec::new())),
        None => {
            load(path, &ReadOptions::default()).map(|read| (read.document.palette, read.warnings))
        }
    }
}

/// Saves a picture, and returns what the format could not hold.
pub fn save(
    path: &Path,
    document: &Document,
    format: Format,
    options: &WriteOptions,
) -> Result<Vec<String>> {
    let encoded =
        codec::encode_with(document, format, options).map_err(|error| Error::new(path, error))?;
    atomic::write(path, &encoded.bytes)?;
    Ok(encoded.warnings)
}

/// The format that a file name asks for. An extension that several formats share means the
/// `current` one, if it is among them.
pub fn format_for(path: &Path, current: Option<Format>) -> Result<Format> {
    current.filter(|format| format.suits(path)).or_else(|| Format::of_path(path)).ok_or_else(|| {
        Error::new(path, "the name does not tell the format: end it in .pkm, .pcx, .png or another known extension")
    })
}

/// The file that an open picture is saved to.
#[derive(Clone, Debug, PartialEq)]
pub struct File {
    pub path: PathBuf,
    /// None until a file of this name has been read or written.
    pub format: Option<Format>,
    pub stamp: Option<Stamp>,
    /// Whether the picture is less than what the file holds.
    pub altered: bool,
}

impl File {
    /// A name for a picture that has not been saved yet.
    pub fn named(path: &Path) -> Self {
        Self { path: path.to_owned(), format: None, stamp: None, altered: false }
    }

    /// Whether a path leads to this file, by whatever links.
    pub fn is_at(&self, path: &Path) -> bool {
        resolve(&self.path) == resolve(path)
    }
}

/// A path from the root and without links, for a file that need not exist.
pub fn resolve(path: &Path) -> PathBuf {
    let by_folder = || Some(atomic::folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize()
        .ok()
        .or_else(by_folder)
        .or_else(|| std::path::absolute(path).ok())
        .unwrap_or_else(|| path.to_owned())
}

/// Enough about a file to notice that something else has written it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Stamp(u64, Option<SystemTime>);

impl Stamp {
    /// None if there is no such file.
    pub fn of(path: &Path) -> Option<Self> {
        path.metadata().ok().map(|facts| Self(facts.len(), facts.modified().ok()))
    }
}
