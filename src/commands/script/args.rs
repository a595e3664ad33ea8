//! Turning a command's words into the typed arguments that its function takes.

use std::borrow::Cow;
use std::path::PathBuf;

use super::{Field, Kind, Statement, Word};
use crate::codec::Format;
use crate::color::presets;
use crate::commands::{Result, fail};
use crate::paint::Angle;
use crate::picture::{ColorRange, FrameRange, Palette, Point, Rgb, Size};
use crate::store::{self, folders};

/// The words of a command that have not been taken yet.
#[derive(Clone)]
pub struct Args<'a> {
    text: &'a str,
    words: &'a [Word],
    /// Whether the command's name ended in `!`.
    pub force: bool,
}

impl<'a> Args<'a> {
    pub fn new(statement: &'a Statement) -> Self {
        Self { text: statement.text, words: &statement.words, force: false }
    }

    pub fn remaining(&self) -> usize {
        self.words.len()
    }

    pub fn peek(&self) -> Option<Cow<'a, str>> {
        self.words.first().map(|word| String::from_utf8_lossy(&word.bytes))
    }

    fn bytes(&mut self, expected: &str) -> Result<&'a [u8]> {
        self.words
            .split_off_first()
            .map_or_else(|| fail(format!("expected {expected}")), |word| Ok(&word.bytes[..]))
    }

    /// Takes a word and reads it, or fails saying what was expected.
    pub fn word<T>(&mut self, expected: &str, read: impl FnOnce(&str) -> Option<T>) -> Result<T> {
        let word = String::from_utf8_lossy(self.bytes(expected)?);
        read(&word).map_or_else(|| fail(format!("expected {expected}, not “{word}”")), Ok)
    }

    /// All that is left: one word, or several just as they were typed.
    fn rest(&mut self, expected: &str) -> Result<&'a [u8]> {
        match self.words {
            [first, _, ..] => {
                self.words = &[];
                Ok(&self.text.as_bytes()[first.start..])
            }
            _ => self.bytes(expected),
        }
    }

    /// Takes every word.
    pub fn parse<A: Arg>(mut self) -> Result<A> {
        let parsed = A::read(&mut self)?;
        self.peek().map_or(Ok(parsed), |word| fail(format!("unexpected “{word}”")))
    }
}

/// A type that a command can take as an argument.
pub trait Arg: Sized {
    fn read(args: &mut Args) -> Result<Self>;

    /// Whether a word is meant as this argument, where the argument is optional.
    fn starts(_word: &str) -> bool {
        true
    }

    /// Adds the fields that ask for it in a form.
    fn describe(fields: &mut Vec<Field>) {
        fields.push(Field::of(Kind::Words));
    }
}

fn is_numeric(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+')
}

macro_rules! numbers {
    ($($number:ty: $expected:literal),*) => {$(
        impl Arg for $number {
            fn read(args: &mut Args) -> Result<Self> {
                args.word($expected, |word| word.parse().ok())
            }

            fn starts(word: &str) -> bool {
                is_numeric(word)
            }

            fn describe(fields: &mut Vec<Field>) {
                let [least, most] = [Self::MIN, Self::MAX].map(|end| f64::from(end) as i32);
                fields.push(Field::of(Kind::Number(least, most, 1)));
            }
        }
    )*};
}

numbers!(u8: "a number from 0 to 255", u32: "a number from 0 up", i32: "a whole number", f64: "a number");

/// Lets commands take enums that derive strum's `EnumString` and `VariantNames`.
macro_rules! keywords {
    ($($keyword:ty),*) => {$(
        impl $crate::commands::script::Arg for $keyword {
            fn read(args: &mut $crate::commands::script::Args) -> $crate::commands::Result<Self> {
                let expected = <Self as strum::VariantNames>::VARIANTS.join("|");
                args.word(&expected, |word| word.to_lowercase().parse().ok())
            }

            fn starts(word: &str) -> bool {
                word.to_lowercase().parse::<Self>().is_ok()
            }

            fn describe(fields: &mut Vec<$crate::commands::script::Field>) {
                use $crate::commands::script::{Field, Kind};
                fields.push(Field::of(Kind::Choice(<Self as strum::VariantNames>::VARIANTS.into())));
            }
        }
    )*};
}
pub(in crate::commands) use keywords;

