//! Catching a panic, so that the work can be written and the terminal restored before it is
//! reported.

use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::Mutex;

/// The message of the latest panic. It is held back here because it would be lost if it were
/// printed on the editor's screen.
static LATEST_MESSAGE: Mutex<String> = Mutex::new(String::new());

/// A panic that has been caught.
pub struct Panic {
    /// Where it happened and what it said, on one line.
    pub message: String,
}

/// Runs `work`, and returns the panic if it has one. Meanwhile, no thread's panic is printed.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Panic> {
    let previous_hook = panic::take_hook();
    panic::set_hook(Box::new(record_message));
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    panic::set_hook(previous_hook);
    outcome.map_err(|_| Panic { message: recorded_message() })
}

fn record_message(info: &PanicHookInfo) {
    if let Ok(mut message) = LATEST_MESSAGE.lock() {
        *message = info.to_string().replace('\n', " ");
    }
}

fn recorded_message() -> String {
    match LATEST_MESSAGE.lock() {
        Ok(message) => message.clone(),
        Err(_) => String::new(),
    }
}
