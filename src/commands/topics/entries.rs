//! Adding entries to the palette and taking them out. Pixels keep their colours where they can.

use super::reorganise::apply;
use super::{Command, Counting};
use crate::codec::text::count;
use crate::color::Matcher;
use crate::color::reorder::Reorder;
use crate::commands::script::{Arg, Args, Text};
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::editor::Side;
use crate::picture::{ColorRange, IndexMap, Palette, Rgb};

pub const COMMANDS: &[Command] = &[
    command!("palette size", "N", "Lengthen the palette with black, or cut it short", size)
        .takes_count(),
    command!(
        "palette add",
        "[RRGGBB ...]",
        "Add colours at the end; a list pasted into the editor does the same",
        add
    )
    .keeps_piece(),
    command!(
        "palette insert",
        "[N]",
        "Insert a copy of an entry after it; later ones move up",
        insert
    )
    .keeps_piece()
    .repeats(),
    command!(
        "palette delete",
        "[A-B]",
        "Take entries out; their pixels get the nearest colour that is left",
        delete
    )
    .repeats(),
];

/// Colours with spaces or commas between them.
struct Colors(Vec<Rgb>);

impl Arg for Colors {
    fn read(args: &mut Args) -> Result<Self> {
        let Text(text) = Text::read(args)?;
        Rgb::parse_list(&text)
            .map(Self)
            .or_else(|word| fail(format!("expected colours such as ff8800, not “{word}”")))
    }
}

/// The palette with every entry that a pixel uses.
fn entries(editor: &Editor) -> Vec<Rgb> {
    let document = editor.page.document();
    document.palette().table()[document.all_colors().as_usize_range()].to_vec()
}

fn check_room(have: usize, more: usize) -> Result {
    if have + more > 256 {
        return fail(format!(
            "the palette has {have} of 256 entries, so no room for {more} more; `palette size` or `palette drop-unused` makes some"
        ));
    }
    Ok(())
}

fn size(editor: &mut Editor, wanted: u32) -> Result {
    let Some(last) = wanted.checked_sub(1).and_then(|last| u8::try_from(last).ok()) else {
        return fail("a palette has from 1 to 256 entries");
    };
    if usize::from(last) + 1 >= entries(editor).len() {
        editor.page.edit_properties(|palette, _| palette.grow_to_include(last));
        return Ok(());
    }
    // The see-through entry stays, as the last one if need be.
    let clear = editor.page.document().see_through_index().filter(|&clear| clear > last);
    keep_only(editor, (0..last).chain([clear.unwrap_or(last)]).collect())
}

fn add(editor: &mut Editor, colors: Option<Colors>) -> Result {
    let Some(Colors(colors)) = colors else { return ask(Dialog::Form("palette add")) };
    let first = editor.page.color_count();
    check_room(first, colors.len())?;
    let added = ColorRange::new(first as u8, (first + colors.len() - 1) as u8);
    editor.page.edit_properties(|palette, _| {
        for (index, &color) in added.indices().zip(&colors) {
            palette.set(index, color);
        }
    });
    if editor.policy().follows_palette_edits {
        editor.colors.choose(Side::Foreground, added.first);
        editor.say(format!("Added {} at {added}", count(colors.len(), "colour")));
    }
    Ok(())
}

fn insert(editor: &mut Editor, after: Option<u8>) -> Result {
    let mut colors = entries(editor);
    check_room(editor.page.color_count(), 1)?;
    let after = after.unwrap_or(editor.colors.foreground).min((colors.len() - 1) as u8);
    colors.insert(usize::from(after), colors[usize::from(after)]);
    let map =
        IndexMap(std::array::from_fn(|old| (old as u8).checked_add(u8::from(old as u8 > after))));
    apply(editor, &Reorder { palette: colors.into(), map })?;
    if editor.policy().follows_palette_edits {
        editor.colors.choose(Side::Foreground, after + 1);
    }
    Ok(())
}

fn delete(editor: &mut Editor, range: Option<ColorRange>) -> Result {
    let (range, document) = (range.unwrap_or(editor.colors.range()), editor.page.document());
    if let Some(clear) = document.see_through_index().filter(|&clear| range.contains(clear)) {
        return fail(format!("colour {clear} is the transparent one, and has to stay"));
    }
    let all = document.all_colors();
    if range.first > all.last {
        return fail(format!("the palette ends at {}", all.last));
    }
    keep_only(editor, all.indices().filter(|&index| !range.contains(index)).collect())?;
    if editor.policy().follows_palette_edits {
        editor.colors.choose(
            Side::Foreground,
            range.first.min(editor.page.document().palette().last_index()),
        );
    }
    Ok(())
}

/// Makes these entries the palette. Pixels of the others get the nearest of them.
fn keep_only(editor: &mut Editor, kept: Vec<u8>) -> Result {
    let document = editor.page.document();
    if kept.iter().all(|&index| Some(index) == document.see_through_index()) {
        return fail("the palette needs at least one colour");
    }
    let (old, usage) = (document.palette(), document.usage_with_tiles());
    let place = |index: u8| kept.iter().position(|&own| own == index).map(|place| place as u8);
    let palette: Palette = kept.iter().map(|&index| old[index]).collect();
    let mut matcher = Matcher::new(&palette, document.see_through_index().and_then(place));
    let (mut map, mut recolored) = (IndexMap([None; 256]), 0);
    for (index, pixels) in (0..=255).zip(usage) {
        let is_needed =
            pixels > 0 || [editor.colors.foreground, editor.colors.background].contains(&index);
        map.0[usize::from(index)] =
            place(index).or_else(|| is_needed.then(|| matcher.nearest(old[index])));
        recolored += if place(index).is_none() { pixels as usize } else { 0 };
    }
    apply(editor, &Reorder { palette, map })?;
    if recolored > 0 {
        editor.warn(format!("{} took the nearest colour that is left", count(recolored, "pixel")));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn colours_are_added_from_any_usual_list() {
        let mut editor = editor(".");
        editor.run("palette add 102030 #405060, 0x708090,a0b0c0");
        assert_eq!(
            [16, 17, 18, 19].map(|index| editor.hex(index)),
            ["102030", "405060", "708090", "a0b0c0"]
        );
        assert!(
            editor
                .error("palette add 12345")
                .starts_with("expected colours such as ff8800, not “12345”")
        );
        assert!(
            editor
                .run("palette size 256; palette add 010101; hex 255 ffffff")
                .error("palette add 000000")
                .contains("no room")
        );
    }

    #[test]
    fn pixels_keep_their_colours_around_an_insert_and_a_delete() {
        let mut editor = editor("129");
        assert_eq!(editor.run("palette insert 1").shows("13a").hex(2), "0000aa");
        assert!(editor.run("palette delete 2").shows("129").messages.is_empty());
        assert_eq!(editor.run("palette size 3").shows("121").page.document().palette().len(), 3);
        assert_eq!(editor.messages[0].text, "1 pixel took the nearest colour that is left");
    }

    #[test]
    fn the_transparent_entry_outlasts_a_cut() {
        let mut editor = editor("1f");
        assert!(editor.run("transparent 15").error("palette delete 15").contains("transparent"));
        assert_eq!(editor.run("palette size 4").shows("13").page.document().transparent(), Some(3));
    }
}
