//! `dacpaint view`.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::Instant;

use clap::Args;

use super::options::{Display, Input};
use super::report::{self, Result};
use crate::codec::ansi::{Ink, Pen};
use crate::commands::Graphics;
use crate::editor::view::{self, HALF_BLOCKS, Zoom};
use crate::editor::{Editor, Page};
use crate::picture::{Document, FrameRange, Point};
use crate::store::{self, File, Watch};
use crate::terminal::{ColorMode, Protocol, Viewer, detect_color_mode, nearest_256};
use crate::ui::Dac;
use crate::ui::canvas::{Dot, Samples, Subject};
use crate::vga::Mode;

/// A tiny picture is not blown up to the whole screen.
const LARGEST_FIT: u32 = 8;
const MOST_DOTS: i64 = 16 << 20;

#[derive(Args)]
pub struct View {
    /// The pictures, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Show pixels as wide or as tall as the picture's video mode does
    #[arg(long)]
    aspect: bool,
    /// On a terminal, play frames and colour cycles until a key is pressed
    #[arg(long)]
    play: bool,
    /// Draw the picture again whenever its file changes, until Ctrl-C
    #[arg(long, conflicts_with = "play")]
    watch: bool,
    #[command(flatten)]
    display: Display,
    #[command(flatten)]
    input: Input,
}

/// The columns and rows that can be printed without scrolling the top away.
fn room() -> (u16, u16) {
    let variable = |name| std::env::var(name).ok()?.parse::<u16>().ok();
    let window = crossterm::terminal::window_size().ok();
    let side = |reported: Option<u16>, name, usual| {
        reported.into_iter().chain(variable(name)).find(|&cells| cells > 0).unwrap_or(usual)
    };
    let (columns, rows) = (
        side(window.as_ref().map(|size| size.columns), "COLUMNS", 80),
        side(window.map(|size| size.rows), "LINES", 24),
    );
    (columns, rows.saturating_sub(1).max(1))
}

impl View {
    pub fn run(self) -> Result {
        let printer = Printer::new(&self.display, self.aspect);
        if self.watch {
            return self.follow(&printer);
        }
        report::for_each_file(&self.files, |path| {
            let document = self.input.load(path)?.document;
            if self.files.len() > 1 {
                report::print(store::display_path(path) + "\n")?;
            }
            let moves =
                document.frame_count() > 1 || document.meta.moving_cycles().next().is_some();
            if self.play && !moves {
                report::tell(format_args!(
                    "{}: has neither frames nor cycles to play",
                    store::display_path(path)
                ));
            }
            if self.play && moves { printer.play(document) } else { printer.print(&document) }
        })
    }

    fn follow(&self, printer: &Printer) -> Result {
        let [path] = &self.files[..] else {
            return Err(report::Failure::Usage("--watch follows one file".into()));
        };
        let (changed, changes) = std::sync::mpsc::channel();
        let _watch = Watch::new(path, move || _ = changed.send(()))?;
        // Each is noted before it is read, so that a write during the read counts as a change.
        let mut last_seen = File::on_disk(path);
        printer.print_on_clear_screen(&self.input.load(path)?.document)?;
        loop {
            changes.recv()?;
            while changes.recv_timeout(Watch::QUIET_PERIOD).is_ok() {}
            let now = File::on_disk(path);
            if now.has_same_content(&last_seen) {
                continue;
            }
            last_seen = now;
            match self.input.load(path) {
                Ok(read) if read.is_truncated => {}
                Ok(read) => printer.print_on_clear_screen(&read.document)?,
                Err(failure) => _ = failure.report(),
            }
        }
    }
}

/// Prints pictures as well as the terminal can show them.
pub struct Printer<'a> {
    display: &'a Display,
    aspect: bool,
    graphics: Option<(Protocol, Point)>,
}

impl<'a> Printer<'a> {
    pub fn new(display: &'a Display, aspect: bool) -> Self {
        let choice = display.graphics.unwrap_or_default();
        Self {
            display,
            aspect,
            graphics: (choice != Graphics::Off).then(|| Viewer::open()?.graphics(choice)).flatten(),
        }
    }

    pub fn print(&self, document: &Document) -> Result {
        let (protocol, cell) = self.graphics.unzip();
        report::print(self.printed(
            &Subject::plain(document, 0),
            &self.view(document, cell.unwrap_or(HALF_BLOCKS))?,
            protocol,
            None,
        ))
    }

