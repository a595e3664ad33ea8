//! Turning a picture into something that a terminal can show.
//!
//! A *pixel* belongs to the picture, and a *dot* to the screen. In half blocks, a cell has two
//! dots, one above the other. With terminal graphics, the dots are the screen's real pixels, and
//! the view is called *fine*. A picture takes the same steps either way:
//!
//! 1. A [`Subject`] says which frame to show, and in which colours.
//! 2. [`Samples`] holds one colour for each of its pixels that is in view.
//! 3. [`Dots`] holds one colour for each dot. Marks such as the grid are drawn on these.
//! 4. The dots become half blocks in the screen's cells, or a [`Surface`] of real pixels.

mod dot;
mod dots;
mod samples;
mod subject;
pub mod surface;

pub use dot::Dot;
pub use dots::{Dots, Symbol};
pub use samples::Samples;
pub use subject::{Preview, Subject};
pub use surface::{Figure, SEE_THROUGH, Surface};

/// The views of pictures that can be on screen together. A pane's number is the id of its surface.
#[derive(Clone, Copy)]
pub enum Pane {
    Canvas,
    Navigator,
    /// The inset that shows the picture at actual size.
    Preview,
    /// The picture in a dialog, such as that of the highlighted file.
    Dialog,
}
