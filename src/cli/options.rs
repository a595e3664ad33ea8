//! The options that several subcommands share.

use std::path::Path;

use clap::Args;

use super::report::{self, Result};
use crate::codec::ansi::Blocks;
use crate::codec::{Decoded, Format, ReadOptions, WriteOptions};
use crate::picture::Document;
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
    /// Magnify from 1 to 32 times [default: fit]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=32))]
    pub zoom: Option<u32>,
}

/// Reads a picture, and passes on its warnings.
pub fn load(path: &Path, options: &ReadOptions) -> Result<Decoded> {
    let read = store::load(path, options)?;
    report::warn_about(path, &read.warnings);
    Ok(read)
}

#[derive(Args)]
#[command(next_help_heading = "Writing")]
pub struct Output {
    /// The format to write, whatever the file's extension
    #[arg(long, value_name = "NAME", value_parser = parse_format)]
    format: Option<Format>,
    /// Write over the source even if it holds more than could be read
    #[arg(long)]
    force: bool,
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
        frame: usize,
    ) -> Result {
        let own = source.and_then(|file| file.format);
        let in_place = source.filter(|file| !store::is_stream(path) && file.is_at(path));
        if in_place.is_some_and(|file| file.altered) && !self.force {
            return Err(format!(
                "{}: holds more than could be read from it; --force overwrites it anyway",
                store::shown(path)
            )
            .into());
        }
        let chosen = self.format.or(own.filter(|_| store::is_stream(path) || in_place.is_some()));
        let format = chosen
            .map_or_else(|| store::format_for(path, own), Ok)
            .map_err(|error| format!("{error}, or give --format"))?;
        report::warn_about(path, &store::save(path, document, format, &WriteOptions { frame })?);
        Ok(())
    }
}
