//! Loading and saving pictures by path.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{Error, Result, atomic};
use crate::codec::{self, Decoded, Format, ReadOptions, WriteOptions};
use crate::picture::{Document, Palette};

/// Enough for the largest picture allowed, uncompressed at four bytes a pixel.
pub const LARGEST_MEGABYTES: u64 = 512;

pub fn load(path: &Path, options: &ReadOptions) -> Result<Decoded> {
    decode(path, &super::read(path, LARGEST_MEGABYTES)?, options)
}

/// Decodes a file's content, with the files that belong beside it.
pub fn decode(path: &Path, bytes: &[u8], options: &ReadOptions) -> Result<Decoded> {
    let format = options.format.or_else(|| codec::identify(bytes, path));
    let mut options = ReadOptions { name: path.to_owned(), format, ..options.clone() };
    if let Some(extension) = format.and_then(|format| format.keeps().companion) {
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

/// The file of the same name with another extension, in any letter case.
fn beside(path: &Path, extension: &str) -> Option<PathBuf> {
    let wanted = with_extension_alike(path, extension);
    let is_like = |entry: &super::Entry| {
        wanted.file_name().is_some_and(|name| name.eq_ignore_ascii_case(&entry.name))
    };
    let found = || {
        Some(path.with_file_name(
            super::list(atomic::folder_of(path)).ok()?.into_iter().find(is_like)?.name,
        ))
    };
    Some(wanted.clone()).filter(|path| path.is_file()).or_else(found)
}

/// Another extension, in capitals if the present one is.
fn with_extension_alike(path: &Path, extension: &str) -> PathBuf {
    let capitals = path.extension().is_some_and(|own| own == own.to_ascii_uppercase());
    path.with_extension(if capitals { extension.to_uppercase() } else { extension.to_owned() })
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
    let options = WriteOptions { name: path.to_owned(), ..options.clone() };
    let encoded =
        codec::encode_with(document, format, &options).map_err(|error| Error::new(path, error))?;
    match format.keeps().companion.zip(encoded.companion) {
        Some(_) if super::is_stream(path) => {
            return Err(Error::new(path, format!("{format} is two files, and needs a name")));
        }
        Some((extension, bytes)) => {
            let other =
                beside(path, extension).unwrap_or_else(|| with_extension_alike(path, extension));
            if other == path {
                return Err(Error::new(
                    path,
                    format!("that is the name of the second file of {format}"),
                ));
            }
            atomic::write_both((path, &encoded.bytes), (&other, &bytes))?;
        }
        None => atomic::write(path, &encoded.bytes)?,
    }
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
    /// None if there is no such file. A format's second file counts as part of it.
    pub fn of(path: &Path) -> Option<Self> {
        let other =
            Format::of_path(path).and_then(|format| beside(path, format.keeps().companion?));
        let stamps = other
            .as_deref()
            .into_iter()
            .chain([path])
            .filter_map(|path| path.metadata().ok())
            .map(|facts| Self(facts.len(), facts.modified().ok()));
        stamps.reduce(|a, b| Self(a.0 + b.0, a.1.max(b.1)))
    }
}
