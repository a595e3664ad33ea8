//! Reading keymaps, and looking keys up in them.

use super::*;
use crate::keys::{KeyCode, KeyModifiers};
use crate::store::{self, SettingsFile};

fn read(text: &str) -> store::Result<Keymap> {
    let file = SettingsFile { path: "my.toml".into(), text: text.into() };
    Keymap::from_file(&file)
}

/// Whether the key gets through in any terminal, and is not taken for another.
fn works_in_every_terminal(key: Key) -> bool {
    if key.modifiers.contains(KeyModifiers::ALT) {
        return false;
    }
    match key.code {
        // Ctrl-B is tmux's prefix. Ctrl-H, -I, -J and -M arrive as Backspace, Tab and Enter.
        KeyCode::Char(character) if key.modifiers.contains(KeyModifiers::CONTROL) => {
            character.is_ascii_lowercase() && !"bhijm".contains(character)
        }
        _ => true,
    }
}

#[test]
fn built_in_keymaps_are_valid_and_use_only_keys_that_work_in_every_terminal() {
    for (name, text) in BUILT_IN {
        // Reading fails on a clash or an unknown command.
        let keymap = read(text).unwrap();
        for binding in keymap.bindings {
            for key in binding.keys {
                assert!(works_in_every_terminal(key), "{name}: {key}");
            }
        }
    }
}

#[test]
fn a_keymap_overrides_and_removes_what_it_extends() {
    let text = "
        extends = 'default'
        [canvas]
        f5 = 'pan 0 1'
        h = ''
        'l l' = 'undo'
    ";
    let keymap = read(text).unwrap();
    let lookup = |name: &str| keymap.lookup(Context::Canvas, &[name.parse().unwrap()]);
    assert_eq!(lookup("f5"), Lookup::Command("pan 0 1"));
    assert_eq!(lookup("ctrl-s"), Lookup::Command("write"));
    assert_eq!(lookup("h"), Lookup::Unbound);
    assert_eq!(lookup("l"), Lookup::Prefix);
}

#[test]
fn mistakes_are_reported_with_their_line() {
    for (text, expected) in [
        ("[canvas]\n\na = 'undoo'", "line 3: unknown command “undoo”; did you mean “undo”?"),
        ("[canvas]\na = 'pan 1'", "line 2: expected a whole number"),
        ("[canvas]\nctl-a = 'undo'", "line 2: “ctl-a” is not a key"),
        ("[canvas]\nR = 'undo'\nshift-r = 'redo'", "line 3: “shift-r” clashes with “R”"),
        ("[canvas]\ng = 'undo'\n'g g' = 'redo'", "line 3: “g g” clashes with “g”"),
        ("\n[canvass]", "line 2: unknown field `canvass`"),
        ("\nextends = 'emacs'", "line 2: emacs: no such keymap"),
        ("version = 2\nnovelty = 1", "line 1: version 2 needs a newer dacpaint"),
        ("[canvas]\na = undo", "line 2: "),
    ] {
        let error = read(text).unwrap_err().to_string();
        assert!(error.starts_with(&format!("my.toml: {expected}")), "{error}");
    }
}
