//! How many bytes of images each action costs, on a canvas of 1600×765 real pixels.

use dacpaint::internal::Headless;
use dacpaint::picture::Document;

const ESC: u8 = 0x1b;

/// Counts the bytes of a frame that are images, or that put the cursor where one goes.
pub fn image_bytes(frame: &[u8]) -> usize {
    let mut total = 0;
    let mut preceding_move = 0;
    for sequence in frame.split(|&byte| byte == ESC) {
        let length = 1 + sequence.len();
        match sequence {
            // The start of a kitty command or of a sixel image.
            [b'_' | b'P', ..] => total += preceding_move + length,
            // The two bytes that end either. What follows them is no part of the image.
            [b'\\', ..] => total += 2,
            _ => {}
        }
        preceding_move = if sequence.ends_with(b"H") { length } else { 0 };
    }
    total
}

/// The bytes that each action costs at worst, but for panning on average.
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

/// Measures with the picture fitted and at zoom 1, by the kitty protocol or else by sixel. Panning
/// and idling count only at zoom 1. Each action is done 2 or 4 `times` over.
pub fn costs(document: &Document, kitty: bool, times: usize) -> Costs {
    let fitted = costs_at_zoom(document, kitty, "fit", times);
    let unzoomed = costs_at_zoom(document, kitty, "1", times);
    Costs {
        first_frame: fitted.first_frame.max(unzoomed.first_frame),
        moving: fitted.moving.max(unzoomed.moving),
        painting: fitted.painting.max(unzoomed.painting),
        nudging: fitted.nudging.max(unzoomed.nudging),
        ..unzoomed
    }
}

fn costs_at_zoom(document: &Document, kitty: bool, zoom: &str, times: usize) -> Costs {
    let editor = &mut Headless::new(document.clone(), 200, 50, "truecolor", "lower").unwrap();
    editor.use_graphics(kitty);
    editor.stock_cells();
    let first_frame = cost(editor, &format!("zoom {zoom}; goto 150 90; center"));
    let moving = worst_cost(editor, &["move 1 0", "move 0 1"].repeat(times));

    let mut painting = 0;
    for _ in 0..2 * times {
        cost(editor, "move 1 1");
        painting = painting.max(cost(editor, "pixel"));
    }

    cost(editor, "move 3 0; pick; palette-panel");
    let nudging = worst_cost(editor, &["nudge r -1", "nudge r 1"].repeat(times));

    cost(editor, "palette-panel; goto 0 0");
    let panning_down = mean_cost(editor, "pan 0 1", 4 * times);
    let panning_right = mean_cost(editor, "pan 1 0", 4 * times);

    let idle = editor.frame().len();
    Costs { first_frame, moving, painting, panning_down, panning_right, nudging, idle }
}

/// Runs a command line, and counts the image bytes of the frame that follows.
fn cost(editor: &mut Headless, line: &str) -> usize {
    editor.run(line).unwrap();
    image_bytes(&editor.frame())
}

fn worst_cost(editor: &mut Headless, lines: &[&str]) -> usize {
    let mut worst = 0;
    for line in lines {
        worst = worst.max(cost(editor, line));
    }
    worst
}

fn mean_cost(editor: &mut Headless, line: &str, times: usize) -> usize {
    let mut total = 0;
    for _ in 0..times {
        total += cost(editor, line);
    }
    total / times
}
