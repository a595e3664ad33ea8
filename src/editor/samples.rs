//! The sample pictures, built in so that an installed program has them too.

use super::{Page, Result};
use crate::codec;
use crate::picture::Document;

pub struct Sample {
    pub name: &'static str,
    pub about: &'static str,
    bytes: &'static [u8],
}

pub const NAMES: &str = "lighthouse|falls|slime|tiles|beacon|sunset";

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
    pub fn page(&self) -> Result<Page> {
        let read = codec::decode(self.bytes)?;
        let mut page = Page::new(read.document);
        page.set_rules(read.format.capabilities().machine);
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
    fn every_name_is_a_sample_that_opens() {
        let opened = SAMPLES.iter().filter(|sample| sample.document().is_ok());
        assert_eq!(opened.map(|sample| sample.name).collect::<Vec<_>>().join("|"), NAMES);
    }
}
