//! How many bytes are sent to the terminal, beside what ratatui's stock backend would send.
//!
//!     cargo bench --bench wire -- [PICTURE...]

#[path = "../tests/support/mod.rs"]
mod support;

use dacpaint::internal::Headless;
use dacpaint::picture::Document;
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;
use support::pictures;

/// The values of `--color` and `--blocks`.
#[derive(Clone, Copy)]
struct Flags {
    color: &'static str,
    blocks: &'static str,
}

const DEFAULT_FLAGS: Flags = Flags { color: "truecolor", blocks: "lower" };
const PALETTE_FLAGS: Flags = Flags { color: "palette", blocks: "lower" };

/// The flags for each column of the table of full frames, and the headings of those columns.
const COLUMN_FLAGS: [Flags; 4] = [
    DEFAULT_FLAGS,
    Flags { color: "truecolor", blocks: "mixed" },
    PALETTE_FLAGS,
    Flags { color: "palette", blocks: "mixed" },
];
const COLUMN_HEADINGS: &str = " default   mixed palette    both";

/// Something that the user does over and over.
struct Action {
    name: &'static str,
    flags: Flags,
    /// A command line that is run first, and whose bytes are not counted.
    setup: &'static str,
    /// Two command lines that are run by turns.
    lines: [&'static str; 2],
}

const ACTIONS: [Action; 7] = [
    Action {
        name: "move the cursor",
        flags: DEFAULT_FLAGS,
        setup: "",
        lines: ["move 1 0", "move 0 1"],
    },
    Action { name: "paint a pixel", flags: DEFAULT_FLAGS, setup: "", lines: ["pixel", "erase"] },
    Action {
        name: "move with the pen down",
        flags: DEFAULT_FLAGS,
        setup: "pen-down",
        lines: ["move 1 0", "move 0 1"],
    },
    Action { name: "pan one row", flags: DEFAULT_FLAGS, setup: "", lines: ["pan 0 1", "pan 0 -1"] },
    Action {
        name: "pan one column",
        flags: DEFAULT_FLAGS,
        setup: "",
        lines: ["pan 1 0", "pan -1 0"],
    },
    Action {
        name: "nudge a colour",
        flags: DEFAULT_FLAGS,
        setup: "pick; palette-panel",
        lines: ["nudge r -1", "nudge r 1"],
    },
    Action {
        name: "…with --color palette",
        flags: PALETTE_FLAGS,
        setup: "pick; palette-panel",
        lines: ["nudge r -1", "nudge r 1"],
    },
];

fn main() {
    // Otherwise the stock backend sends no colours when NO_COLOR is set.
    crossterm::style::force_color_output(true);
    print_actions();

    // Cargo passes `--bench` among the arguments.
    let paths: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    if !paths.is_empty() {
        print_full_frames(&paths);
    }
}

/// Prints the most bytes that a step of each action takes.
fn print_actions() {
    println!("Worst of 20, on a dithered 320×200 picture:");
    println!("{:28}{:>10}{:>10}", "", "dacpaint", "stock");
    for action in ACTIONS {
        let mut editor = start_editor(&pictures::dithered(320, 200), action.flags);
        editor.run(action.setup).unwrap();
        editor.frame();

        let mut our_worst = 0;
        let mut stock_worst = 0;
        for line in action.lines.repeat(10) {
            let cells_before = editor.stock_cells().clone();
            editor.run(line).unwrap();
            our_worst = our_worst.max(editor.frame().len());
            stock_worst = stock_worst.max(stock_bytes(&cells_before, editor.stock_cells()));
        }
        println!("{:28}{our_worst:10}{stock_worst:10}", action.name);
    }
}

/// Prints the bytes of each picture's first frame, as a share of the stock backend's.
fn print_full_frames(paths: &[String]) {
    println!("\nA full frame, as a share of the stock backend's:");
    println!("{:28}{:>10}{COLUMN_HEADINGS}", "", "stock");

    // The geometric mean of a column comes from the sum of its logarithms.
    let mut log_sums = [0.0; COLUMN_FLAGS.len()];
    for path in paths {
        let file = std::fs::read(path).unwrap();
        let document = dacpaint::codec::decode(&file).unwrap().document;
        let cells = start_editor(&document, DEFAULT_FLAGS).stock_cells().clone();
        let stock = stock_bytes(&Buffer::empty(cells.area), &cells);

        let file_name = path.rsplit('/').next().unwrap();
        print!("{file_name:28}{stock:10}");
        for (column, flags) in COLUMN_FLAGS.into_iter().enumerate() {
            let ours = start_editor(&document, flags).frame().len();
            let share = ours as f64 / stock as f64;
            log_sums[column] += share.ln();
            print!("{share:8.3}");
        }
        println!();
    }

    print!("{:38}", "geometric mean");
    for log_sum in log_sums {
        let mean = (log_sum / paths.len() as f64).exp();
        print!("{mean:8.3}");
    }
    println!();
}

/// An editor of 200×50 cells at zoom 1, which has not sent a frame yet.
fn start_editor(document: &Document, flags: Flags) -> Headless {
    let mut editor = Headless::new(document.clone(), 200, 50, flags.color, flags.blocks).unwrap();
    // Drawing tells the view how large the canvas is, which centring needs.
    editor.stock_cells();
    editor.run("zoom 1; center").unwrap();
    editor
}

/// How many bytes the stock backend sends to turn one screen into another.
fn stock_bytes(before: &Buffer, after: &Buffer) -> usize {
    let changed_cells = before.diff(after);
    let mut bytes = Vec::new();
    CrosstermBackend::new(&mut bytes).draw(changed_cells.into_iter()).unwrap();
    bytes.len()
}
