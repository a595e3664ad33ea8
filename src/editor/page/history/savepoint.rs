//! The history's part in a transaction: noting a state, and going back to it without a trace.
//!
//! The steps that a transaction makes are its *own*. All others are *earlier*: the transaction may
//! undo and redo them, but it never changes or forgets them.

use super::{Change, History, Step};
use crate::picture::Document;

/// What the history needs in order to roll one transaction back.
pub(super) struct Savepoint {
    /// The document's state when the transaction began.
    start_state: u64,
    /// The state that the file held then.
    saved_state: u64,
    /// No earlier step has a higher id than this, and each of the transaction's own has.
    last_earlier_id: u64,
    /// The memory that the earlier steps took.
    pub earlier_bytes: usize,
    /// The earlier steps that could be redone until a change came, with the next one last.
    /// Rolling back makes them available again.
    shelved: Vec<Step>,
}

impl Savepoint {
    /// Whether the step was made before the transaction began.
    fn is_earlier(&self, step: &Step) -> bool {
        step.id <= self.last_earlier_id
    }

    /// Whether the transaction has undone earlier work, and then made it impossible to redo.
    fn has_shelved_work(&self) -> bool {
        // Steps with a higher id than this had been undone before the transaction began.
        self.shelved.iter().any(|step| step.id <= self.start_state)
    }
}

impl History {
    /// Begins a transaction, inside any that is open already.
    pub fn begin(&mut self) {
        self.end_step();
        self.savepoints.push(Savepoint {
            start_state: self.state(),
            saved_state: self.saved_state,
            last_earlier_id: self.last_id,
            earlier_bytes: self.bytes,
            shelved: Vec::new(),
        });
    }

    /// Ends the innermost transaction, and keeps its steps.
    pub fn commit(&mut self, document: &mut Document) {
        self.end_step();
        let start = self.transaction_start();
        let Some(savepoint) = self.savepoints.pop() else { return };

        // An outer transaction shelves them in its turn, if it may need them.
        for step in savepoint.shelved {
            self.discard(step);
        }
        if self.savepoints.is_empty() {
            self.make_forgotten_steps_undoable(start);
        }
        self.merge_if_continuation(start);

        // Undo and redo alone never cost a step, though they can change what the steps take.
        let has_made_steps = self.last_id > savepoint.last_earlier_id;
        if has_made_steps {
            self.stay_within_budget(document);
        }
    }

    /// From the position `start` on, lets each step that stands for forgotten ones be undone as a
    /// whole, and has its name say so.
    fn make_forgotten_steps_undoable(&mut self, start: usize) {
        for step in self.done.range_mut(start..) {
            if step.replaces_forgotten_steps {
                step.replaces_forgotten_steps = false;
                step.name += " and the steps after it";
            }
        }
    }

    /// Makes all that the innermost transaction has changed into one step.
    pub fn merge_own_steps(&mut self, document: &mut Document) {
        self.end_step();
        if self.savepoints.last().is_some_and(Savepoint::has_shelved_work) {
            self.replace_own_steps_with_result(document);
        }

        let start = self.transaction_start();
        let own_steps = self.done.len() - start;
        if own_steps == 0 {
            return;
        }
        for _ in 1..own_steps {
            self.merge_with_next(start);
        }

        self.update_step(start, |step| {
            let stands_for_several = own_steps > 1 || step.replaces_forgotten_steps;
            if stands_for_several {
                step.measure_snapshot(document);
                // The command that ran them all gives its name instead.
                step.name.clear();
            }
            step.replaces_forgotten_steps = false;
        });
    }

    /// Ends the innermost transaction as if it had never begun.
    pub fn roll_back(&mut self, document: &mut Document) {
        self.rewind(document);
        if let Some(savepoint) = self.savepoints.pop() {
            self.saved_state = savepoint.saved_state;
        }
    }

    /// The position in `done` at which the innermost transaction's own steps start. Outside a
    /// transaction no step is protected, so this is 0.
    pub(super) fn transaction_start(&self) -> usize {
        match self.savepoints.last() {
            Some(savepoint) => self.done.partition_point(|step| savepoint.is_earlier(step)),
            None => 0,
        }
    }

    /// Leaves nothing to redo.
    pub(super) fn discard_undone_steps(&mut self) {
        for step in std::mem::take(&mut self.undone) {
            self.discard(step);
        }
    }

    /// Drops a step that can no longer be redone, or shelves it if rolling back would need it.
    fn discard(&mut self, step: Step) {
        match self.savepoints.last_mut() {
            Some(savepoint) if savepoint.is_earlier(&step) => savepoint.shelved.push(step),
            _ => self.bytes -= step.bytes(),
        }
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

        // The transaction's own steps are undone and dropped.
        let start = self.transaction_start();
        while self.done.len() > start
            && let Some(mut step) = self.pop_done()
        {
            step.swap_unmeasured(document);
        }

        // Discarding puts every earlier step that is undone on the shelf, which becomes the list
        // of steps to redo.
        self.discard_undone_steps();
        let Some(savepoint) = self.savepoints.last_mut() else { return };
        let start_state = savepoint.start_state;
        self.undone = std::mem::take(&mut savepoint.shelved);

        // The transaction may also have redone earlier steps, or undone them.
        while self.state() > start_state && !self.done.is_empty() {
            self.step_back(document);
        }
        while self.state() < start_state && !self.undone.is_empty() {
            self.step_forward(document);
        }
    }
}
