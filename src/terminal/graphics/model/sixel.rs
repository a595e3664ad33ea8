//! The model's side of sixel. `sixel::wire` explains the format.

use std::collections::HashMap;

use super::screen::{Cursor, Pixels, parse_numbers};

/// How every image of ours starts, after its `ESC`. Its size follows.
const IMAGE_START: &str = "P;1q\"1;1;";
const BAND_HEIGHT: usize = 6;

/// Paints an image at the cursor. `body` is what comes between the first `ESC` and `ESC \`.
pub fn paint(body: &str, cursor: Cursor, screen: &mut Pixels) {
    let mut rest = body.strip_prefix(IMAGE_START).unwrap();
    let _size = take_numbers(&mut rest);

    let mut painter = SixelPainter {
        screen,
        registers: HashMap::new(),
        color: 0,
        x: cursor.left(),
        y: cursor.top(),
    };
    while !rest.is_empty() {
        match take_byte(&mut rest) {
            b'#' => painter.define_or_select_color(&take_numbers(&mut rest)),
            b'$' => painter.x = cursor.left(),
            b'-' => {
                painter.x = cursor.left();
                painter.y += BAND_HEIGHT;
            }
            b'!' => {
                let count = take_numbers(&mut rest)[0];
                painter.paint_run(take_byte(&mut rest), count);
            }
            sixel => painter.paint_run(sixel, 1),
        }
    }
}

struct SixelPainter<'a> {
    screen: &'a mut Pixels,
    registers: HashMap<u8, u32>,
    color: u32,
    /// The pixel of the screen at which the top of the next sixel goes.
    x: usize,
    y: usize,
}

impl SixelPainter<'_> {
    fn define_or_select_color(&mut self, parameters: &[usize]) {
        const RGB: usize = 2;
        let register = u8::try_from(parameters[0]).expect("some terminals have only 256 registers");
        if let [_, RGB, red, green, blue] = *parameters {
            let [red, green, blue] = [red, green, blue].map(from_percent);
            self.registers.insert(register, u32::from_be_bytes([0, red, green, blue]));
        } else {
            self.color = self.registers[&register];
        }
    }

    fn paint_run(&mut self, sixel: u8, count: usize) {
        let bits = sixel - b'?';
        for row in 0..BAND_HEIGHT {
            if bits & (1 << row) != 0 {
                self.screen.row_mut(self.y + row)[self.x..][..count].fill(Some(self.color));
            }
        }
        self.x += count;
    }
}

fn from_percent(percent: usize) -> u8 {
    u8::try_from((percent * 255 + 50) / 100).unwrap()
}

fn take_byte(text: &mut &str) -> u8 {
    let byte = text.as_bytes()[0];
    *text = &text[1..];
    byte
}

/// Takes numbers that are separated by semicolons off the start of some text.
fn take_numbers(text: &mut &str) -> Vec<usize> {
    let end = text.find(|c: char| !c.is_ascii_digit() && c != ';').unwrap();
    let numbers = parse_numbers(&text[..end]);
    *text = &text[end..];
    numbers
}
