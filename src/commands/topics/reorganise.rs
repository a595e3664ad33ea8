//! Rearranging the palette, with the pixels following.

use std::path::PathBuf;

use super::palette::{apart, given_or_all, read, source_and_target};
use super::{Command, Counting};
use crate::codec::text::count;
use crate::color::dither::{self, Dither};
use crate::color::reorder::{Reorder, SortKey, is_pinned};
use crate::color::{reduce, remap};
use crate::commands::script::{OrOff, keywords};
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::picture::{ColorRange, Edit, Stack};

pub const COMMANDS: &[Command] = &[
    command!(
        "palette swap",
        "[A-B TO]",
        "Swap two entries or ranges; by default the held ones and those at the cursor",
        swap
    )
    .keeps_piece(),
    command!(
        "palette move",
        "[A-B TO]",
        "Move entries so that they start at TO; those between make room",
        relocate
    )
    .keeps_piece(),
    command!("palette reverse", "[A-B]", "Reverse the order of entries", reverse).keeps_piece(),
    command!("palette sort", "hue|lightness|usage [A-B]", "Sort entries", sort).keeps_piece(),
    command!("palette merge", "[A-B]", "Merge entries of equal colour", merge),
    command!("palette drop-unused", "[A-B]", "Remove entries that no pixel uses", drop_unused),
    command!(
        "palette reduce",
        "N [A-B] [none|ordered|floyd-steinberg]",
        "Merge the most alike entries until N are left",
        reduce
    ),
    command!(
        "palette remap",
        "[FILE] [none|ordered|floyd-steinberg] [A-B]",
        "Redraw the picture in the colours of a file or a built-in palette, but for A-B",
        remap
    ),
    command!(
        "palette reserve",
        "[A-B|off]",
        "Keep remapping and pasting from using these entries",
        reserve
    )
    .keeps_piece(),
];

keywords!(SortKey, Dither);

pub(super) fn apply(editor: &mut Editor, reorder: &Reorder) -> Result {
    redraw(editor, reorder, None)
}

/// Takes the new palette. Unless they are `redrawn`, the pixels follow their entries.
fn redraw(
    editor: &mut Editor,
    Reorder { palette, map }: &Reorder,
    redrawn: Option<Stack>,
) -> Result {
    editor.page.apply_edit(Edit::Indices {
        palette: palette.clone(),
        map: Box::new(map.clone()),
        redrawn,
    })?;
    editor.follow_indices(&map.table());
    Ok(())
}

/// Rearranges the entries from the first to the last of two ranges. The cursor ends on `to`.
fn permute(
    editor: &mut Editor,
    (from, to): (ColorRange, ColorRange),
    change: impl FnOnce(&mut Vec<u8>),
) -> Result {
    let mut order: Vec<u8> = (0..=255).collect();
    change(&mut order);
    let both = ColorRange::new(from.first.min(to.first), from.last.max(to.last));
    let at_cursor = editor.colors.range().first == to.first;
    apply(
        editor,
        &Reorder::arrange(
            editor.page.document().palette(),
            both,
            order.drain(both.as_usize_range()),
        ),
    )?;
    if at_cursor && editor.palette_panel.is_open() {
        editor.colors.foreground = to.first;
    }
    Ok(())
}

fn swap(editor: &mut Editor, given: Option<(ColorRange, ColorRange)>) -> Result {
    let (from, to) = apart(editor, given)?;
    permute(editor, (from, to), |order| {
        from.as_usize_range().zip(to.as_usize_range()).for_each(|(a, b)| order.swap(a, b))
    })
}

fn relocate(editor: &mut Editor, given: Option<(ColorRange, ColorRange)>) -> Result {
    let (from, to) = source_and_target(editor, given)?;
    permute(editor, (from, to), |order| {
        order.drain(from.as_usize_range());
        order.splice(usize::from(to.first)..usize::from(to.first), from.indices());
    })
}

fn reverse(editor: &mut Editor, range: Option<ColorRange>) -> Result {
    let range = given_or_all(editor, range);
    apply(editor, &Reorder::arrange(editor.page.document().palette(), range, range.indices().rev()))
}

fn sort(editor: &mut Editor, (key, range): (SortKey, Option<ColorRange>)) -> Result {
    apply(editor, &Reorder::sort(editor.page.document(), given_or_all(editor, range), key))
}

fn merge(editor: &mut Editor, range: Option<ColorRange>) -> Result {
    shrink(editor, range, Reorder::merge_duplicates)
}

fn drop_unused(editor: &mut Editor, range: Option<ColorRange>) -> Result {
    shrink(editor, range, Reorder::drop_unused)
}

