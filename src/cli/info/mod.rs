//! `dacpaint info`: describes pictures, palettes and sounds.

mod json;
mod table;

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::Value;

use super::error::Result;
use super::options::InputArgs;
use super::sound::DecodedSound;
use super::{batch, report};
use crate::codec::Decoded;
use crate::picture::Document;
use crate::store;

#[derive(Args)]
pub struct Info {
    /// The files, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print JSON: an object for one file, or a list of objects for several
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputArgs,
}

impl Info {
    pub fn run(self) -> Result {
        match &self.files[..] {
            [path] if self.json => report::print_json(&self.describe_as_json(path)?),
            [path] => report::print(self.describe_as_table(path)?),
            _ if self.json => self.print_json_list(),
            _ => self.print_tables(),
        }
    }

    /// Prints a table for each file, with its name above and an empty line below.
    fn print_tables(&self) -> Result {
        batch::for_each_file(&self.files, |path| {
            let table = self.describe_as_table(path)?;
            let heading = report::table_row("File", &store::display_path(path));
            report::print(format!("{heading}{table}\n"))
        })
    }

    /// Prints a list with an object for each file that can be read, even if others cannot.
    fn print_json_list(&self) -> Result {
        let mut objects = Vec::new();
        let result = batch::for_each_file(&self.files, |path| {
            let mut object = self.describe_as_json(path)?;
            object["file"] = path.to_string_lossy().into();
            objects.push(object);
            Ok(())
        });
        report::print_json(&objects)?;
        result
    }

    fn describe_as_json(&self, path: &Path) -> Result<Value> {
        self.describe(path, DecodedSound::to_json, json::describe)
    }

    fn describe_as_table(&self, path: &Path) -> Result<String> {
        self.describe(path, DecodedSound::to_table, table::describe)
    }

    /// Reads a file, and describes it with the function that suits its content.
    fn describe<T>(
        &self,
        path: &Path,
        describe_sound: fn(&DecodedSound) -> T,
        describe_picture: fn(&Decoded) -> T,
    ) -> Result<T> {
        let bytes = store::read(path, store::MAX_PICTURE_MEGABYTES)?;
        if let Some(sound) = DecodedSound::from_bytes(path, &bytes)? {
            return Ok(describe_sound(&sound));
        }
        let decoded = self.input.decode(path, &bytes)?;
        Ok(describe_picture(&decoded))
    }
}

/// How many entries of the palette are used by at least one pixel.
fn used_color_count(document: &Document) -> usize {
    document.usage().iter().filter(|&&pixel_count| pixel_count > 0).count()
}
