//! The screen that one frame is drawn on. Drawing is clipped to it, and notes what can be clicked.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Margin, Rect};
use ratatui::style::Style;
use ratatui::widgets::{Block, BorderType, Clear, Widget};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::raster::{Dots, Pane, Surface};
use super::{Dac, theme};
use crate::codec::text::printable;
use crate::keys::Key;
use crate::picture::Point;

/// What a box keeps around its contents: the border, and a blank column on each side.
const BOX_MARGIN: Margin = Margin::new(2, 1);

/// The columns that a box takes besides its contents, on both sides together.
pub const BOX_MARGIN_COLUMNS: u16 = 2 * BOX_MARGIN.horizontal;

/// The columns or rows that two opposite sides of a border take together.
pub const BORDERS: u16 = 2;

/// Something on the screen that the mouse can act on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    Canvas,
    Navigator,
    /// The swatch of this palette index.
    Swatch(u8),
    /// The palette panel's slider with this number.
    Slider(usize),
    /// A frame in the timeline.
    Cel {
        frame: usize,
        /// The layer, if the click chooses one too.
        layer: Option<usize>,
    },
    /// The palette panel's field of hues and lightnesses.
    ColorField {
        /// The saturation that the field was drawn with, in percent.
        saturation: u8,
    },
    /// A button that runs this command line.
    Command(String),
    /// A button that does the same as pressing this key.
    Key(Key),
    /// The entry of the open dialog with this number.
    Item(usize),
    /// An area that does nothing, but keeps clicks from reaching what is below it.
    Nothing,
}

/// The cells in which the mouse acts on a target.
#[derive(Clone, Debug)]
pub struct Hotspot {
    pub area: Rect,
    pub target: Target,
}

/// A frame that is being drawn: its cells, its real pixels, and what can be clicked in it.
pub struct Screen<'a> {
    pub buffer: &'a mut Buffer,
    /// Where the status line is. Prompts take it over.
    pub status_line: Rect,
    /// Where the menu bar is.
    pub menu_bar: Rect,
    /// What can be clicked, topmost last.
    pub hotspots: Vec<Hotspot>,
    /// The size of a cell, in dots.
    pub cell_size: Point,
    /// The pictures that are shown in real pixels, topmost last.
    pub surfaces: Vec<Surface>,
    /// The dot of the canvas that the user is looking at.
    pub focus: Point,
}

impl<'a> Screen<'a> {
    pub fn new(buffer: &'a mut Buffer, status: Rect, menu_bar: Rect, cell: Point) -> Self {
        Self {
            buffer,
            status_line: status,
            menu_bar,
            hotspots: Vec::new(),
            cell_size: cell,
            surfaces: Vec::new(),
            focus: Point::ZERO,
        }
    }

    /// Draws a view of a picture in an area, as half blocks or as a surface of real pixels.
    pub(super) fn draw_dots(&mut self, pane: Pane, area: Rect, dots: Dots, dac: &Dac) {
        dots.render(area, self.buffer);
        if dots.is_fine() && !area.is_empty() {
            self.surfaces.push(dots.into_surface(pane as u8, area, dac));
        }
    }

    /// The whole area above the status line.
    pub fn above_status(&self) -> Rect {
        Rect { y: 0, height: self.status_line.y, ..self.status_line }
    }

    /// Erases an area and gives it a style.
    pub fn fill(&mut self, area: Rect, style: Style) {
        let area = self.clip(area);
        Clear.render(area, self.buffer);
        self.buffer.set_style(area, style);
    }

    /// Makes an area clickable, on top of all that have been so far.
    pub fn add_hotspot(&mut self, area: Rect, target: Target) {
        self.hotspots.push(Hotspot { area, target });
    }

