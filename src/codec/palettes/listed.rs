//! Palettes with three decimal numbers a line: GIMP's and Paint Shop Pro's.

use super::{bad_line, content, entries, first_line, swatches, whole_text, with_alpha};
use crate::codec::{Capabilities, Codec, Feature, Reading, Result, Signature, Writing, text};
use crate::picture::{Document, Rgb};

pub const GIMP: Codec = Codec {
    name: "gpl",
    title: "GIMP palette",
    extensions: &["gpl"],
    capabilities: Capabilities { comment: true, ..Capabilities::PALETTE },
    signature: Signature::Magic(|bytes| first_line(bytes).starts_with("gimp palette")),
    decode: decode_gimp,
    encode: encode_gimp,
};

pub const JASC: Codec = Codec {
    name: "jasc",
    title: "JASC palette",
    extensions: &["pal", "psppalette"],
    capabilities: Capabilities::PALETTE,
    signature: Signature::Magic(|bytes| first_line(bytes).starts_with("jasc-pal")),
    decode: decode_jasc,
    encode: encode_jasc,
};

/// The lines that named the colours.
const KEPT_LINES: &str = "gpl.lines";
/// All others but the first: the name, the settings and the comments, each after the number of colours before it.
const KEPT_NOTES: &str = "gpl.notes";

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

/// The value of a line such as `Name: Sea`, whose key may be in any letter case.
fn setting<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    let (found, value) = line.split_once(':')?;
    found.trim_end().eq_ignore_ascii_case(key).then(|| value.trim())
}

fn decode_gimp(bytes: &[u8], _: &mut Reading) -> Result<Document> {
    let text = whole_text(bytes)?;
    let find = |key| text.lines().find_map(|line| setting(line.trim(), key));
    let has_alpha = find("channels").is_some_and(|channels| channels.eq_ignore_ascii_case("rgba"));
    let signature = uncommented(&text).next().map(|line| line.0);
    let (mut colors, mut named, mut notes) = (Vec::new(), String::new(), String::new());
    for line @ (number, content) in (1..).zip(text.lines().map(str::trim)) {
        let is_setting = content
            .split_once(':')
            .is_some_and(|(key, _)| key.trim_end().chars().all(|c| c.is_ascii_alphabetic()));
        if content.is_empty() || Some(number) == signature {
            continue;
        }
        if is_setting || content.starts_with(['#', ';']) || content.starts_with("//") {
            notes += &format!("{} {content}\n", colors.len());
            continue;
        }
        let (color, rest) = color(line)?;
        let (alpha, name) = rest.split_once([' ', '\t']).unwrap_or((rest, ""));
        let (alpha, name) = alpha
            .parse()
            .ok()
            .filter(|_| has_alpha)
            .map_or((has_alpha.then_some(255), rest), |alpha| (Some(alpha), name.trim_start()));
        colors.push((color, alpha));
        let [red, green, blue] = color.0;
        named += &format!("{red} {green} {blue} {name}\n");
    }
    let mut document = with_alpha(colors)?;
    // Lospec gives the name in a comment.
    document.meta.comment = find("name").or(find("#palette name")).unwrap_or_default().to_owned();
    document.meta.kept.set(KEPT_LINES, named.as_bytes());
    document.meta.kept.set(KEPT_NOTES, notes.as_bytes());
    Ok(document)
}

fn encode_gimp(writing: &mut Writing) -> Result<Vec<u8>> {
    let (document, entries) = (writing.document, entries(writing));
    let [named, notes] = [KEPT_LINES, KEPT_NOTES]
        .map(|key| String::from_utf8_lossy(document.meta.kept.get(key).unwrap_or(&[])));
    let named: Vec<(Rgb, &str)> = content(&named).filter_map(|line| color(line).ok()).collect();
    let notes = notes.lines().filter_map(|line| {
        let (before, note) = line.split_once(' ')?;
        Some((before.parse::<usize>().ok()?.min(entries.len()), note))
    });
    let mut notes: Vec<_> = notes.filter(|note| setting(note.1, "name").is_none()).collect();
    if entries[0].1.is_some() && notes.iter().all(|note| setting(note.1, "channels").is_none()) {
        notes.insert(0, (0, "Channels: RGBA"));
    }
    if notes.is_empty() {
        notes.push((0, "#"));
    }

    let one_line = |text: &str| text.replace(|c| c != '\t' && text::is_unprintable(c), " ");
    let name = one_line(document.comment());
    if name != document.comment() {
        writing.lose(
            Feature::Comment,
            "the comment's line breaks and control characters became spaces",
        );
    }
    let mut lines = vec![
        "GIMP Palette".to_owned(),
        format!("Name: {}", if name.is_empty() { "Untitled" } else { &name }),
    ];
    let notes_at =
        |index| notes.iter().filter(move |note| note.0 == index).map(|note| one_line(note.1));
    for (index, &(color, alpha)) in entries.iter().enumerate() {
        let known = named.get(index).into_iter().chain(&named).find(|known| known.0 == color);
        let name = known.map_or_else(|| color.to_string(), |known| one_line(known.1));
        let numbers: Vec<_> =
            color.0.into_iter().chain(alpha).map(|number| format!("{number:3}")).collect();
        lines.extend(notes_at(index).chain([format!("{}\t{name}", numbers.join(" "))]));
    }
    lines.extend(notes_at(entries.len()));
    Ok((lines.join("\n") + "\n").into())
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
