//! Pictures as text: half blocks with ANSI colours, a column for each pixel.

mod pen;

pub(crate) use pen::{Blocks, Ink, Pen};

use super::{Capabilities, Codec, Result, Signature, Writing, unsupported};
use crate::picture::Point;

pub(super) const CODEC: Codec = Codec {
    name: "ansi",
    title: "ANSI text",
    extensions: &["ans", "ansi"],
    capabilities: Capabilities { reopens: false, transparency: true, ..Capabilities::PLAIN },
    signature: Signature::None,
    decode: |_, _| Err(unsupported("ANSI text is only written, not read")),
    encode,
};

fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    let (document, bitmap) = (writing.document, writing.bitmap());
    let opaque =
        |x, y| bitmap.get(Point::new(x, y)).filter(|&index| Some(index) != document.transparent());
    let ink = |x, y| opaque(x, y).map_or(Ink::Default, |index| Ink::Rgb(document.palette[index]));
    let ((width, height), mut text) = (bitmap.size().signed(), Vec::new());
    for y in (0..height).step_by(2) {
        Pen::line(&mut text, (0..width).map(|x| (ink(x, y), ink(x, y + 1))), Blocks::Lower);
    }
    Ok(text)
}
