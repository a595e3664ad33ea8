//! The encoder's bytes, played through a terminal emulator.

use std::collections::HashMap;

use proptest::prelude::*;
use proptest::sample::select;
use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};

use super::*;
use crate::picture::{Palette, Rgb};
use crate::testing::seeded;

const UNLIMITED: usize = usize::MAX;
/// The rows at the bottom of the screen that do not scroll with the canvas.
const PANEL_ROWS: u16 = 2;

/// The entries of the emulator's palette that have been changed.
#[derive(Default)]
struct TerminalPalette {
    changed: HashMap<u8, Rgb>,
}

impl vt100::Callbacks for TerminalPalette {
    fn unhandled_osc(&mut self, _: &mut vt100::Screen, parts: &[&[u8]]) {
        const SET_ENTRY: &str = "4";
        const RESET_ENTRY: &str = "104";
        let parts: Vec<&str> = parts.iter().map(|part| str::from_utf8(part).unwrap()).collect();
        match parts[..] {
            [SET_ENTRY, entry, color] => {
                let hex = color.strip_prefix("rgb:").unwrap().replace('/', "");
                self.changed.insert(entry.parse().unwrap(), Rgb::parse_hex(&hex).unwrap());
            }
            [RESET_ENTRY, entry] => {
                self.changed.remove(&entry.parse().unwrap());
            }
            _ => panic!("unknown OSC {parts:?}"),
        }
    }
}

/// Text that is written over the picture.
#[derive(Clone, Copy, Debug, Default)]
struct Label {
    x: u16,
    y: u16,
    text: &'static str,
}

/// What the tests draw: an endless picture of noise, with a label on top.
struct TestScreen {
    scene: Scene,
    /// How many colours the noise has.
    color_count: u32,
    label: Label,
}

impl TestScreen {
    fn draw(&self, buffer: &mut Buffer) -> Scene {
        for position in buffer.area.positions() {
            let mut cell = Point::new(position.x.into(), position.y.into());
            if position.y < self.scene.canvas_rows {
                cell = cell + self.scene.scroll;
            }
            let top = self.noise(cell.x, 2 * cell.y);
            let bottom = self.noise(cell.x, 2 * cell.y + 1);
            buffer[position].set_symbol("▄").set_bg(top).set_fg(bottom);
        }

        let Label { x, y, text } = self.label;
        if y < buffer.area.height {
            buffer.set_string(x, y, text, Style::new().fg(Color::Rgb(1, 2, 3)).bold());
        }
        self.scene.clone()
    }

    /// The colour of a pixel, from a hash of its position.
    fn noise(&self, x: i32, y: i32) -> Color {
        let mixed = (x as u32).wrapping_mul(0x9E37_79B1) ^ (y as u32).wrapping_mul(0x85EB_CA6B);
        let hash = mixed.wrapping_mul(0x2C1B_3C6D) >> 16;
        Color::Indexed((hash % self.color_count) as u8)
    }
}

/// What a cell looks like, whichever way it was written.
#[derive(Debug, PartialEq)]
enum Appearance<'a> {
    Halves { top: vt100::Color, bottom: vt100::Color },
    Text { text: &'a str, foreground: vt100::Color, background: vt100::Color },
}

impl<'a> Appearance<'a> {
    fn new(text: &'a str, foreground: vt100::Color, background: vt100::Color) -> Self {
        match text {
            " " => Self::Halves { top: background, bottom: background },
            "▄" => Self::Halves { top: background, bottom: foreground },
            "▀" => Self::Halves { top: foreground, bottom: background },
            "█" => Self::Halves { top: foreground, bottom: foreground },
            _ => Self::Text { text, foreground, background },
        }
    }
}

/// A renderer that draws a [`TestScreen`], and an emulator that is sent its bytes.
struct Fixture {
    screen: TestScreen,
    color_mode: ColorMode,
    renderer: Renderer,
    emulator: vt100::Parser<TerminalPalette>,
    /// The cells of the last frame, as they were drawn.
    drawn: Buffer,
}

impl Fixture {
    fn new(size: Size, color_mode: ColorMode, blocks: Blocks, color_count: u32) -> Self {
        let scene = Scene {
            dac: Palette::vga().table(),
            canvas_rows: size.height - PANEL_ROWS,
            scroll: Point::default(),
            focus: Point::default(),
            surfaces: Vec::new(),
        };
        let rows = size.height.try_into().unwrap();
        let columns = size.width.try_into().unwrap();
        Self {
            screen: TestScreen { scene, color_count, label: Label::default() },
            color_mode,
            renderer: Renderer::new(Encoder::new(size, color_mode, blocks)),
            emulator: vt100::Parser::new_with_callbacks(
                rows,
                columns,
                0,
                TerminalPalette::default(),
            ),
            drawn: Buffer::default(),
        }
    }

