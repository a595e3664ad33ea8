//! Putting the user back where they were, in another editor.

use std::sync::Arc;

use super::tool::{Floating, PendingOperation};
use super::view::{MAX_ZOOM, Zoom};
use super::{Editor, Page};
use crate::machine::Machine;
use crate::paint::Brush;
use crate::picture::{CelIndex, Document, Point, Size};
use crate::store::recovery::{FloatingSnapshot, RecoverySnapshot, SessionState, Slot, Spans};

/// So much undo history goes along with work that an editor leaves.
const UNDO_BYTES: usize = 1 << 20;

impl Editor {
    fn sit_at(&mut self, cel: CelIndex, cursor: Point) {
        if self.page.document().bitmap(cel.frame, cel.layer).is_some() {
            self.page.cel = cel;
        }
        self.page.move_cursor(cursor);
    }

    /// What is kept safe of a page as it is edited.
    pub fn work(&self, page: &Page) -> RecoverySnapshot {
        let loose = self.floating_over(page).map(|floating| FloatingSnapshot {
            piece: (*floating.piece).clone(),
            over: page.cel,
            corner: self.floating_corner(floating),
            origin: floating.origin.clone().map(|region| (region, self.colors.background)),
        });
        let seat = SessionState {
            cel: page.cel,
            cursor: page.cursor,
            zoom: if let Zoom::Times(times) = page.view.zoom() { Some(times) } else { None },
            tool: self.tool.to_string(),
            rules: page.machine().map(|machine| machine.name.to_owned()),
            brush: self
                .tools
                .brush
                .tip
                .map(|tip| (tip.to_string(), self.tools.brush.piece.size().width())),
            colors: [self.colors.foreground, self.colors.background],
            selection: page.selection.as_ref().map(|selection| Spans::from(&selection.region())),
            stencil: self.tools.effects.stencil.clone(),
            wrap: self.tools.effects.wrap,
            linked_tiles: page.linked_tiles,
            undo: Vec::new(),
        };
        RecoverySnapshot {
            document: page.document().clone(),
            file: page.file.clone(),
            loose,
            seat: Some(seat),
        }
    }

    /// What is kept of it when the editor has to leave, which is worth some undo history too.
    pub fn last_work(&self, page: &Page) -> RecoverySnapshot {
        let mut work = self.work(page);
        if let Some(seat) = &mut work.seat {
            seat.undo = page.stored_steps(UNDO_BYTES);
        }
        work
    }

    /// Carries on with work that an earlier editor left, in the slot where it left it.
    pub fn resume(&mut self, slot: Slot, mut work: RecoverySnapshot) {
        let steps = work.seat.as_mut().map(|seat| std::mem::take(&mut seat.undo));
        let mut page = Page::recovered(work.document, steps.unwrap_or_default());
        page.file = work.file;
        page.slot = Arc::new(slot);
        self.show(page);
        if let Some(seat) = work.seat {
            self.take_seat(seat);
        }
        let Some(FloatingSnapshot { piece, over, corner, origin }) = work.loose else { return };
        self.page.cel = over;
        self.colors.background = origin.as_ref().map_or(self.colors.background, |origin| origin.1);
        self.pending = PendingOperation::Floating(Floating {
            stays: true,
            piece: Arc::new(piece),
            offset: corner - self.page.cursor,
            origin: origin.map(|(region, _)| region),
        });
    }

    /// The picture of recovered work as its user saw it, with a floating piece in it.
    pub fn document_of(work: RecoverySnapshot) -> Document {
        if work.loose.is_none() {
            return work.document;
        }
        let mut editor = Self::new(Page::blank(Size::fixed(1, 1)), false);
        editor.resume(Slot::new(), work);
        editor.page.paints_links = true;
        editor.document_as_shown()
    }

    fn take_seat(&mut self, seat: SessionState) {
        self.sit_at(seat.cel, seat.cursor);
        let page = &mut self.page;
        page.set_rules(seat.rules.as_deref().and_then(Machine::named));
        if let Some(times) = seat.zoom {
            page.view.set_zoom(Zoom::Times(times.clamp(1, MAX_ZOOM)), page.cursor);
        }
        if let Some(spans) = seat.selection {
            page.select(spans.within(page.bitmap().bounds()));
        }
        page.linked_tiles = seat.linked_tiles;

        self.tool = seat.tool.parse().unwrap_or(self.tool);
        if let Some((tip, size)) = seat.brush
            && let Ok(tip) = tip.parse()
        {
            self.tools.brush = Brush::new(tip, size);
        }
        self.tools.effects.stencil = seat.stencil;
        self.tools.effects.wrap = seat.wrap;
        [self.colors.foreground, self.colors.background] = seat.colors;
    }
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;
    use crate::store::recovery::{Slot, format};

    #[test]
    fn another_editor_carries_on_in_the_same_place() {
        let mut old = editor("....");
        old.run("frame add; layer add; pixel 0 0; hex 1 123456; color 3; pixel 1 0; zoom 4; select 2 0 3 0; brush square 2; tool line; goto 3 0");
        let (mut file, mut new) = (Vec::new(), editor("."));
        format::write(&old.last_work(&old.page), &mut file).unwrap();
        new.resume(Slot::new(), format::read(&mut &file[..]).unwrap());
        assert_eq!(new.last_work(&new.page).seat.unwrap().undo.len(), 3);
        assert_eq!(new.last_work(&new.page), old.last_work(&old.page));
        assert_eq!(
            new.run("undo; undo; undo").page.document(),
            old.run("undo; undo; undo").page.document()
        );
        assert!(new.page.is_modified());
    }
}
