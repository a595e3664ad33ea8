//! `info` and `convert` for sound.

use std::path::Path;

use serde_json::{Value, json};

use super::options::Target;
use super::report::{self, Result};
use crate::codec::identify;
use crate::codec::retro::sound::{RATES, Sound, SoundFormat};
use crate::store::gate::Output;
use crate::store::{self, Error};

pub fn parse_rate(text: &str) -> std::result::Result<u32, String> {
    text.parse()
        .ok()
        .filter(|rate| RATES.contains(rate))
        .ok_or_else(|| format!("the rates are {RATES:?}"))
}

/// The sound in a file; none if it is something else.
pub fn decode(path: &Path, bytes: &[u8]) -> Result<Option<(SoundFormat, Sound)>> {
    let Some(format) = SoundFormat::identify(bytes, path, identify(bytes, path).is_some()) else {
        return Ok(None);
    };
    Ok(Some((format, Sound::decode(bytes, format).map_err(|error| Error::new(path, error))?)))
}

pub fn encode(
    path: &Path,
    (own, sound): &(SoundFormat, Sound),
    named: Option<Target>,
    rate: Option<u32>,
) -> Result<Output<'static>> {
    let format = match named {
        Some(Target::Sound(format)) => Some(format),
        Some(Target::Picture(_)) => None,
        None => SoundFormat::of_path(path).or(store::is_pipe_or_device(path).then_some(*own)),
    };
    let format =
        format.ok_or_else(|| Error::new(path, "sound converts to .ads, .wav, .aef or .txt"))?;
    let (bytes, losses) = sound.encode(format, rate).map_err(|error| Error::new(path, error))?;
    Ok(Output::from_bytes(path, bytes, losses))
}

pub fn describe((format, sound): &(SoundFormat, Sound)) -> (Value, String) {
    let facts = match sound {
        Sound::Samples(samples) => json!({
            "format": format.to_string(),
            "rate": samples.rate,
            "channels": samples.channels,
            "bits": samples.bits,
            "samples": samples.samples_per_channel(),
            "seconds": (samples.samples_per_channel() as f64 / f64::from(samples.rate) * 1000.0).round() / 1000.0,
        }),
        Sound::Effect(effect) => {
            json!({"format": format.to_string(), "ticks": effect.0.len(), "writes": effect.0.iter().map(Vec::len).sum::<usize>()})
        }
    };

    let line = |(name, value): (&String, &Value)| {
        report::table(&[(
            &(name[..1].to_uppercase() + &name[1..]),
            value.as_str().map_or_else(|| value.to_string(), str::to_uppercase),
        )])
    };
    let table = facts.as_object().into_iter().flatten().map(line).collect();
    (facts, table)
}
