//! GIF, still or animated, read and written through the gif crate.

mod changes;
mod extensions;
mod images;
mod layers;
mod read;
mod write;

#[cfg(test)]
mod tests;

use super::{Capabilities, Codec, Signature};

pub(super) const CODEC: Codec = Codec {
    name: "gif",
    title: "GIF",
    extensions: &["gif"],
    capabilities: Capabilities {
        transparency: true,
        cycles: true,
        comment: true,
        frames: true,
        ..Capabilities::PLAIN
    },
    signature: Signature::Magic(|bytes| bytes.starts_with(b"GIF8")),
    decode: read::decode,
    encode: write::encode,
};

/// The key, in a document's `OpaqueChunks`, of how often the animation repeats, as a little-endian
/// 16-bit number. It is absent if the animation repeats for ever.
const REPEATS_KEY: &str = "gif.repeats";

/// GIF counts delays in hundredths of a second.
const MILLISECONDS_PER_DELAY_UNIT: u32 = 10;

type Encoder = gif::Encoder<Vec<u8>>;
type EncodingResult<T = ()> = Result<T, gif::EncodingError>;
