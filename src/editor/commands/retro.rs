//! Commands for those who make things for DOS and the Atari ST.

use std::path::PathBuf;

use super::file::{protect_changes, write_copy};
use super::{Command, Counting};
use crate::codec::retro::fonts::{self, Glyph};
use crate::codec::retro::level::Level;
use crate::codec::{self, Format, ReadOptions, WriteOptions};
use crate::editor::script::{Arg, Args, Force, Last, OrOff, Switch};
use crate::editor::tool::Clipboard;
use crate::editor::{Dialog, Editor, Page, Result, ask, fail};
use crate::paint::font::Font;
use crate::paint::{Mark, Piece};
use crate::picture::{Document, Size};
use crate::store;

pub const COMMANDS: &[Command] = &[
    command!(
        "import",
        "FILE W H [FORMAT]",
        "Open a raw dump of this size, or a .TLS with tiles of this size",
        import
    ),
    command!(
        "aspect",
        "[on|off]",
        "Show pixels as wide or as tall as the picture's video mode does",
        aspect
    ),
    command!("select write", "FILE", "Write the selection to a picture file", write_window),
    command!(
        "select read",
        "[FILE]",
        "Read a picture into the selection, clipped and in the nearest colours",
        read_window
    ),
    command!("select print", "", "Print the selection on the terminal as ANSI text", print_window),
    command!(
        "font",
        "[FILE|off]",
        "Write text in a .FNT or .CRS font, or in the built-in one again",
        font
    ),
    command!(
        "glyph width",
        "N|+N|-N",
        "Set the width of the .FNT glyph under the cursor",
        glyph_width
    )
    .takes_count(),
    command!("glyph fit", "", "Give every glyph of a .FNT font the width of its ink", fit_glyphs),
    command!(
        "tile link",
        "[on|off]",
        "Paint on all copies of a tile at once; the grid gives the tile size",
        link
    ),
    command!(
        "tile properties",
        "[A B C]",
        "Set the three property bytes of the level's tile under the cursor",
        properties
    ),
];

fn import(
    editor: &mut Editor,
    (force, path, size, format): (Force, PathBuf, Size, Option<Format>),
) -> Result {
    protect_changes(editor, force)?;
    let format = format.or_else(|| Format::of_path(&path)).or_else(|| Format::from_name("mode13h"));
    editor.show(Page::open(
        &path,
        &ReadOptions { format, size: Some(size), tile: Some(size), ..ReadOptions::default() },
    )?);
    Ok(())
}

fn aspect(editor: &mut Editor, switch: Switch) -> Result {
    let page = &mut editor.page;
    let ratio = match (
        switch.applied_to(page.view.is_stretched()),
        crate::vga::Mode::of(page.document()),
    ) {
        (false, _) => (1, 1),
        (true, Some(mode)) => mode.pixel_aspect(),
        (true, None) => return fail("the picture belongs to no video mode; `mode` gives it one"),
    };
    page.view.set_aspect(ratio, page.cursor);
    Ok(())
}

/// What the selection shows, as a picture of its own.
fn window(editor: &mut Editor) -> Result<Document> {
    super::selection::settle(editor)?;
    let (page, document) = (&editor.page, editor.page.document());
    let Some((piece, _)) =
        Piece::cut_out(&document.flatten(page.cel.frame), &page.selected_or_all(), None)
    else {
        return fail("nothing is selected");
    };
    let mut window = Document::new(
        piece.on(document.transparent().unwrap_or(editor.background)),
        document.palette().clone(),
    );
    (window.meta.transparent, window.meta.background) =
        (document.transparent(), document.meta.background);
    Ok(window)
}

fn write_window(editor: &mut Editor, (force, Last(path)): (Force, Last)) -> Result {
    let window = window(editor)?;
    write_copy(editor, force, &path, &window, None, &WriteOptions::default())
}

fn read_window(editor: &mut Editor, path: Option<Last>) -> Result {
    super::selection::settle(editor)?;
    let Some(Last(path)) = path else {
        return ask(Dialog::Browse {
            title: "Read into the selection from",
            command: "select read",
        });
    };
    let document = editor.load(&path)?;
    let piece = Piece::keyed(document.flatten(0).into_owned(), document.transparent());
    let piece = Clipboard::foreign(piece, document.palette().clone()).piece_for(&editor.page);
    let corner =
        editor.page.selected_or_all().bounds().map(|bounds| bounds.min).unwrap_or_default();
    editor.page.paint(editor.painter(Default::default()).paint(&Mark::Piece(&piece, corner)))
}

