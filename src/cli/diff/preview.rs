//! Shows two pictures in the terminal, side by side with a map of what has changed.

use super::difference::{Difference, Kind};
use super::pixels::change_map;
use crate::cli::error::Result;
use crate::cli::printer::Printer;
use crate::cli::report;
use crate::codec::atlas::{self, Atlas, Layout, Source};
use crate::picture::{Bitmap, Document, Rgb};

const UNCHANGED_COLOR: u32 = 0x16171D;
const ONLY_INDEX_CHANGED_COLOR: u32 = 0xF2C063;
const VISIBLY_CHANGED_COLOR: u32 = 0xFF3050;

const LEGEND: &str =
    "before, after, and the difference: red looks different, and yellow has another index\n";

/// The number of pixels between two panels.
const PANEL_GAP: u16 = 2;

/// Prints the first frame that looks different, or else the first in which indices have moved. A
/// picture that was added or deleted is printed on its own.
pub fn print(
    printer: &Printer,
    old: Option<&Document>,
    new: Option<&Document>,
    differences: &[Difference],
) -> Result {
    match (old, new) {
        (Some(old), Some(new)) => match frame_to_show(differences) {
            Some(frame) => print_panels(printer, old, new, frame),
            None => Ok(()),
        },
        (Some(only), None) | (None, Some(only)) => printer.print(only),
        (None, None) => Ok(()),
    }
}

fn frame_to_show(differences: &[Difference]) -> Option<usize> {
    let first_of = |kind| differences.iter().find(|difference| difference.kind == kind);
    let difference = first_of(Kind::Pixels).or_else(|| first_of(Kind::Indices))?;
    difference.frame
}

/// Prints the old frame, the new frame and the map of changes.
fn print_panels(printer: &Printer, old: &Document, new: &Document, frame: usize) -> Result {
    let pictures =
        [frame_panel(old, frame), frame_panel(new, frame), change_panel(old, new, frame)];
    let panels = pictures.map(|document| Source { name: String::new(), document });
    let options = atlas::Options {
        layout: Layout::Columns(panels.len()),
        padding: PANEL_GAP,
        scale: 1,
        trim: false,
        extrude: false,
        merge_duplicates: false,
        tag: None,
    };

    report::print(LEGEND)?;
    if let Ok(side_by_side) = Atlas::new(&panels, &options) {
        return printer.print(&side_by_side.picture);
    }
    // The panels cannot be made into one picture, so they go below each other.
    for panel in &panels {
        printer.print(&panel.document)?;
    }
    Ok(())
}

/// One frame as a picture of its own, with its layers merged.
fn frame_panel(document: &Document, frame: usize) -> Document {
    let bitmap = Bitmap::clone(&document.flatten(frame));
    let mut panel = Document::new(bitmap, document.palette.clone());
    panel.meta.transparent = document.transparent();
    panel
}

fn change_panel(old: &Document, new: &Document, frame: usize) -> Document {
    let colors = [UNCHANGED_COLOR, ONLY_INDEX_CHANGED_COLOR, VISIBLY_CHANGED_COLOR];
    let palette = colors.into_iter().map(Rgb::hex).collect();
    let mut panel = Document::new(change_map(old, new, frame), palette);
    // No pixel has this index. It makes the gaps transparent, if a colour can be spared for that.
    panel.meta.transparent = Some(u8::MAX);
    panel
}
