//! What plays by itself. It follows the clock, so steps that cannot be drawn in time are
//! simply skipped, and it never changes the document.

use std::time::Duration;

use super::Editor;
use crate::picture::{Cycle, Frame, Rgb};

/// Nothing is redrawn more often than this.
const SHORTEST_STEP: Duration = Duration::from_millis(16);

#[derive(Default)]
pub struct Playback {
    pub cycling: bool,
    pub animating: bool,
    pub onion: bool,
    /// How many frames the onion skin shows on each side, besides the nearest.
    pub further_onions: usize,
    /// The frames that are being played in a loop, and the place among them.
    round: Option<(Vec<usize>, usize)>,
    /// When the frame that is showing ends.
    frame_ends: Option<Duration>,
    /// The time since the editor started.
    now: Duration,
}

impl Editor {
    fn playing_cycles(&self) -> impl Iterator<Item = &Cycle> {
        self.page.document().meta.moving_cycles().filter(|_| self.playback.cycling)
    }

    pub fn is_cycling(&self) -> bool {
        self.playing_cycles().next().is_some()
    }

    /// Sets the clock, and tells how long until something next changes.
    pub fn advance(&mut self, now: Duration) -> Option<Duration> {
        self.playback.now = now;
        let until_step = |cycle: &Cycle| {
            Duration::from_secs_f64(
                (1.0 - (now.as_secs_f64() * cycle.steps_a_second()).fract())
                    / cycle.steps_a_second(),
            )
        };
        let until_frame = self.advance_frames(now);
        self.playing_cycles()
            .map(until_step)
            .chain(until_frame)
            .min()
            .map(|wait| wait.max(SHORTEST_STEP))
    }

    fn advance_frames(&mut self, now: Duration) -> Option<Duration> {
        let frames = &self.page.document().stack.frames;
        self.playback.animating &= frames.len() > 1;
        // Browsers show a GIF's frames of no duration for the usual time.
        let lasts = |frame: usize| {
            Duration::from_millis(
                Some(frames[frame].milliseconds)
                    .filter(|&time| time > 0)
                    .unwrap_or(Frame::USUAL_MILLISECONDS)
                    .into(),
            )
        };
        let (frame, started, round) =
            (self.page.cel.frame, self.playback.frame_ends.take(), self.playback.round.take());
        let mut ends = self.playback.animating.then(|| started.unwrap_or(now + lasts(frame)))?;
        let still_holds = |(round, place): &(Vec<usize>, usize)| {
            round[*place] == frame && round.iter().all(|&frame| frame < frames.len())
        };
        let (round, mut place) = round.filter(still_holds).unwrap_or_else(|| {
            let round = self.round();
            let place = round.iter().position(|&own| own == frame).unwrap_or(0);
            (round, place)
        });
        while ends <= now {
            place = (place + 1) % round.len();
            ends += lasts(round[place]);
        }
        self.page.cel.frame = round[place];
        (self.playback.round, self.playback.frame_ends) = (Some((round, place)), Some(ends));
        Some(ends - now)
    }

    /// What plays: the selected frames, else the current tag, else all.
    fn round(&self) -> Vec<usize> {
        let tag = self.page.current_tag().filter(|tag| tag.first < tag.last);
        match (self.page.frames, tag) {
            (Some(range), _) => range.frames().collect(),
            (None, Some(tag)) => tag.round(),
            (None, None) => (0..self.page.document().frame_count()).collect(),
        }
    }

    /// The colour that each index shows as right now.
    pub fn dac(&self) -> [Rgb; 256] {
        let mut dac = self.compared().unwrap_or(self.page.document()).palette().table();
        for cycle in self.playing_cycles() {
            cycle.turn(
                &mut dac,
                (self.playback.now.as_secs_f64() * cycle.steps_a_second()) as usize,
            );
        }
        dac
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::commands::testing::editor;

    #[test]
    fn frames_that_there_was_no_time_for_are_dropped() {
        let mut editor = editor(".");
        editor.run("frame add; frame duration 50; frame add; frame 1; frame play");
        let at = |milliseconds| {
            (
                editor.advance(Duration::from_millis(milliseconds)).unwrap().as_millis(),
                editor.page.cel.frame,
            )
        };
        assert_eq!([1000, 1120, 1560].map(at), [(100, 0), (30, 1), (40, 2)]);
    }

    #[test]
    fn cycles_follow_the_clock_and_leave_the_document_alone() {
        let mut editor = editor(".");
        let before = editor.run("cycle add 1-4 15").page.document().clone();
        assert_eq!(editor.advance(Duration::ZERO), None);
        let wait = editor.run("cycle play").advance(Duration::from_millis(350)).unwrap();
        assert_eq!(wait.as_secs_f32(), 0.05);
        assert_eq!(editor.dac()[1..=4], [4, 1, 2, 3].map(|index| before.palette()[index]));
        assert_eq!(editor.page.document(), &before);
    }

    #[test]
    fn the_current_tag_loops_in_its_direction() {
        let mut editor = editor(".");
        editor
            .run("frame add; frame add; frame add; tag add run 2-4 pingpong; frame 2; frame play");
        let at = |step: u64| {
            editor.advance(Duration::from_millis(100 * step));
            editor.page.cel.frame
        };
        assert_eq!([0, 1, 2, 3, 4, 5].map(at), [1, 2, 3, 2, 1, 2]);
    }
}
