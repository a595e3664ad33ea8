//! Undo and redo on a page, and what makes up one undo step.

use super::Page;
use super::editing::Changed;
use super::history::History;
use crate::picture::{CelIndex, Document};
use crate::store::recovery::StoredStep;

impl Page {
    /// Takes back the newest step. Returns false if there is none.
    pub fn undo(&mut self) -> bool {
        self.step_through_history(History::undo)
    }

    /// Makes the step again that was last taken back. Returns false if there is none.
    pub fn redo(&mut self) -> bool {
        self.step_through_history(History::redo)
    }

    fn step_through_history(
        &mut self,
        step: fn(&mut History, &mut Document, &mut CelIndex) -> bool,
    ) -> bool {
        // Other frames may take the place of the selected ones.
        self.frame_selection = None;
        let has_stepped = step(&mut self.history, &mut self.document, &mut self.cel);
        if has_stepped {
            self.invalidate(Changed::Pixels);
        }
        has_stepped
    }

    /// The name of the step that undo would take back.
    pub fn undo_name(&self) -> Option<&str> {
        self.history.undo_name()
    }

    /// The name of the step that redo would make again.
    pub fn redo_name(&self) -> Option<&str> {
        self.history.redo_name()
    }

    /// Whether there would be a step to undo, had it not been forgotten to save memory.
    pub fn has_forgotten_next_undo(&self) -> bool {
        self.history.has_forgotten_next_undo()
    }

    /// Whether the oldest steps have been forgotten to save memory. This is true only the first
    /// time that it is asked after that, so that the user is told once.
    pub(in crate::editor) fn has_begun_to_forget(&mut self) -> bool {
        let is_news = self.history.has_forgotten_oldest() && !self.has_told_of_forgetting;
        if is_news {
            self.has_told_of_forgetting = true;
        }
        is_news
    }

    /// Names the step that is being made, unless it has a name.
    pub(in crate::editor) fn name_step(&mut self, name: &str) {
        self.history.name_step(name);
    }

    /// Names the step that is being made, unless it has a name, and has the next change start another.
    pub(in crate::editor) fn end_step(&mut self, name: &str) {
        self.history.name_step(name);
        self.history.end_step();
    }

    /// Lets what `work` changes join the undo step of a stroke or a run of nudges, if that is
    /// still the newest. The caller keeps `step` between calls, and starts with `None`.
    pub(in crate::editor) fn join_undo_step<T>(
        &mut self,
        step: &mut Option<u64>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if let Some(state) = *step {
            self.history.continue_step(state);
        }
        let revision_before = self.revision;
        let result = work(self);
        self.history.stop_continuing();
        if self.revision != revision_before {
            *step = Some(self.history.state());
        }
        result
    }

    /// The newest undo steps that a recovery file can hold in `budget` bytes, oldest first.
    pub(in crate::editor) fn stored_steps(&self, budget: usize) -> Vec<StoredStep> {
        self.history.to_stored(budget)
    }

    #[cfg(test)]
    pub fn set_undo_budget(&mut self, bytes: usize) {
        self.history.set_budget(bytes);
    }
}
