//! `config.toml`: the options that the editor starts with. Flags override them.

use std::path::PathBuf;

use serde::Deserialize;
use toml::Spanned;

use crate::codec::ansi::Blocks;
use crate::commands::{Graphics, check_line};
use crate::editor::Severity;
use crate::keys::keymap::Keymap;
use crate::store::{self, SettingsFile, folders};
use crate::terminal::ColorChoice;
use crate::ui::App;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    #[serde(rename = "version")]
    _version: u32,
    keymap: Option<Spanned<PathBuf>>,
    pub color: ColorChoice,
    pub blocks: Blocks,
    pub graphics: Graphics,
    pub mouse: MouseReports,
    /// Command lines that the editor runs first.
    start: Vec<Spanned<String>>,
    #[serde(skip)]
    file: SettingsFile,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum MouseReports {
    /// In pixels, where the terminal can
    #[default]
    Pixels,
    /// In cells only, for a terminal whose pixel reports miss
    Cells,
}

impl Config {
    pub fn load() -> store::Result<Self> {
        let Some(folder) = folders::config().filter(|folder| folder.join("config.toml").exists())
        else {
            return Ok(Self::default());
        };
        let file = SettingsFile::read(&folder.join("config.toml"))?;
        let mut config: Self = file.parse()?;
        config.start.iter().try_for_each(|line| {
            check_line(line.get_ref()).map_err(|stop| file.error(line.span(), stop))
        })?;
        config.file = file;
        Ok(config)
    }

    /// The keymap that it names, or else the user's own or the default.
    pub fn keymap(&self) -> store::Result<Keymap> {
        let Some(name) = &self.keymap else { return Keymap::load(None) };
        // A keymap's path counts from the file that names it.
        let wanted = folders::expand_home(name.get_ref().clone());
        let beside =
            Some(store::folder_of(&self.file.path).join(&wanted)).filter(|path| path.is_file());
        Keymap::load(Some(&beside.unwrap_or(wanted)))
            .map_err(|error| self.file.error(name.span(), error))
    }

    /// Runs the commands to start with. One that fails is reported with its line.
    pub fn start(&self, app: &mut App) {
        for line in &self.start {
            let told = app.runner.editor.messages.len();
            app.run(line.get_ref());
            for message in app
                .runner
                .editor
                .messages
                .iter_mut()
                .skip(told)
                .filter(|message| message.severity == Severity::Error)
            {
                message.text = self.file.error(line.span(), &message.text).to_string();
            }
        }
    }
}
