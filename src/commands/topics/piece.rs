//! Changing the floating piece, or else the selection, or else the current cel.

use strum::{EnumString, VariantNames};

use super::conditions;
use crate::commands::declaration::{Counting, DX, DY, Group, action, field};
use crate::commands::script::{keywords, size_word};
use crate::commands::{Command, Result};
use crate::editor::Editor;
use crate::editor::tool::OutlineStyle;
use crate::paint::{Angle, Neighbors, Reshape};
use crate::picture::transform::Axis;
use crate::picture::{Point, Size};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "piece flip",
        help: "Mirror the floating piece, else the selection, else the cel",
        args: {
            axis: Axis => field("Axis");
        },
        run: reshape,
        keeps_piece: true,
        uses_selection: true,
        applies_when: conditions::can_paint,
        actions: &[
            action(Group::Edit, 90, "Flip left-right").with("x"),
            action(Group::Edit, 100, "Flip top-bottom").with("y"),
        ],
    },
    command! {
        name: "piece rotate",
        help: "Turn the floating piece, the selection or the cel clockwise; any angle works",
        args: {
            angle: Angle => field("Degrees").default("0");
        },
        run: reshape,
        counting: Counting::Repeats,
        keeps_piece: true,
        uses_selection: true,
        applies_when: conditions::can_paint,
        sketch: |editor, args| sketch(editor, args.parse::<Angle>()?),
        actions: &[
            action(Group::Edit, 110, "Turn clockwise").with("90"),
            action(Group::Edit, 120, "Turn by any angle…").with_form(),
        ],
    },
    command! {
        name: "piece scale",
        help: "Stretch the floating piece, the selection or the cel; its top left corner stays",
        args: {
            size: Size => field("Size").default_from(present_size);
        },
        run: reshape,
        keeps_piece: true,
        uses_selection: true,
        applies_when: conditions::can_paint,
        sketch: |editor, args| sketch(editor, args.parse::<Size>()?),
        actions: &[action(Group::Edit, 130, "Scale…").with_form()],
    },
    command! {
        name: "piece scroll",
        help: "Move the pixels within the floating piece, the selection or the cel; they wrap \
               around",
        args: {
            distance: Point => DX, DY;
        },
        run: reshape,
        counting: Counting::Repeats,
        keeps_piece: true,
        uses_selection: true,
        applies_when: conditions::can_paint,
        actions: &[
            action(Group::Edit, 140, "Scroll left").with("-1 0"),
            action(Group::Edit, 150, "Scroll down").with("0 1"),
            action(Group::Edit, 160, "Scroll up").with("0 -1"),
            action(Group::Edit, 170, "Scroll right").with("1 0"),
        ],
    },
    command! {
        name: "outline",
        help: "Draw the foreground around what is painted in the selection or the cel",
        args: {
            options: Vec<OutlineOption> => field("Options");
        },
        run: outline,
        counting: Counting::Repeats,
        uses_selection: true,
        applies_when: conditions::can_paint,
        actions: &[
            action(Group::Edit, 180, "Outline"),
            action(Group::Edit, 190, "…with corners").with("diagonal"),
            action(Group::Edit, 200, "…inside").with("inside"),
        ],
    },
];

#[derive(Clone, Copy, PartialEq, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum OutlineOption {
    Inside,
    Diagonal,
}

keywords!(OutlineOption);

/// The type of `how` says what is done: an axis flips, an angle turns, a size scales and a
/// distance scrolls.
fn reshape(editor: &mut Editor, how: impl Into<Reshape>) -> Result {
    Ok(editor.reshape(how.into())?)
}

fn sketch(editor: &mut Editor, how: impl Into<Reshape>) -> Result {
    editor.finish_selecting()?;
    editor.sketch = Some(editor.sketch_reshaped(how.into())?);
    Ok(())
}

/// The size of what would be scaled.
fn present_size(editor: &Editor) -> String {
    if let Some(floating) = editor.pending().floating() {
        return size_word(floating.piece.size());
    }
    let selection_size =
        editor.page.selection().and_then(|selection| selection.bounds()?.size().ok());
    size_word(selection_size.unwrap_or(editor.page.document().size()))
}

fn outline(editor: &mut Editor, options: Vec<OutlineOption>) -> Result {
    let inside = options.contains(&OutlineOption::Inside);
    let diagonal = options.contains(&OutlineOption::Diagonal);
    let neighbors = if diagonal { Neighbors::EdgesAndCorners } else { Neighbors::Edges };
    Ok(editor.outline(OutlineStyle { inside, neighbors })?)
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
        let mut layered = editor("2..");
        layered.run("layer add; pixel 0 0; piece flip x").shows("2.1");
        layered.run("undo").shows("1..");

        let mut editor = editor("12..");
        editor.run("select 0 0 1 0; copy; goto 3 0; paste in-place; piece flip x").shows("12..");
        editor.run("apply").shows("21..");
        assert!(editor.run("piece rotate 90").first_message().contains("cut off"));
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
        editor.run("select 0 0 2 2; select move").run_counted("piece rotate 15", 24);
        editor.run("apply; select none").shows("123.. 456.. 789..");

        editor.run("brush grab 0 0 2 2; brush rotate 30; brush rotate 60");
        editor.run("clear; pixel 1 1").shows("741.. 852.. 963..");
    }

    #[test]
    fn an_outline_goes_around_or_inside_what_is_painted() {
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
