//! What must hold for every format.

mod cases;
mod losses;

use proptest::prelude::*;

use super::*;
use crate::picture::{Bitmap, ColorRange, Cycle, Depth, Document, Palette};
use crate::testing::{documents, seeded};

fn round_trip(document: &Document, format: Format) -> Document {
    let read = decode(&encode(document, format).unwrap().bytes).unwrap();
    assert_eq!((read.format, read.warnings), (format, vec![]));
    read.document
}

/// The formats that hold any 256-colour picture.
fn general() -> impl Iterator<Item = Format> {
    ["pkm", "pcx", "png", "gif", "bmp", "ilbm", "pbm", "tga", "flc"]
        .into_iter()
        .map(|name| Format::from_name(name).unwrap())
}

fn sample() -> Document {
    Document::new(Bitmap::from_art("1.2 3f."), Palette::ega())
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn indices_and_palette_survive(document in documents(256, Depth::VGA)) {
        for format in general() {
            let read = round_trip(&document, format);
            prop_assert_eq!(read.flatten(0), document.flatten(0));
            prop_assert_eq!(&read.palette, &document.palette);
            prop_assert_eq!(&round_trip(&read, format), &read);
        }
    }

    #[test]
    fn a_short_palette_keeps_its_order_and_length(document in (1..20usize).prop_flat_map(|n| documents(n, Depth::VGA))) {
        for format in general() {
            let read = round_trip(&document, format);
            prop_assert_eq!(read.flatten(0), document.flatten(0));
            prop_assert!(read.palette.colors().starts_with(document.palette.colors()));
        }
    }
}

#[test]
fn metadata_is_kept_or_reported() {
    let mut document = sample();
    document.meta.comment = "Straße ☃".into();
    document.meta.transparent = Some(3);
    document.meta.cycles =
        vec![Cycle { range: ColorRange::new(1, 5), rate: 4096, reverse: true, active: true }];
    for format in general() {
        let warnings = encode(&document, format).unwrap().warnings.join(" ");
        let (read, meta) = (round_trip(&document, format).meta, &document.meta);
        assert_ne!(read.comment == meta.comment, warnings.contains("comment"), "{format}");
        assert_ne!(
            read.transparent == meta.transparent,
            warnings.contains("transparency"),
            "{format}"
        );
        assert_ne!(read.cycles == meta.cycles, warnings.contains("cycles"), "{format}");
    }
}

#[test]
fn a_tiny_file_that_claims_a_huge_size_is_refused() {
    // Where each format has its width and height, and 11,000 twice in its byte order.
    let (little, big) = (&[0xF8, 0x2A, 0xF8, 0x2A][..], &[0x2A, 0xF8, 0x2A, 0xF8][..]);
    let claims = [
        ("pkm", 6, little),
        ("gif", 6, little),
        ("ilbm", 20, big),
        ("bmp", 18, &[0xF8, 0x2A, 0, 0, 0xF8, 0x2A]),
        ("pcx", 8, little),
    ];
    for (name, at, claim) in claims {
        let mut file = encode(&sample(), Format::from_name(name).unwrap()).unwrap().bytes;
        file[at..at + claim.len()].copy_from_slice(claim);
        if name == "pcx" {
            file[66..68].copy_from_slice(&[0xFA, 0x2A]);
        }
        assert!(decode(&file).unwrap_err().to_string().contains("far too short"), "{name}");
        file[at..at + claim.len()].fill(0x7F);
        assert!(matches!(decode(&file), Err(Error::Limit(_))), "{name}");
    }
}

#[test]
fn every_cut_of_a_file_is_refused_or_warned_about() {
    let document = Document::new(Bitmap::from_art(&"123456789abcdef ".repeat(9)), Palette::ega());
    for format in general() {
        let file = encode(&document, format).unwrap().bytes;
        for read in (0..file.len())
            .filter_map(|length| decode(&file[..length]).ok())
            .filter(|read| read.format == format)
        {
            assert!(
                !read.warnings.is_empty() || read.document.flatten(0) == document.flatten(0),
                "{format}"
            );
        }
    }
}

#[test]
fn an_export_is_enlarged_by_a_whole_factor() {
    let file = encode_with(
        &sample(),
        Format::PNG,
        &WriteOptions { scale: Some(2), ..WriteOptions::default() },
    )
    .unwrap();
    decode(&file.bytes).unwrap().document.flatten(0).assert_art("11..22 11..22 33ff.. 33ff..");
}

#[test]
fn no_transparent_index_is_invented() {
    for format in general() {
        assert_eq!(round_trip(&sample(), format).transparent(), None, "{format}");
    }
}

#[test]
fn indices_beyond_a_short_palette_survive() {
    let mut document = sample();
    document.pixels_mut(0, 0).unwrap()[1] = 200;
    for format in general() {
        assert_eq!(round_trip(&document, format).flatten(0), document.flatten(0), "{format}");
    }
}

#[test]
fn png_keeps_its_depth_its_alpha_and_the_chunks_of_other_programs() {
    let mut file = Vec::new();
    let mut encoder = ::png::Encoder::new(&mut file, 2, 1);
    encoder.set_color(::png::ColorType::Indexed);
    encoder.set_depth(::png::BitDepth::Two);
    encoder.set_filter(::png::Filter::NoFilter);
    encoder.set_palette(vec![7; 9]);
    encoder.set_trns(vec![128, 0]);
    encoder.set_source_gamma(::png::ScaledFloat::new(0.5));
    let mut writer = encoder.write_header().unwrap();
    writer.write_chunk(::png::chunk::tEXt, b"Comment\0caf\xE9").unwrap();
    writer.write_chunk(::png::chunk::ChunkType(*b"prIv"), b"data").unwrap();
    writer.write_image_data(&[0b0110_0000]).unwrap();
    writer.finish().unwrap();

    let document = decode(&file).unwrap().document;
    assert_eq!((document.comment(), document.transparent()), ("café", Some(1)));
    assert_eq!(encode(&document, Format::PNG).unwrap().bytes, file);
}
