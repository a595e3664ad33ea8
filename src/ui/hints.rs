//! The last line, with the keys that matter now, and the box that follows a prefix key.

use ratatui::layout::Rect;

use super::screen::{Row, Screen, Target, width};
use super::{App, theme};
use crate::editor::Editor;
use crate::editor::tool::Tool;
use crate::keys::{Key, actions, spell};

/// A label and the commands whose keys are shown with it.
type Hint = (&'static str, &'static [&'static str]);

/// These stay when the line is too short for all.
const ALWAYS: [Hint; 3] = [("menu", &["menu"]), ("command", &["prompt"]), ("help", &["help"])];

fn hints(editor: &Editor, counting: bool) -> Vec<Hint> {
    const CANCEL: Hint = ("cancel", &["cancel"]);
    const UNDO: Hint = ("undo", &["undo"]);
    const SAVE: Hint = ("save", &["write"]);
    const COLOR: Hint = ("colour", &["color -1", "color +1"]);
    const ZOOM: Hint = ("zoom", &["zoom in", "zoom out"]);
    if editor.palette_panel.is_open() && counting {
        return vec![
            ("set the slider", &["slider set"]),
            ("nudge by this", &["nudge slider 1", "nudge slider -1"]),
            ("go to this colour", &["color"]),
            CANCEL,
        ];
    }
    if editor.palette_panel.is_open() && editor.colors.range_anchor.is_some() {
        let nudge = ("lighter, darker", &["nudge all 1", "nudge all -1"][..]);
        return vec![
            ("ramp", &["palette spread"]),
            ("hold", &["range hold"]),
            nudge,
            CANCEL,
            ("flip", &["palette flip"]),
            ("cycle", &["cycle add"]),
            UNDO,
        ];
    }
    if editor.palette_panel.is_open() && editor.palette_panel.held.is_some() {
        return vec![
            ("copy here", &["palette copy"]),
            ("swap", &["palette swap"]),
            ("move here", &["palette move"]),
            CANCEL,
            ("swap colours only", &["palette exchange"]),
        ];
    }
    if editor.palette_panel.is_open() {
        return vec![
            ("more", &["nudge r 1", "nudge g 1", "nudge b 1"]),
            ("less", &["nudge r -1", "nudge g -1", "nudge b -1"]),
            ("close", &["cancel"]),
            ("add", &["palette add"]),
            ("type", &["slider set"]),
            ("next slider", &["slider next"]),
            ("slide", &["nudge slider 1", "nudge slider -1"]),
            UNDO,
            SAVE,
            ("range", &["swatch left extend", "swatch right extend"]),
            ("hex", &["hex"]),
            ("before/after", &["compare"]),
        ];
    }
    if editor.pending().floating().is_some() {
        return vec![
            ("place", &["apply"]),
            CANCEL,
            ("flip", &["piece flip x", "piece flip y"]),
            ("turn", &["piece rotate 90"]),
            ("any angle", &["form piece rotate"]),
        ];
    }
    if editor.is_pen_down() {
        return vec![("lift the pen", &["finish"]), COLOR, UNDO, ZOOM];
    }
    const CLIPBOARD: [Hint; 5] = [
        ("copy", &["copy"]),
        ("cut", &["cut"]),
        ("move", &["select move"]),
        ("paste", &["paste in-place"]),
        ("as brush", &["brush grab"]),
    ];
    if let Some(gesture) = editor.pending().gesture() {
        return match editor.tool().point_count() {
            _ if editor.tool() == Tool::Select => {
                [&[("select", &["apply"][..]), CANCEL][..], &CLIPBOARD[..3]].concat()
            }
            Some(count) if count == gesture.points.len() + 1 => {
                vec![("finish", &["apply"]), CANCEL, COLOR, ZOOM]
            }
            _ => vec![("next point", &["apply"]), ("finish", &["finish"]), CANCEL, COLOR, ZOOM],
        };
    }
    if editor.page.selection().is_some()
        && matches!(editor.tool(), Tool::Select | Tool::Lasso | Tool::Wand)
    {
        return [
            &CLIPBOARD[..3],
            &[("deselect", &["cancel"])],
            &CLIPBOARD[3..],
            &[("flip", &["piece flip x", "piece flip y"]), ("crop", &["crop"])],
        ]
        .concat();
    }
    let apply = match editor.tool() {
        Tool::Spray => "spray",
        Tool::Replace => "replace",
        Tool::Text => "type",
        Tool::Wand => "select",
        Tool::Pen => "paint",
        Tool::Eraser => "erase",
        Tool::Fill => "fill",
        Tool::Picker => "pick",
        _ => "start",
    };
    let second: Hint = if editor.tool().is_freehand() {
        ("pen down", &["finish"])
    } else {
        ("pen", &["tool pen"])
    };
    let mut hints = vec![
        (apply, &["apply"][..]),
        second,
        ("palette", &["palette-panel"]),
        UNDO,
        ("pick", &["pick"]),
        COLOR,
        SAVE,
    ];
    hints.insert(if editor.page.view.scale().is_reduced() { 0 } else { hints.len() }, ZOOM);
    if editor.page.document().frame_count() > 1 {
        hints.splice(2..2, [("frame", &["frame -1", "frame +1"][..]), ("play", &["frame play"])]);
    }
    hints.extend([
        ("fill", &["tool fill"][..]),
        ("line", &["tool line"]),
        ("rect", &["tool rect"]),
        ("ellipse", &["tool ellipse"]),
        ("quit", &["quit"]),
    ]);
    hints
}

fn put(row: &mut Row, keys: &str, label: &str, target: Target) {
    row.clickable(target, |row| {
        row.skip(1).put(keys, theme::KEY).skip(1).put(label, theme::DIM).skip(1)
    });
}

fn columns(keys: &str, label: &str) -> usize {
    width(keys) + width(label) + 3
}

pub fn draw(screen: &mut Screen, area: Rect, canvas: Rect, app: &App) {
    let context = app.context();
    let bound = |&(label, commands): &Hint| {
        let keys: Vec<String> = commands
            .iter()
            .map(|command| app.keymap.keys_for(context, command).next())
            .collect::<Option<_>>()?;
        let keys = if keys.iter().any(|sequence| sequence.contains(' ')) {
            vec![keys.join(", ")]
        } else {
            keys
        };
        Some((keys.join(" "), label, commands[0]))
    };
    let mut row = screen.row(area, 0);
    let typed = format!(
        "{} {}",
        app.count.map_or_else(String::new, |count| count.to_string()),
        spell(&app.pending)
    );
    if !typed.trim().is_empty() {
        row.put(&format!(" {} ", typed.trim()), theme::BUSY);
    }
    if !app.pending.is_empty() {
        put(&mut row, "esc", "cancel", Target::Key(crate::keys::KeyCode::Esc.into()));
        return draw_continuations(screen, canvas, app);
    }

    let always: Vec<_> = ALWAYS.iter().filter_map(bound).collect();
    let mut room =
        row.room().saturating_sub(always.iter().map(|(keys, label, _)| columns(keys, label)).sum());
    let fits = |(keys, label, _): &(String, &str, &str)| {
        room.checked_sub(columns(keys, label)).map(|left| room = left).is_some()
    };
    for (keys, label, command) in hints(&app.runner.editor, app.count.is_some())
        .iter()
        .filter_map(bound)
        .take_while(fits)
        .chain(always)
    {
        put(&mut row, &keys, label, Target::Command(command.to_owned()));
    }
}

/// The hints of a dialog, whose keys are not in the keymap.
pub fn draw_fixed(screen: &mut Screen, area: Rect, hints: &[(String, String)]) {
    let mut row = screen.row(area, 0);
    for (keys, label) in hints {
        if columns(keys, label) <= row.room() {
            put(&mut row, keys, label, keys.parse::<Key>().map_or(Target::Nothing, Target::Key));
        }
    }
}

/// The keys that can follow those typed so far.
fn draw_continuations(screen: &mut Screen, canvas: Rect, app: &App) {
    let following =
        app.keymap.active(app.context()).filter(|binding| binding.keys.starts_with(&app.pending));
    let entries: Vec<_> = following
        .map(|binding| {
            (&binding.keys[app.pending.len()..], actions::label(&binding.command), &binding.command)
        })
        .collect();
    let key_width = entries.iter().map(|(keys, ..)| width(&spell(keys))).max().unwrap_or(0);
    let entry_width = (key_width
        + entries.iter().map(|(_, label, _)| width(label)).max().unwrap_or(0)
        + 4) as u16;
    let across =
        entries.len().div_ceil(usize::from(canvas.height.saturating_sub(2)).clamp(1, 12)).max(1);
    let down = entries.len().div_ceil(across);

    let (width, height) = (
        entry_width.saturating_mul(across as u16).saturating_add(2).min(canvas.width),
        (down as u16 + 2).min(canvas.height),
    );
    let inside = screen.frame(
        Rect::new(canvas.right() - width, canvas.bottom() - height, width, height),
        &spell(&app.pending),
    );
    for (number, (keys, label, command)) in entries.into_iter().enumerate() {
        let mut row = screen.row(inside, number % down);
        row.skip(number / down * usize::from(entry_width));
        row.clickable(Target::Key(keys[0]), |row| {
            row.put(&format!("{:key_width$}  ", spell(keys)), theme::KEY).put(label, theme::PLAIN)
        });
        if let Some(index) = command
            .strip_prefix("color recent ")
            .and_then(|number| app.runner.editor.colors.recent.get(number.parse().ok()?))
        {
            row.skip(1).put("  ", theme::PLAIN.bg(ratatui::style::Color::Indexed(index)));
        }
    }
}
