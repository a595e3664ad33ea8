//! Writing with fonts, and setting the widths of their glyphs.

use crate::codec::retro::fonts;
use crate::commands::declaration::{Counting, Group, action, field};
use crate::commands::script::{ByteOrStep, OrOff, TrailingPath};
use crate::commands::{Command, Dialog, Result, Runner, ask, fail};
use crate::editor::{Editor, Page};
use crate::paint::font::Font;
use crate::picture::Glyph;
use crate::store;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "font",
        help: "Write text in a .FNT or .CRS font, or in the built-in one again",
        args: {
            path: Option<OrOff<TrailingPath>> => field("File");
        },
        run: set_font,
        keeps_piece: true,
        actions: &[action(Group::Tools, 230, "Font…")],
    },
    command! {
        name: "glyph width",
        help: "Set the width of the .FNT glyph under the cursor",
        args: {
            width: ByteOrStep =>
                field("Width")
                    .default_from(|editor| glyph_width(&editor.page).unwrap_or(0).to_string());
        },
        run: set_glyph_width,
        counting: Counting::Argument,
        applies_when: |runner| glyph_width(&runner.editor.page).is_some(),
        actions: &[
            action(Group::Picture, 190, "Wider glyph").with("+1"),
            action(Group::Picture, 200, "Narrower glyph").with("-1"),
        ],
    },
    command! {
        name: "glyph fit",
        help: "Give every glyph of a .FNT font the width of its ink",
        run: fit_glyphs,
        applies_when: has_glyph_widths,
        actions: &[action(Group::Picture, 210, "Fit all glyphs")],
    },
];

fn set_font(editor: &mut Editor, path: Option<OrOff<TrailingPath>>) -> Result {
    let Some(OrOff(path)) = path else {
        return ask(Dialog::Browse { title: "Font from", command: "font" });
    };
    editor.settings.font = match path {
        None => Font::BuiltIn,
        Some(TrailingPath(path)) => {
            let document = editor.load(&path)?;
            fonts::text_font(&document).map_err(|error| store::Error::new(&path, error))?
        }
    };
    Ok(())
}

/// The width of the glyph under the cursor, if the picture is a font whose glyphs have widths.
fn glyph_width(page: &Page) -> Option<u8> {
    Glyph::at(page.document(), page.cursor())?.width
}

fn set_glyph_width(editor: &mut Editor, width: ByteOrStep) -> Result {
    const NOT_A_FONT: &str = "only the glyphs of a .FNT font have widths";

    let document = editor.page.document();
    let Some(Glyph { code, width: Some(old_width) }) = Glyph::at(document, editor.page.cursor())
    else {
        return fail(NOT_A_FONT);
    };
    let Some(cell_size) = document.meta.grid else { return fail(NOT_A_FONT) };
    let new_width = match width {
        ByteOrStep::Exactly(width) => width.into(),
        ByteOrStep::Step(step) => step.saturating_add(old_width.into()),
    };
    let max_width = cell_size.width() as i32;
    if !(0..=max_width).contains(&new_width) {
        return fail(format!("a glyph of this font is from 0 to {max_width} pixels wide"));
    }
    editor.page.edit_properties(|_, meta| {
        if let Some(charset) = &mut meta.charset {
            charset.set_width(code, new_width as u8);
        }
    });
    Ok(())
}

fn has_glyph_widths(runner: &Runner) -> bool {
    let charset = &runner.editor.page.document().meta.charset;
    charset.as_ref().is_some_and(|charset| !charset.advances.is_empty())
}

fn fit_glyphs(editor: &mut Editor) -> Result {
    let fitted = fonts::fit_widths(editor.page.document())?;
    editor.page.edit_properties(|_, meta| meta.charset = Some(fitted));
    Ok(())
}
