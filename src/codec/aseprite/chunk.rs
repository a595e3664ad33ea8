//! Chunks: a length, a type and the content.

use crate::codec::bytes::Reader;
use crate::codec::{Result, damaged};

pub const OLD_PALETTE: u16 = 0x0004;
pub const OLD_VGA_PALETTE: u16 = 0x0011;
pub const LAYER: u16 = 0x2004;
pub const CEL: u16 = 0x2005;
pub const CEL_EXTRA: u16 = 0x2006;
pub const MASK: u16 = 0x2016;
pub const TAGS: u16 = 0x2018;
pub const PALETTE: u16 = 0x2019;
pub const USER_DATA: u16 = 0x2020;
pub const SLICE: u16 = 0x2022;
pub const TILESET: u16 = 0x2023;

const FRAMING: usize = 6;

/// A chunk, with the whole chunks after it that only add to it.
pub struct Chunk<'a> {
    pub kind: u16,
    pub content: &'a [u8],
    pub additions: &'a [u8],
}

fn next<'a>(file: &mut Reader<'a>) -> Result<(u16, &'a [u8])> {
    let (length, kind) = (file.u32_le()? as usize, file.u16_le()?);
    let length = length
        .checked_sub(FRAMING)
        .ok_or_else(|| damaged("an Aseprite chunk is shorter than its own header"))?;
    Ok((kind, file.take(length)?))
}

pub fn split(bytes: &[u8]) -> Result<Vec<Chunk<'_>>> {
    let (mut file, mut chunks) = (Reader::new(bytes, "an Aseprite chunk"), Vec::new());
    while !file.rest().is_empty() {
        let (kind, content) = next(&mut file)?;
        let after = file.rest();
        while matches!(next(&mut file.clone()), Ok((USER_DATA | CEL_EXTRA, _))) {
            next(&mut file)?;
        }
        chunks.push(Chunk { kind, content, additions: &after[..after.len() - file.rest().len()] });
    }
    Ok(chunks)
}

/// Each chunk whole, with its framing.
pub fn each(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut file = Reader::new(bytes, "an Aseprite chunk");
    std::iter::from_fn(move || {
        let start = file.rest();
        next(&mut file).ok().map(|(_, content)| &start[..content.len() + FRAMING])
    })
}

pub fn kind(whole: &[u8]) -> u16 {
    u16::from_le_bytes([whole[4], whole[5]])
}

pub fn put(file: &mut Vec<u8>, kind: u16, content: &[u8], additions: &[u8]) {
    file.extend(
        [
            &((content.len() + FRAMING) as u32).to_le_bytes()[..],
            &kind.to_le_bytes(),
            content,
            additions,
        ]
        .concat(),
    );
}

pub fn string<'a>(file: &mut Reader<'a>) -> Result<&'a [u8]> {
    file.u16_le().and_then(|length| file.take(length.into()))
}

pub fn text(file: &mut Reader) -> Result<String> {
    string(file).map(|bytes| String::from_utf8_lossy(bytes).into_owned())
}

pub fn put_text(content: &mut Vec<u8>, text: &str) {
    let bytes = &text.as_bytes()[..text.len().min(u16::MAX.into())];
    content.extend((bytes.len() as u16).to_le_bytes());
    content.extend(bytes);
}
