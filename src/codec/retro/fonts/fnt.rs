//! PC Paintbrush's font, .FNT: the size of a glyph's cell, a width for each of the 256 codes, and
//! then the glyphs from code 0 on.

use super::glyphs::{self, CodeRange, DEFAULT_CELL_SIZE};
use crate::codec::bytes::Reader;
use crate::codec::{
    Capabilities, Codec, DecodeContext, EncodeContext, Result, Signature, damaged, unfit,
};
use crate::picture::{Document, Size};

pub const FNT: Codec = Codec {
    name: "fnt",
    title: "PC Paintbrush font",
    extensions: &["fnt"],
    capabilities: Capabilities { glyph_widths: true, ..Capabilities::PLAIN },
    signature: Signature::Shape(|bytes| {
        bytes.len() <= MAX_FILE_LENGTH && FontFile::read(bytes).is_ok()
    }),
    decode,
    encode,
};

const CODES: CodeRange = CodeRange { first: 0, count: 256 };
/// The file's first byte is the cell's width plus this.
const WIDTH_BIAS: u8 = 0xA0;
const MAX_FILE_LENGTH: usize = 10 * 1024;

/// The parts of a .FNT file.
struct FontFile<'a> {
    cell_size: Size,
    /// For each code, the glyph's width plus one blank column.
    advances: &'a [u8],
    glyphs: &'a [u8],
}

impl<'a> FontFile<'a> {
    fn read(bytes: &'a [u8]) -> Result<Self> {
        let mut file = Reader::new(bytes, "the font's header");
        let [biased_width, height] = file.array()?;
        let advances = file.take(CODES.count)?;
        let glyphs = file.rest();

        if biased_width <= WIDTH_BIAS {
            return Err(damaged(format!(
                "a PC Paintbrush font starts with a byte over A0h, not {biased_width:02X}h"
            )));
        }
        let width = biased_width - WIDTH_BIAS;
        let cell_size = Size::new(width.into(), height.into())?;

        let glyph_bytes = glyphs::bytes_per_glyph(cell_size);
        let glyph_count = glyphs.len() / glyph_bytes;
        if !glyphs.len().is_multiple_of(glyph_bytes) || !(1..=CODES.count).contains(&glyph_count) {
            return Err(damaged(format!(
                "{} bytes do not make 1 to 256 glyphs of {cell_size}, \
                 which take {glyph_bytes} bytes each",
                glyphs.len()
            )));
        }
        Ok(Self { cell_size, advances, glyphs })
    }
}

/// Returns the message for a file that is longer than the format allows.
fn too_long(length: usize) -> String {
    format!("a PC Paintbrush font has at most {MAX_FILE_LENGTH} bytes, not {length}")
}

fn decode(bytes: &[u8], _: &mut DecodeContext) -> Result<Document> {
    let font = FontFile::read(bytes)?;
    if bytes.len() > MAX_FILE_LENGTH {
        return Err(damaged(too_long(bytes.len())));
    }
    glyphs::decode(font.glyphs, font.cell_size, CODES, font.advances.to_vec())
}

fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let cell_size = context.cell_size().unwrap_or(DEFAULT_CELL_SIZE);
    let too_large = |_| unfit(format!("a PC Paintbrush glyph is at most 95×255, not {cell_size}"));
    let biased_width =
        u8::try_from(cell_size.width() + u32::from(WIDTH_BIAS)).map_err(too_large)?;
    let height = u8::try_from(cell_size.height()).map_err(too_large)?;

    let mut file = vec![biased_width, height];
    match glyphs::advances(&context.document.meta) {
        Some(advances) if advances.len() == CODES.count => file.extend(advances),
        _ => {
            let full_cell_advance = cell_size.width() as u8 + 1;
            file.extend([full_cell_advance; CODES.count]);
        }
    }
    file.extend(glyphs::encode(context, cell_size, CODES)?);

    if file.len() > MAX_FILE_LENGTH {
        return Err(unfit(too_long(file.len())));
    }
    Ok(file)
}