fn shrink(
    editor: &mut Editor,
    range: Option<ColorRange>,
    plan: fn(&crate::picture::Document, ColorRange) -> Reorder,
) -> Result {
    let range = given_or_all(editor, range);
    let reorder = plan(editor.page.document(), range);
    let left: std::collections::HashSet<u8> =
        range.indices().filter_map(|index| reorder.map.get(index)).collect();
    editor.remark(format!("{} freed", count(range.len() - left.len(), "colour")));
    apply(editor, &reorder)
}

fn reduce(
    editor: &mut Editor,
    (wanted, range, dither): (u32, Option<ColorRange>, Option<Dither>),
) -> Result {
    let (document, range) = (editor.page.document(), given_or_all(editor, range));
    let (mut usage, old) = (document.usage_with_tiles(), document.palette());
    // A blank picture has no colours to favour, so it is the palette itself that is reduced.
    if usage.iter().filter(|&&pixels| pixels > 0).count() == 1 {
        usage = usage.map(|pixels| pixels.max(1));
    }
    // Cycles are left whole if there is room for them; the transparent entry always is.
    let pinned: Vec<u8> = range.indices().filter(|&index| is_pinned(document, index)).collect();
    let pinned: Vec<u8> = if pinned.len() < wanted as usize {
        pinned
    } else {
        range.indices().filter(|&index| document.see_through_index() == Some(index)).collect()
    };
    if !(pinned.len() + 1..=256).contains(&(wanted as usize)) {
        return fail(format!("the number of colours goes from {} to 256", pinned.len() + 1));
    }
    let used =
        range.indices().filter(|index| usage[usize::from(*index)] > 0 && !pinned.contains(index));
    let clusters = reduce::merge(
        used.map(|index| (index, old[index], usage[usize::from(index)])),
        wanted as usize - pinned.len(),
        editor.palette_panel.depth,
    );
    let mut entries: Vec<_> =
        clusters.into_iter().map(|cluster| (cluster.color, cluster.members)).collect();
    entries.extend(pinned.iter().map(|&index| (old[index], vec![index])));
    entries.sort_by_key(|(_, members)| members[0]);
    let left = entries.len();
    let reorder = Reorder::refill(old, range, entries);
    if left < range.len().min(wanted as usize) {
        editor.warn(format!(
            "Only {} in use, so no more are left; `palette size` keeps unused ones",
            count(left, "colour")
        ));
    } else if document.see_through_index().is_some_and(|index| range.contains(index)) {
        editor.remark(format!("The transparent entry is one of the {wanted}"));
    }
    let (document, old) = (editor.page.document(), editor.page.document().palette());

    let Some(dither @ (Dither::Ordered | Dither::FloydSteinberg)) = dither else {
        return apply(editor, &reorder);
    };
    let is_merged =
        |index: u8| reorder.map.get(index).is_some_and(|new| reorder.palette[new] != old[index]);
    let colors: [_; 256] =
        std::array::from_fn(|index| is_merged(index as u8).then(|| old[index as u8]));
    let mut matcher = crate::color::Matcher::new(
        &reorder.palette,
        document.see_through_index().and_then(|index| reorder.map.get(index)),
    );
    let table = reorder.map.table();
    let dithered = document.stack.map_bitmaps(|bitmap| {
        dither::recolor(bitmap, &colors, bitmap.remapped(&table), &mut matcher, dither)
    });
    redraw(editor, &reorder, Some(dithered))
}

fn remap(
    editor: &mut Editor,
    (source, dither, reserved): (Option<PathBuf>, Option<Dither>, Option<ColorRange>),
) -> Result {
    let Some(source) = source else {
        return ask(Dialog::Browse { title: "Remap to", command: "palette remap" });
    };
    let target = read(editor, &source)?;
    let (document, reserved) = (editor.page.document(), reserved.or(editor.settings.reserved));
    remap::check_reserved(&target, reserved).or_else(fail)?;
    let cycles = document.meta.moving_cycles().count();
    let (edits, table) = remap::plan_edits(document, target, reserved, dither.unwrap_or_default());
    edits.into_iter().try_for_each(|edit| editor.page.apply_edit(edit))?;
    editor.follow_indices(&table);
    if editor.page.document().meta.moving_cycles().count() < cycles {
        editor.warn("The colour cycles were removed, since their colours are gone");
    }
    Ok(())
}

