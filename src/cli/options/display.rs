//! The options for showing pictures in a terminal.

use clap::{Args, value_parser};

use crate::codec::ansi::Blocks;
use crate::commands::Graphics;
use crate::terminal::ColorChoice;

/// How pictures are shown. An option that is not given is `None`, so that the editor can take it
/// from `config.toml` instead.
#[derive(Args, Default)]
pub struct DisplayArgs {
    /// How colours are sent to the terminal [default: auto]
    #[arg(long, value_name = "HOW")]
    pub color: Option<ColorChoice>,
    /// Which half-block characters to draw with [default: lower]
    #[arg(long, value_name = "WHICH")]
    pub blocks: Option<Blocks>,
    /// How pictures are sent to the terminal [default: auto]
    #[arg(long, value_name = "HOW")]
    pub graphics: Option<Graphics>,
    /// Zoom factor, from 1 to 32 [default: fit]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=32))]
    pub zoom: Option<u32>,
}
