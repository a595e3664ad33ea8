//! What each form's fields are called, and what they start with.

use std::path::Path;

use crate::commands::script::{Field, Kind};
use crate::editor::Editor;
use crate::paint::effects::Ink;
use crate::picture::{Glyph, Point, Size};
use crate::vga::Mode;

/// A label and a value.
pub type Value = (&'static str, String);

pub fn size(size: Size) -> String {
    format!("{}x{}", size.width(), size.height())
}

/// For a command that has no values of its own.
pub fn plain(field: &Field) -> Value {
    match &field.kind {
        Kind::Choice(words) if !field.is_optional => ("Choose", words[0].into()),
        Kind::Choice(_) => ("Choose", String::new()),
        Kind::Number(..) => ("Number", String::new()),
        Kind::Palette => ("Palette", String::new()),
        Kind::Size => ("Size", String::new()),
        Kind::File => ("File", String::new()),
        Kind::Text | Kind::Words => ("Value", String::new()),
    }
}

/// A name beside the picture's own file, and never that one.
fn file(editor: &Editor, suffix: &str, extension: &str) -> Value {
    let own = editor.page.file().map_or(Path::new("untitled"), |file| &file.path);
    let named =
        |suffix: &str| format!("{}{suffix}.{extension}", own.with_extension("").to_string_lossy());
    ("File", if Path::new(&named(suffix)) == own { named("-copy") } else { named(suffix) })
}

/// The values for a command's arguments, given what is in its `first` field.
pub fn of(command: &str, editor: &Editor, first: &str) -> Vec<Value> {
    let (page, document, kit) = (&editor.page, editor.page.document(), &editor.settings);
    let (color, range) = (document.palette()[editor.colors.foreground], editor.colors.range());
    let value = |label, value: &dyn ToString| (label, value.to_string());
    let sized = |label, own| (label, size(own));
    let blank = |label| (label, String::new());
    match command {
        "new" => {
            let is_screen = first.parse().is_ok_and(|size| Mode::find(size).is_some());
            let (palette, backdrop) = if is_screen { ("vga", "solid") } else { ("db16", "clear") };
            vec![
                value("Size", &"32x32"),
                value("Palette", &palette),
                value("Background", &backdrop),
            ]
        }
        "export" => {
            let extension = if document.frame_count() > 1 { "gif" } else { "png" };
            vec![
                page.last_export.as_ref().map_or_else(
                    || file(editor, "", extension),
                    |path| value("File", &path.to_string_lossy()),
                ),
                value("Scale", &"x1"),
                blank("Bits"),
                blank("Format"),
            ]
        }
        "export sheet" => {
            vec![
                file(editor, "-sheet", "png"),
                value("Columns", &document.frame_count()),
                value("Padding", &0),
                value("Scale", &"x1"),
                blank("Options"),
            ]
        }
        "export frames" => vec![file(editor, "-", "png")],
        "select write" => vec![file(editor, "-part", "png")],
        "brush save" => vec![file(editor, "-brush", "png")],
        "palette save" => vec![file(editor, "", "gpl"), blank("Format")],
        "photo" => vec![
            value("File", &"photo.jpg"),
            sized("Fit to", document.size()),
            value("Dither", &"floyd-steinberg"),
        ],
        "import" => vec![value("File", &"screen.raw"), sized("Size", Size::MCGA), blank("Format")],
        "new machine" | "rules" => {
            vec![value("Machine", &page.machine().map_or("zx", |machine| machine.name))]
        }
        "graphics" => vec![value("Send as", &"auto")],
        "comment" => vec![value("Comment", &document.comment())],

        "resize" => vec![sized("Size", document.size()), value("Anchor", &"nw")],
        "origin" => {
            let Point { x, y } = document.meta.origin.unwrap_or(page.cursor());
            vec![value("X", &x), value("Y", &y)]
        }
        "scale" => vec![sized("Size", document.size())],
        "slice" => vec![sized("Frame size", kit.grid), value("Margin", &0), value("Spacing", &0)],
        "export cycles" => vec![file(editor, "-cycles", "gif"), value("Scale", &"x1")],
        "frame select" => vec![value("Frames", &page.selected_frames()), blank("Or")],
        "cel copy" | "cel link" => vec![value("Frames", &format!("1-{}", document.frame_count()))],
        "onion reach" => vec![value("Frames", &editor.playback.onion_reach)],
        "tag add" => vec![
            value("Name", &"walk"),
            value("Frames", &page.selected_frames()),
            value("Direction", &"forward"),
        ],
        "tag rename" => {
            let name = page.current_tag().map_or("", |tag| &tag.name);
            vec![value("Tag", &name), value("New name", &name)]
        }
        "grid" => vec![sized("Cell size", kit.grid)],
        "piece scale" => {
            let selected = page.selection().and_then(|selection| selection.bounds()?.size().ok());
            let floating = editor.pending().floating().map(|floating| floating.piece.size());
            vec![sized("Size", floating.or(selected).unwrap_or(document.size()))]
        }
        "brush scale" => vec![sized("Size", kit.brush.piece.size())],
        "piece rotate" | "brush rotate" => vec![value("Degrees", &0)],
        "spray size" => vec![value("Radius", &kit.spray.radius), value("Drops", &kit.spray.drops)],
        "sieve" => vec![value("Pattern", &"checker")],
        "shade" => match &kit.effects.ink {
            Ink::Shade(ramp) => {
                vec![("Colours", ramp.iter().map(|index| format!("{index} ")).collect())]
            }
            _ => vec![value("Colours", &range)],
        },

        "frame duration" => {
            vec![
                value("Milliseconds", &document.stack.frames[page.frame()].milliseconds),
                blank("Frames"),
            ]
        }
        "layer rename" => vec![value("Name", &document.stack.layers[page.layer()].name)],
        "glyph width" => {
            vec![value(
                "Width",
                &Glyph::at(document, page.cursor()).and_then(|glyph| glyph.width).unwrap_or(0),
            )]
        }
        "tile properties" => {
            let level = document.meta.tile_map.as_ref();
            let tile = level.map(|level| &level.tiles[usize::from(level.number_at(page.cursor()))]);
            let bytes = tile.map_or([0xFF; 3], |tile| tile.properties);
            ["First", "Second", "Third"]
                .into_iter()
                .zip(bytes.map(|byte| format!("0x{byte:02X}")))
                .collect()
        }

        "color" => vec![value("Colour", &editor.colors.foreground)],
        "background" => vec![value("Colour", &editor.colors.background)],
        "dac" => {
            let [red, green, blue] = editor.palette_panel.depth.levels(color);
            vec![
                value("Colours", &range),
                value("Red", &red),
                value("Green", &green),
                value("Blue", &blue),
            ]
        }
        "hex" => vec![value("Colours", &range), value("RRGGBB", &color)],
        "depth" => vec![value("Bits", &editor.palette_panel.depth.bits())],
        "palette preset" => vec![value("Palette", &"db16")],
        "palette size" => vec![value("Entries", &document.palette().len())],
        "palette add" => vec![value("RRGGBB …", &color)],
        "palette reduce" => vec![value("Colours", &16), blank("Among"), value("Dither", &"none")],
        _ => Vec::new(),
    }
}
