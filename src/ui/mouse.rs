//! Turning the mouse into commands.

use ratatui::layout::{Position, Rect};

use super::screen::{Hotspot, Target};
use super::{App, Button, Mouse, MouseAction};
use crate::editor::mixer::Model;
use crate::keys::KeyCode;
use crate::picture::Point;

#[derive(Default)]
pub struct Pointer {
    /// Whether the mouse has been used at all.
    pub is_used: bool,
    /// Whether it points at the lower half of a cell, where the terminal does not tell.
    pub low: bool,
    drag: Option<Drag>,
}

/// A button that is down, and what it went down on.
struct Drag {
    on: Hotspot,
    button: Button,
    last: Mouse,
    moved: bool,
}

impl App {
    pub(super) fn point(&mut self, mouse: Mouse) {
        self.pointer.is_used = true;
        let under = self
            .hotspots
            .iter()
            .rfind(|spot| spot.area.contains(Position::new(mouse.column, mouse.row)))
            .cloned();
        match (mouse.action, under) {
            (MouseAction::Wheel(_, down), _) if self.overlay.is_some() => match down {
                0 => {}
                _ => self.press(if down > 0 { KeyCode::Down } else { KeyCode::Up }.into()),
            },
            (MouseAction::Wheel(right, down), Some(spot)) => self.wheel(&spot, mouse, right, down),
            (MouseAction::Press(_), None) if self.overlay.is_some() => {
                self.press(KeyCode::Esc.into())
            }
            (MouseAction::Press(button), Some(on)) => {
                self.click(&on, button, mouse);
                self.pointer.drag = Some(Drag { on, button, last: mouse, moved: false });
            }
            (MouseAction::Drag, under) => {
                if let Some(drag) = self.pointer.drag.take() {
                    self.drag_to(&drag, under, mouse);
                    self.pointer.drag = Some(Drag { last: mouse, moved: true, ..drag });
                }
            }
            (MouseAction::Release, _) => {
                match self.pointer.drag.take().filter(|drag| drag.on.target == Target::Canvas) {
                    Some(Drag { button: Button::Middle, moved: false, .. }) => {
                        self.run("mouse-low")
                    }
                    Some(Drag { button: Button::Middle, .. }) | None => {}
                    Some(drag) => {
                        self.drag_to(&drag, None, mouse);
                        self.run("release");
                    }
                }
            }
            (_, None) => {}
        }
    }

    fn click(&mut self, spot: &Hotspot, button: Button, mouse: Mouse) {
        match (&spot.target, button) {
            (Target::Key(key), _) => return self.press(*key),
            (Target::Item(number), _) => {
                self.consult(|overlay, editor| overlay.click(*number, editor))
            }
            (Target::Canvas, Button::Middle) | (Target::Nothing, _) => {}
            (Target::Canvas, Button::Left) => {
                self.run(&format!("press {}", self.pixel_under(mouse)))
            }
            (Target::Canvas, Button::Right) => {
                self.run(&format!("press {} background", self.pixel_under(mouse)))
            }
            (Target::Swatch(index), Button::Right) => self.run(&format!("background {index}")),
            (Target::Swatch(index), _) if mouse.modified => {
                self.run(&format!("range extend {index}"))
            }
            (Target::Swatch(index), _) => self.run(&format!("color {index}")),
            (Target::Slider(slider), _) => self.slide(*slider, spot.area, mouse),
            (Target::Navigator, _) => self.navigate(spot.area, mouse),
            (Target::Command(line), _) => self.run(line),
        }
        self.forget_keys();
    }

    fn drag_to(&mut self, drag: &Drag, under: Option<Hotspot>, mouse: Mouse) {
        match (&drag.on.target, drag.button, under.map(|spot| spot.target)) {
            (Target::Canvas, Button::Middle, _) => {
                let back = |from: u16, to: u16| i32::from(from) - i32::from(to);
                self.run(&format!(
                    "pan {} {}",
                    back(drag.last.column, mouse.column),
                    back(drag.last.row, mouse.row)
                ));
            }
            (Target::Canvas, ..) => {
                // What is under the panels cannot be seen, so it is not painted.
                let row = mouse.row.min(drag.on.area.bottom().saturating_sub(1));
                if self.pixel_under(drag.last) != self.pixel_under(mouse) {
                    self.run(&format!("drag {}", self.pixel_under(Mouse { row, ..mouse })));
                }
            }
            (Target::Swatch(_), Button::Left, Some(Target::Swatch(index))) => {
                self.run(&format!("range extend {index}"))
            }
            (Target::Navigator, ..) => self.navigate(drag.on.area, mouse),
            (Target::Slider(slider), ..) => self.slide(*slider, drag.on.area, mouse),
            _ => {}
        }
    }

    fn wheel(&mut self, spot: &Hotspot, mouse: Mouse, right: i32, down: i32) {
        match spot.target {
            Target::Canvas if right != 0 || mouse.modified => {
                self.run(&format!("pan {} {}", 4 * right, 2 * down))
            }
            Target::Canvas => {
                // Zooming keeps the cursor in place, so the cursor goes to the pointer first.
                if !self.runner.editor.is_pen_down() {
                    self.run(&format!("drag {}", self.pixel_under(mouse)));
                }
                self.run(if down < 0 { "zoom in" } else { "zoom out" });
            }
            Target::Swatch(_) => self.run(&format!("color {:+}", right + down)),
            Target::Slider(slider) => {
                self.run(&format!("nudge {} {}", self.channel(slider), right - down))
            }
            _ => {}
        }
    }

    fn navigate(&mut self, area: Rect, mouse: Mouse) {
        let dot = Point::new(
            i32::from(mouse.column) - i32::from(area.x),
            2 * (i32::from(mouse.row) - i32::from(area.y)),
        );
        let size = self.runner.editor.page.document().size();
        let pixel = size.bounds().clamp(super::insets::navigator_view(size, area).pixel_at(dot));
        self.run(&format!("pen-down off; goto {} {}; center", pixel.x, pixel.y));
    }

    fn channel(&self, slider: usize) -> char {
        Model::labels(self.runner.editor.mixer.model)[slider].to_ascii_lowercase()
    }

    fn slide(&mut self, slider: usize, bar: Rect, mouse: Mouse) {
        let mixer = &self.runner.editor.mixer;
        let last = i32::from(bar.width.max(2) - 1);
        let along = i32::from(mouse.column.saturating_sub(bar.x)).min(last);
        let value = (along * mixer.model.limits(mixer.depth)[slider] + last / 2) / last;
        self.run(&format!("slider select {}; slider set {value}", self.channel(slider)));
    }

    /// The pixel under the pointer, as a command's arguments.
    fn pixel_under(&self, mouse: Mouse) -> String {
        let low = mouse.low.unwrap_or(self.pointer.low != mouse.modified);
        let pixel =
            self.runner.editor.page.view.pixel_at(Point::new(
                mouse.column.into(),
                2 * i32::from(mouse.row) + i32::from(low),
            ));
        format!("{} {}", pixel.x, pixel.y)
    }
}
