//! Command lines by the names that people know them by. Menus, help and hints use these
//! labels, and look up the keys in the active keymap.

mod groups;

pub use groups::GROUPS;

use super::keymap::{Context, Keymap};

pub struct Group {
    pub title: &'static str,
    /// Where the group's keys work.
    pub context: Context,
    pub in_menu: bool,
    /// Each a label and a command line.
    pub actions: &'static [(&'static str, &'static str)],
}

/// The groups in the menu bar.
pub fn menus(context: Context) -> impl Iterator<Item = &'static Group> {
    GROUPS.iter().filter(move |group| group.context == context && group.in_menu)
}

/// What the mouse does. It is not in the keymap.
pub const MOUSE: &[(&str, &str)] = &[
    ("left", "Use the tool"),
    ("right", "…with the background"),
    ("alt-click", "Pick a colour"),
    ("wheel", "Zoom; with ctrl, pan"),
    ("middle drag", "Pan"),
    ("middle click", "Other half of cells"),
    ("drag swatches", "Select a range"),
];

/// What to call a command line: its label, or else the line itself.
pub fn label(command: &str) -> &str {
    let mut actions = GROUPS.iter().flat_map(|group| group.actions);
    actions.find(|action| action.1 == command).map_or(command, |action| action.0)
}

/// The actions of a group that have keys.
pub struct Section<'a> {
    pub title: &'static str,
    pub context: Context,
    /// Each an action's keys and its label.
    pub rows: Vec<(Vec<String>, &'a str)>,
}

/// Every binding of a keymap, by group. Those of no group come last.
pub fn key_reference(keymap: &Keymap) -> Vec<Section<'_>> {
    let row =
        |context, command| (keymap.keys_for(context, command).collect::<Vec<_>>(), label(command));
    let section = |&Group { title, context, actions, .. }| Section {
        title,
        context,
        rows: actions.iter().map(|action| row(context, action.1)).collect(),
    };
    let mut sections: Vec<Section> = GROUPS.iter().map(section).collect();
    for (title, context) in
        [("Other keys", Context::Canvas), ("Other palette keys", Context::Palette)]
    {
        let mut rows = Vec::new();
        for binding in keymap.active(context) {
            let row = row(context, &binding.command);
            if !sections
                .iter()
                .flat_map(|section| &section.rows)
                .chain(&rows)
                .any(|listed| *listed == row)
            {
                rows.push(row);
            }
        }
        sections.push(Section { title, context, rows });
    }
    sections.iter_mut().for_each(|section| section.rows.retain(|(keys, _)| !keys.is_empty()));
    sections.retain(|section| !section.rows.is_empty());
    sections
}

#[cfg(test)]
mod tests {
    use crate::commands::{Dialog, Stop};

    #[test]
    fn every_action_is_a_valid_command() {
        for (label, command) in super::GROUPS.iter().flat_map(|group| group.actions) {
            assert_eq!(crate::commands::check_script(label, command), Ok(()));
        }
    }

    #[test]
    fn no_action_ends_at_a_bare_command_line() {
        for (label, command) in
            super::GROUPS.iter().filter(|group| group.in_menu).flat_map(|group| group.actions)
        {
            let mut editor = crate::commands::testing::editor("12");
            let asks = editor.execute(command);
            assert!(
                !matches!(asks, Err(Stop::Ask { dialog: Dialog::CommandLine(_), .. })),
                "{label}"
            );
        }
    }
}
