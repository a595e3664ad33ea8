//! The editor with a screen but no terminal, for counting bytes and timing commands.

use std::path::Path;
use std::time::Duration;

use clap::ValueEnum;
use ratatui::buffer::Buffer;
use ratatui::layout::Size;
use ratatui::style::Color;

use crate::codec::ansi::Blocks;
use crate::commands::Runner;
use crate::editor::{Editor, Page, Policy};
use crate::keys::keymap::Keymap;
use crate::picture::{Document, Point};
use crate::terminal::{
    ColorChoice, ColorMode, Dialect, Encoder, Protocol, Renderer, detect_color_mode,
};
use crate::ui::{App, Dac, theme};

/// The size of a cell in pixels, when pictures are sent in real pixels.
const CELL_SIZE: Point = Point::new(8, 17);

const UPPER_HALF_BLOCK: &str = "▀";
const LOWER_HALF_BLOCK: &str = "▄";

/// An editor whose frames are returned as bytes, instead of being sent to a terminal.
pub struct Headless {
    app: App,
    renderer: Renderer,
    /// The screen that [`Self::stock_cells`] draws on.
    stock_cells: Buffer,
}

impl Headless {
    /// Opens a document on a screen of the given size. `color` and `blocks` are values of the flags
    /// `--color` and `--blocks`.
    pub fn new(
        document: Document,
        columns: u16,
        rows: u16,
        color: &str,
        blocks: &str,
    ) -> Result<Self, String> {
        let ignore_case = false;
        let color_mode = detect_color_mode(ColorChoice::from_str(color, ignore_case)?);
        let blocks = Blocks::from_str(blocks, ignore_case)?;
        let size = Size::new(columns, rows);
        let renderer = Renderer::new(Encoder::new(size, color_mode, blocks));

        let keymap = Keymap::load(Some(Path::new("default"))).map_err(|error| error.to_string())?;
        let editor = Editor::new(Page::new(document), Policy::INTERACTIVE);
        let mut app = App::new(Runner::new(editor), keymap);
        app.terminal.has_palette = color_mode == ColorMode::Palette;

        Ok(Self { app, renderer, stock_cells: Buffer::empty(size.into()) })
    }

    /// Sends real pixels from now on, in cells of 8×17. They go by the kitty protocol if `kitty` is
    /// true, and otherwise as sixel.
    pub fn use_graphics(&mut self, kitty: bool) {
        let protocol = if kitty { Protocol::Kitty } else { Protocol::Sixel(Dialect::USUAL) };
        self.renderer.encoder().set_protocol(Some(protocol));
        self.app.terminal.cell_size = Some(CELL_SIZE);
    }

    /// Runs a command line, without drawing.
    pub fn run(&mut self, line: &str) -> Result<(), String> {
        self.app.runner.editor.messages.clear();
        self.app.runner.execute(line).map_err(|stop| stop.to_string())
    }

    /// Sets the clock that animations and colour cycles follow.
    pub fn advance(&mut self, now: Duration) {
        self.app.runner.editor.advance_clock(now);
    }

    /// Draws a frame, and returns the bytes that would bring a terminal up to date.
    pub fn frame(&mut self) -> Vec<u8> {
        let unlimited_budget = usize::MAX;
        let frame = self.renderer.frame(unlimited_budget, |buffer| self.app.draw(buffer));
        frame.bytes
    }

    /// Draws the screen as any other ratatui program would hold it, with upper half blocks in RGB
    /// colours. This lets our encoder be compared with ratatui's own.
    pub fn stock_cells(&mut self) -> &Buffer {
        let scene = self.app.draw(&mut self.stock_cells);
        for cell in &mut self.stock_cells.content {
            cell.fg = to_rgb(cell.fg, &scene.dac);
            cell.bg = to_rgb(cell.bg, &scene.dac);
            if cell.symbol() == LOWER_HALF_BLOCK {
                cell.set_symbol(UPPER_HALF_BLOCK);
                std::mem::swap(&mut cell.fg, &mut cell.bg);
            }
        }
        &self.stock_cells
    }

    /// The picture that is being edited.
    pub fn document(&self) -> &Document {
        self.app.runner.editor.page.document()
    }
}

/// Looks up an index of the picture's palette, and takes the terminal's default colour for black.
fn to_rgb(color: Color, dac: &Dac) -> Color {
    match color {
        Color::Indexed(index) => theme::color(dac[usize::from(index)]),
        Color::Reset => Color::Rgb(0, 0, 0),
        other => other,
    }
}
