//! Completing commands, their arguments and paths, from the command table.

use std::path::{Path, PathBuf};

use super::script::quote_path;
use super::table::{self, Command};
use crate::store::{self, folders};

#[derive(Debug, PartialEq, Eq)]
pub struct Candidate {
    /// What replaces the line from [`Completion::start`] on.
    pub text: String,
    pub note: &'static str,
}

pub struct Completion {
    pub start: usize,
    pub candidates: Vec<Candidate>,
    /// The command being typed, once its name is complete.
    pub command: Option<&'static Command>,
}

pub fn complete(line: &str) -> Completion {
    let statement = line.rsplit(';').next().unwrap_or(line).trim_start();
    let offset = line.len() - statement.len();
    let lower = statement.to_ascii_lowercase();
    let names = table::all().filter(|command| command.name.starts_with(&lower));
    let mut candidates: Vec<_> =
        names.map(|command| Candidate { text: command.name.into(), note: command.help }).collect();

    let name_ends = lower.match_indices(' ').map(|(at, _)| at).take(2);
    let found = name_ends
        .filter_map(|end| Some((table::named(lower[..end].trim_end_matches('!'))?, end + 1)))
        .last();
    let Some((command, arguments)) = found else {
        return Completion { start: offset, candidates, command: table::named(&lower) };
    };
    let typed = statement[arguments..].trim_start();
    let word = if command.usage.trim_start_matches('[').starts_with("FILE") {
        candidates = paths(typed.trim_matches('"'));
        typed
    } else {
        let word = typed.rsplit(' ').next().unwrap_or(typed);
        // What is left of longer names, such as `all` in `range all`, is offered with the keywords.
        candidates.iter_mut().for_each(|candidate| {
            candidate.text = candidate.text.split_off(statement.len() - word.len())
        });
        let keywords = command
            .usage
            .split(['[', ']', '|', ' '])
            .filter(|known| is_keyword(known) && known.starts_with(word));
        candidates.extend(keywords.map(|known| Candidate { text: known.into(), note: "" }));
        word
    };
    Completion { start: line.len() - word.len(), candidates, command: Some(command) }
}

/// Keywords are in lower case; placeholders are in capitals.
fn is_keyword(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphanumeric())
        && !word.contains(|c: char| c.is_ascii_uppercase())
}

fn paths(typed: &str) -> Vec<Candidate> {
    let (folder, start) =
        typed.split_at(typed.rfind(std::path::is_separator).map_or(0, |at| at + 1));
    let entries = store::list(&folders::expand_home(
        Path::new(if folder.is_empty() { "." } else { folder }).to_owned(),
    ));
    let wanted = entries.unwrap_or_default().into_iter().filter(|entry| {
        let name = entry.name.to_string_lossy().to_lowercase();
        name.starts_with(&start.to_lowercase())
            && (start.starts_with('.') || !name.starts_with('.'))
    });
    let candidate = |entry: store::FolderEntry| {
        let path: PathBuf = Path::new(folder).join(entry.name);
        // A folder's quote stays open, for the rest of the path.
        let text = if entry.is_folder {
            quote_path(&path.join("")).trim_matches('"').to_owned()
        } else {
            quote_path(&path)
        };
        Candidate { text, note: "" }
    };
    wanted.map(candidate).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(line: &str) -> Vec<String> {
        let completion = complete(line);
        completion
            .candidates
            .iter()
            .map(|candidate| format!("{}{}", &line[..completion.start], candidate.text))
            .collect()
    }

    #[test]
    fn names_and_keywords() {
        assert_eq!(lines("undo; elli"), ["undo; ellipse"]);
        assert_eq!(lines("slider n"), ["slider next"]);
        assert_eq!(lines("range a"), ["range all"]);
        assert_eq!(lines("rect 0 0 4 4 f"), ["rect 0 0 4 4 filled"]);
        assert_eq!(lines("zoom "), ["zoom in", "zoom out", "zoom fit"]);
    }

    #[test]
    fn paths_with_spaces() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("art")).unwrap();
        std::fs::write(folder.path().join("A b.pcx"), "").unwrap();
        let folder = folder.path().display();
        assert_eq!(
            lines(&format!("w! {folder}/a")),
            [format!("w! {folder}/art/"), format!("w! \"{folder}/A b.pcx\"")]
        );
    }
}
