//! The options for reading pictures, and reading with them.

use std::path::{Path, PathBuf};

use clap::{Args, value_parser};

use super::format::parse_input_format;
use crate::cli::error::Result;
use crate::cli::report;
use crate::codec::{Decoded, Format, ReadOptions};
use crate::color::dither::Dither;
use crate::color::remap;
use crate::picture::{ColorRange, Depth, Palette, Size};
use crate::store;

/// How pictures are read.
#[derive(Args, Default)]
#[command(next_help_heading = "Reading")]
pub struct InputArgs {
    /// The size of a new picture or of a raw dump [default: 320x200]
    #[arg(long, value_name = "WxH")]
    pub size: Option<Size>,
    /// The size of tiles or glyphs, for reading a .TLS or writing a .TLM, .TLS or .FNT
    #[arg(long, value_name = "WxH")]
    pub tile: Option<Size>,
    /// The format to read, if it cannot be detected
    #[arg(long, value_name = "NAME", value_parser = parse_input_format)]
    from: Option<Format>,
    /// Scale and crop a photograph to this size
    #[arg(long, value_name = "WxH")]
    fit: Option<Size>,
    /// Reduce to at most N colours [default: 256]
    #[arg(long, alias = "colours", value_name = "N")]
    #[arg(value_parser = value_parser!(u16).range(2..=256))]
    colors: Option<u16>,
    /// Bits per channel when reducing colours: 2, 3, 4, 5, 6 or 8 [default: 6]
    #[arg(long, value_name = "BITS", value_parser = parse_depth)]
    depth: Option<Depth>,
    /// How to dither colours that are not in the palette [default: none]
    #[arg(long, value_name = "HOW")]
    dither: Option<Dither>,
    /// Use the colours of this file or built-in palette
    #[arg(long, value_name = "FILE|NAME", conflicts_with = "colors")]
    palette: Option<PathBuf>,
    /// Leave these entries of --palette unused
    #[arg(long, value_name = "A-B", requires = "palette", value_parser = parse_color_range)]
    reserve: Option<ColorRange>,
}

impl InputArgs {
    /// Reads a picture, and prints the warnings about it.
    pub fn load(&self, path: &Path) -> Result<Decoded> {
        let bytes = store::read(path, store::MAX_PICTURE_MEGABYTES)?;
        self.decode(path, &bytes)
    }

    /// Like [`Self::load`], for a file whose bytes have been read already.
    pub fn decode(&self, path: &Path, bytes: &[u8]) -> Result<Decoded> {
        let decoded = store::decode(path, bytes, &self.read_options()?)?;
        report::warnings(path, &decoded.warnings);
        Ok(decoded)
    }

    /// The options as the codecs take them. This reads the file that `--palette` names.
    pub fn read_options(&self) -> Result<ReadOptions> {
        Ok(ReadOptions {
            format: self.from,
            size: self.size,
            tile: self.tile,
            fit: self.fit,
            colors: self.colors.map(usize::from),
            depth: self.depth,
            dither: self.dither.unwrap_or_default(),
            palette: self.load_palette()?,
            reserved: self.reserve,
            ..ReadOptions::default()
        })
    }

    fn load_palette(&self) -> Result<Option<Palette>> {
        let Some(path) = &self.palette else { return Ok(None) };
        let (palette, warnings) = store::load_palette(path)?;
        report::warnings(path, &warnings);
        remap::check_reserved(&palette, self.reserve)?;
        Ok(Some(palette))
    }
}

/// Parses a range of palette indices such as `224-255`, or a single index.
fn parse_color_range(text: &str) -> Result<ColorRange, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    if let Ok(first) = first.parse()
        && let Ok(last) = last.parse()
    {
        return Ok(ColorRange::new(first, last));
    }
    Err("a range is two indices from 0 to 255, as in 224-255")
}

fn parse_depth(text: &str) -> Result<Depth, &'static str> {
    let bits = text.parse().ok();
    bits.and_then(Depth::new).ok_or(Depth::INVALID_BITS_MESSAGE)
}
