//! Writing a file: applying the options that convert the picture, and then running its format's
//! encoder.

use std::borrow::Cow;

use super::truecolor::TRUECOLOR_SOURCE_KEY;
use super::{EncodeContext, Encoded, Error, Format, Result, WriteOptions, palette_of, unfit};
use crate::picture::{Document, Edit, Geometry, Size};

/// Writes a picture. A format without frames gets the first one.
pub fn encode(document: &Document, format: Format) -> std::result::Result<Encoded, Error> {
    encode_with(document, format, &WriteOptions::default())
}

/// Writes a picture as the options ask.
pub(crate) fn encode_with(
    document: &Document,
    format: Format,
    options: &WriteOptions,
) -> Result<Encoded> {
    let has_layouts = format == Format::PCX || format == Format::PNG;
    if options.layout.is_some() && !has_layouts {
        return Err(unfit("only PCX and PNG have layouts to choose from"));
    }
    let loses_truecolor = replaces_truecolor_with_indexed(document, format, options);

    let mut document = Cow::Borrowed(document);
    if !format.capabilities().pixels {
        // A palette file that is made from a strip of swatches gets every swatch.
        let palette = palette_of(&document);
        if palette != document.palette {
            document.to_mut().palette = palette;
        }
    }
    let mut warnings = Vec::new();
    if let Some(factor) = options.scale {
        warnings = enlarge(document.to_mut(), factor)?;
    }

    let mut context = EncodeContext::new(&document, format, options, warnings);
    let bytes = (format.codec().encode)(&mut context)?;
    if loses_truecolor {
        context.warn(format!("the original {format} had no palette, but this one is indexed"));
    }
    Ok(context.finish(bytes))
}

/// Whether a picture that came from a truecolor file is going back to the same format as an
/// indexed one, although the user has not asked for that.
fn replaces_truecolor_with_indexed(
    document: &Document,
    format: Format,
    options: &WriteOptions,
) -> bool {
    let was_truecolor =
        document.meta.opaque_chunks.get(TRUECOLOR_SOURCE_KEY) == Some(format.name().as_bytes());
    // The PCX encoder writes truecolor again, unless reading has altered the picture and said so.
    was_truecolor && format != Format::PCX && options.layout.is_none()
}

/// Enlarges a document by a whole factor, and returns warnings about what that has dropped.
fn enlarge(document: &mut Document, factor: u32) -> Result<Vec<String>> {
    let width = document.size().width().saturating_mul(factor);
    let height = document.size().height().saturating_mul(factor);
    let size = Size::new(width, height)?;
    Ok(document.apply(Edit::Geometry(Geometry::Scale(size)))?)
}
