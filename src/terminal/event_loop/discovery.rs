//! Acting on what the terminal turns out to be able to do.

use std::time::{Duration, Instant};

use super::Session;
use crate::commands::Graphics;
use crate::store;
use crate::terminal::decoder::Reply;
use crate::terminal::environment::{
    self, LINUX_CONSOLE_ADVICE, NO_TRUECOLOR_ADVICE, PALETTE_ONLY_ADVICE,
};
use crate::terminal::known_terminals::{KnownTerminal, PictureMethod};
use crate::terminal::port::TerminalSize;
use crate::terminal::probe::{MousePrecision, Probe};
use crate::terminal::sequences::{CURSOR_HOME, ERASE_REST_OF_ROW, RESET_ATTRIBUTES};
use crate::terminal::{ColorChoice, ColorMode, Protocol};
use crate::ui::App;

/// How long the canvas waits to learn whether it can be sent in real pixels.
const DETECTION_TIMEOUT: Duration = Duration::from_millis(250);

/// A letter that takes two bytes in UTF-8. A terminal that is not set to UTF-8 shows it as two.
const UTF8_TEST_LETTER: &str = "ä";
/// Where the cursor is after the test letter in such a terminal, counted from 1.
const COLUMN_WITHOUT_UTF8: u16 = 3;

/// What printing [`UTF8_TEST_LETTER`] has shown about the terminal.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Utf8Test {
    /// The next report of the cursor position will tell how wide the letter came out.
    Pending,
    Passed,
    Failed,
}

impl Session {
    /// Asks the terminal what it can do. The request for the cursor position that follows the
    /// queries also measures the round trip, and tests for UTF-8.
    pub(super) fn start_probe(&mut self) {
        let mouse =
            if self.options.pixel_mouse { MousePrecision::Pixels } else { MousePrecision::Cells };
        let (probe, mut queries) = Probe::start(self.options.color, mouse, TerminalSize::query());
        self.probe = probe;
        self.probe_started_at = Instant::now();

        let print_letter = format!("{RESET_ATTRIBUTES}{CURSOR_HOME}{UTF8_TEST_LETTER}");
        queries.extend(print_letter.as_bytes());
        self.send_paced(&queries, self.probe_started_at);

        let erase_letter = format!("\r{ERASE_REST_OF_ROW}");
        self.port.send(erase_letter.into_bytes());
    }

    /// Tells the app how exact colours are in the mode that the editor starts in.
    pub(super) fn report_color_mode(&self, mode: ColorMode, app: &mut App) {
        app.terminal.has_palette = mode.loads_palette();
        let is_nearest_by_choice = self.options.color == ColorChoice::Nearest;
        match mode {
            ColorMode::Nearest256 if is_nearest_by_choice => {
                app.note_inexact_colors(NO_TRUECOLOR_ADVICE);
            }
            ColorMode::Nearest256 => app.warn_of_inexact_colors(NO_TRUECOLOR_ADVICE),
            ColorMode::PaletteOnly => app.note_inexact_colors(PALETTE_ONLY_ADVICE),
            ColorMode::LinuxConsole => app.warn_of_inexact_colors(LINUX_CONSOLE_ADVICE),
            // These are exact, unless tmux reduces the colours on their way.
            ColorMode::Truecolor | ColorMode::Palette => {
                environment::check_tmux(self.event_sender.clone());
            }
        }
    }

    /// Acts on a reply of the terminal, and sends any queries that follow from it.
    pub(super) fn handle_reply(&mut self, reply: Reply, app: &mut App) {
        match reply {
            Reply::CursorPosition { column } => self.handle_position_reply(column, app),
            Reply::Truecolor(false) => self.do_without_truecolor(app),
            _ => {}
        }
        let queries = self.probe.handle_reply(reply);
        self.send_paced(&queries, Instant::now());
        app.terminal.exact_mouse = self.probe.has_pixel_mouse();
    }

    fn handle_position_reply(&mut self, column: u16, app: &mut App) {
        let was_slow = self.pacer.is_slow();
        self.pacer.record_reply(Instant::now());

        if self.utf8_test == Utf8Test::Pending {
            self.utf8_test = match column {
                COLUMN_WITHOUT_UTF8 => Utf8Test::Failed,
                _ => Utf8Test::Passed,
            };
        }
        if !was_slow && self.pacer.is_slow() {
            self.give_compression_hint(app);
        }
    }

