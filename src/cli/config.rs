//! `config.toml`: the options that the editor starts with. Flags override them.

use std::path::PathBuf;

use serde::Deserialize;
use toml::Spanned;

use crate::codec::ansi::Blocks;
use crate::commands::check_line;
use crate::store::{self, SettingsFile, folders};
use crate::terminal::ColorChoice;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    #[serde(rename = "version")]
    _version: u32,
    pub keymap: Option<PathBuf>,
    pub color: ColorChoice,
    pub blocks: Blocks,
    /// Command lines that the editor runs first.
    pub start: Vec<Spanned<String>>,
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
        // A keymap's path counts from the file that names it.
        config.keymap = config
            .keymap
            .map(folders::expand_home)
            .map(|name| Some(folder.join(&name)).filter(|path| path.is_file()).unwrap_or(name));
        Ok(config)
    }
}
