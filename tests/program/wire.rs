//! What each action costs on the wire, at 200×50 and zoom 1 on a dithered 320×200 picture.

use dacpaint::internal::Headless;
use dacpaint::picture::Rgb;

use crate::support::{images, pictures};

/// The bytes of the request for a cursor position that follows each frame.
const PACING: usize = 4;

fn editor(color: &str) -> Headless {
    let mut editor = Headless::new(pictures::dithered(320, 200), 200, 50, color, "lower").unwrap();
    cost(&mut editor, "zoom 1");
    cost(&mut editor, "center; pixel");
    editor
}

/// Runs a command line, and counts the bytes of the frame that follows.
fn cost(editor: &mut Headless, line: &str) -> usize {
    editor.run(line).unwrap();
    editor.frame().len() + PACING
}

/// The highest cost among these command lines, run in turn ten times over.
fn worst(editor: &mut Headless, lines: &[&str]) -> usize {
    let mut worst = 0;
    for line in lines.repeat(10) {
        worst = worst.max(cost(editor, line));
    }
    worst
}

#[test]
fn moving_and_painting() {
    let mut editor = editor("truecolor");
    let bytes =
        worst(&mut editor, &["move 1 0", "pixel", "move 0 1", "move -3 0", "move 0 -2", "pixel"]);
    assert!(bytes <= 256, "{bytes}");
    assert_eq!(editor.frame(), b"");
}

#[test]
fn panning() {
    let mut editor = editor("truecolor");
    let row = worst(&mut editor, &["pan 0 1", "pan 0 1", "pan 0 -1"]);
    let column = worst(&mut editor, &["pan 1 0", "pan 1 0", "pan -1 0"]);
    assert!(row <= 8000 && column <= 3000, "{row} {column}");
}

#[test]
fn changing_a_colour_sends_only_its_cells() {
    let mut editor = editor("truecolor");
    // Index 140 is neither chosen nor near the cursor: the strip and the canvas show it.
    let Rgb([red, green, blue]) = editor.document().palette()[140];
    let color = ratatui::style::Color::Rgb(red, green, blue);
    let cells = editor
        .stock_cells()
        .content
        .iter()
        .filter(|cell| cell.fg == color || cell.bg == color)
        .count();
    editor.run("dac 140 1 2 3").unwrap();
    let sent = String::from_utf8(editor.frame()).unwrap();
    assert!(cells > 50);
    assert_eq!(sent.matches(['▄', ' ']).count(), cells);
}

#[test]
fn changing_a_colour_in_the_terminals_palette() {
    let mut editor = editor("palette");
    cost(&mut editor, "palette-panel; color 140");
    let bytes = worst(&mut editor, &["nudge r -1", "nudge r -1", "nudge r 1"]);
    assert!(bytes <= 400, "{bytes}");
}

#[test]
fn a_cycle_step_costs_only_its_palette_entries() {
    let mut editor = editor("palette");
    cost(&mut editor, "cycle add 120-127 15; cycle play on");
    let mut step = |milliseconds| {
        editor.advance(std::time::Duration::from_millis(milliseconds));
        String::from_utf8(editor.frame()).unwrap()
    };
    step(70);
    let sent = step(140);
    let sequences: Vec<&str> = sent.split_terminator('\x07').collect();
    assert_eq!(sequences.len(), 8);
    assert!(sequences.iter().all(|sequence| sequence.starts_with("\x1b]4;")), "{sent:?}");
}

#[test]
fn real_pixels_meet_their_targets() {
    let file = include_bytes!("../../sample-art/lighthouse.pkm");
    let lighthouse = dacpaint::codec::decode(file).unwrap().document;

    let kitty = images::costs(&lighthouse, true, 1);
    assert!(kitty.first_frame <= 32_000, "{kitty:?}");
    assert!(kitty.moving <= 100, "{kitty:?}");
    assert!(kitty.painting <= 250, "{kitty:?}");
    assert!(kitty.panning_down <= 2500, "{kitty:?}");
    assert!(kitty.panning_right <= 2500, "{kitty:?}");
    assert!(kitty.nudging <= 8000, "{kitty:?}");
    assert_eq!(kitty.idle, 0);

    let sixel = images::costs(&lighthouse, false, 1);
    assert!(sixel.first_frame <= 150_000, "{sixel:?}");
    assert!(sixel.moving <= 1200, "{sixel:?}");
    assert!(sixel.painting <= 800, "{sixel:?}");
    assert!(sixel.panning_down <= 7000, "{sixel:?}");
    assert!(sixel.nudging <= sixel.first_frame, "{sixel:?}");
    assert_eq!(sixel.idle, 0);
}
