//! Palettes with three decimal numbers a line: GIMP's and Paint Shop Pro's.

use super::{bad_line, content, first_line, swatches, whole_text};
use crate::codec::{Codec, Keeps, Reading, Result, Signature, Writing};
use crate::picture::{Document, Rgb};

pub const GIMP: Codec = Codec {
    name: "gpl",
    title: "GIMP palette",
    extensions: &["gpl"],
    keeps: Keeps { comment: true, ..Keeps::PALETTE },
    signature: Signature::Magic(|bytes| first_line(bytes).starts_with("gimp palette")),
    decode: decode_gimp,
    encode: encode_gimp,
};

pub const JASC: Codec = Codec {
    name: "jasc",
    title: "JASC palette",
    extensions: &["pal", "psppalette"],
    keeps: Keeps::PALETTE,
    signature: Signature::Magic(|bytes| first_line(bytes).starts_with("jasc-pal")),
    decode: decode_jasc,
    encode: encode_jasc,
};

/// The lines that named the colours.
const KEPT_LINES: &str = "gpl.lines";

/// A line's colour, and what follows it.
fn color(line: (usize, &str)) -> Result<(Rgb, &str)> {
    let mut rest = line.1;
    let channels = [(); 3].map(|()| {
        let (number, after) = rest.split_once([' ', '\t', '#', ';', ',']).unwrap_or((rest, ""));
        rest = after.trim_start();
        number.parse().ok()
    });
    match channels {
        [Some(red), Some(green), Some(blue)] => Ok((Rgb([red, green, blue]), rest)),
        _ => Err(bad_line(line, "red, green and blue from 0 to 255")),
    }
}

fn uncommented(text: &str) -> impl Iterator<Item = (usize, &str)> {
    content(text).filter(|(_, line)| !line.starts_with('#'))
}

fn decode_gimp(bytes: &[u8], _: &mut Reading) -> Result<Document> {
    let text = whole_text(bytes)?;
    let (mut colors, mut name, mut kept) = (Vec::new(), "", String::new());
    for line in uncommented(&text).skip(1) {
        match line
            .1
            .split_once(':')
            .filter(|(key, _)| key.trim_end().chars().all(|c| c.is_ascii_alphabetic()))
        {
            Some((key, value)) if key.trim_end().eq_ignore_ascii_case("name") => {
                name = value.trim()
            }
            Some(_) => {}
            None => {
                colors.push(color(line)?.0);
                kept.extend([line.1, "\n"]);
            }
        }
    }
    let mut document = swatches(colors)?;
    document.meta.comment = name.to_owned();
    document.meta.kept.set(KEPT_LINES, kept.as_bytes());
    Ok(document)
}

fn encode_gimp(writing: &mut Writing) -> Result<Vec<u8>> {
    let document = writing.document;
    let kept = String::from_utf8_lossy(document.meta.kept.get(KEPT_LINES).unwrap_or(&[]));
    let named: Vec<(Rgb, &str)> = content(&kept).filter_map(|line| color(line).ok()).collect();
    let name = document.comment().lines().next().unwrap_or("Untitled");
    let mut text = format!("GIMP Palette\nName: {name}\n#\n");
    for (index, &color) in document.palette.colors().iter().enumerate() {
        let name = named
            .get(index)
            .into_iter()
            .chain(&named)
            .find(|known| known.0 == color)
            .map_or_else(|| color.to_string(), |known| known.1.into());
        let [red, green, blue] = color.0;
        text += &format!("{red:3} {green:3} {blue:3}\t{name}\n");
    }
    Ok(text.into())
}

fn decode_jasc(bytes: &[u8], reading: &mut Reading) -> Result<Document> {
    let text = whole_text(bytes)?;
    // After the signature comes a version, which is always 0100.
    let mut lines = uncommented(&text).skip(2);
    let count = |line: (usize, &str)| {
        line.1
            .split([' ', '\t', '#', ';'])
            .next()
            .and_then(|count| count.parse::<usize>().ok())
            .ok_or_else(|| bad_line(line, "the number of colours"))
    };
    let announced = lines.next().map(count).transpose()?;
    let document = swatches(lines.map(|line| Ok(color(line)?.0)).collect::<Result<_>>()?)?;
    if let Some(announced) = announced.filter(|&announced| announced != document.palette.len()) {
        reading.warn(format!(
            "the file announces {announced} colours and has {}",
            document.palette.len()
        ));
    }
    Ok(document)
}

fn encode_jasc(writing: &mut Writing) -> Result<Vec<u8>> {
    let colors = writing.document.palette.colors();
    let lines: String =
        colors.iter().map(|Rgb([red, green, blue])| format!("{red} {green} {blue}\r\n")).collect();
    Ok(format!("JASC-PAL\r\n0100\r\n{}\r\n{lines}", colors.len()).into())
}
