//! What the tools tell the user about a shape, or about paint that does not show.

use crate::commands::testing::editor;

#[test]
fn what_is_under_way_is_measured() {
    for (line, expected) in [
        ("rect; goto 3 1", "4×2"),
        ("goto 2 1; circle; goto 4 1", "5×5"),
        ("line; goto 5 2", "6 px 2:1"),
        ("line; goto 4 2", "5 px 27°"),
        ("select 1 0 2 2", "2×3"),
        ("select 1 0 2 0; select move", "2×1"),
    ] {
        assert_eq!(
            crate::editor::tool::readout::measure(editor("...... ...... ......").run(line))
                .unwrap(),
            expected
        );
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
        editor.set_policy(crate::editor::Policy::INTERACTIVE);
        assert!(editor.run(line).messages[0].text.contains(expected), "{line}");
    }
}
