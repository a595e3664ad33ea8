//! A view of a picture as the dots of the screen, and turning those into cells or a surface.

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout;
use ratatui::style::{Color, Modifier};

use super::dot::Dot;
use super::surface::{Figure, SEE_THROUGH, Surface};
use crate::editor::view::{HALF_BLOCK_CELL, View};
use crate::picture::{Point, Rect, Rgb};
use crate::ui::{Dac, theme};

/// The colour of each dot in a rectangle of a view. Positions count from the view's top left dot.
pub struct Dots {
    /// The part of the view that these dots are for. It is made of whole cells.
    bounds: Rect,
    /// The number of dots in a row.
    width: usize,
    /// The dots, row by row.
    dots: Vec<Dot>,
    /// The size of a cell, in dots.
    cell_size: Point,
    /// Where the view's top left dot is in the scaled picture, so that patterns scroll with it.
    scroll: Point,
    /// What is drawn over half blocks. Where two share a cell, the later one shows.
    pub symbols: Vec<Symbol>,
    /// What is drawn over real pixels.
    pub figures: Vec<Figure>,
}

/// A character that takes the place of a cell's half blocks, such as a bracket of the cursor.
pub struct Symbol {
    /// One of the cell's two dots. Its colour becomes the background of the whole cell.
    pub position: Point,
    pub text: &'static str,
    pub color: Rgb,
}

impl Dots {
    /// `dots` must hold each dot of `bounds`, row by row.
    pub(super) fn new(view: &View, bounds: Rect, dots: Vec<Dot>) -> Self {
        Self {
            bounds,
            width: (bounds.max.x - bounds.min.x + 1) as usize,
            dots,
            cell_size: view.cell_size(),
            scroll: view.scroll(),
            symbols: Vec::new(),
            figures: Vec::new(),
        }
    }

    /// The part of the view that these dots are for.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// Whether the dots are the screen's real pixels, and not half blocks.
    pub fn is_fine(&self) -> bool {
        self.cell_size != HALF_BLOCK_CELL
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Dot]> {
        self.dots.chunks(self.width)
    }

    /// The colour that shows at a position, which is the backdrop's where there is no paint.
    pub fn rgb_at(&self, position: Point, dac: &Dac) -> Rgb {
        self.resolve(self.get(position), position, dac)
    }

    /// Draws over a dot. A position that is out of bounds is ignored.
    pub fn set(&mut self, position: Point, color: Rgb) {
        if let Some(index) = self.index_of(position) {
            self.dots[index] = color.into();
        }
    }

    fn get(&self, position: Point) -> Dot {
        match self.index_of(position) {
            Some(index) => self.dots[index],
            None => Dot::OUTSIDE,
        }
    }

    fn index_of(&self, position: Point) -> Option<usize> {
        if !self.bounds.contains(position) {
            return None;
        }
        let Point { x, y } = position - self.bounds.min;
        Some(y as usize * self.width + x as usize)
    }

    /// The colour that a dot of any kind has at a position.
    fn resolve(&self, dot: Dot, position: Point, dac: &Dac) -> Rgb {
        dot.color(dac).unwrap_or_else(|| self.backdrop(dot, position))
    }

    /// The colour of a dot that has no paint: a chequerboard if it is clear, and otherwise the
    /// picture's surroundings.
    fn backdrop(&self, dot: Dot, position: Point) -> Rgb {
        if dot != Dot::CLEAR {
            return theme::OUTSIDE;
        }
        let square_size = 2 * self.cell_size.x;
        let scrolled = position + self.scroll;
        let column = scrolled.x.div_euclid(square_size);
        let row = scrolled.y.div_euclid(square_size);
        let parity = (column ^ row) & 1;
        theme::CHECKER[parity as usize]
    }

    /// Fills the cells of the view, which is in this area of the screen. Those that real pixels
    /// will cover are left [`SEE_THROUGH`].
    pub fn render(&self, area: layout::Rect, buffer: &mut Buffer) {
        for on_screen in area.intersection(buffer.area).positions() {
            let column = i32::from(on_screen.x - area.x);
            let row = i32::from(on_screen.y - area.y);
            self.render_cell(column, row, &mut buffer[on_screen]);
        }
        for symbol in &self.symbols {
            self.render_symbol(symbol, area, buffer);
        }
    }

