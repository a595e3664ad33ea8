//! `dacpaint run`: runs editor commands without a terminal, on one picture or on many.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;

use super::error::{Error, Result, UsageError};
use super::options::{InputArgs, OutputArgs, OutputFormat};
use super::{batch, report};
use crate::commands::{Runner, check_script, script};
use crate::editor::{Editor, Page, Policy};
use crate::picture::Size;
use crate::store::{self, File};

#[derive(Args)]
#[command(after_help = "Example: dacpaint run *.pcx -c 'dac 12 63 21 0' --in-place")]
pub struct Run {
    /// The pictures to work on [default: a new picture]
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
    /// Overwrite each file with its result
    #[arg(short, long, conflicts_with = "out", requires = "files")]
    in_place: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: InputArgs,
}

/// Lines of editor commands.
struct Script {
    /// What an error message calls the script.
    name: String,
    text: String,
}

impl Run {
    pub fn run(self) -> Result {
        let output_folder = self.output_folder();
        if self.files.len() > 1 && self.out.is_some() && output_folder.is_none() {
            return Err(UsageError::SeveralFilesToOneOutput.into());
        }

        // Mistakes that can be found in advance are found before any file is touched.
        let scripts = self.load_scripts()?;
        for script in &scripts {
            check_script(&script.name, &script.text)?;
        }
        if let Some(folder) = output_folder {
            self.check_for_name_clashes()?;
            fs::create_dir_all(folder)
                .map_err(|error| Error::CannotCreateFolder(error).about(folder))?;
        }

        match &self.files[..] {
            [] => self.process(None, &scripts),
            [path] => self.process(Some(path), &scripts),
            _ => self.process_all(&scripts),
        }
    }

    /// The commands of `-c`, followed by those of `--script`.
    fn load_scripts(&self) -> Result<Vec<Script>> {
        let mut scripts = vec![Script { name: "-c".to_owned(), text: self.commands.join("\n") }];
        if let Some(path) = &self.script {
            let text = store::read_text(path, script::MAX_SCRIPT_MEGABYTES)?;
            scripts.push(Script { name: store::display_path(path), text });
        }
        Ok(scripts)
    }

    /// The value of `-o`, if it is a folder or ends in a slash. A new picture has no name to give
    /// to a file in a folder, so without files there is no output folder.
    fn output_folder(&self) -> Option<&Path> {
        if self.files.is_empty() {
            return None;
        }
        let out = self.out.as_deref()?;
        let ends_in_slash = out.as_os_str().as_encoded_bytes().ends_with(b"/");
        if ends_in_slash || out.is_dir() { Some(out) } else { None }
    }

    /// Where a file's result goes in the output folder, if there is one. It keeps its name, but
    /// gets the extension of `--format`.
    fn path_in_output_folder(&self, path: &Path) -> Option<PathBuf> {
        let destination = self.output_folder()?.join(path.file_name()?);
        match self.output.format {
            Some(OutputFormat::Picture(format)) => {
                let usual_extension = format.extensions()[0];
                Some(destination.with_extension(usual_extension))
            }
            _ => Some(destination),
        }
    }

    /// Fails if a result in the output folder would replace another result, or another input.
    fn check_for_name_clashes(&self) -> Result {
        // For each path that is in use, the input that is there or whose result will be.
        let mut owners: HashMap<PathBuf, &PathBuf> = HashMap::new();
        for path in &self.files {
            owners.insert(store::resolve(path), path);
        }

        for path in &self.files {
            let Some(destination) = self.path_in_output_folder(path) else { continue };
            let earlier_owner = owners.insert(store::resolve(&destination), path);
            if let Some(owner) = earlier_owner
                && owner != path
            {
                let first = owner.clone();
                return Err(Error::NameClash { first, second: path.clone(), destination });
            }
        }
        Ok(())
    }

    /// Processes each of several files, and prints which one it is working on.
    fn process_all(&self, scripts: &[Script]) -> Result {
        let total = self.files.len();
        let mut number = 0;
        batch::for_each_file(&self.files, |path| {
            number += 1;
            report::message(format_args!("[{number}/{total}] {}", store::display_path(path)));
            self.process(Some(path), scripts)
        })
    }

    /// Runs the scripts on the picture at `path`, or on a new one, and writes the result.
    fn process(&self, path: Option<&Path>, scripts: &[Script]) -> Result {
        let page = self.open_page(path)?;
        let first_page_id = page.id();
        let file_as_opened = page.file().cloned();

        let mut runner = Runner::new(Editor::new(page, Policy::SCRIPT));
        let result = run_scripts(&mut runner, scripts);
        let mut editor = runner.editor;

        let destination = self.destination(path);
        if result.is_ok() && destination.is_some() {
            editor.settle_piece();
        }
        print_messages(&mut editor);
        if let Err(error) = result {
            return match path {
                Some(path) if self.files.len() > 1 => Err(error.about(path)),
                _ => Err(error),
            };
        }

        if self.in_place
            && editor.page.id() != first_page_id
            && let Some(path) = path
        {
            return Err(Error::EndedOnAnotherPicture.about(path));
        }
        let Some(destination) = destination else {
            warn_if_nothing_is_saved(&editor);
            return Ok(());
        };

        // The commands may have written the source themselves, which is no change by someone else.
        let file_after_commands = path.and_then(|path| open_file_at(&editor, path));
        let source = file_after_commands.or(file_as_opened.as_ref());
        self.save(&editor, &destination, source)
    }

    fn open_page(&self, path: Option<&Path>) -> Result<Page> {
        let options = self.input.read_options()?;
        let page = match (path, self.input.size) {
            (None, size) => Page::blank(size.unwrap_or(Size::MCGA)),
            (Some(path), Some(size)) => Page::open_or_start(path, || Page::blank(size), &options)?,
            // Without a size, a missing file is more likely a typing mistake than a new picture.
            (Some(path), None) => Page::open(path, &options)?,
        };
        Ok(page)
    }

    /// Where the result for `path` is written, or `None` without `-o` and `--in-place`.
    fn destination(&self, path: Option<&Path>) -> Option<PathBuf> {
        let Some(path) = path else { return self.out.clone() };
        if self.in_place {
            return Some(path.to_owned());
        }
        self.path_in_output_folder(path).or_else(|| self.out.clone())
    }

    fn save(&self, editor: &Editor, destination: &Path, source: Option<&File>) -> Result {
        let mut options = editor.write_options();
        if let Some(tile) = self.input.tile {
            options.tile = Some(tile);
        }
        self.output.save(destination, editor.page.document(), source, options)
    }
}

/// Runs scripts one after the other, until a command fails.
fn run_scripts(runner: &mut Runner, scripts: &[Script]) -> Result {
    for script in scripts {
        runner.run_script(&script.name, &script.text)?;
    }
    Ok(())
}

/// Prints the messages and warnings that the commands have left.
fn print_messages(editor: &mut Editor) {
    editor.pass_on_warnings();
    for message in &editor.messages {
        report::message(&message.text);
    }
}

fn warn_if_nothing_is_saved(editor: &Editor) {
    if editor.is_unsaved(&editor.page) && !editor.has_written() {
        report::message("nothing was saved: add -o OUT, --in-place or a `write` command");
    }
}

/// What the editor knows about the file at `path`, if one of its pages belongs to that file.
fn open_file_at<'a>(editor: &'a Editor, path: &Path) -> Option<&'a File> {
    editor.pages().filter_map(Page::file).find(|file| file.is_at(path))
}
