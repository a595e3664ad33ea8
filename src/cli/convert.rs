//! `dacpaint convert`: writes a picture or a sound in another format.

use std::path::PathBuf;

use clap::{Args, value_parser};

use super::error::{Error, Result};
use super::options::{InputArgs, OutputArgs};
use super::sound::{self, DecodedSound};
use crate::codec::{Decoded, WriteOptions};
use crate::store::{self, File, Stamp};

#[derive(Args)]
pub struct Convert {
    /// The file to read, or - for standard input; its format is detected from its content
    #[arg(value_name = "IN")]
    source: PathBuf,
    /// The file to write, or - for standard output; its extension gives the format
    #[arg(value_name = "OUT")]
    target: PathBuf,
    /// Which frame to write, if the format stores only one [default: 1]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    frame: Option<u16>,
    /// The sample rate of a sound: 6258, 12517, 25033 or 50066 [default: the nearest]
    #[arg(long, value_name = "HZ", value_parser = sound::parse_rate)]
    rate: Option<u32>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: InputArgs,
}

impl Convert {
    pub fn run(self) -> Result {
        // The stamp is taken first, so that a write during the read counts as a change on disk.
        let stamp = Stamp::of(&self.source);
        let source = File { stamp, was_read: true, ..File::named(&self.source) };
        let bytes = store::read(&self.source, store::MAX_PICTURE_MEGABYTES)?;

        if let Some(sound) = DecodedSound::from_bytes(&self.source, &bytes)? {
            let output = sound.encode(&self.target, self.output.format, self.rate)?;
            return self.output.write(&output, Some(&source));
        }

        let decoded = self.input.decode(&self.source, &bytes)?;
        // Free the file's bytes before encoding needs memory of its own.
        drop(bytes);
        self.save_picture(&decoded, source)
    }

    fn save_picture(&self, decoded: &Decoded, mut source: File) -> Result {
        let frame_number = usize::from(self.frame.unwrap_or(1));
        if frame_number > decoded.document.frame_count() {
            return Err(Error::NoSuchFrame(frame_number).about(&self.source));
        }

        source.format = Some(decoded.format);
        source.altered = decoded.altered;
        let options = WriteOptions {
            frame: frame_number - 1,
            tile: self.input.tile,
            ..WriteOptions::default()
        };
        self.output.save(&self.target, &decoded.document, Some(&source), options)
    }
}
