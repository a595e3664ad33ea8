//! Finding out which source files use which others, for the tests in `layers`.
//!
//! This looks for paths among the tokens, and builds no syntax tree. That way it also sees those
//! inside macros, and none in comments or strings. A path counts for the file that it names: an
//! item that a module re-exports counts for that module.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{Spacing, TokenStream, TokenTree};

/// A path from the root of the crate, such as `["codec", "pcx"]`.
type CratePath = Vec<String>;

/// The fact that one file names something in another. Each file is given by its module.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Import {
    pub user: CratePath,
    pub used: CratePath,
}

/// The files of a crate, with their code.
#[derive(Default)]
pub struct SourceTree {
    files: BTreeMap<CratePath, String>,
}

impl SourceTree {
    /// Reads all the Rust files under a `src` folder.
    pub fn read(src: &Path) -> Self {
        let mut tree = Self::default();
        let mut unvisited = vec![src.to_owned()];
        while let Some(path) = unvisited.pop() {
            if path.is_dir() {
                unvisited.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let code = std::fs::read_to_string(&path).unwrap();
                tree.files.insert(module_of(path.strip_prefix(src).unwrap()), code);
            }
        }
        tree
    }

    /// Makes up a crate from the name of each file under `src`, and its code.
    pub fn of(files: &[(&str, &str)]) -> Self {
        let mut tree = Self::default();
        for &(name, code) in files {
            tree.files.insert(module_of(Path::new(name)), code.to_owned());
        }
        tree
    }

    pub fn imports(&self) -> BTreeSet<Import> {
        let mut imports = BTreeSet::new();
        for (module, code) in &self.files {
            let mut scanner = Scanner { tree: self, paths: Vec::new() };
            let mut scope = Scope { module: module.clone(), ..Scope::default() };
            scanner.scan(&simplify(code.parse().unwrap()), &mut scope);
            for path in scanner.paths {
                imports.insert(Import { user: module.clone(), used: self.file_of(path) });
            }
        }
        imports
    }

    /// The module of the file that holds what a path names.
    fn file_of(&self, mut path: CratePath) -> CratePath {
        while !path.is_empty() && !self.files.contains_key(&path) {
            path.pop();
        }
        path
    }
}

/// The module of a file, given its path under `src`.
fn module_of(file: &Path) -> CratePath {
    let mut module: CratePath =
        file.with_extension("").iter().map(|part| part.to_str().unwrap().to_owned()).collect();
    if module == ["lib"] || module.last().is_some_and(|name| name == "mod") {
        module.pop();
    }
    module
}

/// A token, with only the distinctions that matter for finding paths.
enum Token {
    /// A name or a keyword.
    Word(String),
    DoubleColon,
    Star,
    Comma,
    Semicolon,
    /// What is between a pair of brackets of any kind.
    Group(Vec<Token>),
    Other,
}

fn simplify(stream: TokenStream) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut trees = stream.into_iter().peekable();
    let is_colon = |tree: &TokenTree| matches!(tree, TokenTree::Punct(p) if p.as_char() == ':');
    while let Some(tree) = trees.next() {
        tokens.push(match tree {
            TokenTree::Ident(word) => Token::Word(word.to_string()),
            TokenTree::Group(group) => Token::Group(simplify(group.stream())),
            TokenTree::Literal(_) => Token::Other,
            TokenTree::Punct(punct) => match (punct.as_char(), punct.spacing()) {
                (':', Spacing::Joint) if trees.peek().is_some_and(is_colon) => {
                    trees.next();
                    Token::DoubleColon
                }
                ('*', _) => Token::Star,
                (',', _) => Token::Comma,
                (';', _) => Token::Semicolon,
                _ => Token::Other,
            },
        });
    }
    tokens
}

/// What the first word of a path can mean at some place in the code.
#[derive(Clone, Default)]
struct Scope {
    module: CratePath,
    /// The names that have been imported from this crate, and what they stand for.
    names: BTreeMap<String, CratePath>,
    /// The modules that have been imported with `*`.
    globs: Vec<CratePath>,
}

