//! The ways in which the editor serves a person at a terminal differently from a script.
//!
//! A person sees the screen and can answer. A script cannot, and has to give the same result in
//! every release, so conveniences that change the result are for people only.

/// One switch for each such difference. Code asks for the switch that it means, never for who is there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Policy {
    /// Whether a command asks before it loses work, instead of going ahead.
    pub asks_questions: bool,
    /// Whether commands say what they did, and why paint does not show.
    pub gives_feedback: bool,
    /// Whether the editor has taken over the terminal. It can then be suspended, but must not
    /// print to standard output or wait on a pipe.
    pub owns_terminal: bool,
    /// Whether a picture is made ready to look at: zoomed to fit, with the cursor in the middle,
    /// and with a sample's animation or a new colour cycle playing.
    pub presents_pictures: bool,
    /// Whether files that are opened or saved go on the list of recent files.
    pub remembers_files: bool,
    /// Whether opening a file that does not exist starts a new picture, instead of failing.
    pub starts_missing_files: bool,
    /// Whether paint goes to all the cels that are linked, instead of unlinking the one painted on.
    pub paints_linked_cels: bool,
    /// Whether the foreground colour moves to an entry that is added or takes the place of a
    /// deleted one, and the editing depth rises to fit the palette of a new picture.
    pub follows_palette_edits: bool,
    /// Whether the transparent entry is set apart from the colours: it is not the first
    /// foreground, and a new palette does not overwrite it.
    pub sets_transparent_entry_apart: bool,
    /// Whether copying or cutting nothing leaves the clipboard as it is.
    pub protects_clipboard: bool,
    /// Whether the colour picker gives the previous tool back after one use.
    pub picks_once: bool,
    /// Whether the user sees it when a command puts a floating piece down. A script does not, and
    /// may ask to finish the piece much later.
    pub sees_pieces_settle: bool,
}

impl Policy {
    /// For a person at a terminal.
    pub const INTERACTIVE: Self = Self::all(true);
    /// For `dacpaint run`, and for other work that nobody watches.
    pub const SCRIPT: Self = Self::all(false);

    const fn all(on: bool) -> Self {
        Self {
            asks_questions: on,
            gives_feedback: on,
            owns_terminal: on,
            presents_pictures: on,
            remembers_files: on,
            starts_missing_files: on,
            paints_linked_cels: on,
            follows_palette_edits: on,
            sets_transparent_entry_apart: on,
            protects_clipboard: on,
            picks_once: on,
            sees_pieces_settle: on,
        }
    }
}
