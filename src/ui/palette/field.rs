//! The field of hue across and lightness down.

use ratatui::layout::Rect;

use super::Panel;
use crate::color::hsl;
use crate::picture::Rgb;
use crate::ui::screen::{Screen, Target};
use crate::ui::theme;

/// Greys would show no hues, so the field has at least this much saturation.
const PALEST: f32 = 20.0;
/// A thrifty field keeps to this saturation, and so is sent only once.
const STEADY: f32 = 70.0;

/// The colour of a dot, of which a cell has two.
pub fn color_at(area: Rect, saturation: u8, column: u16, dot: u16) -> Rgb {
    let hue = 360.0 * f32::from(column) / f32::from(area.width);
    let lightness = 100.0 - 100.0 * (f32::from(dot) + 0.5) / f32::from(2 * area.height);
    hsl::to_rgb([hue, saturation.into(), lightness])
}

impl Panel<'_> {
    pub(super) fn draw_field(&self, screen: &mut Screen, area: Rect) {
        let [hue, own, lightness] =
            hsl::from_rgb(self.editor.page.document().palette()[self.editor.colors.foreground]);
        let saturation =
            if self.coarse_gradients { STEADY } else { ((own / 10.0).round() * 10.0).max(PALEST) }
                as u8;
        let at_column = (hue / 360.0 * f32::from(area.width)).round() as u16 % area.width.max(1);
        let at_row = (((100.0 - lightness) / 100.0 * f32::from(area.height)) as u16)
            .min(area.height.saturating_sub(1));
        for line in 0..area.height {
            let mut row = screen.row(area, line.into());
            for column in 0..area.width {
                let [top, bottom] =
                    [0, 1].map(|half| color_at(area, saturation, column, 2 * line + half));
                let is_here = (column, line) == (at_column, at_row);
                let (sign, ink) = if is_here { ("+", top.contrasting()) } else { ("▄", bottom) };
                row.put(sign, theme::PLAIN.bg(theme::color(top)).fg(theme::color(ink)));
            }
        }
        screen.hot(area, Target::Field { saturation });
    }
}