impl Arg for () {
    fn read(_: &mut Args) -> Result {
        Ok(())
    }

    fn describe(_: &mut Vec<Field>) {}
}

macro_rules! tuples {
    ($(($first:ident $(, $rest:ident)*))*) => {$(
        impl<$first: Arg $(, $rest: Arg)*> Arg for ($first, $($rest),*) {
            fn read(args: &mut Args) -> Result<Self> {
                Ok(($first::read(args)?, $($rest::read(args)?),*))
            }

            fn starts(word: &str) -> bool {
                $first::starts(word)
            }

            fn describe(fields: &mut Vec<Field>) {
                $first::describe(fields);
                $($rest::describe(fields);)*
            }
        }
    )*};
}

tuples!((A, B)(A, B, C)(A, B, C, D));

impl<A: Arg> Arg for Option<A> {
    fn read(args: &mut Args) -> Result<Self> {
        args.peek().filter(|word| A::starts(word)).map(|_| A::read(args)).transpose()
    }

    fn describe(fields: &mut Vec<Field>) {
        let first = fields.len();
        A::describe(fields);
        for field in &mut fields[first..] {
            field.is_optional = true;
        }
    }
}

impl<A: Arg> Arg for Vec<A> {
    fn read(args: &mut Args) -> Result<Self> {
        std::iter::from_fn(|| Option::read(args).transpose()).collect()
    }
}

impl Arg for Point {
    fn read(args: &mut Args) -> Result<Self> {
        Arg::read(args).map(|(x, y)| Self::new(x, y))
    }

    fn starts(word: &str) -> bool {
        is_numeric(word)
    }

    fn describe(fields: &mut Vec<Field>) {
        <(i32, i32)>::describe(fields);
    }
}

/// `W H` or `WxH`.
impl Arg for Size {
    fn read(args: &mut Args) -> Result<Self> {
        if args.peek().is_some_and(|word| word.contains(['x', 'X', '×'])) {
            return Ok(args.word("a size", |word| Some(word.parse()))??);
        }
        let mut side = |name| args.word(name, |word| word.parse().ok());
        Ok(Self::new(side("a width")?, side("a height")?)?)
    }

    fn starts(word: &str) -> bool {
        is_numeric(word)
    }

    fn describe(fields: &mut Vec<Field>) {
        fields.push(Field::of(Kind::Size));
    }
}

/// `A-B`, or a single index.
impl Arg for ColorRange {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("colours from 0 to 255, such as 16-31", |word| {
            let (first, last) = word.split_once('-').unwrap_or((word, word));
            Some(Self::new(first.parse().ok()?, last.parse().ok()?))
        })
    }

    fn starts(word: &str) -> bool {
        word.starts_with(|c: char| c.is_ascii_digit())
    }
}

impl Arg for Rgb {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("a colour such as ff8800", Self::parse_hex)
    }
}

impl Arg for char {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("one letter or digit", |word| word.parse().ok())
    }
}

impl Arg for Format {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("a format's name", Self::from_name)
    }

    fn describe(fields: &mut Vec<Field>) {
        fields.push(Field::of(Kind::Choice(Format::all().map(Format::name).collect())));
    }
}

impl Arg for Palette {
    fn read(args: &mut Args) -> Result<Self> {
        args.word(presets::NAMES, presets::by_name)
    }

    fn starts(word: &str) -> bool {
        presets::by_name(word).is_some()
    }

    fn describe(fields: &mut Vec<Field>) {
        fields.push(Field::of(Kind::Palette));
    }
}

/// A value, or `off` or `none`.
pub struct OrOff<A>(pub Option<A>);

