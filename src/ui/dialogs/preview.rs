//! A picture shown small beside a list.

use ratatui::layout::Rect;

use crate::editor::view::{View, Zoom};
use crate::picture::Document;
use crate::ui::canvas::{Pane, Samples, Subject};
use crate::ui::screen::{Screen, wrap};
use crate::ui::theme;

/// A picture with a caption, or why there is none.
pub type Loaded = Result<(Document, String), String>;

/// The last picture shown, so that it is not read again for every frame.
pub struct Preview<K>(Option<(K, Loaded)>);

impl<K: Clone + PartialEq> Preview<K> {
    pub fn new() -> Self {
        Self(None)
    }

    pub fn draw(
        &mut self,
        screen: &mut Screen,
        area: Rect,
        key: &K,
        load: impl FnOnce() -> Loaded,
    ) {
        self.0.take_if(|(shown, _)| shown != key);
        match &self.0.get_or_insert_with(|| (key.clone(), load())).1 {
            Ok((document, caption)) => draw_picture(screen, area, document, caption),
            Err(reason) => draw_text(screen, area, reason),
        }
    }
}

pub fn draw_picture(screen: &mut Screen, area: Rect, document: &Document, caption: &str) {
    screen
        .row(area, 0)
        .put(&document.size().to_string(), theme::PLAIN)
        .skip(2)
        .put(caption, theme::DIM);
    screen.row(area, 1).put(document.comment(), theme::DIM);
    let area = Rect { y: area.y + 2, height: area.height.saturating_sub(2), ..area };
    // Only the cells that the picture covers, at the top left, on the dialog's own background.
    let (cell, subject) = (screen.cell, Subject::plain(document, 0));
    let whole = |area: Rect| View::whole(document.size(), Zoom::Fit, area.width, area.height, cell);
    let covered = whole(area).picture_dots();
    let last = covered.max - covered.min;
    let area =
        Rect { width: (last.x / cell.x + 1) as u16, height: (last.y / cell.y + 1) as u16, ..area }
            .intersection(area);
    screen.show(Pane::Dialog, area, Samples::of(&subject, &whole(area)).enlarged(), &subject.dac);
}

pub fn draw_text(screen: &mut Screen, area: Rect, text: &str) {
    for (number, line) in wrap(text, area.width.into()).iter().enumerate() {
        screen.row(area, number).put(line, theme::DIM);
    }
}
