//! What the decoder makes of the bytes of various terminals.

use ratatui::layout::Size;

use super::*;
use crate::keys::KeyModifiers;
use crate::ui::{Button, MouseAction};

fn key(name: &str) -> Token {
    Token::Key(name.parse().unwrap())
}

fn decode(input: &str) -> Vec<Token> {
    Decoder::default().feed(input.as_bytes(), Instant::now())
}

#[test]
fn sequences_mean_the_same_in_pieces_of_any_size() {
    let reply = |reply| Some(Token::Reply(reply));
    let click_above_the_window = MouseReport {
        action: MouseAction::Press(Button::Right),
        x: 5,
        y: 0,
        modifiers: KeyModifiers::NONE,
    };
    let examples = [
        ("é", Some(key("é"))),
        ("\x13", Some(key("ctrl-s"))),
        ("\r", Some(key("enter"))),
        ("\x1b[1;2A", Some(key("shift-up"))),
        ("\x1bOP", Some(key("f1"))),
        ("\x1b[15~", Some(key("f5"))),
        ("\x1b[Z", Some(key("shift-tab"))),
        // A report of the background colour, which we never ask for.
        ("\x1b]11;rgb:0/0/0\x07", None),
        ("\x1bP>|term 1\x1b\\", reply(Reply::Name("term 1".into()))),
        ("\x1b[?62;4c", reply(Reply::Attributes { has_sixel: true })),
        ("\x1b[12;1R", reply(Reply::CursorPosition { column: 1 })),
        ("\x1b[?1016;2$y", reply(Reply::Mode { mode: 1016, state: ModeState::Reset })),
        ("\x1b[6;16;8t", reply(Reply::CellSize(Size::new(8, 16)))),
        ("\x1bP1$r0;48:2::1:2:3m\x1b\\", reply(Reply::Truecolor(true))),
        ("\x1bP1$r48;5;16m\x1b\\", reply(Reply::Truecolor(false))),
        // A refusal to report the colour.
        ("\x1bP0$r\x1b\\", None),
        ("\x1b[200~q\x1b[A\x1b[201~", Some(Token::Paste("q\x1b[A".into()))),
        ("\x1b[<2;5;-3M", Some(Token::Mouse(click_above_the_window))),
        ("\x1bx", Some(key("alt-x"))),
        ("q", Some(key("q"))),
    ];
    let mut input = String::new();
    let mut expected = Vec::new();
    for (sequence, token) in examples {
        input += sequence;
        expected.extend(token);
    }

    for size in 1..=input.len() {
        let mut decoder = Decoder::default();
        let mut tokens = Vec::new();
        for piece in input.as_bytes().chunks(size) {
            tokens.extend(decoder.feed(piece, Instant::now()));
        }
        assert_eq!(tokens, expected, "in pieces of {size}");
    }
}

#[test]
fn the_late_rest_of_a_sequence_is_not_taken_for_letters() {
    let mut decoder = Decoder::default();
    let now = Instant::now();
    for (late_input, expected) in [
        ("[3;4R", Token::Reply(Reply::CursorPosition { column: 4 })),
        ("[D", key("left")),
        ("[", key("[")),
    ] {
        assert!(decoder.feed(b"\x1b", now).is_empty());
        assert_eq!(decoder.give_up(now), [key("esc")]);
        assert_eq!(decoder.feed(late_input.as_bytes(), now), [expected]);
    }
}

#[test]
fn a_huge_paste_is_one_token_of_limited_length() {
    let mut decoder = Decoder::default();
    let now = Instant::now();
    decoder.feed(PASTE_START, now);
    for _ in 0..40 {
        assert!(decoder.feed(&[b'q'; 4096], now).is_empty());
    }

    let tokens = decoder.feed(PASTE_END, now);
    let [Token::Paste(text)] = tokens.as_slice() else { panic!("expected a single paste") };
    assert!(text.len() < MAX_SEQUENCE_LENGTH + 10);
}

#[test]
fn the_keys_of_other_terminals_work() {
    for (sequence, name) in [
        // rxvt.
        ("\x1bOa", "ctrl-up"),
        ("\x1b[d", "shift-left"),
        ("\x1b[7$", "shift-home"),
        ("\x1b[3^", "ctrl-delete"),
        // SS3 with a modifier, and the keypad.
        ("\x1bO2P", "shift-f1"),
        ("\x1bOu", "5"),
        // The Linux console.
        ("\x1b\t", "shift-tab"),
    ] {
        assert_eq!(decode(&format!("{sequence}q")), [key(name), key("q")], "{sequence:?}");
    }
}

#[test]
fn unknown_sequences_are_dropped_whole() {
    for sequence in [
        "\x1bOz",
        "\x1bO5E",
        "\x1b[99$",
        "\x1b[1;2;3 q",
        "\x1b]x\x07",
        "\x1bPq q\x1b\\",
        "\x1b^q\x1b\\",
        "\x1bXq\x1b\\",
        "\x1b_q\x1b\\",
        "\x1b(B",
        "\x1bNq",
    ] {
        assert_eq!(decode(&format!("{sequence}u")), [key("u")], "{sequence:?}");
    }
}