fn reserve(editor: &mut Editor, given: Option<OrOff<ColorRange>>) -> Result {
    editor.settings.reserved =
        super::effects::toggled(given, editor.settings.reserved.is_some(), editor.colors.range());
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::commands::testing::editor;
    use crate::editor::Editor;
    use crate::picture::{Depth, Document, Rgb};
    use crate::testing::{documents, seeded};

    fn rendered(document: &Document) -> Vec<Option<Rgb>> {
        document
            .flatten(0)
            .pixels()
            .iter()
            .map(|&index| {
                (Some(index) != document.transparent()).then(|| document.palette()[index])
            })
            .collect()
    }

    fn operations() -> impl Strategy<Value = String> {
        let ranged = [
            "reverse",
            "sort hue",
            "sort lightness",
            "sort usage",
            "merge",
            "drop-unused",
            "reduce 256",
        ];
        prop_oneof![
            (prop::sample::select(ranged.to_vec()), prop::option::of((0..60u8, 0..60u8))).prop_map(
                |(name, range)| {
                    format!(
                        "palette {name} {}",
                        range.map_or_else(String::new, |(a, b)| format!("{a}-{b}"))
                    )
                }
            ),
            (0..20u8, 0..9u8, 30..60u8)
                .prop_map(|(a, length, to)| format!("palette swap {a}-{} {to}", a + length)),
            (0..60u8, 0..60u8, 0..60u8).prop_map(|(a, b, to)| format!("palette move {a}-{b} {to}")),
        ]
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn reorganising_leaves_the_picture_as_it_looks_and_undoes_exactly(
            mut document in documents(48, Depth::new(2).unwrap()),
            transparent in prop::option::of(0..48u8),
            length in 30..=48usize,
            lines in prop::collection::vec(operations(), 1..6),
        ) {
            document.meta.transparent = transparent;
            document.palette = document.palette.colors()[..length].to_vec().into();
            let mut editor = crate::commands::testing::editor_on(document.clone());
            for line in &lines {
                prop_assert_eq!(rendered(editor.run(line).page.document()), rendered(&document), "{}", line);
            }
            while editor.page.undo() {}
            prop_assert_eq!(editor.page.document(), &document);
        }
    }

    #[test]
    fn equal_colours_stay_distinct_until_merged() {
        let mut editor = editor("123");
        editor.run("palette copy 1 3; palette sort lightness 0-3").shows("132");
        editor.run("palette merge").shows("121");
        assert_eq!(editor.page.document().palette().len(), 15);
    }

    #[test]
    fn the_transparent_index_and_cycles_follow() {
        let mut editor = editor("123");
        let meta = |editor: &Editor| {
            (
                editor.page.document().transparent(),
                editor.page.document().meta.cycles[0].to_string(),
            )
        };
        editor.run("transparent 9; cycle add 4-6 15; palette reverse").shows("edc");
        assert_eq!(meta(&editor), (Some(6), "9-11 at 15.0 a second, reversed".into()));
        editor.run("palette drop-unused").shows("654");
        assert_eq!(meta(&editor), (Some(0), "1-3 at 15.0 a second, reversed".into()));
        editor.run("palette sort hue; palette sort usage");
        assert!(editor.messages.is_empty());
        assert!(editor.run("palette swap 4 0").messages[0].text.contains("no longer side by side"));
    }

    #[test]
    fn the_brush_the_stencil_and_a_floating_piece_follow() {
        editor("4...")
            .run("brush grab 0 0 0 0; stencil 4; palette swap 4 9; pixel 1 0; erase 0 0")
            .shows("99..");
        editor("4...")
            .run("select 0 0 0 0; select move; palette swap 4 9; move 2 0; apply")
            .shows("..9.");
    }

    #[test]
    fn reducing_merges_the_most_alike() {
        let mut editor = editor("1234");
        editor
            .run("hex 1 ff0000; hex 2 0000ff; hex 3 f00000; hex 4 00ff00; palette reduce 3")
            .shows(".1.2");
        assert_eq!([0, 1, 2].map(|index| editor.hex(index)), ["f70000", "0000ff", "00ff00"]);
        assert_eq!(editor.page.document().palette().len(), 3);
        assert_eq!(editor.error("palette reduce 0"), "the number of colours goes from 1 to 256");
        editor.run("undo; transparent 4; palette reduce 2 ordered").shows("...1");
    }

    #[test]
    fn remapping_finds_the_nearest_and_keeps_transparency() {
        let mut editor = editor("e.a 2c4");
        editor.run("palette remap cga0-bright").shows("3.1 122").run("undo");
        editor.run("transparent 2; palette remap cga0-bright floyd-steinberg");
        assert_eq!(
            editor
                .page
                .bitmap()
                .pixels()
                .iter()
                .map(|&index| Some(index) == editor.page.document().transparent())
                .collect::<Vec<_>>(),
            [false, false, false, true, false, false]
        );
    }

    #[test]
    fn reducing_a_blank_picture_leaves_as_many_as_asked() {
        let mut editor = editor("..");
        assert_eq!(
            editor.run("palette preset vga; palette reduce 16").page.document().palette().len(),
            16
        );
        assert!(
            editor.run("pixel; palette reduce 8").messages[0]
                .text
                .starts_with("Only 2 colours in use")
        );
    }
}
