//! The box that opens after the first key of a sequence, and lists the keys that can follow.

use ratatui::layout::Rect;
use ratatui::style::Color;

use super::screen::{BORDERS, Screen, Target, text_width};
use super::{App, theme};
use crate::commands::table;
use crate::keys::{Key, actions, format_keys};

/// With more entries than this, the box gets more columns.
const MAX_ROWS: usize = 12;
/// The columns of an entry besides its keys and its label: two between them, and two after.
const ENTRY_PADDING: usize = 4;

/// One way to go on with the keys typed so far.
struct Continuation<'a> {
    remaining_keys: &'a [Key],
    label: &'a str,
    /// The colour that it chooses, if it chooses one.
    swatch: Option<u8>,
}

fn continuations(app: &App) -> Vec<Continuation<'_>> {
    let mut continuations = Vec::new();
    for binding in app.keymap.active_bindings(app.context()) {
        if let Some(remaining_keys) = binding.keys.strip_prefix(app.pending_keys.as_slice())
            // The context may have changed since the first key, to one where that is a whole binding.
            && !remaining_keys.is_empty()
        {
            continuations.push(Continuation {
                remaining_keys,
                label: actions::label(&binding.command),
                swatch: table::swatch(&app.runner.editor, &binding.command),
            });
        }
    }
    continuations
}

/// Draws the box in the bottom right corner of the canvas.
pub fn draw(screen: &mut Screen, canvas: Rect, app: &App) {
    let entries = continuations(app);
    let key_width = entries
        .iter()
        .map(|entry| text_width(&format_keys(entry.remaining_keys)))
        .max()
        .unwrap_or(0);
    let label_width = entries.iter().map(|entry| text_width(entry.label)).max().unwrap_or(0);
    let entry_width = key_width + label_width + ENTRY_PADDING;

    let room = usize::from(canvas.height.saturating_sub(BORDERS)).clamp(1, MAX_ROWS);
    let column_count = entries.len().div_ceil(room).max(1);
    let row_count = entries.len().div_ceil(column_count);
    let box_width =
        (entry_width * column_count + usize::from(BORDERS)).min(canvas.width.into()) as u16;
    let box_height = (row_count as u16 + BORDERS).min(canvas.height);
    let area =
        Rect::new(canvas.right() - box_width, canvas.bottom() - box_height, box_width, box_height);
    let inside = screen.draw_box(area, &format_keys(&app.pending_keys));

    for (number, entry) in entries.iter().enumerate() {
        let mut row = screen.row(inside, number % row_count);
        row.skip(number / row_count * entry_width);
        let keys = format!("{:key_width$}  ", format_keys(entry.remaining_keys));
        row.clickable(Target::Key(entry.remaining_keys[0]), |row| {
            row.put(&keys, theme::KEY).put(entry.label, theme::PLAIN)
        });
        if let Some(index) = entry.swatch {
            row.skip(1).put("  ", theme::PLAIN.bg(Color::Indexed(index)));
        }
    }
}
