//! Completing the names of commands, their keywords and file names, from their declarations.

use std::path::{self, Path};

use super::script::{Kind, quote_path};
use super::{Command, table};
use crate::store::{self, folders};

/// The ways in which a line that is being typed may go on.
pub struct Completion {
    /// Where in the line the text starts that a candidate replaces.
    pub start: usize,
    pub candidates: Vec<Candidate>,
    /// The command that is being typed, once its name is complete.
    pub command: Option<&'static Command>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Candidate {
    /// What replaces the line from [`Completion::start`] on.
    pub text: String,
    /// The help of the command that it names, if it names one.
    pub note: &'static str,
}

/// Completes the last statement of a line.
pub fn complete(line: &str) -> Completion {
    let statement = line.rsplit(';').next().unwrap_or(line).trim_start();
    let lowercase = statement.to_ascii_lowercase();
    let Some((command, name_length)) = complete_name_at_start(&lowercase) else {
        return Completion {
            start: line.len() - statement.len(),
            candidates: command_names(&lowercase, 0),
            command: table::named(&lowercase),
        };
    };

    let arguments = statement[name_length..].trim_start();
    let syntax = command.syntax();
    let starts_with_file = syntax.slots().first().is_some_and(|slot| slot.value.kind == Kind::File);
    if starts_with_file {
        return Completion {
            start: line.len() - arguments.len(),
            candidates: file_names(arguments.trim_matches('"')),
            command: Some(command),
        };
    }

    // The word may also be the rest of a longer name, such as `all` in `range all`.
    let word = arguments.rsplit(' ').next().unwrap_or(arguments);
    let mut candidates = command_names(&lowercase, statement.len() - word.len());
    for keyword in syntax.keywords() {
        if keyword.starts_with(word) {
            candidates.push(Candidate { text: keyword.to_owned(), note: "" });
        }
    }
    Completion { start: line.len() - word.len(), candidates, command: Some(command) }
}

/// The command with the longest name that starts the statement and has a space after it, and the
/// length of that name.
fn complete_name_at_start(statement: &str) -> Option<(&'static Command, usize)> {
    let mut found = None;
    for (length, _space) in statement.match_indices(' ').take(table::MAX_NAME_WORDS) {
        if let Some(command) = table::named(statement[..length].trim_end_matches('!')) {
            found = Some((command, length));
        }
    }
    found
}

/// The names that start with `prefix`, each without its first `skipped` bytes.
fn command_names(prefix: &str, skipped: usize) -> Vec<Candidate> {
    table::all()
        .filter(|command| command.name.starts_with(prefix))
        .map(|command| Candidate { text: command.name[skipped..].to_owned(), note: command.help })
        .collect()
}

/// The files and folders whose paths start with what has been typed, in any letter case.
fn file_names(typed: &str) -> Vec<Candidate> {
    let folder_length = typed.rfind(path::is_separator).map_or(0, |separator| separator + 1);
    let (folder, prefix) = typed.split_at(folder_length);
    let prefix = prefix.to_lowercase();
    let folder_to_list = folders::expand_home(if folder.is_empty() { "." } else { folder }.into());

    let mut candidates = Vec::new();
    for entry in store::list(&folder_to_list).unwrap_or_default() {
        let name = entry.name.to_string_lossy().to_lowercase();
        let is_hidden = name.starts_with('.') && !prefix.starts_with('.');
        if is_hidden || !name.starts_with(&prefix) {
            continue;
        }
        let path = Path::new(folder).join(entry.name);
        let text = if entry.is_folder {
            // A folder gets a separator and no quotes, so that typing can go on after it.
            quote_path(&path.join("")).trim_matches('"').to_owned()
        } else {
            quote_path(&path)
        };
        candidates.push(Candidate { text, note: "" });
    }
    candidates
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::commands::testing::Folder;

    /// The lines that a line can be completed to.
    fn completed(line: &str) -> Vec<String> {
        let completion = complete(line);
        let unchanged = &line[..completion.start];
        let candidates = completion.candidates.iter();
        candidates.map(|candidate| format!("{unchanged}{}", candidate.text)).collect()
    }

    #[test]
    fn names_and_keywords_are_completed() {
        assert_eq!(completed("undo; elli"), ["undo; ellipse"]);
        assert_eq!(completed("slider n"), ["slider next"]);
        assert_eq!(completed("range a"), ["range all"]);
        assert_eq!(completed("rect 0 0 4 4 f"), ["rect 0 0 4 4 filled"]);
        assert_eq!(completed("zoom "), ["zoom in", "zoom out", "zoom fit"]);
        assert_eq!(completed("grid o"), ["grid off"]);
        assert_eq!(completed("rules z"), ["rules zx"]);
    }

    #[test]
    fn paths_are_completed_and_quoted_if_they_have_spaces() {
        let folder = Folder::new();
        std::fs::create_dir(folder.path("art")).unwrap();
        std::fs::write(folder.path("A b.pcx"), "").unwrap();
        let expected = [folder.expand("w! @/art/"), folder.expand("w! \"@/A b.pcx\"")];
        assert_eq!(completed(&folder.expand("w! @/a")), expected);
    }
}
