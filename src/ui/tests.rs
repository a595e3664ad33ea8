//! Tests that read "this picture, these keys, that screen".

use proptest::prelude::*;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::*;
use crate::commands::testing::editor;
use crate::keys::KeyCode;
use crate::testing::seeded;

fn app(art: &str) -> App {
    let mut editor = editor(art);
    editor.set_policy(crate::editor::Policy::INTERACTIVE);
    App::new(editor, Keymap::load(Some("default".as_ref())).unwrap())
}

impl App {
    /// Presses keys by name; a word that names no key is typed.
    fn keys(&mut self, names: &str) -> &mut Self {
        for name in names.split(' ') {
            let typed = || name.chars().map(|c| KeyCode::Char(c).into()).collect();
            name.parse()
                .map_or_else(|_| typed(), |key| vec![key])
                .into_iter()
                .for_each(|key| self.handle(Input::Key(key)));
        }
        self
    }

    fn lines(&mut self, width: u16, height: u16) -> Vec<String> {
        let mut buffer = Buffer::empty(Rect::new(0, 0, width, height));
        self.draw(&mut buffer);
        buffer
            .area
            .rows()
            .map(|row| row.positions().map(|at| buffer[at].symbol()).collect())
            .collect()
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        let screen = self.lines(80, 24).join("\n");
        assert!(screen.contains(text), "no “{text}” in\n{screen}");
        self
    }

    fn mouse(&mut self, action: MouseAction, column: u16, row: u16) -> &mut Self {
        self.lines(80, 24);
        self.handle(Input::Mouse(Mouse {
            action,
            column,
            row,
            within: None,
            modifiers: crate::keys::KeyModifiers::NONE,
        }));
        self
    }

    #[track_caller]
    fn click_on(&mut self, text: &str) -> &mut Self {
        let lines = self.sees(text).lines(80, 24);
        let (row, before) = (0..)
            .zip(&lines)
            .find_map(|(row, line)| Some((row, line.split_once(text)?.0)))
            .unwrap();
        let column = before.chars().count() as u16;
        self.mouse(MouseAction::Press(Button::Left), column, row).mouse(
            MouseAction::Release,
            column,
            row,
        )
    }
}

#[test]
fn counts_and_the_pen() {
    app("..... .....").keys("enter 3 l j esc h").sees("(2, 1)").runner.shows("1111. ...1.");
}

#[test]
fn a_typed_value_sets_the_active_slider() {
    let mut app = app("2");
    app.keys("i p tab 1 0 enter r").sees("G  10");
    assert_eq!(app.runner.hex(2), "042800");
}

#[test]
fn the_command_line_completes_and_remembers() {
    let mut app = app("...");
    app.keys(": pix tab enter l : up enter").runner.shows("11.");
    app.keys(": fil")
        .sees("Flood an area")
        .keys("esc : nonsense enter")
        .sees("unknown command “nonsense”");
}

#[test]
fn the_mode_picker_filters_and_takes_any_size() {
    let mut app = app(".");
    app.keys("T m 360x48").sees("360×480").keys("down enter").sees("untitled* 360×480 Mode X");
    app.keys(": mode enter 33x7 enter").sees("untitled* 33×7");
}

#[test]
fn quitting_asks_about_changes() {
    let mut app = app(".");
    app.keys("space q").sees("untitled has unsaved changes").keys("esc q y").sees("Save in");
    assert!(!app.keys("esc").runner.is_quitting());
    assert!(app.keys("q").click_on("discard").runner.is_quitting());
}

#[test]
fn help_and_hints_follow_the_keymap() {
    let file = crate::store::SettingsFile {
        path: "".into(),
        text: "[canvas]\nf7 = 'undo'\nf8 = 'help'\n'z z' = 'color 3'".into(),
    };
    let mut app = App::new(editor("."), Keymap::from_file(&file, 0).unwrap());
    app.sees("f7 undo")
        .keys("z")
        .sees("z  color 3")
        .keys("esc f8")
        .sees("f7             Undo")
        .sees("z z            color 3");
}

#[test]
fn the_mouse_reaches_both_halves_of_a_cell_and_the_palette() {
    let mut app = app("... ... ... ...");
    let (left, right) = (MouseAction::Press(Button::Left), MouseAction::Press(Button::Right));
    app.mouse(left, 38, 8).mouse(MouseAction::Drag, 40, 8).mouse(MouseAction::Release, 40, 8);
    app.mouse(right, 15, 20).click_on("mouse ▀").mouse(right, 39, 9).mouse(
        MouseAction::Release,
        39,
        9,
    );
    app.runner.shows("111 ... ... .2.");
}

#[test]
fn text_is_previewed_and_then_written() {
    let mut app = app(&"........ ".repeat(2));
    app.keys("t L");
    assert!(app.runner.preview().is_some_and(|patch| patch.region().points().count() == 6));
    app.runner.shows("........ ........");
    app.keys("right enter").runner.shows(".1111... ..11....");
}

#[test]
fn a_prefix_key_lists_what_can_follow_and_effects_show_in_the_status_line() {
    app("....").keys("s").sees("m  Symmetry").keys("m s d").sees("sieve symmetry x");
}

