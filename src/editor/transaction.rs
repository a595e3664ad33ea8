//! Work that either happens or leaves no trace.
//!
//! A transaction covers both pages: their documents, histories, files and the user's place in
//! them, and which pictures are open at all. Transactions nest. Files that were written stay so.

use std::path::{Path, PathBuf};

use super::colors::Colors;
use super::tool::{Clipboard, PendingOperation, Tool, ToolSettings};
use super::{Editor, Page};

/// A transaction that has begun. It ends when it is committed or rolled back.
#[must_use]
pub struct Transaction {
    /// How many others were open when it began.
    depth: usize,
}

/// The editor's open transactions.
#[derive(Default)]
pub(super) struct Transactions {
    /// One for each transaction, with the innermost last.
    savepoints: Vec<Savepoint>,
    /// Pages that have been closed, and that rolling back would open again.
    closed_pages: Vec<Page>,
    /// The files that have been written since the outermost transaction began.
    written: Vec<PathBuf>,
    /// Whether any file has been written since the editor started.
    has_written: bool,
}

/// What the editor had when a transaction began. Each page keeps its own part.
///
/// Panels, playback, the pointer and messages are left out, since no edit depends on them.
struct Savepoint {
    /// The ids of the page that was shown and of the other one.
    page: u64,
    other_page: Option<u64>,
    is_spare_shown: bool,
    /// How many files had been written.
    written_count: usize,
    // These hold indices, which follow the palette when it is reorganised.
    colors: Colors,
    settings: ToolSettings,
    clipboard: Option<Clipboard>,
    tool: Tool,
    pending: PendingOperation,
}

impl Transactions {
    /// Keeps a page that is no longer open, if rolling back could need it.
    pub fn keep_if_needed(&mut self, page: Page) {
        let is_needed = self.savepoints.iter().any(|savepoint| {
            savepoint.page == page.id() || savepoint.other_page == Some(page.id())
        });
        if is_needed {
            self.closed_pages.push(page);
        }
    }

    /// Has a page that was just opened take part in the transactions that are open.
    pub fn admit(&self, page: &mut Page) {
        for _ in &self.savepoints {
            page.begin();
        }
    }

    fn reopen(&mut self, id: u64) -> Option<Page> {
        let position = self.closed_pages.iter().position(|page| page.id() == id)?;
        Some(self.closed_pages.swap_remove(position))
    }

    /// Lets go of what only a transaction that has ended could need.
    fn drop_unneeded(&mut self) {
        for page in std::mem::take(&mut self.closed_pages) {
            self.keep_if_needed(page);
        }
        if self.savepoints.is_empty() {
            self.written.clear();
        }
    }
}

impl Editor {
    /// Starts a transaction, within those that are open already.
    pub fn begin(&mut self) -> Transaction {
        for page in self.pages_in_transaction() {
            page.begin();
        }
        let depth = self.transactions.savepoints.len();
        self.transactions.savepoints.push(Savepoint {
            page: self.page.id(),
            other_page: self.other_page.as_ref().map(Page::id),
            is_spare_shown: self.is_spare_shown,
            written_count: self.transactions.written.len(),
            colors: self.colors.clone(),
            settings: self.settings.clone(),
            clipboard: self.clipboard.clone(),
            tool: self.tool,
            pending: self.pending.clone(),
        });
        Transaction { depth }
    }

    /// Keeps what was done, in the undo steps that its commands made.
    pub fn commit(&mut self, transaction: Transaction) {
        debug_assert_eq!(self.transactions.savepoints.len(), transaction.depth + 1);
        for page in self.pages_in_transaction() {
            page.commit();
        }
        self.transactions.savepoints.pop();
        self.transactions.drop_unneeded();
        self.pass_on_warnings();
    }

    /// Keeps what was done, as one undo step on each page.
    pub fn commit_as_one_step(&mut self, transaction: Transaction) {
        for page in self.pages_in_transaction() {
            page.merge_steps();
        }
        self.commit(transaction);
    }

    /// Puts everything back as it was when the transaction began. Returns the files that it has
    /// written, which stay as they are.
    pub fn roll_back(&mut self, transaction: Transaction) -> Vec<PathBuf> {
        let mut written = Vec::new();
        // Work that is stopped unwinds, and so leaves the transactions within this one open.
        while self.transactions.savepoints.len() > transaction.depth
            && let Some(savepoint) = self.transactions.savepoints.pop()
        {
            written = self.transactions.written[savepoint.written_count..].to_vec();
            for page in self.pages_in_transaction() {
                page.roll_back();
                for path in &written {
                    page.note_overwritten(path);
                }
            }
            self.restore(savepoint);
        }
        self.transactions.drop_unneeded();
        written
    }

    /// Ends the undo step that a command has made on each page, and names it if it has no name.
    pub fn end_command(&mut self, name: &str) {
        for page in self.pages_in_transaction() {
            page.end_step(name);
        }
    }

    /// Takes note that a file has been written, which no transaction can take back.
    pub fn note_written(&mut self, path: &Path) {
        self.transactions.has_written = true;
        if !self.transactions.savepoints.is_empty() {
            self.transactions.written.push(path.to_owned());
        }
    }

    /// Whether any file has been written since the editor started.
    pub fn has_written(&self) -> bool {
        self.transactions.has_written
    }

    /// The open pages, and the closed ones that rolling back would open again.
    fn pages_in_transaction(&mut self) -> impl Iterator<Item = &mut Page> {
        std::iter::once(&mut self.page)
            .chain(&mut self.other_page)
            .chain(&mut self.transactions.closed_pages)
    }

    fn restore(&mut self, savepoint: Savepoint) {
        // Any of the pages may belong in either place, so the other is closed and both are looked up.
        self.transactions.closed_pages.extend(self.other_page.take());
        if let Some(page) = self.transactions.reopen(savepoint.page) {
            let newer_page = std::mem::replace(&mut self.page, page);
            self.transactions.closed_pages.push(newer_page);
            // The panel remembers the picture that it was opened on.
            self.close_palette_panel();
        }
        self.other_page = savepoint.other_page.and_then(|id| self.transactions.reopen(id));
        self.is_spare_shown = savepoint.is_spare_shown;

        self.colors = savepoint.colors;
        self.settings = savepoint.settings;
        self.clipboard = savepoint.clipboard;
        self.tool = savepoint.tool;
        self.pending = savepoint.pending;
        self.sketch = None;
        self.drawn_shape = None;
    }
}
