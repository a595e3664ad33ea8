//! Palettes with a hexadecimal colour a line: plain `RRGGBB`, and paint.net's `AARRGGBB`.

use super::{bad_line, content, first_line, swatches, whole_text};
use crate::codec::{Codec, Keeps, Result, Signature};
use crate::picture::{Document, Rgb};

pub const HEX: Codec = Codec {
    name: "hex",
    title: "hex palette",
    extensions: &["hex"],
    keeps: Keeps::PALETTE,
    signature: Signature::Shape(|bytes| {
        digits(&first_line(bytes)).is_some() && alpha_first(bytes) != Some(true)
    }),
    decode: |bytes, _| decode(bytes, 0),
    encode: |writing| {
        Ok(writing
            .document
            .palette
            .colors()
            .iter()
            .flat_map(|color| format!("{color}\n").into_bytes())
            .collect())
    },
};

pub const PAINT_NET: Codec = Codec {
    name: "paint.net",
    title: "paint.net palette",
    extensions: &["txt"],
    keeps: Keeps::PALETTE,
    signature: Signature::Shape(|bytes| {
        digits(&first_line(bytes)).is_some_and(|digits| digits.len() == 8)
            && alpha_first(bytes) != Some(false)
    }),
    decode: |bytes, _| decode(bytes, 2),
    encode: |writing| {
        let lines: String = writing
            .document
            .palette
            .colors()
            .iter()
            .map(|color| format!("ff{color}\r\n").to_uppercase())
            .collect();
        Ok(format!("; paint.net Palette File\r\n{lines}").into())
    },
};

/// The six or eight digits of a line, which may end in a comment.
pub(super) fn digits(line: &str) -> Option<&str> {
    let line = line.strip_prefix('#').unwrap_or(line);
    let (digits, rest) =
        line.split_at(line.find(|c: char| !c.is_ascii_hexdigit()).unwrap_or(line.len()));
    let ends = rest.trim_start().is_empty() || rest.trim_start().starts_with([';', '#', '/']);
    (matches!(digits.len(), 6 | 8) && ends).then_some(digits)
}

/// Whether eight digits start with the alpha, if the content tells. Alpha is the end that is
/// the same on every line.
fn alpha_first(bytes: &[u8]) -> Option<bool> {
    let text = whole_text(bytes).ok()?.to_lowercase();
    let long: Vec<&str> = content(&text)
        .filter_map(|(_, line)| digits(line))
        .filter(|digits| digits.len() == 8)
        .collect();
    let first = long.first()?;
    let constant = |at: usize| long.iter().all(|digits| digits[at..at + 2] == first[at..at + 2]);
    match (constant(0) && first.starts_with("ff"), constant(6) && long.len() > 1) {
        _ if text.contains("paint.net") => Some(true),
        (start, end) => (start != end).then_some(start),
    }
}

/// In eight digits, the colour starts at `offset`.
fn decode(bytes: &[u8], offset: usize) -> Result<Document> {
    let color = |line: (usize, &str)| {
        let color = digits(line.1)
            .and_then(|digits| Rgb::parse_hex(digits.get(offset..offset + 6).unwrap_or(digits)));
        color.ok_or_else(|| bad_line(line, "a colour such as ff8800"))
    };
    swatches(content(&whole_text(bytes)?).map(color).collect::<Result<_>>()?)
}
