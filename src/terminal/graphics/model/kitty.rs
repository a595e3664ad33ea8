//! The model's side of the kitty graphics protocol. `kitty::wire` explains the keys.

use std::collections::{BTreeMap, HashMap};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::screen::{Cursor, Pixels};

/// The keys of one command, with their values.
struct Keys {
    values: HashMap<String, String>,
}

impl Keys {
    fn parse(text: &str) -> Self {
        let mut values = HashMap::new();
        for pair in text.split(',') {
            let (key, value) = pair.split_once('=').unwrap();
            values.insert(key.to_owned(), value.to_owned());
        }
        Self { values }
    }

    fn text(&self, key: &str) -> Option<&str> {
        self.values.get(key).map(String::as_str)
    }

    /// The value of a key, which is 0 if it is left out.
    fn number(&self, key: &str) -> usize {
        self.text(key).map_or(0, |value| value.parse().unwrap())
    }
}

/// A part of an image on the screen. All its measures are in pixels.
struct Placement {
    image_id: usize,
    z_index: usize,
    source_left: usize,
    source_top: usize,
    /// The size of the part, where 0 stands for that of the image.
    width: usize,
    height: usize,
    screen_left: usize,
    screen_top: usize,
}

impl Placement {
    fn new(keys: &Keys, cursor: Cursor) -> Self {
        Self {
            image_id: keys.number("i"),
            z_index: keys.number("z"),
            source_left: keys.number("x"),
            source_top: keys.number("y"),
            width: keys.number("w"),
            height: keys.number("h"),
            screen_left: cursor.left() + keys.number("X"),
            screen_top: cursor.top() + keys.number("Y"),
        }
    }

    fn paint(&self, image: &Pixels, screen: &mut Pixels) {
        let width = if self.width > 0 { self.width } else { image.width };
        let height = if self.height > 0 { self.height } else { image.height() };
        for y in 0..height {
            let source = &image.row(self.source_top + y)[self.source_left..][..width];
            let target = &mut screen.row_mut(self.screen_top + y)[self.screen_left..][..width];
            for (target, &color) in target.iter_mut().zip(source) {
                if color.is_some() {
                    *target = color;
                }
            }
        }
    }
}

/// An image whose chunks are still coming in.
struct Upload {
    image_id: usize,
    base64: String,
}

/// The images that the terminal holds, and their placements, each by its id.
#[derive(Default)]
pub struct KittyImages {
    images: HashMap<usize, Pixels>,
    placements: BTreeMap<usize, Placement>,
    upload: Option<Upload>,
}

impl KittyImages {
    pub fn stored_pixels(&self) -> usize {
        self.images.values().map(|image| image.colors.len()).sum()
    }

    /// Paints all placements onto a screen, the lowest first.
    pub fn paint(&self, screen: &mut Pixels) {
        let mut placements: Vec<&Placement> = self.placements.values().collect();
        placements.sort_by_key(|placement| placement.z_index);
        for placement in placements {
            placement.paint(&self.images[&placement.image_id], screen);
        }
    }

    /// Runs a command, which is what comes between `ESC _ G` and `ESC \`.
    pub fn run_command(&mut self, command: &str, cursor: Cursor) {
        let (keys, data) = command.split_once(';').unwrap_or((command, ""));
        let keys = Keys::parse(keys);
        assert_eq!(keys.number("q"), 2, "no command should ask for a reply");
        assert!(data.len() <= 4096, "a chunk is too long");
        match keys.text("a") {
            Some("p") => self.place(&keys, cursor),
            Some("d") => self.delete(&keys),
            _ => self.receive_chunk(&keys, data),
        }
    }

    fn place(&mut self, keys: &Keys, cursor: Cursor) {
        let placement = Placement::new(keys, cursor);
        if let Some(replaced) = self.placements.insert(keys.number("p"), placement) {
            assert_eq!(replaced.image_id, keys.number("i"), "two images share a placement's id");
        }
    }

    fn delete(&mut self, keys: &Keys) {
        match keys.text("d") {
            Some("i") => {
                let removed = self.placements.remove(&keys.number("p"));
                assert!(removed.is_some(), "there is no such placement");
            }
            Some("I") => {
                let image_id = keys.number("i");
                let removed = self.images.remove(&image_id);
                assert!(removed.is_some(), "there is no such image");
                self.placements.retain(|_, placement| placement.image_id != image_id);
            }
            Some("A") => {
                self.images.clear();
                self.placements.clear();
            }
            other => panic!("unknown kind of deletion {other:?}"),
        }
    }

    fn receive_chunk(&mut self, keys: &Keys, data: &str) {
        let mut upload = match self.upload.take() {
            Some(upload) => upload,
            None => Upload { image_id: keys.number("i"), base64: String::new() },
        };
        upload.base64 += data;

        let has_more_chunks = keys.number("m") == 1;
        if has_more_chunks {
            self.upload = Some(upload);
        } else {
            let replaced = self.images.insert(upload.image_id, decode_png(&upload.base64));
            assert!(replaced.is_none(), "an image's id is still in use");
        }
    }
}

fn decode_png(base64: &str) -> Pixels {
    let file = BASE64_STANDARD.decode(base64).unwrap();
    let mut decoder = png::Decoder::new(std::io::Cursor::new(file));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut bytes).unwrap();

    let (rgba_pixels, _) = bytes.as_chunks::<4>();
    let colors = rgba_pixels.iter().copied().map(color_unless_transparent).collect();
    Pixels { width: frame.width as usize, colors }
}

fn color_unless_transparent([red, green, blue, alpha]: [u8; 4]) -> Option<u32> {
    if alpha == 0 { None } else { Some(u32::from_be_bytes([0, red, green, blue])) }
}
