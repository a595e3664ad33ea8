//! The interface's own colours. They never come from the picture or from the terminal's
//! theme, so the editor looks the same on a dark and on a light background.

use ratatui::style::{Color, Modifier, Style};

use crate::picture::Rgb;

pub const fn color(Rgb([red, green, blue]): Rgb) -> Color {
    Color::Rgb(red, green, blue)
}

const fn hex(value: u32) -> Color {
    color(Rgb::hex(value))
}

const TEXT: Color = hex(0xD8DAE3);
pub const DARK: Color = hex(0x16171D);
const GOLD: Color = hex(0xF2C063);

pub const PANEL: Style = Style::new().fg(TEXT).bg(DARK);
pub const BAR: Style = Style::new().fg(TEXT).bg(hex(0x30333F));
pub const DIALOG: Style = Style::new().fg(TEXT).bg(hex(0x20222B));
pub const SELECTED: Style = Style::new().fg(hex(0xFFFFFF)).bg(hex(0x44557F));
/// Behind the selected frames.
pub const RANGE: Style = Style::new().fg(TEXT).bg(hex(0x5C4E2A));
pub const BADGE: Style = Style::new().fg(DARK).bg(hex(0x8AB4F8)).add_modifier(Modifier::BOLD);
/// The badge while something is under way, such as a stroke.
pub const BUSY: Style = BADGE.bg(GOLD);

pub const PLAIN: Style = Style::new();
pub const DIM: Style = Style::new().fg(hex(0x9296A6));
pub const FAINT: Style = Style::new().fg(hex(0x585C6C));
pub const KEY: Style = Style::new().fg(GOLD);
pub const TITLE: Style = Style::new().fg(hex(0x8AB4F8)).add_modifier(Modifier::BOLD);
pub const GOOD: Style = Style::new().fg(hex(0x9AD98A));
pub const WARNING: Style = Style::new().fg(GOLD);
pub const ERROR: Style = Style::new().fg(hex(0xFF8A80));

/// Around the picture.
pub const OUTSIDE: Rgb = Rgb::hex(0x24262F);
pub const OUTSIDE_DOT: Color = hex(0x444858);
/// Behind transparent pixels.
pub const CHECKER: [Rgb; 2] = [Rgb::hex(0x565656), Rgb::hex(0x6A6A6A)];
/// Thin lines on a dark and on a light colour: the grid, and the picture's edge.
pub const LINES: [Rgb; 2] = [Rgb::hex(0x70747F), Rgb::hex(0x585C6C)];
/// Around a selection.
pub const DASHES: [Rgb; 2] = [Rgb::hex(0xFFFFFF), Rgb::hex(0x1060E0)];
/// On a cell that breaks a machine's rules.
pub const FAULT: Rgb = Rgb::hex(0xFF2860);
/// What the navigator shows of the view.
pub const WINDOW: Rgb = Rgb::hex(0xF2C063);
/// The tints of the frames before and after.
pub const ONION: [Rgb; 2] = [Rgb::hex(0xFF5040), Rgb::hex(0x40A0FF)];
/// Under the foreground and the background colour in the strip.
pub const CHOSEN: [Color; 2] = [hex(0xFFFFFF), hex(0x585C6C)];
/// The mark of the mouse pointer, on a dark and on a light colour.
pub const POINTER: [Rgb; 2] = [Rgb::hex(0x7FE7FF), Rgb::hex(0x005A8C)];

pub const TRACK: Color = hex(0x30333F);
