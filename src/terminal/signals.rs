//! Signals and job control, which only Unix has.

pub use system::{listen, stop_job, stop_self};

#[cfg(unix)]
mod system {
    use std::io;
    use std::sync::mpsc::Sender;

    use rustix::process;
    use signal_hook::consts::{
        SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ,
    };

    use crate::terminal::Event;

    pub fn listen(events: Sender<Event>) -> io::Result<()> {
        let mut signals = signal_hook::iterator::Signals::new([
            SIGWINCH, SIGTSTP, SIGCONT, SIGHUP, SIGTERM, SIGINT, SIGQUIT, SIGXFSZ,
        ])?;
        let event = |signal| match signal {
            SIGWINCH => Some(Event::Resized),
            SIGTSTP => Some(Event::Suspend),
            SIGCONT => Some(Event::Resumed),
            SIGHUP => Some(Event::Lost("the terminal hung up")),
            // Caught only so that a write past the file size limit fails instead of killing us.
            SIGXFSZ => None,
            _ => Some(Event::Lost("terminated")),
        };
        std::thread::spawn(move || {
            signals.forever().filter_map(event).try_for_each(|event| events.send(event)).ok()
        });
        Ok(())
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
    pub fn listen(_: std::sync::mpsc::Sender<crate::terminal::Event>) -> std::io::Result<()> {
        Ok(())
    }

    pub fn stop_self() {}

    pub fn stop_job() -> bool {
        false
    }
}
