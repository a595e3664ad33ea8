//! The mouse on the canvas and the navigator, and finding the pixel that it points at.
//!
//! Positions come in three units. The terminal reports cells. A cell shows several dots, which are
//! either its two half blocks or the screen's own pixels. The view maps dots to the pixels of the
//! picture.

use ratatui::layout::Rect;

use super::{Drag, Scroll};
use crate::editor::view::Scale;
use crate::keys::KeyModifiers;
use crate::picture::Point;
use crate::ui::canvas::insets::navigator_view;
use crate::ui::input::{CELL_MIDDLE, CELL_PARTS};
use crate::ui::{App, Button, Mouse};

/// How far one notch of the wheel pans the view.
const PAN_COLUMNS_PER_NOTCH: i32 = 4;
const PAN_ROWS_PER_NOTCH: i32 = 2;

/// Why a click may not have hit the pixel that the user meant.
#[derive(Clone, Copy)]
enum UncertainAim {
    /// The terminal reports only the cell, and a pixel is less tall than a cell.
    PixelsSmallerThanCell,
    /// The terminal reports only the cell, and that cell shows parts of several pixels.
    CellSpansPixels,
    /// The view is zoomed out so far that it averages pixels.
    PixelsAveraged,
}

impl UncertainAim {
    /// Tells the user why the click painted nothing.
    fn explanation(self) -> &'static str {
        match self {
            Self::PixelsSmallerThanCell => {
                "Zoomed in, since this terminal reports only which cell was clicked"
            }
            Self::CellSpansPixels => "Click again to paint this pixel",
            Self::PixelsAveraged => "Zoomed in, so that every pixel shows",
        }
    }
}

impl App {
    /// The pixel under the mouse, unless that is outside the picture. With wrap-around, the
    /// picture has no outside.
    pub(super) fn hovered_pixel(&self, mouse: Mouse) -> Option<Point> {
        let editor = &self.runner.editor;
        let pixel = self.pixel_under(mouse);
        let is_in_picture = editor.page.bounds().contains(pixel);
        if is_in_picture || editor.settings.effects.wrap { Some(pixel) } else { None }
    }

    /// Handles a click on the canvas that must not reach the tool, and returns whether this was
    /// one. An Alt-click picks a colour. A click that might paint the wrong pixel only moves the
    /// cursor there, and zooms in if that helps.
    pub(super) fn intercept_click(&mut self, button: Button, mouse: Mouse) -> bool {
        let Point { x, y } = self.pixel_under(mouse);
        if mouse.modifiers.contains(KeyModifiers::ALT) {
            let side = if button == Button::Right { "background" } else { "" };
            self.run(&format!("pick {x} {y} {side}"));
            return true;
        }

        let Some(uncertainty) = self.uncertain_aim(mouse) else { return false };
        let zoom = self.zoom_command_for(uncertainty);
        self.run(&format!("pen-down off; drag {x} {y}; {zoom}"));
        self.runner.editor.say(uncertainty.explanation());
        true
    }

    /// Why a click here might paint a pixel that the user did not mean, if it might.
    fn uncertain_aim(&self, mouse: Mouse) -> Option<UncertainAim> {
        let editor = &self.runner.editor;
        let view = &editor.page.view;

        let would_paint = editor.tool().paints()
            && editor.pending().floating().is_none()
            && !editor.palette_panel.is_open();
        if !would_paint {
            return None;
        }

        let is_mouse_coarser_than_screen = view.has_real_pixels() && mouse.offset_in_cell.is_none();
        if is_mouse_coarser_than_screen {
            let cell_high_pixels = Scale::times(view.cell_size().y as u32);
            if cell_high_pixels.exceeds(view.scale()) {
                return Some(UncertainAim::PixelsSmallerThanCell);
            }
            // If the cursor or the pointer is on the pixel already, the user has seen which it is.
            let is_pixel_marked = editor.aim() == self.pixel_under(mouse);
            if self.cell_spans_pixels(mouse) && !is_pixel_marked {
                return Some(UncertainAim::CellSpansPixels);
            }
        }
        if view.scale().is_reduced() && editor.tool().is_freehand() {
            return Some(UncertainAim::PixelsAveraged);
        }
        None
    }

    /// Whether the cell under the mouse shows more than one pixel of the picture.
    fn cell_spans_pixels(&self, mouse: Mouse) -> bool {
        let view = &self.runner.editor.page.view;
        let top_left = self.first_dot_of_cell(mouse.column, mouse.row);
        let bottom_right = top_left + view.cell_size() - Point::new(1, 1);
        view.pixel_at(top_left) != view.pixel_at(bottom_right)
    }

    /// The command that zooms in so that the next click is surer. It is empty if none is needed.
    fn zoom_command_for(&self, uncertainty: UncertainAim) -> String {
        let view = &self.runner.editor.page.view;
        match uncertainty {
            UncertainAim::PixelsSmallerThanCell => {
                // The zoom is counted in cell widths, and a pixel must be as tall as a cell.
                let cell = view.cell_size();
                let zoom = (cell.y as u32).div_ceil(cell.x as u32);
                format!("zoom {zoom}")
            }
            UncertainAim::CellSpansPixels => String::new(),
            UncertainAim::PixelsAveraged if view.has_real_pixels() => "zoom in".to_owned(),
            UncertainAim::PixelsAveraged => "zoom 1".to_owned(),
        }
    }

