//! `dacpaint view`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::options::{Display, Input};
use super::report::{self, Result};
use crate::codec::ansi::{Ink, Pen};
use crate::editor::view::{self, Scale, Zoom};
use crate::picture::Point;
use crate::terminal::{Colors, detect_colors, nearest_256};
use crate::ui::dots::{self, Dot, Dots, Subject};
use crate::vga::Mode;

/// A tiny picture is not blown up to the whole screen.
const LARGEST_FIT: Scale = Scale::times(8);
const MOST_DOTS: i64 = 16 << 20;

#[derive(Args)]
pub struct View {
    /// The pictures, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Show pixels as wide or as tall as the picture's video mode does
    #[arg(long)]
    aspect: bool,
    #[command(flatten)]
    display: Display,
    #[command(flatten)]
    input: Input,
}

/// The dots that can be printed without scrolling the top away.
fn room() -> Point {
    let variable = |name| std::env::var(name).ok()?.parse::<u16>().ok();
    let window = crossterm::terminal::window_size().ok();
    let side = |reported: Option<u16>, name, usual| {
        reported.into_iter().chain(variable(name)).find(|&cells| cells > 0).unwrap_or(usual)
    };
    let (columns, rows) = (
        side(window.as_ref().map(|size| size.columns), "COLUMNS", 80),
        side(window.map(|size| size.rows), "LINES", 24),
    );
    Point::new(columns.into(), 2 * (i32::from(rows) - 1).max(1))
}

impl View {
    pub fn run(self) -> Result {
        report::for_each_file(&self.files, |path| self.show(path))
    }

    fn show(&self, path: &Path) -> Result {
        let document = self.input.load(path)?.document;
        if self.files.len() > 1 {
            report::print(crate::store::shown(path) + "\n")?;
        }
        let (size, room) = (document.size(), room());
        let aspect = Mode::of(&document).filter(|_| self.aspect).map_or((1, 1), Mode::pixel_aspect);
        let view = |zoom, columns, rows| {
            let mut view = view::View::whole(size, zoom, columns, rows);
            view.set_aspect(aspect, Point::default());
            view
        };
        let fitting = view(Zoom::Fit, room.x as u16, (room.y / 2) as u16).scale();
        let zoom = Zoom::Fixed(self.display.zoom.map_or(
            if fitting.exceeds(LARGEST_FIT) { LARGEST_FIT } else { fitting },
            Scale::times,
        ));
        let (across, down) = view(zoom, 1, 1).scales();
        let (width, height) = (across.dot(size.signed().0), down.dot(size.signed().1));
        let (Ok(columns), Ok(rows), ..=MOST_DOTS) = (
            u16::try_from(width),
            u16::try_from((height + 1) / 2),
            i64::from(width) * i64::from(height),
        ) else {
            return Err(
                format!("{width}×{height} is too large to print; use a lower --zoom").into()
            );
        };
        let subject = Subject::plain(&document, 0);
        let dots = Dots::of(&subject, &view(zoom, columns, rows), columns, rows);

        // A palette loaded into the terminal could not be restored without losing the picture.
        let nearest = detect_colors(self.display.color.unwrap_or_default()) == Colors::Nearest;
        let ink = |dot: Dot| match dot {
            Dot::Ink(color) if nearest => Ink::Slot(nearest_256(dots::rgb(color, &subject.dac))),
            Dot::Ink(color) => Ink::Rgb(dots::rgb(color, &subject.dac)),
            Dot::Clear | Dot::Outside => Ink::Default,
        };
        let (mut out, lines) = (Vec::new(), dots.rows().collect::<Vec<_>>());
        for [top, bottom] in lines.as_chunks().0 {
            let cells = top.iter().zip(*bottom).map(|(&top, &bottom)| (ink(top), ink(bottom)));
            Pen::line(&mut out, cells, self.display.blocks.unwrap_or_default());
        }
        report::print(out)
    }
}
