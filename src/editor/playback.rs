//! What plays by itself. It follows the clock, so steps that cannot be drawn in time are
//! simply skipped, and it never touches the document.

use std::time::Duration;

use super::Editor;
use crate::picture::{Cycle, Rgb};

/// Nothing is redrawn more often than this.
const SHORTEST_STEP: Duration = Duration::from_millis(16);

#[derive(Default)]
pub struct Playback {
    pub cycling: bool,
    /// The time since the editor started.
    now: Duration,
}

impl Editor {
    fn playing_cycles(&self) -> impl Iterator<Item = &Cycle> {
        self.page
            .document()
            .meta
            .cycles
            .iter()
            .filter(|cycle| self.playback.cycling && cycle.moves())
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
        self.playing_cycles().map(until_step).min().map(|wait| wait.max(SHORTEST_STEP))
    }

    /// The colour that each index shows as right now.
    pub fn dac(&self) -> [Rgb; 256] {
        let mut dac = self.compared().unwrap_or(self.page.document()).palette().table();
        for cycle in self.playing_cycles() {
            let steps = (self.playback.now.as_secs_f64() * cycle.steps_a_second()) as usize
                % cycle.range.len();
            if cycle.reverse {
                dac[cycle.range.slots()].rotate_left(steps)
            } else {
                dac[cycle.range.slots()].rotate_right(steps)
            }
        }
        dac
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::editor;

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
}
