//! Commands about the editor itself.

use super::{Command, Counting};
use crate::editor::script::{Switch, Text};
use crate::editor::{Dialog, Editor, Leave, Result, ask, fail};

pub const COMMANDS: &[Command] = &[
    command!("help", "", "List the keys of the active keymap", |_, ()| ask(Dialog::Help)),
    command!("commands", "", "Search all commands, with their keys", |_, ()| ask(Dialog::Commands)),
    command!("menu", "[TITLE]", "Open a menu of the menu bar", |_, title: Option<Text>| ask(
        Dialog::Menu(title.unwrap_or_default().0)
    )),
    command!("prompt", "[TEXT]", "Open the command line, with TEXT already typed", prompt),
    command!(
        "mouse-low",
        "[on|off]",
        "Aim the mouse at the lower half of cells, where the terminal cannot tell",
        |editor, switch: Switch| switch.apply(&mut editor.mouse_low)
    ),
    command!(
        "check-colors",
        "",
        "Tell whether the colours on screen are exact, and if not, how to mend that",
        check_colors
    ),
    command!("suspend", "", "Go back to the shell until `fg`", suspend),
];

fn prompt(_: &mut Editor, text: Option<Text>) -> Result {
    ask(Dialog::CommandLine(text.map_or_else(String::new, |Text(text)| text + " ")))
}

fn check_colors(editor: &mut Editor, (): ()) -> Result {
    match editor.color_advice {
        Some(advice) => editor.warn(advice),
        None => editor.say("Colours are sent exactly"),
    }
    Ok(())
}

fn suspend(editor: &mut Editor, (): ()) -> Result {
    if !editor.interactive || cfg!(not(unix)) {
        return fail("there is no shell to go back to");
    }
    editor.leave = Some(Leave::Suspend);
    Ok(())
}
