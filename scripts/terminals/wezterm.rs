//! WezTerm's terminal emulator without its window, for `scripts/check-wezterm`.
//!
//! The arguments are the columns, the rows, and a cell's width and height. Each request on standard
//! input is a line with a word and a length, and then so many bytes. Each answer on standard error
//! is a line with a length, and then so many bytes. The terminal's own replies go to standard output.

use std::error::Error;
use std::io::{self, BufRead, Read, Write};
use std::sync::Arc;

use tattoy_wezterm_term::color::ColorPalette;
use tattoy_wezterm_term::image::{ImageCell, ImageDataType};
use tattoy_wezterm_term::{Line, Terminal, TerminalConfiguration, TerminalSize};

#[derive(Debug)]
struct Configuration;

impl TerminalConfiguration for Configuration {
    fn color_palette(&self) -> ColorPalette {
        ColorPalette::default()
    }

    /// WezTerm has this on by default, and so confirms the protocol when asked.
    fn enable_kitty_graphics(&self) -> bool {
        true
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let numbers: Result<Vec<usize>, _> =
        std::env::args().skip(1).map(|word| word.parse()).collect();
    let [cols, rows, cell_width, cell_height] = numbers?[..] else {
        return Err("expected the columns, the rows, and a cell's width and height".into());
    };
    let size = TerminalSize {
        rows,
        cols,
        pixel_width: cols * cell_width,
        pixel_height: rows * cell_height,
        dpi: 96,
    };
    let replies = Box::new(io::stdout());
    let mut terminal = Terminal::new(size, Arc::new(Configuration), "WezTerm", "20240203", replies);

    let mut requests = io::stdin().lock();
    let mut line = String::new();
    while requests.read_line(&mut line)? > 0 {
        let (request, length) = line.trim().split_once(' ').ok_or("a request has no length")?;
        let mut bytes = vec![0; length.parse()?];
        requests.read_exact(&mut bytes)?;
        let answer = match request {
            "write" => {
                terminal.advance_bytes(&bytes);
                Vec::new()
            }
            "text" => text(&terminal).into_bytes(),
            "pixels" => pixels(&terminal, cell_width, cell_height),
            _ => return Err(format!("unknown request {request}").into()),
        };
        writeln!(io::stderr(), "{}", answer.len())?;
        io::stderr().write_all(&answer)?;
        line.clear();
    }
    Ok(())
}

fn visible_lines(terminal: &Terminal) -> Vec<Line> {
    let screen = terminal.screen();
    screen.lines_in_phys_range(screen.phys_range(&(0..screen.physical_rows as i64)))
}

fn text(terminal: &Terminal) -> String {
    visible_lines(terminal).iter().map(|line| line.as_str().into_owned() + "\n").collect()
}

/// The images that the cells hold, as RGB row by row. Everything else is black.
fn pixels(terminal: &Terminal, cell_width: usize, cell_height: usize) -> Vec<u8> {
    let size = terminal.get_size();
    let mut screen = vec![0; size.pixel_width * size.pixel_height * 3];
    for (row, line) in visible_lines(terminal).iter().enumerate() {
        for cell in line.visible_cells() {
            for image in cell.attrs().images().unwrap_or_default() {
                for y in 0..cell_height {
                    for x in 0..cell_width {
                        let across = (x as f32 + 0.5) / cell_width as f32;
                        let down = (y as f32 + 0.5) / cell_height as f32;
                        let Some(color) = sample(&image, across, down) else { continue };
                        let screen_x = cell.cell_index() * cell_width + x;
                        let screen_y = row * cell_height + y;
                        let start = (screen_y * size.pixel_width + screen_x) * 3;
                        screen[start..start + 3].copy_from_slice(&color);
                    }
                }
            }
        }
    }
    screen
}

/// The colour at a place in a cell, from 0 to 1 each way, as the window's texture lookup gives it.
fn sample(image: &ImageCell, across: f32, down: f32) -> Option<[u8; 3]> {
    let ImageDataType::Rgba8 { data, width, height, .. } = &*image.image_data().data() else {
        return None;
    };
    let (from, to) = (image.top_left(), image.bottom_right());
    let x = (*from.x + across * (*to.x - *from.x)) * *width as f32;
    let y = (*from.y + down * (*to.y - *from.y)) * *height as f32;
    let start = (y as usize * *width as usize + x as usize) * 4;
    let &[red, green, blue, alpha] = data.get(start..)?.first_chunk()?;
    (alpha > 0).then_some([red, green, blue])
}
