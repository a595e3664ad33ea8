//! Compares everything about two pictures except their pixels.
//!
//! Most properties are put into words for each picture, and differ if the words do.

use super::difference::{Difference, Kind};
use crate::picture::{
    CelIndex, ColorRange, Document, Layer, Metadata, Point, Slice, SliceKey, SliceShape, Tag,
};

/// The differences in structure, metadata and palette, in the order in which they are printed.
pub fn compare(old: &Document, new: &Document) -> Vec<Difference> {
    let mut comparison = Comparison { old, new, differences: Vec::new() };
    comparison.compare_structure();
    comparison.compare_metadata();
    comparison.compare_optional_metadata();
    comparison.compare_tables();
    comparison.compare_palettes();
    comparison.differences
}

/// Two pictures, and the differences that have been found so far.
struct Comparison<'a> {
    old: &'a Document,
    new: &'a Document,
    differences: Vec<Difference>,
}

impl Comparison<'_> {
    fn compare_structure(&mut self) {
        self.compare(Kind::Size, |picture| picture.size().to_string());
        self.compare(Kind::Frames, |picture| picture.frame_count().to_string());

        // The duration of a still picture does not matter, and neither does its only layer's name.
        let common_frame_count = self.old.frame_count().min(self.new.frame_count());
        if common_frame_count > 1 {
            self.compare(Kind::Durations, |picture| {
                let frames = &picture.stack.frames[..common_frame_count];
                list(frames.iter().map(|frame| frame.milliseconds))
            });
        }
        if self.old.layer_count() > 1 || self.new.layer_count() > 1 {
            self.compare(Kind::Layers, |picture| {
                list(picture.stack.layers.iter().map(describe_layer))
            });
        }
    }

    fn compare_metadata(&mut self) {
        self.compare(Kind::Transparent, |picture| list(picture.meta.transparent));
        self.compare(Kind::Alpha, |picture| describe_alpha(&picture.meta));
        self.compare(Kind::Cycles, |picture| list(picture.meta.moving_cycles()));
        self.compare(Kind::Comment, |picture| format!("“{}”", picture.meta.comment));
        self.compare(Kind::Origin, |picture| list(picture.meta.origin.map(describe_point)));
        self.compare(Kind::Tags, |picture| list(picture.meta.tags.iter().map(describe_tag)));
        self.compare(Kind::Slices, |picture| list(picture.meta.slices.iter().map(describe_slice)));
    }

    /// Compares what only some formats store. It counts only where both pictures have it.
    fn compare_optional_metadata(&mut self) {
        let old = &self.old.meta;
        let new = &self.new.meta;
        if let Some((old_index, new_index)) = old.background.zip(new.background) {
            self.add_if_changed(Kind::Background, old_index.to_string(), new_index.to_string());
        }
        if let Some((old_screen, new_screen)) = old.screen.zip(new.screen) {
            let describe = |(width, height)| format!("{width}×{height}");
            self.add_if_changed(Kind::Screen, describe(old_screen), describe(new_screen));
        }
        if let Some((old_cell, new_cell)) = old.grid.zip(new.grid) {
            self.add_if_changed(Kind::Grid, old_cell.to_string(), new_cell.to_string());
        }
    }

    /// Compares what is too long to put into words, and only says that it differs.
    fn compare_tables(&mut self) {
        if cel_links(self.old) != cel_links(self.new) {
            self.add(Kind::Links, "other cels are linked");
        }
        if self.old.meta.tile_map != self.new.meta.tile_map {
            self.add(Kind::Tiles, "the tiles' numbers or properties differ");
        }
        if self.old.meta.charset != self.new.meta.charset {
            self.add(Kind::Glyphs, "the glyphs' codes or widths differ");
        }
    }

    fn compare_palettes(&mut self) {
        let old = &self.old.palette;
        let new = &self.new.palette;
        // Entries past the end of a palette are black, so padding with black is no difference.
        let changed: Vec<u8> = (0..=u8::MAX).filter(|&index| old[index] != new[index]).collect();
        let text = match changed[..] {
            [] => return,
            [index] => format!("palette entry {index}: {} → {}", old[index], new[index]),
            _ => {
                let ranges = list(ColorRange::covering(changed.iter().copied()));
                format!("{} palette entries changed: {ranges}", changed.len())
            }
        };

        let mut difference = Difference::new(Kind::Palette, text);
        difference.count = Some(changed.len());
        self.differences.push(difference);
    }

    /// Adds a difference if `describe` gives different words for the two pictures.
    fn compare(&mut self, kind: Kind, describe: impl Fn(&Document) -> String) {
        self.add_if_changed(kind, describe(self.old), describe(self.new));
    }

    fn add_if_changed(&mut self, kind: Kind, before: String, after: String) {
        if before != after {
            self.add(kind, &format!("{kind}: {before} → {after}"));
        }
    }

    fn add(&mut self, kind: Kind, text: &str) {
        self.differences.push(Difference::new(kind, text));
    }
}

/// Each cel that is linked, with the first of the other frames that it is linked with.
fn cel_links(document: &Document) -> Vec<(CelIndex, usize)> {
    let mut links = Vec::new();
    for frame in 0..document.frame_count() {
        for layer in 0..document.layer_count() {
            let cel = CelIndex { frame, layer };
            if let Some(other_frame) = document.stack.linked_with(cel).next() {
                links.push((cel, other_frame));
            }
        }
    }
    links
}

/// For example, "body/arm (hidden)" for the layer "arm" in the group "body".
fn describe_layer(layer: &Layer) -> String {
    let mut text = String::new();
    for group in &layer.groups {
        text += &format!("{}/", group.name);
    }
    text += &layer.name;
    if !layer.is_exported() {
        text += " (hidden)";
    }
    if layer.locked {
        text += " (locked)";
    }
    text
}

/// Lists the palette entries that are not opaque, apart from the transparent index.
fn describe_alpha(meta: &Metadata) -> String {
    let mut entries = Vec::new();
    for (index, &alpha) in meta.alpha.iter().enumerate() {
        if alpha < u8::MAX && meta.transparent != Some(index as u8) {
            entries.push(format!("{index}: {alpha}"));
        }
    }
    list(entries)
}

fn describe_tag(tag: &Tag) -> String {
    format!("{} {} {}", tag.name, tag.range(), tag.direction)
}

fn describe_slice(slice: &Slice) -> String {
    let keys = list(slice.keys.iter().map(describe_slice_key));
    format!("{} ({keys})", slice.name)
}

fn describe_slice_key(key: &SliceKey) -> String {
    let shape = key.shape.map(describe_slice_shape).unwrap_or_default();
    format!("frame {}: {shape}", key.frame + 1)
}

/// Lists the corners of a slice, then those of its centre and its pivot if it has them.
fn describe_slice_shape(shape: SliceShape) -> String {
    let mut points = vec![shape.bounds.min, shape.bounds.max];
    if let Some(center) = shape.center {
        points.extend([center.min, center.max]);
    }
    points.extend(shape.pivot);
    list(points.into_iter().map(describe_point))
}

fn describe_point(point: Point) -> String {
    format!("{},{}", point.x, point.y)
}

/// Joins items with commas, or says "none". An `Option` counts as a list of at most one.
fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let texts: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if texts.is_empty() { "none".to_owned() } else { texts.join(", ") }
}
