//! Taking snapshots of unsaved work for recovery files, and carrying on from one in another editor.

use std::sync::Arc;

use super::tool::{Floating, PendingOperation};
use super::view::{MAX_ZOOM, Zoom};
use super::{Editor, Page, Policy};
use crate::machine::Machine;
use crate::paint::{Brush, Piece};
use crate::picture::{Document, Point, Size};
use crate::store::recovery::{
    FloatingSnapshot, MoveOrigin, RecoverySnapshot, SessionState, Slot, StoredBrush, StoredRegion,
};

/// How much undo history goes along with the work that an editor leaves.
const UNDO_BYTES: usize = 1 << 20;

/// Identifies the content of a page cheaply, to tell whether it needs a new snapshot.
#[derive(Clone, PartialEq)]
pub struct ContentVersion {
    revision: u64,
    floating: Option<FloatingVersion>,
}

/// The piece that floats over a page, and where it is.
#[derive(Clone, PartialEq)]
struct FloatingVersion {
    piece: Arc<Piece>,
    /// Where the piece's top left corner is.
    corner: Point,
}

impl Editor {
    /// A value that changes whenever the page's picture or its floating piece does.
    pub fn content_version(&self, page: &Page) -> ContentVersion {
        let floating = self.floating_over(page).map(|floating| FloatingVersion {
            piece: Arc::clone(&floating.piece),
            corner: self.floating_corner(floating),
        });
        ContentVersion { revision: page.revision(), floating }
    }

    /// What autosave keeps of a page while it is edited.
    pub fn snapshot(&self, page: &Page) -> RecoverySnapshot {
        let background = self.colors.background;
        let floating = self.floating_over(page).map(|floating| FloatingSnapshot {
            piece: Piece::clone(&floating.piece),
            cel: page.cel(),
            corner: self.floating_corner(floating),
            origin: floating.origin.clone().map(|region| MoveOrigin { region, background }),
        });
        RecoverySnapshot {
            document: page.document().clone(),
            file: page.file().cloned(),
            floating,
            session: Some(self.session_state(page)),
        }
    }

    /// What is kept of a page when the editor has to leave. That happens only once, so it is
    /// worth the cost of some undo history.
    pub fn snapshot_with_history(&self, page: &Page) -> RecoverySnapshot {
        let mut snapshot = self.snapshot(page);
        if let Some(session) = &mut snapshot.session {
            session.undo = page.stored_steps(UNDO_BYTES);
        }
        snapshot
    }

    /// Where the user is on a page and what they have in hand, without undo history.
    fn session_state(&self, page: &Page) -> SessionState {
        let zoom = match page.view.zoom() {
            Zoom::Times(times) => Some(times),
            _ => None,
        };
        let brush = &self.settings.brush;
        let size = brush.piece.size().width();
        let effects = &self.settings.effects;
        SessionState {
            cel: page.cel(),
            cursor: page.cursor(),
            zoom,
            tool: self.tool.to_string(),
            rules: page.machine().map(|machine| machine.name.to_owned()),
            brush: brush.tip.map(|tip| StoredBrush { tip: tip.to_string(), size }),
            colors: [self.colors.foreground, self.colors.background],
            selection: page.selection().map(|selection| StoredRegion::from(&selection.region())),
            stencil: effects.stencil.clone(),
            wrap: effects.wrap,
            linked_tiles: page.linked_tiles,
            undo: Vec::new(),
        }
    }

    /// Carries on with the work that an earlier editor left, and goes on saving it in `slot`.
    pub fn resume(&mut self, slot: Slot, mut snapshot: RecoverySnapshot) {
        let undo_steps = match &mut snapshot.session {
            Some(session) => std::mem::take(&mut session.undo),
            None => Vec::new(),
        };
        self.show(Page::recovered(snapshot.document, undo_steps, snapshot.file, slot));
        if let Some(session) = snapshot.session {
            self.restore_session(session);
        }
        if let Some(floating) = snapshot.floating {
            self.restore_floating_piece(floating);
        }
    }

    /// The picture of a snapshot as its user saw it, with the floating piece put down.
    pub fn document_of(snapshot: RecoverySnapshot) -> Document {
        if snapshot.floating.is_none() {
            return snapshot.document;
        }
        // The piece lands as it would have in the editor that left it.
        let policy = Policy { paints_linked_cels: true, ..Policy::SCRIPT };
        let mut editor = Self::new(Page::blank(Size::fixed(1, 1)), policy);
        editor.resume(Slot::new(), snapshot);
        editor.document_as_shown()
    }

    /// The state comes from a file, so whatever does not fit the picture is left out.
    fn restore_session(&mut self, session: SessionState) {
        let page = &mut self.page;
        if page.document().bitmap(session.cel.frame, session.cel.layer).is_some() {
            page.go_to_cel(session.cel);
        }
        page.move_cursor(session.cursor);
        page.set_rules(session.rules.as_deref().and_then(Machine::named));
        if let Some(times) = session.zoom {
            page.set_zoom(Zoom::Times(times.clamp(1, MAX_ZOOM)));
        }
        if let Some(selection) = session.selection {
            page.select(selection.to_region(page.bounds()));
        }
        page.linked_tiles = session.linked_tiles;

        if let Ok(tool) = session.tool.parse() {
            self.tool = tool;
        }
        if let Some(StoredBrush { tip, size }) = session.brush
            && let Ok(tip) = tip.parse()
        {
            self.settings.brush = Brush::new(tip, size);
        }
        self.settings.effects.stencil = session.stencil;
        self.settings.effects.wrap = session.wrap;
        let [foreground, background] = session.colors;
        self.colors.foreground = foreground;
        self.colors.background = background;
    }

    fn restore_floating_piece(&mut self, snapshot: FloatingSnapshot) {
        self.page.go_to_cel(snapshot.cel);
        let mut origin = None;
        if let Some(MoveOrigin { region, background }) = snapshot.origin {
            // The background colour fills the hole that a moved piece leaves.
            self.colors.background = background;
            origin = Some(region);
        }
        self.pending = PendingOperation::Floating(Floating {
            piece: Arc::new(snapshot.piece),
            offset: snapshot.corner - self.page.cursor(),
            origin,
            moves_only_by_dragging: true,
        });
    }
}
