//! The swatches, one for each palette entry. Marks go in a row below the swatches, so that they do
//! not cover the colours.

use ratatui::layout::Rect;
use ratatui::style::Color;

use super::Panel;
use super::layout::SwatchLayout;
use super::marks::Mark;
use crate::ui::screen::{Row, Screen, Target};
use crate::ui::theme;

impl Panel<'_> {
    /// Draws the swatches and their marks, from the top left of an area.
    pub(super) fn draw_swatches(&self, screen: &mut Screen, area: Rect, layout: SwatchLayout) {
        let chosen_row = layout.row_of(self.editor.colors.foreground);
        // A line is a row of cells. Those that do not fit in the area are empty, and take no text.
        let mut lines = area.rows();
        let mut next_line = || lines.next().unwrap_or_default();

        for grid_row in 0..layout.grid.rows() {
            for y in 0..layout.swatch_height {
                let line = next_line();
                self.draw_swatch_line(screen, line, layout, grid_row, y);
                if layout.is_dense() && grid_row == chosen_row {
                    draw_row_pointer(screen, line);
                }
            }
            if !layout.is_dense() {
                self.draw_marks(&mut screen.row(next_line(), 0), layout, grid_row);
            }
        }
        if layout.is_dense() {
            self.draw_marks(&mut screen.row(next_line(), 0), layout, chosen_row);
        }
    }

    /// Draws one line of cells of a row of swatches, `y` cells below the top of the swatches.
    fn draw_swatch_line(
        &self,
        screen: &mut Screen,
        line: Rect,
        layout: SwatchLayout,
        grid_row: usize,
        y: u16,
    ) {
        let mut cells = Rect { width: layout.swatch_width, ..line };
        for index in layout.indices_in_row(grid_row) {
            let mut row = screen.row(cells, 0);
            if self.is_free_slot(index) {
                draw_free_slot(&mut row, layout, y);
            } else {
                self.draw_swatch(&mut row, layout, index);
            }
            cells.x += layout.swatch_width;
        }
    }

    /// Draws one line of cells of a colour's swatch.
    fn draw_swatch(&self, row: &mut Row, layout: SwatchLayout, index: u8) {
        let color = self.editor.page.document().palette()[index];
        let style = theme::PLAIN.bg(Color::Indexed(index)).fg(theme::color(color.contrasting()));
        let text = self.swatch_text(layout, index);
        row.clickable(Target::Swatch(index), |row| row.put(&text, style));
    }

    /// The characters that fill a swatch, which are mostly spaces.
    ///
    /// In a dense grid, the row of marks can be far from the swatches, so hairlines show the
    /// selection too. They run below a selected range, and along the edges of the chosen colour's
    /// two neighbours.
    fn swatch_text(&self, layout: SwatchLayout, index: u8) -> String {
        let width = usize::from(layout.swatch_width);
        if !layout.is_dense() || width < 2 {
            return " ".repeat(width);
        }
        if self.is_in_selected_range(index) {
            return "▁".repeat(width);
        }

        let chosen = self.editor.colors.foreground;
        let is_neighbor =
            index.abs_diff(chosen) == 1 && layout.row_of(index) == layout.row_of(chosen);
        if !is_neighbor {
            " ".repeat(width)
        } else if index < chosen {
            format!("{:>width$}", "▕")
        } else {
            format!("{:<width$}", "▏")
        }
    }

    /// Draws what goes below a row of swatches: an arrow for the chosen colour, a bar for the
    /// selected range, and the marks of every other colour.
    fn draw_marks(&self, row: &mut Row, layout: SwatchLayout, grid_row: usize) {
        let width = usize::from(layout.swatch_width);
        // It takes two arrows to be in the middle of an even width.
        let arrow = if width.is_multiple_of(2) { "▲▲" } else { "▲" };

        for index in layout.indices_in_row(grid_row) {
            let is_chosen = index == self.editor.colors.foreground;
            let is_in_range = self.is_in_selected_range(index);
            let text = match (is_chosen, is_in_range) {
                (true, true) => format!("{arrow:━^width$}"),
                (true, false) => format!("{arrow:^width$}"),
                (false, true) => "━".repeat(width),
                (false, false) => format!("{:^width$}", self.mark_symbols(index, width)),
            };
            let style = if is_chosen || is_in_range { theme::KEY } else { theme::DIM };
            row.clickable(Target::Swatch(index), |row| row.put(&text, style));
        }
    }

    /// The symbols of a colour's marks, as many as fit in `width` columns.
    fn mark_symbols(&self, index: u8, width: usize) -> String {
        let marks = Mark::ALL.into_iter().filter(|&mark| self.has_mark(index, mark));
        marks.take(width).map(Mark::symbol).collect()
    }

    /// Whether several colours are selected, and this is one of them.
    fn is_in_selected_range(&self, index: u8) -> bool {
        let range = self.editor.colors.range();
        range.len() > 1 && range.contains(index)
    }
}

/// Draws one line of cells of a free slot, `y` cells below its top. It is a button that adds a
/// colour, with its label on the middle line.
fn draw_free_slot(row: &mut Row, layout: SwatchLayout, y: u16) {
    const LABEL: &str = "add";

    let width = usize::from(layout.swatch_width);
    let is_middle_line = y == (layout.swatch_height - 1) / 2;
    let label = if !is_middle_line {
        ""
    } else if width >= LABEL.len() {
        LABEL
    } else {
        "+"
    };
    row.button(&format!("{label:^width$}"), theme::DIM.bg(theme::FREE_SLOT), "palette add");
}

/// Draws an arrow in the margin to the left of a line, to show which row the marks belong to.
fn draw_row_pointer(screen: &mut Screen, line: Rect) {
    if !line.is_empty() {
        let from_margin = Rect { x: line.x.saturating_sub(1), ..line };
        screen.row(from_margin, 0).put("›", theme::KEY.bold());
    }
}
