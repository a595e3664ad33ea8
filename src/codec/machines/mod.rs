//! The native files of 8- and 16-bit machines.

mod amiga;
mod c64;
mod cells;
mod msx;
mod source;
mod tiles;
mod zx;

#[cfg(test)]
mod tests;

pub(super) use amiga::{INTERLEAVED, INTERLEAVED_MASKED, PLANES, PLANES_MASKED};
pub(super) use c64::{ART_STUDIO, KOALA};
pub(super) use msx::SC2;
pub(super) use tiles::{GB, GBA, MD, NES, SNES};
pub(super) use zx::SCR;

use super::{Feature, Reading, Result, Writing, unfit};
use crate::machine::{Machine, Survey};
use crate::picture::{Depth, Document, Palette};

/// The colours that a file without any was opened with.
const KEPT_COLORS: &str = "machine.colors";

/// Refuses a picture that breaks a machine's rules, and names the places.
fn check(machine: Machine, writing: &Writing) -> Result<Survey> {
    const NAMED: usize = 8;
    let survey = Survey::new(machine, writing.document, writing.options.frame);
    let Some(first) = survey.faults().next() else { return Ok(survey) };
    let others: String = survey
        .areas()
        .skip(1)
        .take(NAMED)
        .map(|area| format!(" {},{}", area.min.x, area.min.y))
        .collect();
    let more = match survey.fault_count() - 1 {
        0 => String::new(),
        1..=NAMED => format!("; also at{others}"),
        more => format!("; also at{others} and {} more", more - NAMED),
    };
    Err(unfit(format!("the picture breaks the rules at {first}{more}")))
}

/// Gives data without colours the palette that the user has named, or else this one.
fn supply_palette(document: &mut Document, usual: Palette, reading: &mut Reading) {
    document.palette = reading.supplied_palette(usual);
    document.meta.kept.set(KEPT_COLORS, &document.palette.to_bytes(256, Depth::FULL));
}

fn report_palette(writing: &mut Writing) {
    let document = writing.document;
    let own = document
        .meta
        .kept
        .get(KEPT_COLORS)
        .map(|colors| Palette::from_bytes(colors, Depth::FULL).table());
    let is_same = |own: [_; 256]| {
        (0..=255).all(|index| {
            Some(index) == document.transparent()
                || own[usize::from(index)] == document.palette[index]
        })
    };
    if !own.is_some_and(is_same) {
        writing.lose(Feature::Palette, "the file has no palette; `palette save` writes that");
    }
}
