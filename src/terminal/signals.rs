//! Signals and job control, which only Unix has.

use std::sync::atomic::{AtomicBool, Ordering};

static ENDING: AtomicBool = AtomicBool::new(false);

/// Tells that the editor is ending by itself, however long keeping the work takes.
pub fn acknowledge() {
    ENDING.store(true, Ordering::SeqCst);
}

pub use system::{has_job_control, listen, stop_job, stop_self, survive_size_limit};

#[cfg(unix)]
mod system {
    use std::io;
    use std::sync::Arc;
    use std::sync::atomic::AtomicBool;

    use rustix::process;
    use signal_hook::consts::{
        SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ,
    };

    use crate::terminal::port::Port;
    use crate::terminal::{Event, Events};

    /// Catches the signals from now on. They are reported once the terminal has been set up.
    pub fn listen(events: Events) -> io::Result<impl FnOnce(Port)> {
        let mut signals = signal_hook::iterator::Signals::new([
            SIGWINCH, SIGTSTP, SIGCONT, SIGHUP, SIGTERM, SIGINT, SIGQUIT,
        ])?;
        let event = |signal| match signal {
            SIGWINCH => Event::Resized,
            SIGTSTP => Event::Suspend,
            SIGCONT => Event::Resumed,
            SIGHUP => Event::TerminalGone,
            _ => Event::Terminated,
        };
        let mut report = move |port: Port| {
            for event in signals.forever().map(event) {
                if matches!(event, Event::TerminalGone | Event::Terminated) {
                    let port = port.clone();
                    std::thread::spawn(move || end_if_stuck(&port));
                }
                events.send(event);
            }
        };
        Ok(|port| _ = std::thread::spawn(move || report(port)))
    }

    /// Work that cannot be stopped, such as a write to a dead disk, must not keep the process alive.
    /// The autosave has the work.
    fn end_if_stuck(port: &Port) {
        std::thread::sleep(std::time::Duration::from_secs(60));
        if !super::ENDING.load(super::Ordering::SeqCst) {
            port.leave_screen();
            std::thread::sleep(std::time::Duration::from_millis(100));
            port.leave_raw_mode();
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

    /// Whether a shell is there to continue a job that has stopped.
    pub fn has_job_control() -> bool {
        process::getsid(None).is_ok_and(|session| session != process::getpgrp())
    }

    /// Stops every process of the job at once, this one included. With SIGTSTP, which we catch, a
    /// quick `fg` could come before we had stopped, and leave us stopped in the foreground.
    pub fn stop_job() {
        process::kill_current_process_group(process::Signal::STOP).ok();
    }
}

#[cfg(not(unix))]
mod system {
    use crate::terminal::Events;
    use crate::terminal::port::Port;

    pub fn listen(_: Events) -> std::io::Result<impl FnOnce(Port)> {
        Ok(|_| {})
    }

    pub fn survive_size_limit() {}

    pub fn stop_self() {}

    pub fn stop_job() {}

    pub fn has_job_control() -> bool {
        false
    }
}
