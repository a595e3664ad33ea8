//! The TOML files that users write: keymaps and the config.

use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use super::{Error, Result};

const VERSION: u32 = 1;
const LARGEST_MEGABYTES: u64 = 1;

/// A file with its text, for errors that name their line.
#[derive(Default)]
pub struct SettingsFile {
    pub path: PathBuf,
    pub text: String,
}

impl SettingsFile {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self { path: path.to_owned(), text: super::read_text(path, LARGEST_MEGABYTES)? })
    }

    pub fn error(&self, at: Range<usize>, cause: impl std::fmt::Display) -> Error {
        let line = self.text.bytes().take(at.start).filter(|&byte| byte == b'\n').count() + 1;
        Error::new(&self.path, format!("line {line}: {cause}"))
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<Spanned<u32>>,
        }
        // The version goes first: a newer file may well have fields that are unknown here.
        if let Ok(Versioned { version: Some(version) }) = toml::from_str(&self.text)
            && *version.get_ref() > VERSION
        {
            return Err(
                self.error(version.span(), format!("version {version} needs a newer dacpaint"))
            );
        }
        toml::from_str(&self.text)
            .map_err(|error| self.error(error.span().unwrap_or_default(), error.message()))
    }
}
