//! The palette, from the new chunk or from either of the two old ones.

use super::chunk::{self, Chunk, OLD_PALETTE, OLD_VGA_PALETTE, PALETTE};
use crate::codec::bytes::Reader;
use crate::codec::{Reading, Result};
use crate::picture::{Depth, Palette, Rgb};

/// Red, green, blue and opacity for each entry.
pub type Entries = Vec<[u8; 4]>;

/// Applies a frame's palette chunks. The old kinds count only where there is no new one.
pub fn update(entries: &mut Entries, chunks: &[Chunk], reading: &mut Reading) -> Result<()> {
    let has_new = chunks.iter().any(|chunk| chunk.kind == PALETTE);
    for chunk in chunks {
        let mut file = Reader::new(chunk.content, "the Aseprite palette");
        match chunk.kind {
            PALETTE => read_new(entries, &mut file, reading)?,
            OLD_PALETTE if !has_new => read_old(entries, &mut file, Depth::FULL)?,
            OLD_VGA_PALETTE if !has_new => read_old(entries, &mut file, Depth::VGA)?,
            _ => {}
        }
    }
    Ok(())
}

fn set(entries: &mut Entries, index: usize, entry: [u8; 4]) {
    if index < 256 {
        entries.resize(entries.len().max(index + 1), [0, 0, 0, 255]);
        entries[index] = entry;
    }
}

fn read_new(entries: &mut Entries, file: &mut Reader, reading: &mut Reading) -> Result<()> {
    let (total, first, last, _reserved) =
        (file.u32_le()?, file.u32_le()?, file.u32_le()?, file.take(8)?);
    if total > 256 {
        reading.alter(format!("the palette's {total} colours were cut to 256"));
    }
    for index in first..=last {
        let (flags, entry) = (file.u16_le()?, file.array()?);
        set(entries, index as usize, entry);
        if flags & 1 != 0 {
            chunk::string(file)?;
            reading.alter("the names of the palette's colours were dropped");
        }
    }
    Ok(())
}

fn read_old(entries: &mut Entries, file: &mut Reader, depth: Depth) -> Result<()> {
    let mut index = 0;
    for _ in 0..file.u16_le()? {
        let [skip, count] = file.array()?;
        index += usize::from(skip);
        // A count of zero means 256.
        for _ in 0..=count.wrapping_sub(1) {
            let Rgb([red, green, blue]) = depth.color(file.array()?);
            set(entries, index, [red, green, blue, 255]);
            index += 1;
        }
    }
    Ok(())
}

/// Both kinds of chunk, as Aseprite writes them for older readers.
pub fn write(file: &mut Vec<u8>, palette: &Palette, alpha: &[u8], additions: &[u8]) {
    let mut new =
        [palette.len() as u32, 0, palette.last_index().into(), 0, 0].map(u32::to_le_bytes).concat();
    for (index, &Rgb([red, green, blue])) in palette.colors().iter().enumerate() {
        new.extend([0, 0, red, green, blue, *alpha.get(index).unwrap_or(&255)]);
    }
    chunk::put(file, PALETTE, &new, &[]);
    chunk::put(
        file,
        OLD_PALETTE,
        &[&[1, 0, 0, palette.len() as u8][..], &palette.to_bytes(palette.len(), Depth::FULL)]
            .concat(),
        additions,
    );
}
