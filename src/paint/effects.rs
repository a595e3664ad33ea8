//! The settings that change what every tool does.

use strum::{Display, EnumString, VariantNames};

use super::Span;
use crate::color::dither::bayer;
use crate::picture::{Bitmap, ColorRange, Point, Size};

#[derive(Clone, Debug, Default)]
pub struct Effects {
    pub ink: Ink,
    /// The colours that are not painted over.
    pub stencil: Vec<ColorRange>,
    pub sieve: Option<Sieve>,
    pub symmetry: Option<Symmetry>,
    /// Whether paint that leaves at one edge comes back at the other.
    pub wrap: bool,
}

/// How paint lands on a pixel.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Ink {
    #[default]
    Plain,
    /// A pixel with one of these indices takes the next.
    Shade(Vec<u8>),
    /// A pixel takes the colour from behind it.
    Smear,
    /// A pixel takes the average of its neighbourhood.
    Smooth,
    /// Paint covers by so many percent.
    Translucent(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Symmetry {
    /// Mirrors left and right.
    X,
    Y,
    Xy,
}

/// A pattern of the pixels that take paint. It is fixed to the picture, so strokes join up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sieve {
    /// So many of every 16 pixels.
    Level(u8),
    Pattern(Pattern),
    /// Repeated all over, with paint where it is not 0.
    Tile(Bitmap),
}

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
    pub fn lets_through(&self, point @ Point { x, y }: Point) -> bool {
        match self {
            Self::Level(level) => bayer(point) < *level,
            Self::Tile(tile) => tile.get(tile.size().wrap(point)) != Some(0),
            Self::Pattern(Pattern::Checker) => (x + y) % 2 == 0,
            Self::Pattern(Pattern::Rows) => y % 2 == 0,
            Self::Pattern(Pattern::Columns) => x % 2 == 0,
            Self::Pattern(Pattern::Diagonals) => (x + y) % 4 == 0,
            Self::Pattern(Pattern::Bricks) => y % 4 != 3 && (x + y / 4 * 4) % 8 != 7,
        }
    }
}

impl Effects {
    /// Whether left and right are mirrored, and whether top and bottom are.
    pub fn mirrors(&self) -> (bool, bool) {
        (
            matches!(self.symmetry, Some(Symmetry::X | Symmetry::Xy)),
            matches!(self.symmetry, Some(Symmetry::Y | Symmetry::Xy)),
        )
    }

    /// Where a span lands in a picture of `size`, each time with whether it runs backwards.
    /// The copies may stick out of the picture. The span itself comes last, so that it wins.
    pub fn copies(&self, span: Span, size: Size) -> impl Iterator<Item = (Span, bool)> {
        let ((width, height), (across, down), wrap) = (size.signed(), self.mirrors(), self.wrap);
        let ways = [(true, true), (false, true), (true, false), (false, false)].into_iter();
        ways.filter(move |&(x, y)| (across || !x) && (down || !y)).flat_map(move |(x, y)| {
            let Span { y: row, left, right } = span;
            let (left, right) =
                if x { (width - 1 - right, width - 1 - left) } else { (left, right) };
            let row = if y { height - 1 - row } else { row };
            let (row, tiles) = if wrap {
                (row.rem_euclid(height), left.div_euclid(width)..=right.div_euclid(width))
            } else {
                (row, 0..=0)
            };
            tiles.map(move |tile| (Span::new(row, left - tile * width, right - tile * width), x))
        })
    }
}
