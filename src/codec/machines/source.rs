//! Data as C or assembler, where the file's name asks for that.

use crate::codec::Writing;

/// How an assembler writes bytes: its directive, and what goes before hexadecimal digits.
pub(super) type Dialect = (&'static str, &'static str);

/// The bytes as they are, unless the name ends in .c, .h, .s, .asm or .inc.
pub(super) fn wrap(bytes: Vec<u8>, (directive, hex): Dialect, writing: &mut Writing) -> Vec<u8> {
    let (name, extension) = (
        writing.identifier(),
        writing.options.name.extension().unwrap_or_default().to_ascii_lowercase(),
    );
    let lines = |start: &str, hex: &str, end: &str| -> String {
        let line = |bytes: &[u8]| {
            let numbers: Vec<_> = bytes.iter().map(|byte| format!("{hex}{byte:02X}")).collect();
            format!("    {start}{}{end}\n", numbers.join(", "))
        };
        bytes.chunks(16).map(line).collect()
    };
    let text = match extension.to_str() {
        Some(kind @ ("c" | "h")) => format!(
            "{}const unsigned char {name}[{}] = {{\n{}}};\n",
            if kind == "h" { "static " } else { "" },
            bytes.len(),
            lines("", "0x", ",")
        ),
        Some("s" | "asm" | "inc") => {
            format!("{name}:\n{}{name}_end:\n", lines(&format!("{directive} "), hex, ""))
        }
        _ => return bytes,
    };
    writing.capabilities.reopens = false;
    text.into()
}
