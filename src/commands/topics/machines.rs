//! Drawing by the rules of an 8- or 16-bit machine.

use super::questions::protect_changes;
use crate::commands::declaration::{Counting, Group, action, field};
use crate::commands::script::{Force, OrOff};
use crate::commands::{Command, Dialog, Result, Runner, ask, fail};
use crate::editor::{Editor, Page};
use crate::machine::{FirstEntry, MSX2, Machine, Rule};
use crate::picture::{Bitmap, Depth, Document, Point, Rect};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "new machine",
        help: "Start a screen for a machine, with its palette and rules; `new zx` does the same",
        args: {
            force: Force;
            machine: Option<&'static Machine> => field("Machine").default_from(current_machine);
        },
        run: new_for_machine,
        keeps_piece: true,
        actions: &[action(Group::File, 20, "New for a machine…")],
    },
    command! {
        name: "rules",
        help: "Mark the cells that break a machine's rules",
        args: {
            machine: Option<OrOff<&'static Machine>> =>
                field("Machine").default_from(current_machine);
        },
        run: set_rules,
        keeps_piece: true,
        actions: &[action(Group::Picture, 130, "A machine's rules…")],
    },
    command! {
        name: "fault next",
        help: "Go to the next cell that breaks the rules",
        run: go_to_next_fault,
        counting: Counting::Repeats,
        keeps_piece: true,
        applies_when: has_rules,
        actions: &[action(Group::Picture, 140, "Next fault")],
    },
    command! {
        name: "fault previous",
        help: "Go to the previous cell that breaks the rules",
        run: go_to_previous_fault,
        counting: Counting::Repeats,
        keeps_piece: true,
        applies_when: has_rules,
        actions: &[action(Group::Picture, 150, "Previous fault")],
    },
];

fn current_machine(editor: &Editor) -> String {
    editor.page.machine().map_or("zx", |machine| machine.name).to_owned()
}

fn has_rules(runner: &Runner) -> bool {
    runner.editor.page.machine().is_some()
}

pub fn new_for_machine(
    editor: &mut Editor,
    force: Force,
    machine: Option<&'static Machine>,
) -> Result {
    let Some(machine) = machine else { return ask(Dialog::Form("new machine")) };
    protect_changes(editor, &force)?;

    let mut document = Document::new(Bitmap::new(machine.screen, 0), machine.palette());
    let is_index_0_clear =
        matches!(machine.rule, Rule::OnePalette { first: FirstEntry::Clear, .. })
            || *machine == MSX2;
    if is_index_0_clear {
        document.meta.transparent = Some(0);
    }
    let mut page = Page::new(document);
    page.set_rules(Some(machine));
    editor.show(page);
    editor.palette_panel.depth = machine.depth.unwrap_or(Depth::FULL);
    Ok(())
}

fn set_rules(editor: &mut Editor, machine: Option<OrOff<&'static Machine>>) -> Result {
    let Some(OrOff(machine)) = machine else { return ask(Dialog::Form("rules")) };
    editor.page.set_rules(machine);
    if editor.page.update_survey().is_some_and(|survey| survey.fault_count() == 0) {
        editor.remark("The picture keeps the rules");
    }
    Ok(())
}

/// The areas that break the rules, row by row, and where the cursor's cell comes among them.
struct FaultAreas {
    areas: Vec<Rect>,
    cursor_cell: Point,
}

impl FaultAreas {
    fn of(page: &mut Page) -> Result<Self> {
        let cursor = page.cursor();
        let Some(survey) = page.update_survey() else {
            return fail("no rules are on; `rules` chooses a machine");
        };
        let mut areas: Vec<Rect> = survey.fault_areas().collect();
        areas.sort_by_key(|area| reading_order(area.min));
        Ok(Self { areas, cursor_cell: cursor - survey.machine.cell.wrap(cursor) })
    }

    fn starts_before_cursor_cell(&self, area: &Rect) -> bool {
        reading_order(area.min) < reading_order(self.cursor_cell)
    }
}

/// A key that sorts points row by row.
fn reading_order(point: Point) -> (i32, i32) {
    (point.y, point.x)
}

fn go_to_next_fault(editor: &mut Editor) -> Result {
    let cursor = editor.page.cursor();
    let faults = FaultAreas::of(&mut editor.page)?;
    let areas = &faults.areas;
    let passed = areas
        .partition_point(|area| faults.starts_before_cursor_cell(area) || area.contains(cursor));
    go_to_fault(editor, areas.get(passed).or(areas.first()))
}

fn go_to_previous_fault(editor: &mut Editor) -> Result {
    let faults = FaultAreas::of(&mut editor.page)?;
    let areas = &faults.areas;
    let passed = areas.partition_point(|area| faults.starts_before_cursor_cell(area));
    go_to_fault(editor, areas[..passed].last().or(areas.last()))
}

fn go_to_fault(editor: &mut Editor, area: Option<&Rect>) -> Result {
    let Some(area) = area else { return fail("no cell breaks the rules") };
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
            assert_eq!(editor.page.document().size(), machine.screen);
            assert_eq!(editor.page.document().palette().len(), machine.color_count());
            assert_eq!(editor.page.update_survey().unwrap().fault_count(), 0);
            for line in [
                "color 1; line 3 3 70 41",
                "color 6; circle 40 30 20; color 18; pixel 5 5",
                "undo",
                "layer add; color 3; line 0 30 99 33",
                "layer hide",
                "resize 37 21",
            ] {
                editor.run(line);
                let from_scratch = Survey::new(*machine, editor.page.document(), 0);
                let updated = editor.page.update_survey().unwrap();
                let case = format!("{}: {line}", machine.name);
                assert!(updated.faults().eq(from_scratch.faults()), "{case}");
                assert_eq!(updated.tile_count(), from_scratch.tile_count(), "{case}");
            }
        }
    }

    #[test]
    fn the_faults_are_visited_in_turn() {
        let mut editor = editor(".");
        editor.run("new gb; color 9; pixel 20 3; pixel 5 30; goto 0 0");
        let first_fault = Point::new(16, 0);
        let second_fault = Point::new(0, 24);
        assert_eq!(editor.run("fault next").page.cursor(), first_fault);
        assert_eq!(editor.run("fault next").page.cursor(), second_fault);
        assert_eq!(editor.run("fault next").page.cursor(), first_fault);
        assert_eq!(editor.run("fault previous").page.cursor(), second_fault);
    }
}
