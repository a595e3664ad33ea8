//! An effect for the YM2149: the registers to write at each timer tick.
//!
//! The listing starts with `aef 1`, its version. Each further line is a tick of writes such as
//! `A1=23` (channel, register and value, in hexadecimal), or `hold N` for ticks without any.

use crate::codec::bytes::Reader;
use crate::codec::{Result, damaged, text, unsupported};

const END: u8 = 0xFF;
const MOST_WRITES: usize = 127;
const MOST_TICKS: usize = 1 << 20;

/// For each tick, pairs of a channel and register, and a value.
#[derive(Clone, Debug, PartialEq)]
pub struct Effect(pub Vec<Vec<[u8; 2]>>);

fn is_channel(register: u8) -> bool {
    (0xA..=0xC).contains(&(register >> 4))
}

/// The lines that say something, in lower case and without comments, with their numbers.
fn statements(text: &str) -> impl Iterator<Item = (usize, Vec<String>)> {
    let words = |line: &str| {
        line.split(['#', ';'])
            .next()
            .unwrap_or_default()
            .split_whitespace()
            .map(str::to_lowercase)
            .collect::<Vec<_>>()
    };
    (1..).zip(text.lines().map(words)).filter(|(_, words)| !words.is_empty())
}

pub(super) fn is_listing(bytes: &[u8]) -> bool {
    statements(&text::decode(&bytes[..bytes.len().min(4096)]))
        .next()
        .is_some_and(|(_, words)| words[0] == "aef")
}

impl Effect {
    fn push(&mut self, tick: Vec<[u8; 2]>, count: usize) -> Result<()> {
        if count > MOST_TICKS - self.0.len() {
            return Err(damaged(format!("the effect is over the limit of {MOST_TICKS} ticks")));
        }
        self.0.resize(self.0.len() + count, tick);
        Ok(())
    }

    pub(super) fn from_aef(bytes: &[u8]) -> Result<Self> {
        let (mut file, mut effect) =
            (Reader::new(bytes, "the effect, which should end in FFh,"), Self(Vec::new()));
        while let length @ 0..=0xFE = file.u8()? {
            let (pairs, odd) = file.take(length.into())?.as_chunks();
            if !odd.is_empty() {
                return Err(damaged(format!(
                    "tick {} has an odd number of bytes, {length}",
                    effect.0.len() + 1
                )));
            }
            if let Some([register, _]) = pairs.iter().find(|pair| !is_channel(pair[0])) {
                return Err(damaged(format!(
                    "tick {} writes to {register:02X}h, which is not on channel A, B or C",
                    effect.0.len() + 1
                )));
            }
            effect.push(pairs.to_vec(), 1)?;
        }
        if file.rest().is_empty() {
            Ok(effect)
        } else {
            Err(damaged(format!(
                "{} follow the effect's end",
                text::count(file.rest().len(), "byte")
            )))
        }
    }

    pub(super) fn to_aef(&self) -> Vec<u8> {
        self.0
            .iter()
            .flat_map(|tick| [2 * tick.len() as u8].into_iter().chain(tick.concat()))
            .chain([END])
            .collect()
    }

    pub(super) fn from_listing(bytes: &[u8]) -> Result<Self> {
        let (text, mut effect) = (text::decode(bytes), Self(Vec::new()));
        let mut lines = statements(&text);
        if lines.next().is_none_or(|(_, words)| words != ["aef", "1"]) {
            return Err(unsupported(
                "the listing does not start with `aef 1`, and may need a newer dacpaint",
            ));
        }
        for (line, words) in lines {
            let bad = |word: &str, expected: &str| {
                damaged(format!("line {line}: expected {expected}, not “{word}”"))
            };
            let write = |word: &String| {
                let pair = word.split_once('=').and_then(|(register, value)| {
                    Some([
                        u8::from_str_radix(register, 16).ok()?,
                        u8::from_str_radix(value, 16).ok()?,
                    ])
                });
                pair.filter(|pair| is_channel(pair[0]))
                    .ok_or_else(|| bad(word, "a write such as A1=23"))
            };
            match &words[..] {
                [hold] if hold == "hold" => effect.push(Vec::new(), 1)?,
                [hold, count] if hold == "hold" => effect.push(
                    Vec::new(),
                    count.parse().map_err(|_| bad(count, "a number of ticks"))?,
                )?,
                _ if words.len() > MOST_WRITES => {
                    return Err(damaged(format!(
                        "line {line}: a tick has at most {MOST_WRITES} writes"
                    )));
                }
                _ => effect.push(words.iter().map(write).collect::<Result<_>>()?, 1)?,
            }
        }
        Ok(effect)
    }

    pub(super) fn to_listing(&self) -> String {
        let line = |ticks: &[Vec<[u8; 2]>]| match &ticks[0][..] {
            [] => format!("hold {}\n", ticks.len()),
            writes => {
                writes
                    .iter()
                    .map(|[register, value]| format!("{register:02X}={value:02X}"))
                    .collect::<Vec<_>>()
                    .join(" ")
                    + "\n"
            }
        };
        let lines: String =
            self.0.chunk_by(|a, b| a.is_empty() && b.is_empty()).map(line).collect();
        format!(
            "aef 1\n# A line is a tick. A1=23 writes 23h to register 1 for channel A; hold N waits N ticks.\n{lines}"
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_example_of_the_specification_and_back() {
        let aef = [2, 0xA1, 0x23, 0, 0, 4, 0xB8, 0x0F, 0xC0, 0xFF, 0xFF];
        let listing = Effect::from_aef(&aef).unwrap().to_listing();
        assert!(listing.ends_with("\nA1=23\nhold 2\nB8=0F C0=FF\n"));
        assert_eq!(
            Effect::from_listing(listing.to_uppercase().replace('\n', "\r\n").as_bytes())
                .unwrap()
                .to_aef(),
            aef
        );
    }

    #[test]
    fn faults_are_named() {
        assert_eq!(
            Effect::from_aef(&[0, 1, 0xA1, 0xFF]).unwrap_err().to_string(),
            "tick 2 has an odd number of bytes, 1"
        );
        assert_eq!(
            Effect::from_aef(&[2, 0xA1]).unwrap_err().to_string(),
            "the effect, which should end in FFh, is truncated"
        );
        assert_eq!(
            Effect::from_listing(b"aef 1\n\nD1=5").unwrap_err().to_string(),
            "line 3: expected a write such as A1=23, not “d1=5”"
        );
    }
}
