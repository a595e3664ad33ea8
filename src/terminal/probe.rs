//! Asking the terminal what it can do: its colours, its images, and how exact its mouse is.
//!
//! Every question is one that a terminal either answers or ignores. The editor starts on its
//! best guess, and corrects it when a reply arrives.

use super::decoder::{RawMouse, Reply};
use super::environment::{self, ColorChoice, variable};
use super::graphics::Protocol;
use super::port::Window;
use crate::commands::Graphics;
use crate::picture::Point;
use crate::ui::Mouse;

/// Sets an RGB colour and reads it back with DECRQSS.
const ASK_TRUECOLOR: &[u8] = b"\x1b[48;2;1;2;3m\x1bP$qm\x1b\\\x1b[0m";
/// The size of the text area and of a cell, in pixels.
const ASK_SIZES: &[u8] = b"\x1b[14t\x1b[16t";
const ASK_PIXEL_MOUSE: &[u8] = b"\x1b[?1016$p";
const PIXEL_MOUSE: u16 = 1016;
const ASK_NAME: &[u8] = b"\x1b[>0q";
/// Every terminal answers this, so its answer tells that those before it are not coming.
const ASK_ATTRIBUTES: &[u8] = b"\x1b[c";
/// Terminals older than a VT220 may print this, so it waits until they have told what they are.
const ASK_KITTY: &[u8] = b"\x1b_Gi=31,s=1,v=1,a=q,f=24;AAAA\x1b\\";
const VT220: u16 = 62;

/// The terminals whose sixel has been seen to hold up under editing.
const TRUSTED_SIXEL: [&str; 2] = ["foot", "xterm("];
/// Those that count the pixels of a mouse report from 0, and not from 1.
const COUNTING_FROM_ZERO: [&str; 3] = ["kitty", "ghostty", "xterm.js"];

#[derive(Default)]
pub struct Probe {
    /// Whether the terminal would print queries instead of answering them.
    mute: bool,
    /// In lower case, with its version.
    name: String,
    window: Window,
    /// Width and height in pixels, as the terminal has reported them.
    text_area: Option<(u16, u16)>,
    cell: Option<(u16, u16)>,
    pixels: PixelMouse,
    images: Images,
    has_kitty: bool,
    has_sixel: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum PixelMouse {
    #[default]
    Unknown,
    Available,
    Requested,
    On,
    Unwanted,
}

/// How far finding out about images has come.
#[derive(Clone, Copy, Default, PartialEq)]
enum Images {
    AskedWhatItIs,
    AskedAboutKitty,
    #[default]
    Known,
}

impl Probe {
    /// A probe, and the queries to send.
    pub fn start(color: ColorChoice, pixel_mouse: bool, window: Window) -> (Self, Vec<u8>) {
        let mute = variable("TERM_PROGRAM") == "apple_terminal"
            || matches!(&*variable("TERM"), "linux" | "dumb");
        let pixels = if pixel_mouse { PixelMouse::Unknown } else { PixelMouse::Unwanted };
        let mut probe = Self { mute, window, pixels, ..Self::default() };
        if mute {
            return (probe, Vec::new());
        }
        let mut queries = vec![ASK_SIZES];
        queries.extend(pixel_mouse.then_some(ASK_PIXEL_MOUSE));
        if color == ColorChoice::Auto && environment::known_truecolor(variable).is_none() {
            queries.push(ASK_TRUECOLOR);
        }
        if !environment::is_multiplexed() {
            let is_likely =
                ["kitty", "ghostty", "wezterm"].iter().any(|name| variable("TERM").contains(name));
            queries.extend(
                [ASK_NAME]
                    .into_iter()
                    .chain(is_likely.then_some(ASK_KITTY))
                    .chain([ASK_ATTRIBUTES]),
            );
            probe.images = if is_likely { Images::AskedAboutKitty } else { Images::AskedWhatItIs };
        }
        (probe, queries.concat())
    }

    /// What to send after a resize, which may have come from a change of font.
    pub fn after_resize(&mut self, window: Window) -> Vec<u8> {
        (self.window, self.text_area) = (window, None);
        if self.mute { Vec::new() } else { ASK_SIZES.into() }
    }

