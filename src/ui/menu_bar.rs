//! The row of menu titles, which also sets the panels off from the picture.

use ratatui::layout::Rect;

use super::screen::{Screen, width};
use super::theme;
use crate::keys::actions::{self, Group};
use crate::keys::keymap::Context;

/// The menus of a context, each with the cells of its title.
pub fn titles(area: Rect, context: Context) -> Vec<(&'static Group, Rect)> {
    let needed: usize = actions::menus(context).map(|group| width(group.title) + 2).sum();
    let gap = if needed <= area.width.into() { 2 } else { 1 };
    let mut x = area.x;
    let place = |group: &'static Group| {
        let title = Rect { x, width: width(group.title) as u16 + 2, ..area };
        x += title.width - 2 + gap;
        (group, title.intersection(area))
    };
    actions::menus(context).map(place).collect()
}

pub fn draw(screen: &mut Screen, context: Context) {
    for (group, area) in titles(screen.menu_bar, context) {
        screen.row(area, 0).skip(1).button(
            group.title,
            theme::DIM,
            &format!("menu {}", group.title),
        );
    }
}
