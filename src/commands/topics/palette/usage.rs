//! Seeing where and how much colours are used.

use crate::commands::declaration::{Counting, Flag, Group, ON_OFF, action};
use crate::commands::script::Switch;
use crate::commands::{Command, Dialog, Result, ask, fail};
use crate::editor::{Editor, Page};
use crate::picture::Point;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "histogram",
        help: "Show how many pixels have each colour",
        run: |_: &mut Editor| ask(Dialog::Histogram),
        actions: &[action(Group::Usage, 10, "Histogram")],
    },
    command! {
        name: "highlight",
        help: "Dim all but the selected colours on the canvas",
        args: {
            switch: Switch => ON_OFF;
        },
        run: |editor: &mut Editor, switch: Switch| {
            switch.apply(&mut editor.palette_panel.highlight)
        },
        keeps_piece: true,
        on_when: |runner| runner.editor.palette_panel.highlight,
        flag: Flag::while_on("highlight"),
        actions: &[action(Group::Usage, 20, "Highlight")],
    },
    command! {
        name: "find next",
        help: "Go to the next pixel of the selected colours",
        run: find_next,
        counting: Counting::Repeats,
        keeps_piece: true,
        actions: &[action(Group::Usage, 30, "Next pixel")],
    },
    command! {
        name: "find previous",
        help: "Go to the previous pixel of the selected colours",
        run: find_previous,
        counting: Counting::Repeats,
        keeps_piece: true,
        actions: &[action(Group::Usage, 40, "Previous pixel")],
    },
    command! {
        name: "compare",
        help: "Switch between the picture as it is and as it was when the palette panel was opened",
        run: compare,
        keeps_piece: true,
        applies_when: |runner| runner.editor.palette_panel.is_open(),
        on_when: |runner| runner.editor.compared_document().is_some(),
        flag: Flag::while_on("before").on_click("compare"),
        actions: &[action(Group::Usage, 50, "Before and after")],
    },
];

/// The cursor's position among the pixels of the cel, counted row by row.
fn cursor_offset(page: &Page) -> usize {
    let cursor = page.cursor();
    cursor.y as usize * page.bitmap().width() + cursor.x as usize
}

fn find_next(editor: &mut Editor) -> Result {
    let here = cursor_offset(&editor.page);
    let end = editor.page.bitmap().pixels().len();
    go_to_first_match(editor, (here + 1..end).chain(0..=here))
}

fn find_previous(editor: &mut Editor) -> Result {
    let here = cursor_offset(&editor.page);
    let end = editor.page.bitmap().pixels().len();
    go_to_first_match(editor, (0..here).rev().chain((here..end).rev()))
}

/// Goes to the first of some pixels that has one of the selected colours.
fn go_to_first_match(editor: &mut Editor, mut offsets: impl Iterator<Item = usize>) -> Result {
    let range = editor.colors.range();
    let bitmap = editor.page.bitmap();
    let pixels = bitmap.pixels();
    let Some(offset) = offsets.find(|&offset| range.contains(pixels[offset])) else {
        return fail(format!("no pixel has colour {range}"));
    };
    let point = Point::new((offset % bitmap.width()) as i32, (offset / bitmap.width()) as i32);
    // A pen that is down would otherwise draw a line to there.
    editor.end_gesture();
    Ok(editor.move_to(point)?)
}

fn compare(editor: &mut Editor) -> Result {
    Ok(editor.palette_panel.toggle_comparison(&editor.page)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::commands::testing::editor;

    #[test]
    fn finding_wraps_around() {
        let mut editor = editor(".1. 1..");
        assert_eq!(editor.run("find next; find next").page.cursor(), Point::new(0, 1));
        assert_eq!(editor.run("find next; find previous").page.cursor(), Point::new(0, 1));
        assert_eq!(editor.run("color 7").error("find next"), "no pixel has colour 7");
    }

    #[test]
    fn comparing_shows_the_old_colours_until_the_next_change() {
        let mut editor = editor("1");
        assert_eq!(editor.run("palette-panel; hex ffffff; compare").dac()[1].to_string(), "0000aa");
        assert_eq!(editor.run("nudge r -63").dac()[1].to_string(), "00ffff");
    }
}
