//! The options that several subcommands share.

use std::path::{Path, PathBuf};

use clap::Args;

use super::report::{self, Result};
use crate::codec::ansi::Blocks;
use crate::codec::retro::sound::SoundFormat;
use crate::codec::{BitLayout, Decoded, Format, ReadOptions, WriteOptions};
use crate::color::dither::Dither;
use crate::commands::Graphics;
use crate::picture::{ColorRange, Depth, Document, Size};
use crate::store::gate::{self, Intent, OverwritePolicy, Sources};
use crate::store::{self, File};
use crate::terminal::ColorChoice;

#[derive(Args, Default)]
pub struct Display {
    /// How colours are sent to the terminal [default: auto]
    #[arg(long, value_name = "HOW")]
    pub color: Option<ColorChoice>,
    /// Which half-block characters to draw with [default: lower]
    #[arg(long, value_name = "WHICH")]
    pub blocks: Option<Blocks>,
    /// How pictures are sent to the terminal [default: auto]
    #[arg(long, value_name = "HOW")]
    pub graphics: Option<Graphics>,
    /// Magnify from 1 to 32 times [default: fit]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=32))]
    pub zoom: Option<u32>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Reading")]
pub struct Input {
    /// The size of a new picture or of a raw dump [default: 320x200]
    #[arg(long, value_name = "WxH")]
    pub size: Option<Size>,
    /// The size of tiles or glyphs, for reading a .TLS or writing a .TLM, .TLS or .FNT
    #[arg(long, value_name = "WxH")]
    pub tile: Option<Size>,
    /// The format to read, where the content cannot tell
    #[arg(long, value_name = "NAME", value_parser = parse_format)]
    from: Option<Format>,
    /// Scale and crop a photograph to this size
    #[arg(long, value_name = "WxH")]
    fit: Option<Size>,
    /// Quantise to at most so many colours [default: 256]
    #[arg(long, alias = "colours", value_name = "N", value_parser = clap::value_parser!(u16).range(2..=256))]
    colors: Option<u16>,
    /// The bits a channel of quantised colours: 2, 3, 4, 5, 6 or 8 [default: 6]
    #[arg(long, value_name = "BITS", value_parser = parse_depth)]
    depth: Option<Depth>,
    /// How to show the colours that the palette lacks [default: none]
    #[arg(long, value_name = "HOW")]
    dither: Option<Dither>,
    /// Use the colours of this file or built-in palette
    #[arg(long, value_name = "FILE|NAME", conflicts_with = "colors")]
    palette: Option<PathBuf>,
    /// Leave these entries of --palette unused
    #[arg(long, value_name = "A-B", requires = "palette", value_parser = parse_range)]
    reserve: Option<ColorRange>,
}

fn parse_range(text: &str) -> std::result::Result<ColorRange, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let ends = first.parse().ok().zip(last.parse().ok());
    ends.map(|(first, last)| ColorRange::new(first, last))
        .ok_or("a range is two indices from 0 to 255, as in 224-255")
}

fn parse_depth(text: &str) -> std::result::Result<Depth, &'static str> {
    text.parse().ok().and_then(Depth::new).ok_or(Depth::INVALID_BITS_MESSAGE)
}

impl Input {
    pub fn options(&self) -> Result<ReadOptions> {
        let palette = self
            .palette
            .as_deref()
            .map(|path| {
                store::load_palette(path).inspect(|loaded| report::warn_about(path, &loaded.1))
            })
            .transpose()?;
        palette.iter().try_for_each(|(palette, _)| {
            crate::color::remap::check_reserved(palette, self.reserve)
        })?;
        Ok(ReadOptions {
            format: self.from,
            size: self.size,
            tile: self.tile,
            fit: self.fit,
            colors: self.colors.map(usize::from),
            depth: self.depth,
            dither: self.dither.unwrap_or_default(),
            palette: palette.map(|(palette, _)| palette),
            reserved: self.reserve,
            ..ReadOptions::default()
        })
    }

    /// Reads a picture, and passes on its warnings.
    pub fn load(&self, path: &Path) -> Result<Decoded> {
        self.decode(path, &store::read(path, store::MAX_PICTURE_MEGABYTES)?)
    }

    pub fn decode(&self, path: &Path, bytes: &[u8]) -> Result<Decoded> {
        let read = store::decode(path, bytes, &self.options()?)?;
        report::warn_about(path, &read.warnings);
        Ok(read)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Writing")]
pub struct Output {
    /// The format to write, whatever the file's extension
    #[arg(long, value_name = "NAME", value_parser = parse_target)]
    pub format: Option<Target>,
    /// Enlarge by this whole factor
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub scale: Option<u32>,
    /// The layout of a PCX or a PNG, in bits a pixel [default: its own, or 8]
    #[arg(long, value_name = "BITS")]
    pub layout: Option<BitLayout>,
    /// Go ahead even if that loses something
    #[arg(long)]
    pub force: bool,
}

#[derive(Clone, Copy)]
pub enum Target {
    Picture(Format),
    Sound(SoundFormat),
}

fn parse_target(name: &str) -> std::result::Result<Target, String> {
    parse_format(name).map(Target::Picture).or_else(|error| {
        name.parse().map(Target::Sound).map_err(|_| error + ", ads, wav, aef, aef-text")
    })
}

fn parse_format(name: &str) -> std::result::Result<Format, String> {
    Format::from_name(name).ok_or_else(|| {
        format!(
            "the formats are {}",
            Format::all().map(Format::name).collect::<Vec<_>>().join(", ")
        )
    })
}

impl Output {
    /// Saves a picture that came from `source`. Standard output and the source itself get the
    /// source's format, unless another is named.
    pub fn save(
        &self,
        path: &Path,
        document: &Document,
        source: Option<&File>,
        options: WriteOptions,
    ) -> Result {
        let own = source.and_then(|file| file.format);
        let in_place = source.is_some_and(|file| file.is_at(path));
        let named = match self.format {
            Some(Target::Sound(format)) => {
                return Err(format!("a picture does not convert to {format}").into());
            }
            Some(Target::Picture(format)) => Some(format),
            None => None,
        };
        let chosen = named.or(own.filter(|_| {
            store::is_pipe_or_device(path) && Format::from_path(path).is_none() || in_place
        }));
        let format = chosen
            .map_or_else(|| store::format_for(path, own), Ok)
            .map_err(|error| format!("{error}, or give --format"))?;
        let options = WriteOptions { scale: self.scale, layout: self.layout, ..options };
        self.write(&gate::Output::picture(path, document, format, &options, Intent::Copy)?, source)
    }

    /// Writes, and spares the source unless forced.
    pub fn write(&self, output: &gate::Output, source: Option<&File>) -> Result {
        let caution =
            if self.force { OverwritePolicy::Force } else { OverwritePolicy::SpareSources };
        if let Some(objection) = output.write(Sources { own: source, other: None }, caution)? {
            return Err(format!("{objection}; --force overwrites it anyway").into());
        }
        report::warn_about(output.path(), &output.warnings);
        Ok(())
    }
}
