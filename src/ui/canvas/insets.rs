//! The small views in a top corner of the canvas: the navigator, which shows the whole picture, and
//! below it the preview at actual size.
//!
//! A [`layout::Rect`] here is in cells, and a [`Rect`] is in dots or in pixels of the picture.

use ratatui::layout::{self, Margin};

use crate::editor::Editor;
use crate::editor::view::{Scale, View, Zoom};
use crate::paint::shapes::rect_outline;
use crate::picture::{Point, Rect, Size};
use crate::ui::raster::{Pane, Samples, Subject};
use crate::ui::screen::{BORDERS, Screen, Target};
use crate::ui::theme;

/// The smallest canvas that has insets, in cells.
const MIN_CANVAS_WIDTH: u16 = 40;
const MIN_CANVAS_HEIGHT: u16 = 10;

/// The fewest columns inside an inset's border, which leaves room for its title.
const MIN_INSIDE_WIDTH: i32 = 5;
/// How near the cursor may come to the widest inset's border before the insets move, in columns.
const CURSOR_CLEARANCE: u16 = 2;

/// The view that the navigator shows in an area: the whole picture, but no larger than ×1.
pub fn navigator_view(picture: Size, area: layout::Rect, cell_size: Point) -> View {
    let view_at = |zoom| View::on_canvas(picture, zoom, area.width, area.height, cell_size);
    let fitted = view_at(Zoom::Fit);
    if fitted.scale().exceeds(fitted.scale_for_cells(1)) { view_at(Zoom::Times(1)) } else { fitted }
}

/// Draws the insets that are switched on, if the canvas is large enough for them.
pub fn draw(screen: &mut Screen, canvas: layout::Rect, editor: &Editor, mut subject: Subject) {
    if canvas.width < MIN_CANVAS_WIDTH || canvas.height < MIN_CANVAS_HEIGHT {
        return;
    }
    subject.is_tiled = false;
    let view = &editor.page.view;
    let picture = editor.page.document().size();
    let visible_pixels =
        view.visible_pixels().intersect(picture.bounds()).unwrap_or(picture.bounds());
    let mut stack = InsetStack::new(canvas, view, editor.page.cursor());

    if editor.insets.navigator {
        let largest_view = navigator_view(picture, stack.largest_inside, view.cell_size());
        let area = stack.next_area(largest_view.picture_dots());
        draw_navigator(screen, area, editor, &subject, visible_pixels);
    }

    // At actual size, a pixel is one dot.
    let area = stack.next_area(visible_pixels);
    let is_zoomed_in = view.scale().exceeds(Scale::ACTUAL);
    let wants_preview = editor.insets.preview.unwrap_or(!touches_picture(area, view));
    if is_zoomed_in && wants_preview {
        draw_preview(screen, area, editor, &subject, visible_pixels);
    }
}

/// Lays out insets one below the other, down one side of the canvas.
struct InsetStack {
    canvas_width: u16,
    /// The size of a cell, in dots.
    cell_size: Point,
    /// The most room that an inset may have inside its border.
    largest_inside: layout::Rect,
    is_on_left: bool,
    /// The row on which the next inset starts.
    next_row: u16,
}

impl InsetStack {
    fn new(canvas: layout::Rect, view: &View, cursor: Point) -> Self {
        let cell_size = view.cell_size();
        let largest_inside = layout::Rect::new(0, 0, canvas.width / 3, canvas.height / 2 - BORDERS);

        // Insets keep to the right, unless the cursor is there and the picture goes on beyond it.
        let reserved_columns = largest_inside.width + BORDERS + CURSOR_CLEARANCE;
        let cursor_column = view.dots_of(cursor).center().x / cell_size.x;
        let is_cursor_on_right = cursor_column >= i32::from(canvas.width - reserved_columns);
        let overflows_on_right = view.picture_dots().max.x > view.canvas_dots().max.x;
        let is_on_left = is_cursor_on_right && overflows_on_right;

        Self { canvas_width: canvas.width, cell_size, largest_inside, is_on_left, next_row: 0 }
    }

    /// Takes the cells for the next inset, with its border. It is large enough for these dots, if
    /// an inset may be that large.
    fn next_area(&mut self, dots: Rect) -> layout::Rect {
        let last_dot = dots.max - dots.min;
        let columns = last_dot.x / self.cell_size.x + 1;
        let rows = last_dot.y / self.cell_size.y + 1;
        let inside_width = columns.clamp(MIN_INSIDE_WIDTH, self.largest_inside.width.into());
        let inside_height = rows.min(self.largest_inside.height.into());

        let width = inside_width as u16 + BORDERS;
        let height = inside_height as u16 + BORDERS;
        let left = if self.is_on_left { 0 } else { self.canvas_width - width };
        let area = layout::Rect::new(left, self.next_row, width, height);
        self.next_row = area.bottom();
        area
    }
}

/// Whether some cells of the canvas cover any of the picture, or end right where it starts.
fn touches_picture(area: layout::Rect, view: &View) -> bool {
    let cell_size = view.cell_size();
    let first_dot_of = |column: u16, row: u16| {
        Point::new(i32::from(column) * cell_size.x, i32::from(row) * cell_size.y)
    };
    let top_left = first_dot_of(area.left(), area.top());
    let bottom_right = first_dot_of(area.right(), area.bottom());
    Rect::spanning(top_left, bottom_right).intersect(view.picture_dots()).is_some()
}

/// Draws the whole picture, with an outline around the pixels that the canvas shows.
fn draw_navigator(
    screen: &mut Screen,
    area: layout::Rect,
    editor: &Editor,
    subject: &Subject,
    visible_pixels: Rect,
) {
    let page = &editor.page;
    let inside = draw_border(screen, area, "");
    let view = navigator_view(page.document().size(), inside, page.view.cell_size());

    let mut dots = Samples::new(subject, &view).into_dots();
    let viewport = view.dots_of(visible_pixels.min).union(view.dots_of(visible_pixels.max));
    for position in rect_outline(viewport, dots.bounds()) {
        dots.set(position, theme::NAVIGATOR_VIEWPORT);
    }
    screen.draw_dots(Pane::Navigator, inside, dots, &subject.dac);
    screen.add_hotspot(inside, Target::Navigator);
}

/// Draws the pixels that the canvas shows at actual size. If they do not all fit, it keeps the
/// cursor's pixel in view.
fn draw_preview(
    screen: &mut Screen,
    area: layout::Rect,
    editor: &Editor,
    subject: &Subject,
    visible_pixels: Rect,
) {
    let page = &editor.page;
    let title = if page.view.has_real_pixels() { "1:1" } else { "×1" };
    let inside = draw_border(screen, area, title);

    let picture = page.document().size();
    let zoom = Zoom::Fixed(Scale::ACTUAL);
    let mut view =
        View::on_canvas(picture, zoom, inside.width, inside.height, page.view.cell_size());
    view.center(visible_pixels.center());
    view.follow(page.cursor());

    let dots = Samples::new(subject, &view).into_dots();
    screen.draw_dots(Pane::Preview, inside, dots, &subject.dac);
}

/// Draws an inset's border and returns the room inside it. Unlike a dialog, it has no padding.
fn draw_border(screen: &mut Screen, area: layout::Rect, title: &str) -> layout::Rect {
    screen.draw_box(area, "");
    screen.row(area, 0).skip(2).put(title, theme::TITLE);
    area.inner(Margin::new(1, 1))
}
