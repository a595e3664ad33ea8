//! Generates docs/commands.md and docs/keys.md, and checks that they are current.
//! `UPDATE_DOCS=1 cargo test reference` rewrites them.

use super::actions::{MOUSE, key_reference};
use super::keymap::{BUILT_IN, Keymap};
use crate::commands::{Counting, TOPICS};

/// Text as code in a table's cell.
fn code(text: &str) -> String {
    let text = text.replace('|', "\\|");
    if text.contains('`') { format!("`` {text} ``") } else { format!("`{text}`") }
}

fn commands() -> String {
    let mut page = "# Commands\n\nGenerated from the command table. [Scripts](scripting.md) explains the syntax. \
                    In the last column, × means that a count before the key repeats the command, and # that it becomes the argument.\n"
        .to_owned();
    for (topic, commands) in TOPICS {
        page += &format!("\n## {topic}\n\n| Command | What it does | Count |\n|---|---|---|\n");
        for command in *commands {
            let aliases: String =
                command.aliases.iter().map(|alias| format!(", {}", code(alias))).collect();
            let count = match command.counting {
                Counting::Ignored => "",
                Counting::Repeats => "×",
                Counting::Argument => "#",
            };
            page += &format!(
                "| {}{aliases} | {} | {count} |\n",
                code(&command.signature()),
                command.help
            );
        }
    }
    page
}

fn keys() -> String {
    let keymaps: Vec<Keymap> =
        BUILT_IN.iter().map(|(name, _)| Keymap::load(Some(name.as_ref())).unwrap()).collect();
    let references: Vec<_> = keymaps.iter().map(key_reference).collect();
    let names: Vec<&str> = BUILT_IN.iter().map(|&(name, _)| name).collect();
    let mut page =
        "# Keys\n\nGenerated from the built-in keymaps. `a b` is one key after the other. \
                    The “other” tables list only keys that no table above them has. \
                    [Configuration](configuration.md) tells how to choose a keymap or write one.\n"
            .to_owned();
    let mut titles: Vec<_> = Vec::new();
    for section in references.iter().flatten() {
        if !titles.contains(&(section.title, section.context)) {
            titles.push((section.title, section.context));
        }
    }
    for (title, context) in titles {
        page += &format!(
            "\n## {title} ({context})\n\n| Action | {} |\n|---|{}\n",
            names.join(" | "),
            "---|".repeat(names.len())
        );
        let rows = |keymap: usize| {
            references[keymap]
                .iter()
                .filter(move |section| section.title == title)
                .flat_map(|section| &section.rows)
        };
        let mut labels: Vec<&str> = Vec::new();
        for &(_, label) in (0..names.len()).flat_map(rows) {
            if !labels.contains(&label) {
                labels.push(label);
                let cell = |keymap| {
                    rows(keymap)
                        .filter(|row| row.1 == label)
                        .flat_map(|row| &row.0)
                        .map(|keys| code(keys))
                        .collect::<Vec<_>>()
                        .join(", ")
                };
                page += &format!(
                    "| {label} | {} |\n",
                    (0..names.len()).map(cell).collect::<Vec<_>>().join(" | ")
                );
            }
        }
    }
    page + "\n## Mouse\n\n| Gesture | Action |\n|---|---|\n"
        + &MOUSE
            .iter()
            .map(|(gesture, action)| format!("| {gesture} | {action} |\n"))
            .collect::<String>()
}

#[test]
fn the_reference_is_current() {
    for (name, page) in [("commands", commands()), ("keys", keys())] {
        let path = format!("{}/docs/{name}.md", env!("CARGO_MANIFEST_DIR"));
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(&path, &page).unwrap();
        }
        assert!(
            std::fs::read_to_string(&path).unwrap() == page,
            "docs/{name}.md is stale: run `UPDATE_DOCS=1 cargo test reference`"
        );
    }
}
