//! Tiles: painting all their copies, and a level's properties.

use std::sync::Arc;

use crate::codec::retro::level;
use crate::commands::script::{Arg, Args, Switch};
use crate::commands::topics::{Command, Counting};
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::Editor;

pub const COMMANDS: &[Command] = &[
    command!(
        "tile link",
        "[on|off]",
        "Paint on all copies of a tile at once; the grid gives the tile size",
        link
    )
    .keeps_piece(),
    command!(
        "tile properties",
        "[A B C]",
        "Set the three property bytes of the level's tile under the cursor",
        properties
    ),
];

fn link(editor: &mut Editor, switch: Switch) -> Result {
    let (page, tile) = (&mut editor.page, editor.settings.grid);
    let tile = page.document().meta.tile_map.as_ref().map_or(tile, |level| level.tile_size);
    let linked = switch.applied_to(page.linked_tiles.is_some());
    if linked && crate::paint::sheet::cell_corners(page.document().size(), tile).is_none() {
        return fail(format!(
            "{} is not a whole number of {tile} tiles; `grid` sets their size",
            page.document().size()
        ));
    }
    page.linked_tiles = linked.then_some(tile);
    Ok(())
}

/// A byte, in decimal or after `0x` or `$` in hexadecimal.
struct Byte(u8);

impl Arg for Byte {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("a byte such as 255 or 0xFF", |word| {
            match word.to_lowercase().strip_prefix("0x").or_else(|| word.strip_prefix('$')) {
                Some(digits) => u8::from_str_radix(digits, 16).ok().map(Self),
                None => word.parse().ok().map(Self),
            }
        })
    }
}

fn properties(editor: &mut Editor, given: Option<(Byte, Byte, Byte)>) -> Result {
    let page = &editor.page;
    let size = page.document().meta.grid.unwrap_or(editor.settings.grid);
    // Cells that were painted on get their numbers first, so that the right tile is changed.
    let mut level = level::renumbered(page.document(), page.frame(), size)?;
    let number @ 1.. = level.number_at(page.cursor()) else {
        return fail("tile 0 is the empty one, and has no properties");
    };
    let properties = &mut level.tiles[usize::from(number)].properties;

    let Some((Byte(a), Byte(b), Byte(c))) = given else {
        return ask(Dialog::Form("tile properties"));
    };
    *properties = [a, b, c];
    editor.page.edit_properties(|_, meta| {
        (meta.grid, meta.tile_map) = (Some(size), Some(Arc::new(level)))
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
