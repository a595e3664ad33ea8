//! The settings that change what every tool does: ink, stencil, sieve, symmetry and wrap-around.

use strum::{Display, EnumString, VariantNames};

use super::Span;
use crate::color::dither::bayer;
use crate::picture::{Bitmap, ColorRange, Point, Size};

/// The settings that apply to all painting, whatever the tool.
#[derive(Clone, Debug, Default)]
pub struct Effects {
    pub ink: Ink,
    /// The colours that are protected from being painted over.
    pub stencil: Vec<ColorRange>,
    pub sieve: Option<Sieve>,
    pub symmetry: Option<Symmetry>,
    /// Whether paint that leaves the picture at one edge comes back at the other.
    pub wrap: bool,
}

/// How paint combines with the pixel that it lands on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Ink {
    /// The paint replaces the pixel.
    #[default]
    Plain,
    /// A pixel whose index is in this ramp moves on to the ramp's next index.
    Shade(Vec<u8>),
    /// A pixel takes the colour of the one behind it, seen in the direction of the stroke.
    Smear,
    /// A pixel takes the average colour of its neighbourhood.
    Smooth,
    /// The paint is mixed with the pixel. The number is the paint's opacity in percent.
    Translucent(u8),
}

/// How paint is mirrored about the middle of the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Symmetry {
    /// Mirrors left and right.
    X,
    /// Mirrors top and bottom.
    Y,
    /// Mirrors both ways, into all four quarters.
    Xy,
}

/// A pattern that says which pixels take paint. It is fixed to the picture, so strokes join up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sieve {
    /// An ordered dither that lets through this many of every 16 pixels.
    Level(u8),
    Pattern(Pattern),
    /// A bitmap that repeats all over the picture, and lets paint through where it is not 0.
    Tile(Bitmap),
}

/// The built-in patterns of a [`Sieve`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Pattern {
    Checker,
    Rows,
    Columns,
    Diagonals,
    Bricks,
}

impl Sieve {
    /// Whether the pixel at `point` takes paint.
    pub fn lets_through(&self, point: Point) -> bool {
        match self {
            Self::Level(level) => bayer(point) < *level,
            Self::Pattern(pattern) => pattern.contains(point),
            Self::Tile(tile) => tile.get(tile.size().wrap(point)) != Some(0),
        }
    }
}

impl Pattern {
    fn contains(self, Point { x, y }: Point) -> bool {
        match self {
            Self::Checker => (x + y) % 2 == 0,
            Self::Rows => y % 2 == 0,
            Self::Columns => x % 2 == 0,
            Self::Diagonals => (x + y) % 4 == 0,
            Self::Bricks => {
                // A brick is 8×4 pixels, of which the last row and column are mortar. Each course
                // is shifted by half a brick.
                let course = y / 4;
                let is_mortar = y % 4 == 3 || (x + 4 * course) % 8 == 7;
                !is_mortar
            }
        }
    }
}

/// One of the images that symmetry makes of a stroke.
#[derive(Clone, Copy)]
struct Reflection {
    flips_x: bool,
    flips_y: bool,
}

impl Reflection {
    const NONE: Self = Self { flips_x: false, flips_y: false };
    const X: Self = Self { flips_x: true, flips_y: false };
    const Y: Self = Self { flips_x: false, flips_y: true };
    const BOTH: Self = Self { flips_x: true, flips_y: true };

    /// Reflects a span about the middle of a picture of `size`.
    fn apply(self, span: Span, size: Size) -> Span {
        let (width, height) = size.signed();
        let mut reflected = span;
        if self.flips_x {
            reflected.left = width - 1 - span.right;
            reflected.right = width - 1 - span.left;
        }
        if self.flips_y {
            reflected.y = height - 1 - span.y;
        }
        reflected
    }
}

/// One of the places where a painted span lands, given symmetry and wrap-around.
pub(super) struct SpanCopy {
    pub span: Span,
    /// Whether the copy has the original's pixels from right to left.
    pub is_reversed: bool,
}

impl Effects {
    /// Whether left and right are mirrored.
    pub(super) fn mirrors_x(&self) -> bool {
        matches!(self.symmetry, Some(Symmetry::X | Symmetry::Xy))
    }

    /// Whether top and bottom are mirrored.
    pub(super) fn mirrors_y(&self) -> bool {
        matches!(self.symmetry, Some(Symmetry::Y | Symmetry::Xy))
    }

    /// All places where `span` lands in a picture of `size`. They may stick out of the picture.
    ///
    /// The span itself comes after its mirror images, so that it wins where they overlap.
    pub(super) fn copies(&self, span: Span, size: Size) -> impl Iterator<Item = SpanCopy> {
        let reflections: &[Reflection] = match self.symmetry {
            None => &[Reflection::NONE],
            Some(Symmetry::X) => &[Reflection::X, Reflection::NONE],
            Some(Symmetry::Y) => &[Reflection::Y, Reflection::NONE],
            Some(Symmetry::Xy) => {
                &[Reflection::BOTH, Reflection::Y, Reflection::X, Reflection::NONE]
            }
        };
        reflections.iter().flat_map(move |reflection| {
            let copies = self.wrapped_copies(reflection.apply(span, size), size);
            copies.map(|span| SpanCopy { span, is_reversed: reflection.flips_x })
        })
    }

    /// The shifted copies of `span` that together bring all of it into a picture of `size`. Without
    /// wrap-around, there is only the span itself.
    fn wrapped_copies(&self, span: Span, size: Size) -> impl Iterator<Item = Span> {
        let (width, height) = size.signed();

        // Think of the picture as repeating without end. Repeat 0 is the picture itself.
        let mut repeats = 0..=0;
        let mut y = span.y;
        if self.wrap {
            repeats = span.left.div_euclid(width)..=span.right.div_euclid(width);
            y = span.y.rem_euclid(height);
        }
        repeats.map(move |repeat| {
            let shift = repeat * width;
            Span::new(y, span.left - shift, span.right - shift)
        })
    }
}
