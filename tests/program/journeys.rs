//! Everyday jobs by real keys and clicks, each in no more of them than its test's name says.

use crate::support::terminal::{ALT_LEFT_BUTTON, LEFT_BUTTON, Terminal};
use crate::support::{Home, PROGRAM};

/// The transparent entry that comes after the 16 colours.
const CLEAR: u8 = 16;
const WHITE: u8 = 15;

fn start_screen(home: &Home) -> Terminal {
    let terminal = Terminal::start(home.command(PROGRAM, &[]), 80, 24);
    terminal.sees("New picture");
    terminal
}

/// A sprite with two pixels at 4,4, and a selection three wide from there.
fn selected(home: &Home) -> Terminal {
    let terminal = start_screen(home);
    terminal.send("n\r:line 4 4 5 4; select 4 4 6 4; goto 20 20\r").sees("3×1 selected");
    terminal
}

/// Saves the sprite, and returns columns 3 to 7 of some rows of a frame.
fn saved(home: &Home, terminal: &Terminal, frame: usize, rows: &[usize]) -> Vec<[u8; 5]> {
    terminal.send(":w a.ase\r").sees("Saved");
    let document = home.load("a.ase");
    let pixels = document.bitmap(frame, 0).unwrap().pixels();
    rows.iter().map(|row| pixels[32 * row + 3..][..5].try_into().unwrap()).collect()
}

#[test]
fn two_keys_lead_from_the_start_screen_to_a_clear_sprite_in_db16() {
    let home = Home::new();
    start_screen(&home).send("n\r").sees("32×32").send(":w a.png\r").sees("Saved");
    let sprite = home.load("a.png");
    assert_eq!(sprite.transparent(), Some(CLEAR));
    assert_eq!(sprite.palette()[1].to_string(), "442434");
    assert_eq!(home.pixels("a.png"), [CLEAR; 32 * 32]);
}

#[test]
fn four_keys_copy_the_selection_to_the_same_place_in_the_next_frame() {
    let home = Home::new();
    let terminal = selected(&home);
    terminal.send(":frame add; frame 1\r").send("y>P ");
    assert_eq!(saved(&home, &terminal, 1, &[4]), [[CLEAR, WHITE, WHITE, CLEAR, CLEAR]]);
}

#[test]
fn two_keys_mirror_the_selection_and_two_outline_the_sprite() {
    let home = Home::new();
    let terminal = selected(&home);
    terminal.send("Tx").send(":color 0; select none\r").send("To");
    let expected = [[CLEAR, CLEAR, 0, 0, CLEAR], [CLEAR, 0, WHITE, WHITE, 0]];
    assert_eq!(saved(&home, &terminal, 0, &[3, 4]), expected);
}

#[test]
fn one_click_picks_a_colour_and_painting_goes_on() {
    let home = Home::new();
    let terminal = start_screen(&home);
    terminal.send("n\r:color 6; pixel 4 4; color 2\r").sees("untitled*");
    // The sprite's corner is in column 24 of row 1.
    terminal.click(ALT_LEFT_BUTTON, (28, 3)).click(LEFT_BUTTON, (30, 3));
    assert_eq!(saved(&home, &terminal, 0, &[4]), [[CLEAR, 6, CLEAR, 6, CLEAR]]);
}

#[test]
fn the_mouse_alone_makes_a_gif_of_two_frames() {
    let home = Home::new();
    let terminal = start_screen(&home);
    terminal.click_on("New picture").click_on("OK").sees("PEN").click(LEFT_BUTTON, (30, 5));
    terminal.sees("untitled*").click_on("Frames").click_on("Duplicate the frame").sees("100 ms");
    terminal
        .click(LEFT_BUTTON, (34, 5))
        .click_on("File")
        .click_on("Export a copy")
        .sees("untitled.gif");
    terminal.send("hop").sees("hop.gif").click_on("OK").sees("Saved hop.gif");

    let gif = home.load("hop.gif");
    let painted = |frame| {
        gif.bitmap(frame, 0).unwrap().pixels().iter().filter(|&&index| index == WHITE).count()
    };
    assert_eq!(painted(0), 1);
    assert_eq!(painted(1), 2);
    assert_eq!(gif.transparent(), Some(CLEAR));
}
