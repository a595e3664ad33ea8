//! The timeline folded into a row for layers and one for frames. A plain picture has neither.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::editor::Editor;
use crate::ui::screen::{Row, Screen, Target, shorten, width};
use crate::ui::theme;

pub fn height(screen: Rect, editor: &Editor) -> u16 {
    let document = editor.page.document();
    if screen.height < 12 || editor.palette_panel.is_open() {
        0
    } else {
        u16::from(document.layer_count() > 1) + u16::from(document.frame_count() > 1)
    }
}

pub fn draw(screen: &mut Screen, area: Rect, editor: &Editor) {
    let (stack, cel) = (&editor.page.document().stack, editor.page.cel());

    if stack.layers.len() > 1 {
        let label = |layer: &crate::picture::Layer| {
            let state = [(layer.hidden, " (hidden)"), (layer.locked, " (locked)")]
                .map(|(on, text)| if on { text } else { "" })
                .concat();
            format!(" {}{state} ", layer.name.chars().take(16).collect::<String>())
        };
        let (mut row, layer) = (screen.row(area, 0), &stack.layers[cel.layer]);
        row.button(" Layer ", theme::TITLE, "menu Layers");
        draw_tabs(
            &mut row,
            &stack.layers.iter().map(label).collect::<Vec<_>>(),
            cel.layer,
            |layer| (theme::BAR, Target::Command(format!("layer {}", layer + 1))),
            "layer add",
            10,
        );
        row.button("hide ", lit(layer.hidden), "layer hide").button(
            " lock",
            lit(layer.locked),
            "layer lock",
        );
    }
    if stack.frames.len() > 1 {
        let mut row = screen.row(area, usize::from(stack.layers.len() > 1));
        row.button(" Frame ", theme::TITLE, "menu Frames");
        let tag = editor.page.current_tag().map_or_else(String::new, |tag| shorten(&tag.name, 12));
        draw_tabs(
            &mut row,
            &(1..=stack.frames.len()).map(|number| format!(" {number} ")).collect::<Vec<_>>(),
            cel.frame,
            |frame| (super::backdrop(&editor.page, frame), Target::Cel(frame, None)),
            "frame duplicate",
            21 + width(&tag),
        );
        draw_controls(row.button(&tag, theme::GOOD, "form tag rename"), editor);
    }
}

/// These take 21 columns.
pub(super) fn draw_controls(row: &mut Row, editor: &Editor) {
    let milliseconds = editor.page.document().stack.frames[editor.page.frame()].milliseconds;
    row.button(&format!("{milliseconds:5} ms "), theme::PLAIN, "frame duration")
        .button(" play ", lit(editor.playback.animating), "frame play")
        .button(" onion", lit(editor.playback.shows_onion_skin), "onion");
}

fn lit(is_on: bool) -> Style {
    if is_on { theme::KEY } else { theme::DIM }
}

/// Tabs, as many around the chosen one as leave `reserve` columns,
/// and a button for one more.
fn draw_tabs(
    row: &mut Row,
    labels: &[String],
    chosen: usize,
    tab: impl Fn(usize) -> (Style, Target),
    adding: &str,
    reserve: usize,
) {
    let shown = page_of(labels, chosen, row.room().saturating_sub(reserve + 9));
    row.put(if shown.start > 0 { "‹" } else { " " }, theme::DIM);
    for number in shown.clone() {
        let (style, target) = tab(number);
        row.clickable(target, |row| {
            row.put(&labels[number], if number == chosen { theme::SELECTED } else { style })
        });
    }
    row.put(if shown.end < labels.len() { "›" } else { " " }, theme::DIM)
        .button(" + new ", theme::DIM, adding)
        .leave(reserve);
}

/// The tabs turn a page at a time, so that playback redraws only two of them.
pub fn page_of(labels: &[String], chosen: usize, columns: usize) -> Range<usize> {
    let (mut start, mut used) = (0, 0);
    for (number, label) in labels.iter().enumerate() {
        used += width(label);
        match (used > columns, number > chosen) {
            (true, true) => return start..number,
            (true, false) => (start, used) = (number, width(label)),
            _ => {}
        }
    }
    start..labels.len()
}
