//! The palette strip, which is below the canvas while the palette panel is closed.
//!
//! The swatches are in the middle. To their left are the foreground and the background colour, one
//! above the other, and to their right the red, green and blue levels of those two.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Style};

use super::screen::{Row, Screen, Target};
use super::{Dac, theme};
use crate::editor::{Editor, Side};

const HEIGHT: u16 = 2;
/// A screen with fewer rows than this has no strip.
const MIN_SCREEN_HEIGHT: u16 = 10;

/// The width of the foreground's and the background's sample.
const SAMPLE_WIDTH: usize = 5;
/// The swatches are in a single row if each can have at least this width there.
const MIN_WIDE_SWATCH_WIDTH: usize = 2;
/// When there are two rows of swatches, their length is a multiple of this, so that ramps line up.
const ROW_LENGTH_STEP: usize = 8;
/// The width of the buttons for the previous and the next page of swatches.
const PAGE_BUTTON_WIDTH: usize = 5;

/// How many rows the strip takes.
pub fn height(screen: Rect) -> u16 {
    if screen.height < MIN_SCREEN_HEIGHT { 0 } else { HEIGHT }
}

/// Draws the strip. `dac` decides which colour of text can be read on each swatch.
pub fn draw(screen: &mut Screen, area: Rect, editor: &Editor, dac: &Dac) {
    // Each of the three levels has a space before it, and one more follows the last.
    let levels_width = 3 * (1 + level_digits(editor)) + 1;
    let [samples, swatches, levels] = Layout::horizontal([
        Constraint::Length(SAMPLE_WIDTH as u16 + 1),
        Constraint::Fill(1),
        Constraint::Length(levels_width as u16),
    ])
    .areas(area);

    for (line, side) in [Side::Foreground, Side::Background].into_iter().enumerate() {
        draw_sample(&mut screen.row(samples, line), editor, dac, side);
        draw_levels(&mut screen.row(levels, line), editor, side);
    }

    let count = swatch_count(editor);
    if count * MIN_WIDE_SWATCH_WIDTH <= usize::from(swatches.width) {
        draw_single_row(screen, swatches, editor, count);
    } else {
        draw_two_rows(screen, swatches, editor, dac, count);
    }
}

/// Draws the foreground or the background colour, with its index on it.
fn draw_sample(row: &mut Row, editor: &Editor, dac: &Dac, side: Side) {
    let index = editor.colors.get(side);
    if is_transparent(editor, index) {
        let [checker, _] = theme::CHECKER;
        row.button("clear", theme::PLAIN.bg(theme::color(checker)), "swap-colors");
    } else {
        row.button(&format!("{index:^SAMPLE_WIDTH$}"), swatch_style(index, dac), "swap-colors");
    }
}

/// Draws the red, green and blue levels of the foreground or the background colour.
fn draw_levels(row: &mut Row, editor: &Editor, side: Side) {
    let color = editor.page.document().palette()[editor.colors.get(side)];
    let [red, green, blue] = editor.palette_panel.depth.levels(color);
    let digits = level_digits(editor);
    let text = format!(" {red:digits$} {green:digits$} {blue:digits$}");
    let style = match side {
        Side::Foreground => theme::PLAIN,
        Side::Background => theme::DIM,
    };
    row.button(&text, style, "palette-panel");
}

/// How many digits a channel's level is padded to.
fn level_digits(editor: &Editor) -> usize {
    let highest_level = editor.palette_panel.depth.max();
    highest_level.to_string().len().max(2)
}

/// How many swatches there are. Black entries at the end of the palette are left out, unless they
/// are needed to reach the foreground or the background.
fn swatch_count(editor: &Editor) -> usize {
    let palette = editor.page.document().palette();
    let last_in_hand = editor.colors.foreground.max(editor.colors.background);
    let last = palette.last_non_black().max(last_in_hand).min(palette.last_index());
    usize::from(last) + 1
}

/// Draws the swatches side by side. They are three half blocks tall, and the fourth is a bar that
/// marks the foreground and the background.
fn draw_single_row(screen: &mut Screen, area: Rect, editor: &Editor, count: usize) {
    for line in 0..usize::from(HEIGHT) {
        let mut row = screen.row(area, line);
        for position in 0..count {
            let index = position as u8;
            row.clickable(Target::Swatch(index), |row| {
                for column in 0..swatch_width(position, count, area.width.into()) {
                    let top = half_block_color(editor, index, column, 2 * line);
                    let bottom = half_block_color(editor, index, column, 2 * line + 1);
                    row.put("▄", Style::new().bg(top).fg(bottom));
                }
                row
            });
        }
    }
}

