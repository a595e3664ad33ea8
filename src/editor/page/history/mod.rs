//! Undo and redo.
//!
//! The history is a list of [`Step`]s, and each step is a list of [`Change`]s. A change holds what
//! the document had before it. Swapping that back in undoes the change, and leaves it holding what
//! is needed to redo it.
//!
//! Each state of the document has a number: the id of the step that led to it, or 0 at the start.
//! Comparing two of these tells whether the document is as it was, without looking at its pixels.
//!
//! A transaction is a run of steps that can be rolled back together, and transactions can nest.
//! When memory runs short, the oldest steps are *forgotten*. Outside a transaction they are
//! dropped. Inside one, they are replaced with a single step that still lets it roll back.

mod budget;
mod savepoint;
mod step;
mod stored;

#[cfg(test)]
mod tests;

use std::collections::VecDeque;

pub use budget::BUDGET_MEGABYTES;
use savepoint::Savepoint;
pub use step::Change;
use step::Step;

use crate::picture::{CelIndex, Document};

/// Stands for the saved state when no file holds any state of the document. No step has this id.
const NEVER_SAVED: u64 = u64::MAX;

/// The undo steps of one document. Every change to the document must go through [`Self::apply`].
pub struct History {
    /// The steps that are in effect, oldest first.
    done: VecDeque<Step>,
    /// The steps that can be redone, with the next one last.
    undone: Vec<Step>,
    /// One for each transaction that is open, with the innermost last.
    savepoints: Vec<Savepoint>,
    /// The memory that all steps keep alive: done, undone, or shelved in a savepoint.
    bytes: usize,
    /// How many bytes the steps may take before the oldest are forgotten.
    budget: usize,
    /// The id of the step that was made last. No id is used twice.
    last_id: u64,
    /// The state before the oldest step that is still remembered.
    oldest_state: u64,
    /// The state that the picture's file holds.
    saved_state: u64,
    next_change: NextChange,
}

/// Where the next change is recorded.
#[derive(Clone, Copy, PartialEq)]
enum NextChange {
    /// It starts a step.
    StartsStep,
    /// It starts a step that carries on the newest one, as the next part of a stroke does.
    StartsContinuation,
    /// It joins the newest step, which the running command has started.
    JoinsOpenStep,
}

impl Default for History {
    fn default() -> Self {
        Self {
            done: VecDeque::new(),
            undone: Vec::new(),
            savepoints: Vec::new(),
            bytes: 0,
            budget: BUDGET_MEGABYTES * 1024 * 1024,
            last_id: 0,
            oldest_state: 0,
            saved_state: 0,
            next_change: NextChange::StartsStep,
        }
    }
}

impl History {
    /// The number of the document's present state.
    pub fn state(&self) -> u64 {
        self.done.back().map_or(self.oldest_state, |step| step.id)
    }

    /// Whether the document is in the state that its file holds.
    pub fn is_saved(&self) -> bool {
        self.state() == self.saved_state
    }

    /// Records that the file holds the present state. The next change starts a new step.
    pub fn mark_saved(&mut self) {
        self.end_step();
        self.saved_state = self.state();
    }

    /// Makes every state count as unsaved, for work that exists in no file.
    pub fn mark_unsaved(&mut self) {
        self.saved_state = NEVER_SAVED;
    }

    /// Names the newest step, unless it has a name.
    pub fn name_step(&mut self, name: &str) {
        if let Some(step) = self.done.back_mut()
            && step.name.is_empty()
        {
            step.name = name.to_owned();
        }
    }

    /// The name of the step that undo would take back.
    pub fn undo_name(&self) -> Option<&str> {
        self.done.back().map(|step| step.name.as_str())
    }

    /// The name of the step that redo would make again.
    pub fn redo_name(&self) -> Option<&str> {
        self.undone.last().map(|step| step.name.as_str())
    }

    /// Makes the next change start a new step.
    pub fn end_step(&mut self) {
        self.next_change = NextChange::StartsStep;
        if let Some(newest) = self.done.len().checked_sub(1) {
            self.merge_if_continuation(newest);
        }
    }

    /// Lets the next change carry on the newest step, if that is still the one that led to `state`.
    /// A step that has been saved is not carried on, so that undo can return to the saved state.
    pub fn continue_step(&mut self, state: u64) {
        let can_continue = self.state() == state
            && !self.is_saved()
            && self.undone.is_empty()
            && !self.done.is_empty();
        if can_continue && self.next_change == NextChange::StartsStep {
            self.next_change = NextChange::StartsContinuation;
        }
    }

