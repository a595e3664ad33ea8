//! A surface's pixels as a stack of images, each of which is fixed to the scaled picture.
//!
//! Whatever changes or comes into view becomes one more image on top, and an image is deleted once
//! nothing of it shows any more. When there are too many, parts are sent again as a single image.
//!
//! Rectangles here are in the pixels of the whole scaled picture. The *viewport* is the rectangle
//! that the surface shows.

use super::damage::{Comparison, Damage, row_range, split_into_blocks, viewport_of};
use super::figures::FIRST_FIGURE_Z_INDEX;
use super::image::{Clip, Connection, Image};
use super::png::TRANSPARENT;
use crate::picture::{Point, Rect};
use crate::terminal::graphics::grid::{area, distance, width};
use crate::ui::canvas::Surface;

/// When more images than this show, those of one block are merged into one.
const MAX_VISIBLE_IMAGES: usize = 200;
/// The same limit during a pan, besides one image for each block. It is lower because a pan has to
/// place every image again.
const MAX_VISIBLE_IMAGES_WHILE_PANNING: usize = 32;
/// The stack starts afresh when its images hold this many times the pixels of the viewport.
const MAX_VIEWPORTS_STORED: usize = 8;
/// For that limit, a smaller viewport counts as having this many pixels.
const MIN_COUNTED_VIEWPORT_AREA: usize = 1 << 20;
/// The stack starts afresh at this z-index, well before it would reach the figures.
const MAX_Z_INDEX: u32 = FIRST_FIGURE_Z_INDEX / 2;
/// The strips that panning adds are joined when there are this many of the same level.
const STRIPS_PER_JOIN: usize = 6;
/// The owner of a pixel that no image shows.
const NO_OWNER: u8 = u8::MAX;

/// What matters to an update besides the surface itself.
#[derive(Clone, Copy)]
pub struct UpdateRequest {
    /// The pixel of the surface that the user is looking at. What is nearest to it is sent first.
    pub focus: Point,
    /// Whether the picture's palette differs from that of the frame before.
    pub has_palette_changed: bool,
    /// No more blocks are sent once the frame has this many bytes.
    pub budget: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum ImageKind {
    /// An image with all the pixels of its rectangle.
    Opaque,
    /// An image with only the pixels that have changed. The others are transparent.
    Overlay,
    /// An opaque image of what came into view at an edge. A single strip has level 0, and joining
    /// strips of one level gives one of the next.
    Strip { level: u8 },
}

struct StackedImage {
    image: Image,
    bounds: Rect,
    kind: ImageKind,
    /// How many of its pixels are in the viewport, and are not hidden by an image above it.
    visible_pixels: usize,
}

impl StackedImage {
    fn is_visible(&self) -> bool {
        self.visible_pixels > 0
    }
}

/// The images that together show one surface.
#[derive(Default)]
pub struct ImageStack {
    /// The viewport at the last update, or `None` before the first.
    viewport: Option<Rect>,
    /// For each pixel of the viewport, the colour that the terminal shows there.
    shown: Vec<u32>,
    /// For each pixel of the viewport, the slot of the image that shows it, or [`NO_OWNER`].
    owners: Vec<u8>,
    /// The images, in no particular order. Each stays in its slot until it is deleted.
    slots: Vec<Option<StackedImage>>,
    top_z_index: u32,
}

impl ImageStack {
    fn images(&self) -> impl Iterator<Item = &StackedImage> {
        self.slots.iter().flatten()
    }

    /// Places the images that show. Adding `picture_to_screen` to a pixel of the scaled picture
    /// gives its position on the screen.
    pub fn place(&mut self, picture_to_screen: Point, clip: &Clip, connection: &mut Connection) {
        for stacked in self.slots.iter_mut().flatten() {
            if stacked.is_visible() {
                stacked.image.place(stacked.bounds.moved(picture_to_screen), clip, connection);
            }
        }
    }

    /// Deletes the images of which nothing shows any more.
    pub fn delete_hidden(&mut self, connection: &mut Connection) {
        for slot in &mut self.slots {
            if let Some(hidden) = slot.take_if(|stacked| !stacked.is_visible()) {
                hidden.image.delete(connection);
            }
        }
    }

    /// Deletes every image, so that the next update sends the whole surface.
    pub fn delete_all(&mut self, connection: &mut Connection) {
        for stacked in self.slots.drain(..).flatten() {
            stacked.image.delete(connection);
        }
        self.shown.fill(TRANSPARENT);
        self.owners.fill(NO_OWNER);
        self.top_z_index = 0;
    }

