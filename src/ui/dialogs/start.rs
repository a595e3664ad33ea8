//! The start screen. It lists ways to begin, unsaved work, recent files and the samples, with a
//! preview beside the list.

use std::path::PathBuf;

use ratatui::layout::{Constraint, Layout, Rect};

use super::picker::put_label_and_note;
use super::preview::{self, LoadResult, Preview};
use super::{Overlay, Reply};
use crate::commands::script::quote_path;
use crate::editor::Editor;
use crate::editor::samples::SAMPLES;
use crate::keys::{Key, KeyCode};
use crate::store::recovery::{self, UnsavedWork};
use crate::store::{self, recent};
use crate::ui::screen::{Screen, Target, truncate_start};
use crate::ui::theme;

const MAX_UNSAVED_WORK: usize = 5;
const MAX_RECENT_FILES: usize = 5;

/// On a large screen, the content grows no further than this, and is centred.
const MAX_CONTENT_WIDTH: u16 = 140;
const MAX_CONTENT_HEIGHT: u16 = 36;
/// The heading, and a blank row below it.
const HEADING_ROWS: u16 = 2;
const MIN_LIST_WIDTH: u16 = 34;
const MAX_NOTE_WIDTH: usize = 15;

/// A way to begin that is always offered, at the top of the list, and has a key of its own.
struct Shortcut {
    key: char,
    label: &'static str,
    note: &'static str,
    command: &'static str,
}

const SHORTCUTS: [Shortcut; 4] = [
    Shortcut { key: 'n', label: "New picture", note: "", command: "new" },
    Shortcut { key: 'm', label: "New for a machine", note: "ZX, NES…", command: "new machine" },
    Shortcut { key: 'o', label: "Open", note: "", command: "open" },
    Shortcut { key: 't', label: "Tutorial", note: "five minutes", command: "tutor" },
];

/// Something that the user can choose on the start screen.
struct StartOption {
    /// The title that the option is listed under. The shortcuts have an empty one.
    section: &'static str,
    /// The key that chooses the option at once, if there is one.
    key: Option<char>,
    label: String,
    /// A few dim words at the right end of the row.
    note: String,
    /// The command line that choosing the option runs.
    command: String,
    /// What is previewed while the option is selected.
    picture: PictureSource,
}

impl StartOption {
    fn for_shortcut(shortcut: &Shortcut) -> Self {
        Self {
            section: "",
            key: Some(shortcut.key),
            label: shortcut.label.to_owned(),
            note: shortcut.note.to_owned(),
            command: shortcut.command.to_owned(),
            // A shortcut has no picture of its own, so the first sample fills the space.
            picture: PictureSource::Sample { index: 0 },
        }
    }

    fn for_unsaved_work(work: UnsavedWork) -> Self {
        Self {
            section: "Unsaved work",
            key: None,
            label: work.name(),
            note: work.state(),
            command: format!("recover {}", work.id),
            picture: PictureSource::UnsavedWork { id: work.id },
        }
    }

    fn for_recent_file(path: PathBuf) -> Self {
        Self {
            section: "Recent",
            key: None,
            label: store::display_name(&path),
            note: store::display_name(store::folder_of(&path)),
            command: format!("open {}", quote_path(&path)),
            picture: PictureSource::File(path),
        }
    }

    fn for_sample(index: usize) -> Self {
        let sample = &SAMPLES[index];
        Self {
            section: "Samples",
            key: None,
            label: sample.name.to_owned(),
            note: sample.about.to_owned(),
            command: format!("sample {}", sample.name),
            picture: PictureSource::Sample { index },
        }
    }
}

/// Where the picture for a preview comes from.
#[derive(Clone, PartialEq)]
enum PictureSource {
    Sample { index: usize },
    File(PathBuf),
    UnsavedWork { id: String },
}

impl PictureSource {
    fn load(&self) -> LoadResult {
        match self {
            Self::Sample { index } => preview::load_sample(&SAMPLES[*index]),
            Self::File(path) => preview::load_file(path),
            Self::UnsavedWork { id } => preview::load_unsaved_work(id, "not saved"),
        }
    }
}

/// What one row of the list shows.
#[derive(PartialEq)]
enum ListRow {
    Blank,
    SectionTitle(&'static str),
    StartOption { index: usize },
}

/// The start screen, which covers everything but the line of hints.
pub struct StartScreen {
    /// The options in the order of the list. There are always some.
    options: Vec<StartOption>,
    /// The index of the highlighted option.
    selected: usize,
    preview: Preview<PictureSource>,
}

impl StartScreen {
    pub fn new() -> Self {
        let unsaved_work = recovery::list_unsaved().into_iter().take(MAX_UNSAVED_WORK);
        let recent_files = recent::list().into_iter().take(MAX_RECENT_FILES);

        let mut options = Vec::new();
        options.extend(SHORTCUTS.iter().map(StartOption::for_shortcut));
        options.extend(unsaved_work.map(StartOption::for_unsaved_work));
        options.extend(recent_files.map(StartOption::for_recent_file));
        options.extend((0..SAMPLES.len()).map(StartOption::for_sample));
        Self { options, selected: 0, preview: Preview::new() }
    }

