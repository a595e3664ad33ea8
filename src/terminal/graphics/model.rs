//! A small terminal that knows only where images are, by either protocol.

use std::collections::{BTreeMap, HashMap};

use base64::Engine;

use crate::picture::Point;

pub const CELL: Point = Point::new(4, 7);

struct Image {
    width: usize,
    pixels: Vec<Option<u32>>,
}

type Keys = HashMap<String, String>;

#[derive(Default)]
pub struct Model {
    columns: usize,
    cursor: (usize, usize),
    /// The rows from the top that scroll.
    region: usize,
    /// What sixel has put on the screen.
    sixels: Vec<Option<u32>>,
    images: HashMap<usize, Image>,
    /// By id, each with its keys and its cell.
    placements: BTreeMap<usize, (Keys, (usize, usize))>,
    /// An image whose chunks are coming in.
    upload: Option<(Keys, String)>,
}

fn number(keys: &Keys, key: &str) -> usize {
    keys.get(key).map_or(0, |value| value.parse().unwrap())
}

fn numbers(text: &str) -> Vec<usize> {
    text.split(';').map(|number| number.parse().unwrap_or(0)).collect()
}

impl Model {
    pub fn width(&self) -> usize {
        self.columns * CELL.x as usize
    }

    /// What was there is left as rubbish, as after a reflow.
    pub fn resize(&mut self, columns: u16, rows: u16) {
        self.columns = columns.into();
        self.sixels.resize(self.width() * usize::from(rows) * CELL.y as usize, None);
    }

    /// The pixels of all images that the terminal holds.
    pub fn memory(&self) -> usize {
        self.images.values().map(|image| image.pixels.len()).sum()
    }

    /// For each pixel of the screen, the colour of the image that shows there.
    pub fn screen(&self) -> Vec<Option<u32>> {
        let (mut screen, mut placements) =
            (self.sixels.clone(), Vec::from_iter(self.placements.values()));
        placements.sort_by_key(|(keys, _)| number(keys, "z"));
        for (keys, (column, row)) in placements {
            let image = &self.images[&number(keys, "i")];
            let [x, y, right, down] = ["x", "y", "X", "Y"].map(|key| number(keys, key));
            let side =
                |key, whole| Some(number(keys, key)).filter(|&side| side > 0).unwrap_or(whole);
            let (left, top) = (column * CELL.x as usize + right, row * CELL.y as usize + down);
            for line in 0..side("h", image.pixels.len() / image.width) {
                let source =
                    &image.pixels[(y + line) * image.width..][x..x + side("w", image.width)];
                for (below, above) in
                    screen[(top + line) * self.width() + left..].iter_mut().zip(source)
                {
                    *below = above.or(*below);
                }
            }
        }
        screen
    }

    pub fn feed(&mut self, bytes: &[u8]) {
        let mut rest = str::from_utf8(bytes).unwrap();
        while let Some(first) = rest.chars().next() {
            rest = if let Some(control) = rest.strip_prefix("\x1b[") {
                let end = control.find(|c: char| c >= '@').unwrap();
                self.control(&numbers(&control[..end]), control.as_bytes()[end]);
                &control[end + 1..]
            } else if first == '\x1b' {
                let (body, after) = rest[1..].split_once("\x1b\\").unwrap();
                match body.strip_prefix("_G") {
                    Some(command) => self.kitty(command),
                    None => self.sixel(body.strip_prefix("P;1q\"1;1;").unwrap()),
                }
                after
            } else {
                match first {
                    '\r' => self.cursor.0 = 0,
                    '\n' => self.cursor.1 += 1,
                    _ => {
                        self.erase(1);
                        self.cursor.0 += 1;
                    }
                }
                &rest[first.len_utf8()..]
            };
        }
    }

    fn erase(&mut self, cells: usize) {
        let (width, (column, row)) = (self.width(), self.cursor);
        for line in self.sixels.chunks_mut(width).skip(row * CELL.y as usize).take(CELL.y as usize)
        {
            line[column * CELL.x as usize..][..cells * CELL.x as usize].fill(None);
        }
    }

