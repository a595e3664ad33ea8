//! The commands, a file to a topic.

mod brush;
mod color;
mod cycle;
mod effects;
mod entries;
mod file;
mod frames;
mod guard;
mod interface;
mod layers;
mod learn;
mod machines;
mod mixer;
mod moves;
mod new;
mod palette;
mod picture;
mod piece;
mod recover;
mod reorganise;
mod repeat;
mod retro;
mod selection;
mod shapes;
mod sheets;
mod spare;
mod tags;
mod tools;
mod usage;
mod view;

use super::table::{Command, Counting};

/// The commands by topic.
pub const TOPICS: &[(&str, &[Command])] = &[
    ("Files", file::COMMANDS),
    ("New pictures", new::COMMANDS),
    ("Recovery", recover::COMMANDS),
    ("View", view::COMMANDS),
    ("Colours", color::COMMANDS),
    ("Moves", moves::COMMANDS),
    ("Tools", tools::COMMANDS),
    ("Shapes", shapes::COMMANDS),
    ("Selection", selection::COMMANDS),
    ("Pieces", piece::COMMANDS),
    ("Brushes", brush::COMMANDS),
    ("Effects", effects::COMMANDS),
    ("Picture", picture::COMMANDS),
    ("Layers", layers::COMMANDS),
    ("Frames", frames::COMMANDS),
    ("Tags and cels", tags::COMMANDS),
    ("Sheets", sheets::COMMANDS),
    ("Spare page", spare::COMMANDS),
    ("Repeating", repeat::COMMANDS),
    ("Palette panel", mixer::COMMANDS),
    ("Palette: changing colours", palette::COMMANDS),
    ("Palette: adding and removing", entries::COMMANDS),
    ("Palette: reorganising", reorganise::COMMANDS),
    ("Palette: usage", usage::COMMANDS),
    ("Palette: cycling", cycle::COMMANDS),
    ("Video modes and dumps", retro::screen::COMMANDS),
    ("The window", retro::window::COMMANDS),
    ("Fonts", retro::fonts::COMMANDS),
    ("Tiles", retro::tiles::COMMANDS),
    ("Machines", machines::COMMANDS),
    ("Learning", learn::COMMANDS),
    ("Interface", interface::COMMANDS),
];
