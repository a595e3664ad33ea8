//! Coding the parts of a large picture on several cores.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver};
use std::thread;

/// With more threads than this, the speed is limited by copying their results together.
const MAX_THREADS: usize = 4;
/// Fewer parts than this are not worth starting threads for.
const MIN_PARTS: usize = 4;
/// How many results a thread may have ready before it waits for them to be consumed.
const QUEUE_LENGTH: usize = 2;

/// Runs `work` on each part, on several threads. Calls `consume` on this thread with each part and
/// its result, in order, until it returns `Break`.
pub(super) fn map_in_order<P: Sync, T: Send>(
    parts: &[P],
    work: impl Fn(&P) -> T + Sync,
    mut consume: impl FnMut(&P, T) -> ControlFlow<()>,
) {
    let thread_count = thread_count_for(parts.len());
    let work = &work;
    thread::scope(|scope| {
        // The threads take the parts in turn, so reading their queues in turn restores the order.
        let mut queues: Vec<Receiver<T>> = Vec::with_capacity(thread_count);
        for first_part in 0..thread_count {
            let (sender, queue) = mpsc::sync_channel(QUEUE_LENGTH);
            let worker = move || {
                for part in parts.iter().skip(first_part).step_by(thread_count) {
                    if sender.send(work(part)).is_err() {
                        break;
                    }
                }
            };
            // If the thread cannot be started, its sender is dropped, which is handled below.
            _ = thread::Builder::new().spawn_scoped(scope, worker);
            queues.push(queue);
        }

        let mut queues_in_turn = queues.iter().cycle();
        for part in parts {
            let result = match queues_in_turn.next().map(Receiver::recv) {
                Some(Ok(result)) => result,
                // There is no thread for this part, so the work is done here.
                Some(Err(_)) | None => work(part),
            };
            if consume(part, result).is_break() {
                break;
            }
        }
    });
}

/// How many threads to start, which is none for a small picture.
fn thread_count_for(part_count: usize) -> usize {
    if part_count < MIN_PARTS {
        return 0;
    }
    let cores = thread::available_parallelism().map_or(1, usize::from);
    cores.min(MAX_THREADS)
}
