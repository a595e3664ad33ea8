//! The settings that the tools work with: the brush, the effects, the grid and so on.

use std::collections::BTreeSet;

use super::Tool;
use crate::editor::{Result, fail};
use crate::paint::effects::Ink;
use crate::paint::font::Font;
use crate::paint::{Brush, Effects, shapes};
use crate::picture::{ColorRange, Point, Rect, Size};

#[derive(Clone)]
pub struct ToolSettings {
    pub brush: Brush,
    pub effects: Effects,
    pub spray: Spray,
    /// The font that the text tool writes in.
    pub font: Font,
    /// The size of the grid's cells, whether it is shown or not.
    pub grid: Size,
    pub show_grid: bool,
    /// Whether tools place their points on the grid.
    pub snap: bool,
    /// Whether lines keep to slopes whose steps all have one length.
    pub clean_slopes: bool,
    /// Whether a one-pixel stroke drops the corners that thicken it.
    pub pixel_perfect: bool,
    pub dither_gradients: bool,
    /// The palette entries that remapping and pasting leave unused.
    pub reserved: Option<ColorRange>,
    /// The tool to go back to after picking a colour.
    pub(super) tool_before_picker: Tool,
}

impl Default for ToolSettings {
    fn default() -> Self {
        Self {
            brush: Brush::default(),
            effects: Effects::default(),
            spray: Spray { radius: 6, drops: 8, seed: 1 },
            font: Font::default(),
            grid: Size::fixed(8, 8),
            show_grid: false,
            snap: false,
            clean_slopes: false,
            pixel_perfect: false,
            dither_gradients: true,
            reserved: None,
            tool_before_picker: Tool::Pen,
        }
    }
}

impl ToolSettings {
    /// The top left corner of the grid cell that holds a point.
    pub fn cell_corner(&self, point: Point) -> Point {
        point - self.grid.wrap(point)
    }

    /// The points as a tool takes them, after snapping to the grid and to clean slopes.
    pub(super) fn snapped(&self, tool: Tool, points: &[Point]) -> Vec<Point> {
        if self.snap && tool.spans_box() {
            // A box grows to cover whole cells.
            let rect = Rect::spanning(points[0], points[points.len() - 1]);
            let last_cell = Rect::at(self.cell_corner(rect.max), self.grid);
            return vec![self.cell_corner(rect.min), last_cell.max];
        }

        let mut points = points.to_vec();
        let reads_its_pixel =
            matches!(tool, Tool::Fill | Tool::Replace | Tool::Picker | Tool::Wand);
        if self.snap && !reads_its_pixel {
            // The brush's corner goes on the cell's, so that tiles can be stamped.
            for point in &mut points {
                *point = self.cell_corner(*point) + self.brush.handle();
            }
        }
        let has_straight_sides = tool == Tool::Line || tool.point_count().is_none();
        if self.clean_slopes && has_straight_sides {
            for i in 1..points.len() {
                points[i] = shapes::snap_line_end(points[i - 1], points[i]);
            }
        }
        points
    }

    /// Makes a grabbed brush, the stencil and the shading ramp follow their colours to new indices.
    pub(in crate::editor) fn follow_indices(&mut self, new_indices: &[u8; 256]) {
        let new_index = |old: u8| new_indices[usize::from(old)];
        if self.brush.colored {
            self.brush.piece = self.brush.piece.remapped(new_indices);
        }
        let old_stencil = self.effects.stencil.iter().flat_map(|range| range.indices());
        let protected: BTreeSet<u8> = old_stencil.map(new_index).collect();
        self.effects.stencil = ColorRange::covering(protected);
        if let Ink::Shade(ramp) = &mut self.effects.ink {
            for index in ramp {
                *index = new_index(*index);
            }
        }
    }
}

/// Refuses a size that is too large for a brush.
pub fn check_brush_size(size: Size) -> Result {
    if size.width().max(size.height()) > Brush::MAX_SIZE {
        return fail(format!("a brush is at most {} pixels a side", Brush::MAX_SIZE));
    }
    Ok(())
}

/// The spray can. Its randomness starts the same every time, so that a script always draws the
/// same picture.
#[derive(Clone)]
pub struct Spray {
    pub radius: u32,
    /// How many drops one puff has.
    pub drops: u32,
    seed: u64,
}

impl Spray {
    /// The drops of one puff around a point.  They stay the same until the can is shaken.
    pub fn scatter(&self, center: Point) -> Vec<Point> {
        let radius = self.radius as i32;
        // The centre goes into the seed, so that the puffs along one stroke differ.
        let mut state = self.seed ^ ((center.x as u64) << 40) ^ ((center.y as u64) << 20);
        let mut random_offset = || {
            state = next_random(state);
            // The generator's high bits are its most random ones.
            let random = (state >> 33) as i32;
            random % (2 * radius + 1) - radius
        };

        let mut drops = Vec::new();
        while drops.len() < self.drops as usize {
            let x = random_offset();
            let y = random_offset();
            let is_in_circle = x * x + y * y <= radius * (radius + 1);
            if is_in_circle {
                drops.push(center + Point::new(x, y));
            }
        }
        drops
    }

    /// Makes the next puff differ from the last.
    pub fn shake(&mut self) {
        self.seed = next_random(self.seed).rotate_left(17);
    }
}

/// One step of Knuth's 64-bit linear congruential generator.
fn next_random(state: u64) -> u64 {
    state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407)
}
