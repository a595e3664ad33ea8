//! Well-known formats that dacpaint does not read. Recognising them lets the error name the format.

/// The name of the unsupported format that the content has, if it is a well-known one.
pub(super) fn format_name(bytes: &[u8]) -> Option<&'static str> {
    if is_windows_icon(bytes) {
        Some("Windows icon (ICO)")
    } else if is_xpm(bytes) {
        Some("XPM")
    } else if is_container(bytes, b"FORM", b"ANIM") {
        Some("IFF ANIM")
    } else if is_tiff(bytes) {
        Some("TIFF")
    } else if is_container(bytes, b"RIFF", b"WEBP") {
        Some("WebP")
    } else if bytes.starts_with(b"8BPS") {
        Some("Photoshop (PSD)")
    } else if bytes.starts_with(b"gimp xcf") {
        Some("GIMP (XCF)")
    } else {
        None
    }
}

/// An icon has no magic number, so this checks that its first fields are plausible.
fn is_windows_icon(bytes: &[u8]) -> bool {
    // The header has three words: zero, 1 for an icon or 2 for a cursor, and the number of images.
    // The first image's width, height and colour count follow, and then a reserved byte.
    matches!(bytes, [0, 0, 1 | 2, 0, 1..=255, 0, _, _, _, 0 | 255, ..])
}

fn is_xpm(bytes: &[u8]) -> bool {
    let text = bytes.trim_ascii_start();
    text.starts_with(b"/* XPM */") || text.starts_with(b"! XPM2")
}

/// Recognises TIFF (`*`) and BigTIFF (`+`), in either byte order.
fn is_tiff(bytes: &[u8]) -> bool {
    matches!(bytes.first_chunk::<4>(), Some(b"II*\0" | b"MM\0*" | b"II+\0" | b"MM\0+"))
}

/// An IFF or RIFF file starts with its magic number, four bytes of length, and its form type.
fn is_container(bytes: &[u8], magic: &[u8; 4], form_type: &[u8; 4]) -> bool {
    bytes.starts_with(magic) && bytes.get(8..12) == Some(form_type)
}
