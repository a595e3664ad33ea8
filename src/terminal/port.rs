//! The connection to the terminal, with one thread that reads and one that writes.
//!
//! This is also where the editor takes the screen from the shell and gives it back.

use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use ratatui::layout::Size;

use super::input::TerminalInput;
use super::sequences::{CLEAR_SCREEN, CURSOR_HOME, RESET_ATTRIBUTES};
use super::{Event, EventSender};

const ENTER_ALTERNATE_SCREEN: &str = "\x1b[?1049h";
const LEAVE_ALTERNATE_SCREEN: &str = "\x1b[?1049l";

/// Sets the modes that the editor needs.
const SET_EDITOR_MODES: &str = concat!(
    "\x1b[?25l",   // Hide the cursor.
    "\x1b[?7l",    // Do not wrap at the last column.
    "\x1b[?1016l", // Report the mouse in cells, not in pixels.
    "\x1b[?1002h", // Report clicks and drags.
    "\x1b[?1003h", // Report moves with no button down too.
    "\x1b[?1006h", // Use the SGR form for mouse reports.
    "\x1b[?2004h", // Put pasted text between markers.
);

/// Undoes [`SET_EDITOR_MODES`] and returns to the shell's screen. It clears the screen first,
/// since mosh and GNU screen have no alternate screen to leave.
const RESTORE_SHELL_SCREEN: &[&str] = &[
    RESET_ATTRIBUTES,
    "\x1b[?2004l", // Do not mark pasted text.
    "\x1b[?1016l", // Do not report the mouse in pixels,
    "\x1b[?1006l", // nor in the SGR form,
    "\x1b[?1003l", // nor its moves,
    "\x1b[?1002l", // nor its clicks and drags.
    "\x1b[?7h",    // Wrap at the last column.
    "\x1b[?25h",   // Show the cursor.
    CLEAR_SCREEN,
    CURSOR_HOME,
    LEAVE_ALTERNATE_SCREEN,
];

/// The size in cells that is assumed if the system reports none.
const DEFAULT_SIZE: Size = Size::new(80, 24);
/// Cells beyond this size are left blank, which bounds the memory that a size report can claim.
const MAX_SIZE: Size = Size::new(2000, 1000);

/// How often an editor in the background checks whether waiting input has become its own.
const BACKGROUND_POLL_INTERVAL: Duration = Duration::from_millis(20);

/// A handle for sending to the terminal without ever blocking. Clones share one connection.
#[derive(Clone)]
pub struct Port {
    /// The queue of the writing thread.
    output: Sender<Vec<u8>>,
    /// How many queued writes the terminal has not taken yet.
    pending_writes: Arc<AtomicUsize>,
    /// Whether the editor's screen is showing, rather than the shell's.
    has_screen: Arc<AtomicBool>,
    input: Arc<TerminalInput>,
}

impl Port {
    /// Takes over the terminal, and starts the reading and writing threads, which report to
    /// `events`.
    pub fn open(events: &EventSender) -> io::Result<Self> {
        let input = Arc::new(TerminalInput::open()?);
        let (output, queue) = mpsc::channel();
        let port =
            Self { output, pending_writes: Arc::default(), has_screen: Arc::default(), input };

        let terminal = unlocked_stdout()?;
        let pending_writes = Arc::clone(&port.pending_writes);
        let writer_events = events.clone();
        thread::spawn(move || write_output(terminal, queue, &pending_writes, &writer_events));

        port.enter_screen()?;

        let input = Arc::clone(&port.input);
        let reader_events = events.clone();
        thread::spawn(move || report_input(&input, &reader_events));
        Ok(port)
    }

    /// Switches to raw mode and the editor's screen, at the start and after a suspension.
    pub fn enter_screen(&self) -> io::Result<()> {
        // A shell resets the mode of a stopped job. crossterm does not notice, and would do
        // nothing if it took raw mode to be on still.
        crossterm::terminal::disable_raw_mode()?;
        crossterm::terminal::enable_raw_mode()?;

        // After SIGSTOP we still have the screen. Switching again would lose the shell's cursor.
        let had_screen = self.has_screen.swap(true, Ordering::SeqCst);
        if !had_screen {
            self.send(ENTER_ALTERNATE_SCREEN.into());
        }
        self.send(SET_EDITOR_MODES.into());
        Ok(())
    }

    /// Gives the screen back to the shell. Raw mode stays on, for replies that are still on their
    /// way.
    pub fn leave_screen(&self) {
        self.send(RESTORE_SHELL_SCREEN.concat().into_bytes());
        self.has_screen.store(false, Ordering::SeqCst);
    }

    pub fn leave_raw_mode(&self) {
        crossterm::terminal::disable_raw_mode().ok();
    }

    /// Whether the editor's screen is showing, rather than the shell's.
    pub fn has_screen(&self) -> bool {
        self.has_screen.load(Ordering::SeqCst)
    }

