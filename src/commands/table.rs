//! The command table. Dispatch, completion, help and the reference all come from it.

use super::script::{self, Arg, Args, Field, Statement};
use super::{Result, Runner, Stop, TOPICS, fail};
use crate::editor::Editor;

/// A table entry. The handler is a `fn(&mut S, A) -> Result` for any [`Subject`] `S` and any
/// [`Arg`] type `A`.
macro_rules! command {
    ($name:literal, $usage:expr, $help:literal, $handler:expr) => {
        Command {
            name: $name,
            aliases: &[],
            usage: $usage,
            help: $help,
            counting: Counting::Ignored,
            call: |runner, args| $crate::commands::table::call($handler, runner, args),
            fields: || $crate::commands::table::fields(&$handler),
            sketch: None,
            settles_piece: true,
        }
    };
}

/// For [`Command::sketches`]: a handler that only sets [`Editor::sketch`].
macro_rules! sketch {
    ($handler:expr) => {
        |editor, args| $handler(editor, args.parse()?)
    };
}

pub struct Command {
    /// One word, or two such as `palette load`.
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// The arguments: `[optional]`, `one|of|these`, `FILE`. Completion reads this too.
    pub usage: &'static str,
    pub help: &'static str,
    pub counting: Counting,
    /// Without a runner, this only checks the arguments.
    pub(super) call: fn(Option<&mut Runner>, Args) -> Result,
    /// What a form asks for, by the types of the handler's arguments.
    pub(super) fields: fn() -> Vec<Field>,
    pub(super) sketch: Option<Sketch>,
    /// Whether the runner puts down a floating piece before the command runs.
    pub settles_piece: bool,
}

type Sketch = fn(&mut Editor, Args) -> Result;

/// What a count typed before a command's key does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counting {
    Ignored,
    Repeats,
    /// It becomes the argument, if the key's command has none.
    Argument,
}

impl Command {
    pub(super) const fn alias(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub(super) const fn repeats(self) -> Self {
        Self { counting: Counting::Repeats, ..self }
    }

    pub(super) const fn takes_count(self) -> Self {
        Self { counting: Counting::Argument, ..self }
    }

    /// Leaves a floating piece floating. The command must then go to no other cel, and change no
    /// pixel, frame or layer, unless it deals with the piece too, as reordering the palette does.
    pub(super) const fn keeps_piece(self) -> Self {
        Self { settles_piece: false, ..self }
    }

    /// Has the canvas show the result while the arguments are being typed.
    pub(super) const fn sketches(self, sketch: Sketch) -> Self {
        Self { sketch: Some(sketch), ..self }
    }

    pub fn signature(&self) -> String {
        format!("{} {}", self.name, self.usage).trim_end().to_owned()
    }
}

/// What a handler works on. Most need only the editor; those that run commands or speak to the
/// interface take the runner.
pub trait Subject {
    fn of(runner: &mut Runner) -> &mut Self;
}

impl Subject for Editor {
    fn of(runner: &mut Runner) -> &mut Self {
        &mut runner.editor
    }
}

impl Subject for Runner {
    fn of(runner: &mut Runner) -> &mut Self {
        runner
    }
}

pub(super) fn call<S: Subject, A: Arg>(
    handler: impl Fn(&mut S, A) -> Result,
    runner: Option<&mut Runner>,
    args: Args,
) -> Result {
    let parsed = args.parse()?;
    runner.map_or(Ok(()), |runner| handler(S::of(runner), parsed))
}

pub(super) fn fields<S, A: Arg>(_: &impl Fn(&mut S, A) -> Result) -> Vec<Field> {
    let mut fields = Vec::new();
    A::describe(&mut fields);
    fields
}

/// Shows what a line that is being typed would paint, if its command can tell.
pub fn sketch(editor: &mut Editor, line: &str) {
    editor.sketch = None;
    if let Ok([statement]) = script::parse(line).as_deref()
        && let Ok(Invocation { command: Command { sketch: Some(sketch), .. }, args }) =
            find(statement)
    {
        sketch(editor, args).ok();
    }
}

pub fn all() -> impl Iterator<Item = &'static Command> {
    TOPICS.iter().flat_map(|&(_, commands)| commands)
}

pub fn named(name: &str) -> Option<&'static Command> {
    all().find(|command| command.name == name || command.aliases.contains(&name))
}

/// A command with the words that follow its name.
pub struct Invocation<'a> {
    pub command: &'static Command,
    args: Args<'a>,
}

impl Invocation<'_> {
    pub fn check(&self) -> Result {
        (self.command.call)(None, self.args.clone())
            .or_else(|stop| fail(format!("{stop} (usage: {})", self.command.signature())))
    }

    pub fn run(self, runner: &mut Runner) -> Result {
        self.check()?;
        (self.command.call)(Some(runner), self.args)
    }

    pub fn counting(&self) -> Counting {
        match self.command.counting {
            Counting::Argument if self.args.peek().is_some() => Counting::Repeats,
            counting => counting,
        }
    }
}

/// Looks up a statement's command. A name of two words wins over one of one.
pub fn find<'a>(statement: &'a Statement) -> Result<Invocation<'a>> {
    let mut args = Args::new(statement);
    let (mut words, mut found) = (Vec::new(), None);
    while words.len() < 2
        && let Ok(word) = args.word("a command", |word| Some(word.to_lowercase()))
    {
        args.force |= word.ends_with('!');
        words.push(word.trim_end_matches('!').to_owned());
        found = named(&words.join(" "))
            .map(|command| Invocation { command, args: args.clone() })
            .or(found);
    }
    found.ok_or_else(|| unknown(&words))
}

fn unknown(words: &[String]) -> Stop {
    let first = words.first().map_or("", String::as_str);
    let family: Vec<&str> =
        all().filter_map(|command| command.name.strip_prefix(first)?.strip_prefix(' ')).collect();
    if words.len() == 1 && !family.is_empty() {
        return Stop::Failed(format!("“{first}” needs one of: {}", family.join(", ")));
    }
    let likeness = |name: &str| {
        let typed = if name.contains(' ') { words.join(" ") } else { first.to_owned() };
        strsim::normalized_damerau_levenshtein(&typed, name)
    };
    let typed = if family.is_empty() { first.to_owned() } else { words.join(" ") };
    let nearest =
        all().map(|command| command.name).max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    Stop::Failed(match nearest.filter(|name| likeness(name) >= 0.5) {
        Some(name) => format!("unknown command “{typed}”; did you mean “{name}”?"),
        None => format!("unknown command “{typed}”"),
    })
}

#[cfg(test)]
mod tests {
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
        let error =
            editor.run_script("a.txt", "# dots\nPIXEL 0 0\ncolor 1; color 256\n").unwrap_err();
        assert!(error.to_string().starts_with("a.txt, line 3: color 256: expected"), "{error}");
        editor.shows("..");
    }

    #[test]
    fn no_two_commands_share_a_name() {
        let mut names: Vec<&str> = super::all()
            .flat_map(|command| command.aliases.iter().copied().chain([command.name]))
            .collect();
        names.sort_unstable();
        assert_eq!(names.windows(2).find(|pair| pair[0] == pair[1]), None);
    }
}
