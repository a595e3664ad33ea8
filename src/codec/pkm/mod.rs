//! PKM, GrafX2's own format: a header with a 6-bit palette, tagged fields, then runs.

pub(crate) mod runs;

use super::bytes::Reader;
use super::{
    Capabilities, Codec, Reading, Result, Signature, Writing, damaged, text, unfit, unsupported,
};
use crate::codec::Feature;
use crate::picture::{Bitmap, Depth, Document, Metadata, Palette, Size};
use runs::Markers;

pub(super) const CODEC: Codec = Codec {
    name: "pkm",
    title: "PKM",
    extensions: &["pkm"],
    capabilities: Capabilities { depth: Depth::VGA, comment: true, ..Capabilities::PLAIN },
    signature: Signature::Magic(|bytes| bytes.starts_with(b"PKM")),
    decode,
    encode,
};

const KEPT_FIELDS: &str = "pkm.fields";
const KEPT_MARKERS: &str = "pkm.markers";

const COMMENT: u8 = 0;
const SCREEN: u8 = 1;
const BACKGROUND: u8 = 2;
/// GrafX2 2.8 refuses a file with a longer comment, although the format allows 255 bytes.
const GRAFX2_COMMENT: usize = 32;

fn decode(bytes: &[u8], reading: &mut Reading) -> Result<Document> {
    if bytes.starts_with(b"PKM 10") || bytes.starts_with(b"PKM 20") {
        return Err(unsupported("this is an Android ETC1/ETC2 texture, not a GrafX2 picture"));
    }
    let mut file = Reader::new(bytes, "the PKM header");
    let [_, _, _, version, byte, word] = file.array()?;
    if version != 0 {
        return Err(unsupported(format!("PKM version {version} is unknown")));
    }
    let size = Size::new(file.u16_le()?.into(), file.u16_le()?.into())?;
    let levels = file.take(768)?;
    let post_header = file.u16_le().and_then(|length| file.take(length.into()))?;
    let mut meta = read_metadata(&split_fields(post_header)?);
    meta.kept.set(KEPT_FIELDS, post_header);
    meta.kept.set(KEPT_MARKERS, &[byte, word]);

    let depth = if Depth::VGA.holds(levels) {
        Depth::VGA
    } else {
        reading.alter("the palette has values over 63, and was read as 8-bit");
        Depth::FULL
    };
    let width = size.width() as usize;
    reading
        .expect_rows(size, file.rest().len().saturating_mul(runs::MOST_PIXELS_A_BYTE) / width)?;
    let (pixels, found) = runs::unpack(file.rest(), Markers { byte, word }, size.area());
    reading.found_rows(size, found / width)?;
    Ok(Document {
        meta,
        ..Document::new(Bitmap::from_pixels(size, pixels), Palette::from_bytes(levels, depth))
    })
}

type Field = (u8, Vec<u8>);

fn split_fields(mut post_header: &[u8]) -> Result<Vec<Field>> {
    let mut fields = Vec::new();
    while let [id, rest @ ..] = post_header {
        let split =
            rest.split_first().and_then(|(&length, rest)| rest.split_at_checked(length.into()));
        let (value, rest) =
            split.ok_or_else(|| damaged(format!("PKM field {id} runs past the post-header")))?;
        fields.push((*id, value.to_vec()));
        post_header = rest;
    }
    Ok(fields)
}

fn read_metadata(fields: &[Field]) -> Metadata {
    let mut meta = Metadata::default();
    for (id, value) in fields {
        match (*id, &value[..]) {
            (COMMENT, _) => meta.comment = text::from_dos(value).trim_end_matches('\0').to_owned(),
            (SCREEN, &[a, b, c, d]) => {
                // The 90% beta wrote these big-endian, which read the other way is no screen.
                let little = (u16::from_le_bytes([a, b]), u16::from_le_bytes([c, d]));
                let big = (little.0.swap_bytes(), little.1.swap_bytes());
                let beta = little.0.max(little.1) > 8192 && big.0.max(big.1) <= 1024;
                meta.screen = Some(if beta { big } else { little });
            }
            (BACKGROUND, &[index]) => meta.background = Some(index),
            _ => {}
        }
    }
    meta
}

fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    let (document, bitmap) = (writing.document, writing.bitmap());
    let post_header = write_post_header(writing)?;
    let length = u16::try_from(post_header.len())
        .map_err(|_| unfit("the PKM fields are over 65535 bytes"))?;
    let markers =
        Markers::cheapest(bitmap.pixels(), document.meta.kept.get(KEPT_MARKERS).unwrap_or(&[]));

    let mut file = vec![b'P', b'K', b'M', 0, markers.byte, markers.word];
    file.extend((bitmap.size().width() as u16).to_le_bytes());
    file.extend((bitmap.size().height() as u16).to_le_bytes());
    file.extend(document.palette.to_bytes(256, Depth::VGA));
    file.extend(length.to_le_bytes());
    file.extend(post_header);
    runs::pack(bitmap.pixels(), markers, &mut file);
    Ok(file)
}

