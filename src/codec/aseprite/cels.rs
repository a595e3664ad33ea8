//! Cel chunks, each of which says what one layer shows in one frame.

use std::io::Read;

use flate2::Compression;
use flate2::read::ZlibEncoder;

use super::chunk::{self, Chunk};
use super::images::{self, ImageId, Images};
use super::tilemap::Tilemap;
use crate::codec::bytes::Reader;
use crate::codec::{Result, unfit, unsupported};
use crate::picture::{Aspect, Bitmap, Cel, OpaqueChunks, Point};

// The types of cel.
const RAW_IMAGE: u16 = 0;
const LINKED: u16 = 1;
const COMPRESSED_IMAGE: u16 = 2;
const TILEMAP: u16 = 3;

/// The number of unused bytes between a cel's z-index and its content.
const RESERVED_LENGTH: usize = 5;

/// The key, in a cel's `OpaqueChunks`, of its [`Blending`] followed by its user data.
const CEL_KEY: &str = "aseprite.cel";
/// The key of the chunks that place a cel to a fraction of a pixel.
const PRECISE_BOUNDS_KEY: &str = "aseprite.cel-bounds";

/// How Aseprite combines a cel with the others of its frame. dacpaint only preserves this.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Blending {
    opacity: u8,
    z_index: i16,
}

impl Blending {
    pub const NORMAL: Self = Self { opacity: 255, z_index: 0 };
}

/// What a cel has in the file besides its pixels and their position.
pub struct CelExtras<'a> {
    pub blending: Blending,
    /// Whole chunks that follow the cel's own.
    attachments: &'a [u8],
}

impl<'a> CelExtras<'a> {
    /// Parses the form in which extras are preserved: the opacity, the z-index, then chunks.
    pub fn from_bytes(bytes: &'a [u8]) -> Option<Self> {
        let (&[opacity, z_low, z_high], attachments) = bytes.split_first_chunk()?;
        let z_index = i16::from_le_bytes([z_low, z_high]);
        Some(Self { blending: Blending { opacity, z_index }, attachments })
    }

    /// The extras that are preserved with a document's cel, apart from its precise bounds.
    fn restore(cel: &'a Cel) -> Self {
        let preserved = cel.opaque_chunks.get(CEL_KEY).and_then(Self::from_bytes);
        preserved.unwrap_or(Self { blending: Blending::NORMAL, attachments: &[] })
    }

    /// The extras as a document's cel stores them. The precise bounds are stored by themselves,
    /// because a change of geometry makes them wrong.
    pub fn preserve(&self) -> OpaqueChunks {
        let mut precise_bounds = Vec::new();
        let mut user_data = Vec::new();
        for attachment in chunk::raw_chunks(self.attachments) {
            if attachment.kind == chunk::CEL_EXTRA {
                precise_bounds.extend_from_slice(attachment.bytes);
            } else {
                user_data.extend_from_slice(attachment.bytes);
            }
        }

        let mut preserved = OpaqueChunks::default();
        if self.blending != Blending::NORMAL || !user_data.is_empty() {
            let mut bytes = vec![self.blending.opacity];
            bytes.extend(self.blending.z_index.to_le_bytes());
            bytes.extend(user_data);
            preserved.set(CEL_KEY, &bytes);
        }
        preserved.set_dependent(
            PRECISE_BOUNDS_KEY,
            &precise_bounds,
            &[Aspect::Geometry],
            Some("the precise bounds of cels"),
        );
        preserved
    }
}

/// Whether a cel has an opacity or a z-index.
pub fn is_blended(cel: &Cel) -> bool {
    CelExtras::restore(cel).blending != Blending::NORMAL
}

/// A cel as it is read from the file, where it need not cover the canvas.
pub struct StoredCel<'a> {
    /// The number of its layer in the file, where groups are counted too.
    pub layer_number: u16,
    /// Where its top left corner is on the canvas.
    pub position: Point,
    pub content: Content,
    pub extras: CelExtras<'a>,
}

pub enum Content {
    Image(ImageId),
    /// The same image as the layer has in another frame.
    Link {
        frame: usize,
    },
    Tilemap(Tilemap),
}

impl<'a> StoredCel<'a> {
    /// Reads a cel chunk, and adds its pixels to `images`.
    pub fn read(chunk: &Chunk<'a>, images: &mut Images) -> Result<Self> {
        let mut file = Reader::new(chunk.content, "an Aseprite cel");
        let layer_number = file.u16_le()?;
        let x = file.u16_le()? as i16;
        let y = file.u16_le()? as i16;
        let opacity = file.u8()?;
        let kind = file.u16_le()?;
        let z_index = file.u16_le()? as i16;
        file.take(RESERVED_LENGTH)?;

        let content = match kind {
            RAW_IMAGE => {
                let size = images::read_size(&mut file)?;
                Content::Image(images.add_raw(size, &mut file)?)
            }
            COMPRESSED_IMAGE => {
                let size = images::read_size(&mut file)?;
                Content::Image(images.add_compressed(size, file.rest())?)
            }
            LINKED => Content::Link { frame: file.u16_le()?.into() },
            TILEMAP => Content::Tilemap(Tilemap::read(&mut file, images)?),
            _ => {
                return Err(unsupported(format!("Aseprite cels of type {kind} are not supported")));
            }
        };
        let blending = Blending { opacity, z_index };
        Ok(Self {
            layer_number,
            position: Point::new(x.into(), y.into()),
            content,
            extras: CelExtras { blending, attachments: chunk.attachments },
        })
    }
}

/// The type and the bytes of what a cel shows, ready to be written.
pub struct EncodedContent {
    kind: u16,
    bytes: Vec<u8>,
}

impl EncodedContent {
    pub fn image(bitmap: &Bitmap) -> Result<Self> {
        let mut bytes = Vec::new();
        bytes.extend((bitmap.size().width() as u16).to_le_bytes());
        bytes.extend((bitmap.size().height() as u16).to_le_bytes());
        ZlibEncoder::new(bitmap.pixels(), Compression::default())
            .read_to_end(&mut bytes)
            .map_err(|error| unfit(format!("cannot compress a cel: {error}")))?;
        Ok(Self { kind: COMPRESSED_IMAGE, bytes })
    }

    /// A link to the cel that the same layer has in an earlier frame.
    pub fn link(frame: usize) -> Self {
        Self { kind: LINKED, bytes: (frame as u16).to_le_bytes().to_vec() }
    }
}

/// Appends the chunk of a cel, with the extras that were preserved for it.
pub fn write(
    output: &mut Vec<u8>,
    cel: &Cel,
    layer_number: u16,
    position: Point,
    content: EncodedContent,
) {
    let extras = CelExtras::restore(cel);
    let mut bytes = Vec::new();
    bytes.extend(layer_number.to_le_bytes());
    bytes.extend((position.x as i16).to_le_bytes());
    bytes.extend((position.y as i16).to_le_bytes());
    bytes.push(extras.blending.opacity);
    bytes.extend(content.kind.to_le_bytes());
    bytes.extend(extras.blending.z_index.to_le_bytes());
    bytes.extend([0; RESERVED_LENGTH]);
    bytes.extend(content.bytes);

    let precise_bounds = cel.opaque_chunks.get(PRECISE_BOUNDS_KEY).unwrap_or_default();
    let attachments = [precise_bounds, extras.attachments].concat();
    chunk::write(output, chunk::CEL, &bytes, &attachments);
}
