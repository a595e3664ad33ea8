//! Reading a picture's file again: on request, or because another program has written it.

use super::tool::Underway;
use super::{Editor, Page, Result};
use crate::codec::ReadOptions;
use crate::store::{self, File, Stamp};

impl Page {
    fn read_again(&self, file: &File) -> store::Result<Self> {
        let (size, tile) = (Some(self.document().size()), self.document().meta.grid);
        let options = ReadOptions { format: file.format, size, tile, ..ReadOptions::default() };
        Self::open(&file.path, &options)
            .or_else(|_| Self::open(&file.path, &ReadOptions::default()))
    }

    pub fn reload(&mut self, file: &File) -> Result {
        self.replace_with(self.read_again(file)?);
        Ok(())
    }
}

impl Editor {
    /// Reloads the picture if its file has changed and it has not, and otherwise says so, once.
    pub fn follow_file(&mut self) {
        let Some(file) = self.page.file.clone().filter(|file| !store::is_special(&file.path))
        else {
            return;
        };
        let (stamp, name) = (Stamp::of(&file.path), self.page.name());
        if stamp == file.stamp || self.page.noticed.replace(stamp) == Some(stamp) {
            return;
        }
        self.messages.clear();
        if stamp.is_none() {
            return self.warn(format!("{name} is gone from the disk; saving writes it again"));
        }
        if self.page.is_modified() || !matches!(self.underway, Underway::Nothing) {
            return self.warn(format!(
                "{name} has changed on disk; your changes stay, and :revert reads it"
            ));
        }
        match self.page.read_again(&file) {
            Ok(read) if !read.was_cut_short || self.page.was_cut_short => {
                self.page.replace_with(read);
                self.say(format!("{name} changed on disk, and was read again"));
                self.pass_on_warnings();
            }
            _ => self.warn(format!("{name} has changed on disk, but is not whole yet")),
        }
    }
}
