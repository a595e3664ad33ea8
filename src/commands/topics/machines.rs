//! Drawing by a machine's rules.

use super::guard::protect_changes;
use super::{Command, Counting};
use crate::commands::script::{Arg, Args, Field, Force, Kind, OrOff};
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::{Editor, Page};
use crate::machine::{FirstEntry, Machine, Rule};
use crate::picture::{Bitmap, Depth, Document};

pub const COMMANDS: &[Command] = &[
    command!(
        "new machine",
        "[MACHINE]",
        "Start a screen for a machine, with its palette and rules; `new zx` does the same",
        new
    )
    .keeps_piece(),
    command!("rules", "[MACHINE|off]", "Mark the cells that break a machine's rules", rules)
        .keeps_piece(),
    command!(
        "fault next",
        "",
        "Go to the next cell that breaks the rules",
        |editor: &mut Editor, ()| go(editor, true)
    )
    .keeps_piece()
    .repeats(),
    command!("fault previous", "", "Go to the one before", |editor: &mut Editor, ()| go(
        editor, false
    ))
    .keeps_piece()
    .repeats(),
];

impl Arg for &'static Machine {
    fn read(args: &mut Args) -> Result<Self> {
        args.word(&format!("one of {}", Machine::names().join(", ")), Machine::named)
    }

    fn describe(fields: &mut Vec<Field>) {
        fields.push(Field::of(Kind::Choice(Machine::names())));
    }
}

pub(super) fn new(
    editor: &mut Editor,
    (force, machine): (Force, Option<&'static Machine>),
) -> Result {
    let Some(machine) = machine else { return ask(Dialog::Form("new machine")) };
    protect_changes(editor, &force)?;
    let mut document = Document::new(Bitmap::new(machine.screen, 0), machine.palette());
    let starts_clear = matches!(machine.rule, Rule::OnePalette { first: FirstEntry::Clear, .. })
        || *machine == crate::machine::MSX2;
    document.meta.transparent = starts_clear.then_some(0);
    let mut page = Page::new(document);
    page.set_rules(Some(machine));
    editor.show(page);
    editor.palette_panel.depth = machine.depth.unwrap_or(Depth::FULL);
    Ok(())
}

fn rules(editor: &mut Editor, given: Option<OrOff<&'static Machine>>) -> Result {
    let Some(OrOff(machine)) = given else { return ask(Dialog::Form("rules")) };
    editor.page.set_rules(machine);
    if editor.page.update_survey().is_some_and(|survey| survey.fault_count() == 0) {
        editor.remark("The picture keeps the rules");
    }
    Ok(())
}

fn go(editor: &mut Editor, forwards: bool) -> Result {
    let cursor = editor.page.cursor();
    let Some(survey) = editor.page.update_survey() else {
        return fail("no rules are on; `rules` chooses a machine");
    };
    let mut areas: Vec<_> = survey.fault_areas().collect();
    areas.sort_by_key(|area| (area.min.y, area.min.x));
    let here = cursor - survey.machine.cell.wrap(cursor);
    let passed = areas.partition_point(|area| {
        (area.min.y, area.min.x) < (here.y, here.x) || (forwards && area.contains(cursor))
    });
    let found = if forwards {
        areas.get(passed).or(areas.first())
    } else {
        areas[..passed].last().or(areas.last())
    };
    let Some(area) = found else { return fail("no cell breaks the rules") };
    editor.end_gesture();
    editor.page.move_cursor(area.min);
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;
    use crate::machine::{MACHINES, Survey};
    use crate::picture::Point;

    #[test]
    fn every_machine_starts_without_a_fault_and_follows_each_change() {
        for machine in MACHINES {
            let mut editor = editor(".");
            editor.run(&format!("new {}", machine.name));
            assert_eq!(
                (editor.page.document().size(), editor.page.document().palette().len()),
                (machine.screen, machine.color_count())
            );
            assert_eq!(editor.page.update_survey().unwrap().fault_count(), 0);
            for line in [
                "color 1; line 3 3 70 41",
                "color 6; circle 40 30 20; color 18; pixel 5 5",
                "undo",
                "layer add; color 3; line 0 30 99 33",
                "layer hide",
                "resize 37 21",
            ] {
                let anew = Survey::new(*machine, editor.run(line).page.document(), 0);
                let survey = editor.page.update_survey().unwrap();
                assert!(
                    survey.faults().eq(anew.faults()) && survey.tile_count() == anew.tile_count(),
                    "{}: {line}",
                    machine.name
                );
            }
        }
    }

    #[test]
    fn the_faults_are_visited_in_turn() {
        let mut editor = editor(".");
        editor.run("new gb; color 9; pixel 20 3; pixel 5 30; goto 0 0");
        let visits = ["next", "next", "next", "previous"]
            .map(|way| editor.run(&format!("fault {way}")).page.cursor());
        assert_eq!(visits, [(16, 0), (0, 24), (16, 0), (0, 24)].map(|(x, y)| Point::new(x, y)));
    }
}