    /// Takes in a reply, and returns what to send next.
    pub fn learn(&mut self, reply: Reply) -> Vec<u8> {
        let mut next = Vec::new();
        match (reply, self.pixels) {
            (Reply::CellSize(width @ 2..=255, height @ 3..=255), _) => {
                self.cell = Some((width, height))
            }
            (Reply::TextArea(width @ 1.., height @ 1..), _) => {
                self.text_area = Some((width, height))
            }
            (Reply::Mode(PIXEL_MOUSE, 1 | 2), PixelMouse::Unknown) => {
                self.pixels = PixelMouse::Available
            }
            (Reply::Mode(PIXEL_MOUSE, 1), PixelMouse::Requested) => self.pixels = PixelMouse::On,
            (Reply::Name(name), _) => self.name = name.to_lowercase(),
            (Reply::Kitty, _) => self.has_kitty = true,
            (Reply::Attributes { level, has_sixel }, _) => {
                self.has_sixel = has_sixel && !self.is_named(&["tmux"]);
                let asks = self.images == Images::AskedWhatItIs
                    && (level >= VT220 || !self.name.is_empty());
                if asks && !self.is_named(&["tmux", "foot", "xterm("]) {
                    next = [ASK_KITTY, ASK_ATTRIBUTES].concat();
                }
                self.images = if next.is_empty() { Images::Known } else { Images::AskedAboutKitty };
            }
            // This was asked for last, so the terminal has passed over the rest.
            (Reply::CursorPosition { .. }, _) if self.images == Images::AskedWhatItIs => {
                self.images = Images::Known
            }
            _ => {}
        }
        if self.pixels == PixelMouse::Available && self.exact_cell().is_some() {
            // Reports are in pixels only from the reply to this second query on.
            self.pixels = PixelMouse::Requested;
            next.extend([b"\x1b[?1016h", ASK_PIXEL_MOUSE].concat());
        }
        next
    }

    fn is_named(&self, names: &[&str]) -> bool {
        names.iter().any(|name| self.name.starts_with(name))
    }

    /// Whether replies that decide about images are still due.
    pub fn is_asking(&self) -> bool {
        self.images != Images::Known
    }

    /// Whether the terminal offers sixel that nobody has vouched for.
    pub fn has_untried_sixel(&self) -> bool {
        !self.is_asking() && self.has_sixel && !self.has_kitty && !self.is_named(&TRUSTED_SIXEL)
    }

    /// How to send real pixels, and how many a cell has.
    pub fn graphics(&self, choice: Graphics) -> Option<(Protocol, Point)> {
        let is_trusted = self.is_named(&TRUSTED_SIXEL);
        let protocol = match choice {
            Graphics::Auto if self.has_kitty => Protocol::Kitty,
            Graphics::Auto if self.has_sixel && is_trusted => Protocol::Sixel { scrolls: true },
            Graphics::Auto | Graphics::Off => return None,
            Graphics::Kitty => Protocol::Kitty,
            Graphics::Sixel => Protocol::Sixel { scrolls: is_trusted },
        };
        let (width, height) =
            self.cell.or(self.window.cell(self.text_area.unwrap_or(self.window.pixels)))?;
        Some((protocol, Point::new(width.into(), height.into())))
    }

    /// A cell's size in the pixels of mouse reports, which need not be whole.
    fn exact_cell(&self) -> Option<(f64, f64)> {
        let Window { cells, pixels } = self.window;
        // The system's figure may be in other pixels. xterm's only includes a border, and xterm
        // is often set not to answer.
        let of_xterm = self.window.cell(pixels).filter(|_| self.is_named(&["xterm("]));
        let whole =
            self.cell.or(of_xterm).map(|(width, height)| (f64::from(width), f64::from(height)));
        let divided = self.text_area.map(|(width, height)| {
            (f64::from(width) / f64::from(cells.width), f64::from(height) / f64::from(cells.height))
        });
        // Some terminals count their padding in, which only those with fractional cells are known not to.
        divided
            .filter(|_| whole.is_none() || self.name.is_empty() || self.is_named(&["xterm.js"]))
            .or(whole)
    }

    pub fn has_pixel_mouse(&self) -> bool {
        self.pixels == PixelMouse::On
    }

