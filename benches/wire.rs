//! Bytes on the wire, beside ratatui's stock backend.
//!
//!     cargo bench --bench wire -- [PICTURE...]

#[path = "../tests/support/mod.rs"]
mod support;

use dacpaint::internal::Headless;
use dacpaint::picture::Document;
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;

const VARIANTS: [(&str, &str); 4] =
    [("truecolor", "lower"), ("truecolor", "mixed"), ("palette", "lower"), ("palette", "mixed")];

fn editor(document: &Document, (color, blocks): (&str, &str)) -> Headless {
    let mut editor = Headless::new(document.clone(), 200, 50, color, blocks).unwrap();
    editor.stock_cells();
    editor.run("zoom 1; center").unwrap();
    editor
}

fn stock_bytes(before: &Buffer, after: &Buffer) -> usize {
    let mut bytes = Vec::new();
    CrosstermBackend::new(&mut bytes).draw(before.diff(after).into_iter()).unwrap();
    bytes.len()
}

fn actions() {
    println!(
        "Worst of 20, on a dithered 320×200 picture:\n{:28}{:>10}{:>10}",
        "", "dacpaint", "stock"
    );
    for (name, color, setup, lines) in [
        ("move the cursor", "truecolor", "", ["move 1 0", "move 0 1"]),
        ("paint a pixel", "truecolor", "", ["pixel", "erase"]),
        ("move with the pen down", "truecolor", "pen-down", ["move 1 0", "move 0 1"]),
        ("pan one row", "truecolor", "", ["pan 0 1", "pan 0 -1"]),
        ("pan one column", "truecolor", "", ["pan 1 0", "pan -1 0"]),
        ("nudge a colour", "truecolor", "pick; palette-panel", ["nudge r -1", "nudge r 1"]),
        ("…with --color palette", "palette", "pick; palette-panel", ["nudge r -1", "nudge r 1"]),
    ] {
        let mut editor = editor(&support::pictures::dithered(320, 200), (color, "lower"));
        editor.run(setup).unwrap();
        editor.frame();
        let (mut ours, mut stock) = (0, 0);
        for line in lines.repeat(10) {
            let before = editor.stock_cells().clone();
            editor.run(line).unwrap();
            ours = ours.max(editor.frame().len());
            stock = stock.max(stock_bytes(&before, editor.stock_cells()));
        }
        println!("{name:28}{ours:10}{stock:10}");
    }
}

fn full_frames(paths: &[String]) {
    println!(
        "\nA full frame, as a share of the stock backend's:\n{:28}{:>10} default   mixed palette    both",
        "", "stock"
    );
    let mut logarithms = [0.0; 4];
    for path in paths {
        let document = dacpaint::codec::decode(&std::fs::read(path).unwrap()).unwrap().document;
        let cells = editor(&document, VARIANTS[0]).stock_cells().clone();
        let stock = stock_bytes(&Buffer::empty(cells.area), &cells);
        print!("{:28}{stock:10}", path.rsplit('/').next().unwrap());
        for (variant, sum) in VARIANTS.into_iter().zip(&mut logarithms) {
            let share = editor(&document, variant).frame().len() as f64 / stock as f64;
            *sum += share.ln();
            print!("{share:8.3}");
        }
        println!();
    }
    println!(
        "{:38}{}",
        "geometric mean",
        logarithms.map(|sum| format!("{:8.3}", (sum / paths.len() as f64).exp())).concat()
    );
}

fn main() {
    crossterm::style::force_color_output(true);
    actions();
    let paths: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    if !paths.is_empty() {
        full_frames(&paths);
    }
}
