//! Writing with fonts, and setting their widths.

use crate::codec::retro::fonts;
use crate::commands::script::{Last, OrOff};
use crate::commands::topics::{Command, Counting};
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::paint::font::Font;
use crate::picture::Glyph;
use crate::store;

use crate::commands::topics::color::Index;

pub const COMMANDS: &[Command] = &[
    command!(
        "font",
        "[FILE|off]",
        "Write text in a .FNT or .CRS font, or in the built-in one again",
        font
    )
    .keeps_piece(),
    command!(
        "glyph width",
        "N|+N|-N",
        "Set the width of the .FNT glyph under the cursor",
        glyph_width
    )
    .takes_count(),
    command!("glyph fit", "", "Give every glyph of a .FNT font the width of its ink", fit_glyphs),
];

fn font(editor: &mut Editor, path: Option<OrOff<Last>>) -> Result {
    editor.settings.font = match path {
        None => return ask(Dialog::Browse { title: "Font from", command: "font" }),
        Some(OrOff(None)) => Font::BuiltIn,
        Some(OrOff(Some(Last(path)))) => fonts::text_font(&editor.load(&path)?)
            .map_err(|error| store::Error::new(&path, error))?,
    };
    Ok(())
}

fn glyph_width(editor: &mut Editor, width: Index) -> Result {
    let document = editor.page.document();
    let Some((glyph @ Glyph { width: Some(now), .. }, cell)) =
        Glyph::at(document, editor.page.cursor()).zip(document.meta.grid)
    else {
        return fail("only the glyphs of a .FNT font have widths");
    };
    let width = match width {
        Index::At(width) => width.into(),
        Index::By(step) => step.saturating_add(now.into()),
    };
    if !(0..=cell.signed().0).contains(&width) {
        return fail(format!("a glyph of this font is from 0 to {} pixels wide", cell.width()));
    }
    editor.page.edit_properties(|_, meta| {
        if let Some(charset) = &mut meta.charset {
            charset.set_width(glyph.code, width as u8);
        }
    });
    Ok(())
}

fn fit_glyphs(editor: &mut Editor, (): ()) -> Result {
    let fitted = fonts::fit_widths(editor.page.document())?;
    editor.page.edit_properties(|_, meta| meta.charset = Some(fitted));
    Ok(())
}
