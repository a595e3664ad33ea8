//! Start-up, memory, idle cost and key latency of the real binary, in a 200×50
//! pseudo-terminal. Linux only, since it reads /proc.
//!
//!     cargo bench --bench latency

#[path = "../tests/support/mod.rs"]
mod support;

use std::io::{Read, Write};
use std::thread;
use std::time::{Duration, Instant};

use portable_pty::{Child, MasterPty, PtySize, native_pty_system};
use support::{Home, PROGRAM, pictures};

/// How often a program is started to time its start-up.
const STARTS: usize = 100;

const KEYMAP: &str = "\
extends = 'default'
[canvas]
f5 = 'pan 0 1'
f6 = 'pan 0 -1'";

/// Keys that each change the screen: move right, paint, erase and move left.
const DRAWING_KEYS: &[&str] = &["l", " ", "\x7f", "h"];
/// The same, and then F5 and F6 to pan down and up.
const DRAWING_AND_PANNING_KEYS: &[&str] = &["l", " ", "\x7f", "h", "\x1b[15~", "\x1b[17~"];

/// A terminal's replies with its name and its device attributes.
const IDENTITY_REPLIES: &[u8] = b"\x1bP>|foot\x1b\\\x1b[?1;2c";
const POSITION_REQUEST: &[u8] = b"\x1b[6n";
const POSITION_REPLY: &[u8] = b"\x1b[1;1R";
/// The ends of the sequences that set and reset mode 2026, which bracket a synchronised update.
const BEGIN_UPDATE: &[u8] = b"?2026h";
const END_UPDATE: &[u8] = b"?2026l";
/// A bracketed paste of a question mark.
const PASTE: &[u8] = b"\x1b[200~?\x1b[201~";

/// How large the editor shows the picture.
#[derive(Clone, Copy, PartialEq)]
enum Zoom {
    Fitted,
    One,
}

impl Zoom {
    fn flag(self) -> &'static str {
        match self {
            // Fitting needs no flag. This one changes nothing, and is printed as the row's name.
            Self::Fitted => "--color=auto",
            Self::One => "--zoom=1",
        }
    }

    /// The keys to time. Panning is left out if the picture fits, since it would change nothing.
    fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Fitted => DRAWING_KEYS,
            Self::One => DRAWING_AND_PANNING_KEYS,
        }
    }
}

fn main() {
    let home = home_with_picture(320, 200);
    measure_start_up(&home);
    measure_start_up_of_cat(&home);
    measure_animation(&home);

    for graphics in ["kitty", "sixel"] {
        measure_real_pixels(graphics, Zoom::Fitted);
        measure_real_pixels(graphics, Zoom::One);
    }

    measure_half_blocks(320, 200, Zoom::One);
    measure_half_blocks(4096, 4096, Zoom::One);
    measure_half_blocks(4096, 4096, Zoom::Fitted);
}

/// A folder with a dithered picture in `a.pcx`, and the keymap in `keys.toml`.
fn home_with_picture(width: u32, height: u32) -> Home {
    let home = Home::new();
    home.save("a.pcx", &pictures::dithered(width, height));
    home.write("keys.toml", KEYMAP);
    home
}

fn measure_start_up(home: &Home) {
    // Once this much has come, the set-up of the terminal is over and the first frame has begun.
    const BYTES_INTO_FIRST_FRAME: usize = 2000;
    // A position request that comes sooner than this is not the end of the first frame.
    const MIN_FIRST_FRAME_BYTES: usize = 100_000;

    let mut until_first_bytes = Vec::new();
    let mut until_whole_frame = Vec::new();
    for _ in 0..STARTS {
        let mut editor = Process::start_editor(home, &["a.pcx", "--zoom", "1"]);
        editor.output.read_exact(&mut [0; BYTES_INTO_FIRST_FRAME]).unwrap();
        until_first_bytes.push(editor.started.elapsed());
        editor.read_frame(MIN_FIRST_FRAME_BYTES);
        until_whole_frame.push(editor.started.elapsed());
    }
    println!("start to the first frame's first bytes: {}", percentiles(until_first_bytes));
    println!(
        "start to all of it read from the pseudo-terminal: {}",
        percentiles(until_whole_frame)
    );
}

