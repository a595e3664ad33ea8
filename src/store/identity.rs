//! What a file is besides its content: its hard links, owner, permissions and extended attributes.

pub(super) use system::{copy, is_same_file, use_default_permissions};

#[cfg(unix)]
mod system {
    use std::fs::{File, Permissions};
    use std::io;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    use std::path::Path;

    use xattr::FileExt;

    /// Gives a temporary file the permissions of any new file, less the umask. It would otherwise
    /// be private.
    pub fn use_default_permissions(builder: &mut tempfile::Builder) {
        builder.permissions(Permissions::from_mode(0o666));
    }

    /// Whether two paths lead to one file that exists, as hard links do.
    pub fn is_same_file(a: &Path, b: &Path) -> bool {
        match (a.metadata(), b.metadata()) {
            (Ok(a), Ok(b)) => a.dev() == b.dev() && a.ino() == b.ino(),
            _ => false,
        }
    }

    /// Gives `new` the owner, attributes and permissions of `old`. Fails if `new` cannot be made
    /// fit to take its place.
    pub fn copy(old: &File, new: &File) -> io::Result<()> {
        let metadata = old.metadata()?;
        if metadata.nlink() > 1 {
            // The other hard links would keep the old content.
            return Err(io::ErrorKind::Unsupported.into());
        }
        fchown(new, Some(metadata.uid()), Some(metadata.gid()))?;
        copy_attributes(old, new)?;
        new.set_permissions(metadata.permissions())
    }

    /// A file whose attributes cannot be listed is taken to have none.
    fn copy_attributes(old: &File, new: &File) -> io::Result<()> {
        // An access control list is an attribute too, and the folder may have handed one down.
        for name in new.list_xattr().into_iter().flatten() {
            if old.get_xattr(&name)?.is_none() {
                new.remove_xattr(&name)?;
            }
        }
        for name in old.list_xattr().into_iter().flatten() {
            let value = old.get_xattr(&name)?;
            if new.get_xattr(&name)? != value {
                new.set_xattr(&name, &value.unwrap_or_default())?;
            }
        }
        Ok(())
    }
}

#[cfg(not(unix))]
mod system {
    use std::fs::File;
    use std::path::Path;

    pub fn use_default_permissions(_: &mut tempfile::Builder) {}

    pub fn is_same_file(_: &Path, _: &Path) -> bool {
        false
    }

    pub fn copy(old: &File, new: &File) -> std::io::Result<()> {
        new.set_permissions(old.metadata()?.permissions())
    }
}
