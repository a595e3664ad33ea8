//! What the integration tests and the benchmarks share.

#![allow(dead_code, reason = "each test or benchmark uses only a part")]

pub mod images;
pub mod link;
pub mod pictures;
pub mod terminal;

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use dacpaint::codec::{self, Format};
use dacpaint::picture::Document;
use portable_pty::CommandBuilder;
use terminal::Terminal;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_dacpaint");

/// A scratch folder that serves the program as working directory and home.
pub struct Home {
    folder: tempfile::TempDir,
}

/// How a run of the program ended, and what it printed.
#[derive(Debug)]
pub struct Ran {
    /// The exit code, or -1 after a signal.
    pub code: i32,
    /// Standard output, as it came.
    pub bytes: Vec<u8>,
    /// Standard output, as text.
    pub out: String,
    /// Standard error, as text.
    pub err: String,
}

impl Ran {
    /// Asserts that the run succeeded.
    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.code, 0, "{}", self.err);
        self
    }

    /// Asserts that the run ended with this exit code, and printed this among its errors.
    #[track_caller]
    pub fn fails(self, code: i32, message: &str) {
        assert!(self.code == code && self.err.contains(message), "{self:?}");
    }

    /// Asserts that the run succeeded, and parses its output.
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.ok().out).unwrap()
    }
}

impl Home {
    pub fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap() }
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }

    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// Writes a picture, in the format that the name's extension stands for.
    pub fn save(&self, name: &str, document: &Document) {
        let (_, extension) = name.rsplit_once('.').unwrap();
        let format = Format::from_name(extension).unwrap();
        self.write(name, codec::encode(document, format).unwrap().bytes);
    }

    pub fn load(&self, name: &str) -> Document {
        codec::decode(&self.read(name)).unwrap().document
    }

    /// The colour indices in the first frame and layer of a picture file.
    pub fn pixels(&self, name: &str) -> Vec<u8> {
        self.load(name).bitmap(0, 0).unwrap().pixels().to_vec()
    }

    /// Runs the program to its end, without a terminal.
    pub fn run<S: AsRef<OsStr>>(&self, arguments: &[S]) -> Ran {
        self.pipe(arguments, b"")
    }

    /// Like [`Home::run`], with this on standard input.
    pub fn pipe<S: AsRef<OsStr>>(&self, arguments: &[S], input: &[u8]) -> Ran {
        let mut command = Command::new(PROGRAM);
        command.args(arguments).env_clear().env("HOME", self.path("")).current_dir(self.path(""));
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(input).ok();
        let output = child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran {
            code: output.status.code().unwrap_or(-1),
            out: text(&output.stdout),
            err: text(&output.stderr),
            bytes: output.stdout,
        }
    }

    /// A command to start in a [`Terminal`], with this folder as its home.
    pub fn command(&self, program: &str, arguments: &[&str]) -> CommandBuilder {
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        command.env_clear();
        command.env("HOME", self.path(""));
        command.env("PATH", "/usr/bin:/bin");
        command.env("TERM", "xterm-256color");
        command.cwd(self.path(""));
        command
    }

    /// Starts the editor at 80×24, and waits until it has drawn itself.
    pub fn edit(&self, arguments: &[&str]) -> Terminal {
        let terminal = Terminal::start(self.command(PROGRAM, arguments), 80, 24);
        terminal.sees("PEN");
        terminal
    }
}
