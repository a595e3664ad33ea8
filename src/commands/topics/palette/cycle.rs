//! Colour cycling: ranges of the palette whose colours go around as the picture is shown.

use crate::commands::declaration::{Counting, Flag, Group, ON_OFF, action, field};
use crate::commands::script::{Switch, keyword};
use crate::commands::topics::conditions;
use crate::commands::{Command, Result, Runner, fail};
use crate::editor::{Editor, Page};
use crate::picture::{ColorRange, Cycle};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "cycle add",
        help: "Cycle a range; SPEED is in steps per second, and 10 by default",
        args: {
            range: Option<ColorRange> => field("Colours");
            speed: Option<f64> => field("Speed");
            reverse: Option<Reverse> => field("Direction");
        },
        run: add,
        keeps_piece: true,
        applies_when: conditions::has_color_range,
        actions: &[action(Group::Cycles, 20, "Cycle the range")],
    },
    command! {
        name: "cycle remove",
        help: "Remove the cycles that touch these colours",
        args: {
            range: Option<ColorRange> => field("Colours");
        },
        run: remove,
        keeps_piece: true,
        applies_when: |runner| has_cycle_touching(&runner.editor.page, runner.editor.colors.range()),
        actions: &[action(Group::Cycles, 60, "Remove the cycle")],
    },
    command! {
        name: "cycle speed",
        help: "Set the speed of the selected colours' cycle",
        args: {
            speed: f64 => field("Speed");
        },
        run: set_speed,
        keeps_piece: true,
    },
    command! {
        name: "cycle faster",
        help: "Speed up the selected colours' cycle by a step per second",
        run: |editor| change_speed(editor, 1.0),
        counting: Counting::Repeats,
        keeps_piece: true,
        applies_when: has_selected_cycle,
        actions: &[action(Group::Cycles, 30, "Faster")],
    },
    command! {
        name: "cycle slower",
        help: "Slow down the selected colours' cycle by a step per second",
        run: |editor| change_speed(editor, -1.0),
        counting: Counting::Repeats,
        keeps_piece: true,
        applies_when: has_selected_cycle,
        actions: &[action(Group::Cycles, 40, "Slower")],
    },
    command! {
        name: "cycle reverse",
        help: "Reverse the selected colours' cycle",
        run: reverse,
        keeps_piece: true,
        applies_when: has_selected_cycle,
        actions: &[action(Group::Cycles, 50, "Reverse the cycle")],
    },
    command! {
        name: "cycle list",
        help: "List the cycles",
        run: list,
        keeps_piece: true,
        applies_when: conditions::has_cycles,
        actions: &[action(Group::Cycles, 70, "List the cycles")],
    },
    command! {
        name: "cycle play",
        help: "Play the cycles; the picture does not change",
        args: {
            switch: Switch => ON_OFF;
        },
        run: play,
        keeps_piece: true,
        applies_when: |runner| conditions::has_cycles(runner) || runner.editor.playback.cycling,
        on_when: |runner| runner.editor.playback.is_cycling(&runner.editor.page),
        flag: Flag::while_on("cycling"),
        actions: &[
            action(Group::View, 140, "Play the cycles"),
            action(Group::Cycles, 10, "Play the cycles"),
        ],
    },
];

// Speeds are in steps per second.
const MIN_SPEED: f64 = 0.01;
const MAX_SPEED: f64 = 239.0;
const DEFAULT_SPEED: f64 = 10.0;

keyword!(Reverse = "reverse");

/// The rate that a cycle stores for a speed, if that is within the limits.
fn checked_rate(speed: f64) -> Result<u16> {
    if !(MIN_SPEED..=MAX_SPEED).contains(&speed) {
        return fail(format!("the speed goes from {MIN_SPEED} to {MAX_SPEED} steps a second"));
    }
    Ok(Cycle::rate_for_speed(speed))
}

fn touches(cycle: &Cycle, range: ColorRange) -> bool {
    cycle.range.first <= range.last && range.first <= cycle.range.last
}

fn has_cycle_touching(page: &Page, range: ColorRange) -> bool {
    page.document().meta.cycles.iter().any(|cycle| touches(cycle, range))
}

/// The position of the first moving cycle that has any of the selected colours.
fn selected_cycle(editor: &Editor) -> Option<usize> {
    let range = editor.colors.range();
    let cycles = &editor.page.document().meta.cycles;
    cycles.iter().position(|cycle| cycle.is_moving() && touches(cycle, range))
}

