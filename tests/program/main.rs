//! Tests of the whole program, most of them on the real binary.

#[path = "../support/mod.rs"]
mod support;

#[cfg(unix)]
mod editing;
mod first_start;
#[cfg(unix)]
mod graphics;
mod imports;
mod journeys;
mod layers;
mod machines;
mod mutations;
mod pipeline;
mod public_api;
#[cfg(target_os = "linux")]
mod recovery;
mod released;
mod retro;
mod subcommands;
#[cfg(unix)]
mod terminals;
mod wire;
#[cfg(target_os = "linux")]
mod writes;
