//! Unsaved work, kept where the next editor will find it.
//!
//! Each open picture has a slot: `ID.work` with the picture, and `ID.lock`, which its editor
//! keeps locked. The system drops the lock however the editor dies, so work whose lock can be
//! taken is abandoned.
//!
//! `ID.behind` tells that the last write has failed. It is empty, so a full disk has room for it.

mod autosave;
pub mod format;
mod hold;
mod seat;
mod stored_file;
mod work;

use crate::task;
use std::fs::{self, OpenOptions};
use std::io::{self, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime};

pub use autosave::Autosave;
use hold::SlotLock;
pub use hold::{TakeoverRequest, on_takeover};
pub use seat::{Before, SessionState, Spans, Undo};
pub use work::{FloatingSnapshot, RecoverySnapshot};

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
    lock: Mutex<Option<SlotLock>>,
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
        check(id)?;
        let lock = SlotLock::take(id)
            .map_err(|error| Error::io(&path(id, "work"), "take over", &error))?;
        Ok(Self { id: id.to_owned(), lock: Mutex::new(Some(lock)) })
    }

    pub fn write(&self, work: &RecoverySnapshot) -> Result<()> {
        let write = || {
            let mut lock = self.lock.lock().unwrap_or_else(PoisonError::into_inner);
            folders::create_private(&folder())?;
            if lock.is_none() {
                *lock = Some(SlotLock::take(&self.id)?);
            }
            let mut file = BufWriter::new(create_private(&path(&self.id, "new"))?);
            format::write(work, &mut file)?;
            file.flush()?;
            file.get_ref().sync_all()?;
            fs::rename(path(&self.id, "new"), path(&self.id, "work"))
        };
        if let Err(error) = write() {
            fs::remove_file(path(&self.id, "new")).ok();
            // The lock shows that the folder is ours to write in.
            if hold::is_ours(&self.id) {
                create_private(&path(&self.id, "behind")).ok();
            }
            return Err(Error::io(&folder(), "keep unsaved work", &error));
        }
        fs::remove_file(path(&self.id, "behind")).ok();
        Ok(())
    }

    /// Leaves the work for another editor.
    pub fn release(&self) {
        self.lock.lock().unwrap_or_else(PoisonError::into_inner).take();
    }

    /// Removes the work, once it is saved or no longer wanted.
    pub fn clear(&self) {
        if let Some(_lock) = self.lock.lock().unwrap_or_else(PoisonError::into_inner).take() {
            for extension in ["work", "new", "behind", "lock"] {
                fs::remove_file(path(&self.id, extension)).ok();
            }
        }
    }
}

fn check(id: &str) -> Result<()> {
    let is_there = id.bytes().all(|byte| byte.is_ascii_hexdigit()) && path(id, "work").is_file();
    if is_there { Ok(()) } else { Err(Error::new(Path::new(id), "there is no such unsaved work")) }
}

/// What an editor does when it is asked for its work.
pub enum TakeoverAnswer {
    /// It has written its latest state and left, or was gone already.
    Left,
    /// It cannot write its work, for this reason, and so keeps it.
    Refused(String),
    /// It is suspended, or runs on another machine.
    Silent,
}

/// Asks the editor that holds some work to write its latest state and leave.
pub fn ask_to_leave(id: &str) -> Result<TakeoverAnswer> {
    /// How long the other editor may show no sign of life. A file that grows is one.
    const PATIENCE: Duration = Duration::from_secs(3);
    check(id)?;
    let mut call = if hold::is_ours(id) { None } else { hold::ring(id) };
    let mut last_sign = Instant::now();
    let mut last_length = None;
    while hold::is_held(id) {
        let Some(call) = &mut call else { return Ok(TakeoverAnswer::Silent) };
        if last_sign.elapsed() >= PATIENCE {
            return Ok(TakeoverAnswer::Silent);
        }
        if let Some(reason) = call.refusal() {
            return Ok(TakeoverAnswer::Refused(reason));
        }
        task::checkpoint();
        std::thread::sleep(Duration::from_millis(10));
        let length = path(id, "new").metadata().ok().map(|file| file.len());
        if length != last_length {
            last_length = length;
            last_sign = Instant::now();
        }
    }
    Ok(TakeoverAnswer::Left)
}

/// What is known of unsaved work without reading its pixels.
pub struct Unsaved {
    pub id: String,
    pub file: Option<File>,
    /// None if the file is damaged or from a newer version; reading it tells which.
    pub size: Option<Size>,
    /// Whether another editor still has it.
    pub is_open: bool,
    /// Whether its editor had newer changes, which it could not write.
    pub is_behind: bool,
    written: SystemTime,
}

impl Unsaved {
    pub fn name(&self) -> String {
        self.file.as_ref().map_or_else(|| "untitled".to_owned(), |file| super::shown(&file.path))
    }

    /// How it stands, for a list.
    pub fn state(&self) -> String {
        if self.is_open { "still open".to_owned() } else { self.age() }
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

/// All unsaved work but this editor's own, newest first.
pub fn unsaved() -> Vec<Unsaved> {
    let describe = |entry: fs::DirEntry| {
        let id = entry.file_name().to_str()?.strip_suffix(".work")?.to_owned();
        if hold::is_ours(&id) {
            return None;
        }
        let is_open = hold::is_held(&id);
        let header =
            format::Header::read(&mut BufReader::new(fs::File::open(entry.path()).ok()?)).ok();
        let (file, size) = header.map_or((None, None), |header| (header.file(), Some(header.size)));
        let is_behind = path(&id, "behind").exists();
        Some(Unsaved {
            id,
            file,
            size,
            is_open,
            is_behind,
            written: entry.metadata().ok()?.modified().ok()?,
        })
    };
    let mut found: Vec<_> =
        folder().read_dir().into_iter().flatten().flatten().filter_map(describe).collect();
    found.sort_by_key(|found| std::cmp::Reverse(found.written));
    found
}

/// A warning, if another editor is holding work that it cannot write. That may be on no list.
pub fn warning_of_unwritten_work() -> Option<String> {
    let is_marker_of_living_editor = |entry: fs::DirEntry| {
        let name = entry.file_name();
        let id = name.to_str().and_then(|name| name.strip_suffix(".behind"));
        id.is_some_and(|id| !hold::is_ours(id) && hold::is_held(id))
    };
    folder().read_dir().ok()?.flatten().any(is_marker_of_living_editor).then(|| {
        format!(
            "another editor has unsaved work that it cannot write; make room in {}, and then recover it",
            super::shown(&folder())
        )
    })
}

pub fn read(id: &str) -> Result<RecoverySnapshot> {
    let (path, file) = (path(id, "work"), fs::File::open(path(id, "work")));
    let read = task::run_detached(|| format::read(&mut BufReader::new(file?)));
    read.map_err(|error| Error::io(&path, "recover", &error))
}
