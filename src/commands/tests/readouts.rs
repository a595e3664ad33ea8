//! What the tools tell the user about a shape, or about paint that does not show.

use crate::commands::testing::editor;
use crate::editor::tool::readout;

#[test]
fn an_unfinished_shape_or_a_selection_is_measured() {
    for (line, expected) in [
        ("rect; goto 3 1", "4×2"),
        ("goto 2 1; circle; goto 4 1", "5×5"),
        ("line; goto 5 2", "6 px 2:1"),
        ("line; goto 4 2", "5 px 27°"),
        ("select 1 0 2 2", "2×3"),
        ("select 1 0 2 0; select move", "2×1"),
    ] {
        let mut editor = editor("...... ...... ......");
        editor.run(line);
        assert_eq!(readout::measure(&editor).unwrap(), expected, "{line}");
    }
}

#[test]
fn paint_that_does_not_show_says_why() {
    for (line, expected) in [
        ("select 1 0 1 0; pixel", "outside the selection"),
        ("select 2 0 2 0; line 0 0 1 0", "outside the selection"),
        ("stencil 2; fill", "stencil protects"),
        ("sieve; pixel 1 0", "sieve holds"),
        ("transparent 0; color 0; pen-down", "Colour 0 is transparent"),
        ("layer add; color 0; pixel", "Colour 0 is transparent"),
        ("color 2; apply", "colour 2 already"),
        ("layer add Top; pixel; layer 1; pixel", "behind layer “Top”"),
    ] {
        let mut editor = editor("2..");
        editor.interactive();
        assert!(editor.run(line).first_message().contains(expected), "{line}");
    }
}
