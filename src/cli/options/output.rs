//! The options for writing files, and writing with them.

use std::path::Path;

use clap::{Args, value_parser};

use super::format::{OutputFormat, parse_output_format};
use crate::cli::error::{Error, Result};
use crate::cli::report;
use crate::codec::{BitLayout, Format, WriteOptions};
use crate::picture::Document;
use crate::store::gate::{Intent, Output, OverwritePolicy, Sources};
use crate::store::{self, File};

/// How files are written.
#[derive(Args)]
#[command(next_help_heading = "Writing")]
pub struct OutputArgs {
    /// The format to write, whatever the file's extension
    #[arg(long, value_name = "NAME", value_parser = parse_output_format)]
    pub format: Option<OutputFormat>,
    /// Enlarge the picture N times
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub scale: Option<u32>,
    /// Bits per pixel of a PCX or PNG file [default: as in the original, or 8]
    #[arg(long, value_name = "BITS")]
    pub layout: Option<BitLayout>,
    /// Write the file even if data would be lost
    #[arg(long)]
    pub force: bool,
}

impl OutputArgs {
    /// Encodes and writes a picture. `source` is the file that it came from, if any.
    pub fn save(
        &self,
        path: &Path,
        document: &Document,
        source: Option<&File>,
        options: WriteOptions,
    ) -> Result {
        let format = self.choose_format(path, source)?;
        let options = WriteOptions { scale: self.scale, layout: self.layout, ..options };
        let output = Output::picture(path, document, format, &options, Intent::Copy)?;
        self.write(&output, source)
    }

    /// Writes a file that is encoded already, and prints the warnings about it. Without `--force`,
    /// it refuses to overwrite `source` if that would lose something.
    pub fn write(&self, output: &Output, source: Option<&File>) -> Result {
        let policy =
            if self.force { OverwritePolicy::Force } else { OverwritePolicy::SpareSources };
        let sources = Sources { own: source, other: None };
        if let Some(conflict) = output.write(sources, policy)? {
            return Err(Error::WriteConflict(conflict));
        }
        report::warnings(output.path(), &output.warnings);
        Ok(())
    }

    /// The picture format that `--format` names, or `None` if it is not given. A sound format is an
    /// error.
    pub fn requested_picture_format(&self) -> Result<Option<Format>> {
        match self.format {
            Some(OutputFormat::Picture(format)) => Ok(Some(format)),
            Some(OutputFormat::Sound(format)) => Err(Error::PictureAsSound(format)),
            None => Ok(None),
        }
    }

    /// The format in which to write a picture to `path`. Without `--format`, the extension decides,
    /// but the source itself and a pipe without a known extension get the source's format.
    fn choose_format(&self, path: &Path, source: Option<&File>) -> Result<Format> {
        if let Some(format) = self.requested_picture_format()? {
            return Ok(format);
        }

        let source_format = source.and_then(|file| file.format);
        if let Some(format) = source_format {
            let is_in_place = source.is_some_and(|file| file.is_at(path));
            let is_plain_pipe = store::is_pipe_or_device(path) && Format::from_path(path).is_none();
            if is_in_place || is_plain_pipe {
                return Ok(format);
            }
        }
        store::format_for(path, source_format).map_err(Error::UnknownOutputFormat)
    }
}
