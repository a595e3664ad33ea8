//! Reading a page's file again: on request, or because another program has written it.

use super::{Change, Page};
use crate::store::{self, File};

/// What looking at a page's file has found.
pub enum FileNews {
    /// It is as it was, or the user has been told about its state already.
    Nothing,
    /// It had gone or changed, and now holds the picture as it was again.
    Back,
    Gone,
    /// It has changed, and the page keeps its own changes.
    Changed,
    /// It has changed, and could be read if the user were not in the middle of something.
    MustWait,
    /// It has changed, but cannot be read to its end.
    NotWhole,
    /// It has changed, and the page now shows what it holds.
    Reloaded,
}

impl Page {
    /// Reads the file again with the options that it was opened with, as a step that can be undone.
    pub fn reload(&mut self, file: &File) -> store::Result<()> {
        self.replace_with(Self::open(&file.path, &file.read_options)?);
        Ok(())
    }

    /// Looks at the page's file, and reads it again if it has changed and the page has not. While the
    /// user `is_busy` with a shape or a piece, that has to wait.
    pub(in crate::editor) fn follow_file(&mut self, is_busy: bool) -> FileNews {
        let Some(file) = self.file.as_mut().filter(|file| !store::is_special(&file.path)) else {
            return FileNews::Nothing;
        };
        let now = File::on_disk(&file.path);
        if self.warned_about.as_ref().is_some_and(|known| known.has_same_content(&now)) {
            return FileNews::Nothing;
        }
        let unchanged =
            if self.warned_about.is_some() { FileNews::Back } else { FileNews::Nothing };
        if file.has_same_content(&now) {
            file.stamp = now.stamp;
            self.warned_about = None;
            return unchanged;
        }

        let warning = if now.stamp.is_none() {
            FileNews::Gone
        } else if !self.history.is_saved() {
            FileNews::Changed
        } else if is_busy {
            return FileNews::MustWait;
        } else {
            match Self::open(&file.path, &file.read_options) {
                Ok(read) if !read.was_cut_short || self.was_cut_short => {
                    let is_new_picture = self.replace_with(read);
                    return if is_new_picture { FileNews::Reloaded } else { unchanged };
                }
                _ => FileNews::NotWhole,
            }
        };
        self.warned_about = Some(now);
        warning
    }

    /// Takes on the picture and the file of a page just read. The same picture is no change, and
    /// so leaves what can be redone. Tells whether the picture is another.
    fn replace_with(&mut self, read: Self) -> bool {
        let is_new_picture = read.document != self.document;
        if is_new_picture {
            self.history.end_step();
            for change in Change::whole(read.document) {
                self.record_change(change);
            }
            self.history.name_step("reading the file again");
            self.warnings = read.warnings;
        }
        self.history.mark_saved();
        self.file = read.file;
        self.was_cut_short = read.was_cut_short;
        self.warned_about = None;
        is_new_picture
    }
}
