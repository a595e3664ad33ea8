//! The screen: drawing its panels and dialogs, and turning keys and clicks into commands.
//!
//! In the buffer, `Color::Indexed` always means an entry of the picture's palette. The
//! terminal layer looks it up in the [`Scene`]'s DAC, or hands that job to the terminal.

pub mod canvas;
mod continuations;
mod dialogs;
mod flags;
mod hints;
mod input;
mod keys;
mod layout;
mod lesson;
mod menu_bar;
mod mouse;
mod palette;
mod raster;
mod screen;
mod status;
mod strip;
pub mod theme;
mod timeline;
mod toolbar;

#[cfg(test)]
mod tests;

use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

pub use input::{Button, Input, Mouse, MouseAction};

use crate::commands::{Request, Runner, Stop};
use crate::editor::{Editor, Message, Severity};
use crate::keys::Key;
use crate::keys::keymap::{Context, Keymap};
use crate::picture::{Point, Rgb};
use dialogs::{Overlay, Reply};
use screen::Hotspot;

/// The colour that each palette index shows as.
pub type Dac = [Rgb; 256];

/// What the terminal needs to know about a frame besides its cells.
#[derive(Clone, Debug)]
pub struct Scene {
    pub dac: Dac,
    /// How many rows the canvas has. It is at the top of the screen.
    pub canvas_rows: u16,
    /// How far the canvas is scrolled, in cells.
    pub scroll: Point,
    /// The cell that the user is looking at.
    pub focus: Point,
    /// The parts of the screen that are drawn in real pixels.
    pub surfaces: Vec<canvas::Surface>,
}

/// What the terminal layer has found out that changes the screen.
#[derive(Default)]
pub struct TerminalStatus {
    /// Whether mouse reports tell the halves of a cell apart.
    pub exact_mouse: bool,
    /// The size of a cell in screen pixels, while pictures are shown in real pixels.
    pub cell_size: Option<Point>,
    /// Whether real pixels are sent as sixel, whose colours are not exact.
    pub is_sixel: bool,
    /// Whether the terminal holds the picture's palette, so that changing a colour costs little.
    pub has_palette: bool,
    /// Whether writing recovery files fails, so that unsaved work is not safe.
    pub autosave_fails: bool,
    /// If the terminal cannot show the colours of cells exactly, why that is and how to mend it.
    cell_color_advice: Option<&'static str>,
}

impl TerminalStatus {
    /// If the colours on screen are not exact, why that is and how to mend it.
    fn color_advice(&self) -> Option<&'static str> {
        const SIXEL_ADVICE: &str = "Sixel shows colours to within 2 of 255. \
                                    `:graphics off` shows them exactly, in half blocks.";
        self.cell_color_advice.or(self.is_sixel.then_some(SIXEL_ADVICE))
    }
}

/// The dialog that has the keyboard.
struct OpenDialog {
    overlay: Box<dyn Overlay>,
    /// The rest of the command line that opened it, which runs after its answer.
    then: String,
}

/// The editor with its interface. It takes input and draws into a buffer, and knows no terminal.
pub struct App {
    pub runner: Runner,
    pub terminal: TerminalStatus,
    keymap: Keymap,
    dialog: Option<OpenDialog>,
    /// The keys of a sequence that have been typed so far.
    pending_keys: Vec<Key>,
    /// The number that has been typed before a key.
    count: Option<u32>,
    /// The lines that were entered at `:`, oldest first.
    line_history: Vec<String>,
    mouse: mouse::MouseState,
    /// What can be clicked in the last frame, with the topmost last.
    hotspots: Vec<Hotspot>,
    /// The whole screen, as of the last frame.
    area: Rect,
    /// Whether there has been input since the last frame, so that the hotspots may be wrong.
    is_frame_outdated: bool,
    /// When the clock of playback began.
    started: Instant,
}

impl App {
    pub fn new(runner: Runner, keymap: Keymap) -> Self {
        Self {
            runner,
            terminal: TerminalStatus::default(),
            keymap,
            dialog: None,
            pending_keys: Vec::new(),
            count: None,
            line_history: Vec::new(),
            mouse: mouse::MouseState::default(),
            hotspots: Vec::new(),
            area: Rect::new(0, 0, 80, 24),
            is_frame_outdated: false,
            started: Instant::now(),
        }
    }

