//! `dacpaint info`.

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::{Value, json};

use super::options::Input;
use super::report::{self, Result};
use super::sound;
use crate::codec::Decoded;
use crate::picture::{Cycle, Depth, Size, Slice, SliceKey, Tag};
use crate::store;
use crate::vga::Mode;

#[derive(Args)]
pub struct Info {
    /// The files, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print JSON: an object, or for several files a list of them
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

impl Info {
    pub fn run(self) -> Result {
        let (several, mut objects) = (self.files.len() > 1, Vec::new());
        let result = report::for_each_file(&self.files, |path| {
            let (mut object, table) = self.describe(path)?;
            if !self.json {
                let heading = report::table(&[("File", store::display_path(path))]);
                return report::print(if several { format!("{heading}{table}\n") } else { table });
            }
            if !several {
                return report::print_json(&object);
            }
            object["file"] = path.to_string_lossy().into();
            objects.push(object);
            Ok(())
        });
        if several && self.json {
            report::print_json(&objects)?;
        }
        result
    }

    /// A file's facts as JSON and as a table.
    fn describe(&self, path: &Path) -> Result<(Value, String)> {
        let bytes = store::read(path, store::MAX_PICTURE_MEGABYTES)?;
        if let Some(sound) = sound::decode(path, &bytes)? {
            return Ok(sound::describe(&sound));
        }
        let read = self.input.decode(path, &bytes)?;
        Ok(if self.json {
            (as_json(&read), String::new())
        } else {
            (Value::Null, report::table(&facts(&read)))
        })
    }
}

fn used_colors(read: &Decoded) -> usize {
    read.document.usage().iter().filter(|&&pixels| pixels > 0).count()
}

fn as_json(read: &Decoded) -> Value {
    let (document, meta) = (&read.document, &read.document.meta);
    let size = read.format.capabilities().pixels.then(|| document.size());
    let cycle = |cycle: &Cycle| json!({"first": cycle.range.first, "last": cycle.range.last, "speed": cycle.steps_per_second(), "reverse": cycle.reverse});
    let tag = |tag: &Tag| json!({"name": tag.name, "first": tag.first + 1, "last": tag.last + 1, "direction": tag.direction});
    let key = |key: &SliceKey| json!({"frame": key.frame + 1, "bounds": key.shape.map(|shape| super::report::rect_json(shape.bounds))});
    let slice = |slice: &Slice| json!({"name": slice.name, "keys": slice.keys.iter().map(key).collect::<Value>()});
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
        "origin": meta.origin.map(|at| json!({"x": at.x, "y": at.y})),
        "cycles": meta.moving_cycles().map(cycle).collect::<Value>(),
        "tags": meta.tags.iter().map(tag).collect::<Value>(),
        "slices": meta.slices.iter().map(slice).collect::<Value>(),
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
    let pixels = read.format.capabilities().pixels;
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
        ("Origin", meta.origin.map(|at| format!("{},{}", at.x, at.y))),
        (
            "Tags",
            Some(
                meta.tags
                    .iter()
                    .map(|tag| format!("{} {}", tag.name, tag.range()))
                    .collect::<Vec<_>>()
                    .join("; "),
            ),
        ),
        (
            "Slices",
            Some(meta.slices.iter().map(|slice| &*slice.name).collect::<Vec<_>>().join("; ")),
        ),
        ("Cycles", Some(cycles.join("; "))),
        ("Comment", Some(meta.comment.clone())),
    ];
    facts
        .into_iter()
        .filter_map(|(name, value)| Some((name, value.filter(|value| !value.is_empty())?)))
        .collect()
}
