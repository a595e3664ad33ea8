//! The dialog with a list that is filtered by typing, and details of the selected item beside it.
//!
//! [`Picker`] handles the keys and the layout. What it lists, such as files or video modes,
//! comes from a `PickerSource`.

use ratatui::layout::{Constraint, Layout, Rect};

use super::field::TextField;
use super::{Overlay, Reply};
use crate::editor::Editor;
use crate::keys::{Key, KeyCode};
use crate::ui::screen::{Row, Screen, Target, text_width, truncate_start};
use crate::ui::theme;

/// The size that the dialog asks for on a small screen. On a large one, it grows with the screen.
const MIN_DIALOG_WIDTH: u16 = 80;
const MIN_DIALOG_HEIGHT: u16 = 22;
const MIN_LIST_WIDTH: u16 = 36;

/// One row of a picker's list.
pub struct PickerItem<T> {
    pub label: String,
    /// A few dim words at the right end of the row.
    pub note: String,
    /// What the row stands for. The source gets it back when the row is selected or chosen.
    pub value: T,
}

/// What a picker lists, and what choosing an item does.
pub trait PickerSource {
    type Value;

    /// A word for what Enter does, for the line of hints.
    fn enter_hint(&self) -> &'static str;

    fn title(&self) -> String;

    /// The items to list for what has been typed. The source may take text off the start of the
    /// query, as the file list does with the path of a folder that it moves into.
    fn items(&mut self, query: &mut String) -> Vec<PickerItem<Self::Value>>;

    /// Returns the command line to run for a chosen item. `None` means that the source has moved
    /// on to another list, such as that of a folder, and the picker stays open to show it.
    fn choose(&mut self, value: &Self::Value) -> Option<String>;

    /// Draws the details of the selected item in the area beside the list.
    fn draw_details(
        &mut self,
        screen: &mut Screen,
        area: Rect,
        value: &Self::Value,
        editor: &Editor,
    );
}

/// Whether every word of the query is in the text, in any letter case.
pub fn matches_query(query: &str, text: &str) -> bool {
    let query = query.to_lowercase();
    let text = text.to_lowercase();
    query.split_whitespace().all(|word| text.contains(word))
}

/// Fills the rest of a list's row with a label at the left and a note at the right. The label is
/// shortened to leave a blank cell on either side of the note.
pub fn put_label_and_note(row: &mut Row, label: &str, note: &str, is_selected: bool) {
    let note_columns = text_width(note);
    let label_columns = row.remaining_width().saturating_sub(note_columns + 2);
    row.put(&truncate_start(label, label_columns), theme::PLAIN);

    let note_style = if is_selected { theme::PLAIN } else { theme::DIM };
    row.align_right(note_columns + 1);
    row.put(note, note_style);
}

/// A dialog for choosing one of the items of a source.
pub struct Picker<S: PickerSource> {
    source: S,
    query_field: TextField,
    /// What the source lists for the query.
    items: Vec<PickerItem<S::Value>>,
    /// The index of the highlighted item, or 0 if there are no items.
    selected: usize,
    /// The index of the first item in view.
    first_visible: usize,
    /// How many items fitted when the list was last drawn. It is at least 1.
    visible_rows: usize,
}

impl<S: PickerSource> Picker<S> {
    /// A picker that starts with `query` in its field. Typing replaces that.
    pub fn new(source: S, query: &str) -> Self {
        let mut picker = Self {
            source,
            query_field: TextField::new(query),
            items: Vec::new(),
            selected: 0,
            first_visible: 0,
            visible_rows: 1,
        };
        picker.refresh_items();
        if !query.is_empty() {
            picker.query_field.select_all();
        }
        picker
    }

    /// Asks the source for the items that suit the query, and selects the first.
    fn refresh_items(&mut self) {
        let mut query = self.query_field.text().to_owned();
        self.items = self.source.items(&mut query);
        self.selected = 0;

        // The source may have used up the start of the query.
        if query != self.query_field.text() {
            self.query_field = TextField::new(&query);
        }
    }

    fn choose_selected(&mut self) -> Reply {
        let Some(item) = self.items.get(self.selected) else { return Reply::Stay };
        if let Some(line) = self.source.choose(&item.value) {
            return Reply::Run(line);
        }

        // The source has moved on to another list, to which the old query does not apply.
        self.query_field = TextField::new("");
        self.refresh_items();
        Reply::Stay
    }

