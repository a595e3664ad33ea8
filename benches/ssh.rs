//! How soon the screen is up to date on a slow link. It needs `ssh` and `sshd`.
//!
//!     cargo bench --bench ssh -- [PICTURE]

#[path = "../tests/support/mod.rs"]
mod support;

use std::ops::Range;
use std::thread;
use std::time::{Duration, Instant};

use support::link::{BYTES_A_SECOND, Server};
use support::terminal::Terminal;
use support::{Home, pictures};
use vt100::{Color, Screen};

const COLUMNS: u16 = 200;
const ROWS: u16 = 50;
const CANVAS_ROWS: u16 = 44;
const STATUS_ROW: u16 = 48;

/// How long a key is held down, and how often it repeats meanwhile.
const HOLD_TIME: Duration = Duration::from_secs(5);
const KEY_REPEAT: Duration = Duration::from_millis(33);
/// The screen counts as final once nothing has arrived for this long.
const QUIET_TIME: Duration = Duration::from_secs(1);

/// The canvas is roughly right when the mean colour of every block of cells is within
/// `ROUGH_TOLERANCE` of its final one, in each channel.
const BLOCK_COLUMNS: u16 = 8;
const BLOCK_ROWS: u16 = 2;
const ROUGH_TOLERANCE: usize = 32;

const KEYMAP: &str = "\
extends = 'default'
[canvas]
f5 = 'pan 0 1'
f6 = 'pan 2 0'
f7 = 'pick; nudge h 4'";
/// What a terminal sends for F5, F6 and F7.
const PAN_DOWN_KEY: &str = "\x1b[15~";
const PAN_RIGHT_KEY: &str = "\x1b[17~";
const SLIDER_KEY: &str = "\x1b[18~";

/// A terminal's report that its cells are 17 pixels high and 8 wide.
const CELL_SIZE_REPORT: &str = "\x1b[6;17;8t";

/// Whether the terminal answers the position requests by which the editor paces itself.
#[derive(Clone, Copy, PartialEq)]
enum Replies {
    Sent,
    Never,
}

fn main() {
    let bench = Bench::start();

    println!("{:36}  status    near   rough     all", "Seconds after the last key");
    bench.zoom_out("zoom out", "-tt", "off");
    bench.zoom_out("zoom out, ssh -C", "-ttC", "off");
    bench.zoom_out("zoom out, kitty", "-tt", "kitty");
    bench.zoom_out("zoom out, kitty, ssh -C", "-ttC", "kitty");
    bench.hold_key("pan down", "", PAN_DOWN_KEY, Replies::Sent);
    bench.hold_key("pan right", "", PAN_RIGHT_KEY, Replies::Sent);
    bench.hold_key("slider", "", SLIDER_KEY, Replies::Sent);
    bench.hold_key("…palette", "--color palette", SLIDER_KEY, Replies::Sent);
    bench.hold_key("pan, no replies", "", PAN_DOWN_KEY, Replies::Never);
}

/// An sshd, and the folder with the files that the editor opens through it.
struct Bench {
    // This comes first so that the server is stopped before its folder is removed.
    server: Server,
    home: Home,
}

impl Bench {
    fn start() -> Self {
        let home = Home::new();
        home.save("a.pcx", &pictures::dithered(1024, 768));
        home.write("keys.toml", KEYMAP);

        // Cargo passes `--bench` among the arguments.
        let chosen_path = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
        let picture_to_zoom = match chosen_path {
            Some(path) => std::fs::read(path).unwrap(),
            None => home.read("a.pcx"),
        };
        home.write("zoomed", picture_to_zoom);

        Self { server: Server::start(&home), home }
    }

    /// Starts the editor at the far end of the link, and waits until it has drawn its status line.
    fn start_editor(&self, ssh_flags: &str, arguments: &str, replies: Replies) -> Terminal {
        let link = self.server.edit(&self.home, ssh_flags, arguments, replies == Replies::Sent);
        link.terminal.sees("PEN");
        link.terminal
    }

