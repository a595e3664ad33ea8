//! Starting a picture.

use strum::{EnumString, VariantNames};

use super::machines::new_for_machine;
use super::questions::protect_changes;
use crate::commands::declaration::{Group, action, field};
use crate::commands::script::{Arg, Args, Force, Syntax, keywords};
use crate::commands::{Command, Dialog, Result, ask};
use crate::editor::{Editor, Page};
use crate::machine::Machine;
use crate::picture::{Depth, Palette, Size};
use crate::vga::Mode;

pub const COMMANDS: &[Command] = &[command! {
    name: "new",
    help: "Start a picture in a built-in palette; `clear` or `solid` gives a sprite a \
           transparent entry",
    args: {
        force: Force;
        machine: MachineAlone;
        size: Option<Size> => field("Size").default("32x32");
        palette: Option<Palette> =>
            field("Palette").placeholder("PALETTE").default_from_first_field(palette_for_size);
        backdrop: Option<Backdrop> =>
            field("Background").default_from_first_field(backdrop_for_size);
    },
    run: new,
    keeps_piece: true,
    actions: &[action(Group::File, 10, "New…")],
}];

/// What a new sprite is filled with.
#[derive(Clone, Copy, PartialEq, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Backdrop {
    /// The transparent entry.
    Clear,
    /// The first colour.
    Solid,
}

keywords!(Backdrop);

/// A machine's name in place of all other arguments, as in `new zx`. That is short for
/// `new machine zx`, so it is left out of this command's usage and form.
struct MachineAlone(Option<&'static Machine>);

impl Arg for MachineAlone {
    fn read(args: &mut Args) -> Result<Self> {
        let is_machine = args.peek().is_some_and(|word| Machine::named(&word).is_some());
        if is_machine && args.remaining() == 1 {
            return Ok(Self(Some(Arg::read(args)?)));
        }
        Ok(Self(None))
    }

    fn syntax() -> Syntax {
        Syntax::NOTHING
    }
}

/// Whether the size that is typed into the form is that of a whole screen, and not of a sprite.
fn is_screen_size(size: &str) -> bool {
    size.parse().is_ok_and(|size| Mode::find(size).is_some())
}

fn palette_for_size(size: &str) -> &'static str {
    if is_screen_size(size) { "vga" } else { "db16" }
}

fn backdrop_for_size(size: &str) -> &'static str {
    if is_screen_size(size) { "solid" } else { "clear" }
}

fn new(
    editor: &mut Editor,
    force: Force,
    MachineAlone(machine): MachineAlone,
    size: Option<Size>,
    palette: Option<Palette>,
    backdrop: Option<Backdrop>,
) -> Result {
    if machine.is_some() {
        return new_for_machine(editor, force, machine);
    }
    let Some(size) = size else { return ask(Dialog::Form("new")) };
    protect_changes(editor, &force)?;

    let palette = palette.unwrap_or_default();
    if editor.policy().follows_palette_edits && editor.palette_panel.is_too_coarse_for(&palette) {
        editor.palette_panel.depth = Depth::FULL;
    }
    // A whole screen is headed for formats without transparency, so it gets no transparent entry.
    let is_screen = Mode::find(size).is_some();
    let page = match backdrop {
        Some(Backdrop::Clear) => Page::clear_sprite(size, palette),
        Some(Backdrop::Solid) if !is_screen => Page::solid_sprite(size, palette),
        Some(Backdrop::Solid) | None => Page::solid(size, palette),
    };
    editor.show(page);
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn black_paints_on_every_layer_of_a_sprite() {
        for (backdrop, expected) in [("clear", ".4"), ("solid", "..")] {
            let mut editor = editor(".");
            editor.run(&format!("new 2 1 gameboy {backdrop}"));
            editor.run("color 1; pixel 0 0; layer add; color 0; pixel 0 0").shows(expected);
            assert_eq!(editor.page.document().transparent(), Some(4));
        }
        assert_eq!(editor(".").run("new 2 1").page.document().transparent(), None);
    }

    #[test]
    fn the_transparent_entry_makes_way_for_another_palette() {
        let mut editor = editor(".");
        editor.interactive().run("new 1 1 gameboy clear; palette preset db32");
        let document = editor.page.document();
        assert_eq!(document.transparent(), Some(32));
        assert_eq!(document.flatten(0).pixels(), [32]);

        editor.run("palette preset pico8");
        assert_eq!(editor.page.document().palette().len(), 17);
    }
}
