//! What holds for the arguments of every command, as its declaration describes them.

use crate::commands::form::Form;
use crate::commands::script::Kind;
use crate::commands::table;
use crate::commands::testing::editor;

#[test]
fn every_keyword_is_in_lower_case_so_that_it_can_be_typed() {
    for command in table::all() {
        for keyword in command.syntax().keywords() {
            let advice = "its enum needs `#[strum(serialize_all = \"kebab-case\")]`";
            assert_eq!(keyword, keyword.to_lowercase(), "“{}”: {advice}", command.name);
        }
    }
}

/// Each number of a command gets each extreme in turn, while the others are 1.
#[test]
fn no_command_panics_on_an_extreme_number() {
    let extremes = [0, -1, 255, i32::MIN.into(), i32::MAX.into(), i64::from(u32::MAX)];
    let mut accepted_count = 0;
    for command in table::all() {
        let mut form = Form::new(command, &editor("12 34"));
        if form.fields.iter().any(|field| field.kind == Kind::File) {
            continue;
        }
        let is_number =
            |&position: &usize| matches!(form.fields[position].kind, Kind::Number { .. });
        let number_fields: Vec<usize> = (0..form.fields.len()).filter(is_number).collect();

        for &extreme_field in &number_fields {
            for extreme in extremes {
                for &position in &number_fields {
                    let number = if position == extreme_field { extreme } else { 1 };
                    form.fields[position].value = number.to_string();
                }
                if editor("12 34").execute(&form.line()).is_ok() {
                    accepted_count += 1;
                }
            }
        }
    }
    assert!(accepted_count > 300, "only {accepted_count} lines reached their handlers");
}
