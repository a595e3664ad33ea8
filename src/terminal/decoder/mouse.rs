//! Decoding mouse reports, in the SGR form and in the older X10 form.
//!
//! Both have a position and a button code, whose bits say what has happened.

use super::csi::Csi;
use super::keys::modifiers_from_bits;
use super::token::MouseReport;
use crate::ui::{Button, MouseAction};

// The lowest two bits of a button code say which button it is about.
const LEFT: u16 = 0;
const MIDDLE: u16 = 1;
const RIGHT: u16 = 2;
const NO_BUTTON: u16 = 3;

/// The bits of a button code that stand for Shift, Alt and Ctrl.
const MODIFIER_MASK: u16 = 0b111 << MODIFIER_SHIFT;
const MODIFIER_SHIFT: u16 = 2;

/// This bit is set if the mouse has moved.
const MOTION: u16 = 32;
const DRAG_LEFT: u16 = MOTION | LEFT;
const DRAG_RIGHT: u16 = MOTION | RIGHT;
const HOVER: u16 = MOTION | NO_BUTTON;

/// This bit is set if the wheel has turned. The lowest two bits then give the direction.
const WHEEL: u16 = 64;
const WHEEL_UP: u16 = WHEEL;
const WHEEL_DOWN: u16 = WHEEL | 1;
const WHEEL_LEFT: u16 = WHEEL | 2;
const WHEEL_RIGHT: u16 = WHEEL | 3;

/// Decodes the SGR form, `ESC [ < code ; x ; y M`, which ends with `m` instead for a release.
pub fn from_csi(csi: &Csi) -> Option<MouseReport> {
    if csi.marker != Some('<') {
        return None;
    }
    let &[code, x, y] = csi.numbers.as_slice() else { return None };
    let action = match csi.final_byte {
        b'M' => decode_action(code)?,
        b'm' if code & !MODIFIER_MASK <= NO_BUTTON => MouseAction::Release,
        _ => return None,
    };
    Some(report(action, code, x, y))
}

/// Decodes the three bytes after `ESC [ M`, as sent by terminals that lack the SGR form.
pub fn from_x10(bytes: [u8; 3]) -> Option<MouseReport> {
    /// This is added to each number, so that none is a control character.
    const OFFSET: u8 = 32;
    let [code, x, y] = bytes.map(|byte| u16::from(byte.saturating_sub(OFFSET)));
    let action = match code & !MODIFIER_MASK {
        // This form does not say which button was released.
        NO_BUTTON => MouseAction::Release,
        _ => decode_action(code)?,
    };
    Some(report(action, code, x, y))
}

/// What a button code stands for, in any report but that of a release.
fn decode_action(code: u16) -> Option<MouseAction> {
    let action = match code & !MODIFIER_MASK {
        LEFT => MouseAction::Press(Button::Left),
        MIDDLE => MouseAction::Press(Button::Middle),
        RIGHT => MouseAction::Press(Button::Right),
        DRAG_LEFT..=DRAG_RIGHT => MouseAction::Drag,
        HOVER => MouseAction::Move,
        WHEEL_UP => MouseAction::Wheel(0, -1),
        WHEEL_DOWN => MouseAction::Wheel(0, 1),
        WHEEL_LEFT => MouseAction::Wheel(-1, 0),
        WHEEL_RIGHT => MouseAction::Wheel(1, 0),
        _ => return None,
    };
    Some(action)
}

fn report(action: MouseAction, code: u16, x: u16, y: u16) -> MouseReport {
    let modifiers = modifiers_from_bits(code >> MODIFIER_SHIFT);
    MouseReport { action, x, y, modifiers }
}