fn has_selected_cycle(runner: &Runner) -> bool {
    selected_cycle(&runner.editor).is_some()
}

fn add(
    editor: &mut Editor,
    range: Option<ColorRange>,
    speed: Option<f64>,
    reverse: Option<Reverse>,
) -> Result {
    let range = range.unwrap_or(editor.colors.range());
    if range.len() < 2 {
        return fail("a cycle needs a range of colours: select one, or give A-B");
    }
    let rate = checked_rate(speed.unwrap_or(DEFAULT_SPEED))?;
    let new_cycle = Cycle { range, rate, reverse: reverse.is_some(), active: true };

    let mut cycles = editor.page.document().meta.cycles.clone();
    if let Some(same_range) = cycles.iter_mut().find(|cycle| cycle.range == range) {
        *same_range = new_cycle;
    } else if cycles.len() < Cycle::MAX_COUNT {
        cycles.push(new_cycle);
    } else if let Some(unused) = cycles.iter_mut().find(|cycle| !cycle.is_moving()) {
        // Files are often padded with cycles that are switched off.
        *unused = new_cycle;
    } else {
        return fail(format!("a picture has at most {} cycles", Cycle::MAX_COUNT));
    }

    editor.page.edit_properties(|palette, meta| {
        palette.grow_to_include(range.last);
        meta.cycles = cycles;
    });
    if editor.policy().presents_pictures {
        editor.playback.cycling = true;
    }
    Ok(())
}

fn remove(editor: &mut Editor, range: Option<ColorRange>) -> Result {
    let range = range.unwrap_or(editor.colors.range());
    if !has_cycle_touching(&editor.page, range) {
        return fail(format!("no cycle has colour {range}"));
    }
    editor.page.edit_properties(|_, meta| meta.cycles.retain(|cycle| !touches(cycle, range)));
    Ok(())
}

/// Changes the cycle of the selected colours, and says how it is now.
fn edit_selected_cycle(editor: &mut Editor, edit: impl FnOnce(&mut Cycle) -> Result) -> Result {
    let Some(position) = selected_cycle(editor) else {
        return fail(format!("no cycle has colour {}", editor.colors.range()));
    };
    let mut cycle = editor.page.document().meta.cycles[position];
    edit(&mut cycle)?;
    editor.remark(cycle.to_string());
    editor.page.edit_properties(|_, meta| meta.cycles[position] = cycle);
    Ok(())
}

fn set_speed(editor: &mut Editor, speed: f64) -> Result {
    edit_selected_cycle(editor, |cycle| {
        cycle.rate = checked_rate(speed)?;
        Ok(())
    })
}

/// Changes the speed by so much, to a whole number.
fn change_speed(editor: &mut Editor, change: f64) -> Result {
    edit_selected_cycle(editor, |cycle| {
        let speed = (cycle.steps_per_second() + change).round();
        cycle.rate = checked_rate(speed.clamp(1.0, MAX_SPEED))?;
        Ok(())
    })
}

fn reverse(editor: &mut Editor) -> Result {
    edit_selected_cycle(editor, |cycle| {
        cycle.reverse = !cycle.reverse;
        Ok(())
    })
}

fn check_has_cycles(page: &Page) -> Result {
    if !page.document().meta.has_moving_cycles() {
        return fail("the picture has no colour cycles; `cycle add` makes one");
    }
    Ok(())
}

fn list(editor: &mut Editor) -> Result {
    check_has_cycles(&editor.page)?;
    let cycles: Vec<String> =
        editor.page.document().meta.moving_cycles().map(Cycle::to_string).collect();
    editor.say(cycles.join("; "));
    Ok(())
}

fn play(editor: &mut Editor, switch: Switch) -> Result {
    let should_play = switch.applied_to(editor.playback.cycling);
    if should_play {
        check_has_cycles(&editor.page)?;
    }
    editor.playback.cycling = should_play;
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn there_are_sixteen_cycles_at_most() {
        let mut editor = editor(".");
        for last in 1..=16 {
            editor.run(&format!("cycle add 0-{last}"));
        }
        assert_eq!(editor.error("cycle add 0-17"), "a picture has at most 16 cycles");
        editor.run("cycle remove 2-16; cycle faster; cycle reverse; cycle list");
        assert_eq!(editor.first_message(), "0-1 at 11.0 a second, reversed");
    }
}
