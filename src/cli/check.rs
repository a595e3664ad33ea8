//! `dacpaint check`.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::report::{self, Result};
use crate::codec::ReadOptions;
use crate::codec::json::Streamed;
use crate::codec::text::count;
use crate::machine::{self, Fault, Machine, Survey};
use crate::picture::{Depth, Document, Palette, Point, Rect};
use crate::store;

#[derive(Args)]
#[command(
    after_help = "Each fault is a line FILE:X,Y: what is wrong. The status is 1 if there is any."
)]
pub struct Check {
    /// The pictures
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The machine whose rules they have to keep [default: that of a file's format]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = clap::builder::PossibleValuesParser::new(Machine::names()))]
    rules: Option<String>,
    /// The palette that they have to use, index for index
    #[arg(long, value_name = "FILE|NAME")]
    palette: Option<PathBuf>,
    /// The most different 8×8 tiles that each may have
    #[arg(long, value_name = "N")]
    max_tiles: Option<usize>,
    /// Print JSON: a list with an object for each file
    #[arg(long)]
    json: bool,
}

/// One picture, and what it is checked against. Its faults are found while they are printed, a
/// frame at a time, since a picture of noise has millions.
struct Inspection<'a> {
    path: &'a Path,
    document: Document,
    rules: Option<Machine>,
    master: Option<&'a Palette>,
    /// Whether any fault has been found, in this picture or an earlier one.
    has_found_fault: &'a Cell<bool>,
}

impl Check {
    pub fn run(self) -> ExitCode {
        match self.check_all() {
            Ok(passes) => ExitCode::from(u8::from(!passes)),
            Err(failure) => failure.report(),
        }
    }

    /// Tells whether every file is free of faults.
    fn check_all(&self) -> Result<bool> {
        let master = match &self.palette {
            Some(path) => Some(store::load_palette(path)?.0),
            None => None,
        };
        let has_found_fault = Cell::new(false);
        let mut failures = report::Failures::among(&self.files);
        let mut inspections = self
            .files
            .iter()
            .filter_map(|path| failures.note(self.open(path, master.as_ref(), &has_found_fault)));

        if self.json {
            report::print_json(&Streamed::new(&mut inspections))?;
        } else {
            for inspection in &mut inspections {
                inspection.print_lines()?;
            }
        }
        // A reader such as `head` may have stopped listening, and the status still has to be right.
        for inspection in inspections {
            inspection.faults().next();
        }
        failures.result()?;
        Ok(!has_found_fault.get())
    }

    /// Reads a picture, and prints the warnings about it.
    fn open<'a>(
        &self,
        path: &'a Path,
        master: Option<&'a Palette>,
        has_found_fault: &'a Cell<bool>,
    ) -> Result<Inspection<'a>> {
        let read = store::load(path, &ReadOptions::default())?;
        report::warn_about(path, &read.warnings);
        if read.was_truecolor {
            let warning = "the file has no indices, so its colours were numbered as they appear";
            report::warn_about(path, &[warning.into()]);
        }
        let named = self.rules.as_deref().and_then(Machine::named);
        let machine = named.or(read.format.capabilities().machine);
        if machine.is_none() && master.is_none() && self.max_tiles.is_none() {
            return Err(format!(
                "{}: there is nothing to check; give --rules, --palette or --max-tiles",
                store::display_path(path)
            )
            .into());
        }
        if let Some(depth) = machine.and_then(|machine| machine.depth) {
            warn_of_rounding(path, &read.document.palette, depth);
        }
        let rules = machine
            .or(self.max_tiles.map(|_| &machine::ANY))
            .map(|machine| Machine { max_tiles: self.max_tiles.or(machine.max_tiles), ..*machine });
        Ok(Inspection { path, document: read.document, rules, master, has_found_fault })
    }
}

