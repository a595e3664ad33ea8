//! Asking the terminal what it is and can do: its colours, its images, and how exact its mouse is.
//!
//! Every question is one that a terminal either answers or ignores. The editor starts on its
//! best guess, and corrects it when a reply arrives.

use super::decoder::{RawMouse, Reply};
use super::environment::{self, ColorChoice, variable};
use super::graphics::Protocol;
use super::graphics::sixel::{Dialect, Pitch, Scrolling};
use super::known::{self, CellSize, KnownTerminal, Pictures};
use super::port::Window;
use crate::commands::Graphics;
use crate::picture::Point;
use crate::ui::Mouse;

#[cfg(test)]
mod tests;

/// Sets an RGB colour and reads it back with DECRQSS.
const ASK_TRUECOLOR: &[u8] = b"\x1b[48;2;1;2;3m\x1bP$qm\x1b\\\x1b[0m";
/// The size of the text area and of a cell, in pixels.
const ASK_SIZES: &[u8] = b"\x1b[14t\x1b[16t";
const ASK_PIXEL_MOUSE: &[u8] = b"\x1b[?1016$p";
const USE_PIXEL_MOUSE: &[u8] = b"\x1b[?1016h";
const USE_CELL_MOUSE: &[u8] = b"\x1b[?1016l\x1b[?1006h";
const PIXEL_MOUSE: u16 = 1016;
const ASK_NAME: &[u8] = b"\x1b[>0q";
const ASK_MODEL: &[u8] = b"\x1b[>c";
/// Every terminal answers this, so its answer tells that those before it are not coming.
const ASK_ATTRIBUTES: &[u8] = b"\x1b[c";
/// Some terminals print this and the next, so only those that are expected to know them get them.
const ASK_UNIT_ID: &[u8] = b"\x1b[=c";
const ASK_KITTY: &[u8] = b"\x1b_Gi=31,s=1,v=1,a=q,f=24;AAAA\x1b\\";

/// The models that these two have always given, also in versions that give no name.
const XTERM_JS_MODEL: (u16, u16) = (0, 276);
const KONSOLE_MODEL: (u16, u16) = (1, 115);
/// "~KDE" in hexadecimal. Any terminal could give Konsole's model, so this has to confirm it.
const KONSOLE_UNIT_ID: &str = "7E4B4445";

/// What has been found out about the terminal.
#[derive(Default)]
pub struct Probe {
    /// Whether the terminal would print queries instead of answering them.
    mute: bool,
    stage: Stage,
    /// None until it has told what it is.
    identity: Option<&'static KnownTerminal>,
    model: Option<(u16, u16)>,
    has_given_attributes: bool,
    has_kitty: bool,
    has_sixel: bool,
    window: Window,
    /// The text area across and down, and the size of a cell, as the terminal has reported them.
    text_area: Option<[Pitch; 2]>,
    cell: Option<(u16, u16)>,
    pixel_mouse: PixelMouse,
    /// The last size of a cell that was certain, in the pixels of mouse reports.
    mouse_cell: Option<(f64, f64)>,
}

/// How far the questions about the terminal's identity and its images have come.
#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    AskedWhatItIs,
    AskedAboutKitty,
    #[default]
    Done,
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

/// Advice that is given once. The `key` is what it is remembered by.
pub struct Hint {
    pub key: String,
    pub text: &'static str,
}

impl Probe {
    /// A probe, and the queries to send.
    pub fn start(color: ColorChoice, pixel_mouse: bool, window: Window) -> (Self, Vec<u8>) {
        let mut probe = Self { window, ..Self::default() };
        if !pixel_mouse {
            probe.pixel_mouse = PixelMouse::Unwanted;
        }
        probe.mute = variable("TERM_PROGRAM") == "apple_terminal"
            || matches!(&*variable("TERM"), "linux" | "dumb");
        if probe.mute {
            return (probe, Vec::new());
        }

        let mut queries = vec![ASK_SIZES];
        if pixel_mouse {
            queries.push(ASK_PIXEL_MOUSE);
        }
        if color == ColorChoice::Auto && environment::known_truecolor(variable).is_none() {
            queries.push(ASK_TRUECOLOR);
        }
        if environment::is_multiplexed() {
            probe.identity = Some(&known::MULTIPLEXER);
        } else {
            queries.extend([ASK_NAME, ASK_MODEL]);
            probe.stage = Stage::AskedWhatItIs;
            // Asking at once saves a round trip. The name still decides.
            if ["kitty", "ghostty"].iter().any(|name| variable("TERM").contains(name)) {
                queries.push(ASK_KITTY);
                probe.stage = Stage::AskedAboutKitty;
            }
            queries.push(ASK_ATTRIBUTES);
        }
        (probe, queries.concat())
    }

