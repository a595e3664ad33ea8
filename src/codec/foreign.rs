//! Well-known formats that are not read, so that they can be refused by name.

pub(super) fn name(bytes: &[u8]) -> Option<&'static str> {
    let has = |at: usize, mark: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
    let is_icon = matches!(bytes, [0, 0, 1 | 2, 0, 1..=255, 0, _, _, _, 0 | 255, ..]);
    let text = bytes.trim_ascii_start();
    [
        (is_icon, "Windows icon (ICO)"),
        (text.starts_with(b"/* XPM */") || text.starts_with(b"! XPM2"), "XPM"),
        (has(0, b"FORM") && has(8, b"ANIM"), "IFF ANIM"),
        ([b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"].iter().any(|mark| has(0, *mark)), "TIFF"),
        (has(0, b"RIFF") && has(8, b"WEBP"), "WebP"),
        (has(0, b"8BPS"), "Photoshop (PSD)"),
        (has(0, b"gimp xcf"), "GIMP (XCF)"),
    ]
    .into_iter()
    .find_map(|(is, name)| is.then_some(name))
}
