//! Turning a command's words into the typed arguments that its handler takes.
//!
//! This file has the [`Arg`] trait, and the ways to combine arguments: tuples, `Option`, `Vec`
//! and [`OrOff`]. The types that many commands share are in `numbers` and `words`.

use std::borrow::Cow;

use super::{Kind, Statement, Syntax, Value, Word};
use crate::commands::{Result, fail};

/// The words of a command that have not been read yet.
#[derive(Clone)]
pub struct Args<'a> {
    /// The whole statement, as it was typed.
    pub(super) statement: &'a str,
    words: &'a [Word],
    /// Whether the command's name ended in `!`.
    pub is_forced: bool,
}

impl<'a> Args<'a> {
    pub fn new(statement: &'a Statement) -> Self {
        Self { statement: statement.text, words: &statement.words, is_forced: false }
    }

    /// How many words are left.
    pub fn remaining(&self) -> usize {
        self.words.len()
    }

    /// The next word, without taking it.
    pub fn peek(&self) -> Option<Cow<'a, str>> {
        self.words.first().map(|word| String::from_utf8_lossy(&word.bytes))
    }

    /// Takes a word and parses it. `expected` says what it should be, for the error.
    pub fn word<T>(&mut self, expected: &str, parse: impl FnOnce(&str) -> Option<T>) -> Result<T> {
        let word = String::from_utf8_lossy(self.word_bytes(expected)?);
        match parse(&word) {
            Some(value) => Ok(value),
            None => fail(format!("expected {expected}, not “{word}”")),
        }
    }

    /// Takes a word that need not be UTF-8.
    pub(super) fn word_bytes(&mut self, expected: &str) -> Result<&'a [u8]> {
        match self.words.split_off_first() {
            Some(word) => Ok(&word.bytes),
            None => fail(format!("expected {expected}")),
        }
    }

    /// Takes all that is left. A single word loses its quotes; several stay as they were typed.
    pub(super) fn rest(&mut self, expected: &str) -> Result<&'a [u8]> {
        let [first, _, ..] = self.words else { return self.word_bytes(expected) };
        self.words = &[];
        Ok(&self.statement.as_bytes()[first.start..])
    }

    /// Fails if any word is left.
    pub fn expect_end(&self) -> Result {
        match self.peek() {
            Some(word) => fail(format!("unexpected “{word}”")),
            None => Ok(()),
        }
    }

    /// Reads all the words that are left as one argument.
    pub fn parse<A: Arg>(&mut self) -> Result<A> {
        let argument = A::read(self)?;
        self.expect_end()?;
        Ok(argument)
    }
}

/// A type that a command can take as an argument.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a command's argument",
    note = "for on or off use `Switch`, for one optional word `keyword!`, and for an enum `keywords!`"
)]
pub trait Arg: Sized {
    /// Takes as many words as the argument has.
    fn read(args: &mut Args) -> Result<Self>;

    /// The shape of those words, for usage lines, completion and forms.
    fn syntax() -> Syntax;

    /// Whether a word is meant as the start of this argument. If it is not, an optional argument
    /// is left out, and the word goes to the next one.
    fn starts_with(_word: &str) -> bool {
        true
    }
}

/// Lets commands take enums as keywords. They need to derive strum's `EnumString` and
/// `VariantNames`, with `#[strum(serialize_all = "kebab-case")]`.
macro_rules! keywords {
    ($($keyword:ty),*) => {$(
        impl $crate::commands::script::Arg for $keyword {
            fn read(args: &mut $crate::commands::script::Args) -> $crate::commands::Result<Self> {
                let expected = <Self as strum::VariantNames>::VARIANTS.join("|");
                args.word(&expected, |word| word.to_lowercase().parse().ok())
            }

            fn syntax() -> $crate::commands::script::Syntax {
                let words = <Self as strum::VariantNames>::VARIANTS;
                $crate::commands::script::Value::one_of(words).into()
            }

            fn starts_with(word: &str) -> bool {
                word.to_lowercase().parse::<Self>().is_ok()
            }
        }
    )*};
}
pub(in crate::commands) use keywords;

