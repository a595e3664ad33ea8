//! The editor with a screen but no terminal, for counting bytes and timing commands.

use ratatui::buffer::Buffer;
use ratatui::style::Color;

use crate::commands::Runner;
use crate::editor::{Editor, Page};
use crate::keys::keymap::Keymap;
use crate::picture::{Document, Point};
use crate::terminal::{ColorMode, Dialect, Encoder, Protocol, Renderer, detect_color_mode};
use crate::ui::{App, theme};

pub struct Headless {
    app: App,
    renderer: Renderer,
    cells: Buffer,
}

impl Headless {
    /// `color` and `blocks` are the values of those flags.
    pub fn new(
        document: Document,
        columns: u16,
        rows: u16,
        color: &str,
        blocks: &str,
    ) -> Result<Self, String> {
        use clap::ValueEnum;
        let size = ratatui::layout::Size::new(columns, rows);
        let colors = detect_color_mode(ValueEnum::from_str(color, false)?);
        let encoder = Encoder::new(size, colors, ValueEnum::from_str(blocks, false)?);
        let keymap = Keymap::load(Some("default".as_ref())).map_err(|error| error.to_string())?;
        let mut app = App::new(
            Runner::new(Editor::new(Page::new(document), crate::editor::Policy::INTERACTIVE)),
            keymap,
        );
        app.surroundings.has_palette = colors == ColorMode::Palette;
        Ok(Self { app, renderer: Renderer::new(encoder), cells: Buffer::empty(size.into()) })
    }

    /// Sends real pixels from now on, by the kitty protocol or else as sixel, in cells of 8×17.
    pub fn use_graphics(&mut self, kitty: bool) {
        self.renderer.encoder().set_protocol(Some(if kitty {
            Protocol::Kitty
        } else {
            Protocol::Sixel(Dialect::USUAL)
        }));
        self.app.surroundings.cell = Some(Point::new(8, 17));
    }

    /// Runs commands without drawing.
    pub fn run(&mut self, line: &str) -> Result<(), String> {
        self.app.runner.editor.messages.clear();
        self.app.runner.execute(line).map_err(|stop| stop.to_string())
    }

    /// Sets the clock of whatever is playing.
    pub fn advance(&mut self, now: std::time::Duration) {
        self.app.runner.editor.advance_clock(now);
    }

    /// The bytes that bring the screen up to date.
    pub fn frame(&mut self) -> Vec<u8> {
        self.renderer.frame(usize::MAX, |buffer| self.app.draw(buffer)).bytes
    }

    /// The screen as any other ratatui program would hold it: `▀` cells in RGB.
    pub fn stock_cells(&mut self) -> &Buffer {
        let dac = self.app.draw(&mut self.cells).dac;
        for cell in &mut self.cells.content {
            let [foreground, background] = [cell.fg, cell.bg].map(|color| match color {
                Color::Indexed(index) => theme::color(dac[usize::from(index)]),
                Color::Reset => Color::Rgb(0, 0, 0),
                color => color,
            });
            if cell.symbol() == "▄" {
                cell.set_symbol("▀").set_fg(background).set_bg(foreground);
            } else {
                cell.set_fg(foreground).set_bg(background);
            }
        }
        &self.cells
    }

    pub fn document(&self) -> &Document {
        self.app.runner.editor.page.document()
    }
}
