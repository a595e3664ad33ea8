//! The names of formats, as `--from` and `--format` take them.

use crate::codec::Format;
use crate::codec::retro::sound::SoundFormat;

const SOUND_FORMAT_NAMES: &str = "ads, wav, aef, aef-text";

/// A format that can be written.
#[derive(Clone, Copy)]
pub enum OutputFormat {
    Picture(Format),
    Sound(SoundFormat),
}

pub fn parse_input_format(name: &str) -> Result<Format, String> {
    Format::from_name(name).ok_or_else(|| format!("the formats are {}", picture_format_names()))
}

pub fn parse_output_format(name: &str) -> Result<OutputFormat, String> {
    if let Some(format) = Format::from_name(name) {
        return Ok(OutputFormat::Picture(format));
    }
    if let Ok(format) = name.parse() {
        return Ok(OutputFormat::Sound(format));
    }
    Err(format!("the formats are {}, {SOUND_FORMAT_NAMES}", picture_format_names()))
}

fn picture_format_names() -> String {
    let names: Vec<_> = Format::all().map(Format::name).collect();
    names.join(", ")
}