    /// Starts to use the tool: with the foreground colour for the left button, and with the
    /// background colour for the right.
    pub(super) fn click_canvas(&mut self, button: Button, mouse: Mouse) {
        let Point { x, y } = self.pixel_under(mouse);
        match button {
            Button::Left => self.run(&format!("press {x} {y}")),
            Button::Right => self.run(&format!("press {x} {y} background")),
            // What this button does depends on whether the mouse moves before it is released.
            Button::Middle => {}
        }
    }

    /// Moves the tool with the mouse, once that has reached another pixel.
    pub(super) fn drag_tool(&mut self, drag: &Drag, mouse: Mouse) {
        if self.pixel_under(mouse) == self.pixel_under(drag.previous) {
            return;
        }
        // What is under the panels cannot be seen, so it is not painted.
        let last_canvas_row = drag.origin.area.bottom().saturating_sub(1);
        let on_canvas = Mouse { row: mouse.row.min(last_canvas_row), ..mouse };
        let Point { x, y } = self.pixel_under(on_canvas);
        self.run(&format!("drag {x} {y}"));
    }

    /// Scrolls the view so that the picture follows the mouse.
    pub(super) fn pan_canvas(&mut self, drag: &Drag, mouse: Mouse) {
        let columns = i32::from(drag.previous.column) - i32::from(mouse.column);
        let rows = i32::from(drag.previous.row) - i32::from(mouse.row);
        self.run(&format!("pan {columns} {rows}"));
    }

    /// Ends a drag that began on the canvas. A click of the middle button, without panning,
    /// switches the half of a cell that the mouse aims at.
    pub(super) fn release_on_canvas(&mut self, drag: &Drag, mouse: Mouse) {
        match drag.button {
            Button::Left | Button::Right => {
                self.drag_tool(drag, mouse);
                self.run("release");
            }
            Button::Middle if drag.has_moved => {}
            Button::Middle => self.run("mouse-low"),
        }
    }

    /// Zooms with the wheel. It pans instead if the wheel turns sideways or a modifier is held.
    pub(super) fn scroll_canvas(&mut self, scroll: Scroll, mouse: Mouse) {
        if scroll.right != 0 || !mouse.modifiers.is_empty() {
            let columns = PAN_COLUMNS_PER_NOTCH * scroll.right;
            let rows = PAN_ROWS_PER_NOTCH * scroll.down;
            self.run(&format!("pan {columns} {rows}"));
            return;
        }

        // Zooming keeps the cursor in place, so the cursor goes to the mouse first. With the pen
        // down, that move would paint.
        if !self.runner.editor.is_pen_down() {
            let Point { x, y } = self.pixel_under(mouse);
            self.run(&format!("drag {x} {y}"));
        }
        self.run(if scroll.down < 0 { "zoom in" } else { "zoom out" });
    }

    /// Centres the cursor and the view on the pixel that the navigator shows under the mouse.
    pub(super) fn go_to_navigator_pixel(&mut self, navigator: Rect, mouse: Mouse) {
        let page = &self.runner.editor.page;
        let size = page.document().size();
        let view = navigator_view(size, navigator, page.view.cell_size());

        let dot = self.dot_under(mouse) - self.first_dot_of_cell(navigator.x, navigator.y);
        let Point { x, y } = size.bounds().clamp(view.pixel_at(dot));
        self.run(&format!("pen-down off; goto {x} {y}; center"));
    }

    /// The pixel that the canvas shows under the mouse. It may be outside the picture.
    fn pixel_under(&self, mouse: Mouse) -> Point {
        self.runner.editor.page.view.pixel_at(self.dot_under(mouse))
    }

    /// The dot of the screen that the mouse points at.
    fn dot_under(&self, mouse: Mouse) -> Point {
        let cell = self.runner.editor.page.view.cell_size();
        let (across, down) =
            mouse.offset_in_cell.unwrap_or_else(|| self.assumed_offset_in_cell(mouse));
        let x = i32::from(across) * cell.x / CELL_PARTS;
        let y = i32::from(down) * cell.y / CELL_PARTS;
        self.first_dot_of_cell(mouse.column, mouse.row) + Point::new(x, y)
    }

    /// How far across and down its cell the mouse is taken to be, if the terminal does not report
    /// it. With real pixels, that is the middle. With half blocks, it is the half that the user has
    /// chosen, or the other half while Ctrl or Shift is held.
    fn assumed_offset_in_cell(&self, mouse: Mouse) -> (u8, u8) {
        let swaps_halves = mouse.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::SHIFT);
        let aims_low = self.runner.interface.mouse_aims_low != swaps_halves;
        let has_real_pixels = self.runner.editor.page.view.has_real_pixels();
        let down = if aims_low || has_real_pixels { CELL_MIDDLE } else { 0 };
        (CELL_MIDDLE, down)
    }

    /// The dot at the top left of a cell.
    fn first_dot_of_cell(&self, column: u16, row: u16) -> Point {
        let cell = self.runner.editor.page.view.cell_size();
        Point::new(i32::from(column) * cell.x, i32::from(row) * cell.y)
    }
}
