//! The editor's loop: apply all waiting input, then draw as much as the link has room for.

mod discovery;
mod leaving;

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use super::decoder::{Decoder, Token};
use super::environment::{self, NO_TRUECOLOR_ADVICE, TMUX_LACKS_RGB};
use super::follower::Follower;
use super::guard::AutosaveScheduler;
use super::pacer::Pacer;
use super::port::{self, Port, TerminalSize};
use super::probe::Probe;
use super::progress::{self, StopRequests};
use super::{
    ColorChoice, ColorMode, Encoder, Event, Events, FrameBudget, Protocol, Renderer,
    detect_color_mode, signals,
};
use crate::codec::ansi::Blocks;
use crate::commands::{Graphics, Request};
use crate::ui::{App, Input};
use crate::{store, task};
use leaving::Ending;

/// How long a lone Esc waits for the rest of a sequence, besides the round trip.
const ESCAPE_DELAY: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub color: ColorChoice,
    pub blocks: Blocks,
    pub graphics: Graphics,
    /// Whether to ask for mouse reports in pixels.
    pub pixel_mouse: bool,
}

/// A panic's message, held back until the terminal can show it.
static PANIC: Mutex<String> = Mutex::new(String::new());

/// Runs the editor until the user quits. On any other end, the error says why, and what
/// became of unsaved work.
pub fn edit(app: &mut App, options: Options) -> Result<(), String> {
    let (sender, events) = mpsc::channel();
    let sender = Events { sender, stops: StopRequests::default() };
    let takeover = sender.clone();
    store::recovery::on_takeover(move |request| _ = takeover.send(Event::Takeover(request)));
    let cannot_set_up = |error| format!("cannot set up the terminal: {error}");
    let report_signals = signals::listen(sender.clone()).map_err(cannot_set_up)?;
    let port = Port::open(&sender).map_err(cannot_set_up)?;
    report_signals(port.clone());
    let colors = detect_color_mode(options.color);
    let mut session = Session {
        port,
        events,
        sender: sender.clone(),
        guard: AutosaveScheduler::start(sender.clone()),
        follower: Follower::new(sender.clone()),
        options,
        is_testing_utf8: true,
        is_stopping: false,
        has_hinted: false,
        has_used_kitty: false,
        shows_progress: Rc::default(),
        fault: None,
        renderer: Renderer::new(Encoder::new(port::size(), colors, options.blocks)),
        decoder: Decoder::default(),
        pacer: Pacer::new(Instant::now()),
        probe: Probe::default(),
        protocol: None,
        started: Instant::now(),
        stale: true,
        behind: false,
    };
    session.greet();
    app.surroundings.has_palette = colors.loads_palette();
    match colors {
        ColorMode::Nearest256 => {
            app.approximate_colors(NO_TRUECOLOR_ADVICE, options.color != ColorChoice::Nearest)
        }
        ColorMode::PaletteOnly => app.approximate_colors(environment::PALETTE_ONLY_ADVICE, false),
        ColorMode::LinuxConsole => app.approximate_colors(environment::LINUX_CONSOLE_ADVICE, true),
        ColorMode::Truecolor | ColorMode::Palette => environment::check_tmux(sender),
    }

    let hook = panic::take_hook();
    panic::set_hook(Box::new(|info| {
        _ = PANIC.lock().map(|mut message| *message = info.to_string().replace('\n', " "))
    }));
    let ended = panic::catch_unwind(AssertUnwindSafe(|| session.run(app)));
    panic::set_hook(hook);
    signals::note_orderly_exit();

    let ending = ended.unwrap_or_else(|_| {
        Ending::Bug(PANIC.lock().map(|message| message.clone()).unwrap_or_default())
    });
    let result = session.end(&ending, &app.runner.editor);
    if session.port.is_busy() {
        // A message would block on the stuck terminal too.
        std::process::exit(result.is_err().into());
    }
    result
}

