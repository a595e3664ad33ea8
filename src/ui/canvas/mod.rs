//! The canvas: the picture, with the grid, the selection, the cursor and the paint that is pending.
//!
//! It is described once, in the dots of [`super::raster`], which may be half blocks or real pixels.
//! Only the cursor is drawn in a wholly different way for each.

mod cursor;
pub(super) mod insets;
mod marks;
mod tints;

use ratatui::layout::Rect;

pub use super::raster::{Dot, Figure, SEE_THROUGH, Samples, Subject, Surface};
pub(super) use super::raster::{Pane, surface};

use super::Dac;
use super::raster::{Dots, Preview};
use super::screen::{Screen, Target};
use crate::editor::Editor;
use crate::paint::Patch;
use crate::picture::Rgb;

/// Draws the canvas and its insets.
///
/// `resting_dac` is the palette with no cycle turned. The marks look up indexed dots in it, so that
/// in half blocks they stay the same while cycles play.
pub(super) fn draw(screen: &mut Screen, area: Rect, editor: &Editor, resting_dac: &Dac) {
    if area.is_empty() {
        return;
    }
    let page = &editor.page;
    let pending_paint = editor.preview();
    let subject = current_subject(editor, pending_paint.as_ref(), resting_dac);

    let mut samples = Samples::new(&subject, &page.view);
    draw_tints(&mut samples, &subject, editor, resting_dac);
    let mut dots = samples.into_dots();
    draw_marks(&mut dots, &subject, editor, resting_dac);

    screen.draw_dots(Pane::Canvas, area, dots, &subject.dac);
    screen.focus = page.view.dots_of(page.cursor()).center();
    screen.add_hotspot(area, Target::Canvas);
    insets::draw(screen, area, editor, subject);
}

/// The frame that is being edited, in the colours that it has at this moment.
fn current_subject<'a>(
    editor: &'a Editor,
    pending_paint: Option<&'a Patch>,
    resting_dac: &Dac,
) -> Subject<'a> {
    let page = &editor.page;
    let document = editor.compared_document().unwrap_or(page.document());
    let cycled_dac = editor.dac();
    let selected_colors = editor.colors.range();
    let foreground = resting_dac[usize::from(editor.colors.foreground)];

    let dot_for = |index: u8| {
        if editor.palette_panel.highlight && !selected_colors.contains(index) {
            faded(document.palette()[index], foreground).into()
        } else if page.view.has_real_pixels() {
            cycled_dac[usize::from(index)].into()
        } else {
            // A cell keeps the index, since the terminal may hold the palette.
            Dot::indexed(index)
        }
    };
    Subject {
        preview: pending_paint.map(|patch| Preview { layer: page.layer(), patch }),
        is_tiled: editor.settings.effects.wrap,
        allows_averaging: !editor.playback.is_cycling(page),
        ..Subject::with_dots(document, page.frame(), cycled_dac, dot_for)
    }
}

/// Turns a colour into a faint grey against which `highlighted` stands out: a light grey if that
/// is dark, and otherwise a dark one.
fn faded(color: Rgb, highlighted: Rgb) -> Rgb {
    const DARK_BELOW_LUMA: u8 = 90;
    const LIGHT_GRAY: u8 = 170;
    const DARK_GRAY: u8 = 12;
    const CONTRAST_DIVISOR: u8 = 5;

    let base = if highlighted.luma() < DARK_BELOW_LUMA { LIGHT_GRAY } else { DARK_GRAY };
    let gray = base + color.luma() / CONTRAST_DIVISOR;
    Rgb([gray; 3])
}

/// Draws what changes the colour of whole pixels.
fn draw_tints(samples: &mut Samples, subject: &Subject, editor: &Editor, dac: &Dac) {
    let view = &editor.page.view;
    let playback = &editor.playback;
    if playback.shows_onion_skin && !playback.animating {
        tints::draw_onion_skin(samples, subject, view, playback.onion_reach);
    }
    tints::draw_glyph_widths(samples, subject.document, view, dac);
}

/// Draws the lines that lie over the picture, from the bottom up.
fn draw_marks(dots: &mut Dots, subject: &Subject, editor: &Editor, dac: &Dac) {
    let page = &editor.page;
    let view = &page.view;

    if editor.settings.show_grid {
        marks::draw_grid(dots, view, editor.settings.grid, dac);
    }
    if subject.is_tiled {
        marks::draw_picture_corners(dots, view, dac);
    } else if view.has_real_pixels() {
        marks::draw_picture_border(dots, view);
    }
    if let Some(survey) = page.survey() {
        marks::draw_faults(dots, view, survey, dac);
    }
    if let Some(origin) = subject.document.meta.origin
        && view.visible_pixels().contains(origin)
    {
        marks::draw_origin(dots, view.dots_of(origin), dac);
    }
    if editor.sketch.is_none() {
        marks::draw_selection(dots, editor);
    }

    cursor::draw_cursor(dots, view.dots_of(page.cursor()), dac);
    if let Some(pointer) = editor.pointer
        && pointer != page.cursor()
    {
        cursor::draw_pointer(dots, view.dots_of(pointer), dac);
    }
}
