//! Drawing by coordinates. Without them, a shape's command works its tool at the cursor.

use super::tools::start_tool;
use crate::commands::declaration::{Counting, Group, ON_OFF, X, X0, X1, Y, Y0, Y1, action, field};
use crate::commands::script::{Arg, Args, Kind, Ramp, Switch, Syntax, Text, Value, keyword};
use crate::commands::{Command, Dialog, Result, ask, fail};
use crate::editor::tool::Tool;
use crate::editor::{Editor, Side};
use crate::paint::{Gradient, Mark, Piece, fill};
use crate::picture::{Bitmap, ColorRange, Point, Size};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "pixel",
        help: "Put the brush down once",
        args: {
            point: Option<Point> => X, Y;
        },
        run: |editor, point| draw_at(editor, Tool::Pen, point),
    },
    command! {
        name: "erase",
        help: "Put the brush down with the background colour",
        args: {
            point: Option<Point> => X, Y;
        },
        run: |editor, point| draw_at(editor, Tool::Eraser, point),
        actions: &[action(Group::Draw, 40, "Erase here")],
    },
    command! {
        name: "line",
        help: "Draw a line; with one point, from the cursor",
        args: {
            from: Option<Point> => X0, Y0;
            to: Option<Point> => X1, Y1;
        },
        run: |editor, from, to| draw_between(editor, Tool::Line, from, to),
    },
    command! {
        name: "rect",
        help: "Draw a rectangle between two corners",
        args: {
            from: Option<Point> => X0, Y0;
            to: Option<Point> => X1, Y1;
            filled: Option<Filled> => field("Style");
        },
        run: rect,
    },
    command! {
        name: "ellipse",
        help: "Draw the ellipse that fits between two corners",
        args: {
            from: Option<Point> => X0, Y0;
            to: Option<Point> => X1, Y1;
            filled: Option<Filled> => field("Style");
        },
        run: ellipse,
    },
    command! {
        name: "circle",
        help: "Draw a circle around a point",
        args: {
            center_and_radius: Option<(Point, i32)> => X, Y, field("Radius");
            filled: Option<Filled> => field("Style");
        },
        run: circle,
    },
    command! {
        name: "polyline",
        help: "Draw lines through the points",
        args: {
            points: Vec<Point> => field("Points").placeholder("X Y");
        },
        run: polyline,
    },
    command! {
        name: "polygon",
        help: "Draw a closed shape through the points",
        args: {
            points: Vec<Point> => field("Points").placeholder("X Y");
            filled: Option<Filled> => field("Style");
        },
        run: polygon,
    },
    command! {
        name: "curve",
        help: "Draw a Bézier curve from the first point to the last; three points make a \
               quadratic one",
        args: {
            points: Option<CurvePoints> =>
                field("X0"), field("Y0"), field("X1"), field("Y1"),
                field("X2"), field("Y2"), field("X3"), field("Y3");
        },
        run: curve,
    },
    command! {
        name: "fill",
        help: "Flood an area of one colour",
        args: {
            point: Option<Point> => X, Y;
        },
        run: |editor, point| draw_at(editor, Tool::Fill, point),
    },
    command! {
        name: "replace",
        help: "Paint over every pixel of these colours, or of the one under the cursor",
        args: {
            colors: Option<ColorRange> => field("Colours");
        },
        run: replace,
    },
    command! {
        name: "gradient",
        help: "Fill the selection, or the area at the first point, with a run of colours",
        args: {
            from: Point => X0, Y0;
            to: Point => X1, Y1;
            ramp: Option<Ramp> => field("Colours");
            radial: Option<Radial> => field("Style");
        },
        run: gradient,
    },
    command! {
        name: "gradient dither",
        help: "Dither between a gradient's colours",
        args: {
            switch: Switch => ON_OFF;
        },
        run: |editor: &mut Editor, switch: Switch| {
            switch.apply(&mut editor.settings.dither_gradients)
        },
        keeps_piece: true,
        on_when: |runner| runner.editor.settings.dither_gradients,
        actions: &[action(Group::Effects, 180, "Dither gradients")],
    },
    command! {
        name: "spray",
        help: "Spray one puff",
        args: {
            point: Option<Point> => X, Y;
        },
        run: |editor, point| draw_at(editor, Tool::Spray, point),
        counting: Counting::Repeats,
    },
    command! {
        name: "spray size",
        help: "Set the spray's radius and the drops in a puff",
        args: {
            radius: u32 =>
                field("Radius").default_from(|editor| editor.settings.spray.radius.to_string());
            drops: Option<u32> =>
                field("Drops").default_from(|editor| editor.settings.spray.drops.to_string());
        },
        run: set_spray_size,
        keeps_piece: true,
        actions: &[action(Group::Tools, 220, "Spray size…").with_form()],
    },
    command! {
        name: "text",
        help: "Write text; without any, type it with a preview",
        args: {
            corner: TextCorner => X, Y;
            text: Option<Text> => field("Text");
        },
        run: write_text,
        actions: &[action(Group::Tools, 190, "Text here…")],
    },
    command! {
        name: "stamp",
        help: "Paint rows of hexadecimal digits, added to the foreground index; `.` leaves a pixel",
        args: {
            corner: Point => X, Y;
            rows: StampRows => field("Rows");
        },
        run: stamp,
    },
];

