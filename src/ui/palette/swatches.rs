//! The swatches. What there is to say about a colour is said below it, and never on it.

use ratatui::layout::Rect;
use ratatui::style::Color;

use super::Panel;
use crate::editor::palette_panel::SwatchGrid;
use crate::ui::screen::{Row, Screen, Target};
use crate::ui::theme;

#[derive(Clone, Copy)]
pub struct Grid {
    swatches: SwatchGrid,
    /// Of one swatch, in cells.
    width: u16,
    height: u16,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Transparent,
    Unused,
    Inexact,
}

impl Mark {
    pub const ALL: [Self; 3] = [Self::Transparent, Self::Unused, Self::Inexact];

    pub fn sign_and_meaning(self) -> (&'static str, &'static str) {
        match self {
            Self::Transparent => ("T", "clear"),
            Self::Unused => ("·", "unused"),
            Self::Inexact => ("~", "inexact"),
        }
    }
}

impl Grid {
    pub fn new(swatches: SwatchGrid, room: u16, tallest: u16) -> Self {
        let (widest, height) = if swatches.rows() == 1 { (10, tallest) } else { (4, 1) };
        Self { swatches, width: (room / swatches.columns as u16).clamp(1, widest), height }
    }

    /// Many rows share one row of marks, which is about the row that has the cursor.
    fn is_dense(self) -> bool {
        self.swatches.rows() > 3
    }

    pub fn width(self) -> u16 {
        self.width * self.swatches.columns as u16
    }

    pub fn height(self) -> u16 {
        let rows = self.swatches.rows() as u16;
        rows * self.height + if self.is_dense() { 1 } else { rows }
    }

    fn indices(self, row: usize) -> impl Iterator<Item = u8> {
        (row * self.swatches.columns..self.swatches.slots)
            .take(self.swatches.columns)
            .map(|index| index as u8)
    }
}

impl Panel<'_> {
    pub(super) fn has_mark(&self, index: u8, mark: Mark) -> bool {
        let document = self.editor.page.document();
        usize::from(index) < self.editor.page.color_count()
            && match mark {
                Mark::Transparent => document.see_through_index() == Some(index),
                Mark::Unused => self.editor.page.usage()[usize::from(index)] == 0,
                Mark::Inexact => {
                    !self.editor.palette_panel.depth.is_exact(document.palette()[index])
                }
            }
    }

    pub(super) fn draw_swatches(&self, screen: &mut Screen, area: Rect, grid: Grid) {
        let chosen_row = usize::from(self.editor.colors.foreground) / grid.swatches.columns;
        let mut lines = area.rows();
        for row in 0..grid.swatches.rows() {
            for line in 0..grid.height {
                let cells = lines.next().unwrap_or_default();
                for (column, index) in (0..).zip(grid.indices(row)) {
                    let swatch =
                        Rect { x: cells.x + column * grid.width, width: grid.width, ..cells };
                    self.draw_swatch(&mut screen.row(swatch, 0), index, grid, line);
                }
                if grid.is_dense() && row == chosen_row && !cells.is_empty() {
                    screen
                        .row(Rect { x: cells.x.saturating_sub(1), ..cells }, 0)
                        .put("›", theme::KEY.bold());
                }
            }
            if !grid.is_dense() {
                self.draw_marks(&mut screen.row(lines.next().unwrap_or_default(), 0), grid, row);
            }
        }
        if grid.is_dense() {
            self.draw_marks(&mut screen.row(lines.next().unwrap_or_default(), 0), grid, chosen_row);
        }
    }

    fn draw_swatch(&self, row: &mut Row, index: u8, grid: Grid, line: u16) {
        let (palette, width) = (self.editor.page.document().palette(), usize::from(grid.width));
        if usize::from(index) >= self.editor.page.color_count() {
            let sign = if line != (grid.height - 1) / 2 {
                ""
            } else if width < 3 {
                "+"
            } else {
                "add"
            };
            row.button(&format!("{sign:^width$}"), theme::DIM.bg(theme::TRACK), "palette add");
            return;
        }
        // Among many, hairlines on the edges of its neighbours set off the chosen colour.
        let (range, chosen) =
            (self.editor.colors.range(), i32::from(self.editor.colors.foreground));
        let is_same_row =
            usize::from(index) / grid.swatches.columns == chosen as usize / grid.swatches.columns;
        let text = match i32::from(index) - chosen {
            _ if !grid.is_dense() || width < 2 => " ".repeat(width),
            _ if range.len() > 1 && range.contains(index) => "▁".repeat(width),
            -1 if is_same_row => format!("{:>width$}", "▕"),
            1 if is_same_row => format!("{:width$}", "▏"),
            _ => " ".repeat(width),
        };
        let style =
            theme::PLAIN.bg(Color::Indexed(index)).fg(theme::color(palette[index].contrasting()));
        row.clickable(Target::Swatch(index), |row| row.put(&text, style));
    }

    fn draw_marks(&self, row: &mut Row, grid: Grid, number: usize) {
        let (range, width) = (self.editor.colors.range(), usize::from(grid.width));
        for index in grid.indices(number) {
            let marks = Mark::ALL.into_iter().filter(|&mark| self.has_mark(index, mark));
            let signs: String = marks.take(width).map(|mark| mark.sign_and_meaning().0).collect();
            let (text, style) = match (
                index == self.editor.colors.foreground,
                range.len() > 1 && range.contains(index),
            ) {
                (true, true) => (format!("{:━^width$}", "▲".repeat(2 - width % 2)), theme::KEY),
                (true, false) => (format!("{:^width$}", "▲".repeat(2 - width % 2)), theme::KEY),
                (false, true) => ("━".repeat(width), theme::KEY),
                (false, false) => (format!("{signs:^width$}"), theme::DIM),
            };
            row.clickable(Target::Swatch(index), |row| row.put(&text, style));
        }
    }
}
