//! Looking up commands and menu entries among the declarations of all topics.

use std::sync::LazyLock;

use super::declaration::{Action, Counting};
use super::script::{self, Args, Statement};
use super::{Command, Error, Result, Runner, TOPICS, fail};
use crate::editor::Editor;

/// A command's name has at most this many words.
pub(super) const MAX_NAME_WORDS: usize = 2;

/// Every command, in the order of the topics.
pub fn all() -> impl Iterator<Item = &'static Command> {
    TOPICS.iter().flat_map(|&(_title, commands)| commands)
}

/// The command with this name or alias.
pub fn named(name: &str) -> Option<&'static Command> {
    all().find(|command| command.name == name || command.aliases.contains(&name))
}

/// An action together with its command.
pub struct MenuEntry {
    pub command: &'static Command,
    pub action: &'static Action,
    /// The command line that the entry runs. Keys are looked up by it too.
    pub line: String,
}

impl MenuEntry {
    fn new(command: &'static Command, action: &'static Action) -> Self {
        let line = if action.opens_form {
            format!("form {}", command.name)
        } else {
            command.line_with(action.arguments)
        };
        Self { command, action, line }
    }

    /// Whether a menu marks the entry as switched on or chosen.
    pub fn is_on(&self, runner: &Runner) -> bool {
        !self.action.opens_form && self.command.is_in_effect(runner, self.action.arguments)
    }
}

/// The actions of all commands, sorted by group and then by rank.
pub fn menu_entries() -> &'static [MenuEntry] {
    static ENTRIES: LazyLock<Vec<MenuEntry>> = LazyLock::new(|| {
        let mut entries = Vec::new();
        for command in all() {
            entries.extend(command.actions.iter().map(|action| MenuEntry::new(command, action)));
        }
        entries.sort_by_key(|entry| (entry.action.group, entry.action.rank));
        entries
    });
    &ENTRIES
}

/// A command, with the words that follow its name in a statement.
pub struct Invocation<'a> {
    pub command: &'static Command,
    args: Args<'a>,
}

impl Invocation<'_> {
    /// Checks that the words fit the command's arguments, without running it.
    pub fn check(&self) -> Result {
        let Err(stop) = (self.command.handler.call)(None, &mut self.args.clone()) else {
            return Ok(());
        };
        let cause = Box::new(stop.into_error());
        Err(Error::Usage { cause, signature: self.command.signature() }.into())
    }

    pub fn run(mut self, runner: &mut Runner) -> Result {
        self.check()?;
        if self.command.uses_selection {
            runner.editor.finish_selecting()?;
        }
        (self.command.handler.call)(Some(runner), &mut self.args)
    }

    /// What a count does to this statement.
    pub fn counting(&self) -> Counting {
        match self.command.counting {
            Counting::Argument if self.args.remaining() > 0 => Counting::Repeats,
            counting => counting,
        }
    }
}

/// Looks up a statement's command. A name of two words wins over a name of one.
pub fn find<'a>(statement: &'a Statement) -> Result<Invocation<'a>> {
    let mut args = Args::new(statement);
    let mut words = Vec::new();
    let mut found = None;
    while words.len() < MAX_NAME_WORDS && args.remaining() > 0 {
        let word = args.word("a command", |word| Some(word.to_lowercase()))?;
        if word.ends_with('!') {
            args.is_forced = true;
        }
        words.push(word.trim_end_matches('!').to_owned());
        if let Some(command) = named(&words.join(" ")) {
            found = Some(Invocation { command, args: args.clone() });
        }
    }
    match found {
        Some(invocation) => Ok(invocation),
        None => fail(explain_unknown_command(&words)),
    }
}

/// Says that the first words of a statement name no command, and what may have been meant.
fn explain_unknown_command(words: &[String]) -> String {
    /// How alike two names must be, from 0 to 1, for one to be taken as a typing mistake.
    const LEAST_SIMILARITY: f64 = 0.5;

    let first_word = words.first().map_or("", String::as_str);
    let both_words = words.join(" ");
    let second_words: Vec<&str> = all()
        .filter_map(|command| command.name.strip_prefix(first_word)?.strip_prefix(' '))
        .collect();
    if words.len() == 1 && !second_words.is_empty() {
        return format!("“{first_word}” needs one of: {}", second_words.join(", "));
    }

    let similarity = |name: &str| {
        let typed = if name.contains(' ') { &both_words } else { first_word };
        strsim::normalized_damerau_levenshtein(typed, name)
    };
    let names = all().map(|command| command.name);
    let nearest = names.max_by(|a, b| similarity(a).total_cmp(&similarity(b)));
    let typed = if second_words.is_empty() { first_word } else { &both_words };
    match nearest {
        Some(name) if similarity(name) >= LEAST_SIMILARITY => {
            format!("unknown command “{typed}”; did you mean “{name}”?")
        }
        _ => format!("unknown command “{typed}”"),
    }
}

/// Calls `inspect` with the command of a line, if the line is exactly one known command.
fn with_single_command<T>(line: &str, inspect: impl FnOnce(Invocation) -> Option<T>) -> Option<T> {
    let statements = script::parse(line).ok()?;
    let [statement] = statements.as_slice() else { return None };
    inspect(find(statement).ok()?)
}

/// Has the canvas show what a line that is being typed would paint, if its command can tell.
pub fn sketch(editor: &mut Editor, line: &str) {
    editor.sketch = None;
    // A line that is only half typed often fails, and then there is simply no sketch.
    with_single_command(line, |mut invocation| {
        let sketch = invocation.command.sketch?;
        sketch(editor, &mut invocation.args).ok()
    });
}

/// The colour that a line would choose, if its command can tell.
pub fn swatch(editor: &Editor, line: &str) -> Option<u8> {
    with_single_command(line, |mut invocation| {
        let swatch = invocation.command.swatch?;
        swatch(editor, &mut invocation.args)
    })
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::commands::check_line;
    use crate::commands::testing::editor;

    #[test]
    fn mistakes_are_explained() {
        let mut editor = editor("..");
        assert_eq!(editor.error("lien 0 0 1 1"), "unknown command “lien”; did you mean “line”?");
        assert_eq!(editor.error("goto 1 x"), "expected a whole number, not “x” (usage: goto X Y)");
        assert_eq!(editor.error("undo 1 2"), "unexpected “1” (usage: undo)");
        assert_eq!(editor.error("xyzzy"), "unknown command “xyzzy”");
    }

    #[test]
    fn a_script_with_a_mistake_does_not_start() {
        let mut editor = editor("..");
        let script = "# dots\nPIXEL 0 0\ncolor 1; color 256\n";
        let error = editor.run_script("a.txt", script).unwrap_err();
        assert!(error.to_string().starts_with("a.txt, line 3: color 256: expected"), "{error}");
        editor.shows("..");
    }

    #[test]
    fn no_two_commands_share_a_name() {
        let mut names = HashSet::new();
        for command in all() {
            for &name in command.aliases.iter().chain([&command.name]) {
                let is_new = names.insert(name);
                assert!(is_new, "“{name}” names two commands");
            }
        }
    }

    #[test]
    fn every_action_is_a_valid_line_with_a_rank_of_its_own() {
        let entries = menu_entries();
        assert!(entries.len() > 200);
        for entry in entries {
            assert!(check_line(&entry.line).is_ok(), "“{}” is not a valid line", entry.line);
        }
        for pair in entries.windows(2) {
            let first = pair[0].action;
            let second = pair[1].action;
            let is_clash = first.group == second.group && first.rank == second.rank;
            assert!(!is_clash, "“{}” and “{}” have the same rank", first.label, second.label);
        }
    }
}
