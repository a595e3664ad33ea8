//! The canvas: the picture, with the grid, the selection, the cursor and what is under way.
//!
//! It is described once, at the resolution of its view. Only the cursor differs between half
//! blocks and real pixels.

mod cursor;
mod dots;
pub(super) mod insets;
mod marks;
mod samples;
pub(super) mod surface;

use ratatui::layout::Rect;

pub use dots::{Dot, Dots};
pub use samples::{Samples, Subject};
pub use surface::{Figure, SEE_THROUGH, Surface};

use super::Dac;
use super::screen::{Screen, Target};
use crate::editor::Editor;
use crate::picture::Rgb;

/// The views of pictures that can be on screen together.
#[derive(Clone, Copy)]
pub(super) enum Pane {
    Canvas,
    Navigator,
    Preview,
    Dialog,
}

/// `dac` is the palette at rest, on which contrast is judged.
pub(super) fn draw(screen: &mut Screen, area: Rect, editor: &Editor, dac: &Dac) {
    if area.is_empty() {
        return;
    }
    let (page, view, live) = (&editor.page, &editor.page.view, editor.dac());
    let (document, selected) =
        (editor.compared_document().unwrap_or(page.document()), editor.colors.range());
    let ink = |index: u8| match document.palette()[index] {
        color if editor.palette_panel.highlight && !selected.contains(index) => {
            faded(color, dac[usize::from(editor.colors.foreground)]).into()
        }
        _ if view.is_fine() => live[usize::from(index)].into(),
        _ => Dot::indexed(index),
    };
    let preview = editor.preview();
    let mut subject = Subject::with_inks(document, page.frame(), live, ink);
    subject.preview = preview.as_ref().map(|patch| (page.layer(), patch));
    (subject.smooth, subject.tiled) =
        (!editor.playback.is_cycling(&editor.page), editor.settings.effects.wrap);

    let mut samples = Samples::of(&subject, view);
    if editor.playback.shows_onion_skin && !editor.playback.animating {
        marks::onion_skin(&mut samples, &subject, view, editor.playback.onion_reach);
    }
    marks::glyph_widths(&mut samples, document, view, dac);
    let mut dots = samples.enlarged();
    if editor.settings.show_grid {
        marks::grid(&mut dots, view, editor.settings.grid, dac);
    }
    marks::edge(&mut dots, view.picture_dots(), subject.tiled, dac);
    if let Some(survey) = page.survey() {
        marks::faults(&mut dots, view, survey, dac);
    }
    if let Some(origin) = document.meta.origin.filter(|&origin| view.visible().contains(origin)) {
        marks::origin(&mut dots, view.dots_of(origin), dac);
    }
    if editor.sketch.is_none() {
        marks::selection(&mut dots, editor);
    }
    cursor::mark(&mut dots, view.dots_of(page.cursor()), dac);
    if let Some(pointer) = editor.pointer.filter(|&pointer| pointer != page.cursor()) {
        cursor::mark_pointer(&mut dots, view.dots_of(pointer), dac);
    }
    screen.show(Pane::Canvas, area, dots, &live);
    screen.focus = view.dots_of(page.cursor()).center();
    screen.hot(area, Target::Canvas);
    insets::draw(screen, area, editor, subject);
}

/// A colour as a faint grey, on the side of light or dark where `highlighted` stands out.
fn faded(color: Rgb, highlighted: Rgb) -> Rgb {
    Rgb([color.luma() / 5 + if highlighted.luma() < 90 { 170 } else { 12 }; 3])
}
