//! Command lines by the names that people know them by. Menus, help and hints use these
//! labels, and look up the keys in the active keymap.

use super::keymap::{Context, Keymap};

pub struct Group {
    pub title: &'static str,
    /// Where the group's keys work.
    pub context: Context,
    /// Each a label and a command line.
    pub actions: &'static [(&'static str, &'static str)],
}

const fn canvas(title: &'static str, actions: &'static [(&'static str, &'static str)]) -> Group {
    Group { title, context: Context::Canvas, actions }
}

const fn palette(title: &'static str, actions: &'static [(&'static str, &'static str)]) -> Group {
    Group { title, context: Context::Palette, actions }
}

#[rustfmt::skip]
pub const GROUPS: &[Group] = &[
    canvas("Draw", &[
        ("Use the tool", "apply"),
        ("…with the background", "apply background"),
        ("Pen down or up", "pen-down"),
        ("Erase a pixel", "erase"),
        ("Cancel", "cancel"),
        ("Undo", "undo"),
        ("Redo", "redo"),
    ]),
    canvas("Tools", &[
        ("Pen", "tool pen"),
        ("Eraser", "tool eraser"),
        ("Line", "tool line"),
        ("Rectangle", "tool rect"),
        ("Filled rectangle", "tool filled-rect"),
        ("Ellipse", "tool ellipse"),
        ("Filled ellipse", "tool filled-ellipse"),
        ("Flood fill", "tool fill"),
        ("Colour picker", "tool picker"),
    ]),
    canvas("Move", &[
        ("Left", "move -1 0"),
        ("Down", "move 0 1"),
        ("Up", "move 0 -1"),
        ("Right", "move 1 0"),
        ("8 left", "move -8 0"),
        ("8 down", "move 0 8"),
        ("8 up", "move 0 -8"),
        ("8 right", "move 8 0"),
    ]),
    canvas("Colour", &[
        ("Palette panel", "palette-panel"),
        ("Pick", "pick"),
        ("Pick as background", "pick background"),
        ("Previous colour", "color -1"),
        ("Next colour", "color +1"),
        ("Colour by number", "color"),
        ("Previous background", "background -1"),
        ("Next background", "background +1"),
        ("Swap the two", "swap-colors"),
    ]),
    canvas("File", &[
        ("New…", "new"),
        ("Open…", "open"),
        ("Save", "write"),
        ("Save as…", "save-as"),
        ("Comment…", "comment"),
        ("Recover work…", "recover"),
        ("Command line", "prompt"),
        ("Keys", "help"),
        ("Suspend", "suspend"),
        ("Quit", "quit"),
    ]),
    canvas("View", &[
        ("Zoom in", "zoom in"),
        ("Zoom out", "zoom out"),
        ("Zoom to fit", "zoom fit"),
        ("Pan left", "pan -8 0"),
        ("Pan down", "pan 0 4"),
        ("Pan up", "pan 0 -4"),
        ("Pan right", "pan 8 0"),
        ("Mouse on lower half", "mouse-low"),
    ]),
    palette("Mix", &[
        ("More red", "nudge r 1"),
        ("Less red", "nudge r -1"),
        ("More green", "nudge g 1"),
        ("Less green", "nudge g -1"),
        ("More blue", "nudge b 1"),
        ("Less blue", "nudge b -1"),
        ("Next slider", "slider next"),
        ("Slider up", "nudge slider 1"),
        ("Slider down", "nudge slider -1"),
        ("Type a value, then", "slider set"),
        ("RGB or HSL", "slider model"),
        ("Lighten", "nudge all 1"),
        ("Darken", "nudge all -1"),
        ("Hex value…", "hex"),
        ("Depth…", "depth"),
        ("Close the panel", "palette-panel"),
    ]),
    palette("Range", &[
        ("Previous colour", "color -1"),
        ("Next colour", "color +1"),
        ("Row up", "color -32"),
        ("Row down", "color +32"),
        ("Extend left", "range extend -1"),
        ("Extend right", "range extend +1"),
        ("Extend up", "range extend -32"),
        ("Extend down", "range extend +32"),
        ("All colours", "range all"),
        ("Hold the range", "range hold"),
    ]),
    palette("Change", &[
        ("Spread a ramp", "palette spread"),
        ("…in Oklab", "palette spread oklab"),
        ("Flip the colours", "palette flip"),
        ("Negative", "palette negative"),
        ("Grey", "palette grey"),
        ("Snap to the depth", "palette snap"),
        ("Copy held here", "palette copy"),
        ("Swap colours with held", "palette exchange"),
        ("Transparent", "transparent"),
    ]),
    palette("Reorganise", &[
        ("Swap with held", "palette swap"),
        ("Move held here", "palette move"),
        ("Reverse", "palette reverse"),
        ("Sort by hue", "palette sort hue"),
        ("Sort by lightness", "palette sort lightness"),
        ("Sort by usage", "palette sort usage"),
        ("Merge duplicates", "palette merge"),
        ("Drop unused", "palette drop-unused"),
        ("Reduce to…", "prompt palette reduce"),
        ("Remap to a file…", "palette remap"),
    ]),
    palette("Usage", &[
        ("Histogram", "histogram"),
        ("Highlight", "highlight"),
        ("Next pixel", "find next"),
        ("Previous pixel", "find previous"),
        ("Before and after", "compare"),
    ]),
    palette("Cycles", &[
        ("Play the cycles", "cycle play"),
        ("Cycle the range", "cycle add"),
        ("Faster", "cycle faster"),
        ("Slower", "cycle slower"),
        ("Turn around", "cycle reverse"),
        ("Remove the cycle", "cycle remove"),
        ("List the cycles", "cycle list"),
    ]),
    palette("Palettes", &[
        ("Load a palette…", "palette load"),
        ("Built-in palette…", "prompt palette preset"),
        ("Save the palette…", "prompt palette save"),
    ]),
];

/// The groups in the menu bar. The others are only of use as keys.
pub fn menus(context: Context) -> impl Iterator<Item = &'static Group> {
    GROUPS
        .iter()
        .filter(move |group| group.context == context && !matches!(group.title, "Draw" | "Move"))
}

/// What the mouse does. It is not in the keymap.
pub const MOUSE: &[(&str, &str)] = &[
    ("left", "Use the tool"),
    ("right", "…with the background"),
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
    let section = |&Group { title, context, actions }| Section {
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
    #[test]
    fn every_action_is_a_valid_command() {
        for (label, command) in super::GROUPS.iter().flat_map(|group| group.actions) {
            assert_eq!(crate::editor::check_script(label, command), Ok(()));
        }
    }
}
