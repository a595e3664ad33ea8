//! Sampled sound, as WAV and as .ADS for the Atari STE's DMA sound.
//!
//! A .ADS file has the length of its data in four bytes, a byte for mono or stereo, and a byte that
//! chooses one of four rates. The samples follow as signed bytes.

use std::io::Cursor;

use super::EncodedSound;
use crate::codec::bytes::Reader;
use crate::codec::{Error, Result, damaged, unfit, unsupported};

/// The sample rates of the STE in hertz, in the order of their codes in a .ADS file.
pub const RATES: [u32; 4] = [6258, 12_517, 25_033, 50_066];
const MONO_MODE: u8 = 0x80;
const STEREO_MODE: u8 = 0x00;
/// The limit on the samples that are written. It is far beyond the memory of any ST.
const MAX_SAMPLES: u64 = 128 << 20;
const MAX_WAV_RATE: u32 = 1 << 24;
/// The factor between a value from -1 to 1 and a signed byte.
const BYTE_SCALE: f32 = 128.0;

/// Sampled sound of one or two channels.
#[derive(Clone, Debug, PartialEq)]
pub struct Samples {
    /// Samples per second, in each channel.
    pub rate: u32,
    pub channels: u16,
    /// Bits per sample in the file that was read.
    pub bits: u16,
    /// The samples from -1 to 1, with the channels interleaved.
    values: Vec<f32>,
}

/// Whether a file has the signature of a WAV file.
pub fn is_wav(bytes: &[u8]) -> bool {
    // The file's length comes between the two marks.
    bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"WAVE")
}

impl Samples {
    /// The number of samples in each channel.
    pub fn samples_per_channel(&self) -> usize {
        self.values.len() / usize::from(self.channels)
    }

    pub(super) fn from_ads(bytes: &[u8]) -> Result<Self> {
        let mut file = Reader::new(bytes, "the sound's header");
        let length = file.u32_be()? as usize;
        let [mode, rate_code] = file.array()?;
        let data = file.rest();

        let channels: u16 = match mode {
            MONO_MODE => 1,
            STEREO_MODE => 2,
            _ => return Err(damaged(format!("the mode should be 80h or 00h, not {mode:02X}h"))),
        };
        let Some(&rate) = RATES.get(usize::from(rate_code)) else {
            return Err(damaged(format!("the rate code should be from 0 to 3, not {rate_code}")));
        };
        if length != data.len() {
            return Err(damaged(format!(
                "the header announces {length} bytes of samples, but {} follow",
                data.len()
            )));
        }
        if !length.is_multiple_of(channels.into()) {
            return Err(damaged(format!("stereo needs an even number of samples, not {length}")));
        }

        let values = data.iter().map(|&byte| f32::from(byte as i8) / BYTE_SCALE).collect();
        Ok(Self { rate, channels, bits: 8, values })
    }

    pub(super) fn from_wav(bytes: &[u8]) -> Result<Self> {
        let reader = hound::WavReader::new(bytes).map_err(wav_read_error)?;
        let hound::WavSpec { channels, sample_rate: rate, bits_per_sample: bits, sample_format } =
            reader.spec();
        if channels > 2 || rate == 0 || bits > 32 {
            return Err(unsupported(format!(
                "a WAV of {channels} channels and {bits} bits at {rate} Hz is not supported"
            )));
        }

        let values: hound::Result<Vec<f32>> = match sample_format {
            hound::SampleFormat::Float => reader.into_samples().collect(),
            hound::SampleFormat::Int => {
                let full_scale = 2f32.powi(i32::from(bits) - 1);
                reader.into_samples::<i32>().map(|value| Ok(value? as f32 / full_scale)).collect()
            }
        };
        let values = values.map_err(wav_read_error)?;
        Ok(Self { rate, channels, bits, values })
    }

    /// Returns a .ADS file and what was lost. It gets the one of [`RATES`] that is nearest to
    /// `wanted_rate`, or without that to the sound's own rate.
    pub(super) fn to_ads(&self, wanted_rate: Option<u32>) -> Result<EncodedSound> {
        let wanted_rate = wanted_rate.unwrap_or(self.rate);
        let distance = |&code: &usize| RATES[code].abs_diff(wanted_rate);
        let rate_code = (0..RATES.len()).min_by_key(distance).unwrap_or(0);
        let rate = RATES[rate_code];
        let samples = self.resample_to_bytes(rate)?;

        let mut file = Vec::new();
        file.extend((samples.len() as u32).to_be_bytes());
        file.push(if self.channels == 1 { MONO_MODE } else { STEREO_MODE });
        file.push(rate_code as u8);
        file.extend(samples.into_iter().map(|sample| sample as u8));
        Ok(EncodedSound { bytes: file, losses: self.losses_at(rate) })
    }

    /// Returns an 8-bit WAV file and what was lost. Without `wanted_rate`, the rate stays.
    pub(super) fn to_wav(&self, wanted_rate: Option<u32>) -> Result<EncodedSound> {
        let rate = wanted_rate.unwrap_or(self.rate).min(MAX_WAV_RATE);
        let samples = self.resample_to_bytes(rate)?;
        let file = write_wav(&samples, self.channels, rate)
            .map_err(|error| unfit(format!("cannot write the WAV file: {error}")))?;
        Ok(EncodedSound { bytes: file, losses: self.losses_at(rate) })
    }

