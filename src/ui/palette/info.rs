//! Information about the chosen colour or range: its index and value and how it is used, followed
//! by the depth and the colour model that the sliders work in.

use ratatui::layout::Rect;
use ratatui::style::{Color, Style};

use super::Panel;
use super::marks::Mark;
use crate::codec::text::count;
use crate::editor::sliders::ColorModel;
use crate::ui::screen::{Row, Screen};
use crate::ui::theme;

/// The most rows that the sample of the chosen colour takes.
const MAX_SAMPLE_HEIGHT: usize = 4;

/// A piece of information, which is also a button.
struct InfoItem {
    text: String,
    style: Style,
    /// The command that a click on the text runs.
    command: &'static str,
}

impl InfoItem {
    fn new(text: impl Into<String>, style: Style, command: &'static str) -> Self {
        Self { text: text.into(), style, command }
    }
}

impl Panel<'_> {
    /// Draws all the information in one row, with the legend at its end.
    pub(super) fn draw_info_row(&self, row: &mut Row) {
        for items in self.info_lines() {
            draw_items(row, &items);
            row.skip(1);
        }
        self.draw_legend_at_end(row);
    }

    /// Draws a sample of the chosen colour, the information below it, and then a line of legend
    /// for each of the given marks. The sample takes the rows that the text leaves.
    pub(super) fn draw_info_column(&self, screen: &mut Screen, area: Rect, legend: &[Mark]) {
        let info_lines = self.info_lines();
        let spare_rows = usize::from(area.height).saturating_sub(info_lines.len() + legend.len());
        let sample_height = spare_rows.clamp(1, MAX_SAMPLE_HEIGHT);

        let sample = Rect { height: sample_height as u16, ..area }.intersection(area);
        screen.fill(sample, theme::PLAIN.bg(Color::Indexed(self.editor.colors.foreground)));

        let mut line = sample_height;
        for items in info_lines {
            draw_items(&mut screen.row(area, line), &items);
            line += 1;
        }
        for mark in legend {
            mark.draw_legend_entry(&mut screen.row(area, line));
            line += 1;
        }
    }

    /// The information, in lines that are meant for a column of `INFO_WIDTH`.
    fn info_lines(&self) -> [Vec<InfoItem>; 4] {
        let bits = self.editor.palette_panel.depth.bits();
        [
            self.selection_items(),
            vec![InfoItem::new(self.describe_use(), theme::DIM, "histogram")],
            vec![InfoItem::new(count(bits.into(), "bit"), theme::DIM, "depth")],
            self.color_model_items(),
        ]
    }

    /// Says what is selected: a free slot, a range, or one colour with its hexadecimal value.
    fn selection_items(&self) -> Vec<InfoItem> {
        let range = self.editor.colors.range();
        if self.is_free_slot(range.first) {
            return vec![InfoItem::new("free slot", theme::PLAIN, "palette add")];
        }
        if range.len() > 1 {
            return vec![InfoItem::new(range.to_string(), theme::TITLE, "color")];
        }

        let index = self.editor.colors.foreground;
        let color = self.editor.page.document().palette()[index];
        let mut hex = format!("#{color}");
        if self.has_mark(index, Mark::Inexact) {
            hex.push_str(Mark::Inexact.symbol());
        }
        vec![
            InfoItem::new(index.to_string(), theme::TITLE, "color"),
            InfoItem::new(hex, theme::PLAIN, "hex"),
        ]
    }

    /// Says how the selected colours are used. While colours are held to be copied, swapped or
    /// moved, it names those instead.
    fn describe_use(&self) -> String {
        let page = &self.editor.page;
        let index = self.editor.colors.foreground;

        if let Some(held) = self.editor.palette_panel.held {
            return format!("held {held}");
        }
        let mut cycles = page.document().meta.moving_cycles();
        if let Some(cycle) = cycles.find(|cycle| cycle.range.contains(index)) {
            return format!("cycles {}", cycle.range);
        }
        if self.has_mark(index, Mark::Transparent) {
            return "transparent".to_owned();
        }

        let selected = self.editor.colors.range().as_usize_range();
        let pixel_count: u32 = page.usage()[selected].iter().sum();
        if pixel_count == 0 { "unused".to_owned() } else { format!("{pixel_count} px") }
    }

    /// A button for each colour model. The one that is not in use is faint.
    fn color_model_items(&self) -> Vec<InfoItem> {
        let current = self.editor.palette_panel.model;
        let style = |model| if model == current { theme::PLAIN } else { theme::FAINT };
        // Selecting a slider switches to its model.
        vec![
            InfoItem::new("RGB", style(ColorModel::Rgb), "slider select r"),
            InfoItem::new("HSL", style(ColorModel::Hsl), "slider select h"),
        ]
    }
}

/// Draws items from left to right, with a space after each.
fn draw_items(row: &mut Row, items: &[InfoItem]) {
    for item in items {
        row.button(&item.text, item.style, item.command).skip(1);
    }
}