fn print_window(editor: &mut Editor, (): ()) -> Result {
    let text = codec::encode(&window(editor)?, Format::ANSI)?.bytes;
    if !editor.interactive {
        return Ok(store::atomic::write("-".as_ref(), &text)?);
    }
    editor.printed.extend(text);
    editor.say("Printed behind the editor; it shows when you quit or suspend");
    Ok(())
}

fn font(editor: &mut Editor, path: Option<OrOff<Last>>) -> Result {
    editor.kit.font = match path {
        None => return ask(Dialog::Browse { title: "Font from", command: "font" }),
        Some(OrOff(None)) => Font::BuiltIn,
        Some(OrOff(Some(Last(path)))) => fonts::for_text(&editor.load(&path)?)
            .map_err(|error| store::Error::new(&path, error))?,
    };
    Ok(())
}

fn glyph_width(editor: &mut Editor, width: super::color::Index) -> Result {
    let document = editor.page.document();
    let Some((glyph @ Glyph { width: Some(now), .. }, cell)) =
        Glyph::at(document, editor.page.cursor).zip(document.meta.grid)
    else {
        return fail("only the glyphs of a .FNT font have widths");
    };
    let width = match width {
        super::color::Index::At(width) => width.into(),
        super::color::Index::By(step) => step.saturating_add(now.into()),
    };
    if !(0..=cell.signed().0).contains(&width) {
        return fail(format!("a glyph of this font is from 0 to {} pixels wide", cell.width()));
    }
    editor.page.edit(|_, meta| glyph.set_width(meta, width as u8));
    Ok(())
}

fn fit_glyphs(editor: &mut Editor, (): ()) -> Result {
    let mut fitted = editor.page.document().meta.clone();
    fonts::fit_widths(editor.page.document(), &mut fitted)?;
    editor.page.edit(|_, meta| *meta = fitted);
    Ok(())
}

fn link(editor: &mut Editor, switch: Switch) -> Result {
    let (page, tile) = (&mut editor.page, editor.kit.grid);
    let tile = Level::of(page.document()).map_or(tile, |level| level.tile_size());
    let linked = switch.applied_to(page.linked_tiles.is_some());
    if linked && crate::paint::sheet::corners(page.document().size(), tile).is_none() {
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
    let size = page.document().meta.grid.unwrap_or(editor.kit.grid);
    // Cells that were painted on get their numbers first, so that the right tile is changed.
    let mut level = Level::renumbered(page.document(), page.cel.frame, size)?;
    let tile = level.tile_at(&page.document().flatten(page.cel.frame), page.cursor);
    let Some((number, [first, second, third])) =
        tile.and_then(|tile| Some((tile.number, tile.properties?)))
    else {
        return fail("tile 0 is the empty one, and has no properties");
    };
    let Some((Byte(a), Byte(b), Byte(c))) = given else {
        return ask(Dialog::CommandLine(format!(
            "tile properties 0x{first:02X} 0x{second:02X} 0x{third:02X}"
        )));
    };
    level.set_properties(number, [a, b, c]);
    editor.page.edit(|_, meta| {
        meta.grid = Some(size);
        level.store(&mut meta.kept);
    });
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::editor::testing::editor;
    use crate::picture::Point;

    #[test]
    fn the_window_is_written_and_read_back_clipped_and_remapped() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("w.pcx").display().to_string();
        editor("9123 9456").run(&format!("select 1 0 3 1; select write {file}"));
        editor(".... ....")
            .run(&format!("palette swap 1 7; select 2 1 3 1; select read {file}"))
            .shows(".... ..72");
    }

    #[test]
    fn linked_tiles_are_painted_together() {
        editor("2.3.2. ......").run("grid 2 2; tile link; line 1 1 2 1").shows("2.3.2. .11..1");
    }

    #[test]
    fn the_view_takes_the_modes_aspect() {
        let mut editor = editor(".");
        assert!(editor.error("aspect").contains("no video mode"));
        let mut dots = |line: &str| {
            let shown = editor.run(line).page.view.picture_dots();
            shown.max - shown.min + Point::new(1, 1)
        };
        assert_eq!(dots("mode 320x400; zoom 3; aspect on"), Point::new(1600, 1200));
        assert_eq!(dots("mode 640x256; zoom 1; aspect on"), Point::new(640, 480));
        assert_eq!(dots("zoom fit").y, 40);
    }
}
