//! The folded timeline: a row of tabs for the layers, and one for the frames. Each row is there
//! only if it has more than one tab, so a plain picture has neither.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{draw_more_arrow, frame_background, playback, toggle_style};
use crate::editor::{Editor, Page};
use crate::picture::Layer;
use crate::ui::screen::{Row, Screen, Target, text_width, truncate_start};
use crate::ui::theme;

/// A screen with fewer rows than this has no tabs.
const MIN_SCREEN_HEIGHT: u16 = 12;
/// How many characters of a layer's name its tab shows.
const MAX_LAYER_NAME_LENGTH: usize = 16;
/// How many columns the name of the current tag may take.
const MAX_TAG_WIDTH: usize = 12;

/// The tabs of all the layers or all the frames.
struct TabBar {
    labels: Vec<String>,
    /// The position of the current layer or frame among the labels.
    current: usize,
    /// The command that adds a layer or a frame.
    add_command: &'static str,
    /// How many columns to leave free at the end of the row.
    reserved_width: usize,
}

/// How one tab looks unless it is the current one, and what a click on it does.
struct Tab {
    style: Style,
    target: Target,
}

/// How many rows the tabs take, from 0 to 2.
pub fn height(screen: Rect, editor: &Editor) -> u16 {
    if screen.height < MIN_SCREEN_HEIGHT || editor.palette_panel.is_open() {
        return 0;
    }
    let document = editor.page.document();
    let layer_rows = if document.layer_count() > 1 { 1 } else { 0 };
    let frame_rows = if document.frame_count() > 1 { 1 } else { 0 };
    layer_rows + frame_rows
}

/// Draws the row of layers above the row of frames.
pub fn draw(screen: &mut Screen, area: Rect, editor: &Editor) {
    let document = editor.page.document();
    let mut line = 0;
    if document.layer_count() > 1 {
        draw_layer_row(&mut screen.row(area, line), &editor.page);
        line += 1;
    }
    if document.frame_count() > 1 {
        draw_frame_row(&mut screen.row(area, line), editor);
    }
}

/// Draws a tab for each layer, and the switches that hide and lock the current one.
fn draw_layer_row(row: &mut Row, page: &Page) {
    const HIDE: &str = "hide ";
    const LOCK: &str = " lock";

    let layers = &page.document().stack.layers;
    let tab_bar = TabBar {
        labels: layers.iter().map(layer_label).collect(),
        current: page.layer(),
        add_command: "layer add",
        reserved_width: text_width(HIDE) + text_width(LOCK),
    };

    row.button(" Layer ", theme::TITLE, "menu Layers");
    tab_bar.draw(row, |layer| Tab {
        style: theme::BAR,
        target: Target::Command(format!("layer {}", layer + 1)),
    });

    let current_layer = &layers[page.layer()];
    row.button(HIDE, toggle_style(current_layer.hidden), "layer hide");
    row.button(LOCK, toggle_style(current_layer.locked), "layer lock");
}

fn layer_label(layer: &Layer) -> String {
    let name: String = layer.name.chars().take(MAX_LAYER_NAME_LENGTH).collect();
    let hidden = if layer.hidden { " (hidden)" } else { "" };
    let locked = if layer.locked { " (locked)" } else { "" };
    format!(" {name}{hidden}{locked} ")
}

/// Draws a tab for each frame, the name of the current tag, and the playback controls.
fn draw_frame_row(row: &mut Row, editor: &Editor) {
    let page = &editor.page;
    let tag_name = match page.current_tag() {
        Some(tag) => truncate_start(&tag.name, MAX_TAG_WIDTH),
        None => String::new(),
    };
    let frame_numbers = 1..=page.document().frame_count();
    let tab_bar = TabBar {
        labels: frame_numbers.map(|number| format!(" {number} ")).collect(),
        current: page.frame(),
        add_command: "frame duplicate",
        reserved_width: text_width(&tag_name) + playback::CONTROLS_WIDTH,
    };

    row.button(" Frame ", theme::TITLE, "menu Frames");
    tab_bar.draw(row, |frame| Tab {
        style: frame_background(page, frame),
        target: Target::Cel { frame, layer: None },
    });
    row.button(&tag_name, theme::GOOD, "form tag rename");
    playback::draw_controls(row, editor);
}

impl TabBar {
    /// Draws the page of tabs that has the current one, and a button that adds another. Then it
    /// skips to the reserved columns. `tab_at` describes the tab at a position.
    fn draw(&self, row: &mut Row, tab_at: impl Fn(usize) -> Tab) {
        const ADD: &str = " + new ";
        const ARROWS_WIDTH: usize = 2;

        let room = row
            .remaining_width()
            .saturating_sub(ARROWS_WIDTH + text_width(ADD) + self.reserved_width);
        let shown = page_containing(&self.labels, self.current, room);

        draw_more_arrow(row, "‹", shown.start > 0);
        for position in shown.clone() {
            let tab = tab_at(position);
            let style = if position == self.current { theme::SELECTED } else { tab.style };
            row.clickable(tab.target, |row| row.put(&self.labels[position], style));
        }
        draw_more_arrow(row, "›", shown.end < self.labels.len());

        row.button(ADD, theme::DIM, self.add_command);
        row.align_right(self.reserved_width);
    }
}

/// Splits labels into pages of at most `columns`, and returns the page that has the current one.
///
/// Tabs turn a page at a time instead of scrolling, so that playback redraws only two of them.
pub fn page_containing(labels: &[String], current: usize, columns: usize) -> Range<usize> {
    let mut page_start = 0;
    let mut page_width = 0;
    for (position, label) in labels.iter().enumerate() {
        let starts_new_page = page_width + text_width(label) > columns;
        if starts_new_page {
            if position > current {
                return page_start..position;
            }
            page_start = position;
            page_width = 0;
        }
        page_width += text_width(label);
    }
    page_start..labels.len()
}
