//! The row of menu titles, which also sets the panels off from the picture.

use ratatui::layout::Rect;

use super::screen::{Screen, text_width};
use super::theme;
use crate::commands::declaration::Group;
use crate::keys::actions;
use crate::keys::keymap::Context;

/// A menu, and the cells of its title with a space on either side.
#[derive(Clone, Copy)]
pub struct MenuTitle {
    pub group: Group,
    pub area: Rect,
}

/// Lays out the titles of a context's menus in the bar.
pub fn titles(bar: Rect, context: Context) -> Vec<MenuTitle> {
    let padded_width = |group: Group| text_width(group.title()) as u16 + 2;
    let total_width: u16 = actions::menus(context).map(padded_width).sum();
    // On a narrow screen, neighbouring titles share the space between them.
    let overlap = if total_width <= bar.width { 0 } else { 1 };

    let mut titles = Vec::new();
    let mut x = bar.x;
    for group in actions::menus(context) {
        let area = Rect { x, width: padded_width(group), ..bar };
        titles.push(MenuTitle { group, area: area.intersection(bar) });
        x += area.width - overlap;
    }
    titles
}

pub fn draw(screen: &mut Screen, context: Context) {
    for MenuTitle { group, area } in titles(screen.menu_bar, context) {
        let title = group.title();
        screen.row(area, 0).skip(1).button(title, theme::DIM, &format!("menu {title}"));
    }
}
