//! Encoding FLI and FLC: the first frame whole, and of the others only what changes.

use super::header::{Header, Variant};
use super::{chunk, pack};
use crate::codec::{EncodeContext, Feature, Result};
use crate::picture::Size;
use crate::task;

pub(super) fn encode(context: &mut EncodeContext, variant: Variant) -> Result<Vec<u8>> {
    let document = context.document;
    let size = document.size();
    let frame_count = document.frame_count();
    if variant == Variant::Fli && size != Size::MCGA {
        context.warn("Animator and many players take only 320×200 in an FLI; FLC allows any size");
    }

    // The header holds the length of the file, so it is filled in last.
    let mut file = vec![0; Header::LENGTH];
    let mut previous = context.frame(0);
    let first_frame = [palette_chunk(context, variant), pack::whole_frame(&previous)];
    file.extend(chunk::encode_frame(&first_frame));
    let second_frame_offset = file.len();

    for number in 1..=frame_count {
        task::cancel_point(size.area());
        // The last of these is the ring frame, which shows the first frame again.
        let current = context.frame(number % frame_count);
        let changes = pack::changes(&previous, &current);
        file.extend(chunk::encode_frame(changes.as_slice()));
        previous = current;
    }

    let speed = choose_speed(context, variant);
    let header = Header { variant, frame_count: frame_count as u16, size, speed };
    let header = header.to_bytes(file.len(), second_frame_offset);
    file[..Header::LENGTH].copy_from_slice(&header);
    Ok(file)
}

/// The chunk that sets all 256 colours.
fn palette_chunk(context: &EncodeContext, variant: Variant) -> Vec<u8> {
    let packet_count = 1u16;
    let skip = 0;
    // A count of zero means 256.
    let count = 0;

    let mut content = Vec::new();
    content.extend(packet_count.to_le_bytes());
    content.extend([skip, count]);
    content.extend(context.document.palette.to_bytes(256, context.capabilities.depth));
    match variant {
        Variant::Fli => chunk::encode(chunk::COLOR_64, &content),
        Variant::Flc => chunk::encode(chunk::COLOR_256, &content),
    }
}

/// The one speed that the file has, which is nearest to the median of the frames' durations.
/// Reports it if any frame's duration changes.
fn choose_speed(context: &mut EncodeContext, variant: Variant) -> u32 {
    let frames = &context.document.stack.frames;
    let mut durations: Vec<u32> = frames.iter().map(|frame| frame.milliseconds).collect();
    durations.sort_unstable();
    let median = durations[durations.len() / 2];

    let speed = variant.milliseconds_to_speed(median);
    let milliseconds = variant.speed_to_milliseconds(speed);
    if frames.len() > 1 && durations.iter().any(|&duration| duration != milliseconds) {
        context.warn_lost(
            Feature::Durations,
            format!("every frame now lasts {milliseconds} ms, since the file has one speed"),
        );
    }
    speed
}
