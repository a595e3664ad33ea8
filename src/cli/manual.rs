//! Shell completions and the manual page, both made from the argument definitions.

use std::io;

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::error::{Error, Result};
use super::report;
use crate::commands;

/// The width to which a subcommand's help is wrapped in the manual page, which indents it.
const HELP_COLUMNS: usize = 72;

pub fn print_completions(shell: Shell, mut program: Command) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program, "dacpaint", &mut script);
    report::print(script)
}

/// Prints one page that covers the program, each subcommand's options and the editor's commands.
pub fn print_man_page(program: Command) -> Result {
    let page = render_man_page(program).map_err(Error::ManPage)?;
    report::print(page)
}

fn render_man_page(program: Command) -> io::Result<Vec<u8>> {
    let mut program = program.disable_help_subcommand(true);
    program.build();

    let mut page = Vec::new();
    let standard_sections = Man::new(program.clone());
    standard_sections.render_title(&mut page)?;
    standard_sections.render_name_section(&mut page)?;
    standard_sections.render_synopsis_section(&mut page)?;
    standard_sections.render_options_section(&mut page)?;

    let mut own_sections = Roff::new();
    add_subcommands(&mut own_sections, &program);
    add_editor_commands(&mut own_sections);
    add_heading(&mut own_sections, "EXIT STATUS");
    own_sections.text([roman("0 on success, 1 on failure, 2 for wrong usage.")]);
    own_sections.to_writer(&mut page)?;
    Ok(page)
}

fn add_subcommands(roff: &mut Roff, program: &Command) {
    add_heading(roff, "SUBCOMMANDS");
    for subcommand in program.get_subcommands() {
        add_subheading(roff, subcommand.get_name());
        let help = subcommand.clone().term_width(HELP_COLUMNS).render_help();
        add_preformatted(roff, &help.to_string());
    }
}

fn add_editor_commands(roff: &mut Roff) {
    add_heading(roff, "EDITOR COMMANDS");
    for (topic, commands) in commands::TOPICS {
        add_subheading(roff, topic);
        for command in *commands {
            // The spaces let a long list of choices be broken across lines.
            let usage = command.usage().replace('|', " | ");
            // A tagged paragraph: its first line is the tag, and the rest is indented.
            roff.control("TP", []);
            roff.text([bold(command.name), roman(format!(" {usage}"))]);
            roff.text([roman(command.help)]);
        }
    }
}

fn add_heading(roff: &mut Roff, title: &str) {
    roff.control("SH", [title]);
}

fn add_subheading(roff: &mut Roff, title: &str) {
    roff.control("SS", [title]);
}

/// Adds text that keeps its line breaks, by turning filling off and then on again.
fn add_preformatted(roff: &mut Roff, text: &str) {
    roff.control("nf", []);
    roff.text([roman(text)]);
    roff.control("fi", []);
}
