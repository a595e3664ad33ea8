//! What a codec declares about itself, and the handle by which callers name it.

use std::fmt;
use std::path::Path;

use super::{CODECS, Reading, Result, Writing};
use crate::machine::Machine;
use crate::picture::{Depth, Document};

pub(super) struct Codec {
    /// What `--format` and JSON call it.
    pub name: &'static str,
    pub title: &'static str,
    pub extensions: &'static [&'static str],
    pub capabilities: Capabilities,
    pub signature: Signature,
    pub decode: fn(&[u8], &mut Reading) -> Result<Document>,
    pub encode: fn(&mut Writing) -> Result<Vec<u8>>,
}

/// How a format's files are told from others.
#[derive(Clone, Copy)]
pub(super) enum Signature {
    /// A mark that no other file has.
    Magic(fn(&[u8]) -> bool),
    /// A look that other files may share, so that the extension has a say.
    Shape(fn(&[u8]) -> bool),
    /// Only the extension tells.
    None,
}

/// What a format can hold. A save reports whatever else the picture has.
#[derive(Clone, Copy)]
pub(crate) struct Capabilities {
    /// False for a palette file.
    pub pixels: bool,
    /// False for a format that is only read or only written.
    pub reopens: bool,
    pub depth: Depth,
    pub transparency: bool,
    pub alpha: bool,
    pub cycles: bool,
    pub comment: bool,
    pub frames: bool,
    pub layers: bool,
    /// Tags and slices.
    pub marks: bool,
    pub origin: bool,
    /// Tile numbers and properties.
    pub level: bool,
    /// Those of glyphs.
    pub widths: bool,
    /// The extension of a second file that belongs with this one.
    pub companion: Option<&'static str>,
    /// The machine whose rules its pictures keep.
    pub machine: Option<&'static Machine>,
}

impl Capabilities {
    /// One bitmap and its eight-bit palette.
    pub(super) const PLAIN: Self = Self {
        pixels: true,
        reopens: true,
        depth: Depth::FULL,
        transparency: false,
        alpha: false,
        cycles: false,
        comment: false,
        frames: false,
        layers: false,
        marks: false,
        origin: false,
        level: false,
        widths: false,
        companion: None,
        machine: None,
    };
    pub(super) const PALETTE: Self = Self { pixels: false, ..Self::PLAIN };
}

/// A file format.
#[derive(Clone, Copy)]
pub struct Format(pub(super) &'static Codec);

impl Format {
    /// GrafX2's own format.
    pub const PKM: Self = Self(&super::pkm::CODEC);
    /// ZSoft's PC Paintbrush format.
    pub const PCX: Self = Self(&super::pcx::CODEC);
    /// Portable Network Graphics.
    pub const PNG: Self = Self(&super::png::CODEC);

    pub(crate) const GIF: Self = Self(&super::gif::CODEC);
    pub(crate) const TLM: Self = Self(&super::retro::TLM);
    pub(crate) const FNT: Self = Self(&super::retro::FNT);
    pub(crate) const ANSI: Self = Self(&super::ansi::CODEC);
    pub(crate) const ASEPRITE: Self = Self(&super::aseprite::CODEC);

    /// The format with this name or file extension, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        Self::all()
            .find(|format| format.name() == name)
            .or_else(|| Self::all().find(|format| format.extensions().contains(&&*name)))
    }

    /// The short lower-case name, such as `pcx`.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        CODECS.iter().map(|&codec| Self(codec))
    }

    /// The format that a file name's extension stands for.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        Self::all().find(|format| format.suits(path))
    }

    /// Whether a file name has one of this format's extensions.
    pub(crate) fn suits(self, path: &Path) -> bool {
        path.extension().is_some_and(|found| {
            self.extensions().iter().any(|known| found.eq_ignore_ascii_case(known))
        })
    }

    pub(crate) fn extensions(self) -> &'static [&'static str] {
        self.0.extensions
    }

    pub(crate) fn capabilities(self) -> Capabilities {
        self.0.capabilities
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Format {}

impl fmt::Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.0.title)
    }
}
