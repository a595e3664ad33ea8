//! Video memory as it is: the pixels, then the 768 bytes for the DAC.

use crate::codec::{
    Capabilities, Codec, Reading, Result, Signature, Writing, damaged, unfit, unsupported,
};
use crate::picture::{Bitmap, Depth, Document, Palette, Size};

const KEEPS: Capabilities = Capabilities { depth: Depth::VGA, ..Capabilities::PLAIN };
const DAC_BYTES: usize = 768;
/// Present if the dump came without a palette, so that it is saved without one.
const KEPT_BARE: &str = "dump.bare";

pub const MODE_13H: Codec = Codec {
    name: "mode13h",
    title: "mode 13h dump",
    extensions: &["raw", "13h"],
    capabilities: KEEPS,
    signature: Signature::None,
    decode: |bytes, reading| decode(bytes, 1, reading),
    encode: |writing| encode(writing, 1),
};

pub const MODE_X: Codec = Codec {
    name: "modex",
    title: "Mode X dump",
    extensions: &["modex"],
    capabilities: KEEPS,
    signature: Signature::None,
    decode: |bytes, reading| decode(bytes, 4, reading),
    encode: |writing| encode(writing, 4),
};

pub const HEADER: Codec = Codec {
    name: "c",
    title: "C header",
    extensions: &["h"],
    capabilities: Capabilities { reopens: false, ..KEEPS },
    signature: Signature::None,
    decode: |_, _| Err(unsupported("C headers are only written, not read")),
    encode: encode_header,
};

/// Where each byte of a dump is in the picture. Plane `p` holds every pixel whose column leaves `p`.
fn places(size: Size, planes: usize) -> std::result::Result<impl Iterator<Item = usize>, String> {
    if !(size.width() as usize).is_multiple_of(planes) {
        return Err(format!("Mode X needs a width that is a multiple of 4, not {}", size.width()));
    }
    Ok((0..planes).flat_map(move |plane| (plane..size.area()).step_by(planes)))
}

fn decode(bytes: &[u8], planes: usize, reading: &mut Reading) -> Result<Document> {
    let size = reading.options.size.unwrap_or(Size::MCGA);
    let Some((pixels, levels)) = bytes
        .split_at_checked(size.area())
        .filter(|(_, levels)| matches!(levels.len(), 0 | DAC_BYTES))
    else {
        let (bare, found) = (size.area(), bytes.len());
        return Err(damaged(format!(
            "a dump of {size} has {bare} bytes, or {} with its palette, not {found}; --size gives its size",
            bare + DAC_BYTES
        )));
    };
    let mut bitmap = Bitmap::new(size, 0);
    places(size, planes)
        .map_err(damaged)?
        .zip(pixels)
        .for_each(|(place, &index)| bitmap.pixels_mut()[place] = index);
    let palette = match levels {
        [] => reading.supplied_palette(Palette::vga()),
        _ if Depth::VGA.holds(levels) => Palette::from_bytes(levels, Depth::VGA),
        _ => {
            return Err(damaged(
                "the dump's last 768 bytes are no DAC palette, since some are over 63",
            ));
        }
    };
    let mut document = Document::new(bitmap, palette);
    if levels.is_empty() {
        document.meta.kept.set(KEPT_BARE, &document.palette.to_bytes(256, Depth::FULL));
    }
    Ok(document)
}

fn encode(writing: &mut Writing, planes: usize) -> Result<Vec<u8>> {
    let (document, bitmap) = (writing.document, writing.bitmap());
    let mut file: Vec<u8> =
        places(bitmap.size(), planes).map_err(unfit)?.map(|place| bitmap.pixels()[place]).collect();
    if document.meta.kept.get(KEPT_BARE) != Some(&document.palette.to_bytes(256, Depth::FULL)) {
        file.extend(document.palette.to_bytes(256, Depth::VGA));
    }
    Ok(file)
}

fn encode_header(writing: &mut Writing) -> Result<Vec<u8>> {
    let (bitmap, name) = (writing.bitmap(), writing.identifier());
    let array = |suffix: &str, bytes: &[u8], across: usize| {
        let line = |bytes: &[u8]| {
            format!("   {}\n", bytes.iter().map(|byte| format!(" {byte},")).collect::<String>())
        };
        format!(
            "static const unsigned char {name}_{suffix}[{}] = {{\n{}}};\n",
            bytes.len(),
            bytes.chunks(across).map(line).collect::<String>()
        )
    };
    let (upper, (width, height)) = (name.to_uppercase(), bitmap.size().signed());
    let palette = array("palette", &writing.document.palette.to_bytes(256, Depth::VGA), 12);
    let pixels = array("pixels", bitmap.pixels(), 16);
    Ok(format!(
        "#ifndef {upper}_H\n#define {upper}_H\n\n#define {upper}_WIDTH {width}\n#define {upper}_HEIGHT {height}\n\n\
         /* Red, green and blue from 0 to 63, for port 3C9h. */\n{palette}\n/* Row by row, from the top left. */\n{pixels}\n#endif\n"
    )
    .into())
}
