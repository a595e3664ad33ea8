//! The editor's loop: apply all waiting input, then draw as much as the link has room for.
//!
//! This file has the loop itself and its state, the [`Session`]. The child modules add the steps:
//!
//! - [`dispatch`] acts on events, input and the requests of commands.
//! - [`drawing`] sends frames.
//! - [`discovery`] acts on what the terminal turns out to be able to do.
//! - [`leaving`] ends or suspends the editor without losing work.

mod discovery;
mod dispatch;
mod drawing;
mod leaving;
mod panics;

use std::cell::Cell;
use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};
use std::{io, process};

use super::autosave_scheduler::AutosaveScheduler;
use super::decoder::Decoder;
use super::error::Ending;
use super::event::{self, StopRequests};
use super::file_watcher::FileWatcher;
use super::pacer::Pacer;
use super::port::{self, Port};
use super::probe::Probe;
use super::{
    ColorChoice, Encoder, Error, Event, EventSender, Protocol, Renderer, detect_color_mode,
    progress, signals,
};
use crate::codec::ansi::Blocks;
use crate::commands::Graphics;
use crate::ui::App;
use crate::{store, task};
use discovery::Utf8Test;

/// How long a lone Esc waits for the rest of a sequence, on top of the round trip.
const ESCAPE_DELAY: Duration = Duration::from_millis(50);
/// However long the round trip is, it adds no more than this to that wait.
const MAX_EXTRA_ESCAPE_DELAY: Duration = Duration::from_millis(200);
/// How long events are handled in a row. With this limit, input that never pauses still leaves
/// time to draw and to autosave.
const MAX_EVENT_BURST: Duration = Duration::from_millis(250);

/// How the user wants the editor to use the terminal.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// How colours are sent.
    pub color: ColorChoice,
    /// Which characters half blocks are drawn with.
    pub blocks: Blocks,
    /// Whether pictures are sent in real pixels, and by which protocol.
    pub graphics: Graphics,
    /// Whether to ask for mouse reports in pixels.
    pub pixel_mouse: bool,
}

/// Runs the editor until the user quits. If it ends in any other way, the error says why, and what
/// has become of the unsaved work.
///
/// If the terminal is stuck at the end, this exits the process instead of returning.
pub fn edit(app: &mut App, options: Options) -> Result<(), Error> {
    let mut session = Session::start(app, options).map_err(Error::SetUp)?;
    let outcome = panics::catch(|| session.run(app));
    signals::note_orderly_exit();

    let ending = outcome.unwrap_or_else(|panic| Ending::Bug(panic.message));
    let result = session.end(ending, &app.runner.editor);
    if session.port.is_busy() {
        // The caller's messages would block on the stuck terminal too.
        let status = if result.is_ok() { 0 } else { 1 };
        process::exit(status);
    }
    result
}

/// Everything that connects a running editor to its terminal and to the other threads.
struct Session {
    port: Port,
    events: Receiver<Event>,
    /// The other end of `events`, for putting back those that have to wait.
    event_sender: EventSender,
    stop_requests: StopRequests,
    autosave: AutosaveScheduler,
    file_watcher: FileWatcher,
    options: Options,

    // Input.
    decoder: Decoder,
    /// Whether work has been stopped, and the input up to the key that stopped it is still to be
    /// dropped.
    is_dropping_input: bool,

    // Output.
    renderer: Renderer,
    pacer: Pacer,
    /// Whether the screen may differ from the editor's state.
    needs_redraw: bool,
    /// Whether the last frame was cut short, because the link had no room for all of it.
    is_screen_behind: bool,
    /// Whether the progress of long work has been drawn over the last row since the last frame.
    has_drawn_progress: Rc<Cell<bool>>,

    // What is known about the terminal.
    probe: Probe,
    /// When the probe's first queries were sent.
    probe_started_at: Instant,
    utf8_test: Utf8Test,
    /// How real pixels are being sent, or `None` while pictures are in half blocks.
    protocol: Option<Protocol>,
    /// Whether images have ever been sent by the kitty protocol.
    has_used_kitty: bool,
    /// Whether the hint about half blocks has been given, in this run or an earlier one.
    has_given_half_blocks_hint: bool,
}

/// The moments at which the loop has something to do even if no event comes. Each is `None` if
/// there is nothing to wait for.
struct Deadlines {
    /// An animation or a colour cycle takes its next step.
    playback: Option<Instant>,
    /// The decoder stops waiting for the rest of a sequence.
    sequence: Option<Instant>,
    /// The pacer stops waiting for replies.
    replies: Option<Instant>,
    /// The picture's file is checked for changes.
    file_check: Option<Instant>,
    /// The canvas stops waiting to learn whether it can be sent in real pixels.
    detection: Option<Instant>,
    /// Changes are written to the recovery files.
    autosave: Option<Instant>,
}

impl Deadlines {
    fn earliest(&self) -> Option<Instant> {
        let Self { playback, sequence, replies, file_check, detection, autosave } = *self;
        [playback, sequence, replies, file_check, detection, autosave].into_iter().flatten().min()
    }
}

