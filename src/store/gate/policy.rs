//! The overwrite policy: when a write must stop, because the user would lose something by it.
//!
//! Each function answers one question, with a line for each case. The first line that fits decides.
//! `docs/formats.md` tells users the same, under "Saving".

use std::path::PathBuf;
use std::{fmt, fs};

use super::{FileContent, Intent, Output, Picture};
use crate::codec::{Feature, Format};
use crate::store::file::File;
use crate::store::paths::display_path;
use crate::store::pipes::is_pipe_or_device;

/// The files that the work came from.
#[derive(Clone, Copy, Default)]
pub struct Sources<'a> {
    /// The file of the picture that is being written.
    pub own: Option<&'a File>,
    /// The file of the picture on the editor's other page.
    pub other: Option<&'a File>,
}

/// What to do when a write would overwrite a file or drop data.
#[derive(Clone, Copy)]
pub enum OverwritePolicy<'a> {
    /// Stop, so that the user can be asked. They have agreed to lose the `accepted` features.
    Ask { accepted: &'a [Feature] },
    /// Stop only to protect the sources. This is for scripts, where nobody can be asked.
    SpareSources,
    /// Never stop, since the user has said to go ahead.
    Force,
}

/// Why nothing was written: a risk to what the file holds, features that would be lost, or both.
#[derive(Debug)]
pub struct WriteConflict {
    path: PathBuf,
    pub risk: Option<Risk>,
    /// The features that the format cannot hold, if they are part of the conflict.
    pub lost: Vec<Feature>,
    format: Option<Format>,
}

/// Why the present content of a file may be missed. It displays as the words after the file's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub enum Risk {
    /// The file is a source, and something else has written it since.
    #[strum(to_string = "has changed on disk")]
    Changed,
    /// The file is a source, and not all of it came through reading.
    #[strum(to_string = "holds more than was read from it")]
    Altered,
    /// The file is a source, and would get only a part of the picture.
    #[strum(to_string = "is the picture's own file")]
    Source,
    /// The file exists, and the write is not a plain save to it.
    #[strum(to_string = "already exists")]
    Exists,
}

