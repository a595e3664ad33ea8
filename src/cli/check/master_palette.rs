//! Compares a picture's palette with the master palette that `--palette` names.

use crate::codec::text::count;
use crate::machine::Fault;
use crate::picture::{Depth, Document, Palette, Point, Rect, Rgb};

/// A pixel in one of a picture's frames.
#[derive(Default)]
struct Location {
    frame: usize,
    point: Point,
}

/// A fault for each palette entry that does not match the master palette, with its frame. It is at
/// the first pixel that shows the entry, or at the start of the picture if none does.
pub fn faults(document: &Document, master: &Palette) -> Vec<(usize, Fault)> {
    let pixel_counts = document.usage();
    let last_non_black = document.palette.last_non_black();

    let mut faults = Vec::new();
    for index in 0..=u8::MAX {
        let is_used = pixel_counts[usize::from(index)] > 0;
        // Many formats pad their palette with black.
        let is_padding = !is_used && index > last_non_black;
        if is_padding {
            continue;
        }

        let color = document.palette[index];
        let is_transparent = document.transparent() == Some(index);
        let message = match master.colors().get(usize::from(index)) {
            Some(&expected) if !is_same_color(color, expected) => {
                format!("index {index} is {color}, but {expected} in the master palette")
            }
            None if is_used && !is_transparent => {
                let colors = count(master.len(), "colour");
                format!("index {index} is beyond the master palette's {colors}")
            }
            _ => continue,
        };

        let location = if is_used { first_use(document, index) } else { None };
        let Location { frame, point } = location.unwrap_or_default();
        faults.push((frame, Fault { area: Rect::spanning(point, point), message }));
    }
    faults
}

/// Whether two colours are equal, or are the same VGA colour. There are two ways of widening six
/// bits to eight, and their results differ a little.
fn is_same_color(a: Rgb, b: Rgb) -> bool {
    if a == b {
        return true;
    }
    let vga = Depth::VGA;
    vga.is_exact(a) && vga.is_exact(b) && vga.levels(a) == vga.levels(b)
}

/// The first visible pixel that has this index.
fn first_use(document: &Document, index: u8) -> Option<Location> {
    for frame in 0..document.frame_count() {
        let bitmap = document.flatten(frame);
        if let Some(offset) = bitmap.pixels().iter().position(|&pixel| pixel == index) {
            let x = offset % bitmap.width();
            let y = offset / bitmap.width();
            return Some(Location { frame, point: Point::new(x as i32, y as i32) });
        }
    }
    None
}