    /// Whether the shell has given the terminal to another job, or keeps it for itself.
    pub fn is_in_background(&self) -> bool {
        self.input.is_in_background()
    }

    /// Whether the terminal has yet to take some of the output.
    pub fn is_busy(&self) -> bool {
        self.pending_writes.load(Ordering::SeqCst) > 0
    }

    /// Sends bytes to the editor's screen. They are dropped while the shell's screen is showing.
    pub fn send(&self, bytes: Vec<u8>) {
        if self.has_screen() {
            self.enqueue(bytes);
        }
    }

    /// Sends bytes after the screen has been given back. A stuck terminal does not hold this up.
    pub fn send_to_shell(&self, bytes: Vec<u8>) {
        self.enqueue(bytes);
    }

    /// Adds lines of text to the shell's screen, and returns to the editor's, which is then blank.
    pub fn print_to_shell_screen(&self, text: &[u8]) {
        let mut bytes = Vec::new();
        bytes.extend(LEAVE_ALTERNATE_SCREEN.as_bytes());
        bytes.extend(RESET_ATTRIBUTES.as_bytes());
        for &byte in text {
            // In raw mode, a line feed alone does not return to the first column.
            if byte == b'\n' {
                bytes.push(b'\r');
            }
            bytes.push(byte);
        }
        bytes.extend(ENTER_ALTERNATE_SCREEN.as_bytes());
        self.send(bytes);
    }

    fn enqueue(&self, bytes: Vec<u8>) {
        if !bytes.is_empty() {
            self.pending_writes.fetch_add(1, Ordering::SeqCst);
            self.output.send(bytes).ok();
        }
    }
}

/// The writing thread: writes whatever is queued, and reports each outcome.
fn write_output(
    mut terminal: impl Write,
    queue: Receiver<Vec<u8>>,
    pending_writes: &AtomicUsize,
    events: &EventSender,
) {
    for bytes in queue {
        let result = terminal.write_all(&bytes).and_then(|()| terminal.flush());
        pending_writes.fetch_sub(1, Ordering::SeqCst);
        let event = match result {
            Ok(()) => Event::Written,
            Err(_) => Event::TerminalGone,
        };
        events.send(event);
    }
}

/// The reading thread: passes on what the terminal sends, until it is gone or nobody listens.
fn report_input(input: &TerminalInput, events: &EventSender) {
    while input.wait(None).is_ok() {
        if input.is_in_background() {
            // The input is the shell's, and reading it would stop the editor as it tries to end.
            thread::sleep(BACKGROUND_POLL_INTERVAL);
            continue;
        }
        let Some(bytes) = input.read() else { break };
        let is_listening = events.send(Event::Read(bytes));
        if !is_listening {
            return;
        }
    }
    events.send(Event::TerminalGone);
}

/// Standard output without its lock, which a write that never returns would hold for ever.
#[cfg(unix)]
fn unlocked_stdout() -> io::Result<std::fs::File> {
    use std::os::fd::AsFd;

    let descriptor = io::stdout().as_fd().try_clone_to_owned()?;
    Ok(descriptor.into())
}

#[cfg(not(unix))]
fn unlocked_stdout() -> io::Result<io::Stdout> {
    Ok(io::stdout())
}

/// The terminal's size in cells, or 80×24 if the system does not know it.
pub fn size() -> Size {
    match crossterm::terminal::window_size() {
        Ok(size) if size.columns > 0 && size.rows > 0 => {
            Size::new(size.columns.min(MAX_SIZE.width), size.rows.min(MAX_SIZE.height))
        }
        _ => DEFAULT_SIZE,
    }
}

/// The terminal's size as the operating system knows it. SSH passes this on.
#[derive(Clone, Copy, Default)]
pub struct TerminalSize {
    pub cells: Size,
    /// The size in pixels, which is zero if it is unknown.
    pub pixels: Size,
}

impl TerminalSize {
    /// Asks the operating system for the present size.
    pub fn query() -> Self {
        let pixels = match crossterm::terminal::window_size() {
            Ok(size) => Size::new(size.width, size.height),
            Err(_) => Size::ZERO,
        };
        Self { cells: size(), pixels }
    }

    /// The size of a cell in whole pixels, if all the cells together measure `text_area`.
    /// Returns `None` if the result is not plausible.
    pub fn cell_size_for(self, text_area: Size) -> Option<Size> {
        let width = text_area.width.checked_div(self.cells.width)?;
        let height = text_area.height.checked_div(self.cells.height)?;
        let cell_size = Size::new(width, height);
        is_plausible_cell_size(cell_size).then_some(cell_size)
    }
}

/// Whether a terminal's cell could have this size in pixels.
pub fn is_plausible_cell_size(size: Size) -> bool {
    const WIDTHS: RangeInclusive<u16> = 2..=255;
    const HEIGHTS: RangeInclusive<u16> = 3..=255;
    WIDTHS.contains(&size.width) && HEIGHTS.contains(&size.height)
}
