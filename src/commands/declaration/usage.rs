//! Writing a command's arguments as a usage line.
//!
//! Placeholders are in capitals and keywords in lower case. `[…]` may be left out, `a|b` is either
//! of the two, and `...` follows what may be repeated.

use std::slice::Iter;

use super::Field;
use crate::commands::script::{Syntax, Value};

/// The usage line for a syntax, whose values have these fields in order.
pub fn describe(syntax: &Syntax, fields: &[Field]) -> String {
    describe_part(syntax, &mut fields.iter())
}

fn describe_part(syntax: &Syntax, fields: &mut Iter<Field>) -> String {
    match syntax {
        Syntax::Value(value) => {
            fields.next().map_or_else(String::new, |field| describe_value(value, field))
        }
        Syntax::Sequence(parts) => {
            let mut words: Vec<String> =
                parts.iter().map(|part| describe_part(part, fields)).collect();
            words.retain(|word| !word.is_empty());
            words.join(" ")
        }
        Syntax::Optional(inner) => format!("[{}]", describe_part(inner, fields)),
        // A list may be empty, but its brackets would only be noise before `|off`.
        Syntax::OrOff(inner) => format!("{}|off", describe_part(inner.required(), fields)),
    }
}

fn describe_value(value: &Value, field: &Field) -> String {
    let mut usage = match (field.placeholder, value.placeholder) {
        (Some(placeholder), _) => placeholder.to_owned(),
        (None, None) if value.keywords.is_empty() => field.label.to_uppercase().replace(' ', "-"),
        (None, placeholder) => {
            let alternatives = placeholder.iter().chain(&value.keywords);
            alternatives.copied().collect::<Vec<_>>().join("|")
        }
    };
    if value.repeats {
        usage.push_str(" ...");
    }
    usage
}

#[cfg(test)]
mod tests {
    use crate::commands::table;

    #[test]
    fn usage_follows_from_types_and_labels() {
        for (name, signature) in [
            ("undo", "undo"),
            ("goto", "goto X Y"),
            ("spray size", "spray size RADIUS [DROPS]"),
            ("zoom", "zoom N|in|out|fit"),
            ("select", "select [X0 Y0 X1 Y1] [add|subtract]"),
            ("polyline", "polyline [X Y ...]"),
            ("stencil", "stencil [A-B ...|off]"),
            ("origin", "origin [X Y|off]"),
            ("write", "write [FILE]"),
        ] {
            assert_eq!(table::named(name).unwrap().signature(), signature);
        }
    }
}
