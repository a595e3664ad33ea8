//! What is switched on, for the status line.

use super::App;
use crate::codec::text::count;
use crate::editor::Page;
use crate::machine::Survey;
use crate::paint::effects::{Ink, Sieve};
use crate::picture::Glyph;

const NO_AUTOSAVE: &str = "NO AUTOSAVE";

/// A state's name, and the command that a click on it runs.
pub type Flag = (String, &'static str);

pub fn of(app: &App) -> Vec<Flag> {
    let (editor, kit) = (&app.runner.editor, &app.runner.editor.settings);
    let (effects, brush) = (&kit.effects, &kit.brush);
    let named = |on: bool, name: &str| on.then(|| name.to_owned());
    let ink = match &effects.ink {
        Ink::Plain => (None, ""),
        Ink::Shade(ramp) => (Some(describe_ramp(ramp)), "shade off"),
        Ink::Smear => (named(true, "smear"), "smear off"),
        Ink::Smooth => (named(true, "smooth"), "smooth off"),
        Ink::Translucent(percent) => (Some(format!("translucent {percent}%")), "translucent off"),
    };
    let sieve = |sieve: &Sieve| match sieve {
        Sieve::Level(level) => format!("sieve {level}"),
        Sieve::Pattern(_) | Sieve::Tile(_) => "sieve".to_owned(),
    };
    let brush_name = brush.tip.map_or_else(
        || format!("brush {}", brush.piece.size()),
        |tip| format!("{tip} {}", brush.piece.size().width()),
    );
    let (page, down) = (&editor.page, editor.page.view.scales().1);
    // At an odd scale a cell can show two pixels, of which the mouse reaches one.
    let halves = !page.view.is_fine()
        && app.pointer.is_used
        && !app.surroundings.exact_mouse
        && !down.dots.is_multiple_of(2 * down.pixels);
    let hovered = editor.pointer.map(|at| {
        format!(
            "{},{} #{}",
            at.x,
            at.y,
            page.document().visible_index_at(page.frame(), page.document().size().wrap(at))
        )
    });
    let is_selection = editor.pending().is_nothing() || editor.is_pen_down();
    let measure = crate::editor::tool::readout::measure(editor)
        .map(|size| if is_selection { size + " selected" } else { size });
    let flags = [
        // This comes first, so that it is the last to give way.
        (named(app.surroundings.autosave_fails, NO_AUTOSAVE), "write"),
        (measure, if is_selection { "select none" } else { "cancel" }),
        (page.frame_selection().map(|range| format!("frames {range}")), "frame select off"),
        (page.survey().map(describe_survey), "fault next"),
        (hovered, "center"),
        (
            app.runner.memory.recording.as_ref().map(|(letter, _)| format!("recording {letter}")),
            "macro record",
        ),
        Glyph::at(page.document(), page.cursor())
            .map_or((None, ""), |glyph| (Some(describe_glyph(glyph)), "form glyph width")),
        (describe_tile(page), "tile properties"),
        (editor.settings.reserved.map(|range| format!("reserved {range}")), "palette reserve off"),
        (page.document().meta.origin.map(|at| format!("origin {},{}", at.x, at.y)), "form origin"),
        (named(page.linked_tiles.is_some(), "linked"), "tile link off"),
        (named(page.view.is_stretched() && page.machine().is_none(), "aspect"), "aspect off"),
        (named(editor.is_spare_shown(), "spare"), "spare"),
        (named(!brush.is_single_pixel() || brush.tip.is_none(), &brush_name), "brush size 1"),
        ink,
        (named(!effects.stencil.is_empty(), "stencil"), "stencil off"),
        (effects.sieve.as_ref().map(sieve), "sieve off"),
        (effects.symmetry.map(|axis| format!("symmetry {axis}")), "symmetry off"),
        (named(effects.wrap, "wrap"), "wrap off"),
        (named(kit.snap, "snap"), "snap off"),
        (named(kit.show_grid, "grid"), "grid off"),
        (named(kit.clean_slopes, "slopes"), "slopes off"),
        (named(kit.pixel_perfect, "pixel-perfect"), "pixel-perfect off"),
        (named(editor.compared_document().is_some(), "before"), "compare"),
        (named(editor.palette_panel.highlight, "highlight"), "highlight"),
        (named(editor.playback.is_cycling(&editor.page), "cycling"), "cycle play"),
        (named(app.surroundings.color_advice().is_some(), "≈colours"), "check-colors"),
        (
            named(halves, if app.runner.interface.mouse_aims_low { "mouse ▄" } else { "mouse ▀" }),
            "mouse-low",
        ),
    ];
    flags.into_iter().filter_map(|(name, command)| Some((name?, command))).collect()
}

fn describe_survey(survey: &Survey) -> String {
    let tiles =
        survey.tile_count().map_or_else(String::new, |tiles| format!(", {}", count(tiles, "tile")));
    format!("{}: {}{tiles}", survey.machine.name, count(survey.fault_count(), "fault"))
}

fn describe_ramp(ramp: &[u8]) -> String {
    match ramp {
        [first, .., last] if ramp.iter().copied().eq(*first..=*last) => {
            format!("shade {first}-{last}")
        }
        _ => format!("shade ×{}", ramp.len()),
    }
}

fn describe_glyph(glyph: Glyph) -> String {
    let shown = Some(glyph.character())
        .filter(|c| !c.is_control())
        .map_or_else(String::new, |c| format!(" “{c}”"));
    format!(
        "{}{shown}{}",
        glyph.code,
        glyph.width.map_or_else(String::new, |width| format!(" width {width}"))
    )
}

fn describe_tile(page: &Page) -> Option<String> {
    let level = page.document().meta.tile_map.as_ref()?;
    let number = level.number_at(page.cursor());
    let edited = if level.is_edited(page.bitmap(), page.cursor()) { "*" } else { "" };
    let [first, second, third] = level.tiles[usize::from(number)].properties;
    Some(match number {
        0 => format!("tile 0{edited}"),
        _ => format!("tile {number}{edited} {first:02X} {second:02X} {third:02X}"),
    })
}

/// The flags in at most `columns`: whole if they fit, or else cut short, or else counted.
pub fn fitted(mut flags: Vec<Flag>, columns: usize) -> Vec<Flag> {
    let fits = |flags: &[Flag]| {
        flags.iter().map(|(name, _)| name.chars().count() + 1).sum::<usize>() <= columns
    };
    for letters in [7, 4, 3] {
        if !fits(&flags) {
            // The readouts and the warning would mislead if they were cut.
            flags
                .iter_mut()
                .filter(|(name, _)| {
                    !name.starts_with(|c: char| c.is_ascii_digit())
                        && !name.starts_with("tile")
                        && name != NO_AUTOSAVE
                })
                .for_each(|(name, _)| {
                    *name = name.chars().take(letters).collect::<String>().trim_end().into()
                });
        }
    }
    let all = flags.len();
    while !fits(&flags) && flags.len() > 1 {
        flags.truncate(flags.len() - 2);
        flags.push((format!("+{}", all - flags.len()), "menu Effects"));
    }
    flags
}
