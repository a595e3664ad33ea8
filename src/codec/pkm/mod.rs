//! PKM, the format of GrafX2.
//!
//! A file has a header with a palette of six bits per channel, then a post-header of tagged fields,
//! and then the run-length coded pixels.

mod fields;
pub(crate) mod runs;

use super::bytes::Reader;
use super::{
    Capabilities, Codec, DecodeContext, EncodeContext, Result, Signature, unfit, unsupported,
};
use crate::picture::{Bitmap, Depth, Document, Palette, Size};
use fields::PostHeader;
use runs::Markers;

pub(super) const CODEC: Codec = Codec {
    name: "pkm",
    title: "PKM",
    extensions: &["pkm"],
    capabilities: Capabilities { depth: Depth::VGA, comment: true, ..Capabilities::PLAIN },
    signature: Signature::Magic(|bytes| bytes.starts_with(MAGIC)),
    decode,
    encode,
};

const MAGIC: &[u8] = b"PKM";
/// The only version of the format.
const VERSION: u8 = 0;
const PALETTE_LENGTH: usize = 256 * 3;

/// The key of an opaque chunk that holds the post-header of the file that was read.
const POST_HEADER_KEY: &str = "pkm.fields";
/// The key of an opaque chunk that holds the two markers of the file that was read.
const MARKERS_KEY: &str = "pkm.markers";

/// Everything in a file before the pixels.
struct Header<'a> {
    markers: Markers,
    size: Size,
    /// The red, green and blue of 256 colours.
    palette: &'a [u8],
    post_header: &'a [u8],
}

impl<'a> Header<'a> {
    fn read(reader: &mut Reader<'a>) -> Result<Self> {
        let _magic = reader.take(MAGIC.len())?;
        let version = reader.u8()?;
        let markers = Markers { byte: reader.u8()?, word: reader.u8()? };
        if version != VERSION {
            return Err(unsupported(format!("PKM version {version} is unknown")));
        }

        let width = reader.u16_le()?;
        let height = reader.u16_le()?;
        let size = Size::new(width.into(), height.into())?;
        let palette = reader.take(PALETTE_LENGTH)?;
        let post_header_length = reader.u16_le()?;
        let post_header = reader.take(post_header_length.into())?;
        Ok(Self { markers, size, palette, post_header })
    }

    fn to_bytes(&self) -> Result<Vec<u8>> {
        let post_header_length = u16::try_from(self.post_header.len())
            .map_err(|_| unfit("the PKM fields are over 65535 bytes"))?;

        let mut bytes = MAGIC.to_vec();
        bytes.extend([VERSION, self.markers.byte, self.markers.word]);
        bytes.extend((self.size.width() as u16).to_le_bytes());
        bytes.extend((self.size.height() as u16).to_le_bytes());
        bytes.extend(self.palette);
        bytes.extend(post_header_length.to_le_bytes());
        bytes.extend(self.post_header);
        Ok(bytes)
    }
}

fn decode(bytes: &[u8], context: &mut DecodeContext) -> Result<Document> {
    // An unrelated format has the same extension and starts with the same three letters.
    if bytes.starts_with(b"PKM 10") || bytes.starts_with(b"PKM 20") {
        return Err(unsupported("this is an Android ETC1/ETC2 texture, not a GrafX2 picture"));
    }
    let mut reader = Reader::new(bytes, "the PKM header");
    let header = Header::read(&mut reader)?;

    let mut meta = PostHeader::parse(header.post_header)?.to_metadata();
    meta.opaque_chunks.set(POST_HEADER_KEY, header.post_header);
    meta.opaque_chunks.set(MARKERS_KEY, &[header.markers.byte, header.markers.word]);

    let palette = read_palette(header.palette, context);
    let bitmap = read_pixels(reader.rest(), &header, context)?;
    Ok(Document { meta, ..Document::new(bitmap, palette) })
}

fn read_palette(levels: &[u8], context: &mut DecodeContext) -> Palette {
    if Depth::VGA.accepts_levels(levels) {
        return Palette::from_bytes(levels, Depth::VGA);
    }
    context.warn_altered("the palette has values over 63, and was read as 8-bit");
    Palette::from_bytes(levels, Depth::FULL)
}

