//! Adding entries to the palette and taking them out. Pixels keep their colours where they can.

use super::apply_reorder;
use crate::codec::text;
use crate::color::Matcher;
use crate::color::reorder::Reorder;
use crate::commands::declaration::{Counting, Group, action, field};
use crate::commands::script::{Arg, Args, Kind, Syntax, Text, Value};
use crate::commands::topics::defaults;
use crate::commands::{Command, Dialog, Result, ask, fail};
use crate::editor::{Editor, Page, Side};
use crate::picture::{ColorRange, IndexMap, Palette, Rgb};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "palette size",
        help: "Lengthen the palette with black, or cut it short",
        args: {
            count: u32 =>
                field("Entries")
                    .placeholder("N")
                    .default_from(|editor| editor.page.document().palette().len().to_string());
        },
        run: set_size,
        counting: Counting::Argument,
        actions: &[action(Group::Palettes, 40, "Number of colours…").with_form()],
    },
    command! {
        name: "palette add",
        help: "Add colours at the end; a list pasted into the editor does the same",
        args: {
            colors: Option<ColorList> => field("RRGGBB …").default_from(defaults::foreground_hex);
        },
        run: add,
        keeps_piece: true,
        actions: &[action(Group::Palettes, 10, "Add colours…")],
    },
    command! {
        name: "palette insert",
        help: "Insert a copy of an entry after it; later ones move up",
        args: {
            index: Option<u8> => field("Colour").placeholder("N");
        },
        run: insert,
        counting: Counting::Repeats,
        keeps_piece: true,
        actions: &[action(Group::Palettes, 20, "Insert a copy")],
    },
    command! {
        name: "palette delete",
        help: "Take entries out; their pixels get the nearest colour that is left",
        args: {
            range: Option<ColorRange> => field("Colours");
        },
        run: delete,
        counting: Counting::Repeats,
        actions: &[action(Group::Palettes, 30, "Delete colours")],
    },
];

/// Colours with spaces or commas between them.
struct ColorList(Vec<Rgb>);

impl Arg for ColorList {
    fn read(args: &mut Args) -> Result<Self> {
        let Text(text) = Text::read(args)?;
        match Rgb::parse_list(&text) {
            Ok(colors) => Ok(Self(colors)),
            Err(word) => fail(format!("expected colours such as ff8800, not “{word}”")),
        }
    }

    fn syntax() -> Syntax {
        Value { repeats: true, ..Value::new(Kind::Words).shown_as("RRGGBB") }.into()
    }
}

/// Refuses to add more entries than the palette has room for.
fn check_room(page: &Page, added: usize) -> Result {
    let present = page.color_count();
    if present + added > 256 {
        return fail(format!(
            "the palette has {present} of 256 entries, so no room for {added} more; \
             `palette size` or `palette drop-unused` makes some"
        ));
    }
    Ok(())
}

fn set_size(editor: &mut Editor, count: u32) -> Result {
    if !(1..=256).contains(&count) {
        return fail("a palette has from 1 to 256 entries");
    }
    let last = (count - 1) as u8;
    let document = editor.page.document();
    if last >= document.all_colors().last {
        editor.page.edit_properties(|palette, _| palette.grow_to_include(last));
        return Ok(());
    }

    // The see-through entry has to stay, so if it would be cut off, it becomes the last one.
    let mut kept: Vec<u8> = (0..last).collect();
    match document.see_through_index() {
        Some(see_through) if see_through > last => kept.push(see_through),
        _ => kept.push(last),
    }
    keep_only(editor, &kept)
}

fn add(editor: &mut Editor, colors: Option<ColorList>) -> Result {
    let Some(ColorList(colors)) = colors else { return ask(Dialog::Form("palette add")) };
    check_room(&editor.page, colors.len())?;
    let first = editor.page.color_count();
    let added = ColorRange::new(first as u8, (first + colors.len() - 1) as u8);
    editor.page.edit_properties(|palette, _| {
        for (index, &color) in added.indices().zip(&colors) {
            palette.set(index, color);
        }
    });
    follow_with_foreground(editor, added.first);
    editor.remark(format!("Added {} at {added}", text::count(colors.len(), "colour")));
    Ok(())
}

/// Makes the entry where an edit happened the foreground, if a person is there to go on with it.
fn follow_with_foreground(editor: &mut Editor, index: u8) {
    if editor.policy().follows_palette_edits {
        editor.colors.choose(Side::Foreground, index);
    }
}

