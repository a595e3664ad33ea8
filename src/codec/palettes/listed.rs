//! Palettes with three decimal numbers on each line: GIMP's, and Paint Shop Pro's JASC format.
//!
//! A GIMP palette also has a name for each colour, settings such as `Name: Sea`, and comments.
//! These are stored when the file is read, and written back with the colours.

use super::{
    bad_line, content_lines, decode_text, entries_to_write, first_line, swatch_document,
    swatch_document_with_alpha,
};
use crate::codec::{
    Capabilities, Codec, DecodeContext, EncodeContext, Feature, Result, Signature, text,
};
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

/// The key for the names of a GIMP palette's colours, as lines of `RED GREEN BLUE NAME`.
const COLOR_NAMES_KEY: &str = "gpl.lines";
/// The key for a GIMP palette's [`Note`]s, as lines of `POSITION TEXT`.
const NOTES_KEY: &str = "gpl.notes";
const OPAQUE: u8 = 255;

/// A line that starts with a colour.
struct ColorLine<'a> {
    color: Rgb,
    /// Whatever follows the three numbers, such as the colour's name.
    rest: &'a str,
}

impl<'a> ColorLine<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let mut rest = line;
        let mut channels = [0; 3];
        for channel in &mut channels {
            let (number, after) = rest.split_once([' ', '\t', '#', ';', ',']).unwrap_or((rest, ""));
            *channel = number.parse().ok()?;
            rest = after.trim_start();
        }
        Some(Self { color: Rgb(channels), rest })
    }

    /// Like [`Self::parse`], for a line of a file that has to be a colour.
    fn read(line_number: usize, line: &'a str) -> Result<Self> {
        Self::parse(line)
            .ok_or_else(|| bad_line((line_number, line), "red, green and blue from 0 to 255"))
    }
}

/// A setting or a comment in a GIMP palette.
struct Note<'a> {
    /// How many colours come before it.
    position: usize,
    text: &'a str,
}

/// Returns the lines that are neither blank nor comments, with their numbers. In these formats, a
/// line such as `#123456` is a comment too.
fn uncommented_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    content_lines(text).filter(|(_, line)| !line.starts_with('#'))
}

/// Whether a line of a GIMP palette is a comment, or a setting such as `Columns: 16`.
fn is_note(line: &str) -> bool {
    if line.starts_with(['#', ';']) || line.starts_with("//") {
        return true;
    }
    let Some((key, _)) = line.split_once(':') else { return false };
    key.trim_end().chars().all(|c| c.is_ascii_alphabetic())
}

/// Returns the value of a line such as `Name: Sea`, if it has this key in any letter case.
fn setting_value<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    let (found_key, value) = line.split_once(':')?;
    if found_key.trim_end().eq_ignore_ascii_case(key) { Some(value.trim()) } else { None }
}

/// Returns the value of the first setting that has this key.
fn find_setting<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    text.lines().find_map(|line| setting_value(line.trim(), key))
}

/// Splits what follows a colour in an RGBA palette into its alpha and its name. Without a number
/// for the alpha, the colour is opaque.
fn split_alpha_and_name(rest: &str) -> (u8, &str) {
    let (first_word, name) = rest.split_once([' ', '\t']).unwrap_or((rest, ""));
    match first_word.parse() {
        Ok(alpha) => (alpha, name.trim_start()),
        Err(_) => (OPAQUE, rest),
    }
}

fn decode_gimp(bytes: &[u8], _: &mut DecodeContext) -> Result<Document> {
    let text = decode_text(bytes)?;
    let has_alpha =
        find_setting(&text, "channels").is_some_and(|value| value.eq_ignore_ascii_case("rgba"));
    let signature_line_number = uncommented_lines(&text).next().map(|(number, _)| number);

    let mut colors = Vec::new();
    let mut color_names = String::new();
    let mut notes = String::new();
    for (line_number, line) in (1..).zip(text.lines().map(str::trim)) {
        if line.is_empty() || Some(line_number) == signature_line_number {
            continue;
        }
        if is_note(line) {
            notes += &format!("{} {line}\n", colors.len());
            continue;
        }
        let ColorLine { color, rest } = ColorLine::read(line_number, line)?;
        let name = if has_alpha {
            let (alpha, name) = split_alpha_and_name(rest);
            colors.push((color, Some(alpha)));
            name
        } else {
            colors.push((color, None));
            rest
        };
        let Rgb([red, green, blue]) = color;
        color_names += &format!("{red} {green} {blue} {name}\n");
    }

    // Lospec gives the name in a comment.
    let palette_name = find_setting(&text, "name").or(find_setting(&text, "#palette name"));
    let mut document = swatch_document_with_alpha(colors)?;
    document.meta.comment = palette_name.unwrap_or_default().to_owned();
    document.meta.opaque_chunks.set(COLOR_NAMES_KEY, color_names.as_bytes());
    document.meta.opaque_chunks.set(NOTES_KEY, notes.as_bytes());
    Ok(document)
}

