//! Prints pictures among the shell's output, for `dacpaint view` and `dacpaint diff`.
//!
//! A picture is drawn in dots. A dot is a pixel of the screen if the terminal has a graphics
//! protocol, and otherwise half of a character cell.

use std::io::{self, IsTerminal};
use std::time::Instant;
use std::{env, process};

use super::error::{Error, Result};
use super::options::DisplayArgs;
use super::report;
use crate::codec::ansi::{Pen, TerminalColor};
use crate::commands::Graphics;
use crate::editor::view::{HALF_BLOCK_CELL, View, Zoom};
use crate::editor::{Editor, Page, Policy};
use crate::picture::{Document, FrameRange, PixelAspect, Point};
use crate::terminal::{ColorMode, Protocol, Viewer, detect_color_mode, nearest_256};
use crate::ui::canvas::{Dot, Samples, Subject};
use crate::vga::Mode;

/// The largest zoom that fitting chooses, so that a tiny picture does not fill the screen.
const MAX_FITTED_ZOOM: u32 = 8;
/// The most dots that a printed picture may have.
const MAX_DOTS: i64 = 16 << 20;

/// The size of a terminal that does not tell its own.
const DEFAULT_COLUMNS: u16 = 80;
const DEFAULT_ROWS: u16 = 24;

const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";
/// Between these two, the terminal holds back what it is sent, so that no frame is seen half drawn.
const BEGIN_SYNCHRONIZED_UPDATE: &[u8] = b"\x1b[?2026h";
const END_SYNCHRONIZED_UPDATE: &[u8] = b"\x1b[?2026l";

/// The shape in which a picture's pixels are shown.
#[derive(Clone, Copy)]
pub enum PixelShape {
    Square,
    /// As on a monitor in the picture's video mode. Without such a mode, pixels are square.
    OfVideoMode,
}

/// A size in character cells.
#[derive(Clone, Copy)]
struct SizeInCells {
    columns: u16,
    rows: u16,
}

/// Prints pictures as well as the terminal can show them.
pub struct Printer<'a> {
    display: &'a DisplayArgs,
    pixel_shape: PixelShape,
    /// The graphics protocol to use, or `None` for half blocks.
    protocol: Option<Protocol>,
    /// How many dots a character cell has, across and down.
    dots_per_cell: Point,
}

impl<'a> Printer<'a> {
    /// Makes a printer. Unless graphics are turned off, this asks the terminal what it can show.
    pub fn new(display: &'a DisplayArgs, pixel_shape: PixelShape) -> Self {
        let mut printer =
            Self { display, pixel_shape, protocol: None, dots_per_cell: HALF_BLOCK_CELL };
        let choice = display.graphics.unwrap_or_default();
        if choice != Graphics::Off
            && let Some(viewer) = Viewer::open()
            && let Some(graphics) = viewer.graphics(choice)
        {
            printer.protocol = Some(graphics.protocol);
            printer.dots_per_cell = graphics.cell_size;
        }
        printer
    }

    /// Prints the first frame of a picture.
    pub fn print(&self, document: &Document) -> Result {
        let view = self.view_of(document)?;
        let first_frame = Subject::in_own_colors(document, 0);
        report::print(self.render(&first_frame, &view, None))
    }

    /// Like [`Self::print`], but if the output is a terminal, it clears the screen first.
    pub fn print_on_clear_screen(&self, document: &Document) -> Result {
        if io::stdout().is_terminal() {
            report::print(CLEAR_SCREEN)?;
        }
        self.print(document)
    }

    /// Plays a picture's frames and colour cycles until a key is pressed. It only prints the first
    /// frame if there is no terminal, or if the picture is too tall to be drawn over.
    pub fn play(&self, document: Document) -> Result {
        let view = self.view_of(&document)?;
        let height_in_dots = view.canvas_dots().max.y + 1;
        let rows = height_in_dots / view.cell_size().y;
        if rows > i32::from(available_cells().rows) {
            return self.print(&document);
        }
        let Some(mut viewer) = Viewer::open() else { return self.print(&document) };

        let mut player = start_playing(document);
        let started = Instant::now();
        let image_id = image_id_of_this_process();
        // This is empty for the first frame, which has no earlier one to draw over.
        let mut cursor_to_top = String::new();
        while !viewer.was_key_pressed
            && let Some(wait) = player.advance_clock(started.elapsed())
        {
            let next_frame_at = Instant::now() + wait;
            let picture = self.render(&current_frame(&player), &view, Some(image_id));

            let mut update = BEGIN_SYNCHRONIZED_UPDATE.to_vec();
            update.extend_from_slice(cursor_to_top.as_bytes());
            append_for_raw_mode(&mut update, &picture);
            update.extend_from_slice(END_SYNCHRONIZED_UPDATE);
            viewer.send(&update)?;

            cursor_to_top = format!("\x1b[{rows}A");
            viewer.pause(next_frame_at)?;
        }
        Ok(())
    }

    /// A view that is just large enough for the whole picture.
    fn view_of(&self, document: &Document) -> Result<View> {
        let zoom = self.choose_zoom(document);

        // The zoom is fixed by now, so a view of any size tells the scales.
        let one_cell = SizeInCells { columns: 1, rows: 1 };
        let scales = self.new_view(document, zoom, one_cell).axis_scales();
        let (width_in_pixels, height_in_pixels) = document.size().signed();
        let width = scales.horizontal.pixel_to_dot(width_in_pixels);
        let height = scales.vertical.pixel_to_dot(height_in_pixels);

        if i64::from(width) * i64::from(height) <= MAX_DOTS
            && let Some(columns) = cells_to_hold(width, self.dots_per_cell.x)
            && let Some(rows) = cells_to_hold(height, self.dots_per_cell.y)
        {
            return Ok(self.new_view(document, zoom, SizeInCells { columns, rows }));
        }
        Err(Error::TooLargeToPrint { width, height })
    }

