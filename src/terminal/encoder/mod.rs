//! The frame encoder: a ratatui backend that sends as few bytes as it can.
//!
//! It keeps what the widgets want and what the terminal shows, and sends the difference. When
//! the canvas has scrolled, it first has the terminal move what is already there.

mod backend;
mod cell;
mod colors;
mod console;
mod order;
mod scroll;
mod slots;

#[cfg(test)]
mod tests;

use std::io::Write;

use ratatui::layout::Size;
use ratatui::style::Color;

pub use backend::Renderer;
pub use colors::{Colors, nearest_256};

use super::graphics::{Images, Protocol};
use crate::codec::ansi::{Blocks, Pen};
use crate::picture::Point;
use crate::ui::Scene;
use cell::{Look, Wanted};
use colors::Inks;

/// A frame this long is bracketed by mode 2026, so that the terminal shows it all at once.
const SYNCHRONISED_FROM: usize = 1024;

pub struct Encoder {
    size: Size,
    blocks: Blocks,
    inks: Inks,
    /// None while pictures are in half blocks.
    images: Option<Images>,
    wanted: Vec<Wanted>,
    /// `wanted` in the colours of this frame.
    looks: Vec<Look>,
    shown: Vec<Look>,
    /// How far the canvas in `shown` is scrolled.
    scroll: Point,

    /// None when the terminal's state is not known.
    pen: Option<Pen>,
    position: Option<(usize, usize)>,
    out: Vec<u8>,
}

/// What the link has room for.
#[derive(Clone, Copy)]
pub struct Room {
    pub bytes: usize,
    /// Whether the rest will take long enough for a rough version to be worth its bytes.
    pub is_slow: bool,
}

impl From<usize> for Room {
    fn from(bytes: usize) -> Self {
        Self { bytes, is_slow: false }
    }
}

/// The bytes for one frame.
pub struct Update {
    pub bytes: Vec<u8>,
    /// False if the budget ran out before the screen was up to date.
    pub complete: bool,
}

impl Encoder {
    pub fn new(size: Size, colors: Colors, blocks: Blocks) -> Self {
        let mut encoder = Self {
            size,
            blocks,
            inks: Inks::new(colors),
            images: None,
            wanted: Vec::new(),
            looks: Vec::new(),
            shown: Vec::new(),
            scroll: Point::default(),

            pen: None,
            position: None,
            out: Vec::new(),
        };
        encoder.resize(size);
        encoder
    }

    /// Takes a new size, and forgets what is on screen: terminals reflow it as they like.
    pub fn resize(&mut self, size: Size) {
        let cells = usize::from(size.width) * usize::from(size.height);
        self.size = size;
        self.wanted.resize(cells, Wanted::BLANK);
        self.shown = vec![Look::Unknown; cells];
        (self.pen, self.position) = (None, None);
        if let Some(images) = &mut self.images {
            images.clear(&mut self.out);
        }
    }

    /// Starts again from an unknown screen, with real pixels or without.
    pub fn set_protocol(&mut self, protocol: Option<Protocol>) {
        self.resize(self.size);
        self.images = protocol.map(Images::new);
    }

    /// Takes it that something else has been written on the last row.
    pub fn forget_last_row(&mut self) {
        let start = self.shown.len() - usize::from(self.size.width);
        self.shown[start..].fill(Look::Unknown);
        (self.pen, self.position) = (None, None);
    }

    pub fn set_colors(&mut self, colors: Colors) {
        self.inks.mode = colors;
    }

    /// The bytes that give the terminal its own palette back, and take our images from it.
    pub fn release(&mut self) -> Vec<u8> {
        self.resize(self.size);
        [std::mem::take(&mut self.out), self.inks.slots.release()].concat()
    }

