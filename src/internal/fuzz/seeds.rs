//! Valid inputs for each parser, which fuzzing starts from.

use super::codecs;
use crate::codec;
use crate::codec::retro::sound::{EncodedSound, Sound, SoundFormat};
use crate::commands::{Runner, table};
use crate::editor::{Editor, Page, Policy};
use crate::keys::keymap::BUILT_IN;
use crate::picture::{Document, Size};
use crate::store::recovery::{self, RecoverySnapshot};

/// Draws a sample picture that has a palette, a comment and a colour cycle.
const DRAWING_SCRIPT: &str = concat!(
    "palette preset ega; gradient 0 0 30 9 0-15; color 3; ellipse 1 1 9 7 filled # a note\n",
    r#"comment "caf\xC3\xA9"; cycle add 1-4 15 reverse"#,
);
/// Goes on from [`DRAWING_SCRIPT`] to add transparency, a layer and frames.
const ANIMATION_SCRIPT: &str = "; transparent 3; layer add; pixel 2 2; frame duplicate; frame add";

/// The sizes of the sample pictures. There are several because some formats take only certain ones.
const SAMPLE_SIZES: [Size; 3] = [Size::fixed(16, 16), Size::fixed(128, 48), Size::fixed(320, 200)];
/// How many of the sample pictures are written in each format.
const SAMPLES_PER_FORMAT: usize = 2;

/// Valid inputs for the parser of this name.
pub fn seeds(parser: &str) -> Vec<Vec<u8>> {
    match parser {
        "script" => vec![DRAWING_SCRIPT.into(), script_of_all_actions().into_bytes()],
        "keymap" => BUILT_IN.iter().map(|&(_, text)| text.into()).collect(),
        "input" => vec![terminal_input()],
        "recovery" => recovery_files(),
        "sound" => sounds(),
        "font" => fonts(),
        "screens" => screen_dumps(),
        "jpeg" => vec![include_bytes!("../../../tests/files/turned.jpg").into()],
        "palette" => [encoded_samples(parser), adobe_palettes()].concat(),
        _ => encoded_samples(parser),
    }
}

/// The sample pictures, smallest first. Those of each size are drawn only when they are reached.
fn sample_documents() -> impl Iterator<Item = Document> {
    SAMPLE_SIZES.into_iter().flat_map(|size| {
        let still = draw(size, DRAWING_SCRIPT);
        let animated = draw(size, &format!("{DRAWING_SCRIPT}{ANIMATION_SCRIPT}"));
        [still, animated]
    })
}

/// Runs a script on a blank picture, and returns the result.
fn draw(size: Size, script: &str) -> Document {
    let mut runner = Runner::new(Editor::new(Page::blank(size), Policy::SCRIPT));
    if let Err(stop) = runner.run_script("seed", script) {
        panic!("{stop}");
    }
    runner.editor.page.document().clone()
}

/// For each of a parser's formats, the first few sample pictures that it can hold.
fn encoded_samples(parser: &str) -> Vec<Vec<u8>> {
    let mut inputs = Vec::new();
    for format in codecs::formats_of(parser) {
        let files = sample_documents().filter_map(|document| codec::encode(&document, format).ok());
        inputs.extend(files.take(SAMPLES_PER_FORMAT).map(codecs::to_input));
    }
    inputs
}

fn recovery_files() -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for document in sample_documents().take(SAMPLES_PER_FORMAT) {
        let mut file = Vec::new();
        if recovery::format::write(&RecoverySnapshot::of(document), &mut file).is_ok() {
            files.push(file);
        }
    }
    files
}

/// A script with the command line of every action in the menus and the help.
fn script_of_all_actions() -> String {
    let mut script = String::new();
    for entry in table::menu_entries() {
        script.push_str(&entry.line);
        script.push('\n');
    }
    script
}

/// Keys, mouse reports, a paste and replies, as a terminal sends them.
fn terminal_input() -> Vec<u8> {
    let pieces: &[&[u8]] = &[
        b"a",                         // A letter.
        b"\x1b[1;2A",                 // Shift-Up.
        b"\xFF",                      // The end of one read.
        b"\x1b[<0;5;5M",              // A click in the SGR form.
        b"\x1b[M !!",                 // A click in the older form.
        b"\x1b[200~p\x1b[201~",       // A paste.
        b"\x1bP1$r48;2;1;2;3m\x1b\\", // The reply to the query about truecolor.
        b"\x1b]4;1\x07",              // An operating system command.
        b"\x1b[?1016;2$y",            // The state of a mode.
        b"\x1b[6;9;9t",               // The size of a cell.
        b"\x1bOP",                    // F1.
    ];
    pieces.concat()
}

/// A short sound in each format.
fn sounds() -> Vec<Vec<u8>> {
    const ADS: &[u8] = &[0, 0, 0, 4, 0, 1, 9, 200, 30, 7];
    const AEF: &[u8] = &[2, 0xA1, 0x23, 0, 0xFF];
    const LISTING: &[u8] = b"aef 1\nA1=23 b8=f # up\nhold 2";

    let mut files = vec![ADS.to_vec(), AEF.to_vec(), LISTING.to_vec()];
    if let Ok(sound) = Sound::decode(ADS, SoundFormat::Ads)
        && let Ok(EncodedSound { bytes: wav, .. }) = sound.encode(SoundFormat::Wav, None)
    {
        files.push(wav);
    }
    files
}

/// A .FNT font and a .CRS character set.
fn fonts() -> Vec<Vec<u8>> {
    const FNT_HEADER: &[u8] = &[0xA9, 3];
    const FNT_WIDTHS: &[u8] = &[5; 256];
    const FNT_GLYPHS: &[u8] = &[0x5A; 60];
    const CRS: &[u8] = &[0x18; 760];
    vec![[FNT_HEADER, FNT_WIDTHS, FNT_GLYPHS].concat(), CRS.to_vec()]
}

/// A screen of noise for each 8-bit machine's format, which are told apart by their lengths.
fn screen_dumps() -> Vec<Vec<u8>> {
    const SCR_LENGTH: usize = 6912;
    const ART_LENGTH: usize = 9009;
    const KOALA_LENGTH: usize = 10_003;
    const SC2_LENGTH: usize = 14_343;
    /// What an MSX screen has to start with. It does the other formats no harm.
    const SC2_MAGIC: [u8; 3] = [0xFE, 0, 0];

    let mut files = Vec::new();
    for length in [SCR_LENGTH, ART_LENGTH, KOALA_LENGTH, SC2_LENGTH] {
        let noise = (SC2_MAGIC.len()..length).map(|offset| (offset * 7 % 251) as u8);
        files.push(SC2_MAGIC.into_iter().chain(noise).collect());
    }
    files
}

/// A palette of one colour in each of Adobe's swatch formats.
fn adobe_palettes() -> Vec<Vec<u8>> {
    const RED_ACO: &[u8] = b"\0\x01\0\x01\0\0\xFF\xFF\0\0\0\0\0\0";
    const GREY_ASE: &[u8] = b"ASEF\0\x01\0\0\0\0\0\x01\0\x01\0\0\0\x0C\0\0Gray\x3F\0\0\0\0\x02";
    vec![RED_ACO.to_vec(), GREY_ASE.to_vec()]
}
