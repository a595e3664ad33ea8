//! The control characters and escape sequences that several modules use.

/// The byte that the Esc key sends, and that every escape sequence starts with.
pub const ESC: u8 = 0x1B;

/// Goes back to the default colours, with no bold or reverse video (SGR 0).
pub const RESET_ATTRIBUTES: &str = "\x1b[0m";

/// Asks the terminal where its cursor is (DSR 6). The reply shows that everything sent before the
/// request has arrived.
pub const REQUEST_POSITION: &str = "\x1b[6n";

/// Puts the cursor at the top left of the screen (CUP).
pub const CURSOR_HOME: &str = "\x1b[H";

/// Blanks the whole screen (ED 2).
pub const CLEAR_SCREEN: &str = "\x1b[2J";

/// Blanks the cells from the cursor to the end of its row (EL).
pub const ERASE_REST_OF_ROW: &str = "\x1b[K";
