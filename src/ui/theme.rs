//! The interface's own colours. They never come from the picture or from the terminal's
//! theme, so the editor looks the same on a dark and on a light background.

use ratatui::style::{Color, Modifier, Style};

use crate::picture::Rgb;

/// Converts a colour to the type that cells have.
pub const fn color(Rgb([red, green, blue]): Rgb) -> Color {
    Color::Rgb(red, green, blue)
}

const fn hex(value: u32) -> Color {
    color(Rgb::hex(value))
}

const WHITE: Color = hex(0xFFFFFF);
const OFF_WHITE: Color = hex(0xD8DAE3);
const GRAY: Color = hex(0x585C6C);
const SLATE: Color = hex(0x30333F);
const GOLD: Color = hex(0xF2C063);
const BLUE: Color = hex(0x8AB4F8);

// The colours of parts of the panels.

/// The background of the panels.
pub const PANEL_BACKGROUND: Color = hex(0x16171D);
/// The background of a slot in the palette panel that has no colour yet.
pub const FREE_SLOT: Color = SLATE;
/// The marks under two swatches of the strip: first the foreground colour's, then the background's.
pub const SWATCH_MARKS: [Color; 2] = [WHITE, GRAY];

// Styles that set both the text and its background.

/// The panels below the canvas.
pub const PANEL: Style = Style::new().fg(OFF_WHITE).bg(PANEL_BACKGROUND);
/// What stands out from a panel or a dialog: the status line, text fields, tabs and buttons.
pub const BAR: Style = Style::new().fg(OFF_WHITE).bg(SLATE);
/// The inside of a dialog, a menu or any other box.
pub const DIALOG: Style = Style::new().fg(OFF_WHITE).bg(hex(0x20222B));
/// The current entry of a list, or the current tab or slider.
pub const SELECTED: Style = Style::new().fg(WHITE).bg(hex(0x44557F));
/// The selected frames in the timeline.
pub const SELECTED_FRAMES: Style = Style::new().fg(OFF_WHITE).bg(hex(0x5C4E2A));
/// A label that catches the eye, such as the one that starts the status line, or an OK button.
pub const BADGE: Style = Style::new().fg(PANEL_BACKGROUND).bg(BLUE).add_modifier(Modifier::BOLD);
/// A badge while something is under way, such as a stroke.
pub const BUSY_BADGE: Style = BADGE.bg(GOLD);

// Styles for text that keeps the background it is written on.

/// Text in the colour that its area already has.
pub const PLAIN: Style = Style::new();
/// Text of less importance, such as a hint or a note.
pub const DIM: Style = Style::new().fg(hex(0x9296A6));
/// Borders, and text of the least importance.
pub const FAINT: Style = Style::new().fg(GRAY);
/// The name of a key, or something that is switched on.
pub const KEY: Style = Style::new().fg(GOLD);
pub const TITLE: Style = Style::new().fg(BLUE).add_modifier(Modifier::BOLD);
/// A message that all is well, or the current tag.
pub const GOOD: Style = Style::new().fg(hex(0x9AD98A));
pub const WARNING: Style = Style::new().fg(GOLD);
pub const ERROR: Style = Style::new().fg(hex(0xFF8A80));

// The colours of the canvas.

/// The surroundings of the picture.
pub const OUTSIDE: Rgb = Rgb::hex(0x24262F);
/// The sparse pattern on the surroundings of the picture.
pub const OUTSIDE_STIPPLE: Color = hex(0x444858);
/// The dark and the light squares of the chequerboard behind transparent pixels.
pub const CHECKER: [Rgb; 2] = [Rgb::hex(0x565656), Rgb::hex(0x6A6A6A)];
/// The line around the picture, in real pixels.
pub const PICTURE_BORDER: Rgb = Rgb::hex(0x585C6C);
/// The grid over a dark colour, in real pixels.
pub const GRID_ON_DARK: Rgb = Rgb::hex(0x70747F);
/// The grid over a light colour, in real pixels.
pub const GRID_ON_LIGHT: Rgb = Rgb::hex(0x585C6C);
/// The light dashes around a selection.
pub const DASH_LIGHT: Rgb = Rgb::hex(0xFFFFFF);
/// The dark dashes around a selection.
pub const DASH_DARK: Rgb = Rgb::hex(0x1060E0);
/// The outline of an area that breaks a machine's rules.
pub const FAULT: Rgb = Rgb::hex(0xFF2860);
/// The cross on the picture's origin.
pub const ORIGIN: Rgb = Rgb::hex(0x00FFC8);
/// The outline in the navigator around what the canvas shows.
pub const NAVIGATOR_VIEWPORT: Rgb = Rgb::hex(0xF2C063);
/// The tint of earlier frames in the onion skin.
pub const ONION_EARLIER: Rgb = Rgb::hex(0xFF5040);
/// The tint of later frames in the onion skin.
pub const ONION_LATER: Rgb = Rgb::hex(0x40A0FF);
/// The tint of the pixels beyond a glyph's width.
pub const BEYOND_GLYPH: Rgb = Rgb::hex(0x40A0FF);
/// The mouse pointer over a dark colour, and its inner lines in real pixels.
pub const POINTER_LIGHT: Rgb = Rgb::hex(0x7FE7FF);
/// The mouse pointer over a light colour, and its outer lines in real pixels.
pub const POINTER_DARK: Rgb = Rgb::hex(0x005A8C);
