//! Changing the colours of palette entries. The pixels keep their indices.

use std::path::PathBuf;

use super::{FROM, TO, Transfer, apply_reorder, given_or_all, last_used_index, load_palette};
use crate::codec::Format;
use crate::color::Lab;
use crate::color::reorder::Reorder;
use crate::commands::declaration::{Group, action, field};
use crate::commands::script::{Force, OrOff, keyword};
use crate::commands::topics::output::write_extract;
use crate::commands::topics::{conditions, defaults};
use crate::commands::{Command, Dialog, Result, ask, fail};
use crate::editor::{Editor, Page};
use crate::picture::{ColorRange, Document, Edit, IndexMap, Layer, LayerEdit, Palette, Rgb, Role};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "palette spread",
        help: "Make a ramp between the ends of a range; its steps are even in DAC levels, or in \
               Oklab",
        args: {
            range: Option<ColorRange> => field("Colours");
            oklab: Option<Oklab> => field("Steps in");
        },
        run: spread,
        keeps_piece: true,
        applies_when: conditions::has_color_range,
        actions: &[
            action(Group::Change, 10, "Spread a ramp"),
            action(Group::Change, 20, "…in Oklab").with("oklab"),
        ],
    },
    command! {
        name: "palette flip",
        help: "Reverse the colours of a range",
        args: {
            range: Option<ColorRange> => field("Colours");
        },
        run: flip,
        keeps_piece: true,
        actions: &[action(Group::Change, 30, "Flip the colours")],
    },
    command! {
        name: "palette negative",
        help: "Invert colours",
        args: {
            range: Option<ColorRange> => field("Colours");
        },
        run: negative,
        keeps_piece: true,
        actions: &[action(Group::Change, 40, "Negative")],
    },
    command! {
        name: "palette grey",
        help: "Turn colours to grey",
        args: {
            range: Option<ColorRange> => field("Colours");
        },
        run: grey,
        aliases: &["palette gray"],
        keeps_piece: true,
        actions: &[action(Group::Change, 50, "Grey")],
    },
    command! {
        name: "palette snap",
        help: "Round inexact colours to the current depth",
        args: {
            range: Option<ColorRange> => field("Colours");
        },
        run: snap,
        keeps_piece: true,
        actions: &[action(Group::Change, 60, "Snap to the depth")],
    },
    command! {
        name: "palette copy",
        help: "Copy colours to another place; by default the held ones, to the cursor",
        args: {
            ranges: Option<(ColorRange, ColorRange)> => FROM, TO;
        },
        run: copy,
        keeps_piece: true,
        applies_when: conditions::has_held_colors,
        actions: &[action(Group::Change, 70, "Copy held colours here")],
    },
    command! {
        name: "palette exchange",
        help: "Swap the colours of two ranges, so that the picture changes",
        args: {
            ranges: Option<(ColorRange, ColorRange)> => FROM, TO;
        },
        run: exchange,
        keeps_piece: true,
        applies_when: conditions::has_held_colors,
        actions: &[action(Group::Change, 80, "Swap colours with held")],
    },
    command! {
        name: "palette load",
        help: "Take the colours of a palette file or a picture, from index FIRST on",
        args: {
            source: Option<PathBuf> => field("File");
            first: Option<u8> => field("First");
        },
        run: load,
        keeps_piece: true,
        actions: &[action(Group::Palettes, 50, "Load a palette…")],
    },
    command! {
        name: "palette save",
        help: "Write the palette to a palette file",
        args: {
            force: Force;
            path: PathBuf =>
                field("File").default_from(|editor| defaults::file_name(editor, "", "gpl"));
            format: Option<Format> => field("Format");
        },
        run: save,
        keeps_piece: true,
        actions: &[action(Group::Palettes, 70, "Save the palette…").with_form()],
    },
    command! {
        name: "transparent",
        help: "Make an index transparent; by default the foreground, or none if it is",
        args: {
            index: Option<OrOff<u8>> => field("Colour").placeholder("N");
        },
        run: set_transparent,
        on_when: |runner| is_foreground_transparent(&runner.editor),
        actions: &[action(Group::Change, 90, "Transparent")],
    },
    command! {
        name: "palette preset",
        help: "Take the colours of a built-in palette",
        args: {
            palette: Palette => field("Palette").default("db16");
        },
        run: replace_palette,
        keeps_piece: true,
        actions: &[action(Group::Palettes, 60, "Built-in palette…").with_form()],
    },
];

