//! Sending no more than the terminal can take.
//!
//! sshd buffers megabytes, so a finished write says nothing. Every piece sent ends with a
//! request for the cursor position, and the reply proves that the piece has arrived. The bytes
//! on their way are held to a window, which follows the link's speed so that they never queue
//! for long. A frame larger than the window goes in parts, each from the newest picture.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

const REQUEST: &[u8] = b"\x1b[6n";
/// A request follows at least every so many bytes, so that replies keep coming on a slow link.
const PIECE: usize = 8 << 10;
const SMALLEST_WINDOW: usize = 4 << 10;
const LARGEST_WINDOW: usize = 4 << 20;
/// How long bytes may queue, beyond the round trip.
const QUEUEING: Duration = Duration::from_millis(100);
/// Bytes a second.
const SLOW: f64 = 300_000.0;
/// How long without any reply means that they are not coming.
const SILENCE: Duration = Duration::from_secs(2);
/// A terminal that has left this many requests unanswered is not asked further.
const MOST_UNANSWERED: usize = 512;

struct Piece {
    bytes: usize,
    sent: Instant,
    /// The bytes on their way when it was sent, itself included.
    behind: usize,
}

pub struct Pacer {
    unanswered: VecDeque<Piece>,
    in_flight: usize,
    window: usize,
    /// The quickest reply so far; none while the terminal does not answer.
    round_trip: Option<Duration>,
    last_reply: Instant,
    /// How often in a row the replies have been given up on.
    silences: u8,
    is_slow: bool,
}

impl Pacer {
    pub fn new(now: Instant) -> Self {
        Self {
            unanswered: VecDeque::new(),
            in_flight: 0,
            window: 4 * PIECE,
            round_trip: None,
            last_reply: now,
            silences: 0,
            is_slow: false,
        }
    }

    pub fn round_trip(&self) -> Option<Duration> {
        self.round_trip
    }

    /// Whether the link has been seen to take so long that a frame is watched arriving.
    pub fn is_slow(&self) -> bool {
        self.is_slow
    }

    pub fn is_settled(&self) -> bool {
        self.unanswered.is_empty()
    }

    /// Several pieces to a window keep the link busy while replies travel.
    fn piece(&self) -> usize {
        (self.window / 4).min(PIECE)
    }

    /// How many bytes may be sent now; none if the window is nearly full.
    pub fn room(&self) -> Option<usize> {
        match self.round_trip {
            None => Some(usize::MAX),
            Some(_) => Some(self.window.saturating_sub(self.in_flight))
                .filter(|&room| room >= self.piece()),
        }
    }

    /// Adds the requests to bytes that are about to be sent.
    pub fn mark(&mut self, mut bytes: &[u8], now: Instant) -> Vec<u8> {
        let mut marked = Vec::with_capacity(bytes.len() + 256);
        while !bytes.is_empty() {
            // Cut before a control sequence, never inside one.
            let piece = self.piece();
            let cut = bytes
                .windows(2)
                .skip(piece)
                .position(|pair| pair == b"\x1b[")
                .map_or(bytes.len(), |at| at + piece);
            marked.extend(&bytes[..cut]);
            bytes = &bytes[cut..];
            if self.round_trip.is_some() || self.unanswered.len() < MOST_UNANSWERED {
                marked.extend(REQUEST);
                self.in_flight += cut;
                self.unanswered.push_back(Piece { bytes: cut, sent: now, behind: self.in_flight });
            }
        }
        marked
    }

    /// A reply has come.
    pub fn answered(&mut self, now: Instant) {
        (self.last_reply, self.silences) = (now, 0);
        let Some(piece) = self.unanswered.pop_front() else { return };
        self.in_flight -= piece.bytes;
        let took = (now - piece.sent).max(Duration::from_micros(100));
        let round_trip = self.round_trip.map_or(took, |quickest| quickest.min(took));
        self.round_trip = Some(round_trip);
        if piece.behind >= 2 * PIECE {
            self.is_slow = piece.behind as f64 / (took - round_trip).as_secs_f64() < SLOW;
        }
        // What the link would deliver in the time allowed, at the speed that this piece saw.
        // A quick reply only shows that the link is at least that fast.
        let allowed = round_trip + QUEUEING;
        let deliverable = (piece.behind as f64 * allowed.div_duration_f64(took)) as usize;
        let window = if took < allowed {
            self.window.max(deliverable)
        } else {
            self.window.min(deliverable)
        };
        self.window = window.clamp(SMALLEST_WINDOW, LARGEST_WINDOW);
    }

    /// When to stop waiting for the replies that are due.
    pub fn deadline(&self) -> Option<Instant> {
        Some(self.unanswered.front()?.sent.max(self.last_reply) + SILENCE + 2 * self.round_trip?)
    }

    /// Once, replies may have been lost. Twice, the terminal has stopped answering.
    pub fn give_up(&mut self) {
        self.unanswered.clear();
        self.in_flight = 0;
        self.silences += 1;
        if self.silences >= 2 {
            (self.round_trip, self.silences) = (None, 0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Sends as much as is allowed for five simulated seconds over a link with a 100 ms round
    /// trip. Returns the share of the link that was used, and the last piece's delay.
    fn saturate(bytes_a_second: f64) -> (f64, Duration) {
        let start = Instant::now();
        let (mut pacer, mut replies) = (Pacer::new(start), VecDeque::new());
        let (mut now, mut link_free, mut total) = (start, start, 0);
        while now < start + Duration::from_secs(5) {
            let room = if total == 0 { Some(100) } else { pacer.round_trip().and(pacer.room()) };
            if let Some(bytes) = room.map(|room| room.min(pacer.piece())) {
                pacer.mark(&vec![b' '; bytes], now);
                link_free =
                    link_free.max(now) + Duration::from_secs_f64(bytes as f64 / bytes_a_second);
                replies.push_back(link_free + Duration::from_millis(100));
                total += bytes;
            } else {
                now = replies.pop_front().unwrap();
                pacer.answered(now);
            }
        }
        (total as f64 / bytes_a_second / 5.0, link_free.saturating_duration_since(now))
    }

    #[test]
    fn the_link_is_kept_busy_and_its_queue_short() {
        for speed in [32_000.0, 125_000.0, 2_000_000.0] {
            let (used, delay) = saturate(speed);
            assert!(used > 0.7 && delay < Duration::from_millis(250), "{speed}: {used} {delay:?}");
        }
    }

    #[test]
    fn a_silent_terminal_is_never_waited_for() {
        let now = Instant::now();
        let mut pacer = Pacer::new(now);
        pacer.mark(&[b' '; 1 << 20], now);
        assert_eq!((pacer.room(), pacer.deadline()), (Some(usize::MAX), None));

        pacer.answered(now);
        for _ in 0..2 {
            pacer.mark(&vec![b' '; LARGEST_WINDOW], now);
            assert!(pacer.room().is_none() && pacer.deadline().is_some());
            pacer.give_up();
        }
        assert_eq!(pacer.room(), Some(usize::MAX));
    }
}
