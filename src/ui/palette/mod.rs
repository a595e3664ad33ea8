//! The palette panel: the swatches, the chosen colour's facts, its sliders, and a colour field.

mod facts;
pub mod field;
mod sliders;
mod swatches;

use ratatui::layout::{Constraint, Layout, Margin, Rect};

use super::screen::Screen;
use crate::editor::Editor;
use crate::editor::palette_panel::SwatchGrid;
use swatches::Grid;

const FACTS_WIDTH: u16 = 12;
const SLIDERS_WIDTH: u16 = 40;
const FIELD_WIDTH: u16 = 36;
const GAP: u16 = 2;
/// Three sliders with a row after each.
const SIDE_HEIGHT: u16 = 6;

/// What the parts of the panel draw from.
pub struct Panel<'a> {
    pub editor: &'a Editor,

    /// Whether a change of colour is otherwise so cheap to send that gradients must be too.
    pub coarse_gradients: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Arrangement {
    /// SwatchGrid, then sliders, then facts, each across the screen.
    Stacked,
    /// The facts beside the swatches, and the sliders below both.
    Narrow,
    /// All side by side.
    Wide { has_field: bool },
}

fn arrange(screen: Rect, swatches: SwatchGrid) -> (Arrangement, Grid) {
    let (room, least) = (screen.width.saturating_sub(2), 2 * swatches.columns as u16);
    let beside_facts = room.saturating_sub(FACTS_WIDTH + GAP);
    let beside_sliders = beside_facts.saturating_sub(SLIDERS_WIDTH + GAP);
    let beside_field = beside_sliders.saturating_sub(FIELD_WIDTH + GAP);
    if beside_sliders >= least && screen.width >= 110 {
        let has_field = beside_field >= least;
        let room = if has_field { beside_field } else { beside_sliders };
        (Arrangement::Wide { has_field }, Grid::new(swatches, room, SIDE_HEIGHT - 1))
    } else if swatches.rows() == 1 {
        (Arrangement::Stacked, Grid::new(swatches, room, if screen.height < 30 { 2 } else { 3 }))
    } else {
        (Arrangement::Narrow, Grid::new(swatches, beside_facts, 1))
    }
}

pub fn height(screen: Rect, editor: &Editor) -> u16 {
    let rows = match arrange(screen, SwatchGrid::new(&editor.page, &editor.colors)) {
        (Arrangement::Stacked, grid) => grid.height() + 2,
        (Arrangement::Narrow, grid) => grid.height().max(SIDE_HEIGHT + 1) + 1,
        (Arrangement::Wide { .. }, grid) => grid.height().max(SIDE_HEIGHT),
    };
    rows.min(screen.height.saturating_sub(3))
}

impl Panel<'_> {
    pub fn draw(&self, screen: &mut Screen, area: Rect) {
        let (arrangement, grid) =
            arrange(screen.buffer.area, SwatchGrid::new(&self.editor.page, &self.editor.colors));
        let area = area.inner(Margin::new(1, 0));
        let across = |row: Option<Rect>| {
            Layout::horizontal([Constraint::Fill(1); 3]).spacing(GAP).areas(row.unwrap_or_default())
        };
        let beside = |area: Rect, width: u16| -> [Rect; 2] {
            Layout::horizontal([Constraint::Length(width), Constraint::Fill(1)])
                .spacing(GAP)
                .areas(area)
        };
        self.draw_swatches(screen, area, grid);
        let [_, rest] = beside(area, grid.width());
        let sliders: [Rect; 3] = match arrangement {
            Arrangement::Stacked => {
                self.draw_facts_in_a_row(screen, area.rows().next_back().unwrap_or_default());
                across(area.rows().nth_back(1))
            }
            Arrangement::Narrow => {
                let side = Rect { height: rest.height.saturating_sub(1), ..rest };
                self.draw_facts(screen, side, true);
                across(area.rows().next_back())
            }
            Arrangement::Wide { has_field } => {
                let [facts, rest] = beside(rest, FACTS_WIDTH);
                let field_width = if has_field { FIELD_WIDTH + GAP } else { 0 };
                let [sliders, field] = beside(rest, rest.width.saturating_sub(field_width).min(72));
                self.draw_facts(screen, facts, false);
                self.draw_legend(&mut screen.row(sliders, usize::from(area.height.max(1) - 1)));
                if has_field {
                    self.draw_field(screen, field);
                }
                [0, 2, 4].map(|number| sliders.rows().nth(number).unwrap_or_default())
            }
        };
        for (slider, area) in sliders.into_iter().enumerate() {
            self.draw_slider(screen, area, slider);
        }
    }
}
