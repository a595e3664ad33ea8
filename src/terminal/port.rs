//! The connection to the terminal, with a thread for each direction.

use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Sender};
use std::thread;

use ratatui::layout::Size;

use super::{Event, Events};

/// The alternate screen, no cursor, no wrapping, mouse moves in SGR form, bracketed paste.
const ENTER: &[u8] = b"\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?1002h\x1b[?1003h\x1b[?1006h\x1b[?2004h";
/// It clears the screen too, since mosh and GNU screen have no other one to go back to.
const LEAVE: &[u8] =
    b"\x1b[0m\x1b[?2004l\x1b[?1016l\x1b[?1006l\x1b[?1003l\x1b[?1002l\x1b[?7h\x1b[?25h\x1b[2J\x1b[H\x1b[?1049l";

/// Cells beyond these are left blank, which bounds the memory that a size report can claim.
const LARGEST: Size = Size::new(2000, 1000);

#[derive(Clone)]
pub struct Port {
    output: Sender<Vec<u8>>,
    unwritten: Arc<AtomicUsize>,
}

impl Port {
    pub fn open(events: &Events) -> io::Result<Self> {
        let (output, queue) = mpsc::channel::<Vec<u8>>();
        let port = Self { output, unwritten: Arc::default() };
        let (unwritten, written) = (Arc::clone(&port.unwritten), events.clone());
        let mut terminal = unbuffered_output()?;
        thread::spawn(move || {
            for bytes in queue {
                let result = terminal.write_all(&bytes).and_then(|()| terminal.flush());
                unwritten.fetch_sub(1, Ordering::SeqCst);
                written.send(if result.is_ok() {
                    Event::Written
                } else {
                    Event::Lost("the terminal is gone")
                });
            }
        });

        // The picture may have come through standard input.
        let mut keyboard: Box<dyn Read + Send> = if io::stdin().is_terminal() {
            Box::new(io::stdin())
        } else {
            Box::new(std::fs::File::open("/dev/tty")?)
        };
        let events = events.clone();
        port.enter()?;
        thread::spawn(move || {
            let mut bytes = [0; 4096];
            loop {
                match keyboard.read(&mut bytes) {
                    Ok(count @ 1..) if events.send(Event::Read(bytes[..count].to_vec())) => {}
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    _ => break events.send(Event::Lost("the terminal is gone")),
                }
            }
        });
        Ok(port)
    }

    /// Takes over the terminal, at the start and after a suspension.
    pub fn enter(&self) -> io::Result<()> {
        // A shell resets the mode of a stopped job, which crossterm would not notice.
        crossterm::terminal::disable_raw_mode()?;
        crossterm::terminal::enable_raw_mode()?;
        self.send(ENTER.into());
        Ok(())
    }

    /// Gives back the screen. Raw mode stays on, for the replies that are still on their way.
    pub fn leave_screen(&self) {
        self.send(LEAVE.into());
    }

    /// Adds lines to the terminal's own screen, behind the editor's, which is blank afterwards.
    pub fn print(&self, text: &[u8]) {
        let lines: Vec<&[u8]> = text.split(|&byte| byte == b'\n').collect();
        self.send([&b"\x1b[?1049l\x1b[0m"[..], &lines.join(&b"\r\n"[..]), b"\x1b[?1049h"].concat());
    }

    pub fn leave_raw_mode(&self) {
        crossterm::terminal::disable_raw_mode().ok();
    }

    pub fn send(&self, bytes: Vec<u8>) {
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
    Err(io::Error::other("the editor needs a Unix terminal; the subcommands work everywhere"))
}
