//! `dacpaint modes`.

use clap::Args;
use serde_json::{Value, json};

use super::report::{self, Result};
use crate::picture::Size;
use crate::vga::{Mode, RegisterTable};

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

#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
    C,
    Nasm,
}

fn source(mode: Mode, language: Language) -> Result<String> {
    let table = RegisterTable::of(mode).ok_or_else(|| {
        format!("{} has no register table: the BIOS sets it up alone", mode.size())
    })?;
    let (name, words) =
        (format!("mode_{}x{}", mode.size().width(), mode.size().height()), table.words());
    let lines = |indent: &str, end: &str| {
        let line = |words: &[u16]| {
            format!(
                "{indent}{}{end}\n",
                words.iter().map(|word| format!("0x{word:04X}")).collect::<Vec<_>>().join(", ")
            )
        };
        words.chunks(8).map(line).collect::<String>()
    };
    let first = format!(
        "First word: the count, and the value for port 3C2h{}.",
        if table.misc_output == 0 { " (0: leave it)" } else { "" }
    );
    let rest = "Send the other words to port 3D4h, with bit 7 of register 11h cleared.";
    Ok(match language {
        Language::C => format!(
            "/* {first}\n   {rest} */\nstatic const unsigned short {name}[{}] = {{\n{}}};\n",
            words.len(),
            lines("    ", ",")
        ),
        Language::Nasm => format!("; {first}\n; {rest}\n{name}:\n{}", lines("    dw ", "")),
    })
}

fn find(size: Size) -> std::result::Result<Mode, String> {
    Mode::find(size)
        .ok_or_else(|| format!("{size} is not a video mode; `dacpaint modes` lists them"))
}

pub fn parse(text: &str) -> std::result::Result<Mode, String> {
    find(text.parse::<Size>().map_err(|error| error.to_string())?)
}

impl Modes {
    pub fn run(self) -> Result {
        let mode = self.size.map(find).transpose()?;
        if let Some((mode, language)) = mode.zip(self.table) {
            return report::print(source(mode, language)?);
        }
        match mode {
            Some(mode) if self.json => report::print_json(&json!([as_json(mode)])),
            None if self.json => report::print_json(&Mode::all().map(as_json).collect::<Value>()),
            Some(mode) => report::print(report::table(
                &[vec![("Mode", mode.size().to_string())], mode.describe()].concat(),
            )),
            None => report::print(Mode::all().map(line).collect::<String>()),
        }
    }
}

fn line(mode: Mode) -> String {
    let (size, (wide, tall)) = (mode.size().to_string().replace('×', "x"), mode.pixel_aspect());
    let vesa = mode.vesa_number().map_or_else(String::new, |number| format!("{number:X}h"));
    let rate = mode.refresh_rate().map_or_else(String::new, |rate| format!("{rate:.1} Hz"));
    format!("{size:10}{:10}{vesa:6}{rate:10}pixels {wide}:{tall}\n", mode.kind())
}

fn as_json(mode: Mode) -> Value {
    let (wide, tall) = mode.pixel_aspect();
    json!({
        "width": mode.size().width(),
        "height": mode.size().height(),
        "kind": mode.kind().to_string(),
        "vesa": mode.vesa_number(),
        "pixel_aspect": f64::from(wide) / f64::from(tall),
        "memory": mode.size().area(),
        "refresh": mode.refresh_rate().map(|rate| (rate * 10.0).round() / 10.0),
        "misc": RegisterTable::of(mode).map(|table| table.misc_output),
        "crtc": RegisterTable::of(mode).map(|table| table.registers),
    })
}
