//! PKM and PCX beside the pcx crate and a plain copy.
//!
//!     cargo bench --bench codecs

#[path = "../tests/support/mod.rs"]
mod support;

use std::hint::black_box;
use std::time::Instant;

use dacpaint::codec::{Format, decode, encode};
use dacpaint::picture::Document;
use support::pictures;

const SIDE: u16 = 4096;

/// The median of 21 runs, in milliseconds. Every run allocates its own result.
fn time<T>(mut work: impl FnMut() -> T) -> f64 {
    let mut times = [(); 21].map(|()| {
        let start = Instant::now();
        black_box(work());
        start.elapsed()
    });
    times.sort();
    times[10].as_secs_f64() * 1e3
}

fn crate_encode(pixels: &[u8]) -> Vec<u8> {
    let mut file = Vec::with_capacity(pixels.len() * 3 / 2);
    let mut writer = pcx::WriterPaletted::new(&mut file, (SIDE, SIDE), (72, 72)).unwrap();
    pixels.chunks(SIDE.into()).for_each(|row| writer.write_row(row).unwrap());
    writer.write_palette(&[0; 768]).unwrap();
    file
}

fn crate_decode(file: &[u8]) -> Vec<u8> {
    let mut reader = pcx::Reader::from_mem(file).unwrap();
    let mut pixels = vec![0; usize::from(SIDE).pow(2)];
    pixels.chunks_mut(SIDE.into()).for_each(|row| reader.next_row_paletted(row).unwrap());
    pixels
}

fn compare(name: &str, document: &Document) {
    let pixels = document.bitmap(0, 0).unwrap().pixels();
    let file = encode(document, Format::PCX).unwrap().bytes;
    assert!(crate_decode(&file) == pixels);
    let theirs = (time(|| crate_decode(&file)), time(|| crate_encode(pixels)));
    println!("{name:10}memory copy {:7.1} ms", time(|| pixels.to_vec()));
    println!(
        "{name:10}pcx crate   {:7.1} ms to decode          {:7.1} ms to encode",
        theirs.0, theirs.1
    );
    for format in [Format::PCX, Format::PKM] {
        let file = encode(document, format).unwrap().bytes;
        let ours = (time(|| decode(&file).unwrap()), time(|| encode(document, format).unwrap()));
        println!(
            "{name:10}{format:12}{:7.1} ms to decode ({:5.1}×) {:7.1} ms to encode ({:5.1}×)",
            ours.0,
            theirs.0 / ours.0,
            ours.1,
            theirs.1 / ours.1
        );
    }
}

fn main() {
    compare("flat", &pictures::flat(SIDE.into(), SIDE.into()));
    compare("dithered", &pictures::dithered(SIDE.into(), SIDE.into()));
}
