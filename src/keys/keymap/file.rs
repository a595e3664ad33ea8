//! Reading keymaps from TOML, each merged over the one that it extends.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use toml::Spanned;

use super::{Binding, Context, Keymap};
use crate::commands::check_line;
use crate::keys::spell;
use crate::store::{self, Error, Result, SettingsFile, folders};

pub const BUILT_IN: &[(&str, &str)] = &[
    ("default", include_str!("../../../keymaps/default.toml")),
    ("vim", include_str!("../../../keymaps/vim.toml")),
    ("grafx2", include_str!("../../../keymaps/grafx2.toml")),
];

const MOST_BINDINGS: usize = 2000;
const DEEPEST_EXTENDS: usize = 8;

type Table = BTreeMap<Spanned<String>, String>;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Tables {
    #[serde(rename = "version", alias = "Version", alias = "VERSION")]
    _version: u32,
    #[serde(alias = "Extends", alias = "EXTENDS")]
    extends: Option<Spanned<String>>,
    #[serde(alias = "Common", alias = "COMMON")]
    common: Table,
    #[serde(alias = "Canvas", alias = "CANVAS")]
    canvas: Table,
    #[serde(alias = "Palette", alias = "PALETTE")]
    palette: Table,
}

impl Keymap {
    /// The keymap of this name or path; with none, the user's own if there is one.
    pub fn load(choice: Option<&Path>) -> Result<Self> {
        let own = || {
            let config = folders::config()?;
            ["keymap.toml", "keymaps/default.toml"]
                .map(|name| config.join(name))
                .into_iter()
                .find(|path| path.is_file())
        };
        let choice = choice.map(Path::to_owned).or_else(own).unwrap_or_else(|| "default".into());
        Self::from_file(&locate(&choice, Path::new(""))?, 0)
    }

    pub fn from_file(file: &SettingsFile, depth: usize) -> Result<Self> {
        let tables: Tables = file.parse()?;
        let mut inherited = match &tables.extends {
            None => Self::default(),
            Some(name) if depth == DEEPEST_EXTENDS => {
                return Err(file.error(name.span(), "keymaps extend each other in a circle"));
            }
            Some(name) => {
                let base = locate(Path::new(name.get_ref()), store::folder_of(&file.path));
                Self::from_file(&base.map_err(|error| file.error(name.span(), error))?, depth + 1)?
            }
        };
        let contexts = [
            (Context::Common, &tables.common),
            (Context::Canvas, &tables.canvas),
            (Context::Palette, &tables.palette),
        ];
        let mut entries: Vec<_> = contexts
            .iter()
            .flat_map(|&(context, table)| table.iter().map(move |entry| (context, entry)))
            .collect();
        if entries.len() > MOST_BINDINGS {
            return Err(Error::new(
                &file.path,
                format!("over the limit of {MOST_BINDINGS} bindings"),
            ));
        }
        entries.sort_by_key(|(_, (keys, _))| keys.span().start);

        let mut bindings: Vec<Binding> = Vec::new();
        for (context, (keys, command)) in entries {
            let binding = read_binding(context, keys.get_ref(), command)
                .map_err(|cause| file.error(keys.span(), cause))?;
            if let Some(other) =
                bindings.iter().find(|other| other.context == context && other.shadows(&binding))
            {
                return Err(file.error(
                    keys.span(),
                    format!("“{keys}” clashes with “{}”", spell(&other.keys)),
                ));
            }
            // A key bound in [common] must also win over what the base has for it in a context.
            inherited.bindings.retain(|old| {
                !(old.shadows(&binding) && (old.context == context || context == Context::Common))
            });
            bindings.push(binding);
        }
        bindings.retain(|binding| !binding.command.is_empty());
        bindings.append(&mut inherited.bindings);
        Ok(Self { bindings })
    }
}