    /// A writer for one row of an area, counted from 0. A row beyond the area takes no text.
    pub fn row<'s>(&'s mut self, area: Rect, number: usize) -> Row<'s, 'a> {
        let remaining = self.clip(area).rows().nth(number).unwrap_or_default();
        Row { screen: self, remaining }
    }

    /// Draws an empty box and returns the room inside it. The title may be empty. Clicks on the box
    /// do not reach what is below it.
    pub fn draw_box(&mut self, area: Rect, title: &str) -> Rect {
        let area = self.clip(area);
        self.fill(area, theme::DIALOG);
        self.add_hotspot(area, Target::Nothing);
        let border = Block::bordered().border_type(BorderType::Plain).border_style(theme::FAINT);
        border.render(area, self.buffer);

        let inside = area.inner(BOX_MARGIN);
        if !title.is_empty() {
            let max_title_width = usize::from(inside.width.saturating_sub(1));
            let padded_title = format!(" {} ", truncate_start(title, max_title_width));
            let between_corners =
                Rect { x: area.x + 1, width: area.width.saturating_sub(2), ..area };
            self.row(between_corners, 0).put(&padded_title, theme::TITLE);
        }
        inside
    }

    /// Draws an empty box in the middle of the screen, and returns the room inside it. The box has
    /// the given size, or as much of it as fits above the status line.
    pub fn draw_centered_box(&mut self, width: u16, height: u16, title: &str) -> Rect {
        let area = self.above_status().centered(Constraint::Max(width), Constraint::Max(height));
        self.draw_box(area, title)
    }

    /// The part of an area that is on the screen.
    fn clip(&self, area: Rect) -> Rect {
        area.intersection(self.buffer.area)
    }
}

/// Writes text along one row of the screen, from left to right. What does not fit is cut off.
pub struct Row<'s, 'a> {
    screen: &'s mut Screen<'a>,
    /// The cells that have not been written or skipped yet.
    remaining: Rect,
}

impl Row<'_, '_> {
    /// The number of columns that have not been written or skipped yet.
    pub fn remaining_width(&self) -> usize {
        self.remaining.width.into()
    }

    /// The cells that have not been written or skipped yet.
    pub fn remaining_area(&self) -> Rect {
        self.remaining
    }

    /// Writes text and moves past it. Unprintable characters are shown as escapes.
    pub fn put(&mut self, text: &str, style: Style) -> &mut Self {
        if self.remaining.is_empty() {
            return self;
        }
        let Rect { x, y, .. } = self.remaining;
        let max_width = self.remaining_width();
        let (end_x, _) = self.screen.buffer.set_stringn(x, y, printable(text), max_width, style);
        self.skip(usize::from(end_x - x))
    }

    /// Moves to the right, and leaves the cells on the way as they are.
    pub fn skip(&mut self, columns: usize) -> &mut Self {
        let columns = columns.min(self.remaining_width()) as u16;
        self.remaining.x += columns;
        self.remaining.width -= columns;
        self
    }

    /// Skips ahead until no more than `columns` are left, so that text of that width ends at the
    /// right edge.
    pub fn align_right(&mut self, columns: usize) -> &mut Self {
        self.skip(self.remaining_width().saturating_sub(columns))
    }

    /// Calls `write`, and makes all the cells that it writes or skips clickable.
    pub fn clickable(
        &mut self,
        target: Target,
        write: impl FnOnce(&mut Self) -> &mut Self,
    ) -> &mut Self {
        let before = self.remaining;
        write(self);
        let written = Rect { width: before.width - self.remaining.width, ..before };
        self.screen.add_hotspot(written, target);
        self
    }

    /// Writes text that runs a command line when it is clicked.
    pub fn button(&mut self, text: &str, style: Style, command: &str) -> &mut Self {
        self.clickable(Target::Command(command.to_owned()), |row| row.put(text, style))
    }
}

/// The number of columns that [`Row::put`] needs for a text.
pub fn text_width(text: &str) -> usize {
    printable(text).width()
}

/// Fits a text into `columns` by putting an ellipsis in place of its start. The end is kept because
/// that is where names and paths differ.
pub fn truncate_start(text: &str, columns: usize) -> String {
    const ELLIPSIS_WIDTH: usize = 1;

    let text = printable(text);
    if text.width() <= columns {
        return text;
    }
    let mut used_columns = ELLIPSIS_WIDTH;
    let mut tail_start = text.len();
    for (offset, character) in text.char_indices().rev() {
        used_columns += character.width().unwrap_or(0);
        if used_columns > columns {
            break;
        }
        tail_start = offset;
    }
    format!("…{}", &text[tail_start..])
}

/// Breaks a text into lines of at most `columns`, between words where it can.
pub fn wrap(text: &str, columns: usize) -> Vec<String> {
    let text = printable(text);
    let lines = textwrap::wrap(&text, columns.max(1));
    lines.into_iter().map(String::from).collect()
}