fn encode_gimp(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let chunks = &context.document.meta.opaque_chunks;
    let colors = entries_to_write(context);

    let stored_names = String::from_utf8_lossy(chunks.get(COLOR_NAMES_KEY).unwrap_or_default());
    let original_lines: Vec<ColorLine> =
        content_lines(&stored_names).filter_map(|(_, line)| ColorLine::parse(line)).collect();
    let stored_notes = String::from_utf8_lossy(chunks.get(NOTES_KEY).unwrap_or_default());
    let has_alpha = colors.iter().any(|(_, alpha)| alpha.is_some());
    let notes = notes_to_write(&stored_notes, colors.len(), has_alpha);

    let mut text = format!("GIMP Palette\nName: {}\n", palette_name(context));
    for (index, &(color, alpha)) in colors.iter().enumerate() {
        write_notes_at(index, &notes, &mut text);
        let Rgb([red, green, blue]) = color;
        text += &format!("{red:3} {green:3} {blue:3}");
        if let Some(alpha) = alpha {
            text += &format!(" {alpha:3}");
        }
        text += &format!("\t{}\n", color_name(index, color, &original_lines));
    }
    write_notes_at(colors.len(), &notes, &mut text);
    Ok(text.into_bytes())
}

/// Returns the picture's comment as a palette's name, and reports it if that changes the text.
fn palette_name(context: &mut EncodeContext) -> String {
    let comment = context.document.comment();
    let name = to_single_line(comment);
    if name != comment {
        context.warn_lost(
            Feature::Comment,
            "the comment's line breaks and control characters became spaces",
        );
    }
    if name.is_empty() { "Untitled".to_owned() } else { name }
}

/// Returns the notes for a palette of `color_count` colours, from those stored under [`NOTES_KEY`].
fn notes_to_write(stored: &str, color_count: usize, has_alpha: bool) -> Vec<Note<'_>> {
    let mut notes = Vec::new();
    for line in stored.lines() {
        let Some((position, text)) = line.split_once(' ') else { continue };
        let Ok(position) = position.parse::<usize>() else { continue };
        // The name is written from the picture's comment instead.
        if setting_value(text, "name").is_none() {
            notes.push(Note { position: position.min(color_count), text });
        }
    }

    let declares_channels = notes.iter().any(|note| setting_value(note.text, "channels").is_some());
    if has_alpha && !declares_channels {
        notes.insert(0, Note { position: 0, text: "Channels: RGBA" });
    }
    // By custom, an empty comment comes between the header and the colours.
    if notes.is_empty() {
        notes.push(Note { position: 0, text: "#" });
    }
    notes
}

fn write_notes_at(position: usize, notes: &[Note], text: &mut String) {
    for note in notes {
        if note.position == position {
            text.push_str(&to_single_line(note.text));
            text.push('\n');
        }
    }
}

/// Returns the name that a colour had in the file that was read, even if it has moved to another
/// index since. A new colour is named by its hexadecimal digits.
fn color_name(index: usize, color: Rgb, original_lines: &[ColorLine]) -> String {
    // The line at the same index goes first, since equal colours can have different names.
    let mut candidates = original_lines.get(index).into_iter().chain(original_lines);
    match candidates.find(|line| line.color == color) {
        Some(line) => to_single_line(line.rest),
        None => color.to_string(),
    }
}

/// Replaces line breaks and other control characters with spaces. Tabs stay.
fn to_single_line(line: &str) -> String {
    line.replace(|c| c != '\t' && text::is_unprintable(c), " ")
}

fn decode_jasc(bytes: &[u8], context: &mut DecodeContext) -> Result<Document> {
    let text = decode_text(bytes)?;
    // The first two lines are the signature and the version, which is always 0100.
    let mut lines = uncommented_lines(&text).skip(2);
    let announced_count = match lines.next() {
        Some((line_number, line)) => read_color_count(line_number, line)?,
        None => 0,
    };

    let mut colors = Vec::new();
    for (line_number, line) in lines {
        colors.push(ColorLine::read(line_number, line)?.color);
    }
    let color_count = colors.len();
    let document = swatch_document(colors)?;
    if announced_count != color_count {
        context.warn(format!("the file announces {announced_count} colours and has {color_count}"));
    }
    Ok(document)
}

/// Reads the line on which a JASC palette gives the number of its colours.
fn read_color_count(line_number: usize, line: &str) -> Result<usize> {
    let (count, _comment) = line.split_once([' ', '\t', '#', ';']).unwrap_or((line, ""));
    count.parse().map_err(|_| bad_line((line_number, line), "the number of colours"))
}

fn encode_jasc(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let colors = context.document.palette.colors();
    let mut text = format!("JASC-PAL\r\n0100\r\n{}\r\n", colors.len());
    for Rgb([red, green, blue]) in colors {
        text += &format!("{red} {green} {blue}\r\n");
    }
    Ok(text.into_bytes())
}