keyword!(Filled = "filled");
keyword!(Radial = "radial");

/// Uses a tool that takes one point, by default at the cursor.
fn draw_at(editor: &mut Editor, tool: Tool, point: Option<Point>) -> Result {
    let point = point.unwrap_or(editor.page.cursor());
    draw_through(editor, tool, &[point])
}

/// Uses a tool that takes two points. A single point is the far end, from the cursor.
fn draw_between(
    editor: &mut Editor,
    tool: Tool,
    first: Option<Point>,
    second: Option<Point>,
) -> Result {
    match (first, second) {
        (Some(from), Some(to)) => draw_through(editor, tool, &[from, to]),
        (Some(to), None) => draw_through(editor, tool, &[editor.page.cursor(), to]),
        (None, _) => start_tool(editor, tool),
    }
}

/// Uses a tool with all its points, or without any, starts it at the cursor.
fn draw_through(editor: &mut Editor, tool: Tool, points: &[Point]) -> Result {
    if points.is_empty() {
        return start_tool(editor, tool);
    }
    Ok(editor.draw(tool, points, Side::Foreground)?)
}

/// Paints a mark in the foreground colour, with the effects and within the selection.
fn paint_mark(editor: &mut Editor, mark: &Mark) -> Result {
    let patch = editor.paint_context().painter(Side::Foreground).paint(mark);
    Ok(editor.page.paint(patch)?)
}

fn rect(
    editor: &mut Editor,
    from: Option<Point>,
    to: Option<Point>,
    filled: Option<Filled>,
) -> Result {
    let tool = if filled.is_some() { Tool::FilledRect } else { Tool::Rect };
    draw_between(editor, tool, from, to)
}

fn ellipse(
    editor: &mut Editor,
    from: Option<Point>,
    to: Option<Point>,
    filled: Option<Filled>,
) -> Result {
    let tool = if filled.is_some() { Tool::FilledEllipse } else { Tool::Ellipse };
    draw_between(editor, tool, from, to)
}

fn circle(
    editor: &mut Editor,
    center_and_radius: Option<(Point, i32)>,
    filled: Option<Filled>,
) -> Result {
    let tool = if filled.is_some() { Tool::FilledCircle } else { Tool::Circle };
    let Some((center, radius)) = center_and_radius else { return start_tool(editor, tool) };
    if radius < 0 {
        return fail("a radius cannot be negative");
    }
    draw_through(editor, tool, &[center, center + Point::new(radius, 0)])
}

fn polyline(editor: &mut Editor, points: Vec<Point>) -> Result {
    draw_through(editor, Tool::Polyline, &points)
}

fn polygon(editor: &mut Editor, points: Vec<Point>, filled: Option<Filled>) -> Result {
    let tool = if filled.is_some() { Tool::FilledPolygon } else { Tool::Polygon };
    draw_through(editor, tool, &points)
}

/// The three points of a quadratic curve, or the four of a cubic one, from start to end.
type CurvePoints = (Point, Point, Point, Option<Point>);

fn curve(editor: &mut Editor, points: Option<CurvePoints>) -> Result {
    // The tool takes the two ends first, and then the two points that bend the curve.
    let tool_points = match points {
        None => return start_tool(editor, Tool::Curve),
        Some((start, first_bend, second_bend, Some(end))) => [start, end, first_bend, second_bend],
        // A quadratic curve is the cubic one whose bends lie two thirds of the way to its one bend.
        Some((start, bend, end, None)) => {
            [start, end, two_thirds(start, bend), two_thirds(end, bend)]
        }
    };
    draw_through(editor, Tool::Curve, &tool_points)
}

/// The point that is two thirds of the way from one to another.
fn two_thirds(from: Point, to: Point) -> Point {
    let along = |from: i32, to: i32| ((f64::from(from) + 2.0 * f64::from(to)) / 3.0).round() as i32;
    Point::new(along(from.x, to.x), along(from.y, to.y))
}

fn replace(editor: &mut Editor, colors: Option<ColorRange>) -> Result {
    let Some(colors) = colors else { return draw_at(editor, Tool::Replace, None) };
    let area = fill::matching(editor.page.bitmap(), colors);
    paint_mark(editor, &Mark::Area(area))
}

