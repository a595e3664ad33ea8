//! Palette files. Each opens as a picture of its swatches.

mod adobe;
mod binary;
mod games;
mod hex;
mod listed;
pub(super) mod strips;

pub(super) use adobe::{ACO, ADOBE_ASE};
pub(super) use binary::{ACT, RAW, RAW_VGA, RIFF};
pub(super) use games::{COL, PLAYPAL};
pub(super) use hex::{HEX, PAINT_NET};
pub(super) use listed::{GIMP, JASC};

use super::{Error, Result, Writing, damaged, text};
use crate::picture::{Document, Rgb};

/// Far more than 256 colours with long names need, in any encoding.
const LARGEST_TEXT: usize = 1 << 20;

fn swatches(colors: Vec<Rgb>) -> Result<Document> {
    match colors.len() {
        0 => Err(damaged("the palette has no colours")),
        count @ 257.. => {
            Err(damaged(format!("the palette has {count} colours, over the limit of 256")))
        }
        _ => Ok(Document::swatches(colors.into())),
    }
}

/// Present if a palette file had a column for alpha, which most programs do not expect.
const KEPT_ALPHA: &str = "palette.alpha";

fn with_alpha(entries: Vec<(Rgb, Option<u8>)>) -> Result<Document> {
    let mut document = swatches(entries.iter().map(|entry| entry.0).collect())?;
    if entries.iter().any(|entry| entry.1.is_some()) {
        document
            .meta
            .set_alpha(&entries.iter().map(|entry| entry.1.unwrap_or(255)).collect::<Vec<_>>());
        document.meta.kept.set(KEPT_ALPHA, &[1]);
    }
    Ok(document)
}

/// The colours to write, with their opacity if they came from a file that had it.
fn entries(writing: &mut Writing) -> Vec<(Rgb, Option<u8>)> {
    let (document, alpha) = (writing.document, writing.document.meta.alpha_table());
    let has_alpha = document.meta.kept.get(KEPT_ALPHA).is_some();
    (writing.capabilities.alpha, writing.capabilities.transparency) = (has_alpha, has_alpha);
    let entry =
        |(index, &color)| (color, has_alpha.then(|| *alpha.get::<usize>(index).unwrap_or(&255)));
    document.palette.colors().iter().enumerate().map(entry).collect()
}

fn whole_text(bytes: &[u8]) -> Result<String> {
    if bytes.len() > LARGEST_TEXT {
        Err(damaged("the palette file is over the limit of 1 MB"))
    } else {
        Ok(text::decode(bytes))
    }
}

/// The lines that are neither blank nor comments, trimmed, with their numbers.
fn content(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_comment = |line: &str| {
        line.starts_with(';')
            || line.starts_with("//")
            || (line.starts_with('#') && hex::digits(line).is_none())
    };
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(move |(_, line)| !line.is_empty() && !is_comment(line))
}

/// The first line that says anything, in lower case and with single spaces.
fn first_line(bytes: &[u8]) -> String {
    let text = text::decode(&bytes[..bytes.len().min(8192)]);
    content(&text).next().map_or_else(String::new, |(_, line)| {
        line.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
    })
}

fn bad_line((number, line): (usize, &str), expected: &str) -> Error {
    damaged(format!(
        "line {number}: expected {expected}, not “{}”",
        line.chars().take(40).collect::<String>()
    ))
}

#[cfg(test)]
mod tests {
    use crate::codec::{Format, ReadOptions, decode, decode_with, encode};
    use crate::picture::{Document, Palette};

    fn colors(bytes: impl AsRef<[u8]>, name: &str) -> Result<String, String> {
        let read = decode_with(
            bytes.as_ref(),
            &ReadOptions { name: name.into(), ..ReadOptions::default() },
        )
        .map_err(|error| error.to_string())?;
        Ok(read
            .document
            .palette
            .colors()
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join(" "))
    }

    #[test]
    fn every_format_is_found_by_content_and_keeps_the_colours() {
        for format in Format::all()
            .filter(|format| !format.capabilities().pixels && format.capabilities().reopens)
        {
            for palette in [Palette::vga(), Palette::ega(), Palette::greys(1)] {
                let written = encode(&Document::swatches(palette.clone()), format).unwrap();
                let read = decode(&written.bytes).unwrap();
                if written.warnings.is_empty() {
                    assert_eq!((read.format, read.document.palette), (format, palette));
                } else {
                    assert!(
                        ["raw6", "raw8", "col", "playpal"].contains(&format.name())
                            && read.document.palette.colors().starts_with(palette.colors())
                    );
                }
            }
        }
    }

    #[test]
    fn untidy_text_reads_the_same() {
        for text in [
            "\n# mine\ngimp  PALETTE\r\nNAME: x\r\ncolumns: 2\r\n#\r\n\t1\t2\t3\tDark one\r\n\r\n#123456\r\n255 254 171\r\n\x1A",
            "jasc-pal\n0100\n2\n; note\n1 2 3 \n\n255\t254\t171 255 # light",
            "; mine\n#010203\n\n# light\nFFfeAB // last",
            "010203bb\nfffeabbb",
            ";paint.net Palette File\n80010203\nFFFFFEAB",
            "FF010203\nffFFFEAB",
        ] {
            assert_eq!(colors(text, ""), Ok("010203 fffeab".into()), "{text}");
        }
    }

    #[test]
    fn faults_are_named() {
        for (text, name, expected) in [
            (
                "GIMP Palette\n\n1 2 300\n",
                "",
                "line 3: expected red, green and blue from 0 to 255, not “1 2 300”",
            ),
            ("GIMP Palette\nName: none\n", "", "the palette has no colours"),
            ("JASC-PAL\n0100\nmany\n", "", "line 3: expected the number of colours, not “many”"),
            ("000000\n12345\n", "", "line 2: expected a colour such as ff8800, not “12345”"),
            ("red\n", "a.hex", "line 1: expected a colour such as ff8800, not “red”"),
            (&"000000\n".repeat(257), "", "the palette has 257 colours, over the limit of 256"),
            ("abc", "a.pal", "a raw palette has 768 bytes, not 3"),
        ] {
            assert_eq!(colors(text, name), Err(expected.into()));
        }
    }

    #[test]
    fn only_the_name_tells_a_dark_act_from_vga_levels() {
        assert!(colors([63; 768], "a.pal").unwrap().starts_with("ffffff"));
        assert!(colors([63; 768], "a.ACT").unwrap().starts_with("3f3f3f"));
    }

    #[test]
    fn gimp_names_stay_with_their_colours() {
        let file = "GIMP Palette\nName: Sea\n#\n  1   2   3\tDeep blue\n";
        assert_eq!(
            encode(&decode(file.as_bytes()).unwrap().document, Format::from_name("gpl").unwrap())
                .unwrap()
                .bytes,
            file.as_bytes()
        );
    }
}
