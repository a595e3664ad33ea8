use super::header::{Header, Layout};
use crate::codec::{BitLayout, Decoded, Format, WriteOptions, decode, encode, encode_with};
use crate::picture::{Bitmap, Document, Palette, Rgb, Size};

fn header(width: u32, height: u32, layout: Layout) -> Vec<u8> {
    Header::new().with_shape(Size::new(width, height).unwrap(), layout).0.to_vec()
}

fn read(parts: &[&[u8]]) -> Decoded {
    decode(&parts.concat()).unwrap()
}

fn ega(indices: &[u8]) -> Palette {
    indices.iter().map(|&index| Palette::ega()[index]).collect()
}

#[test]
fn runs_cross_planes_and_rows_and_the_last_may_overshoot() {
    let read = read(&[&header(3, 2, Layout(1, 2)), &[0xA0, 0xC4, 0x60, 0, 0xC9, 0xE0]]);
    read.document.flatten(0).assert_art("123 233");
    assert!(read.warnings.is_empty());
}

#[test]
fn the_palette_is_found_between_stray_bytes_and_padding() {
    let (start, colors) = (header(2, 1, Layout::VGA), [63; 768]);
    let white = |before: &[u8], after: &[u8]| {
        read(&[&start, &[1, 2], before, &colors, after]).document.palette[1]
    };
    assert_eq!(white(&[12], &[]), Rgb([63; 3]));
    assert_eq!(white(&[0, 0, 12], &[]), Rgb([63; 3]));
    assert_eq!(white(&[12], &[0x1A; 40]), Rgb([63; 3]));
    assert_eq!(white(&[10], &[]), Rgb::WHITE);
}

#[test]
fn a_twelve_among_the_pixels_is_no_marker() {
    let read = read(&[&header(800, 1, Layout::VGA), &[12; 800]]);
    assert_eq!(read.document.palette, Palette::greys(256));
    assert_eq!(read.warnings, ["the file has no palette, so greys are shown"]);
}

#[test]
fn cga_settings_are_colours() {
    let cga = |width, layout, info, colors: [u8; 6]| {
        let mut file = header(width, 200, layout);
        file[16..22].copy_from_slice(&colors);
        file[68] = info;
        read(&[&file, &[0; 16_000]]).document.palette
    };
    assert_eq!(cga(320, Layout(2, 1), 0, [0x10, 0, 0, 0x60, 0, 0]), ega(&[1, 11, 13, 15]));
    assert_eq!(cga(320, Layout(2, 1), 0, [0, 0, 0, 0, 0, 0]), ega(&[0, 2, 4, 6]));
    assert_eq!(cga(320, Layout(2, 1), 1, [0, 0, 0, 0, 255, 9]), ega(&[0, 10, 12, 14]));
    assert_eq!(cga(640, Layout(1, 1), 0, [0x20, 0, 0, 0, 0, 0]), ega(&[0, 2]));
}

#[test]
fn untouched_files_keep_every_byte() {
    let mut old = header(16, 1, Layout(1, 4));
    (old[1], old[4], old[8], old[20], old[100]) = (3, 5, 20, 99, 42);
    let genus = [&header(2, 1, Layout::VGA)[..], &[1, 2, 10], &[33; 768]].concat();
    for file in [[&old[..], &[1, 2, 3, 4, 5, 6, 7, 8]].concat(), genus] {
        assert_eq!(encode(&decode(&file).unwrap().document, Format::PCX).unwrap().bytes, file);
    }
}

#[test]
fn a_picture_that_outgrows_its_layout_gets_a_byte_a_pixel() {
    let mut document = read(&[&header(2, 1, Layout(4, 1)), &[0x12, 0]]).document;
    assert_eq!(encode(&document, Format::PCX).unwrap().bytes[3], 4);
    document.pixels_mut(0, 0).unwrap()[0] = 16;
    let file = encode(&document, Format::PCX).unwrap().bytes;
    assert_eq!((file[3], &file[128..130]), (8, &[16, 2][..]));
}

