//! The time of a whole `dacpaint sheet --pack`, for 1,000 frames of 64×64 and for ten such files.
//!
//!     cargo bench --bench sheet

#[path = "../tests/support/mod.rs"]
mod support;

use std::iter;
use std::time::{Duration, Instant};

use support::{Home, pictures};

const FRAMES_PER_FILE: usize = 1000;
const RUNS: usize = 5;

fn main() {
    let home = Home::new();
    home.write("draw.txt", drawing_script());
    home.run(&["run", "--script", "draw.txt", "-o", "a.ase"]).ok();

    for file_count in [1, 10] {
        let mut arguments = vec!["sheet", "--pack", "-o", "s.png", "--data", "s.json"];
        arguments.extend(iter::repeat_n("a.ase", file_count));

        let mut worst = Duration::ZERO;
        for _ in 0..RUNS {
            let start = Instant::now();
            home.run(&arguments).ok();
            worst = worst.max(start.elapsed());
        }
        let frame_count = FRAMES_PER_FILE * file_count;
        println!("{frame_count} frames: at worst {worst:.2?} in {RUNS} runs");
    }
}

/// A script that draws a random disc and some spray on each frame.
fn drawing_script() -> String {
    let mut random = pictures::random(7);
    let mut script = String::from("new 64 64 db16 clear; spray size 20 90\n");
    for _ in 0..FRAMES_PER_FILE {
        let x = 12 + random() % 40;
        let y = 12 + random() % 40;
        let radius = 4 + random() % 24;
        let color = random() % 16;
        script += &format!("color {color}; circle {x} {y} {radius} filled; ");
        script += "color 15; spray 32 32; outline; frame add\n";
    }
    // The frame that was added last has not been drawn on.
    script += "frame delete";
    script
}
