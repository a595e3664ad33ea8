//! Holding a key through a real sshd, behind a proxy that allows 1 Mbit/s with a 100 ms round
//! trip. Everything stays on the loopback interface.
//!
//!     cargo bench --bench ssh

#[path = "../tests/support/mod.rs"]
mod support;

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use support::terminal::{Terminal, eventually};
use support::{Home, PROGRAM, pictures};

const BYTES_A_SECOND: f64 = 125_000.0;
const ONE_WAY: Duration = Duration::from_millis(50);
const HOLD: Duration = Duration::from_secs(5);
const KEY_REPEAT: Duration = Duration::from_millis(33);

/// Copies one direction. Its queue is unbounded, like the buffers of a real path.
fn throttle(mut from: TcpStream, mut to: TcpStream) {
    let (sender, queue) = mpsc::channel::<(Instant, Vec<u8>)>();
    to.set_nodelay(true).unwrap();
    thread::spawn(move || {
        let (mut packet, mut free) = ([0; 1460], Instant::now());
        while let Ok(count @ 1..) = from.read(&mut packet) {
            free =
                free.max(Instant::now()) + Duration::from_secs_f64(count as f64 / BYTES_A_SECOND);
            sender.send((free + ONE_WAY, packet[..count].to_vec())).ok();
        }
    });
    thread::spawn(move || {
        for (due, packet) in queue {
            thread::sleep(due.saturating_duration_since(Instant::now()));
            to.write_all(&packet).ok();
        }
        to.shutdown(std::net::Shutdown::Both).ok();
    });
}

fn proxy(server: u16) -> u16 {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    thread::spawn(move || {
        for client in listener.incoming().flatten() {
            let server = TcpStream::connect(("127.0.0.1", server)).unwrap();
            throttle(client.try_clone().unwrap(), server.try_clone().unwrap());
            throttle(server, client);
        }
    });
    port
}

fn hold(home: &Home, port: u16, name: &str, flags: &str, key: &str, answers: bool) {
    let folder = home.path("").display().to_string();
    let remote = format!(
        "cd {folder} && XDG_STATE_HOME=$(mktemp -d -p {folder}) {PROGRAM} a.pcx --zoom 1 --keymap keys.toml {flags}"
    );
    let arguments = ["-tt", "-F", "ssh_config", "-p", &port.to_string(), "127.0.0.1", &remote];
    let terminal = Terminal::start(home.command("ssh", &arguments), 200, 50, answers);
    let frame = terminal.sees("PEN").settle(Duration::from_secs(1)).seen().bytes.len();

    let start = Instant::now();
    while start.elapsed() < HOLD {
        thread::sleep(KEY_REPEAT);
        terminal.send(key);
    }
    let released = Instant::now();
    let late = terminal
        .settle(Duration::from_secs(1))
        .seen()
        .last_read
        .saturating_duration_since(released);
    let allowed = 0.5 + frame as f64 / BYTES_A_SECOND;
    println!(
        "{name:34}final {:.2} s after the last key (0.5 s + a frame of {frame} bytes is {allowed:.2} s)",
        late.as_secs_f64()
    );
    terminal.send(":q!\r").settle(Duration::from_millis(500));
}

fn main() {
    let home = Home::new();
    let mut next = pictures::random(3);
    home.save("a.pcx", &pictures::from_fn(1024, 768, |_, _| next() % 8));
    home.write(
        "keys.toml",
        "extends = 'default'\n[canvas]\nf5 = 'pan 0 1'\nf6 = 'pan 2 0'\nf7 = 'color 3; nudge h 4'",
    );

    let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let mut script = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/loopback-sshd"));
    let mut server =
        script.arg(home.path("")).arg(port.to_string()).stdin(Stdio::null()).spawn().unwrap();
    eventually(|| TcpStream::connect(("127.0.0.1", port)).is_ok(), || "sshd does not start".into());
    let port = proxy(port);

    let measured = std::panic::catch_unwind(|| {
        hold(&home, port, "pan down", "", "\x1b[15~", true);
        hold(&home, port, "pan right", "", "\x1b[17~", true);
        hold(&home, port, "slider", "", "\x1b[18~", true);
        hold(&home, port, "slider, --color palette", "--color palette", "\x1b[18~", true);
        hold(&home, port, "pan down, no replies to pace by", "", "\x1b[15~", false);
    });
    server.kill().unwrap();
    server.wait().unwrap();
    measured.unwrap();
}
