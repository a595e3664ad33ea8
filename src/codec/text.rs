//! Text: the encodings in which files store it, and making it safe to show on a terminal.

use oem_cp::code_table::{DECODING_TABLE_CP437, ENCODING_TABLE_CP437};

const BYTE_ORDER_MARK: char = '\u{FEFF}';
const NO_BREAK_SPACE: char = '\u{A0}';
/// Marks the end of a DOS text file.
const CTRL_Z: char = '\x1A';

/// Decodes text from a DOS format that does not name its encoding: as UTF-8 if it is valid, or else
/// as code page 437.
pub(super) fn from_dos(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => oem_cp::decode_string_complete_table(bytes, &DECODING_TABLE_CP437),
    }
}

/// Encodes text in code page 437 if [`from_dos`] would read that back, or else in UTF-8.
pub(super) fn to_dos(text: &str) -> Vec<u8> {
    match oem_cp::encode_string_checked(text, &ENCODING_TABLE_CP437) {
        Some(bytes) if from_dos(&bytes) == text => bytes,
        _ => text.into(),
    }
}

/// Decodes Latin-1, in which each byte is the character with the same number.
pub(super) fn from_latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

/// Encodes text in Latin-1, or returns `None` if it has a character that Latin-1 lacks.
pub(super) fn to_latin1(text: &str) -> Option<Vec<u8>> {
    text.chars().map(|c| u8::try_from(c).ok()).collect()
}

/// Decodes text from an Amiga format that does not name its encoding: as UTF-8 if it is valid, or
/// else as Latin-1.
pub(super) fn from_amiga(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => from_latin1(bytes),
    }
}

/// Encodes text in Latin-1 if [`from_amiga`] would read that back, or else in UTF-8.
pub(super) fn to_amiga(text: &str) -> Vec<u8> {
    match to_latin1(text) {
        Some(bytes) if from_amiga(&bytes) == text => bytes,
        _ => text.into(),
    }
}

/// Decodes a text file, however an editor saved it: in UTF-8, UTF-16 or a legacy code page, with
/// any line ends, a byte-order mark or a final Ctrl-Z. Every line of the result ends in `\n`.
pub(crate) fn decode(bytes: &[u8]) -> String {
    // UTF-16 is recognised by its byte-order mark, or else by two ASCII characters at the start.
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=127, 0, 1..=127, 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=127, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ => from_utf8_or_latin1(bytes),
    };
    let text = text.trim_start_matches(BYTE_ORDER_MARK);
    let text = text.trim_end_matches([CTRL_Z, '\0', '\r', '\n']);

    // A file that was converted to CRLF twice has two carriage returns in each line end.
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    text.replace(NO_BREAK_SPACE, " ") + "\n"
}

fn from_utf16(bytes: &[u8], unit_from_bytes: fn([u8; 2]) -> u16) -> String {
    let (pairs, _) = bytes.as_chunks::<2>();
    let units: Vec<u16> = pairs.iter().copied().map(unit_from_bytes).collect();
    String::from_utf16_lossy(&units)
}

/// Decodes as Latin-1 whatever is not valid UTF-8, whether that is one stray byte or every accent
/// in the file.
fn from_utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&from_latin1(chunk.invalid()));
    }
    text
}

/// Whether a terminal would obey this character, or reorder text for it, instead of showing it.
pub(crate) fn is_unprintable(c: char) -> bool {
    let changes_direction = matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let separates_lines = matches!(c, '\u{2028}' | '\u{2029}');
    c.is_control() || changes_direction || separates_lines
}

/// Replaces each unprintable character with an escape such as `\u{1b}`, so that the text is safe to
/// show on a terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// A number with its noun in the singular or the plural, such as "1 colour" or "2 colours".
pub(crate) fn count(number: usize, noun: &str) -> String {
    let ending = if number == 1 { "" } else { "s" };
    format!("{number} {noun}{ending}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_way_a_file_was_saved_makes_no_difference() {
        let utf16 = |text: &str, to_bytes: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(to_bytes).collect()
        };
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