    /// Fills one cell. Its column and row count from the view's top left cell.
    fn render_cell(&self, column: i32, row: i32, cell: &mut Cell) {
        let top = Point::new(column * self.cell_size.x, row * self.cell_size.y);
        let bottom = top + Point::new(0, 1);

        cell.reset();
        if self.is_fine() && self.bounds.contains(top) {
            cell.set_symbol(SEE_THROUGH).set_bg(theme::color(theme::OUTSIDE));
            return;
        }
        cell.set_symbol("▄").set_bg(self.cell_color_at(top)).set_fg(self.cell_color_at(bottom));

        // The stipple tells the surroundings from any flat colour in the picture.
        let is_outside = |position| self.get(position) == Dot::OUTSIDE;
        if self.is_on_stipple(column, row) && is_outside(top) && is_outside(bottom) {
            cell.set_symbol("·").set_fg(theme::OUTSIDE_STIPPLE);
        }
    }

    /// Whether a cell is on the sparse pattern that marks the surroundings: every fourth column of
    /// every second row.
    fn is_on_stipple(&self, column: i32, row: i32) -> bool {
        let scrolled_column = column + self.scroll.x / self.cell_size.x;
        let scrolled_row = row + self.scroll.y / self.cell_size.y;
        scrolled_column.rem_euclid(4) == 2 && scrolled_row.rem_euclid(2) == 1
    }

    fn render_symbol(&self, symbol: &Symbol, area: layout::Rect, buffer: &mut Buffer) {
        if !self.bounds.contains(symbol.position) {
            return;
        }
        let column = area.x + symbol.position.x as u16;
        let row = area.y + (symbol.position.y / HALF_BLOCK_CELL.y) as u16;
        if let Some(cell) = buffer.cell_mut((column, row)) {
            cell.set_symbol(symbol.text);
            cell.set_bg(self.cell_color_at(symbol.position));
            cell.set_fg(theme::color(symbol.color));
            cell.modifier = Modifier::BOLD;
        }
    }

    /// Like [`Self::rgb_at`], but an index is left for the terminal layer to look up.
    fn cell_color_at(&self, position: Point) -> Color {
        let dot = self.get(position);
        dot.cell_color().unwrap_or_else(|| theme::color(self.backdrop(dot, position)))
    }

    /// The real pixels of the view, which is in this area of the screen.
    pub fn into_surface(mut self, id: u8, area: layout::Rect, dac: &Dac) -> Surface {
        let pixels = self.take_pixels(dac);
        let cells = self.covered_cells(area);

        // Positions on a surface count from its own top left pixel, and not from the view's.
        let corner = self.bounds.min;
        for figure in &mut self.figures {
            figure.position = figure.position - corner;
        }
        Surface {
            id,
            cells,
            cell_size: self.cell_size,
            origin: self.scroll + corner,
            pixels,
            figures: self.figures,
            visible: Vec::new(),
        }
    }

    /// The real pixels of a view that is printed by itself. It has no place on the editor's screen,
    /// and no other surface to be told from.
    pub fn into_standalone_surface(self, dac: &Dac) -> Surface {
        let unused_id = 0;
        let unused_area = layout::Rect::ZERO;
        self.into_surface(unused_id, unused_area, dac)
    }

    /// Takes the dots out and turns each into `0xRRGGBB`. There can be millions, so this works in
    /// place and skips the rows that are RGB already.
    fn take_pixels(&mut self, dac: &Dac) -> Vec<u32> {
        let corner = self.bounds.min;
        let mut dots = std::mem::take(&mut self.dots);
        for (y, row) in (corner.y..).zip(dots.chunks_mut(self.width)) {
            if Dot::are_all_rgb(row) {
                continue;
            }
            for (x, dot) in (corner.x..).zip(row) {
                if !dot.is_rgb() {
                    *dot = self.resolve(*dot, Point::new(x, y), dac).into();
                }
            }
        }
        dots.into_iter().map(Dot::to_hex).collect()
    }

    /// The cells of the screen that the dots cover, if the view is in this area.
    fn covered_cells(&self, area: layout::Rect) -> layout::Rect {
        let Rect { min, max } = self.bounds;
        let size = max - min + Point::new(1, 1);
        let columns = |dots: i32| (dots / self.cell_size.x) as u16;
        let rows = |dots: i32| (dots / self.cell_size.y) as u16;
        let left = area.x + columns(min.x);
        let top = area.y + rows(min.y);
        layout::Rect::new(left, top, columns(size.x), rows(size.y))
    }
}
