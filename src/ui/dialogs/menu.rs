//! The menus that open from the menu bar.

use ratatui::layout::Rect;

use super::{Overlay, Reply};
use crate::commands::Runner;
use crate::commands::table::MenuEntry;
use crate::editor::Editor;
use crate::keys::keymap::{Context, Keymap};
use crate::keys::{Key, KeyCode, actions};
use crate::ui::screen::{BORDERS, Screen, Target, text_width};
use crate::ui::{menu_bar, theme};

/// What stands before the label of an entry that is on.
const ON_MARK: &str = "✓";
/// The columns of a row besides its label and key: the mark and a space, two between, and two after,
/// which keep the key away from the mark of the next column.
const ROW_PADDING: usize = 6;

/// One row of a menu. Its state is looked up once, when the menus open.
struct MenuRow {
    entry: &'static MenuEntry,
    /// The first key that runs the entry, or nothing if it has none.
    key: String,
    is_on: bool,
    applies: bool,
}

/// All the menus of a context, of which one is open.
///
/// The items that can be clicked are numbered with the titles first, and then the open menu's rows.
pub struct Menu {
    context: Context,
    menus: Vec<Vec<MenuRow>>,
    open_menu: usize,
    chosen_row: usize,
}

impl Menu {
    /// Opens the menu with this title, or else the first.
    pub fn new(title: &str, keymap: &Keymap, runner: &Runner) -> Self {
        let context = Context::of(&runner.editor);
        let row = |entry: &'static MenuEntry| MenuRow {
            entry,
            key: keymap.keys_for(context, &entry.line).next().unwrap_or_default(),
            is_on: entry.is_on(runner),
            applies: entry.command.is_applicable(runner),
        };
        let menus = actions::menus(context)
            .map(|group| actions::entries_of(group).map(row).collect())
            .collect();
        let open_menu = actions::menus(context)
            .position(|group| group.title().eq_ignore_ascii_case(title))
            .unwrap_or(0);
        Self { context, menus, open_menu, chosen_row: 0 }
    }

    fn rows(&self) -> &[MenuRow] {
        &self.menus[self.open_menu]
    }

    fn chosen_line(&self) -> &str {
        &self.rows()[self.chosen_row].entry.line
    }

    fn open(&mut self, menu: usize) {
        self.open_menu = menu;
        self.chosen_row = 0;
    }

    /// The row that a clickable item stands for, if it is not a title.
    fn row_of_item(&self, item: usize) -> Option<usize> {
        item.checked_sub(self.menus.len()).filter(|&row| row < self.rows().len())
    }

    fn draw_row(&self, screen: &mut Screen, area: Rect, number: usize) {
        let row = &self.rows()[number];
        let is_chosen = number == self.chosen_row;
        screen.fill(area, if is_chosen { theme::SELECTED } else { theme::DIALOG });
        screen.add_hotspot(area, Target::Item(self.menus.len() + number));

        // The faintest grey cannot be read on the highlight.
        let dimmed = if is_chosen { theme::DIM } else { theme::FAINT };
        let label_style = if row.applies { theme::PLAIN } else { dimmed };
        let key_style = if row.applies { theme::KEY } else { dimmed };
        screen
            .row(area, 0)
            .put(if row.is_on { ON_MARK } else { " " }, theme::GOOD)
            .skip(1)
            .put(row.entry.action.label, label_style)
            .align_right(text_width(&row.key) + 2)
            .put(&row.key, key_style);
    }
}

impl Overlay for Menu {
    fn draw(&mut self, screen: &mut Screen, _: &Editor) {
        let bar = screen.menu_bar;
        let titles = menu_bar::titles(bar, self.context);
        for (number, title) in titles.iter().enumerate() {
            screen.add_hotspot(title.area, Target::Item(number));
        }
        let title = titles[self.open_menu];
        screen.row(title.area, 0).put(&format!(" {} ", title.group.title()), theme::SELECTED);

        // The menu opens upwards from the bar, in as many columns as that takes.
        let rows = self.rows();
        let room_above = usize::from(bar.y.saturating_sub(BORDERS)).max(1);
        let column_count = rows.len().div_ceil(room_above);
        let rows_per_column = rows.len().div_ceil(column_count);
        let row_widths = rows
            .iter()
            .map(|row| text_width(row.entry.action.label) + text_width(&row.key) + ROW_PADDING);
        let column_width = row_widths.max().unwrap_or(0) as u16;

        let menu_width = (column_width * column_count as u16 + BORDERS).min(bar.width);
        let menu_height = rows_per_column as u16 + BORDERS;
        let left = title.area.x.min(bar.width - menu_width);
        let area = Rect::new(left, bar.y.saturating_sub(menu_height), menu_width, menu_height);
        let inside = screen.draw_box(area, "");
        for number in 0..rows.len() {
            // A highlight reaches to the border, so rows do not keep the frame's margin.
            let x = area.x + 1 + (number / rows_per_column) as u16 * column_width;
            let y = inside.y + (number % rows_per_column) as u16;
            self.draw_row(screen, Rect::new(x, y, column_width, 1).intersection(area), number);
        }
    }

    fn hints(&self) -> Vec<(String, String)> {
        super::hints(&[
            ("enter", "run"),
            ("left right", "other menus"),
            ("esc", "close"),
            (":", self.chosen_line()),
        ])
    }

    fn key(&mut self, key: Key, _: &mut Editor) -> Reply {
        let menu_count = self.menus.len();
        let row_count = self.rows().len();
        match key.code {
            KeyCode::Down | KeyCode::Char('j') => {
                self.chosen_row = (self.chosen_row + 1) % row_count
            }
            KeyCode::Up | KeyCode::Char('k') => {
                self.chosen_row = (self.chosen_row + row_count - 1) % row_count
            }
            KeyCode::Right | KeyCode::Tab | KeyCode::Char('l') => {
                self.open((self.open_menu + 1) % menu_count)
            }
            KeyCode::Left | KeyCode::BackTab | KeyCode::Char('h') => {
                self.open((self.open_menu + menu_count - 1) % menu_count);
            }
            // A dimmed entry runs too, so that its command can say why it does not apply.
            KeyCode::Enter | KeyCode::Char(' ') => {
                return Reply::Run(self.chosen_line().to_owned());
            }
            KeyCode::Char(':') => return Reply::Run(format!("prompt {}", self.chosen_line())),
            _ if key.is_cancel() => return Reply::Close,
            _ => return Reply::Pass(key),
        }
        Reply::Stay
    }

    fn hover(&mut self, item: usize) {
        if let Some(row) = self.row_of_item(item) {
            self.chosen_row = row;
        }
    }

    fn click(&mut self, item: usize, _: &mut Editor) -> Reply {
        if let Some(row) = self.row_of_item(item) {
            return Reply::Run(self.rows()[row].entry.line.clone());
        }
        if item == self.open_menu {
            return Reply::Close;
        }
        if item < self.menus.len() {
            self.open(item);
        }
        Reply::Stay
    }
}
