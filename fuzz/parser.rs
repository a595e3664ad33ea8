//! Fuzzes the parser that `PARSER` names; `scripts/fuzz` runs it. With `SEEDS` set to a folder,
//! it first puts valid inputs there.

#![no_main]

use std::sync::LazyLock;

use dacpaint::internal::fuzz;

static PARSER: LazyLock<String> = LazyLock::new(|| {
    let name = std::env::var("PARSER").unwrap_or_default();
    assert!(fuzz::parsers().contains(&&*name), "PARSER is one of: {}", fuzz::parsers().join(" "));
    name
});

fn plant_seeds() {
    let Ok(folder) = std::env::var("SEEDS") else { return };
    for (number, seed) in fuzz::seeds(&PARSER).into_iter().enumerate() {
        std::fs::write(format!("{folder}/seed-{number}"), seed).expect("the seed folder is writable");
    }
}

libfuzzer_sys::fuzz_target!(init: plant_seeds(), |bytes: &[u8]| fuzz::feed(&PARSER, bytes));
