//! Colour cycling.

use strum::{EnumString, VariantNames};

use super::{Command, Counting};
use crate::commands::script::{Switch, keywords};
use crate::commands::{Result, fail};
use crate::editor::Editor;
use crate::picture::{ColorRange, Cycle};

pub const COMMANDS: &[Command] = &[
    command!(
        "cycle add",
        "[A-B] [SPEED] [reverse]",
        "Cycle a range, at SPEED steps a second (10)",
        add
    )
    .keeps_piece(),
    command!("cycle remove", "[A-B]", "Remove the cycles that touch these colours", remove)
        .keeps_piece(),
    command!(
        "cycle speed",
        "SPEED",
        "Set the speed of the selected colours' cycle",
        |editor: &mut Editor, speed| change(editor, |cycle| set_speed(cycle, speed))
    )
    .keeps_piece(),
    command!("cycle faster", "", "Add a step a second", |editor: &mut Editor, ()| accelerate(
        editor, 1.0
    ))
    .keeps_piece()
    .repeats(),
    command!("cycle slower", "", "Take away a step a second", |editor: &mut Editor, ()| {
        accelerate(editor, -1.0)
    })
    .keeps_piece()
    .repeats(),
    command!("cycle reverse", "", "Turn the selected colours' cycle around", reverse).keeps_piece(),
    command!("cycle list", "", "List the cycles", list).keeps_piece(),
    command!("cycle play", "[on|off]", "Play the cycles; the picture does not change", play)
        .keeps_piece(),
];

const FASTEST: f64 = 239.0;

#[derive(Clone, Copy, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Direction {
    Reverse,
}

keywords!(Direction);

fn set_speed(cycle: &mut Cycle, speed: f64) -> Result {
    if !(0.01..=FASTEST).contains(&speed) {
        return fail(format!("the speed goes from 0.01 to {FASTEST} steps a second"));
    }
    cycle.rate = Cycle::rate_for_speed(speed);
    Ok(())
}

fn touches(cycle: &Cycle, range: ColorRange) -> bool {
    cycle.range.first <= range.last && range.first <= cycle.range.last
}

fn add(
    editor: &mut Editor,
    (range, speed, direction): (Option<ColorRange>, Option<f64>, Option<Direction>),
) -> Result {
    let mut new = Cycle {
        range: range.unwrap_or(editor.colors.range()),
        rate: 0,
        reverse: direction.is_some(),
        active: true,
    };
    if new.range.len() < 2 {
        return fail("a cycle needs a range of colours: select one, or give A-B");
    }
    set_speed(&mut new, speed.unwrap_or(10.0))?;
    let mut cycles = editor.page.document().meta.cycles.clone();
    // Files are often padded with ranges that are switched off.
    let spare = cycles
        .iter()
        .position(|cycle| !cycle.is_moving())
        .filter(|_| cycles.len() >= Cycle::MAX_COUNT);
    match cycles.iter().position(|cycle| cycle.range == new.range).or(spare) {
        Some(place) => cycles[place] = new,
        None if cycles.len() < Cycle::MAX_COUNT => cycles.push(new),
        None => return fail(format!("a picture has at most {} cycles", Cycle::MAX_COUNT)),
    }
    editor.page.edit_properties(|palette, meta| {
        palette.grow_to_include(new.range.last);
        meta.cycles = cycles;
    });
    editor.playback.cycling |= editor.policy().presents_pictures;
    Ok(())
}

fn remove(editor: &mut Editor, range: Option<ColorRange>) -> Result {
    let range = range.unwrap_or(editor.colors.range());
    if !editor.page.document().meta.cycles.iter().any(|cycle| touches(cycle, range)) {
        return fail(format!("no cycle has colour {range}"));
    }
    editor.page.edit_properties(|_, meta| meta.cycles.retain(|cycle| !touches(cycle, range)));
    Ok(())
}

fn change(editor: &mut Editor, change: impl FnOnce(&mut Cycle) -> Result) -> Result {
    let (range, mut cycles) = (editor.colors.range(), editor.page.document().meta.cycles.clone());
    let Some(cycle) = cycles.iter_mut().find(|cycle| cycle.is_moving() && touches(cycle, range))
    else {
        return fail(format!("no cycle has colour {range}"));
    };
    change(cycle)?;
    editor.remark(cycle.to_string());
    editor.page.edit_properties(|_, meta| meta.cycles = cycles);
    Ok(())
}

fn accelerate(editor: &mut Editor, by: f64) -> Result {
    change(editor, |cycle| {
        set_speed(cycle, (cycle.steps_per_second() + by).round().clamp(1.0, FASTEST))
    })
}

fn reverse(editor: &mut Editor, (): ()) -> Result {
    change(editor, |cycle| {
        cycle.reverse = !cycle.reverse;
        Ok(())
    })
}

fn moving(editor: &Editor) -> Result<Vec<String>> {
    let cycles = editor.page.document().meta.moving_cycles();
    Some(cycles.map(Cycle::to_string).collect::<Vec<_>>())
        .filter(|all| !all.is_empty())
        .map_or_else(|| fail("the picture has no colour cycles"), Ok)
}

fn list(editor: &mut Editor, (): ()) -> Result {
    editor.say(moving(editor)?.join("; "));
    Ok(())
}

fn play(editor: &mut Editor, switch: Switch) -> Result {
    if switch.applied_to(editor.playback.cycling) {
        moving(editor)?;
    }
    switch.apply(&mut editor.playback.cycling)
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn there_are_sixteen_cycles_at_most() {
        let mut editor = editor(".");
        (1..=16).for_each(|last| _ = editor.run(&format!("cycle add 0-{last}")));
        assert_eq!(editor.error("cycle add 0-17"), "a picture has at most 16 cycles");
        editor.run("cycle remove 2-16; cycle faster; cycle reverse; cycle list");
        assert_eq!(editor.messages[0].text, "0-1 at 11.0 a second, reversed");
    }
}
