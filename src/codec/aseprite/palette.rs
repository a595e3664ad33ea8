//! The palette, which is in a chunk of the new form or in one of two old forms.

use super::chunk::{self, Chunk};
use super::frames::StoredFrame;
use crate::codec::bytes::Reader;
use crate::codec::truecolor::Rgba;
use crate::codec::{DecodeContext, Result};
use crate::picture::{Depth, Palette, Rgb};
use crate::task;

/// A palette as Aseprite has it, with an opacity for each colour.
pub type Entries = Vec<Rgba>;

pub const MAX_ENTRIES: usize = 256;

/// The flag of an entry that is followed by its name.
const HAS_NAME: u16 = 1;
/// The number of unused bytes before the entries in a chunk of the new form.
const RESERVED_LENGTH: usize = 8;

pub fn opaque_entry(Rgb([red, green, blue]): Rgb) -> Rgba {
    [red, green, blue, 255]
}

pub fn opacity([_, _, _, alpha]: Rgba) -> u8 {
    alpha
}

/// The colours of the entries, without their opacity.
pub fn from_entries(entries: &[Rgba]) -> Palette {
    entries.iter().map(|&[red, green, blue, _]| Rgb([red, green, blue])).collect()
}

/// Reads the palette of the first frame, and reports if any later frame has a different one.
pub fn read(frames: &[StoredFrame], context: &mut DecodeContext) -> Result<Entries> {
    let mut first = Vec::new();
    apply_chunks(&mut first, &frames[0].chunks, context)?;

    for frame in &frames[1..] {
        let mut later = first.clone();
        apply_chunks(&mut later, &frame.chunks, context)?;
        if later != first {
            context.warn_altered(
                "the palette changes from frame to frame; only the first frame's was kept",
            );
        }
    }
    Ok(first)
}

/// Applies the palette chunks of one frame. The old forms count only where there is no new one.
fn apply_chunks(
    entries: &mut Entries,
    chunks: &[Chunk],
    context: &mut DecodeContext,
) -> Result<()> {
    let has_new_form = chunks.iter().any(|chunk| chunk.kind == chunk::PALETTE);
    for chunk in chunks {
        task::cancel_point(chunk.content.len());
        let file = Reader::new(chunk.content, "the Aseprite palette");
        match chunk.kind {
            chunk::PALETTE => apply_new_form(entries, file, context)?,
            chunk::OLD_PALETTE if !has_new_form => apply_old_form(entries, file, Depth::FULL)?,
            chunk::OLD_VGA_PALETTE if !has_new_form => apply_old_form(entries, file, Depth::VGA)?,
            _ => {}
        }
    }
    Ok(())
}

/// The new form changes one range of entries, each of which may have a name.
fn apply_new_form(
    entries: &mut Entries,
    mut file: Reader,
    context: &mut DecodeContext,
) -> Result<()> {
    let total = file.u32_le()?;
    let first_index = file.u32_le()?;
    let last_index = file.u32_le()?;
    file.take(RESERVED_LENGTH)?;
    if total as usize > MAX_ENTRIES {
        context.warn_altered(format!("the palette's {total} colours were cut to {MAX_ENTRIES}"));
    }

    for index in first_index..=last_index {
        let flags = file.u16_le()?;
        set_entry(entries, index as usize, file.array()?);
        if flags & HAS_NAME != 0 {
            chunk::read_string(&mut file)?;
            context.warn_altered("the names of the palette's colours were dropped");
        }
    }
    Ok(())
}

/// The old forms have packets, each of which skips some entries and then changes some.
fn apply_old_form(entries: &mut Entries, mut file: Reader, depth: Depth) -> Result<()> {
    let packet_count = file.u16_le()?;
    let mut index = 0;
    for _ in 0..packet_count {
        let [skip, count] = file.array()?;
        let count = if count == 0 { 256 } else { usize::from(count) };
        index += usize::from(skip);
        for _ in 0..count {
            let color = depth.color(file.array()?);
            set_entry(entries, index, opaque_entry(color));
            index += 1;
        }
    }
    Ok(())
}

/// Sets an entry, and first grows the palette with black if it is too short. An index that no
/// pixel can have is ignored.
fn set_entry(entries: &mut Entries, index: usize, entry: Rgba) {
    if index >= MAX_ENTRIES {
        return;
    }
    if index >= entries.len() {
        entries.resize(index + 1, opaque_entry(Rgb::BLACK));
    }
    entries[index] = entry;
}

/// Appends the palette in the new form and then in the old one, as Aseprite does for the sake of
/// older readers. The attachments follow both.
pub fn write(output: &mut Vec<u8>, palette: &Palette, alpha: &[u8], attachments: &[u8]) {
    chunk::write(output, chunk::PALETTE, &encode_new_form(palette, alpha), &[]);
    chunk::write(output, chunk::OLD_PALETTE, &encode_old_form(palette), attachments);
}

fn encode_new_form(palette: &Palette, alpha: &[u8]) -> Vec<u8> {
    let first_index = 0u32;
    let last_index = u32::from(palette.last_index());
    let entry_flags = 0u16;

    let mut content = Vec::new();
    content.extend((palette.len() as u32).to_le_bytes());
    content.extend(first_index.to_le_bytes());
    content.extend(last_index.to_le_bytes());
    content.extend([0; RESERVED_LENGTH]);
    for (index, &Rgb(channels)) in palette.colors().iter().enumerate() {
        content.extend(entry_flags.to_le_bytes());
        content.extend(channels);
        content.push(alpha.get(index).copied().unwrap_or(255));
    }
    content
}

fn encode_old_form(palette: &Palette) -> Vec<u8> {
    let packet_count = 1u16;
    let skip = 0;
    // 256 wraps round to 0, which is how the format writes it.
    let count = palette.len() as u8;

    let mut content = Vec::new();
    content.extend(packet_count.to_le_bytes());
    content.extend([skip, count]);
    content.extend(palette.to_bytes(palette.len(), Depth::FULL));
    content
}