/// Shows how much of the start-up any program would take.
fn measure_start_up_of_cat(home: &Home) {
    let mut times = Vec::new();
    for _ in 0..STARTS {
        let mut cat = Process::start(home, "cat", &["keys.toml", "-"]);
        cat.read_one_byte();
        times.push(cat.started.elapsed());
    }
    println!("start of cat to its first byte: {}", percentiles(times));
}

/// Measures keys and memory with 100 frames of 4 layers, which are all different.
fn measure_animation(home: &Home) {
    let mut script = String::from("layer add; layer add; layer add\n");
    for color in 1..100 {
        script += &format!("frame add; color {color}\n");
        script += &"layer +1; spray size 99 900; spray 160 100\n".repeat(4);
    }
    home.write("film.txt", script);
    home.run(&["run", "a.pcx", "--script", "film.txt", "-o", "film.ase"]).ok();

    let mut editor = Process::start_editor(home, &["film.ase", "--zoom=1"]);
    editor.skip_start_up_frames();
    let latency = percentiles(editor.time_keys(DRAWING_KEYS, 2400));
    let peak = editor.peak_megabytes();
    println!("100 frames of 4 layers: key to frame {latency}; peak {peak:.1} MB");
}

/// Measures keys and memory with this value of `--graphics`.
fn measure_real_pixels(graphics: &str, zoom: Zoom) {
    let home = home_with_picture(320, 200);
    let arguments = ["a.pcx", "--keymap=keys.toml", "--graphics", graphics, zoom.flag()];
    let mut editor = Process::start_editor(&home, &arguments);
    editor.skip_start_up_frames();

    let latency = percentiles(editor.time_keys(zoom.keys(), 1200));
    let peak = editor.peak_megabytes();
    println!("{graphics} {}: key to frame {latency}; peak {peak:.1} MB", zoom.flag());
}

/// Measures keys, memory and the cost of idling with a picture of this size.
fn measure_half_blocks(width: u32, height: u32, zoom: Zoom) {
    let home = home_with_picture(width, height);
    let mut editor = Process::start_editor(&home, &["a.pcx", "--keymap", "keys.toml", zoom.flag()]);
    editor.skip_start_up_frames();

    let at_first = editor.peak_megabytes();
    let latency = percentiles(editor.time_keys(zoom.keys(), 2400));
    let peak = editor.peak_megabytes();
    let fitted = if zoom == Zoom::Fitted { " fitted" } else { "" };
    println!(
        "{width}×{height}{fitted}: key to frame {latency}; \
         {at_first:.1} MB at first, peak {peak:.1} MB"
    );

    // Work that the keys have left, such as an autosave, is not to count as idling.
    thread::sleep(Duration::from_millis(1500));
    let ticks_before = editor.cpu_ticks();
    thread::sleep(Duration::from_secs(2));
    println!("  idle for 2 s: {} CPU ticks", editor.cpu_ticks() - ticks_before);
}

/// Describes some times by their median and their 99th percentile.
fn percentiles(mut times: Vec<Duration>) -> String {
    times.sort();
    let median = times[times.len() / 2];
    let percentile_99 = times[times.len() * 99 / 100];
    format!("median {median:.2?}, 99th percentile {percentile_99:.2?}")
}

/// A program in a pseudo-terminal. Its output is only scanned for the ends of frames, so that no
/// emulator's time is counted. Dropping this kills the program.
struct Process {
    child: Box<dyn Child + Send + Sync>,
    output: Box<dyn Read + Send>,
    keyboard: Box<dyn Write + Send>,
    started: Instant,
    /// How many position requests are still to be answered. That is done before the next key,
    /// outside the time that is measured.
    unanswered_requests: usize,
    /// Keeps the pseudo-terminal open.
    _master: Box<dyn MasterPty + Send>,
}

impl Process {
    fn start(home: &Home, program: &str, arguments: &[&str]) -> Self {
        let size = PtySize { rows: 50, cols: 200, pixel_width: 1600, pixel_height: 850 };
        let pty = native_pty_system().openpty(size).unwrap();
        let output = pty.master.try_clone_reader().unwrap();
        let keyboard = pty.master.take_writer().unwrap();

        let started = Instant::now();
        let child = pty.slave.spawn_command(home.command(program, arguments)).unwrap();
        Self { child, output, keyboard, started, unanswered_requests: 0, _master: pty.master }
    }

