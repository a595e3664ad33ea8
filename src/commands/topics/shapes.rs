//! Drawing by coordinates. Without them, a shape's command works its tool at the cursor.

use strum::{EnumString, VariantNames};

use super::tools::start;
use super::{Command, Counting};
use crate::commands::script::{Arg, Args, Switch, Text, keywords};
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::editor::Side;
use crate::editor::tool::Tool;
use crate::paint::{Gradient, Mark, fill};
use crate::picture::{ColorRange, Point};

pub const COMMANDS: &[Command] = &[
    command!("pixel", "[X Y]", "Put the brush down once", |editor: &mut Editor, at| at_point(
        editor,
        Tool::Pen,
        at
    )),
    command!(
        "erase",
        "[X Y]",
        "Put the brush down with the background colour",
        |editor: &mut Editor, at| { at_point(editor, Tool::Eraser, at) }
    ),
    command!(
        "line",
        "[X0 Y0] [X1 Y1]",
        "Draw a line; with one point, from the cursor",
        |editor: &mut Editor, ends| between(editor, Tool::Line, ends)
    ),
    command!("rect", "[X0 Y0] [X1 Y1] [filled]", "Draw a rectangle between two corners", rect),
    command!(
        "ellipse",
        "[X0 Y0] [X1 Y1] [filled]",
        "Draw the ellipse that fits between two corners",
        ellipse
    ),
    command!("circle", "[X Y RADIUS] [filled]", "Draw a circle around a point", circle),
    command!(
        "polyline",
        "[X Y ...]",
        "Draw lines through the points",
        |editor: &mut Editor, points| through(editor, Tool::Polyline, points)
    ),
    command!("polygon", "[X Y ...] [filled]", "Draw a closed shape through the points", polygon),
    command!(
        "curve",
        "[X0 Y0 X1 Y1 X2 Y2 X3 Y3]",
        "Draw a Bézier curve from the first point to the last; three points make a quadratic one",
        curve
    ),
    command!("fill", "[X Y]", "Flood an area of one colour", |editor: &mut Editor, at| at_point(
        editor,
        Tool::Fill,
        at
    )),
    command!(
        "replace",
        "[A-B]",
        "Paint over every pixel of these colours, or of the one under the cursor",
        replace
    ),
    command!(
        "gradient",
        "X0 Y0 X1 Y1 [A-B] [radial]",
        "Fill the selection, or the area at the first point, with a run of colours",
        gradient
    ),
    command!(
        "gradient dither",
        "[on|off]",
        "Dither between a gradient's colours",
        |editor: &mut Editor, switch: Switch| switch.apply(&mut editor.settings.dither_gradients)
    )
    .keeps_piece(),
    command!("spray", "[X Y]", "Spray one puff", |editor: &mut Editor, at| at_point(
        editor,
        Tool::Spray,
        at
    ))
    .repeats(),
    command!(
        "spray size",
        "RADIUS [DROPS]",
        "Set the spray's radius and the drops in a puff",
        spray_size
    )
    .keeps_piece(),
    command!("text", "[X Y] [TEXT]", "Write text; without any, type it with a preview", text),
    command!(
        "stamp",
        "X Y ROW ...",
        "Paint rows of hexadecimal digits, added to the foreground index; `.` leaves a pixel",
        stamp
    ),
];

#[derive(Clone, Copy, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Filled {
    Filled,
}

#[derive(Clone, Copy, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Radial {
    Radial,
}

keywords!(Filled, Radial);

type Ends = (Option<Point>, Option<Point>);

fn at_point(editor: &mut Editor, tool: Tool, at: Option<Point>) -> Result {
    Ok(editor.draw(tool, &[at.unwrap_or(editor.page.cursor())], Side::Foreground)?)
}

fn through(editor: &mut Editor, shape: Tool, points: Vec<Point>) -> Result {
    if points.is_empty() {
        start(editor, shape)
    } else {
        Ok(editor.draw(shape, &points, Side::Foreground)?)
    }
}

