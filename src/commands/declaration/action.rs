//! Actions: the labelled command lines that make up the menus and the list of keys.

/// A group of actions. Each is a section of the list of keys, and most are menus too. They appear
/// in this order.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr, strum::VariantArray,
)]
pub enum Group {
    Draw,
    Move,
    File,
    Edit,
    Tools,
    Select,
    Brush,
    Effects,
    #[strum(serialize = "Colour")]
    Color,
    Picture,
    Layers,
    Frames,
    #[strum(serialize = "Stepping through frames")]
    FrameSteps,
    View,
    Go,
    #[strum(serialize = "Recent colours")]
    RecentColors,

    // These take the place of the others while the palette panel is open.
    Mix,
    Range,
    Change,
    Reorganise,
    Usage,
    Cycles,
    Palettes,
}

impl Group {
    pub fn title(self) -> &'static str {
        self.into()
    }

    /// Whether the group is in the menu bar. The others are only of use as keys.
    pub fn is_menu(self) -> bool {
        !matches!(self, Self::Draw | Self::Move | Self::FrameSteps | Self::Go | Self::RecentColors)
    }

    /// Whether the group belongs to the palette panel, and not to the canvas.
    pub fn is_for_palette_panel(self) -> bool {
        self >= Self::Mix
    }
}

/// One way to run a command, under the name that people know it by.
#[derive(Clone, Copy)]
pub struct Action {
    pub group: Group,
    /// Where the action comes in its group, with the lowest first. Ranks go in tens, to leave room
    /// between them. docs/menus.md lists the ones in use.
    pub rank: u16,
    /// The action's name. It ends in `…` if a form or a list opens before anything happens.
    pub label: &'static str,
    pub arguments: &'static str,
    pub opens_form: bool,
}

/// An action that runs its command without arguments.
pub const fn action(group: Group, rank: u16, label: &'static str) -> Action {
    Action { group, rank, label, arguments: "", opens_form: false }
}

impl Action {
    /// Has the action run its command with these arguments.
    pub const fn with(self, arguments: &'static str) -> Self {
        Self { arguments, ..self }
    }

    /// Has the action ask for its command's arguments in a form.
    pub const fn with_form(self) -> Self {
        Self { opens_form: true, ..self }
    }
}
