//! How an argument is asked for in a form. Its type says so.

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// With the least, the most and a step.
    Number(i32, i32, i32),
    /// One of these words.
    Choice(Vec<&'static str>),
    /// The name of a built-in palette.
    Palette,
    /// `WxH`.
    Size,
    File,
    /// Taken as one word, whatever is in it.
    Text,
    /// Taken as it is typed.
    Words,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub kind: Kind,
    pub is_optional: bool,
}

impl Field {
    pub fn of(kind: Kind) -> Self {
        Self { kind, is_optional: false }
    }
}
