//! The effects, which work with every tool.

use strum::VariantNames;

use super::shapes::Ramp;
use super::{Command, Counting};
use crate::commands::script::{Arg, Args, Field, Kind, OrOff, Switch, keywords};
use crate::commands::{Result, fail};
use crate::editor::Editor;
use crate::paint::effects::{Ink, Pattern, Sieve, Symmetry};
use crate::paint::{Brush, Tip};
use crate::picture::{ColorRange, Size};

pub const COMMANDS: &[Command] = &[
    command!(
        "stencil",
        "[A-B ...|off]",
        "Protect these colours from paint; by default the selected ones",
        stencil
    ).keeps_piece(),
    command!("stencil add", "[A-B]", "Protect more colours", stencil_add).keeps_piece(),
    command!("stencil invert", "", "Protect exactly the other colours", stencil_invert).keeps_piece(),
    command!(
        "shade",
        "[A-B ...|off]",
        "Move pixels a step along these colours, or back with the background; by default the selected range",
        shade
    ).keeps_piece(),
    command!(
        "sieve",
        "[N|checker|rows|columns|diagonals|bricks|off]",
        "Paint through a pattern; N is from 1 to 15 sixteenths",
        sieve
    ).keeps_piece()
    .takes_count(),
    command!(
        "sieve brush",
        "",
        "Paint through the brush's shape, repeated all over; the brush becomes a square",
        sieve_from_brush
    ).keeps_piece(),
    command!(
        "smear",
        "[on|off]",
        "Drag the pixels along instead of painting",
        |editor: &mut Editor, switch| { ink(editor, Ink::Smear, switch) }
    ).keeps_piece(),
    command!(
        "smooth",
        "[on|off]",
        "Blur the pixels instead of painting",
        |editor: &mut Editor, switch| ink(editor, Ink::Smooth, switch)
    ).keeps_piece(),
    command!(
        "translucent",
        "[PERCENT|off]",
        "Mix paint with what is there, to the nearest colour of the palette",
        translucent
    ).keeps_piece()
    .takes_count(),
    command!(
        "symmetry",
        "[x|y|xy|off]",
        "Mirror paint; x mirrors left and right. Without an axis, go to the next",
        symmetry
    ).keeps_piece(),
    command!(
        "wrap",
        "[on|off]",
        "Continue paint across the edges, and show the picture tiled",
        wrap
    ).keeps_piece(),
    command!("grid", "[W H|off]", "Show a grid of this cell size", grid).keeps_piece(),
    command!(
        "snap",
        "[on|off]",
        "Place the tools' points on the grid",
        |editor: &mut Editor, switch: Switch| switch.apply(&mut editor.settings.snap)
    ).keeps_piece(),
    command!(
        "slopes",
        "[on|off]",
        "Keep lines to clean slopes: 1:1, 2:1, 3:1 and 4:1",
        |editor: &mut Editor, switch: Switch| switch.apply(&mut editor.settings.clean_slopes)
    ).keeps_piece(),
    command!(
        "pixel-perfect",
        "[on|off]",
        "Drop the doubled corners from one-pixel strokes",
        |editor: &mut Editor, switch: Switch| switch.apply(&mut editor.settings.pixel_perfect)
    ).keeps_piece(),
    command!("effects off", "", "Switch all effects off", all_off).keeps_piece(),
];

keywords!(Symmetry, Pattern);

impl Arg for Sieve {
    fn read(args: &mut Args) -> Result<Self> {
        if args.peek().is_some_and(|word| u8::starts(&word)) {
            return args.word("a level from 1 to 15", |word| {
                word.parse().ok().filter(|level| (1..16).contains(level)).map(Self::Level)
            });
        }
        Pattern::read(args).map(Self::Pattern)
    }

    fn describe(fields: &mut Vec<Field>) {
        let levels = ["2", "4", "8", "12", "14"];
        fields.push(Field::of(Kind::Choice([Pattern::VARIANTS, &levels].concat())));
    }
}

/// What was given; or with nothing given, off if it is on, and else the default.
pub(super) fn toggled<T>(given: Option<OrOff<T>>, is_on: bool, default: T) -> Option<T> {
    given.map_or((!is_on).then_some(default), |OrOff(value)| value)
}

fn stencil(editor: &mut Editor, given: Option<OrOff<Vec<ColorRange>>>) -> Result {
    editor.settings.effects.stencil =
        toggled(given, !editor.settings.effects.stencil.is_empty(), vec![editor.colors.range()])
            .unwrap_or_default();
    Ok(())
}

fn stencil_add(editor: &mut Editor, range: Option<ColorRange>) -> Result {
    let range = range.unwrap_or(editor.colors.range());
    editor.settings.effects.stencil.push(range);
    Ok(())
}

fn stencil_invert(editor: &mut Editor, (): ()) -> Result {
    let stencil = &mut editor.settings.effects.stencil;
    *stencil = ColorRange::covering(
        (0..=255).filter(|&index| !stencil.iter().any(|range| range.contains(index))),
    );
    Ok(())
}

/// Takes an ink; or with none, goes back to plain if the ink is of the same kind as `like`.
fn set_ink(editor: &mut Editor, new: Option<Ink>, like: Ink) -> Result {
    let ink = &mut editor.settings.effects.ink;
    *ink = new.unwrap_or(if std::mem::discriminant(ink) == std::mem::discriminant(&like) {
        Ink::Plain
    } else {
        ink.clone()
    });
    Ok(())
}

fn ink(editor: &mut Editor, ink: Ink, switch: Switch) -> Result {
    set_ink(editor, switch.applied_to(editor.settings.effects.ink == ink).then(|| ink.clone()), ink)
}

