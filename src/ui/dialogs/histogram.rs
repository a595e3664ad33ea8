//! A bar for each colour, as high as it is used.

use ratatui::style::Color;

use super::{Overlay, Reply};
use crate::editor::Editor;
use crate::editor::Side;
use crate::keys::{Key, KeyCode};
use crate::ui::screen::{Screen, Target};
use crate::ui::theme;

pub struct Histogram {
    usage: [u32; 256],
    colors: usize,
    /// The bars in a band, as last drawn.
    across: usize,
}

impl Histogram {
    pub fn new(editor: &Editor) -> Self {
        let document = editor.page.document();
        let usage = document.usage();
        let last = usage
            .iter()
            .rposition(|&pixels| pixels > 0)
            .unwrap_or(0)
            .max(document.palette().last_non_black().into());
        Self { usage, colors: last + 1, across: 1 }
    }
}

impl Overlay for Histogram {
    fn draw(&mut self, screen: &mut Screen, editor: &Editor) {
        const EIGHTHS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
        let room = screen.above_status();
        let columns = usize::from(room.width.saturating_sub(4)).max(1);
        self.across = self.colors.min(1 << columns.ilog2());
        let (bands, size) = (self.colors.div_ceil(self.across), (columns / self.across).min(4));
        let high = (usize::from(room.height.saturating_sub(3)) / bands).clamp(2, 12) - 1;
        let inside = screen.dialog(
            (self.across * size).max(52) as u16 + 4,
            (bands * (high + 1)) as u16 + 3,
            "Usage, on a square-root scale",
        );

        let (most, total) = (
            self.usage.iter().fold(1, |most, &pixels| pixels.max(most)),
            self.usage.iter().sum::<u32>(),
        );
        let eighths = |pixels: u32| {
            ((f64::from(pixels) / f64::from(most)).sqrt() * 8.0 * high as f64).ceil() as usize
        };
        for (band, line) in (0..bands).flat_map(|band| (0..=high).map(move |line| (band, line))) {
            let mut row = screen.row(inside, band * (high + 1) + line);
            for (index, &pixels) in self.usage[..self.colors]
                .iter()
                .enumerate()
                .skip(band * self.across)
                .take(self.across)
            {
                let chosen = index == usize::from(editor.colors.foreground);
                let (text, style) = match high - line {
                    0 => {
                        (if chosen { "■" } else { " " }, theme::KEY.bg(Color::Indexed(index as u8)))
                    }
                    level => (
                        EIGHTHS[eighths(pixels).saturating_sub(8 * (level - 1)).min(8)],
                        if chosen { theme::KEY } else { theme::DIM },
                    ),
                };
                row.clickable(Target::Item(index), |row| row.put(&text.repeat(size), style));
            }
        }
        let pixels = self.usage[usize::from(editor.colors.foreground)];
        let facts = format!(
            "Colour {}: {pixels} pixels, {:.2}%",
            editor.colors.foreground,
            100.0 * f64::from(pixels) / f64::from(total)
        );
        let unused = format!(
            "  {} unused",
            self.usage[..self.colors].iter().filter(|&&pixels| pixels == 0).count()
        );
        screen.row(inside, bands * (high + 1)).put(&facts, theme::PLAIN).put(&unused, theme::DIM);
    }

    fn hints(&self) -> Vec<(String, String)> {
        super::hints(&[("left right", "choose a colour"), ("esc", "close")])
    }

    fn key(&mut self, key: Key, editor: &mut Editor) -> Reply {
        let by = match key.code {
            KeyCode::Left | KeyCode::Char('h') => -1,
            KeyCode::Right | KeyCode::Char('l') => 1,
            KeyCode::Up | KeyCode::Char('k') => -(self.across as isize),
            KeyCode::Down | KeyCode::Char('j') => self.across as isize,
            _ => return Reply::Close,
        };
        self.click(
            (isize::from(editor.colors.foreground) + by).rem_euclid(self.colors as isize) as usize,
            editor,
        )
    }

    fn click(&mut self, index: usize, editor: &mut Editor) -> Reply {
        editor.colors.choose(Side::Foreground, index as u8);
        Reply::Stay
    }
}
