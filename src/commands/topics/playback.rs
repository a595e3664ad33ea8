//! Watching an animation: playing it, the onion skin and the timeline.

use super::conditions::has_several_frames;
use crate::commands::declaration::{Counting, Group, ON_OFF, action, field};
use crate::commands::script::Switch;
use crate::commands::{Command, Result, Runner, fail};
use crate::editor::Editor;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "frame play",
        help: "Play the selected frames, else the current tag, else all",
        args: {
            switch: Switch => ON_OFF;
        },
        run: play,
        applies_when: |runner| has_several_frames(runner) || runner.editor.playback.animating,
        on_when: |runner| runner.editor.playback.animating,
        actions: &[action(Group::Frames, 100, "Play")],
    },
    command! {
        name: "onion",
        help: "Show the frames before and after, faintly, where this one is transparent",
        args: {
            switch: Switch => ON_OFF;
        },
        run: |editor: &mut Editor, switch: Switch| {
            switch.apply(&mut editor.playback.shows_onion_skin)
        },
        keeps_piece: true,
        on_when: |runner| runner.editor.playback.shows_onion_skin,
        actions: &[action(Group::View, 120, "Onion skin")],
    },
    command! {
        name: "onion reach",
        help: "Set how many frames the onion skin shows on each side",
        args: {
            frames: u32 =>
                field("Frames")
                    .placeholder("N")
                    .default_from(|editor| editor.playback.onion_reach.to_string());
        },
        run: set_onion_reach,
        counting: Counting::Argument,
        keeps_piece: true,
        actions: &[action(Group::View, 130, "Onion skin's reach…").with_form()],
    },
    command! {
        name: "timeline",
        help: "Show every layer's cels; by default, only on a large screen",
        args: {
            switch: Switch => ON_OFF;
        },
        run: show_timeline,
        keeps_piece: true,
        on_when: |runner| runner.interface.is_timeline_unfolded(&runner.editor),
        actions: &[action(Group::View, 110, "Timeline")],
    },
];

fn play(editor: &mut Editor, switch: Switch) -> Result {
    let should_play = switch.applied_to(editor.playback.animating);
    if should_play && editor.page.document().frame_count() == 1 {
        return fail("there is only one frame; `frame add` adds another");
    }
    editor.playback.animating = should_play;
    Ok(())
}

fn set_onion_reach(editor: &mut Editor, frames: u32) -> Result {
    const MAX_REACH: u32 = 8;

    if !(1..=MAX_REACH).contains(&frames) {
        return fail(format!("the onion skin reaches from 1 to {MAX_REACH} frames"));
    }
    editor.playback.shows_onion_skin = true;
    editor.playback.onion_reach = frames as usize;
    Ok(())
}

fn show_timeline(runner: &mut Runner, switch: Switch) -> Result {
    let is_unfolded = runner.interface.is_timeline_unfolded(&runner.editor);
    runner.interface.timeline_choice = Some(switch.applied_to(is_unfolded));
    Ok(())
}
