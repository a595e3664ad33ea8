//! What a command asks of the interface or the terminal, which it cannot reach itself.

/// Something for the layers above to do, once the command is over.
#[derive(Debug, PartialEq)]
pub enum Request {
    Quit,
    /// Go back to the shell until `fg`.
    Suspend,
    /// Write this to the shell's screen, which is behind the editor's.
    Print(Vec<u8>),
    /// Tell the user whether the colours on screen are exact.
    CheckColors,
    Graphics(Graphics),
    /// Draw the whole screen again.
    Redraw,
}

/// How the picture is sent to the terminal. The variants' comments are the help of `--graphics`.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    clap::ValueEnum,
    serde::Deserialize,
    strum::EnumString,
    strum::VariantNames,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Graphics {
    /// Real pixels where the terminal is known to show them well
    #[default]
    Auto,
    /// The kitty graphics protocol
    Kitty,
    /// Sixel, whose colours are close but not exact
    Sixel,
    /// Half blocks
    Off,
}
