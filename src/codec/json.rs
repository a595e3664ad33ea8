//! Writing JSON that is safe to show on a terminal.
//!
//! JSON itself escapes only the C0 controls. Names from a file may also hold C1 controls and marks
//! that reorder text, so all JSON is written here, where those are escaped too.

use std::cell::RefCell;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::Serializer;
use serde_json::ser::{CompactFormatter, Formatter, PrettyFormatter};

use super::text::is_unprintable;

/// Writes a value indented, with a line end after it.
pub(crate) fn write_pretty(value: &impl Serialize, output: &mut impl Write) -> io::Result<()> {
    write(value, PrettyFormatter::new(), output)
}

/// Writes a value as one line, with its line end.
pub(crate) fn write_line(value: &impl Serialize, output: &mut impl Write) -> io::Result<()> {
    write(value, CompactFormatter, output)
}

fn write(
    value: &impl Serialize,
    layout: impl Formatter,
    output: &mut impl Write,
) -> io::Result<()> {
    let mut serializer = Serializer::with_formatter(&mut *output, EscapingFormatter { layout });
    value.serialize(&mut serializer)?;
    writeln!(output)
}

/// A list whose items are made one by one as it is written. It can be written only once.
pub(crate) struct Streamed<I> {
    /// In a cell because `serialize` gets only `&self`, but has to advance the iterator.
    items: RefCell<I>,
}

impl<I> Streamed<I> {
    pub fn new(items: I) -> Self {
        Self { items: RefCell::new(items) }
    }
}

impl<I: Iterator<Item: Serialize>> Serialize for Streamed<I> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&mut *self.items.borrow_mut())
    }
}

/// Lays JSON out as another formatter does, and escapes unprintable characters in its strings.
struct EscapingFormatter<F> {
    layout: F,
}

/// Implements each of the listed methods by calling the same method of `self.layout`.
macro_rules! delegate_to_layout {
    ($($method:ident($($argument:ident: $type:ty)?),)*) => {$(
        fn $method<W: ?Sized + Write>(
            &mut self,
            output: &mut W
            $(, $argument: $type)?
        ) -> io::Result<()> {
            self.layout.$method(output $(, $argument)?)
        }
    )*};
}

impl<F: Formatter> Formatter for EscapingFormatter<F> {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        output: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        if !fragment.contains(is_unprintable) {
            return output.write_all(fragment.as_bytes());
        }
        for character in fragment.chars() {
            if is_unprintable(character) {
                write!(output, "\\u{:04x}", u32::from(character))?;
            } else {
                write!(output, "{character}")?;
            }
        }
        Ok(())
    }

    delegate_to_layout! {
        begin_array(),
        begin_array_value(is_first: bool),
        end_array_value(),
        end_array(),
        begin_object(),
        begin_object_key(is_first: bool),
        begin_object_value(),
        end_object_value(),
        end_object(),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    #[test]
    fn only_unprintable_characters_differ_from_plain_json() {
        let value = json!({"a\u{9b}": ["é\u{1b}\u{7f}\u{202e}", [], {"b": 1}]});
        let mut bytes = Vec::new();
        write_pretty(&value, &mut bytes).unwrap();

        let expected = format!("{value:#}\n")
            .replace('\u{9b}', "\\u009b")
            .replace('\u{7f}', "\\u007f")
            .replace('\u{202e}', "\\u202e");
        assert_eq!(String::from_utf8(bytes).unwrap(), expected);
        assert_eq!(serde_json::from_str::<Value>(&expected).unwrap(), value);
    }
}
