//! The timeline unfolded: tags, frame numbers, and a row for each layer and group.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use ratatui::layout::Rect;

use super::{backdrop, tabs};
use crate::editor::{Editor, Page};
use crate::picture::{CelIndex, Direction, Document};
use crate::ui::screen::{Row, Screen, Target, width};
use crate::ui::theme;

const NAMES: usize = 20;
/// The controls after the frame numbers, and the button for a new frame.
const CONTROLS: usize = 29;

/// A layer's number or none for a group, how deep it lies, and its name.
type Line<'a> = (Option<usize>, usize, &'a str);

/// From the top down, each group above its layers.
fn lines(document: &Document) -> Vec<Line<'_>> {
    let (mut lines, mut open) = (Vec::new(), &[][..]);
    for (number, layer) in document.stack.layers.iter().enumerate().rev() {
        let shared = layer
            .groups
            .iter()
            .zip(open)
            .take_while(|(own, other): &(_, &Arc<crate::picture::Group>)| own.id == other.id)
            .count();
        lines.extend(
            layer
                .groups
                .iter()
                .enumerate()
                .skip(shared)
                .map(|(depth, group)| (None, depth, &*group.name)),
        );
        lines.push((Some(number), layer.groups.len(), &*layer.name));
        open = &layer.groups;
    }
    lines
}

fn head_rows(document: &Document) -> usize {
    1 + usize::from(!document.meta.tags.is_empty())
}

pub fn height(document: &Document) -> u16 {
    (head_rows(document) + lines(document).len()).min(99) as u16
}

/// Text cut or padded to so many columns.
fn fitted(text: &str, columns: usize, filler: &str) -> String {
    let mut text: String = text.chars().take(columns).collect();
    while width(&text) > columns {
        text.pop();
    }
    let rest = filler.repeat(columns - width(&text));
    text + &rest
}

pub fn draw(screen: &mut Screen, area: Rect, editor: &Editor) {
    let (page, document) = (&editor.page, editor.page.document());
    let column = document.frame_count().to_string().len().max(2) + 1;
    // A page at a time, so that playing redraws only two columns.
    let across = (usize::from(area.width).saturating_sub(NAMES + CONTROLS) / column).max(1);
    let first = page.frame() / across * across;
    let (frames, head) = (first..document.frame_count().min(first + across), head_rows(document));
    if head > 1 {
        draw_tags(
            screen.row(area, 0).button(&fitted(" Tags", NAMES, " "), theme::TITLE, "form tag add"),
            page,
            frames.clone(),
            column,
        );
    }

    let mut row = screen.row(area, head - 1);
    row.button(" Frames ", theme::TITLE, "menu Frames")
        .button(" + layer   ", theme::DIM, "layer add")
        .put(if first > 0 { "‹" } else { " " }, theme::DIM);
    for frame in frames.clone() {
        let style = if frame == page.frame() { theme::SELECTED } else { backdrop(page, frame) };
        row.clickable(Target::Cel(frame, None), |row| {
            row.put(&format!("{:^column$}", frame + 1), style)
        });
    }
    row.put(if frames.end < document.frame_count() { "›" } else { " " }, theme::DIM).button(
        " + new",
        theme::DIM,
        "frame duplicate",
    );
    tabs::draw_controls(row.leave(22), editor);

    let (lines, room) = (lines(document), usize::from(area.height).saturating_sub(head).max(1));
    let current = lines.iter().position(|line| line.0 == Some(page.layer())).unwrap_or(0);
    let top = (current / room * room).min(lines.len().saturating_sub(room));
    for (number, &(layer, depth, name)) in (head..).zip(&lines[top..]).take(room) {
        let mut row = screen.row(area, number);
        let Some(layer) = layer else {
            row.skip(5 + depth).put(
                &fitted(&format!("▾ {name}"), NAMES.saturating_sub(6 + depth), " "),
                theme::DIM,
            );
            continue;
        };
        let (own, select) = (&document.stack.layers[layer], format!("layer {}", layer + 1));
        row.button(
            if own.hidden { " ○" } else { " ◉" },
            theme::DIM,
            &format!("{select}; layer hide"),
        )
        .button(
            " L ",
            if own.locked { theme::KEY } else { theme::FAINT },
            &format!("{select}; layer lock"),
        )
        .button(
            &fitted(&(" ".repeat(depth) + name), NAMES - 6, " "),
            if layer == page.layer() { theme::SELECTED } else { theme::PLAIN },
            &select,
        )
        .skip(1);
        draw_cels(&mut row, page, layer, frames.clone(), column);
    }
}

fn draw_tags(row: &mut Row, page: &Page, mut frames: Range<usize>, column: usize) {
    let tag_at = |frame| page.document().meta.tag_at(frame);
    while let Some(frame) = frames.next() {
        let tag = tag_at(frame);
        let more = frames.clone().take_while(|&next| tag_at(next) == tag).count();
        frames.start += more;
        let Some(tag) = tag else {
            row.skip((more + 1) * column);
            continue;
        };
        let arrow = match tag.direction {
            Direction::Forward => "",
            Direction::Reverse => "←",
            Direction::Pingpong | Direction::PingpongReverse => "↔",
        };
        let label = fitted(&format!("{arrow}{}", tag.name), (more + 1) * column - 1, "─") + "┐";
        row.button(
            &label,
            if Some(tag) == page.current_tag() { theme::GOOD } else { theme::DIM },
            &format!("frame select {}", tag.range()),
        );
    }
}

fn draw_cels(row: &mut Row, page: &Page, layer: usize, frames: Range<usize>, column: usize) {
    let (document, mut is_blank) = (page.document(), HashMap::new());
    let blank_row = vec![document.clear_index(); document.size().width() as usize];
    for frame in frames {
        let place = CelIndex { frame, layer };
        let (cel, joins) = (&document.stack[place], |other: usize| {
            document.stack.frames.get(other).is_some_and(|other| {
                other.cels[layer].link.is_some()
                    && other.cels[layer].link == document.stack[place].link
            })
        });
        let is_blank = *is_blank
            .entry(Arc::as_ptr(&cel.bitmap))
            .or_insert_with(|| cel.bitmap.rows().all(|row| row == blank_row));
        let sign = if document.stack.linked_with(place).next().is_some() {
            "◆"
        } else if is_blank {
            "·"
        } else {
            "●"
        };
        let [before, after] =
            [frame.wrapping_sub(1), frame + 1].map(|other| if joins(other) { "─" } else { " " });
        let style = if place == page.cel() { theme::SELECTED } else { backdrop(page, frame) };
        row.clickable(Target::Cel(frame, Some(layer)), |row| {
            row.put(&format!("{before}{sign}{}", after.repeat(column - 2)), style)
        });
    }
}
