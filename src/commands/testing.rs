//! Tests that read "this picture, these commands, that picture".

use std::ops::{Deref, DerefMut};

use super::Runner;
use super::repeat_state::CountedLine;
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

    /// Runs a line that must fail or ask, and returns the message.
    #[track_caller]
    pub fn error(&mut self, line: &str) -> String {
        self.execute(line).unwrap_err().to_string()
    }

    /// Runs a line as the event loop does, in a transaction, and stops it after so many
    /// checkpoints. Tells whether it was stopped. A line that fails or asks is not stopped.
    pub fn stops_after(&mut self, checkpoints: u32, line: &str, count: Option<u32>) -> bool {
        let transaction = self.editor.begin();
        let ended = crate::task::stop_after(checkpoints, || self.execute_counted(line, count));
        match ended {
            Some(_) => self.editor.commit(transaction),
            None => self.abandon(transaction),
        }
        ended.is_none()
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

    /// The colour of a palette entry, as `rrggbb`.
    pub fn hex(&self, index: u8) -> String {
        self.page.document().palette()[index].to_string()
    }
}
