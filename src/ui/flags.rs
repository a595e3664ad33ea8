//! The flags at the right of the status line: readouts, warnings, and what is switched on.
//!
//! A command that switches something declares its own flag. Here are the readouts, the
//! warnings, and the few that have to come before the others.

use super::App;
use crate::codec::text::count;
use crate::commands::table;
use crate::editor::tool::readout;
use crate::editor::{Editor, Page};
use crate::picture::Glyph;

/// A few words in the status line, which can be clicked.
pub struct StatusFlag {
    pub text: String,
    /// The command line that a click runs.
    pub line: String,
    /// Whether the text may be cut short. A readout or a warning would mislead if it were.
    can_be_cut: bool,
}

impl StatusFlag {
    fn label(text: impl Into<String>, line: &str) -> Self {
        Self { text: text.into(), line: line.to_owned(), can_be_cut: true }
    }

    fn readout(text: impl Into<String>, line: &str) -> Self {
        Self { can_be_cut: false, ..Self::label(text, line) }
    }
}

/// All the flags that apply. The later ones give way first when there is little room.
pub fn of(app: &App) -> Vec<StatusFlag> {
    let runner = &app.runner;
    let page = &runner.editor.page;
    let mut flags = Vec::new();
    if app.terminal.autosave_fails {
        flags.push(StatusFlag::readout("NO AUTOSAVE", "write"));
    }
    flags.extend(measurement(&runner.editor));
    if let Some(range) = page.frame_selection() {
        flags.push(StatusFlag::label(format!("frames {range}"), "frame select off"));
    }
    flags.extend(fault_count(page));
    flags.extend(pixel_under_mouse(&runner.editor));
    if let Some(recording) = &runner.repeat.recording {
        flags.push(StatusFlag::label(format!("recording {}", recording.letter), "macro record"));
    }
    flags.extend(glyph_under_cursor(page));
    flags.extend(tile_under_cursor(page));

    for flag in table::all().filter_map(|command| command.raised_flag(runner)) {
        flags.push(StatusFlag::label(flag.text, &flag.line));
    }

    if app.terminal.color_advice().is_some() {
        flags.push(StatusFlag::label("≈colours", "check-colors"));
    }
    flags.extend(mouse_half(app));
    flags
}

/// The size of the selection, or of the pending shape or piece.
fn measurement(editor: &Editor) -> Option<StatusFlag> {
    let size = readout::measure(editor)?;
    let is_of_selection = editor.pending().is_nothing() || editor.is_pen_down();
    Some(if is_of_selection {
        StatusFlag::readout(format!("{size} selected"), "select none")
    } else {
        StatusFlag::readout(size, "cancel")
    })
}

/// How the picture fares under its machine's rules.
fn fault_count(page: &Page) -> Option<StatusFlag> {
    let survey = page.survey()?;
    let mut text = format!("{}: {}", survey.machine.name, count(survey.fault_count(), "fault"));
    if let Some(tile_count) = survey.tile_count() {
        text.push_str(&format!(", {}", count(tile_count, "tile")));
    }
    Some(StatusFlag::label(text, "fault next"))
}

fn pixel_under_mouse(editor: &Editor) -> Option<StatusFlag> {
    let point = editor.pointer?;
    // With wrap-around, the mouse can be over one of the copies around the picture.
    let index = editor.page.shown_at(editor.page.document().size().wrap(point));
    Some(StatusFlag::readout(format!("{},{} #{index}", point.x, point.y), "center"))
}

/// In a font, the code, the character and the width of the glyph under the cursor.
fn glyph_under_cursor(page: &Page) -> Option<StatusFlag> {
    let glyph = Glyph::at(page.document(), page.cursor())?;
    let mut text = glyph.code.to_string();
    if !glyph.character().is_control() {
        text.push_str(&format!(" “{}”", glyph.character()));
    }
    if let Some(width) = glyph.width {
        text.push_str(&format!(" width {width}"));
    }
    Some(StatusFlag::readout(text, "form glyph width"))
}

/// In a level, the number and the properties of the tile under the cursor.
fn tile_under_cursor(page: &Page) -> Option<StatusFlag> {
    let tile_map = page.document().meta.tile_map.as_ref()?;
    let number = tile_map.number_at(page.cursor());
    let mut text = format!("tile {number}");
    if tile_map.is_edited(page.bitmap(), page.cursor()) {
        text.push('*');
    }
    // Tile 0 is the empty one, and has no properties.
    if number != 0 {
        for byte in tile_map.tiles[usize::from(number)].properties {
            text.push_str(&format!(" {byte:02X}"));
        }
    }
    Some(StatusFlag::readout(text, "tile properties"))
}

/// Which half of a cell the mouse reaches, where a cell can show two pixels and the terminal does
/// not tell its halves apart.
fn mouse_half(app: &App) -> Option<StatusFlag> {
    let view = &app.runner.editor.page.view;
    let vertical_scale = view.axis_scales().vertical;
    let pixels_fill_whole_cells = vertical_scale.dots.is_multiple_of(2 * vertical_scale.pixels);
    if !app.mouse.is_used
        || app.terminal.exact_mouse
        || view.has_real_pixels()
        || pixels_fill_whole_cells
    {
        return None;
    }
    let text = if app.runner.interface.mouse_aims_low { "mouse ▄" } else { "mouse ▀" };
    Some(StatusFlag::label(text, "mouse-low"))
}

/// Makes the flags fit in so many columns: by cutting them short, and if that is not enough, by
/// putting a count in place of the last ones.
pub fn fitted(mut flags: Vec<StatusFlag>, columns: usize) -> Vec<StatusFlag> {
    let fits = |flags: &[StatusFlag]| {
        let needed: usize = flags.iter().map(|flag| flag.text.chars().count() + 1).sum();
        needed <= columns
    };
    for length in [7, 4, 3] {
        if fits(&flags) {
            return flags;
        }
        for flag in flags.iter_mut().filter(|flag| flag.can_be_cut) {
            let start: String = flag.text.chars().take(length).collect();
            flag.text = start.trim_end().to_owned();
        }
    }

    let total = flags.len();
    while !fits(&flags) && flags.len() > 1 {
        // The last two make way for the count. From the second round on, one is the old count.
        flags.truncate(flags.len() - 2);
        let hidden = total - flags.len();
        flags.push(StatusFlag::label(format!("+{hidden}"), "menu Effects"));
    }
    flags
}
