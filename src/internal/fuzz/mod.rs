//! Every parser behind one signature, with valid inputs to start from.
//!
//! cargo-fuzz and the seeded mutation tests both use these. A parser may refuse any input, but a
//! panic is a bug.

mod codecs;
mod seeds;

pub use seeds::seeds;

use std::path::PathBuf;
use std::time::Instant;

use crate::codec::retro::sound::{EncodedSound, Sound, SoundFormat};
use crate::codec::{self, Format};
use crate::commands::check_script;
use crate::editor::Editor;
use crate::keys::keymap::Keymap;
use crate::store::{SettingsFile, recovery};
use crate::terminal::Decoder;

/// The parsers of everything that does not open as a document.
const OTHER_PARSERS: [&str; 5] = ["script", "keymap", "input", "recovery", "sound"];

/// The names of all the parsers that [`feed`] and [`seeds()`] take.
pub fn parsers() -> Vec<&'static str> {
    let codec_parsers = codecs::PARSERS.iter().map(|parser| parser.name);
    codec_parsers.chain(OTHER_PARSERS).collect()
}

/// Gives some bytes to the parser of this name. It panics if that brings a bug to light.
pub fn feed(parser: &str, bytes: &[u8]) {
    match parser {
        "script" => feed_script(bytes),
        "keymap" => feed_keymap(bytes),
        "input" => feed_terminal_input(bytes),
        "recovery" => feed_recovery_file(bytes),
        "sound" => feed_sound(bytes),
        _ => {
            for format in codecs::formats_of(parser) {
                codecs::check_round_trip(format, bytes);
            }
        }
    }
}

/// Parses a script, without running it.
fn feed_script(bytes: &[u8]) {
    let text = codec::text::decode(bytes);
    _ = check_script("", &text);
}

fn feed_keymap(bytes: &[u8]) {
    // Following `extends` would read whatever file the input names. Backslashes go too, because an
    // escape could spell that word.
    let text = codec::text::decode(bytes).to_lowercase().replace("extends", "").replace('\\', "");
    let file = SettingsFile { path: PathBuf::new(), text };
    _ = Keymap::from_file(&file);
}

/// Decodes bytes as if a terminal had sent them in several reads.
fn feed_terminal_input(bytes: &[u8]) {
    /// Marks where one read ends and the next begins. It never occurs in UTF-8.
    const END_OF_READ: u8 = 0xFF;

    let mut decoder = Decoder::default();
    let now = Instant::now();
    for read in bytes.split(|&byte| byte == END_OF_READ) {
        decoder.feed(read, now);
        // This is an arbitrary rule, which lets the input decide where the timeouts fall.
        let is_followed_by_timeout = read.len() % 3 == 1;
        if is_followed_by_timeout {
            decoder.give_up(now);
        }
    }
}

/// Reads a recovery file, and saves the picture in it.
fn feed_recovery_file(mut bytes: &[u8]) {
    let Ok(snapshot) = recovery::format::read(&mut bytes) else { return };
    let document = Editor::document_of(snapshot);
    _ = codec::encode(&document, Format::PKM);
}

/// Checks that a sound which opens and saves can be opened again. An .ADS or .AEF file
/// must also come out exactly as it went in.
fn feed_sound(bytes: &[u8]) {
    for format in [SoundFormat::Ads, SoundFormat::Wav, SoundFormat::Aef, SoundFormat::Listing] {
        let Ok(sound) = Sound::decode(bytes, format) else { continue };
        let Ok(EncodedSound { bytes: written, losses }) = sound.encode(format, None) else {
            continue;
        };

        assert!(Sound::decode(&written, format).is_ok(), "{format} does not reopen");
        if matches!(format, SoundFormat::Ads | SoundFormat::Aef) {
            assert!(written == bytes, "{format} changed the bytes");
            assert!(losses.is_empty(), "{format} lost something: {losses:?}");
        }
    }
}
