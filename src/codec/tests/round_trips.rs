//! What must hold for every format that can store any picture of 256 colours.

use proptest::prelude::*;

use super::{ega_picture, format_named, read, write};
use crate::codec::{Error, Format, decode, encode};
use crate::picture::{ColorRange, Cycle, Depth, Document};
use crate::testing::{documents, seeded};

fn general_formats() -> [Format; 9] {
    ["pkm", "pcx", "png", "gif", "bmp", "ilbm", "pbm", "tga", "flc"].map(format_named)
}

/// Writes a document and reads it back, which must find the same format and give no warnings.
fn round_trip(document: &Document, format: Format) -> Document {
    let decoded = decode(&write(document, format)).unwrap();
    assert_eq!(decoded.format, format);
    assert!(decoded.warnings.is_empty(), "{format}: {:?}", decoded.warnings);
    decoded.document
}

fn sample() -> Document {
    ega_picture("1.2 3f.")
}

fn documents_with_short_palettes() -> impl Strategy<Value = Document> {
    (1..20usize).prop_flat_map(|color_count| documents(color_count, Depth::VGA))
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn indices_and_palette_survive(document in documents(256, Depth::VGA)) {
        for format in general_formats() {
            let reopened = round_trip(&document, format);
            prop_assert_eq!(reopened.flatten(0), document.flatten(0));
            prop_assert_eq!(&reopened.palette, &document.palette);
            prop_assert_eq!(&round_trip(&reopened, format), &reopened);
        }
    }

    #[test]
    fn a_short_palette_keeps_its_order(document in documents_with_short_palettes()) {
        for format in general_formats() {
            let reopened = round_trip(&document, format);
            prop_assert_eq!(reopened.flatten(0), document.flatten(0));
            prop_assert!(reopened.palette.colors().starts_with(document.palette.colors()));
        }
    }
}

#[test]
fn metadata_is_either_kept_or_reported() {
    let mut document = sample();
    let cycle = Cycle { range: ColorRange::new(1, 5), rate: 4096, reverse: true, active: true };
    document.meta.comment = "Straße ☃".into();
    document.meta.transparent = Some(3);
    document.meta.cycles = vec![cycle];

    for format in general_formats() {
        let warnings = encode(&document, format).unwrap().warnings.join(" ");
        let before = &document.meta;
        let after = round_trip(&document, format).meta;

        let lost_comment = after.comment != before.comment;
        let lost_transparency = after.transparent != before.transparent;
        let lost_cycles = after.cycles != before.cycles;
        assert_eq!(lost_comment, warnings.contains("comment"), "{format}");
        assert_eq!(lost_transparency, warnings.contains("transparency"), "{format}");
        assert_eq!(lost_cycles, warnings.contains("cycles"), "{format}");
    }
}

#[test]
fn no_transparent_index_is_invented() {
    for format in general_formats() {
        assert_eq!(round_trip(&sample(), format).transparent(), None, "{format}");
    }
}

#[test]
fn indices_beyond_a_short_palette_survive() {
    let mut document = sample();
    document.pixels_mut(0, 0).unwrap()[1] = 200;
    for format in general_formats() {
        assert_eq!(round_trip(&document, format).flatten(0), document.flatten(0), "{format}");
    }
}

#[test]
fn a_tiny_file_that_claims_a_huge_size_is_refused() {
    const SIDE: u16 = 11_000;
    const PCX_BYTES_PER_LINE_OFFSET: usize = 66;
    let little_endian = SIDE.to_le_bytes().repeat(2);
    let big_endian = SIDE.to_be_bytes().repeat(2);
    let little_endian_32 = u32::from(SIDE).to_le_bytes().repeat(2);

    // Each format with the offset of its width and height, and the bytes to put there.
    let claims = [
        ("pkm", 6, &little_endian[..]),
        ("gif", 6, &little_endian),
        ("ilbm", 20, &big_endian),
        ("bmp", 18, &little_endian_32[..6]),
        ("pcx", 8, &little_endian),
    ];
    for (name, offset, claim) in claims {
        let size_field = offset..offset + claim.len();
        let mut file = write(&sample(), format_named(name));
        file[size_field.clone()].copy_from_slice(claim);
        if name == "pcx" {
            file[PCX_BYTES_PER_LINE_OFFSET..][..2].copy_from_slice(&(SIDE + 2).to_le_bytes());
        }
        assert!(decode(&file).unwrap_err().to_string().contains("far too short"), "{name}");

        file[size_field].fill(0x7F);
        assert!(matches!(decode(&file), Err(Error::Limit(_))), "{name}");
    }
}

#[test]
fn a_truncated_file_is_refused_or_warned_about_unless_its_pixels_are_whole() {
    let document = ega_picture(&"123456789abcdef ".repeat(9));
    for format in general_formats() {
        let file = write(&document, format);
        for length in 0..file.len() {
            let Ok(decoded) = decode(&file[..length]) else { continue };
            if decoded.format == format && decoded.warnings.is_empty() {
                assert!(decoded.document.flatten(0) == document.flatten(0), "{format} {length}");
            }
        }
    }
}

#[test]
fn png_keeps_its_depth_its_alpha_and_the_chunks_of_other_programs() {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 2, 1);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_depth(png::BitDepth::Two);
    encoder.set_filter(png::Filter::NoFilter);
    encoder.set_palette(vec![7; 9]);
    encoder.set_trns(vec![128, 0]);
    encoder.set_source_gamma(png::ScaledFloat::new(0.5));
    let mut writer = encoder.write_header().unwrap();
    writer.write_chunk(png::chunk::tEXt, b"Comment\0caf\xE9").unwrap();
    writer.write_chunk(png::chunk::ChunkType(*b"prIv"), b"data").unwrap();
    writer.write_image_data(&[0b0110_0000]).unwrap();
    writer.finish().unwrap();

    let document = read(&file);
    assert_eq!(document.comment(), "café");
    assert_eq!(document.transparent(), Some(1));
    assert_eq!(write(&document, Format::PNG), file);
}
