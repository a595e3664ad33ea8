//! Rearranging the palette, with the pixels following their entries.

use std::collections::HashSet;
use std::path::PathBuf;

use super::{FROM, TO, Transfer, apply_reorder, apply_reorder_with, given_or_all, load_palette};
use crate::codec::text;
use crate::color::dither::{self, Dither};
use crate::color::reorder::{Reorder, SortKey, is_pinned};
use crate::color::{Matcher, reduce, remap};
use crate::commands::declaration::{Flag, Group, action, field};
use crate::commands::script::{OrOff, keywords};
use crate::commands::topics::conditions;
use crate::commands::{Command, Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::picture::{ColorRange, Depth, Document, Rgb, Stack};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "palette swap",
        help: "Swap two entries or ranges; by default the held ones and those at the cursor",
        args: {
            ranges: Option<(ColorRange, ColorRange)> => FROM, TO;
        },
        run: swap,
        keeps_piece: true,
        applies_when: conditions::has_held_colors,
        actions: &[action(Group::Reorganise, 10, "Swap with held entries")],
    },
    command! {
        name: "palette move",
        help: "Move entries so that they start at TO; those between make room",
        args: {
            ranges: Option<(ColorRange, ColorRange)> => FROM, TO;
        },
        run: move_entries,
        keeps_piece: true,
        applies_when: conditions::has_held_colors,
        actions: &[action(Group::Reorganise, 20, "Move held entries here")],
    },
    command! {
        name: "palette reverse",
        help: "Reverse the order of entries",
        args: {
            range: Option<ColorRange> => field("Colours");
        },
        run: reverse,
        keeps_piece: true,
        actions: &[action(Group::Reorganise, 30, "Reverse")],
    },
    command! {
        name: "palette sort",
        help: "Sort entries",
        args: {
            key: SortKey => field("Sort by");
            range: Option<ColorRange> => field("Colours");
        },
        run: sort,
        keeps_piece: true,
        actions: &[
            action(Group::Reorganise, 40, "Sort by hue").with("hue"),
            action(Group::Reorganise, 50, "Sort by lightness").with("lightness"),
            action(Group::Reorganise, 60, "Sort by usage").with("usage"),
        ],
    },
    command! {
        name: "palette merge",
        help: "Merge entries of equal colour",
        args: {
            range: Option<ColorRange> => field("Colours");
        },
        run: |editor, range| free_entries(editor, range, Reorder::merge_duplicates),
        actions: &[action(Group::Reorganise, 70, "Merge duplicates")],
    },
    command! {
        name: "palette drop-unused",
        help: "Remove entries that no pixel uses",
        args: {
            range: Option<ColorRange> => field("Colours");
        },
        run: |editor, range| free_entries(editor, range, Reorder::drop_unused),
        actions: &[action(Group::Reorganise, 80, "Drop unused")],
    },
    command! {
        name: "palette reduce",
        help: "Merge the most alike entries until N are left",
        args: {
            count: u32 => field("Colours").placeholder("N").default("16");
            range: Option<ColorRange> => field("Among");
            dither: Option<Dither> => field("Dither").default("none");
        },
        run: reduce_to,
        actions: &[action(Group::Reorganise, 90, "Reduce to…").with_form()],
    },
    command! {
        name: "palette remap",
        help: "Redraw the picture in the colours of a file or a built-in palette; A-B is left \
               unused",
        args: {
            source: Option<PathBuf> => field("File");
            dither: Option<Dither> => field("Dither");
            reserved: Option<ColorRange> => field("Reserved");
        },
        run: remap_to,
        actions: &[action(Group::Reorganise, 100, "Remap to a file…")],
    },
    command! {
        name: "palette reserve",
        help: "Keep remapping and pasting from using these entries",
        args: {
            range: Option<OrOff<ColorRange>> => field("Colours");
        },
        run: reserve,
        keeps_piece: true,
        on_when: |runner| runner.editor.settings.reserved.is_some(),
        flag: Flag::showing(|editor| Some(format!("reserved {}", editor.settings.reserved?))),
        actions: &[action(Group::Reorganise, 110, "Reserve the range")],
    },
];

keywords!(SortKey);

fn swap(editor: &mut Editor, ranges: Option<(ColorRange, ColorRange)>) -> Result {
    let transfer = Transfer::for_swapping(editor, ranges)?;
    let mut order: Vec<u8> = (0..=255).collect();
    for (from, to) in transfer.from.indices().zip(transfer.to.indices()) {
        order.swap(from.into(), to.into());
    }
    rearrange(editor, transfer, &order)
}

fn move_entries(editor: &mut Editor, ranges: Option<(ColorRange, ColorRange)>) -> Result {
    let transfer = Transfer::new(editor, ranges)?;
    let mut order: Vec<u8> = (0..=255).filter(|&index| !transfer.from.contains(index)).collect();
    let start = usize::from(transfer.to.first);
    order.splice(start..start, transfer.from.indices());
    rearrange(editor, transfer, &order)
}

