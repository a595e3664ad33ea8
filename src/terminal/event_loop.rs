//! The editor's loop: apply all waiting input, then draw as much as the link has room for.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use super::decoder::{Decoder, Reply, Token};
use super::environment::{self, NO_TRUECOLOR, TMUX_LACKS_RGB};
use super::guard::Guard;
use super::pacer::Pacer;
use super::port::{self, Port, Window};
use super::probe::Probe;
use super::{ColorChoice, Colors, Encoder, Event, Protocol, Renderer, detect_colors, signals};
use crate::codec::ansi::Blocks;
use crate::commands::{Graphics, Request};
use crate::store;
use crate::ui::{App, Input};

/// How long a lone Esc waits for the rest of a sequence, besides the round trip.
const ESCAPE_DELAY: Duration = Duration::from_millis(50);
/// How long leaving waits for a terminal that has stopped making progress.
const LAST_WAIT: Duration = Duration::from_secs(1);
/// A terminal that has not answered this long after the start is taken for one that never does.
const FIRST_REPLY: Duration = Duration::from_millis(400);

/// How long the canvas waits to learn whether it can be sent in real pixels.
const DETECTION: Duration = Duration::from_millis(250);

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
    let port = signals::listen(sender.clone()).and_then(|()| Port::open(&sender));
    let port = port.map_err(|error| format!("cannot set up the terminal: {error}"))?;
    let colors = detect_colors(options.color);
    let mut session = Session {
        port,
        events,
        options,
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
    app.surroundings.has_palette = colors == Colors::Palette;
    if colors == Colors::Nearest {
        app.approximate_colors(NO_TRUECOLOR, options.color == ColorChoice::Auto);
    } else {
        environment::check_tmux(sender.clone());
    }

    let mut guard = Guard::start(sender);
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|info| {
        _ = PANIC.lock().map(|mut message| *message = info.to_string().replace('\n', " "))
    }));
    let ended = panic::catch_unwind(AssertUnwindSafe(|| session.run(app, &mut guard)));
    panic::set_hook(hook);
    signals::acknowledge();

    // The work comes first: the terminal may be gone, or stuck.
    let ended = ended.unwrap_or_else(|_| {
        Err(format!(
            "this is a bug: {}",
            PANIC.lock().map(|message| message.clone()).unwrap_or_default()
        ))
    });
    let result = match ended {
        Ok(()) => {
            guard.finish(&app.runner.editor);
            Ok(())
        }
        Err(reason) => Err(match guard.rescue(&app.runner.editor) {
            Ok(true) => format!("{reason}; `dacpaint recover` brings back the unsaved work"),
            Ok(false) => reason,
            Err(error) => format!("{reason}; {error}"),
        }),
    };
    session.leave();
    if session.port.is_busy() {
        // A message would block on the stuck terminal too.
        std::process::exit(result.is_err().into());
    }
    result
}

struct Session {
    port: Port,
    events: Receiver<Event>,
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
}

