//! Changing the colours of palette entries. The pixels keep their indices.

use std::path::PathBuf;

use strum::{EnumString, VariantNames};

use super::file::write_extract;
use super::{Command, Counting};
use crate::codec::Format;
use crate::color::reorder::Reorder;
use crate::color::{Lab, presets};
use crate::commands::script::{Force, OrOff, keywords};
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::picture::{ColorRange, Document, Edit, IndexMap, Layer, LayerEdit, Palette, Rgb, Role};
use crate::store;

pub const COMMANDS: &[Command] = &[
    command!(
        "palette spread",
        "[A-B] [oklab]",
        "Make a ramp between the ends of a range, even in DAC steps or in Oklab",
        spread
    )
    .keeps_piece(),
    command!(
        "palette flip",
        "[A-B]",
        "Reverse the colours of a range",
        |editor: &mut Editor, range| recolor(editor, range, <[Rgb]>::reverse)
    )
    .keeps_piece(),
    command!("palette negative", "[A-B]", "Invert colours", negative).keeps_piece(),
    command!("palette grey", "[A-B]", "Turn colours to grey", grey)
        .keeps_piece()
        .alias(&["palette gray"]),
    command!("palette snap", "[A-B]", "Round inexact colours to the current depth", snap)
        .keeps_piece(),
    command!(
        "palette copy",
        "[A-B TO]",
        "Copy colours to another place; by default the held ones, to the cursor",
        copy
    )
    .keeps_piece(),
    command!(
        "palette exchange",
        "[A-B TO]",
        "Swap the colours of two ranges, so that the picture changes",
        exchange
    )
    .keeps_piece(),
    command!(
        "palette load",
        "[FILE] [FIRST]",
        "Take the colours of a palette file or a picture, from index FIRST on",
        load
    )
    .keeps_piece(),
    command!("palette save", "FILE [FORMAT]", "Write the palette to a palette file", save)
        .keeps_piece(),
    command!(
        "transparent",
        "[N|off]",
        "Make an index transparent; by default the foreground, or none if it is",
        transparent
    ),
    command!("palette preset", presets::NAMES, "Take the colours of a built-in palette", preset)
        .keeps_piece(),
];

#[derive(Clone, Copy, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Space {
    Oklab,
}

keywords!(Space);

/// The range given, or else the selected one, or else the whole palette.
pub(super) fn given_or_all(editor: &Editor, range: Option<ColorRange>) -> ColorRange {
    range
        .or(editor.colors.range_anchor.map(|_| editor.colors.range()))
        .unwrap_or_else(|| editor.page.document().all_colors())
}

/// Two ranges of one length: as given, or else the held one and the one from the cursor on.
pub(super) fn source_and_target(
    editor: &Editor,
    given: Option<(ColorRange, ColorRange)>,
) -> Result<(ColorRange, ColorRange)> {
    let Some((from, to)) =
        given.or(editor.palette_panel.held.map(|held| (held, editor.colors.range())))
    else {
        return fail("no colours are held: hold some first, or give A-B and TO");
    };
    match to.first.checked_add(from.last - from.first) {
        Some(last) => Ok((from, ColorRange::new(to.first, last))),
        None => fail(format!("{} colours do not fit from {} on", from.len(), to.first)),
    }
}

/// Like [`source_and_target`], for ranges that change places.
pub(super) fn apart(
    editor: &Editor,
    given: Option<(ColorRange, ColorRange)>,
) -> Result<(ColorRange, ColorRange)> {
    let (from, to) = source_and_target(editor, given)?;
    if from != to && (from.contains(to.first) || to.contains(from.first)) {
        fail(format!("{from} and {to} overlap"))
    } else {
        Ok((from, to))
    }
}

fn recolor(
    editor: &mut Editor,
    range: Option<ColorRange>,
    change: impl FnOnce(&mut [Rgb]),
) -> Result {
    // In the panel a single colour is plainly the one selected.
    let range = given_or_all(
        editor,
        range.or(editor.palette_panel.is_open().then(|| editor.colors.range())),
    );
    let mut colors = editor.page.document().palette().table();
    change(&mut colors[range.as_usize_range()]);
    editor.page.edit_properties(|palette, _| {
        range.indices().for_each(|index| palette.set(index, colors[usize::from(index)]))
    });
    Ok(())
}

