//! Writing a picture as text: half blocks with ANSI colours, so that each character shows two
//! pixels, one above the other.

mod pen;

pub(crate) use pen::{Attributes, Blocks, Pen, TerminalColor};

use super::{Capabilities, Codec, EncodeContext, Result, Signature, unsupported};
use crate::picture::Point;

pub(super) const CODEC: Codec = Codec {
    name: "ansi",
    title: "ANSI text",
    extensions: &["ans", "ansi"],
    capabilities: Capabilities { can_reopen: false, transparency: true, ..Capabilities::PLAIN },
    signature: Signature::None,
    decode: |_, _| Err(unsupported("ANSI text is only written, not read")),
    encode,
};

fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let document = context.document;
    let bitmap = context.bitmap();
    // The terminal's own background shows at transparent pixels, and below the last row of a
    // picture whose height is odd.
    let color_at = |x, y| match bitmap.get(Point::new(x, y)) {
        Some(index) if Some(index) != document.transparent() => {
            TerminalColor::Rgb(document.palette[index])
        }
        _ => TerminalColor::Default,
    };

    let (width, height) = bitmap.size().signed();
    let mut text = Vec::new();
    for y in (0..height).step_by(2) {
        let cells = (0..width).map(|x| (color_at(x, y), color_at(x, y + 1)));
        Pen::write_line(&mut text, cells, Blocks::Lower);
    }
    Ok(text)
}
