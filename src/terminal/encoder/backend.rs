//! The encoder as a ratatui backend, so that widgets stay ordinary.

use std::convert::Infallible;

use ratatui::Terminal;
use ratatui::backend::{Backend, ClearType, WindowSize};
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Position, Size};

use super::cell::Wanted;
use super::{Encoder, Room, Update};
use crate::ui::Scene;

/// Draws frames with ratatui, and encodes them.
pub struct Renderer(Terminal<Encoder>);

impl Renderer {
    pub fn new(encoder: Encoder) -> Self {
        let Ok(terminal) = Terminal::new(encoder);
        Self(terminal)
    }

    pub fn encoder(&mut self) -> &mut Encoder {
        self.0.backend_mut()
    }

    /// Takes a new size, or the same one, and starts again from an unknown screen.
    pub fn resize(&mut self, size: Size) {
        self.encoder().resize(size);
        let Ok(()) = self.0.resize(size.into());
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Buffer) -> Scene) -> Scene {
        let scene = draw(self.0.current_buffer_mut());
        let Ok(()) = self.0.flush();
        self.0.swap_buffers();
        scene
    }

    pub fn frame(
        &mut self,
        room: impl Into<Room>,
        draw: impl FnOnce(&mut Buffer) -> Scene,
    ) -> Update {
        let mut scene = self.draw(draw);
        self.encoder().encode(&mut scene, room.into())
    }
}

/// Drawing only notes what is wanted; bytes come from [`Encoder::encode`]. The terminal's
/// cursor stays hidden, since text fields draw their own.
impl Backend for Encoder {
    type Error = Infallible;

    fn draw<'a, I: Iterator<Item = (u16, u16, &'a Cell)>>(
        &mut self,
        content: I,
    ) -> Result<(), Infallible> {
        let width = usize::from(self.size.width);
        for (x, y, cell) in content {
            let (row, x) = (&mut self.wanted[usize::from(y) * width..][..width], usize::from(x));
            let (was_wide, wanted) = (row[x].is_wide(), Wanted::from(cell));
            if x > 0 && row[x - 1].is_wide() {
                continue;
            }
            row[x] = wanted;
            // ratatui does not mention the cell that a wide character covers.
            if let Some(next) = row.get_mut(x + 1).filter(|_| was_wide || wanted.is_wide()) {
                let also_wide = next.is_wide();
                *next = if wanted.is_wide() { Wanted::Covered } else { Wanted::BLANK };
                if let Some(after) = row.get_mut(x + 2).filter(|_| also_wide) {
                    *after = Wanted::BLANK;
                }
            }
        }
        Ok(())
    }

    fn clear(&mut self) -> Result<(), Infallible> {
        self.wanted.fill(Wanted::BLANK);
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
