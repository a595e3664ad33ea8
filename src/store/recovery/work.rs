//! What is kept safe of an open picture.

use super::Seat;
use crate::paint::{Piece, Region};
use crate::picture::{Document, Place, Point};
use crate::store::File;

/// A picture and the file that it belongs to.
#[derive(Clone, Debug, PartialEq)]
pub struct Work {
    pub document: Document,
    pub file: Option<File>,
    pub loose: Option<Loose>,
    pub seat: Option<Seat>,
}

/// A piece that was floating over the picture.
#[derive(Clone, Debug, PartialEq)]
pub struct Loose {
    pub piece: Piece,
    pub over: Place,
    pub corner: Point,
    /// Where it was lifted from, if it was being moved, and the index that is left there.
    pub origin: Option<(Region, u8)>,
}

impl Work {
    pub fn of(document: Document) -> Self {
        Self { document, file: None, loose: None, seat: None }
    }
}
