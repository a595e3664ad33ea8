//! `dacpaint run`: editor commands without a terminal, on one picture or on many.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use clap::Args;

use super::options::{Input, Output, Target};
use super::report::{self, Failure, Result};
use crate::codec::WriteOptions;
use crate::commands::{Runner, check_script, script};
use crate::editor::{Editor, Page};
use crate::picture::Size;
use crate::store;

#[derive(Args)]
#[command(after_help = "Example: dacpaint run *.pcx -c 'dac 12 63 21 0' --in-place")]
pub struct Run {
    /// The pictures to work on; with none, a new one
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Commands, separated by semicolons; they run before the script
    #[arg(short, long = "command", value_name = "COMMANDS")]
    commands: Vec<String>,
    /// A file of commands, or - for standard input
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,
    /// Where to write the result: a file, - for standard output, or a folder
    #[arg(short, long, value_name = "OUT")]
    out: Option<PathBuf>,
    /// Write each result over its own file
    #[arg(short, long, conflicts_with = "out", requires = "files")]
    in_place: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    input: Input,
}

impl Run {
    pub fn run(self) -> Result {
        if self.files.len() > 1 && self.out.is_some() && self.folder().is_none() {
            return Err(Failure::Usage(
                "-o takes the result of one file; for several, give it a folder/, or use --in-place".into(),
            ));
        }
        let mut scripts = vec![("-c".to_owned(), self.commands.join("\n"))];
        if let Some(path) = &self.script {
            scripts.push((
                store::display_path(path),
                store::read_text(path, script::LARGEST_MEGABYTES)?,
            ));
        }
        scripts.iter().try_for_each(|(name, text)| check_script(name, text))?;
        self.prepare_folder()?;
        if self.files.len() <= 1 {
            return self.run_one(self.files.first().map(PathBuf::as_path), &scripts);
        }

        let mut number = 0;
        report::for_each_file(&self.files, |path| {
            number += 1;
            report::tell(format_args!(
                "[{number}/{}] {}",
                self.files.len(),
                store::display_path(path)
            ));
            self.run_one(Some(path), &scripts)
        })
    }

    fn folder(&self) -> Option<&Path> {
        self.out.as_deref().filter(|out| {
            !self.files.is_empty()
                && (out.is_dir() || out.as_os_str().as_encoded_bytes().ends_with(b"/"))
        })
    }

    /// A file's name in the folder, with the extension of the format that is asked for.
    fn place_in_folder(&self, path: &Path) -> Option<PathBuf> {
        let place = self.folder()?.join(path.file_name()?);
        Some(match self.output.format {
            Some(Target::Picture(format)) => place.with_extension(format.extensions()[0]),
            _ => place,
        })
    }

    /// Makes the folder, unless one result would replace another, or another input.
    fn prepare_folder(&self) -> Result {
        let Some(folder) = self.folder() else { return Ok(()) };
        let mut taken: HashMap<PathBuf, &Path> =
            self.files.iter().map(|path| (store::resolve(path), &**path)).collect();
        for (path, place) in
            self.files.iter().filter_map(|path| Some((path, self.place_in_folder(path)?)))
        {
            if let Some(other) =
                taken.insert(store::resolve(&place), path).filter(|other| other != path)
            {
                return Err(format!(
                    "{} and {} would both be {}",
                    store::display_path(other),
                    store::display_path(path),
                    store::display_path(&place)
                )
                .into());
            }
        }
        std::fs::create_dir_all(folder).map_err(|error| {
            format!("{}: cannot make the folder: {error}", store::display_path(folder)).into()
        })
    }

    fn run_one(&self, path: Option<&Path>, scripts: &[(String, String)]) -> Result {
        let (size, options) = (self.input.size.unwrap_or(Size::MCGA), self.input.options()?);
        let page = match path {
            None => Page::blank(size),
            // Without a size, a missing file is more likely a typing mistake than a new picture.
            Some(path) if self.input.size.is_some() => {
                Page::open_or_start(path, || Page::blank(size), &options)?
            }
            Some(path) => Page::open(path, &options)?,
        };
        let (started_on, source) = (page.id(), page.file().cloned());
        let mut runner = Runner::new(Editor::new(page, crate::editor::Policy::SCRIPT));
        let result = scripts.iter().try_for_each(|(name, text)| runner.run_script(name, text));
        let mut editor = runner.editor;
        let in_folder = path.and_then(|path| self.place_in_folder(path));
        let out = in_folder.as_deref().or(self.out.as_deref()).or(path.filter(|_| self.in_place));
        if result.is_ok() && out.is_some() {
            editor.settle_piece();
        }
        editor.pass_on_warnings();
        // The commands may have written the source themselves.
        let written = editor
            .pages()
            .filter_map(|page| page.file().cloned())
            .find(|file| path.is_some_and(|path| file.is_at(path)));
        let source = written.or(source);
        editor.messages.iter().for_each(|message| report::tell(&message.text));
        result.map_err(|stop| match path.filter(|_| self.files.len() > 1) {
            Some(path) => format!("{}: {stop}", store::display_path(path)),
            None => stop.to_string(),
        })?;

        let (page, options) = (&editor.page, editor.write_options());
        if let Some(path) = path.filter(|_| self.in_place && page.id() != started_on) {
            return Err(format!(
                "{}: the commands end on another picture, so it was not replaced",
                store::display_path(path)
            )
            .into());
        }
        match out {
            Some(out) => self.output.save(
                out,
                page.document(),
                source.as_ref(),
                WriteOptions { tile: self.input.tile.or(options.tile), ..options },
            )?,
            None if editor.is_unsaved(page) && !editor.has_written() => {
                report::tell("nothing was saved: add -o OUT, --in-place or a `write` command")
            }
            None => {}
        }
        Ok(())
    }
}
