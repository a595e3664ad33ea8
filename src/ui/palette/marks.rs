//! The marks that appear below swatches, and the legend that explains them.

use super::Panel;
use crate::ui::screen::{Row, text_width};
use crate::ui::theme;

/// Something worth knowing about a palette entry.
#[derive(Clone, Copy)]
pub enum Mark {
    /// Pixels with this index let what is behind them show through.
    Transparent,
    /// No pixel has this index.
    Unused,
    /// The colour cannot be made with the current number of bits per channel.
    Inexact,
}

impl Mark {
    pub const ALL: [Self; 3] = [Self::Transparent, Self::Unused, Self::Inexact];

    /// The character that stands for the mark.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Transparent => "T",
            Self::Unused => "·",
            Self::Inexact => "~",
        }
    }

    /// The word for the mark in the legend.
    fn meaning(self) -> &'static str {
        match self {
            Self::Transparent => "clear",
            Self::Unused => "unused",
            Self::Inexact => "inexact",
        }
    }

    /// Draws the mark's symbol and its meaning.
    pub fn draw_legend_entry(self, row: &mut Row) {
        row.put(self.symbol(), theme::DIM).skip(1).put(self.meaning(), theme::FAINT);
    }

    fn legend_entry_width(self) -> usize {
        text_width(self.symbol()) + 1 + text_width(self.meaning())
    }
}

impl Panel<'_> {
    /// Whether an index is past the palette's last colour, where a new colour can be added.
    pub(super) fn is_free_slot(&self, index: u8) -> bool {
        usize::from(index) >= self.editor.page.color_count()
    }

    /// Whether a mark applies to a palette entry. Free slots have no marks.
    pub(super) fn has_mark(&self, index: u8, mark: Mark) -> bool {
        if self.is_free_slot(index) {
            return false;
        }
        let page = &self.editor.page;
        let document = page.document();
        match mark {
            Mark::Transparent => document.see_through_index() == Some(index),
            Mark::Unused => page.usage()[usize::from(index)] == 0,
            Mark::Inexact => !self.editor.palette_panel.depth.is_exact(document.palette()[index]),
        }
    }

    /// The marks that at least one palette entry has. The legend explains only these.
    pub(super) fn marks_in_use(&self) -> Vec<Mark> {
        let is_in_use = |mark| (0..=u8::MAX).any(|index| self.has_mark(index, mark));
        Mark::ALL.into_iter().filter(|&mark| is_in_use(mark)).collect()
    }

    /// Draws the legend at the right end of a row.
    pub(super) fn draw_legend_at_end(&self, row: &mut Row) {
        const ENTRY_GAP: usize = 2;

        let marks = self.marks_in_use();
        let legend_width = marks.iter().map(|mark| ENTRY_GAP + mark.legend_entry_width()).sum();
        row.align_right(legend_width);
        for mark in marks {
            row.skip(ENTRY_GAP);
            mark.draw_legend_entry(row);
        }
    }
}
