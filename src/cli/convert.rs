//! `dacpaint convert`.

use std::path::PathBuf;

use clap::Args;

use super::options::{Input, Output};
use super::{Result, sound};
use crate::codec::WriteOptions;
use crate::store::{self, File, Stamp};

#[derive(Args)]
pub struct Convert {
    /// The file to read, or - for standard input; its format is found by content
    #[arg(value_name = "IN")]
    source: PathBuf,
    /// The file to write, or - for standard output; its extension gives the format
    #[arg(value_name = "OUT")]
    target: PathBuf,
    /// The frame for a format that holds only one [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    frame: Option<u16>,
    /// The sample rate of a sound: 6258, 12517, 25033 or 50066 [default: the nearest]
    #[arg(long, value_name = "HZ", value_parser = sound::parse_rate)]
    rate: Option<u32>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    input: Input,
}

impl Convert {
    pub fn run(self) -> Result {
        // Taken first, so that a write during the read counts as a change on disk.
        let source =
            File { stamp: Stamp::of(&self.source), was_read: true, ..File::named(&self.source) };
        let bytes = store::read(&self.source, store::MAX_PICTURE_MEGABYTES)?;
        if let Some(sound) = sound::decode(&self.source, &bytes)? {
            let output = sound::encode(&self.target, &sound, self.output.format, self.rate)?;
            return self.output.write(&output, Some(&source));
        }
        let read = self.input.decode(&self.source, &bytes)?;
        drop(bytes);
        let source = File { format: Some(read.format), altered: read.altered, ..source };
        let frame = usize::from(self.frame.unwrap_or(1));
        if frame > read.document.frame_count() {
            return Err(format!(
                "{}: there is no frame {frame}",
                store::display_path(&self.source)
            )
            .into());
        }
        self.output.save(
            &self.target,
            &read.document,
            Some(&source),
            WriteOptions { frame: frame - 1, tile: self.input.tile, ..WriteOptions::default() },
        )
    }
}
