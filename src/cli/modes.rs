//! `dacpaint modes`: lists the video modes, describes one, or prints its registers as source code.

use clap::Args;
use serde_json::{Value, json};

use super::error::{Error, Result, UnknownMode};
use super::report;
use crate::picture::Size;
use crate::vga::{Mode, RegisterTable};

/// How many words of a register table go on a line of source code.
const WORDS_PER_LINE: usize = 8;

#[derive(Args)]
pub struct Modes {
    /// The mode to describe; without one, all are listed
    #[arg(value_name = "WxH")]
    size: Option<Size>,
    /// Print a JSON list
    #[arg(long)]
    json: bool,
    /// Print the mode's register table as source code
    #[arg(long, value_name = "LANGUAGE", requires = "size", conflicts_with = "json")]
    table: Option<Language>,
}

/// A language in which a register table can be printed.
#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
    C,
    Nasm,
}

impl Modes {
    pub fn run(self) -> Result {
        match self.size {
            Some(size) => self.describe(find_mode(size)?),
            None => self.list_all(),
        }
    }

    fn list_all(&self) -> Result {
        if self.json {
            let list: Value = Mode::all().map(mode_json).collect();
            return report::print_json(&list);
        }
        let lines: String = Mode::all().map(summary_line).collect();
        report::print(lines)
    }

    fn describe(&self, mode: Mode) -> Result {
        if let Some(language) = self.table {
            return report::print(register_table_source(mode, language)?);
        }
        if self.json {
            return report::print_json(&json!([mode_json(mode)]));
        }
        let mut rows = vec![("Mode", mode.size().to_string())];
        rows.extend(mode.describe());
        report::print(report::table(&rows))
    }
}

/// Parses the value of `--mode`, such as `320x240`.
pub fn parse_mode(text: &str) -> Result<Mode, Box<dyn std::error::Error + Send + Sync>> {
    let size: Size = text.parse()?;
    Ok(find_mode(size)?)
}

fn find_mode(size: Size) -> Result<Mode, UnknownMode> {
    Mode::find(size).ok_or(UnknownMode(size))
}

/// A mode's line in the list of all modes.
fn summary_line(mode: Mode) -> String {
    // With a plain x, the size can be copied into a command line.
    let size = format!("{}x{}", mode.size().width(), mode.size().height());
    let kind = mode.kind();
    let vesa_number = mode.vesa_number().map(|number| format!("{number:X}h")).unwrap_or_default();
    let refresh_rate = mode.refresh_rate().map(|rate| format!("{rate:.1} Hz")).unwrap_or_default();
    let (pixel_width, pixel_height) = mode.pixel_aspect();
    format!(
        "{size:10}{kind:10}{vesa_number:6}{refresh_rate:10}pixels {pixel_width}:{pixel_height}\n"
    )
}

fn mode_json(mode: Mode) -> Value {
    let (pixel_width, pixel_height) = mode.pixel_aspect();
    let round_to_tenth = |rate: f64| (rate * 10.0).round() / 10.0;
    let table = RegisterTable::of(mode);
    json!({
        "width": mode.size().width(),
        "height": mode.size().height(),
        "kind": mode.kind().to_string(),
        "vesa": mode.vesa_number(),
        "pixel_aspect": f64::from(pixel_width) / f64::from(pixel_height),
        "memory": mode.size().area(),
        "refresh": mode.refresh_rate().map(round_to_tenth),
        "misc": table.as_ref().map(|table| table.misc_output),
        "crtc": table.as_ref().map(|table| &table.registers),
    })
}

/// A mode's register table as an array of words, with a comment on how to use it.
fn register_table_source(mode: Mode, language: Language) -> Result<String> {
    let size = mode.size();
    let table = RegisterTable::of(mode).ok_or(Error::NoRegisterTable(size))?;
    let name = format!("mode_{}x{}", size.width(), size.height());
    let words = table.words();

    let zero_note = if table.misc_output == 0 { " (0: leave it)" } else { "" };
    let first_word_help = format!("First word: the count, and the value for port 3C2h{zero_note}.");
    let other_words_help = "Send the other words to port 3D4h, with bit 7 of register 11h cleared.";

    let mut source = String::new();
    match language {
        Language::C => {
            source += &format!("/* {first_word_help}\n   {other_words_help} */\n");
            source += &format!("static const unsigned short {name}[{}] = {{\n", words.len());
            for line in words.chunks(WORDS_PER_LINE) {
                source += &format!("    {},\n", hex_list(line));
            }
            source += "};\n";
        }
        Language::Nasm => {
            source += &format!("; {first_word_help}\n; {other_words_help}\n");
            source += &format!("{name}:\n");
            for line in words.chunks(WORDS_PER_LINE) {
                source += &format!("    dw {}\n", hex_list(line));
            }
        }
    }
    Ok(source)
}

/// For example, `0x0D06, 0x3E07`.
fn hex_list(words: &[u16]) -> String {
    let literals: Vec<String> = words.iter().map(|word| format!("0x{word:04X}")).collect();
    literals.join(", ")
}
