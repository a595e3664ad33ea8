//! The unfolded timeline: a row of tags if there are any, a row of frame numbers, and then a row
//! for each layer and each group of layers.
//!
//! Every row starts with a heading, such as the layer's name, and goes on with a column for each
//! frame.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use ratatui::layout::Rect;

use super::{draw_more_arrow, frame_background, playback};
use crate::editor::{Editor, Page};
use crate::picture::{CelIndex, Direction, Document, Group, Stack, Tag};
use crate::ui::screen::{Row, Screen, Target, text_width};
use crate::ui::theme;

/// The grid never asks for more rows than this.
const MAX_HEIGHT: usize = 99;

/// The width of the heading that each row starts with.
const HEADING_WIDTH: usize = 20;
/// The width of the switches that hide and lock a layer, at the start of its heading.
const SWITCHES_WIDTH: usize = 5;
/// The width of a layer's name with its indent. A space follows it.
const NAME_WIDTH: usize = HEADING_WIDTH - SWITCHES_WIDTH - 1;

const ADD_FRAME_LABEL: &str = " + new";
/// The width of the playback controls, with a space after them.
const CONTROLS_WIDTH: usize = playback::CONTROLS_WIDTH + 1;
/// The width of all that follows the frame numbers: an arrow, a button and the playback controls.
const TRAILER_WIDTH: usize = 1 + ADD_FRAME_LABEL.len() + CONTROLS_WIDTH;

/// A row of the list of layers and groups.
enum OutlineRow<'a> {
    /// A group, and how many other groups it is in.
    Group { group: &'a Group, depth: usize },
    /// The layer with this index.
    Layer(usize),
}

/// The columns of the grid, one for each frame that is shown.
struct FrameColumns {
    frames: Range<usize>,
    /// The width of each column, which is at least 3.
    width: usize,
}

impl FrameColumns {
    /// The page of frames that has the current one. Frames turn a page at a time instead of
    /// scrolling, so that playback redraws only two columns.
    fn new(page: &Page, grid_width: usize) -> Self {
        let frame_count = page.document().frame_count();
        let digits = frame_count.to_string().len().max(2);
        let width = digits + 1;

        let room = grid_width.saturating_sub(HEADING_WIDTH + TRAILER_WIDTH);
        let frames_per_page = (room / width).max(1);
        let start = page.frame() / frames_per_page * frames_per_page;
        let end = frame_count.min(start + frames_per_page);
        Self { frames: start..end, width }
    }
}

/// How many rows it takes to show the whole grid.
pub fn height(document: &Document) -> u16 {
    let header_rows = if has_tags(document) { 2 } else { 1 };
    let rows = header_rows + outline(&document.stack).len();
    rows.min(MAX_HEIGHT) as u16
}

/// Draws as much of the grid as fits, always with the current frame and layer.
pub fn draw(screen: &mut Screen, area: Rect, editor: &Editor) {
    let page = &editor.page;
    let columns = FrameColumns::new(page, area.width.into());

    let mut line = 0;
    if has_tags(page.document()) {
        draw_tag_row(&mut screen.row(area, line), page, &columns);
        line += 1;
    }
    draw_number_row(&mut screen.row(area, line), editor, &columns);
    line += 1;

    let outline = outline(&page.document().stack);
    let rows_per_page = usize::from(area.height).saturating_sub(line).max(1);
    let first_shown = first_shown_row(&outline, page.layer(), rows_per_page);
    for outline_row in outline.iter().skip(first_shown).take(rows_per_page) {
        let mut row = screen.row(area, line);
        match *outline_row {
            OutlineRow::Group { group, depth } => draw_group_heading(&mut row, group, depth),
            OutlineRow::Layer(layer) => {
                draw_layer_heading(&mut row, page, layer);
                draw_cels(&mut row, page, layer, &columns);
            }
        }
        line += 1;
    }
}

fn has_tags(document: &Document) -> bool {
    !document.meta.tags.is_empty()
}

/// Lists the layers from the top down, with each group above its layers.
fn outline(stack: &Stack) -> Vec<OutlineRow<'_>> {
    let mut rows = Vec::new();
    let mut groups_above: &[Arc<Group>] = &[];
    for (index, layer) in stack.layers.iter().enumerate().rev() {
        // The groups that this layer shares with the layer above have their rows already.
        let pairs = layer.groups.iter().zip(groups_above);
        let shared_count = pairs.take_while(|(own, above)| own.id == above.id).count();
        for (depth, group) in layer.groups.iter().enumerate().skip(shared_count) {
            rows.push(OutlineRow::Group { group, depth });
        }
        rows.push(OutlineRow::Layer(index));
        groups_above = &layer.groups;
    }
    rows
}

/// Where the page of the outline that has the current layer starts. The last page starts early
/// enough to be full.
fn first_shown_row(outline: &[OutlineRow], current_layer: usize, rows_per_page: usize) -> usize {
    let current_row = outline
        .iter()
        .position(|row| matches!(*row, OutlineRow::Layer(layer) if layer == current_layer))
        .unwrap_or(0);
    let page_start = current_row / rows_per_page * rows_per_page;
    page_start.min(outline.len().saturating_sub(rows_per_page))
}

/// Draws each tag's name above the frames that it spans.
fn draw_tag_row(row: &mut Row, page: &Page, columns: &FrameColumns) {
    row.button(&fit_to_width(" Tags", HEADING_WIDTH, " "), theme::TITLE, "form tag add");

    let meta = &page.document().meta;
    let mut frame = columns.frames.start;
    while frame < columns.frames.end {
        // Take this frame together with those after it that have the same tag, or also have none.
        let tag = meta.tag_at(frame);
        let later_frames = frame + 1..columns.frames.end;
        let run_length = 1 + later_frames.take_while(|&later| meta.tag_at(later) == tag).count();

        let run_width = run_length * columns.width;
        if let Some(tag) = tag {
            draw_tag(row, page, tag, run_width);
        } else {
            row.skip(run_width);
        }
        frame += run_length;
    }
}

