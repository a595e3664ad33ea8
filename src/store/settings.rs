//! The TOML files that users write: keymaps and the config.

use std::fmt::Display;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use super::error::{Cause, Error, Result};
use super::reading::read_text;

/// The newest version of these files that can be read.
const VERSION: u32 = 1;
const MAX_MEGABYTES: u64 = 1;

/// A settings file. Its text is kept so that an error can name its line.
#[derive(Default)]
pub struct SettingsFile {
    pub path: PathBuf,
    pub text: String,
}

impl SettingsFile {
    pub fn read(path: &Path) -> Result<Self> {
        let text = read_text(path, MAX_MEGABYTES)?;
        Ok(Self { path: path.to_owned(), text })
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        // The version goes first: a newer file may well have fields that are unknown here.
        self.check_version()?;
        toml::from_str(&self.text).map_err(|error| {
            let span = error.span().unwrap_or_default();
            self.error_at(span, Cause::Toml(error))
        })
    }

    /// An error about the setting at these byte offsets of the text.
    pub fn error(&self, span: Range<usize>, message: impl Display) -> Error {
        self.error_at(span, Cause::Other(message.to_string()))
    }

    fn error_at(&self, span: Range<usize>, cause: Cause) -> Error {
        let lines_before = self.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
        Error::new(&self.path, Cause::AtLine { line: lines_before + 1, cause: Box::new(cause) })
    }

    /// Fails if the file is for a newer dacpaint. Any other mistake is left for the parser to find.
    fn check_version(&self) -> Result<()> {
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<Spanned<u32>>,
        }

        if let Ok(Versioned { version: Some(version) }) = toml::from_str(&self.text)
            && *version.get_ref() > VERSION
        {
            return Err(self.error_at(version.span(), Cause::NewerVersion(*version.get_ref())));
        }
        Ok(())
    }
}
