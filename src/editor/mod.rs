//! Editing state and the commands that change it. Nothing here knows a terminal.

pub mod actions;
pub mod commands;
pub mod complete;
mod history;
pub mod key;
pub mod keymap;
pub mod mixer;
mod outcome;
mod page;
mod playback;
mod repeat;
mod run;
pub mod samples;
pub mod script;
pub mod tool;
pub mod tutor;
pub mod view;

#[cfg(test)]
mod reference;
#[cfg(test)]
pub mod testing;

pub use outcome::{Choice, Dialog, Level, Message, Result, Stop};
pub use page::Page;
pub use run::{MAX_COUNT, check_line, check_script};

use std::path::Path;

use crate::codec::{ReadOptions, WriteOptions};
use crate::picture::Document;
use crate::store;
use mixer::Mixer;
use outcome::{ask, fail};
use playback::Playback;
use repeat::Memory;
use tool::{Clipboard, Floating, Gesture, Kit, RecentColors, Tool};
use view::Insets;

pub struct Editor {
    pub page: Page,
    /// The page that is not shown.
    pub spare: Option<Page>,
    /// Whether the page shown is the one that began as the spare.
    pub on_spare: bool,
    pub foreground: u8,
    pub background: u8,
    pub tool: Tool,
    /// The stroke or shape that is under way.
    pub gesture: Option<Gesture>,
    pub floating: Option<Floating>,
    /// Text that is being typed, for its preview.
    pub typing: Option<String>,
    pub kit: Kit,
    pub recent: RecentColors,
    clipboard: Option<Clipboard>,
    pub memory: Memory,
    pub insets: Insets,
    pub mixer: Mixer,
    pub playback: Playback,
    /// The number of the tutorial's lesson, while that is on.
    pub lesson: Option<usize>,
    /// Whether the mouse points at the lower half of a cell, where the terminal does not tell.
    pub mouse_low: bool,
    /// Why the colours on screen are not exact and how to mend that, if they are not.
    pub color_advice: Option<&'static str>,
    /// Why unsaved work is not being kept safe, while it is not.
    pub autosave_fault: Option<String>,
    /// Whether a person is there to answer questions. A script goes ahead without them.
    pub interactive: bool,
    /// Whether any file has been written.
    pub has_written: bool,
    /// What the user has yet to be told.
    pub messages: Vec<Message>,
    /// Text for the terminal's own screen.
    pub printed: Vec<u8>,
    /// What the event loop is asked to do.
    pub leave: Option<Leave>,
    running: run::Running,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leave {
    Quit,
    Suspend,
}

impl Editor {
    pub fn new(page: Page, interactive: bool) -> Self {
        let mut editor = Self {
            page,
            spare: None,
            on_spare: false,
            floating: None,
            typing: None,
            kit: Kit::default(),
            recent: RecentColors::default(),
            clipboard: None,
            memory: Memory::default(),
            insets: Insets::default(),
            foreground: 0,
            background: 0,
            tool: Tool::Pen,
            gesture: None,
            mixer: Mixer::default(),
            playback: Playback::default(),
            lesson: None,
            mouse_low: false,
            color_advice: None,
            autosave_fault: None,
            interactive,
            has_written: false,
            messages: Vec::new(),
            printed: Vec::new(),
            leave: None,
            running: run::Running::default(),
        };
        editor.welcome_page();
        editor
    }

    /// Replaces the picture being edited.
    pub fn show(&mut self, page: Page) {
        self.page = page;
        (self.gesture, self.floating, self.lesson) = (None, None, None);
        (self.playback.cycling, self.playback.animating) = (false, false);
        self.welcome_page();
    }

    /// Every open picture.
    pub fn pages(&self) -> impl Iterator<Item = &Page> {
        std::iter::once(&self.page).chain(&self.spare)
    }

    pub fn unsaved_pages(&self) -> impl Iterator<Item = &Page> {
        self.pages().filter(|page| page.is_modified())
    }

    /// Chooses colours that suit a page just opened, and passes on what reading it found.
    fn welcome_page(&mut self) {
        let document = self.page.document();
        let (palette, background) = (document.palette(), document.clear_index());
        // Index 15 is white in the PC's palettes; elsewhere take whatever shows best.
        let shows =
            |&index: &u8| (palette[index].luma().abs_diff(palette[background].luma()), index == 15);
        self.foreground = (0..=palette.last_colored().max(palette.last_index().min(1)))
            .rev()
            .max_by_key(shows)
            .unwrap_or(0);
        self.background = background;
        if let Some(cell) = document.meta.grid {
            (self.kit.grid, self.kit.show_grid) = (cell, true);
        }
        self.mixer.anchor = None;
        self.show_panel(false);
        for warning in std::mem::take(&mut self.page.warnings) {
            self.warn(warning);
        }
        if self.interactive {
            self.page.frame_for_viewing();
            self.page
                .file
                .iter()
                .filter(|file| file.stamp.is_some())
                .for_each(|file| store::recent::note(&file.path));
        }
    }

    /// A picture that has no cell size of its own takes that of the grid, if one is shown.
    pub fn write_options(&self) -> WriteOptions {
        let tile = self.page.document().meta.grid.or(self.kit.show_grid.then_some(self.kit.grid));
        WriteOptions { frame: self.page.cel.frame, tile, ..WriteOptions::default() }
    }

    /// Reads a picture that a command needs, and passes on its warnings.
    fn load(&mut self, path: &Path) -> Result<Document> {
        self.check_readable(path)?;
        let read = store::load(path, &ReadOptions::default())?;
        self.warn_about(path, &read.warnings);
        Ok(read.document)
    }

    /// Reading a pipe or a device could wait for ever, with the user locked out.
    fn check_readable(&self, path: &Path) -> Result {
        if self.interactive && store::is_special(path) {
            Err(store::Error::new(path, "it is not an ordinary file").into())
        } else {
            Ok(())
        }
    }

    fn warn_about(&mut self, path: &Path, warnings: &[String]) {
        warnings.iter().for_each(|warning| self.warn(store::Error::new(path, warning).to_string()));
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.messages.push(Message { level: Level::Info, text: text.into() });
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.messages.push(Message { level: Level::Warning, text: text.into() });
    }
}
