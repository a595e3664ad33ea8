//! The encoder as a ratatui backend, so that widgets stay ordinary.

use std::convert::Infallible;

use ratatui::Terminal;
use ratatui::backend::{Backend, ClearType, WindowSize};
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Position, Size};

use super::cell::WidgetCell;
use super::{EncodedFrame, Encoder, FrameBudget};
use crate::ui::Scene;

/// Draws frames with ratatui, and encodes them for the terminal.
pub struct Renderer {
    /// The backend cannot fail, which is why `let Ok(..)` below needs no `else`.
    terminal: Terminal<Encoder>,
}

impl Renderer {
    pub fn new(encoder: Encoder) -> Self {
        let Ok(terminal) = Terminal::new(encoder);
        Self { terminal }
    }

    pub fn encoder(&mut self) -> &mut Encoder {
        self.terminal.backend_mut()
    }

    /// Takes a new size. The next frame is sent whole, even if the size has not changed.
    pub fn resize(&mut self, size: Size) {
        self.encoder().resize(size);
        let Ok(()) = self.terminal.resize(size.into());
    }

    /// Lets `draw_widgets` fill the screen, and hands the cells to the encoder. Nothing is encoded
    /// yet.
    pub fn draw(&mut self, draw_widgets: impl FnOnce(&mut Buffer) -> Scene) -> Scene {
        let scene = draw_widgets(self.terminal.current_buffer_mut());
        let Ok(()) = self.terminal.flush();
        self.terminal.swap_buffers();
        scene
    }

    /// Draws a frame and encodes it, as far as the budget allows.
    pub fn frame(
        &mut self,
        budget: impl Into<FrameBudget>,
        draw_widgets: impl FnOnce(&mut Buffer) -> Scene,
    ) -> EncodedFrame {
        let mut scene = self.draw(draw_widgets);
        self.encoder().encode(&mut scene, budget.into())
    }
}

/// Stores a cell in a row. ratatui does not mention the cell that a wide character covers, so
/// this keeps that one right too.
fn store_cell(row: &mut [WidgetCell], column: usize, cell: WidgetCell) {
    let is_covered = column > 0 && row[column - 1].is_wide();
    if is_covered {
        return;
    }

    let was_wide = row[column].is_wide();
    row[column] = cell;
    let next_cell = if cell.is_wide() {
        WidgetCell::Covered
    } else if was_wide {
        WidgetCell::BLANK
    } else {
        return;
    };

    let Some(next) = row.get_mut(column + 1) else { return };
    let next_was_wide = next.is_wide();
    *next = next_cell;
    // A wide character that has been overwritten covers nothing any more.
    if next_was_wide && let Some(after_next) = row.get_mut(column + 2) {
        *after_next = WidgetCell::BLANK;
    }
}

/// Drawing only stores the cells; the bytes come from [`Encoder::encode`]. The terminal's cursor
/// stays hidden, since text fields draw their own.
impl Backend for Encoder {
    type Error = Infallible;

    fn draw<'a, I: Iterator<Item = (u16, u16, &'a Cell)>>(
        &mut self,
        changed_cells: I,
    ) -> Result<(), Infallible> {
        let width = self.width();
        for (x, y, cell) in changed_cells {
            let row_start = usize::from(y) * width;
            let row = &mut self.drawn[row_start..row_start + width];
            store_cell(row, usize::from(x), WidgetCell::from(cell));
        }
        Ok(())
    }

    fn clear(&mut self) -> Result<(), Infallible> {
        self.drawn.fill(WidgetCell::BLANK);
        Ok(())
    }

    fn clear_region(&mut self, _: ClearType) -> Result<(), Infallible> {
        self.clear()
    }

    fn size(&self) -> Result<Size, Infallible> {
        Ok(self.size)
    }

    fn window_size(&mut self) -> Result<WindowSize, Infallible> {
        Ok(WindowSize { columns_rows: self.size, pixels: Size::ZERO })
    }

    fn hide_cursor(&mut self) -> Result<(), Infallible> {
        Ok(())
    }

    fn show_cursor(&mut self) -> Result<(), Infallible> {
        Ok(())
    }

    fn get_cursor_position(&mut self) -> Result<Position, Infallible> {
        Ok(Position::ORIGIN)
    }

    fn set_cursor_position<P: Into<Position>>(&mut self, _: P) -> Result<(), Infallible> {
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
