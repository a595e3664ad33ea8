//! Pictures as text with ANSI colours.

mod pen;

pub(crate) use pen::{Blocks, Ink, Pen};