fn shade(editor: &mut Editor, given: Option<OrOff<Vec<Ramp>>>) -> Result {
    let selected = Ramp(editor.colors.range().first, editor.colors.range().last);
    let indices = |ramps: Vec<Ramp>| match ramps[..] {
        // A range on its own goes up, however it is written.
        [Ramp(a, b)] => ColorRange::new(a, b).indices().collect(),
        _ => ramps.into_iter().flat_map(Ramp::indices).collect::<Vec<u8>>(),
    };
    let ramp = toggled(given, matches!(editor.settings.effects.ink, Ink::Shade(_)), vec![selected])
        .map(indices);
    if ramp.as_ref().is_some_and(|ramp| ramp.len() < 2) {
        return fail("shading needs a ramp: select a range of colours, or list them");
    }
    set_ink(editor, ramp.map(Ink::Shade), Ink::Shade(Vec::new()))
}

fn sieve_from_brush(editor: &mut Editor, (): ()) -> Result {
    let kit = &mut editor.settings;
    let (tile, size) = (kit.brush.piece.mask().clone(), kit.brush.piece.size());
    if !tile.pixels().contains(&0) {
        return fail(
            "the brush has no gaps to make a pattern of; grab one with some background in it",
        );
    }
    kit.effects.sieve = Some(Sieve::Tile(tile));
    kit.brush = Brush::new(Tip::Square, size.width().max(size.height()));
    Ok(())
}

fn translucent(editor: &mut Editor, given: Option<OrOff<u8>>) -> Result {
    let percent = toggled(given, matches!(editor.settings.effects.ink, Ink::Translucent(_)), 50);
    if percent > Some(100) {
        return fail("paint covers from 0 to 100 percent");
    }
    set_ink(editor, percent.map(Ink::Translucent), Ink::Translucent(0))
}

fn sieve(editor: &mut Editor, given: Option<OrOff<Sieve>>) -> Result {
    editor.settings.effects.sieve =
        toggled(given, editor.settings.effects.sieve.is_some(), Sieve::Pattern(Pattern::Checker));
    Ok(())
}

fn symmetry(editor: &mut Editor, given: Option<OrOff<Symmetry>>) -> Result {
    let symmetry = &mut editor.settings.effects.symmetry;
    let next = match symmetry {
        None => Some(Symmetry::X),
        Some(Symmetry::X) => Some(Symmetry::Y),
        Some(Symmetry::Y) => Some(Symmetry::Xy),
        Some(Symmetry::Xy) => None,
    };
    *symmetry = given.map_or(next, |OrOff(axis)| axis);
    Ok(())
}

fn wrap(editor: &mut Editor, switch: Switch) -> Result {
    switch.apply(&mut editor.settings.effects.wrap)
}

fn grid(editor: &mut Editor, given: Option<OrOff<Size>>) -> Result {
    let size = toggled(given, editor.settings.show_grid, editor.settings.grid);
    (editor.settings.grid, editor.settings.show_grid) =
        (size.unwrap_or(editor.settings.grid), size.is_some());
    Ok(())
}

fn all_off(editor: &mut Editor, (): ()) -> Result {
    editor.page.linked_tiles = None;
    let kit = &mut editor.settings;
    (kit.effects, kit.snap, kit.clean_slopes, kit.pixel_perfect) =
        (Default::default(), false, false, false);
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn stencil_and_sieve_hold_back_any_tool() {
        editor("2345").run("stencil 2 4-4; line 0 0 3 0").shows("2141");
        editor("2345").run("stencil 3-4; stencil invert; rect 0 0 3 0 filled").shows("2115");
        editor(".... ....")
            .run("sieve; fill 0 0; sieve rows; color 2; stencil 1; gradient 1 0 1 0 2-2")
            .shows("121. .1.1");
    }

    #[test]
    fn symmetry_mirrors_brushes_too() {
        editor("..... ..... .....").run("symmetry xy; pixel 0 0").shows("1...1 ..... 1...1");
        editor("23... .....").run("brush grab 0 0 1 0; symmetry x; pixel 0 1").shows("23... 23.32");
    }

    #[test]
    fn wrap_continues_across_the_edges() {
        editor(".... ....").run("wrap; line 3 -1 5 -1").shows(".... 11.1");
        editor(".... ....").run("wrap; tool line; apply; move -2 0; apply").shows("1.11 ....");
    }

    #[test]
    fn shade_steps_each_pixel_once_a_stroke_and_stays_on_the_ramp() {
        let mut editor = editor("1239");
        editor.run("shade 1-3; pen-down; move 3 0; move -3 0; pen-down").shows("2339");
        editor.run("erase 0 0; erase 0 0; erase 1 0").shows("1239");
    }

    #[test]
    fn smear_smooth_and_translucency() {
        editor("12..").run("smear; goto 1 0; pen-down; move 1 0; move 1 0").shows("1112");
        editor(".ff").run("smooth; pixel 1 0; pixel 0 0").shows("87f");
        editor(".f").run("color 15; translucent 33; line 0 0 1 0").shows("8f");
    }

    #[test]
    fn snapping_takes_whole_cells_for_boxes() {
        editor(".... ....")
            .run("grid 2 1; snap; tool filled-rect; goto 3 1; apply; apply")
            .shows(".... ..11");
        editor("....").run("grid 2 1; snap; goto 3 0; apply").shows("..1.");
    }

    #[test]
    fn shade_takes_any_list_and_the_sieve_a_brush() {
        editor("92763")
            .run("shade 9 2 7-5; line 0 0 4 0")
            .shows("27653")
            .run("erase 0 0")
            .shows("97653");
        editor("123").run("shade 3-1; line 0 0 2 0").shows("233");
        editor("2..... ......")
            .run("brush grab 0 0 2 0; sieve brush; rect 0 1 5 1 filled")
            .shows("2..... 1..1..");
    }
}
