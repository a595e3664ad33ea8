//! The list of video modes, from which the user picks a new size for the picture.

use ratatui::layout::Rect;

use super::picker::{PickerItem, PickerSource, matches_query};
use crate::editor::Editor;
use crate::picture::Size;
use crate::ui::screen::Screen;
use crate::ui::theme;
use crate::vga::Mode;

/// The row at which a mode's properties start, after the size and a blank row.
const FIRST_PROPERTY_ROW: usize = 2;
/// The width to which the name of a property is padded, so that the values line up.
const PROPERTY_NAME_WIDTH: usize = 14;

/// The sizes of all video modes, for a picker. Any other size that is typed is offered too.
pub struct ModeList;

impl PickerSource for ModeList {
    type Value = Size;

    fn enter_hint(&self) -> &'static str {
        "resize"
    }

    fn title(&self) -> String {
        "Resize: choose a mode, or type any size such as 32x32".into()
    }

    fn items(&mut self, query: &mut String) -> Vec<PickerItem<Size>> {
        let mut sizes: Vec<Size> =
            Mode::all().filter(|&mode| mode_matches(query, mode)).map(Mode::size).collect();

        // A number is taken for a width first: "400" lists 400×300 before 320×400.
        let typed_width = query.split([' ', 'x']).next().unwrap_or_default();
        sizes.sort_by_key(|size| !size.to_string().starts_with(typed_width));

        // A whole size goes to the top, whether or not it is that of a mode.
        if let Some(typed_size) = parse_size(query) {
            sizes.retain(|&size| size != typed_size);
            sizes.insert(0, typed_size);
        }
        sizes.into_iter().map(size_item).collect()
    }

    fn choose(&mut self, size: &Size) -> Option<String> {
        let command = match Mode::find(*size) {
            Some(_) => "mode",
            None => "resize",
        };
        Some(format!("{command} {size}"))
    }

    fn draw_details(&mut self, screen: &mut Screen, area: Rect, size: &Size, editor: &Editor) {
        screen.row(area, 0).put(&size.to_string(), theme::TITLE);

        let properties = Mode::find(*size).map(Mode::describe).unwrap_or_default();
        for (offset, (name, value)) in properties.iter().enumerate() {
            let mut row = screen.row(area, FIRST_PROPERTY_ROW + offset);
            row.put(&format!("{name:PROPERTY_NAME_WIDTH$}"), theme::DIM);
            row.put(value, theme::PLAIN);
        }

        let current_size = editor.page.document().size();
        let would_crop =
            size.width() < current_size.width() || size.height() < current_size.height();
        if would_crop {
            let warning = format!("Crops the picture from {current_size}");
            let warning_row = FIRST_PROPERTY_ROW + properties.len() + 1;
            screen.row(area, warning_row).put(&warning, theme::WARNING);
        }
    }
}

/// Whether a mode's size and kind match the query. An `x` stands for the `×` in the size.
fn mode_matches(query: &str, mode: Mode) -> bool {
    let description = format!("{} {}", mode.size(), mode.kind());
    matches_query(query, &description.replace('×', "x"))
}

/// Reads a size that is typed as `32x32`, `32 x 32` or `32 32`.
fn parse_size(query: &str) -> Option<Size> {
    if let Ok(size) = query.parse() {
        return Some(size);
    }
    let words: Vec<&str> = query.split_whitespace().collect();
    words.join("x").parse().ok()
}

fn size_item(size: Size) -> PickerItem<Size> {
    let note = match Mode::find(size) {
        Some(mode) => mode.kind().to_string(),
        None => "custom size".to_owned(),
    };
    PickerItem { label: size.to_string(), note, value: size }
}
