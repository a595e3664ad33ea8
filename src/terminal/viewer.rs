//! Pictures printed among a shell's lines, in real pixels where the terminal shows them.

use std::io::{IsTerminal, Write};
use std::time::{Duration, Instant};

use super::decoder::{Decoder, Reply, Token};
use super::environment::ColorChoice;
use super::graphics::kitty::wire;
use super::graphics::{Protocol, sixel};
use super::input::TerminalInput;
use super::port::TerminalSize;
use super::probe::Probe;
use crate::commands::Graphics;
use crate::picture::{Point, Rect};
use crate::store;
use crate::ui::canvas::Surface;

/// How long a terminal gets to answer.
const PATIENCE: Duration = Duration::from_secs(1);
const ASK_POSITION: &[u8] = b"\x1b[6n";
/// Images are printed so many rows at a time, so that one taller than the screen scrolls by.
const ROWS: u16 = 12;

/// The terminal that standard output goes to, held in raw mode.
pub struct Viewer {
    keyboard: TerminalInput,
    decoder: Decoder,
    probe: Probe,
    /// How many cursor reports are due.
    unanswered: usize,
    pub was_key_pressed: bool,
}

impl Viewer {
    /// None unless the output is a terminal that this program may use.
    pub fn open() -> Option<Self> {
        let keyboard = TerminalInput::of_controlling_terminal().ok()?;
        if !std::io::stdout().is_terminal() || keyboard.is_in_background() {
            return None;
        }
        crossterm::terminal::enable_raw_mode().ok()?;
        let (probe, queries) = Probe::start(ColorChoice::Truecolor, false, TerminalSize::query());
        let mut viewer = Self {
            keyboard,
            decoder: Decoder::default(),
            probe,
            unanswered: 0,
            was_key_pressed: false,
        };
        viewer.send(&queries).ok()?;
        Some(viewer)
    }

    /// How it shows real pixels, and how many a cell has.
    pub fn graphics(&self, choice: Graphics) -> Option<(Protocol, Point)> {
        self.probe.graphics(choice)
    }

    /// Sends bytes, and waits until they have arrived.
    pub fn send(&mut self, bytes: &[u8]) -> store::Result<()> {
        store::print(&[bytes, ASK_POSITION].concat())?;
        self.unanswered += 1;
        let deadline = Instant::now() + PATIENCE;
        while self.unanswered > 0 && self.listen(deadline)? {}
        Ok(())
    }

    /// Waits, unless a key is pressed.
    pub fn pause(&mut self, until: Instant) -> store::Result<()> {
        while !self.was_key_pressed && self.listen(until)? {}
        Ok(())
    }

    /// Takes in what comes next. False if nothing does in time.
    fn listen(&mut self, deadline: Instant) -> store::Result<bool> {
        let patience = deadline.saturating_duration_since(Instant::now());
        if !self.keyboard.wait(Some(patience)).unwrap_or(false) {
            return Ok(false);
        }
        let Some(bytes) = self.keyboard.read() else {
            // The terminal is gone, which ends the playing as a key does.
            self.was_key_pressed = true;
            return Ok(false);
        };
        self.was_key_pressed |= bytes == [0x1B];
        for token in self.decoder.feed(&bytes, Instant::now()) {
            let Token::Reply(reply) = token else {
                self.was_key_pressed = true;
                continue;
            };
            self.unanswered = self
                .unanswered
                .saturating_sub(matches!(reply, Reply::CursorPosition { .. }).into());
            let queries = self.probe.handle_reply(reply);
            if !queries.is_empty() {
                store::print(&[&queries, ASK_POSITION].concat())?;
                self.unanswered += 1;
            }
        }
        Ok(true)
    }

    /// The bytes that print a surface at the cursor, and leave that on the line below. With an
    /// `id`, they take the place of what was printed under it.
    pub fn image(protocol: Protocol, surface: &Surface, id: Option<u32>) -> Vec<u8> {
        let (mut out, cell) = (Vec::new(), surface.cell);
        let at_a_time = ROWS.min(TerminalSize::query().cells.height.saturating_sub(1)).max(1);
        for (part, top) in (0..).zip((0..surface.cells.height).step_by(at_a_time.into())) {
            let rows = at_a_time.min(surface.cells.height - top);
            // Line ends make the room, by scrolling if need be.
            _ = write!(out, "\r{}\x1b[{rows}A\x1b7", "\n".repeat(rows.into()));
            let (top, bottom, width) = (i32::from(top), i32::from(top + rows) - 1, surface.width());
            if let Protocol::Sixel(dialect) = protocol {
                let go_to = |at: Point, out: &mut Vec<u8>| {
                    _ = write!(
                        out,
                        "\x1b8{}\x1b[{}G",
                        "\n".repeat((at.y - top) as usize),
                        at.x + 1
                    );
                };
                let (columns, widest) =
                    (i32::from(surface.cells.width), (sixel::MAX_IMAGE_WIDTH / cell.x).max(1));
                for left in (0..columns).step_by(widest as usize) {
                    let right = (left + widest).min(columns) - 1;
                    sixel::send(
                        surface,
                        Rect::spanning(Point::new(left, top), Point::new(right, bottom)),
                        dialect,
                        &go_to,
                        &mut out,
                    );
                }
            } else {
                let pixels = &surface.pixels
                    [(top * cell.y) as usize * width..((bottom + 1) * cell.y) as usize * width];
                match id.map(|id| id + part) {
                    None => wire::transmit(format_args!("a=T,C=1"), pixels, width, &mut out),
                    Some(id) => {
                        wire::transmit(format_args!("i={id}"), pixels, width, &mut out);
                        wire::command(format_args!("a=p,i={id},p={id},C=1"), &mut out);
                    }
                }
            }
            _ = write!(out, "\x1b8\x1b[{rows}B");
        }
        out
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        crossterm::terminal::disable_raw_mode().ok();
    }
}
