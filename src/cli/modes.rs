//! `dacpaint modes`.

use clap::Args;
use serde_json::{Value, json};

use super::report::{self, Result};
use crate::picture::Size;
use crate::vga::Mode;

#[derive(Args)]
pub struct Modes {
    /// The mode to describe; without one, all are listed
    #[arg(value_name = "WxH")]
    size: Option<Size>,
    /// Print a JSON list
    #[arg(long)]
    json: bool,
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
        match self.size.map(find).transpose()? {
            Some(mode) if self.json => report::print_json(&json!([as_json(mode)])),
            None if self.json => report::print_json(&Mode::all().map(as_json).collect()),
            Some(mode) => report::print(report::table(
                &[vec![("Mode", mode.size().to_string())], mode.facts()].concat(),
            )),
            None => report::print(Mode::all().map(line).collect::<String>()),
        }
    }
}

fn line(mode: Mode) -> String {
    let (size, (wide, tall)) = (mode.size().to_string().replace('×', "x"), mode.pixel_aspect());
    let vesa = mode.vesa_number().map_or_else(String::new, |number| format!("{number:X}h"));
    format!("{size:10}{:10}{vesa:6}pixels {wide}:{tall}\n", mode.kind())
}

fn as_json(mode: Mode) -> Value {
    let (wide, tall) = mode.pixel_aspect();
    json!({
        "width": mode.size().width(),
        "height": mode.size().height(),
        "kind": mode.kind().to_string(),
        "vesa": mode.vesa_number(),
        "pixel_aspect": f64::from(wide) / f64::from(tall),
    })
}
