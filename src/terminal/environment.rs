//! What the environment variables and tmux say about the terminal, above all about its colours.

use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use super::{ColorMode, Event, EventSender};

/// The value of `--color`. The comments of the variants are the help text of that flag.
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

/// Advice for when each colour is shown as the nearest of the 256 standard ones.
pub const NO_TRUECOLOR_ADVICE: &str = "Colours are approximate: this terminal seems to have only 256. If it has truecolor, start with --color truecolor; --color palette is exact on many that do not.";
/// Advice for when `--color palette` is used in a terminal without truecolor.
pub const PALETTE_ONLY_ADVICE: &str =
    "This terminal has no truecolor, so only 216 of the picture's colours are exact at a time.";
/// Advice for the Linux console.
pub const LINUX_CONSOLE_ADVICE: &str =
    "Colours are rough: the Linux console has only 16. A terminal emulator shows them all.";
/// Advice for when tmux does not pass truecolor on.
pub const TMUX_LACKS_RGB: &str = "Colours are approximate: tmux reduces them to 256. Run `tmux set -as terminal-features ',*:RGB'`, then detach and attach again.";

// The next two must stay ASCII, since nothing else is legible in the terminals that they are for.

/// Why the editor ends in a terminal that is not set to UTF-8.
pub const NO_UTF8: &str = "this terminal is not set to UTF-8, which the editor draws with. Start the terminal with LANG=C.UTF-8, GNU screen with `screen -U`, or choose UTF-8 in the terminal's settings";
/// The warning for when tmux does not pass UTF-8 on.
pub const TMUX_LACKS_UTF8: &str = "tmux is not sending UTF-8, so the picture is garbled. Detach, and come back with `tmux -u attach`.";

/// If `TERM` contains one of these, the terminal has truecolor.
const TERMS_WITH_TRUECOLOR: &[&str] =
    &["direct", "kitty", "alacritty", "foot", "wezterm", "ghostty"];
/// If `TERM` contains one of these, and nothing says otherwise, the terminal has no truecolor.
const TERMS_WITHOUT_TRUECOLOR: &[&str] = &["linux", "vt100", "vt220", "rxvt", "dumb"];

/// How long a tmux client that has just attached gets to find out about its own terminal.
const TMUX_ATTACH_DELAY: Duration = Duration::from_millis(300);

/// The value of an environment variable in lower case. It is empty if the variable is not set.
pub fn lowercase_variable(name: &str) -> String {
    std::env::var(name).unwrap_or_default().to_lowercase()
}

/// Whether the editor runs in GNU screen. `read_variable` looks up an environment variable.
///
/// Over SSH, `TERM` is the only sign. An old tmux may set it to `screen` too, and then gets fewer
/// colours than it could show.
fn is_gnu_screen(read_variable: impl Fn(&str) -> String) -> bool {
    let has_screen_variable = !read_variable("STY").is_empty();
    let has_tmux_variable = !read_variable("TMUX").is_empty();
    read_variable("TERM").starts_with("screen") && (has_screen_variable || !has_tmux_variable)
}

/// Whether the editor runs in tmux or GNU screen. Over SSH, `TERM` is the only sign.
pub fn is_multiplexed() -> bool {
    let term = lowercase_variable("TERM");
    term.starts_with("tmux")
        || term.starts_with("screen")
        || !lowercase_variable("TMUX").is_empty()
        || !lowercase_variable("STY").is_empty()
}

/// Whether the terminal has truecolor, or `None` if the environment does not settle that.
/// `read_variable` looks up an environment variable.
pub fn known_truecolor(read_variable: impl Fn(&str) -> String) -> Option<bool> {
    // GNU screen passes `COLORTERM` on, but not the colours.
    if is_gnu_screen(&read_variable) {
        return Some(false);
    }

    let term = read_variable("TERM");
    let term_contains_any = |names: &[&str]| names.iter().any(|name| term.contains(name));
    let declares_truecolor = matches!(read_variable("COLORTERM").as_str(), "truecolor" | "24bit");
    if declares_truecolor || term_contains_any(TERMS_WITH_TRUECOLOR) {
        return Some(true);
    }

    let is_apple_terminal = read_variable("TERM_PROGRAM") == "apple_terminal";
    if is_apple_terminal || term_contains_any(TERMS_WITHOUT_TRUECOLOR) {
        return Some(false);
    }
    None
}

