//! The frame encoder: a ratatui backend that sends as few bytes as it can.
//!
//! It keeps what the widgets have drawn and what the terminal shows, and sends the difference. When
//! the canvas has scrolled, it first has the terminal move what is already there.

mod backend;
mod cell;
mod colors;
mod linux_console;
mod output;
mod paint_order;
mod palette_slots;
mod scroll;
mod standard_colors;

#[cfg(test)]
mod tests;

use std::ops::Range;

use ratatui::layout::Size;

pub use backend::Renderer;
pub use colors::ColorMode;
pub use standard_colors::nearest_256;

use super::graphics::{ImageEncoder, Protocol};
use crate::codec::ansi::Blocks;
use crate::picture::Point;
use crate::ui::Scene;
use cell::{TerminalCell, WidgetCell};
use colors::ColorTable;
use output::Output;

/// A frame of at least this many bytes is sent as a synchronised update (mode 2026), so that the
/// terminal shows it all at once. Terminals without that mode ignore it.
const MIN_SYNCHRONIZED_LENGTH: usize = 1024;
const BEGIN_SYNCHRONIZED_UPDATE: &[u8] = b"\x1b[?2026h";
const END_SYNCHRONIZED_UPDATE: &[u8] = b"\x1b[?2026l";

/// Turns what the widgets have drawn into the bytes that make the terminal show it.
///
/// It holds the screen three times, each as a list of cells row by row.
pub struct Encoder {
    size: Size,
    blocks: Blocks,
    colors: ColorTable,
    /// Sends the real pixels. It is `None` while pictures are in half blocks.
    images: Option<ImageEncoder>,
    /// What the widgets have drawn.
    drawn: Vec<WidgetCell>,
    /// What the terminal should show, which is `drawn` in the terminal's colours.
    wanted: Vec<TerminalCell>,
    /// What the terminal shows once it has received all of the output.
    shown: Vec<TerminalCell>,
    /// How far the canvas in `shown` is scrolled, in cells.
    shown_scroll: Point,
    output: Output,
}

/// How much of a frame the link can take at the moment.
#[derive(Clone, Copy)]
pub struct FrameBudget {
    /// No more of the canvas is encoded once the frame has about this many bytes.
    pub bytes: usize,
    /// Whether the link is so slow that a rough version of the canvas is worth sending first.
    pub is_slow: bool,
}

impl From<usize> for FrameBudget {
    fn from(bytes: usize) -> Self {
        Self { bytes, is_slow: false }
    }
}

/// The bytes to send for one frame.
pub struct EncodedFrame {
    pub bytes: Vec<u8>,
    /// Whether these bring the screen up to date. They do not if the budget ran out first.
    pub is_complete: bool,
}

impl Encoder {
    pub fn new(size: Size, color_mode: ColorMode, blocks: Blocks) -> Self {
        let mut encoder = Self {
            size,
            blocks,
            colors: ColorTable::new(color_mode),
            images: None,
            drawn: Vec::new(),
            wanted: Vec::new(),
            shown: Vec::new(),
            shown_scroll: Point::default(),
            output: Output::default(),
        };
        encoder.resize(size);
        encoder
    }

    fn width(&self) -> usize {
        usize::from(self.size.width)
    }

    fn height(&self) -> usize {
        usize::from(self.size.height)
    }

    /// Takes a new size, and forgets what is on the screen, since terminals reflow it as they like.
    pub fn resize(&mut self, size: Size) {
        self.size = size;
        self.drawn.resize(self.width() * self.height(), WidgetCell::BLANK);
        self.forget_screen();
    }

    /// Removes all images, and makes the next frame send every cell.
    fn forget_screen(&mut self) {
        self.shown = vec![TerminalCell::Unknown; self.width() * self.height()];
        self.output.forget_cursor_and_colors();
        if let Some(images) = &mut self.images {
            images.clear(&mut self.output.bytes);
        }
    }

    /// Sets how real pixels are sent, or with `None` that they are not. The next frame is sent
    /// whole.
    pub fn set_protocol(&mut self, protocol: Option<Protocol>) {
        self.forget_screen();
        self.images = protocol.map(ImageEncoder::new);
    }

    /// Notes that something else has written on the last row, so that the next frame sends it
    /// again.
    pub fn forget_last_row(&mut self) {
        let row_start = self.shown.len() - self.width();
        self.shown[row_start..].fill(TerminalCell::Unknown);
        self.output.forget_cursor_and_colors();
    }

    /// Sets how colours are sent, from the next frame on.
    pub fn set_color_mode(&mut self, color_mode: ColorMode) {
        self.colors.mode = color_mode;
    }

