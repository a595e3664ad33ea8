//! A picture as a C header, with its size, its VGA palette and its pixels. It is only written.

use crate::codec::{Capabilities, Codec, EncodeContext, Result, Signature, unsupported};
use crate::picture::Depth;
use crate::task;

pub const C_HEADER: Codec = Codec {
    name: "c",
    title: "C header",
    extensions: &["h"],
    capabilities: Capabilities { can_reopen: false, depth: Depth::VGA, ..Capabilities::PLAIN },
    signature: Signature::None,
    decode: |_, _| Err(unsupported("C headers are only written, not read")),
    encode,
};

/// Four colours of three channels each.
const PALETTE_BYTES_PER_LINE: usize = 12;
const PIXELS_PER_LINE: usize = 16;

fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let bitmap = context.bitmap();
    let (width, height) = bitmap.size().signed();
    let name = context.identifier();
    let macro_prefix = name.to_uppercase();

    let levels = context.document.palette.to_bytes(256, Depth::VGA);
    let palette = c_array(&format!("{name}_palette"), &levels, PALETTE_BYTES_PER_LINE);
    let pixels = c_array(&format!("{name}_pixels"), bitmap.pixels(), PIXELS_PER_LINE);

    let text = format!(
        "\
#ifndef {macro_prefix}_H
#define {macro_prefix}_H

#define {macro_prefix}_WIDTH {width}
#define {macro_prefix}_HEIGHT {height}

/* Red, green and blue from 0 to 63, for port 3C9h. */
{palette}
/* Row by row, from the top left. */
{pixels}
#endif
"
    );
    Ok(text.into_bytes())
}

/// Returns the definition of a C array of these bytes, in decimal.
fn c_array(name: &str, bytes: &[u8], bytes_per_line: usize) -> String {
    let mut text = format!("static const unsigned char {name}[{}] = {{\n", bytes.len());
    for line in bytes.chunks(bytes_per_line) {
        // The space before the first number completes an indent of four.
        text += "   ";
        for byte in line {
            text += &format!(" {byte},");
        }
        text += "\n";
        task::cancel_point(line.len());
    }
    text += "};\n";
    text
}
