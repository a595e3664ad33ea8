//! The terminals that are known by name, and what is safe to send to each.
//!
//! Several terminals confirm the kitty protocol and then cannot show an editor with it, so a reply
//! alone is never trusted. docs/graphics.md has this table too, and a test keeps the two alike.

use super::graphics::sixel::Scrolling;

/// What is known about one kind of terminal.
pub struct KnownTerminal {
    /// What the docs and messages call the terminal.
    pub title: &'static str,
    /// How the terminal's reply to XTVERSION starts, in lower case. It is empty for [`UNKNOWN`].
    pub name: &'static str,
    /// What `--graphics auto` sends, provided that the terminal confirms that it can show it.
    pub picture_method: PictureMethod,
    /// Why pictures are sent in that way.
    pub reason: &'static str,
    /// The versions that were run to check this, or `None` if the terminal was only read about.
    #[cfg_attr(not(test), expect(dead_code, reason = "only the table in the docs shows it"))]
    pub tested_with: Option<&'static str>,
    /// Advice that is shown once if the terminal ends up with half blocks. If this is `None`,
    /// general advice is shown.
    pub hint: Option<&'static str>,
    pub cell_size_source: CellSizeSource,
    /// Whether the terminal's mouse reports count pixels from 0 or from 1.
    pub first_mouse_pixel: u16,
}

/// A way of sending pictures to a terminal.
#[derive(Clone, Copy, PartialEq)]
pub enum PictureMethod {
    Kitty,
    Sixel(Scrolling),
    HalfBlocks,
}

/// Where to learn how many pixels a terminal's cells have.
#[derive(Clone, Copy, PartialEq)]
pub enum CellSizeSource {
    /// From the terminal's reply. The mouse relies on it only if it agrees with the size that the
    /// terminal reports for its text area.
    CrossChecked,
    /// From the terminal's reply.
    Reported,
    /// From the terminal's reply, or from the operating system if the terminal is set not to
    /// reply, as xterm often is.
    ReportedOrSystem,
    /// By dividing the text area by the columns and rows. The result need not be a whole number,
    /// and xterm.js rounds it in its reply.
    Fractional,
    /// Only from the operating system, and only for images. iTerm2 gives sizes in other units than
    /// its mouse reports.
    SystemForImages,
}

/// What is assumed of a terminal that is not in the table.
pub const UNKNOWN: KnownTerminal = KnownTerminal {
    title: "Any other",
    name: "",
    picture_method: PictureMethod::HalfBlocks,
    reason: "Offering a protocol does not show that it holds up under editing.",
    tested_with: None,
    hint: None,
    cell_size_source: CellSizeSource::CrossChecked,
    first_mouse_pixel: 1,
};

/// Older versions of Konsole give no name, and are recognised by their device attributes.
pub const KONSOLE: KnownTerminal = KnownTerminal {
    title: "Konsole",
    name: "konsole",
    picture_method: PictureMethod::Kitty,
    reason: "It places and crops images exactly. Versions without a name are told by their unit id, `~KDE`.",
    tested_with: Some("22.12.3"),
    cell_size_source: CellSizeSource::Reported,
    ..UNKNOWN
};

/// Older versions of xterm.js give no name, and are recognised by their device attributes.
pub const XTERM_JS: KnownTerminal = KnownTerminal {
    title: "VS Code, xterm.js",
    name: "xterm.js",
    picture_method: PictureMethod::Sixel(Scrolling::UpOnly),
    reason: "With the kitty protocol, the cursor erases the canvas. Needs `terminal.integrated.enableImages`.",
    tested_with: Some("xterm.js 6.0 and 6.1 beta in Chromium, but not VS Code itself"),
    hint: Some("For real pixels in VS Code, turn on terminal.integrated.enableImages"),
    cell_size_source: CellSizeSource::Fractional,
    first_mouse_pixel: 0,
};

/// tmux and GNU screen are recognised by the environment, since queries through them are not
/// reliable.
pub const MULTIPLEXER: KnownTerminal = KnownTerminal {
    title: "tmux, GNU screen",
    name: "tmux",
    reason: "Images are dropped or stretched on their way through.",
    tested_with: Some("3.3a, 4.9"),
    hint: Some("Half blocks are used in tmux and screen; many terminals show real pixels"),
    ..UNKNOWN
};

