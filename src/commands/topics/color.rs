//! Choosing the foreground and background colours.

use super::{Command, Counting};
use crate::commands::script::{Arg, Args, Field, Kind};
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::editor::Side;
use crate::picture::Point;

pub const COMMANDS: &[Command] = &[
    command!("color", "[N|+N|-N]", "Choose the foreground colour, by index or by a step", color)
        .keeps_piece()
        .alias(&["colour"])
        .takes_count(),
    command!("background", "[N|+N|-N]", "Choose the background colour", background)
        .keeps_piece()
        .takes_count(),
    command!(
        "color recent",
        "[N]",
        "Choose one of the nine colours last painted with; by default the one before",
        recent
    )
    .keeps_piece(),
    command!("swap-colors", "", "Exchange foreground and background", swap).keeps_piece(),
    command!(
        "pick",
        "[X Y] [background]",
        "Take the colour of a pixel, or the one under the cursor",
        pick
    )
    .keeps_piece(),
];

/// An index, or a step from the present one.
#[derive(Clone, Copy)]
pub(super) enum Index {
    At(u8),
    By(i32),
}

impl Arg for Index {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("a number from 0 to 255, or a step such as +1", |word| {
            if word.starts_with(['+', '-']) {
                word.parse().ok().map(Self::By)
            } else {
                word.parse().ok().map(Self::At)
            }
        })
    }

    fn describe(fields: &mut Vec<Field>) {
        fields.push(Field::of(Kind::Number(0, 255, 1)));
    }
}

impl Index {
    /// Steps wrap around within the palette; in the panel, which can lengthen it, within all 256.
    pub(super) fn from(self, now: u8, editor: &Editor) -> u8 {
        let count = if editor.palette_panel.is_open() {
            256
        } else {
            editor.page.document().palette().len()
        };
        match self {
            Self::At(index) => index,
            Self::By(step) => (i64::from(now) + i64::from(step)).rem_euclid(count as i64) as u8,
        }
    }
}

fn color(editor: &mut Editor, index: Option<Index>) -> Result {
    let Some(index) = index else { return ask(Dialog::Form("color")) };
    editor.colors.choose(Side::Foreground, index.from(editor.colors.foreground, editor));
    Ok(())
}

fn background(editor: &mut Editor, index: Option<Index>) -> Result {
    let Some(index) = index else { return ask(Dialog::Form("background")) };
    editor.colors.choose(Side::Background, index.from(editor.colors.background, editor));
    Ok(())
}

fn recent(editor: &mut Editor, number: Option<u8>) -> Result {
    let found = number
        .map_or(editor.colors.recent.newest_besides(editor.colors.foreground), |number| {
            editor.colors.recent.get(number.into())
        });
    let Some(index) = found else { return fail("not that many colours have been painted with") };
    editor.colors.choose(Side::Foreground, index);
    Ok(())
}

fn swap(editor: &mut Editor, (): ()) -> Result {
    let foreground = editor.colors.foreground;
    editor.colors.choose(Side::Foreground, editor.colors.background);
    editor.colors.choose(Side::Background, foreground);
    Ok(())
}

fn pick(editor: &mut Editor, (at, side): (Option<Point>, Option<Side>)) -> Result {
    editor.pick(at.unwrap_or(editor.page.cursor()), side.unwrap_or_default());
    Ok(())
}
