//! Palettes with a hexadecimal colour a line: plain `RRGGBB`, and paint.net's `AARRGGBB`.

use std::path::Path;

use super::{bad_line, content, entries, first_line, whole_text, with_alpha};
use crate::codec::{Capabilities, Codec, Result, Signature, Writing};
use crate::picture::{Document, Rgb};

pub const HEX: Codec = Codec {
    name: "hex",
    title: "hex palette",
    extensions: &["hex"],
    capabilities: Capabilities::PALETTE,
    signature: Signature::Shape(|bytes| {
        digits(&first_line(bytes)).is_some() && alpha_first(bytes) != Some(true)
    }),
    decode: |bytes, reading| {
        let mut document = decode(bytes, 0)?;
        document.meta.kept.set(KEPT_NAME, name(&reading.options.name));
        Ok(document)
    },
    encode: encode_hex,
};

/// The name of the file that was read.
const KEPT_NAME: &str = "hex.name";

fn name(path: &Path) -> &[u8] {
    path.file_name().unwrap_or_default().as_encoded_bytes()
}

/// Most programs take only six digits, so eight are written only over a file that had them.
fn encode_hex(writing: &mut Writing) -> Result<Vec<u8>> {
    let is_own = writing.document.meta.kept.get(KEPT_NAME) == Some(name(&writing.options.name));
    let entries = if is_own {
        entries(writing)
    } else {
        writing.document.palette.colors().iter().map(|&color| (color, None)).collect()
    };
    let line = |(color, alpha): (Rgb, Option<u8>)| {
        alpha.map_or_else(|| format!("{color}\n"), |alpha| format!("{color}{alpha:02x}\n"))
    };
    Ok(entries.into_iter().map(line).collect::<String>().into())
}

pub const PAINT_NET: Codec = Codec {
    name: "paint.net",
    title: "paint.net palette",
    extensions: &["txt"],
    capabilities: Capabilities::PALETTE,
    signature: Signature::Shape(|bytes| {
        digits(&first_line(bytes)).is_some_and(|digits| digits.len() == 8)
            && alpha_first(bytes) != Some(false)
    }),
    decode: |bytes, _| decode(bytes, 2),
    encode: |writing| {
        let lines: String = entries(writing)
            .into_iter()
            .map(|(color, alpha)| format!("{:02x}{color}\r\n", alpha.unwrap_or(255)).to_uppercase())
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
    let entry = |digits: &str| {
        let color = Rgb::parse_hex(digits.get(offset..offset + 6).unwrap_or(digits))?;
        let alpha = (digits.len() == 8).then(|| &digits[(offset + 6) % 8..][..2]);
        Some((
            color,
            alpha.and_then(|alpha| u8::from_str_radix(alpha, 16).ok()).filter(|&alpha| alpha < 255),
        ))
    };
    let entry = |line: (usize, &str)| {
        digits(line.1).and_then(entry).ok_or_else(|| bad_line(line, "a colour such as ff8800"))
    };
    with_alpha(content(&whole_text(bytes)?).map(entry).collect::<Result<_>>()?)
}