    fn print_on_clear_screen(&self, document: &Document) -> Result {
        if std::io::stdout().is_terminal() {
            report::print("\x1b[2J\x1b[H")?;
        }
        self.print(document)
    }

    fn play(&self, document: Document) -> Result {
        let (protocol, cell) = self.graphics.unzip();
        let view = self.view(&document, cell.unwrap_or(HALF_BLOCKS))?;
        let rows = (view.dots().max.y + 1) / view.cell().y;
        let viewer = (rows <= room().1.into()).then(Viewer::open).flatten();
        let Some(mut viewer) = viewer else { return self.print(&document) };

        let (mut editor, started) =
            (Editor::new(Page::new(document), crate::editor::Policy::SCRIPT), Instant::now());
        (editor.playback.animating, editor.playback.cycling) = (true, true);
        editor.page.select_frames(FrameRange::new(0, editor.page.document().frame_count() - 1));
        // The terminal may still hold the images of an earlier run.
        let (id, mut back) = ((std::process::id() % 0xFFFF + 1) << 8, String::new());
        while !viewer.was_key_pressed
            && let Some(wait) = editor.advance_clock(started.elapsed())
        {
            let (next, dac): (_, Dac) = (Instant::now() + wait, editor.dac());
            let ink = |index: u8| dac[usize::from(index)].into();
            let subject = Subject::with_inks(editor.page.document(), editor.page.frame(), dac, ink);
            let printed = self.printed(&subject, &view, protocol, Some(id));
            // In raw mode a line end does not go back to the left by itself.
            let lines = printed.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..]);
            viewer.send(&[b"\x1b[?2026h", back.as_bytes(), &lines, b"\x1b[?2026l"].concat())?;
            back = format!("\x1b[{rows}A");
            viewer.pause(next)?;
        }
        Ok(())
    }

    /// A view that is just large enough for the picture.
    fn view(&self, document: &Document, cell: Point) -> Result<view::View> {
        let (size, room) = (document.size(), room());
        let aspect = Mode::of(document).filter(|_| self.aspect).map_or((1, 1), Mode::pixel_aspect);
        let view = |zoom, (columns, rows)| {
            let mut view = view::View::whole(size, zoom, columns, rows, cell);
            view.set_aspect(aspect, Point::default());
            view
        };
        let fitted = view(Zoom::Fit, room);
        let zoom = match self.display.zoom {
            Some(times) => Zoom::Times(times),
            None if fitted.scale().exceeds(fitted.times(LARGEST_FIT)) => Zoom::Times(LARGEST_FIT),
            None => Zoom::Fixed(fitted.scale()),
        };
        let (across, down) = view(zoom, (1, 1)).scales();
        let (width, height) = (across.dot(size.signed().0), down.dot(size.signed().1));
        let cells = |dots: i32, cell: i32| u16::try_from((dots - 1) / cell + 1);
        match (cells(width, cell.x), cells(height, cell.y), i64::from(width) * i64::from(height)) {
            (Ok(columns), Ok(rows), ..=MOST_DOTS) => Ok(view(zoom, (columns, rows))),
            _ => Err(format!("{width}×{height} is too large to print; use a lower --zoom").into()),
        }
    }

    fn printed(
        &self,
        subject: &Subject,
        view: &view::View,
        protocol: Option<Protocol>,
        id: Option<u32>,
    ) -> Vec<u8> {
        let dots = Samples::of(subject, view).enlarged();
        if let Some(protocol) = protocol {
            return Viewer::image(
                protocol,
                &dots.into_surface(0, Default::default(), &subject.dac),
                id,
            );
        }
        // A palette loaded into the terminal could not be restored without losing the picture.
        let nearest =
            detect_color_mode(self.display.color.unwrap_or_default()) == ColorMode::Nearest256;
        let ink = |dot: Dot| match dot.color(&subject.dac) {
            Some(color) if nearest => Ink::Slot(nearest_256(color)),
            Some(color) => Ink::Rgb(color),
            None => Ink::Default,
        };
        let (mut out, lines) = (Vec::new(), dots.rows().collect::<Vec<_>>());
        for [top, bottom] in lines.as_chunks().0 {
            let cells = top.iter().zip(*bottom).map(|(&top, &bottom)| (ink(top), ink(bottom)));
            Pen::write_line(&mut out, cells, self.display.blocks.unwrap_or_default());
        }
        out
    }
}