struct Session {
    port: Port,
    events: Receiver<Event>,
    sender: Events,
    guard: AutosaveScheduler,
    follower: Follower,
    options: Options,
    renderer: Renderer,
    decoder: Decoder,
    pacer: Pacer,
    probe: Probe,
    protocol: Option<Protocol>,
    started: Instant,
    /// Whether the screen may differ from the editor's state.
    stale: bool,
    /// Whether the last frame did not fit the link.
    behind: bool,
    /// Whether the next cursor report tells how wide the greeting's letter came out.
    is_testing_utf8: bool,
    /// Whether work has been stopped, and the keys up to the one that did it are still to be dropped.
    is_stopping: bool,
    /// Whether the hint about half blocks has been dealt with.
    has_hinted: bool,
    /// Whether images have ever been sent by the kitty protocol.
    has_used_kitty: bool,
    /// Whether the last row has been written over.
    shows_progress: Rc<Cell<bool>>,
    /// Why the editor cannot go on in this terminal.
    fault: Option<&'static str>,
}

impl Session {
    fn run(&mut self, app: &mut App) -> Ending {
        loop {
            let now = Instant::now();
            // Playback waits until the screen has caught up, and then skips to the present.
            let next_step = if self.behind { None } else { app.animate(now) };
            let was_behind = self.behind;
            self.hint_at_half_blocks(app);
            self.draw(app, now);
            let next_step = if was_behind && !self.behind { Some(now) } else { next_step };
            self.follower.keep_up(&app.runner.editor);
            let escape_delay =
                ESCAPE_DELAY + self.pacer.round_trip().unwrap_or_default().min(4 * ESCAPE_DELAY);
            let (escape, replies) = (self.decoder.deadline(escape_delay), self.pacer.deadline());
            let deadline = [
                next_step,
                escape,
                replies,
                self.follower.due,
                self.detection_ends(now),
                self.guard.watch(&app.runner.editor, now),
            ]
            .into_iter()
            .flatten()
            .min();

            let mut event = match deadline {
                Some(deadline) => self
                    .events
                    .recv_timeout(deadline.saturating_duration_since(Instant::now()))
                    .ok(),
                None => self.events.recv().ok(),
            };
            let now = Instant::now();
            let is_due =
                |deadline: Option<Instant>| deadline.is_some_and(|deadline| deadline <= now);
            self.stale |= is_due(next_step);
            if self.follower.due.take_if(|due| *due <= now).is_some() {
                self.transact(app, |app| app.runner.editor.follow_file());
                self.stale = true;
            }
            if event.is_none() && is_due(replies) {
                self.pacer.give_up();
            }
            if event.is_none() && is_due(escape) {
                let tokens = self.decoder.give_up(now);
                self.take(tokens, app);
            }
            // Input that never pauses still leaves time to draw and to keep the work safe.
            while let Some(next) = event {
                if let Err(ending) = self.handle(next, app) {
                    return ending;
                }
                event = (now.elapsed() < Duration::from_millis(250))
                    .then(|| self.events.try_recv().ok())
                    .flatten();
            }
            if let Some(fault) = self.fault {
                return Ending::Unusable(fault);
            }
            for request in std::mem::take(&mut app.runner.requests) {
                match request {
                    Request::Quit => return Ending::Quit,
                    Request::Suspend => self.suspend_job(&mut app.runner.editor),
                    Request::Graphics(choice) => self.choose_graphics(choice, app),
                    Request::Redraw => self.renderer.resize(port::size()),
                    Request::Print(text) => {
                        self.port.send(self.renderer.encoder().restore_terminal());
                        self.port.print_to_shell_screen(&text);
                        self.renderer.resize(port::size());
                    }
                    _ => {}
                }
            }
        }
    }

