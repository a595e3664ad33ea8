//! The shape of the source: each folder of `src/` uses only those before it, no two files import
//! each other, and the package can be installed.

use std::collections::BTreeSet;
use std::path::Path;

use crate::imports::{Import, SourceTree};

/// The layers from the bottom up, as in `docs/architecture.md`.
const LAYERS: [&str; 15] = [
    "task", "picture", "color", "vga", "machine", "paint", "codec", "store", "editor", "commands",
    "keys", "ui", "terminal", "cli", "internal",
];

/// The place of a module's layer in [`LAYERS`], or `None` for the root of a crate.
fn layer_of(module: &[String]) -> Option<usize> {
    let name = match module.first()?.as_str() {
        "main" => return None,
        // The helpers that all tests share make bitmaps and regions, and know nothing later.
        "testing" => "paint",
        name => name,
    };
    let layer = LAYERS.iter().position(|&layer| layer == name);
    Some(layer.unwrap_or_else(|| panic!("`{name}` is missing from LAYERS")))
}

fn uses_of_later_layers(tree: &SourceTree) -> Vec<String> {
    let mut faults = Vec::new();
    for Import { user, used } in tree.imports() {
        if used != ["testing"]
            && let Some(own_layer) = layer_of(&user)
            && let Some(used_layer) = layer_of(&used)
            && used_layer > own_layer
        {
            faults.push(format!("{} uses {}", user.join("::"), used.join("::")));
        }
    }
    faults
}

/// The pairs of files that import each other. A module and those inside it may.
fn import_circles(tree: &SourceTree) -> Vec<String> {
    let imports: BTreeSet<Import> = tree.imports();
    let mut circles = Vec::new();
    for Import { user, used } in &imports {
        let is_family = user.starts_with(used) || used.starts_with(user);
        let is_mutual = imports.contains(&Import { user: used.clone(), used: user.clone() });
        // Each pair comes up in both orders.
        if is_mutual && !is_family && user < used {
            circles.push(format!("{} and {}", user.join("::"), used.join("::")));
        }
    }
    circles
}

fn our_source() -> SourceTree {
    SourceTree::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"))
}

#[test]
fn no_layer_uses_a_later_one() {
    let faults = uses_of_later_layers(&our_source());
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_two_files_import_each_other() {
    let circles = import_circles(&our_source());
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn the_real_source_is_read() {
    let imports = our_source().imports();
    assert!(imports.iter().any(|import| import.user == ["editor"] && import.used == ["picture"]));
}

/// The faults of a crate in which `codec/pcx.rs` has this code.
fn faults_in_a_codec(code: &str) -> Vec<String> {
    let files = [("picture/mod.rs", ""), ("codec/pcx.rs", code), ("commands/mod.rs", "")];
    uses_of_later_layers(&SourceTree::of(&files))
}

#[test]
fn a_later_layer_is_found_in_every_form() {
    for code in [
        "use crate::commands::Runner;",
        "pub(crate) use crate::commands::*;",
        "use crate::commands as later;",
        "use crate::{commands::Runner, picture::Size};",
        "use crate::{picture::{Size, Rgb}, commands};",
        "use crate::{picture as below, commands::{self, Runner}};",
        "use {std::fmt, crate::commands::Runner};",
        "use super::super::commands::Runner;",
        "use super::{super::commands::Runner, Format};",
        "use crate as root; fn f() { root::commands::run() }",
        "use crate::*; fn f() { commands::run() }",
        "fn f(runner: crate::commands::Runner) {}",
        "fn f() -> Vec<crate::commands::Runner> {}",
        "fn f() { use crate::commands::Runner; }",
        "fn f() { assert!(crate::commands::run()) }",
        "macro_rules! run { () => { $crate::commands::run() } }",
        "#[cfg(test)] mod tests { use crate::commands::testing; }",
        "#[cfg(test)] mod tests { use super::super::super::commands::testing; }",
    ] {
        assert_eq!(faults_in_a_codec(code), ["codec::pcx uses commands"], "{code}");
    }
}

#[test]
fn a_later_layer_is_found_in_a_file_of_tests() {
    let files = [("codec/tests.rs", "use crate::commands::testing;"), ("commands/mod.rs", "")];
    assert_eq!(uses_of_later_layers(&SourceTree::of(&files)), ["codec::tests uses commands"]);
}

#[test]
fn what_only_looks_like_a_later_layer_is_allowed() {
    for code in [
        "use crate::picture::Size;",
        "use crate::picture::{commands, Size};",
        "use super::commands::Opcode;",
        "use other_crate::commands::Runner;",
        "mod tests { use super::super::commands::Opcode; }",
        "// See crate::commands::Runner.",
        "/// See [`crate::commands::Runner`].\nfn f() {}",
        "const PATH: &str = \"crate::commands\";",
    ] {
        assert_eq!(faults_in_a_codec(code), [""; 0], "{code}");
    }
}

/// The circles of a crate in which `codec/gif.rs` has this code, and `codec/png.rs` uses that file.
fn circles_with_png(code: &str) -> Vec<String> {
    import_circles(&SourceTree::of(&[
        ("codec/mod.rs", "mod gif; mod png; use gif::GIF; use png::PNG;"),
        ("codec/gif.rs", code),
        ("codec/png.rs", "use super::gif::Frame;"),
    ]))
}

#[test]
fn a_circle_is_found_in_every_form() {
    for code in [
        "use super::png;",
        "use crate::codec::{Format, png::Chunk};",
        "fn f() { super::png::read() }",
        "use crate::codec; fn f() { codec::png::read() }",
        "use super::*; fn f() { png::read() }",
        "use crate::codec::{self}; mod tests { use super::*; use codec::png::read; }",
    ] {
        assert_eq!(circles_with_png(code), ["codec::gif and codec::png"], "{code}");
    }
}

#[test]
fn a_parent_and_its_child_may_import_each_other() {
    assert_eq!(circles_with_png("use super::Format;"), [""; 0]);
}

/// `cargo install --git` does not choose between two packages with binaries.
#[test]
fn no_other_manifest_is_checked_in() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    for folder in root.read_dir().unwrap() {
        let manifest = folder.unwrap().path().join("Cargo.toml");
        assert!(!manifest.exists() || manifest.is_symlink(), "{}", manifest.display());
    }
}
