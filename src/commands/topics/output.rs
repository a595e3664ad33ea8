//! Writing files for a command: through the gate, with its questions, and telling the user.

use std::path::Path;

use super::questions::{overwrite_policy, prompt_on_conflict};
use crate::codec::{Format, WriteOptions};
use crate::commands::Result;
use crate::commands::script::Force;
use crate::editor::Editor;
use crate::picture::Document;
use crate::store;
use crate::store::gate::{Intent, Output};

/// Encodes a document for a file. Without a format, it is that of the file's extension.
pub fn encode<'a>(
    path: &Path,
    document: &'a Document,
    format: Option<Format>,
    options: &WriteOptions,
    intent: Intent,
) -> Result<Output<'a>> {
    let format = match format {
        Some(format) => format,
        None => store::format_for(path, None)?,
    };
    Ok(Output::picture(path, document, format, options, intent)?)
}

/// Refuses a pipe or a device in the editor. Writing to a pipe could wait for ever, and standard
/// output is the editor's screen.
pub fn check_writable(editor: &Editor, path: &Path) -> Result {
    if editor.policy().owns_terminal && store::is_pipe_or_device(path) {
        return Err(store::Error::new(path, "the editor saves only to ordinary files").into());
    }
    Ok(())
}

/// Asks now what writing this would ask. A command with several files does so for each before it
/// writes any.
pub fn check_for_conflict(editor: &Editor, force: &Force, output: &Output) -> Result {
    let conflict = output.conflict(editor.sources(), overwrite_policy(editor, force, &[]));
    prompt_on_conflict(editor, force, conflict)
}

/// Writes a file that does not become the picture's own.
pub fn write_copy(editor: &mut Editor, force: &Force, output: &Output) -> Result {
    check_writable(editor, output.path())?;
    let conflict = output.write(editor.sources(), overwrite_policy(editor, force, &[]))?;
    prompt_on_conflict(editor, force, conflict)?;
    for page in editor.pages_mut() {
        page.note_overwritten(output.path());
    }
    report_written(editor, output.path(), &output.warnings);
    Ok(())
}

/// Writes something that was made from the picture, such as its palette or a brush.
pub fn write_extract(
    editor: &mut Editor,
    force: &Force,
    path: &Path,
    extract: &Document,
    format: Option<Format>,
) -> Result {
    let output = encode(path, extract, format, &WriteOptions::default(), Intent::Extract)?;
    write_copy(editor, force, &output)
}

/// Tells the user that a file was written, and what it could not hold.
pub fn report_written(editor: &mut Editor, path: &Path, warnings: &[String]) {
    editor.note_written(path);
    let name = store::display_path(path);
    if warnings.is_empty() {
        editor.remark(format!("Saved {name}"));
    } else {
        editor.warn(format!("Saved {name}: {}", warnings.join("; ")));
    }
}
