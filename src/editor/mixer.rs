//! The palette panel's state: the selected colours and the sliders that change them.

use super::{Editor, Result, fail};
use crate::color::hsl;
use crate::picture::{ColorRange, Depth, Document, Palette, Rgb};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    Rgb,
    Hsl,
}

pub struct PalettePanelState {
    /// None while it is closed.
    panel: Option<Panel>,
    /// The other end of the selected range; the foreground colour is one end.
    pub anchor: Option<u8>,
    pub model: Model,
    /// The active slider, from 0 to 2.
    pub slider: usize,
    pub depth: Depth,
    /// Colours that wait to be copied, swapped or moved.
    pub held: Option<ColorRange>,
    /// Whether the canvas shows only the selected colours.
    pub highlight: bool,

    nudging: Option<Nudging>,
}

struct Panel {
    /// The picture when the panel was opened.
    before: Document,
    /// The revision at which the user asked to see `before`; any change ends that.
    comparing: Option<u64>,
}

impl PalettePanelState {
    pub fn is_open(&self) -> bool {
        self.panel.is_some()
    }
}

impl Default for PalettePanelState {
    fn default() -> Self {
        Self {
            panel: None,
            anchor: None,
            model: Model::Rgb,
            slider: 0,
            depth: Depth::VGA,
            held: None,
            highlight: false,

            nudging: None,
        }
    }
}

/// A run of nudges. Each is applied to the colours from before the run, so nothing is lost
/// to rounding or at a limit, and going back restores them exactly.
struct Nudging {
    subject: (ColorRange, Model, Depth),
    base: Palette,
    offsets: [i32; 3],
    /// The page's revision after the last nudge; any other change ends the run.
    revision: u64,
    step: Option<u64>,
}

impl Model {
    pub fn labels(self) -> [char; 3] {
        match self {
            Self::Rgb => ['R', 'G', 'B'],
            Self::Hsl => ['H', 'S', 'L'],
        }
    }

    pub fn limits(self, depth: Depth) -> [i32; 3] {
        match self {
            Self::Rgb => [depth.max().into(); 3],
            Self::Hsl => [359, 100, 100],
        }
    }

    pub fn values(self, color: Rgb, depth: Depth) -> [i32; 3] {
        match self {
            Self::Rgb => depth.levels(color).map(i32::from),
            Self::Hsl => hsl::from_rgb(color).map(|value| value.round() as i32 % 360),
        }
    }

    /// The colour for the sliders' values.
    pub fn color(self, values: [i32; 3], depth: Depth) -> Rgb {
        match self {
            Self::Rgb => depth.color(values.map(|level| level as u8)),
            Self::Hsl => depth.snap(hsl::to_rgb(values.map(|value| value as f32))),
        }
    }

    fn shifted(self, color: Rgb, offsets: [i32; 3], depth: Depth) -> Rgb {
        let levels = match self {
            _ if offsets == [0; 3] => return color,
            Self::Rgb => {
                let levels = self.values(color, depth);
                std::array::from_fn(|channel| {
                    (levels[channel] + offsets[channel]).clamp(0, depth.max().into()) as u8
                })
            }
            Self::Hsl => {
                let values = hsl::from_rgb(color);
                depth.levels(hsl::to_rgb(std::array::from_fn(|channel| {
                    values[channel] + offsets[channel] as f32
                })))
            }
        };
        depth.edit(color, levels)
    }
}

/// How the panel lays out the palette's entries, and the free slot after them.
#[derive(Clone, Copy)]
pub struct Swatches {
    pub slots: usize,
    pub columns: usize,
}

impl Swatches {
    pub fn rows(self) -> usize {
        self.slots.div_ceil(self.columns)
    }
}

impl Editor {
    pub fn swatches(&self) -> Swatches {
        /// So many fit in one row of 80 columns.
        const ONE_ROW: usize = 39;
        let slots = (self.page.color_count() + 1).max(usize::from(self.range().last) + 1).min(256);
        /// A machine with more palettes than this has two to a row.
        const MOST_ROWS: usize = 8;
        let Some(machine) = self.page.machine().filter(|machine| {
            self.page.document().palette().len() <= machine.colors()
                && usize::from(self.range().last) < machine.colors()
        }) else {
            return Swatches { slots, columns: if slots <= ONE_ROW { slots } else { 32 } };
        };
        let (count, length) = machine.rows();
        Swatches { slots: machine.colors(), columns: length * count.div_ceil(MOST_ROWS) }
    }