    /// Sends images for the pixels that the terminal lacks, without placing them yet. Returns false
    /// if the budget ran out first.
    pub fn update(
        &mut self,
        surface: &Surface,
        request: UpdateRequest,
        connection: &mut Connection,
    ) -> bool {
        let viewport = viewport_of(surface);
        let mut blocks = split_into_blocks(viewport);
        let focus = viewport.min + request.focus;
        blocks.sort_by_key(|&block| distance(block, focus));

        if self.must_start_afresh(viewport, blocks.len()) {
            self.delete_all(connection);
        }

        let mut image_limit = MAX_VISIBLE_IMAGES;
        if self.viewport != Some(viewport) {
            self.pan(surface, connection);
            image_limit = MAX_VISIBLE_IMAGES_WHILE_PANNING + blocks.len();
        }

        let visible_images = self.images().filter(|stacked| stacked.is_visible()).count();
        if visible_images > image_limit {
            self.merge_most_crowded_block(surface, &blocks, connection);
        }

        self.repair(surface, &blocks, request, connection)
    }

    /// Whether the stack takes too much of the terminal's memory, or could run out of numbers.
    fn must_start_afresh(&self, viewport: Rect, block_count: usize) -> bool {
        let stored_pixels: usize = self.images().map(|stacked| area(stacked.bounds)).sum();
        let max_pixels = MAX_VIEWPORTS_STORED * area(viewport).max(MIN_COUNTED_VIEWPORT_AREA);
        // An update may add an image for each block, a strip and a merged block.
        let slots_needed = self.images().count() + block_count + 2;
        let slots_available = usize::from(NO_OWNER);
        stored_pixels > max_pixels
            || slots_needed > slots_available
            || self.top_z_index >= MAX_Z_INDEX
    }

    /// Follows the surface to its new viewport. If only a strip at one edge is new, it is sent.
    fn pan(&mut self, surface: &Surface, connection: &mut Connection) {
        let viewport = viewport_of(surface);
        let Some(overlap) = self.move_viewport(viewport) else { return };
        let Some(strip) = exposed_strip(viewport, overlap) else { return };
        let (bounds, level) = self.join_strips(strip, viewport);
        self.push_image(surface, bounds, ImageKind::Strip { level }, connection);
    }

    /// Sets the viewport, and carries over what is known about the pixels that stay in view.
    /// Returns those pixels, if there are any.
    fn move_viewport(&mut self, viewport: Rect) -> Option<Rect> {
        let mut shown = vec![TRANSPARENT; area(viewport)];
        let mut owners = vec![NO_OWNER; area(viewport)];
        let mut pixels_by_owner = [0; 256];
        let overlap = self.viewport.and_then(|old_viewport| old_viewport.intersect(viewport));
        if let Some(old_viewport) = self.viewport
            && let Some(overlap) = overlap
        {
            for y in overlap.min.y..=overlap.max.y {
                let old_row = row_range(old_viewport, overlap, y);
                let new_row = row_range(viewport, overlap, y);
                shown[new_row.clone()].copy_from_slice(&self.shown[old_row.clone()]);
                owners[new_row].copy_from_slice(&self.owners[old_row.clone()]);
                for run in self.owners[old_row].chunk_by(|a, b| a == b) {
                    pixels_by_owner[usize::from(run[0])] += run.len();
                }
            }
        }

        for (slot, visible_pixels) in self.slots.iter_mut().zip(pixels_by_owner) {
            if let Some(stacked) = slot {
                stacked.visible_pixels = visible_pixels;
            }
        }
        self.viewport = Some(viewport);
        self.shown = shown;
        self.owners = owners;
        overlap
    }

    /// Widens a new strip to take in the strips just before it, if there are enough of them, so
    /// that a long pan does not pile up images. Returns the strip to send, and its level.
    fn join_strips(&self, new_strip: Rect, viewport: Rect) -> (Rect, u8) {
        let mut strip = new_strip;
        let mut level = 0;
        loop {
            let mut joined = strip;
            let mut strip_count = 1;
            let mut total_area = area(strip);
            for other in self.visible_strips(level, viewport) {
                joined = joined.union(other);
                strip_count += 1;
                total_area += area(other);
            }

            let are_side_by_side = area(joined) <= total_area;
            let is_too_large = 3 * area(joined) > area(viewport);
            if strip_count < STRIPS_PER_JOIN || !are_side_by_side || is_too_large {
                return (strip, level);
            }
            strip = joined;
            level += 1;
        }
    }

    /// The visible strips of one level, cut to the viewport.
    fn visible_strips(&self, level: u8, viewport: Rect) -> impl Iterator<Item = Rect> {
        self.images()
            .filter(move |stacked| {
                stacked.kind == ImageKind::Strip { level } && stacked.is_visible()
            })
            .filter_map(move |stacked| stacked.bounds.intersect(viewport))
    }

    /// Covers the block that has the most images inside it with a single one.
    fn merge_most_crowded_block(
        &mut self,
        surface: &Surface,
        blocks: &[Rect],
        connection: &mut Connection,
    ) {
        let most_crowded =
            blocks.iter().copied().max_by_key(|&block| self.count_images_inside(block));
        if let Some(block) = most_crowded
            && self.count_images_inside(block) > 1
        {
            self.push_image(surface, block, ImageKind::Opaque, connection);
        }
    }