/// Puts all 256 entries in a new order, which differs only from the first to the last entry of
/// the transfer's ranges.
fn rearrange(editor: &mut Editor, Transfer { from, to }: Transfer, order: &[u8]) -> Result {
    let changed = ColorRange::new(from.first.min(to.first), from.last.max(to.last));
    let changed_order = order[changed.as_usize_range()].iter().copied();
    let reorder = Reorder::arrange(editor.page.document().palette(), changed, changed_order);
    let was_at_target = editor.colors.range().first == to.first;
    apply_reorder(editor, &reorder)?;
    // The foreground has followed its old entry away, but the panel's cursor should stay put.
    if was_at_target && editor.palette_panel.is_open() {
        editor.colors.foreground = to.first;
    }
    Ok(())
}

fn reverse(editor: &mut Editor, range: Option<ColorRange>) -> Result {
    let range = given_or_all(editor, range);
    let reorder = Reorder::arrange(editor.page.document().palette(), range, range.indices().rev());
    apply_reorder(editor, &reorder)
}

fn sort(editor: &mut Editor, key: SortKey, range: Option<ColorRange>) -> Result {
    let reorder = Reorder::sort(editor.page.document(), given_or_all(editor, range), key);
    apply_reorder(editor, &reorder)
}

/// Makes a range take fewer entries, in the way that `plan` works out, and says how many are freed.
fn free_entries(
    editor: &mut Editor,
    range: Option<ColorRange>,
    plan: fn(&Document, ColorRange) -> Reorder,
) -> Result {
    let range = given_or_all(editor, range);
    let reorder = plan(editor.page.document(), range);
    let remaining: HashSet<u8> =
        range.indices().filter_map(|index| reorder.map.get(index)).collect();
    editor.remark(format!("{} freed", text::count(range.len() - remaining.len(), "colour")));
    apply_reorder(editor, &reorder)
}

fn reduce_to(
    editor: &mut Editor,
    count: u32,
    range: Option<ColorRange>,
    dither: Option<Dither>,
) -> Result {
    let wanted = count as usize;
    let range = given_or_all(editor, range);
    let document = editor.page.document();
    let entries = reduced_entries(document, range, wanted, editor.palette_panel.depth)?;
    let remaining = entries.len();
    let reorder = Reorder::refill(document.palette(), range, entries);
    let redrawn = match dither {
        None | Some(Dither::None) => None,
        Some(dither) => Some(dither_merged_entries(document, &reorder, dither)),
    };

    if remaining < range.len().min(wanted) {
        editor.warn(format!(
            "Only {} in use, so no more are left; `palette size` keeps unused ones",
            text::count(remaining, "colour")
        ));
    } else if document.see_through_index().is_some_and(|index| range.contains(index)) {
        editor.remark(format!("The transparent entry is one of the {wanted}"));
    }
    apply_reorder_with(editor, &reorder, redrawn)
}

/// The at most `wanted` entries that a range is reduced to, in their old order. Each is a colour,
/// and the old indices that become it.
fn reduced_entries(
    document: &Document,
    range: ColorRange,
    wanted: usize,
    depth: Depth,
) -> Result<Vec<(Rgb, Vec<u8>)>> {
    // Cycles are left whole if there is room for them. The see-through entry always stays.
    let mut pinned: Vec<u8> = range.indices().filter(|&index| is_pinned(document, index)).collect();
    if pinned.len() >= wanted {
        pinned.retain(|&index| document.see_through_index() == Some(index));
    }
    let fewest = pinned.len() + 1;
    if !(fewest..=256).contains(&wanted) {
        return fail(format!("the number of colours goes from {fewest} to 256"));
    }

    let mut usage = document.usage_with_tiles();
    // A blank picture has no colours to favour, so it is the palette itself that is reduced.
    let is_blank = usage.iter().filter(|&&pixels| pixels > 0).count() == 1;
    if is_blank {
        usage = usage.map(|pixels| pixels.max(1));
    }
    let palette = document.palette();
    let candidates = range
        .indices()
        .filter(|&index| usage[usize::from(index)] > 0 && !pinned.contains(&index))
        .map(|index| reduce::Candidate {
            index,
            color: palette[index],
            pixel_count: usage[usize::from(index)],
        });
    let clusters = reduce::merge(candidates, wanted - pinned.len(), depth);

    let mut entries: Vec<_> =
        clusters.into_iter().map(|cluster| (cluster.color, cluster.members)).collect();
    entries.extend(pinned.iter().map(|&index| (palette[index], vec![index])));
    entries.sort_by_key(|(_color, members)| members[0]);
    Ok(entries)
}

