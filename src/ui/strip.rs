//! The palette strip below the canvas, between the two chosen colours and their levels.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Style};

use super::screen::{Screen, Target};
use super::{Dac, theme};
use crate::editor::Editor;

pub fn height(screen: Rect) -> u16 {
    if screen.height < 10 { 0 } else { 2 }
}

/// A palette entry as a background, with text that can be read on it.
fn swatch(index: u8, dac: &Dac) -> Style {
    Style::new().bg(Color::Indexed(index)).fg(theme::color(dac[usize::from(index)].contrasting()))
}

pub fn draw(screen: &mut Screen, area: Rect, editor: &Editor, dac: &Dac) {
    let (palette, depth) = (editor.page.document().palette(), editor.palette_panel.depth);
    let digits = depth.max().to_string().len().max(2);
    let columns =
        [Constraint::Length(6), Constraint::Fill(1), Constraint::Length(3 * digits as u16 + 4)];
    let is_clear = |index| editor.page.document().transparent() == Some(index);
    let [chosen, strip, levels] = Layout::horizontal(columns).areas(area);
    for (number, index) in
        [editor.colors.foreground, editor.colors.background].into_iter().enumerate()
    {
        screen.row(chosen, number).button(
            &if is_clear(index) { "clear".into() } else { format!("{index:^5}") },
            if is_clear(index) {
                theme::PLAIN.bg(theme::color(theme::CHECKER[0]))
            } else {
                swatch(index, dac)
            },
            "swap-colors",
        );
        let text = depth.levels(palette[index]).map(|level| format!(" {level:digits$}")).concat();
        screen.row(levels, number).button(
            &text,
            if number == 0 { theme::PLAIN } else { theme::DIM },
            "palette-panel",
        );
    }

    let last = palette.last_non_black().max(editor.colors.foreground).max(editor.colors.background);
    let count = usize::from(last.min(palette.last_index())) + 1;
    if 2 * count <= strip.width.into() {
        draw_few(screen, strip, editor, count);
    } else {
        draw_many(screen, strip, editor, dac, count);
    }
}

/// Each of so many swatches with its width, so that together they fill a row.
fn spread(count: usize, room: usize) -> impl Iterator<Item = usize> {
    (0..count).map(move |number| (number + 1) * room / count - number * room / count)
}

/// One row of swatches, with a bar under each of the two that are chosen.
fn draw_few(screen: &mut Screen, area: Rect, editor: &Editor, count: usize) {
    for line in 0..2 {
        let mut row = screen.row(area, line);
        for (index, width) in (0..=255).zip(spread(count, area.width.into())) {
            let bar = match index {
                _ if index == editor.colors.foreground => theme::CHOSEN[0],
                _ if index == editor.colors.background => theme::CHOSEN[1],
                _ => theme::DARK,
            };
            row.clickable(Target::Swatch(index), |row| {
                for cell in 0..width {
                    let [top, bottom] = [2 * line, 2 * line + 1].map(|dot| match dot {
                        3 => bar,
                        _ if editor.page.document().transparent() == Some(index) => {
                            theme::color(theme::CHECKER[(cell + dot) % 2])
                        }
                        _ => Color::Indexed(index),
                    });
                    row.put("▄", Style::new().bg(top).fg(bottom));
                }
                row
            });
        }
    }
}

/// Two rows, of a multiple of eight each so that ramps line up. What does not fit is paged.
fn draw_many(screen: &mut Screen, area: Rect, editor: &Editor, dac: &Dac, count: usize) {
    const PAGER: u16 = 5;
    let a_row = count.div_ceil(2).next_multiple_of(8);
    let is_paged = a_row > area.width.into();
    let room = usize::from(area.width.saturating_sub(if is_paged { PAGER } else { 0 }));
    let a_row = if is_paged { 1 << room.max(1).ilog2() } else { a_row };
    let page = 2 * a_row;
    let first = usize::from(editor.colors.foreground).min(count - 1) / page * page;
    for line in 0..2 {
        let mut row = screen.row(area, line);
        for (index, width) in
            (first + line * a_row..count).map(|index| index as u8).zip(spread(a_row, room))
        {
            let mark = match index {
                _ if index == editor.colors.foreground => "•",
                _ if index == editor.colors.background => "◦",
                _ => "",
            };
            row.clickable(Target::Swatch(index), |row| {
                row.put(&format!("{mark:^width$}"), swatch(index, dac))
            });
        }
        let (sign, more, target) = match line {
            0 => ('‹', first, first.saturating_sub(page)),
            _ => ('›', count.saturating_sub(first + page), first + page),
        };
        if more > 0 {
            row.leave(PAGER.into()).button(
                &format!(" {more:>3}{sign}"),
                theme::KEY,
                &format!("color {target}"),
            );
        }
    }
}