fn insert(editor: &mut Editor, index: Option<u8>) -> Result {
    check_room(&editor.page, 1)?;
    let document = editor.page.document();
    let all = document.all_colors();
    let original = index.unwrap_or(editor.colors.foreground).min(all.last);

    let mut colors: Vec<Rgb> = all.indices().map(|index| document.palette()[index]).collect();
    colors.insert(usize::from(original), document.palette()[original]);
    let map = IndexMap(std::array::from_fn(|old| {
        let old = old as u8;
        if old <= original { Some(old) } else { old.checked_add(1) }
    }));
    apply_reorder(editor, &Reorder { palette: colors.into(), map })?;
    follow_with_foreground(editor, original.saturating_add(1));
    Ok(())
}

fn delete(editor: &mut Editor, range: Option<ColorRange>) -> Result {
    let range = range.unwrap_or(editor.colors.range());
    let document = editor.page.document();
    if let Some(see_through) = document.see_through_index()
        && range.contains(see_through)
    {
        return fail(format!("colour {see_through} is the transparent one, and has to stay"));
    }
    let all = document.all_colors();
    if range.first > all.last {
        return fail(format!("the palette ends at {}", all.last));
    }

    let kept: Vec<u8> = all.indices().filter(|&index| !range.contains(index)).collect();
    keep_only(editor, &kept)?;
    let new_last = editor.page.document().palette().last_index();
    follow_with_foreground(editor, range.first.min(new_last));
    Ok(())
}

/// Makes these entries the whole palette. The pixels of the others get the nearest of them.
fn keep_only(editor: &mut Editor, kept: &[u8]) -> Result {
    let document = editor.page.document();
    let see_through = document.see_through_index();
    if kept.iter().all(|&index| Some(index) == see_through) {
        return fail("the palette needs at least one colour");
    }
    let old_palette = document.palette();
    let palette: Palette = kept.iter().map(|&index| old_palette[index]).collect();
    let mut map = IndexMap([None; 256]);
    for (new_index, &old_index) in kept.iter().enumerate() {
        map.0[usize::from(old_index)] = Some(new_index as u8);
    }

    let mut matcher = Matcher::new(&palette, see_through.and_then(|index| map.get(index)));
    let mut recolored_pixels = 0;
    for (index, pixel_count) in (0..=255).zip(document.usage_with_tiles()) {
        let is_in_hand = index == editor.colors.foreground || index == editor.colors.background;
        let is_removed = map.get(index).is_none();
        if is_removed && (pixel_count > 0 || is_in_hand) {
            map.0[usize::from(index)] = Some(matcher.nearest(old_palette[index]));
            recolored_pixels += pixel_count as usize;
        }
    }

    apply_reorder(editor, &Reorder { palette, map })?;
    if recolored_pixels > 0 {
        let pixels = text::count(recolored_pixels, "pixel");
        editor.warn(format!("{pixels} took the nearest colour that is left"));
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
        let added = [16, 17, 18, 19].map(|index| editor.hex(index));
        assert_eq!(added, ["102030", "405060", "708090", "a0b0c0"]);

        let error = editor.error("palette add 12345");
        assert!(error.starts_with("expected colours such as ff8800, not “12345”"), "{error}");

        editor.run("palette size 256; palette add 010101; hex 255 ffffff");
        assert!(editor.error("palette add 000000").contains("no room"));
    }

    #[test]
    fn pixels_keep_their_colours_around_an_insert_and_a_delete() {
        let mut editor = editor("129");
        editor.run("palette insert 1").shows("13a");
        assert_eq!(editor.hex(2), "0000aa");

        editor.run("palette delete 2").shows("129");
        assert!(editor.messages.is_empty());

        editor.run("palette size 3").shows("121");
        assert_eq!(editor.page.document().palette().len(), 3);
        assert_eq!(editor.first_message(), "1 pixel took the nearest colour that is left");
    }

    #[test]
    fn the_transparent_entry_outlasts_a_cut() {
        let mut editor = editor("1f");
        assert!(editor.run("transparent 15").error("palette delete 15").contains("transparent"));
        editor.run("palette size 4").shows("13");
        assert_eq!(editor.page.document().transparent(), Some(3));
    }
}
