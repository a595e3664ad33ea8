//! Deciding when to write each open picture's recovery file, and when to remove it.
//!
//! The writing itself is done by [`Autosave`], on a thread of its own.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Event, EventSender};
use crate::editor::{ContentVersion, Editor, Page};
use crate::store;
use crate::store::recovery::{Autosave, Slot};

/// How long a change waits for further ones, so that they are written together.
const BATCH_DELAY: Duration = Duration::from_millis(500);
/// Painting on a bitmap while it is being written copies it. With more pixels than this the user
/// would feel that, so such a picture is written in a pause.
const LARGE_PICTURE_PIXELS: usize = 2 * 1024 * 1024;
/// A large picture is written after this long, even if there has been no pause.
const MAX_DELAY: Duration = Duration::from_secs(10);

/// Keeps the recovery file of each open picture in step with it.
pub struct AutosaveScheduler {
    autosave: Autosave,
    /// The unsaved pages as they were when they were last handed to `autosave`.
    written: Vec<UnsavedPage>,
    /// The changes that are waiting to be written, if there are any.
    batch: Option<ChangeBatch>,
}

/// A page with unsaved changes, as it was at some moment.
struct UnsavedPage {
    /// The recovery slot that the page's work belongs in.
    slot: Arc<Slot>,
    version: ContentVersion,
}

/// Changes that will be written together.
struct ChangeBatch {
    /// The unsaved pages as they were when they were last looked at.
    pages: Vec<UnsavedPage>,
    first_change_at: Instant,
    last_change_at: Instant,
}

impl ChangeBatch {
    /// When to write the batch, given the page that the user is working on.
    fn deadline(&self, shown_page: &Page) -> Instant {
        let is_large = shown_page.document().size().area() > LARGE_PICTURE_PIXELS;
        if is_large {
            let after_pause = self.last_change_at + BATCH_DELAY;
            after_pause.min(self.first_change_at + MAX_DELAY)
        } else {
            self.first_change_at + BATCH_DELAY
        }
    }
}

impl AutosaveScheduler {
    /// Starts the writing thread, which reports to `events` when it fails and when it works again.
    pub fn start(events: EventSender) -> Self {
        let autosave = Autosave::start(move |failure| {
            let event = match failure {
                Some(error) => Event::AutosaveFailed(error),
                None => Event::AutosaveWorksAgain,
            };
            events.send(event);
        });
        Self { autosave, written: Vec::new(), batch: None }
    }

    /// Looks for changes, and starts to write those that are due. Returns when to call this again,
    /// or `None` if no change is waiting.
    pub fn update(&mut self, editor: &Editor, now: Instant) -> Option<Instant> {
        self.clear_obsolete_slots(editor);
        let pages = unsaved_pages(editor);
        if have_same_versions(&pages, &self.written) {
            self.batch = None;
            return None;
        }

        let batch = match self.batch.take() {
            Some(batch) if have_same_versions(&batch.pages, &pages) => {
                ChangeBatch { pages, ..batch }
            }
            Some(batch) => ChangeBatch { pages, last_change_at: now, ..batch },
            None => ChangeBatch { pages, first_change_at: now, last_change_at: now },
        };
        let deadline = batch.deadline(&editor.page);
        if now < deadline {
            self.batch = Some(batch);
            return Some(deadline);
        }

        self.write_changed_pages(editor);
        self.written = batch.pages;
        None
    }

    /// Starts to write each unsaved page whose present version has not been written yet.
    fn write_changed_pages(&self, editor: &Editor) {
        for page in editor.unsaved_pages() {
            let version = editor.content_version(page);
            let is_written = self.written.iter().any(|written| written.version == version);
            if !is_written {
                self.autosave.set(Arc::clone(page.recovery_slot()), Some(editor.snapshot(page)));
            }
        }
    }

    /// Empties the slots of pictures that have been saved or closed.
    fn clear_obsolete_slots(&mut self, editor: &Editor) {
        let still_unsaved = unsaved_pages(editor);
        let is_obsolete = |earlier: &mut UnsavedPage| {
            !still_unsaved.iter().any(|page| Arc::ptr_eq(&page.slot, &earlier.slot))
        };

        for page in self.written.extract_if(.., is_obsolete) {
            self.autosave.set(page.slot, None);
        }
        // The slot of a recovered picture is full before anything has been written from here.
        if let Some(batch) = &mut self.batch {
            for page in batch.pages.extract_if(.., is_obsolete) {
                self.autosave.set(page.slot, None);
            }
        }
    }

    /// Removes all of this editor's recovery files, and waits until that is done. This is for when
    /// the user has quit, and so has saved or given up every change.
    pub fn discard_all(&mut self, editor: &Editor) {
        self.clear_obsolete_slots(editor);
        for page in editor.pages() {
            self.autosave.set(Arc::clone(page.recovery_slot()), None);
        }
        // Only writing can fail, and nothing is left to write.
        self.autosave.flush().ok();
    }

    /// Writes all unsaved work with its newest undo steps, and waits until it is on disk.
    pub fn write_all_now(&mut self, editor: &Editor) -> store::Result<()> {
        self.clear_obsolete_slots(editor);
        for page in editor.unsaved_pages() {
            let snapshot = editor.snapshot_with_history(page);
            self.autosave.set(Arc::clone(page.recovery_slot()), Some(snapshot));
        }
        self.written = unsaved_pages(editor);
        self.autosave.flush()
    }
}

/// The slot and the present version of each page that has unsaved changes.
fn unsaved_pages(editor: &Editor) -> Vec<UnsavedPage> {
    let describe = |page: &Page| UnsavedPage {
        slot: Arc::clone(page.recovery_slot()),
        version: editor.content_version(page),
    };
    editor.unsaved_pages().map(describe).collect()
}

fn have_same_versions(a: &[UnsavedPage], b: &[UnsavedPage]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.version == b.version)
}
