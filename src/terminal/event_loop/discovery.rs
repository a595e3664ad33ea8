//! Acting on what the terminal turns out to be able to do.

use std::time::{Duration, Instant};

use super::Session;
use crate::commands::Graphics;
use crate::store;
use crate::terminal::decoder::Reply;
use crate::terminal::environment::{self, NO_TRUECOLOR_ADVICE};
use crate::terminal::known_terminals::PictureMethod;
use crate::terminal::port::TerminalSize;
use crate::terminal::probe::Probe;
use crate::terminal::{ColorChoice, ColorMode, Protocol};
use crate::ui::App;

/// How long the canvas waits to learn whether it can be sent in real pixels.
const DETECTION: Duration = Duration::from_millis(250);

impl Session {
    /// Asks the terminal what it can do. The first cursor report also measures the round trip,
    /// and without UTF-8 it shows that a letter of two bytes took two columns.
    pub(super) fn greet(&mut self) {
        let (probe, queries) =
            Probe::start(self.options.color, self.options.pixel_mouse, TerminalSize::query());
        (self.probe, self.started) = (probe, Instant::now());
        self.port.send(self.pacer.add_position_requests(
            &[&queries[..], "\x1b[0m\x1b[Hä".as_bytes()].concat(),
            self.started,
        ));
        self.port.send(b"\r\x1b[K".into());
    }

    pub(super) fn learn(&mut self, reply: Reply, app: &mut App) {
        match reply {
            Reply::CursorPosition { column } => {
                let was_slow = self.pacer.is_slow();
                self.pacer.record_reply(Instant::now());
                if std::mem::take(&mut self.is_testing_utf8) && column == 3 {
                    self.fault = Some(environment::NO_UTF8);
                }
                let is_remote = || !environment::lowercase_variable("SSH_CONNECTION").is_empty();
                if !was_slow
                    && self.pacer.is_slow()
                    && is_remote()
                    && store::hints::is_first_time("compression")
                {
                    app.runner
                        .editor
                        .say("This link is slow; `ssh -C` makes pictures several times quicker");
                    self.stale = true;
                }
            }
            Reply::Truecolor(false) if self.options.color == ColorChoice::Palette => {
                self.renderer.encoder().set_color_mode(ColorMode::PaletteOnly);
                app.approximate_colors(environment::PALETTE_ONLY_ADVICE, false);
                self.stale = true;
            }
            Reply::Truecolor(false) if self.options.color == ColorChoice::Auto => {
                self.renderer.encoder().set_color_mode(ColorMode::Nearest256);
                app.approximate_colors(NO_TRUECOLOR_ADVICE, true);
                self.stale = true;
            }
            _ => {}
        }
        let queries = self.probe.handle_reply(reply);
        self.port.send(self.pacer.add_position_requests(&queries, Instant::now()));
        app.surroundings.exact_mouse = self.probe.has_pixel_mouse();
    }

    /// Says why pictures are in half blocks, once for each terminal. It waits for a moment when
    /// nothing else is being said or asked, so that it is seen.
    pub(super) fn hint_at_half_blocks(&mut self, app: &mut App) {
        let is_quiet = !app.is_asking() && app.runner.editor.messages.is_empty();
        if self.has_hinted || self.options.graphics != Graphics::Auto || !is_quiet {
            return;
        }
        let Some(hint) = self.probe.half_blocks_hint() else { return };
        self.has_hinted = true;
        if store::hints::is_first_time(&hint.key) {
            app.runner.editor.say(hint.text);
            self.stale = true;
        }
    }

    pub(super) fn detection_ends(&self, now: Instant) -> Option<Instant> {
        let matters = self.probe.is_detecting() && self.options.graphics != Graphics::Off;
        Some(self.started + DETECTION).filter(|&end| matters && now < end)
    }

    /// Sends pictures in the way that is wanted, as far as the terminal is known to go along.
    pub(super) fn settle_graphics(&mut self, app: &mut App) {
        let (protocol, cell) = self.probe.graphics(self.options.graphics).unzip();
        if (protocol, cell) != (self.protocol, app.surroundings.cell) {
            self.renderer.encoder().set_protocol(protocol);
            (self.protocol, app.surroundings.cell, self.stale) = (protocol, cell, true);
            self.has_used_kitty |= protocol == Some(Protocol::Kitty);
            app.surroundings.is_sixel = matches!(protocol, Some(Protocol::Sixel(_)));
        }
    }

    pub(super) fn choose_graphics(&mut self, choice: Graphics, app: &mut App) {
        self.options.graphics = choice;
        self.settle_graphics(app);
        let terminal = self.probe.terminal();
        let outcome = match (self.protocol, choice) {
            (Some(Protocol::Kitty), _) => "Real pixels, by the kitty protocol",
            (Some(Protocol::Sixel(_)), _) => "Real pixels, as sixel",
            (None, Graphics::Off) => "Half blocks",
            (None, Graphics::Auto) if terminal.name.is_empty() => {
                "Half blocks: this terminal is not known to show real pixels"
            }
            (None, Graphics::Auto) if terminal.picture_method == PictureMethod::HalfBlocks => {
                &format!("Half blocks in {}. {}", terminal.title, terminal.reason)
            }
            (None, Graphics::Auto) => {
                terminal.hint.unwrap_or("Half blocks: this terminal has not confirmed its images")
            }
            (None, _) => "Half blocks: this terminal does not tell the size of its cells",
        };
        app.runner.editor.say(outcome);
    }
}
