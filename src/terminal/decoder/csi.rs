//! Taking a control sequence apart. Keys, mouse reports and replies all come in this form.

/// The characters that may come before the numbers, to mark a sequence as a private one.
const MARKERS: [char; 4] = ['<', '=', '>', '?'];

/// A control sequence, such as `ESC [ ? 62 ; 4 c`.
pub struct Csi {
    /// The `<`, `=`, `>` or `?` before the numbers, if there is one.
    pub marker: Option<char>,
    /// The numbers between the semicolons. One that is left out counts as 0, so this is never
    /// empty.
    pub numbers: Vec<u16>,
    pub final_byte: u8,
}

impl Csi {
    /// `parameters` are the bytes between `ESC [` and the final byte.
    pub fn parse(parameters: &[u8], final_byte: u8) -> Option<Self> {
        let text = str::from_utf8(parameters).ok()?;
        let marker = text.chars().next().filter(|first| MARKERS.contains(first));
        // The report of a mode has a `$` after its numbers.
        let text = text.trim_matches(|c| MARKERS.contains(&c) || c == '$');
        let numbers = text.split(';').map(parse_number).collect();
        Some(Self { marker, numbers, final_byte })
    }
}

fn parse_number(text: &str) -> u16 {
    // A drag past the window's left or top edge is reported with negative pixels.
    let number: i64 = text.parse().unwrap_or(0);
    number.clamp(0, u16::MAX.into()) as u16
}