    fn count_images_inside(&self, block: Rect) -> usize {
        let is_inside = |bounds: Rect| block.contains(bounds.min) && block.contains(bounds.max);
        self.images().filter(|stacked| is_inside(stacked.bounds)).count()
    }

    /// Sends the pixels that differ from what the terminal shows, in the order of `blocks`.
    /// Returns false if the budget ran out first.
    fn repair(
        &mut self,
        surface: &Surface,
        blocks: &[Rect],
        request: UpdateRequest,
        connection: &mut Connection,
    ) -> bool {
        let comparison = Comparison {
            viewport: viewport_of(surface),
            wanted: &surface.pixels,
            shown: &self.shown,
        };
        let damaged_blocks: Vec<Damage> =
            blocks.iter().filter_map(|&block| comparison.damage_in(block)).collect();

        // The pixels of a changed colour lie all over the picture, and cost least as one overlay.
        if request.has_palette_changed
            && let Some(all_damage) = damaged_blocks.iter().copied().reduce(Damage::union)
            && (all_damage.is_sparse() || comparison.needs_only_one_color(all_damage))
        {
            self.push_image(surface, all_damage.bounds, ImageKind::Overlay, connection);
            return true;
        }

        for damage in damaged_blocks {
            if connection.out.len() >= request.budget {
                return false;
            }
            let kind = if damage.is_sparse() { ImageKind::Overlay } else { ImageKind::Opaque };
            self.push_image(surface, damage.bounds, kind, connection);
        }
        true
    }

    /// Sends a rectangle of the surface as a new image on top of the stack.
    fn push_image(
        &mut self,
        surface: &Surface,
        bounds: Rect,
        kind: ImageKind,
        connection: &mut Connection,
    ) {
        let viewport = viewport_of(surface);
        let slot_index = self.free_slot();
        let mut pixels = Vec::with_capacity(area(bounds));
        // How many pixels the new image takes from each owner, `NO_OWNER` included.
        let mut taken_by_owner = [0; 256];
        for y in bounds.min.y..=bounds.max.y {
            let row = row_range(viewport, bounds, y);
            let wanted = &surface.pixels[row.clone()];
            let shown = &mut self.shown[row.clone()];
            let row_start = pixels.len();
            if kind == ImageKind::Overlay {
                pixels.extend(changed_pixels(wanted, shown));
            } else {
                pixels.extend_from_slice(wanted);
            }
            shown.copy_from_slice(wanted);

            for (owner, &pixel) in self.owners[row].iter_mut().zip(&pixels[row_start..]) {
                if pixel != TRANSPARENT {
                    taken_by_owner[usize::from(*owner)] += 1;
                    *owner = slot_index as u8;
                }
            }
        }

        for (slot, taken) in self.slots.iter_mut().zip(taken_by_owner) {
            if let Some(stacked) = slot {
                stacked.visible_pixels -= taken;
            }
        }
        self.top_z_index += 1;
        let image = Image::transmit(&pixels, width(bounds), self.top_z_index, connection);
        let visible_pixels = taken_by_owner.iter().sum();
        self.slots[slot_index] = Some(StackedImage { image, bounds, kind, visible_pixels });
    }

    /// The index of the first empty slot, which is added if there is none.
    fn free_slot(&mut self) -> usize {
        if let Some(index) = self.slots.iter().position(Option::is_none) {
            return index;
        }
        self.slots.push(None);
        self.slots.len() - 1
    }
}

/// The `wanted` pixels, but transparent wherever they are shown already.
fn changed_pixels(wanted: &[u32], shown: &[u32]) -> impl Iterator<Item = u32> {
    wanted
        .iter()
        .zip(shown)
        .map(|(&wanted, &shown)| if wanted == shown { TRANSPARENT } else { wanted })
}

/// The part of the viewport outside `overlap`, if that is a strip along one edge and makes up less
/// than a quarter of it.
fn exposed_strip(viewport: Rect, overlap: Rect) -> Option<Rect> {
    let Rect { min, max } = viewport;
    let left = Rect { min, max: Point::new(overlap.min.x - 1, max.y) };
    let top = Rect { min, max: Point::new(max.x, overlap.min.y - 1) };
    let right = Rect { min: Point::new(overlap.max.x + 1, min.y), max };
    let bottom = Rect { min: Point::new(min.x, overlap.max.y + 1), max };

    // At an edge where nothing is exposed, the corners are crossed, and the intersection is `None`.
    let mut strips =
        [left, top, right, bottom].into_iter().filter_map(|strip| strip.intersect(viewport));
    let strip = strips.find(|&strip| area(strip) + area(overlap) == area(viewport))?;
    let is_narrow = 4 * area(strip) < area(viewport);
    is_narrow.then_some(strip)
}
