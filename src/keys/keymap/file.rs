//! Finding keymaps and reading them from TOML, each merged over the one that it extends.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use super::{Binding, Context, Keymap};
use crate::commands::{Stop, check_line};
use crate::keys::key::ParseKeyError;
use crate::keys::{Key, format_keys};
use crate::store::{self, Error, SettingsFile, folders};

/// The name and the text of each keymap that is part of the program.
pub const BUILT_IN: &[(&str, &str)] = &[
    ("default", include_str!("../../../keymaps/default.toml")),
    ("vim", include_str!("../../../keymaps/vim.toml")),
    ("grafx2", include_str!("../../../keymaps/grafx2.toml")),
];

/// The most bindings that one file may have.
const MAX_BINDINGS: usize = 2000;

/// The longest chain of `extends` that is followed. This is also what ends a circle.
const MAX_EXTENDS_DEPTH: usize = 8;

/// The command line for each sequence of keys. The spans let an error name its line.
type BindingTable = BTreeMap<Spanned<String>, String>;

/// A keymap as it is written in TOML.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct KeymapToml {
    /// [`SettingsFile::parse`] checks the version. It is listed so that it is not an unknown field.
    #[serde(rename = "version", alias = "Version", alias = "VERSION")]
    _version: u32,
    /// The name or path of the keymap whose bindings this one inherits.
    #[serde(alias = "Extends", alias = "EXTENDS")]
    extends: Option<Spanned<String>>,
    #[serde(alias = "Common", alias = "COMMON")]
    common: BindingTable,
    #[serde(alias = "Canvas", alias = "CANVAS")]
    canvas: BindingTable,
    #[serde(alias = "Palette", alias = "PALETTE")]
    palette: BindingTable,
}

impl KeymapToml {
    /// The bindings of all tables, in the order in which they stand in the file.
    fn raw_bindings(&self) -> Vec<RawBinding<'_>> {
        let tables = [
            (Context::Common, &self.common),
            (Context::Canvas, &self.canvas),
            (Context::Palette, &self.palette),
        ];
        let mut bindings = Vec::new();
        for (context, table) in tables {
            for (keys, command) in table {
                bindings.push(RawBinding { context, keys, command });
            }
        }
        bindings.sort_by_key(|binding| binding.keys.span().start);
        bindings
    }
}

/// A binding as it is written, before its keys and its command have been checked.
struct RawBinding<'a> {
    context: Context,
    keys: &'a Spanned<String>,
    command: &'a str,
}

/// What is wrong with a binding.
#[derive(Debug, thiserror::Error)]
enum BindingError {
    #[error(transparent)]
    Key(#[from] ParseKeyError),
    #[error("{0}")]
    Command(Stop),
    #[error("“{keys}” clashes with “{}”", format_keys(earlier_keys))]
    Clash { keys: String, earlier_keys: Vec<Key> },
}

impl RawBinding<'_> {
    /// Checks the keys and the command, and that none of the file's earlier bindings clashes.
    fn parse(&self, earlier: &[Binding]) -> Result<Binding, BindingError> {
        let keys = parse_keys(self.keys.get_ref())?;
        check_line(self.command).map_err(BindingError::Command)?;
        let command = self.command.trim().to_owned();
        let binding = Binding { context: self.context, keys, command };

        for other in earlier {
            if other.context == binding.context && other.clashes_with(&binding) {
                let keys = self.keys.get_ref().clone();
                return Err(BindingError::Clash { keys, earlier_keys: other.keys.clone() });
            }
        }
        Ok(binding)
    }
}

/// Parses the names of keys with spaces between them.
fn parse_keys(text: &str) -> Result<Vec<Key>, ParseKeyError> {
    // A lone space is the space bar, and an empty text is an error.
    if text.trim().is_empty() {
        return Ok(vec![text.parse()?]);
    }
    text.split_whitespace().map(str::parse).collect()
}