    /// Ends what [`Self::continue_step`] allowed, if no change has made use of it.
    pub fn stop_continuing(&mut self) {
        if self.next_change == NextChange::StartsContinuation {
            self.next_change = NextChange::StartsStep;
        }
    }

    /// Makes a change to the document, and records it. `change` holds the new content. The steps
    /// that have been undone can no longer be redone.
    pub fn apply(&mut self, change: Change, document: &mut Document) {
        self.discard_undone_steps();

        let open_step = match self.next_change {
            NextChange::JoinsOpenStep => self.pop_done(),
            NextChange::StartsStep | NextChange::StartsContinuation => None,
        };
        let mut step = open_step.unwrap_or_else(|| self.new_step());
        step.apply(change, document);
        self.push_done(step);
        self.next_change = NextChange::JoinsOpenStep;

        self.stay_within_budget(document);
    }

    /// Takes back the newest step. If the step painted, `cel` is set to the cel that it painted on.
    ///
    /// Returns false if there is no step, or if the newest one replaces steps that an open
    /// transaction had to forget. Undoing that one would take back several steps at once.
    pub fn undo(&mut self, document: &mut Document, cel: &mut CelIndex) -> bool {
        self.end_step();
        let can_undo = self.done.back().is_some_and(|step| !step.replaces_forgotten_steps);
        if !can_undo {
            return false;
        }

        // Within a transaction, a stroke may still be several steps. They are undone together.
        while let Some(step) = self.done.back() {
            let is_first_part = !step.continues_previous;
            if let Some(painted) = step.painted_cel() {
                *cel = painted;
            }
            self.step_back(document);
            if is_first_part {
                break;
            }
        }
        true
    }

    /// Makes the step again that was last taken back. Returns false if there is none. If the step
    /// painted, `cel` is set to the cel that it painted on.
    pub fn redo(&mut self, document: &mut Document, cel: &mut CelIndex) -> bool {
        self.end_step();
        if self.undone.is_empty() {
            return false;
        }

        self.step_forward(document);
        while self.undone.last().is_some_and(|step| step.continues_previous) {
            self.step_forward(document);
        }
        if let Some(painted) = self.done.back().and_then(Step::painted_cel) {
            *cel = painted;
        }
        true
    }

    fn new_step(&mut self) -> Step {
        self.last_id += 1;
        let mut step = Step::new(self.last_id);
        step.continues_previous = self.next_change == NextChange::StartsContinuation;
        step
    }

    fn push_done(&mut self, step: Step) {
        self.bytes += step.bytes();
        self.done.push_back(step);
    }

    fn pop_done(&mut self) -> Option<Step> {
        let step = self.done.pop_back()?;
        self.bytes -= step.bytes();
        Some(step)
    }

    /// Undoes a single step. It is measured again, since it then holds different content.
    fn step_back(&mut self, document: &mut Document) {
        let Some(mut step) = self.pop_done() else { return };
        step.swap_changes(document);
        self.bytes += step.bytes();
        self.undone.push(step);
    }

    /// Redoes a single step.
    fn step_forward(&mut self, document: &mut Document) {
        let Some(mut step) = self.undone.pop() else { return };
        self.bytes -= step.bytes();
        step.swap_changes(document);
        self.push_done(step);
    }

    /// Changes the step at a position among those in effect, and accounts for its new size.
    fn update_step(&mut self, position: usize, update: impl FnOnce(&mut Step)) {
        let step = &mut self.done[position];
        self.bytes -= step.bytes();
        update(step);
        self.bytes += step.bytes();
    }

    /// Merges the step at `position` and the one after it into a single step.
    fn merge_with_next(&mut self, position: usize) {
        let Some(next) = self.done.remove(position + 1) else { return };
        self.bytes -= next.bytes();
        self.update_step(position, |step| step.absorb(next));
    }

    /// Merges the step at `position` into the one before, if it is the next part of that stroke.
    /// This has to wait for as long as a transaction may still roll back to the state between them.
    fn merge_if_continuation(&mut self, position: usize) {
        let is_continuation = self.done.get(position).is_some_and(|step| step.continues_previous);
        // A transaction's first step must stay apart from the one before the transaction.
        if is_continuation && position > self.transaction_start() {
            self.merge_with_next(position - 1);
        }
    }
}
