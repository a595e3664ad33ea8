//! Commands about the editor itself.

use super::{Command, Counting};
use crate::commands::script::{Arg, Args, Switch, Text, keywords};
use crate::commands::{Dialog, Graphics, Request, Result, Runner, ask, fail, table};
use crate::editor::Editor;

pub const COMMANDS: &[Command] = &[
    command!("help", "", "List the keys of the active keymap", |_: &mut Editor, ()| ask(
        Dialog::Help
    ))
    .keeps_piece(),
    command!("commands", "", "Search all commands, with their keys", |_: &mut Editor, ()| ask(
        Dialog::Commands
    ))
    .keeps_piece(),
    command!(
        "menu",
        "[TITLE]",
        "Open a menu of the menu bar",
        |_: &mut Editor, title: Option<Text>| ask(Dialog::Menu(title.unwrap_or_default().0))
    )
    .keeps_piece(),
    command!("form", "COMMAND", "Ask for a command's arguments in a form", form).keeps_piece(),
    command!("prompt", "[TEXT]", "Open the command line, with TEXT already typed", prompt)
        .keeps_piece(),
    command!(
        "mouse-low",
        "[on|off]",
        "Aim the mouse at the lower half of cells, where the terminal cannot tell",
        mouse_low
    )
    .keeps_piece(),
    command!(
        "check-colors",
        "",
        "Tell whether the colours on screen are exact, and if not, how to mend that",
        check_colors
    )
    .keeps_piece(),
    command!(
        "graphics",
        "auto|kitty|sixel|off",
        "Show the picture in real pixels, or with `off` in half blocks",
        graphics
    )
    .keeps_piece(),
    command!("redraw", "", "Draw the whole screen again", redraw).keeps_piece(),
    command!("suspend", "", "Go back to the shell until `fg`", suspend).keeps_piece(),
];

fn form(_: &mut Editor, command: &'static Command) -> Result {
    ask(Dialog::Form(command.name))
}

impl Arg for &'static Command {
    fn read(args: &mut Args) -> Result<Self> {
        let Text(name) = Text::read(args)?;
        table::named(&name).map_or_else(|| fail(format!("unknown command “{name}”")), Ok)
    }
}

fn prompt(_: &mut Editor, text: Option<Text>) -> Result {
    ask(Dialog::CommandLine(text.map_or_else(String::new, |Text(text)| text + " ")))
}

fn mouse_low(runner: &mut Runner, switch: Switch) -> Result {
    switch.apply(&mut runner.interface.mouse_aims_low)
}

keywords!(Graphics);

fn graphics(runner: &mut Runner, choice: Graphics) -> Result {
    runner.requests.push(Request::Graphics(choice));
    Ok(())
}

fn redraw(runner: &mut Runner, (): ()) -> Result {
    runner.requests.push(Request::Redraw);
    Ok(())
}

fn check_colors(runner: &mut Runner, (): ()) -> Result {
    runner.requests.push(Request::CheckColors);
    Ok(())
}

fn suspend(runner: &mut Runner, (): ()) -> Result {
    if !runner.editor.policy().owns_terminal || cfg!(not(unix)) {
        return fail("there is no shell to go back to");
    }
    runner.requests.push(Request::Suspend);
    Ok(())
}
