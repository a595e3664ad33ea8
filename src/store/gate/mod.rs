//! The one way to write a user's file.
//!
//! The content is encoded into an [`Output`] first, so the gate knows what it lacks and what it
//! would replace. Callers only give the files that the work came from, and an [`OverwritePolicy`].
//! The rules that decide are in `policy`.

mod backup;
mod policy;
#[cfg(all(test, unix))]
mod tests;

use std::fs;
use std::path::{Path, PathBuf};

use backup::Backup;
pub use policy::{OverwritePolicy, Sources, WriteConflict};

use super::companion;
use super::disk::StagedWrite;
use super::error::{Cause, Error, Result};
use super::pipes::{is_pipe_or_device, write_through};
use crate::codec::{self, Feature, Format, WriteOptions};
use crate::picture::Document;
use crate::task;

/// The content for a file, or for two that belong together, before any of it is written.
pub struct Output<'a> {
    main: FileContent,
    /// The second file, if the format has one.
    companion: Option<FileContent>,
    /// What was encoded, or `None` if the content is no picture.
    picture: Option<Picture<'a>>,
    /// The features of the picture that the format could not hold.
    pub lost: Vec<Feature>,
    /// The losses in sentences, with whatever else the user should know.
    pub warnings: Vec<String>,
}

/// The bytes for one file.
struct FileContent {
    path: PathBuf,
    bytes: Vec<u8>,
}

/// The picture that an [`Output`] was encoded from, and how.
struct Picture<'a> {
    document: &'a Document,
    format: Format,
    intent: Intent,
    /// Whether a bit layout was asked for, which is as much a conversion as another format is.
    has_layout: bool,
}

/// Why a picture is being written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intent {
    /// To save it, in the file that is its own from then on.
    Save,
    /// To make a copy of it in some other file.
    Copy,
    /// To write something that is made from it, such as its palette, a brush or a sheet.
    Extract,
}

impl<'a> Output<'a> {
    /// Encodes a picture for the file at `path`.
    pub fn picture(
        path: &Path,
        document: &'a Document,
        format: Format,
        options: &WriteOptions,
        intent: Intent,
    ) -> Result<Self> {
        let picture = Picture { document, format, intent, has_layout: options.layout.is_some() };

        // The encoder's thread needs a document of its own. A clone shares the bitmaps.
        let document = document.clone();
        let options = WriteOptions { name: path.to_owned(), ..options.clone() };
        let encoded = task::run_detached(move || codec::encode_with(&document, format, &options))
            .map_err(|error| Error::new(path, error))?;

        let mut companion = None;
        if let Some(extension) = format.capabilities().companion_extension
            && let Some(bytes) = encoded.companion
        {
            let path = companion_path(path, format, extension)?;
            companion = Some(FileContent { path, bytes });
        }
        Ok(Self {
            main: FileContent { path: path.to_owned(), bytes: encoded.bytes },
            companion,
            picture: Some(picture),
            lost: encoded.lost,
            warnings: encoded.warnings,
        })
    }

    /// Content that is no picture, such as a sound. It counts as an [`Intent::Extract`], since
    /// nothing is known of how much it keeps of its source.
    pub fn from_bytes(path: &Path, bytes: Vec<u8>, warnings: Vec<String>) -> Self {
        let main = FileContent { path: path.to_owned(), bytes };
        Self { main, companion: None, picture: None, lost: Vec::new(), warnings }
    }

    /// The path of the main file.
    pub fn path(&self) -> &Path {
        &self.main.path
    }

    fn files(&self) -> impl Iterator<Item = &FileContent> {
        std::iter::once(&self.main).chain(&self.companion)
    }

    /// Writes the content. If the policy stands against that, it writes nothing and returns the
    /// conflict.
    pub fn write(
        &self,
        sources: Sources,
        policy: OverwritePolicy,
    ) -> Result<Option<WriteConflict>> {
        if let Some(conflict) = self.conflict(sources, policy) {
            return Ok(Some(conflict));
        }
        if is_pipe_or_device(self.path()) {
            write_through(self.path(), &self.main.bytes)?;
        } else {
            self.write_to_disk()?;
        }
        Ok(None)
    }

    /// Writes the files, with a backup if one has to be overwritten in place. After a failure the
    /// backup stays, and the error says where it is.
    fn write_to_disk(&self) -> Result<()> {
        let mut backup = None;
        let mut back_up_once = || {
            if backup.is_none() {
                backup = Some(Backup::create(self)?);
            }
            Ok(())
        };
        let result = self.replace_files(&mut back_up_once);

        let Some(backup) = backup else { return result };
        match result {
            Ok(()) => {
                backup.discard();
                Ok(())
            }
            Err(error) => {
                let cause = Box::new(error.cause().clone());
                Err(Error::new(self.path(), Cause::BackedUp { cause, backup: backup.keep() }))
            }
        }
    }

    /// Replaces all of the files, or else none. `back_up` is called before any is overwritten in
    /// place.
    fn replace_files(&self, back_up: &mut dyn FnMut() -> Result<()>) -> Result<()> {
        let main_write = StagedWrite::new(self.path(), &self.main.bytes)?;
        let Some(companion) = &self.companion else { return main_write.commit(back_up) };
        let companion_write = StagedWrite::new(&companion.path, &companion.bytes)?;

        let old_main = fs::read(self.path()).ok();
        main_write.commit(back_up)?;
        let result = companion_write.commit(back_up);
        if result.is_err() {
            self.restore_main_file(old_main.as_deref(), back_up);
        }
        result
    }

    /// Tries to put back the old content of the main file, or to remove it if there was none.
    fn restore_main_file(&self, old: Option<&[u8]>, back_up: &mut dyn FnMut() -> Result<()>) {
        let Some(old) = old else {
            fs::remove_file(self.path()).ok();
            return;
        };
        if let Ok(write) = StagedWrite::new(self.path(), old) {
            write.commit(back_up).ok();
        }
    }
}

/// Where the second file of a format goes, when the first goes to `path`.
fn companion_path(path: &Path, format: Format, extension: &str) -> Result<PathBuf> {
    if is_pipe_or_device(path) {
        return Err(Error::new(path, Cause::TwoFilesToPipe(format)));
    }
    let companion_path = companion::path_for(path, extension);
    if companion_path == path {
        return Err(Error::new(path, Cause::NamedLikeCompanion(format)));
    }
    Ok(companion_path)
}
