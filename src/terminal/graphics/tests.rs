//! Whatever the user does, a model of the terminal ends up showing the picture.

use std::path::Path;

use proptest::prelude::*;
use ratatui::layout::Size;

use super::Protocol;
use super::model::{CELL, SimulatedTerminal};
use super::sixel::{Dialect, Scrolling};
use crate::codec::ansi::Blocks;
use crate::commands::testing::editor_on;
use crate::editor::Policy;
use crate::keys::KeyCode;
use crate::keys::keymap::Keymap;
use crate::picture::{self, Bitmap, Document, Palette, Point};
use crate::terminal::{ColorMode, Encoder, Renderer};
use crate::testing::seeded;
use crate::ui::{App, Input, Scene};

const UNLIMITED: usize = usize::MAX;

const PROTOCOLS: [Protocol; 3] = [
    Protocol::Kitty,
    Protocol::Sixel(Dialect::USUAL),
    Protocol::Sixel(Dialect { scrolling: Scrolling::Never, ..Dialect::USUAL }),
];

/// A picture in which neighbouring pixels mostly differ, so that a misplaced one shows.
fn colorful_picture() -> Document {
    let size = picture::Size::fixed(90, 70);
    let bitmap = Bitmap::from_fn(size, |Point { x, y }| (x * y / 9 + x) as u8);
    Document::new(bitmap, Palette::vga())
}

/// An editor as a person would have it, with the default keys.
fn app_showing(document: Document) -> App {
    let mut runner = editor_on(document);
    runner.set_policy(Policy::INTERACTIVE);
    let keymap = Keymap::load(Some(Path::new("default"))).unwrap();
    App::new(runner, keymap)
}

/// An editor whose frames are sent to a model of a terminal.
struct Rig {
    app: App,
    renderer: Renderer,
    model: SimulatedTerminal,
    /// By how much a channel of a colour may be off.
    tolerance: u8,
}

impl Rig {
    fn new(protocol: Protocol) -> Self {
        let mut app = app_showing(colorful_picture());
        app.terminal.cell_size = Some(CELL);

        let mut encoder = Encoder::new(Size::ZERO, ColorMode::Truecolor, Blocks::default());
        encoder.set_protocol(Some(protocol));
        let renderer = Renderer::new(encoder);

        let tolerance = match protocol {
            Protocol::Kitty => 0,
            // Sixel gives its colours in percent.
            Protocol::Sixel(_) => 2,
        };

        let mut rig = Self { app, renderer, model: SimulatedTerminal::default(), tolerance };
        rig.resize(50, 18);
        rig
    }

    fn resize(&mut self, columns: u16, rows: u16) {
        self.renderer.resize(Size::new(columns, rows));
        self.model.resize(columns, rows);
    }

    /// Sends a frame to the model. Returns its scene, or `None` if the budget ran out.
    fn send_frame(&mut self, budget: usize) -> Option<Scene> {
        let scene = self.renderer.draw(|buffer| self.app.draw(buffer));
        // Encoding changes the scene, so it gets a copy.
        let update = self.renderer.encoder().encode(&mut scene.clone(), budget.into());
        self.model.feed(&update.bytes);
        update.is_complete.then_some(scene)
    }

    /// Whether two pixels are alike within the tolerance. A pixel is `None` where no image shows.
    fn are_alike(&self, shown: Option<u32>, wanted: Option<u32>) -> bool {
        let (Some(shown), Some(wanted)) = (shown, wanted) else { return shown == wanted };
        let mut channels = shown.to_be_bytes().into_iter().zip(wanted.to_be_bytes());
        channels.all(|(shown, wanted)| shown.abs_diff(wanted) <= self.tolerance)
    }

    /// The position of a pixel in the list that [`SimulatedTerminal::screen`] returns.
    fn screen_index(&self, pixel: Point) -> usize {
        pixel.y as usize * self.model.width() + pixel.x as usize
    }

    /// Checks that every surface shows where it is not covered, and no image shows anywhere else.
    fn assert_shows_surfaces(&self, scene: Scene) {
        let screen = self.model.screen();
        let mut wanted = vec![None; screen.len()];
        for mut surface in scene.surfaces {
            surface.paint_figures();
            let left = i32::from(surface.cells.x) * CELL.x;
            let top = i32::from(surface.cells.y) * CELL.y;
            let columns = i32::from(surface.cells.width);
            for (pixel, &color) in surface.bounds().points().zip(&surface.pixels) {
                let cell_index = (pixel.y / CELL.y) * columns + pixel.x / CELL.x;
                if surface.visible[cell_index as usize] {
                    wanted[self.screen_index(Point::new(left, top) + pixel)] = Some(color);
                }
            }
        }

        let width = self.model.width();
        for (index, (shown, wanted)) in screen.into_iter().zip(wanted).enumerate() {
            assert!(self.are_alike(shown, wanted), "at {}, {}", index % width, index / width);
        }
    }

