//! Starting a picture.

use strum::{EnumString, VariantNames};

use super::guard::protect_changes;
use super::{Command, Counting};
use crate::commands::script::{Arg, Args, Field, Force, keywords};
use crate::commands::{Dialog, Result, ask};
use crate::editor::{Editor, Page};
use crate::machine::Machine;
use crate::picture::{Depth, Palette, Size};
use crate::vga::Mode;

pub const COMMANDS: &[Command] = &[command!(
    "new",
    "[W H] [PALETTE] [clear|solid]",
    "Start a picture in a built-in palette; `clear` or `solid` gives a sprite a transparent entry",
    new
)
.keeps_piece()];

#[derive(Clone, Copy, PartialEq, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Backdrop {
    Clear,
    Solid,
}
keywords!(Backdrop);

/// A machine's name, which stands for all the settings. It has a form of its own.
struct Named(Option<&'static Machine>);

impl Arg for Named {
    fn read(args: &mut Args) -> Result<Self> {
        let is_all = args.remaining() == 1
            && args.peek().is_some_and(|word| Machine::named(&word).is_some());
        is_all.then(|| Arg::read(args)).transpose().map(Self)
    }

    fn describe(_: &mut Vec<Field>) {}
}

type Settings = (Option<Size>, Option<Palette>, Option<Backdrop>);

fn new(
    editor: &mut Editor,
    (force, Named(machine), (size, palette, backdrop)): (Force, Named, Settings),
) -> Result {
    if machine.is_some() {
        return super::machines::new(editor, (force, machine));
    }
    let Some(size) = size else { return ask(Dialog::Form("new")) };
    protect_changes(editor, &force)?;
    let palette = palette.unwrap_or_default();
    if editor.policy().follows_palette_edits
        && palette.colors().iter().any(|&color| !editor.palette_panel.depth.is_exact(color))
    {
        editor.palette_panel.depth = Depth::FULL;
    }
    editor.show(match backdrop {
        Some(Backdrop::Clear) => Page::sprite(size, palette, true),
        // A whole screen is headed for formats without transparency.
        Some(Backdrop::Solid) if Mode::find(size).is_none() => Page::sprite(size, palette, false),
        Some(Backdrop::Solid) | None => Page::solid(size, palette),
    });
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn black_paints_on_every_layer_of_a_sprite() {
        for backdrop in ["clear", "solid"] {
            let mut editor = editor(".");
            editor.run(&format!(
                "new 2 1 gameboy {backdrop}; color 1; pixel 0 0; layer add; color 0; pixel 0 0"
            ));
            assert_eq!(editor.page.document().transparent(), Some(4));
            editor.shows(if backdrop == "clear" { ".4" } else { ".." });
        }
        assert_eq!(editor(".").run("new 2 1").page.document().transparent(), None);
    }

    #[test]
    fn the_transparent_entry_makes_way_for_another_palette() {
        let mut editor = editor(".");
        editor.set_policy(crate::editor::Policy::INTERACTIVE);
        let document = editor.run("new 1 1 gameboy clear; palette preset db32").page.document();
        assert_eq!((document.transparent(), document.flatten(0).pixels()[0]), (Some(32), 32));
        assert_eq!(editor.run("palette preset pico8").page.document().palette().len(), 17);
    }
}
