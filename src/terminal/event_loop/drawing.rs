//! Drawing frames, and sending as much of each as the link has room for.

use std::time::Instant;

use super::Session;
use crate::editor::Editor;
use crate::terminal::{FrameBudget, port};
use crate::ui::App;

impl Session {
    /// Moves on whatever is playing, and draws a frame if one is needed. Returns when playback
    /// takes its next step, or `None` if there is none to wait for.
    pub(super) fn play_and_draw(&mut self, app: &mut App, now: Instant) -> Option<Instant> {
        // Playback waits until the screen has caught up, and then skips to the present.
        let was_behind = self.is_screen_behind;
        let next_step = if was_behind { None } else { app.animate(now) };

        self.give_half_blocks_hint(app);
        self.draw(app, now);

        let has_caught_up = was_behind && !self.is_screen_behind;
        if has_caught_up { Some(now) } else { next_step }
    }

    /// Sends a frame, if the screen needs one and the link has room for it.
    fn draw(&mut self, app: &mut App, now: Instant) {
        if !self.port.has_screen() {
            return;
        }
        let is_detecting = self.detection_deadline(now).is_some();
        if !is_detecting {
            self.update_graphics(app);
        }

        if !self.needs_redraw || self.port.is_busy() {
            return;
        }
        let Some(available_bytes) = self.pacer.available_bytes() else { return };
        let budget = FrameBudget {
            // With no budget only the panels are sent, and the canvas waits for the detection.
            bytes: if is_detecting { 0 } else { available_bytes },
            is_slow: self.wants_rough_version_first(&app.runner.editor),
        };
        self.send_frame(app, budget, now);
    }

    /// Whether to send a rough version of the canvas before the exact one.
    fn wants_rough_version_first(&self, editor: &Editor) -> bool {
        // A rough version of every frame of an animation would only flicker.
        let is_playing = editor.playback.animating || editor.playback.cycling;
        self.pacer.is_slow() && !is_playing
    }

    fn send_frame(&mut self, app: &mut App, budget: FrameBudget, now: Instant) {
        // Drawing can take long too, because it works out previews.
        let drawn = self.run_stoppable(|session| session.renderer.draw(|buffer| app.draw(buffer)));
        let Some(mut scene) = drawn else {
            // The frame was stopped half way, so the next one cannot build on it.
            self.reset_renderer();
            return;
        };

        if self.has_drawn_progress.take() {
            self.renderer.encoder().forget_last_row();
        }
        let frame = self.renderer.encoder().encode(&mut scene, budget);
        self.send_paced(&frame.bytes, now);
        self.needs_redraw = !frame.is_complete;
        self.is_screen_behind = !frame.is_complete;
    }

    /// Takes the terminal's present size and forgets what it shows, so that the next frame is sent
    /// whole.
    pub(super) fn reset_renderer(&mut self) {
        self.renderer.resize(port::size());
    }
}
