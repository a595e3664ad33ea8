//! The shape of a command's arguments, as their types describe it. Usage lines, completion and
//! forms are made from this.

/// The shape of one argument, or of all of a command's.
pub enum Syntax {
    Value(Value),
    /// These parts, one after the other.
    Sequence(Vec<Syntax>),
    /// A part that may be left out.
    Optional(Box<Syntax>),
    /// A part, or in its place the word `off`.
    OrOff(Box<Syntax>),
}

/// What is typed into one field of a form.
#[derive(Clone)]
pub struct Value {
    pub kind: Kind,
    /// What stands for the value in a usage line, such as `A-B`.
    pub placeholder: Option<&'static str>,
    /// The fixed words that it may be, which the usage line lists after the placeholder.
    pub keywords: Vec<&'static str>,
    /// Whether any number of such values may follow each other.
    pub repeats: bool,
}

/// How a form asks for a value.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A number, which the arrow keys change by `step`.
    Number {
        min: i32,
        max: i32,
        step: i32,
    },
    /// One of these words.
    Choice(Vec<&'static str>),
    /// The name of a built-in palette.
    Palette,
    /// A width and a height, as `WxH`.
    Size,
    File,
    /// Any text, which is quoted so that it counts as one word.
    Text,
    /// Any text, which goes into the command line as it is.
    Words,
}

/// A value of a syntax, with what the parts around it allow.
pub struct Slot<'a> {
    pub value: &'a Value,
    /// Whether it may be left out.
    pub is_optional: bool,
    /// Whether the word `off` may take its place.
    pub can_be_off: bool,
}

impl Value {
    pub fn new(kind: Kind) -> Self {
        Self { kind, placeholder: None, keywords: Vec::new(), repeats: false }
    }

    /// A value that is one of these words.
    pub fn one_of(words: &[&'static str]) -> Self {
        Self::new(Kind::Choice(words.to_vec())).or_keywords(words)
    }

    pub fn shown_as(self, placeholder: &'static str) -> Self {
        Self { placeholder: Some(placeholder), ..self }
    }

    pub fn or_keywords(self, keywords: &[&'static str]) -> Self {
        Self { keywords: keywords.to_vec(), ..self }
    }
}

impl From<Value> for Syntax {
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}

impl Syntax {
    /// The syntax of an argument that takes no words.
    pub const NOTHING: Self = Self::Sequence(Vec::new());

    pub fn optional(self) -> Self {
        Self::Optional(Box::new(self))
    }

    /// The same syntax, as it is when it is not left out.
    pub fn required(&self) -> &Self {
        if let Self::Optional(inner) = self { inner } else { self }
    }

    /// All the values, in the order in which they are typed.
    pub fn slots(&self) -> Vec<Slot<'_>> {
        match self {
            Self::Value(value) => vec![Slot { value, is_optional: false, can_be_off: false }],
            Self::Sequence(parts) => parts.iter().flat_map(Self::slots).collect(),
            Self::Optional(inner) => {
                let slots = inner.slots().into_iter();
                slots.map(|slot| Slot { is_optional: true, ..slot }).collect()
            }
            Self::OrOff(inner) => {
                let slots = inner.slots().into_iter();
                slots.map(|slot| Slot { can_be_off: true, ..slot }).collect()
            }
        }
    }

    /// All the fixed words that may be typed somewhere in the arguments.
    pub fn keywords(&self) -> Vec<&'static str> {
        match self {
            Self::Value(Value { kind: Kind::Choice(words), keywords, .. })
                if keywords.is_empty() =>
            {
                words.clone()
            }
            Self::Value(value) => value.keywords.clone(),
            Self::Sequence(parts) => parts.iter().flat_map(Self::keywords).collect(),
            Self::Optional(inner) => inner.keywords(),
            Self::OrOff(inner) => [inner.keywords(), vec!["off"]].concat(),
        }
    }
}
