//! The effects, which work with every tool. Without an argument, most of their commands toggle.

use strum::VariantNames;

use super::defaults;
use crate::commands::declaration::{Counting, Flag, Group, ON_OFF, action, field};
use crate::commands::script::{Arg, Args, Kind, OrOff, Ramp, Switch, Syntax, Value, keywords};
use crate::commands::{Command, Result, fail};
use crate::editor::Editor;
use crate::paint::effects::{Ink, Pattern, Sieve, Symmetry};
use crate::paint::{Brush, Effects, Tip};
use crate::picture::{ColorRange, Size};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "stencil",
        help: "Protect these colours from paint; by default the selected ones",
        args: {
            colors: Option<OrOff<Vec<ColorRange>>> => field("Colours");
        },
        run: set_stencil,
        keeps_piece: true,
        on_when: |runner| !runner.editor.settings.effects.stencil.is_empty(),
        flag: Flag::while_on("stencil"),
        actions: &[action(Group::Effects, 10, "Stencil these colours")],
    },
    command! {
        name: "stencil add",
        help: "Protect more colours",
        args: {
            colors: Option<ColorRange> => field("Colours");
        },
        run: add_to_stencil,
        keeps_piece: true,
        actions: &[action(Group::Effects, 20, "Stencil these too")],
    },
    command! {
        name: "stencil invert",
        help: "Protect exactly the other colours",
        run: invert_stencil,
        keeps_piece: true,
        actions: &[action(Group::Effects, 30, "Invert the stencil")],
    },
    command! {
        name: "shade",
        help: "Move pixels a step along these colours; the background moves them back, and the \
               default is the selected range",
        args: {
            ramps: Option<OrOff<Vec<Ramp>>> => field("Colours").default_from(shade_colors);
        },
        run: set_shade,
        keeps_piece: true,
        on_when: |runner| is_shading(&runner.editor),
        flag: Flag::showing(describe_shade),
        actions: &[
            action(Group::Effects, 40, "Shade along the range"),
            action(Group::Effects, 50, "Shade along a list…").with_form(),
        ],
    },
    command! {
        name: "sieve",
        help: "Paint through a pattern; N is from 1 to 15 sixteenths",
        args: {
            sieve: Option<OrOff<Sieve>> => field("Pattern").default("checker");
        },
        run: set_sieve,
        counting: Counting::Argument,
        keeps_piece: true,
        on_when: |runner| runner.editor.settings.effects.sieve.is_some(),
        flag: Flag::showing(describe_sieve),
        actions: &[
            action(Group::Effects, 60, "Sieve"),
            action(Group::Effects, 80, "Sieve pattern…").with_form(),
        ],
    },
    command! {
        name: "sieve brush",
        help: "Paint through the brush's shape, repeated all over; the brush becomes a square",
        run: make_sieve_from_brush,
        keeps_piece: true,
        applies_when: |runner| has_gaps(&runner.editor.settings.brush),
        actions: &[action(Group::Effects, 70, "Sieve from the brush")],
    },
    command! {
        name: "smear",
        help: "Drag the pixels along instead of painting",
        args: {
            switch: Switch => ON_OFF;
        },
        run: |editor, switch| switch_ink(editor, Ink::Smear, switch),
        keeps_piece: true,
        on_when: |runner| runner.editor.settings.effects.ink == Ink::Smear,
        flag: Flag::while_on("smear"),
        actions: &[action(Group::Effects, 90, "Smear")],
    },
    command! {
        name: "smooth",
        help: "Blur the pixels instead of painting",
        args: {
            switch: Switch => ON_OFF;
        },
        run: |editor, switch| switch_ink(editor, Ink::Smooth, switch),
        keeps_piece: true,
        on_when: |runner| runner.editor.settings.effects.ink == Ink::Smooth,
        flag: Flag::while_on("smooth"),
        actions: &[action(Group::Effects, 100, "Smooth")],
    },
    command! {
        name: "translucent",
        help: "Mix paint with what is there, to the nearest colour of the palette",
        args: {
            percent: Option<OrOff<u8>> => field("Percent");
        },
        run: set_translucency,
        counting: Counting::Argument,
        keeps_piece: true,
        on_when: |runner| translucency(&runner.editor).is_some(),
        flag: Flag::showing(|editor| Some(format!("translucent {}%", translucency(editor)?))),
        actions: &[action(Group::Effects, 110, "Translucency")],
    },
    command! {
        name: "symmetry",
        help: "Mirror paint; x mirrors left and right, and without an axis it goes to the next one",
        args: {
            axes: Option<OrOff<Symmetry>> => field("Axes");
        },
        run: set_symmetry,
        keeps_piece: true,
        on_when: |runner| runner.editor.settings.effects.symmetry.is_some(),
        flag: Flag::showing(|editor| {
            Some(format!("symmetry {}", editor.settings.effects.symmetry?))
        }),
        actions: &[action(Group::Effects, 120, "Symmetry")],
    },
    command! {
        name: "wrap",
        help: "Continue paint across the edges, and show the picture tiled",
        args: {
            switch: Switch => ON_OFF;
        },
        run: |editor: &mut Editor, switch: Switch| switch.apply(&mut editor.settings.effects.wrap),
        keeps_piece: true,
        on_when: |runner| runner.editor.settings.effects.wrap,
        flag: Flag::while_on("wrap"),
        actions: &[action(Group::Effects, 130, "Wrap around")],
    },
    command! {
        name: "grid",
        help: "Show a grid of this cell size",
        args: {
            cell_size: Option<OrOff<Size>> => field("Cell size").default_from(defaults::grid_size);
        },
        run: set_grid,
        keeps_piece: true,
        on_when: |runner| runner.editor.settings.show_grid,
        flag: Flag::while_on("grid"),
        actions: &[
            action(Group::View, 60, "Grid"),
            action(Group::View, 70, "Grid size…").with_form(),
        ],
    },
    command! {
        name: "snap",
        help: "Place the tools' points on the grid",
        args: {
            switch: Switch => ON_OFF;
        },
        run: |editor: &mut Editor, switch: Switch| switch.apply(&mut editor.settings.snap),
        keeps_piece: true,
        on_when: |runner| runner.editor.settings.snap,
        flag: Flag::while_on("snap"),
        actions: &[action(Group::Effects, 140, "Snap to the grid")],
    },
    command! {
        name: "slopes",
        help: "Keep lines to clean slopes: 1:1, 2:1, 3:1 and 4:1",
        args: {
            switch: Switch => ON_OFF;
        },
        run: |editor: &mut Editor, switch: Switch| switch.apply(&mut editor.settings.clean_slopes),
        keeps_piece: true,
        on_when: |runner| runner.editor.settings.clean_slopes,
        flag: Flag::while_on("slopes"),
        actions: &[action(Group::Effects, 150, "Clean slopes")],
    },
    command! {
        name: "pixel-perfect",
        help: "Drop the doubled corners from one-pixel strokes",
        args: {
            switch: Switch => ON_OFF;
        },
        run: |editor: &mut Editor, switch: Switch| switch.apply(&mut editor.settings.pixel_perfect),
        keeps_piece: true,
        on_when: |runner| runner.editor.settings.pixel_perfect,
        flag: Flag::while_on("pixel-perfect"),
        actions: &[action(Group::Effects, 160, "Pixel-perfect")],
    },
    command! {
        name: "effects off",
        help: "Switch all effects off",
        run: switch_all_off,
        keeps_piece: true,
        actions: &[action(Group::Effects, 190, "All off")],
    },
];