/// Defines a type for one fixed word. After `keyword!(Filled = "filled")`, an argument of type
/// `Option<Filled>` tells whether that word was given.
macro_rules! keyword {
    ($visibility:vis $name:ident = $word:literal) => {
        #[doc = concat!("The word `", $word, "` as an argument.")]
        #[derive(Clone, Copy)]
        $visibility struct $name;

        impl $crate::commands::script::Arg for $name {
            fn read(args: &mut $crate::commands::script::Args) -> $crate::commands::Result<Self> {
                args.word($word, |word| Self::starts_with(word).then_some(Self))
            }

            fn syntax() -> $crate::commands::script::Syntax {
                $crate::commands::script::Value::one_of(&[$word]).into()
            }

            fn starts_with(word: &str) -> bool {
                word.to_lowercase() == $word
            }
        }
    };
}
pub(in crate::commands) use keyword;

/// Makes a tuple of arguments an argument. Within an `Option`, its parts are then given all
/// together or not at all.
macro_rules! tuple {
    ($first:ident, $($rest:ident),*) => {
        impl<$first: Arg, $($rest: Arg),*> Arg for ($first, $($rest),*) {
            fn read(args: &mut Args) -> Result<Self> {
                Ok(($first::read(args)?, $($rest::read(args)?),*))
            }

            fn syntax() -> Syntax {
                Syntax::Sequence(vec![$first::syntax(), $($rest::syntax()),*])
            }

            fn starts_with(word: &str) -> bool {
                $first::starts_with(word)
            }
        }
    };
}

tuple!(A, B);
tuple!(A, B, C);
tuple!(A, B, C, D);

/// An argument that may be left out.
impl<A: Arg> Arg for Option<A> {
    fn read(args: &mut Args) -> Result<Self> {
        match args.peek() {
            Some(word) if A::starts_with(&word) => Ok(Some(A::read(args)?)),
            _ => Ok(None),
        }
    }

    fn syntax() -> Syntax {
        A::syntax().optional()
    }
}

/// An argument of one word that is given only if another word follows it. This is for where the
/// next argument looks the same, as the colour `102030` looks like a number in `hex 5 102030`.
pub struct IfFollowed<A>(pub Option<A>);

impl<A: Arg> Arg for IfFollowed<A> {
    fn read(args: &mut Args) -> Result<Self> {
        if args.remaining() > 1 { Ok(Self(Some(A::read(args)?))) } else { Ok(Self(None)) }
    }

    fn syntax() -> Syntax {
        Option::<A>::syntax()
    }
}

/// Any number of arguments of one type. A form has a single field for them all.
impl<A: Arg> Arg for Vec<A> {
    fn read(args: &mut Args) -> Result<Self> {
        let mut items = Vec::new();
        while let Some(item) = Option::read(args)? {
            items.push(item);
        }
        Ok(items)
    }

    fn syntax() -> Syntax {
        let item = match A::syntax() {
            Syntax::Value(value) => value,
            _ => Value::new(Kind::Words),
        };
        Syntax::from(Value { kind: Kind::Words, repeats: true, ..item }).optional()
    }
}

/// An argument, or `None` for the word `off` or `none`.
pub struct OrOff<A>(pub Option<A>);

impl<A> OrOff<A> {
    /// The new value of a setting that a bare command toggles. That is what was `given`, or else
    /// off if the setting is on, or else `default`.
    pub fn or_toggle(given: Option<Self>, is_on: bool, default: A) -> Option<A> {
        match given {
            Some(Self(value)) => value,
            None if is_on => None,
            None => Some(default),
        }
    }
}

impl<A: Arg> Arg for OrOff<A> {
    fn read(args: &mut Args) -> Result<Self> {
        let word = args.peek().unwrap_or_default().to_lowercase();
        if word == "off" || word == "none" {
            args.word_bytes("off")?;
            return Ok(Self(None));
        }
        Ok(Self(Some(A::read(args)?)))
    }

    fn syntax() -> Syntax {
        Syntax::OrOff(Box::new(A::syntax()))
    }
}
