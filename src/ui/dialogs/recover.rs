//! The list of unsaved work that other editors have left or still have open, from which the
//! user picks one to recover.

use ratatui::layout::Rect;

use super::picker::{PickerItem, PickerSource, matches_query};
use super::preview::{self, Preview};
use crate::editor::Editor;
use crate::store::recovery::{self, UnsavedWork};
use crate::ui::screen::Screen;

/// The unsaved work that there was when the dialog opened, for a picker.
pub struct UnsavedWorkList {
    unsaved: Vec<UnsavedWork>,
    preview: Preview<String>,
}

impl UnsavedWorkList {
    pub fn new() -> Self {
        Self { unsaved: recovery::list_unsaved(), preview: Preview::new() }
    }
}

impl PickerSource for UnsavedWorkList {
    /// The id of the recovery slot that holds the work.
    type Value = String;

    fn enter_hint(&self) -> &'static str {
        "restore"
    }

    fn title(&self) -> String {
        "Unsaved work".into()
    }

    fn items(&mut self, query: &mut String) -> Vec<PickerItem<String>> {
        let mut items = Vec::new();
        for work in &self.unsaved {
            let name = work.name();
            if matches_query(query, &name) {
                items.push(PickerItem { label: name, note: work.state(), value: work.id.clone() });
            }
        }
        items
    }

    fn choose(&mut self, id: &String) -> Option<String> {
        Some(format!("recover {id}"))
    }

    fn draw_details(&mut self, screen: &mut Screen, area: Rect, id: &String, _: &Editor) {
        let caption = id;
        self.preview.draw(screen, area, id, || preview::load_unsaved_work(id, caption));
    }
}
