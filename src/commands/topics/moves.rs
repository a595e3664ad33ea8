//! Moves that depend on the picture: colour edges, grid cells and marks.

use strum::{EnumString, VariantNames};

use super::{Command, Counting};
use crate::commands::script::keywords;
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::picture::Point;

pub const COMMANDS: &[Command] = &[
    command!("edge", "left|right|up|down", "Go to the next pixel of another colour", edge)
        .keeps_piece()
        .repeats(),
    command!("cell", "left|right|up|down", "Go to the start of the next grid cell", cell)
        .keeps_piece()
        .repeats(),
    command!("border", "left|right|up|down", "Go to the picture's edge", border).keeps_piece(),
    command!("middle", "", "Go to the middle of the picture", |editor: &mut Editor, ()| Ok(
        editor.move_to(editor.page.bitmap().bounds().center())?
    ))
    .keeps_piece(),
    command!("mark", "[LETTER]", "Remember the cursor's place", mark).keeps_piece(),
    command!("jump", "[LETTER]", "Go to a mark", jump).keeps_piece(),
];

#[derive(Clone, Copy, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub(super) enum Direction {
    Left,
    Right,
    Up,
    Down,
}

keywords!(Direction);

/// The pixels after the cursor in a direction, as far as the picture goes.
fn ahead(editor: &Editor, direction: Direction) -> impl Iterator<Item = Point> + Clone + use<> {
    let step = match direction {
        Direction::Left => Point::new(-1, 0),
        Direction::Right => Point::new(1, 0),
        Direction::Up => Point::new(0, -1),
        Direction::Down => Point::new(0, 1),
    };
    let bounds = editor.page.bitmap().bounds();
    std::iter::successors(Some(editor.page.cursor()), move |&point| Some(point + step))
        .skip(1)
        .take_while(move |&point| bounds.contains(point))
}

/// Goes to the first pixel that passes a test, or else to the picture's edge.
fn go_until(
    editor: &mut Editor,
    direction: Direction,
    stop: impl Fn(&Editor, Point) -> bool,
) -> Result {
    let points = ahead(editor, direction);
    let found = points.clone().find(|&point| stop(editor, point)).or_else(|| points.last());
    found.map_or(Ok(()), |point| Ok(editor.move_to(point)?))
}

fn edge(editor: &mut Editor, direction: Direction) -> Result {
    // With the pen down the cursor is on fresh paint, so the run ahead is what counts.
    let start = ahead(editor, direction)
        .next()
        .filter(|_| editor.is_pen_down())
        .unwrap_or(editor.page.cursor());
    let shown = |editor: &Editor, point| {
        editor.page.document().visible_index_at(editor.page.frame(), point)
    };
    let index = shown(editor, start);
    go_until(editor, direction, |editor, point| shown(editor, point) != index)
}

fn cell(editor: &mut Editor, direction: Direction) -> Result {
    go_until(editor, direction, |editor, point| match direction {
        Direction::Left | Direction::Right => editor.settings.cell_corner(point).x == point.x,
        Direction::Up | Direction::Down => editor.settings.cell_corner(point).y == point.y,
    })
}

fn border(editor: &mut Editor, direction: Direction) -> Result {
    go_until(editor, direction, |_, _| false)
}

fn mark(editor: &mut Editor, letter: Option<char>) -> Result {
    let Some(letter) = letter else { return ask(Dialog::Letter("mark")) };
    editor.page.marks.insert(letter, editor.page.cursor());
    Ok(())
}

fn jump(editor: &mut Editor, letter: Option<char>) -> Result {
    let Some(letter) = letter else { return ask(Dialog::Letter("jump")) };
    let Some(&point) = editor.page.marks.get(&letter) else {
        return fail(format!("there is no mark {letter}"));
    };
    Ok(editor.move_to(point)?)
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn edges_cells_and_marks() {
        let mut editor = editor("..22.......");
        let lines = [
            "edge right",
            "mark a; edge right",
            "edge right",
            "cell left",
            "cell left",
            "jump a",
            "grid 3 3; cell right",
            "border right",
        ];
        assert_eq!(lines.map(|line| editor.run(line).page.cursor().x), [2, 4, 10, 8, 0, 2, 3, 10]);
    }
}
