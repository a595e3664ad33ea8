//! What is kept safe of an open picture.

use super::SessionState;
use crate::paint::{Piece, Region};
use crate::picture::{CelIndex, Document, Point};
use crate::store::File;

/// A picture and the file that it belongs to.
#[derive(Clone, Debug, PartialEq)]
pub struct RecoverySnapshot {
    pub document: Document,
    pub file: Option<File>,
    pub loose: Option<FloatingSnapshot>,
    pub seat: Option<SessionState>,
}

/// A piece that was floating over the picture.
#[derive(Clone, Debug, PartialEq)]
pub struct FloatingSnapshot {
    pub piece: Piece,
    pub over: CelIndex,
    pub corner: Point,
    /// Where it was lifted from, if it was being moved, and the index that is left there.
    pub origin: Option<(Region, u8)>,
}

impl RecoverySnapshot {
    pub fn of(document: Document) -> Self {
        Self { document, file: None, loose: None, seat: None }
    }
}
