//! The command language, which keys, the `:` line and scripts share.
//!
//! Commands end at `;` or a line's end. A word in quotes may hold spaces and semicolons; in
//! double quotes, `\"`, `\\` and `\xNN` stand for those bytes. `#` starts a comment where a
//! command would start, or when a space follows it.

mod args;
mod numbers;
mod syntax;
mod words;

use std::path::Path;

pub use args::{Arg, Args, IfFollowed, OrOff};
pub(super) use args::{keyword, keywords};
pub use numbers::{ByteOrStep, Factor, Position, Ramp, size_word};
pub use syntax::{Kind, Slot, Syntax, Value};
pub use words::{Direction, Force, Name, Switch, Text, TrailingPath};

use super::{Result, fail};
use crate::codec::text::is_unprintable;

/// The size of the largest script file that is read.
pub const MAX_SCRIPT_MEGABYTES: u64 = 16;

/// One command with its arguments, split into words.
#[derive(Clone, Debug)]
pub struct Statement<'a> {
    /// The statement as it was typed.
    pub text: &'a str,
    words: Vec<Word>,
}

#[derive(Clone, Debug)]
struct Word {
    /// The word without its quotes. It is bytes, since a file name need not be UTF-8.
    bytes: Vec<u8>,
    /// Where the word starts in the statement's text.
    start: usize,
}

/// Splits one line into its statements.
pub fn parse(line: &str) -> Result<Vec<Statement<'_>>> {
    let mut statements = Vec::new();
    let mut rest = line;
    loop {
        // A colon is skipped so that a line can be pasted as it looks in the editor.
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ';' || c == ':');
        if rest.is_empty() || rest.starts_with('#') {
            return Ok(statements);
        }
        statements.push(take_statement(&mut rest)?);
    }
}

/// Takes one statement from the front of `rest`.
fn take_statement<'a>(rest: &mut &'a str) -> Result<Statement<'a>> {
    let from_start = *rest;
    let mut words = Vec::new();
    while !is_at_end_of_statement(rest) {
        let start = from_start.len() - rest.len();
        words.push(Word { bytes: take_word(rest)?, start });
        *rest = rest.trim_start();
    }
    let length = from_start.len() - rest.len();
    Ok(Statement { text: from_start[..length].trim_end(), words })
}

fn is_at_end_of_statement(rest: &str) -> bool {
    let mut characters = rest.chars();
    match characters.next() {
        None | Some(';') => true,
        // Without a space after it, this is part of a word, as in `#ff0000`.
        Some('#') => characters.next().is_none_or(char::is_whitespace),
        _ => false,
    }
}

/// Takes one word from the front of `rest`.
fn take_word(rest: &mut &str) -> Result<Vec<u8>> {
    if let Some(quote @ (b'"' | b'\'')) = rest.bytes().next() {
        return take_quoted_word(rest, quote);
    }
    let length = rest.find(|c: char| c.is_whitespace() || c == ';').unwrap_or(rest.len());
    let (word, after) = rest.split_at(length);
    *rest = after;
    Ok(word.into())
}

/// Takes a word from the front of `rest`, which starts with this quote.
fn take_quoted_word(rest: &mut &str, quote: u8) -> Result<Vec<u8>> {
    let has_escapes = quote == b'"';
    let mut word = Vec::new();
    let mut position = 1;
    loop {
        let Some(&byte) = rest.as_bytes().get(position) else {
            return fail("a quote is not closed");
        };
        if byte == quote {
            *rest = &rest[position + 1..];
            return Ok(word);
        }
        if has_escapes
            && byte == b'\\'
            && let Some((escaped, length)) = read_escape(&rest[position..])
        {
            word.push(escaped);
            position += length;
        } else {
            // A backslash that starts no escape stands for itself, as in a Windows path.
            word.push(byte);
            position += 1;
        }
    }
}

/// The byte that the escape at the start of `text` stands for, and the length of the escape.
fn read_escape(text: &str) -> Option<(u8, usize)> {
    match *text.as_bytes().get(1)? {
        escaped @ (b'"' | b'\\') => Some((escaped, 2)),
        b'x' => {
            let byte = u8::from_str_radix(text.get(2..4)?, 16).ok()?;
            Some((byte, 4))
        }
        _ => None,
    }
}

/// Writes a path as one word of a command, which is also safe to print.
pub fn quote_path(path: &Path) -> String {
    quote(path.as_os_str().as_encoded_bytes())
}

/// Writes any bytes as one word of a command, which is also safe to print. It gets quotes only
/// if it needs them.
pub fn quote(bytes: &[u8]) -> String {
    let mut word = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character == '"' || character == '\\' {
                word.push('\\');
                word.push(character);
            } else if is_unprintable(character) {
                push_hex_escapes(&mut word, character.to_string().as_bytes());
            } else {
                word.push(character);
            }
        }
        push_hex_escapes(&mut word, chunk.invalid());
    }
    let is_special = |c: char| c.is_whitespace() || matches!(c, '\\' | ';' | '#' | '\'');
    let needs_quotes = word.is_empty() || word.contains(is_special);
    if needs_quotes { format!("\"{word}\"") } else { word }
}

fn push_hex_escapes(word: &mut String, bytes: &[u8]) {
    for byte in bytes {
        word.push_str(&format!("\\x{byte:02X}"));
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    /// The words of each statement in a line.
    fn words(line: &str) -> Vec<Vec<String>> {
        let text = |word: &Word| String::from_utf8_lossy(&word.bytes).into_owned();
        let statements = parse(line).unwrap();
        statements.iter().map(|statement| statement.words.iter().map(text).collect()).collect()
    }

    #[test]
    fn a_line_is_split_with_regard_to_quotes_and_comments() {
        assert_eq!(words(":a  1;b\t'x; y' ;; c it's"), [["a", "1"], ["b", "x; y"], ["c", "it's"]]);
        assert_eq!(words("hex #ff0000 # red; not this"), [["hex", "#ff0000"]]);
        assert!(words("#note").is_empty());
        assert_eq!(parse("w \"x").unwrap_err().to_string(), "a quote is not closed");
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn any_bytes_survive_quoting(bytes in prop::collection::vec(any::<u8>(), 0..12)) {
            let line = format!("w {}; q", quote(&bytes));
            prop_assert!(!line.contains(char::is_control));
            prop_assert_eq!(&parse(&line).unwrap()[0].words[1].bytes, &bytes);
        }
    }
}
