//! What the probe makes of each terminal's replies.

use std::time::Instant;

use ratatui::layout::Size;

use super::pixel_mouse::{REPORT_CELLS, REPORT_PIXELS};
use super::*;
use crate::keys::KeyModifiers;
use crate::terminal::decoder::{Decoder, Token};
use crate::ui::MouseAction;

/// The window of every test: 150×40 cells of 8×17 pixels, and a border.
const WINDOW: TerminalSize =
    TerminalSize { cells: Size::new(150, 40), pixels: Size::new(1204, 684) };

/// The usual start of a terminal's replies.
const SIZES: &str = concat!(
    "\x1b[4;680;1200t", // The text area is 1200×680 pixels.
    "\x1b[6;17;8t",     // A cell is 8×17 pixels.
    "\x1b[?1016;2$y",   // The mouse can be reported in pixels.
);
/// A text area of 1100×680 pixels, whose cells are 7⅓ pixels wide but are reported as 7×17.
const ROUNDED_SIZES: &str = "\x1b[4;680;1100t\x1b[6;17;7t";
/// The whole window in points, 1050×720, which iTerm2 reports as its text area.
const AREA_IN_POINTS: &str = "\x1b[4;720;1050t";
const PIXEL_MOUSE_AVAILABLE: &str = "\x1b[?1016;2$y";
const PIXEL_MOUSE_ON: &str = "\x1b[?1016;1$y";
/// Primary device attributes, which end each round of replies.
const WITH_SIXEL: &str = "\x1b[?62;4c";
const WITHOUT_SIXEL: &str = "\x1b[?62c";
const KITTY_OK: &str = "\x1b_Gi=31;OK\x1b\\";
const CURSOR_POSITION: &str = "\x1b[1;1R";

/// The reply in which a terminal gives its name.
fn name(name: &str) -> String {
    format!("\x1bP>|{name}\x1b\\")
}

/// Gives these replies to a new probe. Returns the probe, and all that it has sent in response.
fn probe_after(replies: &[&str]) -> (Probe, String) {
    let mut probe = Probe { stage: Stage::AskedForIdentity, ..Probe::default() };
    probe.measurements.window = WINDOW;
    let mut sent = Vec::new();
    for token in Decoder::default().feed(replies.concat().as_bytes(), Instant::now()) {
        let Token::Reply(reply) = token else { panic!("{token:?} is not a reply") };
        sent.extend(probe.handle_reply(reply));
    }
    (probe, String::from_utf8(sent).unwrap())
}

/// What `--graphics auto` would send.
fn automatic_choice(probe: &Probe) -> &'static str {
    match probe.graphics(Graphics::Auto).map(|graphics| graphics.protocol) {
        Some(Protocol::Kitty) => "kitty",
        Some(Protocol::Sixel(_)) => "sixel",
        None => "half blocks",
    }
}

/// Where a mouse report points.
#[derive(Debug, PartialEq)]
struct Target {
    column: u16,
    row: u16,
    /// Whether it is in the lower half of the cell, or `None` if the report does not say.
    is_lower_half: Option<bool>,
}

fn target(probe: &Probe, x: u16, y: u16) -> Target {
    let report = MouseReport { action: MouseAction::Drag, x, y, modifiers: KeyModifiers::NONE };
    let mouse = probe.resolve_mouse_report(report);
    let is_lower_half = mouse.offset_in_cell.map(|(_, down)| down >= 128);
    Target { column: mouse.column, row: mouse.row, is_lower_half }
}

#[test]
fn the_name_decides_even_where_every_protocol_is_confirmed() {
    for (terminal, expected) in [
        ("kitty(0.26.5)", "kitty"),
        ("ghostty 1.3.0", "kitty"),
        ("Konsole 22.12.3", "kitty"),
        ("foot(1.13.1)", "sixel"),
        ("XTerm(379)", "sixel"),
        ("WezTerm 20240203-110809-5046fc22", "sixel"),
        ("xterm.js(6.1.0)", "sixel"),
        ("iTerm2 3.6.1", "half blocks"),
        ("Warp(v0.2025)", "half blocks"),
        ("Rio 0.2.30", "half blocks"),
        ("tmux 3.5a", "half blocks"),
        ("Zellij(4500)", "half blocks"),
    ] {
        let (probe, _) = probe_after(&[SIZES, &name(terminal), WITH_SIXEL, KITTY_OK, WITH_SIXEL]);
        assert_eq!(automatic_choice(&probe), expected, "{terminal}");
        assert_eq!(probe.half_blocks_hint().is_some(), expected == "half blocks", "{terminal}");
        assert_eq!(probe.graphics(Graphics::Kitty).unwrap().protocol, Protocol::Kitty);
    }
}

