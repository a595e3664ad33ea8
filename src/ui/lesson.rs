//! The tutorial's current lesson, above the menu bar.

use ratatui::layout::{Margin, Rect};

use super::screen::{Screen, width};
use super::{App, theme};
use crate::commands::Runner;
use crate::commands::tutor::LESSONS;

pub fn height(screen: Rect, runner: &Runner) -> u16 {
    if runner.lesson().is_some() && screen.height >= 16 { 3 } else { 0 }
}

pub fn draw(screen: &mut Screen, area: Rect, app: &App) {
    let Some(number) = app.runner.lesson() else { return };
    let (lesson, inside) = (&LESSONS[number], area.inner(Margin::new(1, 0)));
    screen.fill(area, theme::BAR);
    let mut heading = screen.row(inside, 0);
    heading
        .put(lesson.title, theme::TITLE)
        .put(&format!("  {} of {}", number + 1, LESSONS.len()), theme::DIM);
    heading.leave(11).button("skip", theme::DIM, "tutor next").skip(2).button(
        "close",
        theme::DIM,
        "tutor off",
    );

    // Between braces are commands, which show as their keys.
    let key = |command: &str| {
        app.keymap.keys_for(app.context(), command).next().unwrap_or_else(|| format!(":{command}"))
    };
    let (mut line, mut column) = (1, 0);
    for (part, text) in lesson.text.split(['{', '}']).enumerate() {
        let (text, style) = if part % 2 == 1 {
            (key(text), theme::KEY.bold())
        } else {
            (text.to_owned(), theme::PLAIN)
        };
        for word in text.split_inclusive(' ') {
            if column + width(word.trim_end()) > inside.width.into() {
                (line, column) = (line + 1, 0);
            }
            screen.row(inside, line).skip(column).put(word, style);
            column += width(word);
        }
    }
}
