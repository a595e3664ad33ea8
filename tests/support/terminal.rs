//! A program in a pseudo-terminal, with an emulator at the other end.

use std::io::{Read, Write};
use std::process::Command;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Only a guard against hanging; nothing is expected to take this long.
const PATIENCE: Duration = Duration::from_secs(30);
const POLL_INTERVAL: Duration = Duration::from_micros(100);
/// The answer to every request for the cursor's position.
const POSITION_REPLY: &[u8] = b"\x1b[1;1R";

/// The mouse's left button, as it is reported.
pub const LEFT_BUTTON: u8 = 0;
pub const ALT_LEFT_BUTTON: u8 = 8;

/// Waits until a condition holds. If it never does, the test fails with the text from `describe`.
#[track_caller]
pub fn eventually(mut condition: impl FnMut() -> bool, describe: impl FnOnce() -> String) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting: {}", describe());
        std::thread::sleep(POLL_INTERVAL);
    }
}

/// Counts the requests for the cursor's position that have not been dealt with.
#[derive(Default)]
pub struct PositionRequests {
    count: usize,
}

impl vt100::Callbacks for PositionRequests {
    fn unhandled_csi(
        &mut self,
        _: &mut vt100::Screen,
        _: Option<u8>,
        _: Option<u8>,
        _: &[&[u16]],
        final_char: char,
    ) {
        if final_char == 'n' {
            self.count += 1;
        }
    }
}

/// All that the terminal has received. While a test holds this, the terminal reads no more.
pub struct Seen {
    pub emulator: vt100::Parser<PositionRequests>,
    pub bytes: Vec<u8>,
    /// For each read, how many bytes had come in all, and when.
    pub arrivals: Vec<(usize, Instant)>,
    pub last_read: Instant,
    /// Whether requests for the cursor's position are answered.
    pub answers: bool,
    /// The program's input, or `None` once the line has been dropped.
    keyboard: Option<Box<dyn Write + Send>>,
}

impl Seen {
    pub fn type_keys(&mut self, keys: impl AsRef<[u8]>) {
        self.keyboard.as_mut().unwrap().write_all(keys.as_ref()).unwrap();
    }

    fn receive(&mut self, bytes: &[u8]) {
        self.last_read = Instant::now();
        self.bytes.extend(bytes);
        self.arrivals.push((self.bytes.len(), self.last_read));
        self.emulator.process(bytes);

        let requests = std::mem::take(&mut self.emulator.callbacks_mut().count);
        if self.answers
            && let Some(keyboard) = &mut self.keyboard
        {
            keyboard.write_all(&POSITION_REPLY.repeat(requests)).ok();
        }
    }
}

/// Passes the program's output to the emulator, until it ends or the line is dropped.
fn read_output(mut output: impl Read, seen: &Mutex<Seen>) {
    let mut buffer = vec![0; 1 << 16];
    while let Ok(count @ 1..) = output.read(&mut buffer) {
        let mut seen = seen.lock().unwrap();
        seen.receive(&buffer[..count]);
        if seen.keyboard.is_none() {
            return;
        }
    }
}

/// A running program and its terminal. Dropping this kills the program.
pub struct Terminal {
    seen: Arc<Mutex<Seen>>,
    pub child: Box<dyn Child + Send + Sync>,
    /// Our end of the pseudo-terminal, or `None` once the line has been dropped.
    pub master: Option<Box<dyn MasterPty + Send>>,
}

impl Terminal {
    /// Starts a program in a terminal that answers requests for the cursor's position.
    pub fn start(command: CommandBuilder, cols: u16, rows: u16) -> Self {
        Self::spawn(command, cols, rows, true)
    }

    /// Starts a program in a terminal that answers nothing by itself.
    pub fn start_mute(command: CommandBuilder, cols: u16, rows: u16) -> Self {
        Self::spawn(command, cols, rows, false)
    }

    pub(super) fn spawn(command: CommandBuilder, cols: u16, rows: u16, answers: bool) -> Self {
        let size = PtySize { rows, cols, ..PtySize::default() };
        let pty = native_pty_system().openpty(size).unwrap();
        let scrollback = 0;
        let emulator = vt100::Parser::new_with_callbacks(
            rows.try_into().unwrap(),
            cols.try_into().unwrap(),
            scrollback,
            PositionRequests::default(),
        );
        let seen = Arc::new(Mutex::new(Seen {
            emulator,
            bytes: Vec::new(),
            arrivals: Vec::new(),
            last_read: Instant::now(),
            answers,
            keyboard: Some(pty.master.take_writer().unwrap()),
        }));

        let output = pty.master.try_clone_reader().unwrap();
        let shared = Arc::clone(&seen);
        std::thread::spawn(move || read_output(output, &shared));

        let child = pty.slave.spawn_command(command).unwrap();
        Self { seen, child, master: Some(pty.master) }
    }

