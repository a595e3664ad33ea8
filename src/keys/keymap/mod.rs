//! Keymaps: which keys run which commands, in each context.

mod file;

#[cfg(test)]
mod tests;

pub use file::BUILT_IN;

use super::{Key, format_keys};
use crate::editor::Editor;

/// The part of the editor in which a binding applies. Each has a table in a keymap's file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
pub enum Context {
    /// Everywhere, unless the current context binds the keys itself.
    Common,
    /// While the palette panel is closed.
    Canvas,
    /// While the palette panel is open.
    Palette,
}

impl Context {
    /// The context that the user is in. It is never `Common`.
    pub fn of(editor: &Editor) -> Self {
        if editor.palette_panel.is_open() { Self::Palette } else { Self::Canvas }
    }
}

/// A sequence of keys, and the command line that it runs.
#[derive(Clone, Debug)]
pub struct Binding {
    pub context: Context,
    /// The keys, to be pressed one after the other. There is at least one.
    pub keys: Vec<Key>,
    pub command: String,
}

impl Binding {
    /// Whether the two have the same keys, or the keys of one begin those of the other. Only one
    /// of two such bindings can work in a context.
    fn clashes_with(&self, other: &Self) -> bool {
        self.keys.starts_with(&other.keys) || other.keys.starts_with(&self.keys)
    }

    /// Whether this binding takes the place of one from the keymap that is being extended.
    fn overrides(&self, inherited: &Self) -> bool {
        // A key bound in [common] must also win over what the base has for it in a context.
        let covers_context = self.context == inherited.context || self.context == Context::Common;
        covers_context && self.clashes_with(inherited)
    }
}

/// The bindings of all contexts.
#[derive(Clone, Debug, Default)]
pub struct Keymap {
    /// In the order that help prefers them: as they stand in the file, then the inherited ones.
    bindings: Vec<Binding>,
}

/// What the keys that have been pressed so far amount to.
#[derive(Debug, PartialEq, Eq)]
pub enum Lookup<'a> {
    /// They are bound to this command line.
    Command(&'a str),
    /// They begin a binding, so more keys must follow.
    Prefix,
    /// No binding begins with them.
    Unbound,
}

impl Keymap {
    /// The bindings that work in a context: its own, and then the common ones that do not clash
    /// with those.
    pub fn active_bindings(&self, context: Context) -> impl Iterator<Item = &Binding> {
        let is_hidden =
            move |common: &Binding| self.declared_in(context).any(|own| own.clashes_with(common));
        let common = self.declared_in(Context::Common).filter(move |common| !is_hidden(common));
        self.declared_in(context).chain(common)
    }

    /// The bindings from one context's own table.
    fn declared_in(&self, context: Context) -> impl Iterator<Item = &Binding> {
        self.bindings.iter().filter(move |binding| binding.context == context)
    }

    /// Finds what a sequence of keys does in a context.
    pub fn lookup(&self, context: Context, keys: &[Key]) -> Lookup<'_> {
        match self.active_bindings(context).find(|binding| binding.keys.starts_with(keys)) {
            Some(binding) if binding.keys == keys => Lookup::Command(&binding.command),
            Some(_) => Lookup::Prefix,
            None => Lookup::Unbound,
        }
    }

    /// Every sequence of keys that runs a command line, as a keymap writes it. The preferred one
    /// comes first.
    pub fn keys_for(&self, context: Context, command: &str) -> impl Iterator<Item = String> {
        self.active_bindings(context)
            .filter(move |binding| binding.command == command)
            .map(|binding| format_keys(&binding.keys))
    }
}
