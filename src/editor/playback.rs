//! What plays by itself: the frames of an animation, and colour cycles.
//!
//! Playback follows the clock, so steps that cannot be drawn in time are skipped. It never
//! changes the document.

use std::time::Duration;

use super::Page;
use crate::picture::{Cycle, Frame, Rgb};

/// Nothing is redrawn more often than this.
const SHORTEST_STEP: Duration = Duration::from_millis(16);

/// What is playing, how far it has come, and the onion skin that shows neighbouring frames.
pub struct Playback {
    /// Whether the colour cycles play.
    pub cycling: bool,
    /// Whether the frames play.
    pub animating: bool,
    /// Whether the frames before and after the current one show through faintly.
    pub shows_onion_skin: bool,
    /// How many frames the onion skin shows on each side.
    pub onion_reach: usize,
    animation: Option<Animation>,
    /// The time since the editor started.
    now: Duration,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            cycling: false,
            animating: false,
            shows_onion_skin: false,
            onion_reach: 1,
            animation: None,
            now: Duration::ZERO,
        }
    }
}

impl Playback {
    /// Whether any colour cycle of the page is playing.
    pub fn is_cycling(&self, page: &Page) -> bool {
        !self.playing_cycles(page).is_empty()
    }

    /// Sets the clock, and goes to the frame that is due. Returns how long it is until the screen
    /// next changes, or `None` if nothing plays.
    pub(super) fn advance(&mut self, page: &mut Page, now: Duration) -> Option<Duration> {
        self.now = now;
        let until_next_frame = self.advance_frames(page);
        let until_cycle_steps =
            self.playing_cycles(page).into_iter().map(|cycle| until_next_step(cycle, now));
        let soonest = until_cycle_steps.chain(until_next_frame).min()?;
        Some(soonest.max(SHORTEST_STEP))
    }

    /// Turns the entries of a colour table as far as the playing cycles have come.
    pub(super) fn turn_cycles(&self, page: &Page, dac: &mut [Rgb; 256]) {
        for cycle in self.playing_cycles(page) {
            let steps = self.now.as_secs_f64() * cycle.steps_per_second();
            cycle.rotate(dac, steps as usize);
        }
    }

    fn playing_cycles<'a>(&self, page: &'a Page) -> Vec<&'a Cycle> {
        if self.cycling { page.document().meta.moving_cycles().collect() } else { Vec::new() }
    }

    /// Goes to the frame that is due, and returns how much longer it shows.
    fn advance_frames(&mut self, page: &mut Page) -> Option<Duration> {
        if page.document().frame_count() == 1 {
            self.animating = false;
        }
        let earlier = self.animation.take();
        if !self.animating {
            return None;
        }
        let mut animation = match earlier {
            Some(animation) if animation.fits(page) => animation,
            Some(outdated) => Animation::start(page, outdated.frame_ends),
            None => Animation::start(page, self.now + duration_of(page, page.frame())),
        };
        while animation.frame_ends <= self.now {
            animation.position = (animation.position + 1) % animation.frames.len();
            animation.frame_ends += duration_of(page, animation.current_frame());
        }
        page.go_to_frame(animation.current_frame());

        let remaining = animation.frame_ends - self.now;
        self.animation = Some(animation);
        Some(remaining)
    }
}

/// A loop of frames that is being played.
struct Animation {
    /// The frames in the order that they show. In a ping-pong loop most come twice.
    frames: Vec<usize>,
    /// The position in `frames` of the one that shows.
    position: usize,
    /// When the frame that shows is over.
    frame_ends: Duration,
}

impl Animation {
    /// Plays the selected frames, or else the current tag, or else all frames.
    fn start(page: &Page, frame_ends: Duration) -> Self {
        let frames: Vec<usize> = match (page.frame_selection(), page.current_tag()) {
            (Some(range), _) => range.frames().collect(),
            (None, Some(tag)) if tag.first < tag.last => tag.play_order(),
            (None, _) => (0..page.document().frame_count()).collect(),
        };
        let position = frames.iter().position(|&frame| frame == page.frame()).unwrap_or(0);
        Self { frames, position, frame_ends }
    }

    fn current_frame(&self) -> usize {
        self.frames[self.position]
    }

    /// Whether the loop can go on: the user has not gone to another frame, and all its frames exist.
    fn fits(&self, page: &Page) -> bool {
        let frame_count = page.document().frame_count();
        self.current_frame() == page.frame() && self.frames.iter().all(|&frame| frame < frame_count)
    }
}

/// How long a frame shows.
fn duration_of(page: &Page, frame: usize) -> Duration {
    let milliseconds = match page.document().stack.frames[frame].milliseconds {
        // A GIF may have frames of no duration, which browsers show for the usual time.
        0 => Frame::DEFAULT_MILLISECONDS,
        milliseconds => milliseconds,
    };
    Duration::from_millis(milliseconds.into())
}

/// How long it is from `now` until a cycle takes its next step.
fn until_next_step(cycle: &Cycle, now: Duration) -> Duration {
    let speed = cycle.steps_per_second();
    let share_of_step_done = (now.as_secs_f64() * speed).fract();
    Duration::from_secs_f64((1.0 - share_of_step_done) / speed)
}
