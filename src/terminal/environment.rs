//! What the environment, and tmux, tell of the terminal's colours.

use std::process::{Command, Stdio};

use super::{Colors, Event, Events};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ColorChoice {
    /// Truecolor, unless the terminal is known or found to lack it
    #[default]
    Auto,
    /// Exact 24-bit colours
    Truecolor,
    /// The nearest of the 256 standard colours
    #[value(name = "256")]
    #[serde(rename = "256")]
    Nearest,
    /// Load the picture's palette into the terminal: exact, in the fewest bytes
    Palette,
}

pub const NO_TRUECOLOR: &str = "Colours are approximate: this terminal seems to have only 256. If it has truecolor, start with --color truecolor; --color palette is exact on many that do not.";
pub const ONLY_PALETTE: &str =
    "This terminal has no truecolor, so only 216 of the picture's colours are exact at a time.";
pub const CONSOLE: &str =
    "Colours are rough: the Linux console has only 16. A terminal emulator shows them all.";
pub const TMUX_LACKS_RGB: &str = "Colours are approximate: tmux reduces them to 256. Run `tmux set -as terminal-features ',*:RGB'`, then detach and attach again.";

/// These are in ASCII, as nothing else can be read there.
pub const NO_UTF8: &str = "this terminal is not set to UTF-8, which the editor draws with. Start the terminal with LANG=C.UTF-8, GNU screen with `screen -U`, or choose UTF-8 in the terminal's settings";
pub const TMUX_LACKS_UTF8: &str = "tmux is not sending UTF-8, so the picture is garbled. Detach, and come back with `tmux -u attach`.";

pub fn variable(name: &str) -> String {
    std::env::var(name).unwrap_or_default().to_lowercase()
}

/// Over SSH only TERM tells. An old tmux may give the same one, and then gets fewer colours than it could.
fn is_gnu_screen(variable: impl Fn(&str) -> String) -> bool {
    variable("TERM").starts_with("screen")
        && (variable("TMUX").is_empty() || !variable("STY").is_empty())
}

/// Whether the environment settles that the terminal has truecolor, or that it has not.
pub fn known_truecolor(variable: impl Fn(&str) -> String) -> Option<bool> {
    let term = variable("TERM");
    let named = |names: &[&str]| names.iter().any(|name| term.contains(name));
    if is_gnu_screen(&variable) {
        // GNU screen hands on COLORTERM, but not the colours.
        Some(false)
    } else if matches!(&*variable("COLORTERM"), "truecolor" | "24bit")
        || named(&["direct", "kitty", "alacritty", "foot", "wezterm", "ghostty"])
    {
        Some(true)
    } else if variable("TERM_PROGRAM") == "apple_terminal"
        || named(&["linux", "vt100", "vt220", "rxvt", "dumb"])
    {
        Some(false)
    } else {
        None
    }
}

/// The colours to start with. Several terminals with truecolor answer no query about it, so
/// it is assumed where nothing says otherwise.
pub fn detect_colors(choice: ColorChoice) -> Colors {
    let lacks_rgb = known_truecolor(variable) == Some(false);
    match choice {
        ColorChoice::Truecolor => Colors::True,
        _ if variable("TERM") == "linux" => Colors::Console,
        // It does not pass on a change of the palette.
        ColorChoice::Palette if is_gnu_screen(variable) => Colors::Nearest,
        ColorChoice::Palette if lacks_rgb => Colors::OnlyPalette,
        ColorChoice::Auto if lacks_rgb => Colors::Nearest,
        ColorChoice::Auto => Colors::True,
        ColorChoice::Nearest => Colors::Nearest,
        ColorChoice::Palette => Colors::Palette,
    }
}

/// Asks tmux, if the editor runs in it, whether it passes RGB on. It sets COLORTERM either way.
pub fn check_tmux(events: Events) {
    if variable("TMUX").is_empty() {
        return;
    }
    std::thread::spawn(move || {
        let ask = |arguments: &[&str]| {
            Some(
                String::from_utf8_lossy(
                    &Command::new("tmux")
                        .args(arguments)
                        .stdin(Stdio::null())
                        .output()
                        .ok()?
                        .stdout,
                )
                .into_owned(),
            )
        };
        // A client that has just attached is still finding out about its own terminal.
        std::thread::sleep(std::time::Duration::from_millis(300));
        // With no client attached this is blank, and there is nobody to see the colours.
        let client = ask(&["display", "-p", "#{client_termname} #{client_termfeatures}"])?;
        // Tc is the older way to declare it, which the features do not always reflect.
        let lacks = !client.trim().is_empty()
            && !client.contains("RGB")
            && !ask(&["info"])?.contains("Tc: (flag) true");
        if ask(&["display", "-p", "#{client_utf8}"])?.trim() == "0" {
            events.send(Event::TmuxLacksUtf8);
        }
        lacks.then(|| events.send(Event::TmuxLacksRgb))
    });
}

/// Whether tmux or screen is in between. Over SSH only TERM tells.
pub fn is_multiplexed() -> bool {
    let term = variable("TERM");
    term.starts_with("tmux")
        || term.starts_with("screen")
        || ["TMUX", "STY"].iter().any(|name| !variable(name).is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_environment_settles_only_what_it_knows() {
        let known = |pairs: &[(&str, &str)]| {
            known_truecolor(|name| {
                pairs.iter().find(|pair| pair.0 == name).map_or("", |pair| pair.1).into()
            })
        };
        assert_eq!(known(&[("TERM", "xterm-256color")]), None);
        assert_eq!(known(&[("TERM", "alacritty")]), Some(true));
        assert_eq!(known(&[("TERM", "screen.xterm-256color")]), Some(false));
        assert_eq!(known(&[("TERM", "screen"), ("TMUX", "1")]), None);
        assert_eq!(known(&[("TERM_PROGRAM", "apple_terminal")]), Some(false));
        assert_eq!(
            known(&[("TERM_PROGRAM", "apple_terminal"), ("COLORTERM", "truecolor")]),
            Some(true)
        );
        assert_eq!(
            known(&[("TERM", "screen"), ("STY", "1.pts"), ("COLORTERM", "truecolor")]),
            Some(false)
        );
    }
}
