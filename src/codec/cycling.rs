//! Turning colour cycles into frames, for programs that do not play cycles.

use super::{Result, unfit};
use crate::picture::{Cycle, Document, Frame, Metadata, Stack};

/// The shortest frame duration that browsers honour.
const TICK_MILLISECONDS: u32 = 20;
/// The longest loop that is tried, unless one turn of the slowest cycle takes longer.
const MAX_LOOP_SECONDS: f64 = 12.0;
/// A loop of more ticks than this is sampled less often than every tick.
const MAX_FRAMES: f64 = 600.0;
/// The share by which a cycle's speed may be changed for the sake of a short loop.
const SPEED_TOLERANCE: f64 = 0.05;

/// Makes an animation of one loop of the colour cycles on a frame. Its palette stays fixed, and the
/// indices of its pixels change instead.
pub(crate) fn animation(document: &Document, frame: usize) -> Result<Document> {
    let cycles: Vec<Cycle> = document.meta.moving_cycles().copied().collect();
    if cycles.is_empty() {
        return Err(unfit("the picture has no colour cycles"));
    }

    let seconds = loop_seconds(&cycles);
    let tick_count = (1000.0 * seconds / f64::from(TICK_MILLISECONDS)).round().max(1.0);
    let ticks_per_sample = (tick_count / MAX_FRAMES).ceil();
    let sample_count = (tick_count / ticks_per_sample) as usize;
    let tables = sample_loop(&cycles, seconds, sample_count);

    // Equal samples in a row become one longer frame.
    let runs: Vec<&[[u8; 256]]> = tables.chunk_by(|a, b| a == b).collect();
    Stack::check_limits(document.size(), runs.len(), 1)?;
    let bitmap = document.flatten(frame);
    let mut frames = Vec::with_capacity(runs.len());
    for run in runs {
        let milliseconds = run.len() as u32 * ticks_per_sample as u32 * TICK_MILLISECONDS;
        frames.push(Frame { milliseconds, ..Frame::new([bitmap.remapped(&run[0])]) });
    }

    let meta = Metadata {
        transparent: document.transparent(),
        comment: document.comment().into(),
        ..Metadata::default()
    };
    Ok(Document { palette: document.palette.clone(), meta, stack: Stack::of_one_layer(frames) })
}

/// Samples a loop at even intervals. Each sample is a table from a pixel's index to the index whose
/// colour the pixel shows at that moment.
fn sample_loop(cycles: &[Cycle], loop_seconds: f64, sample_count: usize) -> Vec<[u8; 256]> {
    let mut tables = Vec::with_capacity(sample_count);
    for sample in 0..sample_count {
        let mut table: [u8; 256] = std::array::from_fn(|index| index as u8);
        for cycle in cycles {
            let turns_per_loop = (loop_seconds / seconds_per_turn(cycle)).round() as usize;
            let steps_per_loop = turns_per_loop * cycle.range.len();
            cycle.rotate(&mut table, steps_per_loop * sample / sample_count);
        }
        tables.push(table);
    }
    tables
}

/// Finds a short time in which every cycle makes a whole number of turns, or nearly so.
fn loop_seconds(cycles: &[Cycle]) -> f64 {
    let slowest_turn = cycles.iter().map(seconds_per_turn).fold(0.0, f64::max);
    let max_turns = ((MAX_LOOP_SECONDS / slowest_turn) as u32).max(1);
    let candidates = (1..=max_turns).map(|turns| slowest_turn * f64::from(turns));

    // All errors within the tolerance count as equal, so that the first such candidate wins.
    let cost = |seconds: f64| worst_speed_error(cycles, seconds).max(SPEED_TOLERANCE);
    candidates.min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(slowest_turn)
}

/// The largest share by which a cycle's speed must change for it to make whole turns in a loop.
fn worst_speed_error(cycles: &[Cycle], loop_seconds: f64) -> f64 {
    let mut worst: f64 = 0.0;
    for cycle in cycles {
        let turns = loop_seconds / seconds_per_turn(cycle);
        let error = (turns.round() / turns - 1.0).abs();
        worst = worst.max(error);
    }
    worst
}

/// The time after which a cycle's colours are back where they started.
fn seconds_per_turn(cycle: &Cycle) -> f64 {
    cycle.range.len() as f64 / cycle.steps_per_second()
}
