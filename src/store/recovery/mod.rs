//! Unsaved work, kept where the next editor will find it.
//!
//! Each open picture has a [`Slot`], which is a few files with a common ID in the recovery folder.
//! One holds the picture, and its editor keeps another locked. The system drops the lock however
//! the editor dies, so work whose lock can be taken is abandoned.

mod autosave;
pub mod format;
mod recovery_snapshot;
mod session_state;
mod slot;
mod slot_file;
mod slot_lock;
mod stored_file;
mod takeover;
mod takeover_socket;
mod unsaved_work;

pub use autosave::Autosave;
pub use recovery_snapshot::{FloatingSnapshot, MoveOrigin, RecoverySnapshot};
pub use session_state::{SessionState, StoredBrush, StoredChange, StoredRegion, StoredStep};
pub use slot::{Slot, read};
pub use takeover::{TakeoverAnswer, ask_to_leave};
pub use takeover_socket::{TakeoverRequest, on_takeover};
pub use unsaved_work::{UnsavedWork, list_unsaved, warning_of_unwritten_work};