impl<A: Arg> Arg for OrOff<A> {
    fn read(args: &mut Args) -> Result<Self> {
        if args.peek().is_some_and(|word| matches!(&*word.to_lowercase(), "off" | "none")) {
            return args.word("off", |_| Some(Self(None)));
        }
        A::read(args).map(|value| Self(Some(value)))
    }

    fn describe(fields: &mut Vec<Field>) {
        A::describe(fields);
    }
}

fn path_from(bytes: &[u8]) -> PathBuf {
    folders::expand_home(store::path_from_bytes(bytes))
}

impl Arg for PathBuf {
    fn read(args: &mut Args) -> Result<Self> {
        args.bytes("a file name").map(path_from)
    }

    fn describe(fields: &mut Vec<Field>) {
        fields.push(Field::of(Kind::File));
    }
}

/// A file name that ends the command, so it may hold spaces without quotes.
pub struct Last(pub PathBuf);

impl Arg for Last {
    fn read(args: &mut Args) -> Result<Self> {
        args.rest("a file name").map(|bytes| Self(path_from(bytes)))
    }

    fn describe(fields: &mut Vec<Field>) {
        fields.push(Field::of(Kind::File));
    }
}

/// The rest of the command.
#[derive(Default)]
pub struct Text(pub String);

impl Arg for Text {
    fn read(args: &mut Args) -> Result<Self> {
        args.rest("some text").map(|bytes| Self(String::from_utf8_lossy(bytes).into_owned()))
    }

    fn describe(fields: &mut Vec<Field>) {
        fields.push(Field::of(Kind::Text));
    }
}

/// Whether the command's name ended in `!`, with the command for a question's answer to run again.
#[derive(Clone)]
pub struct Force {
    pub given: bool,
    pub command: String,
}

impl Force {
    /// The command with a `!` that makes it go ahead.
    pub fn insisting(&self) -> String {
        let (name, rest) =
            self.command.split_once(char::is_whitespace).unwrap_or((&self.command, ""));
        format!("{name}! {rest}")
    }
}

impl Arg for Force {
    fn read(args: &mut Args) -> Result<Self> {
        Ok(Self { given: args.force, command: args.text.to_owned() })
    }

    fn describe(_: &mut Vec<Field>) {}
}

/// `on`, `off`, or with neither the opposite of now.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Switch(Option<bool>);

impl Switch {
    pub fn applied_to(self, now: bool) -> bool {
        self.0.unwrap_or(!now)
    }

    pub fn apply(self, setting: &mut bool) -> Result {
        *setting = self.applied_to(*setting);
        Ok(())
    }
}

impl Arg for Switch {
    fn read(args: &mut Args) -> Result<Self> {
        let read = |word: &str| {
            ["off", "on"]
                .iter()
                .position(|known| word.eq_ignore_ascii_case(known))
                .map(|on| on == 1)
        };
        args.peek().map(|_| args.word("on or off", read)).transpose().map(Self)
    }

    fn describe(fields: &mut Vec<Field>) {
        fields.push(Field::of(Kind::Choice(vec!["on", "off"])));
    }
}

impl Arg for Angle {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("an angle in degrees", |word| {
            word.parse().ok().filter(|degrees: &f64| degrees.is_finite()).map(Self::degrees)
        })
    }

    fn describe(fields: &mut Vec<Field>) {
        fields.push(Field::of(Kind::Number(-360, 360, 5)));
    }
}

/// One word, which has to be quoted if it has spaces.
pub struct Name(pub String);

impl Arg for Name {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("a name", |word| Some(Self(word.to_owned())))
    }

    fn describe(fields: &mut Vec<Field>) {
        fields.push(Field::of(Kind::Text));
    }
}

/// `A-B` or a single frame, counted from 1.
impl Arg for FrameRange {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("frames such as 2-5", |word| {
            let (first, last) = word.split_once('-').unwrap_or((word, word));
            let index = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
            Some(Self::new(index(first)?, index(last)?))
        })
    }

    fn starts(word: &str) -> bool {
        word.starts_with(|c: char| c.is_ascii_digit())
    }
}
