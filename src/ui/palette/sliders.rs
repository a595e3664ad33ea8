//! The sliders. Each is a gradient of what moving it would give.

use ratatui::layout::Rect;

use super::Panel;
use crate::ui::screen::{Screen, Target};
use crate::ui::theme;

/// A thrifty gradient has so many steps.
const FEW_STEPS: usize = 6;
/// Each of those follows the other channels only at every so many levels, and they take turns.
/// A nudge then repaints a few cells, and the gradient is never more than two levels off.
const LAG: i32 = 4;

impl Panel<'_> {
    pub(super) fn draw_slider(&self, screen: &mut Screen, area: Rect, slider: usize) {
        let mixer = &self.editor.palette_panel;
        let (values, limits) = (
            self.editor.palette_panel.slider_values(&self.editor.page, &self.editor.colors),
            mixer.model.limits(mixer.depth),
        );
        let (label, is_active) = (mixer.model.labels()[slider], mixer.active_slider() == slider);
        let mut row = screen.row(area, 0);
        row.button(
            &format!(" {label} {:3} ", values[slider]),
            if is_active { theme::SELECTED } else { theme::DIM },
            &format!("slider select {label}"),
        );

        let length = if self.coarse_gradients { row.room().min(5 * FEW_STEPS) } else { row.room() };
        let (steps, limit) =
            (if self.coarse_gradients { FEW_STEPS } else { length }, limits[slider] as usize);
        let thumb = (values[slider] as usize * length.saturating_sub(1) + limit / 2) / limit;
        row.clickable(Target::Slider(slider), |row| {
            for cell in 0..length {
                let step = cell * steps / length;
                let mut shown = values;
                if self.coarse_gradients {
                    let turn = (step + 2 * slider) as i32 % LAG;
                    let lagging =
                        |channel: usize| (values[channel] + turn) / LAG * LAG - turn + LAG / 2;
                    shown =
                        std::array::from_fn(|channel| lagging(channel).clamp(0, limits[channel]));
                }
                shown[slider] = (step * limit / (steps - 1).max(1)) as i32;
                let color = mixer.model.color(shown, mixer.depth);
                let style =
                    theme::PLAIN.bg(theme::color(color)).fg(theme::color(color.contrasting()));
                row.put(if cell == thumb { "┃" } else { " " }, style);
            }
            row
        });
    }
}
