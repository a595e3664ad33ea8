//! Asking the terminal what it is and can do: its colours, its images, and how exact its mouse is.
//!
//! Every query is one that a terminal either answers or ignores. The editor starts on its best
//! guess, and corrects it when a reply arrives.
//!
//! There are up to two rounds of queries. The first asks for the terminal's name and sizes. If the
//! replies point to a terminal with the kitty graphics protocol, the second asks it to confirm
//! that.

mod measurements;
mod pixel_mouse;
mod queries;

#[cfg(test)]
mod tests;

use super::decoder::{Model, MouseReport, Reply};
use super::environment::{self, ColorChoice, lowercase_variable};
use super::graphics::Protocol;
use super::graphics::sixel::{Dialect, Scrolling};
use super::known_terminals::{self, KnownTerminal, PictureMethod};
use super::port::TerminalSize;
use crate::commands::Graphics;
use crate::picture::Point;
use crate::ui::Mouse;
use measurements::{Measurements, MouseCellSize};
use pixel_mouse::{PIXEL_MOUSE_MODE, PixelMouse};

/// The model that xterm.js has always reported, even in versions that give no name.
const XTERM_JS_MODEL: Model = Model { kind: 0, version: 276 };
/// The model that Konsole has always reported, even in versions that give no name.
const KONSOLE_MODEL: Model = Model { kind: 1, version: 115 };
/// "~KDE" in hexadecimal. Any terminal could report Konsole's model, so this has to confirm it.
const KONSOLE_UNIT_ID: &str = "7E4B4445";

/// What has been found out about the terminal.
#[derive(Default)]
pub struct Probe {
    /// Whether the terminal would print queries as text, so that none may be sent.
    prints_queries: bool,
    stage: Stage,
    /// Which terminal this is, or `None` until that has been found out.
    identity: Option<&'static KnownTerminal>,
    model: Option<Model>,
    /// Whether the terminal has reported its primary device attributes.
    has_reported_attributes: bool,
    confirms_kitty: bool,
    confirms_sixel: bool,
    measurements: Measurements,
    pixel_mouse: PixelMouse,
    /// The size of a cell by which mouse reports in pixels are read, or `None` if it is in doubt.
    mouse_cell_size: Option<MouseCellSize>,
}

/// Which round of queries is waiting for its replies.
#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    AskedForIdentity,
    AskedAboutKitty,
    #[default]
    Done,
}

/// How exactly the terminal should be asked to report the mouse.
#[derive(Clone, Copy, PartialEq)]
pub enum MousePrecision {
    /// In cells, even if the terminal could do better.
    Cells,
    /// In pixels if the terminal can do that reliably, and otherwise in cells.
    Pixels,
}

/// How a terminal is sent real pixels.
#[derive(Clone, Copy)]
pub struct PixelGraphics {
    pub protocol: Protocol,
    /// The width and height of a cell, in pixels.
    pub cell_size: Point,
}

/// Advice that the user is given only once.
pub struct Hint {
    /// The name under which it is stored that the advice has been given.
    pub key: String,
    pub text: &'static str,
}

impl Probe {
    /// Returns a new probe, and the first round of queries to send.
    pub fn start(
        color: ColorChoice,
        mouse: MousePrecision,
        window: TerminalSize,
    ) -> (Self, Vec<u8>) {
        let mut probe = Self::default();
        probe.measurements.window = window;
        if mouse == MousePrecision::Cells {
            probe.pixel_mouse = PixelMouse::Disabled;
        }
        probe.prints_queries = lowercase_variable("TERM_PROGRAM") == "apple_terminal"
            || matches!(lowercase_variable("TERM").as_str(), "linux" | "dumb");
        if probe.prints_queries {
            return (probe, Vec::new());
        }

        let mut out = String::from(queries::SIZES);
        if mouse == MousePrecision::Pixels {
            out.push_str(queries::PIXEL_MOUSE);
        }
        if color == ColorChoice::Auto && environment::known_truecolor(lowercase_variable).is_none()
        {
            out.extend(queries::TRUECOLOR);
        }
        if environment::is_multiplexed() {
            probe.identity = Some(&known_terminals::MULTIPLEXER);
        } else {
            probe.ask_for_identity(&mut out);
        }
        (probe, out.into_bytes())
    }