fn gradient(
    editor: &mut Editor,
    from: Point,
    to: Point,
    ramp: Option<Ramp>,
    radial: Option<Radial>,
) -> Result {
    let is_radial = radial.is_some();
    let Some(ramp) = ramp else {
        let tool = if is_radial { Tool::RadialGradient } else { Tool::Gradient };
        return draw_through(editor, tool, &[from, to]);
    };
    let dithered = editor.settings.dither_gradients;
    let gradient = Gradient {
        from,
        to,
        first_color: ramp.from,
        last_color: ramp.to,
        radial: is_radial,
        dithered,
    };
    let mark = editor.paint_context().gradient_mark(gradient, editor.page.bounds());
    paint_mark(editor, &mark)
}

fn set_spray_size(editor: &mut Editor, radius: u32, drops: Option<u32>) -> Result {
    const MAX_RADIUS: u32 = 4096;
    const MAX_DROPS: u32 = 10_000;

    let spray = &mut editor.settings.spray;
    let drops = drops.unwrap_or(spray.drops);
    if radius > MAX_RADIUS || !(1..=MAX_DROPS).contains(&drops) {
        return fail(format!(
            "the radius goes up to {MAX_RADIUS}, and the drops from 1 to {MAX_DROPS}"
        ));
    }
    spray.radius = radius;
    spray.drops = drops;
    Ok(())
}

/// Where text goes, if that is given. Text may itself start with numbers, so two count as the
/// corner only if more words follow them.
struct TextCorner(Option<Point>);

impl Arg for TextCorner {
    fn read(args: &mut Args) -> Result<Self> {
        let starts_with_point = Point::read(&mut args.clone()).is_ok();
        if starts_with_point && args.remaining() > 2 {
            return Ok(Self(Some(Point::read(args)?)));
        }
        Ok(Self(None))
    }

    fn syntax() -> Syntax {
        Option::<Point>::syntax()
    }
}

fn write_text(editor: &mut Editor, TextCorner(corner): TextCorner, text: Option<Text>) -> Result {
    let Some(Text(text)) = text else { return ask(Dialog::Text) };
    let corner = corner.unwrap_or(editor.page.cursor());
    let patch = editor.paint_context().text_patch(&text, corner)?;
    Ok(editor.page.paint(patch)?)
}

/// The rows of a stamp, with spaces between them.
struct StampRows(String);

impl Arg for StampRows {
    fn read(args: &mut Args) -> Result<Self> {
        let Text(rows) = Text::read(args)?;
        Ok(Self(rows))
    }

    fn syntax() -> Syntax {
        Value { repeats: true, ..Value::new(Kind::Words).shown_as("ROW") }.into()
    }
}

/// Stands for a pixel that a stamp leaves alone. No hexadecimal digit has this value.
const STAMP_GAP: u8 = 16;

fn stamp(editor: &mut Editor, corner: Point, StampRows(text): StampRows) -> Result {
    let rows: Vec<Vec<u8>> = text.split_whitespace().map(parse_stamp_row).collect::<Result<_>>()?;
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let size = Size::new(width as u32, rows.len() as u32)?;
    let digits = Bitmap::from_fn(size, |point| {
        let row = &rows[point.y as usize];
        row.get(point.x as usize).copied().unwrap_or(STAMP_GAP)
    });

    let mut piece = Piece::from_bitmap(digits, Some(STAMP_GAP));
    for digit in piece.bitmap_mut().pixels_mut() {
        *digit = digit.wrapping_add(editor.colors.foreground);
    }
    paint_mark(editor, &Mark::Piece(&piece, corner))
}

fn parse_stamp_row(row: &str) -> Result<Vec<u8>> {
    let parse_digit = |character: char| match character.to_digit(16) {
        Some(digit) => Ok(digit as u8),
        None if character == '.' => Ok(STAMP_GAP),
        None => fail("rows are made of 0 to 9, a to f, and dots"),
    };
    row.chars().map(parse_digit).collect()
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn circles_and_curves_are_drawn_and_a_colour_is_replaced() {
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
        editor.run("select 0 0 0 0").interactive();
        assert!(editor.run("goto 0 0; apply").messages.is_empty());
        assert!(editor.run("goto 2 0; apply").first_message().contains("outside the selection"));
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
            let mut editor = editor(&"......... ".repeat(9));
            editor.run("spray size 2 500; spray 4 4");
            editor.page.bitmap().clone()
        };
        // So many drops cover all 21 pixels of the circle.
        assert_eq!(sprayed().histogram()[1], 21);
        assert_eq!(sprayed(), sprayed());
    }

    #[test]
    fn text_and_stamps_are_painted() {
        editor(&"........ ".repeat(4))
            .run("text 1 -3 L")
            .shows("..11.... ..11...1 ..11..11 .1111111");
        editor("999 999").run("color 2; stamp 1 0 0. .a").shows("929 99c");
    }
}