    fn start_editor(home: &Home, arguments: &[&str]) -> Self {
        let mut editor = Self::start(home, PROGRAM, arguments);
        // Like any terminal, this one tells what it is. Otherwise the first frame would wait.
        editor.read_one_byte();
        editor.send(IDENTITY_REPLIES);
        editor
    }

    fn send(&mut self, bytes: &[u8]) {
        self.keyboard.write_all(bytes).unwrap();
    }

    fn read_one_byte(&mut self) {
        self.output.read_exact(&mut [0]).unwrap();
    }

    /// Reads at least `min_bytes`, and on to the end of a frame.
    fn read_frame(&mut self, min_bytes: usize) -> Vec<u8> {
        let mut frame = Vec::new();
        let mut buffer = [0; 64 * 1024];
        while frame.len() < min_bytes || !is_whole_frame(&frame) {
            let count = self.output.read(&mut buffer).unwrap();
            frame.extend(&buffer[..count]);
        }
        self.unanswered_requests += count_occurrences(&frame, POSITION_REQUEST);
        frame
    }

    /// Reads past the frames that starting up causes. A paste brings the message that it was
    /// ignored, which marks the last of them.
    fn skip_start_up_frames(&mut self) {
        self.send(PASTE);
        loop {
            let frame = self.read_frame(1);
            if count_occurrences(&frame, b"ignored") > 0 {
                break;
            }
        }
    }

    /// Presses the keys by turns, `count` presses in all, and times each.
    fn time_keys(&mut self, keys: &[&str], count: usize) -> Vec<Duration> {
        let mut times = Vec::with_capacity(count);
        for key in keys.iter().cycle().take(count) {
            times.push(self.time_key(key));
        }
        times
    }

    /// The time from pressing a key until its frame has been read.
    fn time_key(&mut self, key: &str) -> Duration {
        self.send(&POSITION_REPLY.repeat(self.unanswered_requests));
        self.unanswered_requests = 0;
        // This lets the editor deal with the replies before the clock starts.
        thread::sleep(Duration::from_millis(2));

        let start = Instant::now();
        self.send(key.as_bytes());
        self.read_frame(1);
        start.elapsed()
    }

    fn read_proc_file(&self, name: &str) -> String {
        let id = self.child.process_id().unwrap();
        std::fs::read_to_string(format!("/proc/{id}/{name}")).unwrap()
    }

    /// The most memory that the process has had resident so far.
    fn peak_megabytes(&self) -> f64 {
        // The line reads like "VmHWM:   10752 kB".
        let status = self.read_proc_file("status");
        let (_, after_label) = status.split_once("VmHWM:").unwrap();
        let kilobytes: f64 = after_label.split_whitespace().next().unwrap().parse().unwrap();
        kilobytes / 1024.0
    }

    /// The clock ticks for which the process has run so far, in user mode and in the kernel.
    fn cpu_ticks(&self) -> u64 {
        const USER_TIME_FIELD: usize = 13;
        const KERNEL_TIME_FIELD: usize = 14;

        let stat = self.read_proc_file("stat");
        let fields: Vec<&str> = stat.split(' ').collect();
        let user_ticks: u64 = fields[USER_TIME_FIELD].parse().unwrap();
        let kernel_ticks: u64 = fields[KERNEL_TIME_FIELD].parse().unwrap();
        user_ticks + kernel_ticks
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.child.kill().ok();
    }
}

/// Whether the output ends with the position request that follows a frame. A request inside a
/// synchronised update does not count.
fn is_whole_frame(output: &[u8]) -> bool {
    let Some(before_request) = output.strip_suffix(POSITION_REQUEST) else { return false };
    // This is the usual case. It spares the scans below, whose time would be counted.
    if before_request.ends_with(END_UPDATE) {
        return true;
    }
    count_occurrences(output, BEGIN_UPDATE) <= count_occurrences(output, END_UPDATE)
}

/// Counts the places where a pattern occurs. This runs while the clock does, so it is inlined: a
/// pattern of constant length is cheaper to compare.
#[inline(always)]
fn count_occurrences(bytes: &[u8], pattern: &[u8]) -> usize {
    bytes.windows(pattern.len()).filter(|&window| window == pattern).count()
}
