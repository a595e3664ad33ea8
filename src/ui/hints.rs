//! The last line of the screen, with the keys that matter now.

use ratatui::layout::Rect;

use super::screen::{Row, Screen, Target, text_width};
use super::{App, continuations, theme};
use crate::editor::Editor;
use crate::editor::tool::{Gesture, Tool};
use crate::keys::{Key, KeyCode, format_keys};

/// A label, and the command lines whose keys are shown before it. A click runs the first line.
#[derive(Clone, Copy)]
struct Hint {
    label: &'static str,
    lines: &'static [&'static str],
}

const fn hint(label: &'static str, lines: &'static [&'static str]) -> Hint {
    Hint { label, lines }
}

const CANCEL: Hint = hint("cancel", &["cancel"]);
const COLOR: Hint = hint("colour", &["color -1", "color +1"]);
const COPY: Hint = hint("copy", &["copy"]);
const CUT: Hint = hint("cut", &["cut"]);
const FLIP: Hint = hint("flip", &["piece flip x", "piece flip y"]);
const MOVE: Hint = hint("move", &["select move"]);
const SAVE: Hint = hint("save", &["write"]);
const UNDO: Hint = hint("undo", &["undo"]);
const ZOOM: Hint = hint("zoom", &["zoom in", "zoom out"]);

/// These end the line, and stay when it is too short for the others.
const ALWAYS: [Hint; 3] =
    [hint("menu", &["menu"]), hint("command", &["prompt"]), hint("help", &["help"])];

/// The hints for what the user is doing, with the most useful first.
fn current_hints(editor: &Editor, has_count: bool) -> Vec<Hint> {
    let has_selection_tool = matches!(editor.tool(), Tool::Select | Tool::Lasso | Tool::Wand);
    if editor.palette_panel.is_open() {
        palette_hints(editor, has_count)
    } else if editor.pending().floating().is_some() {
        let turn = hint("turn", &["piece rotate 90"]);
        vec![
            hint("place", &["apply"]),
            CANCEL,
            FLIP,
            turn,
            hint("any angle", &["form piece rotate"]),
        ]
    } else if editor.is_pen_down() {
        vec![hint("lift the pen", &["finish"]), COLOR, UNDO, ZOOM]
    } else if let Some(gesture) = editor.pending().gesture() {
        shape_hints(editor.tool(), gesture)
    } else if editor.page.selection().is_some() && has_selection_tool {
        vec![
            COPY,
            CUT,
            MOVE,
            hint("deselect", &["cancel"]),
            hint("paste", &["paste in-place"]),
            hint("as brush", &["brush grab"]),
            FLIP,
            hint("crop", &["crop"]),
        ]
    } else {
        drawing_hints(editor)
    }
}

fn palette_hints(editor: &Editor, has_count: bool) -> Vec<Hint> {
    if has_count {
        vec![
            hint("set the slider", &["slider set"]),
            hint("nudge by this", &["nudge slider 1", "nudge slider -1"]),
            hint("go to this colour", &["color"]),
            CANCEL,
        ]
    } else if editor.colors.range_anchor.is_some() {
        vec![
            hint("ramp", &["palette spread"]),
            hint("hold", &["range hold"]),
            hint("lighter, darker", &["nudge all 1", "nudge all -1"]),
            CANCEL,
            hint("flip", &["palette flip"]),
            hint("cycle", &["cycle add"]),
            UNDO,
        ]
    } else if editor.palette_panel.held.is_some() {
        vec![
            hint("copy here", &["palette copy"]),
            hint("swap", &["palette swap"]),
            hint("move here", &["palette move"]),
            CANCEL,
            hint("swap colours only", &["palette exchange"]),
        ]
    } else {
        vec![
            hint("more", &["nudge r 1", "nudge g 1", "nudge b 1"]),
            hint("less", &["nudge r -1", "nudge g -1", "nudge b -1"]),
            hint("close", &["cancel"]),
            hint("add", &["palette add"]),
            hint("type", &["slider set"]),
            hint("next slider", &["slider next"]),
            hint("slide", &["nudge slider 1", "nudge slider -1"]),
            UNDO,
            SAVE,
            hint("range", &["swatch left extend", "swatch right extend"]),
            hint("hex", &["hex"]),
            hint("before/after", &["compare"]),
        ]
    }
}

/// The hints for a shape that has some of its points.
fn shape_hints(tool: Tool, gesture: &Gesture) -> Vec<Hint> {
    let lacks_one_point = tool.point_count() == Some(gesture.points.len() + 1);
    if tool == Tool::Select {
        vec![hint("select", &["apply"]), CANCEL, COPY, CUT, MOVE]
    } else if lacks_one_point {
        vec![hint("finish", &["apply"]), CANCEL, COLOR, ZOOM]
    } else {
        vec![hint("next point", &["apply"]), hint("finish", &["finish"]), CANCEL, COLOR, ZOOM]
    }
}

/// The hints for when nothing has been begun.
fn drawing_hints(editor: &Editor) -> Vec<Hint> {
    let verb = match editor.tool() {
        Tool::Pen => "paint",
        Tool::Eraser => "erase",
        Tool::Spray => "spray",
        Tool::Fill => "fill",
        Tool::Replace => "replace",
        Tool::Text => "type",
        Tool::Picker => "pick",
        Tool::Wand => "select",
        _ => "start",
    };
    let mut hints = vec![hint(verb, &["apply"])];
    if editor.tool().is_freehand() {
        hints.push(hint("pen down", &["finish"]));
    } else {
        hints.push(hint("pen", &["tool pen"]));
    }
    hints.extend([hint("palette", &["palette-panel"]), UNDO, hint("pick", &["pick"]), COLOR, SAVE]);

    // In a reduced view single pixels do not show, so zooming in is the first thing to do.
    if editor.page.view.scale().is_reduced() {
        hints.insert(0, ZOOM);
    } else {
        hints.push(ZOOM);
    }
    // These go near the front, where they show on a narrow screen too.
    if editor.page.document().frame_count() > 1 {
        hints.insert(2, hint("frame", &["frame -1", "frame +1"]));
        hints.insert(3, hint("play", &["frame play"]));
    }
    hints.extend([
        hint("fill", &["tool fill"]),
        hint("line", &["tool line"]),
        hint("rect", &["tool rect"]),
        hint("ellipse", &["tool ellipse"]),
        hint("quit", &["quit"]),
    ]);
    hints
}

/// Keys and their label, as they are drawn.
struct KeyHint<'a> {
    keys: String,
    label: &'a str,
    /// What a click on it does.
    target: Target,
}

