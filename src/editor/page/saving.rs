//! What of the work is in files, and what is only here.

use std::path::{Path, PathBuf};

use super::Page;
use crate::codec::{Feature, Format};
use crate::store::File;

#[derive(Clone, Default)]
pub struct Saves {
    /// The file last saved to, and what it was known not to keep.
    accepted: Option<(PathBuf, Vec<Feature>)>,
    /// The state that was saved there, and what no save of that state has kept.
    unkept: Option<(u64, Vec<Feature>)>,
}

impl Page {
    /// What the picture has that is in none of the files it was just saved to.
    pub fn unkept(&self) -> &[Feature] {
        match &self.saves.unkept {
            Some((state, features)) if *state == self.history.state() => features,
            _ => &[],
        }
    }

    fn was_saved_at(&self, path: &Path) -> Option<&[Feature]> {
        let (last, features) = self.saves.accepted.as_ref()?;
        File::named(last).is_at(path).then_some(features)
    }

    /// Of the features that a save would lose, those that need no question: the user has let
    /// this file go without them before, or another file has them.
    pub fn accepted_losses(&self, path: &Path, lost: &[Feature]) -> Vec<Feature> {
        let is_accepted = |feature: &Feature| match self.was_saved_at(path) {
            Some(accepted) => accepted.contains(feature),
            None => !self.unkept().is_empty() && !feature.is_among(self.unkept()),
        };
        lost.iter().copied().filter(is_accepted).collect()
    }

    /// Takes note of a save. The picture counts as saved once all of it is in some file.
    pub fn note_saved(&mut self, path: &Path, format: Format, lost: &[Feature]) {
        let mut unkept = lost.to_vec();
        if !self.unkept().is_empty() && self.was_saved_at(path).is_none() {
            let before = self.unkept();
            unkept.retain(|feature| feature.is_among(before));
            unkept.extend(
                before.iter().filter(|feature| feature.is_among(lost) && !lost.contains(feature)),
            );
        }
        // A file with only the palette or a flattened frame is an export, and does not name the picture.
        let is_export = lost.iter().any(|feature| feature.is_substance());
        let takes_name = !is_export || self.file.as_ref().is_some_and(|file| file.is_at(path));
        if takes_name {
            let replaced = self.file.as_ref().filter(|file| file.is_at(path));
            let old_options = replaced.map(|file| file.read_options.clone()).unwrap_or_default();
            self.file = Some(File {
                format: Some(format),
                read_options: old_options.after_saving(&self.document, format).into(),
                was_read: replaced.is_some_and(|file| file.was_read),
                ..File::on_disk(path)
            });
            self.warned_about = None;
        }
        if unkept.is_empty() {
            self.history.mark_saved();
        } else if takes_name {
            self.history.mark_unsaved();
        }
        self.history.end_step();
        self.saves = Saves {
            accepted: Some((path.to_owned(), lost.to_vec())),
            unkept: Some((self.history.state(), unkept)),
        };
    }

    /// Takes note that something else was written over the picture's file.
    pub fn note_overwritten(&mut self, path: &Path) {
        let Some(file) = self.file.as_mut().filter(|file| file.is_at(path)) else { return };
        let now = File::on_disk(path);
        if !file.has_same_content(&now) {
            self.history.mark_unsaved();
            self.saves = Saves::default();
        }
        file.stamp = now.stamp;
        file.digest = now.digest;
    }

    fn own_format(&self) -> Option<Format> {
        self.file.as_ref().and_then(|file| file.format.or_else(|| Format::of_path(&file.path)))
    }

    /// Whether saving under its own name is expected to keep all of the work.
    pub fn fits_its_file(&self) -> bool {
        let fits = |format: Format| format.capabilities().lacks(self.document()).is_empty();
        self.unkept().is_empty() && self.own_format().is_some_and(fits)
    }

    /// The format to suggest: one that keeps what is `wanted`, and as much else as any does.
    pub fn format_keeping(&self, wanted: &[Feature]) -> Format {
        // An encoder may have found that the own format lacks more than is known beforehand.
        let own = self.own_format().filter(|_| wanted.is_empty());
        let level = self
            .document()
            .meta
            .level
            .as_ref()
            .map(|_| Format::TLM)
            .filter(|_| wanted.contains(&Feature::Tiles));
        let candidates = own.into_iter().chain(level).chain([
            Format::PKM,
            Format::PNG,
            Format::ASEPRITE,
            Format::GIF,
            Format::FNT,
        ]);
        let shortfall = |format: &Format| {
            let lacks = format.capabilities().lacks(self.document());
            let count = |test: &dyn Fn(&Feature) -> bool| {
                lacks.iter().filter(|&feature| test(feature)).count()
            };
            (
                count(&|feature| wanted.contains(feature)),
                count(&|feature| feature.is_substance()),
                lacks.len(),
            )
        };
        candidates.min_by_key(shortfall).unwrap_or(Format::ASEPRITE)
    }
}
