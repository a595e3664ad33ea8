//! Tests of the whole interface. Each starts from a small picture, presses keys or works the
//! mouse, and checks the screen or the picture.

use std::ops::{Deref, DerefMut};

use proptest::prelude::*;
use proptest::sample::Index;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Color;

use super::{App, Button, Input, Mouse, MouseAction, theme};
use crate::commands::testing::editor;
use crate::editor::Policy;
use crate::keys::keymap::{Context, Keymap};
use crate::keys::{Key, KeyCode, KeyModifiers};
use crate::picture::Point;
use crate::store::SettingsFile;
use crate::testing::seeded;

const SCREEN_WIDTH: u16 = 80;
const SCREEN_HEIGHT: u16 = 24;

/// An [`App`] with methods to work it as a user would, and to check what it shows.
struct TestApp {
    app: App,
}

impl Deref for TestApp {
    type Target = App;

    fn deref(&self) -> &App {
        &self.app
    }
}

impl DerefMut for TestApp {
    fn deref_mut(&mut self) -> &mut App {
        &mut self.app
    }
}

impl TestApp {
    /// An app with the default keymap, on a picture that is drawn as text: a word for each row,
    /// and a character for each pixel. The foreground is colour 1.
    fn new(art: &str) -> Self {
        let mut runner = editor(art);
        runner.set_policy(Policy::INTERACTIVE);
        Self { app: App::new(runner, default_keymap()) }
    }

    /// Presses keys by their names, which spaces separate. A word that names no key is typed.
    fn keys(&mut self, names: &str) -> &mut Self {
        for name in names.split(' ') {
            if let Ok(key) = name.parse() {
                self.handle(Input::Key(key));
            } else {
                self.type_text(name);
            }
        }
        self
    }

    fn type_text(&mut self, text: &str) {
        for character in text.chars() {
            self.handle(Input::Key(KeyCode::Char(character).into()));
        }
    }

    fn paste(&mut self, text: &str) -> &mut Self {
        self.handle(Input::Paste(text.to_owned()));
        self
    }

    /// Draws a frame, and then sends a mouse report for one of its cells.
    fn mouse(&mut self, action: MouseAction, column: u16, row: u16) -> &mut Self {
        self.render(SCREEN_WIDTH, SCREEN_HEIGHT);
        self.handle(mouse_report(action, column, row));
        self
    }

    /// Presses and releases a button over a cell.
    fn click(&mut self, button: Button, column: u16, row: u16) -> &mut Self {
        self.mouse(MouseAction::Press(button), column, row);
        self.mouse(MouseAction::Release, column, row)
    }

    /// The column and row at which some text first appears on the screen.
    #[track_caller]
    fn position_of(&mut self, text: &str) -> (u16, u16) {
        let lines = self.lines(SCREEN_WIDTH, SCREEN_HEIGHT);
        for (row, line) in lines.iter().enumerate() {
            if let Some((before, _)) = line.split_once(text) {
                return (before.chars().count() as u16, row as u16);
            }
        }
        panic!("no “{text}” in\n{}", lines.join("\n"));
    }

    /// Clicks on the start of some text.
    #[track_caller]
    fn click_on(&mut self, text: &str) -> &mut Self {
        let (column, row) = self.position_of(text);
        self.click(Button::Left, column, row)
    }

    /// The colour that some text is drawn in.
    #[track_caller]
    fn text_color(&mut self, text: &str) -> Color {
        let position = self.position_of(text);
        self.render(SCREEN_WIDTH, SCREEN_HEIGHT)[position].fg
    }

    /// Draws a frame on a screen of this size.
    fn render(&mut self, width: u16, height: u16) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, width, height));
        self.draw(&mut buffer);
        buffer
    }

    /// Draws a frame on a screen of this size, and returns the text of each row.
    fn lines(&mut self, width: u16, height: u16) -> Vec<String> {
        let buffer = self.render(width, height);
        let mut lines = Vec::new();
        for row in buffer.area.rows() {
            let line = row.positions().map(|position| buffer[position].symbol()).collect();
            lines.push(line);
        }
        lines
    }

    fn screen_text(&mut self) -> String {
        self.lines(SCREEN_WIDTH, SCREEN_HEIGHT).join("\n")
    }

    /// Checks that some text is on the screen.
    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        let screen = self.screen_text();
        assert!(screen.contains(text), "no “{text}” in\n{screen}");
        self
    }

    /// Checks that some text is not on the screen.
    #[track_caller]
    fn does_not_see(&mut self, text: &str) -> &mut Self {
        let screen = self.screen_text();
        assert!(!screen.contains(text), "“{text}” is in\n{screen}");
        self
    }

    /// Checks the pixels of the current frame, which are given as for [`Self::new`].
    #[track_caller]
    fn has_picture(&mut self, art: &str) -> &mut Self {
        self.runner.shows(art);
        self
    }
}

