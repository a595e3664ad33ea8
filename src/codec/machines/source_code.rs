//! Writing a file's bytes as C or assembler source code, if its extension asks for that.

use crate::codec::EncodeContext;
use crate::task;

const BYTES_PER_LINE: usize = 16;

/// How an assembler writes a list of bytes.
#[derive(Clone, Copy)]
pub(super) struct AssemblerSyntax {
    /// The word that starts each line, such as `.byte`.
    pub directive: &'static str,
    /// What goes before hexadecimal digits, such as `$`.
    pub hex_prefix: &'static str,
}

/// Returns the bytes as source code if the file's name ends in .c, .h, .s, .asm or .inc, and
/// otherwise as they are.
pub(super) fn convert_if_requested(
    bytes: Vec<u8>,
    syntax: AssemblerSyntax,
    context: &mut EncodeContext,
) -> Vec<u8> {
    let name = context.identifier();
    let extension = context.options.name.extension().unwrap_or_default().to_ascii_lowercase();
    let text = match extension.to_str() {
        Some("c") => c_array("const", &name, &bytes),
        Some("h") => c_array("static const", &name, &bytes),
        Some("s" | "asm" | "inc") => assembler_data(syntax, &name, &bytes),
        _ => return bytes,
    };
    context.capabilities.can_reopen = false;
    text.into_bytes()
}

fn c_array(qualifiers: &str, name: &str, bytes: &[u8]) -> String {
    let mut text = format!("{qualifiers} unsigned char {name}[{}] = {{\n", bytes.len());
    for line in bytes.chunks(BYTES_PER_LINE) {
        text += &format!("    {},\n", hex_list(line, "0x"));
        task::cancel_point(line.len());
    }
    text += "};\n";
    text
}

/// Returns the bytes between the labels `name` and `name_end`.
fn assembler_data(syntax: AssemblerSyntax, name: &str, bytes: &[u8]) -> String {
    let mut text = format!("{name}:\n");
    for line in bytes.chunks(BYTES_PER_LINE) {
        text += &format!("    {} {}\n", syntax.directive, hex_list(line, syntax.hex_prefix));
        task::cancel_point(line.len());
    }
    text += &format!("{name}_end:\n");
    text
}

/// Returns the bytes in hexadecimal, with commas between them.
fn hex_list(bytes: &[u8], hex_prefix: &str) -> String {
    let numbers: Vec<String> = bytes.iter().map(|byte| format!("{hex_prefix}{byte:02X}")).collect();
    numbers.join(", ")
}