    /// Handles a key, a mouse report or pasted text.
    pub fn handle(&mut self, input: Input) {
        let only_follows_mouse = matches!(
            input,
            Input::Mouse(Mouse {
                action: MouseAction::Move | MouseAction::Drag | MouseAction::Release,
                ..
            })
        );
        // Messages stay until the user does something new.
        if !only_follows_mouse {
            self.runner.editor.messages.clear();
        }
        match input {
            Input::Key(key) => self.handle_key(key),
            Input::Mouse(mouse) => {
                // Input can arrive faster than frames, and a click must not hit what has gone.
                if self.is_frame_outdated && !only_follows_mouse {
                    self.draw(&mut Buffer::empty(self.area));
                }
                self.handle_mouse(mouse);
            }
            Input::Paste(text) => self.handle_paste(&text),
        }
        self.is_frame_outdated = true;
    }

    fn handle_paste(&mut self, text: &str) {
        if let Some(dialog) = &mut self.dialog {
            dialog.overlay.paste(text, &mut self.runner.editor);
        } else if let Ok(colors) = Rgb::parse_list(text) {
            let words: Vec<String> = colors.iter().map(Rgb::to_string).collect();
            self.run(&format!("palette add {}", words.join(" ")));
        } else {
            self.runner.editor.say("Pasted text was ignored; a list of RRGGBB adds colours");
        }
    }

    /// Runs a command line, and shows its error or opens its dialog.
    pub fn run(&mut self, line: &str) {
        self.run_counted(line, None);
    }

    /// Whether a dialog is open.
    pub fn is_asking(&self) -> bool {
        self.dialog.is_some()
    }

    fn context(&self) -> Context {
        Context::of(&self.runner.editor)
    }

    fn run_counted(&mut self, line: &str, count: Option<u32>) {
        match self.runner.execute_counted(line, count) {
            Ok(()) => {}
            Err(Stop::Failed(error)) => {
                let message = Message { severity: Severity::Error, text: error.to_string() };
                self.runner.editor.messages.push(message);
            }
            Err(Stop::Ask { dialog, then }) => {
                self.dialog =
                    Some(OpenDialog { overlay: dialogs::open(dialog, self, count), then });
            }
        }
        self.answer_requests();
    }

    /// Sees to what commands have asked of the interface, and leaves the rest to the terminal.
    fn answer_requests(&mut self) {
        for request in std::mem::take(&mut self.runner.requests) {
            if request != Request::CheckColors {
                self.runner.requests.push(request);
            } else if let Some(advice) = self.terminal.color_advice() {
                self.runner.editor.warn(advice);
            } else {
                self.runner.editor.say("Colours are sent exactly");
            }
        }
    }

    /// Lets the open dialog handle some input, and acts on its reply.
    fn dispatch_to_dialog(&mut self, handle: impl FnOnce(&mut dyn Overlay, &mut Editor) -> Reply) {
        let Some(mut dialog) = self.dialog.take() else { return };
        let reply = handle(&mut *dialog.overlay, &mut self.runner.editor);
        if !matches!(reply, Reply::Stay) {
            self.runner.editor.sketch = None;
        }
        match reply {
            Reply::Stay => self.dialog = Some(dialog),
            Reply::Close => {}
            Reply::Pass(key) => self.handle_key(key),
            Reply::Run(line) => self.run(&(line + &dialog.then)),
            Reply::RunCounted(line, count) => self.run_counted(&(line + &dialog.then), count),
            Reply::RunTyped(line) => {
                self.line_history.retain(|earlier| *earlier != line);
                self.line_history.push(line.clone());
                self.run(&(line + &dialog.then));
            }
        }
    }

    /// Takes note that the colours of cells are not exact. The advice is shown only on request.
    pub fn note_inexact_colors(&mut self, advice: &'static str) {
        self.terminal.cell_color_advice = Some(advice);
    }

    /// Like [`Self::note_inexact_colors`], but also shows the advice at once, unless it was known
    /// that the colours are not exact.
    pub fn warn_of_inexact_colors(&mut self, advice: &'static str) {
        if self.terminal.cell_color_advice.is_none() {
            self.runner.editor.warn(advice);
        }
        self.note_inexact_colors(advice);
    }

    /// Moves on whatever is playing. Returns when the screen next changes by itself.
    pub fn animate(&mut self, now: Instant) -> Option<Instant> {
        let wait = self.runner.editor.advance_clock(now.saturating_duration_since(self.started))?;
        Some(now + wait)
    }
}
