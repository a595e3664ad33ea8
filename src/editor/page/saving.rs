//! Keeping track of which parts of the work are in files.
//!
//! A format may be unable to store some [`Feature`]s of a picture, such as its layers. The picture
//! counts as saved once each of its features is in some file.

use std::path::{Path, PathBuf};

use super::Page;
use crate::codec::{Feature, Format};
use crate::store::File;

/// What is known about the most recent save.
#[derive(Clone)]
pub(super) struct LastSave {
    path: PathBuf,
    /// The features that this file lacks, which the user has agreed to.
    accepted_losses: Vec<Feature>,
    /// The state of the history that was saved.
    state: u64,
    /// The features that no save of that state has stored.
    unsaved_features: Vec<Feature>,
}

impl Page {
    /// The features that are in none of the files that the picture was saved to since it last changed.
    pub fn unsaved_features(&self) -> &[Feature] {
        match &self.last_save {
            Some(save) if save.state == self.history.state() => &save.unsaved_features,
            _ => &[],
        }
    }

    /// The most recent save, if it went to this file.
    fn last_save_at(&self, path: &Path) -> Option<&LastSave> {
        self.last_save.as_ref().filter(|save| File::named(&save.path).is_at(path))
    }

    /// Of the features that saving to `path` would lose, those that need no question: the user
    /// has let this file go without them before, or another file has them.
    pub fn accepted_losses(&self, path: &Path, lost: &[Feature]) -> Vec<Feature> {
        let unsaved = self.unsaved_features();
        let mut accepted = lost.to_vec();
        if let Some(save) = self.last_save_at(path) {
            accepted.retain(|feature| save.accepted_losses.contains(feature));
        } else if unsaved.is_empty() {
            accepted.clear();
        } else {
            // The picture was just saved elsewhere, and that file has all but the unsaved features.
            accepted.retain(|feature| !feature.is_lost_with(unsaved));
        }
        accepted
    }

    /// Takes note of a save to a file that lacks the `lost` features.
    pub(in crate::editor) fn note_saved(&mut self, path: &Path, format: Format, lost: &[Feature]) {
        let unsaved_features = self.unsaved_after_saving(path, lost);

        // A file with only the palette or a flattened frame is an export, and does not give the
        // picture its name.
        let is_export = lost.iter().any(|feature| feature.is_essential());
        let takes_name = !is_export || self.file_at(path).is_some();
        if takes_name {
            self.take_name(path, format);
        }
        if unsaved_features.is_empty() {
            self.history.mark_saved();
        } else if takes_name {
            self.history.mark_unsaved();
        }
        self.history.end_step();
        self.last_save = Some(LastSave {
            path: path.to_owned(),
            accepted_losses: lost.to_vec(),
            state: self.history.state(),
            unsaved_features,
        });
    }

    /// The features that will be in no file, after a save that lacks the `lost` ones.
    fn unsaved_after_saving(&self, path: &Path, lost: &[Feature]) -> Vec<Feature> {
        let unsaved_before = self.unsaved_features();
        let completes_other_file = !unsaved_before.is_empty() && self.last_save_at(path).is_none();
        if !completes_other_file {
            return lost.to_vec();
        }
        // Only what both files lack is unsaved. One feature can include another, so each list is
        // checked against the other.
        let mut unsaved = lost.to_vec();
        unsaved.retain(|feature| feature.is_lost_with(unsaved_before));
        for feature in unsaved_before {
            if feature.is_lost_with(lost) && !lost.contains(feature) {
                unsaved.push(*feature);
            }
        }
        unsaved
    }

    /// The picture's own file, if `path` leads to it.
    pub fn file_at(&self, path: &Path) -> Option<&File> {
        self.file.as_ref().filter(|file| file.is_at(path))
    }

    /// Makes a file that was just written the picture's own.
    fn take_name(&mut self, path: &Path, format: Format) {
        let replaced = self.file_at(path);
        let old_options = replaced.map(|file| file.read_options.clone()).unwrap_or_default();
        self.file = Some(File {
            format: Some(format),
            read_options: old_options.after_saving(&self.document, format).into(),
            was_read: replaced.is_some_and(|file| file.was_read),
            ..File::on_disk(path)
        });
        self.warned_about = None;
    }

    /// Takes note that something else was written to `path`, which may be the picture's file.
    pub fn note_overwritten(&mut self, path: &Path) {
        let Some(file) = self.file.as_mut().filter(|file| file.is_at(path)) else { return };
        let on_disk = File::on_disk(path);
        if !file.has_same_content(&on_disk) {
            self.history.mark_unsaved();
            self.last_save = None;
        }
        file.stamp = on_disk.stamp;
        file.digest = on_disk.digest;
    }

    /// The format of the picture's file, or if that is yet to be written, of its name.
    fn own_format(&self) -> Option<Format> {
        let file = self.file.as_ref()?;
        file.format.or_else(|| Format::from_path(&file.path))
    }

    /// Whether saving under its own name is expected to keep all of the work.
    pub fn fits_its_file(&self) -> bool {
        let Some(format) = self.own_format() else { return false };
        self.unsaved_features().is_empty()
            && format.capabilities().unsupported_features(&self.document).is_empty()
    }

    /// The format to suggest: one that stores the `wanted` features, and as much else as any does.
    pub fn format_keeping(&self, wanted: &[Feature]) -> Format {
        let mut candidates = Vec::new();
        // If a feature is wanted, saving has found that the picture's own format lacks it, even
        // where its capabilities do not say so.
        if wanted.is_empty() {
            candidates.extend(self.own_format());
        }
        if self.document.meta.tile_map.is_some() && wanted.contains(&Feature::Tiles) {
            candidates.push(Format::TLM);
        }
        candidates.extend([Format::PKM, Format::PNG, Format::ASEPRITE, Format::GIF, Format::FNT]);

        // Losses are compared with the worst kind first, and the earlier candidate wins a tie.
        let losses = |format: &Format| {
            let lost = format.capabilities().unsupported_features(&self.document);
            let wanted_count = lost.iter().filter(|feature| wanted.contains(feature)).count();
            let essential_count = lost.iter().filter(|feature| feature.is_essential()).count();
            (wanted_count, essential_count, lost.len())
        };
        candidates.into_iter().min_by_key(losses).unwrap_or(Format::ASEPRITE)
    }
}
