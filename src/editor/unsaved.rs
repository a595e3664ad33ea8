//! Which pages have work that is in no file.

use std::sync::Arc;

use super::tool::Floating;
use super::{Editor, Page};
use crate::paint::Piece;
use crate::picture::Point;
use crate::store::gate::Sources;

impl Editor {
    pub(super) fn floating_over(&self, page: &Page) -> Option<&Floating> {
        if page.id() == self.page.id() { self.pending.floating() } else { None }
    }

    /// Whether a page has changes, or a piece floating over it.
    pub fn is_unsaved(&self, page: &Page) -> bool {
        page.is_modified() || self.floating_over(page).is_some()
    }

    pub fn unsaved_pages(&self) -> impl Iterator<Item = &Page> {
        self.pages().filter(|page| self.is_unsaved(page))
    }

    pub fn sources(&self) -> Sources<'_> {
        Sources {
            own: self.page.file.as_ref(),
            other: self.spare.page.as_ref().and_then(|page| page.file.as_ref()),
        }
    }

    /// Changes whenever [`Self::work`] does.
    pub fn progress(&self, page: &Page) -> ContentVersion {
        let floating = self.floating_over(page);
        ContentVersion(
            page.revision(),
            floating.map(|floating| (Arc::clone(&floating.piece), self.floating_corner(floating))),
        )
    }
}

/// How far the work on a page has come.
#[derive(Clone, PartialEq)]
pub struct ContentVersion(u64, Option<(Arc<Piece>, Point)>);
