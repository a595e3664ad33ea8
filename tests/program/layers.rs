//! Each folder of `src/` uses only those before it, and the package can be installed.

use std::path::Path;

const LAYERS: [&str; 15] = [
    "task.rs", "picture", "color", "vga", "machine", "paint", "codec", "store", "editor",
    "commands", "keys", "ui", "terminal", "cli", "internal",
];

fn check(path: &Path, later: &[&str]) {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        return;
    }
    if path.is_dir() {
        path.read_dir().unwrap().for_each(|entry| check(&entry.unwrap().path(), later));
    } else {
        let source = std::fs::read_to_string(path).unwrap();
        let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for layer in later {
            assert!(!code.contains(&format!("crate::{layer}")), "{} uses {layer}", path.display());
        }
    }
}

#[test]
fn no_layer_uses_a_later_one() {
    for (place, layer) in LAYERS.iter().enumerate() {
        check(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer), &LAYERS[place + 1..]);
    }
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
