//! Damaged input never panics: seeded mutations of valid files, and what fuzzing has found.

use std::path::Path;
use std::{fs, panic};

use dacpaint::internal::fuzz;

use crate::support::pictures::random;

const INPUTS_PER_PARSER: usize = 60;
/// How many bytes at the start of a file are taken to be its header.
const HEADER_BYTES: usize = 80;
const EXTREME_BYTES: [u8; 4] = [0, 1, 0x80, 0xFF];

fn panics(parser: &str, bytes: &[u8]) -> bool {
    panic::catch_unwind(|| fuzz::feed(parser, bytes)).is_err()
}

/// Damages some bytes in one place. `next` gives random numbers.
fn mutate(bytes: &mut Vec<u8>, next: &mut impl FnMut() -> u32) {
    let position = next() as usize;
    // Half of the damage goes to the header.
    let span = match next() % 2 {
        0 => bytes.len(),
        _ => bytes.len().min(HEADER_BYTES),
    };
    let at = position % span.max(1);
    match next() % 6 {
        0 => bytes.truncate(at),
        1 => bytes.insert(at, next() as u8),
        _ if bytes.is_empty() => {}
        2 => bytes[at] = EXTREME_BYTES[next() as usize % EXTREME_BYTES.len()],
        _ => bytes[at] ^= 1 << (next() % 8),
    }
}

#[test]
fn mutated_inputs() {
    for parser in fuzz::parsers() {
        let seeds = fuzz::seeds(parser);
        assert!(!seeds.is_empty(), "{parser}");
        let mut next = random(7);
        for seed in seeds.iter().cycle().take(INPUTS_PER_PARSER) {
            let mut bytes = seed.clone();
            let mutation_count = 1 + next() % 3;
            for _ in 0..mutation_count {
                mutate(&mut bytes, &mut next);
            }
            assert!(!panics(parser, &bytes), "{parser}: {bytes:?}");
        }
    }
}

/// `tests/findings/PARSER/` holds the inputs that have failed.
#[test]
fn findings() {
    let findings = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/findings");
    for folder in findings.read_dir().unwrap() {
        let folder = folder.unwrap();
        let parser = folder.file_name().into_string().unwrap();
        assert!(fuzz::parsers().contains(&parser.as_str()), "{parser}");
        for file in folder.path().read_dir().unwrap() {
            let path = file.unwrap().path();
            assert!(!panics(&parser, &fs::read(&path).unwrap()), "{}", path.display());
        }
    }
}
