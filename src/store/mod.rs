//! Files on disk: loading them, the gate that every write passes, recovery files, and the user's
//! folders.

mod companion;
mod disk;
mod error;
mod file;
pub mod folders;
pub mod gate;
pub mod hints;
mod identity;
mod paths;
mod pictures;
mod pipes;
mod reading;
pub mod recent;
pub mod recovery;
mod settings;
mod watch;

pub use error::{Error, Result};
pub use file::{File, Stamp};
pub use paths::{
    display_name, display_path, folder_of, is_special, is_stream, path_from_bytes, resolve,
};
pub use pictures::{decode, format_for, load, load_palette};
pub use pipes::{is_pipe_or_device, print, print_with};
pub use reading::{FolderEntry, MAX_PICTURE_MEGABYTES, list, read, read_text};
pub use settings::SettingsFile;
pub use watch::Watch;
