//! What the probe makes of each terminal's replies.

use std::time::Instant;

use ratatui::layout::Size;

use super::*;
use crate::keys::KeyModifiers;
use crate::terminal::decoder::{Decoder, Token};
use crate::ui::MouseAction;

/// The text area and the cell of a window of 150×40, and that pixel mouse reports are available.
const SIZES: &str = "\x1b[4;680;1200t\x1b[6;17;8t\x1b[?1016;2$y";
const WITH_SIXEL: &str = "\x1b[?62;4c";
const WITHOUT_SIXEL: &str = "\x1b[?62c";
const KITTY_OK: &str = "\x1b_Gi=31;OK\x1b\\";
const PIXEL_MOUSE_IS_ON: &str = "\x1b[?1016;1$y";

fn name(name: &str) -> String {
    format!("\x1bP>|{name}\x1b\\")
}

/// A probe that has had these replies, and what it has sent back.
fn probe(replies: &[&str]) -> (Probe, Vec<u8>) {
    let window = Window { cells: Size::new(150, 40), pixels: (1204, 684) };
    let mut probe = Probe { window, stage: Stage::AskedWhatItIs, ..Probe::default() };
    let mut sent = Vec::new();
    for token in Decoder::default().feed(replies.concat().as_bytes(), Instant::now()) {
        let Token::Reply(reply) = token else { panic!("{token:?} is no reply") };
        sent.extend(probe.learn(reply));
    }
    (probe, sent)
}

fn auto(probe: &Probe) -> &'static str {
    match probe.graphics(Graphics::Auto) {
        Some((Protocol::Kitty, _)) => "kitty",
        Some((Protocol::Sixel(_), _)) => "sixel",
        None => "half blocks",
    }
}

/// The column and the row of a mouse report, and whether it is in the cell's lower half.
fn place(probe: &Probe, x: u16, y: u16) -> (u16, u16, Option<bool>) {
    let report = RawMouse { action: MouseAction::Drag, x, y, modifiers: KeyModifiers::NONE };
    let mouse = probe.locate(report);
    (mouse.column, mouse.row, mouse.within.map(|(_, down)| down >= 128))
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
        let (probe, _) = probe(&[SIZES, &name(terminal), WITH_SIXEL, KITTY_OK, WITH_SIXEL]);
        assert_eq!(auto(&probe), expected, "{terminal}");
        assert_eq!(probe.half_blocks_hint().is_some(), expected == "half blocks", "{terminal}");
        assert!(matches!(probe.graphics(Graphics::Kitty), Some((Protocol::Kitty, _))));
    }
}

#[test]
fn a_known_terminal_still_has_to_confirm_its_protocol() {
    for (terminal, hint) in [
        ("Konsole 21.12", "Half blocks are used"),
        ("XTerm(379)", "-ti vt340"),
        ("xterm.js(6.1.0)", "enableImages"),
    ] {
        let (probe, _) = probe(&[SIZES, &name(terminal), WITHOUT_SIXEL, WITHOUT_SIXEL]);
        assert!(probe.half_blocks_hint().unwrap().text.contains(hint), "{terminal}");
    }
}

#[test]
fn without_a_name_only_konsole_and_xterm_js_can_be_told() {
    let (konsole, unit_id) = ("\x1b[>1;115;0c", "\x1bP!|7E4B4445\x1b\\");
    for (replies, expected) in [
        (&[SIZES, konsole, WITH_SIXEL, unit_id, KITTY_OK, WITH_SIXEL][..], "kitty"),
        (&[SIZES, konsole, WITH_SIXEL, KITTY_OK, WITH_SIXEL], "half blocks"),
        (&[SIZES, "\x1b[>0;276;0c", WITH_SIXEL], "sixel"),
        (&[SIZES, KITTY_OK, WITH_SIXEL], "half blocks"),
    ] {
        let (probe, _) = probe(replies);
        assert_eq!((auto(&probe), probe.is_asking()), (expected, false), "{replies:?}");
    }
    let (_, sent) = probe(&["\x1b[>1;95;0c", WITH_SIXEL]);
    assert!(sent.is_empty());
}

#[test]
fn mouse_reports_are_pixels_once_the_terminal_confirms_it() {
    let (asked, sent) = probe(&[SIZES, WITHOUT_SIXEL]);
    assert!(sent.starts_with(USE_PIXEL_MOUSE));
    assert_eq!(place(&asked, 17, 30), (16, 29, None));
    let (confirmed, _) = probe(&[SIZES, WITHOUT_SIXEL, PIXEL_MOUSE_IS_ON]);
    assert_eq!(place(&confirmed, 17, 30), (2, 1, Some(true)));
    assert_eq!(place(&confirmed, 0, 0), (0, 0, Some(false)));
}

#[test]
fn mouse_reports_stay_cells_where_the_size_of_a_cell_is_in_doubt() {
    let available = "\x1b[?1016;2$y";
    let in_points = "\x1b[4;720;1050t";
    let rounded = "\x1b[4;680;1100t\x1b[6;17;7t";
    let iterm = name("iTerm2 3.6.1");
    for replies in [
        [in_points, available, &iterm],
        [SIZES, available, &iterm],
        [in_points, available, ""],
        [rounded, available, &name("other")],
        ["", available, &name("other")],
    ] {
        let (_, sent) = probe(&[&replies.concat(), WITH_SIXEL]);
        assert!(sent.is_empty(), "{replies:?}");
    }
    // Where real pixels are forced, the system knows their size.
    let (forced, _) = probe(&[in_points, &iterm, WITH_SIXEL]);
    assert_eq!(forced.graphics(Graphics::Kitty).unwrap().1, Point::new(8, 17));
}

#[test]
fn mouse_reports_go_back_to_cells_when_a_new_font_brings_doubt() {
    let new_font = "\x1b[4;680;1100t\x1b[6;17;7t\x1b[1;1R";
    let (probe, sent) = probe(&[SIZES, WITHOUT_SIXEL, PIXEL_MOUSE_IS_ON, new_font]);
    assert!(sent.ends_with(USE_CELL_MOUSE));
    assert_eq!(place(&probe, 17, 30), (16, 29, None));
}

#[test]
fn cells_may_be_fractional_and_a_border_is_no_part_of_them() {
    let sizes = "\x1b[4;680;1100t\x1b[6;17;7t\x1b[?1016;2$y";
    let (web, _) = probe(&[sizes, &name("xterm.js(6)"), WITH_SIXEL, PIXEL_MOUSE_IS_ON]);
    assert_eq!(place(&web, 1030, 0).0, 140);
    let (xterm, _) = probe(&["\x1b[?1016;2$y", &name("XTerm(379)"), WITH_SIXEL, PIXEL_MOUSE_IS_ON]);
    assert_eq!([place(&xterm, 1192, 0).0, place(&xterm, 1193, 0).0], [148, 149]);
}
