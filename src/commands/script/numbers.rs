//! The types of argument that are written as numbers: points, sizes, ranges, steps and factors.

use super::{Arg, Args, Kind, Syntax, Value};
use crate::commands::{Result, fail};
use crate::paint::Angle;
use crate::picture::{ColorRange, FrameRange, Point, Size};

fn starts_with_digit(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit())
}

fn starts_with_sign(word: &str) -> bool {
    word.starts_with(['+', '-'])
}

fn looks_like_number(word: &str) -> bool {
    starts_with_digit(word) || starts_with_sign(word)
}

/// The two ends of `A-B`. A word without a dash is both ends.
fn range_ends(word: &str) -> (&str, &str) {
    word.split_once('-').unwrap_or((word, word))
}

/// Makes a type of number an argument. A form steps it from `$min` to `$max`.
macro_rules! number {
    ($number:ty, $expected:literal, $min:expr, $max:expr) => {
        impl Arg for $number {
            fn read(args: &mut Args) -> Result<Self> {
                args.word($expected, |word| word.parse().ok())
            }

            fn syntax() -> Syntax {
                Value::new(Kind::Number { min: $min, max: $max, step: 1 }).into()
            }

            fn starts_with(word: &str) -> bool {
                looks_like_number(word)
            }
        }
    };
}

number!(u8, "a number from 0 to 255", 0, 255);
number!(u32, "a number from 0 up", 0, i32::MAX);
number!(i32, "a whole number", i32::MIN, i32::MAX);
number!(f64, "a number", i32::MIN, i32::MAX);

/// `X Y`, which is two fields.
impl Arg for Point {
    fn read(args: &mut Args) -> Result<Self> {
        let x = i32::read(args)?;
        let y = i32::read(args)?;
        Ok(Self::new(x, y))
    }

    fn syntax() -> Syntax {
        <(i32, i32)>::syntax()
    }

    fn starts_with(word: &str) -> bool {
        looks_like_number(word)
    }
}

/// `W H` or `WxH`, which is one field.
impl Arg for Size {
    fn read(args: &mut Args) -> Result<Self> {
        let is_one_word = args.peek().is_some_and(|word| word.contains(['x', 'X', '×']));
        if is_one_word {
            // A size has errors of its own, which say more than that a size was expected.
            let word = args.word("a size", |word| Some(word.to_owned()))?;
            return Ok(word.parse()?);
        }
        let width = args.word("a width", |word| word.parse().ok())?;
        let height = args.word("a height", |word| word.parse().ok())?;
        Ok(Self::new(width, height)?)
    }

    fn syntax() -> Syntax {
        Value::new(Kind::Size).shown_as("W H").into()
    }

    fn starts_with(word: &str) -> bool {
        looks_like_number(word)
    }
}

/// A size as one word of a command.
pub fn size_word(size: Size) -> String {
    format!("{}x{}", size.width(), size.height())
}

impl Arg for Angle {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("an angle in degrees", |word| {
            let degrees: f64 = word.parse().ok()?;
            degrees.is_finite().then(|| Self::degrees(degrees))
        })
    }

    fn syntax() -> Syntax {
        let kind = Kind::Number { min: -360, max: 360, step: 5 };
        Value::new(kind).shown_as("DEGREES").or_keywords(&["90", "180", "270"]).into()
    }
}

/// `A-B`, or a single index.
impl Arg for ColorRange {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("colours from 0 to 255, such as 16-31", |word| {
            let (first, last) = range_ends(word);
            Some(Self::new(first.parse().ok()?, last.parse().ok()?))
        })
    }

    fn syntax() -> Syntax {
        Value::new(Kind::Words).shown_as("A-B").into()
    }

    fn starts_with(word: &str) -> bool {
        starts_with_digit(word)
    }
}

/// A run of colours, `A-B`. Unlike a [`ColorRange`], it may go downwards.
#[derive(Clone, Copy)]
pub struct Ramp {
    pub from: u8,
    pub to: u8,
}

