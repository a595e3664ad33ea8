//! Every way out of the editor: quitting, suspending, being taken over, and losing the terminal.
//!
//! Each of them deals with the unsaved work first, because the terminal may be gone or stuck. Only
//! then does it give the shell its screen back as it was.

use std::ops::ControlFlow::{self, Break, Continue};
use std::thread;
use std::time::{Duration, Instant};

use super::Session;
use crate::editor::Editor;
use crate::store;
use crate::store::recovery::TakeoverRequest;
use crate::terminal::decoder::{Reply, Token};
use crate::terminal::error::{Ending, WorkOutcome};
use crate::terminal::graphics::kitty;
use crate::terminal::{Error, Event, signals};
use crate::ui::App;

/// How long leaving waits for a terminal that has stopped making progress.
const STALL_TIMEOUT: Duration = Duration::from_secs(1);
/// A terminal that has not answered this long after the first queries is taken never to answer.
const FIRST_REPLY_TIMEOUT: Duration = Duration::from_millis(400);
/// How long after SIGCONT a SIGTERM that was sent with it may still arrive.
const SIGNAL_DELAY: Duration = Duration::from_millis(100);
/// How long an editor without a terminal stays alive with work that it cannot write.
const MAX_RETRY_TIME: Duration = Duration::from_secs(24 * 60 * 60);
/// How often such an editor tries again to write the work.
const RETRY_INTERVAL: Duration = Duration::from_secs(2);

impl Session {
    /// Puts the unsaved work away and restores the terminal, after the loop has ended. Unless the
    /// user has quit, this returns an error that says why it ended, and what became of the work.
    pub(super) fn end(&mut self, ending: Ending, editor: &Editor) -> Result<(), Error> {
        let mut write_result = self.finish_recovery_files(&ending, editor);
        // While this editor has the only copy of the work, it keeps its slots locked.
        if write_result.is_ok() {
            for page in editor.pages() {
                page.recovery_slot().release();
            }
        }

        self.leave_screen();

        if matches!(ending, Ending::TerminalGone)
            && let Err(error) = &write_result
        {
            let notice = format!("dacpaint: {error}; trying again until Ctrl-C\r\n");
            self.port.send_to_shell(notice.into_bytes());
            write_result = self.retry_until_written(editor);
        }

        let has_unsaved_work = editor.unsaved_pages().next().is_some();
        let work = match (&ending, write_result) {
            (Ending::Quit, _) => return Ok(()),
            (_, Err(error)) => WorkOutcome::NotWritten(error),
            (Ending::TakenOver, Ok(())) => WorkOutcome::HandedOver,
            (_, Ok(())) if has_unsaved_work => WorkOutcome::Recoverable,
            (_, Ok(())) => WorkOutcome::Nothing,
        };
        Err(Error::Ended { ending, work })
    }

    /// Removes the recovery files or brings them up to date, whichever the ending calls for.
    fn finish_recovery_files(&mut self, ending: &Ending, editor: &Editor) -> store::Result<()> {
        match ending {
            Ending::Quit => {
                self.autosave.discard_all(editor);
                Ok(())
            }
            // The files were written before the takeover was agreed to.
            Ending::TakenOver => Ok(()),
            Ending::TerminalGone | Ending::Terminated | Ending::NoUtf8 | Ending::Bug(_) => {
                self.autosave.write_all_now(editor)
            }
        }
    }

    /// Stays alive with the only copy of the work until the disk takes it. It gives up when a
    /// signal asks it to end, or after [`MAX_RETRY_TIME`].
    fn retry_until_written(&mut self, editor: &Editor) -> store::Result<()> {
        let give_up_at = Instant::now() + MAX_RETRY_TIME;
        loop {
            // Whatever the event is, the work gets another try before it is acted on.
            let event = self.events.recv_timeout(RETRY_INTERVAL).ok();
            let Err(error) = self.autosave.write_all_now(editor) else { return Ok(()) };
            match event {
                Some(Event::Takeover(request)) => request.refuse(&error.to_string()),
                Some(Event::Terminated) => return Err(error),
                _ if Instant::now() > give_up_at => return Err(error),
                _ => {}
            }
        }
    }

    /// Leaves the work to another editor, but only once it is on disk. If it cannot be written,
    /// the request is refused and this editor carries on.
    pub(super) fn answer_takeover(
        &mut self,
        request: TakeoverRequest,
        editor: &mut Editor,
    ) -> ControlFlow<Ending> {
        const REFUSED: &str =
            "Another editor asked to take over, but this one stays, since it has the only copy";

        match self.autosave.write_all_now(editor) {
            Ok(()) => Break(Ending::TakenOver),
            Err(error) => {
                request.refuse(&error.to_string());
                editor.messages.clear();
                editor.warn(format!("{REFUSED}: {error}"));
                Continue(())
            }
        }
    }