    /// The zoom of `--zoom`, or else the one at which the picture fits the terminal.
    fn choose_zoom(&self, document: &Document) -> Zoom {
        if let Some(times) = self.display.zoom {
            return Zoom::Times(times);
        }
        let fitted = self.new_view(document, Zoom::Fit, available_cells());
        if fitted.scale().exceeds(fitted.scale_for_cells(MAX_FITTED_ZOOM)) {
            Zoom::Times(MAX_FITTED_ZOOM)
        } else {
            Zoom::Fixed(fitted.scale())
        }
    }

    fn new_view(&self, document: &Document, zoom: Zoom, cells: SizeInCells) -> View {
        let aspect = match (self.pixel_shape, Mode::of(document)) {
            (PixelShape::OfVideoMode, Some(mode)) => PixelAspect::from(mode.pixel_aspect()),
            _ => PixelAspect::SQUARE,
        };
        let SizeInCells { columns, rows } = cells;
        let view = View::on_canvas(document.size(), zoom, columns, rows, self.dots_per_cell);
        view.with_aspect(aspect)
    }

    /// The bytes that draw a picture at the cursor. With an `image_id`, they take the place of the
    /// image that was last drawn with it.
    fn render(&self, subject: &Subject, view: &View, image_id: Option<u32>) -> Vec<u8> {
        let Some(protocol) = self.protocol else { return self.render_half_blocks(subject, view) };
        let dots = Samples::new(subject, view).into_dots();
        let surface = dots.into_standalone_surface(&subject.dac);
        Viewer::image(protocol, &surface, image_id)
    }

    fn render_half_blocks(&self, subject: &Subject, view: &View) -> Vec<u8> {
        // The palette is never loaded into the terminal here, because restoring the terminal's own
        // would spoil the printed picture.
        let color_mode = detect_color_mode(self.display.color.unwrap_or_default());
        let has_only_256_colors = color_mode == ColorMode::Nearest256;
        let color_of = |dot: Dot| match dot.color(&subject.dac) {
            Some(color) if has_only_256_colors => TerminalColor::Slot(nearest_256(color)),
            Some(color) => TerminalColor::Rgb(color),
            None => TerminalColor::Default,
        };

        let dots = Samples::new(subject, view).into_dots();
        let dot_rows: Vec<_> = dots.rows().collect();
        let (row_pairs, _) = dot_rows.as_chunks::<2>();
        let blocks = self.display.blocks.unwrap_or_default();
        let mut bytes = Vec::new();
        for [top_row, bottom_row] in row_pairs {
            let dot_pairs = top_row.iter().zip(*bottom_row);
            let cells = dot_pairs.map(|(&top, &bottom)| (color_of(top), color_of(bottom)));
            Pen::write_line(&mut bytes, cells, blocks);
        }
        bytes
    }
}

/// How much can be printed without scrolling the top away. One row is left for the prompt.
fn available_cells() -> SizeInCells {
    let window = crossterm::terminal::window_size().ok();
    let reported_columns = window.as_ref().map(|size| size.columns);
    let reported_rows = window.as_ref().map(|size| size.rows);
    let columns = terminal_extent(reported_columns, "COLUMNS").unwrap_or(DEFAULT_COLUMNS);
    let rows = terminal_extent(reported_rows, "LINES").unwrap_or(DEFAULT_ROWS);
    SizeInCells { columns, rows: rows.saturating_sub(1).max(1) }
}

/// The terminal's width or height as it is reported, or else from an environment variable. Zero
/// counts as unknown.
fn terminal_extent(reported: Option<u16>, variable: &str) -> Option<u16> {
    if let Some(cells @ 1..) = reported {
        return Some(cells);
    }
    let cells = env::var(variable).ok()?.parse().ok()?;
    if cells > 0 { Some(cells) } else { None }
}

/// How many cells a line of dots takes, or `None` if that is more than a view can have.
fn cells_to_hold(dots: i32, dots_per_cell: i32) -> Option<u16> {
    let cells = (dots - 1) / dots_per_cell + 1;
    u16::try_from(cells).ok()
}

/// An editor that is playing all of a picture's frames and colour cycles.
fn start_playing(document: Document) -> Editor {
    let all_frames = FrameRange::new(0, document.frame_count() - 1);
    let mut player = Editor::new(Page::new(document), Policy::SCRIPT);
    player.playback.animating = true;
    player.playback.cycling = true;
    player.page.select_frames(all_frames);
    player
}

/// The frame that playback has reached, in the colours that cycling has reached.
fn current_frame(player: &Editor) -> Subject<'_> {
    let dac = player.dac();
    let dot_for = |index: u8| Dot::from(dac[usize::from(index)]);
    Subject::with_dots(player.page.document(), player.page.frame(), dac, dot_for)
}

/// An image ID that depends on the process, because the terminal may still show the images of an
/// earlier run. It is never 0, and its low byte is left free for numbering the strips in which a
/// tall image is sent.
fn image_id_of_this_process() -> u32 {
    (process::id() % 0xFFFF + 1) << 8
}

/// Appends `bytes` with a carriage return before each line feed. In raw mode, a line feed does not
/// go back to the left by itself.
fn append_for_raw_mode(output: &mut Vec<u8>, bytes: &[u8]) {
    let lines: Vec<&[u8]> = bytes.split(|&byte| byte == b'\n').collect();
    output.extend(lines.join(b"\r\n".as_slice()));
}
