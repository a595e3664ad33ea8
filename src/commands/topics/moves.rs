//! Moves of the cursor that depend on the picture: to colour edges, grid cells and marks.

use crate::commands::declaration::{Counting, Group, action, field};
use crate::commands::script::Direction;
use crate::commands::{Command, Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::picture::Point;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "edge",
        help: "Go to the next pixel of another colour",
        args: {
            direction: Direction => field("Direction");
        },
        run: go_to_color_edge,
        counting: Counting::Repeats,
        keeps_piece: true,
        actions: &[
            action(Group::Go, 10, "Colour edge left").with("left"),
            action(Group::Go, 20, "Colour edge down").with("down"),
            action(Group::Go, 30, "Colour edge up").with("up"),
            action(Group::Go, 40, "Colour edge right").with("right"),
        ],
    },
    command! {
        name: "cell",
        help: "Go to the start of the next grid cell",
        args: {
            direction: Direction => field("Direction");
        },
        run: go_to_next_cell,
        counting: Counting::Repeats,
        keeps_piece: true,
        actions: &[
            action(Group::Go, 50, "Grid cell left").with("left"),
            action(Group::Go, 60, "Grid cell down").with("down"),
            action(Group::Go, 70, "Grid cell up").with("up"),
            action(Group::Go, 80, "Grid cell right").with("right"),
        ],
    },
    command! {
        name: "border",
        help: "Go to the picture's edge",
        args: {
            direction: Direction => field("Direction");
        },
        run: go_to_border,
        keeps_piece: true,
        actions: &[
            action(Group::Go, 90, "Left border").with("left"),
            action(Group::Go, 100, "Bottom").with("down"),
            action(Group::Go, 110, "Top").with("up"),
            action(Group::Go, 120, "Right border").with("right"),
        ],
    },
    command! {
        name: "middle",
        help: "Go to the middle of the picture",
        run: go_to_middle,
        keeps_piece: true,
        actions: &[action(Group::Go, 130, "Middle")],
    },
    command! {
        name: "mark",
        help: "Remember the cursor's place",
        args: {
            letter: Option<char> => field("Letter");
        },
        run: set_mark,
        keeps_piece: true,
        actions: &[action(Group::Go, 150, "Set a mark")],
    },
    command! {
        name: "jump",
        help: "Go to a mark",
        args: {
            letter: Option<char> => field("Letter");
        },
        run: go_to_mark,
        keeps_piece: true,
        actions: &[action(Group::Go, 160, "Jump to a mark")],
    },
];

/// The distance from a pixel to its neighbour in a direction.
fn unit_step(direction: Direction) -> Point {
    match direction {
        Direction::Left => Point::new(-1, 0),
        Direction::Right => Point::new(1, 0),
        Direction::Up => Point::new(0, -1),
        Direction::Down => Point::new(0, 1),
    }
}

/// Goes in a direction to the first pixel for which `is_goal` holds, or else to the picture's edge.
fn go_until(
    editor: &mut Editor,
    direction: Direction,
    is_goal: impl Fn(&Editor, Point) -> bool,
) -> Result {
    let step = unit_step(direction);
    let start = editor.page.cursor();
    let mut point = start;
    while editor.page.bounds().contains(point + step) {
        point = point + step;
        if is_goal(editor, point) {
            break;
        }
    }
    if point != start {
        editor.move_to(point)?;
    }
    Ok(())
}

fn go_to_color_edge(editor: &mut Editor, direction: Direction) -> Result {
    // With the pen down, the cursor is on fresh paint, so it is the run ahead that counts.
    let cursor = editor.page.cursor();
    let ahead = editor.page.bounds().clamp(cursor + unit_step(direction));
    let run_index = editor.page.shown_at(if editor.is_pen_down() { ahead } else { cursor });
    go_until(editor, direction, |editor, point| editor.page.shown_at(point) != run_index)
}

fn go_to_next_cell(editor: &mut Editor, direction: Direction) -> Result {
    go_until(editor, direction, |editor, point| {
        let corner = editor.settings.cell_corner(point);
        match direction {
            Direction::Left | Direction::Right => point.x == corner.x,
            Direction::Up | Direction::Down => point.y == corner.y,
        }
    })
}

fn go_to_border(editor: &mut Editor, direction: Direction) -> Result {
    go_until(editor, direction, |_, _| false)
}

fn go_to_middle(editor: &mut Editor) -> Result {
    Ok(editor.move_to(editor.page.bounds().center())?)
}

fn set_mark(editor: &mut Editor, letter: Option<char>) -> Result {
    let Some(letter) = letter else { return ask(Dialog::Letter("mark")) };
    editor.page.marks.insert(letter, editor.page.cursor());
    Ok(())
}

fn go_to_mark(editor: &mut Editor, letter: Option<char>) -> Result {
    let Some(letter) = letter else { return ask(Dialog::Letter("jump")) };
    let Some(&point) = editor.page.marks.get(&letter) else {
        return fail(format!("there is no mark {letter}; `mark {letter}` sets it"));
    };
    Ok(editor.move_to(point)?)
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn the_cursor_jumps_to_edges_cells_and_marks() {
        let mut editor = editor("..22.......");
        for (line, expected_x) in [
            ("edge right", 2),
            ("mark a; edge right", 4),
            ("edge right", 10),
            ("cell left", 8),
            ("cell left", 0),
            ("jump a", 2),
            ("grid 3 3; cell right", 3),
            ("border right", 10),
        ] {
            assert_eq!(editor.run(line).page.cursor().x, expected_x, "{line}");
        }
    }
}
