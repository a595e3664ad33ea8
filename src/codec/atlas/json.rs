//! The data that goes with a sprite sheet, in the JSON format that Aseprite writes.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::{Atlas, AtlasFrame};
use crate::codec::json::write_pretty;
use crate::picture::{Point, Rect, Slice, SliceKey, Tag};

/// A rectangle as the JSON has it: the top left corner, the width and the height.
#[derive(Default, PartialEq, Serialize)]
struct JsonRect {
    x: i64,
    y: i64,
    w: i64,
    h: i64,
}

/// How the JSON holds the frames.
#[derive(Clone, Copy)]
pub(crate) enum JsonFrames {
    /// As a list.
    Array,
    /// As an object, with their names as keys.
    Object,
}

impl Atlas {
    /// The contents of the JSON file for this sheet, whose picture has the file name `image`.
    ///
    /// The frames are named by their number from 0, which is what Phaser looks them up by.
    pub fn to_json(&self, image: &str, frames_as: JsonFrames) -> Vec<u8> {
        let frames = match frames_as {
            JsonFrames::Array => self.frames_as_array(),
            JsonFrames::Object => self.frames_as_object(),
        };
        let tags: Value = self.tags.iter().map(tag_json).collect();
        let slices: Value = self.slices.iter().map(|slice| self.slice_json(slice)).collect();
        let size = self.picture.size();

        let mut meta = json!({
            "app": "dacpaint",
            "version": env!("CARGO_PKG_VERSION"),
            "image": image,
            "format": "I8",
            "size": {"w": size.width(), "h": size.height()},
            "scale": "1",
        });
        // The long lists are moved into place, because `json!` would copy them.
        meta["frameTags"] = tags;
        meta["slices"] = slices;
        let root = Value::from_iter([("frames", frames), ("meta", meta)]);

        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        _ = write_pretty(&root, &mut bytes);
        bytes
    }

    fn frames_as_array(&self) -> Value {
        let mut frames = Vec::new();
        for (number, frame) in self.frames.iter().enumerate() {
            let mut value = self.frame_json(frame);
            value["filename"] = Value::String(number.to_string());
            frames.push(value);
        }
        Value::Array(frames)
    }

    fn frames_as_object(&self) -> Value {
        let mut frames = Map::new();
        for (number, frame) in self.frames.iter().enumerate() {
            frames.insert(number.to_string(), self.frame_json(frame));
        }
        Value::Object(frames)
    }

    fn frame_json(&self, frame: &AtlasFrame) -> Value {
        let corner = self.image_corners[frame.image];
        let trimmed = self.scaled(frame.trimmed_bounds);
        let whole = self.scaled(frame.untrimmed_size.bounds());
        json!({
            "frame": {"x": corner.x, "y": corner.y, "w": trimmed.w, "h": trimmed.h},
            "rotated": false,
            "trimmed": trimmed != whole,
            "spriteSourceSize": trimmed,
            "sourceSize": {"w": whole.w, "h": whole.h},
            "duration": frame.milliseconds,
        })
    }

    fn slice_json(&self, slice: &Slice) -> Value {
        let keys: Value = slice.keys.iter().map(|key| self.slice_key_json(key)).collect();
        json!({"name": slice.name, "keys": keys})
    }

    fn slice_key_json(&self, key: &SliceKey) -> Value {
        // Empty bounds say that the slice is absent from this frame on.
        let Some(shape) = key.shape else {
            return json!({"frame": key.frame, "bounds": JsonRect::default()});
        };
        let mut value = json!({"frame": key.frame, "bounds": self.scaled(shape.bounds)});

        // The centre and the pivot are measured from the slice's own top left corner.
        let relative = shape.moved(Point::default() - shape.bounds.min);
        if let Some(center) = relative.center {
            value["center"] = json!(self.scaled(center));
        }
        if let Some(pivot) = relative.pivot {
            value["pivot"] = json!({"x": self.to_sheet(pivot.x), "y": self.to_sheet(pivot.y)});
        }
        value
    }

    /// Converts a rectangle from the pixels of a sprite to those of the sheet.
    fn scaled(&self, rect: Rect) -> JsonRect {
        let size = rect.max - rect.min + Point::new(1, 1);
        JsonRect {
            x: self.to_sheet(rect.min.x),
            y: self.to_sheet(rect.min.y),
            w: self.to_sheet(size.x),
            h: self.to_sheet(size.y),
        }
    }

    /// Converts a distance from the pixels of a sprite to those of the sheet.
    fn to_sheet(&self, pixels: i32) -> i64 {
        i64::from(pixels) * i64::from(self.scale)
    }
}

fn tag_json(tag: &Tag) -> Value {
    let direction = tag.direction.to_string().replace('-', "_");
    let mut value = json!({
        "name": tag.name,
        "from": tag.first,
        "to": tag.last,
        "direction": direction,
    });
    if tag.repeats > 0 {
        // Aseprite writes this number as a string.
        value["repeat"] = Value::String(tag.repeats.to_string());
    }
    value
}
