//! The palette panel: selecting colours and setting their values.

use strum::{EnumString, VariantNames};

use crate::commands::declaration::{Counting, Group, ON_OFF, action, field};
use crate::commands::script::{
    Arg, Args, ByteOrStep, Direction, IfFollowed, Switch, Syntax, Value, keyword, keywords,
};
use crate::commands::topics::defaults;
use crate::commands::{Command, Dialog, Result, ask, fail};
use crate::editor::palette_panel::SwatchGrid;
use crate::editor::sliders::{ColorModel, SLIDER_COUNT};
use crate::editor::{Editor, Side};
use crate::picture::{ColorRange, Depth, Rgb};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "palette-panel",
        help: "Show or hide the palette panel",
        args: {
            switch: Switch => ON_OFF;
        },
        run: show_panel,
        keeps_piece: true,
        actions: &[
            action(Group::Color, 10, "Palette panel"),
            action(Group::Mix, 160, "Close the panel"),
        ],
    },
    command! {
        name: "dac",
        help: "Set a colour or a range, in levels of the current depth",
        args: {
            setting: Option<(ColorRange, u8, u8, u8)> =>
                field("Colours").default_from(defaults::selected_colors),
                field("Red")
                    .placeholder("R")
                    .default_from(|editor| foreground_level(editor, 0))
                    .focused(),
                field("Green").placeholder("G").default_from(|editor| foreground_level(editor, 1)),
                field("Blue").placeholder("B").default_from(|editor| foreground_level(editor, 2));
        },
        run: set_levels,
        keeps_piece: true,
    },
    command! {
        name: "hex",
        help: "Set colours to an exact 8-bit value",
        args: {
            range: IfFollowed<ColorRange> => field("Colours").default_from(defaults::selected_colors);
            color: Option<Rgb> => field("RRGGBB").default_from(defaults::foreground_hex).focused();
        },
        run: set_hex,
        keeps_piece: true,
        actions: &[action(Group::Mix, 140, "Hex value…")],
    },
    command! {
        name: "nudge",
        help: "Raise or lower a channel; `all` lightens or darkens",
        args: {
            channel: Channel => field("Channel");
            steps: i32 => field("Steps").placeholder("N");
            range: Option<ColorRange> => field("Colours");
        },
        run: nudge,
        counting: Counting::Repeats,
        keeps_piece: true,
        actions: &[
            action(Group::Mix, 10, "More red").with("r 1"),
            action(Group::Mix, 20, "Less red").with("r -1"),
            action(Group::Mix, 30, "More green").with("g 1"),
            action(Group::Mix, 40, "Less green").with("g -1"),
            action(Group::Mix, 50, "More blue").with("b 1"),
            action(Group::Mix, 60, "Less blue").with("b -1"),
            action(Group::Mix, 80, "Slider up").with("slider 1"),
            action(Group::Mix, 90, "Slider down").with("slider -1"),
            action(Group::Mix, 120, "Lighten").with("all 1"),
            action(Group::Mix, 130, "Darken").with("all -1"),
        ],
    },
    command! {
        name: "slider set",
        help: "Set the active slider; type the number, then this key",
        args: {
            value: Option<u32> => field("Value").placeholder("N");
        },
        run: set_slider,
        counting: Counting::Argument,
        keeps_piece: true,
        actions: &[action(Group::Mix, 100, "Set to a typed number")],
    },
    command! {
        name: "slider select",
        help: "Make a slider the active one",
        args: {
            channel: Channel => field("Slider").placeholder("r|g|b|h|s|l");
        },
        run: select_slider,
        keeps_piece: true,
    },
    command! {
        name: "slider next",
        help: "Make the next slider the active one",
        run: |editor| step_to_slider(editor, 1),
        keeps_piece: true,
        actions: &[action(Group::Mix, 70, "Next slider")],
    },
    command! {
        name: "slider previous",
        help: "Make the previous slider the active one",
        run: |editor| step_to_slider(editor, SLIDER_COUNT - 1),
        keeps_piece: true,
    },
    command! {
        name: "slider model",
        help: "Switch the sliders between RGB and HSL",
        run: switch_model,
        keeps_piece: true,
        actions: &[action(Group::Mix, 110, "RGB or HSL")],
    },
    command! {
        name: "swatch",
        help: "Go to the next swatch of the panel, or extend the range to it",
        args: {
            direction: Direction => field("Direction");
            extend: Option<Extend> => field("Range");
        },
        run: go_to_swatch,
        counting: Counting::Repeats,
        keeps_piece: true,
        actions: &[
            action(Group::Range, 10, "Swatch left").with("left"),
            action(Group::Range, 20, "Swatch right").with("right"),
            action(Group::Range, 30, "Row up").with("up"),
            action(Group::Range, 40, "Row down").with("down"),
            action(Group::Range, 50, "Extend left").with("left extend"),
            action(Group::Range, 60, "Extend right").with("right extend"),
            action(Group::Range, 70, "Extend up").with("up extend"),
            action(Group::Range, 80, "Extend down").with("down extend"),
        ],
    },
    command! {
        name: "range",
        help: "Select colours for the palette commands",
        args: {
            range: ColorRange => field("Colours");
        },
        run: select_range,
        keeps_piece: true,
    },
    command! {
        name: "range extend",
        help: "Move the end of the selected range",
        args: {
            end: ByteOrStep => field("To");
        },
        run: extend_range,
        counting: Counting::Repeats,
        keeps_piece: true,
    },
    command! {
        name: "range all",
        help: "Select the whole palette",
        run: select_all,
        keeps_piece: true,
        actions: &[action(Group::Range, 90, "All colours")],
    },
    command! {
        name: "range hold",
        help: "Remember the selected colours, to copy, swap or move them",
        run: hold_range,
        keeps_piece: true,
        actions: &[action(Group::Range, 100, "Hold to copy or move")],
    },
    command! {
        name: "depth",
        help: "Edit colours at so many bits per channel; no colour changes",
        args: {
            depth: Option<Depth> =>
                field("Bits").default_from(|editor| editor.palette_panel.depth.bits().to_string());
        },
        run: set_depth,
        counting: Counting::Argument,
        keeps_piece: true,
        actions: &[action(Group::Mix, 150, "Depth…")],
    },
];

