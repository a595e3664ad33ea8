//! Sound files, for `dacpaint info` and `dacpaint convert`.

use std::path::Path;

use serde_json::{Value, json};

use super::error::{Error, Result};
use super::options::OutputFormat;
use super::report;
use crate::codec::retro::sound::{RATES, Sound, SoundFormat};
use crate::store;
use crate::store::gate::Output;

/// Parses the value of `--rate`.
pub fn parse_rate(text: &str) -> Result<u32, String> {
    match text.parse() {
        Ok(rate) if RATES.contains(&rate) => Ok(rate),
        _ => Err(format!("the rates are {RATES:?}")),
    }
}

/// A sound, and the format that it was read from.
pub struct DecodedSound {
    format: SoundFormat,
    sound: Sound,
}

impl DecodedSound {
    /// Decodes the content of the file at `path`. Returns `None` if it is not a sound file.
    pub fn from_bytes(path: &Path, bytes: &[u8]) -> Result<Option<Self>> {
        let Some(format) = SoundFormat::identify(bytes, path) else {
            return Ok(None);
        };
        let sound = Sound::decode(bytes, format).map_err(|error| store::Error::new(path, error))?;
        Ok(Some(Self { format, sound }))
    }

    /// Encodes the sound for the file at `path`. `requested` is the value of `--format`.
    pub fn encode(
        &self,
        path: &Path,
        requested: Option<OutputFormat>,
        rate: Option<u32>,
    ) -> Result<Output<'static>> {
        let Some(format) = self.choose_format(path, requested) else {
            return Err(Error::NotASoundFormat.about(path));
        };
        let encoded =
            self.sound.encode(format, rate).map_err(|error| store::Error::new(path, error))?;
        Ok(Output::from_bytes(path, encoded.bytes, encoded.losses))
    }

    /// The format to write. Without `--format` the extension decides, and a pipe without a known
    /// extension gets the format that the sound was read from.
    fn choose_format(&self, path: &Path, requested: Option<OutputFormat>) -> Option<SoundFormat> {
        match requested {
            Some(OutputFormat::Sound(format)) => Some(format),
            Some(OutputFormat::Picture(_)) => None,
            None => match SoundFormat::of_path(path) {
                Some(format) => Some(format),
                None if store::is_pipe_or_device(path) => Some(self.format),
                None => None,
            },
        }
    }

    /// Describes the sound as a JSON object.
    pub fn to_json(&self) -> Value {
        let format = self.format.to_string();
        match &self.sound {
            Sound::Samples(samples) => {
                let seconds = samples.samples_per_channel() as f64 / f64::from(samples.rate);
                let milliseconds = (seconds * 1000.0).round();
                json!({
                    "format": format,
                    "rate": samples.rate,
                    "channels": samples.channels,
                    "bits": samples.bits,
                    "samples": samples.samples_per_channel(),
                    "seconds": milliseconds / 1000.0,
                })
            }
            Sound::Effect(effect) => {
                let ticks = effect.ticks();
                let register_writes: usize = ticks.iter().map(Vec::len).sum();
                json!({"format": format, "ticks": ticks.len(), "writes": register_writes})
            }
        }
    }

    /// Describes the sound as a table, with a row for each field of its JSON.
    pub fn to_table(&self) -> String {
        let Value::Object(fields) = self.to_json() else { return String::new() };
        let mut table = String::new();
        for (key, value) in fields {
            let text = match value {
                Value::String(format_name) => format_name.to_uppercase(),
                number => number.to_string(),
            };
            table += &report::table_row(&capitalize(&key), &text);
        }
        table
    }
}

/// Makes the first letter of an ASCII word a capital.
fn capitalize(word: &str) -> String {
    let (first_letter, rest) = word.split_at(1);
    first_letter.to_uppercase() + rest
}
