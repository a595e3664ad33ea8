//! The history's part in a transaction: noting a state, and going back to it without a trace.
//!
//! The steps that a transaction makes are its *own*. All others are *earlier*: the transaction may
//! undo and redo them, but it never changes or forgets them.

use super::{Change, History, Step};
use crate::picture::Document;

pub(super) struct Savepoint {
    /// The document's state when the transaction began.
    state: u64,
    /// The state that the file held then.
    saved: u64,
    /// The highest number of any earlier step.
    last_id: u64,
    /// The memory that the earlier steps took.
    pub bytes: usize,
    /// The earlier steps that could be redone until a change came, with the next one last.
    shelved: Vec<Step>,
}

impl History {
    pub fn begin(&mut self) {
        self.end_step();
        self.savepoints.push(Savepoint {
            state: self.state(),
            saved: self.saved,
            last_id: self.last_id,
            bytes: self.bytes,
            shelved: Vec::new(),
        });
    }

    /// Ends the innermost transaction, and keeps its steps.
    pub fn commit(&mut self, document: &mut Document) {
        self.end_step();
        let first_own = self.first_own_step();
        let Some(savepoint) = self.savepoints.pop() else { return };
        for step in savepoint.shelved {
            self.discard(step);
        }
        if self.savepoints.is_empty() {
            for step in self.done.range_mut(first_own..).filter(|step| step.has_forgotten_steps) {
                step.has_forgotten_steps = false;
                step.name += " and the steps after it";
            }
        }
        self.join_if_continuing(first_own);
        // Undo and redo alone never cost a step, though they can change what the steps take.
        if self.last_id > savepoint.last_id {
            self.stay_within_budget(document);
        }
    }

    /// Makes all that the innermost transaction has changed into one step.
    pub fn merge_own_steps(&mut self, document: &mut Document) {
        self.end_step();
        if self.has_shelved_work() {
            self.replace_own_steps_with_result(document);
        }
        let first_own = self.first_own_step();
        let own_steps = self.done.len() - first_own;
        if own_steps == 0 {
            return;
        }
        for _ in 1..own_steps {
            self.merge_with_next(first_own);
        }
        self.update_step(first_own, |step| {
            if own_steps > 1 || step.has_forgotten_steps {
                step.measure_snapshot(document);
                // The command that ran them all gives its name instead.
                step.name.clear();
            }
            step.has_forgotten_steps = false;
        });
    }

    /// Ends the innermost transaction as if it had never begun.
    pub fn roll_back(&mut self, document: &mut Document) {
        self.rewind(document);
        if let Some(savepoint) = self.savepoints.pop() {
            self.saved = savepoint.saved;
        }
    }

    /// The position of the innermost transaction's oldest step among those in effect. Outside a
    /// transaction no step is protected, so this is 0.
    pub(super) fn first_own_step(&self) -> usize {
        match self.savepoints.last() {
            Some(savepoint) => self.done.partition_point(|step| step.id <= savepoint.last_id),
            None => 0,
        }
    }

    /// Drops a step that can no longer be redone, unless rolling back would bring it back.
    pub(super) fn discard(&mut self, step: Step) {
        match self.savepoints.last_mut() {
            Some(savepoint) if step.id <= savepoint.last_id => savepoint.shelved.push(step),
            _ => self.bytes -= step.bytes(),
        }
    }

    /// Whether the transaction has undone earlier work, and then made it impossible to redo. The
    /// shelved steps up to `state` were in effect when it began; the rest were undone before that.
    fn has_shelved_work(&self) -> bool {
        self.savepoints.last().is_some_and(|savepoint| {
            savepoint.shelved.iter().any(|step| step.id <= savepoint.state)
        })
    }

    /// Records the way from the transaction's start to the present as one step, so that undoing
    /// it also brings back the earlier work that the transaction undid.
    fn replace_own_steps_with_result(&mut self, document: &mut Document) {
        let result = document.clone();
        let was_saved = self.is_saved();
        self.rewind(document);
        if *document != result {
            for change in Change::whole(result) {
                self.apply(change, document);
            }
            self.end_step();
        }
        if was_saved {
            self.mark_saved();
        }
    }

    /// Puts the document and the steps back as they were when the innermost transaction began.
    fn rewind(&mut self, document: &mut Document) {
        self.end_step();
        let first_own = self.first_own_step();
        while self.done.len() > first_own
            && let Some(mut step) = self.pop_done()
        {
            step.swap_unmeasured(document);
        }
        for step in std::mem::take(&mut self.undone) {
            self.discard(step);
        }
        let Some(savepoint) = self.savepoints.last_mut() else { return };
        let state = savepoint.state;
        self.undone = std::mem::take(&mut savepoint.shelved);

        while self.state() > state && !self.done.is_empty() {
            self.step_back(document);
        }
        while self.state() < state && !self.undone.is_empty() {
            self.step_forward(document);
        }
    }
}
