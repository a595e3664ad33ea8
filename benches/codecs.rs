//! How fast PKM and PCX are decoded and encoded, beside the pcx crate and a plain copy.
//!
//!     cargo bench --bench codecs

#[path = "../tests/support/mod.rs"]
mod support;

use std::hint::black_box;
use std::time::Instant;

use dacpaint::codec::{Format, decode, encode};
use dacpaint::picture::Document;
use support::pictures;

/// The width and the height of the pictures.
const SIDE: u16 = 4096;
const RUNS: usize = 21;

fn main() {
    compare("flat", &pictures::flat(SIDE.into(), SIDE.into()));
    compare("dithered", &pictures::dithered(SIDE.into(), SIDE.into()));
}

/// Prints the times for one picture, and how many times faster ours are than the pcx crate's.
fn compare(name: &str, document: &Document) {
    let pixels = document.bitmap(0, 0).unwrap().pixels();
    let pcx_file = encode(document, Format::PCX).unwrap().bytes;
    // `assert_eq` would print every pixel if it failed.
    assert!(decode_with_pcx_crate(&pcx_file) == pixels);

    let crate_decode_ms = median_milliseconds(|| decode_with_pcx_crate(&pcx_file));
    let crate_encode_ms = median_milliseconds(|| encode_with_pcx_crate(pixels));
    let copy_ms = median_milliseconds(|| pixels.to_vec());
    println!("{name:10}memory copy {copy_ms:7.1} ms");
    println!(
        "{name:10}pcx crate   {crate_decode_ms:7.1} ms to decode          \
         {crate_encode_ms:7.1} ms to encode"
    );

    for format in [Format::PCX, Format::PKM] {
        let file = encode(document, format).unwrap().bytes;
        let decode_ms = median_milliseconds(|| decode(&file).unwrap());
        let encode_ms = median_milliseconds(|| encode(document, format).unwrap());
        let decode_speedup = crate_decode_ms / decode_ms;
        let encode_speedup = crate_encode_ms / encode_ms;
        println!(
            "{name:10}{format:12}{decode_ms:7.1} ms to decode ({decode_speedup:5.1}×) \
             {encode_ms:7.1} ms to encode ({encode_speedup:5.1}×)"
        );
    }
}

/// The median time that the work takes. Every run allocates and frees its own result.
fn median_milliseconds<T>(mut work: impl FnMut() -> T) -> f64 {
    let mut times = Vec::with_capacity(RUNS);
    for _ in 0..RUNS {
        let start = Instant::now();
        black_box(work());
        times.push(start.elapsed());
    }
    times.sort();
    times[RUNS / 2].as_secs_f64() * 1000.0
}

fn encode_with_pcx_crate(pixels: &[u8]) -> Vec<u8> {
    let dots_per_inch = (72, 72);
    let black_palette = [0; 256 * 3];
    let mut file = Vec::with_capacity(pixels.len() * 3 / 2);
    let mut writer = pcx::WriterPaletted::new(&mut file, (SIDE, SIDE), dots_per_inch).unwrap();
    for row in pixels.chunks(SIDE.into()) {
        writer.write_row(row).unwrap();
    }
    writer.write_palette(&black_palette).unwrap();
    file
}

fn decode_with_pcx_crate(file: &[u8]) -> Vec<u8> {
    let mut reader = pcx::Reader::from_mem(file).unwrap();
    let mut pixels = vec![0; usize::from(SIDE).pow(2)];
    for row in pixels.chunks_mut(SIDE.into()) {
        reader.next_row_paletted(row).unwrap();
    }
    pixels
}
