//! Palette files, and the helpers that their codecs share. A palette file opens as a picture of its
//! swatches.

mod adobe;
mod binary;
mod games;
mod hex;
mod listed;
pub(super) mod strips;

pub(super) use adobe::{ACO, ADOBE_ASE};
pub(super) use binary::{ACT, RAW_8_BIT, RAW_VGA, RIFF};
pub(super) use games::{COL, PLAYPAL};
pub(super) use hex::{HEX, PAINT_NET};
pub(super) use listed::{GIMP, JASC};

use super::{EncodeContext, Error, Result, damaged, text};
use crate::picture::{Document, Rgb};

/// The limit on a text palette. It is far more than 256 colours with long names need, in any
/// encoding.
const MAX_TEXT_BYTES: usize = 1 << 20;
/// How much of a file is searched for the first line, by which a text palette is recognised.
const FIRST_LINE_SEARCH_BYTES: usize = 8192;
/// How much of a faulty line an error quotes.
const MAX_QUOTED_CHARS: usize = 40;

/// The key of an opaque chunk that is present if the palette file had a column for alpha. Most
/// programs do not expect such a column, so it is written only in that case.
const HAS_ALPHA_KEY: &str = "palette.alpha";
const OPAQUE: u8 = 255;

/// Makes the document for a palette file, which must have from 1 to 256 colours.
fn swatch_document(colors: Vec<Rgb>) -> Result<Document> {
    match colors.len() {
        0 => Err(damaged("the palette has no colours")),
        1..=256 => Ok(Document::swatches(colors.into())),
        count => Err(damaged(format!("the palette has {count} colours, over the limit of 256"))),
    }
}

/// Makes the document for a palette file in which each colour may have an alpha.
fn swatch_document_with_alpha(entries: Vec<(Rgb, Option<u8>)>) -> Result<Document> {
    let colors = entries.iter().map(|&(color, _)| color).collect();
    let mut document = swatch_document(colors)?;

    let has_alpha = entries.iter().any(|(_, alpha)| alpha.is_some());
    if has_alpha {
        let alphas: Vec<u8> = entries.iter().map(|(_, alpha)| alpha.unwrap_or(OPAQUE)).collect();
        document.meta.set_alpha(&alphas);
        document.meta.opaque_chunks.set(HAS_ALPHA_KEY, &[1]);
    }
    Ok(document)
}

/// The colours to write, each with its alpha if the palette came from a file that had alpha. The
/// capabilities of `context` are updated to match.
fn entries_to_write(context: &mut EncodeContext) -> Vec<(Rgb, Option<u8>)> {
    let document = context.document;
    let has_alpha = document.meta.opaque_chunks.get(HAS_ALPHA_KEY).is_some();
    context.capabilities.alpha = has_alpha;
    context.capabilities.transparency = has_alpha;

    let alphas = document.meta.alpha_table();
    let mut entries = Vec::new();
    for (index, &color) in document.palette.colors().iter().enumerate() {
        let alpha = alphas.get(index).copied().unwrap_or(OPAQUE);
        entries.push((color, has_alpha.then_some(alpha)));
    }
    entries
}

/// Decodes the text of a palette file, unless it is too large to be one.
fn decode_text(bytes: &[u8]) -> Result<String> {
    if bytes.len() > MAX_TEXT_BYTES {
        return Err(damaged("the palette file is over the limit of 1 MB"));
    }
    Ok(text::decode(bytes))
}

/// The lines that are neither blank nor comments, trimmed, each after its line number.
fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let numbered_lines = (1..).zip(text.lines().map(str::trim));
    numbered_lines.filter(|(_, line)| !line.is_empty() && !is_comment(line))
}

fn is_comment(line: &str) -> bool {
    // A `#` may also start a colour, as in `#ff8800`.
    let is_hash_comment = line.starts_with('#') && hex::color_digits(line).is_none();
    is_hash_comment || line.starts_with(';') || line.starts_with("//")
}

/// The first line that is neither blank nor a comment, in lower case and with single spaces. It is
/// empty if there is no such line.
fn first_line(bytes: &[u8]) -> String {
    let start = &bytes[..bytes.len().min(FIRST_LINE_SEARCH_BYTES)];
    let text = text::decode(start);
    let Some((_, line)) = content_lines(&text).next() else { return String::new() };
    let words: Vec<&str> = line.split_whitespace().collect();
    words.join(" ").to_lowercase()
}

