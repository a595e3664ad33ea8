//! A sound effect as text that can be edited.
//!
//! The listing starts with `aef 1`, its version. Each further line is a tick of writes such as
//! `A1=23` (channel, register and value, in hexadecimal), or `hold N` for ticks without any.
//! Letter case does not matter, and `#` or `;` starts a comment.

use super::effect::{Effect, MAX_WRITES_PER_TICK, RegisterWrite, Tick};
use crate::codec::{Error, Result, damaged, text, unsupported};

const PREAMBLE: &str = "\
aef 1
# A line is a tick. A1=23 writes 23h to register 1 for channel A; hold N waits N ticks.
";

/// How much of a file is searched for the first statement, to tell whether it is a listing.
const SIGNATURE_SEARCH_BYTES: usize = 4096;

/// A line of a listing that is neither blank nor only a comment.
struct Statement {
    line_number: usize,
    /// The words before any comment, in lower case. There is at least one.
    words: Vec<String>,
}

impl Statement {
    /// Parses a line. Returns `None` if it has no words.
    fn parse(line_number: usize, line: &str) -> Option<Self> {
        let (code, _comment) = line.split_once(['#', ';']).unwrap_or((line, ""));
        let words: Vec<String> = code.split_whitespace().map(str::to_lowercase).collect();
        if words.is_empty() { None } else { Some(Self { line_number, words }) }
    }

    /// Adds the ticks that this statement stands for to an effect.
    fn append_to(&self, effect: &mut Effect) -> Result<()> {
        match self.words.as_slice() {
            [keyword] if keyword == "hold" => effect.append(Tick::new(), 1),
            [keyword, count] if keyword == "hold" => {
                let count = count.parse().map_err(|_| self.expected("a number of ticks", count))?;
                effect.append(Tick::new(), count)
            }
            _ => effect.append(self.parse_tick()?, 1),
        }
    }

    fn parse_tick(&self) -> Result<Tick> {
        if self.words.len() > MAX_WRITES_PER_TICK {
            return Err(damaged(format!(
                "line {}: a tick has at most {MAX_WRITES_PER_TICK} writes",
                self.line_number
            )));
        }
        let mut tick = Tick::new();
        for word in &self.words {
            match parse_write(word) {
                Some(write) if write.has_valid_channel() => tick.push(write),
                _ => return Err(self.expected("a write such as A1=23", word)),
            }
        }
        Ok(tick)
    }

    /// Returns the error for a word of this line that should have been something else.
    fn expected(&self, description: &str, found: &str) -> Error {
        damaged(format!("line {}: expected {description}, not “{found}”", self.line_number))
    }
}

/// Parses a word such as `a1=23`.
fn parse_write(word: &str) -> Option<RegisterWrite> {
    let (register, value) = word.split_once('=')?;
    Some(RegisterWrite {
        register: u8::from_str_radix(register, 16).ok()?,
        value: u8::from_str_radix(value, 16).ok()?,
    })
}

fn statements(text: &str) -> impl Iterator<Item = Statement> {
    (1..).zip(text.lines()).filter_map(|(line_number, line)| Statement::parse(line_number, line))
}

/// Whether a file starts like a listing, of any version.
pub fn is_listing(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(SIGNATURE_SEARCH_BYTES)];
    let text = text::decode(start);
    statements(&text).next().is_some_and(|first| first.words[0] == "aef")
}

pub fn read(bytes: &[u8]) -> Result<Effect> {
    let text = text::decode(bytes);
    let mut statements = statements(&text);
    let is_known_version = statements.next().is_some_and(|first| first.words == ["aef", "1"]);
    if !is_known_version {
        return Err(unsupported(
            "the listing does not start with `aef 1`, and may need a newer dacpaint",
        ));
    }

    let mut effect = Effect::default();
    for statement in statements {
        statement.append_to(&mut effect)?;
    }
    Ok(effect)
}

pub fn write(effect: &Effect) -> String {
    let mut text = PREAMBLE.to_owned();
    // A run of empty ticks shares one line, and any other tick is a run of its own.
    for run in effect.ticks().chunk_by(|tick, next| tick.is_empty() && next.is_empty()) {
        let tick = &run[0];
        if tick.is_empty() {
            text += &format!("hold {}", run.len());
        } else {
            let words: Vec<String> = tick.iter().map(format_write).collect();
            text += &words.join(" ");
        }
        text += "\n";
    }
    text
}

fn format_write(write: &RegisterWrite) -> String {
    format!("{:02X}={:02X}", write.register, write.value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_example_of_the_specification_goes_to_text_and_back() {
        let aef = [2, 0xA1, 0x23, 0, 0, 4, 0xB8, 0x0F, 0xC0, 0xFF, 0xFF];
        let listing = write(&Effect::from_aef(&aef).unwrap());
        assert!(listing.ends_with("\nA1=23\nhold 2\nB8=0F C0=FF\n"));

        let dos_listing = listing.to_uppercase().replace('\n', "\r\n");
        assert_eq!(read(dos_listing.as_bytes()).unwrap().to_aef(), aef);
    }

    #[test]
    fn an_error_names_the_line_and_the_word() {
        let error = read(b"aef 1\n\nD1=5").unwrap_err();
        assert_eq!(error.to_string(), "line 3: expected a write such as A1=23, not “d1=5”");
    }
}
