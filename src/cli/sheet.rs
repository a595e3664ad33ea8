//! `dacpaint sheet`: puts the frames of sprites on one picture, and describes it in JSON.

use std::path::{Path, PathBuf};

use clap::{Args, value_parser};

use super::error::{Error, Result, UsageError};
use super::options::{InputArgs, OutputArgs};
use crate::codec::atlas::{self, Atlas, JsonFrames, Layout, Source};
use crate::codec::{Decoded, Format, WriteOptions};
use crate::picture::{Document, Layer, Role};
use crate::store::gate::{Intent, Output, OverwritePolicy, Sources};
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
    /// Also write frame positions, durations, tags and slices, in Aseprite's JSON format
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,
    /// List the frames in a JSON array instead of an object
    #[arg(long, requires = "data")]
    array: bool,
    /// Frames per row [default: all]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    columns: Option<u32>,
    /// Pack the frames into a roughly square sheet
    #[arg(long, conflicts_with = "columns")]
    pack: bool,
    /// Pixels of space between frames
    #[arg(long, value_name = "N", default_value_t = 0)]
    padding: u16,
    /// Repeat each frame's edge around it, so that neighbours do not bleed in
    #[arg(long)]
    extrude: bool,
    /// Remove each frame's transparent border
    #[arg(long)]
    trim: bool,
    /// Store identical frames only once
    #[arg(long)]
    merge_duplicates: bool,
    /// Include only the frames of this tag
    #[arg(long, value_name = "NAME")]
    tag: Option<String>,
    /// Include only this layer or group, even if it is hidden; can be repeated
    #[arg(long = "layer", value_name = "NAME")]
    layers: Vec<String>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: InputArgs,
}

impl Sheet {
    pub fn run(self) -> Result {
        let mut sprites = Vec::new();
        for path in &self.files {
            sprites.push(self.load_sprite(path)?);
        }
        self.check_layers_exist(&sprites)?;
        let atlas = Atlas::new(&sprites, &self.atlas_options())?;

        // Both files are encoded and checked before either is written.
        let mut outputs = vec![self.encode_image(&atlas)?];
        if let Some(data_path) = &self.data {
            outputs.push(self.encode_data(&atlas, data_path)?);
        }
        if !self.output.force {
            self.check_sprites_are_spared(&outputs)?;
        }
        for output in &outputs {
            self.output.write(output, None)?;
        }
        Ok(())
    }

    fn load_sprite(&self, path: &Path) -> Result<Source> {
        let mut decoded = self.input.load(path)?;
        if !self.layers.is_empty() {
            self.show_only_chosen_layers(&mut decoded.document);
        }
        if !self.output.force {
            check_sheet_can_show(&decoded).map_err(|error| error.about(path))?;
        }
        Ok(Source { name: self.sprite_name(path), document: decoded.document })
    }

    /// A sprite is named after its file, or after its whole path if two would have the same name.
    fn sprite_name(&self, path: &Path) -> String {
        let stem = path.file_stem();
        let is_ambiguous =
            self.files.iter().any(|other| other != path && other.file_stem() == stem);
        let name = if is_ambiguous { path.as_os_str() } else { stem.unwrap_or_default() };
        name.to_string_lossy().into_owned()
    }

    /// Shows the layers that `--layer` names, even reference layers, and hides all others.
    fn show_only_chosen_layers(&self, document: &mut Document) {
        for layer in &mut document.stack.layers {
            let is_chosen = self.layers.iter().any(|name| layer_or_group_is_named(layer, name));
            layer.hidden = !is_chosen;
            if layer.role == Role::Reference {
                layer.role = Role::Plain;
            }
        }

        // Without its bottom layer, an opaque picture is transparent wherever the other layers are.
        let bottom_layer = &document.stack.layers[0];
        if bottom_layer.hidden {
            document.meta.transparent = Some(document.clear_index());
        }
    }

    /// Fails if `--layer` gives a name that none of the sprites has.
    fn check_layers_exist(&self, sprites: &[Source]) -> Result {
        for name in &self.layers {
            let mut all_layers = sprites.iter().flat_map(|sprite| &sprite.document.stack.layers);
            if !all_layers.any(|layer| layer_or_group_is_named(layer, name)) {
                return Err(Error::NoSuchLayer(name.clone()));
            }
        }
        Ok(())
    }

    fn atlas_options(&self) -> atlas::Options {
        let layout = match self.columns {
            Some(columns) => Layout::Columns(columns as usize),
            None if self.pack => Layout::Packed,
            None => Layout::Columns(usize::MAX),
        };
        atlas::Options {
            layout,
            padding: self.padding,
            scale: self.output.scale.unwrap_or(1),
            trim: self.trim,
            extrude: self.extrude,
            merge_duplicates: self.merge_duplicates,
            tag: self.tag.clone(),
        }
    }

    fn encode_image<'a>(&self, atlas: &'a Atlas) -> Result<Output<'a>> {
        let format = match self.output.requested_picture_format()? {
            Some(format) => format,
            None if store::is_stream(&self.out) => Format::PNG,
            None => store::format_for(&self.out, None)?,
        };
        // `--scale` is left out, because the atlas has applied it.
        let options = WriteOptions { layout: self.output.layout, ..WriteOptions::default() };
        Ok(Output::picture(&self.out, &atlas.picture, format, &options, Intent::Extract)?)
    }

    fn encode_data(&self, atlas: &Atlas, data_path: &Path) -> Result<Output<'static>> {
        if File::named(data_path).is_at(&self.out) {
            return Err(UsageError::SheetNamedLikeData.into());
        }
        let frames_as = if self.array { JsonFrames::Array } else { JsonFrames::Object };
        let json = atlas.to_json(&self.image_name(data_path), frames_as);
        let warnings = Vec::new();
        Ok(Output::from_bytes(data_path, json, warnings))
    }

    /// How the data file refers to the sheet. That is by a relative path if the sheet is in or
    /// below the data file's folder, and otherwise by its file name alone.
    fn image_name(&self, data_path: &Path) -> String {
        if let Some(data_folder) = data_path.parent()
            && let Ok(path) = self.out.strip_prefix(data_folder)
            && path.is_relative()
        {
            return path.to_string_lossy().into_owned();
        }
        let file_name = self.out.file_name().unwrap_or_default();
        file_name.to_string_lossy().into_owned()
    }

    /// Fails if one of the outputs would overwrite one of the sprites.
    fn check_sprites_are_spared(&self, outputs: &[Output]) -> Result {
        for path in &self.files {
            let sprite = File { stamp: Stamp::of(path), was_read: true, ..File::named(path) };
            let sources = Sources { own: Some(&sprite), other: None };
            for output in outputs {
                if let Some(conflict) = output.conflict(sources, OverwritePolicy::SpareSources) {
                    return Err(Error::WriteConflict(conflict));
                }
            }
        }
        Ok(())
    }
}

/// Whether `name` is the layer's own, or that of a group which it is in.
fn layer_or_group_is_named(layer: &Layer, name: &str) -> bool {
    layer.name == name || layer.groups.iter().any(|group| group.name == name)
}

/// Fails if a sprite would not look on the sheet as it does in the program that made it.
fn check_sheet_can_show(sprite: &Decoded) -> Result {
    if let Some(reason) = atlas::unsupported_blending(&sprite.document) {
        return Err(Error::UnsupportedBlending(reason));
    }
    if sprite.has_lost_alpha {
        return Err(Error::PartlyTransparent);
    }
    Ok(())
}
