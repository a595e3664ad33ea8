//! Signals and job control. Only Unix has them; on other systems these functions do nothing.

use std::sync::atomic::{AtomicBool, Ordering};

pub use system::{has_job_control, listen, stop_job, stop_self, survive_size_limit};

/// Whether the event loop has ended, so that the process need not be forced to exit.
static IS_EXITING: AtomicBool = AtomicBool::new(false);

/// Notes that the editor is ending by itself. From then on a signal does not force it to exit,
/// however long it takes to write the unsaved work.
pub fn note_orderly_exit() {
    IS_EXITING.store(true, Ordering::SeqCst);
}

#[cfg(unix)]
mod system {
    use std::ffi::c_int;
    use std::io;
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::thread;
    use std::time::Duration;

    use rustix::process;
    use signal_hook::consts::{
        SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ,
    };
    use signal_hook::iterator::Signals;

    use super::IS_EXITING;
    use crate::terminal::port::Port;
    use crate::terminal::{Event, EventSender};

    /// How long the editor has to react to a signal that ends it, before it is forced to exit.
    const EXIT_TIMEOUT: Duration = Duration::from_secs(60);
    /// How long a forced exit gives the writing thread to restore the shell's screen.
    const RESTORE_DELAY: Duration = Duration::from_millis(100);

    /// Starts to catch signals. They are held back until the returned function is called, which
    /// should happen once the terminal has been set up. It starts the thread that reports them.
    pub fn listen(events: EventSender) -> io::Result<impl FnOnce(Port)> {
        let signals = Signals::new([SIGWINCH, SIGTSTP, SIGCONT, SIGHUP, SIGTERM, SIGINT, SIGQUIT])?;
        let start_reporting = move |port: Port| {
            thread::spawn(move || report_signals(signals, &port, &events));
        };
        Ok(start_reporting)
    }

    fn report_signals(mut signals: Signals, port: &Port, events: &EventSender) {
        for signal in signals.forever() {
            let event = event_for(signal);
            if matches!(event, Event::TerminalGone | Event::Terminated) {
                let port = port.clone();
                thread::spawn(move || exit_if_stuck(&port));
            }
            events.send(event);
        }
    }

    fn event_for(signal: c_int) -> Event {
        match signal {
            SIGWINCH => Event::Resized,
            SIGTSTP => Event::Suspend,
            SIGCONT => Event::Resumed,
            SIGHUP => Event::TerminalGone,
            _ => Event::Terminated,
        }
    }

    /// Ends the process if the editor does not end by itself in time.
    ///
    /// Work that cannot be stopped, such as a write to a dead disk, must not keep the process
    /// alive. The unsaved picture is in the autosave.
    fn exit_if_stuck(port: &Port) {
        thread::sleep(EXIT_TIMEOUT);
        if IS_EXITING.load(Ordering::SeqCst) {
            return;
        }
        port.leave_screen();
        thread::sleep(RESTORE_DELAY);
        port.leave_raw_mode();
        std::process::exit(1);
    }

    /// Makes a write past the file size limit fail like any other, instead of killing the program.
    pub fn survive_size_limit() {
        // Any handler replaces the default action, so nothing needs to read this flag.
        let unused_flag = Arc::new(AtomicBool::new(false));
        signal_hook::flag::register(SIGXFSZ, unused_flag).ok();
    }

    /// Stops this process until it is continued.
    pub fn stop_self() {
        signal_hook::low_level::emulate_default_handler(SIGTSTP).ok();
    }

    /// Whether there is a shell that can continue the job once it has stopped.
    pub fn has_job_control() -> bool {
        // A shell with job control gives each job a process group other than the session's own.
        process::getsid(None).is_ok_and(|session| session != process::getpgrp())
    }

    /// Stops every process of the job at once, this one included.
    pub fn stop_job() {
        // SIGTSTP would not do, because we catch it. A quick `fg` could then come before we had
        // stopped, and leave us stopped in the foreground.
        process::kill_current_process_group(process::Signal::STOP).ok();
    }
}

#[cfg(not(unix))]
mod system {
    use crate::terminal::EventSender;
    use crate::terminal::port::Port;

    pub fn listen(_: EventSender) -> std::io::Result<impl FnOnce(Port)> {
        Ok(|_| {})
    }

    pub fn survive_size_limit() {}

    pub fn stop_self() {}

    pub fn stop_job() {}

    pub fn has_job_control() -> bool {
        false
    }
}
