//! Changing the floating piece, else the selection, else the current cel.

use strum::{EnumString, VariantNames};

use super::selection::finish_marquee;
use super::{Command, Counting};
use crate::commands::Result;
use crate::commands::script::keywords;
use crate::editor::Editor;
use crate::paint::{Angle, Reshape};
use crate::picture::transform::Axis;
use crate::picture::{Point, Size};

pub const COMMANDS: &[Command] = &[
    command!(
        "piece flip",
        "x|y",
        "Mirror the floating piece, else the selection, else the cel",
        reshape::<Axis>
    )
    .keeps_piece(),
    command!(
        "piece rotate",
        "DEGREES",
        "Turn it clockwise around its middle, by any angle",
        reshape::<Angle>
    )
    .keeps_piece()
    .repeats()
    .sketches(sketch!(sketch::<Angle>)),
    command!("piece scale", "W H", "Stretch it from its top left corner", reshape::<Size>)
        .keeps_piece()
        .sketches(sketch!(sketch::<Size>)),
    command!(
        "piece scroll",
        "DX DY",
        "Move its pixels, wrapping around at its edges",
        reshape::<Point>
    )
    .keeps_piece()
    .repeats(),
    command!(
        "outline",
        "[inside] [diagonal]",
        "Draw the foreground around what is painted in the selection or the cel",
        outline
    )
    .repeats(),
];

#[derive(Clone, Copy, PartialEq, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Line {
    Inside,
    Diagonal,
}
keywords!(Line);

fn reshape<A: Into<Reshape>>(editor: &mut Editor, how: A) -> Result {
    finish_marquee(editor)?;
    Ok(editor.reshape(how.into())?)
}

fn sketch<A: Into<Reshape>>(editor: &mut Editor, how: A) -> Result {
    finish_marquee(editor)?;
    editor.sketch = Some(editor.sketch_reshaped(how.into())?);
    Ok(())
}

fn outline(editor: &mut Editor, line: Vec<Line>) -> Result {
    finish_marquee(editor)?;
    Ok(editor.outline(crate::editor::tool::OutlineStyle {
        inside: line.contains(&Line::Inside),
        diagonal: line.contains(&Line::Diagonal),
    })?)
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn the_selection_is_reshaped_and_nothing_else() {
        for (line, expected) in [
            ("piece flip x", "9219 9439 9999"),
            ("piece flip y; piece flip y", "9129 9349 9999"),
            ("piece rotate 90", "9319 9429 9999"),
            ("piece rotate -90", "9249 9139 9999"),
            ("piece scale 2 3", "9129 9349 9349"),
            ("piece scale 1 1", "94.9 9..9 9999"),
            ("piece scroll 1 0", "9219 9439 9999"),
        ] {
            let mut editor = editor("9129 9349 9999");
            editor.run("frame duplicate; select 1 0 2 1").run(line).shows(expected);
            editor.run("frame 1").shows("9129 9349 9999");
        }
    }

    #[test]
    fn without_a_selection_it_is_the_cel_and_a_floating_piece_comes_first() {
        editor("2..")
            .run("layer add; pixel 0 0; piece flip x")
            .shows("2.1")
            .run("undo")
            .shows("1..");
        let mut editor = editor("12..");
        editor.run("select 0 0 1 0; copy; goto 3 0; paste in-place; piece flip x").shows("12..");
        editor.run("apply").shows("21..").run("piece rotate 90");
        assert!(editor.messages[0].text.contains("cut off"));
    }

    #[test]
    fn a_turn_by_any_angle_keeps_lines_whole_and_adds_no_index() {
        let mut editor = editor(&"....... ".repeat(7));
        editor.run("line 0 3 6 3; color 9; pixel 3 3; piece rotate 45");
        editor.shows("....... .1..... ..1.... ...9... ....1.. .....1. .......");
    }

    #[test]
    fn turning_in_steps_starts_from_the_original_each_time() {
        let mut editor = editor("123.. 456.. 789..");
        editor
            .run("select 0 0 2 2; select move")
            .execute_counted("piece rotate 15", Some(24))
            .unwrap();
        editor.run("apply; select none").shows("123.. 456.. 789..");
        editor
            .run("brush grab 0 0 2 2; brush rotate 30; brush rotate 60; clear; pixel 1 1")
            .shows("741.. 852.. 963..");
    }

    #[test]
    fn outlines() {
        for (line, expected) in [
            ("outline", ".11... 1221.1 122112"),
            ("select 1 1 2 2; outline diagonal", "1111.. 1221.. 1221.2"),
            ("outline inside", "...... .11... .11..1"),
        ] {
            editor("...... .22... .22..2").run(line).shows(expected);
        }
        assert_eq!(editor("..").error("outline"), "nothing is painted here to draw around");
    }
}
