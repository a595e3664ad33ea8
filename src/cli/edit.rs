//! `dacpaint [FILE]`: the editor.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;

use super::Result;
use super::config::Config;
use super::options::{Display, Input};
use crate::editor::keymap::Keymap;
use crate::editor::{Editor, Page};
use crate::picture::Size;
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
    /// default, vim, grafx2, a keymap of the config folder, or a file
    #[arg(long, value_name = "NAME|PATH")]
    keymap: Option<PathBuf>,
    #[command(flatten)]
    display: Display,
    #[command(flatten)]
    input: Input,
}

pub fn has_terminal() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}

impl Edit {
    pub fn run(self) -> Result {
        self.start("recover offer")
    }

    /// Opens the editor, and runs a command line in it.
    pub fn start(self, line: &str) -> Result {
        let config = Config::load()?;
        let keymap = Keymap::load(self.keymap.as_deref().or(config.keymap.as_deref()))?;
        let piped =
            self.file.as_deref().is_some_and(store::is_stream) && io::stdout().is_terminal();
        if !has_terminal() && !piped {
            return Err("the editor needs a terminal (over SSH, use `ssh -t`). Without one, use the subcommands view, info, convert, run and modes; see `dacpaint --help`".into());
        }
        let asked = self.input.size.or(self.mode.map(Mode::size));
        let size = asked.unwrap_or(Size::MCGA);
        let page = match &self.file {
            Some(path) => Page::open_or_start(
                path,
                size,
                &crate::codec::ReadOptions { size: asked, ..self.input.options()? },
            )?,
            None => Page::blank(size),
        };

        let mut app = App::new(Editor::new(page, true), keymap);
        if asked.is_some_and(|size| size != app.editor.page.document().size()) {
            app.editor.warn("The file exists, so it keeps its size; :resize changes it");
        }
        config.start.iter().for_each(|line| app.run(line.get_ref()));
        if let Some(zoom) = self.display.zoom {
            app.run(&format!("zoom {zoom}"));
        }
        app.run(line);
        let options = Options {
            color: self.display.color.unwrap_or(config.color),
            blocks: self.display.blocks.unwrap_or(config.blocks),
        };
        Ok(terminal::edit(app, options)?)
    }
}
