//! The screen: widgets and panels, and the turning of input into commands.
//!
//! In the buffer, `Color::Indexed` always means an entry of the picture's palette. The
//! terminal layer looks it up in the [`Scene`]'s DAC, or hands that job to the terminal.

pub mod canvas;

mod dialogs;

mod flags;
mod hints;
mod input;

mod keys;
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
use ratatui::layout::{Constraint, Layout, Rect};

pub use input::{Button, Input, Mouse, MouseAction};

use crate::commands::{Request, Runner, Stop};
use crate::editor::view::HALF_BLOCKS;
use crate::editor::{Editor, Message, Severity};
use crate::keys::Key;
use crate::keys::keymap::{Context, Keymap};
use crate::picture::{Point, Rgb};
use dialogs::{Overlay, Reply};
use screen::{Hotspot, Screen};

/// The colour that each palette index shows as.
pub type Dac = [Rgb; 256];

/// What the terminal needs to know about a frame besides its cells.
#[derive(Clone, Debug)]
pub struct Scene {
    pub dac: Dac,
    /// The canvas is this many rows at the top of the screen.
    pub canvas_rows: u16,
    /// How far the canvas is scrolled, in cells.
    pub scroll: Point,
    /// The cell that the user is looking at.
    pub focus: Point,
    pub surfaces: Vec<canvas::Surface>,
}

/// What the terminal layer has found out, for the user to see.
#[derive(Default)]
pub struct TerminalStatus {
    /// Whether mouse reports tell the halves of a cell apart.
    pub exact_mouse: bool,
    /// The pixels of a cell, while pictures are shown in real ones.
    pub cell: Option<Point>,
    /// Whether those are sixel, whose colours are not exact.
    pub is_sixel: bool,
    /// Why the colours on screen are not exact and how to mend that, if they are not.
    color_advice: Option<&'static str>,
    /// Whether the terminal holds the picture's palette, so that changing a colour costs little.
    pub has_palette: bool,
    /// Whether unsaved work is not being kept safe.
    pub autosave_fails: bool,
}

impl TerminalStatus {
    fn color_advice(&self) -> Option<&'static str> {
        const SIXEL: &str = "Sixel shows colours to within 2 of 255. `:graphics off` shows them exactly, in half blocks.";
        self.color_advice.or(self.is_sixel.then_some(SIXEL))
    }
}

pub struct App {
    pub runner: Runner,
    pub surroundings: TerminalStatus,
    keymap: Keymap,
    /// The dialog that has the keyboard, and the commands that wait for its answer.
    overlay: Option<(Box<dyn Overlay>, String)>,
    /// The keys of a sequence so far, and the count typed before them.
    pending: Vec<Key>,
    count: Option<u32>,
    /// Lines entered at `:`, oldest first.
    history: Vec<String>,
    /// What can be clicked in the last frame, topmost last.
    hotspots: Vec<Hotspot>,
    /// The screen of the last frame, and whether there has been input since.
    area: Rect,
    outdated: bool,

    pointer: mouse::Pointer,

    started: Instant,
}

impl App {
    pub fn new(runner: Runner, keymap: Keymap) -> Self {
        Self {
            runner,
            surroundings: TerminalStatus::default(),
            keymap,
            overlay: None,
            pending: Vec::new(),
            count: None,
            history: Vec::new(),
            hotspots: Vec::new(),
            area: Rect::new(0, 0, 80, 24),
            outdated: false,

            pointer: mouse::Pointer::default(),

            started: Instant::now(),
        }
    }

    pub fn handle(&mut self, input: Input) {
        // Messages stay until the user does something new.
        if !matches!(
            input,
            Input::Mouse(Mouse {
                action: MouseAction::Move | MouseAction::Drag | MouseAction::Release,
                ..
            })
        ) {
            self.runner.editor.messages.clear();
        }
        match input {
            Input::Key(key) => self.press(key),
            Input::Mouse(mouse) => {
                // Input can arrive faster than frames, and a click must not hit what has gone.
                if self.outdated
                    && !matches!(
                        mouse.action,
                        MouseAction::Move | MouseAction::Drag | MouseAction::Release
                    )
                {
                    self.draw(&mut Buffer::empty(self.area));
                }
                self.handle_mouse(mouse);
            }
            Input::Paste(text) => match &mut self.overlay {
                Some((overlay, _)) => overlay.paste(&text, &mut self.runner.editor),
                None => match Rgb::parse_list(&text) {
                    Ok(colors) => self.run(
                        &colors
                            .iter()
                            .fold("palette add".into(), |line, color| format!("{line} {color}")),
                    ),
                    Err(_) => self
                        .runner
                        .editor
                        .say("Pasted text was ignored; a list of RRGGBB adds colours"),
                },
            },
        }
        self.outdated = true;
    }

    /// Runs a command line, and shows its error or opens its dialog.
    pub fn run(&mut self, line: &str) {
        self.run_counted(line, None);
    }

    fn context(&self) -> Context {
        Context::of(&self.runner.editor)
    }

    pub fn is_asking(&self) -> bool {
        self.overlay.is_some()
    }

    fn run_counted(&mut self, line: &str, count: Option<u32>) {
        match self.runner.execute_counted(line, count) {
            Ok(()) => {}
            Err(Stop::Failed(text)) => {
                self.runner.editor.messages.push(Message { severity: Severity::Error, text })
            }
            Err(Stop::Ask { dialog, then }) => {
                self.overlay = Some((dialogs::open(dialog, self, count), then))
            }
        }
        self.grant_requests();
    }

