//! Reading a file: running its format's decoder, and then applying the options that convert the
//! picture.

use super::identify::identify_or_explain;
use super::text::count;
use super::truecolor::TRUECOLOR_SOURCE_KEY;
use super::{
    DecodeContext, Decoded, Error, ReadOptions, Result, Truecolor, damaged, png, unsupported,
};
use crate::color::remap;
use crate::picture::{Document, Palette};

/// Reads a picture, finding its format by content.
pub fn decode(bytes: &[u8]) -> std::result::Result<Decoded, Error> {
    decode_with(bytes, &ReadOptions::default())
}

/// Reads a picture, and converts it as the options ask.
pub(crate) fn decode_with(bytes: &[u8], options: &ReadOptions) -> Result<Decoded> {
    if bytes.is_empty() {
        return Err(damaged("the file is empty"));
    }
    let format = match options.format {
        Some(format) => format,
        None => identify_or_explain(bytes, &options.name)?,
    };

    let mut context = DecodeContext::new(options);
    let mut document = (format.codec().decode)(bytes, &mut context)?;
    if context.was_truecolor {
        document.meta.opaque_chunks.set(TRUECOLOR_SOURCE_KEY, format.name().as_bytes());
    }
    if !context.color_options_applied {
        convert_indexed(&mut document, &mut context)?;
    }
    Ok(context.finish(document, format))
}

/// Applies the options to a picture that came with its own palette. It keeps its indices unless
/// the options explicitly ask for another size, another palette or fewer colours.
fn convert_indexed(document: &mut Document, context: &mut DecodeContext) -> Result<()> {
    let options = context.options;
    let needs_scaling = options.fit.is_some_and(|size| size != document.size());
    let has_too_many_colors = options.colors.is_some_and(|limit| document.palette.len() > limit);

    if !needs_scaling && let Some(palette) = &options.palette {
        return remap_to(palette.clone(), document, context);
    }
    if needs_scaling || has_too_many_colors {
        return convert_as_truecolor(document, context);
    }
    if options.depth.is_some() {
        context.warn(
            "an indexed picture keeps its colours; round them with `depth` and `palette snap`",
        );
    }
    Ok(())
}

/// Gives the document another palette, and each pixel the nearest colour in it.
fn remap_to(palette: Palette, document: &mut Document, context: &mut DecodeContext) -> Result<()> {
    let options = context.options;
    let before = document.clone();
    let (edits, _) = remap::plan_edits(document, palette, options.reserved, options.dither);
    for edit in edits {
        for warning in document.apply(edit)? {
            context.warn(warning);
        }
    }

    if document.palette != before.palette || document.stack != before.stack {
        context.warn_altered(format!("remapped to {}", count(document.palette.len(), "colour")));
    }
    Ok(())
}

/// Scales or quantises an indexed picture in the same way as a truecolor one. Of its metadata,
/// only what is still true afterwards is carried over.
fn convert_as_truecolor(document: &mut Document, context: &mut DecodeContext) -> Result<()> {
    if document.frame_count() * document.layer_count() > 1 {
        return Err(unsupported(
            "it has frames or layers: use `scale` or `palette reduce` through `dacpaint run`",
        ));
    }

    let mut converted = Truecolor::from_document(document).into_indexed(context);
    // Even if every colour survives, the original indices do not.
    context.mark_altered();

    png::chunks::copy_color_space(&document.meta.opaque_chunks, &mut converted.meta.opaque_chunks);
    converted.meta.comment = std::mem::take(&mut document.meta.comment);
    if converted.size() == document.size() {
        converted.meta.origin = document.meta.origin;
    }
    *document = converted;
    Ok(())
}
