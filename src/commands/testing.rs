//! Tests that read "this picture, these commands, that picture".

use std::ops::{Deref, DerefMut};
use std::path::PathBuf;

use super::Runner;
use super::repeat_state::CountedLine;
use crate::codec;
use crate::editor::{Editor, Page, Policy};
use crate::picture::{Bitmap, Document, Palette};

/// An editor on a picture drawn as text, with the EGA palette and colour 1 chosen.
pub fn editor(art: &str) -> Runner {
    let mut runner = editor_on(Document::new(Bitmap::from_art(art), Palette::ega()));
    runner.colors.foreground = 1;
    runner
}

/// An editor on a document, which behaves as for a script.
pub fn editor_on(document: Document) -> Runner {
    Runner::new(Editor::new(Page::new(document), Policy::SCRIPT))
}

/// A temporary folder for the files of a test. `@` in a command line stands for it.
pub struct Folder {
    directory: tempfile::TempDir,
}

impl Folder {
    pub fn new() -> Self {
        Self { directory: tempfile::tempdir().unwrap() }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.directory.path().join(name)
    }

    /// Puts the folder's path in place of each `@`.
    pub fn expand(&self, line: &str) -> String {
        line.replace('@', &self.directory.path().display().to_string())
    }

    /// Decodes a picture in the folder.
    #[track_caller]
    pub fn read_picture(&self, name: &str) -> Document {
        let bytes = std::fs::read(self.path(name)).unwrap();
        codec::decode(&bytes).unwrap().document
    }

    /// Writes a script, and returns the line that runs it.
    pub fn script(&self, text: &str) -> String {
        std::fs::write(self.path("script.txt"), self.expand(text)).unwrap();
        self.expand("source @/script.txt")
    }
}

/// This lets a test treat the runner as the editor.
impl Deref for Runner {
    type Target = Editor;

    fn deref(&self) -> &Editor {
        &self.editor
    }
}

impl DerefMut for Runner {
    fn deref_mut(&mut self) -> &mut Editor {
        &mut self.editor
    }
}

impl Runner {
    /// Goes on as for a person at a terminal.
    pub fn interactive(&mut self) -> &mut Self {
        self.editor.set_policy(Policy::INTERACTIVE);
        self
    }

    /// Runs a line that must succeed.
    #[track_caller]
    pub fn run(&mut self, line: &str) -> &mut Self {
        if let Err(stop) = self.execute(line) {
            panic!("{line}: {stop}");
        }
        self
    }

    /// Runs a line that must succeed, as if a count had been typed before its key.
    #[track_caller]
    pub fn run_counted(&mut self, line: &str, count: u32) -> &mut Self {
        if let Err(stop) = self.execute_counted(line, Some(count)) {
            panic!("{line}: {stop}");
        }
        self
    }

    /// Runs a line that must fail or ask, and returns the message.
    #[track_caller]
    pub fn error(&mut self, line: &str) -> String {
        self.execute(line).unwrap_err().to_string()
    }

    /// Runs a line as the event loop does, in a transaction, and stops it after so many
    /// checkpoints. Tells whether it was stopped. A line that fails or asks is not stopped.
    pub fn stops_after(&mut self, checkpoints: u32, line: &str, count: Option<u32>) -> bool {
        let transaction = self.editor.begin();
        let result = crate::task::stop_after(checkpoints, || self.execute_counted(line, count));
        match result {
            Some(_) => self.editor.commit(transaction),
            None => self.abandon(transaction),
        }
        result.is_none()
    }

    /// Gives a macro these lines, without running them.
    pub fn define_macro(
        &mut self,
        letter: char,
        lines: impl IntoIterator<Item = impl Into<String>>,
    ) {
        let lines = lines.into_iter().map(|line| CountedLine { line: line.into(), count: None });
        self.repeat.macros.insert(letter, lines.collect());
    }

    /// Checks the current frame, flattened.
    #[track_caller]
    pub fn shows(&mut self, art: &str) -> &mut Self {
        self.page.document().flatten(self.page.frame()).assert_art(art);
        self
    }

    /// The text of the oldest message that is waiting to be shown.
    #[track_caller]
    pub fn first_message(&self) -> &str {
        &self.messages[0].text
    }

    /// The colour of a palette entry, as `rrggbb`.
    pub fn hex(&self, index: u8) -> String {
        self.page.document().palette()[index].to_string()
    }
}
