//! How a command is declared. Its one entry gives its usage line, completion, form, menu entries,
//! flag in the status line and docs.
//!
//! ```text
//! command! {
//!     name: "scroll",
//!     help: "Move the picture, wrapping around at the edges",
//!     args: {
//!         distance: Point => field("Right").default("0"), field("Down").default("0");
//!     },
//!     run: scroll,
//!     counting: Counting::Repeats,
//!     actions: &[action(Group::Picture, 120, "Scroll all right").with("1 0")],
//! },
//!
//! fn scroll(editor: &mut Editor, distance: Point) -> Result { … }
//! ```
//!
//! `name`, `help`, `args` and `run` come first and in that order; `args` may be left out. Each
//! argument has a type that implements [`Arg`](super::script::Arg), and a [`Field`] for each value
//! that it is made of, and ends in a semicolon. The handler takes the [`Editor`] or the [`Runner`], and then the arguments.
//! Any further lines, in any order, call the methods of [`Command`] of the same name.

mod action;
mod field;
mod flag;
mod usage;

pub use action::{Action, Group, action};
pub use field::{DX, DY, Field, ON_OFF, X, X0, X1, Y, Y0, Y1, field};
pub use flag::Flag;

use super::script::{Args, Syntax};
use super::{Result, Runner};
use crate::editor::Editor;

/// Makes a [`Command`]. The module's documentation shows how to use it.
macro_rules! command {
    (
        name: $name:literal,
        help: $help:literal,
        $(args: {
            $($argument:ident: $type:ty $(=> $($field:expr),+)?;)*
        },)?
        run: $handler:expr
        $(, $setting:ident: $value:expr)* $(,)?
    ) => {{
        use $crate::commands::declaration::{Command, Handler, HandlerTarget};
        use $crate::commands::script::Syntax;

        let handler = Handler {
            fields: const { &[$($($($($field,)+)?)*)?] },
            syntax: || Syntax::Sequence(vec![$($(<$type as $crate::commands::script::Arg>::syntax(),)*)?]),
            call: |runner, args| {
                $($(let $argument = <$type as $crate::commands::script::Arg>::read(args)?;)*)?
                args.expect_end()?;
                match runner {
                    Some(runner) => $handler(HandlerTarget::of(runner), $($($argument,)*)?),
                    None => Ok(()),
                }
            },
        };
        Command::new($name, $help, handler)$(.$setting($value))*
    }};
}

/// All that there is to know about a command.
pub struct Command {
    /// One word, or two such as `palette load`.
    pub name: &'static str,
    /// What the command does. Up to its first semicolon, this is also the title of its form.
    pub help: &'static str,
    pub aliases: &'static [&'static str],
    pub counting: Counting,
    pub keeps_piece: bool,
    pub uses_selection: bool,
    pub actions: &'static [Action],
    pub(super) handler: Handler,
    pub(super) sketch: Option<fn(&mut Editor, &mut Args) -> Result>,
    pub(super) swatch: Option<fn(&Editor, &mut Args) -> Option<u8>>,
    applies: Option<fn(&Runner) -> bool>,
    state: State,
    flag: Option<Flag>,
}

/// What `command!` makes of a command's `args` and `run`.
pub(super) struct Handler {
    /// One field for each value of the syntax, in the same order.
    pub fields: &'static [Field],
    pub syntax: fn() -> Syntax,
    /// Reads the arguments and runs the command. Without a runner, it only checks the arguments.
    pub call: fn(Option<&mut Runner>, &mut Args) -> Result,
}

/// What a count that is typed before a command's key does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counting {
    Ignored,
    /// The command runs that many times, as one undo step.
    Repeats,
    /// The count becomes the argument. If the key's line has one already, the count repeats it.
    Argument,
}

/// What a command switches or chooses, so that menus can mark it.
#[derive(Clone, Copy)]
enum State {
    None,
    Switch(fn(&Runner) -> bool),
    Choice(fn(&Runner) -> String),
}

/// The optional lines of a declaration.
impl Command {
    pub(super) const fn new(name: &'static str, help: &'static str, handler: Handler) -> Self {
        Self {
            name,
            help,
            aliases: &[],
            counting: Counting::Ignored,
            keeps_piece: false,
            uses_selection: false,
            actions: &[],
            handler,
            sketch: None,
            swatch: None,
            applies: None,
            state: State::None,
            flag: None,
        }
    }