    /// The index of the option that has this key as its own.
    fn option_for_key(&self, key: Key) -> Option<usize> {
        let character = key.character()?;
        self.options.iter().position(|option| option.key == Some(character))
    }

    fn choose(&self, index: usize) -> Reply {
        Reply::Run(self.options[index].command.clone())
    }

    /// The whole list: the options, with a blank row and a title wherever the section changes.
    fn list_rows(&self) -> Vec<ListRow> {
        let mut rows = Vec::new();
        for (index, option) in self.options.iter().enumerate() {
            let starts_section = index > 0 && self.options[index - 1].section != option.section;
            if starts_section {
                rows.push(ListRow::Blank);
                rows.push(ListRow::SectionTitle(option.section));
            }
            rows.push(ListRow::StartOption { index });
        }
        rows
    }

    fn draw_list(&self, screen: &mut Screen, area: Rect) {
        let rows = self.list_rows();

        // The list scrolls only as far as it takes to show the selected option in its last row.
        let selection = ListRow::StartOption { index: self.selected };
        let selected_row = rows.iter().position(|row| *row == selection).unwrap_or(0);
        let scroll = (selected_row + 1).saturating_sub(area.height.into());

        for (row_number, row) in rows.into_iter().skip(scroll).enumerate() {
            match row {
                ListRow::Blank => {}
                ListRow::SectionTitle(title) => {
                    screen.row(area, row_number).skip(1).put(title, theme::TITLE);
                }
                ListRow::StartOption { index } => {
                    let row_area = screen.row(area, row_number).remaining_area();
                    self.draw_option(screen, row_area, index);
                }
            }
        }
    }

    fn draw_option(&self, screen: &mut Screen, area: Rect, index: usize) {
        let option = &self.options[index];
        let is_selected = index == self.selected;
        let background = if is_selected { theme::SELECTED } else { theme::PANEL };
        screen.fill(area, background);
        screen.add_hotspot(area, Target::Item(index));

        let key = option.key.unwrap_or(' ');
        let note = truncate_start(&option.note, MAX_NOTE_WIDTH);
        let mut row = screen.row(area, 0);
        row.put(&format!(" {key} "), theme::KEY);
        put_label_and_note(&mut row, &option.label, &note, is_selected);
    }
}

impl Overlay for StartScreen {
    fn draw(&mut self, screen: &mut Screen, _: &Editor) {
        let backdrop = screen.above_status().union(screen.status_line);
        screen.fill(backdrop, theme::PANEL);
        screen.add_hotspot(backdrop, Target::Nothing);
        let areas = Areas::within(backdrop);

        let mut heading = screen.row(areas.heading, 0);
        heading.put(" dacpaint ", theme::BADGE);
        heading.put("  a pixel editor for indexed pictures", theme::DIM);

        self.draw_list(screen, areas.list);

        let picture = &self.options[self.selected].picture;
        self.preview.draw(screen, areas.preview, picture, || picture.load());
    }

    fn hints(&self) -> Vec<(String, String)> {
        super::hints(&[
            ("enter", "go"),
            ("up down", "choose"),
            ("esc", "to the canvas"),
            ("?", "help"),
            ("q", "quit"),
        ])
    }

    fn key(&mut self, key: Key, _: &mut Editor) -> Reply {
        // The selection wraps around at both ends of the list.
        let count = self.options.len();
        match key.code {
            KeyCode::Down | KeyCode::Tab | KeyCode::Char('j') => {
                self.selected = (self.selected + 1) % count;
                Reply::Stay
            }
            KeyCode::Up | KeyCode::BackTab | KeyCode::Char('k') => {
                self.selected = (self.selected + count - 1) % count;
                Reply::Stay
            }
            KeyCode::Enter => self.choose(self.selected),
            KeyCode::Char('q') => Reply::Run("quit".into()),
            KeyCode::Esc => Reply::Close,
            _ => match self.option_for_key(key) {
                Some(index) => self.choose(index),
                None => Reply::Pass(key),
            },
        }
    }

    fn click(&mut self, index: usize, _: &mut Editor) -> Reply {
        self.choose(index)
    }
}

/// The parts of the start screen: a heading, and below it the list and the preview side by side.
struct Areas {
    heading: Rect,
    list: Rect,
    preview: Rect,
}

impl Areas {
    fn within(backdrop: Rect) -> Self {
        // Even a small screen keeps a margin: a column on either side, and one row.
        let content_width = backdrop.width.saturating_sub(2).min(MAX_CONTENT_WIDTH);
        let content_height = backdrop.height.saturating_sub(1).min(MAX_CONTENT_HEIGHT);
        let content =
            backdrop.centered(Constraint::Max(content_width), Constraint::Max(content_height));

        let rows = Layout::vertical([Constraint::Length(HEADING_ROWS), Constraint::Fill(1)]);
        let [heading, body] = rows.areas(content);

        let list_width = (content.width * 2 / 7).max(MIN_LIST_WIDTH);
        let columns = Layout::horizontal([Constraint::Length(list_width), Constraint::Fill(1)]);
        let [list, preview] = columns.spacing(3).areas(body);
        Self { heading, list, preview }
    }
}
