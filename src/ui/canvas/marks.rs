//! The lines that the canvas draws over the picture: the grid, the picture's edge, a machine's
//! faults, the origin and the selection. A line is one dot thick, in half blocks or in real pixels.

use crate::editor::Editor;
use crate::editor::tool::readout::marquee;
use crate::editor::view::{Scale, View};
use crate::machine::Survey;
use crate::paint::shapes::rect_outline;
use crate::paint::{Neighbors, Region, Span};
use crate::picture::{Point, Rect, Rgb, Size};
use crate::ui::raster::Dots;
use crate::ui::{Dac, theme};

/// The margin that grows a rectangle by one dot on each side.
const ONE_DOT: Point = Point::new(1, 1);

/// How much of the grid is drawn.
#[derive(Clone, Copy)]
enum GridStyle {
    Lines,
    /// Only the dots where lines would cross. It is for pixels so small that lines would hide them.
    Crossings,
}

/// Draws the grid on the first row and the first column of dots in each of its cells. A reduced
/// view has no grid.
pub fn draw_grid(dots: &mut Dots, view: &View, grid_cell: Size, dac: &Dac) {
    if view.scale().is_reduced() {
        return;
    }
    let Some(area) = dots.bounds().intersect(view.picture_dots()) else { return };
    let largest_without_lines = Scale::times(if dots.is_fine() { 2 } else { 1 });
    let has_room_for_lines = view.scale().exceeds(largest_without_lines);
    let style = if has_room_for_lines { GridStyle::Lines } else { GridStyle::Crossings };

    // A dot is on a line if it is in another cell of the grid than the dot before it.
    let cell_corner_at = |x, y| {
        let pixel = view.pixel_at(Point::new(x, y));
        pixel - grid_cell.wrap(pixel)
    };
    let is_line_column = |x| cell_corner_at(x, 0) != cell_corner_at(x - 1, 0);
    let is_line_row = |y| cell_corner_at(0, y) != cell_corner_at(0, y - 1);

    let all_columns: Vec<i32> = (area.min.x..=area.max.x).collect();
    let line_columns: Vec<i32> = (area.min.x..=area.max.x).filter(|&x| is_line_column(x)).collect();
    for y in area.min.y..=area.max.y {
        let columns = match style {
            GridStyle::Lines if is_line_row(y) => &all_columns,
            GridStyle::Lines => &line_columns,
            GridStyle::Crossings if is_line_row(y) => &line_columns,
            GridStyle::Crossings => continue,
        };
        for &x in columns {
            draw_grid_dot(dots, Point::new(x, y), style, dac);
        }
    }
}

fn draw_grid_dot(dots: &mut Dots, position: Point, style: GridStyle, dac: &Dac) {
    let under = dots.rgb_at(position, dac);
    let contrasting = under.contrasting();
    let color = if dots.is_fine() {
        let is_light = contrasting == Rgb::BLACK;
        if is_light { theme::GRID_ON_LIGHT } else { theme::GRID_ON_DARK }
    } else {
        // A half block is much or all of a pixel, so it is only tinted.
        match style {
            GridStyle::Lines => under.mix(contrasting, 1, 6),
            GridStyle::Crossings => under.mix(contrasting, 2, 6),
        }
    };
    dots.set(position, color);
}

/// Draws a line just outside the picture.
pub fn draw_picture_border(dots: &mut Dots, view: &View) {
    let border = view.picture_dots().grown(ONE_DOT);
    for position in rect_outline(border, dots.bounds()) {
        dots.set(position, theme::PICTURE_BORDER);
    }
}

/// Shows where a tiled picture ends and its repeats begin. Only the corners are marked, since a
/// whole border would hide the seams.
pub fn draw_picture_corners(dots: &mut Dots, view: &View, dac: &Dac) {
    let border = view.picture_dots().grown(ONE_DOT);
    let arm_length = if dots.is_fine() { 6 } else { 1 };
    let is_near_corner = |Point { x, y }| {
        let is_near_side = x - border.min.x < arm_length || border.max.x - x < arm_length;
        let is_near_top_or_bottom = y - border.min.y < arm_length || border.max.y - y < arm_length;
        is_near_side && is_near_top_or_bottom
    };
    for position in outline_once(border, dots.bounds()).points() {
        if is_near_corner(position) {
            dots.set(position, dots.rgb_at(position, dac).contrasting());
        }
    }
}