    /// Returns a sentence for each thing that is lost by writing 8-bit samples at `new_rate`.
    fn losses_at(&self, new_rate: u32) -> Vec<String> {
        let mut losses = Vec::new();
        if new_rate != self.rate {
            losses.push(format!("resampled from {} to {new_rate} Hz", self.rate));
        }
        if self.bits > 8 {
            losses.push(format!("{} bits were cut to 8", self.bits));
        }
        losses
    }

    /// Returns the sound at `new_rate` as signed bytes, with the channels interleaved.
    fn resample_to_bytes(&self, new_rate: u32) -> Result<Vec<i8>> {
        let channels = usize::from(self.channels);
        let new_length =
            self.samples_per_channel() as u64 * u64::from(new_rate) / u64::from(self.rate);
        if new_length * channels as u64 > MAX_SAMPLES {
            return Err(unfit(format!("{new_length} samples are over the limit of {MAX_SAMPLES}")));
        }
        let new_length = new_length as usize;

        // With a radius of one sample, the filter interpolates. For a lower rate it is wider, so
        // that most of the frequencies that the new rate cannot hold do not fold back.
        let step = f64::from(self.rate) / f64::from(new_rate);
        let radius = step.max(1.0);
        let mut bytes = Vec::with_capacity(new_length * channels);
        for position in 0..new_length {
            for channel in 0..channels {
                let value = self.triangle_filter(channel, position as f64 * step, radius);
                bytes.push((value * f64::from(BYTE_SCALE)).round() as i8);
            }
        }
        Ok(bytes)
    }

    /// Returns the weighted mean of a channel's samples around `center`. The weights fall evenly
    /// to 0 at a distance of `radius`. Both are counted in samples.
    fn triangle_filter(&self, channel: usize, center: f64, radius: f64) -> f64 {
        let channels = usize::from(self.channels);
        // The cast turns a negative start into 0.
        let start = (center - radius).ceil() as usize;
        let end = ((center + radius).ceil() as usize).min(self.samples_per_channel());

        let mut weighted_sum = 0.0;
        let mut total_weight = 0.0;
        for position in start..end {
            let weight = 1.0 - (position as f64 - center).abs() / radius;
            weighted_sum += weight * f64::from(self.values[position * channels + channel]);
            total_weight += weight;
        }
        weighted_sum / total_weight
    }
}

fn wav_read_error(error: hound::Error) -> Error {
    match error {
        // The file is read from memory, where input can only fail by running out.
        hound::Error::IoError(_) => damaged("the WAV file is truncated"),
        error => damaged(format!("cannot read the WAV file: {error}")),
    }
}

fn write_wav(samples: &[i8], channels: u16, sample_rate: u32) -> hound::Result<Vec<u8>> {
    let spec = hound::WavSpec {
        channels,
        sample_rate,
        bits_per_sample: 8,
        sample_format: hound::SampleFormat::Int,
    };
    let mut file = Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut file, spec)?;
    for &sample in samples {
        writer.write_sample(sample)?;
    }
    writer.finalize()?;
    Ok(file.into_inner())
}

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use super::*;

    #[test]
    fn samples_go_through_wav_unchanged() {
        let mono = vec![0, 0, 0, 3, MONO_MODE, 1, 0x80, 0, 0x7F];
        let stereo = vec![0, 0, 0, 4, STEREO_MODE, 3, 1, 0xFF, 2, 0xFE];
        for ads in [mono, stereo] {
            let EncodedSound { bytes: wav, losses } =
                Samples::from_ads(&ads).unwrap().to_wav(None).unwrap();
            assert!(losses.is_empty(), "{losses:?}");

            let EncodedSound { bytes: ads_again, losses } =
                Samples::from_wav(&wav).unwrap().to_ads(None).unwrap();
            assert!(losses.is_empty(), "{losses:?}");
            assert_eq!(ads_again, ads);
        }
    }

    #[test]
    fn a_wrong_length_is_refused() {
        let error = Samples::from_ads(&[0, 0, 0, 9, MONO_MODE, 1, 5]).unwrap_err();
        assert_eq!(error.to_string(), "the header announces 9 bytes of samples, but 1 follow");
    }

    #[test]
    fn resampling_keeps_the_length_and_the_pitch() {
        // One second at 440 Hz.
        let sine = |position| (position as f32 * 440.0 / 44_100.0 * TAU + 0.5).sin() * 0.9;
        let values = (0..44_100).map(sine).collect();
        let tone = Samples { rate: 44_100, channels: 1, bits: 16, values };

        for (wanted_rate, expected_rate) in [(None, 50_066), (Some(6258), 6258)] {
            let EncodedSound { bytes: ads, losses } = tone.to_ads(wanted_rate).unwrap();
            assert_eq!(losses.len(), 2);

            let resampled = Samples::from_ads(&ads).unwrap();
            assert_eq!(resampled.rate, expected_rate);
            assert_eq!(resampled.samples_per_channel(), expected_rate as usize);
            let rises_through_zero = |pair: &&[f32]| pair[0] < 0.0 && pair[1] >= 0.0;
            assert_eq!(resampled.values.windows(2).filter(rises_through_zero).count(), 440);
        }
    }
}
