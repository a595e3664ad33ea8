//! `dacpaint check`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use serde_json::{Value, json};

use super::report::{self, Result};
use crate::codec::text::count;
use crate::codec::{Decoded, ReadOptions};
use crate::machine::{self, Fault, Machine, Survey};
use crate::picture::{Depth, Document, Palette, Point, Rect};
use crate::store;

#[derive(Args)]
#[command(
    after_help = "Each fault is a line FILE:X,Y: what is wrong. The status is 1 if there is any."
)]
pub struct Check {
    /// The pictures
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The machine whose rules they have to keep [default: that of a file's format]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = clap::builder::PossibleValuesParser::new(Machine::names()))]
    rules: Option<String>,
    /// The palette that they have to use, index for index
    #[arg(long, value_name = "FILE|NAME")]
    palette: Option<PathBuf>,
    /// The most different 8×8 tiles that each may have
    #[arg(long, value_name = "N")]
    max_tiles: Option<usize>,
    /// Print JSON: a list with an object for each file
    #[arg(long)]
    json: bool,
}

/// A file's faults, each with its frame, and the most tiles of any frame.
#[derive(Default)]
struct Verdict {
    faults: Vec<(usize, Fault)>,
    tiles: Option<usize>,
}

impl Check {
    pub fn run(self) -> ExitCode {
        match self.check_all() {
            Ok(passes) => ExitCode::from(u8::from(!passes)),
            Err(failure) => failure.report(),
        }
    }

    fn check_all(&self) -> Result<bool> {
        let master =
            self.palette.as_deref().map(store::load_palette).transpose()?.map(|loaded| loaded.0);
        let (mut passes, mut objects) = (true, Vec::new());
        let result = report::for_each_file(&self.files, |path| {
            let read = store::load(path, &ReadOptions::default())?;
            report::warn_about(path, &read.warnings);
            if read.was_truecolor {
                report::warn_about(
                    path,
                    &["the file has no indices, so its colours were numbered as they appear"
                        .into()],
                );
            }
            let Verdict { faults, tiles } = self.verdict(path, &read, master.as_ref())?;
            passes &= faults.is_empty();
            if self.json {
                let fault = |(frame, Fault { area, text }): &(usize, Fault)| json!({"x": area.min.x, "y": area.min.y, "frame": frame + 1, "message": text});
                objects.push(json!({"file": path.to_string_lossy(), "tiles": tiles, "faults": faults.iter().map(fault).collect::<Value>()}));
                return Ok(());
            }
            let (name, is_animated) = (store::shown(path), read.document.frame_count() > 1);
            let line = |(frame, fault): &(usize, Fault)| {
                if is_animated {
                    format!("{name}:{fault}, in frame {}\n", frame + 1)
                } else {
                    format!("{name}:{fault}\n")
                }
            };
            report::print(faults.iter().map(line).collect::<String>())
        });
        if self.json {
            report::print_json(&objects.into())?;
        }
        result.map(|()| passes)
    }

    fn verdict(
        &self,
        path: &Path,
        Decoded { document, format, .. }: &Decoded,
        master: Option<&Palette>,
    ) -> Result<Verdict> {
        let (machine, mut verdict) = (
            self.rules.as_deref().and_then(Machine::named).or(format.keeps().machine),
            Verdict::default(),
        );
        if machine.is_none() && master.is_none() && self.max_tiles.is_none() {
            return Err(format!(
                "{}: there is nothing to check; give --rules, --palette or --max-tiles",
                store::shown(path)
            )
            .into());
        }
        let rules = machine.or(self.max_tiles.map(|_| &machine::ANY)).map(|machine| Machine {
            most_tiles: self.max_tiles.or(machine.most_tiles),
            ..*machine
        });
        for (frame, survey) in rules.iter().flat_map(|&rules| {
            (0..document.frame_count())
                .map(move |frame| (frame, Survey::new(rules, document, frame)))
        }) {
            verdict.faults.extend(survey.faults().map(|fault| (frame, fault)));
            verdict.tiles = verdict.tiles.max(survey.tile_count());
        }
        if let Some(depth) = machine.and_then(|machine| machine.depth) {
            let rounded =
                document.palette.colors().iter().filter(|&&color| !depth.is_exact(color)).count();
            if rounded > 0 {
                report::warn_about(
                    path,
                    &[format!(
                        "the machine rounds {} to {} bits",
                        count(rounded, "colour"),
                        depth.bits()
                    )],
                );
            }
        }
        verdict.faults.extend(master.into_iter().flat_map(|master| strays(document, master)));
        Ok(verdict)
    }
}

/// The entries that are not the master palette's, each where it is first used.
fn strays(document: &Document, master: &Palette) -> Vec<(usize, Fault)> {
    let (own, usage) = (&document.palette, document.usage());
    let first_use = |index: u8| {
        (0..document.frame_count()).find_map(|frame| {
            let bitmap = document.flatten(frame);
            let place = bitmap.pixels().iter().position(|&pixel| pixel == index)?;
            Some((
                frame,
                Point::new((place % bitmap.width()) as i32, (place / bitmap.width()) as i32),
            ))
        })
    };
    let stray = |index: u8| {
        let (color, is_used) = (own[index], usage[usize::from(index)] > 0);
        // Both ways of widening six bits give the same colour.
        let is_same = |other| {
            color == other
                || (Depth::VGA.is_exact(color)
                    && Depth::VGA.is_exact(other)
                    && Depth::VGA.levels(color) == Depth::VGA.levels(other))
        };
        let text = match master.colors().get(usize::from(index)) {
            _ if !is_used && index > own.last_colored() => return None,
            Some(&other) if !is_same(other) => {
                format!("index {index} is {color}, but {other} in the master palette")
            }
            None if is_used && Some(index) != document.transparent() => format!(
                "index {index} is beyond the master palette's {}",
                count(master.len(), "colour")
            ),
            _ => return None,
        };
        let (frame, at) = is_used.then(|| first_use(index)).flatten().unwrap_or_default();
        Some((frame, Fault { area: Rect::spanning(at, at), text }))
    };
    (0..=255).filter_map(stray).collect()
}
