//! Start-up, memory, idle cost and key latency of the real binary, in a 200×50
//! pseudo-terminal. Linux only, since it reads /proc.
//!
//!     cargo bench --bench latency

#[path = "../tests/support/mod.rs"]
mod support;

use std::io::{Read, Write};
use std::time::{Duration, Instant};

use portable_pty::{Child, MasterPty, PtySize, native_pty_system};
use support::{Home, PROGRAM, pictures};

/// Each changes the screen: move, paint, erase, move, and unless the picture fits, pan both ways.
const KEYS: [&str; 6] = ["l", " ", "\x7f", "h", "\x1b[15~", "\x1b[17~"];

/// An editor whose output is only scanned for the ends of frames, so that no emulator's time
/// is counted.
struct Editor {
    child: Box<dyn Child + Send + Sync>,
    output: Box<dyn Read + Send>,
    keyboard: Box<dyn Write + Send>,
    started: Instant,
    /// The requests that are answered before the next key, outside the time measured.
    unanswered: usize,
    _master: Box<dyn MasterPty + Send>,
}

impl Editor {
    fn start(home: &Home, arguments: &[&str]) -> Self {
        Self::start_program(home, PROGRAM, arguments)
    }

    fn start_program(home: &Home, program: &str, arguments: &[&str]) -> Self {
        let pty = native_pty_system()
            .openpty(PtySize { rows: 50, cols: 200, pixel_width: 1600, pixel_height: 850 })
            .unwrap();
        let (output, keyboard) =
            (pty.master.try_clone_reader().unwrap(), pty.master.take_writer().unwrap());
        let started = Instant::now();
        let mut editor = Self {
            child: pty.slave.spawn_command(home.command(program, arguments)).unwrap(),
            output,
            keyboard,
            started,
            unanswered: 0,
            _master: pty.master,
        };
        if program == PROGRAM {
            // Like any terminal, it tells what it is; otherwise the first frame would wait for that.
            editor.output.read_exact(&mut [0]).unwrap();
            editor.keyboard.write_all(b"\x1bP>|foot\x1b\\\x1b[?1;2c").unwrap();
        }
        editor
    }

    /// Reads to the end of a frame: the request that follows it, outside the brackets of mode 2026.
    fn await_frame(&mut self, at_least: usize) -> Vec<u8> {
        let (mut frame, mut bytes) = (Vec::new(), [0; 1 << 16]);
        let count =
            |frame: &[u8], mark: &[u8]| frame.windows(6).filter(|window| *window == mark).count();
        while frame.len() < at_least
            || !frame.ends_with(b"\x1b[6n")
            || (!frame.ends_with(b"?2026l\x1b[6n")
                && count(&frame, b"?2026h") > count(&frame, b"?2026l"))
        {
            let count = self.output.read(&mut bytes).unwrap();
            frame.extend(&bytes[..count]);
        }
        let requests = frame.windows(4).filter(|window| window == b"\x1b[6n").count();
        self.unanswered += requests;
        frame
    }

    /// Reads past the frames of the start, to one that a message marks.
    fn settle(&mut self) {
        self.keyboard.write_all(b"\x1b[200~?\x1b[201~").unwrap();
        while !self.await_frame(1).windows(7).any(|window| window == b"ignored") {}
    }

    fn press(&mut self, key: &str) -> Duration {
        self.keyboard
            .write_all(&b"\x1b[1;1R".repeat(std::mem::take(&mut self.unanswered)))
            .unwrap();
        std::thread::sleep(Duration::from_millis(2));
        let start = Instant::now();
        self.keyboard.write_all(key.as_bytes()).unwrap();
        self.await_frame(1);
        start.elapsed()
    }

    fn proc(&self, file: &str) -> String {
        std::fs::read_to_string(format!("/proc/{}/{file}", self.child.process_id().unwrap()))
            .unwrap()
    }

    fn peak_megabytes(&self) -> f64 {
        let status = self.proc("status");
        status
            .split("VmHWM:")
            .nth(1)
            .unwrap()
            .split_whitespace()
            .next()
            .unwrap()
            .parse::<f64>()
            .unwrap()
            / 1024.0
    }

    fn cpu_ticks(&self) -> u64 {
        self.proc("stat")
            .split(' ')
            .skip(13)
            .take(2)
            .map(|ticks| ticks.parse::<u64>().unwrap())
            .sum()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.child.kill().ok();
    }
}