/// Draws a tag as a button that selects its frames, such as `↔walk────┐`.
fn draw_tag(row: &mut Row, page: &Page, tag: &Tag, tag_width: usize) {
    let arrow = match tag.direction {
        Direction::Forward => "",
        Direction::Reverse => "←",
        Direction::Pingpong | Direction::PingpongReverse => "↔",
    };
    let title = format!("{arrow}{}", tag.name);
    let label = fit_to_width(&title, tag_width - 1, "─") + "┐";
    let style = if page.current_tag() == Some(tag) { theme::GOOD } else { theme::DIM };
    row.button(&label, style, &format!("frame select {}", tag.range()));
}

/// Draws the frame numbers, the buttons that add a layer and a frame, and the playback controls.
fn draw_number_row(row: &mut Row, editor: &Editor, columns: &FrameColumns) {
    let page = &editor.page;

    // These two buttons and the arrow fill `HEADING_WIDTH`.
    row.button(" Frames ", theme::TITLE, "menu Frames");
    row.button(" + layer   ", theme::DIM, "layer add");
    draw_more_arrow(row, "‹", columns.frames.start > 0);

    for frame in columns.frames.clone() {
        let number = format!("{:^width$}", frame + 1, width = columns.width);
        let is_current = frame == page.frame();
        let style = if is_current { theme::SELECTED } else { frame_background(page, frame) };
        row.clickable(Target::Cel { frame, layer: None }, |row| row.put(&number, style));
    }

    draw_more_arrow(row, "›", columns.frames.end < page.document().frame_count());
    row.button(ADD_FRAME_LABEL, theme::DIM, "frame duplicate");
    row.align_right(CONTROLS_WIDTH);
    playback::draw_controls(row, editor);
}

/// Draws a group's name, indented by its depth.
fn draw_group_heading(row: &mut Row, group: &Group, depth: usize) {
    let name_width = NAME_WIDTH.saturating_sub(depth);
    let name = fit_to_width(&format!("▾ {}", group.name), name_width, " ");
    row.skip(SWITCHES_WIDTH + depth).put(&name, theme::DIM);
}

/// Draws the switches that hide and lock a layer, and its name, indented by its groups.
fn draw_layer_heading(row: &mut Row, page: &Page, index: usize) {
    let layer = &page.document().stack.layers[index];
    let go_to_layer = format!("layer {}", index + 1);

    let eye = if layer.hidden { " ○" } else { " ◉" };
    row.button(eye, theme::DIM, &format!("{go_to_layer}; layer hide"));

    let lock_style = if layer.locked { theme::KEY } else { theme::FAINT };
    row.button(" L ", lock_style, &format!("{go_to_layer}; layer lock"));

    let indent = " ".repeat(layer.groups.len());
    let name = fit_to_width(&format!("{indent}{}", layer.name), NAME_WIDTH, " ");
    let name_style = if index == page.layer() { theme::SELECTED } else { theme::PLAIN };
    row.button(&name, name_style, &go_to_layer).skip(1);
}

/// Draws a symbol for each cel of a layer: `◆` if it is linked, or else `·` if it is blank and `●`
/// if it is not. A line joins linked cels that are next to each other.
fn draw_cels(row: &mut Row, page: &Page, layer: usize, columns: &FrameColumns) {
    let document = page.document();
    let stack = &document.stack;
    let blank_pixels = vec![document.clear_index(); document.size().width() as usize];
    // Frames often share a bitmap, so each bitmap is scanned only once.
    let mut is_blank_by_bitmap = HashMap::new();

    for frame in columns.frames.clone() {
        let cel = CelIndex { frame, layer };
        let bitmap = &stack[cel].bitmap;
        let is_blank = *is_blank_by_bitmap
            .entry(Arc::as_ptr(bitmap))
            .or_insert_with(|| bitmap.rows().all(|pixels| pixels == blank_pixels));
        let is_linked = stack.linked_with(cel).next().is_some();
        let symbol = if is_linked {
            "◆"
        } else if is_blank {
            "·"
        } else {
            "●"
        };

        let joins_previous = frame > 0 && is_linked_to_frame(stack, cel, frame - 1);
        let joins_next = is_linked_to_frame(stack, cel, frame + 1);
        let left = if joins_previous { "─" } else { " " };
        let right = if joins_next { "─" } else { " " };
        // The left side and the symbol take a column each, and the right side has the rest.
        let text = format!("{left}{symbol}{}", right.repeat(columns.width - 2));

        let style = if cel == page.cel() { theme::SELECTED } else { frame_background(page, frame) };
        row.clickable(Target::Cel { frame, layer: Some(layer) }, |row| row.put(&text, style));
    }
}

/// Whether a cel is linked with its layer's cel in another frame, which need not exist.
fn is_linked_to_frame(stack: &Stack, cel: CelIndex, other_frame: usize) -> bool {
    let Some(other_frame) = stack.frames.get(other_frame) else { return false };
    let link = stack[cel].link;
    link.is_some() && link == other_frame.cels[cel.layer].link
}

/// Cuts or pads text to exactly so many columns. The padding must be one column wide.
fn fit_to_width(text: &str, columns: usize, padding: &str) -> String {
    let mut fitted: String = text.chars().take(columns).collect();
    // Some characters are two columns wide.
    while text_width(&fitted) > columns {
        fitted.pop();
    }
    let missing = columns - text_width(&fitted);
    fitted + &padding.repeat(missing)
}