/// The pixels in a reduced palette, with those whose colour is gone dithered from what is left.
fn dither_merged_entries(document: &Document, reorder: &Reorder, dither: Dither) -> Stack {
    let lost_colors: [Option<Rgb>; 256] = std::array::from_fn(|index| {
        let old_color = document.palette()[index as u8];
        let new_color = reorder.palette[reorder.map.get(index as u8)?];
        (new_color != old_color).then_some(old_color)
    });
    let see_through = document.see_through_index().and_then(|index| reorder.map.get(index));
    let mut matcher = Matcher::new(&reorder.palette, see_through);
    let new_indices = reorder.map.table();
    document.stack.map_bitmaps(|bitmap| {
        dither::recolor(bitmap, &lost_colors, bitmap.remapped(&new_indices), &mut matcher, dither)
    })
}

fn remap_to(
    editor: &mut Editor,
    source: Option<PathBuf>,
    dither: Option<Dither>,
    reserved: Option<ColorRange>,
) -> Result {
    let Some(source) = source else {
        return ask(Dialog::Browse { title: "Remap to", command: "palette remap" });
    };
    let target = load_palette(editor, &source)?;
    let reserved = reserved.or(editor.settings.reserved);
    remap::check_reserved(&target, reserved).or_else(|error| fail(error.to_string()))?;

    let document = editor.page.document();
    let old_cycle_count = document.meta.moving_cycles().count();
    let (edits, new_indices) =
        remap::plan_edits(document, target, reserved, dither.unwrap_or_default());
    for edit in edits {
        editor.page.apply_edit(edit)?;
    }
    editor.follow_indices(&new_indices);
    if editor.page.document().meta.moving_cycles().count() < old_cycle_count {
        editor.warn("The colour cycles were removed, since their colours are gone");
    }
    Ok(())
}

fn reserve(editor: &mut Editor, range: Option<OrOff<ColorRange>>) -> Result {
    let is_on = editor.settings.reserved.is_some();
    editor.settings.reserved = OrOff::or_toggle(range, is_on, editor.colors.range());
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::commands::testing::{editor, editor_on};
    use crate::picture::{Depth, Document, Rgb};
    use crate::testing::{documents, seeded};

    /// The colour of each pixel, or `None` where it is transparent.
    fn rendered(document: &Document) -> Vec<Option<Rgb>> {
        let color_of = |&index: &u8| {
            let is_visible = document.transparent() != Some(index);
            is_visible.then_some(document.palette()[index])
        };
        document.flatten(0).pixels().iter().map(color_of).collect()
    }

    /// Command lines that reorganise the palette without changing how the picture looks.
    fn operations() -> impl Strategy<Value = String> {
        const ON_A_RANGE: &[&str] = &[
            "reverse",
            "sort hue",
            "sort lightness",
            "sort usage",
            "merge",
            "drop-unused",
            "reduce 256",
        ];
        let range = || (0..60u8, 0..60u8).prop_map(|(first, last)| format!("{first}-{last}"));

        let on_a_range = (prop::sample::select(ON_A_RANGE), prop::option::of(range()))
            .prop_map(|(name, range)| format!("palette {name} {}", range.unwrap_or_default()));
        let swaps = (0..20u8, 0..9u8, 30..60u8).prop_map(|(first, length, to)| {
            format!("palette swap {first}-{} {to}", first + length)
        });
        let moves = (range(), 0..60u8).prop_map(|(range, to)| format!("palette move {range} {to}"));
        prop_oneof![on_a_range, swaps, moves]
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
            let mut editor = editor_on(document.clone());
            for line in &lines {
                editor.run(line);
                prop_assert_eq!(rendered(editor.page.document()), rendered(&document), "{}", line);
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
        editor.run("transparent 9; cycle add 4-6 15; palette reverse").shows("edc");
        let meta = &editor.page.document().meta;
        assert_eq!(editor.page.document().transparent(), Some(6));
        assert_eq!(meta.cycles[0].to_string(), "9-11 at 15.0 a second, reversed");

        editor.run("palette drop-unused").shows("654");
        let meta = &editor.page.document().meta;
        assert_eq!(editor.page.document().transparent(), Some(0));
        assert_eq!(meta.cycles[0].to_string(), "1-3 at 15.0 a second, reversed");

        editor.run("palette sort hue; palette sort usage");
        assert!(editor.messages.is_empty());
        assert!(editor.run("palette swap 4 0").first_message().contains("no longer side by side"));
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
        let transparent = editor.page.document().transparent();
        let pixels = editor.page.bitmap().pixels();
        let is_transparent: Vec<bool> =
            pixels.iter().map(|&index| Some(index) == transparent).collect();
        assert_eq!(is_transparent, [false, false, false, true, false, false]);
    }

    #[test]
    fn reducing_a_blank_picture_leaves_as_many_as_asked() {
        let mut editor = editor("..");
        editor.run("palette preset vga; palette reduce 16");
        assert_eq!(editor.page.document().palette().len(), 16);

        editor.run("pixel; palette reduce 8");
        assert!(editor.first_message().starts_with("Only 2 colours in use"));
    }

    #[test]
    fn remapping_leaves_the_reserved_entries_unused() {
        editor("f").run("palette reserve 8-255; palette remap ega").shows("7");
    }
}
