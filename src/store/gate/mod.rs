//! The one way to write a user's file. It knows what the target holds now and what the new
//! content lacks; callers only say who is there to answer for that.

use std::fmt;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::disk::{self, Staged};
use super::recovery::{RecoverySnapshot, Slot};
use super::{Error, File, Result, Stamp, file};
use crate::codec::{self, Feature, Format, ReadOptions, WriteOptions};
use crate::picture::Document;
use crate::task;

/// The content for a file, or for two that belong together, before any of it is written.
pub struct Output<'a> {
    files: Vec<(PathBuf, Vec<u8>)>,
    picture: Option<Picture<'a>>,
    /// What the format could not hold, and the same in sentences with what else is worth knowing.
    pub lost: Vec<Feature>,
    pub warnings: Vec<String>,
}

struct Picture<'a> {
    document: &'a Document,
    format: Format,
    intent: Intent,
    /// Whether a layout was asked for, which is as much a conversion as another format is.
    has_layout: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intent {
    /// The picture, to the file that is its own from now on.
    Save,
    /// The picture, to some other file.
    Copy,
    /// Something made from it: its palette, a brush, a sheet.
    Extract,
}

/// The files that the work came from.
#[derive(Clone, Copy, Default)]
pub struct Sources<'a> {
    pub own: Option<&'a File>,
    /// That of the other page.
    pub other: Option<&'a File>,
}

/// Who answers for a loss.
#[derive(Clone, Copy)]
pub enum OverwritePolicy<'a> {
    /// A person, who is asked about any loss but those already accepted.
    Ask { accepted: &'a [Feature] },
    /// A script, which overwrites anything but its sources.
    SpareSources,
    /// The user has said to go ahead.
    None,
}

/// Why nothing was written: a risk to what the file holds, something that would not be in it, or both.
#[derive(Debug)]
pub struct WriteConflict {
    path: PathBuf,
    pub risk: Option<Risk>,
    pub lost: Vec<Feature>,
    format: Option<Format>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub enum Risk {
    #[strum(to_string = "has changed on disk")]
    Changed,
    #[strum(to_string = "holds more than was read from it")]
    Altered,
    #[strum(to_string = "is the picture's own file")]
    Source,
    #[strum(to_string = "already exists")]
    Exists,
}

impl fmt::Display for WriteConflict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", super::shown(&self.path))?;
        if let Some(risk) = self.risk {
            write!(f, " {risk}")?;
        }
        match self.format.filter(|_| !self.lost.is_empty()) {
            Some(format) => {
                let joint = if self.risk.is_some() { ", and" } else { ":" };
                write!(f, "{joint} {format} does not keep {}", Feature::list(&self.lost))
            }
            None => Ok(()),
        }
    }
}

impl<'a> Output<'a> {
    pub fn picture(
        path: &Path,
        document: &'a Document,
        format: Format,
        options: &WriteOptions,
        intent: Intent,
    ) -> Result<Self> {
        let options = WriteOptions { name: path.to_owned(), ..options.clone() };
        let (shared, has_layout) = (document.clone(), options.layout.is_some());
        let encoded = task::run_detached(move || codec::encode_with(&shared, format, &options))
            .map_err(|error| Error::new(path, error))?;
        let mut files = vec![(path.to_owned(), encoded.bytes)];
        if let Some((extension, bytes)) = format.capabilities().companion.zip(encoded.companion) {
            let other = file::companion(path, extension);
            if disk::is_pipe_or_device(path) {
                return Err(Error::new(path, format!("{format} is two files, and needs a name")));
            } else if other == path {
                return Err(Error::new(
                    path,
                    format!("that is the name of the second file of {format}"),
                ));
            }
            files.push((other, bytes));
        }
        let picture = Picture { document, format, intent, has_layout };
        Ok(Self { files, picture: Some(picture), lost: encoded.lost, warnings: encoded.warnings })
    }

    /// Content that is no picture. Nothing is known to be kept of what it was made from.
    pub fn other(path: &Path, bytes: Vec<u8>, warnings: Vec<String>) -> Self {
        Self { files: vec![(path.to_owned(), bytes)], picture: None, lost: Vec::new(), warnings }
    }

    pub fn path(&self) -> &Path {
        &self.files[0].0
    }

    /// What stands against writing, if anything does.
    pub fn objection(&self, sources: Sources, caution: OverwritePolicy) -> Option<WriteConflict> {
        let intent = self.picture.as_ref().map_or(Intent::Extract, |picture| picture.intent);
        let (asks, accepted) = match caution {
            OverwritePolicy::None => return None,
            OverwritePolicy::SpareSources => (false, &self.lost[..]),
            // A copy is expected to be less than the picture.
            OverwritePolicy::Ask { accepted } => {
                (true, if intent == Intent::Save { accepted } else { &self.lost })
            }
        };
        let own = sources.own.filter(|own| self.touches(own));
        let other = sources.other.filter(|other| self.touches(other) && intent == Intent::Extract);
        let is_there =
            self.files.iter().any(|(path, _)| path.exists() && !disk::is_pipe_or_device(path));
        let is_routine = own.is_some() && intent == Intent::Save;
        // A script may write its own output again as it likes.
        let is_output = !asks && intent != Intent::Extract && own.is_some_and(|own| !own.was_read);
        let risk = own
            .or(other)
            .and_then(|source| self.risk_to(source))
            .filter(|&risk| !(is_output && risk == Risk::Source));
        let risk = risk
            .or((asks && !is_routine).then_some(Risk::Exists))
            .filter(|_| is_there && !self.is_already_there());

        let is_news = self.lost.iter().any(|feature| !accepted.contains(feature));
        let tells = is_news || risk == Some(Risk::Source);
        (risk.is_some() || is_news).then(|| WriteConflict {
            path: self.path().to_owned(),
            risk,
            lost: if tells { self.lost.clone() } else { Vec::new() },
            format: self.picture.as_ref().map(|picture| picture.format),
        })
    }