    /// Stops the whole job that the editor belongs to, as Ctrl-Z does in a shell.
    pub(super) fn suspend_job(&mut self, editor: &mut Editor) {
        if !signals::has_job_control() {
            editor.warn("There is no shell to go back to");
            return;
        }
        // This comes first: the shell takes the terminal as soon as any process of the job stops.
        self.prepare_to_stop(editor);
        signals::stop_job();
    }

    /// Stops this process alone, as SIGTSTP would have done if it had not been caught.
    pub(super) fn suspend_self(&mut self, editor: &Editor) {
        self.prepare_to_stop(editor);
        signals::stop_self();
    }

    /// Writes the work and gives the screen back, unless the shell has it already.
    fn prepare_to_stop(&mut self, editor: &Editor) {
        if !self.port.has_screen() {
            return;
        }
        // A stopped editor cannot react to a hang-up, so the work is written now. If that fails,
        // the user is told once the editor is back.
        self.autosave.write_all_now(editor).ok();
        self.leave_screen();
    }

    /// Takes the screen again after SIGCONT, unless the shell still has it. Breaks if the terminal
    /// has gone in the meantime.
    pub(super) fn resume(&mut self, app: &mut App) -> ControlFlow<Ending> {
        if self.port.is_in_background() {
            // `kill %1` continues the job so that it can end. The loop will handle its signal.
            thread::sleep(SIGNAL_DELAY);
            if self.stop_requests.is_pending() {
                return Continue(());
            }
            // Otherwise this was `bg`, and an editor is of no use in the background.
            if self.port.is_in_background() {
                signals::stop_self();
                return Continue(());
            }
        }

        if self.port.enter_screen().is_err() {
            return Break(Ending::TerminalGone);
        }
        self.reset_renderer();
        self.start_probe();
        // The mouse is reported in cells until the new probe has switched it to pixels again.
        app.terminal.exact_mouse = false;
        Continue(())
    }

    /// Restores the terminal for the shell, unless that has been done already.
    fn leave_screen(&mut self) {
        if !self.port.has_screen() {
            return;
        }
        self.port.send(self.renderer.encoder().restore_terminal());
        self.port.leave_screen();
        if self.has_used_kitty {
            self.port.send_to_shell(kitty::refresh_shell_images());
        }

        let postponed_events = self.drain_terminal();
        self.port.leave_raw_mode();
        for event in postponed_events {
            self.event_sender.send(event);
        }
    }

    /// Waits until the terminal has taken all output and has sent the replies that are still due,
    /// so that the shell does not get them as input. Whatever is typed meanwhile is dropped.
    ///
    /// Returns the other events that have come, which are still to be handled.
    fn drain_terminal(&mut self) -> Vec<Event> {
        let mut last_progress_at = Instant::now();
        let mut postponed_events = Vec::new();
        while self.port.is_busy() || !self.pacer.has_all_replies() {
            let deadline = self.drain_deadline(last_progress_at);
            let Some(event) = self.wait_for_event(Some(deadline)) else { break };
            self.stop_requests.note_received(&event);
            match event {
                Event::Read(bytes) => {
                    let reply_count = self.record_position_replies(&bytes);
                    if reply_count > 0 {
                        last_progress_at = Instant::now();
                    }
                }
                Event::Written => {}
                // No more replies will come, and there is no output left to wait for.
                Event::TerminalGone if !self.port.is_busy() => {
                    postponed_events.push(event);
                    break;
                }
                _ => postponed_events.push(event),
            }
        }
        postponed_events
    }

    /// When to stop waiting for a terminal that makes no further progress.
    fn drain_deadline(&self, last_progress_at: Instant) -> Instant {
        let is_known_to_answer = self.pacer.round_trip().is_some();
        if is_known_to_answer || self.port.is_busy() {
            last_progress_at + STALL_TIMEOUT
        } else {
            self.probe_started_at + FIRST_REPLY_TIMEOUT
        }
    }

    /// Tells the pacer of each report of the cursor position among some bytes, and drops the rest.
    /// Returns how many reports there were.
    fn record_position_replies(&mut self, bytes: &[u8]) -> usize {
        let mut reply_count = 0;
        for token in self.decoder.feed(bytes, Instant::now()) {
            if let Token::Reply(Reply::CursorPosition { .. }) = token {
                self.pacer.record_reply(Instant::now());
                reply_count += 1;
            }
        }
        reply_count
    }
}
