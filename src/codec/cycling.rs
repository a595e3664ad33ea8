//! Colour cycles as frames, for programs that do not play them.

use super::{Result, unfit};
use crate::picture::{Cycle, Document, Frame, Metadata, Stack};

/// The shortest frame that browsers honour.
const TICK_MILLISECONDS: u32 = 20;
const LONGEST_SECONDS: f64 = 12.0;
const MOST_FRAMES: f64 = 600.0;
/// By how much a cycle's speed may change for the sake of a short loop.
const TOLERANCE: f64 = 0.05;

fn period(cycle: &Cycle) -> f64 {
    cycle.range.len() as f64 / cycle.steps_a_second()
}

/// A time in which every cycle goes round a whole number of times, or nearly.
fn loop_seconds(cycles: &[Cycle]) -> f64 {
    let slowest = cycles.iter().map(period).fold(0.0, f64::max);
    let error = |seconds: f64| {
        cycles
            .iter()
            .map(|cycle| seconds / period(cycle))
            .map(|turns| (turns.round() / turns - 1.0).abs())
            .fold(TOLERANCE, f64::max)
    };
    let candidates =
        (1..=((LONGEST_SECONDS / slowest) as u32).max(1)).map(|turns| slowest * f64::from(turns));
    candidates.min_by(|&a, &b| error(a).total_cmp(&error(b))).unwrap_or(slowest)
}

/// One loop of a frame's cycles. The palette stands still, and the indices move.
pub(crate) fn animation(document: &Document, frame: usize) -> Result<Document> {
    let cycles: Vec<Cycle> = document.meta.moving_cycles().copied().collect();
    if cycles.is_empty() {
        return Err(unfit("the picture has no colour cycles"));
    }
    let seconds = loop_seconds(&cycles);
    let ticks = (1000.0 * seconds / f64::from(TICK_MILLISECONDS)).round().max(1.0);
    let stride = (ticks / MOST_FRAMES).ceil();
    let (count, mut states) = ((ticks / stride) as usize, Vec::new());
    for tick in 0..count {
        let mut table: [u8; 256] = std::array::from_fn(|index| index as u8);
        for cycle in &cycles {
            cycle.turn(
                &mut table,
                (seconds / period(cycle)).round() as usize * cycle.range.len() * tick / count,
            );
        }
        states.push(table);
    }
    let runs = states.chunk_by(|a, b| a == b);
    Stack::check(document.size(), runs.clone().count(), 1)?;
    let bitmap = document.flatten(frame);
    let frames = runs.map(|run| Frame {
        milliseconds: run.len() as u32 * stride as u32 * TICK_MILLISECONDS,
        ..Frame::new([bitmap.translated(&run[0])])
    });
    let meta = Metadata {
        transparent: document.transparent(),
        comment: document.comment().into(),
        ..Metadata::default()
    };
    Ok(Document {
        palette: document.palette.clone(),
        meta,
        stack: Stack::of_one_layer(frames.collect()),
    })
}