fn each(editor: &mut Editor, range: Option<ColorRange>, change: impl Fn(Rgb) -> Rgb) -> Result {
    recolor(editor, range, |colors| colors.iter_mut().for_each(|color| *color = change(*color)))
}

fn negative(editor: &mut Editor, range: Option<ColorRange>) -> Result {
    let depth = editor.palette_panel.depth;
    // Inverting every bit is its own undoing; only `v * 4` colours would turn inexact by it.
    each(editor, range, |color| {
        Rgb(if depth.is_exact(color) { depth.snap(color) } else { color }.0.map(|byte| !byte))
    })
}

fn grey(editor: &mut Editor, range: Option<ColorRange>) -> Result {
    let depth = editor.palette_panel.depth;
    each(editor, range, |color| depth.snap(Rgb([color.luma(); 3])))
}

fn snap(editor: &mut Editor, range: Option<ColorRange>) -> Result {
    let (depth, range) = (editor.palette_panel.depth, given_or_all(editor, range));
    each(editor, Some(range), |color| if depth.is_exact(color) { color } else { depth.snap(color) })
}

fn spread(editor: &mut Editor, (range, space): (Option<ColorRange>, Option<Space>)) -> Result {
    let (depth, range) = (editor.palette_panel.depth, range.unwrap_or(editor.colors.range()));
    if range.len() == 1 {
        return fail("a ramp needs a range of colours: select one, or give A-B");
    }
    recolor(editor, Some(range), |colors| {
        let steps = colors.len() - 1;
        let (first, last) = (colors[0], colors[steps]);
        for (step, color) in colors.iter_mut().enumerate().take(steps).skip(1) {
            *color = match space {
                Some(Space::Oklab) => {
                    depth.snap(Lab::from(first).mix(last.into(), step as f32 / steps as f32).into())
                }
                None => depth.color(
                    Rgb(depth.levels(first))
                        .mix(Rgb(depth.levels(last)), step as u32, steps as u32)
                        .0,
                ),
            };
        }
    })
}

fn copy(editor: &mut Editor, given: Option<(ColorRange, ColorRange)>) -> Result {
    let (from, to) = source_and_target(editor, given)?;
    let colors = editor.page.document().palette().table();
    recolor(editor, Some(to), |target| target.copy_from_slice(&colors[from.as_usize_range()]))
}

fn exchange(editor: &mut Editor, given: Option<(ColorRange, ColorRange)>) -> Result {
    let (from, to) = apart(editor, given)?;
    let colors = editor.page.document().palette().table();
    recolor(editor, Some(to), |target| target.copy_from_slice(&colors[from.as_usize_range()]))?;
    recolor(editor, Some(from), |target| target.copy_from_slice(&colors[to.as_usize_range()]))
}

/// The palette of a file, or the built-in one of that name.
pub(super) fn read(editor: &mut Editor, source: &std::path::Path) -> Result<Palette> {
    editor.check_readable(source)?;
    let (palette, warnings) = store::load_palette(source)?;
    editor.warn_about(source, &warnings);
    Ok(palette)
}

fn load(editor: &mut Editor, (source, first): (Option<PathBuf>, Option<u8>)) -> Result {
    let Some(source) = source else {
        return ask(Dialog::Browse { title: "Palette from", command: "palette load" });
    };
    let loaded = read(editor, &source)?;
    let Some(first) = first else { return replace(editor, loaded) };
    let Ok(last) = u8::try_from(usize::from(first) + loaded.len() - 1) else {
        return fail(format!("{} colours do not fit from {first} on", loaded.len()));
    };
    recolor(editor, Some(ColorRange::new(first, last)), |colors| {
        colors.copy_from_slice(loaded.colors())
    })
}

fn preset(editor: &mut Editor, palette: Palette) -> Result {
    replace(editor, palette)
}

/// Takes a whole new palette. If it is shorter, old entries stay as far as pixels use them.
fn replace(editor: &mut Editor, new: Palette) -> Result {
    if editor.policy().sets_transparent_entry_apart {
        make_way(editor, &new)?;
    }
    let used = editor.page.document().usage().iter().rposition(|&pixels| pixels > 0).unwrap_or(0);
    let kept = used.max(
        editor
            .page
            .document()
            .transparent()
            .filter(|_| editor.policy().sets_transparent_entry_apart)
            .map_or(0, usize::from),
    );
    editor.page.edit_properties(|palette, _| {
        *palette = new
            .colors()
            .iter()
            .chain(palette.colors().iter().take(kept + 1).skip(new.len()))
            .copied()
            .collect()
    });
    Ok(())
}