    /// What to send after a resize, which may have come from a change of font.
    pub fn after_resize(&mut self, window: Window) -> Vec<u8> {
        self.window = window;
        if self.mute { Vec::new() } else { ASK_SIZES.into() }
    }

    /// Takes in a reply, and returns what to send next.
    pub fn learn(&mut self, reply: Reply) -> Vec<u8> {
        let mut next = Vec::new();
        let ends_round = matches!(reply, Reply::CursorPosition { .. });
        match reply {
            Reply::CellSize(width @ 2..=255, height @ 3..=255) => self.cell = Some((width, height)),
            Reply::TextArea(width, height) => self.note_text_area(width, height),
            Reply::Mode(PIXEL_MOUSE, state) => self.note_pixel_mouse(state),
            Reply::Name(name) => self.identity = Some(known::named(&name)),
            Reply::Model { kind, version } => self.model = Some((kind, version)),
            Reply::UnitId(id) if id == KONSOLE_UNIT_ID => {
                self.identity.get_or_insert(&known::KONSOLE);
            }
            Reply::Kitty => self.has_kitty = true,
            Reply::Attributes { has_sixel } => {
                self.has_sixel = has_sixel;
                self.has_given_attributes = true;
                next = self.follow_up();
                self.stage = if next.is_empty() { Stage::Done } else { Stage::AskedAboutKitty };
            }
            // This was asked for last, so the terminal has passed over the rest.
            Reply::CursorPosition { .. } if !self.has_given_attributes => self.stage = Stage::Done,
            _ => {}
        }

        // Between the two replies about sizes they may disagree, so doubt counts only after both.
        let cell = self.certain_cell();
        if cell.is_some() || ends_round {
            self.mouse_cell = cell;
        }
        next.extend(self.switch_pixel_mouse());
        next
    }

    /// What to send so that the mouse is reported in pixels just while the size of a cell is certain.
    fn switch_pixel_mouse(&mut self) -> Vec<u8> {
        match (self.pixel_mouse, self.mouse_cell) {
            (PixelMouse::Available, Some(_)) => {
                // Reports are in pixels only from the reply to this second query on.
                self.pixel_mouse = PixelMouse::Requested;
                [USE_PIXEL_MOUSE, ASK_PIXEL_MOUSE].concat()
            }
            (PixelMouse::Requested | PixelMouse::On, None) => {
                self.pixel_mouse = PixelMouse::Available;
                USE_CELL_MOUSE.into()
            }
            _ => Vec::new(),
        }
    }

    fn note_text_area(&mut self, width: u16, height: u16) {
        let cells = self.window.cells;
        self.text_area = self.window.cell((width, height)).map(|_| {
            [
                Pitch { pixels: width, cells: cells.width },
                Pitch { pixels: height, cells: cells.height },
            ]
        });
    }

    fn note_pixel_mouse(&mut self, state: u16) {
        const SET: u16 = 1;
        const RESET: u16 = 2;
        match (self.pixel_mouse, state) {
            (PixelMouse::Unknown, SET | RESET) => self.pixel_mouse = PixelMouse::Available,
            (PixelMouse::Requested, SET) => self.pixel_mouse = PixelMouse::On,
            _ => {}
        }
    }

    /// The questions that the first round of replies leads to.
    fn follow_up(&mut self) -> Vec<u8> {
        if self.stage != Stage::AskedWhatItIs {
            return Vec::new();
        }
        match (self.identity, self.model) {
            (Some(terminal), _) if terminal.pictures == Pictures::Kitty => {
                [ASK_KITTY, ASK_ATTRIBUTES].concat()
            }
            (None, Some(KONSOLE_MODEL)) if self.has_sixel => {
                [ASK_UNIT_ID, ASK_KITTY, ASK_ATTRIBUTES].concat()
            }
            (None, Some(XTERM_JS_MODEL)) => {
                self.identity = Some(&known::XTERM_JS);
                Vec::new()
            }
            _ => Vec::new(),
        }
    }

