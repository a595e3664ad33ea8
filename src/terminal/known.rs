//! The terminals that are known by name, and what is safe to send to each.
//!
//! Several terminals confirm the kitty protocol and then cannot show an editor with it, so a reply
//! alone is never trusted. docs/graphics.md has this table too, and a test keeps the two alike.

use super::graphics::sixel::Scrolling;

pub struct KnownTerminal {
    /// What the docs call it.
    pub title: &'static str,
    /// How its reply to XTVERSION starts, in lower case.
    pub name: &'static str,
    /// What `--graphics auto` sends, if the terminal also confirms that it can show it.
    pub pictures: Pictures,
    /// The reason for that.
    pub why: &'static str,
    /// What was run to show this. None if the terminal was only read about.
    #[cfg_attr(not(test), expect(dead_code, reason = "only the table in the docs shows it"))]
    pub tried: Option<&'static str>,
    /// Said once, if it ends up with half blocks. Without one, the hint is a general one.
    pub hint: Option<&'static str>,
    pub cell_size: CellSize,
    /// The number that its mouse reports give to the first pixel.
    pub first_mouse_pixel: u16,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Pictures {
    Kitty,
    Sixel(Scrolling),
    HalfBlocks,
}

/// Where the size of a terminal's cells can be learned.
#[derive(Clone, Copy, PartialEq)]
pub enum CellSize {
    /// From its own reply, but only if that fits the size that it gives for its text area.
    CrossChecked,
    /// From its own reply.
    Reported,
    /// From its own reply, or if it is set not to give one, from the system.
    ReportedOrSystem,
    /// By dividing its text area by the columns and rows. The result need not be whole.
    Fractional,
    /// Only from the system, and only for images. Its replies are in other units than its mouse.
    SystemForImages,
}

/// What is assumed of a terminal that is not in the table.
pub const UNKNOWN: KnownTerminal = KnownTerminal {
    title: "Any other",
    name: "",
    pictures: Pictures::HalfBlocks,
    why: "Offering a protocol does not show that it holds up under editing.",
    tried: None,
    hint: None,
    cell_size: CellSize::CrossChecked,
    first_mouse_pixel: 1,
};

pub const KONSOLE: KnownTerminal = KnownTerminal {
    title: "Konsole",
    name: "konsole",
    pictures: Pictures::Kitty,
    why: "It places and crops images exactly. Versions without a name are told by their unit id, `~KDE`.",
    tried: Some("22.12.3"),
    cell_size: CellSize::Reported,
    ..UNKNOWN
};

pub const XTERM_JS: KnownTerminal = KnownTerminal {
    title: "VS Code, xterm.js",
    name: "xterm.js",
    pictures: Pictures::Sixel(Scrolling::UpOnly),
    why: "With the kitty protocol, the cursor erases the canvas. Needs `terminal.integrated.enableImages`.",
    tried: Some("xterm.js 6.0 and 6.1 beta in Chromium, but not VS Code itself"),
    hint: Some("For real pixels in VS Code, turn on terminal.integrated.enableImages"),
    cell_size: CellSize::Fractional,
    first_mouse_pixel: 0,
};

/// These are told by the environment, since asking through them is not reliable.
pub const MULTIPLEXER: KnownTerminal = KnownTerminal {
    title: "tmux, GNU screen",
    name: "tmux",
    why: "Images are dropped or stretched on their way through.",
    tried: Some("3.3a, 4.9"),
    hint: Some("Half blocks are used in tmux and screen; many terminals show real pixels"),
    ..UNKNOWN
};

pub const TERMINALS: &[KnownTerminal] = &[
    KnownTerminal {
        title: "kitty",
        name: "kitty",
        pictures: Pictures::Kitty,
        why: "It is the protocol's own terminal.",
        tried: Some("0.26"),
        cell_size: CellSize::Reported,
        first_mouse_pixel: 0,
        ..UNKNOWN
    },
    KnownTerminal {
        title: "Ghostty",
        name: "ghostty",
        pictures: Pictures::Kitty,
        why: "Its source has every part of the protocol that is used.",
        cell_size: CellSize::Reported,
        first_mouse_pixel: 0,
        ..UNKNOWN
    },
    KONSOLE,
    KnownTerminal {
        title: "foot",
        name: "foot",
        pictures: Pictures::Sixel(Scrolling::UpAndDown),
        why: "It has no kitty protocol.",
        tried: Some("1.13"),
        cell_size: CellSize::Reported,
        ..UNKNOWN
    },
    KnownTerminal {
        title: "xterm",
        name: "xterm(",
        pictures: Pictures::Sixel(Scrolling::UpAndDown),
        why: "It has no kitty protocol. Needs `-ti vt340`.",
        tried: Some("379"),
        hint: Some("For real pixels, start xterm with -ti vt340"),
        cell_size: CellSize::ReportedOrSystem,
        ..UNKNOWN
    },
    KnownTerminal {
        title: "WezTerm",
        name: "wezterm",
        pictures: Pictures::Sixel(Scrolling::UpAndDown),
        why: "With the kitty protocol, it hangs after a few moves of the pen.",
        tried: Some("Its emulator core, but not its window"),
        cell_size: CellSize::Reported,
        ..UNKNOWN
    },
    XTERM_JS,
    KnownTerminal {
        title: "iTerm2",
        name: "iterm2",
        why: "It reports sizes in points, so images and pixel mouse reports land in the wrong place.",
        cell_size: CellSize::SystemForImages,
        ..UNKNOWN
    },
    KnownTerminal {
        title: "Warp",
        name: "warp",
        why: "It ignores which part of an image is asked for, and where in a cell.",
        ..UNKNOWN
    },
    KnownTerminal {
        title: "Rio",
        name: "rio",
        why: "Before 0.4.12 it offsets or crops images wrongly.",
        ..UNKNOWN
    },
    MULTIPLEXER,
];

/// The terminal that has given this reply to XTVERSION.
pub fn named(reply: &str) -> &'static KnownTerminal {
    let reply = reply.to_lowercase();
    TERMINALS.iter().find(|terminal| reply.starts_with(terminal.name)).unwrap_or(&UNKNOWN)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_has_the_same_table() {
        let mut table = "| Terminal | `auto` sends | Why | Run |\n|---|---|---|---|\n".to_owned();
        for terminal in TERMINALS.iter().chain([&UNKNOWN]) {
            let pictures = match terminal.pictures {
                Pictures::Kitty => "kitty",
                Pictures::Sixel(_) => "sixel",
                Pictures::HalfBlocks => "half blocks",
            };
            let untried = if terminal.name.is_empty() { "" } else { "No, only read about" };
            let tried = terminal.tried.unwrap_or(untried);
            table += &format!("| {} | {pictures} | {} | {tried} |\n", terminal.title, terminal.why);
        }
        let manual = include_str!("../../docs/graphics.md");
        assert!(manual.contains(&(table.clone() + "\n")), "docs/graphics.md should have\n{table}");
    }
}
