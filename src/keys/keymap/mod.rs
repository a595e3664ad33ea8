//! Keymaps: which keys run which commands, in each context.

mod file;

pub use file::BUILT_IN;

use super::{Key, spell};
use crate::editor::Editor;

/// Where the user is. `Common` bindings apply wherever the context has none of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
pub enum Context {
    Common,
    Canvas,
    Palette,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub context: Context,
    pub keys: Vec<Key>,
    pub command: String,
}

impl Binding {
    /// Whether both cannot be in one table: their keys are equal, or one starts the other.
    fn shadows(&self, other: &Self) -> bool {
        self.keys.iter().zip(&other.keys).all(|(own, other)| own == other)
    }
}

/// Bindings in the order that help prefers them.
#[derive(Clone, Debug, Default)]
pub struct Keymap {
    bindings: Vec<Binding>,
}

pub enum Lookup<'a> {
    Command(&'a str),
    /// More keys must follow.
    Prefix,
    Unbound,
}

impl Keymap {
    /// The bindings that work in a context.
    pub fn active(&self, context: Context) -> impl Iterator<Item = &Binding> {
        let table =
            move |context| self.bindings.iter().filter(move |binding| binding.context == context);
        table(context).chain(
            table(Context::Common)
                .filter(move |common| !table(context).any(|own| own.shadows(common))),
        )
    }

    pub fn lookup(&self, context: Context, keys: &[Key]) -> Lookup<'_> {
        match self.active(context).find(|binding| binding.keys.starts_with(keys)) {
            Some(binding) if binding.keys == keys => Lookup::Command(&binding.command),
            Some(_) => Lookup::Prefix,
            None => Lookup::Unbound,
        }
    }

    /// Every way to type a command line, as the keymap spells them.
    pub fn keys_for(&self, context: Context, command: &str) -> impl Iterator<Item = String> {
        self.active(context)
            .filter(move |binding| binding.command == command)
            .map(|binding| spell(&binding.keys))
    }
}

impl Context {
    pub fn of(editor: &Editor) -> Self {
        if editor.palette_panel.is_open() { Self::Palette } else { Self::Canvas }
    }
}