keyword!(Oklab = "oklab");

/// The colours of a range. Entries beyond the palette's end are black.
fn colors_of(editor: &Editor, range: ColorRange) -> Vec<Rgb> {
    let palette = editor.page.document().palette();
    range.indices().map(|index| palette[index]).collect()
}

/// Gives the entries of a range these colours.
fn set_colors(editor: &mut Editor, range: ColorRange, colors: &[Rgb]) {
    editor.page.edit_properties(|palette, _| {
        for (index, &color) in range.indices().zip(colors) {
            palette.set(index, color);
        }
    });
}

/// The colours that a command changes. In the open panel, a single colour is plainly the one that
/// is selected; elsewhere no range means the whole palette.
fn range_to_change(editor: &Editor, given: Option<ColorRange>) -> ColorRange {
    if given.is_none() && editor.palette_panel.is_open() {
        return editor.colors.range();
    }
    given_or_all(editor, given)
}

/// Changes each colour of a range on its own.
fn map_colors(editor: &mut Editor, range: ColorRange, change: impl Fn(Rgb) -> Rgb) {
    let colors: Vec<Rgb> = colors_of(editor, range).into_iter().map(change).collect();
    set_colors(editor, range, &colors);
}

fn flip(editor: &mut Editor, range: Option<ColorRange>) -> Result {
    let range = range_to_change(editor, range);
    let mut colors = colors_of(editor, range);
    colors.reverse();
    set_colors(editor, range, &colors);
    Ok(())
}

fn negative(editor: &mut Editor, range: Option<ColorRange>) -> Result {
    let depth = editor.palette_panel.depth;
    map_colors(editor, range_to_change(editor, range), |color| {
        // Inverting every bit twice gives the colour back. A level that is stored as `level * 4`
        // would turn inexact by that, so an exact colour first gets its usual bytes.
        let color = if depth.is_exact(color) { depth.snap(color) } else { color };
        Rgb(color.0.map(|byte| !byte))
    });
    Ok(())
}

fn grey(editor: &mut Editor, range: Option<ColorRange>) -> Result {
    let depth = editor.palette_panel.depth;
    map_colors(editor, range_to_change(editor, range), |color| depth.snap(Rgb([color.luma(); 3])));
    Ok(())
}

fn snap(editor: &mut Editor, range: Option<ColorRange>) -> Result {
    let depth = editor.palette_panel.depth;
    let snap_if_inexact = |color| if depth.is_exact(color) { color } else { depth.snap(color) };
    map_colors(editor, given_or_all(editor, range), snap_if_inexact);
    Ok(())
}

fn spread(editor: &mut Editor, range: Option<ColorRange>, oklab: Option<Oklab>) -> Result {
    let range = range.unwrap_or(editor.colors.range());
    if range.len() == 1 {
        return fail("a ramp needs a range of colours: select one, or give A-B");
    }
    let depth = editor.palette_panel.depth;
    let mut colors = colors_of(editor, range);
    let step_count = colors.len() - 1;
    let first = colors[0];
    let last = colors[step_count];

    // The two ends stay exactly as they are.
    for (step, color) in (1..).zip(&mut colors[1..step_count]) {
        *color = if oklab.is_some() {
            let mixed = Lab::from(first).mix(last.into(), step as f32 / step_count as f32);
            depth.snap(mixed.into())
        } else {
            let Rgb(levels) =
                Rgb(depth.levels(first)).mix(Rgb(depth.levels(last)), step, step_count as u32);
            depth.color(levels)
        };
    }
    set_colors(editor, range, &colors);
    Ok(())
}

