//! The kitty protocol's commands, and the PNG that carries an image.

use std::io::Write;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};

use crate::codec::bits;
use crate::terminal::graphics::indexed;

/// In place of a colour, lets what is below show.
pub const TRANSPARENT: u32 = u32::MAX;
/// The most base64 that one command may carry.
const CHUNK: usize = 4096;

/// A command without data. No reply is asked for.
pub fn command(keys: std::fmt::Arguments, out: &mut Vec<u8>) {
    _ = write!(out, "\x1b_G{keys},q=2\x1b\\");
}

/// Sends an image of `0xRRGGBB` pixels. `keys` say what to do with it.
pub fn transmit(keys: std::fmt::Arguments, pixels: &[u32], width: usize, out: &mut Vec<u8>) {
    let text = BASE64_STANDARD.encode(png(pixels, width));
    let chunks = text.as_bytes().chunks(CHUNK);
    let count = chunks.len();
    for (number, chunk) in (1..).zip(chunks) {
        _ = match (number, count) {
            (1, 1) => write!(out, "\x1b_G{keys},f=100,q=2;"),
            (1, _) => write!(out, "\x1b_G{keys},f=100,q=2,m=1;"),
            _ => write!(out, "\x1b_Gq=2,m={};", u8::from(number < count)),
        };
        out.extend(chunk);
        out.extend(b"\x1b\\");
    }
}

/// The png crate filters all rows alike. Here a repeated row, of which an enlarged picture is
/// mostly made, is sent as its difference from the one above, and any other as it is.
fn png(pixels: &[u32], width: usize) -> Vec<u8> {
    const NO_FILTER: u8 = 0;
    const UP: u8 = 2;
    const INDEXED: u8 = 3;
    const RGBA: u8 = 6;
    let rgba =
        |&pixel: &u32| if pixel == TRANSPARENT { [0; 4] } else { (pixel << 8 | 255).to_be_bytes() };
    let (colors, samples) = indexed(pixels, width)
        .unwrap_or_else(|| (Vec::new(), pixels.iter().flat_map(rgba).collect()));
    let (kind, depth, stride) = match colors.len() {
        0 => (RGBA, 8, 4 * width),
        count => (INDEXED, bits::needed_for(count).next_power_of_two(), width),
    };

    let mut zlib = ZlibEncoder::new(Vec::new(), Compression::default());
    let (mut line, mut above) = (vec![0; 1 + (stride * usize::from(depth)).div_ceil(8)], &[][..]);
    for row in samples.chunks(stride) {
        line.fill(0);
        if std::mem::replace(&mut above, row) == row {
            line[0] = UP;
        } else {
            line[0] = NO_FILTER;
            bits::pack(row, depth, &mut line[1..]);
        }
        _ = zlib.write_all(&line);
    }

    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    let mut chunk = |name: &[u8], data: &[u8]| {
        let (body, mut sum) = ([name, data].concat(), Crc::new());
        sum.update(&body);
        file.extend(
            [&(data.len() as u32).to_be_bytes()[..], &body, &sum.sum().to_be_bytes()].concat(),
        );
    };
    let sides = [width, pixels.len() / width].map(|side| (side as u32).to_be_bytes());
    chunk(b"IHDR", &[sides.as_flattened(), &[depth, kind, 0, 0, 0]].concat());
    let entries: Vec<[u8; 4]> = colors.iter().map(rgba).collect();
    if kind == INDEXED {
        chunk(b"PLTE", &entries.iter().flat_map(|entry| &entry[..3]).copied().collect::<Vec<_>>());
    }
    if let Some(clear) = colors.iter().position(|&color| color == TRANSPARENT) {
        chunk(b"tRNS", &entries[..=clear].iter().map(|entry| entry[3]).collect::<Vec<_>>());
    }
    chunk(b"IDAT", &zlib.finish().unwrap_or_default());
    chunk(b"IEND", &[]);
    file
}
