//! A small terminal for tests. It knows only which pixels images show, by either protocol.

mod kitty;
mod screen;
mod sixel;

pub use screen::CELL;

use kitty::KittyImages;
use screen::{CELL_HEIGHT, CELL_WIDTH, Cursor, Pixels, parse_numbers};

#[derive(Default)]
pub struct SimulatedTerminal {
    cursor: Cursor,
    /// How many rows at the top of the screen make up the scrolling region.
    scrolling_rows: usize,
    /// What sixel images have put on the screen.
    sixel_pixels: Pixels,
    kitty_images: KittyImages,
}

impl SimulatedTerminal {
    /// The width of the screen in pixels.
    pub fn width(&self) -> usize {
        self.sixel_pixels.width
    }

    /// Takes a new size. What was on the screen is left there in disorder, as after a reflow.
    pub fn resize(&mut self, columns: u16, rows: u16) {
        let width = usize::from(columns) * CELL_WIDTH;
        let height = usize::from(rows) * CELL_HEIGHT;
        self.sixel_pixels.width = width;
        self.sixel_pixels.colors.resize(width * height, None);
    }

    /// How many pixels the terminal holds for the kitty protocol, whether they show or not.
    pub fn stored_pixels(&self) -> usize {
        self.kitty_images.stored_pixels()
    }

    /// For each pixel of the screen, the colour of the image that shows there, if one does.
    pub fn screen(&self) -> Vec<Option<u32>> {
        let mut screen = self.sixel_pixels.clone();
        self.kitty_images.paint(&mut screen);
        screen.colors
    }

    /// Acts on bytes as a terminal would. They must end with a whole sequence.
    pub fn feed(&mut self, bytes: &[u8]) {
        let mut rest = str::from_utf8(bytes).unwrap();
        while let Some(first) = rest.chars().next() {
            if let Some(control) = rest.strip_prefix("\x1b[") {
                let end = control.find(|c: char| c >= '@').unwrap();
                self.run_control(&parse_numbers(&control[..end]), control.as_bytes()[end]);
                rest = &control[end + 1..];
            } else if let Some(string) = rest.strip_prefix('\x1b') {
                let (body, after) = string.split_once("\x1b\\").unwrap();
                match body.strip_prefix("_G") {
                    Some(command) => self.kitty_images.run_command(command, self.cursor),
                    None => sixel::paint(body, self.cursor, &mut self.sixel_pixels),
                }
                rest = after;
            } else {
                self.print(first);
                rest = &rest[first.len_utf8()..];
            }
        }
    }

    fn print(&mut self, character: char) {
        match character {
            '\r' => self.cursor.column = 0,
            '\n' => self.cursor.row += 1,
            _ => {
                self.erase_cells(1);
                self.cursor.column += 1;
            }
        }
    }

    /// Removes the sixel pixels of so many cells from the cursor on.
    fn erase_cells(&mut self, count: usize) {
        let top = self.cursor.top();
        for y in top..top + CELL_HEIGHT {
            let from_cursor = &mut self.sixel_pixels.row_mut(y)[self.cursor.left()..];
            from_cursor[..count * CELL_WIDTH].fill(None);
        }
    }

    fn run_control(&mut self, parameters: &[usize], final_byte: u8) {
        const MOVE_CURSOR: u8 = b'H';
        const CURSOR_FORWARD: u8 = b'C';
        const ERASE_CELLS: u8 = b'X';
        const ERASE_SCREEN: u8 = b'J';
        const SET_SCROLLING_REGION: u8 = b'r';
        const SCROLL_UP: u8 = b'S';
        const SCROLL_DOWN: u8 = b'T';

        let first = parameters[0].max(1);
        let second = parameters.get(1).copied();
        let pixels_per_row = self.width() * CELL_HEIGHT;
        let region = &mut self.sixel_pixels.colors[..self.scrolling_rows * pixels_per_row];
        match final_byte {
            MOVE_CURSOR => self.cursor = Cursor { row: first - 1, column: second.unwrap_or(1) - 1 },
            CURSOR_FORWARD => self.cursor.column += first,
            ERASE_CELLS => self.erase_cells(first),
            ERASE_SCREEN => self.sixel_pixels.colors.fill(None),
            SET_SCROLLING_REGION => self.scrolling_rows = second.unwrap_or(0),
            SCROLL_UP => {
                region[..first * pixels_per_row].fill(None);
                region.rotate_left(first * pixels_per_row);
            }
            SCROLL_DOWN => {
                region.rotate_right(first * pixels_per_row);
                region[..first * pixels_per_row].fill(None);
            }
            // Colours and modes do not affect images.
            b'm' | b'h' | b'l' => {}
            other => panic!("{} would move images", char::from(other)),
        }
    }
}
