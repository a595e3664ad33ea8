//! What is being edited: pages, their history, the tools and what plays. Nothing here knows
//! the command language, a key or a terminal.

mod colors;
mod following;
mod message;
pub mod mixer;
mod page;
mod playback;
mod resuming;
mod rules;
pub mod samples;
mod spare;
pub mod tool;
mod transaction;
mod unsaved;
pub mod view;

pub use message::{Error, Message, Result, Severity};
pub use page::{Page, UNDO_MEGABYTES};
pub use transaction::Transaction;
pub use unsaved::ContentVersion;

use std::path::Path;

use crate::codec::{ReadOptions, WriteOptions};
use crate::paint::Patch;
use crate::picture::{Document, Point};
use crate::store;
use colors::Colors;
use message::fail;
use mixer::PalettePanelState;
use playback::Playback;
use spare::Spare;
use tool::{Clipboard, PendingOperation, Shape, Tool, ToolSettings};
use transaction::Transactions;
use view::Insets;

pub struct Editor {
    pub page: Page,
    pub spare: Spare,
    pub colors: Colors,
    pub tool: Tool,
    pub pending: PendingOperation,
    /// The pixel that the mouse is over, until the keyboard takes over.
    pub pointer: Option<Point>,
    /// What a command that is still being typed would paint.
    pub sketch: Option<Patch>,
    pub tools: ToolSettings,
    pub clipboard: Option<Clipboard>,
    pub insets: Insets,
    pub palette_panel: PalettePanelState,
    pub playback: Playback,
    /// Whether a person is there to answer questions. A script goes ahead without them.
    pub interactive: bool,
    /// What the user has yet to be told.
    pub messages: Vec<Message>,
    /// Whether any file has been written.
    pub has_written: bool,
    /// The shape or stroke just drawn, until it is taken for repeating.
    pub drawn: Option<Shape>,
    /// Whether the page's file has changed, and is to be read when nothing is under way.
    waits_to_reload: bool,
    transactions: Transactions,
}

impl Editor {
    pub fn new(page: Page, interactive: bool) -> Self {
        let mut editor = Self {
            page,
            spare: Spare::default(),
            colors: Colors::default(),
            tool: Tool::Pen,
            pending: PendingOperation::Nothing,
            pointer: None,
            sketch: None,
            tools: ToolSettings::default(),
            clipboard: None,
            insets: Insets::default(),
            palette_panel: PalettePanelState::default(),
            playback: Playback::default(),
            interactive,
            messages: Vec::new(),
            has_written: false,
            drawn: None,
            waits_to_reload: false,
            transactions: Transactions::default(),
        };
        editor.welcome_page();
        editor
    }

    /// Replaces the picture being edited.
    pub fn show(&mut self, mut page: Page) {
        self.transactions.admit(&mut page);
        let closed = std::mem::replace(&mut self.page, page);
        self.transactions.keep_if_needed(closed);
        self.pending = PendingOperation::Nothing;
        (self.playback.cycling, self.playback.animating) = (false, false);
        self.welcome_page();
    }

    /// Every open picture.
    pub fn pages(&self) -> impl Iterator<Item = &Page> {
        std::iter::once(&self.page).chain(&self.spare.page)
    }

    /// Chooses colours that suit a page just opened, and passes on what reading it found.
    fn welcome_page(&mut self) {
        let document = self.page.document();
        self.colors.suit(document, self.interactive);
        if let Some(cell) = document.meta.grid {
            (self.tools.grid, self.tools.show_grid) = (cell, true);
        }
        self.palette_panel.anchor = None;
        self.page.set_rules(self.page.machine());
        self.show_panel(false);
        self.pass_on_warnings();
        if self.interactive {
            self.page.frame_for_viewing();
            self.page
                .file
                .iter()
                .filter(|file| file.stamp.is_some())
                .for_each(|file| store::recent::note(&file.path));
        }
    }

    /// Tells what reading or editing the pages has found.
    pub fn pass_on_warnings(&mut self) {
        for page in std::iter::once(&mut self.page).chain(&mut self.spare.page) {
            if self.interactive && page.has_begun_to_forget() {
                page.warnings.push(format!(
                    "The oldest undo steps are now forgotten, to stay within {UNDO_MEGABYTES} MB"
                ));
            }
            let warnings = page.warnings.drain(..);
            self.messages.extend(warnings.map(|text| Message { level: Severity::Warning, text }));
        }
    }

    /// A picture that has no cell size of its own takes that of the grid, if one is shown.
    pub fn write_options(&self) -> WriteOptions {
        let tile =
            self.page.document().meta.grid.or(self.tools.show_grid.then_some(self.tools.grid));
        WriteOptions { frame: self.page.cel.frame, tile, ..WriteOptions::default() }
    }

    /// Reads a picture that a command needs, and passes on its warnings.
    pub fn load(&mut self, path: &Path) -> Result<Document> {
        self.check_readable(path)?;
        let read = store::load(path, &ReadOptions::default())?;
        self.warn_about(path, &read.warnings);
        Ok(read.document)
    }

    /// Reading a pipe or a device could wait for ever, with the user locked out.
    pub fn check_readable(&self, path: &Path) -> Result {
        if self.interactive && store::is_special(path) {
            Err(store::Error::new(path, "it is not an ordinary file").into())
        } else {
            Ok(())
        }
    }

    pub fn warn_about(&mut self, path: &Path, warnings: &[String]) {
        warnings.iter().for_each(|warning| self.warn(store::Error::new(path, warning).to_string()));
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.messages.push(Message { level: Severity::Info, text: text.into() });
    }

    /// Says what a script's author does not need to be told.
    pub fn remark(&mut self, text: impl Into<String>) {
        if self.interactive {
            self.say(text);
        }
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.messages.push(Message { level: Severity::Warning, text: text.into() });
    }
}
