//! How many bytes real pixels take, beside chafa and ratatui-image. chafa has to be installed.
//!
//!     cargo bench --bench graphics -- PICTURE...

#[path = "../tests/support/mod.rs"]
mod support;

use std::process::Command;

use image::DynamicImage;
use image::imageops::FilterType;
use ratatui::buffer::Buffer;
use ratatui::layout::Size;
use ratatui::widgets::Widget;
use ratatui_image::protocol::Protocol as EncodedImage;
use ratatui_image::protocol::kitty::Kitty;
use ratatui_image::protocol::sixel::Sixel;
use support::Home;
use support::images::{costs, image_bytes};

/// The editor's canvas, in cells and in the screen's pixels.
const CANVAS_CELLS: Size = Size::new(200, 45);
const CANVAS_WIDTH: u32 = 1600;
const CANVAS_HEIGHT: u32 = 765;

/// How many rounds of each action are measured.
const ROUNDS: usize = 12;

const HEADINGS: [&str; 9] =
    ["first", "move", "paint", "pan down", "right", "nudge", "idle", "r.-image", "chafa"];

#[derive(Clone, Copy, PartialEq)]
enum Protocol {
    Kitty,
    Sixel,
}

fn main() {
    let home = Home::new();
    // Cargo passes `--bench` among the arguments.
    let paths: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();

    for (title, protocol) in [("kitty", Protocol::Kitty), ("sixel", Protocol::Sixel)] {
        print!("{title:24}");
        for heading in HEADINGS {
            print!("{heading:>9}");
        }
        println!();
        for path in &paths {
            print_row(&home, path, protocol);
        }
    }
}

/// Measures one picture, and prints a figure under each of the headings.
fn print_row(home: &Home, path: &str, protocol: Protocol) {
    let file = std::fs::read(path).unwrap();
    let document = dacpaint::codec::decode(&file).unwrap().document;
    let ours = costs(&document, protocol == Protocol::Kitty, ROUNDS);
    let image = enlarge_to_fit(home, path);
    let figures = [
        ours.first_frame,
        ours.moving,
        ours.painting,
        ours.panning_down,
        ours.panning_right,
        ours.nudging,
        ours.idle,
        ratatui_image_bytes(&image, protocol),
        chafa_bytes(home, &image, protocol),
    ];

    let file_name = path.rsplit('/').next().unwrap();
    print!("{file_name:24}");
    for bytes in figures {
        print!("{bytes:9}");
    }
    println!();
}

/// The picture as large as the editor shows it whole, for the other programs to send as it is.
fn enlarge_to_fit(home: &Home, path: &str) -> DynamicImage {
    let path = std::path::absolute(path).unwrap();
    home.run(&["convert", "--force", path.to_str().unwrap(), "small.png"]).ok();
    let small = image::open(home.path("small.png")).unwrap();

    let factor_to_width = CANVAS_WIDTH / small.width();
    let factor_to_height = CANVAS_HEIGHT / small.height();
    let factor = factor_to_width.min(factor_to_height).max(1);
    small.resize_exact(factor * small.width(), factor * small.height(), FilterType::Nearest)
}

/// How many bytes ratatui-image sends for an image.
fn ratatui_image_bytes(image: &DynamicImage, protocol: Protocol) -> usize {
    let image = image.clone();
    let is_tmux = false;
    let encoded = match protocol {
        Protocol::Kitty => {
            let id = 1;
            let compress = true;
            let kitty = Kitty::new(image, CANVAS_CELLS, id, is_tmux, compress, false);
            EncodedImage::Kitty(kitty.unwrap())
        }
        Protocol::Sixel => EncodedImage::Sixel(Sixel::new(image, CANVAS_CELLS, is_tmux).unwrap()),
    };

    // The widget puts its escape sequences into the text of the cells.
    let mut buffer = Buffer::empty(CANVAS_CELLS.into());
    ratatui_image::Image::new(&encoded).render(buffer.area, &mut buffer);
    let text: String = buffer.content.iter().map(|cell| cell.symbol()).collect();
    image_bytes(text.as_bytes())
}

/// How many bytes chafa sends for an image.
fn chafa_bytes(home: &Home, image: &DynamicImage, protocol: Protocol) -> usize {
    // Without a terminal to ask, chafa takes a cell to be 8×8.
    const CELL_SIDE: u32 = 8;

    let path = home.path("large.png");
    image.save(&path).unwrap();
    let size = format!("--size={}x{}", image.width() / CELL_SIDE, image.height() / CELL_SIDE);
    let format = match protocol {
        Protocol::Kitty => "--format=kitty",
        Protocol::Sixel => "--format=sixels",
    };
    let output = Command::new("chafa")
        .args([format, &size, "--stretch", "--font-ratio=1/1", "--dither=none"])
        .arg(path)
        .output()
        .expect("chafa is not installed");
    output.stdout.len()
}