fn default_keymap() -> Keymap {
    Keymap::load(Some("default".as_ref())).unwrap()
}

/// A report from a terminal that tells only which cell the mouse is in.
fn mouse_report(action: MouseAction, column: u16, row: u16) -> Input {
    Input::Mouse(Mouse { action, column, row, offset_in_cell: None, modifiers: KeyModifiers::NONE })
}

#[test]
fn a_count_repeats_a_move_and_the_pen_paints_until_it_is_lifted() {
    let mut app = TestApp::new("..... .....");
    app.keys("enter 3 l j");
    app.keys("esc h").sees("(2, 1)");
    app.has_picture("1111. ...1.");
}

#[test]
fn a_typed_value_sets_the_active_slider() {
    let mut app = TestApp::new("2");
    // Pick colour 2, open the palette panel, and go on to the green slider.
    app.keys("i p tab");
    // Set it to 10, and then nudge red up by one.
    app.keys("1 0 enter r").sees("G  10");
    assert_eq!(app.runner.hex(2), "042800");
}

#[test]
fn the_command_line_completes_and_remembers() {
    let mut app = TestApp::new("...");
    app.keys(": pix tab enter");
    app.keys("l : up enter").has_picture("11.");

    app.keys(": fil").sees("Flood an area");
    app.keys("esc : nonsense enter").sees("unknown command “nonsense”");
}

#[test]
fn the_mode_picker_filters_and_takes_any_size() {
    let mut app = TestApp::new(".");
    // The first item is 360×48 itself, and the mode is below it.
    app.keys("T m 360x48").sees("360×480");
    app.keys("down enter").sees("untitled* 360×480 Mode X");

    app.keys(": mode enter 33x7 enter").sees("untitled* 33×7");
}

#[test]
fn quitting_asks_about_changes() {
    let mut app = TestApp::new(".");
    app.keys("space q").sees("untitled has unsaved changes");

    // To cancel the save is to cancel quitting too.
    app.keys("esc q y").sees("Save in");
    app.keys("esc");
    assert!(!app.runner.is_quitting());

    app.keys("q").click_on("discard");
    assert!(app.runner.is_quitting());
}

#[test]
fn help_and_hints_follow_the_keymap() {
    let file = SettingsFile {
        path: "".into(),
        text: "[canvas]\nf7 = 'undo'\nf8 = 'help'\n'z z' = 'color 3'".into(),
    };
    let keymap = Keymap::from_file(&file).unwrap();
    let mut app = TestApp { app: App::new(editor("."), keymap) };

    app.sees("f7 undo");
    app.keys("z").sees("z  color 3");

    app.keys("esc f8");
    app.sees("f7             Undo");
    app.sees("z z            color 3");
}

#[test]
fn the_mouse_reaches_both_halves_of_a_cell_and_the_palette() {
    // The picture covers columns 38 to 40 of rows 8 and 9, with two pixels to a cell.
    let mut app = TestApp::new("... ... ... ...");
    app.mouse(MouseAction::Press(Button::Left), 38, 8);
    app.mouse(MouseAction::Drag, 40, 8);
    app.mouse(MouseAction::Release, 40, 8);

    // Make colour 2 the background, switch to the lower halves of cells, and paint with it.
    app.mouse(MouseAction::Press(Button::Right), 15, 20);
    app.click_on("mouse ▀");
    app.click(Button::Right, 39, 9);

    app.has_picture("111 ... ... .2.");
}

#[test]
fn text_is_previewed_and_then_written() {
    let mut app = TestApp::new("........ ........");
    app.keys("t L");
    let preview = app.runner.preview().unwrap();
    assert_eq!(preview.region().points().count(), 6);
    app.has_picture("........ ........");

    app.keys("right enter").has_picture(".1111... ..11....");
}