#[test]
fn a_palette_that_would_be_taken_for_cga_settings_survives() {
    let mut document = read(&[&header(320, 200, Layout(2, 1)), &[0; 16_000]]).document;
    document.palette = vec![Rgb([1, 2, 3]), Rgb::WHITE, Rgb::BLACK, Rgb::BLACK].into();
    let again = decode(&encode(&document, Format::PCX).unwrap().bytes).unwrap().document;
    assert_eq!(again.palette.colors()[..4], *document.palette.colors());
}

#[test]
fn every_layout_is_read_back_by_the_pcx_crate_at_every_small_width() {
    for (layout, colors) in [
        (BitLayout::Mono, 2),
        (BitLayout::Cga, 4),
        (BitLayout::Packed, 16),
        (BitLayout::Ega, 16),
        (BitLayout::Vga, 16),
        (BitLayout::Rgb, 16),
    ] {
        for width in 1..=18 {
            let bitmap = Bitmap::from_fn(Size::fixed(width, 3), |point| {
                (point.x * 3 + point.y + 1) as u8 % colors
            });
            let document = Document::new(bitmap, ega(&(0..colors).collect::<Vec<_>>()));
            let file = encode_with(
                &document,
                Format::PCX,
                &WriteOptions { layout: Some(layout), ..WriteOptions::default() },
            )
            .unwrap()
            .bytes;
            let Layout(bits, _) = layout.into();
            assert_eq!(
                u16::from(file[66]),
                (width * u16::from(bits)).div_ceil(16) * 2,
                "bytes a line"
            );

            let rgb = |document: &Document| {
                document
                    .flatten(0)
                    .pixels()
                    .iter()
                    .flat_map(|&index| document.palette[index].0)
                    .collect::<Vec<_>>()
            };
            assert_eq!(rgb(&decode(&file).unwrap().document), rgb(&document), "{layout:?} {width}");
            // That crate shows every two-colour file in black and white, and reads no packed row under 8 pixels.
            if colors > 2 && (bits == 8 || width >= 8) {
                let mut theirs = vec![0; usize::from(width) * 9];
                ::pcx::Reader::from_mem(&file).unwrap().read_rgb_pixels(&mut theirs).unwrap();
                assert_eq!(theirs, rgb(&document), "{layout:?} {width}");
            }
        }
    }
}

#[test]
fn padding_between_planes_is_skipped_and_truecolor_is_saved_as_it_came() {
    let mut padded = header(1, 1, Layout(8, 3));
    padded[66] = 4;
    assert_eq!(
        read(&[&padded, &[1, 9, 9, 9, 2, 9, 9, 9, 3, 9, 9, 9]]).document.palette.colors(),
        [Rgb([1, 2, 3])]
    );

    let rgba = [&header(2, 1, Layout::RGBA)[..], &[1, 2, 3, 4, 5, 6, 0xC1, 255, 0]].concat();
    let written = encode(&decode(&rgba).unwrap().document, Format::PCX).unwrap();
    assert_eq!((written.bytes, written.warnings), (rgba, vec![]));
}

#[test]
fn a_colour_file_that_claims_to_be_grey_keeps_its_colours() {
    let mut start = header(2, 1, Layout::VGA);
    start[68] = 2;
    assert_eq!(
        read(&[&start, &[0, 1, 12], &[200, 10, 10].repeat(256)]).document.palette[1],
        Rgb([200, 10, 10])
    );
}

#[test]
fn faults_are_named() {
    let error = |at: usize, value: u8| {
        let mut file = header(8, 8, Layout::VGA);
        file[at] = value;
        decode(&file).unwrap_err().to_string()
    };
    assert_eq!(error(66, 4), "the PCX has 4 bytes a line, but its width needs 8");
    assert_eq!(error(65, 2), "a PCX of 8 bits in 2 planes is not a known layout");
    assert_eq!(error(4, 9), "the PCX window ends at 7,7, before its start at 9,0");
}
