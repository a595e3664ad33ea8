//! Compares the pixels of two pictures, a frame at a time.

use super::difference::{Difference, Kind};
use crate::codec::text::count;
use crate::picture::{Bitmap, CelIndex, Document, Point, Rect, Rgb, Size};

/// How a pixel of a frame has changed. The numbers are the pixels of a [`change_map`].
#[derive(Clone, Copy)]
#[repr(u8)]
enum PixelChange {
    None = 0,
    /// It looks the same, but has another index.
    OnlyIndex = 1,
    Visible = 2,
}

/// What a palette entry looks like.
#[derive(Clone, Copy, PartialEq)]
struct Appearance {
    color: Rgb,
    opacity: u8,
}

/// The differences between the pixels of two pictures, in a frame that both have.
pub fn compare_frame(old: &Document, new: &Document, frame: usize) -> Vec<Difference> {
    let mut differences = compare_flattened(old, new, frame);
    if should_compare_layers(old, new) {
        for layer in 0..old.layer_count() {
            differences.extend(compare_cel(old, new, CelIndex { frame, layer }));
        }
    }

    let is_animation = old.frame_count() > 1 || new.frame_count() > 1;
    for difference in &mut differences {
        difference.frame = Some(frame);
        if is_animation {
            difference.text = format!("frame {}: {}", frame + 1, difference.text);
        }
    }
    differences
}

/// A bitmap that covers a frame of both pictures. A pixel is 0 where nothing has changed, 1 where
/// only the index has, and 2 where the pictures look different or only one has a pixel.
pub fn change_map(old: &Document, new: &Document, frame: usize) -> Bitmap {
    let old_pixels = old.flatten(frame);
    let new_pixels = new.flatten(frame);
    let old_appearances = appearances(old);
    let new_appearances = appearances(new);

    let change_at = |point| match (old_pixels.get(point), new_pixels.get(point)) {
        (Some(old_index), Some(new_index)) => {
            if old_appearances[usize::from(old_index)] != new_appearances[usize::from(new_index)] {
                PixelChange::Visible
            } else if old_index != new_index {
                PixelChange::OnlyIndex
            } else {
                PixelChange::None
            }
        }
        (Some(_), None) | (None, Some(_)) => PixelChange::Visible,
        (None, None) => PixelChange::None,
    };

    // A wide picture and a tall one may together span more than a bitmap can hold.
    let both = old_pixels.bounds().union(new_pixels.bounds());
    let size = both.size().unwrap_or(new_pixels.size());
    Bitmap::from_fn(size, |point| change_at(point) as u8)
}

/// What each index of a picture looks like. All fully transparent entries look alike.
fn appearances(document: &Document) -> [Appearance; 256] {
    let opacities = document.meta.alpha_table();
    std::array::from_fn(|index| {
        let opacity = opacities.get(index).copied().unwrap_or(u8::MAX);
        let color = if opacity == 0 { Rgb::BLACK } else { document.palette[index as u8] };
        Appearance { color, opacity }
    })
}

/// Compares a frame as it is seen, with its layers merged.
fn compare_flattened(old: &Document, new: &Document, frame: usize) -> Vec<Difference> {
    let changes = change_map(old, new, frame);
    let find = |change: PixelChange| {
        DifferingPixels::find(changes.size(), |point| changes.get(point) == Some(change as u8))
    };

    let mut differences = Vec::new();
    if let Some(pixels) = find(PixelChange::Visible) {
        differences.push(pixels.describe(Kind::Pixels, "changed"));
    }
    if let Some(pixels) = find(PixelChange::OnlyIndex) {
        differences.push(pixels.describe(Kind::Indices, "with the same look but another index"));
    }
    differences
}

/// Whether the layers can be compared one by one, and that could tell more than the merged frame.
fn should_compare_layers(old: &Document, new: &Document) -> bool {
    let is_one_visible_layer = old.layer_count() == 1 && old.stack.layers[0].is_exported();
    let do_layers_match = old.layer_count() == new.layer_count() && old.size() == new.size();
    do_layers_match && !is_one_visible_layer
}

fn compare_cel(old: &Document, new: &Document, cel: CelIndex) -> Option<Difference> {
    let old_pixels = old.cel(cel);
    let new_pixels = new.cel(cel);
    // Most cels are unchanged, and comparing them whole is faster than going pixel by pixel.
    if old_pixels == new_pixels {
        return None;
    }

    let differs = |point| old_pixels.get(point) != new_pixels.get(point);
    let pixels = DifferingPixels::find(old_pixels.size(), differs)?;
    let layer_name = &new.stack.layers[cel.layer].name;
    let mut difference =
        pixels.describe(Kind::Cel, &format!("with another index in layer “{layer_name}”"));
    difference.layer = Some(cel.layer);
    Some(difference)
}

/// How many pixels differ, and the smallest rectangle around them.
struct DifferingPixels {
    count: usize,
    area: Rect,
}

impl DifferingPixels {
    /// Tests every pixel of a picture of this size. Returns `None` if none differs.
    fn find(size: Size, differs: impl Fn(Point) -> bool) -> Option<Self> {
        let mut found: Option<Self> = None;
        for point in size.bounds().points() {
            if differs(point) {
                let pixel = Rect::spanning(point, point);
                let found = found.get_or_insert(Self { count: 0, area: pixel });
                found.count += 1;
                found.area = found.area.union(pixel);
            }
        }
        found
    }

    /// Makes a difference that reads as "3 pixels HOW, from 0,0 to 4,2".
    fn describe(self, kind: Kind, how: &str) -> Difference {
        let pixels = count(self.count, "pixel");
        let Rect { min, max } = self.area;
        let text = format!("{pixels} {how}, from {},{} to {},{}", min.x, min.y, max.x, max.y);
        Difference { count: Some(self.count), area: Some(self.area), ..Difference::new(kind, text) }
    }
}