/// What a nudge changes.
#[derive(Clone, Copy, PartialEq, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Channel {
    R,
    G,
    B,
    H,
    S,
    L,
    /// Red, green and blue together.
    All,
    /// Whichever slider is active.
    Slider,
}

keywords!(Channel);
keyword!(Extend = "extend");

fn show_panel(editor: &mut Editor, switch: Switch) -> Result {
    editor.set_palette_panel_open(switch.applied_to(editor.palette_panel.is_open()));
    let panel = &editor.palette_panel;
    if panel.is_open() && panel.is_too_coarse_for(editor.page.document().palette()) {
        let bits = panel.depth.bits();
        editor.remark(format!(
            "This palette is finer than {bits} bits; `depth 8` edits it in finer steps"
        ));
    }
    Ok(())
}

/// The foreground's red (0), green (1) or blue (2), in levels of the current depth.
fn foreground_level(editor: &Editor, channel: usize) -> String {
    let color = editor.page.document().palette()[editor.colors.foreground];
    editor.palette_panel.depth.levels(color)[channel].to_string()
}

fn set_levels(editor: &mut Editor, setting: Option<(ColorRange, u8, u8, u8)>) -> Result {
    let Some((range, red, green, blue)) = setting else { return ask(Dialog::Form("dac")) };
    let depth = editor.palette_panel.depth;
    if red.max(green).max(blue) > depth.max() {
        return fail(format!("levels go from 0 to {} at {} bits", depth.max(), depth.bits()));
    }
    let color = depth.color([red, green, blue]);
    editor.page.edit_properties(|palette, _| {
        for index in range.indices() {
            // Programs scale a DAC level to a byte in different ways. An entry that has these
            // levels already keeps its bytes.
            let old = palette[index];
            let has_these_levels = depth.is_exact(old) && depth.snap(old) == color;
            palette.set(index, if has_these_levels { old } else { color });
        }
    });
    Ok(())
}

fn set_hex(
    editor: &mut Editor,
    IfFollowed(range): IfFollowed<ColorRange>,
    color: Option<Rgb>,
) -> Result {
    let Some(color) = color else { return ask(Dialog::Form("hex")) };
    let range = range.unwrap_or(editor.colors.range());
    editor.page.edit_properties(|palette, _| {
        for index in range.indices() {
            palette.set(index, color);
        }
    });
    Ok(())
}

fn select_slider(editor: &mut Editor, channel: Channel) -> Result {
    let panel = &mut editor.palette_panel;
    let (model, slider) = match channel {
        Channel::R => (ColorModel::Rgb, 0),
        Channel::G => (ColorModel::Rgb, 1),
        Channel::B => (ColorModel::Rgb, 2),
        Channel::H => (ColorModel::Hsl, 0),
        Channel::S => (ColorModel::Hsl, 1),
        Channel::L => (ColorModel::Hsl, 2),
        Channel::All => (ColorModel::Rgb, panel.active_slider()),
        Channel::Slider => return Ok(()),
    };
    panel.model = model;
    panel.activate_slider(slider);
    Ok(())
}