impl Session {
    /// Takes over the terminal, starts the other threads, and sends the first queries.
    fn start(app: &mut App, options: Options) -> io::Result<Self> {
        let (event_sender, events) = event::channel();
        let takeover_sender = event_sender.clone();
        store::recovery::on_takeover(move |request| {
            takeover_sender.send(Event::Takeover(request));
        });

        // Signals are caught before the terminal is changed, so that none of them can end the
        // process and leave it that way.
        let start_reporting_signals = signals::listen(event_sender.clone())?;
        let port = Port::open(&event_sender)?;
        start_reporting_signals(port.clone());

        let color_mode = detect_color_mode(options.color);
        let mut session = Self {
            port,
            events,
            stop_requests: event_sender.stop_requests(),
            autosave: AutosaveScheduler::start(event_sender.clone()),
            file_watcher: FileWatcher::new(event_sender.clone()),
            event_sender,
            options,

            decoder: Decoder::default(),
            is_dropping_input: false,

            renderer: Renderer::new(Encoder::new(port::size(), color_mode, options.blocks)),
            pacer: Pacer::new(Instant::now()),
            needs_redraw: true,
            is_screen_behind: false,
            has_drawn_progress: Rc::default(),

            probe: Probe::default(),
            probe_started_at: Instant::now(),
            utf8_test: Utf8Test::Pending,
            protocol: None,
            has_used_kitty: false,
            has_given_half_blocks_hint: false,
        };
        session.start_probe();
        session.report_color_mode(color_mode, app);
        Ok(session)
    }

    /// Runs the loop until the editor has to end.
    fn run(&mut self, app: &mut App) -> Ending {
        loop {
            if let Break(ending) = self.run_once(app) {
                return ending;
            }
        }
    }

    /// One round of the loop: draws, sleeps until something happens, and acts on that.
    fn run_once(&mut self, app: &mut App) -> ControlFlow<Ending> {
        let now = Instant::now();
        let next_playback_step = self.play_and_draw(app, now);
        self.file_watcher.update(&app.runner.editor);
        let next_autosave = self.autosave.update(&app.runner.editor, now);

        let deadlines = Deadlines {
            playback: next_playback_step,
            sequence: self.decoder.deadline(self.escape_delay()),
            replies: self.pacer.deadline(),
            file_check: self.file_watcher.deadline(),
            detection: self.detection_deadline(now),
            autosave: next_autosave,
        };
        let event = self.wait_for_event(deadlines.earliest());
        let woke_at = Instant::now();

        self.handle_timers(&deadlines, woke_at, app);
        match event {
            Some(event) => self.handle_event_burst(event, woke_at, app)?,
            // What has been waited for may be among the events, so only silence is a timeout.
            None => self.handle_timeouts(&deadlines, woke_at, app),
        }

        if self.utf8_test == Utf8Test::Failed {
            return Break(Ending::NoUtf8);
        }
        self.handle_requests(app)
    }

    /// How long a lone `ESC` waits for the rest of a sequence, before it counts as the Esc key.
    fn escape_delay(&self) -> Duration {
        let round_trip = self.pacer.round_trip().unwrap_or_default();
        ESCAPE_DELAY + round_trip.min(MAX_EXTRA_ESCAPE_DELAY)
    }

    /// Sleeps until the next event. Returns `None` if the deadline comes first.
    fn wait_for_event(&self, deadline: Option<Instant>) -> Option<Event> {
        let Some(deadline) = deadline else { return self.events.recv().ok() };
        let timeout = deadline.saturating_duration_since(Instant::now());
        self.events.recv_timeout(timeout).ok()
    }

    /// Does what playback and the file watcher have scheduled, if its time has come.
    fn handle_timers(&mut self, deadlines: &Deadlines, now: Instant, app: &mut App) {
        if has_passed(deadlines.playback, now) {
            self.needs_redraw = true;
        }
        if self.file_watcher.take_due_check(now) {
            self.run_in_transaction(app, |app| app.runner.editor.follow_file());
            self.needs_redraw = true;
        }
    }

    /// Stops waiting for whatever the terminal should have sent by now.
    fn handle_timeouts(&mut self, deadlines: &Deadlines, now: Instant, app: &mut App) {
        if has_passed(deadlines.replies, now) {
            self.pacer.give_up();
        }
        if has_passed(deadlines.sequence, now) {
            let tokens = self.decoder.give_up(now);
            self.handle_tokens(tokens, app);
        }
    }

    /// Handles an event, and then those that are waiting behind it, for a limited time.
    fn handle_event_burst(
        &mut self,
        first_event: Event,
        started_at: Instant,
        app: &mut App,
    ) -> ControlFlow<Ending> {
        self.handle_event(first_event, app)?;
        while started_at.elapsed() < MAX_EVENT_BURST {
            let Ok(event) = self.events.try_recv() else { break };
            self.handle_event(event, app)?;
        }
        Continue(())
    }

    /// Runs work that shows its progress if it takes long, and that the user can stop. Returns
    /// `None` if it was stopped.
    fn run_stoppable<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let has_drawn_progress = Rc::clone(&self.has_drawn_progress);
        let on_drawn = move || has_drawn_progress.set(true);
        let watcher = progress::watcher(self.port.clone(), self.stop_requests.clone(), on_drawn);
        task::watch(watcher, || work(self))
    }

    /// Runs work that may change the editor. If it is stopped, it leaves no trace.
    fn run_in_transaction(&mut self, app: &mut App, work: impl FnOnce(&mut App)) {
        let transaction = app.runner.editor.begin();
        let has_finished = self.run_stoppable(|_| work(app)).is_some();
        if has_finished {
            app.runner.editor.commit(transaction);
        } else {
            app.runner.abandon(transaction);
            self.is_dropping_input = true;
        }
    }

    /// Sends bytes to the editor's screen, with the requests by which the pacer learns that they
    /// have arrived.
    fn send_paced(&mut self, bytes: &[u8], now: Instant) {
        let bytes_with_requests = self.pacer.add_position_requests(bytes, now);
        self.port.send(bytes_with_requests);
    }
}

fn has_passed(deadline: Option<Instant>, now: Instant) -> bool {
    deadline.is_some_and(|deadline| deadline <= now)
}
