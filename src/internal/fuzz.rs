//! Every parser behind one signature, with inputs to start from. cargo-fuzz and the seeded
//! mutation tests both use these. A panic is a finding.

use std::time::Instant;

use crate::codec::retro::sound::{Sound, SoundFormat};
use crate::codec::{self, Encoded, Format, ReadOptions};
use crate::commands::{Runner, check_script};
use crate::editor::{Editor, Page};
use crate::keys::keymap::{BUILT_IN, Keymap};
use crate::picture::{Document, Size};
use crate::store::SettingsFile;
use crate::store::recovery::{self, RecoverySnapshot};
use crate::terminal::Decoder;

/// The parsers of files that open as documents, each with the formats that share its code.
const CODECS: &[(&str, &[&str])] = &[
    ("pkm", &["pkm"]),
    ("pcx", &["pcx"]),
    ("png", &["png"]),
    ("gif", &["gif"]),
    ("aseprite", &["aseprite"]),
    ("bmp", &["bmp"]),
    ("iff", &["ilbm", "pbm"]),
    ("atari", &["neo", "pi1", "pc1"]),
    ("flic", &["flc", "fli"]),
    ("tga", &["tga"]),
    ("screens", &["scr", "koala", "art", "sc2"]),
    (
        "tiles",
        &[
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
    ),
    ("jpeg", &["jpeg"]),
    ("font", &["fnt", "crs"]),
    ("stx", &["tlm", "tls", "spt"]),
    ("dump", &["mode13h", "modex"]),
    (
        "palette",
        &[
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
    ),
];

/// The size given for files that do not tell theirs.
const CELL: Size = Size::fixed(16, 16);

pub fn parsers() -> Vec<&'static str> {
    CODECS
        .iter()
        .map(|&(name, _)| name)
        .chain(["script", "keymap", "input", "recovery", "sound"])
        .collect()
}

fn formats(parser: &str) -> impl Iterator<Item = Format> {
    CODECS
        .iter()
        .filter(move |codec| codec.0 == parser)
        .flat_map(|codec| codec.1)
        .filter_map(|name| Format::from_name(name))
}

pub fn feed(parser: &str, bytes: &[u8]) {
    match parser {
        "script" => _ = check_script("", &codec::text::decode(bytes)),
        "keymap" => {
            // Following `extends` would read whatever file the input names.
            let text =
                codec::text::decode(bytes).to_lowercase().replace("extends", "").replace('\\', "");
            _ = Keymap::from_file(&SettingsFile { path: "".into(), text }, 0);
        }
        "input" => {
            let (mut decoder, now) = (Decoder::default(), Instant::now());
            for piece in bytes.split(|&byte| byte == 0xFF) {
                decoder.feed(piece, now);
                if piece.len() % 3 == 1 {
                    decoder.give_up(now);
                }
            }
        }
        "recovery" => {
            _ = recovery::format::read(&mut &*bytes)
                .map(|work| codec::encode(&Editor::document_of(work), Format::PKM))
        }
        "sound" => {
            for format in
                [SoundFormat::Ads, SoundFormat::Wav, SoundFormat::Aef, SoundFormat::Listing]
            {
                let Ok(sound) = Sound::decode(bytes, format) else { continue };
                let Ok((written, losses)) = sound.encode(format, None) else { continue };
                let is_binary = matches!(format, SoundFormat::Ads | SoundFormat::Aef);
                assert!(
                    Sound::decode(&written, format).is_ok()
                        && (!is_binary || (written == bytes && losses.is_empty())),
                    "{format}"
                );
            }
        }
        _ => formats(parser).for_each(|format| round_trip(format, bytes)),
    }
}

/// Whatever opens must save, and unless the save says otherwise, open the same again.
fn round_trip(format: Format, bytes: &[u8]) {
    // A format's second file is the end of the input, from where its first bytes say.
    let (bytes, companion) = match bytes
        .split_first_chunk()
        .filter(|_| format.capabilities().companion_extension.is_some())
    {
        Some((&length, both)) => both.split_at(both.len().min(u16::from_le_bytes(length).into())),
        None => (bytes, &[][..]),
    };
    let mut options = ReadOptions {
        format: Some(format),
        size: Some(CELL),
        tile: Some(CELL),
        companion: Some(companion.into()),
        ..ReadOptions::default()
    };
    let Ok(read) = codec::decode_with(bytes, &options) else { return };
    let is_small =
        read.document.size().area() * read.document.frame_count() * read.document.layer_count()
            <= 1 << 18;
    if !is_small || !format.capabilities().can_reopen {
        return;
    }
    let written = codec::encode(&read.document, format)
        .unwrap_or_else(|error| panic!("{format} does not save: {error}"));
    options.companion = written.companion;
    let again = codec::decode_with(&written.bytes, &options)
        .unwrap_or_else(|error| panic!("{format} does not reopen: {error}"));
    let (before, after) = (&read.document, &again.document);
    if written.warnings.is_empty() {
        assert!(before.stack.bitmaps().eq(after.stack.bitmaps()), "{format} changed the indices");
        let colors = |document: &Document| {
            (document.palette.to_bytes(256, format.capabilities().depth), document.transparent())
        };
        assert!(colors(before) == colors(after), "{format} changed the colours");
    }
}

/// A format's files as one input.
fn joined(written: Encoded) -> Vec<u8> {
    match written.companion {
        Some(companion) => {
            [(written.bytes.len() as u16).to_le_bytes().into(), written.bytes, companion].concat()
        }
        None => written.bytes,
    }
}

fn drawn(size: Size, script: &str) -> Document {
    let mut runner = Runner::new(Editor::new(Page::blank(size), crate::editor::Policy::SCRIPT));
    runner.run_script("seed", script).unwrap_or_else(|stop| panic!("{stop}"));
    runner.editor.page.document().clone()
}

/// Valid inputs for a parser.
pub fn seeds(parser: &str) -> Vec<Vec<u8>> {
    const SCRIPT: &str = "palette preset ega; gradient 0 0 30 9 0-15; color 3; ellipse 1 1 9 7 filled # a note\n\
                          comment \"caf\\xC3\\xA9\"; cycle add 1-4 15 reverse";
    let documents = || {
        [(16, 16), (128, 48), (320, 200)].into_iter().flat_map(|(width, height)| {
            ["", "; transparent 3; layer add; pixel 2 2; frame duplicate; frame add"]
                .map(|more| drawn(Size::fixed(width, height), &[SCRIPT, more].concat()))
        })
    };
    let recovery_file = |document| {
        let mut file = Vec::new();
        recovery::format::write(&RecoverySnapshot::of(document), &mut file).ok().map(|()| file)
    };
    match parser {
        "script" => vec![SCRIPT.into(), crate::keys::actions::GROUPS.iter().flat_map(|group| group.actions).flat_map(|action| [action.1, "\n"]).collect::<String>().into()],
        "keymap" => BUILT_IN.iter().map(|&(_, text)| text.into()).collect(),
        "input" => vec![b"a\x1b[1;2A\xFF\x1b[<0;5;5M\x1b[M !!\x1b[200~p\x1b[201~\x1bP1$r48;2;1;2;3m\x1b\\\x1b]4;1\x07\x1b[?1016;2$y\x1b[6;9;9t\x1bOP".into()],
        "recovery" => documents().take(2).filter_map(recovery_file).collect(),
        "sound" => {
            let ads = vec![0, 0, 0, 4, 0, 1, 9, 200, 30, 7];
            let wav = Sound::decode(&ads, SoundFormat::Ads).and_then(|sound| sound.encode(SoundFormat::Wav, None)).map(|written| written.0);
            [ads, vec![2, 0xA1, 0x23, 0, 0xFF], "aef 1\nA1=23 b8=f # up\nhold 2".into()].into_iter().chain(wav).collect()
        }
        "font" => vec![[&[0xA9, 3][..], &[5; 256], &[0x5A; 60]].concat(), vec![0x18; 760]],
        "screens" => [6912, 9009, 10_003, 14_343].map(|length| [0xFE, 0, 0].into_iter().chain((3..length).map(|at| (at * 7 % 251) as u8)).collect()).into(),
        "jpeg" => vec![include_bytes!("../../tests/files/turned.jpg").into()],
        _ => {
            let files = |format| documents().filter_map(move |document| codec::encode(&document, format).ok().map(joined)).take(2);
            let adobe = [&b"\0\x01\0\x01\0\0\xFF\xFF\0\0\0\0\0\0"[..], b"ASEF\0\x01\0\0\0\0\0\x01\0\x01\0\0\0\x0C\0\0Gray\x3F\0\0\0\0\x02"];
formats(parser).flat_map(files).chain(adobe.into_iter().filter(|_| parser == "palette").map(Vec::from)).collect()
        }
    }
}
