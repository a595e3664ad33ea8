//! `dacpaint [FILE]`: the editor.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;

use super::Result;
use super::config::{Config, MouseReports};
use super::options::{Display, Input};
use crate::codec::{Format, ReadOptions};
use crate::commands::Runner;
use crate::editor::{Editor, Page, Severity};
use crate::keys::keymap::Keymap;
use crate::picture::{Palette, Size};
use crate::store;
use crate::terminal::{self, Options};
use crate::ui::App;
use crate::vga::Mode;

#[derive(Args, Default)]
pub struct Edit {
    /// The picture to edit; one that does not exist is started
    file: Option<PathBuf>,

    /// The video mode of a new picture; `dacpaint modes` lists them
    #[arg(long, value_name = "WxH", conflicts_with = "size", value_parser = super::modes::parse)]
    mode: Option<Mode>,
    /// Start with the cursor on this pixel
    #[arg(long, value_name = "X,Y", value_parser = parse_place)]
    at: Option<(u16, u16)>,
    #[command(flatten)]
    terminal: Terminal,
    #[command(flatten)]
    input: Input,
}

fn parse_place(text: &str) -> std::result::Result<(u16, u16), &'static str> {
    text.split_once(',')
        .and_then(|(x, y)| x.parse().ok().zip(y.parse().ok()))
        .ok_or("a place is two numbers, as in 16,8")
}

/// The options of every subcommand that opens the editor.
#[derive(Args, Default)]
pub struct Terminal {
    /// default, vim, grafx2, a keymap of the config folder, or a file
    #[arg(long, value_name = "NAME|PATH")]
    keymap: Option<PathBuf>,
    /// How exactly the terminal is asked to report the mouse [default: pixels]
    #[arg(long, value_name = "HOW")]
    mouse: Option<MouseReports>,
    #[command(flatten)]
    display: Display,
}

impl Terminal {
    /// Opens the editor with no file, and runs a command line in it.
    pub fn start(self, line: &str) -> Result {
        Edit { terminal: self, ..Edit::default() }.start(&[line])
    }
}

pub fn has_terminal() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}

/// What is not a whole screen starts clear, if its file can hold that.
fn new_page(path: &Path, size: Size) -> Page {
    let is_see_through = Format::from_path(path)
        .is_some_and(|format| format.capabilities().transparency && format.capabilities().pixels);
    if is_see_through && Mode::find(size).is_none() {
        Page::sprite(size, Palette::default(), true)
    } else {
        Page::blank(size)
    }
}

impl Edit {
    pub fn run(self) -> Result {
        let undecided = self.file.is_none() && self.input.size.is_none() && self.mode.is_none();
        self.start(if undecided { &["recover offer", "start"] } else { &["recover offer"] })
    }

    /// Opens the editor, and runs command lines in it until one asks the user something.
    fn start(self, lines: &[&str]) -> Result {
        let config = Config::load()?;
        let Terminal { keymap, mouse, display } = &self.terminal;
        let keymap =
            keymap.as_deref().map_or_else(|| config.keymap(), |name| Keymap::load(Some(name)))?;
        let piped =
            self.file.as_deref().is_some_and(store::is_stream) && io::stdout().is_terminal();
        if !has_terminal() && !piped {
            return Err("the editor needs a terminal (over SSH, use `ssh -t`). Without one, use the subcommands view, info, convert, run and modes; see `dacpaint --help`".into());
        }
        let asked = self.input.size.or(self.mode.map(Mode::size));
        let size = asked.unwrap_or(Size::MCGA);
        let options = ReadOptions { size: asked, ..self.input.options()? };
        let open = || match &self.file {
            Some(path) => Page::open_or_start(path, || new_page(path, size), &options),
            None => Ok(Page::blank(size)),
        };
        let page = super::report::with_progress("Opening", open)?;

        let mut app =
            App::new(Runner::new(Editor::new(page, crate::editor::Policy::INTERACTIVE)), keymap);
        if asked.is_some_and(|size| size != app.runner.editor.page.document().size()) {
            app.runner.editor.warn("The file exists, so it keeps its size; :resize changes it");
        }
        config.start(&mut app);
        if let Some((x, y)) = self.at {
            app.run(&format!("zoom 2; goto {x} {y}; center"));
        }
        if let Some(zoom) = display.zoom {
            app.run(&format!("zoom {zoom}"));
        }
        super::report::with_progress("Opening", || {
            for line in lines {
                if !app.is_asking() {
                    app.run(line);
                }
            }
        });
        let options = Options {
            color: display.color.unwrap_or(config.color),
            blocks: display.blocks.unwrap_or(config.blocks),
            graphics: display.graphics.unwrap_or(config.graphics),
            pixel_mouse: mouse.unwrap_or(config.mouse) == MouseReports::Pixels,
        };
        terminal::edit(&mut app, options)?;
        // What the last save could not keep has not been on screen yet.
        app.runner
            .editor
            .messages
            .iter()
            .filter(|message| message.severity > Severity::Info)
            .for_each(|message| super::report::tell(&message.text));
        Ok(())
    }
}
