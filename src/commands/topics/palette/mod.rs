//! The commands for the palette, and what their files share.

pub mod cycle;
pub mod entries;
pub mod panel;
pub mod recolor;
pub mod reorganise;
pub mod usage;

use std::path::Path;

use crate::color::reorder::Reorder;
use crate::commands::declaration::{Field, field};
use crate::commands::{Result, fail};
use crate::editor::Editor;
use crate::picture::{ColorRange, Edit, Palette, Stack};
use crate::store;

/// The fields of a [`Transfer`].
const FROM: Field = field("Colours");
const TO: Field = field("To").placeholder("TO");

/// The range that is given, or else the selected one, or else the whole palette.
fn given_or_all(editor: &Editor, given: Option<ColorRange>) -> ColorRange {
    match given {
        Some(range) => range,
        None if editor.colors.range_anchor.is_some() => editor.colors.range(),
        None => editor.page.document().all_colors(),
    }
}

/// Two ranges of one length, for copying, swapping or moving colours.
#[derive(Clone, Copy)]
struct Transfer {
    from: ColorRange,
    to: ColorRange,
}

impl Transfer {
    /// Takes the ranges that are given, or else the held colours and the selected ones.
    /// Of the second range, only the start counts.
    fn new(editor: &Editor, given: Option<(ColorRange, ColorRange)>) -> Result<Self> {
        let (from, target) = match (given, editor.palette_panel.held) {
            (Some(given), _) => given,
            (None, Some(held)) => (held, editor.colors.range()),
            (None, None) => {
                return fail("no colours are held: hold some first, or give A-B and TO");
            }
        };
        let Some(last) = target.first.checked_add(from.last - from.first) else {
            return fail(format!("{} colours do not fit from {} on", from.len(), target.first));
        };
        Ok(Self { from, to: ColorRange::new(target.first, last) })
    }

    /// Like [`Self::new`], for ranges that change places and so must not overlap.
    fn for_swapping(editor: &Editor, given: Option<(ColorRange, ColorRange)>) -> Result<Self> {
        let Self { from, to } = Self::new(editor, given)?;
        if from != to && (from.contains(to.first) || to.contains(from.first)) {
            return fail(format!("{from} and {to} overlap"));
        }
        Ok(Self { from, to })
    }
}

/// Reads the palette of a file, or takes the built-in one of that name.
fn load_palette(editor: &mut Editor, source: &Path) -> Result<Palette> {
    editor.check_readable(source)?;
    let (palette, warnings) = store::load_palette(source)?;
    editor.warn_about(source, &warnings);
    Ok(palette)
}

/// Takes a rearranged palette. The pixels, and all else that holds indices, follow their entries.
fn apply_reorder(editor: &mut Editor, reorder: &Reorder) -> Result {
    apply_reorder_with(editor, reorder, None)
}

/// Like [`apply_reorder`], but the pixels are replaced with `redrawn` ones if there are any.
fn apply_reorder_with(editor: &mut Editor, reorder: &Reorder, redrawn: Option<Stack>) -> Result {
    let palette = reorder.palette.clone();
    let map = Box::new(reorder.map.clone());
    editor.page.apply_edit(Edit::Indices { palette, map, redrawn })?;
    editor.follow_indices(&reorder.map.table());
    Ok(())
}

/// The highest index that any pixel has, given how many pixels have each.
fn last_used_index(usage: &[u32]) -> Option<usize> {
    usage.iter().rposition(|&pixels| pixels > 0)
}
