//! Every way out of the editor: quitting, suspending, being taken over, and losing the terminal.
//! Each keeps the work first, and then gives the shell its screen back as it was.

use std::fmt;
use std::time::{Duration, Instant};

use super::Session;
use crate::editor::Editor;
use crate::store::recovery::TakeoverRequest;
use crate::terminal::decoder::{Reply, Token};
use crate::terminal::graphics::kitty;
use crate::terminal::{Event, port, signals};
use crate::ui::App;

/// How long leaving waits for a terminal that has stopped making progress.
const LAST_WAIT: Duration = Duration::from_secs(1);
/// A terminal that has not answered this long after the start is taken for one that never does.
const FIRST_REPLY: Duration = Duration::from_millis(400);
/// How long after SIGCONT a SIGTERM that was sent with it may still arrive.
const SIGNAL_DELAY: Duration = Duration::from_millis(100);
/// How long an editor without a terminal holds work that it cannot write, and how often it tries.
const LONGEST_HOLD: Duration = Duration::from_secs(24 * 60 * 60);
const RETRY: Duration = Duration::from_secs(2);

/// Why the editor ends.
pub(super) enum Ending {
    Quit,
    /// Another editor has asked for the work, which is in its recovery files already.
    TakenOver,
    TerminalGone,
    Terminated,
    /// The terminal cannot show the editor, for this reason.
    Unusable(&'static str),
    /// A panic, with its message.
    Bug(String),
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Quit => f.write_str("the user has quit"),
            Self::TakenOver => f.write_str("another editor has taken over the unsaved work"),
            Self::TerminalGone => f.write_str("the terminal is gone"),
            Self::Terminated => f.write_str("terminated"),
            Self::Unusable(reason) => f.write_str(reason),
            Self::Bug(message) => write!(f, "this is a bug: {message}"),
        }
    }
}

impl Session {
    /// Unless the user has quit, the error says why the editor ends, and what became of the work.
    pub(super) fn end(&mut self, ending: &Ending, editor: &Editor) -> Result<(), String> {
        // The work comes first: the terminal may be gone, or stuck.
        let mut kept = match ending {
            Ending::Quit => {
                self.guard.discard_all(editor);
                Ok(())
            }
            Ending::TakenOver => Ok(()),
            _ => self.guard.keep_safe_now(editor),
        };
        if kept.is_ok() {
            for page in editor.pages() {
                page.recovery_slot().release();
            }
        }
        self.leave_screen();
        if let (Ending::TerminalGone, Err(error)) = (ending, &kept) {
            let notice = format!("dacpaint: {error}; trying again until Ctrl-C\r\n");
            self.port.send_to_shell(notice.into());
            kept = self.hold_work(editor);
        }

        let has_work = editor.unsaved_pages().next().is_some();
        match (ending, kept) {
            (Ending::Quit, _) => Ok(()),
            (_, Err(error)) => Err(format!("{ending}; {error}")),
            (Ending::TakenOver, _) => Err(ending.to_string()),
            _ if has_work => {
                Err(format!("{ending}; `dacpaint recover` brings back the unsaved work"))
            }
            _ => Err(ending.to_string()),
        }
    }

    /// Stays alive with the only copy of the work until the disk takes it, or until told to end.
    fn hold_work(&mut self, editor: &Editor) -> crate::store::Result<()> {
        let give_up = Instant::now() + LONGEST_HOLD;
        loop {
            let event = self.events.recv_timeout(RETRY).ok();
            let kept = self.guard.keep_safe_now(editor);
            let Err(error) = &kept else { return kept };
            match event {
                Some(Event::Takeover(request)) => request.refuse(&error.to_string()),
                Some(Event::Terminated) => return kept,
                _ if Instant::now() > give_up => return kept,
                _ => {}
            }
        }
    }

    /// Leaves the work to another editor, but only once it is safe.
    pub(super) fn answer_takeover(
        &mut self,
        request: TakeoverRequest,
        editor: &mut Editor,
    ) -> Result<(), Ending> {
        let Err(error) = self.guard.keep_safe_now(editor) else { return Err(Ending::TakenOver) };
        request.refuse(&error.to_string());
        editor.messages.clear();
        editor.warn(format!(
            "Another editor asked to take over, but this one stays, since it has the only copy: {error}"
        ));
        Ok(())
    }

    /// Does what Ctrl-Z does in a shell.
    pub(super) fn suspend_job(&mut self, editor: &mut Editor) {
        if !signals::has_job_control() {
            return editor.warn("There is no shell to go back to");
        }
        // The shell takes the terminal as soon as any process of the job stops, so this comes first.
        self.prepare_to_stop(editor);
        signals::stop_job();
    }

    pub(super) fn prepare_to_stop(&mut self, editor: &Editor) {
        if self.port.has_screen() {
            // A stopped editor cannot react to a hang-up. A failure shows when it comes back.
            self.guard.keep_safe_now(editor).ok();
            self.leave_screen();
        }
    }

    /// Takes the screen again after SIGCONT, unless the shell still has it.
    pub(super) fn resume(&mut self, app: &mut App) -> Result<(), Ending> {
        if self.port.is_in_background() {
            // `kill %1` continues the job so that it can end, and `bg` has no use for an editor.
            std::thread::sleep(SIGNAL_DELAY);
            if self.sender.stops.is_pending() {
                return Ok(());
            }
            if self.port.is_in_background() {
                signals::stop_self();
                return Ok(());
            }
        }
        self.port.enter_screen().map_err(|_| Ending::TerminalGone)?;
        self.renderer.resize(port::size());
        self.greet();
        app.surroundings.exact_mouse = false;
        Ok(())
    }

    /// Restores the terminal, and takes in the replies still due so that the shell does not get them.
    fn leave_screen(&mut self) {
        if !self.port.has_screen() {
            return;
        }
        self.port.send(self.renderer.encoder().restore_terminal());
        self.port.leave_screen();
        if self.has_used_kitty {
            self.port.send_to_shell(kitty::refresh_shell_images());
        }

        let mut last_progress = Instant::now();
        let mut postponed = Vec::new();
        while self.port.is_busy() || !self.pacer.has_all_replies() {
            let deadline = if self.pacer.round_trip().is_some() || self.port.is_busy() {
                last_progress + LAST_WAIT
            } else {
                self.started + FIRST_REPLY
            };
            let patience = deadline.saturating_duration_since(Instant::now());
            let Ok(event) = self.events.recv_timeout(patience) else { break };
            self.sender.stops.note_received(&event);
            match event {
                Event::Read(bytes) => {
                    if self.take_position_replies(&bytes) {
                        last_progress = Instant::now();
                    }
                }
                Event::Written => {}
                Event::TerminalGone if !self.port.is_busy() => {
                    postponed.push(event);
                    break;
                }
                _ => postponed.push(event),
            }
        }
        self.port.leave_raw_mode();
        for event in postponed {
            self.sender.send(event);
        }
    }

    /// Tells the pacer of the cursor reports among some bytes. False if there are none.
    fn take_position_replies(&mut self, bytes: &[u8]) -> bool {
        let mut has_any = false;
        for token in self.decoder.feed(bytes, Instant::now()) {
            if let Token::Reply(Reply::CursorPosition { .. }) = token {
                self.pacer.record_reply(Instant::now());
                has_any = true;
            }
        }
        has_any
    }
}