    fn ask_for_identity(&mut self, out: &mut String) {
        out.push_str(queries::NAME);
        out.push_str(queries::MODEL);
        self.stage = Stage::AskedForIdentity;

        // Where `TERM` suggests the kitty protocol, asking at once saves a round trip. The name
        // still decides whether it is used.
        let term = lowercase_variable("TERM");
        if term.contains("kitty") || term.contains("ghostty") {
            out.push_str(queries::KITTY_GRAPHICS);
            self.stage = Stage::AskedAboutKitty;
        }
        out.push_str(queries::ATTRIBUTES);
    }

    /// Returns the queries to send after a resize, which may have come from a change of font.
    pub fn after_resize(&mut self, window: TerminalSize) -> Vec<u8> {
        self.measurements.window = window;
        if self.prints_queries { Vec::new() } else { queries::SIZES.into() }
    }

    /// Takes in a reply, and returns what to send next, which is often nothing.
    pub fn handle_reply(&mut self, reply: Reply) -> Vec<u8> {
        // The callers add a request for the cursor position to whatever they send.
        let is_last_reply = matches!(reply, Reply::CursorPosition { .. });
        let mut out = String::new();
        self.record_reply(reply, &mut out);

        // The two replies about sizes may disagree while only one of them has come, so doubt
        // counts only once all replies are in.
        let cell_size = self.certain_cell_size();
        if cell_size.is_some() || is_last_reply {
            self.mouse_cell_size = cell_size;
        }

        if self.mouse_cell_size.is_some() {
            self.pixel_mouse.request_pixels(&mut out);
        } else {
            self.pixel_mouse.request_cells(&mut out);
        }
        out.into_bytes()
    }

    fn record_reply(&mut self, reply: Reply, out: &mut String) {
        match reply {
            Reply::CellSize(pixels) => self.measurements.record_cell(pixels),
            Reply::TextAreaSize(pixels) => self.measurements.record_text_area(pixels),
            Reply::Mode { mode: PIXEL_MOUSE_MODE, state } => self.pixel_mouse.record_mode(state),
            Reply::Name(name) => self.identity = Some(known_terminals::find_by_name(&name)),
            Reply::Model(model) => self.model = Some(model),
            Reply::UnitId(id) if id == KONSOLE_UNIT_ID && self.identity.is_none() => {
                self.identity = Some(&known_terminals::KONSOLE);
            }
            Reply::KittyGraphics => self.confirms_kitty = true,
            Reply::Attributes { has_sixel } => {
                self.confirms_sixel = has_sixel;
                self.has_reported_attributes = true;
                self.stage = match self.stage {
                    Stage::AskedForIdentity => self.finish_first_round(out),
                    Stage::AskedAboutKitty | Stage::Done => Stage::Done,
                };
            }
            // The position was asked for last, so the terminal has ignored the other queries.
            Reply::CursorPosition { .. } if !self.has_reported_attributes => {
                self.stage = Stage::Done;
            }
            _ => {}
        }
    }

    /// Acts on the first round of replies, and writes any further queries. Returns the next stage.
    fn finish_first_round(&mut self, out: &mut String) -> Stage {
        match (self.identity, self.model) {
            (Some(terminal), _) if terminal.picture_method == PictureMethod::Kitty => {
                out.extend([queries::KITTY_GRAPHICS, queries::ATTRIBUTES]);
                Stage::AskedAboutKitty
            }
            (None, Some(KONSOLE_MODEL)) if self.confirms_sixel => {
                out.extend([queries::UNIT_ID, queries::KITTY_GRAPHICS, queries::ATTRIBUTES]);
                Stage::AskedAboutKitty
            }
            (None, Some(XTERM_JS_MODEL)) => {
                self.identity = Some(&known_terminals::XTERM_JS);
                Stage::Done
            }
            _ => Stage::Done,
        }
    }

