//! Recognising the terminal's replies to our queries.

use ratatui::layout::Size;

use super::csi::Csi;
use super::token::{ModeState, Model, Reply};

// The first number of a report about the window (XTWINOPS) says what it is a report of.
const TEXT_AREA_REPORT: u16 = 4;
const CELL_SIZE_REPORT: u16 = 6;

// How string replies start, after their `ESC`.
const NAME_PREFIX: &[u8] = b"P>|";
const UNIT_ID_PREFIX: &[u8] = b"P!|";
const SETTING_PREFIX: &[u8] = b"P1$r";
/// The whole reply to the probe's query in the kitty protocol, which is about the image with id 31.
const KITTY_OK: &[u8] = b"_Gi=31;OK";

/// The reply that a control sequence is, if it is one.
pub fn from_csi(csi: &Csi) -> Option<Reply> {
    let reply = match (csi.marker, csi.numbers.as_slice(), csi.final_byte) {
        (None, &[_row, column], b'R') => Reply::CursorPosition { column },
        (None, &[CELL_SIZE_REPORT, height, width], b't') => Reply::CellSize(Size { width, height }),
        (None, &[TEXT_AREA_REPORT, height, width], b't') => {
            Reply::TextAreaSize(Size { width, height })
        }
        (Some('?'), &[mode, state], b'y') => Reply::Mode { mode, state: mode_state(state) },
        (Some('?'), [level, features @ ..], b'c') => primary_attributes(*level, features),
        (Some('>'), &[kind, version, ..], b'c') => Reply::Model(Model { kind, version }),
        _ => return None,
    };
    Some(reply)
}

fn mode_state(number: u16) -> ModeState {
    match number {
        1 => ModeState::Set,
        2 => ModeState::Reset,
        _ => ModeState::Unavailable,
    }
}

fn primary_attributes(level: u16, features: &[u16]) -> Reply {
    /// Up to this level, the numbers that follow are not a list of features.
    const VT102_LEVEL: u16 = 6;
    const SIXEL_FEATURE: u16 = 4;
    Reply::Attributes { has_sixel: level > VT102_LEVEL && features.contains(&SIXEL_FEATURE) }
}

/// The reply that a string sequence is, if it is one. `body` lacks the `ESC` and the terminator.
pub fn from_string(body: &[u8]) -> Option<Reply> {
    if let Some(name) = body.strip_prefix(NAME_PREFIX) {
        Some(Reply::Name(String::from_utf8_lossy(name).into_owned()))
    } else if let Some(id) = body.strip_prefix(UNIT_ID_PREFIX) {
        Some(Reply::UnitId(String::from_utf8_lossy(id).into_owned()))
    } else if let Some(setting) = body.strip_prefix(SETTING_PREFIX) {
        from_text_attributes(setting)
    } else if body == KITTY_OK {
        Some(Reply::KittyGraphics)
    } else {
        None
    }
}

/// Judges the text attributes that the terminal reports after the probe has set an RGB background.
fn from_text_attributes(setting: &[u8]) -> Option<Reply> {
    /// The red, green and blue of the colour that the probe sets.
    const TEST_COLOR: &str = "1;2;3";
    let parameters = str::from_utf8(setting).ok()?.strip_suffix('m')?;
    // The parts of a colour may be separated by either character.
    let parameters = parameters.replace(':', ";");

    // Some terminals answer without any colour, which says nothing either way.
    if !parameters.split(';').any(sets_background) {
        return None;
    }
    Some(Reply::Truecolor(parameters.contains(TEST_COLOR)))
}

/// Whether a parameter of an SGR sequence is one of those that set the background colour.
fn sets_background(parameter: &str) -> bool {
    matches!(parameter.parse(), Ok(40..=48 | 100..=107))
}
