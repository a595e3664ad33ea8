//! The connection to the terminal, with a thread for each direction.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

use ratatui::layout::Size;

use super::keyboard::Keyboard;
use super::{Event, Events};

const ALTERNATE_SCREEN: &[u8] = b"\x1b[?1049h";
/// No cursor, no wrapping, mouse moves in SGR form and in cells, and bracketed paste.
const MODES: &[u8] = b"\x1b[?25l\x1b[?7l\x1b[?1016l\x1b[?1002h\x1b[?1003h\x1b[?1006h\x1b[?2004h";
/// It clears the screen too, since mosh and GNU screen have no other one to go back to.
const LEAVE: &[u8] =
    b"\x1b[0m\x1b[?2004l\x1b[?1016l\x1b[?1006l\x1b[?1003l\x1b[?1002l\x1b[?7h\x1b[?25h\x1b[2J\x1b[H\x1b[?1049l";

/// Cells beyond these are left blank, which bounds the memory that a size report can claim.
const LARGEST: Size = Size::new(2000, 1000);

#[derive(Clone)]
pub struct Port {
    output: Sender<Vec<u8>>,
    /// How many pieces of output the terminal has not taken yet.
    unwritten: Arc<AtomicUsize>,
    /// False while the shell's screen is showing.
    has_screen: Arc<AtomicBool>,
    keyboard: Arc<Keyboard>,
}

impl Port {
    pub fn open(events: &Events) -> io::Result<Self> {
        let keyboard = Arc::new(Keyboard::open()?);
        let (output, queue) = mpsc::channel::<Vec<u8>>();
        let port = Self { output, unwritten: Arc::default(), has_screen: Arc::default(), keyboard };

        let mut terminal = unbuffered_output()?;
        let unwritten = Arc::clone(&port.unwritten);
        let writer_events = events.clone();
        thread::spawn(move || {
            for bytes in queue {
                let result = terminal.write_all(&bytes).and_then(|()| terminal.flush());
                unwritten.fetch_sub(1, Ordering::SeqCst);
                writer_events.send(if result.is_ok() {
                    Event::Written
                } else {
                    Event::TerminalGone
                });
            }
        });

        port.enter()?;
        let keyboard = Arc::clone(&port.keyboard);
        let reader_events = events.clone();
        thread::spawn(move || report_input(&keyboard, &reader_events));
        Ok(port)
    }

    /// Takes over the terminal, at the start and after a suspension.
    pub fn enter(&self) -> io::Result<()> {
        // A shell resets the mode of a stopped job, which crossterm would not notice.
        crossterm::terminal::disable_raw_mode()?;
        crossterm::terminal::enable_raw_mode()?;
        // After SIGSTOP we still have the screen. Switching again would lose the shell's cursor.
        if !self.has_screen.swap(true, Ordering::SeqCst) {
            self.send(ALTERNATE_SCREEN.into());
        }
        self.send(MODES.into());
        Ok(())
    }

    /// Gives back the screen. Raw mode stays on, for the replies that are still on their way.
    pub fn leave_screen(&self) {
        self.send(LEAVE.into());
        self.has_screen.store(false, Ordering::SeqCst);
    }

    pub fn has_screen(&self) -> bool {
        self.has_screen.load(Ordering::SeqCst)
    }

    /// Whether the shell has given the terminal to another job, or keeps it for itself.
    pub fn is_in_background(&self) -> bool {
        self.keyboard.is_in_background()
    }

    /// Sends bytes after the screen has been given back. A stuck terminal does not hold this up.
    pub fn send_to_shell(&self, bytes: Vec<u8>) {
        self.queue(bytes);
    }

    /// Adds lines to the terminal's own screen, behind the editor's, which is blank afterwards.
    pub fn print(&self, text: &[u8]) {
        let lines: Vec<&[u8]> = text.split(|&byte| byte == b'\n').collect();
        self.send([&b"\x1b[?1049l\x1b[0m"[..], &lines.join(&b"\r\n"[..]), b"\x1b[?1049h"].concat());
    }

    pub fn leave_raw_mode(&self) {
        crossterm::terminal::disable_raw_mode().ok();
    }

    /// Sends bytes to the editor's screen. While the shell has its own back, they are dropped.
    pub fn send(&self, bytes: Vec<u8>) {
        if self.has_screen() {
            self.queue(bytes);
        }
    }

    fn queue(&self, bytes: Vec<u8>) {
        if !bytes.is_empty() {
            self.unwritten.fetch_add(1, Ordering::SeqCst);
            self.output.send(bytes).ok();
        }
    }

    /// Whether something sent has not been taken yet.
    pub fn is_busy(&self) -> bool {
        self.unwritten.load(Ordering::SeqCst) > 0
    }
}

/// Passes on what the terminal sends, until it is gone or nobody listens.
fn report_input(keyboard: &Keyboard, events: &Events) {
    while keyboard.wait(None).is_ok() {
        if keyboard.is_in_background() {
            // The input is the shell's, and reading it would stop the editor as it tries to end.
            thread::sleep(Duration::from_millis(20));
            continue;
        }
        let Some(bytes) = keyboard.read() else { break };
        if !events.send(Event::Read(bytes)) {
            return;
        }
    }
    events.send(Event::TerminalGone);
}

/// The terminal's size in cells, or the usual one if it does not tell.
pub fn size() -> Size {
    let reported =
        crossterm::terminal::window_size().ok().filter(|size| size.columns > 0 && size.rows > 0);
    reported.map_or(Size::new(80, 24), |size| {
        Size::new(size.columns.min(LARGEST.width), size.rows.min(LARGEST.height))
    })
}

/// What the system knows of the terminal's size. SSH passes it on.
#[derive(Clone, Copy, Default)]
pub struct Window {
    pub cells: Size,
    /// Zero where unknown.
    pub pixels: (u16, u16),
}

impl Window {
    pub fn now() -> Self {
        let pixels =
            crossterm::terminal::window_size().map_or((0, 0), |size| (size.width, size.height));
        Self { cells: size(), pixels }
    }

    /// The whole pixels of a cell, if all of them together have these.
    pub fn cell(self, (width, height): (u16, u16)) -> Option<(u16, u16)> {
        let cell = width.checked_div(self.cells.width).zip(height.checked_div(self.cells.height));
        cell.filter(|cell| matches!(cell, (2..=255, 3..=255)))
    }
}

/// Standard output without its lock, which a write that never returns would keep for ever.
#[cfg(unix)]
fn unbuffered_output() -> io::Result<std::fs::File> {
    std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().map(Into::into)
}

#[cfg(not(unix))]
fn unbuffered_output() -> io::Result<io::Stdout> {
    Ok(io::stdout())
}
