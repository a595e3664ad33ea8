//! Finds the faults of one picture, and prints them as lines or as JSON.

use std::cell::Cell;
use std::path::Path;

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::master_palette;
use crate::cli::error::Result;
use crate::codec::json::Streamed;
use crate::machine::{Fault, Machine, Survey};
use crate::picture::{Document, Palette};
use crate::store;

/// One picture, and what it is checked against. Its faults are found while they are printed, a
/// frame at a time, since a picture of noise has millions.
pub struct Inspection<'a> {
    pub path: &'a Path,
    pub document: Document,
    pub rules: Option<Machine>,
    pub master_palette: Option<&'a Palette>,
    /// Whether any fault has been found, in this picture or an earlier one.
    pub has_found_fault: &'a Cell<bool>,
}

impl Inspection<'_> {
    /// Prints a line for each fault.
    pub fn print_lines(&self) -> Result {
        let name = store::display_path(self.path);
        let is_animation = self.document.frame_count() > 1;
        store::print_with(|output| {
            for (frame, fault) in self.faults() {
                write!(output, "{name}:{fault}")?;
                if is_animation {
                    write!(output, ", in frame {}", frame + 1)?;
                }
                writeln!(output)?;
            }
            Ok(())
        })?;
        Ok(())
    }

    /// Sets `has_found_fault` if the picture has a fault, and prints nothing.
    pub fn check_silently(&self) {
        self.faults().next();
    }

    /// Every fault, with the frame that it is in. Taking one sets `has_found_fault`.
    fn faults(&self) -> impl Iterator<Item = (usize, Fault)> {
        let rule_faults = self
            .surveys()
            .enumerate()
            .flat_map(|(frame, survey)| survey.into_faults().map(move |fault| (frame, fault)));
        let palette_faults = self
            .master_palette
            .into_iter()
            .flat_map(|master| master_palette::faults(&self.document, master));
        rule_faults.chain(palette_faults).inspect(|_| self.has_found_fault.set(true))
    }

    /// A survey of each frame in turn. There are none without rules.
    fn surveys(&self) -> impl Iterator<Item = Survey> {
        let frames = 0..self.document.frame_count();
        frames.filter_map(|frame| {
            let rules = self.rules?;
            Some(Survey::new(rules, &self.document, frame))
        })
    }

    /// The highest number of different tiles in a frame, or `None` if the rules do not count tiles.
    fn max_tile_count(&self) -> Option<usize> {
        self.surveys().map_while(|survey| survey.tile_count()).max()
    }
}

impl Serialize for Inspection<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Finding the first fault sets the status, even if nobody reads as far as the list.
        let mut faults = self.faults().peekable();
        faults.peek();
        let faults = faults.map(|(frame, fault)| FaultJson::new(frame, fault));

        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("file", &self.path.to_string_lossy())?;
        object.serialize_entry("tiles", &self.max_tile_count())?;
        object.serialize_entry("faults", &Streamed::new(faults))?;
        object.end()
    }
}

/// A fault as `--json` prints it.
#[derive(Serialize)]
struct FaultJson {
    x: i32,
    y: i32,
    /// The number of the frame, counting from 1.
    frame: usize,
    message: String,
}

impl FaultJson {
    fn new(frame: usize, fault: Fault) -> Self {
        let corner = fault.area.min;
        Self { x: corner.x, y: corner.y, frame: frame + 1, message: fault.message }
    }
}
