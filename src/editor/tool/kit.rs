//! The settings that the tools work with.

use super::Tool;
use crate::paint::font::Font;
use crate::paint::{Brush, Effects};
use crate::picture::{ColorRange, Point, Size};

#[derive(Clone)]
pub struct ToolSettings {
    pub brush: Brush,
    pub effects: Effects,
    pub spray: Spray,
    pub font: Font,
    pub grid: Size,
    pub show_grid: bool,
    /// Whether tools place their points on the grid.
    pub snap: bool,
    /// Whether lines keep to slopes with runs of one length.
    pub clean_slopes: bool,
    /// Whether a one-pixel stroke drops the corners that thicken it.
    pub pixel_perfect: bool,
    /// Whether gradients are dithered.
    pub dithered: bool,
    /// The tool to go back to after picking a colour.
    pub before_picker: Tool,
    /// The entries that remapping and pasting leave unused.
    pub reserved: Option<ColorRange>,
}

impl Default for ToolSettings {
    fn default() -> Self {
        Self {
            brush: Brush::default(),
            effects: Effects::default(),
            spray: Spray { radius: 6, flow: 8, seed: 1 },
            font: Font::default(),
            grid: Size::fixed(8, 8),
            show_grid: false,
            snap: false,
            clean_slopes: false,
            pixel_perfect: false,
            dithered: true,
            before_picker: Tool::Pen,
            reserved: None,
        }
    }
}

impl ToolSettings {
    /// The top left corner of the grid cell that holds a point.
    pub fn cell_of(&self, point: Point) -> Point {
        point - self.grid.wrap(point)
    }
}

/// Its randomness starts the same every time, so that a script always draws the same picture.
#[derive(Clone)]
pub struct Spray {
    pub radius: u32,
    /// The drops in one puff.
    pub flow: u32,
    seed: u64,
}

impl Spray {
    /// One puff around a point.
    pub fn scatter(&self, center: Point) -> impl Iterator<Item = Point> {
        let (mut state, radius) =
            (self.seed ^ (center.x as u64) << 40 ^ (center.y as u64) << 20, self.radius as i32);
        let mut next = move || {
            state = step(state);
            (state >> 33) as i32 % (2 * radius + 1) - radius
        };
        let in_circle = move |drop: &Point| drop.x.pow(2) + drop.y.pow(2) <= radius * (radius + 1);
        std::iter::repeat_with(move || Point::new(next(), next()))
            .filter(in_circle)
            .take(self.flow as usize)
            .map(move |drop| center + drop)
    }

    /// Makes the next puff differ from the last.
    pub fn shake(&mut self) {
        self.seed = step(self.seed).rotate_left(17);
    }
}

/// Knuth's 64-bit linear congruential generator.
fn step(state: u64) -> u64 {
    state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407)
}
