//! STX_Engine's sound: samples (.ADS) to and from WAV, and YM2149 effects (.AEF) to and from
//! a text listing. These are not pictures, so only `info` and `convert` take them.

mod effect;
mod samples;

use std::path::Path;

pub use effect::Effect;
pub use samples::{RATES, Samples};

use crate::codec::{Result, unfit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum SoundFormat {
    Ads,
    Wav,
    Aef,
    #[strum(to_string = "aef-text", serialize = "txt")]
    Listing,
}

impl SoundFormat {
    pub fn of_path(path: &Path) -> Option<Self> {
        path.extension()?.to_str()?.parse().ok()
    }

    /// Whether a file is sound. Where the content alone is too weak a sign, it must also be no `picture`.
    pub fn identify(bytes: &[u8], path: &Path, picture: bool) -> Option<Self> {
        match Self::of_path(path) {
            _ if bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"WAVE") => Some(Self::Wav),
            _ if effect::is_listing(bytes) => Some(Self::Listing),
            Some(Self::Ads) | None if Samples::from_ads(bytes).is_ok() => Some(Self::Ads),
            Some(Self::Aef) if Effect::from_aef(bytes).is_ok() => Some(Self::Aef),
            _ if picture => None,
            None if bytes.len() > 1 && Effect::from_aef(bytes).is_ok() => Some(Self::Aef),
            named => named.filter(|&format| format != Self::Listing),
        }
    }
}

#[derive(Debug, PartialEq)]
pub enum Sound {
    Samples(Samples),
    Effect(Effect),
}

impl Sound {
    pub fn decode(bytes: &[u8], format: SoundFormat) -> Result<Self> {
        match format {
            SoundFormat::Ads => Samples::from_ads(bytes).map(Self::Samples),
            SoundFormat::Wav => Samples::from_wav(bytes).map(Self::Samples),
            SoundFormat::Aef => Effect::from_aef(bytes).map(Self::Effect),
            SoundFormat::Listing => Effect::from_listing(bytes).map(Self::Effect),
        }
    }

    /// The file and what was lost. `rate` is one of [`RATES`]; without it an .ADS gets the nearest.
    pub fn encode(&self, format: SoundFormat, rate: Option<u32>) -> Result<(Vec<u8>, Vec<String>)> {
        match (self, format) {
            (Self::Samples(samples), SoundFormat::Ads) => samples.to_ads(rate),
            (Self::Samples(samples), SoundFormat::Wav) => samples.to_wav(rate),
            (Self::Effect(effect), SoundFormat::Aef) => Ok((effect.to_aef(), Vec::new())),
            (Self::Effect(effect), SoundFormat::Listing) => {
                Ok((effect.to_listing().into(), Vec::new()))
            }
            (Self::Samples(_), _) => Err(unfit("samples convert to .ads and .wav")),
            (Self::Effect(_), _) => Err(unfit("an effect converts to .aef and .txt")),
        }
    }
}
