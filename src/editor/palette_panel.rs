//! The state of the palette panel: its sliders, its swatches, and the comparison with before.

use super::sliders::{ColorModel, NudgeRun, NudgeTarget, SLIDER_COUNT, SliderValues};
use super::{Colors, Page, Result, fail};
use crate::picture::{ColorRange, Depth, Document, Palette};

/// The settings with which colours are edited. Commands use them while the panel is closed too.
pub struct PalettePanelState {
    pub model: ColorModel,
    /// How many bits of each channel the sliders and the `dac` command work in.
    pub depth: Depth,
    /// Colours that wait to be copied, swapped or moved.
    pub held: Option<ColorRange>,
    /// Whether the canvas dims all but the selected colours.
    pub highlight: bool,

    /// The slider that keys move, below [`SLIDER_COUNT`].
    active_slider: usize,
    /// `None` while the panel is closed.
    open_panel: Option<OpenPanel>,
    nudge_run: Option<NudgeRun>,
}

struct OpenPanel {
    /// The picture as it was when the panel was opened.
    before: Document,
    /// The page's revision when the user asked to see `before`. Any change ends the comparison.
    compared_at: Option<u64>,
}

impl Default for PalettePanelState {
    fn default() -> Self {
        Self {
            model: ColorModel::Rgb,
            depth: Depth::VGA,
            held: None,
            highlight: false,
            active_slider: 0,
            open_panel: None,
            nudge_run: None,
        }
    }
}

impl PalettePanelState {
    pub fn is_open(&self) -> bool {
        self.open_panel.is_some()
    }

    pub(super) fn set_open(&mut self, open: bool, page: &Page) {
        if !open {
            self.open_panel = None;
        } else if !self.is_open() {
            self.open_panel =
                Some(OpenPanel { before: page.document().clone(), compared_at: None });
        }
    }

    /// Whether a palette has colours that lie between the levels of the current depth.
    pub fn is_too_coarse_for(&self, palette: &Palette) -> bool {
        palette.colors().iter().any(|&color| !self.depth.is_exact(color))
    }

    /// The slider that keys move, counted from 0.
    pub fn active_slider(&self) -> usize {
        self.active_slider
    }

    /// Makes a slider the active one. After the last slider comes the first again.
    pub fn activate_slider(&mut self, slider: usize) {
        self.active_slider = slider % SLIDER_COUNT;
    }

    /// The picture from before the panel was opened, while the user compares with it.
    pub(super) fn compared_document(&self, page: &Page) -> Option<&Document> {
        let OpenPanel { before, compared_at } = self.open_panel.as_ref()?;
        let now = page.document();
        let has_same_shape =
            before.size() == now.size() && before.frame_count() == now.frame_count();
        if has_same_shape && *compared_at == Some(page.revision()) { Some(before) } else { None }
    }

    /// Switches between the picture as it is and as it was when the panel was opened.
    pub fn toggle_comparison(&mut self, page: &Page) -> Result {
        let is_comparing = self.compared_document(page).is_some();
        let Some(panel) = &mut self.open_panel else {
            return fail("open the palette panel first, to compare with how it began");
        };
        panel.compared_at = if is_comparing { None } else { Some(page.revision()) };
        Ok(())
    }

    /// Where the sliders stand for the foreground colour.
    pub fn slider_values(&self, page: &Page, colors: &Colors) -> SliderValues {
        let target = self.nudge_target(colors.range());
        match &self.nudge_run {
            Some(run) if run.continues_with(target, page) => run.slider_values(colors.foreground),
            _ => self.model.values(page.document().palette()[colors.foreground], self.depth),
        }
    }

    /// Moves each slider by its number of steps, for all the colours of a range.
    pub fn nudge(&mut self, page: &mut Page, range: ColorRange, steps: SliderValues) {
        let target = self.nudge_target(range);
        let mut run = match self.nudge_run.take() {
            Some(run) if run.continues_with(target, page) => run,
            _ => NudgeRun::start(target, page),
        };
        run.nudge(page, steps);
        self.nudge_run = Some(run);
    }

    fn nudge_target(&self, range: ColorRange) -> NudgeTarget {
        NudgeTarget { range, model: self.model, depth: self.depth }
    }
}

/// How the panel lays out the palette's entries in rows.
#[derive(Clone, Copy)]
pub struct SwatchGrid {
    /// How many swatches there are.
    pub slots: usize,
    pub columns: usize,
}

impl SwatchGrid {
    /// How many swatches fit in a single row of 80 columns.
    const LONGEST_SINGLE_ROW: usize = 39;
    /// How many swatches a row has when there are several rows.
    const ROW_LENGTH: usize = 32;
    /// A machine with more palettes than this shows several of them in each row.
    const MOST_MACHINE_ROWS: usize = 8;

    pub fn new(page: &Page, colors: &Colors) -> Self {
        let needed_for_selection = usize::from(colors.range().last) + 1;
        if let Some(machine) = page.machine()
            && page.document().palette().len() <= machine.color_count()
            && needed_for_selection <= machine.color_count()
        {
            let (palette_count, palette_length) = machine.palette_layout();
            let palettes_per_row = palette_count.div_ceil(Self::MOST_MACHINE_ROWS);
            return Self {
                slots: machine.color_count(),
                columns: palette_length * palettes_per_row,
            };
        }

        // One free slot follows the colours, for adding another.
        let slots = (page.color_count() + 1).max(needed_for_selection).min(256);
        let columns = if slots <= Self::LONGEST_SINGLE_ROW { slots } else { Self::ROW_LENGTH };
        Self { slots, columns }
    }

    pub fn rows(self) -> usize {
        self.slots.div_ceil(self.columns)
    }
}