impl Ramp {
    pub fn indices(self) -> Vec<u8> {
        if self.from <= self.to {
            (self.from..=self.to).collect()
        } else {
            (self.to..=self.from).rev().collect()
        }
    }
}

impl Arg for Ramp {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("colours such as 16-31 or 31-16", |word| {
            let (from, to) = range_ends(word);
            Some(Self { from: from.parse().ok()?, to: to.parse().ok()? })
        })
    }

    fn syntax() -> Syntax {
        ColorRange::syntax()
    }

    fn starts_with(word: &str) -> bool {
        starts_with_digit(word)
    }
}

/// `A-B` or a single frame, counted from 1.
impl Arg for FrameRange {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("frames such as 2-5", |word| {
            let (first, last) = range_ends(word);
            Some(Self::new(index_of_number(first)?, index_of_number(last)?))
        })
    }

    fn syntax() -> Syntax {
        Value::new(Kind::Words).shown_as("A-B").into()
    }

    fn starts_with(word: &str) -> bool {
        starts_with_digit(word)
    }
}

/// The index, from 0, of a frame or a layer that the user counts from 1.
fn index_of_number(word: &str) -> Option<usize> {
    word.parse::<usize>().ok()?.checked_sub(1)
}

/// A number from 0 to 255, or a step from the present one such as `+1`.
#[derive(Clone, Copy)]
pub enum ByteOrStep {
    Exactly(u8),
    Step(i32),
}

impl Arg for ByteOrStep {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("a number from 0 to 255, or a step such as +1", |word| {
            if starts_with_sign(word) {
                word.parse().ok().map(Self::Step)
            } else {
                word.parse().ok().map(Self::Exactly)
            }
        })
    }

    fn syntax() -> Syntax {
        Value::new(Kind::Number { min: 0, max: 255, step: 1 }).shown_as("N|+N|-N").into()
    }
}

/// A frame or a layer: by its number from 1, or by a step from the current one such as `+1`.
#[derive(Clone, Copy)]
pub enum Position {
    /// The index, counted from 0.
    Index(usize),
    Step(i32),
}

impl Position {
    /// Refuses an index beyond `count` frames or layers, which the error calls by `noun`.
    pub fn check_index(index: usize, count: usize, noun: &str) -> Result {
        if index >= count {
            return fail(format!("there is no {noun} {}; the last is {count}", index + 1));
        }
        Ok(())
    }

    /// The index among `count` frames or layers, which the error calls by `noun`. Steps go around.
    pub fn resolve(self, current: usize, count: usize, noun: &str) -> Result<usize> {
        match self {
            Self::Index(index) => {
                Self::check_index(index, count, noun)?;
                Ok(index)
            }
            Self::Step(step) => {
                let index = (current as i64 + i64::from(step)).rem_euclid(count as i64);
                Ok(index as usize)
            }
        }
    }
}

impl Arg for Position {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("a number from 1, or a step such as +1", |word| {
            if starts_with_sign(word) {
                word.parse().ok().map(Self::Step)
            } else {
                index_of_number(word).map(Self::Index)
            }
        })
    }

    fn syntax() -> Syntax {
        Value::new(Kind::Words).shown_as("N|+N|-N").into()
    }
}

/// How many times to enlarge a picture, written as `x4`.
#[derive(Clone, Copy)]
pub struct Factor(pub u32);

impl Arg for Factor {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("a factor such as x4", |word| {
            let factor = word.get(1..)?.parse().ok()?;
            (factor > 0).then_some(Self(factor))
        })
    }

    fn syntax() -> Syntax {
        let common = vec!["x1", "x2", "x3", "x4", "x6", "x8", "x16"];
        Value::new(Kind::Choice(common)).shown_as("xN").into()
    }

    fn starts_with(word: &str) -> bool {
        word.strip_prefix(['x', 'X']).is_some_and(starts_with_digit)
    }
}
