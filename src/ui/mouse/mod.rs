//! Turning the mouse into commands.
//!
//! Drawing leaves a list of [`Hotspot`]s, which say what is where on the screen. A click or a turn
//! of the wheel goes to the topmost one under the mouse. A drag stays with the one on which it
//! began, wherever the mouse goes.

mod on_canvas;
mod on_palette;

use ratatui::layout::Position;

use super::dialogs::Wheel;
use super::screen::{Hotspot, Target};
use super::{App, Button, Mouse, MouseAction};
use crate::keys::KeyCode;

/// What is remembered from one mouse report to the next.
#[derive(Default)]
pub struct MouseState {
    /// Whether the user has ever done more with the mouse than move it.
    pub is_used: bool,
    /// `None` while no button is down.
    drag: Option<Drag>,
}

/// A mouse button that is being held down.
struct Drag {
    /// What the button was pressed on.
    origin: Hotspot,
    button: Button,
    /// The latest report of this drag that has been acted on.
    previous: Mouse,
    has_moved: bool,
}

/// A turn of the wheel, in notches. Left and up are negative.
#[derive(Clone, Copy)]
struct Scroll {
    right: i32,
    down: i32,
}

impl App {
    /// Acts on one mouse report.
    pub(super) fn handle_mouse(&mut self, mouse: Mouse) {
        if mouse.action != MouseAction::Move {
            self.mouse.is_used = true;
        }
        match mouse.action {
            MouseAction::Move => self.handle_hover(mouse),
            MouseAction::Press(button) => self.handle_button_press(button, mouse),
            MouseAction::Drag => self.handle_drag(mouse),
            MouseAction::Release => self.handle_button_release(mouse),
            MouseAction::Wheel(right, down) => self.handle_wheel(Scroll { right, down }, mouse),
        }
    }

    /// The topmost hotspot under the mouse.
    fn hotspot_under(&self, mouse: Mouse) -> Option<Hotspot> {
        let position = Position::new(mouse.column, mouse.row);
        self.hotspots.iter().rfind(|hotspot| hotspot.area.contains(position)).cloned()
    }

    /// What the topmost hotspot under the mouse stands for.
    fn target_under(&self, mouse: Mouse) -> Option<Target> {
        self.hotspot_under(mouse).map(|hotspot| hotspot.target)
    }

    fn handle_hover(&mut self, mouse: Mouse) {
        let target = self.target_under(mouse);
        self.runner.editor.pointer = match target {
            Some(Target::Canvas) => self.hovered_pixel(mouse),
            _ => None,
        };
        if let Some(Target::Item(item)) = target
            && let Some(dialog) = &mut self.dialog
        {
            dialog.overlay.hover(item);
        }
    }

    fn handle_button_press(&mut self, button: Button, mouse: Mouse) {
        let Some(hotspot) = self.hotspot_under(mouse) else {
            // A click outside a dialog closes it.
            if self.dialog.is_some() {
                self.handle_key(KeyCode::Esc.into());
            }
            return;
        };
        let uses_tool = hotspot.target == Target::Canvas && button != Button::Middle;
        if uses_tool && self.intercept_click(button, mouse) {
            return;
        }

        self.click_hotspot(&hotspot, button, mouse);
        self.mouse.drag = Some(Drag { origin: hotspot, button, previous: mouse, has_moved: false });
    }

    fn click_hotspot(&mut self, hotspot: &Hotspot, button: Button, mouse: Mouse) {
        match hotspot.target {
            Target::Key(key) => {
                // Like a typed key, this one may continue a count or a sequence.
                self.handle_key(key);
                return;
            }
            Target::Item(item) => {
                self.dispatch_to_dialog(|overlay, editor| overlay.click(item, editor));
            }
            Target::Command(ref line) => self.run(line),
            Target::Canvas => self.click_canvas(button, mouse),
            Target::Navigator => self.go_to_navigator_pixel(hotspot.area, mouse),
            Target::Swatch(index) => self.click_swatch(index, button, mouse),
            Target::Slider(slider) => self.move_slider(slider, hotspot.area, mouse),
            Target::ColorField { saturation } => {
                self.pick_from_field(hotspot.area, saturation, mouse)
            }
            Target::Cel { frame, layer } => self.click_cel(frame, layer, button, mouse),
            Target::Nothing => {}
        }
        self.clear_pending_keys();
    }

    /// Goes to a cel of the timeline. With the right button or any modifier, it extends the
    /// selection of frames instead. Without a layer, the current one stays.
    fn click_cel(&mut self, frame: usize, layer: Option<usize>, button: Button, mouse: Mouse) {
        if button == Button::Right || !mouse.modifiers.is_empty() {
            self.extend_frame_selection(frame);
        } else {
            let layer = layer.unwrap_or(self.runner.editor.page.layer());
            // Commands count frames and layers from 1.
            self.run(&format!("frame select off; frame {}; layer {}", frame + 1, layer + 1));
        }
    }

    fn extend_frame_selection(&mut self, frame: usize) {
        self.run(&format!("frame extend {}", frame + 1));
    }

    fn handle_drag(&mut self, mouse: Mouse) {
        let Some(drag) = self.mouse.drag.take() else { return };
        let area = drag.origin.area;
        match drag.origin.target {
            Target::Canvas if drag.button == Button::Middle => self.pan_canvas(&drag, mouse),
            Target::Canvas => self.drag_tool(&drag, mouse),
            Target::Navigator => self.go_to_navigator_pixel(area, mouse),
            Target::Slider(slider) => self.move_slider(slider, area, mouse),
            Target::ColorField { saturation } => self.pick_from_field(area, saturation, mouse),
            Target::Swatch(_) => {
                if drag.button == Button::Left
                    && let Some(Target::Swatch(index)) = self.target_under(mouse)
                {
                    self.extend_color_range(index);
                }
            }
            Target::Cel { .. } => {
                if let Some(Target::Cel { frame, .. }) = self.target_under(mouse) {
                    self.extend_frame_selection(frame);
                }
            }
            Target::Key(_) | Target::Item(_) | Target::Command(_) | Target::Nothing => {}
        }
        self.mouse.drag = Some(Drag { previous: mouse, has_moved: true, ..drag });
    }

    fn handle_button_release(&mut self, mouse: Mouse) {
        let Some(drag) = self.mouse.drag.take() else { return };
        if drag.origin.target == Target::Canvas {
            self.release_on_canvas(&drag, mouse);
        }
    }

    fn handle_wheel(&mut self, scroll: Scroll, mouse: Mouse) {
        if self.dialog.is_some() {
            // Dialogs scroll only up and down.
            if scroll.down != 0 {
                let turn = if scroll.down > 0 { Wheel::Down } else { Wheel::Up };
                self.dispatch_to_dialog(|overlay, editor| overlay.wheel(turn, editor));
            }
            return;
        }

        // Right and down both lead to the next frame or colour, but up raises a slider.
        let steps_forward = scroll.right + scroll.down;
        let steps_up = scroll.right - scroll.down;
        match self.target_under(mouse) {
            Some(Target::Canvas) => self.scroll_canvas(scroll, mouse),
            Some(Target::Cel { .. }) => self.run(&format!("frame {steps_forward:+}")),
            Some(Target::Swatch(_)) => self.run(&format!("color {steps_forward:+}")),
            Some(Target::Slider(slider)) => self.nudge_slider(slider, steps_up),
            _ => {}
        }
    }
}