#[test]
fn a_prefix_key_lists_what_can_follow_and_effects_show_in_the_status_line() {
    let mut app = TestApp::new("....");
    app.keys("s").sees("m  Symmetry");
    app.keys("m s d").sees("sieve symmetry x");
}

#[test]
fn macros_and_marks_take_a_letter_and_a_count() {
    let mut app = TestApp::new("......");
    // Set mark `a`, and record macro `x`, which paints a pixel and moves two to the right.
    app.keys("M a");
    app.keys("Q x space 2 l Q");

    // Play the macro twice, and go back to the mark.
    app.keys("2 @ x");
    app.keys("' a").sees("(0, 0)");
    app.has_picture("1.1.1.");
}

#[test]
fn menus_and_the_command_list_reach_commands_that_have_no_key() {
    let mut app = TestApp::new("12.");
    app.click_on("Picture").click_on("Flip all left-right");
    app.has_picture(".21");

    app.keys("ctrl-p borders").sees("Crop away borders");
    app.keys("enter").has_picture("21");
}

#[test]
fn layers_and_frames_get_a_row_only_when_there_are_several() {
    let mut app = TestApp::new("1.");
    app.does_not_see("Layer ").does_not_see("Frame ");

    // Add a layer and a frame, paint the second pixel there, and show the onion skin.
    app.keys("; a A a l space A o");
    app.sees("Layer 1  Layer 2");
    app.sees("Frame   1  2");

    app.click_on("hide").sees("Layer 2 (hidden)");
    app.keys("<").has_picture("1.");
}

#[test]
fn a_click_before_the_next_frame_hits_what_that_frame_will_show() {
    let mut app = TestApp::new(".");
    app.keys("m").sees("Start screen");

    // The last frame showed a menu. The click is where the start screen will have "New picture".
    app.keys("esc : start enter");
    app.handle(mouse_report(MouseAction::Press(Button::Left), 6, 3));
    app.sees("Start a picture");
}

#[test]
fn the_pointer_has_a_readout_and_leads_shapes_without_moving_the_cursor() {
    let mut app = TestApp::new("..7 ... ... ...");
    // Start a line at the cursor, and point at the top right pixel.
    app.keys("/ space");
    app.mouse(MouseAction::Move, 40, 8);
    app.sees("2,0 #7").sees("3 px 0°").sees("(0, 0)");

    app.keys("space").has_picture("111 ... ... ...");
}

#[test]
fn a_click_on_averaged_pixels_zooms_in_and_paints_nothing() {
    let mut app = TestApp::new(".");
    app.run("new 640 400; zoom fit");
    app.click(Button::Left, 40, 8).sees("×1");
    assert!(!app.runner.page.is_modified());
}

#[test]
fn a_rotation_is_previewed_in_its_form_and_cancelled_with_it() {
    let mut app = TestApp::new("... 111 ...");
    app.keys("T r 90");
    let preview = app.runner.preview().unwrap();
    assert_eq!(preview.get(Point::new(1, 0)), Some(1));

    app.keys("esc");
    assert!(app.runner.preview().is_none());

    app.keys("T r 85 right enter").has_picture(".1. .1. .1.");
}

#[test]
fn a_bad_value_in_a_form_and_an_unbound_key_are_explained() {
    let mut app = TestApp::new("... 111 ...");
    app.keys("T R 0x0 enter").sees("has no pixels");
    app.keys("esc Z").sees("Z does nothing here");
}

#[test]
fn the_palette_panel_leaves_a_sprite_whole_and_its_swatches_bare() {
    const FIRST_PANEL_ROW: usize = 17;
    const SWATCH_COUNT: usize = 17;
    const CELLS_PER_SWATCH: usize = 8;

    // Make a new picture of 32×32, and open the panel.
    let mut app = TestApp::new(".");
    app.keys("ctrl-n enter p");
    app.sees("×1").sees("T clear").sees("· unused").sees("add");

    let visible = app.runner.page.view.visible_pixels();
    assert!(visible.contains(Point::new(0, 0)));
    assert!(visible.contains(Point::new(31, 31)));

    let buffer = app.render(SCREEN_WIDTH, SCREEN_HEIGHT);
    let panel_cells = &buffer.content[FIRST_PANEL_ROW * usize::from(SCREEN_WIDTH)..];
    let swatch_cells = panel_cells.iter().filter(|cell| matches!(cell.bg, Color::Indexed(_)));
    let swatch_text: String = swatch_cells.map(|cell| cell.symbol()).collect();
    assert_eq!(swatch_text, " ".repeat(SWATCH_COUNT * CELLS_PER_SWATCH));
}

