//! The commands' actions together with the keys that the active keymap gives them. Menus, help
//! and hints are made from this.

use strum::VariantArray;

use super::keymap::{Context, Keymap};
use crate::commands::declaration::Group;
use crate::commands::table::{self, MenuEntry};

/// The gestures of the mouse, which are not in the keymap, and what each does.
pub const MOUSE: &[(&str, &str)] = &[
    ("left", "Use the tool"),
    ("right", "…with the background"),
    ("alt-click", "Pick a colour"),
    ("wheel", "Zoom; with ctrl, pan"),
    ("middle drag", "Pan"),
    ("middle click", "Other half of cells"),
    ("drag swatches", "Select a range"),
];

/// Where the keys of a group work.
pub fn context_of(group: Group) -> Context {
    if group.is_for_palette_panel() { Context::Palette } else { Context::Canvas }
}

/// The groups that are in the menu bar, from left to right.
pub fn menus(context: Context) -> impl Iterator<Item = Group> {
    let groups = Group::VARIANTS.iter().copied();
    groups.filter(move |&group| group.is_menu() && context_of(group) == context)
}

/// The entries of a group, from top to bottom.
pub fn entries_of(group: Group) -> impl Iterator<Item = &'static MenuEntry> {
    table::menu_entries().iter().filter(move |entry| entry.action.group == group)
}

/// What to call a command line: the label of its action, or without one, the line itself.
pub fn label(line: &str) -> &str {
    match table::menu_entries().iter().find(|entry| entry.line == line) {
        Some(entry) => entry.action.label,
        None => line,
    }
}

/// A section of the list of keys.
pub struct Section<'a> {
    pub title: &'static str,
    pub context: Context,
    /// A row for each action that has keys.
    pub rows: Vec<ActionRow<'a>>,
}

/// An action, and the keys that run it.
#[derive(PartialEq)]
pub struct ActionRow<'a> {
    pub keys: Vec<String>,
    pub label: &'a str,
}

impl<'a> Section<'a> {
    fn new(title: &'static str, context: Context) -> Self {
        Self { title, context, rows: Vec::new() }
    }

    fn row_for(&self, keymap: &Keymap, line: &'a str) -> ActionRow<'a> {
        ActionRow { keys: keymap.keys_for(self.context, line).collect(), label: label(line) }
    }
}

/// Every binding of a keymap, by group. Those that belong to no group come last.
pub fn key_reference(keymap: &Keymap) -> Vec<Section<'_>> {
    let mut sections = Vec::new();
    for &group in Group::VARIANTS {
        let mut section = Section::new(group.title(), context_of(group));
        for entry in entries_of(group) {
            let row = section.row_for(keymap, &entry.line);
            if !row.keys.is_empty() {
                section.rows.push(row);
            }
        }
        sections.push(section);
    }

    for (title, context) in
        [("Other keys", Context::Canvas), ("Other palette keys", Context::Palette)]
    {
        let mut section = Section::new(title, context);
        for binding in keymap.active_bindings(context) {
            let row = section.row_for(keymap, &binding.command);
            let is_listed =
                sections.iter().chain([&section]).any(|listed| listed.rows.contains(&row));
            if !is_listed {
                section.rows.push(row);
            }
        }
        sections.push(section);
    }
    sections.retain(|section| !section.rows.is_empty());
    sections
}