fn between(editor: &mut Editor, shape: Tool, ends: Ends) -> Result {
    let points = match ends {
        (Some(from), Some(to)) => vec![from, to],
        (Some(to), None) => vec![editor.page.cursor(), to],
        _ => Vec::new(),
    };
    through(editor, shape, points)
}

fn rect(editor: &mut Editor, (ends, filled): (Ends, Option<Filled>)) -> Result {
    between(editor, filled.map_or(Tool::Rect, |_| Tool::FilledRect), ends)
}

fn ellipse(editor: &mut Editor, (ends, filled): (Ends, Option<Filled>)) -> Result {
    between(editor, filled.map_or(Tool::Ellipse, |_| Tool::FilledEllipse), ends)
}

fn circle(editor: &mut Editor, (given, filled): (Option<(Point, i32)>, Option<Filled>)) -> Result {
    if given.is_some_and(|(_, radius)| radius < 0) {
        return crate::commands::fail("a radius cannot be negative");
    }
    let points = given.map(|(center, radius)| vec![center, center + Point::new(radius, 0)]);
    through(editor, filled.map_or(Tool::Circle, |_| Tool::FilledCircle), points.unwrap_or_default())
}

fn polygon(editor: &mut Editor, (points, filled): (Vec<Point>, Option<Filled>)) -> Result {
    through(editor, filled.map_or(Tool::Polygon, |_| Tool::FilledPolygon), points)
}

fn curve(editor: &mut Editor, given: Option<(Point, Point, Point, Option<Point>)>) -> Result {
    let two_thirds = |from: Point, to: Point| {
        let along =
            |from: i32, to: i32| ((f64::from(from) + 2.0 * f64::from(to)) / 3.0).round() as i32;
        Point::new(along(from.x, to.x), along(from.y, to.y))
    };
    let points = given.map(|given| match given {
        (start, first, second, Some(end)) => vec![start, end, first, second],
        (start, bend, end, None) => {
            vec![start, end, two_thirds(start, bend), two_thirds(end, bend)]
        }
    });
    through(editor, Tool::Curve, points.unwrap_or_default())
}

fn paint(editor: &mut Editor, mark: &Mark) -> Result {
    Ok(editor.page.paint(editor.paint_context().painter(Side::Foreground).paint(mark))?)
}

fn replace(editor: &mut Editor, colors: Option<ColorRange>) -> Result {
    match colors {
        Some(colors) => paint(editor, &Mark::Area(fill::matching(editor.page.bitmap(), colors))),
        None => at_point(editor, Tool::Replace, None),
    }
}

/// `A-B` with its direction.
#[derive(Clone, Copy)]
pub(super) struct Ramp(pub u8, pub u8);

impl Ramp {
    pub fn indices(self) -> impl Iterator<Item = u8> {
        let Self(from, to) = self;
        (0..=from.abs_diff(to)).map(move |step| if from < to { from + step } else { from - step })
    }
}

impl Arg for Ramp {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("colours such as 16-31 or 31-16", |word| {
            let (from, to) = word.split_once('-').unwrap_or((word, word));
            Some(Self(from.parse().ok()?, to.parse().ok()?))
        })
    }

    fn starts(word: &str) -> bool {
        ColorRange::starts(word)
    }
}

fn gradient(
    editor: &mut Editor,
    (from, to, ramp, radial): (Point, Point, Option<Ramp>, Option<Radial>),
) -> Result {
    let Some(Ramp(first, last)) = ramp else {
        return through(
            editor,
            radial.map_or(Tool::Gradient, |_| Tool::RadialGradient),
            vec![from, to],
        );
    };
    let gradient = Gradient {
        from,
        to,
        colors: (first, last),
        radial: radial.is_some(),
        dithered: editor.settings.dither_gradients,
    };
    paint(editor, &editor.paint_context().gradient_mark(gradient, editor.page.bitmap().bounds()))
}

