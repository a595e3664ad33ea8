//! The status line, and messages.

use ratatui::layout::Rect;

use super::screen::{Screen, shorten, width, wrap};
use super::{App, flags, theme};
use crate::editor::{Editor, Message, Severity};
use crate::vga::Mode;

/// The most lines that messages take from the canvas.
const MESSAGE_LINES: usize = 5;

pub fn draw(screen: &mut Screen, canvas: Rect, app: &App) {
    let (editor, area) = (&app.runner.editor, screen.status);
    let page = &editor.page;
    let (size, scale) = (page.document().size(), page.view.label());
    screen.fill(area, theme::BAR);

    let badge = format!(" {} ", activity(editor).to_uppercase());
    let mode = Mode::find(size).map_or_else(String::new, |mode| format!(" {}", mode.kind()));
    let (shape, zoom) = (format!(" {size}{mode}"), format!("  {scale}"));
    // Fixed widths, so that a move changes only its digits.
    let digits = |side: u32| (side - 1).to_string().len();
    let (x_digits, y_digits) = (digits(size.width()), digits(size.height()));
    let place = format!(
        "  ({:x_digits$}, {:y_digits$}) #{:<3}",
        page.cursor().x,
        page.cursor().y,
        page.shown_at(page.cursor())
    );
    let fixed = width(&badge) + width(&zoom) + width(&place) + 3;
    let flags = flags::fitted(
        flags::of(app),
        usize::from(area.width).saturating_sub(fixed + width(&page.name()).clamp(6, 12)),
    );
    let flags_width: usize = flags.iter().map(|(text, _)| width(text) + 1).sum();
    let spare = usize::from(area.width).saturating_sub(fixed + flags_width);
    // Where room is short, the picture's size gives way before its name does.
    let shape = if spare < width(&shape) + width(&page.name()).min(12) { "" } else { &shape };
    let name = shorten(&page.name(), (spare - width(shape)).clamp(6, 40));

    let mut row = screen.row(area, 0);
    row.button(
        &badge,
        if editor.pending().gesture().is_some() || editor.pending().floating().is_some() {
            theme::BUSY
        } else {
            theme::BADGE
        },
        "menu Tools",
    );
    row.skip(1)
        .button(&name, theme::PLAIN, "save-as")
        .put(if editor.is_unsaved(page) { "*" } else { " " }, theme::WARNING);
    row.button(shape, theme::DIM, "mode")
        .button(&zoom, theme::DIM, "zoom fit")
        .put(&place, theme::PLAIN);
    let free = Rect { width: row.room().saturating_sub(flags_width) as u16, ..row.rest() };
    row.leave(flags_width);
    for (text, command) in flags {
        row.button(&text, theme::KEY, command).skip(1);
    }
    draw_messages(screen, free, canvas, editor);
}

fn activity(editor: &Editor) -> String {
    match editor.tool().to_string().replace('-', " ") {
        _ if editor.palette_panel.is_open() => "palette".to_owned(),
        _ if editor.pending().floating().is_some() => "place".to_owned(),
        tool if editor.is_pen_down() => format!("{tool} down"),
        tool => tool,
    }
}

/// A short message goes into the status line, and a longer one over the foot of the canvas.
fn draw_messages(screen: &mut Screen, free: Rect, canvas: Rect, editor: &Editor) {
    let style = |level| match level {
        Severity::Info => theme::GOOD,
        Severity::Warning => theme::WARNING,
        Severity::Error => theme::ERROR,
    };
    let fault = editor.page.survey().and_then(|survey| survey.fault_at(editor.aim()));
    let fault = fault
        .filter(|_| editor.messages.is_empty())
        .map(|fault| Message { severity: Severity::Warning, text: fault.message });
    let messages = if fault.is_some() { fault.as_slice() } else { &editor.messages };
    if let [only] = messages
        && width(&only.text) + 2 <= free.width.into()
    {
        screen.row(free, 0).skip(1).put(&only.text, style(only.severity));
        return;
    }
    let columns = usize::from(canvas.width).saturating_sub(2);
    let lines = messages.iter().flat_map(|message| {
        wrap(&message.text, columns).into_iter().map(|line| (line, message.severity))
    });
    let lines: Vec<_> = lines.collect();
    let shown = &lines[lines.len().saturating_sub(MESSAGE_LINES.min(canvas.height.into()))..];
    let area =
        Rect { y: canvas.bottom() - shown.len() as u16, height: shown.len() as u16, ..canvas };
    screen.fill(area, theme::PANEL);
    for (number, (line, level)) in shown.iter().enumerate() {
        screen.row(area, number).skip(1).put(line, style(*level));
    }
}
