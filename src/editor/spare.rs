//! The spare page: a second picture, with its own file and history.

use super::tool::PendingOperation;
use super::{Editor, Page};
use crate::picture::{Bitmap, Document};

#[derive(Default)]
pub struct Spare {
    /// The page that is not shown.
    pub page: Option<Page>,
    /// Whether the page shown is the one that began as the spare.
    pub is_shown: bool,
}

impl Editor {
    /// The page that is not shown. It starts blank, with the size and palette of the one that is.
    pub fn other_page(&mut self) -> &mut Page {
        let other = self.take_other_page();
        self.spare.page.insert(other)
    }

    /// Shows the other page.
    pub fn swap_pages(&mut self) {
        let other = self.take_other_page();
        self.spare.page = Some(std::mem::replace(&mut self.page, other));
        self.spare.is_shown = !self.spare.is_shown;
        self.pending = PendingOperation::Nothing;
        self.show_panel(false);
    }

    fn take_other_page(&mut self) -> Page {
        if let Some(page) = self.spare.page.take() {
            return page;
        }
        let shown = self.page.document();
        let blank = Bitmap::new(shown.size(), self.colors.background);
        let mut document = Document::new(blank, shown.palette().clone());
        document.meta.transparent = shown.transparent();

        let mut page = Page::new(document);
        page.cursor = self.page.cursor;
        page.view = self.page.view.clone();
        self.transactions.admit(&mut page);
        page
    }
}
