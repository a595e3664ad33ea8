//! Encoding FLI and FLC: the first frame whole, and of the others what changes.

use super::{
    BYTE_CHANGES, COLORS, FLC_MAGIC, FRAME, HEADER_BYTES, RUNS, TICKS_A_SECOND, VGA_COLORS,
};
use crate::codec::{Feature, Result, Writing};
use crate::picture::{Bitmap, Size};

const LONGEST: usize = 127;
/// The header's flags for a file that is finished and has the frame that leads back to the first.
const FINISHED: u16 = 3;

pub(super) fn chunk(kind: u16, content: &[u8]) -> Vec<u8> {
    let length = 6 + content.len().next_multiple_of(2);
    [&(length as u32).to_le_bytes()[..], &kind.to_le_bytes(), content, &[0][..content.len() % 2]]
        .concat()
}

fn frame(chunks: &[Vec<u8>]) -> Vec<u8> {
    chunk(FRAME, &[&[chunks.len() as u8][..], &[0; 9], &chunks.concat()].concat())
}

/// Pixels as runs of one index and stretches between those, each with whether it is a run.
fn packets(mut pixels: &[u8]) -> impl Iterator<Item = (&[u8], bool)> {
    std::iter::from_fn(move || {
        let part = &pixels[..pixels.len().min(LONGEST)];
        let run = part.chunk_by(|a, b| a == b).next()?.len();
        let length = if run >= 3 {
            run
        } else {
            part.windows(3)
                .position(|three| three[0] == three[1] && three[1] == three[2])
                .unwrap_or(part.len())
        };
        Some((pixels.split_off(..length)?, run >= 3))
    })
}

fn whole(bitmap: &Bitmap) -> Vec<u8> {
    let mut content = Vec::new();
    for row in bitmap.rows() {
        content.push(packets(row).count() as u8);
        for (pixels, is_run) in packets(row) {
            if is_run {
                content.extend([pixels.len() as u8, pixels[0]]);
            } else {
                content.push((pixels.len() as u8).wrapping_neg());
                content.extend(pixels);
            }
        }
    }
    chunk(RUNS, &content)
}

/// None if it takes more packets than a row can have.
fn changed_row(old: &[u8], new: &[u8]) -> Option<Vec<u8>> {
    let (mut content, mut count, mut x) = (vec![0], 0u8, 0);
    let is_same = |at: usize| old.get(at) == new.get(at);
    while let Some(gap) = (x..new.len()).position(|at| !is_same(at)) {
        // A longer gap is crossed by writing a pixel as it is.
        let mut skip = gap.min(255);
        let start = x + skip;
        x = (start + 1..new.len()).find(|&at| (at..at + 3).all(is_same)).unwrap_or(new.len());
        for (pixels, is_run) in packets(&new[start..x]) {
            count = count.checked_add(1)?;
            content.push(std::mem::take(&mut skip) as u8);
            if is_run {
                content.extend([(pixels.len() as u8).wrapping_neg(), pixels[0]]);
            } else {
                content.push(pixels.len() as u8);
                content.extend(pixels);
            }
        }
    }
    content[0] = count;
    Some(content)
}

/// The chunk that turns one bitmap into another, unless they are the same.
fn changes(old: &Bitmap, new: &Bitmap) -> Option<Vec<u8>> {
    let rows = || old.rows().zip(new.rows());
    let (first, last) =
        (rows().position(|(old, new)| old != new)?, rows().rposition(|(old, new)| old != new)?);
    let changed: Option<Vec<_>> =
        rows().take(last + 1).skip(first).map(|(old, new)| changed_row(old, new)).collect();
    let head = [first, last + 1 - first].map(|number| (number as u16).to_le_bytes()).concat();
    let changed = changed.map(|rows| chunk(BYTE_CHANGES, &[head, rows.concat()].concat()));
    changed.into_iter().chain([whole(new)]).min_by_key(Vec::len)
}

/// The one speed that the file has, in its own unit.
fn speed(writing: &mut Writing, is_flc: bool) -> u32 {
    let frames = &writing.document.stack.frames;
    let mut all: Vec<u32> = frames.iter().map(|frame| frame.milliseconds).collect();
    all.sort_unstable();
    let usual = all[all.len() / 2];
    let ticks =
        ((u64::from(usual) * u64::from(TICKS_A_SECOND) + 500) / 1000).min(u16::MAX.into()) as u32;
    let kept = if is_flc { usual } else { (ticks * 1000 + TICKS_A_SECOND / 2) / TICKS_A_SECOND };
    if frames.len() > 1 && all.iter().any(|&own| own != kept) {
        writing.lose(
            Feature::Durations,
            format!("every frame now lasts {kept} ms, since the file has one speed"),
        );
    }
    if is_flc { usual } else { ticks }
}

pub(super) fn encode(writing: &mut Writing, magic: u16) -> Result<Vec<u8>> {
    let (document, is_flc) = (writing.document, magic == FLC_MAGIC);
    if !is_flc && document.size() != Size::MCGA {
        writing.warn("Animator and many players take only 320×200 in an FLI; an FLC has any size");
    }
    let colors =
        [&[1, 0, 0, 0], &document.palette.to_bytes(256, writing.capabilities.depth)[..]].concat();
    let (mut file, mut now) = (vec![0; HEADER_BYTES], writing.frame(0));
    file.extend(frame(&[chunk(if is_flc { COLORS } else { VGA_COLORS }, &colors), whole(&now)]));
    let second = file.len();
    for number in (1..document.frame_count()).chain([0]) {
        let next = writing.frame(number);
        file.extend(frame(changes(&now, &next).as_slice()));
        now = next;
    }

    let (size, length) = (document.size(), file.len() as u32);
    let words = [
        magic,
        document.frame_count() as u16,
        size.width() as u16,
        size.height() as u16,
        8,
        if is_flc { FINISHED } else { 0 },
    ];
    file[..20].copy_from_slice(
        &[
            &length.to_le_bytes()[..],
            &words.map(u16::to_le_bytes).concat(),
            &speed(writing, is_flc).to_le_bytes(),
        ]
        .concat(),
    );
    if is_flc {
        // The shape of a pixel, and where the first two frames start.
        file[38..42].copy_from_slice(if size == Size::MCGA {
            &[6, 0, 5, 0]
        } else {
            &[1, 0, 1, 0]
        });
        file[80..88]
            .copy_from_slice(&[HEADER_BYTES as u32, second as u32].map(u32::to_le_bytes).concat());
    }
    Ok(file)
}