fn copy(editor: &mut Editor, ranges: Option<(ColorRange, ColorRange)>) -> Result {
    let Transfer { from, to } = Transfer::new(editor, ranges)?;
    let colors = colors_of(editor, from);
    set_colors(editor, to, &colors);
    Ok(())
}

fn exchange(editor: &mut Editor, ranges: Option<(ColorRange, ColorRange)>) -> Result {
    let Transfer { from, to } = Transfer::for_swapping(editor, ranges)?;
    let from_colors = colors_of(editor, from);
    let to_colors = colors_of(editor, to);
    set_colors(editor, to, &from_colors);
    set_colors(editor, from, &to_colors);
    Ok(())
}

fn load(editor: &mut Editor, source: Option<PathBuf>, first: Option<u8>) -> Result {
    let Some(source) = source else {
        return ask(Dialog::Browse { title: "Palette from", command: "palette load" });
    };
    let loaded = load_palette(editor, &source)?;
    let Some(first) = first else { return replace_palette(editor, loaded) };
    let Ok(last) = u8::try_from(usize::from(first) + loaded.len() - 1) else {
        return fail(format!("{} colours do not fit from {first} on", loaded.len()));
    };
    set_colors(editor, ColorRange::new(first, last), loaded.colors());
    Ok(())
}

/// Takes a whole new palette. If it is shorter, the old entries stay as far as they are needed.
fn replace_palette(editor: &mut Editor, new_palette: Palette) -> Result {
    let keeps_transparent_entry = editor.policy().sets_transparent_entry_apart;
    if keeps_transparent_entry {
        move_transparent_entry_after(editor, new_palette.len())?;
    }
    let document = editor.page.document();
    let mut last_needed = last_used_index(editor.page.usage()).unwrap_or(0);
    if keeps_transparent_entry && let Some(transparent) = document.transparent() {
        last_needed = last_needed.max(transparent.into());
    }

    let mut colors = new_palette.colors().to_vec();
    let needed_old_colors = document.palette().colors().iter().take(last_needed + 1);
    colors.extend(needed_old_colors.skip(new_palette.len()));
    editor.page.edit_properties(|palette, _| *palette = colors.into());
    Ok(())
}

/// If the last entry is the transparent one, as in a new sprite, moves it to just after so many
/// colours, or after the last one that is used.
fn move_transparent_entry_after(editor: &mut Editor, color_count: usize) -> Result {
    let document = editor.page.document();
    let old_palette = document.palette();
    let old_index = old_palette.last_index();
    if document.transparent() != Some(old_index) {
        return Ok(());
    }
    let color_usage = &editor.page.usage()[..usize::from(old_index)];
    let used_count = last_used_index(color_usage).map_or(0, |last| last + 1);
    let Ok(new_index) = u8::try_from(color_count.max(used_count)) else {
        // With 256 colours there is no room for it.
        return Ok(());
    };

    let mut map = IndexMap([None; 256]);
    for index in 0..new_index {
        map.0[usize::from(index)] = Some(index);
    }
    map.0[usize::from(old_index)] = Some(new_index);
    let palette = (0..new_index).chain([old_index]).map(|index| old_palette[index]).collect();
    apply_reorder(editor, &Reorder { palette, map })
}

fn save(editor: &mut Editor, force: Force, path: PathBuf, format: Option<Format>) -> Result {
    let swatches = Document::swatches(editor.page.document().palette().clone());
    write_extract(editor, &force, &path, &swatches, format)
}

fn is_foreground_transparent(editor: &Editor) -> bool {
    editor.page.document().transparent() == Some(editor.colors.foreground)
}

