//! The tutorial's current lesson, shown above the menu bar as a heading and two lines of text.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;

use super::screen::{Row, Screen, text_width};
use super::{App, theme};
use crate::commands::Runner;
use crate::commands::tutor::LESSONS;

const HEIGHT: u16 = 3;
/// A screen with fewer rows than this shows no lesson.
const MIN_SCREEN_HEIGHT: u16 = 16;

/// A part of a lesson's text that has one style.
struct Span {
    text: String,
    style: Style,
}

/// How many rows the lesson takes, which is 0 while the tutorial is off.
pub fn height(screen: Rect, runner: &Runner) -> u16 {
    if runner.lesson().is_some() && screen.height >= MIN_SCREEN_HEIGHT { HEIGHT } else { 0 }
}

/// Draws the current lesson, if the tutorial is on.
pub fn draw(screen: &mut Screen, area: Rect, app: &App) {
    let Some(lesson_index) = app.runner.lesson() else { return };
    screen.fill(area, theme::BAR);

    let inside = area.inner(Margin::new(1, 0));
    draw_heading(&mut screen.row(inside, 0), lesson_index);
    draw_text(screen, inside, &spans(LESSONS[lesson_index].text, app));
}

fn draw_heading(row: &mut Row, lesson_index: usize) {
    const SKIP: &str = "skip";
    const CLOSE: &str = "close";
    const GAP: usize = 2;

    let progress = format!("  {} of {}", lesson_index + 1, LESSONS.len());
    row.put(LESSONS[lesson_index].title, theme::TITLE);
    row.put(&progress, theme::DIM);

    row.align_right(text_width(SKIP) + GAP + text_width(CLOSE));
    row.button(SKIP, theme::DIM, "tutor next");
    row.skip(GAP);
    row.button(CLOSE, theme::DIM, "tutor off");
}

/// Splits a lesson's text into spans, and replaces each `{command}` with the way to type it.
fn spans(text: &str, app: &App) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut is_in_braces = false;
    for part in text.split(['{', '}']) {
        if is_in_braces {
            spans.push(Span { text: how_to_type(part, app), style: theme::KEY.bold() });
        } else {
            spans.push(Span { text: part.to_owned(), style: theme::PLAIN });
        }
        is_in_braces = !is_in_braces;
    }
    spans
}

/// The keys for a command, or what to type at the command line if it has none.
fn how_to_type(command: &str, app: &App) -> String {
    let keys = app.keymap.keys_for(app.context(), command).next();
    keys.unwrap_or_else(|| format!(":{command}"))
}

/// Draws the spans below the heading, and breaks the lines between words.
fn draw_text(screen: &mut Screen, area: Rect, spans: &[Span]) {
    let mut line = 1;
    let mut column = 0;
    for span in spans {
        for word in span.text.split_inclusive(' ') {
            // The space after a word need not fit on the line.
            let word_end = column + text_width(word.trim_end());
            if word_end > usize::from(area.width) {
                line += 1;
                column = 0;
            }
            screen.row(area, line).skip(column).put(word, span.style);
            column += text_width(word);
        }
    }
}
