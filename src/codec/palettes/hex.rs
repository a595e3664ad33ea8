//! Palettes with a hexadecimal colour on each line: plain `RRGGBB` or `RRGGBBAA`, and paint.net's
//! `AARRGGBB`.

use std::path::Path;

use super::{
    bad_line, content_lines, decode_text, entries_to_write, first_line, swatch_document_with_alpha,
};
use crate::codec::{Capabilities, Codec, DecodeContext, EncodeContext, Result, Signature};
use crate::picture::{Document, Rgb};

pub const HEX: Codec = Codec {
    name: "hex",
    title: "hex palette",
    extensions: &["hex"],
    capabilities: Capabilities::PALETTE,
    signature: Signature::Shape(looks_like_hex),
    decode: decode_hex,
    encode: encode_hex,
};

pub const PAINT_NET: Codec = Codec {
    name: "paint.net",
    title: "paint.net palette",
    extensions: &["txt"],
    capabilities: Capabilities::PALETTE,
    signature: Signature::Shape(looks_like_paint_net),
    decode: |bytes, _| decode(bytes, AlphaPosition::First),
    encode: encode_paint_net,
};

const COLOR_DIGITS: usize = 6;
const ALPHA_DIGITS: usize = 2;
const DIGITS_WITH_ALPHA: usize = COLOR_DIGITS + ALPHA_DIGITS;
const OPAQUE: u8 = 255;

/// The key for the name of the file that was read.
const FILE_NAME_KEY: &str = "hex.name";

/// Where a colour of eight digits has its alpha.
#[derive(Clone, Copy, PartialEq)]
enum AlphaPosition {
    First,
    Last,
}

/// Returns the six or eight digits of a line that is a colour. They may have a `#` before them,
/// and a comment after them.
pub(super) fn color_digits(line: &str) -> Option<&str> {
    let line = line.strip_prefix('#').unwrap_or(line);
    let digit_count = line.bytes().take_while(u8::is_ascii_hexdigit).count();
    if !matches!(digit_count, COLOR_DIGITS | DIGITS_WITH_ALPHA) {
        return None;
    }
    let (digits, rest) = line.split_at(digit_count);
    let rest = rest.trim_start();
    if rest.is_empty() || rest.starts_with([';', '#', '/']) { Some(digits) } else { None }
}

fn looks_like_hex(bytes: &[u8]) -> bool {
    let starts_with_color = color_digits(&first_line(bytes)).is_some();
    starts_with_color && guess_alpha_position(bytes) != Some(AlphaPosition::First)
}

fn looks_like_paint_net(bytes: &[u8]) -> bool {
    let starts_with_long_color =
        color_digits(&first_line(bytes)).is_some_and(|digits| digits.len() == DIGITS_WITH_ALPHA);
    starts_with_long_color && guess_alpha_position(bytes) != Some(AlphaPosition::Last)
}

/// Guesses where the colours of eight digits have their alpha: at the end that is the same on
/// every line. Returns `None` if the content does not settle it.
fn guess_alpha_position(bytes: &[u8]) -> Option<AlphaPosition> {
    let text = decode_text(bytes).ok()?.to_lowercase();
    let long_colors: Vec<&str> = content_lines(&text)
        .filter_map(|(_, line)| color_digits(line))
        .filter(|digits| digits.len() == DIGITS_WITH_ALPHA)
        .collect();
    let first_color = long_colors.first()?;
    if text.contains("paint.net") {
        return Some(AlphaPosition::First);
    }

    let all_start_opaque = long_colors.iter().all(|color| color.starts_with("ff"));
    let ending = &first_color[COLOR_DIGITS..];
    let all_end_alike =
        long_colors.len() > 1 && long_colors.iter().all(|color| color.ends_with(ending));
    match (all_start_opaque, all_end_alike) {
        (true, false) => Some(AlphaPosition::First),
        (false, true) => Some(AlphaPosition::Last),
        _ => None,
    }
}

fn decode(bytes: &[u8], alpha_position: AlphaPosition) -> Result<Document> {
    let text = decode_text(bytes)?;
    let mut colors = Vec::new();
    for (line_number, line) in content_lines(&text) {
        let Some(color) = parse_color(line, alpha_position) else {
            return Err(bad_line((line_number, line), "a colour such as ff8800"));
        };
        colors.push(color);
    }
    swatch_document_with_alpha(colors)
}

/// Returns a line's colour, and its alpha unless it is opaque.
fn parse_color(line: &str, alpha_position: AlphaPosition) -> Option<(Rgb, Option<u8>)> {
    let digits = color_digits(line)?;
    if digits.len() == COLOR_DIGITS {
        return Some((Rgb::parse_hex(digits)?, None));
    }
    let (color_digits, alpha_digits) = match alpha_position {
        AlphaPosition::First => (&digits[ALPHA_DIGITS..], &digits[..ALPHA_DIGITS]),
        AlphaPosition::Last => (&digits[..COLOR_DIGITS], &digits[COLOR_DIGITS..]),
    };
    let color = Rgb::parse_hex(color_digits)?;
    let alpha = u8::from_str_radix(alpha_digits, 16).ok().filter(|&alpha| alpha != OPAQUE);
    Some((color, alpha))
}

fn decode_hex(bytes: &[u8], context: &mut DecodeContext) -> Result<Document> {
    let mut document = decode(bytes, AlphaPosition::Last)?;
    document.meta.opaque_chunks.set(FILE_NAME_KEY, file_name_bytes(&context.options.name));
    Ok(document)
}

fn encode_hex(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let document = context.document;
    // Most programs take only six digits, so eight are written only over a file that had them.
    let original_name = document.meta.opaque_chunks.get(FILE_NAME_KEY);
    let colors = if original_name == Some(file_name_bytes(&context.options.name)) {
        entries_to_write(context)
    } else {
        document.palette.colors().iter().map(|&color| (color, None)).collect()
    };

    let mut text = String::new();
    for (color, alpha) in colors {
        text += &match alpha {
            Some(alpha) => format!("{color}{alpha:02x}\n"),
            None => format!("{color}\n"),
        };
    }
    Ok(text.into_bytes())
}

fn file_name_bytes(path: &Path) -> &[u8] {
    path.file_name().unwrap_or_default().as_encoded_bytes()
}

fn encode_paint_net(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let mut text = String::from("; paint.net Palette File\r\n");
    for (color, alpha) in entries_to_write(context) {
        let alpha = alpha.unwrap_or(OPAQUE);
        text += &format!("{alpha:02x}{color}\r\n").to_uppercase();
    }
    Ok(text.into_bytes())
}
