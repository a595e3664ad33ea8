//! The tutorial: a few lessons, each of which ends when the user has done what it asks.

use super::repeat_state::Repeatable;
use super::script::Statement;
use super::{Command, Runner, table};
use crate::editor::tool::{Shape, Tool};
use crate::picture::{Point, Size};

/// At double size, this fits an 80×24 terminal.
pub const PICTURE_SIZE: Size = Size::fixed(36, 15);

/// The script that draws the picture that the lessons are about.
pub const PICTURE: &str = "palette preset greys16
    dac 0 5 7 22; dac 1 63 56 18; dac 2 12 34 20; dac 3 44 30 20; dac 4 48 12 14; dac 5 55 57 62; dac 6 8 6 10; dac 7 20 46 60
    dac 8 63 34 12; dac 9 32 52 24; dac 10 58 30 44; dac 11 28 18 46; dac 12 14 26 52; dac 13 26 27 32; dac 14 40 42 46; dac 15 63 63 63
    color 2; ellipse -12 11 48 30 filled; color 0
    stamp 22 4 ...44... ..4444.. .444444. 44444444 .333333. .3773663 .3773663 .3333663
    color 3; rect 23 8 23 11; color 0; stamp 29 9 0 0 2
    color 1; pixel 11 3; color 5; goto 15 7";

/// Where the star of the picture is, and its colour.
const STAR: Point = Point::new(11, 3);
const YELLOW: u8 = 1;

/// The number of the lesson that takes place in the palette panel.
pub const MIXING_LESSON: usize = 7;

pub struct Lesson {
    pub title: &'static str,
    /// What the user is asked to do. `{LINE}` is shown as the key that runs that command line.
    pub text: &'static str,
    /// Whether the user has done that, given the command that has just run.
    is_done: fn(&Runner, &Command) -> bool,
}

pub const LESSONS: &[Lesson] = &[
    Lesson {
        title: "Moving",
        text: "The brackets [ ] are the cursor. Move it onto the yellow star with the keys {move -1 0} {move 1 0} {move 0 -1} {move 0 1}. A number first repeats a key.",
        is_done: |runner, _| runner.editor.page.cursor() == STAR,
    },
    Lesson {
        title: "Colours",
        text: "Press {pick} to pick the star's colour. It shows at the bottom left; {color -1} and {color +1} step through the palette.",
        is_done: |runner, _| runner.editor.colors.foreground == YELLOW,
    },
    Lesson {
        title: "Painting",
        text: "Add three more stars: move to a free spot and press {apply}. A click works too, and {finish} keeps the pen down as you move.",
        is_done: |runner, _| runner.editor.page.bitmap().histogram()[usize::from(YELLOW)] > 3,
    },
    Lesson {
        title: "Undo",
        text: "Press {undo} to take the last one back, and {redo} to have it again. Everything can be undone, palette changes too.",
        is_done: |_, command| command.name == "redo",
    },
    Lesson {
        title: "Shapes",
        text: "Draw a moon: {tool filled-ellipse} takes the filled ellipse, {apply} sets one corner, and after moving, {apply} sets the other.",
        is_done: |runner, _| {
            matches!(
                runner.repeat.last_change,
                Some(Repeatable::Shape(Shape { tool: Tool::FilledEllipse, .. }))
            )
        },
    },
    Lesson {
        title: "Pieces",
        text: "Mirror the house: {select} at one corner, {select} again at the other, then {piece flip x}. Edits touch only the selection; {cancel} drops it.",
        is_done: |_, command| command.name == "piece flip",
    },
    Lesson {
        title: "The palette",
        text: "Move onto the sky, pick it with {pick}, and press {palette-panel} to open the palette.",
        is_done: |runner, _| runner.editor.palette_panel.is_open(),
    },
    Lesson {
        title: "Mixing",
        text: "Make it dawn: press {nudge r 1} a few times for more red, or {nudge r -1} for less. Then {cancel} closes the panel.",
        is_done: |runner, _| !runner.editor.palette_panel.is_open(),
    },
    Lesson {
        title: "Commands",
        text: "Every key runs a command, and you can type them: press {prompt}, type flip x, and press enter. Tab completes.",
        is_done: |_, command| command.name == "flip",
    },
    Lesson {
        title: "That is all",
        text: "{write} saves and {quit} quits. {menu} opens the menus, {commands} searches all commands, and {help} lists the keys.",
        is_done: |_, _| false,
    },
];

/// The tutorial's progress. It lasts while its page is open.
#[derive(Clone, Copy)]
pub(super) struct Tutorial {
    /// The id of the page with the tutorial's picture.
    pub page: u64,
    /// The current lesson, counted from 0.
    pub lesson: usize,
}

impl Runner {
    /// The number of the tutorial's lesson, while that is on.
    pub fn lesson(&self) -> Option<usize> {
        let Tutorial { page, lesson } = self.tutorial?;
        let is_page_open = self.editor.pages().any(|open| open.id() == page);
        if is_page_open && lesson < LESSONS.len() { Some(lesson) } else { None }
    }

    pub(super) fn next_lesson(&mut self) {
        if let Some(tutorial) = &mut self.tutorial {
            tutorial.lesson += 1;
        }
    }

    /// Goes on to the next lesson if the statement that has just run has completed this one.
    pub(super) fn follow_lesson(&mut self, statement: &Statement) {
        if let Some(number) = self.lesson()
            && let Ok(invocation) = table::find(statement)
            && (LESSONS[number].is_done)(self, invocation.command)
        {
            self.next_lesson();
        }
    }
}
