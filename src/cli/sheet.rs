//! `dacpaint sheet`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::options::{Input, Output, Target};
use super::report::{Failure, Result};
use crate::codec::atlas::{self, Atlas, Layout, Source};
use crate::codec::{Format, WriteOptions};
use crate::picture::{Document, Layer, Role};
use crate::store::gate::{self, Intent, OverwritePolicy, Sources};
use crate::store::{self, File, Stamp};

#[derive(Args)]
#[command(after_help = "Example: dacpaint sheet hero.aseprite -o hero.png --data hero.json --pack")]
pub struct Sheet {
    /// The sprites; their frames go on the sheet in this order
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The sheet to write
    #[arg(short, long, value_name = "OUT")]
    out: PathBuf,
    /// Write where the frames are, with durations, tags and slices, as Aseprite's JSON
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,
    /// List the frames in an array instead of a hash
    #[arg(long, requires = "data")]
    array: bool,
    /// Put so many frames in a row [default: all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    columns: Option<u32>,
    /// Pack the frames into about a square
    #[arg(long, conflicts_with = "columns")]
    pack: bool,
    /// Leave so many pixels between frames
    #[arg(long, value_name = "N", default_value_t = 0)]
    padding: u16,
    /// Repeat each frame's edge around it
    #[arg(long)]
    extrude: bool,
    /// Cut away each frame's transparent border
    #[arg(long)]
    trim: bool,
    /// Store equal frames once
    #[arg(long)]
    merge_duplicates: bool,
    /// Take only the frames of this tag
    #[arg(long, value_name = "NAME")]
    tag: Option<String>,
    /// Take only this layer or group, even if it is hidden; may be repeated
    #[arg(long, value_name = "NAME")]
    layer: Vec<String>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    input: Input,
}

fn has_name(layer: &Layer, name: &str) -> bool {
    layer.name == name || layer.groups.iter().any(|group| group.name == name)
}

impl Sheet {
    pub fn run(self) -> Result {
        let sources: Vec<Source> =
            self.files.iter().map(|path| self.source(path)).collect::<Result<_>>()?;
        let layers = || sources.iter().flat_map(|source| &source.document.stack.layers);
        if let Some(name) =
            self.layer.iter().find(|name| !layers().any(|layer| has_name(layer, name)))
        {
            return Err(format!("there is no layer “{name}”").into());
        }
        let layout = if self.pack {
            Layout::Packed
        } else {
            Layout::Columns(self.columns.map_or(usize::MAX, |columns| columns as usize))
        };
        let atlas = Atlas::new(
            &sources,
            &atlas::Options {
                layout,
                padding: self.padding,
                scale: self.output.scale.unwrap_or(1),
                trim: self.trim,
                extrude: self.extrude,
                merge_duplicates: self.merge_duplicates,
                tag: self.tag.clone(),
            },
        )?;

        let format = match self.output.format {
            Some(Target::Picture(format)) => format,
            Some(Target::Sound(format)) => {
                return Err(format!("a sheet does not convert to {format}").into());
            }
            None if store::is_stream(&self.out) => Format::PNG,
            None => store::format_for(&self.out, None)?,
        };
        let options = WriteOptions { layout: self.output.layout, ..WriteOptions::default() };
        let mut outputs = vec![gate::Output::picture(
            &self.out,
            &atlas.picture,
            format,
            &options,
            Intent::Extract,
        )?];
        if let Some(path) = &self.data {
            if File::named(path).is_at(&self.out) {
                return Err(Failure::Usage("the sheet and its data need different names".into()));
            }
            outputs.push(gate::Output::from_bytes(
                path,
                atlas.to_json(&self.image_name(path), self.array),
                Vec::new(),
            ));
        }
        for path in self.files.iter().filter(|_| !self.output.force) {
            let file = File { stamp: Stamp::of(path), was_read: true, ..File::named(path) };
            let sources = Sources { own: Some(&file), other: None };
            if let Some(objection) = outputs
                .iter()
                .find_map(|output| output.conflict(sources, OverwritePolicy::SpareSources))
            {
                return Err(format!("{objection}; --force overwrites it anyway").into());
            }
        }
        outputs.iter().try_for_each(|output| self.output.write(output, None))
    }

    /// The sheet as its data names it: from the data's folder if it is below that, and else by its name alone.
    fn image_name(&self, data: &Path) -> String {
        let below = data
            .parent()
            .and_then(|folder| self.out.strip_prefix(folder).ok())
            .filter(|path| path.is_relative());
        below
            .unwrap_or(Path::new(self.out.file_name().unwrap_or_default()))
            .to_string_lossy()
            .into()
    }

    fn source(&self, path: &Path) -> Result<Source> {
        let read = self.input.load(path)?;
        let mut document: Document = read.document;
        if !self.layer.is_empty() {
            self.keep_layers(&mut document);
        }
        let partial = read
            .has_lost_alpha
            .then(|| "it has partly transparent pixels, which a palette cannot show".to_owned());
        if let Some(reason) =
            atlas::unsupported_blending(&document).or(partial).filter(|_| !self.output.force)
        {
            return Err(format!(
                "{}: {reason}; --force goes ahead without",
                store::display_path(path)
            )
            .into());
        }
        let is_ambiguous =
            self.files.iter().any(|other| other != path && other.file_stem() == path.file_stem());
        let name =
            if is_ambiguous { path.as_os_str() } else { path.file_stem().unwrap_or_default() };
        Ok(Source { name: name.to_string_lossy().into(), document })
    }

    fn keep_layers(&self, document: &mut Document) {
        for layer in &mut document.stack.layers {
            layer.hidden = !self.layer.iter().any(|name| has_name(layer, name));
            if layer.role == Role::Reference {
                layer.role = Role::Plain;
            }
        }
        // Without its bottom layer, an opaque picture is clear where the others are.
        if document.stack.layers[0].hidden {
            document.meta.transparent = Some(document.clear_index());
        }
    }
}
