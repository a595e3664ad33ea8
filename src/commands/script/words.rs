//! The types of argument that are written as words: keywords, names, paths, text and switches.

use std::path::PathBuf;

use strum::{EnumString, VariantNames};

use super::{Arg, Args, Kind, Syntax, Value, keywords};
use crate::codec::Format;
use crate::color::dither::Dither;
use crate::color::presets;
use crate::commands::Result;
use crate::editor::Side;
use crate::machine::Machine;
use crate::picture::transform::Axis;
use crate::picture::{Palette, Rgb};
use crate::store::{self, folders};

keywords!(Axis, Direction, Dither, Side);

/// A direction on the screen.
#[derive(Clone, Copy, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Direction {
    Left,
    Right,
    Up,
    Down,
}

impl Arg for Rgb {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("a colour such as ff8800", Self::parse_hex)
    }

    fn syntax() -> Syntax {
        Value::new(Kind::Words).shown_as("RRGGBB").into()
    }
}

/// The letter that names a mark or a macro.
impl Arg for char {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("one letter or digit", |word| word.parse().ok())
    }

    fn syntax() -> Syntax {
        Value::new(Kind::Words).shown_as("LETTER").into()
    }
}

impl Arg for Format {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("a format's name", Self::from_name)
    }

    fn syntax() -> Syntax {
        let names = Self::all().map(Self::name).collect();
        Value::new(Kind::Choice(names)).shown_as("FORMAT").into()
    }
}

/// A built-in palette, by its name.
impl Arg for Palette {
    fn read(args: &mut Args) -> Result<Self> {
        args.word(presets::NAMES, presets::by_name)
    }

    fn syntax() -> Syntax {
        let names: Vec<&str> = presets::NAMES.split('|').collect();
        Value::new(Kind::Palette).or_keywords(&names).into()
    }

    fn starts_with(word: &str) -> bool {
        presets::by_name(word).is_some()
    }
}

impl Arg for &'static Machine {
    fn read(args: &mut Args) -> Result<Self> {
        args.word(&format!("one of {}", Machine::names().join(", ")), Machine::named)
    }

    fn syntax() -> Syntax {
        Value::new(Kind::Choice(Machine::names())).shown_as("MACHINE").into()
    }
}

fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    folders::expand_home(store::path_from_bytes(bytes))
}

/// A file name as one word, which has to be quoted if it has spaces.
impl Arg for PathBuf {
    fn read(args: &mut Args) -> Result<Self> {
        args.word_bytes("a file name").map(path_from_bytes)
    }

    fn syntax() -> Syntax {
        Value::new(Kind::File).shown_as("FILE").into()
    }
}

/// A file name that ends the command, so it may have spaces without quotes.
pub struct TrailingPath(pub PathBuf);

impl Arg for TrailingPath {
    fn read(args: &mut Args) -> Result<Self> {
        Ok(Self(path_from_bytes(args.rest("a file name")?)))
    }

    fn syntax() -> Syntax {
        PathBuf::syntax()
    }
}

/// Text as one word, which has to be quoted if it has spaces.
pub struct Name(pub String);

impl Arg for Name {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("a name", |word| Some(Self(word.to_owned())))
    }

    fn syntax() -> Syntax {
        Value::new(Kind::Text).into()
    }
}

/// Text that ends the command, so it may have spaces without quotes.
pub struct Text(pub String);

impl Arg for Text {
    fn read(args: &mut Args) -> Result<Self> {
        let bytes = args.rest("some text")?;
        Ok(Self(String::from_utf8_lossy(bytes).into_owned()))
    }

    fn syntax() -> Syntax {
        Value::new(Kind::Text).into()
    }
}

/// Whether the command's name ended in `!`, which makes it go ahead without asking. This takes no
/// word, and so has no field.
#[derive(Clone)]
pub struct Force {
    pub is_given: bool,
    /// The command as it was typed, for the answer to a question to run again.
    pub statement: String,
}

impl Force {
    /// The same command, with a `!` after its first word.
    pub fn forced_statement(&self) -> String {
        let statement = &self.statement;
        let (name, rest) = statement.split_once(char::is_whitespace).unwrap_or((statement, ""));
        format!("{name}! {rest}")
    }
}

impl Arg for Force {
    fn read(args: &mut Args) -> Result<Self> {
        Ok(Self { is_given: args.is_forced, statement: args.statement.to_owned() })
    }

    fn syntax() -> Syntax {
        Syntax::NOTHING
    }
}

/// `on` or `off`. With neither, a command switches to the opposite of now.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Switch {
    On,
    Off,
    Toggle,
}

impl Switch {
    /// The new value of a setting that has this value now.
    pub fn applied_to(self, is_on: bool) -> bool {
        match self {
            Self::On => true,
            Self::Off => false,
            Self::Toggle => !is_on,
        }
    }

    /// Switches a setting. This cannot fail; it gives a result so that it can be all of a handler.
    pub fn apply(self, setting: &mut bool) -> Result {
        *setting = self.applied_to(*setting);
        Ok(())
    }
}

impl Arg for Switch {
    fn read(args: &mut Args) -> Result<Self> {
        if args.remaining() == 0 {
            return Ok(Self::Toggle);
        }
        args.word("on or off", |word| match word.to_ascii_lowercase().as_str() {
            "on" => Some(Self::On),
            "off" => Some(Self::Off),
            _ => None,
        })
    }

    fn syntax() -> Syntax {
        Syntax::from(Value::one_of(&["on", "off"])).optional()
    }
}
