//! The encoder's bytes, played through a terminal emulator.

use proptest::prelude::*;
use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};

use super::*;
use crate::picture::Rgb;
use crate::testing::seeded;

/// The entries that OSC 4 has set.
#[derive(Default)]
struct TerminalPalette(std::collections::HashMap<u8, Rgb>);

impl vt100::Callbacks for TerminalPalette {
    fn unhandled_osc(&mut self, _: &mut vt100::Screen, parts: &[&[u8]]) {
        match parts.iter().map(|part| str::from_utf8(part).unwrap()).collect::<Vec<_>>()[..] {
            ["4", entry, color] => self.0.insert(
                entry.parse().unwrap(),
                Rgb::parse_hex(&color[4..].replace('/', "")).unwrap(),
            ),
            ["104", entry] => self.0.remove(&entry.parse().unwrap()),
            _ => panic!("unknown OSC"),
        };
    }
}

type Emulator = vt100::Parser<TerminalPalette>;

#[derive(Clone, Debug)]
enum Step {
    Pan(i32, i32),
    Resize(u16, u16),
    Recolor(u8, u8),
    Write(u16, u16, &'static str),
    /// A frame that is cut short.
    Starve(i32, usize),
}

fn steps() -> impl Strategy<Value = Step> {
    let text = prop::sample::select(&["plain", "漢字", "e\u{301}", "a漢", "▀█▄", ""][..]);
    prop_oneof![
        4 => (-3..4, -3..4).prop_map(|(x, y)| Step::Pan(x, y)),
        1 => (-60..60, -30..30).prop_map(|(x, y)| Step::Pan(x, y)),
        1 => (2..50u16, 2..24u16).prop_map(|(width, height)| Step::Resize(width, height)),
        2 => any::<(u8, u8)>().prop_map(|(index, red)| Step::Recolor(index, red)),
        2 => (0..6u16, 0..3u16, text).prop_map(|(x, y, text)| Step::Write(x, y, text)),
        1 => (-2..3, 0..900usize).prop_map(|(x, budget)| Step::Starve(x, budget)),
    ]
}

/// An endless picture with `variety` colours, two rows of panel, and some text on top.
fn draw(buffer: &mut Buffer, scene: &Scene, variety: u32, (x, y, text): (u16, u16, &str)) {
    let index = |x: i32, y: i32| {
        Color::Indexed(
            (((x as u32).wrapping_mul(0x9E37_79B1) ^ (y as u32).wrapping_mul(0x85EB_CA6B))
                .wrapping_mul(0x2C1B_3C6D)
                >> 16)
                .rem_euclid(variety) as u8,
        )
    };
    for at in buffer.area.positions() {
        let pixel = Point::new(at.x.into(), at.y.into())
            + if at.y < scene.canvas_rows { scene.scroll } else { Point::default() };
        buffer[at]
            .set_symbol("▄")
            .set_bg(index(pixel.x, 2 * pixel.y))
            .set_fg(index(pixel.x, 2 * pixel.y + 1));
    }
    if y < buffer.area.height {
        buffer.set_string(x, y, text, Style::new().fg(Color::Rgb(1, 2, 3)).bold());
    }
}

/// A cell's text and its two colours, with spaces and blocks as top and bottom.
fn seen<C: Copy>(symbol: &str, foreground: C, background: C) -> (&str, C, C) {
    match symbol {
        " " => ("", background, background),
        "▄" => ("", background, foreground),
        "▀" => ("", foreground, background),
        "█" => ("", foreground, foreground),
        text => (text, foreground, background),
    }
}

fn assert_shows(emulator: &Emulator, buffer: &Buffer, scene: &Scene, colors: Colors) {
    let rgb = |color| match color {
        Color::Indexed(index) => scene.dac[usize::from(index)],
        Color::Rgb(red, green, blue) => Rgb([red, green, blue]),
        other => panic!("{other} is not drawn"),
    };
    let expected = |color| match rgb(color) {
        color if colors == Colors::Nearest => vt100::Color::Idx(nearest_256(color)),
        Rgb([red, green, blue]) => vt100::Color::Rgb(red, green, blue),
    };
    let actual = |color| match color {
        vt100::Color::Idx(entry) if colors == Colors::Palette => emulator
            .callbacks()
            .0
            .get(&entry)
            .map_or(color, |&Rgb([red, green, blue])| vt100::Color::Rgb(red, green, blue)),
        _ => color,
    };
    for at in buffer.area.positions() {
        let (cell, shown) = (&buffer[at], emulator.screen().cell(at.y, at.x).unwrap());
        if !shown.is_wide_continuation() {
            let wanted = seen(cell.symbol(), expected(cell.fg), expected(cell.bg));
            assert_eq!(
                seen(shown.contents(), actual(shown.fgcolor()), actual(shown.bgcolor())),
                wanted,
                "at {at}"
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_screen_equals_the_buffer(
        colors in prop::sample::select(&[Colors::True, Colors::Nearest, Colors::Palette][..]),
        blocks in prop::sample::select(&[Blocks::Lower, Blocks::Upper, Blocks::Mixed][..]),
        variety in prop::sample::select(&[2, 5, 256][..]),
        steps in prop::collection::vec(steps(), 1..20),
    ) {
        let mut size = Size::new(48, 20);
        let mut renderer = Renderer::new(Encoder::new(size, colors, blocks));
        let mut emulator = Emulator::new_with_callbacks(size.height.try_into()?, size.width.try_into()?, 0, TerminalPalette::default());
        let mut scene = Scene { dac: crate::picture::Palette::vga().table(), canvas_rows: 0, scroll: Point::default(), focus: Point::default(), surfaces: Vec::new() };
        let mut text = (0, 0, "");
        for step in steps {
            let mut budget = usize::MAX;
            match step {
                Step::Pan(x, y) => scene.scroll = scene.scroll + Point::new(x, y),
                Step::Recolor(index, red) => scene.dac[(u32::from(index) % variety) as usize].0[0] = red,
                Step::Write(x, y, new) => text = (x, y, new),
                Step::Starve(x, bytes) => (scene.scroll.x, budget) = (scene.scroll.x + x, bytes),
                Step::Resize(width, height) => {
                    size = Size::new(width, height);
                    renderer.resize(size);
                    emulator.process(b"\x1b[31m\x1b[2J");
                    emulator.screen_mut().set_size(height.try_into()?, width.try_into()?);
                }
            }
            scene.canvas_rows = size.height - 2;
            let mut drawn = Buffer::default();
            let mut frame = |budget| renderer.frame(Room { bytes: budget, is_slow: true }, |buffer| {
                draw(buffer, &scene, variety, text);
                drawn = buffer.clone();
                scene.clone()
            });
            let update = frame(budget);
            emulator.process(&update.bytes);
            prop_assert!(update.complete || budget < usize::MAX);
            if update.complete {
                prop_assert_eq!(frame(budget).bytes, b"");
                assert_shows(&emulator, &drawn, &scene, colors);
            }
        }
        prop_assert!(emulator.callbacks().0.keys().all(|&entry| entry >= 16));
        emulator.process(&renderer.encoder().release());
        prop_assert!(emulator.callbacks().0.is_empty());
    }
}

#[test]
fn a_slow_link_gets_the_cursor_and_then_a_rough_canvas_first() {
    let size = Size::new(200, 50);
    let mut renderer = Renderer::new(Encoder::new(size, Colors::True, Blocks::Lower));
    let mut emulator = vt100::Parser::new(50.try_into().unwrap(), 200.try_into().unwrap(), 0);
    let scene = Scene {
        dac: crate::picture::Palette::vga().table(),
        canvas_rows: 48,
        scroll: Point::default(),
        focus: Point::new(100, 20),
        surfaces: Vec::new(),
    };
    let mut send = |bytes| {
        let draw = |buffer: &mut Buffer| {
            draw(buffer, &scene, 256, (0, 0, ""));
            scene.clone()
        };
        emulator.process(&renderer.frame(Room { bytes, is_slow: true }, draw).bytes);
        [(15, 90), (24, 109), (0, 0), (47, 199)].map(|(row, column)| {
            let cell = emulator.screen().cell(row, column).unwrap();
            cell.contents().to_owned()
        })
    };
    assert_eq!(send(1), ["▄", "▄", "", ""]);
    assert_eq!(send(35_000), ["▄", "▄", " ", " "]);
}

#[test]
fn terminals_without_truecolor_are_sent_none() {
    for (colors, scrolls) in [(Colors::OnlyPalette, "\x1b[S"), (Colors::Console, "\x1b[M")] {
        let mut renderer = Renderer::new(Encoder::new(Size::new(48, 20), colors, Blocks::Lower));
        let frame = |y| {
            let scene = Scene {
                dac: crate::picture::Palette::vga().table(),
                canvas_rows: 18,
                scroll: Point::new(0, y),
                focus: Point::default(),
                surfaces: Vec::new(),
            };
            renderer
                .frame(usize::MAX, |buffer| {
                    draw(buffer, &scene, 100, (0, 19, "text"));
                    scene.clone()
                })
                .bytes
        };
        let sent = String::from_utf8([0, 1].map(frame).concat()).unwrap();
        assert!(sent.contains(scrolls) && !sent.contains("8;2;"), "{sent:?}");
        assert_eq!(sent.contains("8;5;"), colors == Colors::OnlyPalette);
    }
}