impl KeyHint<'_> {
    /// Looks up a hint's keys. Returns `None` if the keymap lacks a key for any of its lines.
    fn look_up(hint: Hint, app: &App) -> Option<Self> {
        let mut sequences = Vec::new();
        for line in hint.lines {
            sequences.push(app.keymap.keys_for(app.context(), line).next()?);
        }
        // Spaces separate the keys of a sequence, so several sequences need commas.
        let has_long_sequence = sequences.iter().any(|sequence| sequence.contains(' '));
        let keys = sequences.join(if has_long_sequence { ", " } else { " " });
        Some(Self { keys, label: hint.label, target: Target::Command(hint.lines[0].to_owned()) })
    }

    /// The columns that it takes, with a space before, between and after.
    fn width(&self) -> usize {
        text_width(&self.keys) + text_width(self.label) + 3
    }

    fn draw(self, row: &mut Row) {
        row.clickable(self.target, |row| {
            row.skip(1).put(&self.keys, theme::KEY).skip(1).put(self.label, theme::DIM).skip(1)
        });
    }
}

/// Draws the hints into `area`. After the first key of a sequence, a box over the `canvas` lists
/// how it can go on instead.
pub fn draw(screen: &mut Screen, area: Rect, canvas: Rect, app: &App) {
    let mut row = screen.row(area, 0);
    let count = app.count.map(|count| count.to_string()).unwrap_or_default();
    let typed = format!("{count} {}", format_keys(&app.pending_keys));
    if !typed.trim().is_empty() {
        row.put(&format!(" {} ", typed.trim()), theme::BUSY_BADGE);
    }
    if !app.pending_keys.is_empty() {
        KeyHint { keys: "esc".into(), label: "cancel", target: Target::Key(KeyCode::Esc.into()) }
            .draw(&mut row);
        continuations::draw(screen, canvas, app);
        return;
    }

    let look_up = |hint| KeyHint::look_up(hint, app);
    let always: Vec<KeyHint> = ALWAYS.into_iter().filter_map(look_up).collect();
    let reserved: usize = always.iter().map(KeyHint::width).sum();
    for hint in
        current_hints(&app.runner.editor, app.count.is_some()).into_iter().filter_map(look_up)
    {
        if hint.width() + reserved > row.remaining_width() {
            break;
        }
        hint.draw(&mut row);
    }
    for hint in always {
        hint.draw(&mut row);
    }
}

/// Draws the hints of a dialog, whose keys are not in the keymap.
pub fn draw_fixed(screen: &mut Screen, area: Rect, hints: &[(String, String)]) {
    let mut row = screen.row(area, 0);
    for (keys, label) in hints {
        // A hint for a single key can be clicked in place of that key.
        let target = keys.parse::<Key>().map_or(Target::Nothing, Target::Key);
        let hint = KeyHint { keys: keys.clone(), label, target };
        if hint.width() <= row.remaining_width() {
            hint.draw(&mut row);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::commands::check_line;
    use crate::commands::testing::editor;

    #[test]
    fn every_hint_is_for_a_valid_command_line() {
        let states = [
            "frame add",
            "tool fill",
            "palette-panel",
            "palette-panel; range 1-3",
            "palette-panel; range hold",
            "copy; paste",
            "pen-down",
            "select",
            "line",
            "polygon",
            "tool select; select all",
        ];
        for state in states {
            let mut editor = editor("12");
            editor.run(state);
            let hints =
                [current_hints(&editor, false), current_hints(&editor, true), ALWAYS.to_vec()];
            for line in hints.concat().iter().flat_map(|hint| hint.lines) {
                assert!(check_line(line).is_ok(), "{line}");
            }
        }
    }
}
