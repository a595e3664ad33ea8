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
const ONE_WAY_DELAY: Duration = Duration::from_millis(50);
const PACKET_BYTES: usize = 1460;

/// Copies one direction, at the link's speed. Its queue is unbounded, like the buffers of a real
/// path. Once `silent` is set, nothing more arrives.
fn throttle(mut from: TcpStream, mut to: TcpStream, silent: Arc<AtomicBool>) {
    let (sender, queue) = mpsc::channel::<(Instant, Vec<u8>)>();
    to.set_nodelay(true).unwrap();
    thread::spawn(move || {
        let mut packet = [0; PACKET_BYTES];
        let mut busy_until = Instant::now();
        while let Ok(count @ 1..) = from.read(&mut packet) {
            let time_to_send = Duration::from_secs_f64(count as f64 / BYTES_A_SECOND);
            busy_until = busy_until.max(Instant::now()) + time_to_send;
            sender.send((busy_until + ONE_WAY_DELAY, packet[..count].to_vec())).ok();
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

/// An sshd on a loopback port. Dropping this kills it.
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

    /// Runs the editor there, in a terminal of 200×50. `answers` is whether that terminal answers
    /// requests for the cursor's position.
    pub fn edit(&self, home: &Home, ssh_flags: &str, arguments: &str, answers: bool) -> Link {
        let silent = Arc::<AtomicBool>::default();
        let proxy_port = self.start_proxy(Arc::clone(&silent)).to_string();
        let remote_command =
            format!("cd {} && HOME=$PWD exec {PROGRAM} {arguments}", home.path("").display());
        let ssh_arguments =
            [ssh_flags, "-F", "ssh_config", "-p", &proxy_port, "127.0.0.1", &remote_command];
        let terminal = Terminal::spawn(home.command("ssh", &ssh_arguments), 200, 50, answers);
        Link { terminal, silent }
    }

    /// Starts a proxy that passes one connection on to the server, slowly. Returns its port.
    fn start_proxy(&self, silent: Arc<AtomicBool>) -> u16 {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let proxy_port = listener.local_addr().unwrap().port();
        let server_port = self.port;
        thread::spawn(move || {
            let (client, _) = listener.accept().unwrap();
            let server = TcpStream::connect(("127.0.0.1", server_port)).unwrap();
            throttle(client.try_clone().unwrap(), server.try_clone().unwrap(), Arc::clone(&silent));
            throttle(server, client, silent);
        });
        proxy_port
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.sshd.kill().ok();
        self.sshd.wait().ok();
    }
}