    /// Finds the cell, and if possible the place within it, that a report points at.
    pub fn locate(&self, RawMouse { action, x, y, modifiers }: RawMouse) -> Mouse {
        let Some((width, height)) = self.exact_cell().filter(|_| self.has_pixel_mouse()) else {
            return Mouse {
                action,
                column: x.saturating_sub(1),
                row: y.saturating_sub(1),
                within: None,
                modifiers,
            };
        };
        let first = u16::from(!self.is_named(&COUNTING_FROM_ZERO));
        let cells = |pixel: u16, side: f64| (f64::from(pixel.saturating_sub(first)) + 0.5) / side;
        let (across, down) = (cells(x, width), cells(y, height));
        let within = Some(((across.fract() * 256.0) as u8, (down.fract() * 256.0) as u8));
        Mouse { action, column: across as u16, row: down as u16, within, modifiers }
    }
}

#[cfg(test)]
mod tests {
    use ratatui::layout::Size;

    use super::*;
    use crate::keys::KeyModifiers;
    use crate::ui::MouseAction;

    fn probe(replies: impl IntoIterator<Item = Reply>) -> (Probe, Vec<u8>) {
        let window = Window { cells: Size::new(150, 40), pixels: (1204, 684) };
        let mut probe = Probe { window, images: Images::AskedWhatItIs, ..Probe::default() };
        let sent = replies.into_iter().flat_map(|reply| probe.learn(reply)).collect();
        (probe, sent)
    }

    fn place(probe: &Probe, x: u16, y: u16) -> (u16, u16, Option<bool>) {
        let mouse = probe.locate(RawMouse {
            action: MouseAction::Drag,
            x,
            y,
            modifiers: KeyModifiers::NONE,
        });
        (mouse.column, mouse.row, mouse.within.map(|(_, down)| down >= 128))
    }

    const AVAILABLE: Reply = Reply::Mode(1016, 2);
    const ON: Reply = Reply::Mode(1016, 1);

    #[test]
    fn mouse_reports_are_pixels_once_the_terminal_confirms_it() {
        let (mut probe, sent) = probe([Reply::CellSize(8, 16), AVAILABLE]);
        assert!(sent.starts_with(b"\x1b[?1016h"));
        assert_eq!(place(&probe, 17, 30), (16, 29, None));
        probe.learn(ON);
        assert_eq!(
            [place(&probe, 17, 30), place(&probe, 0, 0)],
            [(2, 1, Some(true)), (0, 0, Some(false))]
        );
    }

    #[test]
    fn cells_may_be_fractional_and_a_border_is_no_part_of_them() {
        let name = |name: &str| Reply::Name(name.into());
        let web = probe([
            Reply::TextArea(1100, 680),
            Reply::CellSize(7, 17),
            AVAILABLE,
            name("xterm.js(6)"),
            ON,
        ])
        .0;
        assert_eq!(place(&web, 1030, 0).0, 140);
        let xterm = probe([AVAILABLE, name("XTerm(379)"), ON]).0;
        assert_eq!([place(&xterm, 1192, 0).0, place(&xterm, 1193, 0).0], [148, 149]);
        assert!(probe([AVAILABLE, name("other")]).1.is_empty());
    }

    #[test]
    fn auto_takes_kitty_where_confirmed_and_sixel_where_trusted() {
        let attributes = |level, has_sixel| Reply::Attributes { level, has_sixel };
        let auto = |probe: &Probe| probe.graphics(Graphics::Auto).map(|found| found.0);
        let (mut konsole, sent) = probe([attributes(62, true)]);
        assert!(konsole.is_asking() && sent.starts_with(ASK_KITTY));
        konsole.learn(Reply::Kitty);
        assert_eq!(auto(&konsole), Some(Protocol::Kitty));

        let foot = probe([Reply::Name("foot(1.13)".into()), attributes(62, true)]).0;
        assert_eq!(auto(&foot), Some(Protocol::Sixel { scrolls: true }));
        let other = probe([attributes(62, true), attributes(62, true)]).0;
        assert!(auto(&other).is_none() && other.has_untried_sixel());
        let (old, sent) = probe([attributes(1, false)]);
        assert!(!old.is_asking() && sent.is_empty());
    }
}
