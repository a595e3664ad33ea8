//! Flow control: sending no more than the link to the terminal can take.
//!
//! sshd buffers megabytes, so a finished write says nothing about what has arrived. Output is
//! therefore cut into chunks, each of which ends with a request for the cursor position, and the
//! reply proves that the chunk has arrived. The bytes in flight are limited to a window, as in TCP,
//! which follows the link's speed so that they never queue for long. A frame that is larger than
//! the window goes in parts, each taken from the newest picture.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::sequences::REQUEST_POSITION;

/// What a control sequence starts with.
const CSI: &[u8] = b"\x1b[";

/// A request follows after about this many bytes at most, so that replies keep coming on a slow
/// link.
const MAX_CHUNK_SIZE: usize = 8 * 1024;
/// A window holds at least this many chunks, which keeps the link busy while replies travel.
const CHUNKS_PER_WINDOW: usize = 4;
const MIN_WINDOW: usize = 4 * 1024;
const MAX_WINDOW: usize = 4 * 1024 * 1024;

/// How long bytes may queue, on top of the round trip.
const MAX_QUEUE_DELAY: Duration = Duration::from_millis(100);
/// A quicker reply counts as having taken this long, so that speeds stay finite.
const MIN_REPLY_TIME: Duration = Duration::from_micros(100);
/// A link counts as slow if it carries fewer bytes a second than this.
const SLOW_BYTES_PER_SECOND: f64 = 300_000.0;
/// Whether the link is slow is judged only when at least this many bytes were in flight.
const MIN_BYTES_TO_JUDGE_SPEED: usize = 2 * MAX_CHUNK_SIZE;

/// After this long without a reply, on top of two round trips, the replies are not coming.
const REPLY_TIMEOUT: Duration = Duration::from_secs(2);
/// One timeout may mean that replies were lost. This many in a row mean that the terminal has
/// stopped answering.
const TIMEOUTS_UNTIL_SILENT: u8 = 2;
/// A silent terminal is sent no further requests once it has left this many unanswered.
const MAX_UNANSWERED: usize = 512;

/// Output that has been sent with a request at its end, and whose reply has not come yet.
struct SentChunk {
    size: usize,
    sent_at: Instant,
    /// How many bytes were in flight when the chunk was sent, its own included.
    in_flight_when_sent: usize,
}

/// Tracks which output has reached the terminal, and decides how much more may be sent.
pub struct Pacer {
    /// The chunks in flight, oldest first.
    unanswered: VecDeque<SentChunk>,
    bytes_in_flight: usize,
    /// How many bytes may be in flight at once.
    window: usize,
    /// The time that the quickest reply has taken, or `None` while the terminal does not answer.
    round_trip: Option<Duration>,
    last_reply_at: Instant,
    timeouts_in_a_row: u8,
    is_slow: bool,
}

impl Pacer {
    pub fn new(now: Instant) -> Self {
        Self {
            unanswered: VecDeque::new(),
            bytes_in_flight: 0,
            window: CHUNKS_PER_WINDOW * MAX_CHUNK_SIZE,
            round_trip: None,
            last_reply_at: now,
            timeouts_in_a_row: 0,
            is_slow: false,
        }
    }

    /// The time that the quickest reply has taken, or `None` while the terminal does not answer.
    pub fn round_trip(&self) -> Option<Duration> {
        self.round_trip
    }

    /// Whether the link has been found so slow that the user can watch a frame arrive.
    pub fn is_slow(&self) -> bool {
        self.is_slow
    }

    /// Whether every request has been answered or given up on.
    pub fn has_all_replies(&self) -> bool {
        self.unanswered.is_empty()
    }

    fn chunk_size(&self) -> usize {
        (self.window / CHUNKS_PER_WINDOW).min(MAX_CHUNK_SIZE)
    }

    /// How many bytes may be sent now, or `None` if the window is nearly full. There is no limit
    /// for a terminal that does not answer.
    pub fn available_bytes(&self) -> Option<usize> {
        if self.round_trip.is_none() {
            return Some(usize::MAX);
        }
        let available = self.window.saturating_sub(self.bytes_in_flight);
        if available < self.chunk_size() { None } else { Some(available) }
    }

    /// Returns `bytes` with a request for the cursor position after each chunk, and counts them as
    /// in flight. The caller must send the result.
    pub fn add_position_requests(&mut self, bytes: &[u8], now: Instant) -> Vec<u8> {
        const SPACE_FOR_REQUESTS: usize = 256;
        let mut output = Vec::with_capacity(bytes.len() + SPACE_FOR_REQUESTS);
        let mut rest = bytes;
        while !rest.is_empty() {
            let size = self.first_chunk_length(rest);
            output.extend(&rest[..size]);
            rest = &rest[size..];

            let is_worth_asking =
                self.round_trip.is_some() || self.unanswered.len() < MAX_UNANSWERED;
            if is_worth_asking {
                output.extend(REQUEST_POSITION.as_bytes());
                self.bytes_in_flight += size;
                let chunk =
                    SentChunk { size, sent_at: now, in_flight_when_sent: self.bytes_in_flight };
                self.unanswered.push_back(chunk);
            }
        }
        output
    }

    /// A chunk ends just before a control sequence, so that a request never lands inside one.
    fn first_chunk_length(&self, bytes: &[u8]) -> usize {
        let min_length = self.chunk_size();
        match bytes.windows(CSI.len()).skip(min_length).position(|window| window == CSI) {
            Some(extra_length) => min_length + extra_length,
            None => bytes.len(),
        }
    }