/// The colour of one half block of a swatch in the single row, counted from the swatch's top left.
fn half_block_color(editor: &Editor, index: u8, x: usize, y: usize) -> Color {
    const BAR_Y: usize = 3;

    if y == BAR_Y {
        bar_color(editor, index)
    } else if is_transparent(editor, index) {
        theme::color(theme::CHECKER[(x + y) % 2])
    } else {
        Color::Indexed(index)
    }
}

/// The colour of the bar below a swatch. It blends in with the panel unless the colour is in hand.
fn bar_color(editor: &Editor, index: u8) -> Color {
    let [foreground_bar, background_bar] = theme::SWATCH_MARKS;
    if index == editor.colors.foreground {
        foreground_bar
    } else if index == editor.colors.background {
        background_bar
    } else {
        theme::PANEL_BACKGROUND
    }
}

/// Draws the swatches in two rows. If they do not all fit, it draws the page that has the
/// foreground, with buttons that say how many swatches come before and after.
fn draw_two_rows(screen: &mut Screen, area: Rect, editor: &Editor, dac: &Dac, count: usize) {
    let mut row_width = usize::from(area.width);
    let mut row_length = count.div_ceil(2).next_multiple_of(ROW_LENGTH_STEP);
    if row_length > row_width {
        // The rows of a page have the largest power of two that fits beside the buttons.
        row_width = row_width.saturating_sub(PAGE_BUTTON_WIDTH);
        row_length = 1 << row_width.max(1).ilog2();
    }

    let page_length = 2 * row_length;
    let foreground = usize::from(editor.colors.foreground).min(count - 1);
    let page_start = foreground / page_length * page_length;
    let page_end = page_start + page_length;

    let draw_swatches = |row: &mut Row, first: usize| {
        for (position, index) in (first..count).take(row_length).enumerate() {
            let width = swatch_width(position, row_length, row_width);
            draw_small_swatch(row, editor, dac, index as u8, width);
        }
    };

    let mut upper_row = screen.row(area, 0);
    draw_swatches(&mut upper_row, page_start);
    if page_start > 0 {
        draw_page_button(&mut upper_row, '‹', page_start, page_start - page_length);
    }

    let mut lower_row = screen.row(area, 1);
    draw_swatches(&mut lower_row, page_start + row_length);
    if page_end < count {
        draw_page_button(&mut lower_row, '›', count - page_end, page_end);
    }
}

/// Draws a swatch that is one cell tall, with a dot on it if it is the foreground or background.
fn draw_small_swatch(row: &mut Row, editor: &Editor, dac: &Dac, index: u8, width: usize) {
    let mark = if index == editor.colors.foreground {
        "•"
    } else if index == editor.colors.background {
        "◦"
    } else {
        ""
    };
    let text = format!("{mark:^width$}");
    row.clickable(Target::Swatch(index), |row| row.put(&text, swatch_style(index, dac)));
}

/// Draws a button at the end of a row that turns the page, by choosing that page's first colour.
fn draw_page_button(row: &mut Row, arrow: char, hidden_count: usize, first_index: usize) {
    row.align_right(PAGE_BUTTON_WIDTH);
    row.button(&format!(" {hidden_count:>3}{arrow}"), theme::KEY, &format!("color {first_index}"));
}

/// The width of the swatch at a position in its row. Widths differ by a column at most, so that
/// the swatches fill the row exactly.
fn swatch_width(position: usize, row_length: usize, row_width: usize) -> usize {
    let left = position * row_width / row_length;
    let right = (position + 1) * row_width / row_length;
    right - left
}

/// A palette entry as a background, with text that can be read on it.
fn swatch_style(index: u8, dac: &Dac) -> Style {
    let text_color = dac[usize::from(index)].contrasting();
    Style::new().bg(Color::Indexed(index)).fg(theme::color(text_color))
}

fn is_transparent(editor: &Editor, index: u8) -> bool {
    editor.page.document().transparent() == Some(index)
}
