//! Drawing that is clipped to the screen and notes what can be clicked.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Rect};
use ratatui::style::Style;
use ratatui::widgets::{Block, BorderType, Clear, Widget};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::canvas::{Dots, Pane, Surface};
use super::{Dac, theme};
use crate::codec::text::printable;
use crate::keys::Key;
use crate::picture::Point;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    Canvas,
    Navigator,
    Swatch(u8),
    Slider(usize),
    /// A frame, and perhaps a layer.
    Cel(usize, Option<usize>),
    /// The colour field, as it was drawn.
    Field {
        saturation: u8,
    },
    Command(String),
    /// The same as pressing this key.
    Key(Key),
    /// An entry of the open dialog.
    Item(usize),
    /// It only keeps the click from what is below.
    Nothing,
}

#[derive(Clone, Debug)]
pub struct Hotspot {
    pub area: Rect,
    pub target: Target,
}

pub struct Screen<'a> {
    pub buffer: &'a mut Buffer,
    /// The status line, which prompts take over.
    pub status: Rect,
    pub menu_bar: Rect,
    pub hotspots: Vec<Hotspot>,
    /// The dots of a cell.
    pub cell: Point,
    pub surfaces: Vec<Surface>,
    /// The dot of the canvas that the user is looking at.
    pub focus: Point,
}

impl<'a> Screen<'a> {
    pub fn new(buffer: &'a mut Buffer, status: Rect, menu_bar: Rect, cell: Point) -> Self {
        Self {
            buffer,
            status,
            menu_bar,
            hotspots: Vec::new(),
            cell,
            surfaces: Vec::new(),
            focus: Point::default(),
        }
    }

    /// Puts a view of a picture into some cells.
    pub(super) fn show(&mut self, pane: Pane, area: Rect, dots: Dots, dac: &Dac) {
        dots.render(area, self.buffer);
        if dots.is_fine() && !area.is_empty() {
            self.surfaces.push(dots.into_surface(pane as u8, area, dac));
        }
    }

    /// Everything above the status line.
    pub fn above_status(&self) -> Rect {
        Rect { y: 0, height: self.status.y, ..self.status }
    }

    pub fn fill(&mut self, area: Rect, style: Style) {
        let area = area.intersection(self.buffer.area);
        Clear.render(area, self.buffer);
        self.buffer.set_style(area, style);
    }

    pub fn hot(&mut self, area: Rect, target: Target) {
        self.hotspots.push(Hotspot { area, target });
    }

    /// A writer for one row of an area. Rows beyond the area take no text.
    pub fn row<'s>(&'s mut self, area: Rect, number: usize) -> Row<'s, 'a> {
        let area = area.intersection(self.buffer.area).rows().nth(number).unwrap_or_default();
        Row { screen: self, rest: area }
    }

    /// Draws an empty box with a title, and returns the room inside it.
    pub fn frame(&mut self, area: Rect, title: &str) -> Rect {
        let area = area.intersection(self.buffer.area);
        self.fill(area, theme::DIALOG);
        self.hot(area, Target::Nothing);
        let block = Block::bordered().border_type(BorderType::Plain).border_style(theme::FAINT);
        block.render(area, self.buffer);
        let inside = area.inner(ratatui::layout::Margin::new(2, 1));
        if !title.is_empty() {
            let title = format!(" {} ", shorten(title, inside.width.saturating_sub(1).into()));
            self.row(Rect { x: area.x + 1, width: area.width.saturating_sub(2), ..area }, 0)
                .put(&title, theme::TITLE);
        }
        inside
    }

    /// A box in the middle of the screen, as large as asked or as there is room for.
    pub fn dialog(&mut self, width: u16, height: u16, title: &str) -> Rect {
        self.frame(
            self.above_status().centered(Constraint::Max(width), Constraint::Max(height)),
            title,
        )
    }
}

/// Writes text from left to right, as far as the row goes.
pub struct Row<'s, 'a> {
    screen: &'s mut Screen<'a>,
    rest: Rect,
}

impl Row<'_, '_> {
    pub fn room(&self) -> usize {
        self.rest.width.into()
    }

    pub fn rest(&self) -> Rect {
        self.rest
    }

    pub fn put(&mut self, text: &str, style: Style) -> &mut Self {
        if self.rest.is_empty() {
            return self;
        }
        let (end, _) = self.screen.buffer.set_stringn(
            self.rest.x,
            self.rest.y,
            printable(text),
            self.room(),
            style,
        );
        self.skip((end - self.rest.x).into())
    }

    pub fn skip(&mut self, columns: usize) -> &mut Self {
        let columns = columns.min(self.room()) as u16;
        self.rest =
            Rect { x: self.rest.x + columns, width: self.rest.width - columns, ..self.rest };
        self
    }

    /// Skips to where only `columns` are left.
    pub fn leave(&mut self, columns: usize) -> &mut Self {
        self.skip(self.room().saturating_sub(columns))
    }

    /// Makes whatever `write` puts clickable.
    pub fn clickable(
        &mut self,
        target: Target,
        write: impl FnOnce(&mut Self) -> &mut Self,
    ) -> &mut Self {
        let before = self.rest;
        write(self);
        self.screen.hot(Rect { width: before.width - self.rest.width, ..before }, target);
        self
    }

    pub fn button(&mut self, text: &str, style: Style, command: &str) -> &mut Self {
        self.clickable(Target::Command(command.to_owned()), |row| row.put(text, style))
    }
}

pub fn width(text: &str) -> usize {
    printable(text).width()
}

/// Text that fits in `columns`. It loses its start, since names and paths differ at the end.
pub fn shorten(text: &str, columns: usize) -> String {
    let text = printable(text);
    if text.width() <= columns {
        return text;
    }
    let mut used = 1;
    let fitting = text.char_indices().rev().take_while(|(_, c)| {
        used += c.width().unwrap_or(0);
        used <= columns
    });
    format!("…{}", &text[fitting.last().map_or(text.len(), |(at, _)| at)..])
}

/// Breaks text into lines of at most `columns`, between words where it can.
pub fn wrap(text: &str, columns: usize) -> Vec<String> {
    textwrap::wrap(&printable(text), columns.max(1)).into_iter().map(Into::into).collect()
}
