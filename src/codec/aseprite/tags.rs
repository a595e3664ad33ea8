//! Tags name runs of frames, and follow those frames when others are added, moved or deleted.

use super::{chunk, number};
use crate::codec::bytes::Reader;
use crate::codec::{Result, Writing};

/// A tags chunk for the frames as they are now.
pub fn updated(content: &[u8], writing: &mut Writing) -> Result<Vec<u8>> {
    let frames = &writing.document.stack.frames;
    let mut file = Reader::new(content, "the Aseprite tags");
    let count = file.u16_le()?;
    let mut updated = [&count.to_le_bytes(), file.take(8)?].concat();
    for _ in 0..count {
        let (tagged, settings, name) =
            (file.u16_le()?..=file.u16_le()?, file.take(13)?, chunk::string(&mut file)?);
        let belongs = |frame: &crate::picture::Frame| {
            number(&frame.kept).is_some_and(|number| tagged.contains(&number))
        };
        let (first, last) =
            frames.iter().position(belongs).zip(frames.iter().rposition(belongs)).unwrap_or_else(
                || {
                    writing.warn(format!(
                        "tag “{}” has lost its frames, and now marks the first",
                        String::from_utf8_lossy(name)
                    ));
                    (0, 0)
                },
            );
        updated.extend(
            [
                &(first as u16).to_le_bytes()[..],
                &(last as u16).to_le_bytes(),
                settings,
                &(name.len() as u16).to_le_bytes(),
                name,
            ]
            .concat(),
        );
    }
    Ok(updated)
}

/// Fails if a tags chunk is not whole, so that it fails on opening and not on saving.
pub fn check(content: &[u8]) -> Result<()> {
    let mut file = Reader::new(content, "the Aseprite tags");
    let count = file.u16_le()?;
    file.take(8)?;
    (0..count).try_for_each(|_| file.take(17).and_then(|_| chunk::string(&mut file)).map(drop))
}
