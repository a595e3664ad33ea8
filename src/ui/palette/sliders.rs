//! The sliders. The track of each is a gradient of the colours that moving it would give.

use super::Panel;
use crate::editor::sliders::SliderValues;
use crate::picture::Rgb;
use crate::ui::screen::{Row, Target};
use crate::ui::theme;

/// A coarse gradient has this many bands of colour. A smooth one has a band for each cell.
const COARSE_BAND_COUNT: usize = 6;
/// The greatest width of a band of a coarse gradient.
const MAX_COARSE_BAND_WIDTH: usize = 5;
/// A band of a coarse gradient follows the other two sliders in steps of this many levels.
const COARSE_LEVEL_STEP: i32 = 4;

impl Panel<'_> {
    /// Draws a slider's letter and value, and its track in the rest of the row.
    pub(super) fn draw_slider(&self, row: &mut Row, slider: usize) {
        let state = &self.editor.palette_panel;
        let values = state.slider_values(&self.editor.page, &self.editor.colors);

        let letter = state.model.labels()[slider];
        let label = format!(" {letter} {:3} ", values[slider]);
        let style = if slider == state.active_slider() { theme::SELECTED } else { theme::DIM };
        row.button(&label, style, &format!("slider select {letter}"));

        row.clickable(Target::Slider(slider), |row| {
            self.draw_track(row, slider, values);
            row
        });
    }

    /// Draws a slider's gradient, with a thumb at its value.
    fn draw_track(&self, row: &mut Row, slider: usize, values: SliderValues) {
        let mut width = row.remaining_width();
        let mut band_count = width;
        if self.coarse_gradients {
            width = width.min(COARSE_BAND_COUNT * MAX_COARSE_BAND_WIDTH);
            band_count = COARSE_BAND_COUNT;
        }

        let limit = self.slider_limits()[slider] as usize;
        let last_column = width.saturating_sub(1);
        // Adding half the divisor rounds to the nearest column.
        let thumb_column = (values[slider] as usize * last_column + limit / 2) / limit;

        for column in 0..width {
            let band = column * band_count / width;
            let color = self.band_color(slider, values, band, band_count);
            let style = theme::PLAIN.bg(theme::color(color)).fg(theme::color(color.contrasting()));
            row.put(if column == thumb_column { "┃" } else { " " }, style);
        }
    }

    /// The colour of one band of a slider's gradient, while the sliders stand at `values`.
    fn band_color(
        &self,
        slider: usize,
        mut values: SliderValues,
        band: usize,
        band_count: usize,
    ) -> Rgb {
        let limits = self.slider_limits();
        if self.coarse_gradients {
            // The bands take their steps in turn, so that a nudge repaints only a few cells.
            let phase = (band + 2 * slider) as i32 % COARSE_LEVEL_STEP;
            for (value, limit) in values.iter_mut().zip(limits) {
                *value = round_to_coarse_step(*value, phase).clamp(0, limit);
            }
        }

        let last_band = (band_count - 1).max(1);
        values[slider] = (band * limits[slider] as usize / last_band) as i32;

        let state = &self.editor.palette_panel;
        state.model.color(values, state.depth)
    }

    /// The highest value of each slider.
    fn slider_limits(&self) -> SliderValues {
        let state = &self.editor.palette_panel;
        state.model.limits(state.depth)
    }
}

/// Rounds a level to the middle of its step, which is never more than two levels away. The
/// boundaries between the steps are moved down by `phase` levels.
fn round_to_coarse_step(level: i32, phase: i32) -> i32 {
    let step_start = (level + phase) / COARSE_LEVEL_STEP * COARSE_LEVEL_STEP - phase;
    step_start + COARSE_LEVEL_STEP / 2
}
