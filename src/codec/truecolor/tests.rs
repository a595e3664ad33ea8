//! Tests of giving a palette to a truecolor picture.

use super::*;
use crate::codec::{Format, ReadOptions, decode, decode_with, encode};
use crate::picture::Point;

fn rgba_png(size: Size, pixel_at: impl Fn(Point) -> Rgba) -> Vec<u8> {
    let samples: Vec<u8> = size.bounds().points().flat_map(pixel_at).collect();
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, size.width(), size.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header().unwrap().write_image_data(&samples).unwrap();
    file
}

#[test]
fn up_to_256_colours_are_exact() {
    let file = rgba_png(Size::fixed(16, 16), |Point { x, y }| [x as u8, y as u8, 1, OPAQUE]);
    let decoded = decode(&file).unwrap();

    assert!(!decoded.altered);
    assert!(decoded.warnings.is_empty());
    assert_eq!(decoded.document.transparent(), None);
    assert_eq!(decoded.document.palette[255], Rgb([15, 15, 1]));
    assert_eq!(decoded.document.flatten(0).pixels()[255], 255);
}

#[test]
fn more_colours_are_quantised_closely_with_a_warning() {
    let size = Size::fixed(128, 128);
    let gradient = |Point { x, y }| [2 * x as u8, 2 * y as u8, 99, OPAQUE];
    let decoded = decode(&rgba_png(size, gradient)).unwrap();
    assert!(decoded.altered);
    assert!(decoded.warnings[0].starts_with("quantised to 2"), "{:?}", decoded.warnings);

    let document = decoded.document;
    let mut total_error = 0;
    for point in size.bounds().points() {
        let Rgb(shown) = document.palette[document.visible_index_at(0, point)];
        for (shown_level, level) in shown.into_iter().zip(gradient(point)) {
            total_error += usize::from(shown_level.abs_diff(level));
        }
    }
    assert!(total_error < 14 * size.area());

    // The chosen colours have six bits per channel, so PKM need not round them.
    assert!(encode(&document, Format::PKM).unwrap().warnings.is_empty());
}

#[test]
fn alpha_becomes_one_transparent_index() {
    let alphas = [255, 0, 100, 200];
    let file = rgba_png(Size::fixed(4, 1), |Point { x, .. }| [x as u8, 0, 0, alphas[x as usize]]);
    let decoded = decode(&file).unwrap();

    decoded.document.flatten(0).assert_art(".112");
    assert_eq!(decoded.document.transparent(), Some(1));
    assert!(decoded.altered);
}

#[test]
fn a_size_and_a_palette_can_be_asked_for() {
    let red_blue_green_white = [[255, 0, 0, 255], [0, 0, 160, 255], [0, 180, 0, 255], [255; 4]];
    let file = rgba_png(Size::fixed(8, 2), |point| red_blue_green_white[point.x as usize / 2]);
    let options = ReadOptions {
        fit: Some(Size::fixed(2, 1)),
        palette: Some(Palette::ega()),
        ..ReadOptions::default()
    };

    // The red and the white are cropped off.
    decode_with(&file, &options).unwrap().document.flatten(0).assert_art("12");
}

#[test]
fn every_pass_over_the_pixels_can_be_stopped() {
    #[track_caller]
    fn assert_stops<T>(pass: impl FnOnce() -> T) {
        assert!(task::stop_after(2, pass).is_none());
    }
    let picture = || Truecolor::from_fn(Size::fixed(256, 256), |x, _| [x as u8, 0, 0, OPAQUE]);
    assert_stops(picture);

    let picture = picture();
    let mut full_palette =
        TargetPalette { palette: Palette::vga(), transparent: None, reserved: None };
    assert_stops(|| picture.scaled_to_fill(Size::fixed(8, 8)));
    assert_stops(|| any_pixel(&picture.pixels, |_| false));
    assert_stops(|| number_colors(&picture.pixels, 256));
    assert_stops(|| choose_transparent_index(&mut full_palette, &picture.pixels));
}
