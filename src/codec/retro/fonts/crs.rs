//! STX_Engine's charset, .CRS: the 95 printable ASCII characters as glyphs of 8×8, with no header.

use super::glyphs::{self, CodeRange, SPACE};
use crate::codec::{
    Capabilities, Codec, DecodeContext, EncodeContext, Result, Signature, damaged, unfit,
};
use crate::picture::{Document, Size};

pub const CRS: Codec = Codec {
    name: "crs",
    title: "STX_Engine charset",
    extensions: &["crs"],
    capabilities: Capabilities::PLAIN,
    // The first glyph is the space, which is blank.
    signature: Signature::Shape(|bytes| {
        bytes.len() == FILE_LENGTH && bytes.starts_with(&[0; GLYPH_BYTES])
    }),
    decode,
    encode,
};

const CODES: CodeRange = CodeRange { first: SPACE, count: 95 };
const CELL_SIZE: Size = Size::fixed(8, 8);
const GLYPH_BYTES: usize = 8;
const FILE_LENGTH: usize = CODES.count * GLYPH_BYTES;

fn decode(bytes: &[u8], _: &mut DecodeContext) -> Result<Document> {
    if bytes.len() != FILE_LENGTH {
        return Err(damaged(format!("a charset has {FILE_LENGTH} bytes, not {}", bytes.len())));
    }
    let no_advances = Vec::new();
    glyphs::decode(bytes, CELL_SIZE, CODES, no_advances)
}

fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    if let Some(cell_size) = context.cell_size()
        && cell_size != CELL_SIZE
    {
        return Err(unfit(format!("a charset's glyphs are {CELL_SIZE}, not {cell_size}")));
    }
    if glyphs::advances(&context.document.meta).is_some() {
        context.warn("a charset cannot store glyph widths or the codes below 32");
    }
    let mut file = glyphs::encode(context, CELL_SIZE, CODES)?;
    file.resize(FILE_LENGTH, 0);
    Ok(file)
}