    fn pan(&mut self, by: Point) {
        self.screen.scene.scroll = self.screen.scene.scroll + by;
    }

    fn resize(&mut self, size: Size) {
        // A terminal may be left in any state by a resize.
        const RED_TEXT_AND_EMPTY_SCREEN: &[u8] = b"\x1b[31m\x1b[2J";
        self.screen.scene.canvas_rows = size.height - PANEL_ROWS;
        self.renderer.resize(size);
        self.emulator.process(RED_TEXT_AND_EMPTY_SCREEN);
        let rows = size.height.try_into().unwrap();
        let columns = size.width.try_into().unwrap();
        self.emulator.screen_mut().set_size(rows, columns);
    }

    /// Sends a frame to the emulator over a slow link that has room for so many bytes.
    fn send_frame(&mut self, bytes: usize) -> EncodedFrame {
        let update = self.renderer.frame(FrameBudget { bytes, is_slow: true }, |buffer| {
            let scene = self.screen.draw(buffer);
            self.drawn = buffer.clone();
            scene
        });
        self.emulator.process(&update.bytes);
        update
    }

    /// The text that the emulator shows in a cell.
    fn text_at(&self, column: u16, row: u16) -> &str {
        self.emulator.screen().cell(row, column).unwrap().contents()
    }

    fn changed_entries(&self) -> &HashMap<u8, Rgb> {
        &self.emulator.callbacks().changed
    }

    /// What the emulator should show for a colour that was drawn.
    fn expected_color(&self, drawn: Color) -> vt100::Color {
        let color = match drawn {
            Color::Indexed(index) => self.screen.scene.dac[usize::from(index)],
            Color::Rgb(red, green, blue) => Rgb([red, green, blue]),
            other => panic!("{other} is never drawn"),
        };
        match self.color_mode {
            ColorMode::Nearest256 => vt100::Color::Idx(nearest_256(color)),
            _ => emulator_rgb(color),
        }
    }

    /// A colour of the emulator, as RGB if it is an entry that has been loaded.
    fn actual_color(&self, shown: vt100::Color) -> vt100::Color {
        if self.color_mode == ColorMode::Palette
            && let vt100::Color::Idx(entry) = shown
            && let Some(&color) = self.changed_entries().get(&entry)
        {
            return emulator_rgb(color);
        }
        shown
    }

    fn assert_shows_what_was_drawn(&self) {
        for position in self.drawn.area.positions() {
            let shown = self.emulator.screen().cell(position.y, position.x).unwrap();
            if shown.is_wide_continuation() {
                continue;
            }
            let actual = Appearance::new(
                shown.contents(),
                self.actual_color(shown.fgcolor()),
                self.actual_color(shown.bgcolor()),
            );
            let drawn = &self.drawn[position];
            let expected = Appearance::new(
                drawn.symbol(),
                self.expected_color(drawn.fg),
                self.expected_color(drawn.bg),
            );
            assert_eq!(actual, expected, "at {position}");
        }
    }
}

fn emulator_rgb(Rgb([red, green, blue]): Rgb) -> vt100::Color {
    vt100::Color::Rgb(red, green, blue)
}

/// Something that happens before a frame.
#[derive(Clone, Debug)]
enum Step {
    Pan(Point),
    Resize(Size),
    Recolor {
        index: u8,
        red: u8,
    },
    Write(Label),
    /// A sideways pan, whose frame has only a small budget.
    PanOnBusyLink {
        columns: i32,
        budget: usize,
    },
}

fn any_step() -> impl Strategy<Value = Step> {
    let text = select(vec!["plain", "漢字", "e\u{301}", "a漢", "▀█▄", ""]);
    prop_oneof![
        4 => (-3..4, -3..4).prop_map(|(x, y)| Step::Pan(Point::new(x, y))),
        1 => (-60..60, -30..30).prop_map(|(x, y)| Step::Pan(Point::new(x, y))),
        1 => (2..50u16, 2..24u16).prop_map(|(width, height)| Step::Resize(Size { width, height })),
        2 => any::<(u8, u8)>().prop_map(|(index, red)| Step::Recolor { index, red }),
        2 => (0..6u16, 0..3u16, text).prop_map(|(x, y, text)| Step::Write(Label { x, y, text })),
        1 => (-2..3, 0..900usize)
            .prop_map(|(columns, budget)| Step::PanOnBusyLink { columns, budget }),
    ]
}