impl Session {
    fn run(&mut self, app: &mut App, guard: &mut Guard) -> Result<(), String> {
        loop {
            let now = Instant::now();
            // Playback waits until the screen has caught up, and then skips to the present.
            let next_step = if self.behind { None } else { app.animate(now) };
            let was_behind = self.behind;
            self.draw(app, now);
            let next_step = if was_behind && !self.behind { Some(now) } else { next_step };
            let escape_delay =
                ESCAPE_DELAY + self.pacer.round_trip().unwrap_or_default().min(4 * ESCAPE_DELAY);
            let (escape, replies) = (self.decoder.deadline(escape_delay), self.pacer.deadline());
            let deadline = [
                next_step,
                escape,
                replies,
                self.detection_ends(now),
                guard.watch(&app.runner.editor, now),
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
            if event.is_none() && is_due(replies) {
                self.pacer.give_up();
            }
            if event.is_none() && is_due(escape) {
                let tokens = self.decoder.give_up(now);
                self.take(tokens, app);
            }
            // Input that never pauses still leaves time to draw and to keep the work safe.
            while let Some(next) = event {
                self.handle(next, app)?;
                event = (now.elapsed() < Duration::from_millis(250))
                    .then(|| self.events.try_recv().ok())
                    .flatten();
            }
            for request in std::mem::take(&mut app.runner.requests) {
                match request {
                    Request::Quit => return Ok(()),
                    Request::Suspend if !signals::stop_job() => {
                        app.runner.editor.warn("There is no shell to go back to")
                    }
                    Request::Graphics(choice) => self.choose_graphics(choice, app),
                    Request::Redraw => self.renderer.resize(port::size()),
                    Request::Print(text) => {
                        self.port.send(self.renderer.encoder().release());
                        self.port.print(&text);
                        self.renderer.resize(port::size());
                    }
                    _ => {}
                }
            }
        }
    }

    fn detection_ends(&self, now: Instant) -> Option<Instant> {
        let matters = self.probe.is_asking() && self.options.graphics != Graphics::Off;
        Some(self.started + DETECTION).filter(|&end| matters && now < end)
    }

    /// Sends pictures in the way that is wanted, as far as the terminal is known to go along.
    fn settle_graphics(&mut self, app: &mut App) {
        let (protocol, cell) = self.probe.graphics(self.options.graphics).unzip();
        if (protocol, cell) != (self.protocol, app.surroundings.cell) {
            self.renderer.encoder().set_protocol(protocol);
            (self.protocol, app.surroundings.cell, self.stale) = (protocol, cell, true);
            app.surroundings.is_sixel = matches!(protocol, Some(Protocol::Sixel { .. }));
        }
    }

    fn choose_graphics(&mut self, choice: Graphics, app: &mut App) {
        self.options.graphics = choice;
        self.settle_graphics(app);
        app.runner.editor.say(match (self.protocol, choice) {
            (Some(Protocol::Kitty), _) => "Real pixels, by the kitty protocol",
            (Some(Protocol::Sixel { .. }), _) => "Real pixels, as sixel",
            (None, Graphics::Off) => "Half blocks",
            (None, Graphics::Auto) => "Half blocks: this terminal is not known to show real pixels",
            (None, _) => "Half blocks: this terminal does not tell the size of its cells",
        });
    }

    fn draw(&mut self, app: &mut App, now: Instant) {
        let is_detecting = self.detection_ends(now).is_some();
        if !is_detecting {
            self.settle_graphics(app);
        }
        if let Some(budget) = self.pacer.room().filter(|_| self.stale && !self.port.is_busy()) {
            // With no budget, only the panels are drawn.
            let budget = if is_detecting { 0 } else { budget };
            let update = self.renderer.frame(budget, |buffer| app.draw(buffer));
            self.port.send(self.pacer.mark(&update.bytes, now));
            (self.stale, self.behind) = (!update.complete, !update.complete);
        }
    }

    fn handle(&mut self, event: Event, app: &mut App) -> Result<(), String> {
        match event {
            Event::Read(bytes) => {
                let tokens = self.decoder.feed(&bytes, Instant::now());
                self.take(tokens, app);
                return Ok(());
            }
            Event::Written => return Ok(()),
            Event::Lost(_) if app.runner.is_quitting() => {}
            Event::Lost(reason) => return Err(reason.into()),
            Event::Resized => {
                self.renderer.resize(port::size());
                let queries = self.probe.after_resize(Window::now());
                self.port.send(self.pacer.mark(&queries, Instant::now()));
            }
            Event::Suspend => {
                // A stopped editor cannot react to a hang-up, so the work is written now.
                let editor = &app.runner.editor;
                for page in editor.unsaved_pages() {
                    page.slot.write(&editor.work(page)).ok();
                }
                self.leave();
                signals::stop_self();
            }
            Event::Resumed => {
                self.port.enter().map_err(|_| "the terminal is gone")?;
                self.renderer.resize(port::size());
                self.greet();
            }
            Event::TmuxLacksRgb => app.approximate_colors(TMUX_LACKS_RGB, true),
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
                _ if app.runner.is_quitting() => continue,
                Token::Key(key) => Input::Key(key),
                Token::Mouse(report) => Input::Mouse(self.probe.locate(report)),
                #[cfg(debug_assertions)]
                Token::Paste(text) if std::env::var("DACPAINT_PANIC_ON_PASTE").is_ok() => {
                    panic!("{text}")
                }
                Token::Paste(text) => Input::Paste(text),
            };
            app.handle(input);
            self.stale = true;
        }
    }

    fn learn(&mut self, reply: Reply, app: &mut App) {
        match reply {
            Reply::CursorPosition => self.pacer.answered(Instant::now()),
            Reply::Truecolor(false) if self.options.color == ColorChoice::Auto => {
                self.renderer.encoder().set_colors(Colors::Nearest);
                app.approximate_colors(NO_TRUECOLOR, true);
                self.stale = true;
            }
            _ => {}
        }
        let was_asking = self.probe.is_asking();
        let queries = self.probe.learn(reply);
        self.port.send(self.pacer.mark(&queries, Instant::now()));
        app.surroundings.exact_mouse = self.probe.has_pixel_mouse();
        let can_try =
            was_asking && self.probe.has_untried_sixel() && self.options.graphics == Graphics::Auto;
        if can_try && store::hints::is_news("sixel") {
            app.runner.editor.say("This terminal may show real pixels: try :graphics sixel");
            self.stale = true;
        }
    }

    /// Asks the terminal what it can do. The first cursor report also measures the round trip.
    fn greet(&mut self) {
        let (probe, queries) =
            Probe::start(self.options.color, self.options.pixel_mouse, Window::now());
        (self.probe, self.started) = (probe, Instant::now());
        self.port.send(self.pacer.mark(&[&queries[..], b"\x1b[0m"].concat(), self.started));
    }

    /// Restores the terminal, and takes in the replies still due so that the shell does not get them.
    fn leave(&mut self) {
        self.port.send(self.renderer.encoder().release());
        self.port.leave_screen();
        let mut progress = Instant::now();
        while self.port.is_busy() || !self.pacer.is_settled() {
            let answers = self.pacer.round_trip().is_some();
            let deadline = if answers || self.port.is_busy() {
                progress + LAST_WAIT
            } else {
                self.started + FIRST_REPLY
            };
            match self.events.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(Event::Read(bytes)) => {
                    for _ in self
                        .decoder
                        .feed(&bytes, Instant::now())
                        .iter()
                        .filter(|token| **token == Token::Reply(Reply::CursorPosition))
                    {
                        progress = Instant::now();
                        self.pacer.answered(progress);
                    }
                }
                Ok(Event::Lost(_)) if !self.port.is_busy() => break,
                Ok(_) => {}
                Err(_) => break,
            }
        }
        self.port.leave_raw_mode();
    }
}
