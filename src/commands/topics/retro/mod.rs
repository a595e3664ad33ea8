//! Commands for those who make things for DOS and the Atari ST.

pub mod fonts;
pub mod screen;
pub mod tiles;
pub mod window;
