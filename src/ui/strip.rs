//! The palette strip below the canvas, between the two chosen colours and their levels.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Style};

use super::screen::{Screen, Target};
use super::{Dac, theme};
use crate::editor::Editor;

pub fn height(screen: Rect) -> u16 {
    if screen.height < 10 { 0 } else { 2 }
}

/// A palette entry as a background, with text that can be read on it.
pub fn swatch(index: u8, dac: &Dac) -> Style {
    Style::new().bg(Color::Indexed(index)).fg(theme::color(dac[usize::from(index)].contrast()))
}

pub fn draw(screen: &mut Screen, area: Rect, editor: &Editor, dac: &Dac) {
    let (palette, depth) = (editor.page.document().palette(), editor.mixer.depth);
    let digits = depth.max().to_string().len().max(2);
    let columns =
        [Constraint::Length(6), Constraint::Fill(1), Constraint::Length(3 * digits as u16 + 4)];
    let [chosen, strip, levels] = Layout::horizontal(columns).areas(area);
    for (number, index) in
        [editor.colors.foreground, editor.colors.background].into_iter().enumerate()
    {
        screen.row(chosen, number).button(
            &format!("{index:^5}"),
            swatch(index, dac),
            "swap-colors",
        );
        let text = depth.levels(palette[index]).map(|level| format!(" {level:digits$}")).concat();
        screen.row(levels, number).button(
            &text,
            if number == 0 { theme::PLAIN } else { theme::DIM },
            "palette-panel",
        );
    }

    // A power of two a row keeps ramps of 8 and 16 whole. What does not fit is paged.
    let fitting = 1 << strip.width.max(1).ilog2();
    let last = palette
        .last_colored()
        .max(editor.colors.foreground)
        .max(editor.colors.background)
        .min(palette.last_index());
    let a_row = (usize::from(last) + 1).div_ceil(2).next_power_of_two().min(fitting);
    let size = (usize::from(strip.width) / a_row).clamp(1, 6);
    let first =
        usize::from(editor.colors.foreground.min(palette.last_index())) / (2 * a_row) * (2 * a_row);
    for number in 0..2 {
        let mut row = screen.row(strip, number);
        for index in (first + number * a_row..palette.len()).take(a_row).map(|index| index as u8) {
            let mark = match index {
                _ if index == editor.colors.foreground => "■",
                _ if index == editor.colors.background => "□",
                _ => "",
            };
            row.clickable(Target::Swatch(index), |row| {
                row.put(&format!("{mark:^size$}"), swatch(index, dac))
            });
        }
    }
}