    /// Sees to what commands ask of the interface, and leaves the rest to the terminal.
    fn grant_requests(&mut self) {
        for request in std::mem::take(&mut self.runner.requests) {
            match (request, self.surroundings.color_advice()) {
                (Request::CheckColors, Some(advice)) => self.runner.editor.warn(advice),
                (Request::CheckColors, None) => self.runner.editor.say("Colours are sent exactly"),
                (other, _) => self.runner.requests.push(other),
            }
        }
    }

    /// Gives the open dialog its turn, and acts on its reply.
    fn dispatch_to_dialog(&mut self, turn: impl FnOnce(&mut dyn Overlay, &mut Editor) -> Reply) {
        let Some((mut overlay, then)) = self.overlay.take() else { return };
        let reply = turn(&mut *overlay, &mut self.runner.editor);
        if !matches!(reply, Reply::Stay) {
            self.runner.editor.sketch = None;
        }
        match reply {
            Reply::Stay => self.overlay = Some((overlay, then)),
            Reply::Close => {}
            Reply::Pass(key) => self.press(key),
            Reply::Run(line) => self.run(&(line + &then)),
            Reply::Repeat(line, count) => self.run_counted(&(line + &then), count),
            Reply::Typed(line) => {
                self.history.retain(|earlier| *earlier != line);
                self.history.push(line.clone());
                self.run(&(line + &then));
            }
        }
    }

    /// Notes that the colours on screen are not exact, with advice that is shown now or on request.
    pub fn approximate_colors(&mut self, advice: &'static str, tell: bool) {
        if tell && self.surroundings.color_advice.is_none() {
            self.runner.editor.warn(advice);
        }
        self.surroundings.color_advice = Some(advice);
    }

    /// Moves on whatever is playing, and tells when it next changes.
    pub fn animate(&mut self, now: Instant) -> Option<Instant> {
        self.runner
            .editor
            .advance_clock(now.saturating_duration_since(self.started))
            .map(|wait| now + wait)
    }

    pub fn draw(&mut self, buffer: &mut Buffer) -> Scene {
        let area = buffer.area;
        (self.area, self.outdated) = (area, false);
        let band_rows = if self.runner.editor.palette_panel.is_open() {
            palette::height(area, &self.runner.editor)
        } else {
            strip::height(area)
        };
        let is_unfolded =
            timeline::is_unfolded(area, &self.runner.editor, self.runner.interface.timeline_choice);
        self.runner.interface.is_timeline_unfolded = is_unfolded;
        let bar_rows = u16::from(band_rows > 0);
        let rows = [
            Constraint::Fill(1),
            Constraint::Length(lesson::height(area, &self.runner)),
            Constraint::Length(bar_rows),
            Constraint::Length(toolbar::height(area, &self.runner.editor)),
            Constraint::Length(timeline::height(area, &self.runner.editor, is_unfolded)),
            Constraint::Length(band_rows),
            Constraint::Length(1),
            Constraint::Length(1),
        ];
        let [canvas, lesson, bar, tools, stack, band, status, hints]: [Rect; 8] =
            Layout::vertical(rows).areas(area);
        let page = &mut self.runner.editor.page;
        page.view.tiled = self.runner.editor.settings.effects.wrap;
        let cell = self.surroundings.cell.unwrap_or(HALF_BLOCKS);
        page.update_survey();
        page.view.set_cell(cell, page.cursor());
        page.view.set_canvas(canvas.width, canvas.height, page.cursor());

        // Contrast is judged on the palette at rest, so that a cycle's step changes no mark.
        let dac = self.runner.editor.page.document().palette().table();
        let mut screen = Screen::new(buffer, status, bar, cell);
        screen.fill(bar.union(hints), theme::PANEL);
        menu_bar::draw(&mut screen, self.context());
        canvas::draw(&mut screen, canvas, &self.runner.editor, &dac);
        if self.runner.editor.palette_panel.is_open() {
            let editor = &self.runner.editor;
            let is_thrifty = self.surroundings.has_palette;
            palette::Panel { editor, coarse_gradients: is_thrifty }.draw(&mut screen, band);
        } else {
            strip::draw(&mut screen, band, &self.runner.editor, &dac);
        }
        toolbar::draw(&mut screen, tools, &self.runner.editor);
        lesson::draw(&mut screen, lesson, self);
        timeline::draw(&mut screen, stack, &self.runner.editor, is_unfolded);
        status::draw(&mut screen, canvas, self);
        if let Some((overlay, _)) = &mut self.overlay {
            screen.hotspots.clear();
            overlay.draw(&mut screen, &self.runner.editor);
            hints::draw_fixed(&mut screen, hints, &overlay.hints());
        } else {
            hints::draw(&mut screen, hints, canvas, self);
        }
        canvas::surface::settle(&mut screen.surfaces, screen.buffer);
        self.hotspots = screen.hotspots;
        let in_cells = |dots: Point| Point::new(dots.x / cell.x, dots.y / cell.y);

        Scene {
            dac: self.runner.editor.dac(),
            canvas_rows: canvas.height,
            scroll: in_cells(self.runner.editor.page.view.scroll()),
            focus: in_cells(screen.focus),
            surfaces: screen.surfaces,
        }
    }
}
