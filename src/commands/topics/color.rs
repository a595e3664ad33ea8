//! Choosing the foreground and background colours.

use crate::commands::declaration::{Counting, Group, X, Y, action, field};
use crate::commands::script::ByteOrStep;
use crate::commands::{Command, Dialog, Result, ask, fail};
use crate::editor::{Editor, Side};
use crate::picture::Point;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "color",
        help: "Choose the foreground colour, by index or by a step",
        args: {
            index: Option<ByteOrStep> =>
                field("Colour").default_from(|editor| editor.colors.foreground.to_string());
        },
        run: choose_foreground,
        aliases: &["colour"],
        counting: Counting::Argument,
        keeps_piece: true,
        actions: &[
            action(Group::Color, 40, "Previous colour").with("-1"),
            action(Group::Color, 50, "Next colour").with("+1"),
            action(Group::Color, 60, "Colour by number…"),
        ],
    },
    command! {
        name: "background",
        help: "Choose the background colour",
        args: {
            index: Option<ByteOrStep> =>
                field("Colour").default_from(|editor| editor.colors.background.to_string());
        },
        run: choose_background,
        counting: Counting::Argument,
        keeps_piece: true,
        actions: &[
            action(Group::Color, 80, "Previous background").with("-1"),
            action(Group::Color, 90, "Next background").with("+1"),
        ],
    },
    command! {
        name: "color recent",
        help: "Choose one of the nine colours last painted with; by default the one before",
        args: {
            number: Option<u8> => field("Number").placeholder("N");
        },
        run: choose_recent,
        keeps_piece: true,
        swatch: |editor, args| editor.colors.recent.get(args.parse::<u8>().ok()?.into()),
        actions: &[
            action(Group::Color, 70, "The colour before"),
            action(Group::RecentColors, 10, "Recent 1").with("1"),
            action(Group::RecentColors, 20, "Recent 2").with("2"),
            action(Group::RecentColors, 30, "Recent 3").with("3"),
            action(Group::RecentColors, 40, "Recent 4").with("4"),
            action(Group::RecentColors, 50, "Recent 5").with("5"),
            action(Group::RecentColors, 60, "Recent 6").with("6"),
            action(Group::RecentColors, 70, "Recent 7").with("7"),
            action(Group::RecentColors, 80, "Recent 8").with("8"),
            action(Group::RecentColors, 90, "Recent 9").with("9"),
        ],
    },
    command! {
        name: "swap-colors",
        help: "Exchange foreground and background",
        run: swap_colors,
        keeps_piece: true,
        actions: &[action(Group::Color, 100, "Swap both colours")],
    },
    command! {
        name: "pick",
        help: "Take the colour of a pixel, or the one under the cursor",
        args: {
            point: Option<Point> => X, Y;
            side: Option<Side> => field("Take as");
        },
        run: pick,
        keeps_piece: true,
        actions: &[
            action(Group::Color, 20, "Pick"),
            action(Group::Color, 30, "Pick as background").with("background"),
        ],
    },
];

fn choose_foreground(editor: &mut Editor, index: Option<ByteOrStep>) -> Result {
    let Some(index) = index else { return ask(Dialog::Form("color")) };
    choose(editor, Side::Foreground, index);
    Ok(())
}

fn choose_background(editor: &mut Editor, index: Option<ByteOrStep>) -> Result {
    let Some(index) = index else { return ask(Dialog::Form("background")) };
    choose(editor, Side::Background, index);
    Ok(())
}

fn choose(editor: &mut Editor, side: Side, index: ByteOrStep) {
    let index = match index {
        ByteOrStep::Exactly(index) => index,
        ByteOrStep::Step(step) => {
            // Steps go around within the palette. The panel can lengthen it, so there all 256
            // count.
            let palette_length = editor.page.document().palette().len();
            let count = if editor.palette_panel.is_open() { 256 } else { palette_length };
            let stepped = i64::from(editor.colors.get(side)) + i64::from(step);
            stepped.rem_euclid(count as i64) as u8
        }
    };
    editor.colors.choose(side, index);
}

fn choose_recent(editor: &mut Editor, number: Option<u8>) -> Result {
    let colors = &mut editor.colors;
    let found = match number {
        Some(number) => colors.recent.get(number.into()),
        None => colors.recent.newest_besides(colors.foreground),
    };
    let Some(index) = found else { return fail("not that many colours have been painted with") };
    colors.choose(Side::Foreground, index);
    Ok(())
}

fn swap_colors(editor: &mut Editor) -> Result {
    let colors = &mut editor.colors;
    let old_foreground = colors.foreground;
    colors.choose(Side::Foreground, colors.background);
    colors.choose(Side::Background, old_foreground);
    Ok(())
}

fn pick(editor: &mut Editor, point: Option<Point>, side: Option<Side>) -> Result {
    editor.pick(point.unwrap_or(editor.page.cursor()), side.unwrap_or_default());
    Ok(())
}