    /// Moves the selection down, or up if `rows` is negative. It stops at the ends of the list.
    fn move_selection(&mut self, rows: isize) {
        let last = self.items.len().saturating_sub(1);
        self.selected = self.selected.saturating_add_signed(rows).min(last);
    }

    /// Scrolls no further than it takes to bring the selected item into view.
    fn scroll_to_selection(&mut self) {
        let with_selection_at_bottom = (self.selected + 1).saturating_sub(self.visible_rows);
        let with_selection_at_top = self.selected;
        self.first_visible =
            self.first_visible.clamp(with_selection_at_bottom, with_selection_at_top);
    }

    fn draw_query(&self, screen: &mut Screen, area: Rect) {
        screen.fill(area, theme::BAR);
        let after_prompt = screen.row(area, 0).put("> ", theme::KEY).remaining_area();
        self.query_field.draw(screen, after_prompt);
    }

    fn draw_list(&mut self, screen: &mut Screen, area: Rect) {
        self.visible_rows = usize::from(area.height).max(1);
        self.scroll_to_selection();

        let end = (self.first_visible + self.visible_rows).min(self.items.len());
        for index in self.first_visible..end {
            let row_area = screen.row(area, index - self.first_visible).remaining_area();
            self.draw_item(screen, row_area, index);
        }
    }

    fn draw_item(&self, screen: &mut Screen, area: Rect, index: usize) {
        let item = &self.items[index];
        let is_selected = index == self.selected;
        let background = if is_selected { theme::SELECTED } else { theme::DIALOG };
        screen.fill(area, background);
        screen.add_hotspot(area, Target::Item(index));

        let note = truncate_start(&item.note, usize::from(area.width) / 2);
        let mut row = screen.row(area, 0);
        row.skip(1);
        put_label_and_note(&mut row, &item.label, &note, is_selected);
    }
}

impl<S: PickerSource> Overlay for Picker<S> {
    fn draw(&mut self, screen: &mut Screen, editor: &Editor) {
        let available = screen.above_status();
        let dialog_width = (available.width * 2 / 3).max(MIN_DIALOG_WIDTH);
        let dialog_height = (available.height * 3 / 4).max(MIN_DIALOG_HEIGHT);
        let inside = screen.draw_centered_box(dialog_width, dialog_height, &self.source.title());

        let list_width = (inside.width / 3).max(MIN_LIST_WIDTH);
        let columns = Layout::horizontal([Constraint::Length(list_width), Constraint::Fill(1)]);
        let [left_column, details_area] = columns.spacing(2).areas(inside);
        let rows = Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]);
        let [query_area, list_area] = rows.spacing(1).areas(left_column);

        self.draw_query(screen, query_area);
        self.draw_list(screen, list_area);
        if let Some(item) = self.items.get(self.selected) {
            self.source.draw_details(screen, details_area, &item.value, editor);
        } else {
            screen.row(list_area, 0).put(" Nothing matches", theme::DIM);
        }
    }

    fn hints(&self) -> Vec<(String, String)> {
        let count = self.items.len();
        // An empty list reads "0 of 0".
        let position = (self.selected + 1).min(count);
        let choose = format!("choose ({position} of {count})");
        super::hints(&[
            ("enter", self.source.enter_hint()),
            ("up down", &choose),
            ("esc", "cancel"),
        ])
    }

    fn key(&mut self, key: Key, _: &mut Editor) -> Reply {
        if key.is_cancel() {
            return Reply::Close;
        }
        let page_rows = self.visible_rows as isize;
        match key.code {
            KeyCode::Enter => return self.choose_selected(),
            KeyCode::Down | KeyCode::Tab => self.move_selection(1),
            KeyCode::Up | KeyCode::BackTab => self.move_selection(-1),
            KeyCode::PageDown => self.move_selection(page_rows),
            KeyCode::PageUp => self.move_selection(-page_rows),
            _ => {
                let query_changed = self.query_field.handle_key(key);
                if query_changed {
                    self.refresh_items();
                }
            }
        }
        Reply::Stay
    }

    /// The first click on an item selects it, which shows its details. The second chooses it.
    fn click(&mut self, index: usize, _: &mut Editor) -> Reply {
        if index == self.selected {
            return self.choose_selected();
        }
        self.selected = index;
        Reply::Stay
    }

    fn paste(&mut self, text: &str, _: &mut Editor) {
        self.query_field.insert(text);
        self.refresh_items();
    }
}
