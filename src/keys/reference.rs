//! Generates the reference pages of the docs, and checks that they are current.
//! `UPDATE_DOCS=1 cargo test reference` rewrites them.

use strum::VariantArray;

use super::actions::{MOUSE, Section, context_of, entries_of, key_reference};
use super::keymap::{BUILT_IN, Keymap};
use crate::commands::TOPICS;
use crate::commands::declaration::{Counting, Group};

/// A Markdown page that is being written.
struct Page(String);

impl Page {
    fn new(title: &str, introduction: &str) -> Self {
        Self(format!("# {title}\n\n{introduction}\n"))
    }

    /// Starts a section that consists of a table with these column headings.
    fn table(&mut self, title: &str, headings: &[&str]) {
        self.0.push_str(&format!("\n## {title}\n\n"));
        self.row(headings);
        self.0.push_str(&format!("|{}\n", "---|".repeat(headings.len())));
    }

    fn row(&mut self, cells: &[&str]) {
        self.0.push_str(&format!("| {} |\n", cells.join(" | ")));
    }
}

/// Text as code within a cell of a table.
fn code(text: &str) -> String {
    let text = text.replace('|', "\\|");
    if text.contains('`') { format!("`` {text} ``") } else { format!("`{text}`") }
}

fn commands_page() -> Page {
    let mut page = Page::new(
        "Commands",
        "Generated from the commands' declarations. [Scripts](scripting.md) explains the syntax. \
         In the last column, × means that a count before the key repeats the command, and # that \
         it becomes the argument.",
    );
    for (topic, commands) in TOPICS {
        page.table(topic, &["Command", "What it does", "Count"]);
        for command in *commands {
            let mut names = vec![code(&command.signature())];
            names.extend(command.aliases.iter().map(|alias| code(alias)));
            let count = match command.counting {
                Counting::Ignored => "",
                Counting::Repeats => "×",
                Counting::Argument => "#",
            };
            page.row(&[&names.join(", "), command.help, count]);
        }
    }
    page
}

fn menus_page() -> Page {
    let mut page = Page::new(
        "Menus",
        "Generated from the commands' declarations. A menu marks what is on with ✓, and dims what \
         does not apply. The rank sets an entry's place, for those who \
         [add a command](adding-a-command.md).",
    );
    for &group in Group::VARIANTS {
        let place =
            if group.is_menu() { context_of(group).to_string() } else { "keys only".to_owned() };
        page.table(&format!("{} ({place})", group.title()), &["Entry", "Command", "Rank"]);
        for entry in entries_of(group) {
            page.row(&[entry.action.label, &code(&entry.line), &entry.action.rank.to_string()]);
        }
    }
    page
}

fn keys_page() -> Page {
    let mut page = Page::new(
        "Keys",
        "Generated from the built-in keymaps. `a b` is one key after the other. The “other” tables \
         list only keys that no table above them has. [Configuration](configuration.md) tells how \
         to choose a keymap or write one.",
    );
    let mut headings = vec!["Action"];
    let mut keymaps = Vec::new();
    for &(name, _text) in BUILT_IN {
        headings.push(name);
        keymaps.push(Keymap::load(Some(name.as_ref())).unwrap());
    }
    let references: Vec<Vec<Section>> = keymaps.iter().map(key_reference).collect();
    let all_sections = || references.iter().flatten();

    for (title, context) in
        without_repeats(all_sections().map(|section| (section.title, section.context)))
    {
        page.table(&format!("{title} ({context})"), &headings);
        let sections = all_sections().filter(|section| section.title == title);
        let labels = sections.flat_map(|section| &section.rows).map(|row| row.label);
        for label in without_repeats(labels) {
            let cells: Vec<String> =
                references.iter().map(|sections| keys_cell(sections, title, label)).collect();
            page.row(&[label, &cells.join(" | ")]);
        }
    }

    page.table("Mouse", &["Gesture", "Action"]);
    for (gesture, action) in MOUSE {
        page.row(&[gesture, action]);
    }
    page
}

/// The keys that one keymap has for the action with a label, in the section with a title.
fn keys_cell(sections: &[Section], title: &str, label: &str) -> String {
    let mut cell = Vec::new();
    for section in sections.iter().filter(|section| section.title == title) {
        for row in &section.rows {
            if row.label == label {
                cell.extend(row.keys.iter().map(|sequence| code(sequence)));
            }
        }
    }
    cell.join(", ")
}

/// The items in the order in which each first appears.
fn without_repeats<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut unique = Vec::new();
    for item in items {
        if !unique.contains(&item) {
            unique.push(item);
        }
    }
    unique
}

#[test]
fn the_reference_is_current() {
    let pages = [("commands", commands_page()), ("menus", menus_page()), ("keys", keys_page())];
    for (name, Page(text)) in pages {
        let path = format!("{}/docs/{name}.md", env!("CARGO_MANIFEST_DIR"));
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        let is_current = std::fs::read_to_string(&path).unwrap() == text;
        assert!(is_current, "docs/{name}.md is stale: run `UPDATE_DOCS=1 cargo test reference`");
    }
}
