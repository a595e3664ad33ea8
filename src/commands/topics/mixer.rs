//! The palette panel: selecting colours and setting their values.

use strum::{EnumString, VariantNames};

use super::color::Index;
use super::moves::Direction;
use super::{Command, Counting};
use crate::commands::script::{Arg, Args, Field, Kind, Switch, keywords};
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::editor::Side;
use crate::editor::sliders::ColorModel;
use crate::picture::{ColorRange, Depth, Rgb};

pub const COMMANDS: &[Command] = &[
    command!("palette-panel", "[on|off]", "Show or hide the palette panel", panel).keeps_piece(),
    command!("dac", "[A-B R G B]", "Set a colour or a range, in levels of the current depth", dac)
        .keeps_piece(),
    command!("hex", "[A-B] [RRGGBB]", "Set colours to an exact 8-bit value", hex).keeps_piece(),
    command!(
        "nudge",
        "r|g|b|h|s|l|all|slider N [A-B]",
        "Raise or lower a channel; `all` lightens or darkens",
        nudge
    )
    .keeps_piece()
    .repeats(),
    command!(
        "slider set",
        "[N]",
        "Set the active slider; type the number, then this key",
        set_slider
    )
    .keeps_piece()
    .takes_count(),
    command!("slider select", "r|g|b|h|s|l", "Make a slider the active one", select_slider)
        .keeps_piece(),
    command!(
        "slider next",
        "",
        "Make the next slider the active one",
        |editor: &mut Editor, ()| step_slider(editor, 1)
    )
    .keeps_piece(),
    command!(
        "slider previous",
        "",
        "Make the previous slider the active one",
        |editor: &mut Editor, ()| { step_slider(editor, 2) }
    )
    .keeps_piece(),
    command!("slider model", "", "Switch the sliders between RGB and HSL", switch_model)
        .keeps_piece(),
    command!(
        "swatch",
        "left|right|up|down [extend]",
        "Go to the next swatch of the panel, or extend the range to it",
        swatch
    )
    .keeps_piece()
    .repeats(),
    command!("range", "A-B", "Select colours for the palette commands", range).keeps_piece(),
    command!("range extend", "N|+N|-N", "Move the end of the selected range", extend)
        .keeps_piece()
        .repeats(),
    command!("range all", "", "Select the whole palette", range_all).keeps_piece(),
    command!("range hold", "", "Remember the selected colours, to copy, swap or move them", hold)
        .keeps_piece(),
    command!(
        "depth",
        "[2|3|4|5|6|8]",
        "Edit colours at so many bits a channel; no colour changes",
        depth
    )
    .keeps_piece()
    .takes_count(),
];

#[derive(Clone, Copy, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Channel {
    R,
    G,
    B,
    H,
    S,
    L,
    All,
    Slider,
}

keywords!(Channel);

fn panel(editor: &mut Editor, switch: Switch) -> Result {
    editor.show_palette_panel(switch.applied_to(editor.palette_panel.is_open()));
    let (depth, palette) = (editor.palette_panel.depth, editor.page.document().palette());
    if editor.palette_panel.is_open()
        && palette.colors().iter().any(|&color| !depth.is_exact(color))
    {
        editor.remark(format!(
            "This palette is finer than {} bits; `depth 8` edits it in finer steps",
            depth.bits()
        ));
    }
    Ok(())
}

fn dac(editor: &mut Editor, setting: Option<(ColorRange, u8, u8, u8)>) -> Result {
    let depth = editor.palette_panel.depth;
    let Some((range, red, green, blue)) = setting else {
        return ask(Dialog::Form("dac"));
    };
    if red.max(green).max(blue) > depth.max() {
        return fail(format!("levels go from 0 to {} at {} bits", depth.max(), depth.bits()));
    }
    let color = depth.color([red, green, blue]);
    // An entry that already is this DAC colour keeps its bytes.
    let set = |old: Rgb| if depth.is_exact(old) && depth.snap(old) == color { old } else { color };
    editor.page.edit_properties(|palette, _| {
        range.indices().for_each(|index| palette.set(index, set(palette[index])))
    });
    Ok(())
}

/// `RRGGBB` can look like a number, so the count of words tells whether a range comes first.
struct HexArgs(Option<ColorRange>, Option<Rgb>);

impl Arg for HexArgs {
    fn read(args: &mut Args) -> Result<Self> {
        let range = if args.remaining() > 1 { Some(ColorRange::read(args)?) } else { None };
        Ok(Self(range, Option::read(args)?))
    }

    fn describe(fields: &mut Vec<Field>) {
        <(Option<ColorRange>, Rgb)>::describe(fields);
    }
}

fn hex(editor: &mut Editor, HexArgs(range, color): HexArgs) -> Result {
    let Some(color) = color else { return ask(Dialog::Form("hex")) };
    let range = range.unwrap_or(editor.colors.range());
    editor
        .page
        .edit_properties(|palette, _| range.indices().for_each(|index| palette.set(index, color)));
    Ok(())
}

fn select_slider(editor: &mut Editor, channel: Channel) -> Result {
    let mixer = &mut editor.palette_panel;
    let (model, slider) = match channel {
        Channel::R | Channel::G | Channel::B => (ColorModel::Rgb, channel as usize),
        Channel::H | Channel::S | Channel::L => {
            (ColorModel::Hsl, channel as usize - Channel::H as usize)
        }
        Channel::All => (ColorModel::Rgb, mixer.active_slider()),
        Channel::Slider => return Ok(()),
    };
    mixer.model = model;
    mixer.activate_slider(slider);
    Ok(())
}