    /// Does work that is shown if it takes long. None if it was stopped.
    fn watched<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let shown = Rc::clone(&self.shows_progress);
        task::watch(
            progress::watcher(self.port.clone(), self.sender.stops.clone(), move || {
                shown.set(true)
            }),
            || work(self),
        )
    }

    /// Does work that may change the editor. If it is stopped, it leaves no trace.
    fn transact(&mut self, app: &mut App, work: impl FnOnce(&mut App)) {
        let transaction = app.runner.editor.begin();
        if self.watched(|_| work(app)).is_some() {
            app.runner.editor.commit(transaction);
        } else {
            app.runner.abandon(transaction);
            self.is_stopping = true;
        }
    }

    fn draw(&mut self, app: &mut App, now: Instant) {
        if !self.port.has_screen() {
            return;
        }
        let is_detecting = self.detection_ends(now).is_some();
        if !is_detecting {
            self.settle_graphics(app);
        }
        if let Some(budget) =
            self.pacer.available_bytes().filter(|_| self.stale && !self.port.is_busy())
        {
            // With no budget, only the panels are drawn.
            let budget = if is_detecting { 0 } else { budget };
            // A rough version of every frame of an animation would only flicker.
            let playback = &app.runner.editor.playback;
            let is_slow = self.pacer.is_slow() && !playback.animating && !playback.cycling;
            let room = FrameBudget { bytes: budget, is_slow };
            // A preview can take long too.
            let Some(mut scene) =
                self.watched(|session| session.renderer.draw(|buffer| app.draw(buffer)))
            else {
                return self.renderer.resize(port::size());
            };
            if self.shows_progress.take() {
                self.renderer.encoder().forget_last_row();
            }
            let update = self.renderer.encoder().encode(&mut scene, room);
            self.port.send(self.pacer.add_position_requests(&update.bytes, now));
            (self.stale, self.behind) = (!update.is_complete, !update.is_complete);
        }
    }

    fn handle(&mut self, event: Event, app: &mut App) -> Result<(), Ending> {
        self.sender.stops.note_received(&event);
        match event {
            // What is typed between leaving the screen and stopping is not meant for the editor.
            Event::Read(_) | Event::Resized if !self.port.has_screen() => {}
            Event::Read(bytes) => {
                let tokens = self.decoder.feed(&bytes, Instant::now());
                self.take(tokens, app);
                if self.is_stopping && !self.sender.stops.is_pending() {
                    // That was the key that stopped the work, and it is to do nothing else.
                    self.decoder.give_up(Instant::now());
                    self.is_stopping = false;
                }
                return Ok(());
            }
            Event::Written => return Ok(()),
            Event::FileChanged => self.follower.hear_of_change(),
            Event::TerminalGone | Event::Terminated | Event::Takeover(_)
                if app.runner.is_quitting() => {}
            Event::TerminalGone => return Err(Ending::TerminalGone),
            Event::Terminated => return Err(Ending::Terminated),
            Event::Takeover(request) => {
                // If the request has stopped some work, no key is still to come for that.
                self.is_stopping = false;
                self.answer_takeover(request, &mut app.runner.editor)?;
            }
            Event::Resized => {
                self.renderer.resize(port::size());
                let queries = self.probe.after_resize(TerminalSize::query());
                self.port.send(self.pacer.add_position_requests(&queries, Instant::now()));
            }
            Event::Suspend => {
                self.prepare_to_stop(&app.runner.editor);
                signals::stop_self();
            }
            Event::Resumed => self.resume(app)?,
            Event::TmuxLacksRgb => app.approximate_colors(TMUX_LACKS_RGB, true),
            Event::TmuxLacksUtf8 => app.runner.editor.warn(environment::TMUX_LACKS_UTF8),
            Event::Autosave(fault) => {
                app.surroundings.autosave_fails = fault.is_some();
                if let Some(fault) = fault {
                    app.runner.editor.warn(fault.to_string());
                }
            }
        }
        self.stale = true;
        Ok(())
    }

    fn take(&mut self, tokens: Vec<Token>, app: &mut App) {
        for token in tokens {
            let input = match token {
                Token::Reply(reply) => {
                    self.learn(reply, app);
                    continue;
                }
                _ if app.runner.is_quitting() || self.is_stopping => continue,
                Token::Key(key) => Input::Key(key),
                Token::Mouse(report) => Input::Mouse(self.probe.resolve_mouse_report(report)),
                #[cfg(debug_assertions)]
                Token::Paste(text) if std::env::var("DACPAINT_PANIC_ON_PASTE").is_ok() => {
                    panic!("{text}")
                }
                Token::Paste(text) => Input::Paste(text),
            };
            self.transact(app, |app| app.handle(input));
            self.stale = true;
        }
    }
}