fn read_pixels(data: &[u8], header: &Header, context: &mut DecodeContext) -> Result<Bitmap> {
    let size = header.size;
    let width = size.width() as usize;
    let max_pixels = data.len().saturating_mul(runs::MAX_PIXELS_PER_BYTE);
    context.check_enough_data(size, max_pixels / width)?;

    let (pixels, pixels_found) = runs::unpack(data, header.markers, size.area());
    context.check_rows_found(size, pixels_found / width)?;
    Ok(Bitmap::from_pixels(size, pixels))
}

fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let document = context.document;
    let bitmap = context.bitmap();

    let original_post_header = document.meta.opaque_chunks.get(POST_HEADER_KEY).unwrap_or_default();
    let mut post_header = PostHeader::parse(original_post_header)?;
    post_header.update(context);

    let original_markers = document.meta.opaque_chunks.get(MARKERS_KEY).unwrap_or_default();
    let markers = Markers::cheapest(bitmap.pixels(), original_markers);

    let header = Header {
        markers,
        size: bitmap.size(),
        palette: &document.palette.to_bytes(256, Depth::VGA),
        post_header: &post_header.to_bytes(),
    };
    let mut file = header.to_bytes()?;
    runs::pack(bitmap.pixels(), markers, &mut file);
    Ok(file)
}

#[cfg(test)]
mod tests {
    use crate::codec::{Format, decode, encode};
    use crate::picture::Rgb;

    const PIXELS: &[u8] = &[3, 4, 5, 6];

    /// A file for a picture of 2×2 pixels, with the markers 1 and 2.
    fn file(fields: &[&[u8]], pixels: &[u8]) -> Vec<u8> {
        let post_header = fields.concat();
        let mut file = b"PKM\0\x01\x02\x02\0\x02\0".to_vec();
        file.extend([0; 768]);
        file.extend([post_header.len() as u8, 0]);
        file.extend(post_header);
        file.extend(pixels);
        file
    }

    #[test]
    fn the_fields_of_the_specification_are_read() {
        let comment = b"\0\x10Picture by X-Man";
        let screen = &[1, 4, 64, 1, 0, 1];
        let background = &[2, 1, 255];
        let meta = decode(&file(&[comment, screen, background], PIXELS)).unwrap().document.meta;

        assert_eq!(meta.comment, "Picture by X-Man");
        assert_eq!(meta.screen, Some((320, 256)));
        assert_eq!(meta.background, Some(255));
        assert_eq!(meta.transparent, None);
    }

    #[test]
    fn unknown_fields_dos_comments_and_beta_screens_keep_their_bytes() {
        let unknown = &[9, 2, 7, 7];
        let dos_comment = &[0, 2, b'n', 0x82];
        let big_endian_screen = &[1, 4, 1, 64, 0, 200];
        let original = file(&[unknown, dos_comment, big_endian_screen], PIXELS);

        let mut document = decode(&original).unwrap().document;
        assert_eq!(document.comment(), "né");
        assert_eq!(document.meta.screen, Some((320, 200)));
        assert_eq!(encode(&document, Format::PKM).unwrap().bytes, original);

        document.meta.comment = "à".into();
        let new_comment = &[0, 1, 0x85];
        let edited = file(&[new_comment, unknown, big_endian_screen], PIXELS);
        assert_eq!(encode(&document, Format::PKM).unwrap().bytes, edited);
    }

    #[test]
    fn errors_say_what_is_wrong() {
        let error = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
        assert_eq!(error(&file(&[&[7, 3, 0]], &[])), "PKM field 7 runs past the post-header");
        assert_eq!(error(&file(&[], &[])[..100]), "the PKM header is truncated");
        assert!(error(b"PKM 10\0\0").contains("Android ETC1"));
    }

    #[test]
    fn a_truncated_file_opens_as_far_as_it_goes() {
        let decoded = decode(&file(&[], &[3, 4, 5, 1, 9])).unwrap();
        decoded.document.flatten(0).assert_art("34 5.");
        assert_eq!(decoded.warnings, ["the file is truncated: it holds 1 of 2 rows"]);
        assert!(decoded.altered);
    }

    #[test]
    fn rounding_and_long_comments_are_reported() {
        let mut document = decode(&file(&[], PIXELS)).unwrap().document;
        for (index, red) in [(1, 1), (2, 253), (3, 252)] {
            document.palette.set(index, Rgb([red, 0, 0]));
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
