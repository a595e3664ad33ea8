//! The time of a whole `dacpaint sheet --pack`, for 1,000 frames of 64×64 and for ten such files.
//!
//!     cargo bench --bench sheet

#[path = "../tests/support/mod.rs"]
mod support;

use std::time::Instant;

use support::{Home, pictures};

fn main() {
    let (home, mut next) = (Home::new(), pictures::random(7));
    let frame = |_| {
        let [x, y, radius, color] = [40, 40, 24, 16].map(|limit| next() % limit);
        format!(
            "color {color}; circle {} {} {} filled; color 15; spray 32 32; outline; frame add\n",
            x + 12,
            y + 12,
            radius + 4
        )
    };
    home.write(
        "draw.txt",
        "new 64 64 db16 clear; spray size 20 90\n".to_owned()
            + &(0..1000).map(frame).collect::<String>()
            + "frame delete",
    );
    home.run(&["run", "--script", "draw.txt", "-o", "a.ase"]).ok();
    for files in [1, 10] {
        let arguments =
            [&["sheet", "--pack", "-o", "s.png", "--data", "s.json"], &vec!["a.ase"; files][..]]
                .concat();
        let time = |_| {
            let start = Instant::now();
            home.run(&arguments).ok();
            start.elapsed()
        };
        println!(
            "{} frames: at worst {:.2?} in 5 runs",
            1000 * files,
            (0..5).map(time).max().unwrap()
        );
    }
}