impl Keymap {
    /// Reads the keymap that has this name or path. With no choice, it reads the user's own keymap
    /// if there is one, and otherwise the default.
    pub fn load(choice: Option<&Path>) -> store::Result<Self> {
        let name = match choice {
            Some(name) => name.to_owned(),
            None => find_user_keymap().unwrap_or_else(|| "default".into()),
        };
        let working_folder = Path::new("");
        let file = find_keymap(&name, working_folder)?;
        Self::from_file(&file)
    }

    /// Reads a keymap, and those that it extends.
    pub fn from_file(file: &SettingsFile) -> store::Result<Self> {
        Self::read_at_depth(file, 0)
    }

    /// Reads a keymap that `depth` uses of `extends` have led to.
    fn read_at_depth(file: &SettingsFile, depth: usize) -> store::Result<Self> {
        let toml: KeymapToml = file.parse()?;
        let base = match &toml.extends {
            Some(name) => read_base(file, name, depth)?,
            None => Self::default(),
        };
        let bindings = read_bindings(file, &toml)?;
        Ok(base.extended_with(bindings))
    }

    /// Puts new bindings before this keymap's, and drops the old ones that they override.
    fn extended_with(self, mut bindings: Vec<Binding>) -> Self {
        let mut inherited = self.bindings;
        inherited.retain(|old| !bindings.iter().any(|new| new.overrides(old)));

        // A binding with an empty command is only there to remove an inherited one.
        bindings.retain(|binding| !binding.command.is_empty());
        bindings.append(&mut inherited);
        Self { bindings }
    }
}

/// Reads the keymap that a file names in its `extends`.
fn read_base(file: &SettingsFile, name: &Spanned<String>, depth: usize) -> store::Result<Keymap> {
    if depth == MAX_EXTENDS_DEPTH {
        let message =
            format!("keymaps extend each other in a circle, or over {MAX_EXTENDS_DEPTH} deep");
        return Err(file.error(name.span(), message));
    }
    let base_file = find_keymap(Path::new(name.get_ref()), store::folder_of(&file.path))
        .map_err(|error| file.error(name.span(), error))?;
    Keymap::read_at_depth(&base_file, depth + 1)
}

/// Reads a file's own bindings, and fails at the first one that is wrong.
fn read_bindings(file: &SettingsFile, toml: &KeymapToml) -> store::Result<Vec<Binding>> {
    let raw_bindings = toml.raw_bindings();
    if raw_bindings.len() > MAX_BINDINGS {
        return Err(Error::new(&file.path, format!("over the limit of {MAX_BINDINGS} bindings")));
    }

    let mut bindings = Vec::new();
    for raw in raw_bindings {
        let binding = raw.parse(&bindings).map_err(|error| file.error(raw.keys.span(), error))?;
        bindings.push(binding);
    }
    Ok(bindings)
}

/// The file in the config folder that is used when no keymap is chosen, if there is one.
fn find_user_keymap() -> Option<PathBuf> {
    let config = folders::config()?;
    let candidates = [config.join("keymap.toml"), config.join("keymaps/default.toml")];
    candidates.into_iter().find(|path| path.is_file())
}

/// Gets the text of a keymap. The name is tried as that of a built-in keymap, then as a path from
/// `folder`, and then as that of a file in the config folder's `keymaps`.
fn find_keymap(name: &Path, folder: &Path) -> store::Result<SettingsFile> {
    for &(built_in_name, text) in BUILT_IN {
        if name.as_os_str().eq_ignore_ascii_case(built_in_name) {
            return Ok(SettingsFile { path: built_in_name.into(), text: text.to_owned() });
        }
    }

    let in_folder = folder.join(name);
    if in_folder.exists() {
        return SettingsFile::read(&in_folder);
    }

    if let Some(config) = folders::config() {
        let in_config = config.join("keymaps").join(name).with_extension("toml");
        if in_config.exists() {
            return SettingsFile::read(&in_config);
        }
    }

    let built_in_names: Vec<&str> = BUILT_IN.iter().map(|&(name, _)| name).collect();
    let message = format!("no such keymap; the built-in ones are {}", built_in_names.join(", "));
    Err(Error::new(name, message))
}
