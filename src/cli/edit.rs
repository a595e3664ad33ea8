//! `dacpaint [FILE]`: opens the editor.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;

use super::config::{Config, MouseReports};
use super::error::{Error, Result};
use super::options::{DisplayArgs, InputArgs};
use super::{modes, report};
use crate::codec::{Format, ReadOptions};
use crate::commands::Runner;
use crate::editor::{Editor, Page, Policy, Severity};
use crate::keys::keymap::Keymap;
use crate::picture::{Palette, Point, Size};
use crate::ui::App;
use crate::vga::Mode;
use crate::{store, terminal};

#[derive(Args, Default)]
pub struct Edit {
    /// The picture to edit, created if missing
    file: Option<PathBuf>,
    /// The video mode of a new picture; `dacpaint modes` lists them
    #[arg(long, value_name = "WxH", conflicts_with = "size", value_parser = modes::parse_mode)]
    mode: Option<Mode>,
    /// Start with the cursor on this pixel
    #[arg(long, value_name = "X,Y", value_parser = parse_position)]
    at: Option<Point>,
    #[command(flatten)]
    editor: EditorArgs,
    #[command(flatten)]
    input: InputArgs,
}

/// The options of every subcommand that opens the editor.
#[derive(Args, Default)]
pub struct EditorArgs {
    /// The keys to use: default, vim, grafx2, a keymap in the config folder, or a file
    #[arg(long, value_name = "NAME|PATH")]
    keymap: Option<PathBuf>,
    /// How the terminal reports the position of the mouse [default: pixels]
    #[arg(long, value_name = "HOW")]
    mouse: Option<MouseReports>,
    #[command(flatten)]
    display: DisplayArgs,
}

impl Edit {
    pub fn run(self) -> Result {
        let has_chosen_picture = self.file.is_some() || self.requested_size().is_some();
        if has_chosen_picture {
            self.open_editor(&["recover offer"])
        } else {
            self.open_editor(&["recover offer", "start"])
        }
    }

    /// Runs the editor until the user quits. It begins with `first_commands`, and skips the rest of
    /// them once one asks the user something.
    fn open_editor(self, first_commands: &[&str]) -> Result {
        let config = Config::load()?;
        let keymap = self.editor.load_keymap(&config)?;
        self.check_terminal()?;
        let page = self.open_page()?;
        let mut app = App::new(Runner::new(Editor::new(page, Policy::INTERACTIVE)), keymap);

        self.warn_if_size_is_ignored(&mut app.runner.editor);
        config.run_startup_commands(&mut app);
        self.set_up_view(&mut app);
        report::with_progress("Opening", || {
            for line in first_commands {
                if !app.is_asking() {
                    app.run(line);
                }
            }
        });

        let options = self.editor.terminal_options(&config);
        terminal::edit(&mut app, options)?;

        // The warnings from a save that also quits have not been on screen.
        for message in &app.runner.editor.messages {
            if message.severity > Severity::Info {
                report::message(&message.text);
            }
        }
        Ok(())
    }

    /// The size that `--size` or `--mode` asks for.
    fn requested_size(&self) -> Option<Size> {
        self.input.size.or(self.mode.map(Mode::size))
    }

    /// Fails unless there is a terminal to edit in. Standard input need not be one if the picture
    /// is piped in through it.
    fn check_terminal(&self) -> Result {
        let is_piped_in = self.file.as_deref().is_some_and(store::is_stream);
        let can_edit = if is_piped_in { io::stdout().is_terminal() } else { has_terminal() };
        if can_edit { Ok(()) } else { Err(Error::NoTerminal) }
    }

    /// Reads the file, or makes a new picture if there is none.
    fn open_page(&self) -> Result<Page> {
        let options = ReadOptions { size: self.requested_size(), ..self.input.read_options()? };
        let size = self.requested_size().unwrap_or(Size::MCGA);
        let page = report::with_progress("Opening", || match &self.file {
            Some(path) => Page::open_or_start(path, || new_page(path, size), &options),
            None => Ok(Page::blank(size)),
        })?;
        Ok(page)
    }

    fn warn_if_size_is_ignored(&self, editor: &mut Editor) {
        if let Some(requested) = self.requested_size()
            && requested != editor.page.document().size()
        {
            editor.warn("The file exists, so it keeps its size; :resize changes it");
        }
    }

    /// Applies `--at` and `--zoom`.
    fn set_up_view(&self, app: &mut App) {
        if let Some(Point { x, y }) = self.at {
            app.run(&format!("zoom 2; goto {x} {y}; center"));
        }
        if let Some(zoom) = self.editor.display.zoom {
            app.run(&format!("zoom {zoom}"));
        }
    }
}

impl EditorArgs {
    /// Opens the editor with no file, and runs a command line in it.
    pub fn open_with_command(self, line: &str) -> Result {
        let edit = Edit { editor: self, ..Edit::default() };
        edit.open_editor(&[line])
    }

    fn load_keymap(&self, config: &Config) -> store::Result<Keymap> {
        match self.keymap.as_deref() {
            Some(name) => Keymap::load(Some(name)),
            None => config.load_keymap(),
        }
    }

    /// Takes each option from its flag, or else from the config.
    fn terminal_options(&self, config: &Config) -> terminal::Options {
        let mouse = self.mouse.unwrap_or(config.mouse);
        terminal::Options {
            color: self.display.color.unwrap_or(config.color),
            blocks: self.display.blocks.unwrap_or(config.blocks),
            graphics: self.display.graphics.unwrap_or(config.graphics),
            pixel_mouse: mouse == MouseReports::Pixels,
        }
    }
}

/// Whether both standard input and standard output are terminals.
pub fn has_terminal() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}

/// The picture for a file that does not exist yet. Unless it has the size of a video mode, it is
/// taken for a sprite, and starts transparent if its format can store that.
fn new_page(path: &Path, size: Size) -> Page {
    let can_be_transparent = Format::from_path(path).is_some_and(|format| {
        let capabilities = format.capabilities();
        capabilities.pixels && capabilities.transparency
    });
    let is_whole_screen = Mode::find(size).is_some();
    if is_whole_screen || !can_be_transparent {
        return Page::blank(size);
    }
    Page::clear_sprite(size, Palette::default())
}

/// Parses the value of `--at`.
fn parse_position(text: &str) -> Result<Point, &'static str> {
    if let Some((x, y)) = text.split_once(',')
        && let Ok(x) = x.parse::<u16>()
        && let Ok(y) = y.parse::<u16>()
    {
        return Ok(Point::new(x.into(), y.into()));
    }
    Err("a position is two numbers, as in 16,8")
}
