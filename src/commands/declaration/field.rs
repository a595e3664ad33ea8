//! The label and the default of each value that a command takes.

use crate::editor::Editor;

/// How one value of a command's arguments is presented. The argument's type decides the rest,
/// such as whether a form shows a number, a choice or a file name.
#[derive(Clone, Copy)]
pub struct Field {
    /// What a form calls the value. It has room for 12 characters.
    pub label: &'static str,
    /// Whether a form opens with this field active, instead of its first.
    pub has_focus: bool,
    pub(super) placeholder: Option<&'static str>,
    default: DefaultValue,
}

/// What a form's field starts with.
#[derive(Clone, Copy)]
enum DefaultValue {
    None,
    Fixed(&'static str),
    FromEditor(fn(&Editor) -> String),
    FromFirstField(fn(&str) -> &'static str),
}

/// A field with this label, which starts empty.
pub const fn field(label: &'static str) -> Field {
    Field { label, has_focus: false, placeholder: None, default: DefaultValue::None }
}

// The fields that many commands have: a point, two corners, a distance, and a switch.
pub const X: Field = field("X");
pub const Y: Field = field("Y");
pub const X0: Field = field("From X").placeholder("X0");
pub const Y0: Field = field("From Y").placeholder("Y0");
pub const X1: Field = field("To X").placeholder("X1");
pub const Y1: Field = field("To Y").placeholder("Y1");
pub const DX: Field = field("Right").placeholder("DX");
pub const DY: Field = field("Down").placeholder("DY");
pub const ON_OFF: Field = field("Switch").default("on");

impl Field {
    /// Sets what stands for the value in the usage line. Otherwise that comes from the type, or
    /// for a plain number or text, it is the label in capitals.
    pub const fn placeholder(self, placeholder: &'static str) -> Self {
        Self { placeholder: Some(placeholder), ..self }
    }

    /// Has a form start with this value. What a command line that leaves the argument out means
    /// is up to the handler.
    pub const fn default(self, value: &'static str) -> Self {
        Self { default: DefaultValue::Fixed(value), ..self }
    }

    /// Has a form start with a value that depends on the editor, such as the present setting.
    pub const fn default_from(self, value: fn(&Editor) -> String) -> Self {
        Self { default: DefaultValue::FromEditor(value), ..self }
    }

    /// Has the field follow what is in the form's first field, until the user changes it.
    pub const fn default_from_first_field(self, value: fn(&str) -> &'static str) -> Self {
        Self { default: DefaultValue::FromFirstField(value), ..self }
    }

    /// Has a form open with this field active.
    pub const fn focused(self) -> Self {
        Self { has_focus: true, ..self }
    }

    /// The value that a form suggests, given what is in its first field.
    pub fn default_value(&self, editor: &Editor, first_field: &str) -> Option<String> {
        match self.default {
            DefaultValue::None => None,
            DefaultValue::Fixed(value) => Some(value.to_owned()),
            DefaultValue::FromEditor(value) => Some(value(editor)),
            DefaultValue::FromFirstField(value) => Some(value(first_field).to_owned()),
        }
    }
}
