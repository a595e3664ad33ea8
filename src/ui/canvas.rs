//! The canvas: the picture, with the grid, the selection, the cursor and what is under way.

use ratatui::layout::Rect;
use ratatui::style::Color;

use super::dots::{self, Dot, Dots, Subject};
use super::screen::{Screen, Target};
use super::{Dac, cursor, insets, theme};
use crate::editor::Editor;

use crate::editor::view::View;
use crate::picture::{self, Document, Glyph, Point, Rgb};

pub fn draw(screen: &mut Screen, area: Rect, editor: &Editor, dac: &Dac) {
    let (page, view) = (&editor.page, &editor.page.view);
    let (document, selected) = (editor.compared().unwrap_or(page.document()), editor.range());
    let ink = |index: u8| match document.palette()[index] {
        color if editor.mixer.highlight && !selected.contains(index) => {
            theme::color(faded(color, dac[usize::from(editor.colors.foreground)]))
        }
        _ => Color::Indexed(index),
    };
    let preview = editor.preview();
    let mut subject = Subject::with_inks(document, page.cel.frame, editor.dac(), ink);
    subject.preview = preview.as_ref().map(|patch| (page.cel.layer, patch));
    (subject.smooth, subject.tiled) = (!editor.is_cycling(), editor.kit.effects.wrap);

    let mut dots = Dots::of(&subject, view, area.width, area.height);
    if editor.playback.onion && !editor.playback.animating {
        mark_onion_skin(&mut dots, &subject, view, area);
    }
    if editor.kit.show_grid && !view.scale().is_reduced() {
        mark_grid(&mut dots, view, editor.kit.grid, dac);
    }
    mark_glyph_widths(&mut dots, document, view, dac);
    if subject.tiled {
        mark_corners(&mut dots, view.picture_dots(), dac);
    }
    mark_selection(&mut dots, editor);
    if let Some(pointer) = editor.pointer.filter(|&pointer| pointer != page.cursor) {
        cursor::mark_pointer(&mut dots, view.dots_of(pointer), dac);
    }
    cursor::mark(&mut dots, view.dots_of(page.cursor), dac);
    dots.render(area, screen.buffer);
    screen.hot(area, Target::Canvas);
    insets::draw(screen, area, editor, subject);
}

/// A colour as a faint grey, on the side of light or dark where `highlighted` stands out.
fn faded(color: Rgb, highlighted: Rgb) -> Rgb {
    Rgb([color.luma() / 5 + if highlighted.luma() < 90 { 170 } else { 12 }; 3])
}

/// Where this frame is clear, shows the one before in red and the one after in blue.
fn mark_onion_skin(dots: &mut Dots, subject: &Subject, view: &View, area: Rect) {
    let (count, dac) = (subject.document.frame_count(), &subject.dac);
    let clear =
        subject.inks[usize::from(subject.document.clear_index())].map(|ink| dots::rgb(ink, dac));
    let is_painted = |dots: &Dots, at| matches!(dots.get(at), Dot::Ink(ink) if Some(dots::rgb(ink, dac)) != clear);
    for (step, tint) in [count - 1, 1].into_iter().zip(theme::ONION).take(count - 1) {
        let other = Dots::of(
            &Subject { frame: (subject.frame + step) % count, preview: None, ..*subject },
            view,
            area.width,
            area.height,
        );
        for at in dots.bounds().points().filter(|&at| is_painted(&other, at)) {
            if !is_painted(dots, at) {
                dots.mark(at, dots.rgb(at, dac).mix(other.rgb(at, dac).mix(tint, 1, 2), 2, 5));
            }
        }
    }
}

/// Tints each cell's first dots. Where pixels are small that would hide them, so only the
/// crossings are marked.
fn mark_grid(dots: &mut Dots, view: &View, cell: picture::Size, dac: &Dac) {
    let (picture, lines) =
        (view.picture_dots(), view.scale().exceeds(crate::editor::view::Scale::times(1)));
    for at in dots.bounds().intersect(picture).into_iter().flat_map(picture::Rect::points) {
        let corner = |at| view.pixel_at(at) - cell.wrap(view.pixel_at(at));
        let (here, before) = (corner(at), corner(at - Point::new(1, 1)));
        let (column, row) = (here.x != before.x, here.y != before.y);
        if (column && row) || (lines && (column || row)) {
            let under = dots.rgb(at, dac);
            dots.mark(at, under.mix(under.contrast(), if lines { 1 } else { 2 }, 6));
        }
    }
}

/// Tints what lies beyond each glyph's width, in a proportional font.
fn mark_glyph_widths(dots: &mut Dots, document: &Document, view: &View, dac: &Dac) {
    let width_at = |pixel| Glyph::at(document, pixel).and_then(|glyph| glyph.width);
    let Some(cell) = document
        .meta
        .grid
        .filter(|_| width_at(Point::default()).is_some() && !view.scale().is_reduced())
    else {
        return;
    };
    for at in dots.bounds().points() {
        let pixel = view.pixel_at(at);
        if width_at(pixel).is_some_and(|width| cell.wrap(pixel).x >= width.into()) {
            dots.mark(at, dots.rgb(at, dac).mix(theme::ONION[1], 1, 4));
        }
    }
}

/// Shows which of the tiles is the picture itself, without hiding the seams.
fn mark_corners(dots: &mut Dots, picture: picture::Rect, dac: &Dac) {
    let picture::Rect { min, max } = picture.grown(Point::new(1, 1));
    for at in [min, max, Point::new(min.x, max.y), Point::new(max.x, min.y)] {
        dots.mark(at, dots.rgb(at, dac).contrast());
    }
}

/// Dashes just outside the selection, the box being stretched, or the floating piece. They do
/// not march, so that an idle editor sends nothing.
fn mark_selection(dots: &mut Dots, editor: &Editor) {
    let view = &editor.page.view;
    let marquee = editor.marquee();
    let selection = editor.page.selection.as_ref();
    if marquee.is_none() && selection.is_none() {
        return;
    }
    let area = dots.bounds().grown(Point::new(1, 1));
    let holds = |pixel| {
        marquee.as_ref().map_or_else(
            || selection.is_some_and(|selection| selection.contains(pixel)),
            |marquee| marquee.contains(pixel),
        )
    };
    let inside: Vec<bool> = area.points().map(|at| holds(view.pixel_at(at))).collect();
    let stride = (area.max.x - area.min.x + 1) as usize;
    for at in dots.bounds().points() {
        let place = (at.y + 1) as usize * stride + (at.x + 1) as usize;
        if !inside[place]
            && [place - 1, place + 1, place - stride, place + stride]
                .iter()
                .any(|&next| inside[next])
        {
            let along = at + view.scroll();
            dots.mark(at, theme::DASHES[((along.x + along.y) >> 1 & 1) as usize]);
        }
    }
}
