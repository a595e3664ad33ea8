//! The canvas: the picture, with the cursor and the shape under way.

use ratatui::layout::Rect;
use ratatui::style::Color;

use super::dots::{Dots, Subject};
use super::screen::{Screen, Target};
use super::{Dac, theme};
use crate::editor::Editor;
use crate::picture::{self, Point, Rgb};

pub fn draw(screen: &mut Screen, area: Rect, editor: &Editor, dac: &Dac) {
    let page = &editor.page;
    let preview = editor.preview();
    let (document, selected) = (editor.compared().unwrap_or(page.document()), editor.range());
    let ink = |index: u8| match document.palette()[index] {
        color if editor.mixer.highlight && !selected.contains(index) => {
            theme::color(faded(color, dac[usize::from(editor.foreground)]))
        }
        _ => Color::Indexed(index),
    };
    let mut subject = Subject::with_inks(document, page.cel.frame, editor.dac(), ink);
    subject.smooth = !editor.is_cycling();
    subject.preview = preview.as_ref().map(|patch| (page.cel.layer, patch));
    let mut dots = Dots::of(&subject, &page.view, area.width, area.height);
    mark_cursor(&mut dots, page.view.dots_of(page.cursor), dac);
    dots.render(area, screen.buffer);
    screen.hot(area, Target::Canvas);
}

/// A colour as a faint grey, on the side of light or dark where `highlighted` stands out.
fn faded(color: Rgb, highlighted: Rgb) -> Rgb {
    Rgb([color.luma() / 5 + if highlighted.luma() < 90 { 170 } else { 12 }; 3])
}

/// Marks the dots around a pixel and leaves the pixel itself in view. A pixel of one dot gets
/// a mark on each side, which shows its half of the cell and changes only two cells.
fn mark_cursor(dots: &mut Dots, pixel: picture::Rect, dac: &Dac) {
    const COLORS: [Rgb; 4] = [Rgb::hex(0xFF00FF), Rgb::hex(0x00FF00), Rgb::WHITE, Rgb::BLACK];
    let ring = pixel.grown(Point::new(1, 1));
    let on_ring =
        |at: &Point| !pixel.contains(*at) && (pixel.min != pixel.max || at.y == pixel.min.y);
    let marks: Vec<Point> = ring.points().filter(on_ring).collect();

    // The first colour that differs well from everything it touches, or else the one that differs most.
    let difference = |a: Rgb, b: Rgb| {
        (0..3).map(|channel| u32::from(a.0[channel].abs_diff(b.0[channel]))).sum::<u32>()
    };
    let stands_out = |&color: &Rgb| {
        ring.points()
            .map(|at| difference(color, dots.rgb(at, dac)))
            .min()
            .map(|least| least.min(220))
    };
    let color = COLORS.into_iter().rev().max_by_key(stands_out).unwrap_or(Rgb::WHITE);
    marks.into_iter().for_each(|at| dots.mark(at, color));
}
