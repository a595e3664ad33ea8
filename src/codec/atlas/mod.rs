//! Sprite sheets: the frames of some sprites in one picture, with the data that tells a game where
//! each frame is.

mod colors;
mod images;
mod json;
mod layout;

use std::ops::Range;

use colors::SheetColors;
use images::ImageList;
pub(crate) use json::JsonFrames;
pub(crate) use layout::Layout;

use super::{Result, is_blended, unfit};
use crate::picture::{
    Bitmap, CelIndex, Direction, Document, Edit, Metadata, OpaqueChunks, Point, Rect, Size, Slice,
    Tag, transform,
};
use crate::task;

/// A sprite whose frames go on a sheet.
pub(crate) struct Source {
    /// On a sheet of several sprites, this comes before the names of the sprite's tags and slices.
    pub name: String,
    pub document: Document,
}

/// How a sheet is made.
pub(crate) struct Options {
    pub layout: Layout,
    /// The number of pixels between two frames.
    pub padding: u16,
    /// How many times each frame is enlarged.
    pub scale: u32,
    /// Whether the transparent margins of each frame are cut off.
    pub trim: bool,
    /// Whether each frame's edge is repeated around it, so that texture filtering does not bleed.
    pub extrude: bool,
    /// Whether equal frames share one image on the sheet.
    pub merge_duplicates: bool,
    /// If set, only the frames of the tag with this name go on the sheet.
    pub tag: Option<String>,
}

/// A frame of a sprite, and the image on the sheet that shows it. Its sizes are not scaled.
struct AtlasFrame {
    /// The number of the image. Equal frames may have the same one.
    image: usize,
    untrimmed_size: Size,
    /// The part of the frame that the image shows.
    trimmed_bounds: Rect,
    milliseconds: u32,
}

/// A sprite sheet, and all that is needed to describe it in JSON.
pub(crate) struct Atlas {
    pub picture: Document,
    /// The frames of all sprites, one sprite after the other.
    frames: Vec<AtlasFrame>,
    /// Where the top left pixel of each image is on the sheet.
    image_corners: Vec<Point>,
    /// The sprites' tags, whose frame numbers are positions in `frames`.
    tags: Vec<Tag>,
    /// The sprites' slices, whose frame numbers are positions in `frames`.
    slices: Vec<Slice>,
    scale: i32,
}

/// Says why a sheet of `document` would not look as it does in Aseprite, or `None` if it would.
pub(crate) fn unsupported_blending(document: &Document) -> Option<String> {
    for (number, layer) in document.stack.layers.iter().enumerate() {
        if layer.is_exported() && is_blended(&document.stack, number) {
            return Some(format!(
                "layer “{}” has an opacity, a blend mode or a z-index, \
                 which dacpaint does not render",
                layer.name
            ));
        }
    }
    None
}

impl Atlas {
    /// Makes a sheet of `sources`, of which there must be at least one.
    pub fn new(sources: &[Source], options: &Options) -> Result<Self> {
        let colors = SheetColors::of(sources)?;

        let mut images = ImageList::new(options);
        let mut frames = Vec::new();
        let mut tags = Vec::new();
        let mut slices = Vec::new();
        for (number, source) in sources.iter().enumerate() {
            let excerpt = Excerpt {
                source,
                frames: frames_to_export(&source.document, options.tag.as_deref()),
                first_sheet_frame: frames.len(),
                shares_sheet: sources.len() > 1,
            };
            if excerpt.frames.is_empty() {
                continue;
            }
            tags.extend(excerpt.tags());
            slices.extend(excerpt.slices());

            let index_table = colors.index_tables.as_ref().map(|tables| &tables[number]);
            for frame in excerpt.frames {
                task::checkpoint();
                frames.push(add_frame(&mut images, &source.document, frame, index_table, options)?);
            }
        }
        if frames.is_empty()
            && let Some(name) = &options.tag
        {
            return Err(unfit(format!("there is no tag “{name}”")));
        }

        let first_document = &sources[0].document;
        let fill = colors.transparent.unwrap_or(first_document.clear_index());
        let (sheet, image_corners) = layout::arrange(images.as_slice(), options, fill)?;
        let picture = sheet_document(sheet, colors, first_document)?;
        Ok(Self { picture, frames, image_corners, tags, slices, scale: options.scale as i32 })
    }
}

/// The frames of `document` that go on the sheet: all of them, or those of the tag with this name.
/// There are none if the document lacks the tag.
fn frames_to_export(document: &Document, tag_name: Option<&str>) -> Range<usize> {
    let Some(tag_name) = tag_name else {
        return 0..document.frame_count();
    };
    match document.meta.tags.iter().find(|tag| tag.name == tag_name) {
        Some(tag) => tag.range().frames(),
        None => 0..0,
    }
}

