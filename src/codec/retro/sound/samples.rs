//! Samples for the STE's DMA sound: a length, mono or stereo, one of four rates, signed bytes.

use std::io::Cursor;

use crate::codec::bytes::Reader;
use crate::codec::{Result, damaged, unfit, unsupported};

pub const RATES: [u32; 4] = [6258, 12_517, 25_033, 50_066];
const MONO: u8 = 0x80;
/// Far beyond the memory of any ST.
const MOST_SAMPLES: u64 = 128 << 20;

#[derive(Clone, Debug, PartialEq)]
pub struct Samples {
    pub rate: u32,
    pub channels: u16,
    pub bits: u16,
    /// From -1 to 1, the channels interleaved.
    values: Vec<f32>,
}

impl Samples {
    /// The samples of each channel.
    pub fn len(&self) -> usize {
        self.values.len() / usize::from(self.channels)
    }

    pub(super) fn from_ads(bytes: &[u8]) -> Result<Self> {
        let mut file = Reader::new(bytes, "the sound's header");
        let (length, [mode, rate]) = (file.u32_be()? as usize, file.array()?);
        let (channels, Some(&rate)) = (
            if mode == MONO { 1 } else { 2 },
            RATES.get(usize::from(rate)).filter(|_| mode & !MONO == 0),
        ) else {
            return Err(damaged(format!(
                "mode {mode:02X}h and rate {rate} should be 80h or 00h, and from 0 to 3"
            )));
        };
        if length != file.rest().len() {
            return Err(damaged(format!(
                "the header announces {length} bytes of samples, but {} follow",
                file.rest().len()
            )));
        }
        if !length.is_multiple_of(channels.into()) {
            return Err(damaged(format!("stereo needs an even number of samples, not {length}")));
        }
        Ok(Self {
            rate,
            channels,
            bits: 8,
            values: file.rest().iter().map(|&byte| f32::from(byte as i8) / 128.0).collect(),
        })
    }

    pub(super) fn from_wav(bytes: &[u8]) -> Result<Self> {
        let explain = |error| match error {
            hound::Error::IoError(_) => damaged("the WAV file is truncated"),
            error => damaged(format!("cannot read the WAV file: {error}")),
        };
        let reader = hound::WavReader::new(bytes).map_err(explain)?;
        let hound::WavSpec { channels, sample_rate: rate, bits_per_sample: bits, sample_format } =
            reader.spec();
        if channels > 2 || rate == 0 || bits > 32 {
            return Err(unsupported(format!(
                "a WAV of {channels} channels and {bits} bits at {rate} Hz is not supported"
            )));
        }
        let values: hound::Result<_> = match sample_format {
            hound::SampleFormat::Float => reader.into_samples().collect(),
            hound::SampleFormat::Int => reader
                .into_samples::<i32>()
                .map(|value| Ok(value? as f32 / 2f32.powi(i32::from(bits) - 1)))
                .collect(),
        };
        Ok(Self { rate, channels, bits, values: values.map_err(explain)? })
    }

    /// Signed bytes at a rate, and what that cost.
    fn bytes_at(&self, rate: u32) -> Result<(Vec<i8>, Vec<String>)> {
        let (channels, length) = (
            usize::from(self.channels),
            self.len() as u64 * u64::from(rate) / u64::from(self.rate),
        );
        if length * channels as u64 > MOST_SAMPLES {
            return Err(unfit(format!("{length} samples are over the limit of {MOST_SAMPLES}")));
        }
        // A triangle filter: it interpolates going up, and going down is wide enough to keep
        // most of what the new rate cannot hold from folding back.
        let step = f64::from(self.rate) / f64::from(rate);
        let sample = |place: usize| {
            let (center, reach) = ((place / channels) as f64 * step, step.max(1.0));
            let near = (center - reach).ceil() as usize
                ..((center + reach).ceil() as usize).min(self.len());
            let weight = |at: usize| 1.0 - (at as f64 - center).abs() / reach;
            let sum: f64 = near
                .clone()
                .map(|at| weight(at) * f64::from(self.values[at * channels + place % channels]))
                .sum();
            (sum / near.map(weight).sum::<f64>() * 128.0).round() as i8
        };
        let losses = [
            (rate != self.rate).then(|| format!("resampled from {} to {rate} Hz", self.rate)),
            (self.bits > 8).then(|| format!("{} bits were cut to 8", self.bits)),
        ];
        Ok((
            (0..length as usize * channels).map(sample).collect(),
            losses.into_iter().flatten().collect(),
        ))
    }

    pub(super) fn to_ads(&self, rate: Option<u32>) -> Result<(Vec<u8>, Vec<String>)> {
        let code = (0..RATES.len())
            .min_by_key(|&code| RATES[code].abs_diff(rate.unwrap_or(self.rate)))
            .unwrap_or(0);
        let (bytes, losses) = self.bytes_at(RATES[code])?;
        let header = (bytes.len() as u32)
            .to_be_bytes()
            .into_iter()
            .chain([if self.channels == 1 { MONO } else { 0 }, code as u8]);
        Ok((header.chain(bytes.into_iter().map(|byte| byte as u8)).collect(), losses))
    }

    pub(super) fn to_wav(&self, rate: Option<u32>) -> Result<(Vec<u8>, Vec<String>)> {
        let sample_rate = rate.unwrap_or(self.rate).min(1 << 24);
        let ((bytes, losses), mut file) = (self.bytes_at(sample_rate)?, Cursor::new(Vec::new()));
        let spec = hound::WavSpec {
            channels: self.channels,
            sample_rate,
            bits_per_sample: 8,
            sample_format: hound::SampleFormat::Int,
        };
        let written = hound::WavWriter::new(&mut file, spec).and_then(|mut writer| {
            bytes
                .into_iter()
                .try_for_each(|byte| writer.write_sample(byte))
                .and_then(|()| writer.finalize())
        });
        written.map_err(|error| unfit(format!("cannot write the WAV file: {error}")))?;
        Ok((file.into_inner(), losses))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_go_through_wav_unchanged() {
        for ads in
            [&[0, 0, 0, 3, 0x80, 1, 0x80, 0, 0x7F][..], &[0, 0, 0, 4, 0, 3, 1, 0xFF, 2, 0xFE]]
        {
            let (wav, losses) = Samples::from_ads(ads).unwrap().to_wav(None).unwrap();
            assert_eq!(
                (Samples::from_wav(&wav).unwrap().to_ads(None).unwrap(), losses),
                ((ads.to_vec(), vec![]), vec![])
            );
        }
        assert_eq!(
            Samples::from_ads(&[0, 0, 0, 9, 0x80, 1, 5]).unwrap_err().to_string(),
            "the header announces 9 bytes of samples, but 1 follow"
        );
    }

    #[test]
    fn resampling_keeps_the_length_and_the_pitch() {
        let values = (0..44_100)
            .map(|at| (at as f32 * 440.0 / 44_100.0 * std::f32::consts::TAU + 0.5).sin() * 0.9)
            .collect();
        let tone = Samples { rate: 44_100, channels: 1, bits: 16, values };
        for (asked, rate) in [(None, 50_066), (Some(6258), 6258)] {
            let (ads, losses) = tone.to_ads(asked).unwrap();
            let read = Samples::from_ads(&ads).unwrap();
            let rises =
                read.values.windows(2).filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0).count();
            assert_eq!((read.rate, read.len(), rises, losses.len()), (rate, rate as usize, 440, 2));
        }
    }
}
