//! `dacpaint info`.

use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use super::options::Input;
use super::report::{self, Result};
use super::sound;
use crate::codec::Decoded;
use crate::picture::{Cycle, Depth, Size};
use crate::store;
use crate::vga::Mode;

#[derive(Args)]
pub struct Info {
    /// The file, or - for standard input
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

impl Info {
    pub fn run(self) -> Result {
        let bytes = store::read(&self.file, store::LARGEST_MEGABYTES)?;
        if let Some(sound) = sound::decode(&self.file, &bytes)? {
            return sound::describe(&sound, self.json);
        }
        let read = self.input.decode(&self.file, &bytes)?;
        if self.json {
            report::print_json(&as_json(&read))
        } else {
            report::print(report::table(&facts(&read)))
        }
    }
}

fn used_colors(read: &Decoded) -> usize {
    read.document.usage().iter().filter(|&&pixels| pixels > 0).count()
}

fn as_json(read: &Decoded) -> Value {
    let (document, meta) = (&read.document, &read.document.meta);
    let size = read.format.keeps().pixels.then(|| document.size());
    let cycle = |cycle: &Cycle| json!({"first": cycle.range.first, "last": cycle.range.last, "speed": cycle.steps_a_second(), "reverse": cycle.reverse});
    json!({
        "format": read.format.name(),
        "width": size.map(Size::width),
        "height": size.map(Size::height),
        "frames": document.frame_count(),
        "layers": document.layer_count(),
        "comment": meta.comment,
        "colors": document.palette.len(),
        "used_colors": size.map(|_| used_colors(read)),
        "transparent": meta.transparent,
        "background": meta.background,
        "screen": meta.screen.map(|(width, height)| json!({"width": width, "height": height})),
        "grid": meta.grid.map(|cell| json!({"width": cell.width(), "height": cell.height()})),
        "cycles": meta.moving_cycles().map(cycle).collect::<Value>(),
        "palette": document.palette.colors().iter().map(ToString::to_string).collect::<Value>(),
        "warnings": read.warnings,
    })
}

fn facts(read: &Decoded) -> Vec<(&'static str, String)> {
    let (document, meta) = (&read.document, &read.document.meta);
    let mode =
        Mode::find(document.size()).map_or_else(String::new, |mode| format!(" ({})", mode.kind()));
    let bits = if document.palette.colors().iter().all(|&color| Depth::VGA.is_exact(color)) {
        6
    } else {
        8
    };
    let several = |count: usize| (count > 1).then(|| count.to_string());
    let cycles: Vec<String> = meta.moving_cycles().map(ToString::to_string).collect();
    let pixels = read.format.keeps().pixels;
    let used = if pixels { format!(", {} used", used_colors(read)) } else { String::new() };
    let facts = [
        ("Format", Some(read.format.to_string())),
        ("Size", pixels.then(|| format!("{}{mode}", document.size()))),
        ("Colours", Some(format!("{} at {bits} bits{used}", document.palette.len()))),
        ("Frames", several(document.frame_count())),
        ("Layers", several(document.layer_count())),
        ("Transparent", meta.transparent.map(|index| index.to_string())),
        ("Background", meta.background.map(|index| index.to_string())),
        ("Screen", meta.screen.map(|(width, height)| format!("{width}×{height}"))),
        ("Grid", meta.grid.map(|cell| cell.to_string())),
        ("Cycles", Some(cycles.join("; "))),
        ("Comment", Some(meta.comment.clone())),
    ];
    facts
        .into_iter()
        .filter_map(|(name, value)| Some((name, value.filter(|value| !value.is_empty())?)))
        .collect()
}