    /// Returns the bytes that remove our images from the terminal and give it its own palette back.
    pub fn restore_terminal(&mut self) -> Vec<u8> {
        self.forget_screen();
        self.colors.slots.restore(&mut self.output.bytes);
        self.output.take_bytes()
    }

    /// Encodes what it takes to bring the terminal up to date, as far as the budget allows.
    pub fn encode(&mut self, scene: &mut Scene, budget: FrameBudget) -> EncodedFrame {
        self.colors.prepare_frame(&scene.dac, &self.drawn, &mut self.output.bytes);
        self.convert_colors();

        let canvas_rows = usize::from(scene.canvas_rows).min(self.height());
        self.scroll_canvas(canvas_rows, scene.scroll - self.shown_scroll);
        self.shown_scroll = scene.scroll;
        if self.images.is_some() {
            self.erase_text_under_images();
        }

        // The panels go first, whatever the budget, since they show the response to the user's
        // keys.
        for row in canvas_rows..self.height() {
            self.update_row(row);
        }
        let is_canvas_complete = self.update_canvas(canvas_rows, scene.focus, budget);
        let are_images_complete = self.update_images(scene, budget);

        let mut bytes = self.output.take_bytes();
        if bytes.len() >= MIN_SYNCHRONIZED_LENGTH {
            bytes.splice(0..0, BEGIN_SYNCHRONIZED_UPDATE.iter().copied());
            bytes.extend(END_SYNCHRONIZED_UPDATE);
        }
        EncodedFrame { bytes, is_complete: is_canvas_complete && are_images_complete }
    }

    /// Works out the `wanted` cells from the `drawn` ones.
    fn convert_colors(&mut self) {
        let converted = self
            .drawn
            .iter()
            .map(|cell| cell.to_terminal(|color| self.colors.for_widget_color(color)));
        self.wanted.clear();
        self.wanted.extend(converted);

        if self.colors.mode == ColorMode::LinuxConsole {
            for (wanted, drawn) in self.wanted.iter_mut().zip(&self.drawn) {
                *wanted = linux_console::adapt(*wanted, drawn);
            }
        }
    }

    /// Blanks the cells in which images are about to show. That has to happen before the images
    /// are sent, since erasing the text later would take them along.
    fn erase_text_under_images(&mut self) {
        for row in 0..self.height() {
            let mut column = 0;
            while column < self.width() {
                let erased = self.erase_run_under_image(column, row);
                column += erased.max(1);
            }
        }
    }

    /// Blanks the run of equal image cells that starts at a cell, as far as they are not blank
    /// already. Returns the length of the run, which may be 0.
    fn erase_run_under_image(&mut self, column: usize, row: usize) -> usize {
        let start = row * self.width() + column;
        let row_end = (row + 1) * self.width();
        let cell = self.wanted[start];
        let TerminalCell::Image { background } = cell else { return 0 };

        let needs_erasing =
            |&index: &usize| self.wanted[index] == cell && self.shown[index] != cell;
        let length = (start..row_end).take_while(needs_erasing).count();
        if length > 0 {
            self.output.move_to(column, row);
            self.output.erase_cells(length, background);
            self.shown[start..start + length].fill(cell);
        }
        length
    }

    /// Sends the real pixels that have changed. Returns false if the budget ran out first.
    fn update_images(&mut self, scene: &mut Scene, budget: FrameBudget) -> bool {
        let width = self.width();
        let Some(images) = &mut self.images else { return true };
        let length_before = self.output.bytes.len();
        let is_complete = images.draw(scene, width, budget.bytes, &mut self.output.bytes);
        if self.output.bytes.len() != length_before {
            self.output.forget_cursor();
        }
        is_complete
    }

    /// Sends the cells of a row that the terminal does not show yet.
    fn update_row(&mut self, row: usize) {
        self.update_columns(row, 0..self.width());
    }

    /// Sends the cells in part of a row that the terminal does not show yet.
    fn update_columns(&mut self, row: usize, columns: Range<usize>) {
        let row_start = row * self.width();
        for column in columns {
            self.show_cell(column, row, self.wanted[row_start + column]);
        }
    }

    /// Makes the terminal show a cell. Nothing is sent if it does so already.
    fn show_cell(&mut self, column: usize, row: usize, cell: TerminalCell) {
        let width = self.width();
        let previous = std::mem::replace(&mut self.shown[row * width + column], cell);
        // A covered cell is filled by the wide character to its left.
        if previous == cell || cell == TerminalCell::Covered {
            return;
        }
        self.output.move_to(column, row);
        self.output.write_cell(cell, self.blocks, width);
    }
}
