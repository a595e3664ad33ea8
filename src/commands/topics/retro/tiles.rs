//! Tiles: painting all their copies at once, and the properties of a level's tiles.

use std::sync::Arc;

use crate::codec::retro::level;
use crate::commands::declaration::{Flag, Group, ON_OFF, action, field};
use crate::commands::script::{Arg, Args, Kind, Switch, Syntax, Value};
use crate::commands::{Command, Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::paint::sheet;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "tile link",
        help: "Paint on all copies of a tile at once; the grid gives the tile size",
        args: {
            switch: Switch => ON_OFF;
        },
        run: link_tiles,
        keeps_piece: true,
        on_when: |runner| runner.editor.page.linked_tiles.is_some(),
        flag: Flag::while_on("linked"),
        actions: &[action(Group::Effects, 170, "Paint all tile copies")],
    },
    command! {
        name: "tile properties",
        help: "Set the three property bytes of the level's tile under the cursor",
        args: {
            bytes: Option<(Byte, Byte, Byte)> =>
                field("First").placeholder("A").default_from(|editor| property_byte(editor, 0)),
                field("Second").placeholder("B").default_from(|editor| property_byte(editor, 1)),
                field("Third").placeholder("C").default_from(|editor| property_byte(editor, 2));
        },
        run: set_properties,
        actions: &[action(Group::Picture, 180, "Tile properties…")],
    },
];

fn link_tiles(editor: &mut Editor, switch: Switch) -> Result {
    let page = &mut editor.page;
    if !switch.applied_to(page.linked_tiles.is_some()) {
        page.linked_tiles = None;
        return Ok(());
    }
    let picture_size = page.document().size();
    let tile_size = match &page.document().meta.tile_map {
        Some(tile_map) => tile_map.tile_size,
        None => editor.settings.grid,
    };
    if sheet::cell_corners(picture_size, tile_size).is_none() {
        return fail(format!(
            "{picture_size} is not a whole number of {tile_size} tiles; `grid` sets their size"
        ));
    }
    page.linked_tiles = Some(tile_size);
    Ok(())
}

/// A byte, in decimal or after `0x` or `$` in hexadecimal.
struct Byte(u8);

impl Arg for Byte {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("a byte such as 255 or 0xFF", |word| {
            let word = word.to_lowercase();
            let byte = match word.strip_prefix("0x").or(word.strip_prefix('$')) {
                Some(digits) => u8::from_str_radix(digits, 16),
                None => word.parse(),
            };
            byte.ok().map(Self)
        })
    }

    fn syntax() -> Syntax {
        Value::new(Kind::Words).into()
    }
}

/// One of the three property bytes of the tile under the cursor, as the form shows it.
fn property_byte(editor: &Editor, number: usize) -> String {
    /// What each byte is in a tile that has not been given properties.
    const UNSET: u8 = 0xFF;

    let byte = match &editor.page.document().meta.tile_map {
        Some(tile_map) => {
            let tile_number = tile_map.number_at(editor.page.cursor());
            tile_map.tiles[usize::from(tile_number)].properties[number]
        }
        None => UNSET,
    };
    format!("0x{byte:02X}")
}

fn set_properties(editor: &mut Editor, bytes: Option<(Byte, Byte, Byte)>) -> Result {
    let page = &mut editor.page;
    let tile_size = page.document().meta.grid.unwrap_or(editor.settings.grid);
    // Cells that were painted on get their numbers first, so that the right tile is changed.
    let mut tile_map = level::renumbered(page.document(), page.frame(), tile_size)?;
    let tile_number = tile_map.number_at(page.cursor());
    if tile_number == 0 {
        return fail("tile 0 is the empty one, and has no properties");
    }
    let Some((Byte(first), Byte(second), Byte(third))) = bytes else {
        return ask(Dialog::Form("tile properties"));
    };

    tile_map.tiles[usize::from(tile_number)].properties = [first, second, third];
    page.edit_properties(|_, meta| {
        meta.grid = Some(tile_size);
        meta.tile_map = Some(Arc::new(tile_map));
    });
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn linked_tiles_are_painted_together() {
        editor("2.3.2. ......").run("grid 2 2; tile link; line 1 1 2 1").shows("2.3.2. .11..1");
    }
}