    /// Records a cursor position report, which shows that the oldest chunk has arrived.
    pub fn record_reply(&mut self, now: Instant) {
        self.last_reply_at = now;
        self.timeouts_in_a_row = 0;
        let Some(chunk) = self.unanswered.pop_front() else { return };
        self.bytes_in_flight -= chunk.size;

        let reply_time = (now - chunk.sent_at).max(MIN_REPLY_TIME);
        let round_trip = match self.round_trip {
            Some(quickest) => quickest.min(reply_time),
            None => reply_time,
        };
        self.round_trip = Some(round_trip);

        let delivered = chunk.in_flight_when_sent;
        if delivered >= MIN_BYTES_TO_JUDGE_SPEED {
            let transfer_time = reply_time - round_trip;
            let bytes_per_second = delivered as f64 / transfer_time.as_secs_f64();
            self.is_slow = bytes_per_second < SLOW_BYTES_PER_SECOND;
        }
        self.resize_window(delivered, reply_time, round_trip + MAX_QUEUE_DELAY);
    }

    /// Fits the window to what the link would deliver in `allowed_time`, given that it has just
    /// delivered some bytes in `reply_time`.
    fn resize_window(&mut self, delivered: usize, reply_time: Duration, allowed_time: Duration) {
        let deliverable = (delivered as f64 * allowed_time.div_duration_f64(reply_time)) as usize;
        let window = if reply_time < allowed_time {
            // A quick reply shows only that the link is at least this fast.
            self.window.max(deliverable)
        } else {
            self.window.min(deliverable)
        };
        self.window = window.clamp(MIN_WINDOW, MAX_WINDOW);
    }

    /// When to stop waiting for replies, or `None` if none are expected.
    pub fn deadline(&self) -> Option<Instant> {
        let oldest_chunk = self.unanswered.front()?;
        let round_trip = self.round_trip?;
        let waiting_since = oldest_chunk.sent_at.max(self.last_reply_at);
        Some(waiting_since + REPLY_TIMEOUT + 2 * round_trip)
    }

    /// Stops waiting for the replies that are due. Call this once the deadline has passed.
    pub fn give_up(&mut self) {
        self.unanswered.clear();
        self.bytes_in_flight = 0;
        self.timeouts_in_a_row += 1;
        if self.timeouts_in_a_row >= TIMEOUTS_UNTIL_SILENT {
            self.round_trip = None;
            self.timeouts_in_a_row = 0;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How a simulated link fared under a sender that never runs out of output.
    #[derive(Debug)]
    struct LinkUse {
        /// The share of the link's capacity that was used.
        utilization: f64,
        /// How long the last chunk had to queue.
        queue_delay: Duration,
    }

    /// Sends as much as the pacer allows over a simulated link.
    fn saturate_link(bytes_per_second: f64) -> LinkUse {
        const RUNNING_TIME: Duration = Duration::from_secs(5);
        const ROUND_TRIP: Duration = Duration::from_millis(100);
        const GREETING_SIZE: usize = 100;

        let start = Instant::now();
        let mut pacer = Pacer::new(start);
        let mut now = start;
        let mut link_free_at = start;
        let mut reply_times = VecDeque::new();
        let mut total_sent = 0;
        while now < start + RUNNING_TIME {
            let available = match pacer.round_trip() {
                Some(_) => pacer.available_bytes(),
                None if total_sent == 0 => Some(GREETING_SIZE),
                None => None,
            };
            if let Some(available) = available {
                let size = available.min(pacer.chunk_size());
                pacer.add_position_requests(&vec![b' '; size], now);
                let transfer_time = Duration::from_secs_f64(size as f64 / bytes_per_second);
                link_free_at = link_free_at.max(now) + transfer_time;
                reply_times.push_back(link_free_at + ROUND_TRIP);
                total_sent += size;
            } else {
                now = reply_times.pop_front().unwrap();
                pacer.record_reply(now);
            }
        }

        let capacity = bytes_per_second * RUNNING_TIME.as_secs_f64();
        LinkUse {
            utilization: total_sent as f64 / capacity,
            queue_delay: link_free_at.saturating_duration_since(now),
        }
    }

    #[test]
    fn the_link_is_kept_busy_and_its_queue_short() {
        for bytes_per_second in [32_000.0, 125_000.0, 2_000_000.0] {
            let link = saturate_link(bytes_per_second);
            assert!(link.utilization > 0.7, "{bytes_per_second}: {link:?}");
            assert!(link.queue_delay < Duration::from_millis(250), "{bytes_per_second}: {link:?}");
        }
    }

    #[test]
    fn a_terminal_that_has_never_answered_is_not_waited_for() {
        let now = Instant::now();
        let mut pacer = Pacer::new(now);
        pacer.add_position_requests(&vec![b' '; 1024 * 1024], now);
        assert_eq!(pacer.available_bytes(), Some(usize::MAX));
        assert_eq!(pacer.deadline(), None);
    }

    #[test]
    fn a_terminal_that_stops_answering_is_waited_for_only_twice() {
        let now = Instant::now();
        let mut pacer = Pacer::new(now);
        pacer.add_position_requests(b"greeting", now);
        pacer.record_reply(now);

        for _ in 0..2 {
            pacer.add_position_requests(&vec![b' '; MAX_WINDOW], now);
            assert_eq!(pacer.available_bytes(), None);
            assert!(pacer.deadline().is_some());
            pacer.give_up();
        }
        assert_eq!(pacer.round_trip(), None);
        assert_eq!(pacer.available_bytes(), Some(usize::MAX));
    }
}