    /// The terminal's entry in the table of known terminals, or [`known_terminals::UNKNOWN`].
    pub fn terminal(&self) -> &'static KnownTerminal {
        self.identity.unwrap_or(&known_terminals::UNKNOWN)
    }

    /// Whether replies that decide how images are sent are still due.
    pub fn is_detecting(&self) -> bool {
        self.stage != Stage::Done
    }

    /// How to send real pixels, or `None` if pictures have to be sent as half blocks.
    pub fn graphics(&self, choice: Graphics) -> Option<PixelGraphics> {
        let protocol = self.choose_protocol(choice)?;
        let cell = self.measurements.cell_for_images(self.terminal().cell_size_source)?;
        let cell_size = Point::new(cell.width.into(), cell.height.into());
        Some(PixelGraphics { protocol, cell_size })
    }

    fn choose_protocol(&self, choice: Graphics) -> Option<Protocol> {
        match (choice, self.terminal().picture_method) {
            (Graphics::Auto, PictureMethod::Kitty) if self.confirms_kitty => Some(Protocol::Kitty),
            (Graphics::Auto, PictureMethod::Sixel(scrolling)) if self.confirms_sixel => {
                Some(self.sixel(scrolling))
            }
            (Graphics::Auto | Graphics::Off, _) => None,
            (Graphics::Kitty, _) => Some(Protocol::Kitty),
            (Graphics::Sixel, PictureMethod::Sixel(scrolling)) => Some(self.sixel(scrolling)),
            (Graphics::Sixel, _) => Some(self.sixel(Scrolling::Never)),
        }
    }

    fn sixel(&self, scrolling: Scrolling) -> Protocol {
        let fractional_cells = self.measurements.fractional_cells(self.terminal().cell_size_source);
        Protocol::Sixel(Dialect { scrolling, fractional_cells })
    }

    /// Advice on why `--graphics auto` gives half blocks, or on what would give real pixels.
    /// Returns `None` if it gives real pixels, or if the terminal has not said enough to tell.
    pub fn half_blocks_hint(&self) -> Option<Hint> {
        const TRY_SIXEL: &str = "This terminal may show real pixels: try :graphics sixel";
        const TRY_OTHER_TERMINAL: &str =
            "Half blocks are used here; kitty, foot, WezTerm and others show real pixels";

        let has_answered = self.has_reported_attributes || self.identity.is_some();
        if self.is_detecting() || !has_answered || self.graphics(Graphics::Auto).is_some() {
            return None;
        }

        let terminal = self.terminal();
        let offers_untested_sixel =
            self.confirms_sixel && terminal.picture_method == PictureMethod::HalfBlocks;
        let text = match terminal.hint {
            Some(hint) => hint,
            None if offers_untested_sixel => TRY_SIXEL,
            None => TRY_OTHER_TERMINAL,
        };
        let key = if terminal.name.is_empty() && offers_untested_sixel {
            "sixel".to_owned()
        } else {
            format!("half-blocks-{}", terminal.name.trim_end_matches('('))
        };
        Some(Hint { key, text })
    }

    /// The size of a cell in the pixels of mouse reports, if there is no doubt about it.
    fn certain_cell_size(&self) -> Option<MouseCellSize> {
        // Which sizes can be trusted depends on which terminal it is.
        let is_identity_pending = match self.stage {
            Stage::AskedForIdentity => true,
            Stage::AskedAboutKitty => self.identity.is_none(),
            Stage::Done => false,
        };
        if is_identity_pending {
            return None;
        }
        self.measurements.cell_for_mouse(self.terminal().cell_size_source)
    }

    /// Whether the terminal reports the mouse in pixels, rather than in cells.
    pub fn has_pixel_mouse(&self) -> bool {
        self.pixel_mouse == PixelMouse::On
    }

    /// Finds the cell that a mouse report points at, and if possible the position within that cell.
    pub fn resolve_mouse_report(&self, report: MouseReport) -> Mouse {
        match self.mouse_cell_size {
            Some(cell_size) if self.has_pixel_mouse() => {
                self.resolve_pixel_report(report, cell_size)
            }
            _ => Mouse {
                action: report.action,
                column: report.x.saturating_sub(1),
                row: report.y.saturating_sub(1),
                offset_in_cell: None,
                modifiers: report.modifiers,
            },
        }
    }

    fn resolve_pixel_report(&self, report: MouseReport, cell_size: MouseCellSize) -> Mouse {
        let first_pixel = self.terminal().first_mouse_pixel;
        let center_of = |pixel: u16| f64::from(pixel.saturating_sub(first_pixel)) + 0.5;
        let column = center_of(report.x) / cell_size.width;
        let row = center_of(report.y) / cell_size.height;

        let fraction_in_256ths = |cells: f64| (cells.fract() * 256.0) as u8;
        Mouse {
            action: report.action,
            column: column as u16,
            row: row as u16,
            offset_in_cell: Some((fraction_in_256ths(column), fraction_in_256ths(row))),
            modifiers: report.modifiers,
        }
    }
}
