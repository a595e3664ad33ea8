//! Keeping the history within its memory limit.

use super::{History, Step};
use crate::picture::Document;

/// Steps are forgotten beyond this, but the newest is always kept.
pub const BUDGET_MEGABYTES: usize = 256;

/// A transaction has at least this share of the budget for its own steps, even if the earlier
/// ones fill it. Otherwise a macro could not undo what it has just done.
const RESERVE_DIVISOR: usize = 16;

impl History {
    /// Whether the oldest steps have been forgotten.
    pub fn has_forgotten_oldest(&self) -> bool {
        self.base > 0
    }

    /// Whether the step that undo would take back has been forgotten.
    pub fn has_forgotten_next_undo(&self) -> bool {
        match self.done.back() {
            Some(step) => step.has_forgotten_steps,
            None => self.has_forgotten_oldest(),
        }
    }

    #[cfg(test)]
    pub fn set_budget(&mut self, bytes: usize) {
        self.budget = bytes;
    }

    pub(super) fn stay_within_budget(&mut self, document: &mut Document) {
        match self.savepoints.last() {
            Some(savepoint) => self.forget_own_steps(savepoint.bytes, document),
            None => self.forget_oldest_steps(document),
        }
    }

    fn forget_oldest_steps(&mut self, document: &mut Document) {
        // Steps that can be redone go with the next change, so nothing is forgotten for them.
        let undone_bytes: usize = self.undone.iter().map(Step::bytes).sum();
        while self.bytes - undone_bytes > self.budget
            && self.done.len() > 1
            && let Some(oldest) = self.done.pop_front()
        {
            self.bytes -= oldest.bytes();
            self.base = oldest.id;
        }
        // One long stroke can outgrow the budget by itself.
        let limit = self.budget.max(pixel_count(document));
        if self.done.front().is_some_and(|step| step.bytes() > limit && !step.is_snapshot()) {
            self.make_snapshot(0, document);
        }
    }

    /// Merges a transaction's oldest steps into one that holds the document from before them. It
    /// can still roll back, and the earlier steps stay.
    fn forget_own_steps(&mut self, earlier_bytes: usize, document: &mut Document) {
        let limit = self.budget.max(earlier_bytes + self.budget / RESERVE_DIVISOR);
        if self.bytes <= limit {
            return;
        }
        let first_own = self.first_own_step();
        let has_steps_to_merge = |history: &Self| history.done.len() > first_own + 2;
        if !has_steps_to_merge(self) {
            return;
        }
        if !self.done[first_own].is_snapshot() {
            if self.bytes.saturating_sub(earlier_bytes) <= pixel_count(document) {
                // A copy of the document could take more than the steps that it replaces.
                return;
            }
            self.make_snapshot(first_own, document);
        }
        self.update_step(first_own, |step| {
            step.measure_snapshot(document);
            step.has_forgotten_steps = true;
        });
        self.merge_with_next(first_own);
        while self.bytes > limit && has_steps_to_merge(self) {
            self.merge_with_next(first_own);
        }
    }

    /// Has the step at `position` hold the whole document from before it.
    fn make_snapshot(&mut self, position: usize, document: &mut Document) {
        for step in self.done.range_mut(position..).rev() {
            step.swap_unmeasured(document);
        }
        let before = document.clone();
        for step in self.done.range_mut(position..) {
            step.swap_unmeasured(document);
        }
        self.update_step(position, |step| step.become_snapshot(before, document));
    }
}

/// The most bytes that a copy of the document's bitmaps can take.
fn pixel_count(document: &Document) -> usize {
    document.size().area() * document.frame_count() * document.layer_count()
}
