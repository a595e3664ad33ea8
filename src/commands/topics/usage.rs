//! Seeing where and how much colours are used.

use super::{Command, Counting};
use crate::commands::script::Switch;
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::picture::Point;

pub const COMMANDS: &[Command] = &[
    command!("histogram", "", "Show how many pixels have each colour", |_: &mut Editor, ()| ask(
        Dialog::Histogram
    )),
    command!(
        "highlight",
        "[on|off]",
        "Dim all but the selected colours on the canvas",
        |editor: &mut Editor, switch: Switch| switch.apply(&mut editor.palette_panel.highlight)
    )
    .keeps_piece(),
    command!(
        "find next",
        "",
        "Go to the next pixel of the selected colours",
        |editor: &mut Editor, ()| find(editor, true)
    )
    .keeps_piece()
    .repeats(),
    command!(
        "find previous",
        "",
        "Go to the previous pixel of the selected colours",
        |editor: &mut Editor, ()| find(editor, false)
    )
    .keeps_piece()
    .repeats(),
    command!("compare", "", "Switch between now and when the palette panel was opened", compare)
        .keeps_piece(),
];

fn find(editor: &mut Editor, forwards: bool) -> Result {
    let (range, cursor, bitmap) =
        (editor.colors.range(), editor.page.cursor(), editor.page.bitmap());
    let (pixels, width) = (bitmap.pixels(), bitmap.width());
    let here = cursor.y as usize * width + cursor.x as usize;
    let selected = |&place: &usize| range.contains(pixels[place]);
    let found = if forwards {
        (here + 1..pixels.len()).chain(0..=here).find(selected)
    } else {
        (here..pixels.len()).chain(0..here).rfind(selected)
    };
    let Some(place) = found else { return fail(format!("no pixel has colour {range}")) };
    editor.end_gesture();
    Ok(editor.move_to(Point::new((place % width) as i32, (place / width) as i32))?)
}

fn compare(editor: &mut Editor, (): ()) -> Result {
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