fn spray_size(editor: &mut Editor, (radius, flow): (u32, Option<u32>)) -> Result {
    let flow = flow.unwrap_or(editor.settings.spray.drops);
    if radius > 4096 || !(1..=10_000).contains(&flow) {
        return fail("the radius goes up to 4096, and the drops from 1 to 10000");
    }
    (editor.settings.spray.radius, editor.settings.spray.drops) = (radius, flow);
    Ok(())
}

/// Text may start with a number, so a place counts only if it is whole and text follows.
struct Placed(Option<Point>, Option<Text>);

impl Arg for Placed {
    fn read(args: &mut Args) -> Result<Self> {
        let is_placed = args.remaining() > 2 && Point::read(&mut args.clone()).is_ok();
        Ok(Self(if is_placed { Some(Point::read(args)?) } else { None }, Arg::read(args)?))
    }
}

fn text(editor: &mut Editor, Placed(at, text): Placed) -> Result {
    let Some(Text(text)) = text else {
        return ask(Dialog::Text);
    };
    Ok(editor
        .page
        .paint(editor.paint_context().text_patch(&text, at.unwrap_or(editor.page.cursor()))?)?)
}

fn stamp(editor: &mut Editor, (corner, Text(art)): (Point, Text)) -> Result {
    const SKIP: u8 = 16;
    let digit =
        |c: char| if c == '.' { Some(SKIP) } else { c.to_digit(16).map(|digit| digit as u8) };
    let Some(rows) = art
        .split_whitespace()
        .map(|row| row.chars().map(digit).collect())
        .collect::<Option<Vec<Vec<u8>>>>()
    else {
        return fail("rows are made of 0 to 9, a to f, and dots");
    };
    let size = crate::picture::Size::new(
        rows.iter().map(Vec::len).max().unwrap_or(0) as u32,
        rows.len() as u32,
    )?;
    let digits = crate::picture::Bitmap::from_fn(size, |point| {
        *rows[point.y as usize].get(point.x as usize).unwrap_or(&SKIP)
    });
    let mut piece = crate::paint::Piece::from_bitmap(digits, Some(SKIP));
    piece
        .bitmap
        .pixels_mut()
        .iter_mut()
        .for_each(|digit| *digit = digit.wrapping_add(editor.colors.foreground));
    paint(editor, &Mark::Piece(&piece, corner))
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn circles_curves_and_replacing() {
        let mut editor = editor("..... ..... ..... ..... .....");
        editor.run("circle 2 2 2").shows(".111. 1...1 1...1 1...1 .111.");
        editor
            .run("color 2; curve 0 4 2 0 4 4; color 3; replace 1")
            .shows(".333. 3...3 3.2.3 32.23 23332");
    }

    #[test]
    fn paint_that_cannot_land_says_why() {
        let mut editor = editor("...");
        assert_eq!(editor.error("circle 1 1 -3"), "a radius cannot be negative");
        editor.run("select 0 0 0 0").set_policy(crate::editor::Policy::INTERACTIVE);
        assert!(editor.run("goto 0 0; apply").messages.is_empty());
        assert!(editor.run("goto 2 0; apply").messages[0].text.contains("outside the selection"));
    }

    #[test]
    fn gradients_fill_the_area_or_the_selection() {
        editor("....9. ....9.").run("gradient 0 0 3 0 4-1").shows("43219. 43219.");
        editor("..... .....").run("gradient 0 0 4 0 0-1").shows("...11 ..111");
        editor(".9...")
            .run("select 0 0 3 0; gradient dither off; range 1-3; gradient 2 0 0 0 radial")
            .shows("3212.");
    }

    #[test]
    fn spray_stays_in_its_circle_and_is_the_same_every_time() {
        let sprayed = || {
            editor(&"......... ".repeat(9)).run("spray size 2 500; spray 4 4").page.bitmap().clone()
        };
        assert_eq!((sprayed().histogram()[1], sprayed()), (21, sprayed()));
    }

    #[test]
    fn text_and_stamps() {
        editor(&"........ ".repeat(4))
            .run("text 1 -3 L")
            .shows("..11.... ..11...1 ..11..11 .1111111");
        editor("999 999").run("color 2; stamp 1 0 0. .a").shows("929 99c");
    }
}