    /// What is known of the terminal, by its name.
    pub fn terminal(&self) -> &'static KnownTerminal {
        self.identity.unwrap_or(&known::UNKNOWN)
    }

    /// Whether replies that decide about images are still due.
    pub fn is_asking(&self) -> bool {
        self.stage != Stage::Done
    }

    /// How to send real pixels, and how many a cell has.
    pub fn graphics(&self, choice: Graphics) -> Option<(Protocol, Point)> {
        let protocol = match (choice, self.terminal().pictures) {
            (Graphics::Auto, Pictures::Kitty) if self.has_kitty => Protocol::Kitty,
            (Graphics::Auto, Pictures::Sixel(scrolling)) if self.has_sixel => self.sixel(scrolling),
            (Graphics::Auto | Graphics::Off, _) => return None,
            (Graphics::Kitty, _) => Protocol::Kitty,
            (Graphics::Sixel, Pictures::Sixel(scrolling)) => self.sixel(scrolling),
            (Graphics::Sixel, _) => self.sixel(Scrolling::Never),
        };
        let (width, height) = self.image_cell()?;
        Some((protocol, Point::new(width.into(), height.into())))
    }

    fn sixel(&self, scrolling: Scrolling) -> Protocol {
        let fractional_cells = self.text_area.filter(|[across, down]| {
            self.terminal().cell_size == CellSize::Fractional
                && !(across.is_whole() && down.is_whole())
        });
        Protocol::Sixel(Dialect { scrolling, fractional_cells })
    }

    /// The whole pixels of a cell, as images count them.
    fn image_cell(&self) -> Option<(u16, u16)> {
        let divided = self.text_area.map(|[across, down]| (across.whole(), down.whole()));
        let of_system = self.window.cell(self.window.pixels);
        match self.terminal().cell_size {
            CellSize::CrossChecked | CellSize::Reported | CellSize::ReportedOrSystem => {
                self.cell.or(divided).or(of_system)
            }
            CellSize::Fractional => divided,
            CellSize::SystemForImages => of_system,
        }
    }

    /// Why `auto` gives half blocks, or what would give real pixels. None unless it is known to.
    pub fn half_blocks_hint(&self) -> Option<Hint> {
        let has_told = self.has_given_attributes || self.identity.is_some();
        if self.is_asking() || !has_told || self.graphics(Graphics::Auto).is_some() {
            return None;
        }
        let terminal = self.terminal();
        let offers_untried_sixel = self.has_sixel && terminal.pictures == Pictures::HalfBlocks;
        let text = match terminal.hint {
            Some(hint) => hint,
            None if offers_untried_sixel => {
                "This terminal may show real pixels: try :graphics sixel"
            }
            None => "Half blocks are used here; kitty, foot, WezTerm and others show real pixels",
        };
        let key = match terminal.name {
            "" if offers_untried_sixel => "sixel".to_owned(),
            _ => format!("half-blocks-{}", terminal.name.trim_end_matches('(')),
        };
        Some(Hint { key, text })
    }

    /// A cell's size in the pixels of mouse reports, if there is no doubt about it. A wrong size
    /// would put every click in the wrong place, where cell reports only lose some precision.
    fn certain_cell(&self) -> Option<(f64, f64)> {
        if self.stage == Stage::AskedWhatItIs || (self.is_asking() && self.identity.is_none()) {
            return None;
        }
        let terminal = self.terminal();
        let (width, height) = match terminal.cell_size {
            CellSize::CrossChecked => self.cell_that_fits_text_area()?,
            CellSize::Reported => self.cell?,
            // The system's figure includes xterm's border, which is less than a pixel to a cell.
            CellSize::ReportedOrSystem => self.cell.or(self.window.cell(self.window.pixels))?,
            CellSize::Fractional => {
                let [across, down] = self.text_area?;
                return Some((across.exact(), down.exact()));
            }
            CellSize::SystemForImages => return None,
        };
        Some((width.into(), height.into()))
    }

    /// The reported cell, unless the reported text area shows it to be rounded or in other units.
    fn cell_that_fits_text_area(&self) -> Option<(u16, u16)> {
        let (width, height) = self.cell?;
        let fits =
            |pitch: Pitch, side: u16| pitch.whole() == side && pitch.pixels % pitch.cells < side;
        let is_consistent =
            self.text_area.is_none_or(|[across, down]| fits(across, width) && fits(down, height));
        is_consistent.then_some((width, height))
    }

    pub fn has_pixel_mouse(&self) -> bool {
        self.pixel_mouse == PixelMouse::On
    }

    /// Finds the cell, and if possible the place within it, that a report points at.
    pub fn locate(&self, RawMouse { action, x, y, modifiers }: RawMouse) -> Mouse {
        let (PixelMouse::On, Some((width, height))) = (self.pixel_mouse, self.mouse_cell) else {
            let column = x.saturating_sub(1);
            let row = y.saturating_sub(1);
            return Mouse { action, column, row, within: None, modifiers };
        };
        let first = self.terminal().first_mouse_pixel;
        let in_cells =
            |pixel: u16, side: f64| (f64::from(pixel.saturating_sub(first)) + 0.5) / side;
        let across = in_cells(x, width);
        let down = in_cells(y, height);
        let within = Some(((across.fract() * 256.0) as u8, (down.fract() * 256.0) as u8));
        Mouse { action, column: across as u16, row: down as u16, within, modifiers }
    }
}
