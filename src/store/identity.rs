//! What a file is besides its content: its other names, owner, permissions and attributes.

pub(super) use system::{as_any_new_file, is_same_file, pass_on};

#[cfg(unix)]
mod system {
    use std::fs::{File, Permissions};
    use std::io;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    use std::path::Path;

    use xattr::FileExt;

    /// Gives a temporary file what any new one gets, less the umask. It would be private.
    pub fn as_any_new_file(builder: &mut tempfile::Builder) {
        builder.permissions(Permissions::from_mode(0o666));
    }

    pub fn is_same_file(a: &Path, b: &Path) -> bool {
        let inode = |path: &Path| path.metadata().ok().map(|facts| (facts.dev(), facts.ino()));
        inode(a).is_some_and(|a| Some(a) == inode(b))
    }

    /// Makes `new` fit to take the place of `old`, or fails.
    pub fn pass_on(old: &File, new: &File) -> io::Result<()> {
        let facts = old.metadata()?;
        if facts.nlink() > 1 {
            return Err(io::Error::other("its other names would keep the old content"));
        }
        fchown(new, Some(facts.uid()), Some(facts.gid()))?;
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
        new.set_permissions(facts.permissions())
    }
}

#[cfg(not(unix))]
mod system {
    use std::fs::File;
    use std::path::Path;

    pub fn as_any_new_file(_: &mut tempfile::Builder) {}

    pub fn is_same_file(_: &Path, _: &Path) -> bool {
        false
    }

    pub fn pass_on(old: &File, new: &File) -> std::io::Result<()> {
        new.set_permissions(old.metadata()?.permissions())
    }
}
