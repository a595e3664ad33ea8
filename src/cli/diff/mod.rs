//! `dacpaint diff`.

mod compare;

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use serde_json::{Value, json};

use super::options::{Display, Input};
use super::report::{self, Failure, Result};
use super::view::Printer;
use crate::codec::atlas::{self, Atlas, Layout, Source};
use crate::codec::text::printable;
use crate::picture::{Bitmap, Document, Rgb};
use crate::store;
use compare::{Comparison, Difference};

/// For what has not changed, what has only another index, and what looks different.
const CHANGE_COLORS: [u32; 3] = [0x16171D, 0xF2C063, 0xFF3050];

#[derive(Args)]
#[command(
    after_help = "The status is 0 if they are the same, 1 if they differ, and 2 for trouble."
)]
pub struct Diff {
    /// The two pictures; or the arguments that git gives an external diff
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    display: Display,
    #[command(flatten)]
    input: Input,
}

impl Diff {
    pub fn run(self) -> ExitCode {
        let result = match &self.files[..] {
            [old, new] => self.compare(old, new),
            // git stops at any status but 0, so a picture that cannot be read only gets its message.
            [name, old, _, _, new, _, _] | [_, old, _, _, new, _, _, name, _] => {
                let heading = if self.json {
                    String::new()
                } else {
                    format!("{}\n", store::display_path(name))
                };
                report::print(heading)
                    .and_then(|()| self.compare(old, new))
                    .map_err(|failure| failure.report())
                    .ok();
                Ok(false)
            }
            [unmerged] if std::env::var_os("GIT_DIFF_PATH_TOTAL").is_some() => {
                report::print(format!("{} is not merged\n", store::display_path(unmerged)))
                    .map(|()| false)
            }
            _ => Err(Failure::Usage("diff takes two pictures".into())),
        };
        ExitCode::from(result.map_or_else(
            |failure| {
                failure.report();
                2
            },
            u8::from,
        ))
    }

    /// None for the side of a file that was added or deleted.
    fn load(&self, path: &Path) -> Result<Option<Document>> {
        if path == Path::new("/dev/null") {
            Ok(None)
        } else {
            Ok(Some(self.input.load(path)?.document))
        }
    }

    /// Prints what differs, and tells whether anything does.
    fn compare(&self, old: &Path, new: &Path) -> Result<bool> {
        let (old, new) = (self.load(old)?, self.load(new)?);
        let comparison = match (&old, &new) {
            (Some(old), Some(new)) => compare::compare(old, new),
            (None, None) => Comparison { differences: Vec::new(), is_visible: false },
            (Some(only), None) | (None, Some(only)) => {
                let kind = if old.is_some() { "deleted" } else { "added" };
                let text = format!(
                    "{kind}: {}, {}",
                    only.size(),
                    crate::codec::text::count(only.frame_count(), "frame")
                );
                Comparison { differences: vec![compare::plain(kind, text)], is_visible: true }
            }
        };
        let differences = &comparison.differences;
        if self.json {
            report::print_json(
                &json!({"same": differences.is_empty(), "visible": comparison.is_visible, "differences": differences.iter().map(as_json).collect::<Value>()}),
            )?;
        } else if !differences.is_empty() {
            let verdict = match (
                comparison.is_visible,
                differences.iter().any(|difference| difference.kind == "indices"),
            ) {
                (true, _) => "looks different",
                (false, true) => "looks the same, but indices moved",
                (false, false) => "looks the same",
            };
            let lines: String = differences
                .iter()
                .map(|difference| format!("  {}\n", printable(&difference.text)))
                .collect();
            report::print(format!("{verdict}\n{lines}"))?;
            if std::io::stdout().is_terminal() {
                self.show(old.as_ref(), new.as_ref(), differences)?;
            }
        }
        Ok(!differences.is_empty())
    }

    /// Before, after and the difference, of the first frame that looks different or else has one.
    fn show(
        &self,
        old: Option<&Document>,
        new: Option<&Document>,
        differences: &[Difference],
    ) -> Result {
        let printer = Printer::new(&self.display, false);
        let (Some(old), Some(new)) = (old, new) else {
            return old.or(new).map_or(Ok(()), |only| printer.print(only));
        };
        let first_of = |kind| differences.iter().find(|difference| difference.kind == kind)?.frame;
        let Some(frame) = first_of("pixels").or_else(|| first_of("indices")) else { return Ok(()) };
        let flat = |document: &Document| {
            let mut flat =
                Document::new(Bitmap::clone(&document.flatten(frame)), document.palette.clone());
            flat.meta.transparent = document.transparent();
            flat
        };
        let changes = Document::new(
            compare::changes(old, new, frame),
            CHANGE_COLORS.map(Rgb::hex).into_iter().collect(),
        );
        let mut panels = [flat(old), flat(new), changes]
            .map(|document| Source { name: String::new(), document });
        // The gaps are clear, if a colour can be spared for that.
        panels[2].document.meta.transparent = Some(255);
        report::print(
            "before, after, and the difference: red looks different, and yellow has another index\n",
        )?;
        let options = atlas::Options {
            layout: Layout::Columns(3),
            padding: 2,
            scale: 1,
            trim: false,
            extrude: false,
            merge_duplicates: false,
            tag: None,
        };
        match Atlas::new(&panels, &options) {
            Ok(together) => printer.print(&together.picture),
            Err(_) => panels.iter().try_for_each(|panel| printer.print(&panel.document)),
        }
    }
}

fn as_json(difference: &Difference) -> Value {
    json!({
        "kind": difference.kind,
        "text": difference.text,
        "frame": difference.frame.map(|frame| frame + 1),
        "layer": difference.layer.map(|layer| layer + 1),
        "count": difference.count,
        "box": difference.area.map(report::rect_json),
    })
}
