//! Making an animation small, by encoding only what differs from one frame to the next.

use gif::DisposalMethod;

use crate::picture::{Bitmap, Point, Rect, Size};
use crate::task;

/// Turns whole frames into GIF images, while it tracks what a viewer would be showing.
pub(super) struct ChangeEncoder {
    /// What is on the screen after the last image has been disposed of. `None` before the first.
    screen: Option<Bitmap>,
    /// The picture's own transparent index.
    transparent: Option<u8>,
    /// The last index that the file has a colour for.
    last_index: u8,
}

/// One way to write the pixels of an image.
struct Candidate {
    pixels: Vec<u8>,
    transparent: Option<u8>,
}

impl ChangeEncoder {
    pub fn new(transparent: Option<u8>, last_index: u8) -> Self {
        Self { screen: None, transparent, last_index }
    }

    /// The smallest image found that turns the screen into `current`, and that lets `next` follow.
    /// Its pixels are already compressed.
    pub fn encode(&mut self, current: &Bitmap, next: &Bitmap) -> gif::Frame<'static> {
        // A pixel can only turn transparent by the disposal of an image that covers it. So this
        // image has to cover those that will, whether they change now or not.
        let vanishing_area = self.vanishing_area(current, next);
        let area = match (self.changed_area(current), vanishing_area) {
            (Some(changed), Some(vanishing)) => changed.union(vanishing),
            (Some(area), None) | (None, Some(area)) => area,
            // Even a frame that changes nothing needs an image, to carry its delay.
            (None, None) => Rect::at(Point::default(), Size::fixed(1, 1)),
        };
        let size = area.size().unwrap_or(current.size());

        let candidates = self.candidates(current, area.min, size);
        let compressed = candidates.into_iter().map(compress);
        let mut image = compressed.min_by_key(|image| image.buffer.len()).unwrap_or_default();
        image.left = area.min.x as u16;
        image.top = area.min.y as u16;
        image.width = size.width() as u16;
        image.height = size.height() as u16;
        image.dispose = DisposalMethod::Keep;

        let screen = self.screen.insert(current.clone());
        if vanishing_area.is_some()
            && let Some(transparent) = self.transparent
        {
            image.dispose = DisposalMethod::Background;
            screen.blit(&Bitmap::new(size, transparent), area.min);
        }
        image
    }

    /// The box around the pixels in which `current` differs from the screen.
    fn changed_area(&self, current: &Bitmap) -> Option<Rect> {
        match &self.screen {
            Some(screen) => bounding_box(screen, current, |old, new| old != new),
            None => Some(current.bounds()),
        }
    }

    /// The box around the pixels that are opaque in `current` and transparent in `next`.
    fn vanishing_area(&self, current: &Bitmap, next: &Bitmap) -> Option<Rect> {
        let transparent = self.transparent?;
        bounding_box(current, next, |old, new| old != transparent && new == transparent)
    }

    /// The ways to write an area of `current` that are worth comparing. There is at least one.
    fn candidates(&self, current: &Bitmap, corner: Point, size: Size) -> Vec<Candidate> {
        let new = current.window(corner, size, 0);
        let mut candidates = Vec::new();
        if let Some(screen) = &self.screen {
            let old = screen.window(corner, size, 0);
            if let Some(index) = self.transparent.or_else(|| self.spare_index(&old, &new)) {
                let transparent = Some(index);
                for pixels in [mask_all(&old, &new, index), mask_between_runs(&old, &new, index)] {
                    candidates.push(Candidate { pixels, transparent });
                }
            }
        }
        candidates.push(Candidate { pixels: new.pixels().to_vec(), transparent: self.transparent });
        candidates
    }

    /// An index that no pixel changes to, which an opaque picture can use as the transparent one.
    fn spare_index(&self, old: &Bitmap, new: &Bitmap) -> Option<u8> {
        let mut is_needed = [false; 256];
        for (old_index, new_index) in pixel_pairs(old, new) {
            if old_index != new_index {
                is_needed[usize::from(new_index)] = true;
            }
        }
        (0..=self.last_index).find(|&index| !is_needed[usize::from(index)])
    }
}

/// An image with the candidate's pixels compressed. Its position and size are still to be set.
fn compress(Candidate { pixels, transparent }: Candidate) -> gif::Frame<'static> {
    task::cancel_point(pixels.len());
    let mut image = gif::Frame { transparent, buffer: pixels.into(), ..gif::Frame::default() };
    image.make_lzw_pre_encoded();
    image
}

/// The pixels of `new`, with all those that are the same in `old` made transparent.
fn mask_all(old: &Bitmap, new: &Bitmap, transparent: u8) -> Vec<u8> {
    pixel_pairs(old, new).map(|(old, new)| if old == new { transparent } else { new }).collect()
}

/// Like [`mask_all`], but an unchanged pixel keeps its index where that continues a run. This makes
/// longer runs than switching to transparent and back.
fn mask_between_runs(old: &Bitmap, new: &Bitmap, transparent: u8) -> Vec<u8> {
    let mut pixels = new.pixels().to_vec();
    let mut previous = transparent;
    for (pixel, &old_index) in pixels.iter_mut().zip(old.pixels()) {
        let is_masked = *pixel == old_index && *pixel != previous;
        *pixel = if is_masked { transparent } else { *pixel };
        previous = *pixel;
    }
    pixels
}

fn pixel_pairs(old: &Bitmap, new: &Bitmap) -> impl Iterator<Item = (u8, u8)> {
    old.pixels().iter().copied().zip(new.pixels().iter().copied())
}

/// The box around the pixels whose old and new index pass a test, which equal indices must fail.
fn bounding_box(old: &Bitmap, new: &Bitmap, test: impl Fn(u8, u8) -> bool) -> Option<Rect> {
    let mut bounds: Option<Rect> = None;
    for (y, (old_row, new_row)) in (0..).zip(old.rows().zip(new.rows())) {
        task::cancel_point(old_row.len());
        // Comparing whole rows is much faster than testing their pixels.
        if old_row == new_row {
            continue;
        }
        let results = || old_row.iter().zip(new_row).map(|(&old, &new)| test(old, new));
        let Some(left) = results().position(|passes| passes) else { continue };
        let right = results().rposition(|passes| passes).unwrap_or(left);

        let span = Rect::spanning(Point::new(left as i32, y), Point::new(right as i32, y));
        bounds = Some(bounds.unwrap_or(span).union(span));
    }
    bounds
}
