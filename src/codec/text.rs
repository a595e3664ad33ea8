//! Text as files hold it, and as a terminal may be shown it.

use oem_cp::code_table::{DECODING_TABLE_CP437, ENCODING_TABLE_CP437};

/// Text from a file that does not name its encoding: UTF-8, or else DOS code page 437.
pub(super) fn from_dos(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => oem_cp::decode_string_complete_table(bytes, &DECODING_TABLE_CP437),
    }
}

/// Code page 437 where [`from_dos`] would read it back, or else UTF-8.
pub(super) fn to_dos(text: &str) -> Vec<u8> {
    oem_cp::encode_string_checked(text, &ENCODING_TABLE_CP437)
        .filter(|bytes| from_dos(bytes) == text)
        .unwrap_or_else(|| text.into())
}

pub(super) fn from_latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

/// Text from a file that does not name its encoding: UTF-8, or else the Amiga's Latin-1.
pub(super) fn from_amiga(bytes: &[u8]) -> String {
    str::from_utf8(bytes).map_or_else(|_| from_latin1(bytes), str::to_owned)
}

/// Latin-1 where [`from_amiga`] would read it back, or else UTF-8.
pub(super) fn to_amiga(text: &str) -> Vec<u8> {
    text.chars()
        .map(|c| u8::try_from(c).ok())
        .collect::<Option<Vec<u8>>>()
        .filter(|bytes| from_amiga(bytes) == text)
        .unwrap_or_else(|| text.into())
}

/// A text file however an editor saved it: in UTF-8, UTF-16 or a legacy code page, with any
/// line ends, a byte-order mark or a final Ctrl-Z. Lines end in `\n` afterwards.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        String::from_utf16_lossy(&units)
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=127, 0, 1..=127, 0, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=127, ..] => utf16(u16::from_be_bytes),
        // What is not UTF-8 is Latin-1, be it the whole file or one stray byte.
        _ => bytes
            .utf8_chunks()
            .map(|chunk| chunk.valid().to_owned() + &from_latin1(chunk.invalid()))
            .collect(),
    };
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches(['\x1A', '\0', '\r', '\n']);
    // A file converted to CRLF twice has two carriage returns a line.
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").replace('\u{A0}', " ")
        + "\n"
}

/// Whether a terminal would obey this character, or reorder text for it, instead of showing it.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}')
}

/// Text with everything that a terminal would obey spelled out instead.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// "1 colour", "2 colours".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_way_a_file_was_saved_makes_no_difference() {
        let utf16 =
            |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
        let files: [Vec<u8>; 7] = [
            "café\nb\n".into(),
            "\u{FEFF}café\r\nb\r\n\x1A".into(),
            "café\rb".into(),
            b"caf\xE9\nb\n".into(),
            utf16("\u{FEFF}café\r\nb", u16::to_le_bytes),
            utf16("\u{FEFF}café\nb\n", u16::to_be_bytes),
            utf16("café\nb\n", u16::to_le_bytes),
        ];
        for file in files {
            assert_eq!(decode(&file), "café\nb\n", "{file:?}");
        }
    }

    #[test]
    fn escape_codes_are_spelled_out() {
        assert_eq!(printable("é\x1b[2J\u{9b}\n"), "é\\u{1b}[2J\\u{9b}\\n");
    }

    #[test]
    fn a_stray_byte_leaves_other_accents_alone() {
        assert_eq!(decode(b"caf\xC3\xA9 # na\xEFve"), "café # naïve\n");
    }
}