#[test]
fn macros_and_marks_take_a_letter_and_a_count() {
    app("......").keys("M a Q x space 2 l Q 2 @ x ' a").sees("(0, 0)").runner.shows("1.1.1.");
}

#[test]
fn menus_and_the_command_list_reach_what_has_no_key_yet() {
    let mut app = app("12.");
    app.click_on("Picture").click_on("Flip all left-right").runner.shows(".21");
    app.keys("ctrl-p borders").sees("Crop away borders").keys("enter").runner.shows("21");
}

#[test]
fn layers_and_frames_get_a_row_only_when_there_are_several() {
    let mut app = app("1.");
    assert!(
        !app.lines(80, 24).iter().any(|line| line.contains("Layer ") || line.contains("Frame "))
    );
    app.keys("; a A a l space A o")
        .sees("Layer 1  Layer 2")
        .sees("Frame   1  2")
        .click_on("hide")
        .sees("Layer 2 (hidden)");
    app.keys("<").runner.shows("1.");
}

#[test]
fn a_click_before_the_next_frame_hits_what_that_frame_will_show() {
    let mut app = app(".");
    app.keys("m").sees("Start screen").keys("esc : start enter");
    app.handle(Input::Mouse(Mouse {
        action: MouseAction::Press(Button::Left),
        column: 6,
        row: 3,
        within: None,
        modifiers: crate::keys::KeyModifiers::NONE,
    }));
    app.sees("Start a picture");
}

#[test]
fn the_pointer_has_a_readout_and_leads_shapes_without_moving_the_cursor() {
    let mut app = app("..7 ... ... ...");
    app.keys("/ space")
        .mouse(MouseAction::Move, 40, 8)
        .sees("2,0 #7")
        .sees("3 px 0°")
        .sees("(0, 0)");
    app.keys("space").runner.shows("111 ... ... ...");
}

#[test]
fn a_click_on_averaged_pixels_zooms_in_and_paints_nothing() {
    let mut app = app(".");
    app.run("new 640 400; zoom fit");
    app.mouse(MouseAction::Press(Button::Left), 40, 8)
        .mouse(MouseAction::Release, 40, 8)
        .sees("×1");
    assert!(!app.runner.page.is_modified());
}

#[test]
fn a_turn_is_previewed_in_its_form_and_given_up_with_it() {
    let mut app = app("... 111 ...");
    app.keys("T r 90");
    assert_eq!(app.runner.preview().unwrap().get(Point::new(1, 0)), Some(1));
    assert!(app.keys("esc").runner.preview().is_none());
    app.keys("T r 85 right enter").runner.shows(".1. .1. .1.");
    app.keys("T R 0x0 enter").sees("has no pixels").keys("esc Z").sees("Z does nothing here");
}

#[test]
fn the_panel_leaves_a_sprite_whole_and_its_swatches_bare() {
    let mut app = app(".");
    app.keys("ctrl-n enter p").sees("×1").sees("T clear").sees("· unused").sees("add");
    assert!(app.runner.page.view.visible().contains(Point::new(31, 31)));
    assert!(app.runner.page.view.visible().contains(Point::default()));
    let mut buffer = Buffer::empty(Rect::new(0, 0, 80, 24));
    app.draw(&mut buffer);
    let swatches = buffer.content[17 * 80..]
        .iter()
        .filter(|cell| matches!(cell.bg, ratatui::style::Color::Indexed(_)));
    assert_eq!(swatches.map(|cell| cell.symbol()).collect::<String>(), " ".repeat(17 * 8));
    app.handle(Input::Paste("#102030\n#405060\n".into()));
    assert_eq!(app.sees("Added 2 colours").runner.hex(18), "405060");
}

#[test]
fn pasted_text_is_never_keys() {
    let mut app = app(".");
    app.handle(Input::Paste(" :q!\r".into()));
    app.keys(":").handle(Input::Paste("pixel\r\x1b[2J\n".into()));
    app.sees(":pixel  [2J").runner.shows(".");
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_keys_at_any_size_draw_without_a_panic(
        steps in prop::collection::vec((any::<prop::sample::Index>(), 0..130u16, 0..30u16, 0..8), 1..40),
    ) {
        let mut app = app("12. .34");
        // Enter could make a dialog write a file.
        let harmless = |binding: &&crate::keys::keymap::Binding| binding.keys[0].code != KeyCode::Enter;
        let contexts = [crate::keys::keymap::Context::Canvas, crate::keys::keymap::Context::Palette];
        let bindings: Vec<Vec<Key>> = contexts.iter().flat_map(|&context| app.keymap.active(context).filter(harmless)).map(|binding| binding.keys.clone()).collect();
        for (choice, width, height, kind) in steps {
            choice.get(&bindings).iter().for_each(|&key| app.handle(Input::Key(key)));
            let (width, height) = if kind == 0 { (width % 5, height % 5) } else { (width, height) };
            prop_assert_eq!(app.lines(width, height).len(), usize::from(height));
            if kind == 1 {
                app.keys("esc");
            }
        }
    }
}
