//! The time that editing commands take.
//!
//!     cargo bench --bench editing

#[path = "../tests/support/mod.rs"]
mod support;

use std::time::{Duration, Instant};

use dacpaint::internal::Headless;
use dacpaint::picture::Document;
use support::pictures;

const RUNS: usize = 15;

/// Command lines that are timed on the same picture, and printed under one title.
struct Group<'a> {
    title: &'a str,
    picture: Document,
    /// A command line that is run first, and is not timed.
    setup: &'a str,
    lines: &'a [&'a str],
}

fn main() {
    measure(Group {
        title: "Palette, on a dithered 1024×768 picture",
        picture: pictures::dithered(1024, 768),
        setup: "palette copy 0-9 10",
        lines: &[
            "nudge all 1 0-255",
            "palette spread 0-255 oklab",
            "palette swap 1 200",
            "palette move 0-15 100",
            "palette sort hue",
            "palette sort usage",
            "palette merge",
            "palette drop-unused",
            "palette reduce 16",
            "palette reduce 16 floyd-steinberg",
            "palette remap vga",
            "palette remap vga ordered",
            "palette remap vga floyd-steinberg",
        ],
    });
    measure(Group {
        title: "A plain 4096×4096 picture",
        picture: plain_picture(4096),
        setup: "",
        lines: &["fill 9 9", "line -2000000000 0 2000000000 4000"],
    });
    measure(Group {
        title: "A 4096×4096 maze of one-pixel corridors",
        picture: maze_picture(4096),
        setup: "",
        lines: &["fill 0 0"],
    });
    measure(Group {
        title: "Checking a dithered 4096×4096 picture",
        picture: pictures::dithered(4096, 4096),
        setup: "",
        lines: &[
            "rules zx",
            "rules c64-multicolor",
            "rules msx2",
            "rules gbc",
            "rules nes",
            "rules gba",
        ],
    });
    measure(Group {
        title: "Smoothing 1024×768, and a brush",
        picture: pictures::dithered(1024, 768),
        setup: "smooth",
        lines: &["rect 0 0 1023 767 filled", "brush size 1; brush larger 999"],
    });
    for side in [128, 4096] {
        measure(Group {
            title: &format!("A stroke on {side}×{side}"),
            picture: plain_picture(side),
            setup: "brush round 5; pixel 0 99",
            lines: &["press 9 9; drag 99 60; drag 20 99; release"],
        });
    }
}

/// Prints the median time of each line, in an editor of its own.
fn measure(group: Group) {
    println!("{}", group.title);
    for line in group.lines {
        let picture = group.picture.clone();
        let mut editor = Headless::new(picture, 200, 50, "truecolor", "lower").unwrap();
        editor.run(group.setup).unwrap();
        let milliseconds = median_time(&mut editor, line).as_secs_f64() * 1000.0;
        println!("  {line:44}{milliseconds:9.3} ms");
    }
}

/// Times a command line, which is undone after every run.
fn median_time(editor: &mut Headless, line: &str) -> Duration {
    let mut times = Vec::with_capacity(RUNS);
    for _ in 0..RUNS {
        let start = Instant::now();
        editor.run(line).unwrap();
        times.push(start.elapsed());
        // Some lines leave nothing to undo.
        editor.run("undo").ok();
    }
    times.sort();
    times[RUNS / 2]
}

fn plain_picture(side: u32) -> Document {
    pictures::from_fn(side, side, |_, _| 0)
}

/// One corridor that winds up and down the whole picture. Every other column is a wall, with a
/// gap at the top and at the bottom by turns.
fn maze_picture(side: u32) -> Document {
    pictures::from_fn(side, side, |x, y| {
        let gap_y = if x % 4 == 1 { 0 } else { side - 1 };
        let is_wall = x % 2 == 1 && y != gap_y;
        u32::from(is_wall)
    })
}