    /// Gives the command other names, such as `w` for `write`.
    pub(super) const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    /// Says what a count before the command's key does. By default it is ignored.
    pub(super) const fn counting(self, counting: Counting) -> Self {
        Self { counting, ..self }
    }

    /// Lets a floating piece float on through the command. By default it is put down first.
    ///
    /// A command that keeps the piece must go to no other cel, and change no pixel, frame or
    /// layer, unless it deals with the piece too, as reordering the palette does.
    pub(super) const fn keeps_piece(self, keeps_piece: bool) -> Self {
        Self { keeps_piece, ..self }
    }

    /// Says that the command acts on the selected pixels. A box or a lasso that is still being
    /// drawn is then finished first, so that it counts as the selection.
    pub(super) const fn uses_selection(self, uses_selection: bool) -> Self {
        Self { uses_selection, ..self }
    }

    /// Gives the command entries in the menus and in the list of keys.
    pub(super) const fn actions(self, actions: &'static [Action]) -> Self {
        Self { actions, ..self }
    }

    /// Says when the command's menu entries can do anything. At other times they are dimmed.
    ///
    /// This does not keep the command from running, so the handler still has to refuse, and say
    /// why.
    pub(super) const fn applies_when(self, applies: fn(&Runner) -> bool) -> Self {
        Self { applies: Some(applies), ..self }
    }

    /// For a command that switches something, says whether that is on. Menus mark the command's
    /// entry that has no arguments.
    pub(super) const fn on_when(self, is_on: fn(&Runner) -> bool) -> Self {
        Self { state: State::Switch(is_on), ..self }
    }

    /// For a command that chooses one of several things, gives the argument for the one in use.
    /// Menus mark the command's entry that has that argument.
    pub(super) const fn chosen(self, chosen: fn(&Runner) -> String) -> Self {
        Self { state: State::Choice(chosen), ..self }
    }

    /// Shows in the status line that the command is in effect.
    pub(super) const fn flag(self, flag: Flag) -> Self {
        Self { flag: Some(flag), ..self }
    }

    /// Has the canvas show the result while the arguments are being typed. The function reads
    /// the arguments, and sets [`Editor::sketch`].
    pub(super) const fn sketch(self, sketch: fn(&mut Editor, &mut Args) -> Result) -> Self {
        Self { sketch: Some(sketch), ..self }
    }

    /// For a command that chooses a colour, gives that colour, to be shown beside its key.
    pub(super) const fn swatch(self, swatch: fn(&Editor, &mut Args) -> Option<u8>) -> Self {
        Self { swatch: Some(swatch), ..self }
    }
}

/// What follows from a declaration.
impl Command {
    /// The first part of the help, which is short enough for a title.
    pub fn summary(&self) -> &'static str {
        self.help.split_once(';').map_or(self.help, |(summary, _details)| summary)
    }

    /// The arguments as the docs write them, such as `[X Y] [add|subtract]`.
    pub fn usage(&self) -> String {
        usage::describe(&self.syntax(), self.handler.fields)
    }

    /// The name, followed by the usage.
    pub fn signature(&self) -> String {
        self.line_with(&self.usage())
    }

    /// The command line that runs this command with these arguments, which may be empty.
    pub fn line_with(&self, arguments: &str) -> String {
        if arguments.is_empty() {
            self.name.to_owned()
        } else {
            format!("{} {arguments}", self.name)
        }
    }

    pub(super) fn syntax(&self) -> Syntax {
        (self.handler.syntax)()
    }

    /// Whether the command's menu entries can do anything right now.
    pub fn is_applicable(&self, runner: &Runner) -> bool {
        self.applies.is_none_or(|applies| applies(runner))
    }

    /// Whether what the command does with these arguments is in effect right now.
    pub fn is_in_effect(&self, runner: &Runner, arguments: &str) -> bool {
        match self.state {
            State::None => false,
            State::Switch(is_on) => arguments.is_empty() && is_on(runner),
            State::Choice(chosen) => !arguments.is_empty() && chosen(runner) == arguments,
        }
    }
}

/// What a handler works on. Most need only the editor. Those that run other commands, or ask
/// something of the terminal, take the runner.
pub(super) trait HandlerTarget {
    fn of(runner: &mut Runner) -> &mut Self;
}

impl HandlerTarget for Editor {
    fn of(runner: &mut Runner) -> &mut Self {
        &mut runner.editor
    }
}

impl HandlerTarget for Runner {
    fn of(runner: &mut Runner) -> &mut Self {
        runner
    }
}
