//! The colour field, in which hue changes from left to right, and lightness from top to bottom.
//! It is drawn in half blocks, so each cell shows two colours.

use ratatui::layout::{Position, Rect};

use super::Panel;
use crate::color::hsl;
use crate::picture::Rgb;
use crate::ui::screen::{Screen, Target};
use crate::ui::theme;

/// The range of hues, in degrees.
const FULL_CIRCLE: f32 = 360.0;
/// The lightness of white, in percent.
const MAX_LIGHTNESS: f32 = 100.0;

/// The field has the chosen colour's saturation, rounded to a multiple of this.
const SATURATION_STEP: f32 = 10.0;
/// A grey field would show no hues, so it has at least this much saturation.
const MIN_SATURATION: f32 = 20.0;
/// With coarse gradients the field always has this saturation, so that it is sent only once.
const FIXED_SATURATION: u8 = 70;

/// The colour at a position in a field that fills `area`. The position is counted from the field's
/// top left, and `dot_row` is in half blocks.
pub fn color_at(area: Rect, saturation: u8, column: u16, dot_row: u16) -> Rgb {
    let hue = FULL_CIRCLE * f32::from(column) / f32::from(area.width);
    // Measuring to the middle of the dot keeps pure white and pure black out of the field.
    let dot_middle = f32::from(dot_row) + 0.5;
    let lightness = MAX_LIGHTNESS - MAX_LIGHTNESS * dot_middle / f32::from(2 * area.height);
    hsl::to_rgb([hue, saturation.into(), lightness])
}

/// The cell of the field that is nearest to a hue and a lightness, counted from its top left.
fn nearest_cell(area: Rect, hue: f32, lightness: f32) -> Position {
    let column = (hue / FULL_CIRCLE * f32::from(area.width)).round() as u16;
    let row = ((MAX_LIGHTNESS - lightness) / MAX_LIGHTNESS * f32::from(area.height)) as u16;
    // Hue goes around, so the first column comes after the last.
    Position { x: column % area.width.max(1), y: row.min(area.height.saturating_sub(1)) }
}

impl Panel<'_> {
    /// Draws the field, with a cross where the chosen colour is.
    pub(super) fn draw_field(&self, screen: &mut Screen, area: Rect) {
        let chosen = self.editor.page.document().palette()[self.editor.colors.foreground];
        let [hue, chosen_saturation, lightness] = hsl::from_rgb(chosen);
        let saturation = self.field_saturation(chosen_saturation);
        let cross = nearest_cell(area, hue, lightness);

        for y in 0..area.height {
            let mut row = screen.row(area, y.into());
            for x in 0..area.width {
                let top = color_at(area, saturation, x, 2 * y);
                let bottom = color_at(area, saturation, x, 2 * y + 1);
                let background = theme::PLAIN.bg(theme::color(top));
                if Position::new(x, y) == cross {
                    row.put("+", background.fg(theme::color(top.contrasting())));
                } else {
                    row.put("▄", background.fg(theme::color(bottom)));
                }
            }
        }
        screen.add_hotspot(area, Target::ColorField { saturation });
    }

    /// The saturation of all the colours in the field, in percent.
    fn field_saturation(&self, chosen_saturation: f32) -> u8 {
        if self.coarse_gradients {
            return FIXED_SATURATION;
        }
        let rounded = (chosen_saturation / SATURATION_STEP).round() * SATURATION_STEP;
        rounded.max(MIN_SATURATION) as u8
    }
}