/// Finds a keymap: built in, in the config folder's `keymaps`, or at a path from `folder`.
fn locate(name: &Path, folder: &Path) -> Result<SettingsFile> {
    if let Some((name, text)) =
        BUILT_IN.iter().find(|(known, _)| name.as_os_str().eq_ignore_ascii_case(known))
    {
        return Ok(SettingsFile { path: name.into(), text: (*text).to_owned() });
    }
    let named =
        folders::config().map(|config| config.join("keymaps").join(name).with_extension("toml"));
    match [folder.join(name)].into_iter().chain(named).find(|path| path.exists()) {
        Some(path) => SettingsFile::read(&path),
        None => {
            let names: Vec<&str> = BUILT_IN.iter().map(|&(name, _)| name).collect();
            Err(Error::new(name, format!("no such keymap; built in are {}", names.join(", "))))
        }
    }
}

fn read_binding(
    context: Context,
    keys: &str,
    command: &str,
) -> std::result::Result<Binding, String> {
    let keys = match keys.split_whitespace().collect::<Vec<_>>() {
        names if names.is_empty() => vec![keys.parse()?],
        names => names.into_iter().map(str::parse).collect::<std::result::Result<_, _>>()?,
    };
    check_line(command).map_err(|stop| stop.to_string())?;
    Ok(Binding { context, keys, command: command.trim().to_owned() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::keys::keymap::Lookup;
    use crate::keys::{KeyCode, KeyModifiers};

    fn read(text: &str) -> Result<Keymap> {
        Keymap::from_file(&SettingsFile { path: "my.toml".into(), text: text.into() }, 0)
    }

    #[test]
    fn built_in_keymaps_have_no_clash_no_unknown_command_and_no_key_that_terminals_lack() {
        for (name, text) in BUILT_IN {
            for key in read(text).unwrap().bindings.iter().flat_map(|binding| &binding.keys) {
                let ctrl = key.modifiers.contains(KeyModifiers::CONTROL);
                let unsendable = matches!(key.code, KeyCode::Char(c) if ctrl && (!c.is_ascii_lowercase() || "bhijm".contains(c)));
                assert!(!unsendable && !key.modifiers.contains(KeyModifiers::ALT), "{name}: {key}");
            }
        }
    }

    #[test]
    fn a_keymap_overrides_and_removes_what_it_extends() {
        let keymap =
            read("extends = 'default'\n[canvas]\nf5 = 'pan 0 1'\nh = ''\n'l l' = 'undo'").unwrap();
        let lookup = |name: &str| keymap.lookup(Context::Canvas, &[name.parse().unwrap()]);
        assert!(matches!(lookup("f5"), Lookup::Command("pan 0 1")));
        assert!(matches!(lookup("ctrl-s"), Lookup::Command("write")));
        assert!(matches!((lookup("h"), lookup("l")), (Lookup::Unbound, Lookup::Prefix)));
    }

    #[test]
    fn mistakes_are_reported_with_their_line() {
        for (text, expected) in [
            ("[canvas]\n\na = 'undoo'", "line 3: unknown command “undoo”; did you mean “undo”?"),
            ("[canvas]\na = 'pan 1'", "line 2: expected a whole number"),
            ("[canvas]\nctl-a = 'undo'", "line 2: “ctl-a” is not a key"),
            ("[canvas]\nR = 'undo'\nshift-r = 'redo'", "line 3: “shift-r” clashes with “R”"),
            ("[canvas]\ng = 'undo'\n'g g' = 'redo'", "line 3: “g g” clashes with “g”"),
            ("\n[canvass]", "line 2: unknown field `canvass`"),
            ("\nextends = 'emacs'", "line 2: emacs: no such keymap"),
            ("version = 2\nnovelty = 1", "line 1: version 2 needs a newer dacpaint"),
            ("[canvas]\na = undo", "line 2: "),
        ] {
            let error = read(text).unwrap_err().to_string();
            assert!(error.starts_with(&format!("my.toml: {expected}")), "{error}");
        }
    }
}
