//! The open and save-as dialogs.

use std::path::{Path, PathBuf};

use ratatui::layout::Rect;

use super::picker::{Item, Picker, Source, matches};
use super::preview::{self, Loaded, Preview};
use crate::codec::{Format, ReadOptions};
use crate::commands::script::quote_path;
use crate::editor::Editor;
use crate::store::{self, folder_of, folders};
use crate::ui::screen::Screen;

/// Larger files would make stepping through the list sluggish.
const LARGEST_PREVIEW: u64 = 8 << 20;

pub struct Files {
    title: &'static str,
    /// The command that gets the file.
    command: &'static str,
    folder: PathBuf,
    /// When saving: the extension for a name that has none.
    saving: Option<&'static str>,
    preview: Preview<PathBuf>,
}

fn beside(editor: &Editor, title: &'static str, command: &'static str) -> Files {
    let folder = editor.page.file().map_or(Path::new("."), |file| folder_of(&file.path));
    Files { title, command, folder: store::resolve(folder), saving: None, preview: Preview::new() }
}

pub fn browse(editor: &Editor, title: &'static str, command: &'static str) -> Picker<Files> {
    Picker::new(beside(editor, title, command), "")
}

pub fn save_as(editor: &Editor, format: Format) -> Picker<Files> {
    let extension = format.extensions()[0];
    let name =
        editor.page.file().and_then(|file| file.path.file_stem()?.to_str()).unwrap_or("untitled");
    Picker::new(
        Files { saving: Some(extension), ..beside(editor, "Save in", "write") },
        &format!("{name}.{extension}"),
    )
}

/// Reads a picture file for a preview.
pub fn load(path: &Path) -> Loaded {
    match path.metadata() {
        Ok(facts) if facts.is_dir() => Err("A folder".into()),
        Ok(facts) if !facts.is_file() || facts.len() > LARGEST_PREVIEW => {
            Err("Too large to preview".into())
        }
        _ => {
            let read = store::load(path, &ReadOptions::default())
                .map_err(|error| error.cause().to_string())?;
            let caption = format!("{}, {} colours", read.format, read.document.palette().len());
            Ok((read.document, caption))
        }
    }
}

impl Source for Files {
    type Value = PathBuf;

    fn verb(&self) -> &'static str {
        if self.saving.is_some() { "save" } else { "open" }
    }

    fn title(&self) -> String {
        format!("{} {}", self.title, store::display_path(&self.folder))
    }

    fn items(&mut self, query: &mut String) -> Vec<Item<PathBuf>> {
        // Typing a folder's name and a slash goes into it.
        if let Some(end) = query.rfind(std::path::is_separator) {
            let folder = self.folder.join(folders::expand_home(query[..=end].into()));
            if folder.is_dir() {
                self.folder = store::resolve(&folder);
                query.drain(..=end);
            }
        }
        let mut entries = store::list(&self.folder).unwrap_or_default();
        entries.retain(|entry| {
            let name = entry.name.to_string_lossy();
            (self.saving.is_some() || matches(query, &name))
                && (query.starts_with('.') || !name.starts_with('.'))
        });
        entries.sort_by_key(|entry| {
            (
                entry.name != query.as_str(),
                !entry.is_folder && Format::from_path(entry.name.as_ref()).is_none(),
            )
        });
        let item = |entry: store::FolderEntry| Item {
            label: store::display_path(entry.name.as_ref())
                + if entry.is_folder { "/" } else { "" },
            note: String::new(),
            value: self.folder.join(entry.name),
        };
        let mut items: Vec<_> = entries.into_iter().map(item).collect();

        if let Some(parent) = self
            .folder
            .parent()
            .filter(|_| self.saving.is_some() || "..".starts_with(query.as_str()))
        {
            items.insert(
                0,
                Item { label: "../".into(), note: String::new(), value: parent.to_owned() },
            );
        }
        if let Some(extension) = self.saving.filter(|_| !query.trim().is_empty()) {
            let name = if Path::new(query).extension().is_some() {
                query.clone()
            } else {
                format!("{query}.{extension}")
            };
            let value = self.folder.join(&name);
            let note = store::format_for(&value, Format::from_name(extension))
                .map_or("unknown format".into(), |format| format!("as {format}"));
            items.retain(|item| item.value != value);
            items.insert(0, Item { label: name, note, value });
        }
        items
    }

    fn choose(&mut self, path: &PathBuf) -> Option<String> {
        if path.is_dir() {
            self.folder.clone_from(path);
            return None;
        }
        // A short name where one will do, since it shows in every message.
        let here = store::resolve(Path::new("."));
        let short = path
            .strip_prefix(here)
            .ok()
            .filter(|short| !store::is_stream(short) && !short.starts_with("~"));
        Some(format!("{} {}", self.command, quote_path(short.unwrap_or(path))))
    }

    fn describe(&mut self, screen: &mut Screen, area: Rect, path: &PathBuf, editor: &Editor) {
        if path.exists() {
            self.preview.draw(screen, area, path, || load(path));
        } else {
            preview::draw_picture(screen, area, editor.page.document(), "a new file");
        }
    }
}
