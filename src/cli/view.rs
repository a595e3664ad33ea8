//! `dacpaint view`: shows pictures in the terminal, without opening the editor.

use std::path::{Path, PathBuf};
use std::sync::mpsc;

use clap::Args;

use super::error::{Error, Result, UsageError};
use super::options::{DisplayArgs, InputArgs};
use super::printer::{PixelShape, Printer};
use super::{batch, report};
use crate::picture::Document;
use crate::store::{self, File, Watch};

#[derive(Args)]
pub struct View {
    /// The pictures, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Stretch pixels to the shape they have in the picture's video mode
    #[arg(long)]
    aspect: bool,
    /// On a terminal, play frames and colour cycles until a key is pressed
    #[arg(long)]
    play: bool,
    /// Draw the picture again whenever its file changes, until Ctrl-C
    #[arg(long, conflicts_with = "play")]
    watch: bool,
    #[command(flatten)]
    display: DisplayArgs,
    #[command(flatten)]
    input: InputArgs,
}

impl View {
    pub fn run(self) -> Result {
        let pixel_shape = if self.aspect { PixelShape::OfVideoMode } else { PixelShape::Square };
        let printer = Printer::new(&self.display, pixel_shape);
        if !self.watch {
            return batch::for_each_file(&self.files, |path| self.show(path, &printer));
        }
        match &self.files[..] {
            [path] => self.show_on_every_change(path, &printer),
            _ => Err(UsageError::WatchSeveralFiles.into()),
        }
    }

    fn show(&self, path: &Path, printer: &Printer) -> Result {
        let document = self.input.load(path)?.document;
        if self.files.len() > 1 {
            report::print(format!("{}\n", store::display_path(path)))?;
        }

        if self.play {
            if is_animated(&document) {
                return printer.play(document);
            }
            report::warning(path, "there is no animation or colour cycle to play");
        }
        printer.print(&document)
    }

    /// Prints a picture, and again whenever its content changes. It only returns with an error.
    fn show_on_every_change(&self, path: &Path, printer: &Printer) -> Result {
        let (sender, changes) = mpsc::channel();
        let _watch = Watch::new(path, move || _ = sender.send(()))?;

        // The file's state is noted before each read, so that a write during it counts as a change.
        let mut last_seen = File::on_disk(path);
        printer.print_on_clear_screen(&self.input.load(path)?.document)?;

        while changes.recv().is_ok() {
            // One save can cause many notifications, so wait until they have stopped.
            while changes.recv_timeout(Watch::QUIET_PERIOD).is_ok() {}

            let current = File::on_disk(path);
            if current.has_same_content(&last_seen) {
                continue;
            }
            last_seen = current;

            match self.input.load(path) {
                // The file may be only half written, so the last whole picture stays on screen.
                Ok(decoded) if decoded.is_truncated => {}
                Ok(decoded) => printer.print_on_clear_screen(&decoded.document)?,
                Err(error) => report::message(error),
            }
        }
        Err(Error::WatchEnded.about(path))
    }
}

/// Whether a picture has several frames, or colours that cycle.
fn is_animated(document: &Document) -> bool {
    document.frame_count() > 1 || document.meta.has_moving_cycles()
}
