//! A picture as the dots of the screen: two to a cell in half blocks, or the screen's own pixels.

use ratatui::buffer::Buffer;
use ratatui::layout;
use ratatui::style::{Color, Modifier};

use super::surface::{Figure, SEE_THROUGH, Surface};
use crate::editor::view::{HALF_BLOCKS, View};
use crate::picture::{Point, Rect, Rgb};
use crate::ui::{Dac, theme};

/// A colour as `0xRRGGBB`, or an entry of the picture's palette, or no paint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dot(u32);

impl Dot {
    const INDEXED: u32 = 1 << 24;
    pub const CLEAR: Self = Self(2 << 24);
    pub const OUTSIDE: Self = Self(3 << 24);

    pub fn indexed(index: u8) -> Self {
        Self(Self::INDEXED | u32::from(index))
    }

    /// None where there is no paint.
    pub fn color(self, dac: &Dac) -> Option<Rgb> {
        match self.0 >> 24 {
            0 => Some(Rgb::hex(self.0)),
            1 => Some(dac[usize::from(self.0 as u8)]),
            _ => None,
        }
    }
}

impl From<Rgb> for Dot {
    fn from(color: Rgb) -> Self {
        Self(color.to_hex())
    }
}

pub struct Dots {
    /// Which of the view's dots these are, in whole cells.
    area: Rect,
    width: usize,
    dots: Vec<Dot>,
    cell: Point,
    /// Where the view's top left dot is in the scaled picture, so that patterns scroll with it.
    scroll: Point,
    /// Among half blocks, glyphs that take the place of cells, each on the colour of a dot.
    pub signs: Vec<(Point, &'static str, Rgb)>,
    /// Among real pixels, what is drawn over them.
    pub figures: Vec<Figure>,
}

impl Dots {
    pub(super) fn new(view: &View, area: Rect, dots: Vec<Dot>) -> Self {
        let width = (area.max.x - area.min.x + 1) as usize;
        Self {
            area,
            width,
            dots,
            cell: view.cell(),
            scroll: view.scroll(),
            signs: Vec::new(),
            figures: Vec::new(),
        }
    }

    pub fn bounds(&self) -> Rect {
        self.area
    }

    pub fn is_fine(&self) -> bool {
        self.cell != HALF_BLOCKS
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Dot]> {
        self.dots.chunks(self.width)
    }

    fn place(&self, at: Point) -> Option<usize> {
        let Point { x, y } = at - self.area.min;
        self.area.contains(at).then(|| y as usize * self.width + x as usize)
    }

    fn get(&self, at: Point) -> Dot {
        self.place(at).map_or(Dot::OUTSIDE, |place| self.dots[place])
    }

    /// What shows where a dot has no paint.
    fn backdrop(&self, dot: Dot, at: Point) -> Rgb {
        let (square, side) = (at + self.scroll, 2 * self.cell.x);
        let is_odd = (square.x.div_euclid(side) ^ square.y.div_euclid(side)) & 1;
        if dot == Dot::CLEAR { theme::CHECKER[is_odd as usize] } else { theme::OUTSIDE }
    }

    pub fn rgb(&self, at: Point, dac: &Dac) -> Rgb {
        let dot = self.get(at);
        dot.color(dac).unwrap_or_else(|| self.backdrop(dot, at))
    }

    /// For a cell, which leaves an entry of the palette to the terminal layer.
    fn color(&self, at: Point) -> Color {
        match self.get(at) {
            Dot(bits) if bits >> 24 == 0 => theme::color(Rgb::hex(bits)),
            Dot(bits) if bits >> 24 == 1 => Color::Indexed(bits as u8),
            blank => theme::color(self.backdrop(blank, at)),
        }
    }

    /// Draws over a dot, if it is in view.
    pub fn mark(&mut self, at: Point, color: Rgb) {
        if let Some(place) = self.place(at) {
            self.dots[place] = color.into();
        }
    }

    /// Fills the cells of the view. Those that real pixels cover are left [`SEE_THROUGH`].
    pub fn render(&self, area: layout::Rect, buffer: &mut Buffer) {
        for position in area.intersection(buffer.area).positions() {
            let (column, row) = (i32::from(position.x - area.x), i32::from(position.y - area.y));
            let top = Point::new(column * self.cell.x, row * self.cell.y);
            let (bottom, cell) = (top + Point::new(0, 1), &mut buffer[position]);
            cell.reset();
            if self.is_fine() && self.area.contains(top) {
                cell.set_symbol(SEE_THROUGH).set_bg(theme::color(theme::OUTSIDE));
                continue;
            }
            cell.set_symbol("▄").set_bg(self.color(top)).set_fg(self.color(bottom));
            // Sparse dots tell the surroundings from any flat colour in the picture.
            let scrolled =
                Point::new(column + self.scroll.x / self.cell.x, row + self.scroll.y / self.cell.y);
            if scrolled.x & 3 == 2
                && scrolled.y & 1 == 1
                && [top, bottom].map(|at| self.get(at)) == [Dot::OUTSIDE; 2]
            {
                cell.set_symbol("·").set_fg(theme::OUTSIDE_DOT);
            }
        }
        for &(at, glyph, color) in self.signs.iter().filter(|sign| self.area.contains(sign.0)) {
            if let Some(cell) = buffer.cell_mut((area.x + at.x as u16, area.y + at.y as u16 / 2)) {
                cell.set_symbol(glyph).set_bg(self.color(at)).set_fg(theme::color(color));
                cell.modifier = Modifier::BOLD;
            }
        }
    }

    /// The real pixels of a view that is in these cells of the screen.
    pub fn into_surface(mut self, id: u8, cells: layout::Rect, dac: &Dac) -> Surface {
        let (mut dots, Rect { min, max }) = (std::mem::take(&mut self.dots), self.area);
        for (y, row) in (min.y..).zip(dots.chunks_mut(self.width)) {
            if row.iter().fold(0, |bits, dot| bits | dot.0) >= Dot::INDEXED {
                for (x, dot) in (min.x..).zip(row).filter(|(_, dot)| dot.0 >= Dot::INDEXED) {
                    *dot = dot
                        .color(dac)
                        .unwrap_or_else(|| self.backdrop(*dot, Point::new(x, y)))
                        .into();
                }
            }
        }
        let in_cells = |dots: Point| ((dots.x / self.cell.x) as u16, (dots.y / self.cell.y) as u16);
        let ((left, top), (columns, rows)) =
            (in_cells(min), in_cells(max - min + Point::new(1, 1)));
        for figure in &mut self.figures {
            figure.at = figure.at - min;
        }
        Surface {
            id,
            cells: layout::Rect::new(cells.x + left, cells.y + top, columns, rows),
            cell: self.cell,
            origin: self.scroll + min,
            pixels: dots.into_iter().map(|dot| dot.0).collect(),
            figures: self.figures,
            visible: Vec::new(),
        }
    }
}