fn set_transparent(editor: &mut Editor, index: Option<OrOff<u8>>) -> Result {
    let old_index = editor.page.document().transparent();
    let new_index =
        OrOff::or_toggle(index, is_foreground_transparent(editor), editor.colors.foreground);
    if let Some(new_index) = new_index {
        keep_upper_layers_see_through(editor, new_index)?;
        make_bottom_layer_plain(&mut editor.page)?;
    }

    editor.page.edit_properties(|_, meta| {
        meta.transparent = new_index;
        let Some(old_index) = old_index else { return };
        if new_index != Some(old_index)
            && let Some(opacity) = meta.alpha.get_mut(usize::from(old_index))
        {
            *opacity = u8::MAX;
        }
        // Without transparency, the layers go on showing through the same index.
        if new_index.is_none() {
            meta.background = Some(old_index);
        }
    });
    Ok(())
}

/// Gives the see-through pixels of all layers but the bottom one the new transparent index.
fn keep_upper_layers_see_through(editor: &mut Editor, new_index: u8) -> Result {
    let document = editor.page.document();
    let Some(old_index) = document.see_through_index() else { return Ok(()) };
    let mut new_indices: [u8; 256] = std::array::from_fn(|index| index as u8);
    new_indices[usize::from(old_index)] = new_index;

    let mut stack = document.stack.map_bitmaps(|bitmap| bitmap.remapped(&new_indices));
    for (frame, old_frame) in stack.frames.iter_mut().zip(&document.stack.frames) {
        frame.cels[0] = old_frame.cels[0].clone();
    }
    editor.page.apply_edit(Edit::Redraw(stack))?;
    if editor.colors.background == old_index {
        editor.colors.background = new_index;
    }
    Ok(())
}

/// A background layer is opaque, so a picture with transparency has none.
fn make_bottom_layer_plain(page: &mut Page) -> Result {
    let bottom = &page.document().stack.layers[0];
    if bottom.role == Role::Background {
        let plain = Layer { role: Role::Plain, ..bottom.clone() };
        page.apply_edit(Edit::Layers(LayerEdit::Set(0, plain)))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::{Folder, editor};

    #[test]
    fn a_ramp_is_even_in_dac_steps_and_keeps_its_ends() {
        let mut editor = editor(".");
        editor.run("hex 1 010000; dac 5 8 0 63; palette spread 1-5");
        let ramp = [1, 2, 3, 4, 5].map(|index| editor.hex(index));
        assert_eq!(ramp, ["010000", "080041", "100082", "1800be", "2000ff"]);

        editor.run("hex 1 000000; hex 3 ffffff; palette spread 1-3 oklab");
        assert_eq!(editor.hex(2), "616161");
    }

    #[test]
    fn colours_change_and_pixels_do_not() {
        let mut editor = editor("124");
        assert_eq!(editor.run("palette flip 1-4").hex(1), "aa0000");
        assert_eq!(editor.run("palette negative 1").hex(1), "55ffff");
        assert_eq!(editor.run("palette grey 1").hex(1), "cfcfcf");
        assert_eq!(editor.run("range 0-1; range hold; color 20; palette copy").hex(21), "cfcfcf");
        assert_eq!(editor.run("palette exchange 1 15").hex(15), "cfcfcf");
        assert_eq!(editor.run("depth 2; palette snap").hex(15), "ffffff");
        assert_eq!(editor.error("palette exchange 1-4 3"), "1-4 and 3-6 overlap");
        assert_eq!(editor.error("palette copy 0-9 250"), "10 colours do not fit from 250 on");
        editor.shows("124");
    }

    #[test]
    fn palettes_are_saved_and_loaded() {
        let folder = Folder::new();
        let mut editor = editor("5");
        editor.run(&folder.expand("palette preset cga0; palette save @/a.gpl"));
        assert_eq!(editor.page.document().palette().len(), 6);
        assert_eq!(editor.hex(1), "00aa00");
        assert_eq!(editor.hex(5), "aa00aa");

        editor.run(&folder.expand("palette load greys; palette load @/a.gpl 100"));
        assert_eq!(editor.hex(101), "00aa00");
        assert_eq!(editor.hex(106), "6a6a6a");
    }
}
