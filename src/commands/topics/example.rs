//! Filling with patterns.

use super::conditions;
use crate::commands::declaration::{Group, action, field};
use crate::commands::script::keyword;
use crate::commands::{Command, Result, fail};
use crate::editor::Editor;
use crate::picture::Point;

pub const COMMANDS: &[Command] = &[command! {
    name: "stripes",
    help: "Fill the selection or the cel with stripes of the two colours",
    args: {
        height: u8 => field("Height").default_from(grid_height);
        swapped: Option<Swapped> => field("Colours");
    },
    run: stripes,
    uses_selection: true,
    applies_when: conditions::can_paint,
    actions: &[action(Group::Edit, 85, "Stripes…").with_form()],
}];

keyword!(Swapped = "swapped");

fn grid_height(editor: &Editor) -> String {
    editor.settings.grid.height().to_string()
}

fn stripes(editor: &mut Editor, height: u8, swapped: Option<Swapped>) -> Result {
    if height == 0 {
        return fail("a stripe is at least one row high");
    }
    let mut colors = [editor.colors.foreground, editor.colors.background];
    if swapped.is_some() {
        colors.reverse();
    }
    for (parity, color) in (0..).zip(colors) {
        let is_in_stripe = |point: Point| point.y / i32::from(height) % 2 == parity;
        let area = editor.page.selected_or_all().filtered(is_in_stripe);
        let patch = editor.paint_context().plain_area_patch(area, color);
        editor.page.paint(patch)?;
    }
    Ok(())
}

// This is the example of docs/adding-a-command.md. Only tests compile it, to keep that page true.
#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn the_docs_show_this_code() {
        let (example, _tests) = include_str!("example.rs").split_once("\n// This is").unwrap();
        assert!(include_str!("../../../docs/adding-a-command.md").contains(example));
    }

    #[test]
    fn the_example_paints_stripes() {
        let mut editor = editor("5 5 5 5 5");
        super::stripes(&mut editor, 2, Some(super::Swapped)).unwrap();
        editor.shows(". . 1 1 .");
        assert_eq!(super::COMMANDS[0].signature(), "stripes HEIGHT [swapped]");
    }
}
