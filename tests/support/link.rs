//! A real sshd behind a proxy that allows 1 Mbit/s with a 100 ms round trip. Everything stays on
//! the loopback interface.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use super::terminal::{Terminal, eventually};
use super::{Home, PROGRAM};

pub const BYTES_A_SECOND: f64 = 125_000.0;
const ONE_WAY: Duration = Duration::from_millis(50);

/// Copies one direction. Its queue is unbounded, like the buffers of a real path.
fn throttle(mut from: TcpStream, mut to: TcpStream, silent: Arc<AtomicBool>) {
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
            if !silent.load(Ordering::SeqCst) {
                to.write_all(&packet).ok();
            }
        }
        if silent.load(Ordering::SeqCst) {
            // The other end is never told.
            std::mem::forget(to);
        } else {
            to.shutdown(std::net::Shutdown::Both).ok();
        }
    });
}

pub struct Server {
    sshd: Child,
    port: u16,
}

/// One connection, and the terminal at its near end.
pub struct Link {
    pub terminal: Terminal,
    silent: Arc<AtomicBool>,
}

impl Link {
    /// Drops every packet from now on, and closes nothing.
    pub fn go_silent(&self) {
        self.silent.store(true, Ordering::SeqCst);
    }
}

impl Server {
    pub fn start(home: &Home) -> Self {
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let mut script =
            Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/loopback-sshd"));
        let sshd =
            script.arg(home.path("")).arg(port.to_string()).stdin(Stdio::null()).spawn().unwrap();
        let server = Self { sshd, port };
        eventually(
            || TcpStream::connect(("127.0.0.1", port)).is_ok(),
            || "sshd does not start".into(),
        );
        server
    }

    /// Runs the editor there, in a terminal of 200×50.
    pub fn edit(&self, home: &Home, ssh_flags: &str, arguments: &str, answers: bool) -> Link {
        let (listener, silent) =
            (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::<AtomicBool>::default());
        let (port, server, switch) =
            (listener.local_addr().unwrap().port(), self.port, Arc::clone(&silent));
        thread::spawn(move || {
            let (client, server) =
                (listener.accept().unwrap().0, TcpStream::connect(("127.0.0.1", server)).unwrap());
            throttle(client.try_clone().unwrap(), server.try_clone().unwrap(), Arc::clone(&switch));
            throttle(server, client, switch);
        });
        let remote =
            format!("cd {} && HOME=$PWD exec {PROGRAM} {arguments}", home.path("").display());
        let arguments =
            [ssh_flags, "-F", "ssh_config", "-p", &port.to_string(), "127.0.0.1", &remote];
        Link {
            terminal: Terminal::start(home.command("ssh", &arguments), 200, 50, answers),
            silent,
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.sshd.kill().ok();
        self.sshd.wait().ok();
    }
}