fn percentiles(mut times: Vec<Duration>) -> String {
    times.sort();
    format!(
        "median {:.2?}, 99th percentile {:.2?}",
        times[times.len() / 2],
        times[times.len() * 99 / 100]
    )
}

fn home_with(name: &str, document: &dacpaint::picture::Document) -> Home {
    let home = Home::new();
    home.save(name, document);
    home.write("keys.toml", "extends = 'default'\n[canvas]\nf5 = 'pan 0 1'\nf6 = 'pan 0 -1'");
    home
}

fn main() {
    let home = home_with("a.pcx", &pictures::dithered(320, 200));
    let start = |_| {
        let mut editor = Editor::start(&home, &["a.pcx", "--zoom", "1"]);
        let mut first = [0; 2000];
        editor.output.read_exact(&mut first).unwrap();
        let begun = editor.started.elapsed();
        editor.await_frame(100_000);
        (begun, editor.started.elapsed())
    };
    let (begun, read): (Vec<_>, Vec<_>) = (0..100).map(start).unzip();
    println!("start to the first frame's first bytes: {}", percentiles(begun));
    println!("start to all of it read from the pseudo-terminal: {}", percentiles(read));

    let start_cat = |_| {
        let mut cat = Editor::start_program(&home, "cat", &["keys.toml", "-"]);
        cat.output.read_exact(&mut [0]).unwrap();
        cat.started.elapsed()
    };
    println!("start of cat to its first byte: {}", percentiles((0..100).map(start_cat).collect()));

    let layers = "layer add; layer add; layer add\n".to_owned();
    let frame = |number| {
        format!("frame add; color {number}\n")
            + &"layer +1; spray size 99 900; spray 160 100\n".repeat(4)
    };
    home.write("film.txt", layers + &(1..100).map(frame).collect::<String>());
    home.run(&["run", "a.pcx", "--script", "film.txt", "-o", "film.ase"]).ok();
    let mut editor = Editor::start(&home, &["film.ase", "--zoom=1"]);
    editor.settle();
    let times =
        ["l", " ", "\x7f", "h"].iter().cycle().take(2400).map(|key| editor.press(key)).collect();
    println!(
        "100 frames of 4 layers: key to frame {}; peak {:.1} MB",
        percentiles(times),
        editor.peak_megabytes()
    );
    drop(editor);

    for (graphics, zoom) in ["kitty", "sixel"]
        .into_iter()
        .flat_map(|graphics| [(graphics, "--color=auto"), (graphics, "--zoom=1")])
    {
        let home = home_with("a.pcx", &pictures::dithered(320, 200));
        let mut editor =
            Editor::start(&home, &["a.pcx", "--keymap=keys.toml", "--graphics", graphics, zoom]);
        editor.settle();
        let keys = &KEYS[..if zoom == "--zoom=1" { 6 } else { 4 }];
        let times = keys.iter().cycle().take(1200).map(|key| editor.press(key)).collect();
        println!(
            "{graphics} {zoom}: key to frame {}; peak {:.1} MB",
            percentiles(times),
            editor.peak_megabytes()
        );
    }

    for (width, height, zoom) in
        [(320, 200, "--zoom=1"), (4096, 4096, "--zoom=1"), (4096, 4096, "--color=auto")]
    {
        let home = home_with("a.pcx", &pictures::dithered(width, height));
        let mut editor = Editor::start(&home, &["a.pcx", "--keymap", "keys.toml", zoom]);
        editor.settle();
        let (fitted, at_first) = (zoom != "--zoom=1", editor.peak_megabytes());
        let keys = &KEYS[..if fitted { 4 } else { 6 }];
        let times = keys.iter().cycle().take(2400).map(|key| editor.press(key)).collect();
        println!(
            "{width}×{height}{}: key to frame {}; {at_first:.1} MB at first, peak {:.1} MB",
            if fitted { " fitted" } else { "" },
            percentiles(times),
            editor.peak_megabytes()
        );

        std::thread::sleep(Duration::from_millis(1500));
        let before = editor.cpu_ticks();
        std::thread::sleep(Duration::from_secs(2));
        println!("  idle for 2 s: {} CPU ticks", editor.cpu_ticks() - before);
    }
}