    /// Brings the terminal up to date, or as far as there is room.
    pub fn encode(&mut self, scene: &mut Scene, room: Room) -> Update {
        self.inks.prepare(&scene.dac, self.wanted.iter().map(Wanted::colors), &mut self.out);
        self.looks.clear();
        self.looks.extend(self.wanted.iter().map(|cell| cell.look(&self.inks)));

        if self.inks.mode == Colors::Console {
            for (look, wanted) in self.looks.iter_mut().zip(&self.wanted) {
                *look = console::adapt(*look, matches!(wanted.colors(), [Color::Indexed(_), _]));
            }
        }

        let (width, height) = (usize::from(self.size.width), usize::from(self.size.height));
        let canvas = usize::from(scene.canvas_rows).min(height);
        let by = scene.scroll - std::mem::replace(&mut self.scroll, scene.scroll);
        self.scroll_canvas(canvas, by);
        self.blank_under_images();

        // The panels go first, since they answer the user.
        (canvas..height).for_each(|row| self.update_row(row, 0..width));
        let mut complete = self.update_canvas(canvas, scene.focus, room);

        if let Some(images) = &mut self.images {
            let before = self.out.len();
            complete &= images.draw(scene, width, room.bytes, &mut self.out);
            self.position = self.position.filter(|_| self.out.len() == before);
        }

        let mut bytes = std::mem::take(&mut self.out);
        if bytes.len() >= SYNCHRONISED_FROM {
            bytes.splice(0..0, *b"\x1b[?2026h");
            bytes.extend(b"\x1b[?2026l");
        }
        Update { bytes, complete }
    }

    /// Text has to go before an image comes, since erasing it later would take the image along.
    fn blank_under_images(&mut self) {
        let width = usize::from(self.size.width);
        let mut place = 0;
        while self.images.is_some() && place < self.looks.len() {
            let (look, row_ends) = (self.looks[place], (place / width + 1) * width);
            let run = (place..row_ends)
                .take_while(|&next| self.looks[next] == look && self.shown[next] != look)
                .count();
            if let (Look::Image(color), 1..) = (look, run) {
                self.go_to(place % width, place / width);
                let pen = self.pen.get_or_insert_with(|| {
                    self.out.extend(b"\x1b[0m");
                    Pen::default()
                });
                pen.set(&mut self.out, None, Some(color), false);
                self.control(run, 'X');
                self.shown[place..place + run].fill(look);
            }
            place += run.max(1);
        }
    }

    fn update_row(&mut self, row: usize, columns: std::ops::Range<usize>) {
        let start = row * usize::from(self.size.width);
        columns.for_each(|column| self.put(column, row, self.looks[start + column]));
    }

    fn put(&mut self, column: usize, row: usize, look: Look) {
        let width = usize::from(self.size.width);
        if std::mem::replace(&mut self.shown[row * width + column], look) == look
            || look == Look::Covered
        {
            return;
        }
        self.go_to(column, row);
        let pen = self.pen.get_or_insert_with(|| {
            self.out.extend(b"\x1b[0m");
            Pen::default()
        });
        let plain = look.write(pen, self.blocks, &mut self.out);
        // Terminals disagree on the width of unusual characters, and on the last column.
        self.position = (plain && column + 1 < width).then_some((column + 1, row));
    }

    fn go_to(&mut self, column: usize, row: usize) {
        match self.position.replace((column, row)) {
            Some(at) if at == (column, row) => {}
            Some((_, above)) if column == 0 && above + 1 == row => self.out.extend(b"\r\n"),
            Some((from, same)) if same == row && from < column => self.control(column - from, 'C'),
            _ if column == 0 => self.control(row + 1, 'H'),
            _ => _ = write!(self.out, "\x1b[{};{}H", row + 1, column + 1),
        }
    }

    /// A control sequence with one parameter, whose default is 1.
    fn control(&mut self, parameter: usize, last: char) {
        _ = if parameter == 1 {
            write!(self.out, "\x1b[{last}")
        } else {
            write!(self.out, "\x1b[{parameter}{last}")
        };
    }
}
