//! The editor on a slow link. It needs `ssh` and `sshd`.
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

const HOLD: Duration = Duration::from_secs(5);
const KEY_REPEAT: Duration = Duration::from_millis(33);
const QUIET: Duration = Duration::from_secs(1);
const CANVAS_ROWS: usize = 44;
/// The canvas is roughly right when the mean colour of every 8×2 cells is this near in each channel.
const ROUGHLY: i32 = 32;

type Area = (Range<usize>, Range<usize>);

/// The two colours of each cell, and its text unless it is a block.
fn cells(screen: &vt100::Screen, (columns, rows): Area) -> Vec<([vt100::Color; 2], String)> {
    let cell = |row: usize, column: usize| {
        let cell = screen.cell(row.try_into().unwrap(), column.try_into().unwrap()).unwrap();
        match cell.contents() {
            " " | "" => ([cell.bgcolor(); 2], String::new()),
            "▄" => ([cell.bgcolor(), cell.fgcolor()], String::new()),
            text => ([cell.bgcolor(); 2], text.to_owned()),
        }
    };
    rows.flat_map(|row| columns.clone().map(move |column| cell(row, column))).collect()
}

fn rgb(color: vt100::Color) -> [u8; 3] {
    match color {
        vt100::Color::Rgb(red, green, blue) => [red, green, blue],
        vt100::Color::Idx(grey @ 232..) => [8 + 10 * (grey - 232); 3],
        vt100::Color::Idx(cube @ 16..) => {
            [36, 6, 1].map(|step| [0, 95, 135, 175, 215, 255][usize::from((cube - 16) / step % 6)])
        }
        _ => [0; 3],
    }
}

fn means(screen: &vt100::Screen) -> Vec<i32> {
    let blocks = (0..CANVAS_ROWS)
        .step_by(2)
        .flat_map(|row| (0..200).step_by(8).map(move |column| (column..column + 8, row..row + 2)));
    let mean = |area| {
        let colors: Vec<_> = cells(screen, area).into_iter().flat_map(|cell| cell.0).collect();
        [0, 1, 2].map(|channel| {
            let level = |&color: &vt100::Color| i32::from(rgb(color)[channel]);
            colors.iter().map(level).sum::<i32>() / 32
        })
    };
    blocks.flat_map(mean).collect()
}

/// Plays the output again, and tells how long after `start` each part of the screen became final.
fn milestones(terminal: &Terminal, start: Instant) -> [f64; 4] {
    let seen = terminal.settle(QUIET).seen();
    let last = seen.emulator.screen();
    let is_bracket = |place: &usize| {
        matches!(
            &*cells(last, (place % 200..place % 200 + 1, place / 200..place / 200 + 1))[0].1,
            "┗" | "┏"
        )
    };
    let cursor = (0..200 * CANVAS_ROWS).find(is_bracket).unwrap_or(200 * 22 + 100);
    let (column, row) = (cursor % 200 + 1, cursor / 200);
    let (status, near) = (
        (0..200, 48..49),
        (
            column.saturating_sub(10)..(column + 10).min(200),
            row.saturating_sub(5)..(row + 5).min(CANVAS_ROWS),
        ),
    );
    let (mut emulator, mut played, mut times) =
        (vt100::Parser::new(50.try_into().unwrap(), 200.try_into().unwrap(), 0), 0, [None; 4]);
    for &(length, time) in &seen.arrivals {
        emulator.process(&seen.bytes[std::mem::replace(&mut played, length)..length]);
        let Some(after) = time.checked_duration_since(start) else { continue };
        let same =
            |area: &Area| cells(emulator.screen(), area.clone()) == cells(last, area.clone());
        let is_rough = means(emulator.screen())
            .iter()
            .zip(means(last))
            .all(|(now, last)| (now - last).abs() <= ROUGHLY);
        for (time, holds) in
            times.iter_mut().zip([same(&status), same(&near), is_rough, length == seen.bytes.len()])
        {
            *time = time.or(Some(after.as_secs_f64())).filter(|_| holds);
        }
    }
    times.map(Option::unwrap_or_default)
}

fn row(name: &str, times: [f64; 4]) {
    println!("{name:36}{}", times.map(|time| format!("{time:8.2}")).concat());
}

fn leave(terminal: &Terminal) {
    terminal.send(":q!\r").settle(QUIET / 2);
}

fn zoom_out(server: &Server, home: &Home, name: &str, ssh_flags: &str, graphics: &str) {
    let terminal = server
        .edit(home, ssh_flags, &format!("zoomed --zoom 2 --graphics {graphics}"), true)
        .terminal;
    terminal.sees("PEN").send("\x1b[6;17;8t").settle(QUIET);
    let (start, before) = (Instant::now(), terminal.seen().bytes.len());
    let [status, near, rough, all] = milestones(terminal.send("-"), start);
    let name = &format!("{name} ({} KB)", (terminal.seen().bytes.len() - before) / 1000);
    // The emulator does not show images, so only the first and the last can be told.
    row(
        name,
        if graphics == "off" {
            [status, near, rough, all]
        } else {
            [status, f64::NAN, f64::NAN, all]
        },
    );
    leave(&terminal);
}

fn hold(server: &Server, home: &Home, name: &str, flags: &str, key: &str, answers: bool) {
    let terminal = server
        .edit(home, "-tt", &format!("a.pcx --zoom 1 --keymap keys.toml {flags}"), answers)
        .terminal;
    let frame = terminal.sees("PEN").settle(QUIET).seen().bytes.len();
    let start = Instant::now();
    while start.elapsed() < HOLD {
        thread::sleep(KEY_REPEAT);
        terminal.send(key);
    }
    row(
        &format!("{name} ({:.2} s a frame)", frame as f64 / BYTES_A_SECOND),
        milestones(&terminal, Instant::now()),
    );
    leave(&terminal);
}

fn main() {
    let home = Home::new();
    home.save("a.pcx", &pictures::dithered(1024, 768));
    let picture = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    home.write(
        "zoomed",
        picture.map_or_else(|| home.read("a.pcx"), |path| std::fs::read(path).unwrap()),
    );
    home.write(
        "keys.toml",
        "extends = 'default'\n[canvas]\nf5 = 'pan 0 1'\nf6 = 'pan 2 0'\nf7 = 'pick; nudge h 4'",
    );
    let server = Server::start(&home);

    println!("{:36}  status    near   rough     all", "Seconds after the last key");
    zoom_out(&server, &home, "zoom out", "-tt", "off");
    zoom_out(&server, &home, "zoom out, ssh -C", "-ttC", "off");
    zoom_out(&server, &home, "zoom out, kitty", "-tt", "kitty");
    zoom_out(&server, &home, "zoom out, kitty, ssh -C", "-ttC", "kitty");
    hold(&server, &home, "pan down", "", "\x1b[15~", true);
    hold(&server, &home, "pan right", "", "\x1b[17~", true);
    hold(&server, &home, "slider", "", "\x1b[18~", true);
    hold(&server, &home, "…palette", "--color palette", "\x1b[18~", true);
    hold(&server, &home, "pan, no replies", "", "\x1b[15~", false);
}