fn nudge(editor: &mut Editor, channel: Channel, steps: i32, range: Option<ColorRange>) -> Result {
    select_slider(editor, channel)?;
    let mut slider_steps = [0; SLIDER_COUNT];
    if channel == Channel::All {
        slider_steps.fill(steps);
    } else {
        slider_steps[editor.palette_panel.active_slider()] = steps;
    }
    let range = range.unwrap_or(editor.colors.range());
    editor.palette_panel.nudge(&mut editor.page, range, slider_steps);
    Ok(())
}

fn set_slider(editor: &mut Editor, value: Option<u32>) -> Result {
    let Some(value) = value else { return ask(Dialog::Form("dac")) };
    let panel = &editor.palette_panel;
    let slider = panel.active_slider();
    let limit = panel.model.limits(panel.depth)[slider];
    if value > limit as u32 {
        return fail(format!("{} goes from 0 to {limit}", panel.model.labels()[slider]));
    }
    // As a nudge, it moves the other selected colours by as much, and joins their undo step.
    let steps = value as i32 - panel.slider_values(&editor.page, &editor.colors)[slider];
    nudge(editor, Channel::Slider, steps, None)
}

/// Activates the slider that is so many places further on, going around.
fn step_to_slider(editor: &mut Editor, places: usize) -> Result {
    let panel = &mut editor.palette_panel;
    panel.activate_slider(panel.active_slider() + places);
    Ok(())
}

fn switch_model(editor: &mut Editor) -> Result {
    let panel = &mut editor.palette_panel;
    panel.model = match panel.model {
        ColorModel::Rgb => ColorModel::Hsl,
        ColorModel::Hsl => ColorModel::Rgb,
    };
    Ok(())
}

fn go_to_swatch(editor: &mut Editor, direction: Direction, extend: Option<Extend>) -> Result {
    let grid = SwatchGrid::new(&editor.page, &editor.colors);
    let current = usize::from(editor.colors.foreground);
    let next = match direction {
        Direction::Left => (current + grid.slots - 1) % grid.slots,
        Direction::Right => (current + 1) % grid.slots,
        Direction::Up | Direction::Down if grid.rows() == 1 => {
            return fail("the palette has only one row");
        }
        Direction::Up => current.checked_sub(grid.columns).unwrap_or(current),
        Direction::Down => (current + grid.columns).min(grid.slots - 1),
    };
    if extend.is_some() {
        editor.colors.extend_range_to(next as u8);
    } else {
        editor.colors.choose(Side::Foreground, next as u8);
    }
    Ok(())
}

fn select_range(editor: &mut Editor, range: ColorRange) -> Result {
    editor.colors.select_range(range);
    Ok(())
}

fn select_all(editor: &mut Editor) -> Result {
    let last = editor.page.document().palette().last_index();
    select_range(editor, ColorRange::new(0, last))
}

fn extend_range(editor: &mut Editor, end: ByteOrStep) -> Result {
    let index = match end {
        ByteOrStep::Exactly(index) => index,
        ByteOrStep::Step(step) => {
            step.saturating_add(editor.colors.foreground.into()).clamp(0, 255) as u8
        }
    };
    editor.colors.extend_range_to(index);
    Ok(())
}

fn hold_range(editor: &mut Editor) -> Result {
    let range = editor.colors.range();
    editor.palette_panel.held = Some(range);
    editor.colors.range_anchor = None;
    editor.say(format!("Holding {range}"));
    Ok(())
}

impl Arg for Depth {
    fn read(args: &mut Args) -> Result<Self> {
        match Self::new(u8::read(args)?) {
            Some(depth) => Ok(depth),
            None => fail(Self::INVALID_BITS_MESSAGE),
        }
    }

    fn syntax() -> Syntax {
        Value::one_of(&["2", "3", "4", "5", "6", "8"]).into()
    }
}

fn set_depth(editor: &mut Editor, depth: Option<Depth>) -> Result {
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
        editor.run("hex 010203; nudge r 1; nudge r 1; slider next; slider set 63");
        assert_eq!(editor.hex(1), "08ff03");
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
            editor.run_counted(&format!("nudge {channel} 1"), 63);
            assert_ne!(editor.page.document().palette(), &before);
            editor.run_counted(&format!("nudge {channel} -1"), 63);
            assert_eq!(editor.page.document().palette(), &before, "{channel}");
        }
    }
}