#[test]
fn a_known_terminal_still_has_to_confirm_its_protocol() {
    for (terminal, advice) in [
        ("Konsole 21.12", "Half blocks are used"),
        ("XTerm(379)", "-ti vt340"),
        ("xterm.js(6.1.0)", "enableImages"),
    ] {
        let (probe, _) = probe_after(&[SIZES, &name(terminal), WITHOUT_SIXEL, WITHOUT_SIXEL]);
        let hint = probe.half_blocks_hint().unwrap();
        assert!(hint.text.contains(advice), "{terminal}");
    }
}

#[test]
fn without_a_name_only_konsole_and_xterm_js_are_recognized() {
    let konsole_model = "\x1b[>1;115;0c";
    let konsole_unit_id = "\x1bP!|7E4B4445\x1b\\";
    let xterm_js_model = "\x1b[>0;276;0c";
    for (replies, expected) in [
        (vec![SIZES, konsole_model, WITH_SIXEL, konsole_unit_id, KITTY_OK, WITH_SIXEL], "kitty"),
        (vec![SIZES, konsole_model, WITH_SIXEL, KITTY_OK, WITH_SIXEL], "half blocks"),
        (vec![SIZES, xterm_js_model, WITH_SIXEL], "sixel"),
        (vec![SIZES, KITTY_OK, WITH_SIXEL], "half blocks"),
    ] {
        let (probe, _) = probe_after(&replies);
        assert_eq!(automatic_choice(&probe), expected, "{replies:?}");
        assert!(!probe.is_detecting(), "{replies:?}");
    }
}

#[test]
fn an_unknown_model_is_asked_nothing_more() {
    let unknown_model = "\x1b[>1;95;0c";
    let (_, sent) = probe_after(&[unknown_model, WITH_SIXEL]);
    assert_eq!(sent, "");
}

#[test]
fn mouse_reports_are_pixels_once_the_terminal_confirms_it() {
    let (requested, sent) = probe_after(&[SIZES, WITHOUT_SIXEL]);
    assert!(sent.starts_with(REPORT_PIXELS));
    assert_eq!(target(&requested, 17, 30), Target { column: 16, row: 29, is_lower_half: None });

    let (confirmed, _) = probe_after(&[SIZES, WITHOUT_SIXEL, PIXEL_MOUSE_ON]);
    assert_eq!(target(&confirmed, 17, 30), Target { column: 2, row: 1, is_lower_half: Some(true) });
    assert_eq!(target(&confirmed, 0, 0), Target { column: 0, row: 0, is_lower_half: Some(false) });
}

#[test]
fn mouse_reports_stay_cells_where_the_size_of_a_cell_is_in_doubt() {
    let iterm = name("iTerm2 3.6.1");
    let unknown = name("other");
    for (sizes, name) in [
        (AREA_IN_POINTS, iterm.as_str()),
        (SIZES, &iterm),
        (AREA_IN_POINTS, ""),
        (ROUNDED_SIZES, &unknown),
        ("", &unknown),
    ] {
        let (_, sent) = probe_after(&[sizes, PIXEL_MOUSE_AVAILABLE, name, WITH_SIXEL]);
        assert_eq!(sent, "", "{sizes:?} {name:?}");
    }
}

#[test]
fn images_forced_on_iterm2_use_the_size_that_the_system_reports() {
    let (probe, _) = probe_after(&[AREA_IN_POINTS, &name("iTerm2 3.6.1"), WITH_SIXEL]);
    let graphics = probe.graphics(Graphics::Kitty).unwrap();
    assert_eq!(graphics.cell_size, Point::new(8, 17));
}

#[test]
fn mouse_reports_go_back_to_cells_when_a_new_font_brings_doubt() {
    let replies = [SIZES, WITHOUT_SIXEL, PIXEL_MOUSE_ON, ROUNDED_SIZES, CURSOR_POSITION];
    let (probe, sent) = probe_after(&replies);
    assert!(sent.ends_with(REPORT_CELLS));
    assert_eq!(target(&probe, 17, 30), Target { column: 16, row: 29, is_lower_half: None });
}

#[test]
fn the_cells_of_xterm_js_may_be_fractional() {
    let xterm_js = name("xterm.js(6)");
    let replies = [ROUNDED_SIZES, PIXEL_MOUSE_AVAILABLE, &xterm_js, WITH_SIXEL, PIXEL_MOUSE_ON];
    let (probe, _) = probe_after(&replies);
    assert_eq!(target(&probe, 1030, 0).column, 140);
}

#[test]
fn the_border_of_xterm_is_no_part_of_its_cells() {
    let xterm = name("XTerm(379)");
    let (probe, _) = probe_after(&[PIXEL_MOUSE_AVAILABLE, &xterm, WITH_SIXEL, PIXEL_MOUSE_ON]);
    assert_eq!(target(&probe, 1192, 0).column, 148);
    assert_eq!(target(&probe, 1193, 0).column, 149);
}
