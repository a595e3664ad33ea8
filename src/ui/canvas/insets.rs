//! The small views in a corner of the canvas: the navigator, and the preview at actual size.

use ratatui::layout::{Margin, Rect};

use super::{Pane, Samples, Subject};
use crate::editor::Editor;
use crate::editor::view::{Scale, View, Zoom};
use crate::paint::shapes::rect_outline;
use crate::picture::{self, Point, Size};
use crate::ui::screen::{Screen, Target};
use crate::ui::theme;

/// The view that the navigator shows in its area: the whole picture, and no larger than ×1.
pub fn navigator_view(picture: Size, area: Rect, cell: Point) -> View {
    let whole = |zoom| View::whole(picture, zoom, area.width, area.height, cell);
    Some(whole(Zoom::Fit))
        .filter(|view| !view.scale().exceeds(view.times(1)))
        .unwrap_or_else(|| whole(Zoom::Times(1)))
}

pub fn draw(screen: &mut Screen, canvas: Rect, editor: &Editor, mut subject: Subject) {
    if canvas.width < 40 || canvas.height < 10 {
        return;
    }
    let (view, size) = (&editor.page.view, editor.page.document().size());
    let (cell, largest) = (view.cell(), Rect::new(0, 0, canvas.width / 3, canvas.height / 2 - 2));
    let cursor = view.dots_of(editor.page.cursor()).center();
    // They keep to the right, unless the cursor is there.
    let left = cursor.x / cell.x >= i32::from(canvas.width - largest.width) - 4
        && view.picture_dots().max.x > view.dots().max.x;
    let place = |dots: picture::Rect, top: u16| {
        let last = dots.max - dots.min;
        let width = (last.x / cell.x + 1).clamp(5, largest.width.into()) as u16 + 2;
        let height = (last.y / cell.y + 1).min(largest.height.into()) as u16 + 2;
        Rect::new(if left { 0 } else { canvas.width - width }, top, width, height)
    };
    subject.tiled = false;
    let visible = view.visible().intersect(size.bounds()).unwrap_or(size.bounds());

    let mut top = 0;
    if editor.insets.navigator {
        let area = place(navigator_view(size, largest, cell).picture_dots(), top);
        let inside = frame(screen, area, "");
        let map = navigator_view(size, inside, cell);
        let mut dots = Samples::of(&subject, &map).enlarged();
        for at in
            rect_outline(map.dots_of(visible.min).union(map.dots_of(visible.max)), dots.bounds())
        {
            dots.mark(at, theme::WINDOW);
        }
        screen.show(Pane::Navigator, inside, dots, &subject.dac);
        screen.hot(inside, Target::Navigator);
        top = area.bottom();
    }

    let area = place(visible, top);
    let dots_at = |x: u16, y: u16| Point::new(i32::from(x) * cell.x, i32::from(y) * cell.y);
    let taken =
        picture::Rect::spanning(dots_at(area.x, area.y), dots_at(area.right(), area.bottom()));
    let has_room = taken.intersect(view.picture_dots()).is_none();
    if view.scale().exceeds(Scale::ACTUAL) && editor.insets.preview.unwrap_or(has_room) {
        let inside = frame(screen, area, if view.is_fine() { "1:1" } else { "×1" });
        let mut actual =
            View::whole(size, Zoom::Fixed(Scale::ACTUAL), inside.width, inside.height, cell);
        actual.center(visible.center());
        actual.follow(editor.page.cursor());
        screen.show(Pane::Preview, inside, Samples::of(&subject, &actual).enlarged(), &subject.dac);
    }
}

fn frame(screen: &mut Screen, area: Rect, title: &str) -> Rect {
    screen.frame(area, "");
    screen.row(area, 0).skip(2).put(title, theme::TITLE);
    area.inner(Margin::new(1, 1))
}
