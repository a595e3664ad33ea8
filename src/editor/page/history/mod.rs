//! Undo and redo. A change holds what the document had before; swapping it in undoes the
//! change and leaves it holding what is needed to redo it.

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

/// In place of the saved state, when no file holds any state of the document.
const NEVER_SAVED: u64 = u64::MAX;

pub struct History {
    /// The steps that are in effect, oldest first.
    done: VecDeque<Step>,
    /// The steps that can be redone, with the next one last.
    undone: Vec<Step>,
    /// One for each transaction that is open, with the innermost last.
    savepoints: Vec<Savepoint>,
    /// The memory that all steps keep alive.
    bytes: usize,
    budget: usize,
    last_id: u64,
    /// The state before the oldest step that is still remembered.
    base: u64,
    /// The state that the picture's file holds.
    saved: u64,
    next_change: NextChange,
}

/// Where the next change is recorded.
#[derive(Clone, Copy, PartialEq)]
enum NextChange {
    /// It starts a step.
    Starts,
    /// It starts a step that carries on the newest one, as the next part of a stroke does.
    Continues,
    /// It joins the newest step, which the running command has started.
    Joins,
}

impl Default for History {
    fn default() -> Self {
        Self {
            done: VecDeque::new(),
            undone: Vec::new(),
            savepoints: Vec::new(),
            bytes: 0,
            budget: BUDGET_MEGABYTES << 20,
            last_id: 0,
            base: 0,
            saved: 0,
            next_change: NextChange::Starts,
        }
    }
}

impl History {
    /// Names the document's present state.
    pub fn state(&self) -> u64 {
        self.done.back().map_or(self.base, |step| step.id)
    }

    pub fn is_saved(&self) -> bool {
        self.state() == self.saved
    }

    pub fn mark_saved(&mut self) {
        self.end_step();
        self.saved = self.state();
    }

    /// Makes every state count as unsaved, for work that exists in no file.
    pub fn mark_unsaved(&mut self) {
        self.saved = NEVER_SAVED;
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
        self.next_change = NextChange::Starts;
        if let Some(newest) = self.done.len().checked_sub(1) {
            self.join_if_continuing(newest);
        }
    }

    /// Lets the next change carry on the newest step, if that is still the one that led to `state`.
    pub fn continue_step(&mut self, state: u64) {
        let can_continue = self.state() == state
            && !self.is_saved()
            && self.undone.is_empty()
            && !self.done.is_empty();
        if can_continue && self.next_change == NextChange::Starts {
            self.next_change = NextChange::Continues;
        }
    }

    /// Ends what [`Self::continue_step`] allowed, if no change has made use of it.
    pub fn stop_continuing(&mut self) {
        if self.next_change == NextChange::Continues {
            self.next_change = NextChange::Starts;
        }
    }

    /// Makes a change. `change` holds the new content.
    pub fn apply(&mut self, change: Change, document: &mut Document) {
        for step in std::mem::take(&mut self.undone) {
            self.discard(step);
        }
        let open_step = match self.next_change {
            NextChange::Joins => self.pop_done(),
            NextChange::Starts | NextChange::Continues => None,
        };
        let mut step = open_step.unwrap_or_else(|| self.new_step());
        step.apply(change, document);
        self.push_done(step);
        self.next_change = NextChange::Joins;
        self.stay_within_budget(document);
    }

    /// False if there is nothing to undo. `place` goes to the cel whose pixels changed.
    pub fn undo(&mut self, document: &mut Document, place: &mut CelIndex) -> bool {
        self.end_step();
        if self.done.back().is_none_or(|step| step.has_forgotten_steps) {
            return false;
        }
        while let Some(step) = self.done.back() {
            let continues = step.continues;
            *place = step.painted_cel().unwrap_or(*place);
            self.step_back(document);
            if !continues {
                break;
            }
        }
        true
    }

    /// False if there is nothing to redo. `place` goes to the cel whose pixels changed.
    pub fn redo(&mut self, document: &mut Document, place: &mut CelIndex) -> bool {
        self.end_step();
        if self.undone.is_empty() {
            return false;
        }
        self.step_forward(document);
        while self.undone.last().is_some_and(|step| step.continues) {
            self.step_forward(document);
        }
        *place = self.done.back().and_then(Step::painted_cel).unwrap_or(*place);
        true
    }

    fn new_step(&mut self) -> Step {
        self.last_id += 1;
        let mut step = Step::new(self.last_id);
        step.continues = self.next_change == NextChange::Continues;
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

    fn step_back(&mut self, document: &mut Document) {
        let Some(mut step) = self.pop_done() else { return };
        step.swap_changes(document);
        self.bytes += step.bytes();
        self.undone.push(step);
    }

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

    /// Makes one step of the one at `position` and the next.
    fn merge_with_next(&mut self, position: usize) {
        let Some(next) = self.done.remove(position + 1) else { return };
        self.bytes -= next.bytes();
        self.update_step(position, |step| step.absorb(next));
    }

    /// Merges the next part of a stroke into the step before it. That has to wait for as long as
    /// a transaction may still roll back to the state between the two.
    fn join_if_continuing(&mut self, position: usize) {
        let continues = self.done.get(position).is_some_and(|step| step.continues);
        if continues && position > self.first_own_step() {
            self.merge_with_next(position - 1);
        }
    }
}
