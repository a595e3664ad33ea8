//! How large a view shows its picture: the scale of each zoom, and the steps between zooms.

use super::{AxisScales, MAX_ZOOM, Scale, View, Zoom};
use crate::picture::{PixelAspect, Point};

/// The reductions that zooming steps through, in pixels for each dot.
const REDUCTIONS: [u32; 8] = [256, 128, 64, 32, 16, 8, 4, 2];

/// The enlargements that zooming steps through. They count dots while a pixel is narrower than a
/// cell, and cells from there on.
const ENLARGEMENTS: [u32; 10] = [1, 2, 3, 4, 6, 8, 12, 16, 24, MAX_ZOOM];

/// A reduction is skipped unless it exceeds the fitting scale by this factor. One that is barely
/// larger would look like no step at all.
const NOTICEABLE_FACTOR: Scale = Scale { dots: 4, pixels: 3 };

impl View {
    pub fn zoom(&self) -> Zoom {
        self.zoom
    }

    /// Changes the zoom, keeping the cursor at its place on the screen as far as possible.
    pub fn set_zoom(&mut self, zoom: Zoom, cursor: Point) {
        let dot_before = self.dots_of(cursor).center();
        self.zoom = zoom;
        let dot_after = self.dots_of(cursor).center();
        self.scroll = self.scroll + (dot_after - dot_before);
        self.follow(cursor);
    }

    /// The zoom as it is shown to the user: `×2` in cells, or else `3 px` in the screen's pixels,
    /// or else `50%`.
    pub fn zoom_label(&self) -> String {
        let scale = self.scale();
        if scale.is_reduced() {
            let percent = 100 * scale.dots / scale.pixels;
            return format!("{}%", percent.max(1));
        }
        let dots_per_pixel = scale.dots / scale.pixels;
        if dots_per_pixel.is_multiple_of(self.cell_width()) {
            format!("×{}", dots_per_pixel / self.cell_width())
        } else {
            format!("{dots_per_pixel} px")
        }
    }

    /// The scale that the zoom comes to, before pixels are stretched to their aspect.
    pub fn scale(&self) -> Scale {
        match self.zoom {
            Zoom::Times(cells) => self.scale_for_cells(cells),
            Zoom::Fixed(scale) => scale,
            Zoom::Fit => self.fitting_scale(),
            Zoom::FitOrActual(percent) => {
                let fitting = self.fitting_scale();
                let nearly_fits = fitting.is_reduced() && fitting.exceeds(Scale::percent(percent));
                if nearly_fits { Scale::ACTUAL } else { fitting }
            }
        }
    }

    /// The horizontal and the vertical scale, with pixels stretched to their aspect.
    pub fn axis_scales(&self) -> AxisScales {
        let scale = self.scale();
        let stretch = self.stretch_factors();
        AxisScales {
            horizontal: scale.multiplied_by(stretch.horizontal),
            vertical: scale.multiplied_by(stretch.vertical),
        }
    }

    /// The horizontal and the vertical factor that give a pixel its aspect. The longer side is
    /// stretched and the shorter is left alone, so that no pixel is lost.
    fn stretch_factors(&self) -> AxisScales {
        let PixelAspect { width, height } = self.aspect;
        let longer_side = width.max(height);
        let horizontal = Scale { dots: longer_side, pixels: height };
        let vertical = Scale { dots: longer_side, pixels: width };
        AxisScales { horizontal, vertical }
    }

    /// The scale at which a pixel is this many cells wide.
    pub fn scale_for_cells(&self, cells: u32) -> Scale {
        Scale::times(cells * self.cell_width())
    }

    fn cell_width(&self) -> u32 {
        self.cell_size.x as u32
    }

    /// The scale that [`Zoom::Fit`] comes to.
    pub fn fitting_scale(&self) -> Scale {
        let largest = self.scale_for_cells(MAX_ZOOM);
        if self.tiled {
            // The repeats get half of the canvas, unless the picture would have to be reduced.
            let half_canvas = Point::new(self.canvas_size.x / 2, self.canvas_size.y / 2);
            let with_repeats = self.scale_to_fit(half_canvas);
            if !with_repeats.is_reduced() {
                return with_repeats.at_most(largest);
            }
        }
        self.scale_to_fit(self.canvas_size).at_most(largest)
    }

    /// The largest scale at which the stretched picture fits in a space, which is measured in dots.
    fn scale_to_fit(&self, space: Point) -> Scale {
        // The space shrinks by as much as the picture is stretched.
        let stretch = self.stretch_factors();
        let width = stretch.horizontal.dot_to_pixel(space.x);
        let height = stretch.vertical.dot_to_pixel(space.y);
        Scale::fitting(self.picture_size, Point::new(width, height))
    }

    /// The next larger zoom. If there is none, this is the current zoom.
    pub fn next_zoom_in(&self) -> Zoom {
        let current = self.scale();
        match self.zoom_steps().find(|step| step.exceeds(current)) {
            Some(larger) => self.zoom_for_step(larger),
            None => self.zoom,
        }
    }

    /// The next smaller zoom. Once the whole picture fits and there is no smaller step, this is
    /// the current zoom.
    pub fn next_zoom_out(&self) -> Zoom {
        let current = self.scale();
        match self.zoom_steps().rfind(|&step| current.exceeds(step)) {
            Some(smaller) => self.zoom_for_step(smaller),
            None if self.fitting_scale().is_reduced() => Zoom::Fit,
            None => self.zoom,
        }
    }

    /// The scales that zooming steps through, smallest first.
    fn zoom_steps(&self) -> impl DoubleEndedIterator<Item = Scale> {
        let too_near_fitting = self.fitting_scale().multiplied_by(NOTICEABLE_FACTOR);
        let reduced = REDUCTIONS
            .into_iter()
            .map(|pixels| Scale { dots: 1, pixels })
            .filter(move |step| step.exceeds(too_near_fitting));

        let one_cell = self.scale_for_cells(1);
        let narrower_than_a_cell =
            ENLARGEMENTS.into_iter().map(Scale::times).filter(move |&step| one_cell.exceeds(step));
        let whole_cells = ENLARGEMENTS.map(|cells| self.scale_for_cells(cells));

        reduced.chain(narrower_than_a_cell).chain(whole_cells)
    }

    /// The zoom for one of [`Self::zoom_steps`]. It counts cells where it can, so that it lasts
    /// when the size of a cell changes.
    fn zoom_for_step(&self, step: Scale) -> Zoom {
        if self.scale_for_cells(1).exceeds(step) {
            Zoom::Fixed(step)
        } else {
            Zoom::Times(step.dots / self.cell_width())
        }
    }
}
