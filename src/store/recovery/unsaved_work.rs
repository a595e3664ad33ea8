//! Listing the unsaved work that other editors have left, or still have open.

use std::cmp::Reverse;
use std::fs::{self, DirEntry};
use std::io::BufReader;
use std::time::SystemTime;

use super::format::Header;
use super::slot_file::{SlotFile, recovery_folder};
use super::slot_lock;
use crate::codec::text::count;
use crate::picture::Size;
use crate::store::file::File;
use crate::store::paths::display_path;

/// What is known of some unsaved work without reading its pixels.
pub struct UnsavedWork {
    /// The ID of its slot.
    pub id: String,
    /// The file that the picture belongs to, if it has one.
    pub file: Option<File>,
    /// The picture's size, or `None` if the recovery file is damaged or from a newer version.
    /// Reading it tells which.
    pub size: Option<Size>,
    /// Whether another editor still has it open.
    pub is_open: bool,
    /// Whether its editor had newer changes, which it could not write.
    pub is_outdated: bool,
    written: SystemTime,
}

impl UnsavedWork {
    /// Describes the work in a file of the recovery folder. Returns `None` for any other kind of
    /// file, and for this editor's own work.
    fn from_entry(entry: DirEntry) -> Option<Self> {
        let name = entry.file_name();
        let id = SlotFile::Work.id_in(&name)?;
        if slot_lock::is_ours(id) {
            return None;
        }
        let is_open = slot_lock::is_locked(id);
        let recovery_file = fs::File::open(entry.path()).ok()?;
        let header = Header::read(&mut BufReader::new(recovery_file)).ok();
        Some(Self {
            id: id.to_owned(),
            file: header.as_ref().and_then(Header::file),
            size: header.map(|header| header.size),
            is_open,
            is_outdated: SlotFile::FailureMarker.path(id).exists(),
            written: entry.metadata().ok()?.modified().ok()?,
        })
    }

    /// The path of the picture's file as it is shown, or "untitled".
    pub fn name(&self) -> String {
        match &self.file {
            Some(file) => display_path(&file.path),
            None => "untitled".to_owned(),
        }
    }

    /// The words beside the work in a list: that it is still open, or else how old it is.
    pub fn state(&self) -> String {
        if self.is_open { "still open".to_owned() } else { self.age() }
    }

    /// How long ago the work was written, as in "5 minutes ago".
    pub fn age(&self) -> String {
        let minutes = self.written.elapsed().unwrap_or_default().as_secs() as usize / 60;
        let hours = minutes / 60;
        let days = hours / 24;
        if days >= 2 {
            format!("{} ago", count(days, "day"))
        } else if hours >= 1 {
            format!("{} ago", count(hours, "hour"))
        } else if minutes >= 1 {
            format!("{} ago", count(minutes, "minute"))
        } else {
            "just now".to_owned()
        }
    }
}

/// Lists all unsaved work but this editor's own, newest first.
pub fn list_unsaved() -> Vec<UnsavedWork> {
    let Ok(entries) = recovery_folder().read_dir() else { return Vec::new() };
    let mut found: Vec<_> = entries.flatten().filter_map(UnsavedWork::from_entry).collect();
    found.sort_by_key(|work| Reverse(work.written));
    found
}

/// A warning, if another editor is running with work that it cannot write. Work that has never
/// been written is on no list, so the user would not learn of it otherwise.
pub fn warning_of_unwritten_work() -> Option<String> {
    let folder = recovery_folder();
    for entry in folder.read_dir().ok()?.flatten() {
        if let Some(id) = SlotFile::FailureMarker.id_in(&entry.file_name())
            && !slot_lock::is_ours(id)
            && slot_lock::is_locked(id)
        {
            return Some(format!(
                "another editor has unsaved work that it cannot write; \
                 make room in {}, and then recover it",
                display_path(&folder)
            ));
        }
    }
    None
}
