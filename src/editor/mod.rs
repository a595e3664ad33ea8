//! What is being edited: pages, their history, the tools and what plays. Nothing here knows
//! the command language, a key or a terminal.
//!
//! An [`Editor`] is made of parts that each look after their own state, such as [`Page`],
//! [`Colors`] and [`Playback`]. Its own methods are for work that involves several of them.

mod colors;
mod message;
mod page;
mod pages;
pub mod palette_panel;
mod playback;
mod policy;
mod recovery;
mod rules;
pub mod samples;
pub mod sliders;
pub mod tool;
mod transaction;
pub mod view;

pub use colors::{Colors, Side};
pub use message::{Error, Message, Result, Severity};
pub use page::{Page, UNDO_MEGABYTES};
pub use policy::Policy;
pub use recovery::ContentVersion;
pub use transaction::Transaction;

use std::path::Path;
use std::time::Duration;

use crate::codec::{ReadOptions, WriteOptions};
use crate::paint::Patch;
use crate::picture::{Document, Point, Rgb};
use crate::store;
use message::fail;
use palette_panel::PalettePanelState;
use playback::Playback;
use tool::{Clipboard, PendingOperation, Shape, Tool, ToolSettings};
use transaction::Transactions;
use view::Insets;

/// The whole state of an editing session, whether a person or a script drives it.
pub struct Editor {
    /// The picture that is shown. To open another in its place, call [`Self::show`].
    pub page: Page,
    pub colors: Colors,
    pub settings: ToolSettings,
    pub clipboard: Option<Clipboard>,
    pub palette_panel: PalettePanelState,
    pub playback: Playback,
    pub insets: Insets,
    /// The pixel that the mouse is over, until the keyboard takes over.
    pub pointer: Option<Point>,
    /// What the command that is being typed would paint, for the canvas to show.
    pub sketch: Option<Patch>,
    /// What the user has yet to be told.
    pub messages: Vec<Message>,

    policy: Policy,
    /// The page that is not shown, once it has been asked for.
    other_page: Option<Page>,
    /// Whether the page that is shown is the one that began as the spare.
    is_spare_shown: bool,
    /// The current tool. It is private because the points of a pending shape must suit it.
    tool: Tool,
    pending: PendingOperation,
    /// The shape or stroke that was just drawn, until it is taken for repeating.
    drawn_shape: Option<Shape>,
    /// Whether the page's file has changed, and is to be read once nothing is pending.
    waits_to_reload: bool,
    transactions: Transactions,
}

impl Editor {
    pub fn new(mut page: Page, policy: Policy) -> Self {
        page.set_paints_linked_cels(policy.paints_linked_cels);
        let mut editor = Self {
            page,
            colors: Colors::default(),
            settings: ToolSettings::default(),
            clipboard: None,
            palette_panel: PalettePanelState::default(),
            playback: Playback::default(),
            insets: Insets::default(),
            pointer: None,
            sketch: None,
            messages: Vec::new(),
            policy,
            other_page: None,
            is_spare_shown: false,
            tool: Tool::Pen,
            pending: PendingOperation::Nothing,
            drawn_shape: None,
            waits_to_reload: false,
            transactions: Transactions::default(),
        };
        editor.adapt_to_new_page();
        editor
    }

    /// The ways in which this editor serves a person differently from a script.
    pub fn policy(&self) -> Policy {
        self.policy
    }

    /// Lets a test prepare a picture as a script, and then go on as a person.
    #[cfg(test)]
    pub fn set_policy(&mut self, policy: Policy) {
        self.policy = policy;
        for page in self.pages_mut() {
            page.set_paints_linked_cels(policy.paints_linked_cels);
        }
    }

    /// Opens or closes the palette panel.
    pub fn set_palette_panel_open(&mut self, open: bool) {
        self.palette_panel.set_open(open, &self.page);
    }

    pub fn close_palette_panel(&mut self) {
        self.set_palette_panel_open(false);
    }

    /// The picture from before the palette panel was opened, while the user compares with it.
    pub fn compared_document(&self) -> Option<&Document> {
        self.palette_panel.compared_document(&self.page)
    }

    /// Sets the clock that playback follows. Returns how long it is until the screen next changes.
    pub fn advance_clock(&mut self, now: Duration) -> Option<Duration> {
        self.playback.advance(&mut self.page, now)
    }

    /// The colour that each index shows as right now, with the colour cycles turned.
    pub fn dac(&self) -> [Rgb; 256] {
        let document = self.compared_document().unwrap_or(self.page.document());
        let mut dac = document.palette().table();
        self.playback.turn_cycles(&self.page, &mut dac);
        dac
    }

    /// Makes everything that holds this page's indices follow them, after the palette has been
    /// reorganised. `new_indices` gives the new index for each old one.
    pub fn follow_indices(&mut self, new_indices: &[u8; 256]) {
        if let Some(clipboard) = &mut self.clipboard {
            clipboard.follow_indices(&self.page, new_indices);
        }
        if let Some(floating) = self.pending.floating_mut() {
            floating.piece = floating.piece.remapped(new_indices).into();
        }
        self.settings.follow_indices(new_indices);
        self.colors.follow_indices(new_indices);
        self.palette_panel.held = None;
    }

    /// The options with which the current frame is written to a file.
    pub fn write_options(&self) -> WriteOptions {
        // A picture that has no cell size of its own takes that of the grid, if one is shown.
        let shown_grid = self.settings.show_grid.then_some(self.settings.grid);
        let tile = self.page.document().meta.grid.or(shown_grid);
        WriteOptions { frame: self.page.frame(), tile, ..WriteOptions::default() }
    }

    /// Reads a picture that a command needs, and passes on its warnings.
    pub fn load(&mut self, path: &Path) -> Result<Document> {
        self.check_readable(path)?;
        let decoded = store::load(path, &ReadOptions::default())?;
        self.warn_about(path, &decoded.warnings);
        Ok(decoded.document)
    }

    /// Refuses a pipe or a device, since reading it could wait for ever with the user locked out.
    pub fn check_readable(&self, path: &Path) -> Result {
        if self.policy.owns_terminal && store::is_special(path) {
            return Err(store::Error::new(path, "it is not an ordinary file").into());
        }
        Ok(())
    }

    /// Tells the user something.
    pub fn say(&mut self, text: impl Into<String>) {
        self.messages.push(Message { severity: Severity::Info, text: text.into() });
    }

    /// Tells a person something that the author of a script does not need to hear.
    pub fn remark(&mut self, text: impl Into<String>) {
        if self.policy.gives_feedback {
            self.say(text);
        }
    }

    /// Like [`Self::remark`], but in place of what has been said so far. Warnings stay. This is
    /// for commands that a count repeats, where the last run speaks for all.
    pub fn remark_instead(&mut self, text: impl Into<String>) {
        self.messages.retain(|message| message.severity > Severity::Info);
        self.remark(text);
    }

    /// Tells the user of something that may not be what they wanted.
    pub fn warn(&mut self, text: impl Into<String>) {
        self.messages.push(Message { severity: Severity::Warning, text: text.into() });
    }

    /// Passes on the warnings from reading a file, each with the file's name.
    pub fn warn_about(&mut self, path: &Path, warnings: &[String]) {
        for warning in warnings {
            self.warn(message::about_file(path, warning));
        }
    }
}
