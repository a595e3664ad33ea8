//! The command language, which keys, the `:` line and scripts share.
//!
//! Commands end at `;` or a line's end. A word in quotes may hold spaces and semicolons; in
//! double quotes, `\"`, `\\` and `\xNN` stand for those bytes. `#` starts a comment where a
//! command would start, or when a space follows it.

mod args;
mod field;

use std::path::Path;

pub(super) use args::keywords;
pub use args::{Arg, Args, Force, Last, Name, OrOff, Switch, Text};
pub use field::{Field, Kind};

use super::{Result, fail};

/// The largest script file, in megabytes.
pub const LARGEST_MEGABYTES: u64 = 16;

/// One command, split into words.
#[derive(Clone, Debug)]
pub struct Statement<'a> {
    pub text: &'a str,
    words: Vec<Word>,
}

#[derive(Clone, Debug)]
struct Word {
    /// Bytes, since a file name need not be UTF-8.
    bytes: Vec<u8>,
    /// Where it starts in the statement's text.
    start: usize,
}

/// Splits one line into its commands.
pub fn parse(mut line: &str) -> Result<Vec<Statement<'_>>> {
    let mut statements = Vec::new();
    loop {
        line = line.trim_start_matches(|c: char| c.is_whitespace() || c == ';' || c == ':');
        if line.is_empty() || line.starts_with('#') {
            return Ok(statements);
        }
        let (mut words, mut rest) = (Vec::new(), line);
        while !ends_command(rest) {
            let start = line.len() - rest.len();
            let (bytes, after) = word(rest)?;
            words.push(Word { bytes, start });
            rest = after.trim_start();
        }
        statements.push(Statement { text: line[..line.len() - rest.len()].trim_end(), words });
        line = rest;
    }
}

fn ends_command(rest: &str) -> bool {
    let mut ahead = rest.chars();
    match ahead.next() {
        None | Some(';') => true,
        Some('#') => ahead.next().is_none_or(char::is_whitespace),
        _ => false,
    }
}

/// The first word of `text`, and what follows it.
fn word(text: &str) -> Result<(Vec<u8>, &str)> {
    let Some(quote @ (b'"' | b'\'')) = text.bytes().next() else {
        let (word, rest) =
            text.split_at(text.find(|c: char| c.is_whitespace() || c == ';').unwrap_or(text.len()));
        return Ok((word.into(), rest));
    };
    let (mut bytes, mut at) = (Vec::new(), 1);
    loop {
        let hex =
            || text.get(at + 2..at + 4).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        let (byte, length) = match text.as_bytes()[at..] {
            [] => return fail("a quote is not closed"),
            [byte, ..] if byte == quote => return Ok((bytes, &text[at + 1..])),
            [b'\\', escaped @ (b'"' | b'\\'), ..] if quote == b'"' => (escaped, 2),
            [b'\\', b'x', ..] if quote == b'"' => hex().map_or((b'\\', 1), |byte| (byte, 4)),
            [byte, ..] => (byte, 1),
        };
        bytes.push(byte);
        at += length;
    }
}

/// A path as one word of a command, and as printable text.
pub fn quote_path(path: &Path) -> String {
    quote(path.as_os_str().as_encoded_bytes())
}

/// Any bytes as one word of a command, and as printable text.
pub fn quote(bytes: &[u8]) -> String {
    let mut inner = String::new();
    let escape = |bytes: &[u8], inner: &mut String| {
        inner.extend(bytes.iter().map(|byte| format!("\\x{byte:02X}")))
    };
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '"' | '\\' => inner.extend(['\\', c]),
                _ if crate::codec::text::is_unprintable(c) => {
                    escape(c.to_string().as_bytes(), &mut inner)
                }
                _ => inner.push(c),
            }
        }
        escape(chunk.invalid(), &mut inner);
    }
    let plain =
        !inner.is_empty() && !inner.contains(|c: char| c.is_whitespace() || "\\;#'".contains(c));
    if plain { inner } else { format!("\"{inner}\"") }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn words(line: &str) -> Vec<Vec<String>> {
        let text = |word: &Word| String::from_utf8_lossy(&word.bytes).into_owned();
        parse(line)
            .unwrap()
            .iter()
            .map(|statement| statement.words.iter().map(text).collect())
            .collect()
    }

    #[test]
    fn commands_quotes_and_comments() {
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
