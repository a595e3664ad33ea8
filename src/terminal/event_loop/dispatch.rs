//! Acting on events, on the user's input, and on what commands ask of the terminal.

use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Instant;

use super::Session;
use crate::commands::Request;
use crate::terminal::Event;
use crate::terminal::decoder::Token;
use crate::terminal::environment::{TMUX_LACKS_RGB, TMUX_LACKS_UTF8};
use crate::terminal::error::Ending;
use crate::terminal::port::TerminalSize;
use crate::ui::{App, Input};

impl Session {
    /// Acts on an event from another thread. Breaks if the editor has to end.
    pub(super) fn handle_event(&mut self, event: Event, app: &mut App) -> ControlFlow<Ending> {
        self.stop_requests.note_received(&event);
        match event {
            // What comes between leaving the screen and stopping is not meant for the editor.
            Event::Read(_) | Event::Resized if !self.port.has_screen() => {}
            // Each frame brings about these two events, so they must not ask for another frame.
            Event::Read(bytes) => {
                self.handle_bytes(&bytes, app);
                return Continue(());
            }
            Event::Written => return Continue(()),

            // The user has quit already, and that is the ending that counts.
            Event::TerminalGone | Event::Terminated | Event::Takeover(_)
                if app.runner.is_quitting() => {}
            Event::TerminalGone => return Break(Ending::TerminalGone),
            Event::Terminated => return Break(Ending::Terminated),
            Event::Takeover(request) => {
                // If it was this request that stopped some work, there is no key to wait for.
                self.is_dropping_input = false;
                self.answer_takeover(request, &mut app.runner.editor)?;
            }

            Event::Suspend => self.suspend_self(&app.runner.editor),
            Event::Resumed => self.resume(app)?,
            Event::Resized => self.handle_resize(),
            Event::FileChanged => self.file_watcher.schedule_check(),
            Event::TmuxLacksRgb => app.warn_of_inexact_colors(TMUX_LACKS_RGB),
            Event::TmuxLacksUtf8 => app.runner.editor.warn(TMUX_LACKS_UTF8),
            Event::AutosaveFailed(error) => {
                app.terminal.autosave_fails = true;
                app.runner.editor.warn(error.to_string());
            }
            Event::AutosaveWorksAgain => app.terminal.autosave_fails = false,
        }
        self.needs_redraw = true;
        Continue(())
    }

    fn handle_resize(&mut self) {
        self.reset_renderer();
        let queries = self.probe.after_resize(TerminalSize::query());
        self.send_paced(&queries, Instant::now());
    }

    /// Decodes bytes that the terminal has sent, and acts on them.
    fn handle_bytes(&mut self, bytes: &[u8], app: &mut App) {
        let tokens = self.decoder.feed(bytes, Instant::now());
        self.handle_tokens(tokens, app);

        let has_reached_stop_key = self.is_dropping_input && !self.stop_requests.is_pending();
        if has_reached_stop_key {
            // The key that stopped the work is to do nothing else. If it was Esc, the decoder is
            // still holding it back.
            self.decoder.give_up(Instant::now());
            self.is_dropping_input = false;
        }
    }

    /// Passes the terminal's replies to the probe and the pacer, and the user's input to the app.
    pub(super) fn handle_tokens(&mut self, tokens: Vec<Token>, app: &mut App) {
        for token in tokens {
            match token {
                Token::Reply(reply) => self.handle_reply(reply, app),
                _ if app.runner.is_quitting() || self.is_dropping_input => {}
                Token::Key(key) => self.handle_input(Input::Key(key), app),
                Token::Mouse(report) => {
                    let mouse = self.probe.resolve_mouse_report(report);
                    self.handle_input(Input::Mouse(mouse), app);
                }
                // This lets the tests of the program see what becomes of the work after a panic.
                #[cfg(debug_assertions)]
                Token::Paste(text) if std::env::var("DACPAINT_PANIC_ON_PASTE").is_ok() => {
                    panic!("{text}")
                }
                Token::Paste(text) => self.handle_input(Input::Paste(text), app),
            }
        }
    }

    fn handle_input(&mut self, input: Input, app: &mut App) {
        self.run_in_transaction(app, |app| app.handle(input));
        self.needs_redraw = true;
    }

    /// Does what commands have asked of the terminal. Breaks if one of them was to quit.
    pub(super) fn handle_requests(&mut self, app: &mut App) -> ControlFlow<Ending> {
        for request in std::mem::take(&mut app.runner.requests) {
            match request {
                Request::Quit => return Break(Ending::Quit),
                Request::Suspend => self.suspend_job(&mut app.runner.editor),
                Request::Graphics(choice) => self.choose_graphics(choice, app),
                Request::Redraw => self.reset_renderer(),
                Request::Print(text) => self.print_to_shell_screen(&text),
                // The app answers this one itself.
                Request::CheckColors => {}
            }
        }
        Continue(())
    }

    fn print_to_shell_screen(&mut self, text: &[u8]) {
        self.port.send(self.renderer.encoder().restore_terminal());
        self.port.print_to_shell_screen(text);
        self.reset_renderer();
    }
}
