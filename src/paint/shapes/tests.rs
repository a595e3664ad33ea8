//! Tests of which pixels the shapes cover.

use super::ellipses::ellipse_outline;
use super::*;
use crate::paint::{Region, fill};
use crate::picture::{Bitmap, Point, Rect, Size};

/// The bounds of a bitmap of this size.
fn canvas(width: u16, height: u16) -> Rect {
    Size::fixed(width, height).bounds()
}

/// A bitmap of the size of `canvas`, with index 1 at `points` and 0 elsewhere.
fn draw(canvas: Rect, points: impl IntoIterator<Item = Point>) -> Bitmap {
    let region = Region::from_iter(points);
    Bitmap::from_fn(canvas.size().unwrap(), |point| u8::from(region.contains(point)))
}

fn draw_circle(diameter: u16) -> Bitmap {
    let rect = canvas(diameter, diameter);
    draw(rect, ellipse_outline(rect, rect).points())
}

#[test]
fn a_line_is_the_same_in_both_directions() {
    let clip = canvas(6, 3);
    let left = Point::new(0, 2);
    let right = Point::new(5, 0);
    for (from, to) in [(left, right), (right, left)] {
        draw(clip, line(from, to, Steps::Nearest, clip)).assert_art(
            "....11
             ..11..
             11....",
        );
    }
}

#[test]
fn far_coordinates_are_clipped() {
    let huge = Rect::spanning(Point::new(i32::MIN, i32::MIN), Point::new(i32::MAX, i32::MAX));

    let clip = canvas(3, 3);
    draw(clip, line(huge.min, huge.max, Steps::Nearest, clip)).assert_art("1.. .1. ..1");

    let clip = canvas(2, 2);
    draw(clip, filled_ellipse(huge, clip).points()).assert_art("11 11");
    draw(clip, ellipse_outline(huge, clip).points()).assert_art(".. ..");
    draw(clip, rect_outline(huge, clip)).assert_art(".. ..");
}

#[test]
fn a_snapped_line_has_equal_runs() {
    let clip = canvas(10, 3);
    let from = Point::new(0, 2);
    let to = snap_line_end(from, Point::new(9, 0));
    draw(clip, line(from, to, Steps::Even, clip)).assert_art(
        "......111.
         ...111....
         111.......",
    );
}

#[test]
fn a_nearly_vertical_line_snaps_to_vertical() {
    assert_eq!(snap_line_end(Point::new(0, 2), Point::new(1, 40)), Point::new(0, 40));
}

#[test]
fn a_polygon_covers_its_outline_and_not_its_notch() {
    let clip = canvas(7, 5);
    let corners = [(0, 0), (3, 3), (6, 0), (6, 4), (0, 4)].map(|(x, y)| Point::new(x, y));
    draw(clip, filled_polygon(&corners, Steps::Nearest, clip).points()).assert_art(
        "1.....1
         11...11
         111.111
         1111111
         1111111",
    );
}

#[test]
fn small_circles_are_round() {
    draw_circle(3).assert_art(
        ".1.
         1.1
         .1.",
    );
    draw_circle(7).assert_art(
        "..111..
         .1...1.
         1.....1
         1.....1
         1.....1
         .1...1.
         ..111..",
    );
    draw_circle(8).assert_art(
        "..1111..
         .1....1.
         1......1
         1......1
         1......1
         1......1
         .1....1.
         ..1111..",
    );
}

#[test]
fn ellipses_are_symmetric_and_touch_their_box_at_every_size() {
    for corner in canvas(33, 33).points() {
        let rect = Rect::spanning(Point::default(), corner);
        for shape in [ellipse_outline(rect, rect), filled_ellipse(rect, rect)] {
            for Point { x, y } in shape.points() {
                assert!(shape.contains(Point::new(corner.x - x, y)), "{rect:?}");
                assert!(shape.contains(Point::new(x, corner.y - y)), "{rect:?}");
            }
            assert!(shape.contains(Point::new(0, corner.y / 2)), "{rect:?}");
            assert!(shape.contains(Point::new(corner.x / 2, 0)), "{rect:?}");
        }
    }
}

#[test]
fn an_outline_is_closed_and_has_no_doubled_corner_at_any_size() {
    for corner in Rect::spanning(Point::new(2, 2), Point::new(64, 64)).points() {
        let rect = Rect::spanning(Point::default(), corner);
        let outline = ellipse_outline(rect, rect);

        let outside = fill::connected(&draw(rect, outline.points()), Point::default());
        assert!(!outside.contains(rect.center()), "a fill leaks into {rect:?}");

        for point in outline.points() {
            let has_neighbor = |dx, dy| outline.contains(point + Point::new(dx, dy));
            let runs_horizontally = has_neighbor(-1, 0) || has_neighbor(1, 0);
            let runs_vertically = has_neighbor(0, -1) || has_neighbor(0, 1);
            assert!(!(runs_horizontally && runs_vertically), "{point:?} of {rect:?}");
        }
    }
}
