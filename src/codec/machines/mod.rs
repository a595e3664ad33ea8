//! The native files of 8- and 16-bit machines: whole screens, tiles and bitplanes.

mod amiga;
mod c64;
mod cells;
mod msx;
mod source_code;
mod tiles;
mod zx;

#[cfg(test)]
mod tests;

pub(super) use amiga::{AMIGA, AMIGA_INTERLEAVED, AMIGA_INTERLEAVED_MASKED, AMIGA_MASKED};
pub(super) use c64::{ART_STUDIO, KOALA};
pub(super) use msx::SC2;
pub(super) use tiles::{GB, GBA, MD, NES, SNES};
pub(super) use zx::SCR;

use super::{DecodeContext, EncodeContext, Feature, Result, unfit};
use crate::machine::{Machine, Survey};
use crate::picture::{Bitmap, Depth, Document, Palette};

/// The key for the palette that a file was given because it had none.
const SUPPLIED_PALETTE_KEY: &str = "machine.colors";
/// An error describes the first fault, and gives the positions of up to so many others.
const MAX_LISTED_FAULTS: usize = 8;

/// Checks the picture against a machine's rules. If it breaks them, the error says where.
fn check_rules(machine: Machine, context: &EncodeContext) -> Result<Survey> {
    let survey = Survey::new(machine, context.document, context.options.frame);
    let Some(first_fault) = survey.faults().next() else { return Ok(survey) };

    let mut message = format!("the picture breaks the rules at {first_fault}");
    let other_count = survey.fault_count() - 1;
    if other_count > 0 {
        message += "; also at";
        for area in survey.fault_areas().skip(1).take(MAX_LISTED_FAULTS) {
            message += &format!(" {},{}", area.min.x, area.min.y);
        }
    }
    if other_count > MAX_LISTED_FAULTS {
        message += &format!(" and {} more", other_count - MAX_LISTED_FAULTS);
    }
    Err(unfit(message))
}

/// Makes the document for a file that has no palette. It gets the one that the user gave, or else
/// `default_palette`.
fn document_with_supplied_palette(
    bitmap: Bitmap,
    default_palette: Palette,
    context: &mut DecodeContext,
) -> Document {
    let palette = context.supplied_palette(default_palette);
    let palette_bytes = palette.to_bytes(256, Depth::FULL);
    let mut document = Document::new(bitmap, palette);
    document.meta.opaque_chunks.set(SUPPLIED_PALETTE_KEY, &palette_bytes);
    document
}

/// Reports that the file will lack the palette, unless that is only the one it was opened with.
fn report_lost_palette(context: &mut EncodeContext) {
    if !has_supplied_palette(context.document) {
        context.warn_lost(
            Feature::Palette,
            "the file has no palette; use `palette save` to write one",
        );
    }
}

/// Whether a document still has the colours that it was given for want of its own. The colour of
/// the transparent index does not count.
fn has_supplied_palette(document: &Document) -> bool {
    let Some(bytes) = document.meta.opaque_chunks.get(SUPPLIED_PALETTE_KEY) else { return false };
    let supplied = Palette::from_bytes(bytes, Depth::FULL);
    let mut opaque_indices = (0..=255).filter(|&index| Some(index) != document.transparent());
    opaque_indices.all(|index| supplied[index] == document.palette[index])
}
