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

const FILE_NAME: &str = "config.toml";

/// The content of `config.toml`. A `Spanned` value knows where it is in the file, so that an error
/// can name its line.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    /// [`SettingsFile::parse`] checks the version. The field only makes it a known key.
    #[serde(rename = "version")]
    _version: u32,
    /// The name or path of a keymap.
    keymap: Option<Spanned<PathBuf>>,
    pub color: ColorChoice,
    pub blocks: Blocks,
    pub graphics: Graphics,
    pub mouse: MouseReports,
    /// Command lines that the editor runs first.
    #[serde(rename = "start")]
    startup_commands: Vec<Spanned<String>>,
    /// The file that this was read from.
    #[serde(skip)]
    file: SettingsFile,
}

/// The unit in which the terminal is asked to report the position of the mouse.
#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum MouseReports {
    /// In pixels, if the terminal supports it
    #[default]
    Pixels,
    /// In character cells, for a terminal that gets pixel positions wrong
    Cells,
}

impl Config {
    /// Reads and checks the user's `config.toml`. If there is none, it returns the defaults.
    pub fn load() -> store::Result<Self> {
        let Some(folder) = folders::config() else { return Ok(Self::default()) };
        let path = folder.join(FILE_NAME);
        if !path.exists() {
            return Ok(Self::default());
        }

        let file = SettingsFile::read(&path)?;
        let mut config: Self = file.parse()?;
        for line in &config.startup_commands {
            check_line(line.get_ref()).map_err(|stop| file.error(line.span(), stop))?;
        }
        config.file = file;
        Ok(config)
    }

    /// Loads the keymap that the config names, or else the user's own or the default one.
    pub fn load_keymap(&self) -> store::Result<Keymap> {
        let Some(setting) = &self.keymap else { return Keymap::load(None) };
        let name = folders::expand_home(setting.get_ref().clone());

        // A relative path is tried from the folder of the config file first.
        let beside_config = store::folder_of(&self.file.path).join(&name);
        let name_or_path = if beside_config.is_file() { beside_config } else { name };
        Keymap::load(Some(&name_or_path)).map_err(|error| self.file.error(setting.span(), error))
    }

    /// Runs the start-up commands. The message of one that fails gets its file and line.
    pub fn run_startup_commands(&self, app: &mut App) {
        for line in &self.startup_commands {
            let earlier_count = app.runner.editor.messages.len();
            app.run(line.get_ref());

            let new_messages = app.runner.editor.messages.iter_mut().skip(earlier_count);
            for message in new_messages {
                if message.severity == Severity::Error {
                    message.text = self.file.error(line.span(), &message.text).to_string();
                }
            }
        }
    }
}