    /// Switches to the best colour mode for a terminal that has turned out to lack truecolor.
    fn do_without_truecolor(&mut self, app: &mut App) {
        match self.options.color {
            ColorChoice::Palette => {
                self.renderer.encoder().set_color_mode(ColorMode::PaletteOnly);
                app.note_inexact_colors(PALETTE_ONLY_ADVICE);
            }
            ColorChoice::Auto => {
                self.renderer.encoder().set_color_mode(ColorMode::Nearest256);
                app.warn_of_inexact_colors(NO_TRUECOLOR_ADVICE);
            }
            // The user has said exactly what to send.
            ColorChoice::Truecolor | ColorChoice::Nearest => return,
        }
        self.needs_redraw = true;
    }

    /// Suggests compression if the editor runs over SSH, unless that has been suggested before.
    fn give_compression_hint(&mut self, app: &mut App) {
        const HINT: &str = "This link is slow; `ssh -C` makes pictures several times quicker";
        let is_over_ssh = !environment::lowercase_variable("SSH_CONNECTION").is_empty();
        if is_over_ssh && store::hints::is_first_time("compression") {
            app.runner.editor.say(HINT);
            self.needs_redraw = true;
        }
    }

    /// Says why pictures are in half blocks, once for each kind of terminal. So that the hint is
    /// seen, it waits for a moment when nothing else is being said or asked.
    pub(super) fn give_half_blocks_hint(&mut self, app: &mut App) {
        if self.has_given_half_blocks_hint || self.options.graphics != Graphics::Auto {
            return;
        }
        if app.is_asking() || !app.runner.editor.messages.is_empty() {
            return;
        }
        let Some(hint) = self.probe.half_blocks_hint() else { return };

        self.has_given_half_blocks_hint = true;
        if store::hints::is_first_time(&hint.key) {
            app.runner.editor.say(hint.text);
            self.needs_redraw = true;
        }
    }

    /// Until when the canvas waits to learn whether it can be sent in real pixels. Returns `None`
    /// if it is not waiting.
    pub(super) fn detection_deadline(&self, now: Instant) -> Option<Instant> {
        let needs_replies = self.probe.is_detecting() && self.options.graphics != Graphics::Off;
        let deadline = self.probe_started_at + DETECTION_TIMEOUT;
        if needs_replies && now < deadline { Some(deadline) } else { None }
    }

    /// Switches to the way of sending pictures that the user wants, as far as the terminal is known
    /// to support it.
    pub(super) fn update_graphics(&mut self, app: &mut App) {
        let graphics = self.probe.graphics(self.options.graphics);
        let protocol = graphics.map(|graphics| graphics.protocol);
        let cell_size = graphics.map(|graphics| graphics.cell_size);
        if protocol == self.protocol && cell_size == app.terminal.cell_size {
            return;
        }

        self.renderer.encoder().set_protocol(protocol);
        self.protocol = protocol;
        if protocol == Some(Protocol::Kitty) {
            self.has_used_kitty = true;
        }
        app.terminal.cell_size = cell_size;
        app.terminal.is_sixel = matches!(protocol, Some(Protocol::Sixel(_)));
        self.needs_redraw = true;
    }

    /// Carries out the `graphics` command, and tells the user how pictures are sent from now on.
    pub(super) fn choose_graphics(&mut self, choice: Graphics, app: &mut App) {
        self.options.graphics = choice;
        self.update_graphics(app);

        let message = match self.protocol {
            Some(Protocol::Kitty) => "Real pixels, by the kitty protocol".to_owned(),
            Some(Protocol::Sixel(_)) => "Real pixels, as sixel".to_owned(),
            None => explain_half_blocks(choice, self.probe.terminal()),
        };
        app.runner.editor.say(message);
    }
}

/// Says why the user's choice of graphics has led to half blocks.
fn explain_half_blocks(choice: Graphics, terminal: &KnownTerminal) -> String {
    const UNKNOWN_TERMINAL: &str = "Half blocks: this terminal is not known to show real pixels";
    const NOT_CONFIRMED: &str = "Half blocks: this terminal has not confirmed its images";
    const NO_CELL_SIZE: &str = "Half blocks: this terminal does not tell the size of its cells";

    match choice {
        Graphics::Off => "Half blocks".to_owned(),
        Graphics::Auto if terminal.name.is_empty() => UNKNOWN_TERMINAL.to_owned(),
        Graphics::Auto if terminal.picture_method == PictureMethod::HalfBlocks => {
            format!("Half blocks in {}. {}", terminal.title, terminal.reason)
        }
        Graphics::Auto => terminal.hint.unwrap_or(NOT_CONFIRMED).to_owned(),
        Graphics::Kitty | Graphics::Sixel => NO_CELL_SIZE.to_owned(),
    }
}
