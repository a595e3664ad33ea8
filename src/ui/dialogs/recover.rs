//! The list of unsaved work.

use ratatui::layout::Rect;

use super::picker::{Item, Source, matches};
use super::preview::Preview;
use crate::editor::Editor;
use crate::store::recovery::{self, UnsavedWork};
use crate::ui::screen::Screen;

pub struct Recover {
    found: Vec<UnsavedWork>,
    preview: Preview<String>,
}

impl Recover {
    pub fn new() -> Self {
        Self { found: recovery::list_unsaved(), preview: Preview::new() }
    }
}

impl Source for Recover {
    type Value = String;

    fn verb(&self) -> &'static str {
        "restore"
    }

    fn title(&self) -> String {
        "Unsaved work".into()
    }

    fn items(&mut self, query: &mut String) -> Vec<Item<String>> {
        let found = self.found.iter().filter(|found| matches(query, &found.name()));
        found
            .map(|found| Item { label: found.name(), note: found.state(), value: found.id.clone() })
            .collect()
    }

    fn choose(&mut self, id: &String) -> Option<String> {
        Some(format!("recover {id}"))
    }

    fn describe(&mut self, screen: &mut Screen, area: Rect, id: &String, _: &Editor) {
        let load = || {
            recovery::read(id)
                .map(|work| (Editor::document_of(work), id.clone()))
                .map_err(|error| error.to_string())
        };
        self.preview.draw(screen, area, id, load);
    }
}
