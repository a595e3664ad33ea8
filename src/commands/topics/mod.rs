//! The commands, with a file for each topic. Each file starts with the declarations of its
//! commands, and goes on with their handlers.

mod brush;
mod clipboard;
mod color;
mod effects;
mod file;
mod frame_selection;
mod frames;
mod interface;
mod layers;
mod learn;
mod machines;
mod mouse;
mod moves;
mod new;
mod palette;
mod picture;
mod piece;
mod playback;
mod recover;
mod repeat;
mod retro;
mod selection;
mod shapes;
mod sheets;
mod spare;
mod tags;
mod tools;
mod undo;
mod view;

// These declare no commands, but serve several topics.
mod conditions;
mod defaults;
mod output;
mod questions;

#[cfg(test)]
mod example;

use super::Command;

/// The title and the commands of each topic, in the order of the docs.
pub const TOPICS: &[(&str, &[Command])] = &[
    ("Files", file::COMMANDS),
    ("New pictures", new::COMMANDS),
    ("Recovery", recover::COMMANDS),
    ("View", view::COMMANDS),
    ("Colours", color::COMMANDS),
    ("Moves", moves::COMMANDS),
    ("Tools", tools::COMMANDS),
    ("Undo", undo::COMMANDS),
    ("Mouse", mouse::COMMANDS),
    ("Shapes", shapes::COMMANDS),
    ("Selection", selection::COMMANDS),
    ("Clipboard", clipboard::COMMANDS),
    ("Pieces", piece::COMMANDS),
    ("Brushes", brush::COMMANDS),
    ("Effects", effects::COMMANDS),
    ("Picture", picture::COMMANDS),
    ("Layers", layers::COMMANDS),
    ("Frames", frames::COMMANDS),
    ("Playback", playback::COMMANDS),
    ("Selecting frames", frame_selection::COMMANDS),
    ("Tags and cels", tags::COMMANDS),
    ("Sheets", sheets::COMMANDS),
    ("Spare page", spare::COMMANDS),
    ("Repeating", repeat::COMMANDS),
    ("Palette panel", palette::panel::COMMANDS),
    ("Palette: changing colours", palette::recolor::COMMANDS),
    ("Palette: adding and removing", palette::entries::COMMANDS),
    ("Palette: reorganising", palette::reorganise::COMMANDS),
    ("Palette: usage", palette::usage::COMMANDS),
    ("Palette: cycling", palette::cycle::COMMANDS),
    ("Video modes and dumps", retro::screen::COMMANDS),
    ("The window", retro::window::COMMANDS),
    ("Fonts", retro::fonts::COMMANDS),
    ("Tiles", retro::tiles::COMMANDS),
    ("Machines", machines::COMMANDS),
    ("Learning", learn::COMMANDS),
    ("Interface", interface::COMMANDS),
];
