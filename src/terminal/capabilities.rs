//! Finding out which colours the terminal has, and how exact its mouse is.
//!
//! Nothing here is waited for. The editor starts on its best guess, and corrects it when a
//! reply arrives.

use std::process::{Command, Stdio};
use std::sync::mpsc::Sender;

use super::decoder::{RawMouse, Reply};
use super::{Colors, Event};
use crate::ui::Mouse;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ColorChoice {
    /// Truecolor, unless the terminal is known or found to lack it
    #[default]
    Auto,
    /// Exact 24-bit colours
    Truecolor,
    /// The nearest of the 256 standard colours
    #[value(name = "256")]
    #[serde(rename = "256")]
    Nearest,
    /// Load the picture's palette into the terminal: exact, in the fewest bytes
    Palette,
}

pub const NO_TRUECOLOR: &str = "Colours are approximate: this terminal seems to have only 256. If it has truecolor, start with --color truecolor; --color palette is exact on many that do not.";
pub const TMUX_LACKS_RGB: &str = "Colours are approximate: tmux reduces them to 256. Run `tmux set -as terminal-features ',*:RGB'`, then detach and attach again.";

/// Sets an RGB colour and reads it back with DECRQSS.
const ASK_TRUECOLOR: &[u8] = b"\x1b[48;2;1;2;3m\x1bP$qm\x1b\\\x1b[0m";
const ASK_CELL_SIZE: &[u8] = b"\x1b[16t";
const ASK_PIXEL_MOUSE: &[u8] = b"\x1b[?1016$p";
const PIXEL_MOUSE: u16 = 1016;

fn variable(name: &str) -> String {
    std::env::var(name).unwrap_or_default().to_lowercase()
}

/// Whether the environment settles that the terminal has truecolor, or that it has not.
fn known_truecolor(variable: impl Fn(&str) -> String) -> Option<bool> {
    let term = variable("TERM");
    let named = |names: &[&str]| names.iter().any(|name| term.contains(name));
    if named(&["screen"]) && !variable("STY").is_empty() {
        // GNU screen hands on COLORTERM, but not the colours.
        Some(false)
    } else if matches!(&*variable("COLORTERM"), "truecolor" | "24bit")
        || named(&["direct", "kitty", "alacritty", "foot", "wezterm", "ghostty"])
    {
        Some(true)
    } else if variable("TERM_PROGRAM") == "apple_terminal"
        || named(&["linux", "vt100", "vt220", "rxvt", "dumb"])
    {
        Some(false)
    } else {
        None
    }
}

/// The colours to start with. Several terminals with truecolor answer no query about it, so
/// it is assumed where nothing says otherwise.
pub fn detect_colors(choice: ColorChoice) -> Colors {
    match choice {
        ColorChoice::Auto if known_truecolor(variable) == Some(false) => Colors::Nearest,
        ColorChoice::Auto | ColorChoice::Truecolor => Colors::True,
        ColorChoice::Nearest => Colors::Nearest,
        ColorChoice::Palette => Colors::Palette,
    }
}

/// Asks tmux, if the editor runs in it, whether it passes RGB on. It sets COLORTERM either way.
pub fn check_tmux(events: Sender<Event>) {
    if variable("TMUX").is_empty() {
        return;
    }
    std::thread::spawn(move || {
        let ask = |arguments: &[&str]| {
            Some(
                String::from_utf8_lossy(
                    &Command::new("tmux")
                        .args(arguments)
                        .stdin(Stdio::null())
                        .output()
                        .ok()?
                        .stdout,
                )
                .into_owned(),
            )
        };
        // A client that has just attached is still finding out about its own terminal.
        std::thread::sleep(std::time::Duration::from_millis(300));
        // With no client attached this is blank, and there is nobody to see the colours.
        let client = ask(&["display", "-p", "#{client_termname} #{client_termfeatures}"])?;
        // Tc is the older way to declare it, which the features do not always reflect.
        let lacks = !client.trim().is_empty()
            && !client.contains("RGB")
            && !ask(&["info"])?.contains("Tc: (flag) true");
        lacks.then(|| events.send(Event::TmuxLacksRgb).ok())
    });
}