impl Output<'_> {
    /// What stands against writing this, if anything does.
    pub fn conflict(&self, sources: Sources, policy: OverwritePolicy) -> Option<WriteConflict> {
        let risk = self.risk(sources, policy);
        let lost = match risk {
            _ if self.has_losses_to_ask_about(policy) => self.lost.clone(),
            // The losses explain why the source would get only a part of the picture.
            Some(Risk::Source) => self.lost.clone(),
            Some(_) => Vec::new(),
            None => return None,
        };
        let format = self.picture.as_ref().map(|picture| picture.format);
        Some(WriteConflict { path: self.path().to_owned(), risk, lost, format })
    }

    /// Whether the format drops a feature that the user has yet to give up.
    fn has_losses_to_ask_about(&self, policy: OverwritePolicy) -> bool {
        match policy {
            OverwritePolicy::Force | OverwritePolicy::SpareSources => false,
            // A copy or an extract is expected to be less than the picture.
            OverwritePolicy::Ask { .. } if self.intent() != Intent::Save => false,
            OverwritePolicy::Ask { accepted } => {
                self.lost.iter().any(|feature| !accepted.contains(feature))
            }
        }
    }

    /// The risk to what is on disk, if there is one that the policy stops for.
    fn risk(&self, sources: Sources, policy: OverwritePolicy) -> Option<Risk> {
        let risk = match policy {
            OverwritePolicy::Force => None,
            OverwritePolicy::SpareSources => self.risk_in_script(sources),
            OverwritePolicy::Ask { .. } => self.risk_in_editor(sources),
        };
        match risk {
            None => None,
            Some(_) if !self.replaces_a_file() => None,
            Some(_) if self.is_already_on_disk() => None,
            Some(risk) => Some(risk),
        }
    }

    /// A script overwrites any file but its sources.
    fn risk_in_script(&self, sources: Sources) -> Option<Risk> {
        match self.risk_to_source(sources) {
            Some(Risk::Source) if self.rewrites_earlier_output(sources) => None,
            risk => risk,
        }
    }

    /// The editor asks before it overwrites any file, except in a plain save.
    fn risk_in_editor(&self, sources: Sources) -> Option<Risk> {
        match self.risk_to_source(sources) {
            Some(risk) => Some(risk),
            None if self.is_plain_save(sources) => None,
            None => Some(Risk::Exists),
        }
    }

    /// The risk to the source that would be overwritten, if one would be.
    fn risk_to_source(&self, sources: Sources) -> Option<Risk> {
        match self.overwritten_source(sources) {
            None => None,
            Some(source) if source.has_changed() => Some(Risk::Changed),
            Some(source) if source.altered => Some(Risk::Altered),
            Some(source) if self.can_stand_in_for(source) => None,
            Some(_) => Some(Risk::Source),
        }
    }

    /// The source that would be overwritten. The other page's file counts only for an extract.
    fn overwritten_source<'s>(&self, sources: Sources<'s>) -> Option<&'s File> {
        match (sources.own, sources.other, self.intent()) {
            (Some(own), _, _) if self.overwrites(own) => Some(own),
            (_, Some(other), Intent::Extract) if self.overwrites(other) => Some(other),
            _ => None,
        }
    }

    /// Whether this is all of the picture in a source, and so may take its place.
    fn can_stand_in_for(&self, source: &File) -> bool {
        match &self.picture {
            None => false,
            // The main file of one would land on the companion of the other.
            Some(_) if !source.is_at(self.path()) => false,
            Some(picture) if picture.is_only_part_of(source) => false,
            Some(picture) if picture.converts(source) => self.lost.is_empty(),
            // In the source's own format, a detail may go, but no pixels, frames or layers.
            Some(_) => !self.lost.iter().any(|feature| feature.is_essential()),
        }
    }

    /// Whether the picture is being saved to the file that is its own already.
    fn is_plain_save(&self, sources: Sources) -> bool {
        match (self.intent(), sources.own) {
            (Intent::Save, Some(own)) => self.overwrites(own),
            _ => false,
        }
    }

    /// Whether the picture goes again to a file that it was written to, and never read from.
    fn rewrites_earlier_output(&self, sources: Sources) -> bool {
        match (self.intent(), sources.own) {
            (Intent::Save | Intent::Copy, Some(own)) => !own.was_read && self.overwrites(own),
            _ => false,
        }
    }

    /// Whether any of the files to be written is a source, or its companion.
    fn overwrites(&self, source: &File) -> bool {
        self.files().any(|file| source.includes(&file.path))
    }

    /// Whether anything on disk would be replaced. Pipes and devices never are.
    fn replaces_a_file(&self) -> bool {
        self.files().any(|file| file.path.exists() && !is_pipe_or_device(&file.path))
    }

    /// Whether all of the work is in the files as they are, so that writing changes nothing.
    fn is_already_on_disk(&self) -> bool {
        self.lost.is_empty() && self.files().all(FileContent::matches_disk)
    }

    fn intent(&self) -> Intent {
        match &self.picture {
            Some(picture) => picture.intent,
            None => Intent::Extract,
        }
    }
}

impl Picture<'_> {
    /// Whether this was taken out of the picture in a source, and leaves the rest behind.
    fn is_only_part_of(&self, source: &File) -> bool {
        let is_palette = |format: Format| !format.capabilities().pixels;
        match self.intent {
            Intent::Save | Intent::Copy => false,
            // The palette of a palette file is all of it.
            Intent::Extract if is_palette(self.format) => !source.format.is_some_and(is_palette),
            Intent::Extract => true,
        }
    }

    /// Whether this is encoded in another way than a source was.
    fn converts(&self, source: &File) -> bool {
        self.has_layout || source.format != Some(self.format)
    }
}

impl FileContent {
    /// Whether the file has exactly these bytes already.
    fn matches_disk(&self) -> bool {
        let length = self.bytes.len() as u64;
        let has_same_length = self.path.metadata().is_ok_and(|metadata| metadata.len() == length);
        has_same_length && fs::read(&self.path).is_ok_and(|old| old == self.bytes)
    }
}

impl fmt::Display for WriteConflict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", display_path(&self.path))?;
        if let Some(risk) = self.risk {
            write!(f, " {risk}")?;
        }
        if let Some(format) = self.format
            && !self.lost.is_empty()
        {
            let separator = if self.risk.is_some() { ", and" } else { ":" };
            write!(f, "{separator} {format} cannot store {}", Feature::list(&self.lost))?;
        }
        Ok(())
    }
}
