//! Keeping the history within its memory limit.
//!
//! Outside a transaction, the oldest steps are simply forgotten. A transaction must be able to
//! roll back, so it merges its own oldest steps into a *snapshot* instead: one step that holds the
//! whole document from before them.

use super::{History, Step};
use crate::picture::Document;

/// The memory that a history may take before it forgets steps. The newest step is always kept.
pub const BUDGET_MEGABYTES: usize = 256;

/// A transaction has at least the budget divided by this for its own steps, even if the earlier
/// ones fill the budget. Otherwise a macro could not undo what it has just done.
const RESERVE_DIVISOR: usize = 16;

impl History {
    /// Whether the oldest steps have been forgotten.
    pub fn has_forgotten_oldest(&self) -> bool {
        self.oldest_state > 0
    }

    /// Whether the step that undo would take back has been forgotten.
    pub fn has_forgotten_next_undo(&self) -> bool {
        match self.done.back() {
            Some(step) => step.replaces_forgotten_steps,
            None => self.has_forgotten_oldest(),
        }
    }

    #[cfg(test)]
    pub fn set_budget(&mut self, bytes: usize) {
        self.budget = bytes;
    }

    /// Forgets steps if they take too much memory. The document is left as it was.
    pub(super) fn stay_within_budget(&mut self, document: &mut Document) {
        match self.savepoints.last() {
            Some(savepoint) => self.forget_own_steps(savepoint.earlier_bytes, document),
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
            self.oldest_state = oldest.id;
        }

        // One long stroke can outgrow the budget by itself. As a snapshot it grows no further.
        let Some(oldest) = self.done.front() else { return };
        let limit = self.budget.max(max_snapshot_bytes(document));
        if oldest.bytes() > limit && !oldest.is_snapshot() {
            self.make_snapshot(0, document);
        }
    }

    /// Merges the innermost transaction's oldest steps into a snapshot. The steps from before the
    /// transaction, which take `earlier_bytes`, all stay.
    fn forget_own_steps(&mut self, earlier_bytes: usize, document: &mut Document) {
        let reserve = self.budget / RESERVE_DIVISOR;
        let limit = self.budget.max(earlier_bytes + reserve);
        if self.bytes <= limit {
            return;
        }
        let start = self.transaction_start();
        if !self.has_step_to_merge_into(start) {
            return;
        }

        if !self.done[start].is_snapshot() {
            let own_bytes = self.bytes.saturating_sub(earlier_bytes);
            if own_bytes <= max_snapshot_bytes(document) {
                // A copy of the document could take more than the steps that it replaces.
                return;
            }
            self.make_snapshot(start, document);
        }
        self.update_step(start, |step| {
            step.measure_snapshot(document);
            step.replaces_forgotten_steps = true;
        });

        self.merge_with_next(start);
        while self.bytes > limit && self.has_step_to_merge_into(start) {
            self.merge_with_next(start);
        }
    }

    /// Whether a step follows the one at `position`, other than the newest, which is always kept.
    fn has_step_to_merge_into(&self, position: usize) -> bool {
        let later_steps = self.done.len().saturating_sub(position + 1);
        later_steps >= 2
    }

    /// Turns the step at `position` into a snapshot. The document is undone to before that step,
    /// copied, and redone.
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
fn max_snapshot_bytes(document: &Document) -> usize {
    document.size().area() * document.frame_count() * document.layer_count()
}
