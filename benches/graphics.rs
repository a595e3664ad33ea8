//! The bytes of real pixels, beside chafa's and ratatui-image's. chafa has to be installed.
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
use ratatui_image::protocol::{Protocol, kitty::Kitty, sixel::Sixel};
use support::Home;
use support::images::{Costs, costs};

/// The picture as large as the editor shows it whole, for the peers to send as it is.
fn enlarged(home: &Home, path: &str) -> DynamicImage {
    let path = std::path::absolute(path).unwrap();
    home.run(&["convert", "--force", path.to_str().unwrap(), "small.png"]).ok();
    let small = image::open(home.path("small.png")).unwrap();
    let times = (1600 / small.width()).min(765 / small.height()).max(1);
    small.resize_exact(times * small.width(), times * small.height(), FilterType::Nearest)
}

fn ratatui_image(image: &DynamicImage, kitty: bool) -> usize {
    let (image, size) = (image.clone(), Size::new(200, 45));
    let protocol = if kitty {
        Protocol::Kitty(Kitty::new(image, size, 1, false, true, false).unwrap())
    } else {
        Protocol::Sixel(Sixel::new(image, size, false).unwrap())
    };
    let mut buffer = Buffer::empty(size.into());
    ratatui_image::Image::new(&protocol).render(buffer.area, &mut buffer);
    support::images::image_bytes(
        buffer.content.iter().map(|cell| cell.symbol()).collect::<String>().as_bytes(),
    )
}

fn chafa(home: &Home, image: &DynamicImage, kitty: bool) -> usize {
    image.save(home.path("large.png")).unwrap();
    // Without a terminal to ask, it takes a cell to be 8×8.
    let size = format!("--size={}x{}", image.width() / 8, image.height() / 8);
    let format = if kitty { "--format=kitty" } else { "--format=sixels" };
    let mut chafa = Command::new("chafa");
    chafa
        .args([format, &size, "--stretch", "--font-ratio=1/1", "--dither=none"])
        .arg(home.path("large.png"));
    chafa.output().expect("chafa is not installed").stdout.len()
}

fn main() {
    let home = Home::new();
    for kitty in [true, false] {
        let heads =
            ["first", "move", "paint", "pan down", "right", "nudge", "idle", "r.-image", "chafa"];
        println!(
            "{:24}{}",
            if kitty { "kitty" } else { "sixel" },
            heads.map(|head| format!("{head:>9}")).concat()
        );
        for path in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
            let document =
                dacpaint::codec::decode(&std::fs::read(&path).unwrap()).unwrap().document;
            let Costs { first_frame, moving, painting, panning_down, panning_right, nudging, idle } =
                costs(&document, kitty, 12);
            let image = enlarged(&home, &path);
            let (ratatui_image, chafa) =
                (ratatui_image(&image, kitty), chafa(&home, &image, kitty));
            let row = [
                first_frame,
                moving,
                painting,
                panning_down,
                panning_right,
                nudging,
                idle,
                ratatui_image,
                chafa,
            ];
            println!(
                "{:24}{}",
                path.rsplit('/').next().unwrap(),
                row.map(|bytes| format!("{bytes:9}")).concat()
            );
        }
    }
}
