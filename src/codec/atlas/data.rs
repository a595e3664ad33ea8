//! A sheet's data, in the JSON that Aseprite writes.

use serde_json::{Value, json};

use super::{Atlas, Entry};
use crate::codec::json::write_pretty;
use crate::picture::{Point, Rect, Slice, SliceKey, Tag};

impl Atlas {
    fn scaled(&self, rect: Rect) -> Value {
        let size = rect.max - rect.min + Point::new(1, 1);
        let [x, y, w, h] = [rect.min.x, rect.min.y, size.x, size.y]
            .map(|pixels| i64::from(pixels) * i64::from(self.scale));
        json!({"x": x, "y": y, "w": w, "h": h})
    }

    fn frame(&self, entry: &Entry) -> Value {
        let (part, whole, corner) =
            (self.scaled(entry.part), self.scaled(entry.size.bounds()), self.corners[entry.image]);
        json!({
            "frame": {"x": corner.x, "y": corner.y, "w": part["w"], "h": part["h"]},
            "rotated": false,
            "trimmed": part != whole,
            "spriteSourceSize": part,
            "sourceSize": {"w": whole["w"], "h": whole["h"]},
            "duration": entry.milliseconds,
        })
    }

    fn key(&self, key: &SliceKey) -> Value {
        let Some(shape) = key.shape else {
            return json!({"frame": key.frame, "bounds": {"x": 0, "y": 0, "w": 0, "h": 0}});
        };
        let (mut value, inside) = (
            json!({"frame": key.frame, "bounds": self.scaled(shape.bounds)}),
            shape.moved(Point::default() - shape.bounds.min),
        );
        if let Some(center) = inside.center {
            value["center"] = self.scaled(center);
        }
        if let Some(pivot) = inside.pivot.map(|pivot| self.scaled(Rect::spanning(pivot, pivot))) {
            value["pivot"] = json!({"x": pivot["x"], "y": pivot["y"]});
        }
        value
    }

    /// Frames are named by their number from 0, which is what Phaser looks them up by.
    pub fn data(&self, image: &str, as_array: bool) -> Vec<u8> {
        let frames = self
            .entries
            .iter()
            .enumerate()
            .map(|(number, entry)| (number.to_string(), self.frame(entry)));
        let listed = |(name, mut frame): (String, Value)| {
            frame["filename"] = name.into();
            frame
        };
        let frames: Value =
            if as_array { frames.map(listed).collect() } else { Value::Object(frames.collect()) };
        let tag = |tag: &Tag| {
            let mut value = json!({"name": tag.name, "from": tag.first, "to": tag.last, "direction": tag.direction.to_string().replace('-', "_")});
            if tag.repeats > 0 {
                value["repeat"] = tag.repeats.to_string().into();
            }
            value
        };
        let slice = |slice: &Slice| json!({"name": slice.name, "keys": slice.keys.iter().map(|key| self.key(key)).collect::<Value>()});
        let meta = json!({
            "app": "dacpaint",
            "version": env!("CARGO_PKG_VERSION"),
            "image": image,
            "format": "I8",
            "size": {"w": self.picture.size().width(), "h": self.picture.size().height()},
            "scale": "1",
            "frameTags": self.tags.iter().map(tag).collect::<Value>(),
            "slices": self.slices.iter().map(slice).collect::<Value>(),
        });
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        _ = write_pretty(&Value::from_iter([("frames", frames), ("meta", meta)]), &mut bytes);
        bytes
    }
}
