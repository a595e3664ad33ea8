//! Getting bytes onto the disk, so that a file is the same in all else afterwards and a failure
//! loses neither the old content nor the new.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{Error, Result, folder_of, identity};

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// Writes to standard output. A reader that has gone away is no fault.
pub fn print(bytes: &[u8]) -> Result<()> {
    print_with(|output| output.write_all(bytes))
}

/// Like [`print`], for output that is written piece by piece.
pub fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut output = io::BufWriter::new(io::stdout().lock());
    poured(Path::new("-"), write(&mut output).and_then(|()| output.flush()))
}

fn poured(path: &Path, result: io::Result<()>) -> Result<()> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::io(path, "write", &error))
        }
        _ => Ok(()),
    }
}

/// The chain of symbolic links from a path to a file, which need not exist yet.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |path: &PathBuf| Some(folder_of(path).join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS)
}

/// The number of the open file that a path such as /dev/stdout stands for.
fn descriptor(path: &Path) -> Option<u32> {
    let open_files = Path::new("/dev/fd").canonicalize().ok()?;
    let link = links(path)
        .find(|link| folder_of(link).canonicalize().is_ok_and(|folder| folder == open_files))?;
    link.file_name()?.to_str()?.parse().ok()
}

/// Whether a path leads to something that is written to, and never replaced.
pub fn is_pipe_or_device(path: &Path) -> bool {
    super::is_stream(path) || super::is_special(path) || descriptor(path).is_some()
}

pub(super) fn write_through(path: &Path, bytes: &[u8]) -> Result<()> {
    if super::is_stream(path) || descriptor(path) == Some(1) {
        return print(bytes);
    }
    poured(
        path,
        OpenOptions::new().append(true).open(path).and_then(|mut out| out.write_all(bytes)),
    )
}

/// A file's new content, with all done that can be done without touching the old.
pub(super) struct Staged<'a> {
    path: &'a Path,
    bytes: &'a [u8],
    target: PathBuf,
    /// The file that is there, open for writing.
    old: Option<File>,
    /// The content beside it, if a rename can put that in its place. Dropping it removes it.
    twin: Option<NamedTempFile>,
}

impl<'a> Staged<'a> {
    pub fn new(path: &'a Path, bytes: &'a [u8]) -> Result<Self> {
        let stage = || {
            let target = links(path).last().filter(|last| !last.is_symlink());
            let target =
                target.ok_or_else(|| io::Error::other("too many levels of symbolic links"))?;
            let old = open_old(&target)?;
            let twin = match &old {
                None => Some(beside(&target, true).map_err(explain_folder)?),
                Some(old) => match beside(&target, false) {
                    Ok(twin) => identity::pass_on(old, twin.as_file()).is_ok().then_some(twin),
                    Err(error) if is_refusal(&error) => None,
                    Err(error) => return Err(error),
                },
            };
            if let Some(mut twin) = twin.as_ref().map(NamedTempFile::as_file) {
                twin.write_all(bytes)?;
                twin.sync_all()?;
            }
            Ok(Self { path, bytes, target, old, twin })
        };
        stage().map_err(|error| Error::io(path, "save", &error))
    }

    /// Puts the content in place. If that takes writing into the old file, which a crash would
    /// leave half done, `secure` is called first.
    pub fn commit(self, secure: &mut dyn FnMut() -> Result<()>) -> Result<()> {
        let failed = |error: io::Error| Error::io(self.path, "save", &error);
        let old = match (self.twin.map(|twin| twin.persist(&self.target)), self.old) {
            (Some(Ok(_)), _) => {
                // The rename only lasts once the folder is on disk. Not every file system can
                // sync one, and the file is whole either way.
                File::open(folder_of(&self.target)).and_then(|folder| folder.sync_all()).ok();
                return Ok(());
            }
            // A file that is mounted, for one, cannot be renamed over.
            (_, Some(old)) => old,
            (refused, None) => {
                return Err(failed(
                    refused
                        .and_then(|refused| refused.err())
                        .map_or(ErrorKind::NotFound.into(), Into::into),
                ));
            }
        };
        secure()?;
        let before = fs::read(&self.target).ok();
        overwrite(&old, self.bytes).map_err(|error| {
            if let Some(before) = before {
                overwrite(&old, &before).ok();
            }
            failed(error)
        })
    }
}

/// Opening is the only true test of whether a file may be written.
fn open_old(target: &Path) -> io::Result<Option<File>> {
    match target.metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Ok(old) if old.is_dir() => Err(io::Error::other("it is a folder")),
        // Root could write it, but the owner has said that this file is not to change.
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("the file is read-only")),
        _ => OpenOptions::new().write(true).open(target).map(Some),
    }
}

fn beside(target: &Path, is_new: bool) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".dacpaint-");
    if is_new {
        identity::as_any_new_file(&mut builder);
    }
    builder.tempfile_in(folder_of(target))
}

fn is_refusal(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem)
}

fn explain_folder(error: io::Error) -> io::Error {
    match error.kind() {
        ErrorKind::NotFound => io::Error::other("the folder does not exist"),
        _ if is_refusal(&error) => io::Error::other("the folder is read-only"),
        _ => error,
    }
}

/// The file is cut only at the end, so that the room which it has is not given up.
fn overwrite(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    fn write(path: &Path, bytes: &[u8]) -> Result<()> {
        Staged::new(path, bytes)?.commit(&mut || panic!("a rename would do"))
    }

    #[test]
    fn a_save_follows_links_and_keeps_permissions() {
        let folder = tempfile::tempdir().unwrap();
        let (real, link) = (folder.path().join("real"), folder.path().join("link"));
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
        drop(Staged::new(&path, b"new").unwrap());
        fs::set_permissions(&path, fs::Permissions::from_mode(0o444)).unwrap();
        assert!(
            write(&path, b"new")
                .unwrap_err()
                .to_string()
                .ends_with("picture: cannot save: the file is read-only")
        );

        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[test]
    fn a_file_is_written_in_place_only_once_the_work_is_safe() {
        let folder = tempfile::tempdir().unwrap();
        let (path, link) = (folder.path().join("picture"), folder.path().join("link"));
        write(&path, b"the old").unwrap();
        fs::hard_link(&path, &link).unwrap();
        let commit =
            |secured: fn() -> Result<()>| Staged::new(&path, b"new")?.commit(&mut || secured());
        assert!(commit(|| Err(Error::new(Path::new("recovery"), "full"))).is_err());
        assert_eq!(fs::read(&link).unwrap(), b"the old");
        commit(|| Ok(())).unwrap();
        assert_eq!(fs::read(&link).unwrap(), b"new");
    }
}
