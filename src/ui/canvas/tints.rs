//! What the canvas shows by changing the colour of whole pixels: the onion skin, and the widths of
//! a font's glyphs. These are drawn on the samples, before those are enlarged.

use crate::editor::view::View;
use crate::picture::{Document, Glyph, Point, Rgb};
use crate::ui::raster::{Dot, Samples, Subject};
use crate::ui::{Dac, theme};

/// The colour that a tint is mixed with where a pixel is transparent.
const UNDER_CLEAR_PIXELS: Rgb = theme::CHECKER[0];

/// Shows the frames within `reach` of this one, wherever this one is clear. Earlier frames are red
/// and later ones blue. The nearer a frame is, the stronger it shows, and it hides those beyond it.
pub fn draw_onion_skin(samples: &mut Samples, subject: &Subject, view: &View, reach: usize) {
    let dac = &subject.dac;
    // In an opaque picture the clear index has a colour, which does not count as paint.
    let clear_index = subject.document.clear_index();
    let clear_color = subject.dots_by_index[usize::from(clear_index)].color(dac);
    let paint_of = |dot: Dot| dot.color(dac).filter(|&color| Some(color) != clear_color);
    let background = clear_color.unwrap_or(UNDER_CLEAR_PIXELS);

    let mut is_painted: Vec<bool> =
        samples.values.iter().map(|&dot| paint_of(dot).is_some()).collect();
    for onion in onion_frames(subject.frame, subject.document.frame_count(), reach) {
        let onion_subject = Subject { frame: onion.frame, preview: None, ..*subject };
        let onion_values = Samples::new(&onion_subject, view).values;
        let targets = samples.values.iter_mut().zip(&mut is_painted);
        for ((value, is_painted), &onion_value) in targets.zip(&onion_values) {
            if !*is_painted && let Some(paint) = paint_of(onion_value) {
                *value = onion.blend(paint, background).into();
                *is_painted = true;
            }
        }
    }
}

/// Another frame that shows through the current one.
struct OnionFrame {
    frame: usize,
    /// How many frames it is from the current one.
    distance: usize,
    tint: Rgb,
}

impl OnionFrame {
    /// The colour that this frame's paint shows as. It has 2/5 of its strength in the next frame,
    /// 2/7 in the one beyond that, and so on.
    fn blend(&self, paint: Rgb, background: Rgb) -> Rgb {
        let tinted = paint.mix(self.tint, 1, 2);
        background.mix(tinted, 2, 3 + 2 * self.distance as u32)
    }
}

/// The other frames within `reach` of the current one, nearest first. The animation is taken to
/// loop, but no frame comes twice.
fn onion_frames(
    current: usize,
    frame_count: usize,
    reach: usize,
) -> impl Iterator<Item = OnionFrame> {
    let pair_at = move |distance: usize| {
        let earlier = (current + frame_count - distance % frame_count) % frame_count;
        let later = (current + distance) % frame_count;
        [
            OnionFrame { frame: earlier, distance, tint: theme::ONION_EARLIER },
            OnionFrame { frame: later, distance, tint: theme::ONION_LATER },
        ]
    };
    (1..=reach).flat_map(pair_at).take(frame_count - 1)
}

/// Tints the part of each glyph's cell that lies beyond its width, if the picture is a proportional
/// font.
pub fn draw_glyph_widths(samples: &mut Samples, document: &Document, view: &View, dac: &Dac) {
    let glyph_width_at = |pixel| Glyph::at(document, pixel).and_then(|glyph| glyph.width);
    let is_proportional = glyph_width_at(Point::ZERO).is_some();
    if !is_proportional || view.scale().is_reduced() {
        return;
    }
    let Some(glyph_cell) = document.meta.grid else { return };

    for (pixel, dot) in samples.pixels_mut() {
        let Some(glyph_width) = glyph_width_at(pixel) else { continue };
        let column_in_glyph = glyph_cell.wrap(pixel).x;
        if column_in_glyph >= glyph_width.into() {
            let under = dot.color(dac).unwrap_or(UNDER_CLEAR_PIXELS);
            *dot = under.mix(theme::BEYOND_GLYPH, 1, 4).into();
        }
    }
}
