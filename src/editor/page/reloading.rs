//! Reading a page's file again: on request, or because another program has written it.

use super::Page;
use super::history::Change;
use crate::store::{self, File};

/// What has become of a page's file, where that is news to the user.
pub enum FileStatus {
    /// It had gone or changed, and now holds the picture as it was again.
    Back,
    /// It has been deleted or moved.
    Gone,
    /// It has changed, but so has the page, which keeps its own changes.
    Conflicting,
    /// It has changed, and will be read once the user is no longer in the middle of something.
    MustWait,
    /// It has changed, but cannot be read to its end. The other program may still be writing.
    Incomplete,
    /// It has changed, and the page now shows what it holds.
    Reloaded,
}

impl Page {
    /// Reads the file again with the options that it was opened with, as a step that can be undone.
    pub fn reload(&mut self, file: &File) -> store::Result<()> {
        self.replace_with(Self::open(&file.path, &file.read_options)?);
        Ok(())
    }

    /// Looks at the page's file, and reads it again if it has changed and the page has not. While
    /// the user `is_busy` with a shape or a piece, that has to wait. Returns `None` if there is
    /// nothing new to tell.
    pub(in crate::editor) fn follow_file(&mut self, is_busy: bool) -> Option<FileStatus> {
        let file = self.file.as_mut()?;
        if store::is_special(&file.path) {
            return None;
        }
        let on_disk = File::on_disk(&file.path);
        if self.warned_about.as_ref().is_some_and(|known| known.has_same_content(&on_disk)) {
            return None;
        }
        // That the file is as it was is only news after a warning that it was not.
        let if_unchanged = self.warned_about.is_some().then_some(FileStatus::Back);
        if file.has_same_content(&on_disk) {
            file.stamp = on_disk.stamp;
            self.warned_about = None;
            return if_unchanged;
        }

        let warning = if on_disk.stamp.is_none() {
            FileStatus::Gone
        } else if !self.history.is_saved() {
            FileStatus::Conflicting
        } else if is_busy {
            return Some(FileStatus::MustWait);
        } else {
            match Self::open(&file.path, &file.read_options) {
                // A file that was short from the start is not waited for.
                Ok(fresh) if !fresh.was_cut_short || self.was_cut_short => {
                    let is_new_picture = self.replace_with(fresh);
                    return if is_new_picture { Some(FileStatus::Reloaded) } else { if_unchanged };
                }
                _ => FileStatus::Incomplete,
            }
        };
        self.warned_about = Some(on_disk);
        Some(warning)
    }

    /// Takes on the picture and the file of a page that was just read. Returns whether the picture
    /// differs. If it does not, no undo step is made, so what can be redone stays.
    fn replace_with(&mut self, fresh: Self) -> bool {
        let is_new_picture = fresh.document != self.document;
        if is_new_picture {
            self.history.end_step();
            for change in Change::whole(fresh.document) {
                self.record_change(change);
            }
            self.history.name_step("reading the file again");
            self.warnings = fresh.warnings;
        }
        self.history.mark_saved();
        self.file = fresh.file;
        self.was_cut_short = fresh.was_cut_short;
        self.warned_about = None;
        is_new_picture
    }
}
