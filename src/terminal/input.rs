//! Reading the raw bytes that the terminal sends: keys, mouse reports and replies.

pub use system::TerminalInput;

#[cfg(unix)]
mod system {
    use std::fs::File;
    use std::io::{self, IsTerminal, Read};
    use std::os::fd::{AsFd, AsRawFd};
    use std::time::Duration;

    use nix::errno::Errno;
    use nix::sys::select::{FD_SETSIZE, FdSet, select};
    use nix::sys::time::{TimeVal, TimeValLike};

    /// The most bytes that one read returns.
    const READ_SIZE: usize = 4096;

    /// The input side of the terminal.
    pub struct TerminalInput {
        terminal: File,
    }

    impl TerminalInput {
        /// Opens standard input if that is a terminal. Otherwise, as when a picture has been piped
        /// in, it opens the controlling terminal.
        pub fn open() -> io::Result<Self> {
            if !io::stdin().is_terminal() {
                return Self::of_controlling_terminal();
            }
            let standard_input = io::stdin().as_fd().try_clone_to_owned()?;
            Self::new(File::from(standard_input))
        }

        /// Opens the terminal that the process belongs to, whatever standard input is.
        pub fn of_controlling_terminal() -> io::Result<Self> {
            Self::new(File::open("/dev/tty")?)
        }

        fn new(terminal: File) -> io::Result<Self> {
            // `select` cannot wait for a descriptor with a higher number.
            if terminal.as_raw_fd() as usize >= FD_SETSIZE {
                return Err(io::Error::other("too many files are open"));
            }
            Ok(Self { terminal })
        }

        /// Whether another job has the terminal. Reading from it or setting its mode would then
        /// stop this process.
        pub fn is_in_background(&self) -> bool {
            let foreground_group = rustix::termios::tcgetpgrp(&self.terminal);
            foreground_group.is_ok_and(|group| group != rustix::process::getpgrp())
        }

        /// Waits until there is something to read. Returns false if the timeout passes first.
        pub fn wait(&self, timeout: Option<Duration>) -> io::Result<bool> {
            loop {
                let mut readable = FdSet::new();
                readable.insert(self.terminal.as_fd());
                let mut timeout =
                    timeout.map(|timeout| TimeVal::microseconds(timeout.as_micros() as i64));
                // `poll` would not do: on macOS it reports /dev/tty as ready at once.
                match select(None, &mut readable, None, None, timeout.as_mut()) {
                    Ok(ready_count) => return Ok(ready_count > 0),
                    Err(Errno::EINTR) => continue,
                    Err(error) => return Err(error.into()),
                }
            }
        }

        /// Reads the bytes that have arrived. Returns `None` if the terminal is gone.
        pub fn read(&self) -> Option<Vec<u8>> {
            let mut buffer = [0; READ_SIZE];
            loop {
                match (&self.terminal).read(&mut buffer) {
                    Ok(0) => return None,
                    Ok(count) => return Some(buffer[..count].to_vec()),
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    Err(_) => return None,
                }
            }
        }
    }
}

#[cfg(not(unix))]
mod system {
    use std::io;
    use std::time::Duration;

    /// Only a Unix terminal can be read, so elsewhere there is no value of this type.
    pub enum TerminalInput {}

    impl TerminalInput {
        pub fn open() -> io::Result<Self> {
            Err(io::Error::other(
                "the editor needs a Unix terminal; the subcommands work everywhere",
            ))
        }

        pub fn of_controlling_terminal() -> io::Result<Self> {
            Self::open()
        }

        pub fn is_in_background(&self) -> bool {
            match *self {}
        }

        pub fn wait(&self, _: Option<Duration>) -> io::Result<bool> {
            match *self {}
        }

        pub fn read(&self) -> Option<Vec<u8>> {
            match *self {}
        }
    }
}
