//! The dialogs that choose a file to open or a name to save under. Both are a [`Picker`] over
//! the content of one folder.

use std::path::{Path, PathBuf};

use ratatui::layout::Rect;

use super::picker::{Picker, PickerItem, PickerSource, matches_query};
use super::preview::{self, Preview};
use crate::codec::Format;
use crate::commands::script::quote_path;
use crate::editor::Editor;
use crate::store::{self, FolderEntry, folder_of, folders};
use crate::ui::screen::Screen;

/// The dialog that chooses an existing file, and runs `command` with it.
pub fn browse(editor: &Editor, title: &'static str, command: &'static str) -> Picker<FileList> {
    let list = FileList::new(editor, title, command, Purpose::Open);
    Picker::new(list, "")
}

/// The dialog that asks for a name to save under. It suggests the picture's own name, with the
/// extension of `format`.
pub fn save_as(editor: &Editor, format: Format) -> Picker<FileList> {
    let default_extension = format.extensions()[0];
    let own_stem = editor.page.file().and_then(|file| file.path.file_stem()?.to_str());
    let stem = own_stem.unwrap_or("untitled");

    let list = FileList::new(editor, "Save in", "write", Purpose::Save { default_extension });
    Picker::new(list, &format!("{stem}.{default_extension}"))
}

/// What the file is chosen for, which decides what typing does.
#[derive(Clone, Copy)]
enum Purpose {
    /// Typing filters the list.
    Open,
    /// Typing names the file, and the list stays whole.
    Save {
        /// The extension that is added to a name that has none.
        default_extension: &'static str,
    },
}

/// The files and folders in one folder, from which the user can move to another.
pub struct FileList {
    /// The words before the folder's path in the dialog's title.
    title: &'static str,
    /// The command that is run with the chosen file.
    command: &'static str,
    purpose: Purpose,
    folder: PathBuf,
    preview: Preview<PathBuf>,
}

impl FileList {
    /// Starts in the folder of the picture's file, or else in the working folder.
    fn new(editor: &Editor, title: &'static str, command: &'static str, purpose: Purpose) -> Self {
        let folder = match editor.page.file() {
            Some(file) => folder_of(&file.path),
            None => Path::new("."),
        };
        Self { title, command, purpose, folder: store::resolve(folder), preview: Preview::new() }
    }

    fn is_saving(&self) -> bool {
        matches!(self.purpose, Purpose::Save { .. })
    }

    /// If the query starts with the path of a folder and a slash, moves into that folder and
    /// takes its path off the query.
    fn enter_typed_folder(&mut self, query: &mut String) {
        let Some(last_slash) = query.rfind(std::path::is_separator) else { return };
        let typed_folder = folders::expand_home(query[..=last_slash].into());
        let folder = self.folder.join(typed_folder);
        if folder.is_dir() {
            self.folder = store::resolve(&folder);
            query.drain(..=last_slash);
        }
    }

    /// The entries of the folder to list. One whose name is exactly the query comes first, and
    /// files that are not named like pictures come last.
    fn listed_entries(&self, query: &str) -> Vec<FolderEntry> {
        let mut entries = store::list(&self.folder).unwrap_or_default();
        entries.retain(|entry| self.is_listed(entry, query));
        entries.sort_by_key(|entry| {
            let is_exact_match = entry.name == query;
            let is_folder_or_picture =
                entry.is_folder || Format::from_path(entry.name.as_ref()).is_some();
            // `false` sorts before `true`.
            (!is_exact_match, !is_folder_or_picture)
        });
        entries
    }

    fn is_listed(&self, entry: &FolderEntry, query: &str) -> bool {
        let name = entry.name.to_string_lossy();
        // Hidden files show once the user has typed their dot.
        if name.starts_with('.') && !query.starts_with('.') {
            return false;
        }
        self.is_saving() || matches_query(query, &name)
    }

    fn entry_item(&self, entry: FolderEntry) -> PickerItem<PathBuf> {
        let mut label = store::display_path(entry.name.as_ref());
        if entry.is_folder {
            label.push('/');
        }
        PickerItem { label, note: String::new(), value: self.folder.join(entry.name) }
    }

    /// The item that leads up one folder, unless this is the root or the query filters it out.
    fn parent_item(&self, query: &str) -> Option<PickerItem<PathBuf>> {
        let parent = self.folder.parent()?;
        if !self.is_saving() && !"..".starts_with(query) {
            return None;
        }
        Some(PickerItem { label: "../".into(), note: String::new(), value: parent.to_owned() })
    }

    /// When saving, the item for the name that has been typed, with the format that it asks for.
    fn typed_name_item(&self, query: &str) -> Option<PickerItem<PathBuf>> {
        let Purpose::Save { default_extension } = self.purpose else { return None };
        if query.trim().is_empty() {
            return None;
        }

        let name = match Path::new(query).extension() {
            Some(_) => query.to_owned(),
            None => format!("{query}.{default_extension}"),
        };
        let path = self.folder.join(&name);
        let note = match store::format_for(&path, Format::from_name(default_extension)) {
            Ok(format) => format!("as {format}"),
            Err(_) => "unknown format".to_owned(),
        };
        Some(PickerItem { label: name, note, value: path })
    }
}

impl PickerSource for FileList {
    type Value = PathBuf;

    fn enter_hint(&self) -> &'static str {
        match self.purpose {
            Purpose::Open => "open",
            Purpose::Save { .. } => "save",
        }
    }

    fn title(&self) -> String {
        format!("{} {}", self.title, store::display_path(&self.folder))
    }

    fn items(&mut self, query: &mut String) -> Vec<PickerItem<PathBuf>> {
        self.enter_typed_folder(query);

        let mut items = Vec::new();
        if let Some(parent) = self.parent_item(query) {
            items.push(parent);
        }
        for entry in self.listed_entries(query) {
            items.push(self.entry_item(entry));
        }

        // The typed name goes first, so that Enter saves under it. It is not listed twice.
        if let Some(typed) = self.typed_name_item(query) {
            items.retain(|item| item.value != typed.value);
            items.insert(0, typed);
        }
        items
    }

    fn choose(&mut self, path: &PathBuf) -> Option<String> {
        if path.is_dir() {
            self.folder.clone_from(path);
            return None;
        }
        let argument = quote_path(relative_if_possible(path));
        Some(format!("{} {argument}", self.command))
    }

    fn draw_details(&mut self, screen: &mut Screen, area: Rect, path: &PathBuf, editor: &Editor) {
        if path.exists() {
            self.preview.draw(screen, area, path, || preview::load_file(path));
        } else {
            preview::draw_picture(screen, area, editor.page.document(), "a new file");
        }
    }
}

/// Makes a path relative to the working folder, if it is inside that. The path shows in every
/// message about the file, so a short one is better.
fn relative_if_possible(path: &Path) -> &Path {
    let working_folder = store::resolve(Path::new("."));
    let Ok(relative) = path.strip_prefix(working_folder) else { return path };
    // A command would take `-` for standard input or output, and `~` for the home folder.
    let has_special_meaning = store::is_stream(relative) || relative.starts_with("~");
    if has_special_meaning { path } else { relative }
}