    /// Prints a row for zooming out from ×2, with this value of `--graphics`.
    fn zoom_out(&self, name: &str, ssh_flags: &str, graphics: &str) {
        let arguments = format!("zoomed --zoom 2 --graphics {graphics}");
        let terminal = self.start_editor(ssh_flags, &arguments, Replies::Sent);
        terminal.send(CELL_SIZE_REPORT).settle(QUIET_TIME);

        let start = Instant::now();
        let bytes_before = terminal.seen().bytes.len();
        terminal.send("-");
        let mut milestones = Milestones::measure(&terminal, start);
        let kilobytes = (terminal.seen().bytes.len() - bytes_before) / 1000;

        // The emulator does not show images, so it cannot tell when the canvas is right.
        if graphics != "off" {
            milestones.near_cursor = Some(f64::NAN);
            milestones.roughly_right = Some(f64::NAN);
        }
        milestones.print_row(&format!("{name} ({kilobytes} KB)"));
        quit(&terminal);
    }

    /// Prints a row for letting go of a key that has been held down.
    fn hold_key(&self, name: &str, editor_flags: &str, key: &str, replies: Replies) {
        let arguments = format!("a.pcx --zoom 1 --keymap keys.toml {editor_flags}");
        let terminal = self.start_editor("-tt", &arguments, replies);
        let first_frame_bytes = terminal.settle(QUIET_TIME).seen().bytes.len();
        let seconds_per_frame = first_frame_bytes as f64 / BYTES_A_SECOND;

        let start = Instant::now();
        while start.elapsed() < HOLD_TIME {
            thread::sleep(KEY_REPEAT);
            terminal.send(key);
        }
        let milestones = Milestones::measure(&terminal, Instant::now());
        milestones.print_row(&format!("{name} ({seconds_per_frame:.2} s a frame)"));
        quit(&terminal);
    }
}

fn quit(terminal: &Terminal) {
    terminal.send(":q!\r").settle(QUIET_TIME / 2);
}

/// The seconds from the last key until each part of the screen was final. One that is `None` is
/// printed as 0, since nothing arrived after the key.
#[derive(Default)]
struct Milestones {
    status_line: Option<f64>,
    near_cursor: Option<f64>,
    roughly_right: Option<f64>,
    all_bytes: Option<f64>,
}

impl Milestones {
    /// Waits for the output to end. Then it plays the output again, and compares the screen with
    /// the final one after each read that came later than `start`.
    fn measure(terminal: &Terminal, start: Instant) -> Self {
        let seen = terminal.settle(QUIET_TIME).seen();
        let final_screen = seen.emulator.screen();
        let final_means = block_means(final_screen);
        let status_line = Area { columns: 0..COLUMNS, rows: STATUS_ROW..STATUS_ROW + 1 };
        let near_cursor = area_near_cursor(final_screen);

        let mut milestones = Self::default();
        let mut replay =
            vt100::Parser::new(ROWS.try_into().unwrap(), COLUMNS.try_into().unwrap(), 0);
        let mut bytes_played = 0;
        for &(bytes_received, arrival) in &seen.arrivals {
            replay.process(&seen.bytes[bytes_played..bytes_received]);
            bytes_played = bytes_received;
            let Some(elapsed) = arrival.checked_duration_since(start) else { continue };

            let screen = replay.screen();
            let is_final = |area: &Area| area.cells(screen) == area.cells(final_screen);
            let is_roughly_right = are_close(&block_means(screen), &final_means);
            let is_last_read = bytes_received == seen.bytes.len();
            update_milestone(&mut milestones.status_line, is_final(&status_line), elapsed);
            update_milestone(&mut milestones.near_cursor, is_final(&near_cursor), elapsed);
            update_milestone(&mut milestones.roughly_right, is_roughly_right, elapsed);
            update_milestone(&mut milestones.all_bytes, is_last_read, elapsed);
        }
        milestones
    }

    fn print_row(&self, name: &str) {
        print!("{name:36}");
        for seconds in [self.status_line, self.near_cursor, self.roughly_right, self.all_bytes] {
            print!("{:8.2}", seconds.unwrap_or(0.0));
        }
        println!();
    }
}

/// Keeps the time since which a condition has held without a break.
fn update_milestone(since: &mut Option<f64>, holds: bool, elapsed: Duration) {
    if !holds {
        *since = None;
    } else if since.is_none() {
        *since = Some(elapsed.as_secs_f64());
    }
}

