//! Collecting the images that go on a sprite sheet: scaled, and without duplicates if so asked.

use std::collections::HashMap;

use super::Options;
use crate::codec::Result;
use crate::picture::{Bitmap, Size, SizeError, transform};

/// What two images must have in common to be duplicates.
#[derive(PartialEq, Eq, Hash)]
struct ImageKey {
    width: usize,
    pixels: Vec<u8>,
}

/// The images of a sheet, numbered from 0 in the order in which they were added.
pub(super) struct ImageList {
    images: Vec<Bitmap>,
    scale: u32,
    merge_duplicates: bool,
    /// The number of each image, by its pixels before scaling. It is only filled when merging.
    numbers: HashMap<ImageKey, usize>,
    /// The number of pixels in all of `images`.
    pixel_count: u64,
}

impl ImageList {
    pub fn new(options: &Options) -> Self {
        Self {
            images: Vec::new(),
            scale: options.scale,
            merge_duplicates: options.merge_duplicates,
            numbers: HashMap::new(),
            pixel_count: 0,
        }
    }

    /// Adds an image and returns its number, which for a merged duplicate is that of the earlier
    /// one. Fails as soon as the images have more pixels than any sheet can hold.
    pub fn add(&mut self, image: Bitmap) -> Result<usize> {
        let new_number = self.images.len();
        if self.merge_duplicates {
            let key = ImageKey { width: image.width(), pixels: image.pixels().to_vec() };
            if let Some(&earlier_number) = self.numbers.get(&key) {
                return Ok(earlier_number);
            }
            self.numbers.insert(key, new_number);
        }

        let scaled_width = image.size().width().saturating_mul(self.scale);
        let scaled_height = image.size().height().saturating_mul(self.scale);
        let scaled_size = Size::new(scaled_width, scaled_height)?;
        self.pixel_count += scaled_size.area() as u64;
        if self.pixel_count > Size::MAX_PIXELS {
            return Err(SizeError::Area(self.pixel_count).into());
        }

        let scaled = if self.scale > 1 { transform::scale(&image, scaled_size) } else { image };
        self.images.push(scaled);
        Ok(new_number)
    }

    /// The scaled images, in the order of their numbers.
    pub fn as_slice(&self) -> &[Bitmap] {
        &self.images
    }
}
