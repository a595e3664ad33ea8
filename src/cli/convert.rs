//! `dacpaint convert`.

use std::path::PathBuf;

use clap::Args;

use super::Result;
use super::options::{Input, Output};
use crate::store::File;

#[derive(Args)]
pub struct Convert {
    /// The file to read, or - for standard input; its format is found by content
    #[arg(value_name = "IN")]
    source: PathBuf,
    /// The file to write, or - for standard output; its extension gives the format
    #[arg(value_name = "OUT")]
    target: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    input: Input,
}

impl Convert {
    pub fn run(self) -> Result {
        let read = self.input.load(&self.source)?;
        let source =
            File { format: Some(read.format), altered: read.altered, ..File::named(&self.source) };
        self.output.save(&self.target, &read.document, Some(&source), 0)
    }
}