    /// The selected colours: at least the foreground colour.
    pub fn range(&self) -> ColorRange {
        ColorRange::new(
            self.palette_panel.anchor.unwrap_or(self.colors.foreground),
            self.colors.foreground,
        )
    }

    pub fn show_panel(&mut self, open: bool) {
        if open != self.palette_panel.is_open() {
            self.palette_panel.panel =
                open.then(|| Panel { before: self.page.document().clone(), comparing: None });
        }
    }

    /// The picture from before the panel was opened, while the user is comparing with it.
    pub fn compared(&self) -> Option<&Document> {
        let now = self.page.document();
        let Panel { before, comparing } = self.palette_panel.panel.as_ref()?;
        let fits = (before.size(), before.frame_count()) == (now.size(), now.frame_count());
        (fits && *comparing == Some(self.page.revision())).then_some(before)
    }

    /// Switches between now and when the panel was opened.
    pub fn compare(&mut self) -> Result {
        let revision = self.compared().is_none().then(|| self.page.revision());
        let Some(panel) = &mut self.palette_panel.panel else {
            return fail("comparing needs the palette panel");
        };
        panel.comparing = revision;
        Ok(())
    }

    fn continues(&self, nudging: &Nudging, range: ColorRange, model: Model) -> bool {
        nudging.subject == (range, model, self.palette_panel.depth)
            && nudging.revision == self.page.revision()
    }

    /// Where the three sliders stand. During a run they follow the nudges, not the rounded colour.
    pub fn sliders(&self) -> [i32; 3] {
        let PalettePanelState { model, depth, .. } = self.palette_panel;
        let running = self
            .palette_panel
            .nudging
            .as_ref()
            .filter(|nudging| self.continues(nudging, self.range(), model));
        let (palette, offsets) = running
            .map_or((self.page.document().palette(), [0; 3]), |run| (&run.base, run.offsets));
        let (values, limits) =
            (model.values(palette[self.colors.foreground], depth), model.limits(depth));
        std::array::from_fn(|channel| match values[channel] + offsets[channel] {
            hue if (model, channel) == (Model::Hsl, 0) => hue.rem_euclid(360),
            value => value.clamp(0, limits[channel]),
        })
    }

    /// Shifts a range's channels. A run of nudges to the same colours is one undo step.
    pub fn nudge(&mut self, range: ColorRange, model: Model, by: [i32; 3]) {
        let depth = self.palette_panel.depth;
        let mut run = self
            .palette_panel
            .nudging
            .take()
            .filter(|nudging| self.continues(nudging, range, model))
            .unwrap_or_else(|| {
                let base = self.page.document().palette().clone();
                Nudging {
                    subject: (range, model, depth),
                    base,
                    offsets: [0; 3],
                    revision: 0,
                    step: None,
                }
            });
        let (values, limits) = (model.values(run.base[range.first], depth), model.limits(depth));
        // One slider of one colour stops at its end. Otherwise colours reach their limits at
        // different times, so the offset goes on as far as any could need.
        let alone = range.len() == 1 && by.iter().filter(|&&step| step != 0).count() == 1;
        for channel in (0..3).filter(|&channel| by[channel] != 0) {
            let (offset, limit) =
                (run.offsets[channel].saturating_add(by[channel]), limits[channel]);
            run.offsets[channel] = match (model, channel) {
                (Model::Hsl, 0) => offset % 360,
                _ if alone => offset.clamp(-values[channel], limit - values[channel]),
                _ => offset.clamp(-limit, limit),
            };
        }
        self.page.continuing(&mut run.step, |page| {
            page.edit_properties(|palette, _| {
                range.indices().for_each(|index| {
                    palette.set(index, model.shifted(run.base[index], run.offsets, depth))
                })
            });
        });
        self.palette_panel.nudging = Some(Nudging { revision: self.page.revision(), ..run });
    }
}
