//! Whatever the user does, a model of the terminal ends up showing the picture.

use proptest::prelude::*;
use ratatui::layout::Size;

use super::Protocol;
use super::model::{CELL, Model};
use super::sixel::{Dialect, Scrolling};
use crate::codec::ansi::Blocks;
use crate::commands::testing::editor_on;
use crate::keys::KeyCode;
use crate::keys::keymap::Keymap;
use crate::picture::{self, Bitmap, Document, Palette, Point};
use crate::terminal::{Colors, Encoder, Renderer};
use crate::testing::seeded;
use crate::ui::{App, Input, Scene};

const PROTOCOLS: [Protocol; 3] = [
    Protocol::Kitty,
    Protocol::Sixel(Dialect::USUAL),
    Protocol::Sixel(Dialect { scrolling: Scrolling::Never, ..Dialect::USUAL }),
];

struct Rig {
    app: App,
    renderer: Renderer,
    model: Model,
    tolerance: u8,
}

impl Rig {
    fn new(protocol: Protocol) -> Self {
        let bitmap =
            Bitmap::from_fn(picture::Size::fixed(90, 70), |Point { x, y }| (x * y / 9 + x) as u8);
        let mut runner = editor_on(Document::new(bitmap, Palette::vga()));
        runner.interactive = true;
        let mut app = App::new(runner, Keymap::load(Some("default".as_ref())).unwrap());
        app.surroundings.cell = Some(CELL);
        let mut renderer = Renderer::new(Encoder::new(Size::ZERO, Colors::True, Blocks::default()));
        renderer.encoder().set_protocol(Some(protocol));
        let mut rig = Self {
            app,
            renderer,
            model: Model::default(),
            tolerance: if protocol == Protocol::Kitty { 0 } else { 2 },
        };
        rig.resize(50, 18);
        rig
    }

    fn resize(&mut self, columns: u16, rows: u16) {
        self.renderer.resize(Size::new(columns, rows));
        self.model.resize(columns, rows);
    }

    /// The scene, if the frame had room for all of it.
    fn frame(&mut self, budget: usize) -> Option<Scene> {
        let mut drawn = None;
        let update =
            self.renderer.frame(budget, |buffer| drawn.insert(self.app.draw(buffer)).clone());
        self.model.feed(&update.bytes);
        drawn.filter(|_| update.complete)
    }

    fn is_like(&self, shown: Option<u32>, wanted: Option<u32>) -> bool {
        let close = |(a, b): (u32, u32)| {
            a.to_be_bytes()
                .iter()
                .zip(b.to_be_bytes())
                .all(|(a, b)| a.abs_diff(b) <= self.tolerance)
        };
        shown == wanted || shown.zip(wanted).is_some_and(close)
    }

    /// The screen has every surface where it is not covered, and no image anywhere else.
    fn assert_shows(&self, scene: Scene) {
        let (screen, width) = (self.model.screen(), self.model.width());
        let mut wanted = vec![None; screen.len()];
        for mut surface in scene.surfaces {
            surface.flatten();
            let corner = Point::new(
                i32::from(surface.cells.x) * CELL.x,
                i32::from(surface.cells.y) * CELL.y,
            );
            for (at, &color) in surface.bounds().points().zip(&surface.pixels) {
                if surface.visible
                    [(at.y / CELL.y * i32::from(surface.cells.width) + at.x / CELL.x) as usize]
                {
                    wanted[(corner.y + at.y) as usize * width + (corner.x + at.x) as usize] =
                        Some(color);
                }
            }
        }
        let wrong =
            screen.iter().zip(wanted).position(|(&shown, wanted)| !self.is_like(shown, wanted));
        assert_eq!(wrong.map(|place| (place % width, place / width)), None);
    }

    /// With nothing over the canvas, it is the picture itself everywhere but at the cursor.
    fn assert_picture(&mut self) {
        self.app.handle(Input::Key(KeyCode::Esc.into()));
        self.app
            .run("cancel; cancel; select none; grid off; navigator off; preview off; effects off");
        self.app.runner.messages.clear();
        self.frame(usize::MAX);
        let (page, screen) = (&self.app.runner.page, self.model.screen());
        let cursor = page.view.dots_of(page.cursor).grown(Point::new(8, 8));
        let picture = page.view.picture_dots().intersect(page.view.dots()).unwrap();
        for at in picture.points().filter(|&at| !cursor.contains(at)) {
            let index = page.document().shown_at(page.cel.frame, page.view.pixel_at(at));
            let shown = screen[at.y as usize * self.model.width() + at.x as usize];
            assert!(self.is_like(shown, Some(page.document().palette()[index].to_hex())), "{at:?}");
        }
    }
}

fn steps() -> impl Strategy<Value = (String, u16, usize)> {
    let lines = vec![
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
        "resize",
    ];
    let budget = prop_oneof![3 => Just(usize::MAX), 1 => 0..3000usize];
    (prop::sample::select(lines), 0..70u16, 0..70u16, budget).prop_map(|(line, a, b, budget)| {
        (line.replace('A', &a.to_string()).replace('B', &b.to_string()), a, budget)
    })
}

proptest! {
    #![proptest_config(seeded(24))]
    #[test]
    fn the_screen_is_the_picture(protocol in prop::sample::select(&PROTOCOLS[..]), steps in prop::collection::vec(steps(), 5..30)) {
        let mut rig = Rig::new(protocol);
        for (line, number, budget) in steps {
            if rig.app.is_asking() {
                rig.app.handle(Input::Key(KeyCode::Esc.into()));
            }
            match &*line {
                "resize" => rig.resize(30 + number, 14 + number % 9),
                line => rig.app.run(line),
            }
            if let Some(scene) = rig.frame(budget) {
                rig.assert_shows(scene);
            }
        }
        rig.assert_picture();
        prop_assert!(rig.renderer.frame(usize::MAX, |buffer| rig.app.draw(buffer)).bytes.is_empty());
        rig.model.feed(&rig.renderer.encoder().release());
        prop_assert!(rig.model.memory() == 0 && rig.model.screen().iter().all(Option::is_none));
    }
}

#[test]
fn the_terminals_memory_stays_bounded() {
    let mut rig = Rig::new(Protocol::Kitty);
    rig.app.run("zoom 1");
    for step in 0..600 {
        let pan = if step % 100 < 50 { 1 } else { -1 };
        let line = [
            format!("color {}; pixel {} {}", step % 256, step % 40, step / 40),
            format!("pan {pan} 0"),
        ];
        rig.app.run(&line[usize::from(step > 300)]);
        rig.frame(usize::MAX);
        assert!(rig.model.memory() < 3 * rig.model.width() * 18 * CELL.y as usize, "{step}");
    }
    rig.assert_picture();
}
