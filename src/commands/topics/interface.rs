//! Commands about the editor itself: its menus, help and terminal.

use crate::commands::declaration::{Group, ON_OFF, action, field};
use crate::commands::script::{Arg, Args, Kind, Switch, Syntax, Text, Value, keywords};
use crate::commands::{Command, Dialog, Graphics, Request, Result, Runner, ask, fail, table};
use crate::editor::Editor;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "help",
        help: "List the keys of the active keymap",
        run: |_: &mut Editor| ask(Dialog::Help),
        keeps_piece: true,
        actions: &[action(Group::File, 150, "Keys")],
    },
    command! {
        name: "commands",
        help: "Search all commands, with their keys",
        run: |_: &mut Editor| ask(Dialog::Commands),
        keeps_piece: true,
        actions: &[action(Group::Draw, 70, "Search all commands")],
    },
    command! {
        name: "menu",
        help: "Open a menu of the menu bar",
        args: {
            title: Option<Text> => field("Title");
        },
        run: open_menu,
        keeps_piece: true,
        actions: &[action(Group::Draw, 60, "Menus")],
    },
    command! {
        name: "form",
        help: "Ask for a command's arguments in a form",
        args: {
            command: &'static Command => field("Command");
        },
        run: open_form,
        keeps_piece: true,
    },
    command! {
        name: "prompt",
        help: "Open the command line, with TEXT already typed",
        args: {
            text: Option<Text> => field("Text");
        },
        run: open_prompt,
        keeps_piece: true,
        actions: &[action(Group::Draw, 80, "Command line")],
    },
    command! {
        name: "mouse-low",
        help: "Aim the mouse at the lower half of cells, where the terminal cannot tell",
        args: {
            switch: Switch => ON_OFF;
        },
        run: |runner: &mut Runner, switch: Switch| {
            switch.apply(&mut runner.interface.mouse_aims_low)
        },
        keeps_piece: true,
        on_when: |runner| runner.interface.mouse_aims_low,
        actions: &[action(Group::View, 150, "Mouse on lower half")],
    },
    command! {
        name: "check-colors",
        help: "Tell whether the colours on screen are exact, and if not, how to mend that",
        run: |runner| request(runner, Request::CheckColors),
        keeps_piece: true,
    },
    command! {
        name: "graphics",
        help: "Show the picture in real pixels, or with `off` in half blocks",
        args: {
            method: Graphics => field("Send as").default("auto");
        },
        run: |runner, method| request(runner, Request::Graphics(method)),
        keeps_piece: true,
        actions: &[action(Group::View, 160, "Real pixels…").with_form()],
    },
    command! {
        name: "redraw",
        help: "Draw the whole screen again",
        run: |runner| request(runner, Request::Redraw),
        keeps_piece: true,
        actions: &[action(Group::View, 170, "Redraw the screen")],
    },
    command! {
        name: "suspend",
        help: "Go back to the shell until `fg`",
        run: suspend,
        keeps_piece: true,
        actions: &[action(Group::File, 160, "Suspend")],
    },
];

keywords!(Graphics);

fn request(runner: &mut Runner, request: Request) -> Result {
    runner.requests.push(request);
    Ok(())
}

fn open_menu(_: &mut Editor, title: Option<Text>) -> Result {
    let title = title.map(|Text(title)| title).unwrap_or_default();
    ask(Dialog::Menu(title))
}

/// A command, by its name of one or two words.
impl Arg for &'static Command {
    fn read(args: &mut Args) -> Result<Self> {
        let Text(name) = Text::read(args)?;
        match table::named(&name) {
            Some(command) => Ok(command),
            None => fail(format!("unknown command “{name}”")),
        }
    }

    fn syntax() -> Syntax {
        Value::new(Kind::Words).into()
    }
}

fn open_form(_: &mut Editor, command: &'static Command) -> Result {
    ask(Dialog::Form(command.name))
}

fn open_prompt(_: &mut Editor, text: Option<Text>) -> Result {
    // The space lets the user go straight on with the next word.
    let typed = text.map(|Text(text)| text + " ").unwrap_or_default();
    ask(Dialog::CommandLine(typed))
}

fn suspend(runner: &mut Runner) -> Result {
    if !runner.editor.policy().owns_terminal || cfg!(not(unix)) {
        return fail("there is no shell to go back to");
    }
    request(runner, Request::Suspend)
}
