//! `dacpaint check`: lists where pictures break a machine's rules, or differ from a master palette.

mod inspection;
mod master_palette;

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use clap::builder::PossibleValuesParser;

use super::batch::Batch;
use super::error::{Error, Result};
use super::report;
use crate::codec::json::Streamed;
use crate::codec::text::count;
use crate::codec::{Format, ReadOptions};
use crate::machine::{self, Machine};
use crate::picture::{Depth, Palette};
use crate::store;
use inspection::Inspection;

#[derive(Args)]
#[command(after_help = "Each problem is printed as FILE:X,Y: what is wrong. \
                        The exit status is 1 if there are any.")]
pub struct Check {
    /// The pictures to check
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Check against this machine's rules [default: the machine that the file's format is for]
    #[arg(long, value_name = "NAME", ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(Machine::names()))]
    rules: Option<String>,
    /// Check that the pictures use this palette, with the same colour at each index
    #[arg(long, value_name = "FILE|NAME")]
    palette: Option<PathBuf>,
    /// Allow at most N different 8×8 tiles in each picture
    #[arg(long, value_name = "N")]
    max_tiles: Option<usize>,
    /// Print JSON: a list with an object for each file
    #[arg(long)]
    json: bool,
}

impl Check {
    /// Checks all files. The status is 1 if any has a fault or cannot be checked.
    pub fn run(self) -> ExitCode {
        let has_found_fault = Cell::new(false);
        match self.check_all(&has_found_fault) {
            Ok(()) if has_found_fault.get() => ExitCode::FAILURE,
            result => report::exit_code(result),
        }
    }

    /// Prints the faults of all files, and sets `has_found_fault` if there are any.
    fn check_all(&self, has_found_fault: &Cell<bool>) -> Result {
        let master_palette = self.load_master_palette()?;

        // Each file is read only when its turn comes, so that one picture is in memory at a time.
        let mut batch = Batch::new(self.files.len());
        let mut inspections = self.files.iter().filter_map(|path| {
            let inspection = self.open(path, master_palette.as_ref(), has_found_fault);
            batch.record(inspection)
        });
        if self.json {
            report::print_json(&Streamed::new(&mut inspections))?;
        } else {
            for inspection in &mut inspections {
                inspection.print_lines()?;
            }
        }

        // A reader such as `head` may have stopped listening, and the status still has to be right.
        for unprinted in inspections {
            unprinted.check_silently();
        }
        batch.finish()
    }

    fn load_master_palette(&self) -> Result<Option<Palette>> {
        let Some(path) = &self.palette else { return Ok(None) };
        let (palette, _warnings) = store::load_palette(path)?;
        Ok(Some(palette))
    }

    /// Reads a picture, prints the warnings about it, and works out what to check it against.
    fn open<'a>(
        &self,
        path: &'a Path,
        master_palette: Option<&'a Palette>,
        has_found_fault: &'a Cell<bool>,
    ) -> Result<Inspection<'a>> {
        let decoded = store::load(path, &ReadOptions::default())?;
        report::warnings(path, &decoded.warnings);
        if decoded.was_truecolor {
            let text = "the file has no indices, so its colours were numbered as they appear";
            report::warning(path, text);
        }

        let rules = self.rules_for(decoded.format);
        if rules.is_none() && master_palette.is_none() {
            return Err(Error::NothingToCheck.about(path));
        }
        let document = decoded.document;
        if let Some(depth) = rules.and_then(|machine| machine.depth) {
            warn_of_rounding(path, &document.palette, depth);
        }
        Ok(Inspection { path, document, rules, master_palette, has_found_fault })
    }

    /// The rules for a file of this format: those of `--rules` or else of the format's machine,
    /// with `--max-tiles` as the limit on tiles. It is `None` if none of the three is there.
    fn rules_for(&self, format: Format) -> Option<Machine> {
        let requested = self.rules.as_deref().and_then(Machine::named);
        let machine = requested.or(format.capabilities().machine).copied();
        if self.max_tiles.is_none() {
            return machine;
        }
        Some(Machine { max_tiles: self.max_tiles, ..machine.unwrap_or(machine::ANY) })
    }
}

/// Warns if a palette has colours that a machine with this colour depth cannot show exactly.
fn warn_of_rounding(path: &Path, palette: &Palette, depth: Depth) {
    let rounded_count = palette.colors().iter().filter(|&&color| !depth.is_exact(color)).count();
    if rounded_count > 0 {
        let colors = count(rounded_count, "colour");
        report::warning(path, format!("the machine rounds {colors} to {} bits", depth.bits()));
    }
}