/// Draws a red line just inside each area that breaks a machine's rules, or a white one over red
/// paint. In half blocks the line only tints, so that the pixels under it still show.
pub fn draw_faults(dots: &mut Dots, view: &View, survey: &Survey, dac: &Dac) {
    let visible_pixels = view.visible_pixels();
    for fault in survey.fault_areas() {
        if fault.intersect(visible_pixels).is_none() {
            continue;
        }
        let fault_dots = view.dots_of(fault.min).union(view.dots_of(fault.max));
        for position in outline_once(fault_dots, dots.bounds()).points() {
            let under = dots.rgb_at(position, dac);
            let line_color = if is_reddish(under) { Rgb::WHITE } else { theme::FAULT };
            let color = if dots.is_fine() { line_color } else { under.mix(line_color, 1, 2) };
            dots.set(position, color);
        }
    }
}

/// The outline of a rectangle within `clip`, with each dot once. As a path it would end on the dot
/// that it starts on, and a mark that depends on the colour beneath would be drawn twice there.
fn outline_once(rect: Rect, clip: Rect) -> Region {
    rect_outline(rect, clip).into_iter().collect()
}

/// Whether a colour is too like [`theme::FAULT`] for that to stand out on it.
fn is_reddish(Rgb([red, green, _]): Rgb) -> bool {
    red > 180 && green < 110
}

/// Draws a small cross on the origin, whose pixel has these dots. The cross only tints the picture,
/// so as not to hide it.
pub fn draw_origin(dots: &mut Dots, pixel_dots: Rect, dac: &Dac) {
    let center = pixel_dots.center();
    let overhang = if dots.is_fine() { 6 } else { 2 };
    let arm_length = (pixel_dots.max.x - pixel_dots.min.x) / 2 + overhang;
    for step in -arm_length..=arm_length {
        for position in [center + Point::new(step, 0), center + Point::new(0, step)] {
            let under = dots.rgb_at(position, dac);
            dots.set(position, under.mix(theme::ORIGIN, 2, 3));
        }
    }
}

/// Draws dashes just outside the selection, the area being selected, or the floating piece. The
/// dashes do not march, so that an idle editor sends nothing.
pub fn draw_selection(dots: &mut Dots, editor: &Editor) {
    let view = &editor.page.view;
    // A selection that ends just out of view still has its dashes in view.
    let area = dots.bounds().grown(ONE_DOT);
    let pixels_in_area = Rect::spanning(view.pixel_at(area.min), view.pixel_at(area.max));
    let Some(pixels) = marquee(editor).or_else(|| selection_within(editor, pixels_in_area)) else {
        return;
    };
    let inside = dots_of_region(&pixels, view, area);
    let border = inside.dilated(Neighbors::Edges).difference(&inside);

    // The dashes are cut from diagonal stripes, which scroll with the picture.
    let dash_length = if dots.is_fine() { 4 } else { 2 };
    for position in border.points() {
        let scrolled = position + view.scroll();
        let stripe = (scrolled.x + scrolled.y).div_euclid(dash_length);
        let color = if stripe % 2 == 0 { theme::DASH_LIGHT } else { theme::DASH_DARK };
        dots.set(position, color);
    }
}

/// The selected pixels that are in a rectangle, or `None` if the picture has no selection.
fn selection_within(editor: &Editor, pixels: Rect) -> Option<Region> {
    let selection = editor.page.selection()?;
    let clip = Region::rect(pixels, editor.page.bounds());
    Some(selection.clip(&clip))
}

/// The dots within an area of a view that show the pixels of a region.
fn dots_of_region(pixels: &Region, view: &View, area: Rect) -> Region {
    let x_scale = view.axis_scales().horizontal;
    let scroll = view.scroll();
    let first_dot_of = |pixel_x: i32| x_scale.pixel_to_dot(pixel_x) - scroll.x;
    let leftmost_pixel = view.pixel_at(area.min).x;
    let rightmost_pixel = view.pixel_at(area.max).x;

    let mut spans = Vec::new();
    for y in area.min.y..=area.max.y {
        let pixel_y = view.pixel_at(Point::new(0, y)).y;
        let pixel_row = Span::new(pixel_y, leftmost_pixel, rightmost_pixel);
        for (_, pixel_span) in pixels.overlaps(pixel_row) {
            let left = first_dot_of(pixel_span.left);
            let right = first_dot_of(pixel_span.right + 1) - 1;
            if let Some(span) = Span::new(y, left, right).clipped(area) {
                spans.push(span);
            }
        }
    }
    spans.into_iter().collect()
}