/// Every terminal that is known by name, in the order of the table in the docs.
pub const TERMINALS: &[KnownTerminal] = &[
    KnownTerminal {
        title: "kitty",
        name: "kitty",
        picture_method: PictureMethod::Kitty,
        reason: "It is the protocol's own terminal.",
        tested_with: Some("0.26"),
        cell_size_source: CellSizeSource::Reported,
        first_mouse_pixel: 0,
        ..UNKNOWN
    },
    KnownTerminal {
        title: "Ghostty",
        name: "ghostty",
        picture_method: PictureMethod::Kitty,
        reason: "Its source has every part of the protocol that is used.",
        cell_size_source: CellSizeSource::Reported,
        first_mouse_pixel: 0,
        ..UNKNOWN
    },
    KONSOLE,
    KnownTerminal {
        title: "foot",
        name: "foot",
        picture_method: PictureMethod::Sixel(Scrolling::UpAndDown),
        reason: "It has no kitty protocol.",
        tested_with: Some("1.13"),
        cell_size_source: CellSizeSource::Reported,
        ..UNKNOWN
    },
    KnownTerminal {
        title: "xterm",
        // The bracket before the version keeps this from matching `xterm.js`.
        name: "xterm(",
        picture_method: PictureMethod::Sixel(Scrolling::UpAndDown),
        reason: "It has no kitty protocol. Needs `-ti vt340`.",
        tested_with: Some("379"),
        hint: Some("For real pixels, start xterm with -ti vt340"),
        cell_size_source: CellSizeSource::ReportedOrSystem,
        ..UNKNOWN
    },
    KnownTerminal {
        title: "WezTerm",
        name: "wezterm",
        picture_method: PictureMethod::Sixel(Scrolling::UpAndDown),
        reason: "With the kitty protocol, it hangs after a few moves of the pen.",
        tested_with: Some("Its emulator core, but not its window"),
        cell_size_source: CellSizeSource::Reported,
        ..UNKNOWN
    },
    XTERM_JS,
    KnownTerminal {
        title: "iTerm2",
        name: "iterm2",
        reason: "It reports sizes in points, so images and pixel mouse reports land in the wrong place.",
        cell_size_source: CellSizeSource::SystemForImages,
        ..UNKNOWN
    },
    KnownTerminal {
        title: "Warp",
        name: "warp",
        reason: "It ignores which part of an image is asked for, and where in a cell.",
        ..UNKNOWN
    },
    KnownTerminal {
        title: "Rio",
        name: "rio",
        reason: "Before 0.4.12 it offsets or crops images wrongly.",
        ..UNKNOWN
    },
    MULTIPLEXER,
];

/// Looks a terminal up by its reply to XTVERSION. Returns [`UNKNOWN`] if it is not in the table.
pub fn find_by_name(reply: &str) -> &'static KnownTerminal {
    let reply = reply.to_lowercase();
    TERMINALS.iter().find(|terminal| reply.starts_with(terminal.name)).unwrap_or(&UNKNOWN)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn markdown_row(terminal: &KnownTerminal) -> String {
        let pictures = match terminal.picture_method {
            PictureMethod::Kitty => "kitty",
            PictureMethod::Sixel(_) => "sixel",
            PictureMethod::HalfBlocks => "half blocks",
        };
        let tested_with = match terminal.tested_with {
            Some(versions) => versions,
            None if terminal.name.is_empty() => "",
            None => "No, only read about",
        };
        format!("| {} | {pictures} | {} | {tested_with} |\n", terminal.title, terminal.reason)
    }

    #[test]
    fn the_manual_has_the_same_table() {
        let mut table = "| Terminal | `auto` sends | Why | Run |\n|---|---|---|---|\n".to_owned();
        for terminal in TERMINALS {
            table += &markdown_row(terminal);
        }
        table += &markdown_row(&UNKNOWN);
        // The blank line shows that the manual has no further rows.
        table += "\n";

        let manual = include_str!("../../docs/graphics.md");
        assert!(manual.contains(&table), "docs/graphics.md should have\n{table}");
    }
}
