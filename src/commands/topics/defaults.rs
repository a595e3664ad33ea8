//! The values that the forms of several topics start with.

use std::path::Path;

use crate::commands::script::size_word;
use crate::editor::Editor;

pub fn picture_size(editor: &Editor) -> String {
    size_word(editor.page.document().size())
}

pub fn grid_size(editor: &Editor) -> String {
    size_word(editor.settings.grid)
}

pub fn selected_frames(editor: &Editor) -> String {
    editor.page.selected_frames().to_string()
}

pub fn selected_colors(editor: &Editor) -> String {
    editor.colors.range().to_string()
}

/// The foreground colour as `rrggbb`.
pub fn foreground_hex(editor: &Editor) -> String {
    editor.page.document().palette()[editor.colors.foreground].to_string()
}

/// A file name beside the picture's own file, and never that one. The suffix goes before the
/// extension.
pub fn file_name(editor: &Editor, suffix: &str, extension: &str) -> String {
    let own_path = editor.page.file().map_or(Path::new("untitled"), |file| &file.path);
    let without_extension = own_path.with_extension("");
    let stem = without_extension.to_string_lossy();
    let name = format!("{stem}{suffix}.{extension}");
    if Path::new(&name) == own_path { format!("{stem}-copy.{extension}") } else { name }
}
