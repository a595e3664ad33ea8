//! What a recovery file keeps of an open picture.

use super::session_state::SessionState;
use crate::paint::{Piece, Region};
use crate::picture::{CelIndex, Document, Point};
use crate::store::file::File;

/// An open picture at one moment, with all that another editor needs to carry on with it.
#[derive(Clone, Debug, PartialEq)]
pub struct RecoverySnapshot {
    pub document: Document,
    /// The file that the picture belongs to, if it has one.
    pub file: Option<File>,
    /// The piece that was floating over the picture, if there was one.
    pub floating: Option<FloatingSnapshot>,
    /// Where the user was in the picture, and with which tools.
    pub session: Option<SessionState>,
}

impl RecoverySnapshot {
    /// A snapshot of nothing but a document.
    pub fn of(document: Document) -> Self {
        Self { document, file: None, floating: None, session: None }
    }
}

/// A piece that was floating over the picture.
#[derive(Clone, Debug, PartialEq)]
pub struct FloatingSnapshot {
    pub piece: Piece,
    /// The cel that the piece was floating over.
    pub cel: CelIndex,
    /// Where the piece's top left corner was.
    pub corner: Point,
    /// Where the piece came from, if it was being moved.
    pub origin: Option<MoveOrigin>,
}

/// The hole that a moved piece leaves.
#[derive(Clone, Debug, PartialEq)]
pub struct MoveOrigin {
    /// The region that the piece was lifted from.
    pub region: Region,
    /// The colour index that is left there.
    pub background: u8,
}
