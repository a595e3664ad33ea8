//! What real pixels cost, on a canvas of 1600×765.

use dacpaint::internal::Headless;
use dacpaint::picture::Document;

/// The bytes of a frame that are images, or put the cursor where one goes.
pub fn image_bytes(frame: &[u8]) -> usize {
    let (mut total, mut going) = (0, 0);
    for sequence in frame.split(|&byte| byte == 0x1b) {
        match sequence {
            [b'_' | b'P', ..] => total += going + 1 + sequence.len(),
            [b'\\', ..] => total += 2,
            _ => {}
        }
        going = if sequence.ends_with(b"H") { 1 + sequence.len() } else { 0 };
    }
    total
}

/// The worst of each action, but for panning the mean.
#[derive(Debug)]
pub struct Costs {
    pub first_frame: usize,
    pub moving: usize,
    pub painting: usize,
    pub panning_down: usize,
    pub panning_right: usize,
    pub nudging: usize,
    pub idle: usize,
}

fn steps(editor: &mut Headless, lines: &[&str]) -> Vec<usize> {
    let step = |line: &&str| {
        editor.run(line).unwrap();
        image_bytes(&editor.frame())
    };
    lines.iter().map(step).collect()
}

fn worst(editor: &mut Headless, lines: &[&str], times: usize) -> usize {
    steps(editor, &lines.repeat(times)).into_iter().max().unwrap()
}

/// Measures with the picture whole, and at zoom 1. Each action is done 2 or 4 `times` over.
pub fn costs(document: &Document, kitty: bool, times: usize) -> Costs {
    let [whole, near] = ["zoom fit", "zoom 1"].map(|zoom| {
        let mut editor = Headless::new(document.clone(), 200, 50, "truecolor", "lower").unwrap();
        editor.use_graphics(kitty);
        editor.stock_cells();
        editor.run(&format!("{zoom}; goto 150 90; center")).unwrap();
        let first_frame = image_bytes(&editor.frame());
        let moving = worst(&mut editor, &["move 1 0", "move 0 1"], times);
        let painting =
            (0..2 * times).map(|_| steps(&mut editor, &["move 1 1", "pixel"])[1]).max().unwrap();
        steps(&mut editor, &["move 3 0; pick; palette-panel"]);
        let nudging = worst(&mut editor, &["nudge r -1", "nudge r 1"], times);
        steps(&mut editor, &["palette-panel; goto 0 0"]);
        let mut mean =
            |line| steps(&mut editor, &vec![line; 4 * times]).iter().sum::<usize>() / (4 * times);
        let (panning_down, panning_right) = (mean("pan 0 1"), mean("pan 1 0"));
        Costs {
            first_frame,
            moving,
            painting,
            panning_down,
            panning_right,
            nudging,
            idle: editor.frame().len(),
        }
    });
    Costs {
        first_frame: whole.first_frame.max(near.first_frame),
        moving: whole.moving.max(near.moving),
        painting: whole.painting.max(near.painting),
        nudging: whole.nudging.max(near.nudging),
        ..near
    }
}