/// The fields that the file came with, in their order, with only the edited ones rewritten.
fn write_post_header(writing: &mut Writing) -> Result<Vec<u8>> {
    let meta = &writing.document.meta;
    let mut fields = split_fields(meta.kept.get(KEPT_FIELDS).unwrap_or(&[]))?;
    let stored = read_metadata(&fields);
    let mut replace = |id: u8, value: Option<Vec<u8>>| {
        let place = fields.iter().position(|field| field.0 >= id).unwrap_or(fields.len());
        fields.retain(|field| field.0 != id);
        fields.splice(place..place, value.map(|value| (id, value)));
    };
    if meta.comment != stored.comment {
        let mut comment = text::to_dos(&meta.comment);
        if comment.len() > 255 {
            writing.lose(Feature::Comment, "the comment was cut to PKM's 255 bytes");
            let whole = str::from_utf8(&comment).map_or(255, |text| {
                (0..=255).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)
            });
            comment.truncate(whole);
        }
        replace(COMMENT, (!comment.is_empty()).then_some(comment));
    }
    if meta.screen != stored.screen {
        replace(
            SCREEN,
            meta.screen.map(|(width, height)| [width.to_le_bytes(), height.to_le_bytes()].concat()),
        );
    }
    let background = meta.transparent.or(meta.background);
    if background != stored.background {
        replace(BACKGROUND, background.map(|index| vec![index]));
    }
    if fields.iter().any(|(id, value)| *id == COMMENT && value.len() > GRAFX2_COMMENT) {
        writing.warn("GrafX2 2.8 cannot open a PKM whose comment is over 32 bytes");
    }
    Ok(fields
        .into_iter()
        .flat_map(|(id, value)| [vec![id, value.len() as u8], value].concat())
        .collect())
}

#[cfg(test)]
mod tests {
    use crate::codec::{Format, decode, encode};

    fn file(post_header: &[u8], data: &[u8]) -> Vec<u8> {
        [
            b"PKM\0\x01\x02\x02\0\x02\0",
            &[0; 768][..],
            &[post_header.len() as u8, 0],
            post_header,
            data,
        ]
        .concat()
    }

    #[test]
    fn the_fields_of_the_specification_are_read() {
        let fields = [b"\0\x10Picture by X-Man", &[1, 4, 64, 1, 0, 1, 2, 1, 255][..]].concat();
        let meta = decode(&file(&fields, &[3, 4, 5, 6])).unwrap().document.meta;
        assert_eq!((&*meta.comment, meta.screen), ("Picture by X-Man", Some((320, 256))));
        assert_eq!((meta.background, meta.transparent), (Some(255), None));
    }

    #[test]
    fn unknown_fields_dos_comments_and_beta_screens_keep_their_bytes() {
        let original = file(&[9, 2, 7, 7, 0, 2, b'n', 0x82, 1, 4, 1, 64, 0, 200], &[3, 4, 5, 6]);
        let mut document = decode(&original).unwrap().document;
        assert_eq!((document.comment(), document.meta.screen), ("né", Some((320, 200))));
        assert_eq!(encode(&document, Format::PKM).unwrap().bytes, original);

        document.meta.comment = "à".into();
        let edited = file(&[0, 1, 0x85, 9, 2, 7, 7, 1, 4, 1, 64, 0, 200], &[3, 4, 5, 6]);
        assert_eq!(encode(&document, Format::PKM).unwrap().bytes, edited);
    }

    #[test]
    fn faults_are_named() {
        let error = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
        assert_eq!(error(&file(&[7, 3, 0], &[])), "PKM field 7 runs past the post-header");
        assert_eq!(error(&file(&[], &[])[..100]), "the PKM header is truncated");
        assert!(error(b"PKM 10\0\0").contains("Android ETC1"));
    }

    #[test]
    fn a_truncated_file_opens_as_far_as_it_goes() {
        let read = decode(&file(&[], &[3, 4, 5, 1, 9])).unwrap();
        read.document.flatten(0).assert_art("34 5.");
        assert_eq!(read.warnings, ["the file is truncated: it holds 1 of 2 rows"]);
        assert!(read.altered);
    }

    #[test]
    fn rounding_and_long_comments_are_reported() {
        let mut document = decode(&file(&[], &[3, 4, 5, 6])).unwrap().document;
        for (index, red) in [(1, 1), (2, 253), (3, 252)] {
            document.palette.set(index, crate::picture::Rgb([red, 0, 0]));
        }
        document.meta.comment = "x".repeat(33);
        assert_eq!(
            encode(&document, Format::PKM).unwrap().warnings,
            [
                "2 colours rounded to 6 bits",
                "GrafX2 2.8 cannot open a PKM whose comment is over 32 bytes"
            ]
        );
    }
}
