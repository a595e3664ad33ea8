//! The help dialog, which lists the keys of the active keymap in as many columns as fit.

use ratatui::layout::Rect;

use super::{Overlay, Reply};
use crate::editor::Editor;
use crate::keys::keymap::{Context, Keymap};
use crate::keys::{Key, KeyCode, actions};
use crate::ui::screen::{BORDERS, BOX_MARGIN_COLUMNS, Screen, text_width};
use crate::ui::theme;

/// The width of a column of sections, including one blank cell before the next column.
const COLUMN_WIDTH: usize = 38;
const MAX_COLUMNS: usize = 5;
/// The width to which the keys of a row are padded. A space and the label follow them.
const KEYS_WIDTH: usize = 14;

/// A list of all keys and mouse actions, which scrolls if it is taller than the screen.
pub struct Help {
    sections: Vec<Section>,
    /// How many rows are scrolled off the top.
    scroll: usize,
    /// How many rows fitted in the dialog when it was last drawn.
    visible_rows: usize,
    /// How many rows the tallest column had when the dialog was last drawn.
    total_rows: usize,
}

impl Help {
    /// Lists a keymap, starting with the sections whose keys work in `context`.
    pub fn new(keymap: &Keymap, context: Context) -> Self {
        let mut reference = actions::key_reference(keymap);
        reference.sort_by_key(|section| section.context != context);

        let mut sections: Vec<Section> = reference.into_iter().map(Section::for_keys).collect();
        sections.push(Section::for_mouse());
        Self { sections, scroll: 0, visible_rows: 0, total_rows: 0 }
    }

    /// Draws the rows of a section that are not scrolled out of view.
    fn draw_section(&self, screen: &mut Screen, inside: Rect, section: &Section, at: Position) {
        let column_area = Rect {
            x: inside.x + (at.column * COLUMN_WIDTH) as u16,
            width: inside.width.min(COLUMN_WIDTH as u16 - 1),
            ..inside
        };

        if let Some(row_in_view) = at.title_row.checked_sub(self.scroll) {
            screen.row(column_area, row_in_view).put(section.title, theme::TITLE);
        }

        let first_row = at.title_row + 1;
        for (offset, KeyRow { keys, label }) in section.rows.iter().enumerate() {
            let Some(row_in_view) = (first_row + offset).checked_sub(self.scroll) else { continue };
            let mut row = screen.row(column_area, row_in_view);
            row.put(&format!("{keys:KEYS_WIDTH$} "), theme::KEY);
            row.put(label, theme::PLAIN);
        }
    }
}

impl Overlay for Help {
    fn draw(&mut self, screen: &mut Screen, _: &Editor) {
        let available_width =
            usize::from(screen.status_line.width.saturating_sub(BOX_MARGIN_COLUMNS));
        let column_count = (available_width / COLUMN_WIDTH).clamp(1, MAX_COLUMNS);
        let layout = ColumnLayout::new(&self.sections, column_count);

        let dialog_width = (column_count * COLUMN_WIDTH) as u16 + BOX_MARGIN_COLUMNS;
        let dialog_height = layout.height as u16 + BORDERS;
        let inside = screen.draw_centered_box(dialog_width, dialog_height, "Keys");

        self.visible_rows = inside.height.into();
        self.total_rows = layout.height;
        let max_scroll = self.total_rows.saturating_sub(self.visible_rows);
        self.scroll = self.scroll.min(max_scroll);

        for (section, position) in self.sections.iter().zip(layout.positions) {
            self.draw_section(screen, inside, section, position);
        }
    }

    fn hints(&self) -> Vec<(String, String)> {
        if self.total_rows <= self.visible_rows {
            return super::hints(&[("esc", "close")]);
        }
        let percent_seen = 100 * (self.scroll + self.visible_rows) / self.total_rows;
        let more = format!("more ({percent_seen}%)");
        super::hints(&[("space", &more), ("down", "scroll"), ("up", "back"), ("esc", "close")])
    }

    fn key(&mut self, key: Key, _: &mut Editor) -> Reply {
        // Paging keeps one row of the old page in view.
        let page_rows = self.visible_rows.saturating_sub(1).max(1) as isize;
        let rows_down = match key.code {
            KeyCode::Down | KeyCode::Char('j') => 1,
            KeyCode::Up | KeyCode::Char('k') => -1,
            KeyCode::PageDown | KeyCode::Char(' ') => page_rows,
            KeyCode::PageUp => -page_rows,
            KeyCode::Char(':') => return Reply::Run("prompt".into()),
            _ => return Reply::Close,
        };
        // This can overshoot the end. Drawing knows the height, and scrolls back.
        self.scroll = self.scroll.saturating_add_signed(rows_down);
        Reply::Stay
    }
}

/// A title, and the rows below it.
struct Section {
    title: &'static str,
    rows: Vec<KeyRow>,
}

/// Some keys or a mouse action, and what they do.
struct KeyRow {
    keys: String,
    label: String,
}

impl Section {
    fn for_keys(section: actions::Section) -> Self {
        let mut rows = Vec::new();
        for actions::ActionRow { keys, label } in section.rows {
            rows.push(KeyRow { keys: join_keys_that_fit(&keys), label: label.to_owned() });
        }
        Self { title: section.title, rows }
    }

    fn for_mouse() -> Self {
        let mut rows = Vec::new();
        for &(action, label) in actions::MOUSE {
            rows.push(KeyRow { keys: action.to_owned(), label: label.to_owned() });
        }
        Self { title: "Mouse", rows }
    }

    /// The rows that the section takes, with its title and the blank row after it.
    fn height(&self) -> usize {
        self.rows.len() + 2
    }
}

/// Joins as many of a command's keys as fit in [`KEYS_WIDTH`]. The first is always there.
fn join_keys_that_fit(keys: &[String]) -> String {
    let Some((first, others)) = keys.split_first() else { return String::new() };
    let mut joined = first.clone();
    for key in others {
        let addition = format!(", {key}");
        if text_width(&joined) + text_width(&addition) <= KEYS_WIDTH {
            joined.push_str(&addition);
        }
    }
    joined
}

/// How the sections are shared out among the columns.
struct ColumnLayout {
    /// The position of each section, in the order of the sections.
    positions: Vec<Position>,
    /// The rows of the tallest column.
    height: usize,
}

/// Where a section starts, before scrolling.
#[derive(Clone, Copy)]
struct Position {
    column: usize,
    title_row: usize,
}

impl ColumnLayout {
    /// Adds each section to the column that is shortest so far, so that the first sections all
    /// start at the top.
    fn new(sections: &[Section], column_count: usize) -> Self {
        let mut column_heights = vec![0; column_count];
        let mut positions = Vec::new();
        for section in sections {
            let shortest = (0..column_count).min_by_key(|&column| column_heights[column]);
            let column = shortest.unwrap_or(0);
            positions.push(Position { column, title_row: column_heights[column] });
            column_heights[column] += section.height();
        }

        // The last section of a column needs no blank row after it.
        let tallest = column_heights.into_iter().max().unwrap_or(0);
        Self { positions, height: tallest.saturating_sub(1) }
    }
}
