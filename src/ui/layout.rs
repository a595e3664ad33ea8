//! Dividing the screen among the canvas and the panels, and drawing them all.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};

use super::screen::Screen;
use super::{
    App, Scene, canvas, hints, lesson, menu_bar, palette, status, strip, theme, timeline, toolbar,
};
use crate::commands::Runner;
use crate::editor::view::HALF_BLOCK_CELL;
use crate::picture::Point;

/// The parts of the screen, from top to bottom. A part that is not shown has no rows.
struct Areas {
    canvas: Rect,
    lesson: Rect,
    menu_bar: Rect,
    toolbar: Rect,
    timeline: Rect,
    /// The palette panel, or while that is closed, the strip of colours.
    colors: Rect,
    status: Rect,
    hints: Rect,
}

impl Areas {
    fn new(screen: Rect, runner: &Runner) -> Self {
        let editor = &runner.editor;
        let color_rows = if editor.palette_panel.is_open() {
            palette::height(screen, editor)
        } else {
            strip::height(screen)
        };
        // A screen that is too small for the colours has no room for the menu bar either.
        let menu_bar_rows = if color_rows > 0 { 1 } else { 0 };
        let is_unfolded = runner.interface.is_timeline_unfolded(editor);
        let timeline_rows = timeline::height(screen, editor, is_unfolded);

        let layout = Layout::vertical([
            Constraint::Fill(1),
            Constraint::Length(lesson::height(screen, runner)),
            Constraint::Length(menu_bar_rows),
            Constraint::Length(toolbar::height(screen, editor)),
            Constraint::Length(timeline_rows),
            Constraint::Length(color_rows),
            Constraint::Length(1),
            Constraint::Length(1),
        ]);
        let [canvas, lesson, menu_bar, toolbar, timeline, colors, status, hints] =
            layout.areas(screen);
        Self { canvas, lesson, menu_bar, toolbar, timeline, colors, status, hints }
    }
}

impl App {
    /// Draws the whole screen into a buffer.
    pub fn draw(&mut self, buffer: &mut Buffer) -> Scene {
        self.area = buffer.area;
        self.is_frame_outdated = false;
        self.runner.interface.screen_rows = self.area.height;
        let areas = Areas::new(self.area, &self.runner);
        let cell_size = self.terminal.cell_size.unwrap_or(HALF_BLOCK_CELL);
        self.prepare_page(areas.canvas, cell_size);

        let mut screen = Screen::new(buffer, areas.status, areas.menu_bar, cell_size);
        self.draw_canvas_and_panels(&mut screen, &areas);
        if let Some(dialog) = &mut self.dialog {
            // Nothing behind a dialog can be clicked.
            screen.hotspots.clear();
            dialog.overlay.draw(&mut screen, &self.runner.editor);
            hints::draw_fixed(&mut screen, areas.hints, &dialog.overlay.hints());
        } else {
            hints::draw(&mut screen, areas.hints, areas.canvas, self);
        }
        canvas::surface::resolve_visibility(&mut screen.surfaces, screen.buffer);
        self.hotspots = screen.hotspots;

        let in_cells = |dots: Point| Point::new(dots.x / cell_size.x, dots.y / cell_size.y);
        Scene {
            dac: self.runner.editor.dac(),
            canvas_rows: areas.canvas.height,
            scroll: in_cells(self.runner.editor.page.view.scroll()),
            focus: in_cells(screen.focus),
            surfaces: screen.surfaces,
        }
    }

    /// Fits the page's view to the canvas, and finds the faults that the canvas marks.
    fn prepare_page(&mut self, canvas: Rect, cell_size: Point) {
        let editor = &mut self.runner.editor;
        let page = &mut editor.page;
        page.update_survey();
        page.view.tiled = editor.settings.effects.wrap;
        page.view.set_cell_size(cell_size, page.cursor());
        page.view.set_canvas_size(canvas.width, canvas.height, page.cursor());
    }

    fn draw_canvas_and_panels(&self, screen: &mut Screen, areas: &Areas) {
        let editor = &self.runner.editor;
        // Contrast is judged on the palette at rest, so that a cycle's step changes no mark.
        let dac = editor.page.document().palette().table();

        screen.fill(areas.menu_bar.union(areas.hints), theme::PANEL);
        menu_bar::draw(screen, self.context());
        canvas::draw(screen, areas.canvas, editor, &dac);
        if editor.palette_panel.is_open() {
            let coarse_gradients = self.terminal.has_palette;
            palette::Panel { editor, coarse_gradients }.draw(screen, areas.colors);
        } else {
            strip::draw(screen, areas.colors, editor, &dac);
        }
        toolbar::draw(screen, areas.toolbar, editor);
        lesson::draw(screen, areas.lesson, self);
        let is_unfolded = self.runner.interface.is_timeline_unfolded(editor);
        timeline::draw(screen, areas.timeline, editor, is_unfolded);
        status::draw(screen, areas.canvas, self);
    }
}
