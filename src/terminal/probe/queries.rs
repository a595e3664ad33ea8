//! The escape sequences that ask a terminal about itself. `decoder` recognises the replies.

use crate::terminal::sequences::RESET_ATTRIBUTES;

/// Asks whether an RGB colour survives being set.
pub const TRUECOLOR: [&str; 3] = [
    "\x1b[48;2;1;2;3m", // Set the background to red 1, green 2 and blue 3.
    "\x1bP$qm\x1b\\",   // Report the text attributes (DECRQSS).
    RESET_ATTRIBUTES,
];

/// Asks for sizes in pixels (XTWINOPS).
pub const SIZES: &str = concat!(
    "\x1b[14t", // The text area.
    "\x1b[16t", // One cell.
);

/// Asks whether the mouse is reported in pixels, and so whether it can be (DECRQM).
pub const PIXEL_MOUSE: &str = "\x1b[?1016$p";

/// Asks for the terminal's name and version (XTVERSION).
pub const NAME: &str = "\x1b[>0q";

/// Asks for the primary device attributes (DA1). Every terminal answers this, so it goes last:
/// its reply shows that any reply that is still missing is not coming.
pub const ATTRIBUTES: &str = "\x1b[c";

/// Asks for the secondary device attributes (DA2).
pub const MODEL: &str = "\x1b[>c";

/// Asks for the tertiary device attributes (DA3). Some terminals print this as text, so it goes
/// only to those that are expected to know it.
pub const UNIT_ID: &str = "\x1b[=c";

/// Asks whether an image of one pixel could be loaded by the kitty protocol. Some terminals print
/// this as text, so it goes only to those that are expected to know it.
pub const KITTY_GRAPHICS: &str = "\x1b_Gi=31,s=1,v=1,a=q,f=24;AAAA\x1b\\";
