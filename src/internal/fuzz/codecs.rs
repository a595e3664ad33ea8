//! Fuzzing the formats that open as documents.

use crate::codec::{self, Encoded, Format, ReadOptions};
use crate::picture::{Document, Size};

/// Code that parses one or more formats, and is fuzzed as one.
pub struct Parser {
    pub name: &'static str,
    /// The names of the formats that share the code.
    formats: &'static [&'static str],
}

/// The parsers of all the files that open as documents.
pub const PARSERS: &[Parser] = &[
    Parser { name: "pkm", formats: &["pkm"] },
    Parser { name: "pcx", formats: &["pcx"] },
    Parser { name: "png", formats: &["png"] },
    Parser { name: "gif", formats: &["gif"] },
    Parser { name: "aseprite", formats: &["aseprite"] },
    Parser { name: "bmp", formats: &["bmp"] },
    Parser { name: "iff", formats: &["ilbm", "pbm"] },
    Parser { name: "atari", formats: &["neo", "pi1", "pc1"] },
    Parser { name: "flic", formats: &["flc", "fli"] },
    Parser { name: "tga", formats: &["tga"] },
    Parser { name: "screens", formats: &["scr", "koala", "art", "sc2"] },
    Parser {
        name: "tiles",
        formats: &[
            "gb",
            "nes",
            "snes",
            "md",
            "gba",
            "amiga",
            "amiga-mask",
            "amiga-interleaved",
            "amiga-interleaved-mask",
        ],
    },
    Parser { name: "jpeg", formats: &["jpeg"] },
    Parser { name: "font", formats: &["fnt", "crs"] },
    Parser { name: "stx", formats: &["tlm", "tls", "spt"] },
    Parser { name: "dump", formats: &["mode13h", "modex"] },
    Parser {
        name: "palette",
        formats: &[
            "gpl",
            "jasc",
            "riff",
            "hex",
            "paint.net",
            "raw6",
            "raw8",
            "act",
            "col",
            "playpal",
            "aco",
            "adobe-ase",
        ],
    },
];

/// The size of the picture and of its tiles, for files that do not store theirs.
const ASSUMED_SIZE: Size = Size::fixed(16, 16);
/// A document with more pixels than this in all its cels is only opened, to keep fuzzing quick.
const MAX_ROUND_TRIP_PIXELS: usize = 512 * 512;

/// The formats that the parser of this name reads. There are none if it is not in [`PARSERS`].
pub fn formats_of(parser_name: &str) -> Vec<Format> {
    let Some(parser) = PARSERS.iter().find(|parser| parser.name == parser_name) else {
        return Vec::new();
    };
    parser.formats.iter().filter_map(|name| Format::from_name(name)).collect()
}

/// Checks that whatever opens can be saved and opened again. Unless the save warns of a loss, it
/// must then be the same picture.
pub fn check_round_trip(format: Format, input: &[u8]) {
    let files = Files::from_input(format, input);
    let mut options = ReadOptions {
        format: Some(format),
        size: Some(ASSUMED_SIZE),
        tile: Some(ASSUMED_SIZE),
        companion: Some(files.companion.into()),
        ..ReadOptions::default()
    };
    let Ok(opened) = codec::decode_with(files.main, &options) else { return };

    let document = &opened.document;
    let pixel_count = document.size().area() * document.frame_count() * document.layer_count();
    if pixel_count > MAX_ROUND_TRIP_PIXELS || !format.capabilities().can_reopen {
        return;
    }

    let saved = codec::encode(document, format)
        .unwrap_or_else(|error| panic!("{format} does not save: {error}"));
    options.companion = saved.companion;
    let reopened = codec::decode_with(&saved.bytes, &options)
        .unwrap_or_else(|error| panic!("{format} does not reopen: {error}"));
    if saved.warnings.is_empty() {
        assert_same_picture(format, document, &reopened.document);
    }
}

fn assert_same_picture(format: Format, before: &Document, after: &Document) {
    assert!(before.stack.bitmaps().eq(after.stack.bitmaps()), "{format} changed the indices");

    // The colours need only agree in as many bits as the format stores.
    let depth = format.capabilities().depth;
    let colors_before = before.palette.to_bytes(256, depth);
    let colors_after = after.palette.to_bytes(256, depth);
    assert!(colors_before == colors_after, "{format} changed the colours");
    assert_eq!(before.transparent(), after.transparent(), "{format} changed the transparent index");
}

/// The files that one input stands for.
///
/// For a format of two files, the input is the length of the main file as a little-endian `u16`,
/// then the main file, and then its companion. For any other format, it is just the file.
struct Files<'a> {
    main: &'a [u8],
    companion: &'a [u8],
}

impl<'a> Files<'a> {
    fn from_input(format: Format, input: &'a [u8]) -> Self {
        let has_companion = format.capabilities().companion_extension.is_some();
        if has_companion && let Some((&length_bytes, both_files)) = input.split_first_chunk() {
            let main_length = usize::from(u16::from_le_bytes(length_bytes)).min(both_files.len());
            let (main, companion) = both_files.split_at(main_length);
            return Self { main, companion };
        }
        Self { main: input, companion: &[] }
    }
}

/// Joins what a codec has written into one input, in the form that [`Files`] describes.
pub fn to_input(encoded: Encoded) -> Vec<u8> {
    let Some(companion) = encoded.companion else { return encoded.bytes };
    let main_length = encoded.bytes.len() as u16;

    let mut input = main_length.to_le_bytes().to_vec();
    input.extend(encoded.bytes);
    input.extend(companion);
    input
}