    fn control(&mut self, parameters: &[usize], last: u8) {
        let (count, row) = (parameters[0].max(1), self.width() * CELL.y as usize);
        let region = &mut self.sixels[..self.region * row];
        match last {
            b'H' => self.cursor = (parameters.get(1).map_or(0, |column| column - 1), count - 1),
            b'C' => self.cursor.0 += count,
            b'X' => self.erase(count),
            b'J' => self.sixels.fill(None),
            b'r' => self.region = parameters.get(1).copied().unwrap_or(0),
            b'S' => {
                region[..count * row].fill(None);
                region.rotate_left(count * row);
            }
            b'T' => {
                region.rotate_right(count * row);
                region[..count * row].fill(None);
            }
            b'm' | b'h' | b'l' => {}
            other => panic!("{} would move images", char::from(other)),
        }
    }

    fn kitty(&mut self, command: &str) {
        let (keys, data) = command.split_once(';').unwrap_or((command, ""));
        let pairs = keys.split(',').map(|pair| pair.split_once('=').unwrap());
        let keys: Keys = pairs.map(|(key, value)| (key.into(), value.into())).collect();
        let (image, placement) = (number(&keys, "i"), number(&keys, "p"));
        assert!(number(&keys, "q") == 2 && data.len() <= 4096);
        match (keys.get("a").map(String::as_str), keys.get("d").map(String::as_str)) {
            (Some("p"), _) => {
                let old = self.placements.insert(placement, (keys, self.cursor));
                assert!(
                    old.is_none_or(|old| number(&old.0, "i") == image),
                    "a placement's id is shared"
                );
            }
            (Some("d"), Some("i")) => assert!(self.placements.remove(&placement).is_some()),
            (Some("d"), Some("A")) => {
                self.images.clear();
                self.placements.clear();
            }
            (Some("d"), _) => {
                assert!(self.images.remove(&image).is_some());
                self.placements.retain(|_, (keys, _)| number(keys, "i") != image);
            }
            _ => {
                let has_more = number(&keys, "m") == 1;
                self.upload.get_or_insert((keys, String::new())).1 += data;
                if let Some((keys, text)) = self.upload.take_if(|_| !has_more) {
                    assert!(self.images.insert(number(&keys, "i"), decode(&text)).is_none());
                }
            }
        }
    }

    /// What follows the pixel aspect: the size, then colours and sixels.
    fn sixel(&mut self, body: &str) {
        let (mut registers, mut color, mut x, mut y) = (HashMap::new(), 0, 0, 0);
        let (width, (column, row)) = (self.width(), self.cursor);
        let corner = row * CELL.y as usize * width + column * CELL.x as usize;
        let mut rest = &body[body.find('#').unwrap()..];
        while let Some(first) = rest.chars().next() {
            let digits = if "#!".contains(first) {
                rest[1..].find(|c: char| !c.is_ascii_digit() && c != ';').unwrap()
            } else {
                0
            };
            let parameters = numbers(&rest[1..=digits]);
            rest = &rest[1 + digits..];
            let (sixel, count) = match (first, &parameters[..]) {
                ('#', &[register, 2, red, green, blue]) => {
                    let color = [red, green, blue].iter().fold(0, |color, &percent| {
                        (color << 8) | ((percent as u32 * 255 + 50) / 100)
                    });
                    registers.insert(u8::try_from(register).unwrap(), color);
                    continue;
                }
                ('#', _) => {
                    color = registers[&(parameters[0] as u8)];
                    continue;
                }
                ('$' | '-', _) => {
                    (x, y) = (0, y + if first == '-' { 6 } else { 0 });
                    continue;
                }
                ('!', _) => {
                    let sixel = rest.as_bytes()[0];
                    rest = &rest[1..];
                    (sixel, parameters[0])
                }
                _ => (first as u8, 1),
            };
            for bit in (0..6).filter(|bit| (sixel - b'?') >> bit & 1 != 0) {
                self.sixels[corner + (y + bit) * width + x..][..count].fill(Some(color));
            }
            x += count;
        }
    }
}

fn decode(text: &str) -> Image {
    let file = base64::prelude::BASE64_STANDARD.decode(text).unwrap();
    let mut decoder = png::Decoder::new(std::io::Cursor::new(file));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut bytes).unwrap().width as usize;
    let color = |&pixel: &[u8; 4]| (pixel[3] > 0).then(|| u32::from_be_bytes(pixel) >> 8);
    Image { width, pixels: bytes.as_chunks().0.iter().map(color).collect() }
}
