//! Signals and job control, which only Unix has.

use std::sync::atomic::{AtomicBool, Ordering};

static ENDING: AtomicBool = AtomicBool::new(false);

/// Tells that the editor is ending by itself, however long keeping the work takes.
pub fn acknowledge() {
    ENDING.store(true, Ordering::SeqCst);
}

pub use system::{listen, stop_job, stop_self, survive_size_limit};

#[cfg(unix)]
mod system {
    use std::io;
    use std::sync::Arc;
    use std::sync::atomic::AtomicBool;

    use rustix::process;
    use signal_hook::consts::{
        SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ,
    };

    use crate::terminal::{Event, Events};

    pub fn listen(events: Events) -> io::Result<()> {
        let mut signals = signal_hook::iterator::Signals::new([
            SIGWINCH, SIGTSTP, SIGCONT, SIGHUP, SIGTERM, SIGINT, SIGQUIT,
        ])?;
        let event = |signal| match signal {
            SIGWINCH => Event::Resized,
            SIGTSTP => Event::Suspend,
            SIGCONT => Event::Resumed,
            SIGHUP => Event::Lost("the terminal hung up"),
            _ => Event::Lost("terminated"),
        };
        std::thread::spawn(move || {
            for event in signals.forever().map(event) {
                if matches!(event, Event::Lost(_)) {
                    std::thread::spawn(end_if_stuck);
                }
                events.send(event);
            }
        });
        Ok(())
    }

    /// Work that cannot be stopped, such as a write to a dead disk, must not keep the process alive.
    /// The autosave has the work.
    fn end_if_stuck() {
        std::thread::sleep(std::time::Duration::from_secs(60));
        if !super::ENDING.load(super::Ordering::SeqCst) {
            crossterm::terminal::disable_raw_mode().ok();
            std::process::exit(1);
        }
    }

    /// Makes a write past the file size limit fail like any other, instead of killing the program.
    pub fn survive_size_limit() {
        signal_hook::flag::register(SIGXFSZ, Arc::new(AtomicBool::new(false))).ok();
    }

    /// Stops this process until it is continued.
    pub fn stop_self() {
        signal_hook::low_level::emulate_default_handler(SIGTSTP).ok();
    }

    /// Does what Ctrl-Z does in a shell. False if no shell is there to come back from.
    pub fn stop_job() -> bool {
        process::getsid(None).is_ok_and(|session| session != process::getpgrp())
            && process::kill_current_process_group(process::Signal::TSTP).is_ok()
    }
}

#[cfg(not(unix))]
mod system {
    pub fn listen(_: crate::terminal::Events) -> std::io::Result<()> {
        Ok(())
    }

    pub fn survive_size_limit() {}

    pub fn stop_self() {}

    pub fn stop_job() -> bool {
        false
    }
}
