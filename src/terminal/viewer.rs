//! Printing pictures among a shell's lines, in real pixels where the terminal can show them.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use super::decoder::{Decoder, Reply, Token};
use super::environment::ColorChoice;
use super::graphics::kitty::wire;
use super::graphics::{Protocol, sixel};
use super::input::TerminalInput;
use super::port::TerminalSize;
use super::probe::{MousePrecision, PixelGraphics, Probe};
use super::sequences::{ESC, REQUEST_POSITION};
use crate::commands::Graphics;
use crate::picture::{Point, Rect};
use crate::store;
use crate::ui::canvas::Surface;

/// How long the terminal has to confirm that output has arrived.
const REPLY_TIMEOUT: Duration = Duration::from_secs(1);
/// An image is printed in strips of at most this many rows, so that one that is taller than the
/// screen scrolls by.
const MAX_STRIP_ROWS: u16 = 12;

/// Makes the terminal remember where its cursor is (DECSC).
const SAVE_CURSOR: &str = "\x1b7";
/// Puts the cursor back where it was saved (DECRC).
const RESTORE_CURSOR: &str = "\x1b8";

/// The terminal that standard output goes to. It is in raw mode until this is dropped.
pub struct Viewer {
    input: TerminalInput,
    decoder: Decoder,
    probe: Probe,
    /// How many requests for the cursor position have not been answered yet.
    unanswered_requests: usize,
    /// Whether the user has pressed any key, or the terminal is gone.
    pub was_key_pressed: bool,
}

impl Viewer {
    /// Switches to raw mode, and asks the terminal what it can do. Returns `None` unless standard
    /// output is a terminal that this program may use.
    pub fn open() -> Option<Self> {
        let input = TerminalInput::of_controlling_terminal().ok()?;
        if !io::stdout().is_terminal() || input.is_in_background() {
            return None;
        }
        crossterm::terminal::enable_raw_mode().ok()?;

        // These choices leave out the queries about colours and the mouse, which are not needed.
        let (probe, queries) =
            Probe::start(ColorChoice::Truecolor, MousePrecision::Cells, TerminalSize::query());
        let mut viewer = Self {
            input,
            decoder: Decoder::default(),
            probe,
            unanswered_requests: 0,
            was_key_pressed: false,
        };
        viewer.send(&queries).ok()?;
        Some(viewer)
    }

    /// How to send real pixels, or `None` if pictures have to be printed as half blocks.
    pub fn graphics(&self, choice: Graphics) -> Option<PixelGraphics> {
        self.probe.graphics(choice)
    }

    /// Sends bytes, and waits until they have arrived or the terminal has taken too long to say so.
    pub fn send(&mut self, bytes: &[u8]) -> store::Result<()> {
        self.print_with_request(bytes)?;
        let deadline = Instant::now() + REPLY_TIMEOUT;
        while self.unanswered_requests > 0 {
            let Some(input) = self.read_until(deadline) else { break };
            self.handle_input(&input)?;
        }
        Ok(())
    }

    /// Waits until the deadline, or until a key is pressed.
    pub fn pause(&mut self, deadline: Instant) -> store::Result<()> {
        while !self.was_key_pressed {
            let Some(input) = self.read_until(deadline) else { break };
            self.handle_input(&input)?;
        }
        Ok(())
    }

    /// Prints bytes, followed by a request whose reply will show that they have arrived.
    fn print_with_request(&mut self, bytes: &[u8]) -> store::Result<()> {
        store::print(&[bytes, REQUEST_POSITION.as_bytes()].concat())?;
        self.unanswered_requests += 1;
        Ok(())
    }

    /// Waits for the terminal's next bytes. Returns `None` if none come before the deadline.
    fn read_until(&mut self, deadline: Instant) -> Option<Vec<u8>> {
        let timeout = deadline.saturating_duration_since(Instant::now());
        let has_input = self.input.wait(Some(timeout)).unwrap_or(false);
        if !has_input {
            return None;
        }
        let bytes = self.input.read();
        if bytes.is_none() {
            // The terminal is gone, which ends playback as a key does.
            self.was_key_pressed = true;
        }
        bytes
    }

    fn handle_input(&mut self, bytes: &[u8]) -> store::Result<()> {
        // The decoder holds a lone `ESC` back, in case it is the start of a sequence.
        if bytes == [ESC] {
            self.was_key_pressed = true;
        }
        for token in self.decoder.feed(bytes, Instant::now()) {
            match token {
                Token::Reply(reply) => self.handle_reply(reply)?,
                _ => self.was_key_pressed = true,
            }
        }
        Ok(())
    }

