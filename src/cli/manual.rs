//! Shell completions and the manual page, both made from the argument definitions.

use clap::Command;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::report::{self, Result};
use crate::commands;

pub fn completions(shell: clap_complete::Shell, mut program: Command) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program, "dacpaint", &mut script);
    report::print(script)
}

/// One page: the program, each subcommand's options, and the editor's commands.
pub fn man_page(program: Command) -> Result {
    let mut program = program.disable_help_subcommand(true);
    program.build();
    let (mut page, man) = (Vec::new(), Man::new(program.clone()));
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_options_section(&mut page)?;

    let mut rest = Roff::new();
    rest.control("SH", ["SUBCOMMANDS"]);
    for task in program.get_subcommands_mut() {
        rest.control("SS", [task.get_name()])
            .control("nf", [])
            .text([roman(task.clone().term_width(72).render_help().to_string())])
            .control("fi", []);
    }
    rest.control("SH", ["EDITOR COMMANDS"]);
    for (topic, commands) in commands::TOPICS {
        rest.control("SS", [*topic]);
        for command in *commands {
            rest.control("TP", [])
                .text([
                    bold(command.name),
                    roman(format!(" {}", command.usage.replace('|', " | "))),
                ])
                .text([roman(command.help)]);
        }
    }
    rest.control("SH", ["EXIT STATUS"])
        .text([roman("0 when done, 1 on failure, 2 for wrong usage.")]);
    rest.to_writer(&mut page)?;
    report::print(page)
}
