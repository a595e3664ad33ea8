//! The status line, and the messages that appear in it or above it.
//!
//! From left to right, the line has a badge with the tool, the picture's name and size, the zoom,
//! the cursor's position and colour, room for a short message, and the flags that are on.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::flags::{self, StatusFlag};
use super::screen::{Row, Screen, text_width, truncate_start, wrap};
use super::{App, theme};
use crate::editor::{Editor, Message, Page, Severity};
use crate::picture::Size;
use crate::vga::Mode;

/// The picture's name is never shortened to fewer columns than this.
const MIN_NAME_WIDTH: usize = 6;
/// The flags and the picture's size give way until the name has this many columns, if it needs them.
const PREFERRED_NAME_WIDTH: usize = 12;
const MAX_NAME_WIDTH: usize = 40;
/// One column after the badge, one for the mark of unsaved changes, and one before the flags.
const SPACING: usize = 3;

/// The most lines that messages take from the canvas.
const MAX_MESSAGE_LINES: usize = 5;

/// The parts of the status line, shortened to fit its width.
struct StatusLine {
    badge: String,
    name: String,
    /// The picture's size and video mode. It is empty if there is no room for it.
    size: String,
    zoom: String,
    cursor: String,
    flags: Vec<StatusFlag>,
}

/// One line of a message that has been wrapped.
struct MessageLine {
    text: String,
    severity: Severity,
}

/// Draws the status line and the messages, which may cover the bottom of the canvas.
pub fn draw(screen: &mut Screen, canvas: Rect, app: &App) {
    let editor = &app.runner.editor;
    let area = screen.status_line;
    screen.fill(area, theme::BAR);

    let line = StatusLine::fit(app, area.width.into());
    let gap = line.draw(&mut screen.row(area, 0), editor);

    if editor.messages.is_empty()
        && let Some(warning) = fault_warning(editor)
    {
        draw_messages(screen, gap, canvas, &[warning]);
    } else {
        draw_messages(screen, gap, canvas, &editor.messages);
    }
}

impl StatusLine {
    /// Shares out the columns. The badge, the zoom and the cursor are always whole. The flags come
    /// next, as long as they leave some room for the name, and the picture's size comes last.
    fn fit(app: &App, columns: usize) -> Self {
        let editor = &app.runner.editor;
        let page = &editor.page;

        let badge = format!(" {} ", activity(editor).to_uppercase());
        let zoom = format!("  {}", page.view.zoom_label());
        let cursor = cursor_readout(page);
        let fixed_width = text_width(&badge) + text_width(&zoom) + text_width(&cursor) + SPACING;
        let room = columns.saturating_sub(fixed_width);

        let full_name = page.name();
        let preferred_name_width = text_width(&full_name).min(PREFERRED_NAME_WIDTH);
        let room_for_flags = room.saturating_sub(preferred_name_width.max(MIN_NAME_WIDTH));
        let flags = flags::fitted(flags::of(app), room_for_flags);
        let room = room.saturating_sub(flags_width(&flags));

        let mut size = size_readout(page.document().size());
        if text_width(&size) + preferred_name_width > room {
            size.clear();
        }
        let name_width = (room - text_width(&size)).clamp(MIN_NAME_WIDTH, MAX_NAME_WIDTH);
        let name = truncate_start(&full_name, name_width);

        Self { badge, name, size, zoom, cursor, flags }
    }

