//! The time that editing commands take.
//!
//!     cargo bench --bench editing

#[path = "../tests/support/mod.rs"]
mod support;

use std::time::Instant;

use dacpaint::internal::Headless;
use dacpaint::picture::Document;
use support::pictures;

const RUNS: usize = 15;

/// Prints the median time of each line, which is undone after every run.
fn measure(title: &str, document: &Document, setup: &str, lines: &[&str]) {
    println!("{title}");
    for line in lines {
        let mut editor = Headless::new(document.clone(), 200, 50, "truecolor", "lower").unwrap();
        editor.run(setup).unwrap();
        let mut times = [(); RUNS].map(|()| {
            let start = Instant::now();
            editor.run(line).unwrap();
            let took = start.elapsed();
            editor.run("undo").ok();
            took
        });
        times.sort();
        println!("  {line:44}{:9.3} ms", times[RUNS / 2].as_secs_f64() * 1e3);
    }
}

fn main() {
    #[rustfmt::skip]
    measure("Palette, on a dithered 1024×768 picture", &pictures::dithered(1024, 768), "palette copy 0-9 10", &[
        "nudge all 1 0-255", "palette spread 0-255 oklab", "palette swap 1 200", "palette move 0-15 100",
        "palette sort hue", "palette sort usage", "palette merge", "palette drop-unused",
        "palette reduce 16", "palette reduce 16 floyd-steinberg",
        "palette remap vga", "palette remap vga ordered", "palette remap vga floyd-steinberg",
    ]);

    let plain = |side| pictures::from_fn(side, side, |_, _| 0);
    measure(
        "A plain 4096×4096 picture",
        &plain(4096),
        "",
        &["fill 9 9", "line -2000000000 0 2000000000 4000"],
    );
    let maze = pictures::from_fn(4096, 4096, |x, y| {
        u32::from(x % 2 == 1 && y != if x % 4 == 1 { 0 } else { 4095 })
    });
    measure("A 4096×4096 maze of one-pixel corridors", &maze, "", &["fill 0 0"]);
    let rules =
        ["rules zx", "rules c64-multicolor", "rules msx2", "rules gbc", "rules nes", "rules gba"];
    measure("Checking a dithered 4096×4096 picture", &pictures::dithered(4096, 4096), "", &rules);
    measure(
        "Smoothing 1024×768, and a brush",
        &pictures::dithered(1024, 768),
        "smooth",
        &["rect 0 0 1023 767 filled", "brush size 1; brush larger 999"],
    );
    for side in [128, 4096] {
        measure(
            &format!("A stroke on {side}×{side}"),
            &plain(side),
            "brush round 5; pixel 0 99",
            &["press 9 9; drag 99 60; drag 20 99; release"],
        );
    }
}