/// Moves a sprite's own transparent entry, the last, to just after the colours that are coming.
fn make_way(editor: &mut Editor, new: &Palette) -> Result {
    let document = editor.page.document();
    let Some(clear) =
        document.transparent().filter(|&clear| clear == document.palette().last_index())
    else {
        return Ok(());
    };
    let usage = document.usage();
    let used =
        usage[..clear.into()].iter().rposition(|&pixels| pixels > 0).map_or(0, |last| last + 1);
    let Ok(place) = u8::try_from(new.len().max(used)) else { return Ok(()) };
    let colors = (0..place).chain([clear]).map(|index| document.palette()[index]);
    let map = IndexMap(std::array::from_fn(|old| {
        Some(if old as u8 == clear { place } else { old as u8 })
            .filter(|&new| new < place || old as u8 == clear)
    }));
    super::reorganise::apply(editor, &Reorder { palette: colors.collect(), map })
}

fn save(editor: &mut Editor, (force, path, format): (Force, PathBuf, Option<Format>)) -> Result {
    let swatches = Document::swatches(editor.page.document().palette().clone());
    write_extract(editor, &force, &path, &swatches, format)
}

fn transparent(editor: &mut Editor, index: Option<OrOff<u8>>) -> Result {
    let document = editor.page.document();
    let (now, was_clear) = (document.transparent(), document.see_through_index());
    let index = index.map_or(
        Some(editor.colors.foreground).filter(|&index| Some(index) != now),
        |OrOff(index)| index,
    );
    // What is clear on the upper layers stays clear.
    if let Some((old, new)) = was_clear.zip(index) {
        let table = std::array::from_fn(|index| if index as u8 == old { new } else { index as u8 });
        let mut stack = document.stack.map_bitmaps(|bitmap| bitmap.remapped(&table));
        stack
            .frames
            .iter_mut()
            .zip(&document.stack.frames)
            .for_each(|(frame, before)| frame.cels[0] = before.cels[0].clone());
        editor.page.apply_edit(Edit::Redraw(stack))?;
        editor.colors.background = table[usize::from(editor.colors.background)];
    }
    // A picture with transparency has no background layer.
    let bottom = &editor.page.document().stack.layers[0];
    if index.is_some() && bottom.role == Role::Background {
        let plain = Layer { role: Role::Plain, ..bottom.clone() };
        editor.page.apply_edit(Edit::Layers(LayerEdit::Set(0, plain)))?;
    }
    editor.page.edit_properties(|_, meta| {
        if let Some(opacity) =
            now.filter(|_| now != index).and_then(|old| meta.alpha.get_mut(usize::from(old)))
        {
            *opacity = 255;
        }
        // Without transparency, layers go on showing through the same index.
        (meta.transparent, meta.background) =
            (index, if index.is_none() { now.or(meta.background) } else { meta.background });
    });
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn a_ramp_is_even_in_dac_steps_and_keeps_its_ends() {
        let mut editor = editor(".");
        editor.run("hex 1 010000; dac 5 8 0 63; palette spread 1-5");
        assert_eq!(
            [1, 2, 3, 4, 5].map(|index| editor.hex(index)),
            ["010000", "080041", "100082", "1800be", "2000ff"]
        );
        assert_eq!(
            editor.run("hex 1 000000; hex 3 ffffff; palette spread 1-3 oklab").hex(2),
            "616161"
        );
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
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("a.gpl").display().to_string();
        let mut editor = editor("5");
        editor.run(&format!("palette preset cga0; palette save {file}"));
        assert_eq!(
            (editor.page.document().palette().len(), editor.hex(1), editor.hex(5)),
            (6, "00aa00".into(), "aa00aa".into())
        );
        assert_eq!(
            editor.run(&format!("palette load greys; palette load {file} 100")).hex(101),
            "00aa00"
        );
        assert_eq!(editor.hex(106), "6a6a6a");
    }
}