    /// Draws the line, and returns the gap that is left before the flags.
    fn draw(&self, row: &mut Row, editor: &Editor) -> Rect {
        let pending = editor.pending();
        let is_busy = pending.gesture().is_some() || pending.floating().is_some();
        let badge_style = if is_busy { theme::BUSY_BADGE } else { theme::BADGE };
        let unsaved_mark = if editor.is_unsaved(&editor.page) { "*" } else { " " };

        row.button(&self.badge, badge_style, "menu Tools");
        row.skip(1);
        row.button(&self.name, theme::PLAIN, "save-as");
        row.put(unsaved_mark, theme::WARNING);
        row.button(&self.size, theme::DIM, "mode");
        row.button(&self.zoom, theme::DIM, "zoom fit");
        row.put(&self.cursor, theme::PLAIN);

        let gap_width = row.remaining_width().saturating_sub(flags_width(&self.flags));
        let gap = Rect { width: gap_width as u16, ..row.remaining_area() };
        row.skip(gap_width);

        for StatusFlag { text, line, .. } in &self.flags {
            row.button(text, theme::KEY, line).skip(1);
        }
        gap
    }
}

/// What the user is doing, in a word or two for the badge.
fn activity(editor: &Editor) -> String {
    if editor.palette_panel.is_open() {
        return "palette".to_owned();
    }
    if editor.pending().floating().is_some() {
        return "place".to_owned();
    }
    let tool = editor.tool().to_string().replace('-', " ");
    if editor.is_pen_down() { format!("{tool} down") } else { tool }
}

/// The size of the picture, followed by the kind of video mode that has this size, if one has.
fn size_readout(size: Size) -> String {
    match Mode::find(size) {
        Some(mode) => format!(" {size} {}", mode.kind()),
        None => format!(" {size}"),
    }
}

/// The cursor's position and the palette index there. Each number is padded to the most digits
/// that it can have, so that a move changes only digits and shifts nothing.
fn cursor_readout(page: &Page) -> String {
    let size = page.document().size();
    let x_digits = (size.width() - 1).to_string().len();
    let y_digits = (size.height() - 1).to_string().len();
    let cursor = page.cursor();
    let index = page.shown_at(cursor);
    format!("  ({:x_digits$}, {:y_digits$}) #{index:<3}", cursor.x, cursor.y)
}

/// How many columns the flags take, with a space after each.
fn flags_width(flags: &[StatusFlag]) -> usize {
    flags.iter().map(|flag| text_width(&flag.text) + 1).sum()
}

/// A warning that says which of the machine's rules the picture breaks at the mouse or the cursor,
/// if it breaks one there.
fn fault_warning(editor: &Editor) -> Option<Message> {
    let fault = editor.page.survey()?.fault_at(editor.aim())?;
    Some(Message { severity: Severity::Warning, text: fault.message })
}

/// Draws a single short message in the gap of the status line, and anything more over the canvas.
fn draw_messages(screen: &mut Screen, gap: Rect, canvas: Rect, messages: &[Message]) {
    if let [message] = messages
        && text_width(&message.text) + 2 <= usize::from(gap.width)
    {
        screen.row(gap, 0).skip(1).put(&message.text, message_style(message.severity));
    } else {
        draw_messages_over_canvas(screen, canvas, messages);
    }
}

/// Draws messages over the bottom of the canvas. If they have too many lines, the last are shown.
fn draw_messages_over_canvas(screen: &mut Screen, canvas: Rect, messages: &[Message]) {
    // A column stays free on each side.
    let columns = usize::from(canvas.width).saturating_sub(2);
    let mut lines = Vec::new();
    for message in messages {
        for text in wrap(&message.text, columns) {
            lines.push(MessageLine { text, severity: message.severity });
        }
    }

    let max_lines = MAX_MESSAGE_LINES.min(canvas.height.into());
    let shown_lines = &lines[lines.len().saturating_sub(max_lines)..];
    let height = shown_lines.len() as u16;
    let area = Rect { y: canvas.bottom() - height, height, ..canvas };

    screen.fill(area, theme::PANEL);
    for (number, line) in shown_lines.iter().enumerate() {
        screen.row(area, number).skip(1).put(&line.text, message_style(line.severity));
    }
}

fn message_style(severity: Severity) -> Style {
    match severity {
        Severity::Info => theme::GOOD,
        Severity::Warning => theme::WARNING,
        Severity::Error => theme::ERROR,
    }
}
