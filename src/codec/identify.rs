//! Finding a file's format from its content and its name.

use std::path::Path;

use super::{Error, Format, Result, Signature, foreign, unsupported};

/// The evidence that a file has a certain format, from the strongest to the weakest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    /// The file has the format's magic number.
    Magic,
    /// The content is plausible, and the extension matches.
    ShapeAndExtension,
    /// The content is plausible, which is unlikely to be chance.
    DistinctiveShape,
    /// The extension matches, and the format has no signature. Nothing sets such a file apart from
    /// any other, so a chance likeness to another format must not outweigh its name.
    Extension,
    /// The content is plausible, but that may well be chance.
    WeakShape,
    /// The extension matches, but the content is not plausible. The format's decoder can at least
    /// say what is wrong with the file.
    ExtensionDespiteShape,
}

/// The format that fits the content best. The name decides only where the content leaves it open.
pub(crate) fn identify(bytes: &[u8], name: &Path) -> Option<Format> {
    let candidates =
        Format::all().filter_map(|format| Some((format, evidence_for(format, bytes, name)?)));
    let (format, _) = candidates.min_by_key(|&(_, evidence)| evidence)?;
    Some(format)
}

/// Like [`identify`], but fails with an error that names the file's format if it is a well-known
/// one that dacpaint does not read.
pub(super) fn identify_or_explain(bytes: &[u8], name: &Path) -> Result<Format> {
    let format = identify(bytes, name);

    // A raw dump can start like any other format by chance, so a fitting name and content win.
    let is_certain = format.is_some_and(|format| fits_name_and_content(format, bytes, name));
    if !is_certain && let Some(foreign_format) = foreign::format_name(bytes) {
        return Err(unsupported(format!(
            "dacpaint does not read {foreign_format} files; convert it to PNG or GIF first"
        )));
    }
    format.ok_or(Error::Unknown)
}

fn evidence_for(format: Format, bytes: &[u8], name: &Path) -> Option<Evidence> {
    let extension_matches = format.matches_extension(name);
    match format.codec().signature {
        Signature::Magic(has_magic) if has_magic(bytes) => Some(Evidence::Magic),
        Signature::Shape(is_plausible) if is_plausible(bytes) => {
            if extension_matches {
                Some(Evidence::ShapeAndExtension)
            } else if has_distinctive_shape(format) {
                Some(Evidence::DistinctiveShape)
            } else {
                Some(Evidence::WeakShape)
            }
        }
        Signature::Shape(_) if extension_matches => Some(Evidence::ExtensionDespiteShape),
        Signature::None if extension_matches => Some(Evidence::Extension),
        _ => None,
    }
}

/// False for palettes, fonts and the dumps of machines. Such formats may be recognised by their
/// length alone, which any file without a header can have by chance.
fn has_distinctive_shape(format: Format) -> bool {
    let capabilities = format.capabilities();
    let is_font = matches!(format.name(), "fnt" | "crs");
    capabilities.pixels && capabilities.machine.is_none() && !is_font
}

/// Whether the format that was found for a file matches its extension, and not the extension alone
/// against the content.
fn fits_name_and_content(format: Format, bytes: &[u8], name: &Path) -> bool {
    let evidence = evidence_for(format, bytes, name);
    format.matches_extension(name) && evidence != Some(Evidence::ExtensionDespiteShape)
}
