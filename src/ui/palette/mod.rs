//! The palette panel: the swatches, information about the chosen colour, three sliders that change
//! it, and on a wide screen a field to pick it from.

pub mod field;
mod info;
mod layout;
mod marks;
mod sliders;
mod swatches;

use ratatui::layout::{Constraint, Layout, Margin, Rect};

use super::screen::Screen;
use crate::editor::Editor;
use crate::editor::sliders::SLIDER_COUNT;
use layout::{Arrangement, FIELD_WIDTH, GAP, INFO_WIDTH, MAX_SLIDER_WIDTH, PanelLayout};

/// The panel never takes the last few rows of the screen, which the other parts need.
const RESERVED_SCREEN_ROWS: u16 = 3;

/// The palette panel, ready to be drawn. Each of its parts adds methods in its own file.
pub struct Panel<'a> {
    pub editor: &'a Editor,
    /// Whether the sliders and the field are simplified, so that few of their cells change with
    /// the colour. That pays when the terminal holds the palette, because a change of colour is
    /// otherwise very cheap to send.
    pub coarse_gradients: bool,
}

/// How many rows the panel takes while it is open.
pub fn height(screen: Rect, editor: &Editor) -> u16 {
    let wanted = PanelLayout::new(screen, editor).height();
    wanted.min(screen.height.saturating_sub(RESERVED_SCREEN_ROWS))
}

impl Panel<'_> {
    /// Draws the whole panel, in the arrangement that suits the screen.
    pub fn draw(&self, screen: &mut Screen, area: Rect) {
        let layout = PanelLayout::new(screen.buffer.area, self.editor);
        let area = area.inner(Margin::new(layout::MARGIN, 0));
        self.draw_swatches(screen, area, layout.swatches);

        let [_, beside_swatches] = split_columns(area, layout.swatches.width());
        match layout.arrangement {
            Arrangement::Stacked => {
                self.draw_info_row(&mut screen.row(row_from_bottom(area, 0), 0));
                self.draw_sliders_side_by_side(screen, row_from_bottom(area, 1));
            }
            Arrangement::Narrow => {
                let above_sliders = beside_swatches.height.saturating_sub(1);
                let info = Rect { height: above_sliders, ..beside_swatches };
                self.draw_info_column(screen, info, &self.marks_in_use());
                self.draw_sliders_side_by_side(screen, row_from_bottom(area, 0));
            }
            Arrangement::Wide { has_field } => {
                let [info, rest] = split_columns(beside_swatches, INFO_WIDTH);
                let room_for_field = if has_field { GAP + FIELD_WIDTH } else { 0 };
                let slider_width = rest.width.saturating_sub(room_for_field).min(MAX_SLIDER_WIDTH);
                let [sliders, field] = split_columns(rest, slider_width);
                let last_line = usize::from(area.height.saturating_sub(1));

                // The legend goes below the sliders, so the column has none.
                self.draw_info_column(screen, info, &[]);
                self.draw_legend_at_end(&mut screen.row(sliders, last_line));
                if has_field {
                    self.draw_field(screen, field);
                }
                self.draw_sliders_stacked(screen, sliders);
            }
        }
    }

    /// Draws the sliders in a single row, which they share equally.
    fn draw_sliders_side_by_side(&self, screen: &mut Screen, row: Rect) {
        let layout = Layout::horizontal([Constraint::Fill(1); SLIDER_COUNT]).spacing(GAP);
        let areas: [Rect; SLIDER_COUNT] = layout.areas(row);
        for (slider, area) in areas.into_iter().enumerate() {
            self.draw_slider(&mut screen.row(area, 0), slider);
        }
    }

    /// Draws the sliders one below the other, with a row between them.
    fn draw_sliders_stacked(&self, screen: &mut Screen, area: Rect) {
        for slider in 0..SLIDER_COUNT {
            self.draw_slider(&mut screen.row(area, 2 * slider), slider);
        }
    }
}

/// Splits an area into a left part of this width and the rest, with a gap between them.
fn split_columns(area: Rect, left_width: u16) -> [Rect; 2] {
    let widths = [Constraint::Length(left_width), Constraint::Fill(1)];
    Layout::horizontal(widths).spacing(GAP).areas(area)
}

/// A row of an area, counted from 0 at the bottom. It is empty if the area has no such row.
fn row_from_bottom(area: Rect, number: usize) -> Rect {
    area.rows().nth_back(number).unwrap_or_default()
}