fn warn_of_rounding(path: &Path, palette: &Palette, depth: Depth) {
    let rounded = palette.colors().iter().filter(|&&color| !depth.is_exact(color)).count();
    if rounded > 0 {
        let colors = count(rounded, "colour");
        report::warn_about(
            path,
            &[format!("the machine rounds {colors} to {} bits", depth.bits())],
        );
    }
}

impl Inspection<'_> {
    /// A survey of each frame in turn, if there are rules.
    fn surveys(&self) -> impl Iterator<Item = Survey> {
        (0..self.document.frame_count())
            .filter_map(|frame| Some(Survey::new(self.rules?, &self.document, frame)))
    }

    /// Every fault, with the frame that it is in.
    fn faults(&self) -> impl Iterator<Item = (usize, Fault)> {
        let of_rules = self
            .surveys()
            .enumerate()
            .flat_map(|(frame, survey)| survey.into_faults().map(move |fault| (frame, fault)));
        let of_palette = self.master.into_iter().flat_map(|master| strays(&self.document, master));
        of_rules.chain(of_palette).inspect(|_| self.has_found_fault.set(true))
    }

    /// The most different tiles of any frame, or none if the rules do not count them.
    fn most_tiles(&self) -> Option<usize> {
        self.surveys().map_while(|survey| survey.tile_count()).max()
    }

    fn print_lines(&self) -> Result {
        let name = store::display_path(self.path);
        Ok(store::print_with(|output| {
            for (frame, fault) in self.faults() {
                write!(output, "{name}:{fault}")?;
                if self.document.frame_count() > 1 {
                    write!(output, ", in frame {}", frame + 1)?;
                }
                writeln!(output)?;
            }
            Ok(())
        })?)
    }
}

#[derive(Serialize)]
struct FaultJson {
    x: i32,
    y: i32,
    frame: usize,
    message: String,
}

impl Serialize for Inspection<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        // Finding the first fault sets the status, even if nobody reads as far as the list.
        let mut faults = self.faults().peekable();
        faults.peek();
        let faults = faults.map(|(frame, fault)| FaultJson {
            x: fault.area.min.x,
            y: fault.area.min.y,
            frame: frame + 1,
            message: fault.message,
        });
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("file", &self.path.to_string_lossy())?;
        object.serialize_entry("tiles", &self.most_tiles())?;
        object.serialize_entry("faults", &Streamed::new(faults))?;
        object.end()
    }
}

/// The entries that are not the master palette's, each where it is first used.
fn strays(document: &Document, master: &Palette) -> Vec<(usize, Fault)> {
    let (own, usage) = (&document.palette, document.usage());
    let first_use = |index: u8| {
        (0..document.frame_count()).find_map(|frame| {
            let bitmap = document.flatten(frame);
            let place = bitmap.pixels().iter().position(|&pixel| pixel == index)?;
            Some((
                frame,
                Point::new((place % bitmap.width()) as i32, (place / bitmap.width()) as i32),
            ))
        })
    };
    let stray = |index: u8| {
        let (color, is_used) = (own[index], usage[usize::from(index)] > 0);
        // Both ways of widening six bits give the same colour.
        let is_same = |other| {
            color == other
                || (Depth::VGA.is_exact(color)
                    && Depth::VGA.is_exact(other)
                    && Depth::VGA.levels(color) == Depth::VGA.levels(other))
        };
        let text = match master.colors().get(usize::from(index)) {
            _ if !is_used && index > own.last_non_black() => return None,
            Some(&other) if !is_same(other) => {
                format!("index {index} is {color}, but {other} in the master palette")
            }
            None if is_used && Some(index) != document.transparent() => format!(
                "index {index} is beyond the master palette's {}",
                count(master.len(), "colour")
            ),
            _ => return None,
        };
        let (frame, at) = is_used.then(|| first_use(index)).flatten().unwrap_or_default();
        Some((frame, Fault { area: Rect::spanning(at, at), message: text }))
    };
    (0..=255).filter_map(stray).collect()
}
