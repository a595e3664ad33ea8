//! Tests that read "this picture, these commands, that picture".

use std::ops::{Deref, DerefMut};

use super::Runner;
use crate::editor::{Editor, Page};
use crate::picture::{Bitmap, Document, Palette};

/// An editor on a picture drawn as text, with the EGA palette and colour 1 chosen.
pub fn editor(art: &str) -> Runner {
    let mut runner = editor_on(Document::new(Bitmap::from_art(art), Palette::ega()));
    runner.colors.foreground = 1;
    runner
}

pub fn editor_on(document: Document) -> Runner {
    Runner::new(Editor::new(Page::new(document), crate::editor::Policy::SCRIPT))
}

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
    #[track_caller]
    pub fn run(&mut self, line: &str) -> &mut Self {
        if let Err(stop) = self.execute(line) {
            panic!("{line}: {stop}");
        }
        self
    }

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

    /// Checks the current frame, flattened.
    #[track_caller]
    pub fn shows(&mut self, art: &str) -> &mut Self {
        self.page.document().flatten(self.page.frame()).assert_art(art);
        self
    }

    pub fn hex(&self, index: u8) -> String {
        self.page.document().palette()[index].to_string()
    }
}
