//! Turning the mouse into commands.

use ratatui::layout::{Position, Rect};

use super::canvas::insets::navigator_view;
use super::screen::{Hotspot, Target};
use super::{App, Button, Mouse, MouseAction};
use crate::editor::sliders::ColorModel;
use crate::editor::view::Scale;
use crate::keys::{KeyCode, KeyModifiers};
use crate::picture::Point;

#[derive(Default)]
pub struct Pointer {
    /// Whether the mouse has been used at all.
    pub is_used: bool,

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
    pub(super) fn handle_mouse(&mut self, mouse: Mouse) {
        self.pointer.is_used |= mouse.action != MouseAction::Move;
        let under = self
            .hotspots
            .iter()
            .rfind(|spot| spot.area.contains(Position::new(mouse.column, mouse.row)))
            .cloned();
        match (mouse.action, under) {
            (MouseAction::Move, under) => self.hover(under.map(|spot| spot.target), mouse),
            (MouseAction::Wheel(_, 0), _) if self.overlay.is_some() => {}
            (MouseAction::Wheel(_, down), _) if self.overlay.is_some() => {
                self.dispatch_to_dialog(|overlay, editor| overlay.wheel(down > 0, editor))
            }
            (
                MouseAction::Press(button @ (Button::Left | Button::Right)),
                Some(Hotspot { target: Target::Canvas, .. }),
            ) if self.intercept_click(button, mouse) => {}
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

    fn hover(&mut self, target: Option<Target>, mouse: Mouse) {
        let (pixel, editor) = (self.pixel_at(mouse), &mut self.runner.editor);
        let is_in_reach =
            editor.settings.effects.wrap || editor.page.bitmap().bounds().contains(pixel);
        editor.pointer = (target == Some(Target::Canvas) && is_in_reach).then_some(pixel);
        if let Some(((overlay, _), Target::Item(number))) = self.overlay.as_mut().zip(target) {
            overlay.hover(number);
        }
    }

    /// Does something else for a click on the canvas that is not to paint: one that picks a colour,
    /// or one whose pixel the user cannot have meant for sure. Tells whether it did.
    fn intercept_click(&mut self, button: Button, mouse: Mouse) -> bool {
        let (editor, pixel, place) =
            (&self.runner.editor, self.pixel_at(mouse), self.pixel_under(mouse));
        if mouse.modifiers.contains(KeyModifiers::ALT) {
            self.run(&format!(
                "pick {place} {}",
                if button == Button::Right { "background" } else { "" }
            ));
            return true;
        }
        let (view, cell) = (&editor.page.view, editor.page.view.cell());
        let paints = editor.tool().paints()
            && editor.pending().floating().is_none()
            && !editor.palette_panel.is_open();
        let only_cells = view.is_fine() && mouse.within.is_none();
        let tall = (cell.y as u32).div_ceil(cell.x as u32);
        let corner = Point::new(i32::from(mouse.column) * cell.x, i32::from(mouse.row) * cell.y);
        let straddles = view.pixel_at(corner) != view.pixel_at(corner + cell - Point::new(1, 1));
        let (then, reason) = match view.scale() {
            _ if !paints => return false,
            scale if only_cells && Scale::times(cell.y as u32).exceeds(scale) => (
                format!("zoom {tall}"),
                "Zoomed in, since this terminal tells only the cell of a click",
            ),
            _ if only_cells && straddles && editor.aim() != pixel => {
                (String::new(), "Click again to paint this pixel")
            }
            scale if scale.is_reduced() && editor.tool().is_freehand() => (
                (if view.is_fine() { "zoom in" } else { "zoom 1" }).into(),
                "Zoomed in, so that every pixel shows",
            ),
            _ => return false,
        };
        self.run(&format!("pen-down off; drag {place}; {then}"));
        self.runner.editor.say(reason);
        true
    }

    fn click(&mut self, spot: &Hotspot, button: Button, mouse: Mouse) {
        match (&spot.target, button) {
            (Target::Key(key), _) => return self.press(*key),
            (Target::Item(number), _) => {
                self.dispatch_to_dialog(|overlay, editor| overlay.click(*number, editor))
            }
            (Target::Canvas, Button::Middle) | (Target::Nothing, _) => {}
            (Target::Canvas, Button::Left) => {
                self.run(&format!("press {}", self.pixel_under(mouse)))
            }
            (Target::Canvas, Button::Right) => {
                self.run(&format!("press {} background", self.pixel_under(mouse)))
            }
            (Target::Swatch(index), Button::Right) => self.run(&format!("background {index}")),
            (Target::Swatch(index), _) if !mouse.modifiers.is_empty() => {
                self.run(&format!("range extend {index}"))
            }
            (Target::Swatch(index), _) => self.run(&format!("color {index}")),
            (Target::Cel(frame, _), _)
                if button == Button::Right || !mouse.modifiers.is_empty() =>
            {
                self.run(&format!("frame extend {}", frame + 1))
            }
            (Target::Cel(frame, layer), _) => self.run(&format!(
                "frame select off; frame {}; layer {}",
                frame + 1,
                layer.unwrap_or(self.runner.editor.page.layer()) + 1
            )),
            (Target::Slider(slider), _) => self.slide(*slider, spot.area, mouse),
            (&Target::Field { saturation }, _) => self.mix(spot.area, saturation, mouse),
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
            (Target::Cel(..), _, Some(Target::Cel(frame, _))) => {
                self.run(&format!("frame extend {}", frame + 1))
            }
            (&Target::Field { saturation }, ..) => self.mix(drag.on.area, saturation, mouse),
            (Target::Navigator, ..) => self.navigate(drag.on.area, mouse),
            (Target::Slider(slider), ..) => self.slide(*slider, drag.on.area, mouse),
            _ => {}
        }
    }

    fn wheel(&mut self, spot: &Hotspot, mouse: Mouse, right: i32, down: i32) {
        match spot.target {
            Target::Canvas if right != 0 || !mouse.modifiers.is_empty() => {
                self.run(&format!("pan {} {}", 4 * right, 2 * down))
            }
            Target::Canvas => {
                // Zooming keeps the cursor in place, so the cursor goes to the pointer first.
                if !self.runner.editor.is_pen_down() {
                    self.run(&format!("drag {}", self.pixel_under(mouse)));
                }
                self.run(if down < 0 { "zoom in" } else { "zoom out" });
            }
            Target::Cel(..) => self.run(&format!("frame {:+}", right + down)),
            Target::Swatch(_) => self.run(&format!("color {:+}", right + down)),
            Target::Slider(slider) => {
                self.run(&format!("nudge {} {}", self.channel(slider), right - down))
            }
            _ => {}
        }
    }

    fn navigate(&mut self, area: Rect, mouse: Mouse) {
        let cell = self.runner.editor.page.view.cell();
        let dot =
            self.dot_at(mouse) - Point::new(i32::from(area.x) * cell.x, i32::from(area.y) * cell.y);
        let size = self.runner.editor.page.document().size();
        let pixel = size.bounds().clamp(navigator_view(size, area, cell).pixel_at(dot));
        self.run(&format!("pen-down off; goto {} {}; center", pixel.x, pixel.y));
    }

    /// Gives the chosen colour what the field shows under the pointer. A drag is one undo step.
    fn mix(&mut self, field: Rect, saturation: u8, mouse: Mouse) {
        let column = mouse.column.clamp(field.x, field.right() - 1) - field.x;
        let row = mouse.row.clamp(field.y, field.bottom() - 1) - field.y;
        let color = super::palette::field::color_at(
            field,
            saturation,
            column,
            2 * row + u16::from(mouse.within.is_some_and(|(_, down)| down >= 128)),
        );
        let [red, green, blue] =
            self.runner.editor.palette_panel.depth.levels(color).map(i32::from);
        let editor = &self.runner.editor;
        let now = ColorModel::Rgb.values(
            editor.page.document().palette()[editor.colors.foreground],
            editor.palette_panel.depth,
        );
        let (model, slider) = (editor.palette_panel.model, editor.palette_panel.active_slider());
        let back = model.labels()[slider];
        self.run(&format!(
            "nudge r {}; nudge g {}; nudge b {}; slider select {back}",
            red - now[0],
            green - now[1],
            blue - now[2]
        ));
    }

    fn channel(&self, slider: usize) -> char {
        ColorModel::labels(self.runner.editor.palette_panel.model)[slider].to_ascii_lowercase()
    }

    fn slide(&mut self, slider: usize, bar: Rect, mouse: Mouse) {
        let mixer = &self.runner.editor.palette_panel;
        let last = i32::from(bar.width.max(2) - 1);
        let along = i32::from(mouse.column.saturating_sub(bar.x)).min(last);
        let value = (along * mixer.model.limits(mixer.depth)[slider] + last / 2) / last;
        self.run(&format!("slider select {}; slider set {value}", self.channel(slider)));
    }

    /// The pixel under the pointer, as a command's arguments.
    fn pixel_under(&self, mouse: Mouse) -> String {
        let Point { x, y } = self.pixel_at(mouse);
        format!("{x} {y}")
    }

    fn pixel_at(&self, mouse: Mouse) -> Point {
        self.runner.editor.page.view.pixel_at(self.dot_at(mouse))
    }

    /// Where only the cell is known: the half that the user has chosen, or with real pixels, its middle.
    fn dot_at(&self, mouse: Mouse) -> Point {
        let view = &self.runner.editor.page.view;
        let is_low = self.runner.interface.mouse_aims_low
            != mouse.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::SHIFT);
        let (across, down) =
            mouse.within.unwrap_or((128, if is_low || view.is_fine() { 128 } else { 0 }));
        let along = |cells: u16, part: u8, dots: i32| {
            i32::from(cells) * dots + i32::from(part) * dots / 256
        };
        Point::new(
            along(mouse.column, across, view.cell().x),
            along(mouse.row, down, view.cell().y),
        )
    }
}