/// The colour mode to start in, before the terminal has answered any query.
///
/// Truecolor is assumed unless the environment rules it out, because several terminals that have
/// it, such as Alacritty, do not answer a query about it.
pub fn detect_color_mode(choice: ColorChoice) -> ColorMode {
    let lacks_truecolor = known_truecolor(lowercase_variable) == Some(false);
    let is_linux_console = lowercase_variable("TERM") == "linux";
    match choice {
        ColorChoice::Truecolor => ColorMode::Truecolor,
        _ if is_linux_console => ColorMode::LinuxConsole,
        // GNU screen does not pass on a change of the palette.
        ColorChoice::Palette if is_gnu_screen(lowercase_variable) => ColorMode::Nearest256,
        ColorChoice::Palette if lacks_truecolor => ColorMode::PaletteOnly,
        ColorChoice::Palette => ColorMode::Palette,
        ColorChoice::Auto if lacks_truecolor => ColorMode::Nearest256,
        ColorChoice::Auto => ColorMode::Truecolor,
        ColorChoice::Nearest => ColorMode::Nearest256,
    }
}

/// If the editor runs in tmux, asks it in the background whether it passes truecolor and UTF-8 on,
/// and sends an event for each that it does not. `COLORTERM` is no guide: tmux sets it either way.
pub fn check_tmux(events: EventSender) {
    if lowercase_variable("TMUX").is_empty() {
        return;
    }
    thread::spawn(move || {
        thread::sleep(TMUX_ATTACH_DELAY);
        let Some(lacks_truecolor) = tmux_lacks_truecolor() else { return };
        let Some(lacks_utf8) = tmux_lacks_utf8() else { return };
        if lacks_utf8 {
            events.send(Event::TmuxLacksUtf8);
        }
        if lacks_truecolor {
            events.send(Event::TmuxLacksRgb);
        }
    });
}

/// Whether tmux reduces colours on their way to its client, or `None` if tmux cannot be run.
fn tmux_lacks_truecolor() -> Option<bool> {
    let client = run_tmux(&["display", "-p", "#{client_termname} #{client_termfeatures}"])?;
    // With no client attached this is blank, and there is nobody to see the colours.
    if client.trim().is_empty() || client.contains("RGB") {
        return Some(false);
    }
    // `Tc` is the older way to declare truecolor, which the features do not always reflect.
    let capabilities = run_tmux(&["info"])?;
    Some(!capabilities.contains("Tc: (flag) true"))
}

/// Whether tmux assumes that its client has no UTF-8, or `None` if tmux cannot be run.
fn tmux_lacks_utf8() -> Option<bool> {
    let has_utf8 = run_tmux(&["display", "-p", "#{client_utf8}"])?;
    Some(has_utf8.trim() == "0")
}

/// What a tmux command prints, or `None` if tmux cannot be run.
fn run_tmux(arguments: &[&str]) -> Option<String> {
    let output = Command::new("tmux").args(arguments).stdin(Stdio::null()).output().ok()?;
    Some(String::from_utf8_lossy(&output.stdout).into_owned())
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    fn truecolor_with(variables: &[(&str, &str)]) -> Option<bool> {
        let variables: HashMap<&str, &str> = variables.iter().copied().collect();
        known_truecolor(|name| variables.get(name).copied().unwrap_or_default().to_owned())
    }

    #[test]
    fn term_settles_truecolor_only_for_known_terminals() {
        assert_eq!(truecolor_with(&[("TERM", "xterm-256color")]), None);
        assert_eq!(truecolor_with(&[("TERM", "alacritty")]), Some(true));
    }

    #[test]
    fn apple_terminal_has_truecolor_only_if_it_says_so() {
        let apple_terminal = ("TERM_PROGRAM", "apple_terminal");
        assert_eq!(truecolor_with(&[apple_terminal]), Some(false));
        assert_eq!(truecolor_with(&[apple_terminal, ("COLORTERM", "truecolor")]), Some(true));
    }

    #[test]
    fn gnu_screen_never_has_truecolor_but_tmux_may() {
        assert_eq!(truecolor_with(&[("TERM", "screen.xterm-256color")]), Some(false));
        let in_screen = [("TERM", "screen"), ("STY", "1.pts"), ("COLORTERM", "truecolor")];
        assert_eq!(truecolor_with(&in_screen), Some(false));
        assert_eq!(truecolor_with(&[("TERM", "screen"), ("TMUX", "1")]), None);
    }
}
