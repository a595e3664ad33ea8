//! Fitting, zooming, and keeping the cursor in view.

use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

/// The dots of a cell in a terminal that shows real pixels.
const REAL_CELL: Point = Point::new(8, 17);

#[test]
fn sprites_are_enlarged_and_big_pictures_reduced() {
    let fitted_label = |width, height| {
        View::on_canvas(Size::fixed(width, height), Zoom::Fit, 80, 20, HALF_BLOCK_CELL).zoom_label()
    };
    assert_eq!(fitted_label(16, 16), "×2");
    assert_eq!(fitted_label(1, 1), "×32");
    assert_eq!(fitted_label(80, 40), "×1");
    assert_eq!(fitted_label(320, 200), "20%");
}

#[test]
fn real_pixels_fit_by_whole_numbers_and_keep_the_size_of_a_zoom() {
    let mut view = View::on_canvas(Size::MCGA, Zoom::Fit, 200, 45, REAL_CELL);
    assert_eq!(view.zoom_label(), "3 px");
    for expected in ["4 px", "6 px", "×1", "×2", "×3"] {
        view.set_zoom(view.next_zoom_in(), Point::ZERO);
        assert_eq!(view.zoom_label(), expected);
    }

    view.set_cell_size(HALF_BLOCK_CELL, Point::ZERO);
    assert_eq!(view.zoom_label(), "×3");
    assert_eq!(view.scale(), Scale::times(3));
}

/// Something that the user does to a view.
#[derive(Clone, Debug)]
enum Action {
    ZoomIn,
    ZoomOut,
    Pan { cells: Point },
    Resize { columns: u16 },
    MoveCursor { to: Point },
}

fn any_action() -> impl Strategy<Value = Action> {
    let any_point = || (-700..700, -700..700).prop_map(|(x, y)| Point::new(x, y));
    prop_oneof![
        prop::bool::weighted(0.7).prop_map(|inwards| if inwards {
            Action::ZoomIn
        } else {
            Action::ZoomOut
        }),
        any_point().prop_map(|cells| Action::Pan { cells }),
        (0..=700u16).prop_map(|columns| Action::Resize { columns }),
        any_point().prop_map(|to| Action::MoveCursor { to }),
    ]
}

proptest! {
    #![proptest_config(seeded(512))]

    #[test]
    fn the_cursor_stays_in_view(
        (width, height) in (1..600u16, 1..600u16),
        (columns, rows) in (0..120u16, 0..40u16),
        cell_size in prop::sample::select(vec![HALF_BLOCK_CELL, REAL_CELL]),
        actions in prop::collection::vec(any_action(), 1..12),
    ) {
        let size = Size::fixed(width, height);
        let mut view = View::on_canvas(size, Zoom::Fit, columns, rows, cell_size);
        let mut cursor = Point::ZERO;
        for action in actions {
            match action {
                Action::ZoomIn => view.set_zoom(view.next_zoom_in(), cursor),
Action::ZoomOut => view.set_zoom(view.next_zoom_out(), cursor),
                Action::Pan { cells } => cursor = view.pan(cells, cursor),
                Action::Resize { columns } => view.set_canvas_size(columns, rows, cursor),
                Action::MoveCursor { to } => {
                    cursor = size.bounds().clamp(to);
                    view.follow(cursor);
                }
            }
            let is_cursor_in_view = view.dots_of(cursor).intersect(view.canvas_dots()).is_some();
            prop_assert!(is_cursor_in_view, "{view:?} {cursor:?}");
            prop_assert_eq!(view.scroll().y % cell_size.y, 0);
        }
    }
}