/// Collects the paths in one file that lead into the crate.
struct Scanner<'a> {
    tree: &'a SourceTree,
    paths: Vec<CratePath>,
}

impl Scanner<'_> {
    fn scan(&mut self, mut tokens: &[Token], scope: &mut Scope) {
        use Token::{DoubleColon, Group, Semicolon, Word};
        loop {
            tokens = match tokens {
                [] => return,
                [Word(keyword), Word(name), Group(body), rest @ ..] if keyword == "mod" => {
                    // The inner module is taken to begin with `use super::*`, as tests do.
                    let mut inner = scope.clone();
                    inner.module.push(name.clone());
                    self.scan(body, &mut inner);
                    rest
                }
                [Word(keyword), Word(_) | Group(_), ..] if keyword == "use" => {
                    let end = tokens.iter().position(|token| matches!(token, Semicolon));
                    let (statement, rest) = tokens.split_at(end.unwrap_or(tokens.len()));
                    self.scan_use_tree(&statement[1..], Vec::new(), scope);
                    rest
                }
                [Word(_), DoubleColon, Word(_), ..] => {
                    let (words, rest) = split_path(tokens);
                    self.paths.extend(self.resolve(&words, scope));
                    rest
                }
                [Group(inside), rest @ ..] => {
                    self.scan(inside, scope);
                    rest
                }
                [_, rest @ ..] => rest,
            };
        }
    }

    /// Scans what follows `use`, or one entry of a group in there. `words` is the path so far.
    fn scan_use_tree(&mut self, tokens: &[Token], mut words: Vec<String>, scope: &mut Scope) {
        let (more_words, rest) = split_path(tokens);
        words.extend(more_words);
        if let [Token::Group(entries)] = rest {
            for entry in entries.split(|token| matches!(token, Token::Comma)) {
                if !entry.is_empty() {
                    self.scan_use_tree(entry, words.clone(), scope);
                }
            }
            return;
        }

        let Some(path) = self.resolve(&words, scope) else { return };
        self.paths.push(path.clone());
        let name = match rest {
            [Token::Star] => return scope.globs.push(path),
            [Token::Word(_as), Token::Word(alias)] => Some(alias),
            _ => path.last(),
        };
        if let Some(name) = name.cloned() {
            scope.names.insert(name, path);
        }
    }

    /// Turns a path as it is written into one from the root. Returns `None` if it starts with
    /// anything else than a module of this crate or an import from one.
    fn resolve(&self, words: &[String], scope: &Scope) -> Option<CratePath> {
        let (first, rest) = words.split_first()?;
        let mut path = match first.as_str() {
            "crate" => Vec::new(),
            "self" => scope.module.clone(),
            "super" => {
                let (_, parent) = scope.module.split_last()?;
                parent.to_vec()
            }
            name => self.look_up(name, scope)?,
        };
        for word in rest {
            match word.as_str() {
                "self" => {}
                "super" => _ = path.pop(),
                _ => path.push(word.clone()),
            }
        }
        Some(path)
    }

    /// What a name stands for: an import, or a module inside this one or inside one of its globs.
    fn look_up(&self, name: &str, scope: &Scope) -> Option<CratePath> {
        if let Some(path) = scope.names.get(name) {
            return Some(path.clone());
        }
        for parent in std::iter::once(&scope.module).chain(&scope.globs) {
            let mut module = parent.clone();
            module.push(name.to_owned());
            if self.tree.files.contains_key(&module) {
                return Some(module);
            }
        }
        None
    }
}

/// Splits the words of a path such as `a::b::c` off the front of some tokens.
fn split_path(mut tokens: &[Token]) -> (Vec<String>, &[Token]) {
    let mut words = Vec::new();
    while let [Token::Word(word), rest @ ..] = tokens {
        words.push(word.clone());
        match rest {
            [Token::DoubleColon, rest @ ..] => tokens = rest,
            _ => return (words, rest),
        }
    }
    (words, tokens)
}
