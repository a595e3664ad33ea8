//! The extension blocks that the gif crate skips: the comment, and GrafX2's own.

use crate::codec::bytes::Reader;
use crate::codec::{Result, text};
use crate::picture::{Cycle, Metadata};

const COMMENT: u8 = 0xFE;
const APPLICATION: u8 = 0xFF;
const LOOPING: &[u8] = b"NETSCAPE2.0";
const CYCLES: &[u8] = b"CRNG\0\0\0\x001.0";
/// The name of the machine whose rules GrafX2 holds the picture to.
const MODE: &[u8] = b"GFX2MODE2.6";
const KEPT_MODE: &str = "gif.mode";

/// Reads them as far as the file is whole. Tells whether it says that it is an animation.
pub(super) fn read(bytes: &[u8], meta: &mut Metadata) -> bool {
    let mut loops = false;
    _ = each(bytes, |label, content| match (label, content.split_at_checked(11)) {
        (COMMENT, _) if meta.comment.is_empty() => meta.comment = text::from_dos(content),
        (APPLICATION, Some((LOOPING, _))) => loops = true,
        (APPLICATION, Some((CYCLES, records))) => {
            meta.cycles = records
                .as_chunks()
                .0
                .iter()
                .take(Cycle::MAX_COUNT)
                .map(|&record| Cycle::from_record(record))
                .collect()
        }
        (APPLICATION, Some((name, mode))) if name.starts_with(&MODE[..8]) => {
            meta.kept.set(KEPT_MODE, mode)
        }
        _ => {}
    });
    loops
}

fn each(bytes: &[u8], mut visit: impl FnMut(u8, &[u8])) -> Result<()> {
    let mut file = Reader::new(bytes, "the GIF");
    let table_length = |flags: u8| if flags & 0x80 == 0 { 0 } else { 6 << (flags & 7) };
    let header: [u8; 13] = file.array()?;
    file.take(table_length(header[10]))?;
    loop {
        let label = match file.u8()? {
            b'!' => Some(file.u8()?),
            b',' => file
                .array::<9>()
                .and_then(|descriptor| file.take(table_length(descriptor[8]) + 1))
                .map(|_| None)?,
            _ => return Ok(()),
        };
        let mut content = Vec::new();
        while let length @ 1.. = file.u8()? {
            let part = file.take(length.into())?;
            content.extend(if label.is_some() { part } else { &[] });
        }
        if let Some(label) = label {
            visit(label, &content);
        }
    }
}

pub(super) fn write(
    encoder: &mut gif::Encoder<Vec<u8>>,
    meta: &Metadata,
) -> std::result::Result<(), gif::EncodingError> {
    let cycles: Vec<u8> = meta.cycles.iter().flat_map(|cycle| cycle.to_record()).collect();
    let all = [
        (COMMENT, &[][..], &text::to_dos(&meta.comment)[..]),
        (APPLICATION, CYCLES, &cycles),
        (APPLICATION, MODE, meta.kept.get(KEPT_MODE).unwrap_or_default()),
    ]
    .map(|(label, name, content)| match content {
        [] => Ok(()),
        _ => encoder.write_raw_extension(gif::AnyExtension(label), &[name, content]),
    });
    all.into_iter().collect()
}
