//! The open pictures: the page that is shown, and a spare one with its own file and history.

use std::path::Path;

use super::page::FileStatus;
use super::tool::PendingOperation;
use super::{Editor, Page, UNDO_MEGABYTES};
use crate::codec::{Feature, Format};
use crate::picture::{Bitmap, Document};
use crate::store;
use crate::store::gate::Sources;

impl Editor {
    /// Every open picture, starting with the one that is shown.
    pub fn pages(&self) -> impl Iterator<Item = &Page> {
        std::iter::once(&self.page).chain(&self.other_page)
    }

    /// Like [`Self::pages`], for changing them.
    pub fn pages_mut(&mut self) -> impl Iterator<Item = &mut Page> {
        std::iter::once(&mut self.page).chain(&mut self.other_page)
    }

    /// The page that is not shown, if it has ever been used.
    pub fn other_page(&self) -> Option<&Page> {
        self.other_page.as_ref()
    }

    /// The page that is not shown. It starts blank, with the size and palette of the one that is.
    pub fn other_page_mut(&mut self) -> &mut Page {
        let other = self.take_other_page();
        self.other_page.insert(other)
    }

    /// Whether the page that is shown is the one that began as the spare.
    pub fn is_spare_shown(&self) -> bool {
        self.is_spare_shown
    }

    /// Replaces the picture that is shown.
    pub fn show(&mut self, mut page: Page) {
        self.admit(&mut page);
        let closed = std::mem::replace(&mut self.page, page);
        self.transactions.keep_if_needed(closed);
        self.pending = PendingOperation::Nothing;
        self.playback.cycling = false;
        self.playback.animating = false;
        self.adapt_to_new_page();
    }

    /// Shows the other page.
    pub fn swap_pages(&mut self) {
        let other = self.take_other_page();
        self.other_page = Some(std::mem::replace(&mut self.page, other));
        self.is_spare_shown = !self.is_spare_shown;
        self.pending = PendingOperation::Nothing;
        self.close_palette_panel();
    }

    fn take_other_page(&mut self) -> Page {
        if let Some(page) = self.other_page.take() {
            return page;
        }
        let shown = self.page.document();
        let blank = Bitmap::new(shown.size(), self.colors.background);
        let mut document = Document::new(blank, shown.palette().clone());
        document.meta.transparent = shown.transparent();

        let mut page = Page::new(document);
        page.place_cursor(self.page.cursor());
        page.view = self.page.view.clone();
        self.admit(&mut page);
        page
    }

    /// Puts a page that is new to this editor under its policy and its open transactions.
    fn admit(&self, page: &mut Page) {
        page.set_paints_linked_cels(self.policy.paints_linked_cels);
        self.transactions.admit(page);
    }

    /// Chooses colours and a view that suit a page just opened, and tells what reading it found.
    pub(super) fn adapt_to_new_page(&mut self) {
        let document = self.page.document();
        self.colors.choose_for(document, self.policy);
        if let Some(cell_size) = document.meta.grid {
            self.settings.grid = cell_size;
            self.settings.show_grid = true;
        }
        self.page.view.center(self.page.cursor());
        self.close_palette_panel();
        self.pass_on_warnings();
        if self.policy.presents_pictures {
            self.page.frame_for_viewing();
        }
        if self.policy.remembers_files
            && let Some(file) = self.page.file()
            && file.stamp.is_some()
        {
            store::recent::add(&file.path);
        }
    }

    /// Tells the user what reading or editing the pages has found.
    pub fn pass_on_warnings(&mut self) {
        let gives_feedback = self.policy.gives_feedback;
        let mut warnings = Vec::new();
        for page in self.pages_mut() {
            warnings.extend(page.take_warnings());
            if gives_feedback && page.has_begun_to_forget() {
                warnings.push(format!(
                    "The oldest undo steps are now forgotten, to stay within {UNDO_MEGABYTES} MB"
                ));
            }
        }
        for warning in warnings {
            self.warn(warning);
        }
    }

    /// Whether a page has changes that are in no file, or a piece floating over it.
    pub fn is_unsaved(&self, page: &Page) -> bool {
        page.is_modified() || self.floating_over(page).is_some()
    }

    pub fn unsaved_pages(&self) -> impl Iterator<Item = &Page> {
        self.pages().filter(|page| self.is_unsaved(page))
    }

    /// The files that the open pictures came from, which the gate for writes protects.
    pub fn sources(&self) -> Sources<'_> {
        Sources { own: self.page.file(), other: self.other_page().and_then(Page::file) }
    }

    /// Takes note that the page was saved to a file that lacks the `lost` features.
    pub fn note_saved(&mut self, path: &Path, format: Format, lost: &[Feature]) {
        self.page.note_saved(path, format, lost);
        if let Some(other) = &mut self.other_page {
            other.note_overwritten(path);
        }
        if self.policy.remembers_files && self.page.file_at(path).is_some() {
            store::recent::add(path);
        }
    }

    /// Whether the file changed while a shape or a piece was pending, and that has now ended.
    pub fn is_ready_to_reload(&self) -> bool {
        self.waits_to_reload && self.pending.is_nothing()
    }

    /// Reloads the picture if another program has changed its file. If the picture has changes
    /// of its own, or the file is gone, this says so once instead.
    pub fn follow_file(&mut self) {
        // Reading can be stopped, and must not then start again by itself.
        self.waits_to_reload = false;
        let is_busy = !self.pending.is_nothing();
        let Some(status) = self.page.follow_file(is_busy) else { return };

        self.messages.clear();
        let name = self.page.name();
        match status {
            FileStatus::Back => self.say(format!("{name} is back on the disk as it was")),
            FileStatus::Gone => {
                self.warn(format!("{name} is gone from the disk; saving writes it again"));
            }
            FileStatus::Conflicting => self.warn(format!(
                "{name} has changed on disk; your changes stay, and :revert reads it"
            )),
            FileStatus::MustWait => {
                self.waits_to_reload = true;
                self.warn(format!(
                    "{name} has changed on disk, and will be read again if you cancel"
                ));
            }
            FileStatus::Incomplete => {
                self.warn(format!("{name} has changed on disk, but is not complete yet"));
            }
            FileStatus::Reloaded => {
                self.say(format!("{name} changed on disk, and was read again"));
                self.pass_on_warnings();
            }
        }
    }
}