/// Carries out a step, and returns the budget for the frame after it.
fn take_step(fixture: &mut Fixture, step: Step) -> usize {
    match step {
        Step::Pan(by) => fixture.pan(by),
        Step::Resize(size) => fixture.resize(size),
        Step::Recolor { index, red } => {
            let index_in_use = u32::from(index) % fixture.screen.color_count;
            let color = &mut fixture.screen.scene.dac[index_in_use as usize];
            let Rgb([_, green, blue]) = *color;
            *color = Rgb([red, green, blue]);
        }
        Step::Write(label) => fixture.screen.label = label,
        Step::PanOnBusyLink { columns, budget } => {
            fixture.pan(Point::new(columns, 0));
            return budget;
        }
    }
    UNLIMITED
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_terminal_shows_what_was_drawn(
        color_mode in select(vec![ColorMode::Truecolor, ColorMode::Nearest256, ColorMode::Palette]),
        blocks in select(vec![Blocks::Lower, Blocks::Upper, Blocks::Mixed]),
        color_count in select(vec![2, 5, 256]),
        steps in prop::collection::vec(any_step(), 1..20),
    ) {
        let mut fixture = Fixture::new(Size::new(48, 20), color_mode, blocks, color_count);
        for step in steps {
            let budget = take_step(&mut fixture, step);
            let update = fixture.send_frame(budget);
            prop_assert!(update.is_complete || budget < UNLIMITED);
            if update.is_complete {
                let repeated = fixture.send_frame(budget);
                prop_assert_eq!(repeated.bytes, b"");
                fixture.assert_shows_what_was_drawn();
            }
        }

        let is_theme_intact = fixture.changed_entries().keys().all(|&entry| entry >= 16);
        prop_assert!(is_theme_intact);
        fixture.emulator.process(&fixture.renderer.encoder().restore_terminal());
        prop_assert!(fixture.changed_entries().is_empty());
    }
}

#[test]
fn a_slow_link_gets_the_cursor_and_then_a_rough_canvas_first() {
    let mut fixture = Fixture::new(Size::new(200, 50), ColorMode::Truecolor, Blocks::Lower, 256);
    fixture.screen.scene.focus = Point::new(100, 20);

    // The cells near the cursor arrive, and the corners of the canvas are still untouched.
    fixture.send_frame(1);
    assert_eq!([fixture.text_at(90, 15), fixture.text_at(109, 24)], ["▄", "▄"]);
    assert_eq!([fixture.text_at(0, 0), fixture.text_at(199, 47)], ["", ""]);

    // The corners get the coloured spaces of the rough version.
    fixture.send_frame(35_000);
    assert_eq!([fixture.text_at(90, 15), fixture.text_at(109, 24)], ["▄", "▄"]);
    assert_eq!([fixture.text_at(0, 0), fixture.text_at(199, 47)], [" ", " "]);
}

#[test]
fn terminals_without_truecolor_are_sent_none() {
    const SCROLL_UP: &str = "\x1b[S";
    const DELETE_ROW: &str = "\x1b[M";
    // These match both the foreground, which starts with 38, and the background, with 48.
    const RGB_COLOR: &str = "8;2;";
    const ONE_OF_256_COLORS: &str = "8;5;";

    for (color_mode, scroll) in
        [(ColorMode::PaletteOnly, SCROLL_UP), (ColorMode::LinuxConsole, DELETE_ROW)]
    {
        let mut fixture = Fixture::new(Size::new(48, 20), color_mode, Blocks::Lower, 100);
        fixture.screen.label = Label { x: 0, y: 19, text: "text" };
        let mut sent = fixture.send_frame(UNLIMITED).bytes;
        fixture.pan(Point::new(0, 1));
        sent.extend(fixture.send_frame(UNLIMITED).bytes);

        let sent = String::from_utf8(sent).unwrap();
        assert!(sent.contains(scroll), "{sent:?}");
        assert!(!sent.contains(RGB_COLOR), "{sent:?}");
        assert_eq!(sent.contains(ONE_OF_256_COLORS), color_mode == ColorMode::PaletteOnly);
    }
}
