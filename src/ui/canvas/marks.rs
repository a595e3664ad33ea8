//! What the canvas shows besides the picture. A line is one dot thick, whatever a dot is.

use super::{Dot, Dots, Samples, Subject};
use crate::editor::Editor;
use crate::editor::view::{Scale, View};
use crate::machine::Survey;
use crate::paint::shapes::rect_outline;
use crate::paint::{Region, Span};
use crate::picture::{Document, Glyph, Point, Rect, Rgb, Size};
use crate::ui::{Dac, theme};

/// Where this frame is clear, shows those before in red and those after in blue, the farther the fainter.
pub fn onion_skin(samples: &mut Samples, subject: &Subject, view: &View, reach: usize) {
    let (count, dac) = (subject.document.frame_count(), &subject.dac);
    let clear = subject.inks[usize::from(subject.document.clear_index())].color(dac);
    let paint = |dot: Dot| dot.color(dac).filter(|&color| Some(color) != clear);
    let mut is_taken: Vec<bool> = samples.values.iter().map(|&dot| paint(dot).is_some()).collect();
    let neighbours = (1..=reach)
        .flat_map(|far| [(count - far % count, theme::ONION[0], far), (far, theme::ONION[1], far)]);
    for (step, tint, far) in neighbours.take(count - 1) {
        let other = Subject { frame: (subject.frame + step) % count, preview: None, ..*subject };
        for ((own, is_taken), &other) in
            samples.values.iter_mut().zip(&mut is_taken).zip(&Samples::of(&other, view).values)
        {
            if let (false, Some(other)) = (*is_taken, paint(other)) {
                *is_taken = true;
                *own = clear
                    .unwrap_or(theme::CHECKER[0])
                    .mix(other.mix(tint, 1, 2), 2, 3 + 2 * far as u32)
                    .into();
            }
        }
    }
}

/// Tints what lies beyond each glyph's width, in a proportional font.
pub fn glyph_widths(samples: &mut Samples, document: &Document, view: &View, dac: &Dac) {
    let width_at = |pixel| Glyph::at(document, pixel).and_then(|glyph| glyph.width);
    let has_widths = width_at(Point::default()).is_some() && !view.scale().is_reduced();
    let Some(cell) = document.meta.grid.filter(|_| has_widths) else { return };
    for (pixel, dot) in samples.pixels_mut() {
        if width_at(pixel).is_some_and(|width| cell.wrap(pixel).x >= width.into()) {
            *dot = dot.color(dac).unwrap_or(theme::CHECKER[0]).mix(theme::ONION[1], 1, 4).into();
        }
    }
}

/// Marks each cell's first dots. Where pixels are small that would hide them, so only the
/// crossings are marked.
pub fn grid(dots: &mut Dots, view: &View, cell: Size, dac: &Dac) {
    let Some(area) =
        dots.bounds().intersect(view.picture_dots()).filter(|_| !view.scale().is_reduced())
    else {
        return;
    };
    let lines = view.scale().exceeds(Scale::times(if dots.is_fine() { 2 } else { 1 }));
    let corner = |at| view.pixel_at(at) - cell.wrap(view.pixel_at(at));
    let starts = |at: Point, step: Point| corner(at) != corner(at - step);
    let all_columns: Vec<i32> = (area.min.x..=area.max.x).collect();
    let mut columns = all_columns.clone();
    columns.retain(|&x| starts(Point::new(x, 0), Point::new(1, 0)));
    for y in area.min.y..=area.max.y {
        let marked = match (starts(Point::new(0, y), Point::new(0, 1)), lines) {
            (true, true) => &all_columns,
            (false, false) => continue,
            _ => &columns,
        };
        for at in marked.iter().map(|&x| Point::new(x, y)) {
            let under = dots.rgb(at, dac);
            let color = if dots.is_fine() {
                theme::LINES[usize::from(under.contrasting() == Rgb::BLACK)]
            } else {
                under.mix(under.contrasting(), if lines { 1 } else { 2 }, 6)
            };
            dots.mark(at, color);
        }
    }
}