#[test]
fn a_pasted_list_of_colors_is_added_to_the_palette() {
    // A new picture has colours 0 to 16.
    let mut app = TestApp::new(".");
    app.keys("ctrl-n enter p");
    app.paste("#102030\n#405060\n").sees("Added 2 colours");
    assert_eq!(app.runner.hex(18), "405060");
}

#[test]
fn pasted_text_is_never_taken_for_keys() {
    let mut app = TestApp::new(".");
    app.paste(" :q!\r");
    app.keys(":").paste("pixel\r\x1b[2J\n").sees(":pixel  [2J");
    app.has_picture(".");
}

/// One step of a random test: pressing the keys of a binding, and drawing a frame.
#[derive(Debug)]
struct RandomStep {
    binding: Index,
    width: u16,
    height: u16,
    /// Whether Esc follows, which closes any dialog that the keys have opened.
    presses_esc: bool,
}

/// One step in eight has a tiny screen, and another one in eight ends with Esc.
fn random_step() -> impl Strategy<Value = RandomStep> {
    let parts = (any::<Index>(), 0..130u16, 0..30u16, 0..8);
    parts.prop_map(|(binding, width, height, kind)| match kind {
        0 => RandomStep { binding, width: width % 5, height: height % 5, presses_esc: false },
        1 => RandomStep { binding, width, height, presses_esc: true },
        _ => RandomStep { binding, width, height, presses_esc: false },
    })
}

/// The keys of each default binding, except those that start with Enter, which could make a
/// dialog write a file.
fn harmless_key_sequences() -> Vec<Vec<Key>> {
    let keymap = default_keymap();
    let mut sequences = Vec::new();
    for context in [Context::Canvas, Context::Palette] {
        for binding in keymap.active_bindings(context) {
            if binding.keys[0].code != KeyCode::Enter {
                sequences.push(binding.keys.clone());
            }
        }
    }
    sequences
}

#[test]
fn menus_mark_what_is_on_and_dim_what_does_not_apply() {
    let mut app = TestApp::new("12");
    app.run("snap; menu Effects");
    app.sees("✓ Snap to the grid").sees("  Wrap around").keys("esc");

    app.run("menu Edit");
    assert_eq!(Some(app.text_color("Redo")), theme::FAINT.fg);
    app.click_on("Paste in place").sees("nothing has been copied");
    app.run("copy; menu Edit");
    assert_eq!(app.text_color("Paste in place"), app.text_color("Clear"));
}

#[test]
fn the_corners_of_a_tiled_picture_are_marked_alike() {
    let mut app = TestApp::new("...... ...... ...... ......");
    app.run("zoom 2; wrap; goto 3 2");
    let buffer = app.render(SCREEN_WIDTH, SCREEN_HEIGHT);
    let view = &app.runner.page.view;
    let border = view.picture_dots().grown(Point::new(1, 1));
    let row = border.min.y as u16 / 2;
    let top_left = &buffer[(border.min.x as u16, row)];
    let top_right = &buffer[(border.max.x as u16, row)];
    assert_eq!(top_left, top_right);
    assert_ne!(top_left, &buffer[(border.min.x as u16 + 1, row)]);
}

#[test]
fn a_pasted_command_is_previewed() {
    let mut app = TestApp::new("12 34");
    app.keys(":").paste("piece rotate 90");
    assert!(app.runner.sketch.is_some());
}

#[test]
fn a_pending_sequence_survives_a_change_of_context() {
    let mut app = TestApp::new("12");
    // On the canvas `g` starts a sequence, and in the palette panel it is a whole one.
    app.keys("g").run("palette-panel");
    app.sees("cancel");
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_keys_at_any_size_draw_without_a_panic(
        steps in prop::collection::vec(random_step(), 1..40),
    ) {
        let mut app = TestApp::new("12. .34");
        let sequences = harmless_key_sequences();
        for step in steps {
            for &key in step.binding.get(&sequences) {
                app.handle(Input::Key(key));
            }

            let lines = app.lines(step.width, step.height);
            prop_assert_eq!(lines.len(), usize::from(step.height));

            if step.presses_esc {
                app.keys("esc");
            }
        }
    }
}
