//! STX_Engine's sound: samples (.ADS) to and from WAV, and YM2149 effects (.AEF) to and from
//! a text listing. These are not pictures, so only `info` and `convert` take them.

mod effect;
mod listing;
mod samples;

use std::path::Path;

pub use effect::Effect;
pub use samples::{RATES, Samples};

use crate::codec::{self, Result, unfit};

/// The format of a sound file. Its name is also its file extension, except that of a listing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum SoundFormat {
    /// STX_Engine's samples.
    Ads,
    /// Microsoft's samples.
    Wav,
    /// STX_Engine's effect.
    Aef,
    /// An effect as text, in a .txt file.
    #[strum(to_string = "aef-text", serialize = "txt")]
    Listing,
}

impl SoundFormat {
    /// Returns the format that a file name's extension stands for.
    pub fn of_path(path: &Path) -> Option<Self> {
        path.extension()?.to_str()?.parse().ok()
    }

    /// Returns the format of a file, or `None` if it is not sound. A picture format that fits
    /// the file too outweighs the weaker signs of sound.
    pub fn identify(bytes: &[u8], path: &Path) -> Option<Self> {
        if samples::is_wav(bytes) {
            return Some(Self::Wav);
        }
        if listing::is_listing(bytes) {
            return Some(Self::Listing);
        }
        // The other two formats have no signature, so the name has a say.
        match Self::of_path(path) {
            Some(Self::Ads) | None if Samples::from_ads(bytes).is_ok() => Some(Self::Ads),
            Some(Self::Aef) if Effect::from_aef(bytes).is_ok() => Some(Self::Aef),
            _ if codec::identify(bytes, path).is_some() => None,
            // A lone FFh is a valid effect, but too little to go by.
            None if bytes.len() > 1 && Effect::from_aef(bytes).is_ok() => Some(Self::Aef),
            // Any text can be named .txt.
            None | Some(Self::Listing) => None,
            // The named format can at least say what is wrong with the file.
            Some(named_format) => Some(named_format),
        }
    }
}

/// A sound as the bytes of a file.
pub struct EncodedSound {
    pub bytes: Vec<u8>,
    /// A sentence for each thing that the file could not hold.
    pub losses: Vec<String>,
}

impl EncodedSound {
    fn lossless(bytes: Vec<u8>) -> Self {
        Self { bytes, losses: Vec::new() }
    }
}

/// The content of a sound file.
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
            SoundFormat::Listing => listing::read(bytes).map(Self::Effect),
        }
    }

    /// Encodes the sound in a format. `rate` is one of [`RATES`]. Without it, a .ADS file gets the
    /// one that is nearest to the sound's own.
    pub fn encode(&self, format: SoundFormat, rate: Option<u32>) -> Result<EncodedSound> {
        match (self, format) {
            (Self::Samples(samples), SoundFormat::Ads) => samples.to_ads(rate),
            (Self::Samples(samples), SoundFormat::Wav) => samples.to_wav(rate),
            (Self::Samples(_), _) => Err(unfit("samples can only be converted to .ads or .wav")),
            (Self::Effect(effect), SoundFormat::Aef) => Ok(EncodedSound::lossless(effect.to_aef())),
            (Self::Effect(effect), SoundFormat::Listing) => {
                Ok(EncodedSound::lossless(listing::write(effect).into_bytes()))
            }
            (Self::Effect(_), _) => Err(unfit("an effect can only be converted to .aef or .txt")),
        }
    }
}
