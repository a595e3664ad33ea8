//! Replacing a file's content, so that a failure loses neither the old content nor the new, and
//! the file keeps its links, owner and permissions.
//!
//! The new content goes to a temporary file in the same folder, which is then renamed over the old
//! one. Where a rename would change more than the content, the old file is overwritten in place.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::error::{Action, Error, Reason, Result};
use super::identity;
use super::paths::{folder_of, link_chain};

const TEMP_FILE_PREFIX: &str = ".dacpaint-";

/// A write for which all has been done that leaves the old file untouched. Dropping it calls the
/// write off, and removes its temporary file.
pub(super) struct StagedWrite<'a> {
    /// The path as the user gave it, for messages.
    path: &'a Path,
    /// Where the symbolic links of `path` lead.
    target: PathBuf,
    bytes: &'a [u8],
    method: Method,
}

/// How the new content gets into place. A `temp_file` has that content already, and an `old_file`
/// is open for writing.
enum Method {
    /// There is no file yet.
    Create { temp_file: NamedTempFile },
    /// The old file is renamed over, or overwritten if that fails.
    Replace { temp_file: NamedTempFile, old_file: File },
    /// No other file can stand in for the old one.
    Overwrite { old_file: File },
}

impl<'a> StagedWrite<'a> {
    pub fn new(path: &'a Path, bytes: &'a [u8]) -> Result<Self> {
        let cannot_save = |reason| Error::cannot(Action::Save, path, reason);
        let target = follow_links(path).map_err(cannot_save)?;
        let method = prepare(&target, bytes).map_err(cannot_save)?;
        Ok(Self { path, target, bytes, method })
    }

    /// Puts the content in place. If that takes overwriting the old file, which a crash would
    /// leave half done, `back_up` is called first, and must succeed.
    pub fn commit(self, back_up: &mut dyn FnMut() -> Result<()>) -> Result<()> {
        let cannot_save = |error| Error::cannot(Action::Save, self.path, error);
        let old_file = match self.method {
            Method::Create { temp_file } => {
                return rename(temp_file, &self.target).map_err(cannot_save);
            }
            Method::Replace { temp_file, old_file } => match rename(temp_file, &self.target) {
                Ok(()) => return Ok(()),
                // A file that is mounted, for one, cannot be renamed over.
                Err(_) => old_file,
            },
            Method::Overwrite { old_file } => old_file,
        };

        back_up()?;
        let old_content = fs::read(&self.target);
        if let Err(error) = overwrite(&old_file, self.bytes) {
            if let Ok(old_content) = old_content {
                overwrite(&old_file, &old_content).ok();
            }
            return Err(cannot_save(error));
        }
        Ok(())
    }
}

/// The path at the end of any symbolic links. There need not be a file there yet.
fn follow_links(path: &Path) -> Result<PathBuf, Reason> {
    match link_chain(path).last() {
        Some(target) if !target.is_symlink() => Ok(target),
        _ => Err(Reason::TooManyLinks),
    }
}

/// Chooses how to write `target`, and fills the temporary file if that takes one.
fn prepare(target: &Path, bytes: &[u8]) -> Result<Method, Reason> {
    let folder = folder_of(target);
    let mut builder = tempfile::Builder::new();
    builder.prefix(TEMP_FILE_PREFIX);

    let Some(old_file) = open_for_writing(target)? else {
        identity::use_default_permissions(&mut builder);
        let temp_file = builder.tempfile_in(folder).map_err(blame_folder)?;
        write_and_sync(temp_file.as_file(), bytes)?;
        return Ok(Method::Create { temp_file });
    };

    let temp_file = match builder.tempfile_in(folder) {
        Ok(temp_file) => temp_file,
        Err(error) if is_write_denied(&error) => return Ok(Method::Overwrite { old_file }),
        Err(error) => return Err(error.into()),
    };
    if identity::copy(&old_file, temp_file.as_file()).is_err() {
        return Ok(Method::Overwrite { old_file });
    }
    write_and_sync(temp_file.as_file(), bytes)?;
    Ok(Method::Replace { temp_file, old_file })
}

/// Opens a file without changing it, which is the only true test of whether it may be written.
/// Returns `None` if there is no such file.
fn open_for_writing(target: &Path) -> Result<Option<File>, Reason> {
    match target.metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Ok(metadata) if metadata.is_dir() => Err(io::Error::from(ErrorKind::IsADirectory).into()),
        // Root could write it, but the owner has said that this file is not to change.
        Ok(metadata) if metadata.permissions().readonly() => Err(Reason::ReadOnlyFile),
        _ => Ok(Some(OpenOptions::new().write(true).open(target)?)),
    }
}

fn is_write_denied(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem)
}

/// Explains a failure to create a file by what is wrong with its folder.
fn blame_folder(error: io::Error) -> Reason {
    if error.kind() == ErrorKind::NotFound {
        Reason::MissingFolder
    } else if is_write_denied(&error) {
        Reason::ReadOnlyFolder
    } else {
        error.into()
    }
}

fn write_and_sync(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    file.write_all(bytes)?;
    file.sync_all()
}

fn rename(temp_file: NamedTempFile, target: &Path) -> io::Result<()> {
    temp_file.persist(target)?;
    // The rename only lasts once the folder is on disk. Not every file system can sync a folder,
    // and the file is whole either way.
    if let Ok(folder) = File::open(folder_of(target)) {
        folder.sync_all().ok();
    }
    Ok(())
}

fn overwrite(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    // Cutting the file first would give up the disk space that it has.
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    fn write(path: &Path, bytes: &[u8]) -> Result<()> {
        StagedWrite::new(path, bytes)?.commit(&mut || panic!("a rename would do"))
    }

    #[test]
    fn a_save_follows_links_and_keeps_permissions() {
        let folder = tempfile::tempdir().unwrap();
        let real = folder.path().join("real");
        let link = folder.path().join("link");
        symlink("real", &link).unwrap();
        write(&link, b"old").unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        write(&link, b"new").unwrap();

        assert!(link.is_symlink());
        assert_eq!(fs::read(&real).unwrap(), b"new");
        assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }

    #[test]
    fn a_save_that_does_not_finish_leaves_only_the_old_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("picture");
        write(&path, b"old").unwrap();

        drop(StagedWrite::new(&path, b"new").unwrap());
        fs::set_permissions(&path, fs::Permissions::from_mode(0o444)).unwrap();
        let error = write(&path, b"new").unwrap_err();

        assert!(error.to_string().ends_with("picture: cannot save: the file is read-only"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[test]
    fn a_file_is_overwritten_in_place_only_after_a_backup() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("picture");
        let link = folder.path().join("link");
        write(&path, b"the old").unwrap();
        fs::hard_link(&path, &link).unwrap();
        let stage = || StagedWrite::new(&path, b"new").unwrap();

        let mut failing_backup = || Err(Error::new(Path::new("recovery"), "full"));
        assert!(stage().commit(&mut failing_backup).is_err());
        assert_eq!(fs::read(&link).unwrap(), b"the old");

        stage().commit(&mut || Ok(())).unwrap();
        assert_eq!(fs::read(&link).unwrap(), b"new");
    }
}
