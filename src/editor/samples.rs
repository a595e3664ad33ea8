//! The sample pictures, built in so that an installed program has them too.

use super::{Page, Result};
use crate::codec;
use crate::picture::Document;

/// A picture file that is built into the program.
pub struct Sample {
    pub name: &'static str,
    /// A few words on what it shows, for the start screen.
    pub about: &'static str,
    bytes: &'static [u8],
}

pub const SAMPLES: &[Sample] = &[
    Sample {
        name: "lighthouse",
        about: "a 320×200 scene",
        bytes: include_bytes!("../../sample-art/lighthouse.pkm"),
    },
    Sample {
        name: "falls",
        about: "colour cycling",
        bytes: include_bytes!("../../sample-art/falls.png"),
    },
    Sample {
        name: "slime",
        about: "an animation",
        bytes: include_bytes!("../../sample-art/slime.aseprite"),
    },
    Sample {
        name: "tiles",
        about: "a tile set",
        bytes: include_bytes!("../../sample-art/tiles.pcx"),
    },
    Sample {
        name: "beacon",
        about: "a font",
        bytes: include_bytes!("../../sample-art/beacon.fnt"),
    },
    Sample {
        name: "sunset",
        about: "a ZX screen",
        bytes: include_bytes!("../../sample-art/sunset.scr"),
    },
];

impl Sample {
    /// A copy of the sample, which belongs to no file.
    pub fn page(&self) -> Result<Page> {
        let decoded = codec::decode(self.bytes)?;
        let mut page = Page::new(decoded.document);
        page.set_rules(decoded.format.capabilities().machine);
        Ok(page)
    }

    pub fn document(&self) -> Result<Document> {
        Ok(codec::decode(self.bytes)?.document)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_sample_opens() {
        for sample in SAMPLES {
            assert!(sample.document().is_ok(), "{}", sample.name);
        }
    }
}