/// Renders a frame of `document`, and adds its image to `images`. `index_table` takes the
/// document's indices to the sheet's, if they differ.
fn add_frame(
    images: &mut ImageList,
    document: &Document,
    frame: usize,
    index_table: Option<&[u8; 256]>,
    options: &Options,
) -> Result<AtlasFrame> {
    let flattened = document.flatten(frame);
    let trimmed_bounds = match document.transparent() {
        Some(transparent) if options.trim => opaque_bounds(&flattened, transparent),
        _ => flattened.bounds(),
    };

    let mut image = flattened.window(trimmed_bounds.min, trimmed_bounds.size()?, 0);
    if let Some(table) = index_table {
        image = image.remapped(table);
    }
    Ok(AtlasFrame {
        image: images.add(image)?,
        untrimmed_size: document.size(),
        trimmed_bounds,
        milliseconds: document.stack.frames[frame].milliseconds,
    })
}

/// The smallest rectangle around the opaque pixels. If there are none, it is the top left pixel,
/// because an image cannot be empty.
fn opaque_bounds(bitmap: &Bitmap, transparent: u8) -> Rect {
    let top_left_pixel = Rect::spanning(Point::default(), Point::default());
    transform::content_bounds(bitmap, transparent).unwrap_or(top_left_pixel)
}

/// Makes a document of the finished sheet.
fn sheet_document(sheet: Bitmap, colors: SheetColors, first_source: &Document) -> Result<Document> {
    let mut document = Document::new(sheet, colors.palette);
    // The first sprite's metadata, such as its colour cycles, holds only if its palette does. Tags
    // and slices refer to frames, so they go into the JSON instead.
    let has_palette_of_sources = colors.index_tables.is_none();
    if has_palette_of_sources {
        document.meta = Metadata {
            tags: Default::default(),
            slices: Default::default(),
            ..first_source.meta.clone()
        };
    }
    document.meta.transparent = colors.transparent;
    // Counting the sheet as painted drops whatever in that metadata depends on the old pixels.
    document.apply(Edit::Paint(CelIndex::default()))?;
    Ok(document)
}

/// The run of frames that one sprite has on the sheet.
struct Excerpt<'a> {
    source: &'a Source,
    /// The frames, by their numbers in the sprite.
    frames: Range<usize>,
    /// The number that the first of those frames has on the sheet.
    first_sheet_frame: usize,
    /// Whether the sheet is made of several sprites.
    shares_sheet: bool,
}

impl Excerpt<'_> {
    /// The number on the sheet for a frame of the sprite.
    fn sheet_frame(&self, frame: usize) -> usize {
        self.first_sheet_frame + frame - self.frames.start
    }

    /// The name on the sheet for one of the sprite's tags or slices.
    fn sheet_name(&self, name: &str) -> String {
        if self.shares_sheet { format!("{}/{name}", self.source.name) } else { name.to_owned() }
    }

    /// The sprite's tags that lie wholly within the excerpt, named and numbered for the sheet.
    fn tags(&self) -> Vec<Tag> {
        let own_tags = &self.source.document.meta.tags;
        if self.shares_sheet && own_tags.is_empty() {
            return vec![self.tag_for_whole_sprite()];
        }

        let mut tags = Vec::new();
        for tag in own_tags.iter() {
            if self.frames.start <= tag.first && tag.last < self.frames.end {
                tags.push(Tag {
                    name: self.sheet_name(&tag.name),
                    first: self.sheet_frame(tag.first),
                    last: self.sheet_frame(tag.last),
                    ..tag.clone()
                });
            }
        }
        tags
    }

    /// A tag by which a game can find a sprite that has no tags of its own among the others.
    fn tag_for_whole_sprite(&self) -> Tag {
        Tag {
            name: self.source.name.clone(),
            first: self.first_sheet_frame,
            last: self.sheet_frame(self.frames.end - 1),
            direction: Direction::Forward,
            repeats: 0,
            opaque_chunks: OpaqueChunks::default(),
        }
    }

    /// The sprite's slices that show in the excerpt, named and numbered for the sheet.
    fn slices(&self) -> Vec<Slice> {
        let frame_runs = self.frames.clone().collect();
        let mut slices = Vec::new();
        for own_slice in self.source.document.meta.slices.iter() {
            let mut slice = Slice { name: self.sheet_name(&own_slice.name), ..own_slice.clone() };
            // This numbers the keys from the first frame of the excerpt.
            let shows_in_excerpt = slice.follow_frames(&frame_runs);
            if !shows_in_excerpt {
                continue;
            }
            for key in &mut slice.keys {
                key.frame += self.first_sheet_frame;
            }
            slices.push(slice);
        }
        slices
    }
}
