//! Unsaved work, kept where the next editor will find it.
//!
//! Each open picture has a slot: `ID.work` with the picture, and `ID.lock`, which its editor
//! keeps locked. The system drops the lock however the editor dies, so work whose lock can be
//! taken is abandoned.

mod autosave;
pub mod format;
mod work;

use std::fs::{self, OpenOptions};
use std::io::{self, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

pub use autosave::Autosave;
pub use work::{Loose, Work};

use super::{Error, File, Result, folders};
use crate::codec::text::count;
use crate::picture::Size;

fn folder() -> PathBuf {
    // Without a home, a path that cannot be created turns every write into a clear error.
    folders::state().unwrap_or_default().join("recovery")
}

fn path(id: &str, extension: &str) -> PathBuf {
    folder().join(format!("{id}.{extension}"))
}

fn create_private(path: &Path) -> io::Result<fs::File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create(true).truncate(true).open(path)
}

/// The place for one picture's unsaved work. Nothing is on disk until it is first written.
pub struct Slot {
    id: String,
    lock: Mutex<Option<fs::File>>,
}

impl Slot {
    pub fn new() -> Self {
        use std::hash::BuildHasher;
        // The standard hasher is randomly keyed, which keeps apart hosts that share a home.
        let id =
            format!("{:012x}", std::hash::RandomState::new().hash_one(std::process::id()) >> 16);
        Self { id, lock: Mutex::new(None) }
    }

    /// Takes over abandoned work.
    pub fn claim(id: &str) -> Result<Self> {
        if !id.bytes().all(|byte| byte.is_ascii_hexdigit()) || !path(id, "work").is_file() {
            return Err(Error::new(Path::new(id), "there is no such unsaved work"));
        }
        let lock =
            take_lock(id).map_err(|error| Error::io(&path(id, "work"), "take over", &error))?;
        Ok(Self { id: id.to_owned(), lock: Mutex::new(Some(lock)) })
    }

    pub fn write(&self, work: &Work) -> Result<()> {
        let write = || {
            let mut lock = self.lock.lock().unwrap_or_else(PoisonError::into_inner);
            folders::create_private(&folder())?;
            if lock.is_none() {
                *lock = Some(take_lock(&self.id)?);
            }
            let mut file = BufWriter::new(create_private(&path(&self.id, "new"))?);
            format::write(work, &mut file)?;
            file.flush()?;
            file.get_ref().sync_all()?;
            fs::rename(path(&self.id, "new"), path(&self.id, "work"))
        };
        write().map_err(|error| {
            fs::remove_file(path(&self.id, "new")).ok();
            Error::io(&folder(), "keep unsaved work", &error)
        })
    }

    /// Removes the work, once it is saved or no longer wanted.
    pub fn clear(&self) {
        if let Some(_lock) = self.lock.lock().unwrap_or_else(PoisonError::into_inner).take() {
            for extension in ["work", "new", "lock"] {
                fs::remove_file(path(&self.id, extension)).ok();
            }
        }
    }
}

fn take_lock(id: &str) -> io::Result<fs::File> {
    let file = create_private(&path(id, "lock"))?;
    match file.try_lock() {
        Err(fs::TryLockError::WouldBlock) => Err(io::Error::other("another editor is using it")),
        // Where the file system has no locks, keeping the work matters more than guarding it.
        Ok(()) | Err(fs::TryLockError::Error(_)) => Ok(file),
    }
}

/// What is known of abandoned work without reading its pixels.
pub struct Abandoned {
    pub id: String,
    pub file: Option<File>,
    /// None if the file is damaged or from a newer version; reading it tells which.
    pub size: Option<Size>,
    written: SystemTime,
}

impl Abandoned {
    pub fn name(&self) -> String {
        self.file.as_ref().map_or_else(|| "untitled".to_owned(), |file| super::shown(&file.path))
    }

    pub fn age(&self) -> String {
        match self.written.elapsed().unwrap_or_default().as_secs() as usize / 60 {
            0 => "just now".to_owned(),
            minutes @ ..60 => format!("{} ago", count(minutes, "minute")),
            minutes @ ..2880 => format!("{} ago", count(minutes / 60, "hour")),
            minutes => format!("{} ago", count(minutes / 1440, "day")),
        }
    }
}

/// The work that no running editor holds, newest first.
pub fn abandoned() -> Vec<Abandoned> {
    let describe = |entry: fs::DirEntry| {
        let id = entry.file_name().to_str()?.strip_suffix(".work")?.to_owned();
        // A shared lock, so that two editors that are both looking do not hide it from each other.
        let lock = fs::File::open(path(&id, "lock")).map(|lock| lock.try_lock_shared());
        if matches!(lock, Ok(Err(fs::TryLockError::WouldBlock))) {
            return None;
        }
        let header =
            format::Header::read(&mut BufReader::new(fs::File::open(entry.path()).ok()?)).ok();
        let (file, size) = header.map_or((None, None), |header| (header.file(), Some(header.size)));
        Some(Abandoned { id, file, size, written: entry.metadata().ok()?.modified().ok()? })
    };
    let mut found: Vec<_> =
        folder().read_dir().into_iter().flatten().flatten().filter_map(describe).collect();
    found.sort_by_key(|found| std::cmp::Reverse(found.written));
    found
}

pub fn read(id: &str) -> Result<Work> {
    let path = path(id, "work");
    let read = fs::File::open(&path).and_then(|file| format::read(&mut BufReader::new(file)));
    read.map_err(|error| Error::io(&path, "recover", &error))
}