    fn handle_reply(&mut self, reply: Reply) -> store::Result<()> {
        if matches!(reply, Reply::CursorPosition { .. }) {
            self.unanswered_requests = self.unanswered_requests.saturating_sub(1);
        }
        let queries = self.probe.handle_reply(reply);
        if !queries.is_empty() {
            self.print_with_request(&queries)?;
        }
        Ok(())
    }

    /// The bytes that print a surface at the cursor, and leave the cursor on the line below it.
    ///
    /// With an `id`, the image replaces the one that was last printed with that id. Its strips use
    /// the ids from there on, one each. Only the kitty protocol has ids.
    pub fn image(protocol: Protocol, surface: &Surface, id: Option<u32>) -> Vec<u8> {
        let mut out = Vec::new();
        for (strip_number, strip) in (0..).zip(cut_into_strips(surface)) {
            let rows = strip.max.y - strip.min.y + 1;
            make_room(rows, &mut out);
            match protocol {
                Protocol::Sixel(dialect) => write_sixel_strip(surface, strip, dialect, &mut out),
                Protocol::Kitty => {
                    let strip_id = id.map(|first_id| first_id + strip_number);
                    write_kitty_strip(surface, strip, strip_id, &mut out);
                }
            }
            move_below_strip(rows, &mut out);
        }
        out
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        crossterm::terminal::disable_raw_mode().ok();
    }
}

/// Cuts a surface's cells into strips, each of which fits on the screen with a row to spare for
/// the cursor.
fn cut_into_strips(surface: &Surface) -> Vec<Rect> {
    let screen_rows = TerminalSize::query().cells.height;
    let strip_rows = screen_rows.saturating_sub(1).clamp(1, MAX_STRIP_ROWS);
    let columns = i32::from(surface.cells.width);
    let rows = i32::from(surface.cells.height);

    let mut strips = Vec::new();
    for top in (0..rows).step_by(strip_rows.into()) {
        let bottom = (top + i32::from(strip_rows)).min(rows) - 1;
        strips.push(Rect { min: Point::new(0, top), max: Point::new(columns - 1, bottom) });
    }
    strips
}

/// Makes sure that the screen has room for a strip from the cursor's row down, and saves the cursor
/// at the strip's top left.
fn make_room(rows: i32, out: &mut Vec<u8>) {
    // Unlike a move of the cursor, a line feed scrolls the screen if it has to.
    let line_feeds = "\n".repeat(rows as usize);
    let cursor_up = format!("\x1b[{rows}A");
    _ = write!(out, "\r{line_feeds}{cursor_up}{SAVE_CURSOR}");
}

/// Moves the cursor to the row below a strip, wherever the strip's images have left it.
fn move_below_strip(rows: i32, out: &mut Vec<u8>) {
    let cursor_down = format!("\x1b[{rows}B");
    _ = write!(out, "{RESTORE_CURSOR}{cursor_down}");
}

/// Writes a strip as sixel images, side by side if it is too wide for one.
fn write_sixel_strip(surface: &Surface, strip: Rect, dialect: sixel::Dialect, out: &mut Vec<u8>) {
    // The strip's row on the screen is not known, so each move starts at the saved cursor.
    let move_cursor = |cell: Point, out: &mut Vec<u8>| {
        let line_feeds = "\n".repeat((cell.y - strip.min.y) as usize);
        let cursor_to_column = format!("\x1b[{}G", cell.x + 1);
        _ = write!(out, "{RESTORE_CURSOR}{line_feeds}{cursor_to_column}");
    };

    let max_columns = (sixel::MAX_IMAGE_WIDTH / surface.cell_size.x).max(1);
    for left in (strip.min.x..=strip.max.x).step_by(max_columns as usize) {
        let right = (left + max_columns - 1).min(strip.max.x);
        let cells = Rect::spanning(Point::new(left, strip.min.y), Point::new(right, strip.max.y));
        sixel::send(surface, cells, dialect, &move_cursor, out);
    }
}

/// Writes a strip as one image of the kitty protocol. [`wire`] explains the keys.
fn write_kitty_strip(surface: &Surface, strip: Rect, id: Option<u32>, out: &mut Vec<u8>) {
    let width = surface.width();
    let start = (strip.min.y * surface.cell_size.y) as usize * width;
    let end = ((strip.max.y + 1) * surface.cell_size.y) as usize * width;
    let pixels = &surface.pixels[start..end];

    match id {
        None => wire::transmit(format_args!("a=T,C=1"), pixels, width, out),
        Some(id) => {
            wire::transmit(format_args!("i={id}"), pixels, width, out);
            wire::command(format_args!("a=p,i={id},p={id},C=1"), out);
        }
    }
}
