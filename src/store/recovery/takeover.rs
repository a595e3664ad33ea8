//! Asking another editor for its work, and waiting for the answer.

use std::time::{Duration, Instant};

use super::slot_file::{SlotFile, check_work_exists};
use super::slot_lock;
use super::takeover_socket::request_takeover;
use crate::store::error::Result;
use crate::task;

/// How long the other editor may show no sign of life. A recovery file that grows is such a sign.
const TIMEOUT: Duration = Duration::from_secs(3);
const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// What an editor does when it is asked for its work.
pub enum TakeoverAnswer {
    /// It has written its latest state and left, or was gone already.
    Left,
    /// It cannot write its work, for this reason, and so keeps it.
    Refused(String),
    /// It does not answer, because it is suspended or runs on another machine.
    Silent,
}

/// Asks the editor that has a slot to write its latest state and leave, and waits until it has.
pub fn ask_to_leave(id: &str) -> Result<TakeoverAnswer> {
    check_work_exists(id)?;
    // An editor must not ask itself to leave.
    let mut request = if slot_lock::is_ours(id) { None } else { request_takeover(id) };

    let mut last_sign_of_life = Instant::now();
    let mut last_length = None;
    while slot_lock::is_locked(id) {
        let Some(request) = &mut request else { return Ok(TakeoverAnswer::Silent) };
        if last_sign_of_life.elapsed() >= TIMEOUT {
            return Ok(TakeoverAnswer::Silent);
        }
        if let Some(reason) = request.refusal() {
            return Ok(TakeoverAnswer::Refused(reason));
        }

        task::checkpoint();
        std::thread::sleep(POLL_INTERVAL);
        let length = SlotFile::NewWork.path(id).metadata().ok().map(|metadata| metadata.len());
        if length != last_length {
            last_length = length;
            last_sign_of_life = Instant::now();
        }
    }
    Ok(TakeoverAnswer::Left)
}