keywords!(Symmetry, Pattern);

fn set_stencil(editor: &mut Editor, colors: Option<OrOff<Vec<ColorRange>>>) -> Result {
    let stencil = &mut editor.settings.effects.stencil;
    let is_on = !stencil.is_empty();
    *stencil = OrOff::or_toggle(colors, is_on, vec![editor.colors.range()]).unwrap_or_default();
    Ok(())
}

fn add_to_stencil(editor: &mut Editor, colors: Option<ColorRange>) -> Result {
    editor.settings.effects.stencil.push(colors.unwrap_or(editor.colors.range()));
    Ok(())
}

fn invert_stencil(editor: &mut Editor) -> Result {
    let stencil = &mut editor.settings.effects.stencil;
    let is_protected = |index| stencil.iter().any(|range| range.contains(index));
    *stencil = ColorRange::covering((0..=255).filter(|&index| !is_protected(index)));
    Ok(())
}

/// Takes an ink, or with `None`, switches one off. There is one ink at a time, so switching off
/// does nothing unless that one `is_on`.
fn set_ink(editor: &mut Editor, new_ink: Option<Ink>, is_on: bool) {
    let ink = &mut editor.settings.effects.ink;
    match new_ink {
        Some(new_ink) => *ink = new_ink,
        None if is_on => *ink = Ink::Plain,
        None => {}
    }
}

/// Switches an ink that has no settings.
fn switch_ink(editor: &mut Editor, ink: Ink, switch: Switch) -> Result {
    let is_on = editor.settings.effects.ink == ink;
    set_ink(editor, switch.applied_to(is_on).then_some(ink), is_on);
    Ok(())
}

fn is_shading(editor: &Editor) -> bool {
    matches!(editor.settings.effects.ink, Ink::Shade(_))
}

fn set_shade(editor: &mut Editor, ramps: Option<OrOff<Vec<Ramp>>>) -> Result {
    let is_on = is_shading(editor);
    let selected = editor.colors.range();
    let selected_ramp = Ramp { from: selected.first, to: selected.last };
    let Some(ramps) = OrOff::or_toggle(ramps, is_on, vec![selected_ramp]) else {
        set_ink(editor, None, is_on);
        return Ok(());
    };
    let indices: Vec<u8> = match ramps.as_slice() {
        // A range on its own goes up, however it is written.
        [ramp] => ColorRange::new(ramp.from, ramp.to).indices().collect(),
        _ => ramps.into_iter().flat_map(Ramp::indices).collect(),
    };
    if indices.len() < 2 {
        return fail("shading needs a ramp: select a range of colours, or list them");
    }
    set_ink(editor, Some(Ink::Shade(indices)), is_on);
    Ok(())
}