/// Shows where the picture ends. Among its repeats, only corners do, so as not to hide the seams.
pub fn edge(dots: &mut Dots, picture: Rect, is_tiled: bool, dac: &Dac) {
    let around @ Rect { min, max } = picture.grown(Point::new(1, 1));
    let arm = if dots.is_fine() { 6 } else { 1 };
    let is_near_end = |at: i32, min: i32, max: i32| at - min < arm || max - at < arm;
    if is_tiled || dots.is_fine() {
        for at in rect_outline(around, dots.bounds()) {
            if !is_tiled {
                dots.mark(at, theme::LINES[1]);
            } else if is_near_end(at.x, min.x, max.x) && is_near_end(at.y, min.y, max.y) {
                dots.mark(at, dots.rgb(at, dac).contrasting());
            }
        }
    }
}

/// Dashes just outside the selection, the area being selected, or the floating piece. They do
/// not march, so that an idle editor sends nothing.
pub fn selection(dots: &mut Dots, editor: &Editor) {
    let (view, area) = (&editor.page.view, dots.bounds().grown(Point::new(1, 1)));
    let in_view = Rect::spanning(view.pixel_at(area.min), view.pixel_at(area.max));
    let selected = || {
        Some(
            editor
                .page
                .selection()
                .as_ref()?
                .clip(&Region::rect(in_view, editor.page.bitmap().bounds())),
        )
    };
    let Some(pixels) = crate::editor::tool::readout::marquee(editor).or_else(selected) else {
        return;
    };

    let (across, scroll) = (view.scales().0, view.scroll());
    let row = |y: i32| {
        let spans = pixels.overlaps(Span::new(
            view.pixel_at(Point::new(0, y)).y,
            in_view.min.x,
            in_view.max.x,
        ));
        spans.filter_map(move |(_, span)| {
            Span::new(
                y,
                across.dot(span.left) - scroll.x,
                across.dot(span.right + 1) - 1 - scroll.x,
            )
            .clipped(area)
        })
    };
    let inside: Region = (area.min.y..=area.max.y).flat_map(row).collect();
    let dash = if dots.is_fine() { 2 } else { 1 };
    for at in inside.dilated(false).difference(&inside).points() {
        let along = at + scroll;
        dots.mark(at, theme::DASHES[((along.x + along.y) >> dash & 1) as usize]);
    }
}

/// A small cross on the origin, which tints the picture so as not to hide it.
pub fn origin(dots: &mut Dots, pixel: Rect, dac: &Dac) {
    let (middle, arm) =
        (pixel.center(), (pixel.max.x - pixel.min.x) / 2 + if dots.is_fine() { 6 } else { 2 });
    for at in (-arm..=arm)
        .flat_map(|step| [Point::new(step, 0), Point::new(0, step)])
        .map(|step| middle + step)
    {
        if dots.bounds().contains(at) {
            dots.mark(at, dots.rgb(at, dac).mix(Rgb::hex(0x00FFC8), 2, 3));
        }
    }
}

/// A red line inside each cell that breaks the rules. Among half blocks it only tints, so that the pixels still show.
pub fn faults(dots: &mut Dots, view: &View, survey: &Survey, dac: &Dac) {
    let visible = view.visible();
    for area in survey.fault_areas().filter(|area| area.intersect(visible).is_some()) {
        let around = view.dots_of(area.min).union(view.dots_of(area.max));
        for at in rect_outline(around, dots.bounds()).into_iter().collect::<Region>().points() {
            let under = dots.rgb(at, dac);
            let is_red = under.0[0] > 180 && under.0[1] < 110;
            dots.mark(
                at,
                under.mix(
                    if is_red { Rgb::WHITE } else { theme::FAULT },
                    1,
                    if dots.is_fine() { 1 } else { 2 },
                ),
            );
        }
    }
}
