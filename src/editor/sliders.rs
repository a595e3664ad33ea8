//! The arithmetic of the palette panel's three sliders, in RGB or in HSL.

use super::Page;
use crate::color::hsl;
use crate::picture::{ColorRange, Depth, Palette, Rgb};

/// How many sliders there are, in either model.
pub const SLIDER_COUNT: usize = 3;
const DEGREES_IN_CIRCLE: i32 = 360;

/// A number for each slider.
pub type SliderValues = [i32; SLIDER_COUNT];

/// What the sliders stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorModel {
    /// Red, green and blue, in levels of the editing depth.
    Rgb,
    /// Hue in degrees, and saturation and lightness in percent.
    Hsl,
}

impl ColorModel {
    pub fn labels(self) -> [char; SLIDER_COUNT] {
        match self {
            Self::Rgb => ['R', 'G', 'B'],
            Self::Hsl => ['H', 'S', 'L'],
        }
    }

    /// The highest value of each slider. The lowest is 0.
    pub fn limits(self, depth: Depth) -> SliderValues {
        match self {
            Self::Rgb => [depth.max().into(); SLIDER_COUNT],
            Self::Hsl => [DEGREES_IN_CIRCLE - 1, 100, 100],
        }
    }

    /// Where the sliders stand for a colour.
    pub fn values(self, color: Rgb, depth: Depth) -> SliderValues {
        match self {
            Self::Rgb => depth.levels(color).map(i32::from),
            // A hue can round up to a full circle.
            Self::Hsl => hsl::from_rgb(color).map(|value| value.round() as i32 % DEGREES_IN_CIRCLE),
        }
    }

    /// The colour that the sliders give when they stand at these values.
    pub fn color(self, values: SliderValues, depth: Depth) -> Rgb {
        match self {
            Self::Rgb => depth.color(values.map(|level| level as u8)),
            Self::Hsl => depth.snap(hsl::to_rgb(values.map(|value| value as f32))),
        }
    }

    /// Whether a slider is the hue, which goes around instead of stopping at its ends.
    fn is_hue(self, slider: usize) -> bool {
        self == Self::Hsl && slider == 0
    }

    /// The colour after moving each slider by its offset.
    fn shifted(self, color: Rgb, offsets: SliderValues, depth: Depth) -> Rgb {
        if offsets == [0; SLIDER_COUNT] {
            return color;
        }
        let levels = match self {
            Self::Rgb => {
                let levels = self.values(color, depth);
                let highest = i32::from(depth.max());
                std::array::from_fn(|i| (levels[i] + offsets[i]).clamp(0, highest) as u8)
            }
            Self::Hsl => {
                let values = hsl::from_rgb(color);
                let shifted = std::array::from_fn(|i| values[i] + offsets[i] as f32);
                depth.levels(hsl::to_rgb(shifted))
            }
        };
        depth.apply_levels(color, levels)
    }
}

/// The colours that a nudge changes, and the terms in which it does so.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct NudgeTarget {
    pub range: ColorRange,
    pub model: ColorModel,
    pub depth: Depth,
}

/// A run of nudges to the same colours, which is one undo step.
///
/// The sum of the nudges is applied to the colours from before the run. So nothing is lost to
/// rounding or at the end of a slider, and going back restores the colours exactly.
pub(super) struct NudgeRun {
    target: NudgeTarget,
    original_palette: Palette,
    /// The sum of the nudges so far.
    offsets: SliderValues,
    /// The page's revision after the last nudge. Any other change ends the run.
    revision: u64,
    undo_step: Option<u64>,
}

impl NudgeRun {
    pub fn start(target: NudgeTarget, page: &Page) -> Self {
        Self {
            target,
            original_palette: page.document().palette().clone(),
            offsets: [0; SLIDER_COUNT],
            revision: page.revision(),
            undo_step: None,
        }
    }

    /// Whether a nudge to this target would be part of the run.
    pub fn continues_with(&self, target: NudgeTarget, page: &Page) -> bool {
        self.target == target && self.revision == page.revision()
    }

    /// Where the sliders stand for an entry. They follow the nudges, not the rounded colour.
    pub fn slider_values(&self, index: u8) -> SliderValues {
        let NudgeTarget { model, depth, .. } = self.target;
        let original = model.values(self.original_palette[index], depth);
        let limits = model.limits(depth);
        std::array::from_fn(|slider| {
            let value = original[slider] + self.offsets[slider];
            if model.is_hue(slider) {
                value.rem_euclid(DEGREES_IN_CIRCLE)
            } else {
                value.clamp(0, limits[slider])
            }
        })
    }

    /// Moves each slider by its number of steps, and changes the page's palette to match.
    pub fn nudge(&mut self, page: &mut Page, steps: SliderValues) {
        self.add_to_offsets(steps);
        let NudgeTarget { range, model, depth } = self.target;
        page.join_undo_step(&mut self.undo_step, |page| {
            page.edit_properties(|palette, _| {
                for index in range.indices() {
                    let original = self.original_palette[index];
                    palette.set(index, model.shifted(original, self.offsets, depth));
                }
            });
        });
        self.revision = page.revision();
    }

    fn add_to_offsets(&mut self, steps: SliderValues) {
        let NudgeTarget { range, model, depth } = self.target;
        let original = model.values(self.original_palette[range.first], depth);
        let limits = model.limits(depth);
        let moved_sliders: Vec<usize> = (0..SLIDER_COUNT).filter(|&i| steps[i] != 0).collect();
        let is_single_value = range.len() == 1 && moved_sliders.len() == 1;

        for slider in moved_sliders {
            let offset = self.offsets[slider].saturating_add(steps[slider]);
            let limit = limits[slider];
            self.offsets[slider] = if model.is_hue(slider) {
                offset % DEGREES_IN_CIRCLE
            } else if is_single_value {
                // The slider stops at its end, so a nudge back moves it at once.
                offset.clamp(-original[slider], limit - original[slider])
            } else {
                // Several values reach their ends at different times, so the offset goes on as
                // far as any of them could need.
                offset.clamp(-limit, limit)
            };
        }
    }
}