/// What a cell looks like, however it was drawn.
#[derive(PartialEq)]
struct CellLook {
    upper_half: Color,
    lower_half: Color,
    /// Empty for a space or a half block.
    text: String,
}

impl CellLook {
    fn at(screen: &Screen, column: u16, row: u16) -> Self {
        let cell = screen.cell(row, column).unwrap();
        let mut look =
            Self { upper_half: cell.bgcolor(), lower_half: cell.bgcolor(), text: String::new() };
        match cell.contents() {
            " " | "" => {}
            "▄" => look.lower_half = cell.fgcolor(),
            text => look.text = text.to_owned(),
        }
        look
    }
}

/// A rectangle of cells.
struct Area {
    columns: Range<u16>,
    rows: Range<u16>,
}

impl Area {
    fn cells(&self, screen: &Screen) -> Vec<CellLook> {
        let mut cells = Vec::new();
        for row in self.rows.clone() {
            for column in self.columns.clone() {
                cells.push(CellLook::at(screen, column, row));
            }
        }
        cells
    }

    /// The mean red, green and blue over both halves of every cell.
    fn mean_color(&self, screen: &Screen) -> [usize; 3] {
        let cells = self.cells(screen);
        let mut sums = [0; 3];
        for cell in &cells {
            for half in [cell.upper_half, cell.lower_half] {
                for (sum, level) in sums.iter_mut().zip(to_rgb(half)) {
                    *sum += usize::from(level);
                }
            }
        }
        sums.map(|sum| sum / (2 * cells.len()))
    }
}

/// The 20×10 cells around the cursor, as far as they are on the canvas.
fn area_near_cursor(screen: &Screen) -> Area {
    let canvas_middle = (COLUMNS / 2, CANVAS_ROWS / 2);
    let (bracket_column, row) = find_cursor_bracket(screen).unwrap_or(canvas_middle);
    let column = bracket_column + 1;
    Area {
        columns: column.saturating_sub(10)..(column + 10).min(COLUMNS),
        rows: row.saturating_sub(5)..(row + 5).min(CANVAS_ROWS),
    }
}

/// The column and row of the bracket that is drawn to the left of the cursor.
fn find_cursor_bracket(screen: &Screen) -> Option<(u16, u16)> {
    for row in 0..CANVAS_ROWS {
        for column in 0..COLUMNS {
            let text = CellLook::at(screen, column, row).text;
            if text == "┗" || text == "┏" {
                return Some((column, row));
            }
        }
    }
    None
}

/// The mean red, green and blue of each block of the canvas, one after the other.
fn block_means(screen: &Screen) -> Vec<usize> {
    let mut means = Vec::new();
    for top in (0..CANVAS_ROWS).step_by(BLOCK_ROWS.into()) {
        for left in (0..COLUMNS).step_by(BLOCK_COLUMNS.into()) {
            let block = Area { columns: left..left + BLOCK_COLUMNS, rows: top..top + BLOCK_ROWS };
            means.extend(block.mean_color(screen));
        }
    }
    means
}

fn are_close(means: &[usize], final_means: &[usize]) -> bool {
    let mut pairs = means.iter().zip(final_means);
    pairs.all(|(&mean, &final_mean)| mean.abs_diff(final_mean) <= ROUGH_TOLERANCE)
}

/// The red, green and blue of a colour, by xterm's table of 256. The default colour and the first
/// 16 depend on the terminal, and count as black.
fn to_rgb(color: Color) -> [u8; 3] {
    const CUBE_START: u8 = 16;
    const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
    const GRAYS_START: u8 = 232;

    match color {
        Color::Rgb(red, green, blue) => [red, green, blue],
        Color::Idx(index @ GRAYS_START..) => {
            let level = 8 + 10 * (index - GRAYS_START);
            [level; 3]
        }
        Color::Idx(index @ CUBE_START..) => {
            let in_cube = usize::from(index - CUBE_START);
            [CUBE_LEVELS[in_cube / 36], CUBE_LEVELS[in_cube / 6 % 6], CUBE_LEVELS[in_cube % 6]]
        }
        _ => [0; 3],
    }
}