/// The colours that are being shaded along, or else the selected ones.
fn shade_colors(editor: &Editor) -> String {
    match &editor.settings.effects.ink {
        Ink::Shade(ramp) => ramp.iter().map(|index| format!("{index} ")).collect(),
        _ => defaults::selected_colors(editor),
    }
}

fn describe_shade(editor: &Editor) -> Option<String> {
    let Ink::Shade(ramp) = &editor.settings.effects.ink else { return None };
    if let [first, .., last] = ramp[..]
        && ramp.iter().copied().eq(first..=last)
    {
        return Some(format!("shade {first}-{last}"));
    }
    Some(format!("shade ×{}", ramp.len()))
}

/// How many percent of the paint cover what is there, while it is translucent.
fn translucency(editor: &Editor) -> Option<u8> {
    if let Ink::Translucent(percent) = editor.settings.effects.ink { Some(percent) } else { None }
}

fn set_translucency(editor: &mut Editor, percent: Option<OrOff<u8>>) -> Result {
    let is_on = translucency(editor).is_some();
    let percent = OrOff::or_toggle(percent, is_on, 50);
    if percent.is_some_and(|percent| percent > 100) {
        return fail("paint covers from 0 to 100 percent");
    }
    set_ink(editor, percent.map(Ink::Translucent), is_on);
    Ok(())
}

/// A number of sixteenths, or the name of a pattern.
impl Arg for Sieve {
    fn read(args: &mut Args) -> Result<Self> {
        let is_number = args.peek().is_some_and(|word| u8::starts_with(&word));
        if !is_number {
            return Ok(Self::Pattern(Pattern::read(args)?));
        }
        args.word("a level from 1 to 15", |word| match word.parse() {
            Ok(level @ 1..=15) => Some(Self::Level(level)),
            _ => None,
        })
    }

    fn syntax() -> Syntax {
        let common_levels = ["2", "4", "8", "12", "14"];
        let choices = [Pattern::VARIANTS, &common_levels].concat();
        Value::new(Kind::Choice(choices)).shown_as("N").or_keywords(Pattern::VARIANTS).into()
    }
}

fn set_sieve(editor: &mut Editor, sieve: Option<OrOff<Sieve>>) -> Result {
    let effects = &mut editor.settings.effects;
    effects.sieve =
        OrOff::or_toggle(sieve, effects.sieve.is_some(), Sieve::Pattern(Pattern::Checker));
    Ok(())
}

fn describe_sieve(editor: &Editor) -> Option<String> {
    Some(match editor.settings.effects.sieve.as_ref()? {
        Sieve::Level(level) => format!("sieve {level}"),
        Sieve::Pattern(_) | Sieve::Tile(_) => "sieve".to_owned(),
    })
}

fn has_gaps(brush: &Brush) -> bool {
    brush.piece.mask().pixels().contains(&0)
}

fn make_sieve_from_brush(editor: &mut Editor) -> Result {
    let settings = &mut editor.settings;
    if !has_gaps(&settings.brush) {
        return fail(
            "the brush has no gaps to make a pattern of; grab one with some background in it",
        );
    }
    let size = settings.brush.piece.size();
    settings.effects.sieve = Some(Sieve::Tile(settings.brush.piece.mask().clone()));
    settings.brush = Brush::new(Tip::Square, size.width().max(size.height()));
    Ok(())
}

fn set_symmetry(editor: &mut Editor, axes: Option<OrOff<Symmetry>>) -> Result {
    let symmetry = &mut editor.settings.effects.symmetry;
    *symmetry = match (axes, *symmetry) {
        (Some(OrOff(given)), _) => given,
        (None, None) => Some(Symmetry::X),
        (None, Some(Symmetry::X)) => Some(Symmetry::Y),
        (None, Some(Symmetry::Y)) => Some(Symmetry::Xy),
        (None, Some(Symmetry::Xy)) => None,
    };
    Ok(())
}

fn set_grid(editor: &mut Editor, cell_size: Option<OrOff<Size>>) -> Result {
    let settings = &mut editor.settings;
    let cell_size = OrOff::or_toggle(cell_size, settings.show_grid, settings.grid);
    settings.show_grid = cell_size.is_some();
    // A hidden grid keeps its size, for snapping and for the next time that it is shown.
    if let Some(cell_size) = cell_size {
        settings.grid = cell_size;
    }
    Ok(())
}

fn switch_all_off(editor: &mut Editor) -> Result {
    editor.page.linked_tiles = None;
    let settings = &mut editor.settings;
    settings.effects = Effects::default();
    settings.snap = false;
    settings.clean_slopes = false;
    settings.pixel_perfect = false;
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
    fn smear_smooth_and_translucency_mix_with_the_picture() {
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