/// The error for a numbered line that does not hold what was `expected`.
fn bad_line((number, line): (usize, &str), expected: &str) -> Error {
    let quoted: String = line.chars().take(MAX_QUOTED_CHARS).collect();
    damaged(format!("line {number}: expected {expected}, not “{quoted}”"))
}

#[cfg(test)]
mod tests {
    use crate::codec::{Format, ReadOptions, decode, decode_with, encode};
    use crate::picture::{Document, Palette};

    /// Reads a file, and gives its colours in hexadecimal or else the error message.
    fn read_colors(bytes: impl AsRef<[u8]>, name: &str) -> Result<String, String> {
        let options = ReadOptions { name: name.into(), ..ReadOptions::default() };
        let decoded = decode_with(bytes.as_ref(), &options).map_err(|error| error.to_string())?;
        let colors = decoded.document.palette.colors();
        let colors: Vec<String> = colors.iter().map(ToString::to_string).collect();
        Ok(colors.join(" "))
    }

    #[test]
    fn every_format_is_found_by_content_and_keeps_the_colours() {
        let formats_that_pad = ["raw6", "raw8", "col", "playpal"];
        let palette_formats = Format::all()
            .filter(|format| !format.capabilities().pixels && format.capabilities().can_reopen);
        for format in palette_formats {
            for palette in [Palette::vga(), Palette::ega(), Palette::greys(1)] {
                let encoded = encode(&Document::swatches(palette.clone()), format).unwrap();
                let decoded = decode(&encoded.bytes).unwrap();
                if encoded.warnings.is_empty() {
                    assert_eq!(decoded.format, format);
                    assert_eq!(decoded.document.palette, palette);
                } else {
                    assert!(formats_that_pad.contains(&format.name()), "{format}");
                    assert!(decoded.document.palette.colors().starts_with(palette.colors()));
                }
            }
        }
    }

    #[test]
    fn untidy_text_reads_the_same() {
        let files = [
            "\n# mine\ngimp  PALETTE\r\nNAME: x\r\ncolumns: 2\r\n#\r\n\
             \t1\t2\t3\tDark one\r\n\r\n#123456\r\n255 254 171\r\n\x1A",
            "jasc-pal\n0100\n2\n; note\n1 2 3 \n\n255\t254\t171 255 # light",
            "; mine\n#010203\n\n# light\nFFfeAB // last",
            "010203bb\nfffeabbb",
            ";paint.net Palette File\n80010203\nFFFFFEAB",
            "FF010203\nffFFFEAB",
        ];
        for text in files {
            assert_eq!(read_colors(text, ""), Ok("010203 fffeab".into()), "{text}");
        }
    }

    #[test]
    fn errors_say_what_is_wrong() {
        let error = |text: &str, name: &str| read_colors(text, name).unwrap_err();
        assert_eq!(
            error("GIMP Palette\n\n1 2 300\n", ""),
            "line 3: expected red, green and blue from 0 to 255, not “1 2 300”"
        );
        assert_eq!(error("GIMP Palette\nName: none\n", ""), "the palette has no colours");
        assert_eq!(
            error("JASC-PAL\n0100\nmany\n", ""),
            "line 3: expected the number of colours, not “many”"
        );
        assert_eq!(
            error("000000\n12345\n", ""),
            "line 2: expected a colour such as ff8800, not “12345”"
        );
        assert_eq!(error("red\n", "a.hex"), "line 1: expected a colour such as ff8800, not “red”");
        assert_eq!(
            error(&"000000\n".repeat(257), ""),
            "the palette has 257 colours, over the limit of 256"
        );
        assert_eq!(error("abc", "a.pal"), "a raw palette has 768 bytes, not 3");
    }

    #[test]
    fn only_the_name_distinguishes_a_dark_act_from_vga_levels() {
        assert!(read_colors([63; 768], "a.pal").unwrap().starts_with("ffffff"));
        assert!(read_colors([63; 768], "a.ACT").unwrap().starts_with("3f3f3f"));
    }

    #[test]
    fn gimp_names_stay_with_their_colours() {
        let file = b"GIMP Palette\nName: Sea\n#\n  1   2   3\tDeep blue\n";
        let document = decode(file).unwrap().document;
        let encoded = encode(&document, Format::from_name("gpl").unwrap()).unwrap();
        assert_eq!(encoded.bytes, file);
    }
}
