//! Writing the commands of the kitty graphics protocol.
//!
//! A command is `ESC _ G`, a list of keys, optionally `;` and data in base64, and then `ESC \`.
//! These are the keys that we use:
//!
//! | Key | Meaning |
//! |---|---|
//! | `a` | The action: `t` transmits (the default), `p` places, `T` does both, and `d` deletes. |
//! | `d` | What to delete: `i` a placement, `I` an image with its data, `A` all that shows. |
//! | `i`, `p` | The id of the image, and of the placement. |
//! | `x`, `y`, `w`, `h` | The part of the image to show, in pixels. The default is all of it. |
//! | `X`, `Y` | How many pixels into the cursor's cell the placement starts. |
//! | `z` | The stacking order: a higher number lies on top. |
//! | `C=1` | Leave the cursor where it is. |
//! | `f=100` | The data is a PNG file. |
//! | `m` | Whether more of the data follows in another command. |
//! | `q=2` | Send no reply, not even for an error. |

use std::fmt;
use std::io::Write;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::png;

const COMMAND_START: &str = "\x1b_G";
const COMMAND_END: &str = "\x1b\\";
/// The most base64 that one command may carry.
const MAX_CHUNK_LENGTH: usize = 4096;

/// Writes a command that has no data. No reply is asked for.
pub fn command(keys: fmt::Arguments, out: &mut Vec<u8>) {
    _ = write!(out, "{COMMAND_START}{keys},q=2{COMMAND_END}");
}

/// Writes the commands that send an image of `0xRRGGBB` pixels. `keys` say what to do with it.
pub fn transmit(keys: fmt::Arguments, pixels: &[u32], width: usize, out: &mut Vec<u8>) {
    let base64 = BASE64_STANDARD.encode(png::encode(pixels, width));
    let chunks = base64.as_bytes().chunks(MAX_CHUNK_LENGTH);
    let chunk_count = chunks.len();
    for (index, chunk) in chunks.enumerate() {
        let is_first = index == 0;
        let is_last = index + 1 == chunk_count;
        out.extend(COMMAND_START.as_bytes());
        _ = match (is_first, is_last) {
            (true, true) => write!(out, "{keys},f=100,q=2;"),
            (true, false) => write!(out, "{keys},f=100,q=2,m=1;"),
            (false, false) => write!(out, "q=2,m=1;"),
            (false, true) => write!(out, "q=2,m=0;"),
        };
        out.extend(chunk);
        out.extend(COMMAND_END.as_bytes());
    }
}
