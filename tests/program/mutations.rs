//! Damaged input never panics: seeded mutations of valid files, and what fuzzing has found.

use dacpaint::internal::fuzz;

use crate::support::pictures::random;

#[test]
fn mutated_inputs() {
    for parser in fuzz::parsers() {
        let (seeds, mut next) = (fuzz::seeds(parser), random(7));
        assert!(!seeds.is_empty(), "{parser}");
        for seed in seeds.iter().cycle().take(60) {
            let mut bytes = seed.clone();
            for _ in 0..=next() % 3 {
                // Half of the damage goes to the header.
                let at = next() as usize
                    % [bytes.len(), bytes.len().min(80)][next() as usize % 2].max(1);
                match (next() % 6, bytes.get_mut(at)) {
                    (0, _) => bytes.truncate(at),
                    (1, _) => bytes.insert(at, next() as u8),
                    (2, Some(byte)) => *byte = [0, 1, 0x80, 0xFF][next() as usize % 4],
                    (_, Some(byte)) => *byte ^= 1 << (next() % 8),
                    (_, None) => {}
                }
            }
            assert!(
                std::panic::catch_unwind(|| fuzz::feed(parser, &bytes)).is_ok(),
                "{parser}: {bytes:?}"
            );
        }
    }
}

/// `tests/findings/PARSER/` holds the inputs that have failed.
#[test]
fn findings() {
    for folder in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/findings")).unwrap()
    {
        let (parser, files) = folder
            .map(|folder| {
                (folder.file_name().into_string().unwrap(), folder.path().read_dir().unwrap())
            })
            .unwrap();
        assert!(fuzz::parsers().contains(&&*parser), "{parser}");
        for path in files.map(|file| file.unwrap().path()) {
            assert!(
                std::panic::catch_unwind(|| fuzz::feed(&parser, &std::fs::read(&path).unwrap()))
                    .is_ok(),
                "{}",
                path.display()
            );
        }
    }
}