    pub fn seen(&self) -> MutexGuard<'_, Seen> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn send(&self, keys: impl AsRef<[u8]>) -> &Self {
        self.seen().type_keys(keys);
        self
    }

    /// The text on the screen.
    pub fn text(&self) -> String {
        self.seen().emulator.screen().contents()
    }

    /// Waits until some text is on the screen.
    #[track_caller]
    pub fn sees(&self, text: &str) -> &Self {
        eventually(|| self.text().contains(text), || format!("no “{text}” in\n{}", self.text()));
        self
    }

    /// Waits until some text is gone from the screen.
    #[track_caller]
    pub fn no_longer_sees(&self, text: &str) -> &Self {
        eventually(|| !self.text().contains(text), || format!("“{text}” in\n{}", self.text()));
        self
    }

    /// Presses and lets go of a mouse button on a cell, counted from 0.
    pub fn click(&self, button: u8, (column, row): (usize, usize)) -> &Self {
        let report = format!("\x1b[<{button};{};{}", column + 1, row + 1);
        self.send(format!("{report}M{report}m"))
    }

    /// Waits for some text, and clicks on it in the lowest row that has it.
    #[track_caller]
    pub fn click_on(&self, text: &str) -> &Self {
        self.sees(text);
        let lines: Vec<String> = self.seen().emulator.screen().rows(0, u16::MAX).collect();
        let row = lines.iter().rposition(|line| line.contains(text)).unwrap();
        let (before, _) = lines[row].split_once(text).unwrap();
        self.click(LEFT_BUTTON, (before.chars().count(), row))
    }

    /// Whether the program has ever sent these bytes.
    pub fn has_received(&self, bytes: &str) -> bool {
        self.seen().bytes.windows(bytes.len()).any(|window| window == bytes.as_bytes())
    }

    /// Waits until the program has sent these bytes.
    #[track_caller]
    pub fn receives(&self, bytes: &str) -> &Self {
        eventually(|| self.has_received(bytes), || format!("no {bytes:?} for\n{}", self.text()));
        self
    }

    /// Waits until nothing has arrived for the time `quiet`, counted from now at the earliest.
    #[track_caller]
    pub fn settle(&self, quiet: Duration) -> &Self {
        let start = Instant::now();
        let is_quiet = || self.seen().last_read.max(start).elapsed() > quiet;
        eventually(is_quiet, || "the output never stops".into());
        self
    }

    pub fn resize(&self, cols: u16, rows: u16) -> &Self {
        let screen_rows = rows.try_into().unwrap();
        let screen_cols = cols.try_into().unwrap();
        self.seen().emulator.screen_mut().set_size(screen_rows, screen_cols);
        self.master.as_ref().unwrap().resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    /// Sends the program a signal, such as `TERM`.
    pub fn signal(&self, name: &str) -> &Self {
        let kill = format!("kill -{name} {}", self.child.process_id().unwrap());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self
    }

    /// Closes our end, as sshd does when the link drops.
    pub fn hang_up(&mut self) {
        self.seen().keyboard = None;
        // The reading thread lets go of its handle at the next output, which a resize brings.
        self.resize(81, 25);
        self.master = None;
    }

    /// Waits until the program has ended, and returns its exit code.
    pub fn exit_code(&mut self) -> u32 {
        let has_ended = || self.child.try_wait().unwrap().is_some();
        eventually(has_ended, || "the program does not end".into());
        self.child.wait().unwrap().exit_code()
    }
}

/// Waiting for the queues of the pseudo-terminal. This works while a test holds [`Seen`].
#[cfg(unix)]
mod queues {
    use std::fs::OpenOptions;
    use std::os::fd::AsFd;
    use std::os::unix::fs::OpenOptionsExt;

    use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

    use super::{Terminal, eventually};

    impl Terminal {
        /// Waits until the program has read all that was typed.
        #[track_caller]
        pub fn wait_until_input_is_read(&self) -> &Self {
            eventually(|| !self.is_ready(PollFlags::POLLIN), || "the input is not read".into());
            self
        }

        /// Waits until the terminal takes no more output.
        #[track_caller]
        pub fn wait_until_output_is_blocked(&self) -> &Self {
            eventually(|| !self.is_ready(PollFlags::POLLOUT), || "output is still taken".into());
            self
        }

        /// Whether the program's end of the pseudo-terminal is ready for reading, or for writing.
        fn is_ready(&self, direction: PollFlags) -> bool {
            let path = self.master.as_ref().unwrap().tty_name().unwrap();
            let mut options = OpenOptions::new();
            options.read(true).write(true).custom_flags(nix::libc::O_NOCTTY);
            let device = options.open(path).unwrap();
            let mut watched = [PollFd::new(device.as_fd(), direction)];
            // A poll that a signal interrupts counts as ready, so the caller asks again.
            poll(&mut watched, PollTimeout::ZERO) != Ok(0)
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.child.kill().ok();
    }
}
