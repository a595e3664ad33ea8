//! Reading what the terminal sends: keys, mouse reports and replies.

pub use system::Keyboard;

#[cfg(unix)]
mod system {
    use std::fs::File;
    use std::io::{self, IsTerminal, Read};
    use std::os::fd::{AsFd, AsRawFd};
    use std::time::Duration;

    use nix::errno::Errno;
    use nix::sys::select::{FD_SETSIZE, FdSet, select};
    use nix::sys::time::{TimeVal, TimeValLike};

    pub struct Keyboard(File);

    impl Keyboard {
        /// Standard input if that is a terminal. A picture may have come through it instead.
        pub fn open() -> io::Result<Self> {
            if !io::stdin().is_terminal() {
                return Self::of_controlling_terminal();
            }
            Self::new(io::stdin().as_fd().try_clone_to_owned()?.into())
        }

        pub fn of_controlling_terminal() -> io::Result<Self> {
            Self::new(File::open("/dev/tty")?)
        }

        fn new(terminal: File) -> io::Result<Self> {
            if terminal.as_raw_fd() as usize >= FD_SETSIZE {
                return Err(io::Error::other("too many files are open"));
            }
            Ok(Self(terminal))
        }

        /// Whether another job has the terminal. Reading it or setting its mode would then stop us.
        pub fn is_in_background(&self) -> bool {
            let foreground = rustix::termios::tcgetpgrp(&self.0);
            foreground.is_ok_and(|group| group != rustix::process::getpgrp())
        }

        /// Waits until there is something to read, or for `patience` at most. This uses `select`,
        /// because on macOS `poll` reports /dev/tty as ready at once.
        pub fn wait(&self, patience: Option<Duration>) -> io::Result<bool> {
            loop {
                let mut readable = FdSet::new();
                readable.insert(self.0.as_fd());
                let mut timeout =
                    patience.map(|patience| TimeVal::microseconds(patience.as_micros() as i64));
                match select(None, &mut readable, None, None, timeout.as_mut()) {
                    Ok(ready) => return Ok(ready > 0),
                    Err(Errno::EINTR) => {}
                    Err(error) => return Err(error.into()),
                }
            }
        }

        /// What has arrived. None if the terminal is gone.
        pub fn read(&self) -> Option<Vec<u8>> {
            let mut bytes = [0; 4096];
            loop {
                match (&self.0).read(&mut bytes) {
                    Ok(count @ 1..) => return Some(bytes[..count].to_vec()),
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    _ => return None,
                }
            }
        }
    }
}

#[cfg(not(unix))]
mod system {
    use std::io;
    use std::time::Duration;

    /// Other systems have none, so there is no value of this type.
    pub enum Keyboard {}

    impl Keyboard {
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