    fn touches(&self, source: &File) -> bool {
        self.files.iter().any(|(path, _)| source.includes(path))
    }

    /// Whether all of the work is in the files as they are.
    fn is_already_there(&self) -> bool {
        self.lost.is_empty()
            && self.files.iter().all(|(path, bytes)| {
                path.metadata().is_ok_and(|facts| facts.len() == bytes.len() as u64)
                    && fs::read(path).is_ok_and(|old| old == *bytes)
            })
    }

    fn risk_to(&self, source: &File) -> Option<Risk> {
        let replaces_all = |picture: &Picture| {
            let is_converted = picture.has_layout || source.format != Some(picture.format);
            let is_palette = |format: Format| !format.capabilities().pixels;
            // The palette of a palette file is all of it.
            let is_whole = picture.intent != Intent::Extract
                || (is_palette(picture.format) && source.format.is_some_and(is_palette));
            is_whole
                && source.is_at(self.path())
                && !self.lost.iter().any(|lost| is_converted || lost.is_substance())
        };
        if source.has_changed() {
            Some(Risk::Changed)
        } else if source.altered {
            Some(Risk::Altered)
        } else {
            (!self.picture.as_ref().is_some_and(replaces_all)).then_some(Risk::Source)
        }
    }

    /// Writes, unless there is an objection.
    pub fn write(
        &self,
        sources: Sources,
        caution: OverwritePolicy,
    ) -> Result<Option<WriteConflict>> {
        if let Some(objection) = self.objection(sources, caution) {
            return Ok(Some(objection));
        }
        if disk::is_pipe_or_device(self.path()) {
            return disk::write_through(self.path(), &self.files[0].1).map(|()| None);
        }
        let mut safety = None;
        let written = self.replace(&mut || {
            if safety.is_none() {
                safety = Some(self.secure()?);
            }
            Ok(())
        });
        match (written, safety) {
            (Err(error), Some(safety)) => {
                Err(Error::new(self.path(), format!("{}; {}", error.cause(), safety.leave())))
            }
            (written, safety) => {
                if let Some(Safety::Recovery(slot)) = safety {
                    slot.clear();
                }
                written.map(|()| None)
            }
        }
    }

    /// Replaces all of the files, or else none.
    fn replace(&self, secure: &mut dyn FnMut() -> Result<()>) -> Result<()> {
        let staged = self.files.iter().map(|(path, bytes)| Staged::new(path, bytes));
        let staged: Vec<Staged> = staged.collect::<Result<_>>()?;
        let first_before = (staged.len() > 1).then(|| fs::read(self.path()).ok()).flatten();
        for (number, file) in staged.into_iter().enumerate() {
            let committed = file.commit(secure);
            if committed.is_err() && number > 0 {
                match &first_before {
                    Some(old) => {
                        _ = Staged::new(self.path(), old).and_then(|old| old.commit(secure))
                    }
                    None => _ = fs::remove_file(self.path()),
                }
            }
            committed?;
        }
        Ok(())
    }

    /// Keeps the new content where it outlasts a write that fails half way.
    fn secure(&self) -> Result<Safety> {
        if let Some(Picture { document, format, .. }) = self.picture {
            let file = File {
                format: Some(format),
                stamp: Stamp::of(self.path()),
                read_options: ReadOptions::default().after_saving(document, format).into(),
                ..File::named(self.path())
            };
            let slot = Slot::new();
            if slot
                .write(&RecoverySnapshot {
                    file: Some(file),
                    ..RecoverySnapshot::of(document.clone())
                })
                .is_ok()
            {
                return Ok(Safety::Recovery(slot));
            }
            slot.clear();
        }
        let copy = || {
            let mut copy = tempfile::Builder::new().prefix("dacpaint-").tempfile()?;
            copy.write_all(&self.files[0].1)?;
            copy.as_file().sync_all().map(|()| Safety::Copy(copy))
        };
        copy().map_err(|error| Error::io(self.path(), "keep a copy while writing in place", &error))
    }
}

enum Safety {
    Recovery(Slot),
    /// For what is no picture, or where there is no place for recovery files.
    Copy(tempfile::NamedTempFile),
}

impl Safety {
    /// Leaves it on disk, and tells where.
    fn leave(self) -> String {
        match self {
            Self::Recovery(_) => "`dacpaint recover` has the work".into(),
            Self::Copy(mut copy) => {
                copy.disable_cleanup(true);
                format!("the new content is in {}", super::shown(copy.path()))
            }
        }
    }
}

#[cfg(all(test, unix))]
mod tests;