fn nudge(editor: &mut Editor, (channel, by, range): (Channel, i32, Option<ColorRange>)) -> Result {
    select_slider(editor, channel)?;
    let moves =
        |slider| matches!(channel, Channel::All) || slider == editor.palette_panel.active_slider();
    let steps = [0, 1, 2].map(|slider| if moves(slider) { by } else { 0 });
    editor.palette_panel.nudge(&mut editor.page, range.unwrap_or(editor.colors.range()), steps);
    Ok(())
}

fn set_slider(editor: &mut Editor, value: Option<u32>) -> Result {
    let Some(value) = value else { return dac(editor, None) };
    let mixer = &editor.palette_panel;
    let limit = mixer.model.limits(mixer.depth)[mixer.active_slider()];
    if value > limit as u32 {
        return fail(format!(
            "{} goes from 0 to {limit}",
            mixer.model.labels()[mixer.active_slider()]
        ));
    }
    let by = value as i32
        - editor.palette_panel.slider_values(&editor.page, &editor.colors)[mixer.active_slider()];
    nudge(editor, (Channel::Slider, by, None))
}

fn step_slider(editor: &mut Editor, by: usize) -> Result {
    editor.palette_panel.activate_slider(editor.palette_panel.active_slider() + by);
    Ok(())
}

fn switch_model(editor: &mut Editor, (): ()) -> Result {
    editor.palette_panel.model = if editor.palette_panel.model == ColorModel::Rgb {
        ColorModel::Hsl
    } else {
        ColorModel::Rgb
    };
    Ok(())
}

fn range(editor: &mut Editor, range: ColorRange) -> Result {
    editor.colors.select_range(range);
    Ok(())
}

#[derive(Clone, Copy, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Extend {
    Extend,
}
keywords!(Extend);

fn swatch(editor: &mut Editor, (direction, extends): (Direction, Option<Extend>)) -> Result {
    let (grid, now) = (
        crate::editor::palette_panel::SwatchGrid::new(&editor.page, &editor.colors),
        usize::from(editor.colors.foreground),
    );
    let next = match direction {
        Direction::Left => (now + grid.slots - 1) % grid.slots,
        Direction::Right => (now + 1) % grid.slots,
        _ if grid.rows() == 1 => return fail("the palette has only one row"),
        Direction::Up => now.checked_sub(grid.columns).unwrap_or(now),
        Direction::Down => (now + grid.columns).min(grid.slots - 1),
    } as u8;
    match extends {
        Some(_) => return extend(editor, Index::At(next)),
        None => editor.colors.choose(Side::Foreground, next),
    }
    Ok(())
}

fn range_all(editor: &mut Editor, (): ()) -> Result {
    range(editor, ColorRange::new(0, editor.page.document().palette().last_index()))
}

fn hold(editor: &mut Editor, (): ()) -> Result {
    let range = editor.colors.range();
    (editor.palette_panel.held, editor.colors.range_anchor) = (Some(range), None);
    editor.say(format!("Holding {range}"));
    Ok(())
}

fn extend(editor: &mut Editor, end: Index) -> Result {
    let index = match end {
        Index::At(index) => index,
        Index::By(step) => step.saturating_add(editor.colors.foreground.into()).clamp(0, 255) as u8,
    };
    editor.colors.extend_range_to(index);
    Ok(())
}

impl Arg for Depth {
    fn read(args: &mut Args) -> Result<Self> {
        Self::new(u8::read(args)?).map_or_else(|| fail(Self::INVALID_BITS_MESSAGE), Ok)
    }

    fn describe(fields: &mut Vec<Field>) {
        fields.push(Field::of(Kind::Choice(vec!["2", "3", "4", "5", "6", "8"])));
    }
}

fn depth(editor: &mut Editor, depth: Option<Depth>) -> Result {
    let Some(depth) = depth else { return ask(Dialog::Form("depth")) };
    editor.palette_panel.depth = depth;
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn levels_are_in_the_current_depth_and_changing_it_alters_nothing() {
        let mut editor = editor(".");
        assert_eq!(editor.run("dac 1 63 32 0; depth 3").hex(1), "ff8200");
        assert_eq!(editor.run("dac 1 1 4 7").hex(1), "2492ff");
        assert_eq!(editor.run("hex 1 2080e0; dac 1 1 4 7").hex(1), "2080e0");
        assert_eq!(editor.error("dac 1 8 0 0"), "levels go from 0 to 7 at 3 bits");
        assert_eq!(editor.run("hex 123456; hex 2-3 #000102").hex(1), "123456");
        assert_eq!(editor.hex(3), "000102");
    }

    #[test]
    fn a_run_of_nudges_is_one_step_and_snaps_only_its_channel() {
        let mut editor = editor(".");
        assert_eq!(
            editor.run("hex 010203; nudge r 1; nudge r 1; slider next; slider set 63").hex(1),
            "08ff03"
        );
        assert_eq!(editor.run("undo").hex(1), "010203");
    }

    #[test]
    fn a_slider_comes_straight_back_from_its_limit() {
        assert_eq!(editor(".").run("dac 1 60 0 0; nudge r 10; nudge r -1").hex(1), "fb0000");
    }

    #[test]
    fn a_range_returns_from_its_limit_unchanged() {
        for channel in ["r", "all", "h", "s", "l"] {
            let mut editor = editor(".");
            let before = editor.run("hex 3 fe8101; range 0-15").page.document().palette().clone();
            editor.execute_counted(&format!("nudge {channel} 1"), Some(63)).unwrap();
            assert_ne!(editor.page.document().palette(), &before);
            editor.execute_counted(&format!("nudge {channel} -1"), Some(63)).unwrap();
            assert_eq!(editor.page.document().palette(), &before, "{channel}");
        }
    }
}
