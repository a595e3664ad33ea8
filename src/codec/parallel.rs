//! Coding the parts of a large picture on several cores.

use std::ops::ControlFlow;
use std::sync::mpsc;
use std::thread;

/// Copying the results together is what limits it beyond this.
const MOST_THREADS: usize = 4;
/// Fewer parts are not worth starting threads for.
const FEWEST_PARTS: usize = 4;

/// Hands each part with what `work` makes of it to `take`, in order, until that breaks off.
pub(super) fn in_order<P: Sync, T: Send>(
    parts: &[P],
    work: impl Fn(&P) -> T + Sync,
    mut take: impl FnMut(&P, T) -> ControlFlow<()>,
) {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    let threads = if parts.len() < FEWEST_PARTS { 0 } else { cores().min(MOST_THREADS) };
    thread::scope(|scope| {
        let start = |first| {
            let ((done, results), work) = (mpsc::sync_channel(2), &work);
            let run = move || {
                parts.iter().skip(first).step_by(threads).all(|part| done.send(work(part)).is_ok())
            };
            thread::Builder::new().spawn_scoped(scope, run).ok();
            results
        };
        let results: Vec<_> = (0..threads).map(start).collect();
        let mut turns = results.iter().cycle();
        // Where there is no thread, or none could be started, the work is done here.
        _ = parts.iter().try_for_each(|part| {
            take(
                part,
                turns.next().and_then(|results| results.recv().ok()).unwrap_or_else(|| work(part)),
            )
        });
    });
}
