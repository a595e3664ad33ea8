//! What is known of the chosen colour, and what the marks mean.

use ratatui::layout::Rect;
use ratatui::style::{Color, Style};

use super::Panel;
use super::swatches::Mark;
use crate::codec::text::count;
use crate::editor::sliders::ColorModel;
use crate::ui::screen::{Row, Screen, width};
use crate::ui::theme;

/// Its text and style, and the command that a click runs.
type Fact = (String, Style, &'static str);

impl Panel<'_> {
    /// In lines of at most twelve columns.
    fn facts(&self) -> [Vec<Fact>; 4] {
        let (editor, document) = (self.editor, self.editor.page.document());
        let (range, index, mixer) =
            (editor.colors.range(), editor.colors.foreground, &editor.palette_panel);
        let inexact = if self.has_mark(index, Mark::Inexact) { "~" } else { "" };
        let name = match range.len() {
            _ if usize::from(range.first) >= editor.page.color_count() => {
                vec![("free slot".into(), theme::PLAIN, "palette add")]
            }
            1 => vec![
                (index.to_string(), theme::TITLE, "color"),
                (format!("#{}{inexact}", document.palette()[index]), theme::PLAIN, "hex"),
            ],
            _ => vec![(range.to_string(), theme::TITLE, "color")],
        };
        let pixels = match self.editor.page.usage()[range.as_usize_range()].iter().sum::<u32>() {
            0 => "unused".to_owned(),
            pixels => format!("{pixels} px"),
        };
        let cycle = document.meta.moving_cycles().find(|cycle| cycle.range.contains(index));
        let role = match (mixer.held, cycle) {
            (Some(held), _) => format!("held {held}"),
            (_, Some(cycle)) => format!("cycles {}", cycle.range),
            _ if self.has_mark(index, Mark::Transparent) => "transparent".to_owned(),
            _ => pixels,
        };
        let lit = |model| if mixer.model == model { theme::PLAIN } else { theme::FAINT };
        [
            name,
            vec![(role, theme::DIM, "histogram")],
            vec![(count(mixer.depth.bits().into(), "bit"), theme::DIM, "depth")],
            vec![
                ("RGB".into(), lit(ColorModel::Rgb), "slider select r"),
                ("HSL".into(), lit(ColorModel::Hsl), "slider select h"),
            ],
        ]
    }

    fn legend(&self) -> Vec<(&'static str, &'static str)> {
        let is_shown = |&mark: &Mark| (0..=255).any(|index| self.has_mark(index, mark));
        Mark::ALL.into_iter().filter(is_shown).map(Mark::sign_and_meaning).collect()
    }

    /// At the end of the row.
    pub(super) fn draw_legend(&self, row: &mut Row) {
        let legend = self.legend();
        row.leave(legend.iter().map(|(_, meaning)| width(meaning) + 4).sum());
        for entry in legend {
            put_meaning(row.skip(2), entry);
        }
    }

    pub(super) fn draw_facts_in_a_row(&self, screen: &mut Screen, area: Rect) {
        let mut row = screen.row(area, 0);
        for line in self.facts() {
            put_facts(&mut row, &line);
            row.skip(1);
        }
        self.draw_legend(&mut row);
    }

    /// Below the colour itself, which takes the rows that are left.
    pub(super) fn draw_facts(&self, screen: &mut Screen, area: Rect, with_legend: bool) {
        let (facts, legend) = (self.facts(), if with_legend { self.legend() } else { Vec::new() });
        let tall = usize::from(area.height).saturating_sub(facts.len() + legend.len()).clamp(1, 4);
        let color = theme::PLAIN.bg(Color::Indexed(self.editor.colors.foreground));
        screen.fill(Rect { height: tall as u16, ..area }.intersection(area), color);
        for (number, line) in facts.iter().enumerate() {
            put_facts(&mut screen.row(area, tall + number), line);
        }
        for (number, entry) in legend.into_iter().enumerate() {
            put_meaning(&mut screen.row(area, tall + facts.len() + number), entry);
        }
    }
}

fn put_facts(row: &mut Row, facts: &[Fact]) {
    for (text, style, command) in facts {
        row.button(text, *style, command).skip(1);
    }
}

fn put_meaning(row: &mut Row, (sign, meaning): (&str, &str)) {
    row.put(sign, theme::DIM).skip(1).put(meaning, theme::FAINT);
}
