//! Saves that leave either the old file or the new one, whatever happens in between.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{Error, Result};

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// Replaces a file's content, or writes to standard output for `-`.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let written = if super::is_stream(path) {
        let mut out = io::stdout().lock();
        out.write_all(bytes).and_then(|()| out.flush())
    } else if super::is_special(path) {
        // A device or a pipe is written to, not replaced.
        fs::write(path, bytes)
    } else {
        return Staged::new(path, bytes)?.commit();
    };
    match written {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::io(path, "write", &error))
        }
        _ => Ok(()),
    }
}

/// Replaces two files that belong together, or else neither.
pub fn write_both(first: (&Path, &[u8]), second: (&Path, &[u8])) -> Result<()> {
    let (staged_first, staged_second) =
        (Staged::new(first.0, first.1)?, Staged::new(second.0, second.1)?);
    // Kept ready in case the second rename fails, which is all that still can.
    let undo = fs::read(first.0).ok().map(|old| Staged::new(first.0, &old)).transpose()?;
    staged_first.commit()?;
    staged_second.commit().inspect_err(|_| match undo {
        Some(old) => _ = old.commit(),
        None => _ = fs::remove_file(first.0),
    })
}

/// New content, safe on disk beside the file that it will replace. Dropping it removes it.
struct Staged<'a> {
    path: &'a Path,
    target: PathBuf,
    file: NamedTempFile,
}

impl<'a> Staged<'a> {
    fn new(path: &'a Path, bytes: &[u8]) -> Result<Self> {
        let staged = follow_links(path)
            .and_then(|target| Ok(Self { path, file: stage(&target, bytes)?, target }));
        staged.map_err(|error| Error::io(path, "save", &error))
    }

    fn commit(self) -> Result<()> {
        self.file
            .persist(&self.target)
            .map_err(|error| Error::io(self.path, "save", &error.error))?;
        // The rename only lasts once the folder is on disk. Not every file system can sync
        // one, and the file is whole either way.
        File::open(folder_of(&self.target)).and_then(|folder| folder.sync_all()).ok();
        Ok(())
    }
}

/// The folder that holds a file.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file at the end of a chain of symbolic links, which need not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = folder_of(&path).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn stage(target: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let old = target.metadata().ok();
    match &old {
        Some(old) if old.is_dir() => return Err(io::Error::other("it is a folder")),
        // A rename would succeed, but the owner has said that this file is not to change.
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::other("the file is read-only"));
        }
        _ => {}
    }
    let mut builder = tempfile::Builder::new();
    builder.prefix(".dacpaint-");
    #[cfg(unix)]
    if old.is_none() {
        // What any new file gets, less the umask; a temporary file would be private.
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    let mut file = builder.tempfile_in(folder_of(target)).map_err(|error| match error.kind() {
        ErrorKind::NotFound => io::Error::other("the folder does not exist"),
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
            io::Error::other("the folder is read-only")
        }
        _ => error,
    })?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away; others can at least keep its group.
            fchown(&file, Some(old.uid()), Some(old.gid()))
                .or_else(|_| fchown(&file, None, Some(old.gid())))
                .ok();
        }
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    Ok(file)
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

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
}