#[derive(Default)]
pub struct Probe {
    /// Whether the terminal would print queries instead of answering them.
    mute: bool,
    /// A cell's width and height in pixels.
    cell: Option<(u16, u16)>,
    pixels: PixelMouse,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum PixelMouse {
    #[default]
    Unknown,
    Available,
    Requested,
    On,
}

impl Probe {
    /// A probe, and the queries to send. `cell` is the size that the system knows, if any;
    /// many terminals are set not to answer that question.
    pub fn start(choice: ColorChoice, cell: Option<(u16, u16)>) -> (Self, Vec<u8>) {
        let mute = variable("TERM_PROGRAM") == "apple_terminal"
            || matches!(&*variable("TERM"), "linux" | "dumb");
        let unsure = choice == ColorChoice::Auto && known_truecolor(variable).is_none();
        let queries =
            [if unsure { ASK_TRUECOLOR } else { b"" }, ASK_CELL_SIZE, ASK_PIXEL_MOUSE].concat();
        (Self { mute, cell, ..Self::default() }, if mute { Vec::new() } else { queries })
    }

    /// What to send after a resize, which may have come from a change of font.
    pub fn after_resize(&mut self, cell: Option<(u16, u16)>) -> Vec<u8> {
        self.cell = cell.or(self.cell);
        if self.mute { Vec::new() } else { ASK_CELL_SIZE.into() }
    }

    /// Takes in a reply, and returns what to send next.
    pub fn learn(&mut self, reply: Reply) -> Vec<u8> {
        match (reply, self.pixels) {
            (Reply::CellSize(width @ 1.., height @ 2..), _) => self.cell = Some((width, height)),
            (Reply::Mode(PIXEL_MOUSE, 1 | 2), PixelMouse::Unknown) => {
                self.pixels = PixelMouse::Available
            }
            (Reply::Mode(PIXEL_MOUSE, 1), _) => self.pixels = PixelMouse::On,
            _ => {}
        }
        if self.pixels != PixelMouse::Available || self.cell.is_none() {
            return Vec::new();
        }
        // Reports are in pixels only from the reply to this second query on.
        self.pixels = PixelMouse::Requested;
        [b"\x1b[?1016h", ASK_PIXEL_MOUSE].concat()
    }

    pub fn has_pixel_mouse(&self) -> bool {
        self.pixels == PixelMouse::On
    }

    /// Finds the cell, and if possible its half, that a report points at.
    pub fn locate(&self, RawMouse { action, x, y, modifiers }: RawMouse) -> Mouse {
        let (x, y) = (x.saturating_sub(1), y.saturating_sub(1));
        match self.cell.filter(|_| self.has_pixel_mouse()) {
            Some((width, height)) => Mouse {
                action,
                column: x / width,
                row: y / height,
                low: Some(y % height >= height / 2),
                modifiers,
            },
            None => Mouse { action, column: x, row: y, low: None, modifiers },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ui::MouseAction;

    #[test]
    fn the_environment_settles_only_what_it_knows() {
        let known = |pairs: &[(&str, &str)]| {
            known_truecolor(|name| {
                pairs.iter().find(|pair| pair.0 == name).map_or("", |pair| pair.1).into()
            })
        };
        assert_eq!(known(&[("TERM", "xterm-256color")]), None);
        assert_eq!(known(&[("TERM", "alacritty")]), Some(true));
        assert_eq!(known(&[("TERM_PROGRAM", "apple_terminal")]), Some(false));
        assert_eq!(
            known(&[("TERM_PROGRAM", "apple_terminal"), ("COLORTERM", "truecolor")]),
            Some(true)
        );
        assert_eq!(
            known(&[("TERM", "screen"), ("STY", "1.pts"), ("COLORTERM", "truecolor")]),
            Some(false)
        );
    }

    #[test]
    fn mouse_reports_are_pixels_once_the_terminal_confirms_it() {
        let report = RawMouse {
            action: MouseAction::Drag,
            x: 17,
            y: 30,
            modifiers: crate::keys::KeyModifiers::NONE,
        };
        let place = |mouse: Mouse| (mouse.column, mouse.row, mouse.low);
        let mut probe = Probe::default();
        assert!(probe.learn(Reply::CellSize(8, 16)).is_empty());
        assert!(probe.learn(Reply::Mode(1016, 2)).starts_with(b"\x1b[?1016h"));
        assert_eq!(place(probe.locate(report)), (16, 29, None));
        probe.learn(Reply::Mode(1016, 1));
        assert_eq!(place(probe.locate(report)), (2, 1, Some(true)));
        assert_eq!(place(probe.locate(RawMouse { x: 0, y: 0, ..report })), (0, 0, Some(false)));
    }
}
