//! The small views in a corner of the canvas: the navigator, and the preview at actual size.

use ratatui::layout::{Margin, Position, Rect};

use super::dots::{Dots, Subject};
use super::screen::{Screen, Target};
use super::theme;
use crate::editor::Editor;
use crate::editor::view::{Scale, View, Zoom};
use crate::paint::shapes::rect_outline;
use crate::picture::{self, Point, Size};

/// The view that the navigator shows in its area.
pub fn navigator_view(picture: Size, area: Rect) -> View {
    let scale = Scale::fitting(picture, Point::new(area.width.into(), 2 * i32::from(area.height)));
    View::whole(
        picture,
        Zoom::Fixed(if scale.is_reduced() { scale } else { Scale::ACTUAL }),
        area.width,
        area.height,
    )
}

pub fn draw(screen: &mut Screen, canvas: Rect, editor: &Editor, mut subject: Subject) {
    if canvas.width < 40 || canvas.height < 10 {
        return;
    }
    let (view, size) = (&editor.page.view, editor.page.document().size());
    let largest = Rect::new(0, 0, canvas.width / 3, canvas.height / 2 - 2);
    let cursor = view.dots_of(editor.page.cursor).center();
    // They keep to the right, unless the cursor is there.
    let left = cursor.x >= i32::from(canvas.width - largest.width) - 4
        && view.picture_dots().max.x >= i32::from(canvas.width);
    let place = |dots: Point, top: u16| {
        let (width, height) = (
            (dots.x as u16).clamp(5, largest.width) + 2,
            (dots.y as u16).div_ceil(2).min(largest.height) + 2,
        );
        Rect::new(if left { 0 } else { canvas.width - width }, top, width, height)
    };
    subject.tiled = false;

    let mut top = 0;
    if editor.insets.navigator {
        let whole = navigator_view(size, largest).picture_dots();
        let area = place(whole.max - whole.min + Point::new(1, 1), top);
        let inside = frame(screen, area, "");
        let map = navigator_view(size, inside);
        let mut dots = Dots::of(&subject, &map, inside.width, inside.height);
        let visible = view.visible().intersect(size.bounds()).unwrap_or(size.bounds());
        let window = map.dots_of(visible.min).union(map.dots_of(visible.max));
        rect_outline(window, dots.bounds()).into_iter().for_each(|at| dots.mark(at, theme::WINDOW));
        dots.render(inside, screen.buffer);
        screen.hot(inside, Target::Navigator);
        top = area.bottom();
    }

    let Some(visible) =
        view.visible().intersect(size.bounds()).filter(|_| view.scale().exceeds(Scale::ACTUAL))
    else {
        return;
    };
    let area = place(visible.max - visible.min + Point::new(1, 1), top);
    let dots_at = |at: Position| Point::new(at.x.into(), 2 * i32::from(at.y));
    let covers = picture::Rect::spanning(
        dots_at(area.as_position()),
        dots_at(Position::new(area.right(), area.bottom())),
    )
    .intersect(view.picture_dots());
    if editor.insets.preview.unwrap_or(covers.is_none()) {
        let inside = frame(screen, area, "×1");
        let mut actual = View::whole(size, Zoom::Fixed(Scale::ACTUAL), inside.width, inside.height);
        actual.center(visible.center());
        actual.follow(editor.page.cursor);
        Dots::of(&subject, &actual, inside.width, inside.height).render(inside, screen.buffer);
    }
}

fn frame(screen: &mut Screen, area: Rect, title: &str) -> Rect {
    screen.frame(area, title);
    area.inner(Margin::new(1, 1))
}
