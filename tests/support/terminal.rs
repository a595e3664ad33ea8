//! A program in a pseudo-terminal, with an emulator at the other end.

use std::io::{Read, Write};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Only a guard against hanging; nothing is expected to take this long.
const PATIENCE: Duration = Duration::from_secs(30);

/// Counts the cursor position requests that are due an answer.
#[derive(Default)]
pub struct Requests(usize);

impl vt100::Callbacks for Requests {
    fn unhandled_csi(
        &mut self,
        _: &mut vt100::Screen,
        _: Option<u8>,
        _: Option<u8>,
        _: &[&[u16]],
        last: char,
    ) {
        self.0 += usize::from(last == 'n');
    }
}

pub struct Seen {
    pub emulator: vt100::Parser<Requests>,
    pub bytes: Vec<u8>,
    /// How many of those had come by when.
    pub arrivals: Vec<(usize, Instant)>,
    pub last_read: Instant,
    pub answers: bool,
    /// None once the line has been dropped.
    keyboard: Option<Box<dyn Write + Send>>,
}

impl Seen {
    pub fn type_keys(&mut self, keys: &str) {
        self.keyboard.as_mut().unwrap().write_all(keys.as_bytes()).unwrap();
    }
}

pub struct Terminal {
    seen: Arc<Mutex<Seen>>,
    pub child: Box<dyn Child + Send + Sync>,
    pub master: Option<Box<dyn MasterPty + Send>>,
}

#[track_caller]
pub fn eventually(mut condition: impl FnMut() -> bool, describe: impl FnOnce() -> String) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting: {}", describe());
        std::thread::sleep(Duration::from_micros(100));
    }
}

impl Terminal {
    pub fn start(command: CommandBuilder, cols: u16, rows: u16, answers: bool) -> Self {
        let pty =
            native_pty_system().openpty(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        let emulator = vt100::Parser::new_with_callbacks(
            rows.try_into().unwrap(),
            cols.try_into().unwrap(),
            0,
            Requests::default(),
        );
        let keyboard = Some(pty.master.take_writer().unwrap());
        let seen = Arc::new(Mutex::new(Seen {
            emulator,
            bytes: Vec::new(),
            arrivals: Vec::new(),
            last_read: Instant::now(),
            answers,
            keyboard,
        }));
        let (mut output, shared) = (pty.master.try_clone_reader().unwrap(), Arc::clone(&seen));
        std::thread::spawn(move || {
            let mut bytes = vec![0; 1 << 16];
            while let Ok(count @ 1..) = output.read(&mut bytes) {
                let seen = &mut *shared.lock().unwrap();
                seen.last_read = Instant::now();
                seen.bytes.extend(&bytes[..count]);
                seen.arrivals.push((seen.bytes.len(), seen.last_read));
                seen.emulator.process(&bytes[..count]);
                let due = std::mem::take(&mut seen.emulator.callbacks_mut().0)
                    * usize::from(seen.answers);
                let Some(keyboard) = &mut seen.keyboard else { return };
                keyboard.write_all(&b"\x1b[1;1R".repeat(due)).ok();
            }
        });
        Self { seen, child: pty.slave.spawn_command(command).unwrap(), master: Some(pty.master) }
    }

    pub fn seen(&self) -> MutexGuard<'_, Seen> {
        self.seen.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }

    pub fn send(&self, keys: impl AsRef<[u8]>) -> &Self {
        self.seen().keyboard.as_mut().unwrap().write_all(keys.as_ref()).unwrap();
        self
    }

    pub fn text(&self) -> String {
        self.seen().emulator.screen().contents()
    }

    #[track_caller]
    pub fn sees(&self, text: &str) -> &Self {
        eventually(|| self.text().contains(text), || format!("no “{text}” in\n{}", self.text()));
        self
    }

    /// Presses and lets go of a button on a cell, counted from 0. 8 is the left one with Alt.
    pub fn click(&self, button: u8, (column, row): (usize, usize)) -> &Self {
        let place = format!("\x1b[<{button};{};{}", column + 1, row + 1);
        self.send(format!("{place}M{place}m"))
    }

    /// Clicks on the last place where a text shows.
    #[track_caller]
    pub fn click_on(&self, text: &str) -> &Self {
        let rows: Vec<String> =
            self.sees(text).seen().emulator.screen().rows(0, u16::MAX).collect();
        let (row, before) = rows
            .iter()
            .enumerate()
            .rev()
            .find_map(|(row, line)| Some((row, line.split_once(text)?.0)))
            .unwrap();
        self.click(0, (before.chars().count(), row))
    }

    pub fn has_received(&self, bytes: &str) -> bool {
        self.seen().bytes.windows(bytes.len()).any(|window| window == bytes.as_bytes())
    }

    /// Waits until nothing has arrived for a while.
    pub fn settle(&self, quiet: Duration) -> &Self {
        std::thread::sleep(quiet);
        eventually(|| self.seen().last_read.elapsed() > quiet, || "the output never stops".into());
        self
    }

    pub fn resize(&self, cols: u16, rows: u16) -> &Self {
        self.seen()
            .emulator
            .screen_mut()
            .set_size(rows.try_into().unwrap(), cols.try_into().unwrap());
        self.master.as_ref().unwrap().resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    pub fn signal(&self, name: &str) -> &Self {
        let kill = format!("kill -{name} {}", self.child.process_id().unwrap());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self
    }

    /// Closes our end, as sshd does when the link drops.
    pub fn hang_up(&mut self) {
        self.seen().keyboard = None;
        // The reading thread lets go of its handle at the next output.
        self.resize(81, 25);
        self.master = None;
    }

    pub fn exit_code(&mut self) -> u32 {
        eventually(
            || self.child.try_wait().unwrap().is_some(),
            || "the program does not end".into(),
        );
        self.child.wait().unwrap().exit_code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.child.kill().ok();
    }
}
