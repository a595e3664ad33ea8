//! What a codec declares about itself, and the handle by which callers name it.

use std::fmt;
use std::path::Path;

use super::{CODECS, DecodeContext, EncodeContext, Result};
use crate::machine::Machine;
use crate::picture::{Depth, Document};

/// Everything that is known about one file format, with the functions that read and write it.
pub(super) struct Codec {
    /// The format's name in `--format` and in JSON.
    pub name: &'static str,
    /// The format's name in messages.
    pub title: &'static str,
    /// The extensions of its files, in lower case and without the dot.
    pub extensions: &'static [&'static str],
    pub capabilities: Capabilities,
    pub signature: Signature,
    pub decode: fn(&[u8], &mut DecodeContext) -> Result<Document>,
    pub encode: fn(&mut EncodeContext) -> Result<Vec<u8>>,
}

/// How a format's files are recognised by their content.
#[derive(Clone, Copy)]
pub(super) enum Signature {
    /// The function tests for a magic number, which no other format has.
    Magic(fn(&[u8]) -> bool),
    /// The function tests whether the content is plausible. Files of other formats may pass too,
    /// so the extension is also taken into account.
    Shape(fn(&[u8]) -> bool),
    /// The content cannot be recognised, so only the extension identifies the format.
    None,
}

/// What a format can store. Saving reports anything else in the picture as lost.
#[derive(Clone, Copy)]
pub(crate) struct Capabilities {
    /// Whether the format stores pixels. A palette file does not.
    pub pixels: bool,
    /// Whether a file that was written can be opened again. This is false for a format that is
    /// only read or only written.
    pub can_reopen: bool,
    /// The bits per colour channel in the palette.
    pub depth: Depth,
    /// Whether the format stores a transparent index.
    pub transparency: bool,
    /// Whether the format stores an opacity for each palette entry.
    pub alpha: bool,
    /// Whether the format stores colour cycles.
    pub cycles: bool,
    /// Whether the format stores a comment.
    pub comment: bool,
    /// Whether the format stores more than one frame.
    pub frames: bool,
    /// Whether the format stores layers separately.
    pub layers: bool,
    /// Whether the format stores tags and slices.
    pub tags_and_slices: bool,
    /// Whether the format stores the picture's origin.
    pub origin: bool,
    /// Whether the format stores the tile numbers and tile properties of a tile map.
    pub tile_map: bool,
    /// Whether the format stores a width for each glyph.
    pub glyph_widths: bool,
    /// The extension of a second file that belongs with this one.
    pub companion_extension: Option<&'static str>,
    /// The machine whose rules the format's pictures must follow.
    pub machine: Option<&'static Machine>,
}

impl Capabilities {
    /// The capabilities of a format that stores only one bitmap and its eight-bit palette.
    pub(super) const PLAIN: Self = Self {
        pixels: true,
        can_reopen: true,
        depth: Depth::FULL,
        transparency: false,
        alpha: false,
        cycles: false,
        comment: false,
        frames: false,
        layers: false,
        tags_and_slices: false,
        origin: false,
        tile_map: false,
        glyph_widths: false,
        companion_extension: None,
        machine: None,
    };

    /// The capabilities of a format that stores only a palette.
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
        if let Some(format) = Self::all().find(|format| format.name() == name) {
            return Some(format);
        }
        Self::all().find(|format| format.extensions().contains(&name.as_str()))
    }

    /// The short lower-case name, such as `pcx`.
    pub fn name(self) -> &'static str {
        self.codec().name
    }

    pub(super) fn codec(self) -> &'static Codec {
        self.0
    }

    /// Every format, in order of precedence.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        CODECS.iter().map(|&codec| Self(codec))
    }

    /// The format that a file name's extension stands for.
    pub(crate) fn from_path(path: &Path) -> Option<Self> {
        Self::all().find(|format| format.matches_extension(path))
    }

    /// Whether a file name has one of this format's extensions.
    pub(crate) fn matches_extension(self, path: &Path) -> bool {
        let Some(extension) = path.extension() else { return false };
        self.extensions().iter().any(|known| extension.eq_ignore_ascii_case(known))
    }

    pub(crate) fn extensions(self) -> &'static [&'static str] {
        self.codec().extensions
    }

    pub(crate) fn capabilities(self) -> Capabilities {
        self.codec().capabilities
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
        f.pad(self.codec().title)
    }
}