    /// Removes all that lies over the canvas, and checks that the screen is then the picture itself
    /// everywhere but at the cursor.
    fn assert_shows_picture(&mut self) {
        self.app.handle(Input::Key(KeyCode::Esc.into()));
        self.app
            .run("cancel; cancel; select none; grid off; navigator off; preview off; effects off");
        self.app.runner.messages.clear();
        self.send_frame(UNLIMITED);

        let page = &self.app.runner.page;
        let screen = self.model.screen();
        let near_cursor = page.view.dots_of(page.cursor()).grown(Point::new(8, 8));
        let picture = page.view.picture_dots().intersect(page.view.canvas_dots()).unwrap();
        for dot in picture.points().filter(|&dot| !near_cursor.contains(dot)) {
            let index = page.document().visible_index_at(page.frame(), page.view.pixel_at(dot));
            let wanted = page.document().palette()[index].to_hex();
            let shown = screen[self.screen_index(dot)];
            assert!(self.are_alike(shown, Some(wanted)), "{dot:?}");
        }
    }
}

/// Something that the user does.
#[derive(Clone, Debug)]
enum Action {
    Run(String),
    Resize { columns: u16, rows: u16 },
}

/// An action, and the budget for the frame after it.
#[derive(Clone, Debug)]
struct Step {
    action: Action,
    budget: usize,
}

/// Stands for a resize of the terminal among the command lines.
const RESIZE: &str = "resize";

/// The command lines to choose from. `A` and `B` are replaced by random numbers.
const COMMAND_LINES: &[&str] = &[
    "goto A B",
    "move 1 0",
    "color A; pixel",
    "line A B B A",
    "rect 3 3 A B filled",
    "undo",
    "flip x",
    "pan 1 0",
    "pan -1 0",
    "pan 0 1",
    "pan 0 -2",
    "pan 3 1",
    "zoom in",
    "zoom out",
    "zoom 1",
    "zoom 2",
    "zoom fit",
    "nudge r -9 A",
    "palette negative 0-B",
    "select 2 2 A B",
    "grid",
    "wrap",
    "navigator",
    "preview",
    "palette-panel",
    "menu Tools",
    "start",
    "nonsense",
    RESIZE,
];

fn any_step() -> impl Strategy<Value = Step> {
    let line = prop::sample::select(COMMAND_LINES);
    let budget = prop_oneof![3 => Just(UNLIMITED), 1 => 0..3000usize];
    (line, 0..70u16, 0..70u16, budget).prop_map(|(line, a, b, budget)| {
        let action = if line == RESIZE {
            Action::Resize { columns: 30 + a, rows: 14 + a % 9 }
        } else {
            Action::Run(line.replace('A', &a.to_string()).replace('B', &b.to_string()))
        };
        Step { action, budget }
    })
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_screen_is_the_picture(
        protocol in prop::sample::select(&PROTOCOLS[..]),
        steps in prop::collection::vec(any_step(), 5..30),
    ) {
        let mut rig = Rig::new(protocol);
        for step in steps {
            if rig.app.is_asking() {
                rig.app.handle(Input::Key(KeyCode::Esc.into()));
            }
            match step.action {
                Action::Run(line) => rig.app.run(&line),
                Action::Resize { columns, rows } => rig.resize(columns, rows),
            }
            if let Some(scene) = rig.send_frame(step.budget) {
                rig.assert_shows_surfaces(scene);
            }
        }
        rig.assert_shows_picture();

        let unchanged_frame = rig.renderer.frame(UNLIMITED, |buffer| rig.app.draw(buffer));
        prop_assert!(unchanged_frame.bytes.is_empty());

        rig.model.feed(&rig.renderer.encoder().restore_terminal());
        prop_assert_eq!(rig.model.stored_pixels(), 0);
        prop_assert!(rig.model.screen().iter().all(Option::is_none));
    }
}

#[test]
fn the_terminals_memory_stays_bounded() {
    let mut rig = Rig::new(Protocol::Kitty);
    let screen_pixels = rig.model.screen().len();
    rig.app.run("zoom 1");
    for step in 0..600 {
        // First paint many single pixels, and then pan to and fro.
        let line = if step <= 300 {
            format!("color {}; pixel {} {}", step % 256, step % 40, step / 40)
        } else if step % 100 < 50 {
            "pan 1 0".to_owned()
        } else {
            "pan -1 0".to_owned()
        };
        rig.app.run(&line);
        rig.send_frame(UNLIMITED);
        assert!(rig.model.stored_pixels() < 3 * screen_pixels, "{step}");
    }
    rig.assert_shows_picture();
}
