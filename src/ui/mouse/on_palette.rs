//! The mouse on the palette's swatches, sliders and colour field.

use ratatui::layout::Rect;

use crate::editor::sliders::ColorModel;
use crate::picture::Rgb;
use crate::ui::input::CELL_MIDDLE;
use crate::ui::palette::field;
use crate::ui::{App, Button, Mouse};

impl App {
    /// Makes a colour the foreground, or the background for the right button. With any modifier,
    /// the other buttons extend the selected range to it instead.
    pub(super) fn click_swatch(&mut self, index: u8, button: Button, mouse: Mouse) {
        if button == Button::Right {
            self.run(&format!("background {index}"));
        } else if mouse.modifiers.is_empty() {
            self.run(&format!("color {index}"));
        } else {
            self.extend_color_range(index);
        }
    }

    pub(super) fn extend_color_range(&mut self, index: u8) {
        self.run(&format!("range extend {index}"));
    }

    /// Makes a slider the active one, and sets it to where the mouse is along its track.
    pub(super) fn move_slider(&mut self, slider: usize, track: Rect, mouse: Mouse) {
        let panel = &self.runner.editor.palette_panel;
        let limit = panel.model.limits(panel.depth)[slider];

        // This is at least 1, since it is divided by.
        let last_column = i32::from(track.width.max(2) - 1);
        let column = i32::from(mouse.column.saturating_sub(track.x)).min(last_column);
        // Adding half the divisor rounds to the nearest value.
        let value = (column * limit + last_column / 2) / last_column;

        let name = self.slider_name(slider);
        self.run(&format!("slider select {name}; slider set {value}"));
    }

    pub(super) fn nudge_slider(&mut self, slider: usize, steps: i32) {
        let name = self.slider_name(slider);
        self.run(&format!("nudge {name} {steps}"));
    }

    /// The letter by which commands know a slider of the current colour model.
    fn slider_name(&self, slider: usize) -> char {
        self.runner.editor.palette_panel.model.labels()[slider].to_ascii_lowercase()
    }

    /// Changes the foreground's palette entry to the colour that the field shows under the mouse.
    pub(super) fn pick_from_field(&mut self, area: Rect, saturation: u8, mouse: Mouse) {
        let editor = &self.runner.editor;
        let panel = &editor.palette_panel;

        let current = editor.page.document().palette()[editor.colors.foreground];
        let wanted = field_color_under(area, saturation, mouse);
        let current_levels = ColorModel::Rgb.values(current, panel.depth);
        let wanted_levels = ColorModel::Rgb.values(wanted, panel.depth);
        let [red, green, blue] = std::array::from_fn(|i| wanted_levels[i] - current_levels[i]);

        // The colour is set by nudges because a run of them, and so a whole drag, is one undo
        // step. A nudge also activates its slider, so the active one is selected again.
        let active_slider = panel.model.labels()[panel.active_slider()];
        self.run(&format!(
            "nudge r {red}; nudge g {green}; nudge b {blue}; slider select {active_slider}"
        ));
    }
}

/// The colour of the field under the mouse, or at its nearest edge if a drag has left it.
fn field_color_under(area: Rect, saturation: u8, mouse: Mouse) -> Rgb {
    let column = mouse.column.clamp(area.x, area.right() - 1) - area.x;
    let row = mouse.row.clamp(area.y, area.bottom() - 1) - area.y;
    let is_lower_half = mouse.offset_in_cell.is_some_and(|(_, down)| down >= CELL_MIDDLE);
    let dot_row = if is_lower_half { 2 * row + 1 } else { 2 * row };
    field::color_at(area, saturation, column, dot_row)
}
