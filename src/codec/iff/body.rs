//! The pixels, which are the content of the `BODY` chunk.

use std::ops::Range;

use super::chunk::ChunkId;
use super::header::{self, Header};
use crate::codec::{DecodeContext, Result, bits, packbits, unsupported};
use crate::picture::{Bitmap, Size};
use crate::task;

/// How the pixels of a row are arranged.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// ILBM: a row has a line for each bit plane, from the lowest bit up.
    Planar,
    /// PBM: a row is a single line, with a byte for each pixel.
    Chunky,
}

impl Layout {
    pub fn form_type(self) -> &'static ChunkId {
        match self {
            Self::Planar => b"ILBM",
            Self::Chunky => b"PBM ",
        }
    }

    /// The length of a line in bytes. Lines are padded to whole 16-bit words.
    fn line_length(self, width: usize) -> usize {
        match self {
            Self::Planar => width.div_ceil(16) * 2,
            Self::Chunky => width.next_multiple_of(2),
        }
    }
}

/// The pixels of a file, decompressed but still in its layout.
pub(super) struct Body {
    /// The rows from the top. In a truncated file, the last ones are missing.
    bytes: Vec<u8>,
    size: Size,
    layout: Layout,
    line_length: usize,
    row_length: usize,
}

impl Body {
    pub fn read(
        content: &[u8],
        header: &Header,
        size: Size,
        layout: Layout,
        context: &mut DecodeContext,
    ) -> Result<Self> {
        let planes = usize::from(header.planes);
        let lines_per_row = match layout {
            Layout::Planar if header.masking == header::MASK_PLANE => planes + 1,
            Layout::Planar => planes,
            Layout::Chunky => 1,
        };
        let line_length = layout.line_length(size.width() as usize);
        let row_length = line_length * lines_per_row;
        let length = row_length * size.height() as usize;

        let bytes = match header.compression {
            header::UNCOMPRESSED => content[..length.min(content.len())].to_vec(),
            header::PACKBITS => {
                let (bytes, _rest) = packbits::unpack(content, length);
                bytes
            }
            other => return Err(unsupported(format!("IFF compression {other} is not supported"))),
        };
        context.check_rows_found(size, bytes.len() / row_length)?;
        Ok(Self { bytes, size, layout, line_length, row_length })
    }

    /// The bitmap that up to eight planes make together. A chunky body has no planes to choose
    /// from, and always gives its bytes.
    pub fn to_bitmap(&self, planes: Range<usize>) -> Bitmap {
        let mut bitmap = Bitmap::new(self.size, 0);
        for (row, stored_row) in bitmap.rows_mut().zip(self.bytes.chunks(self.row_length)) {
            task::cancel_point(row.len());
            match self.layout {
                Layout::Planar => {
                    let lines = stored_row.chunks(self.line_length);
                    for (bit, line) in lines.skip(planes.start).take(planes.len()).enumerate() {
                        bits::merge_plane(line, bit, row);
                    }
                }
                Layout::Chunky => bits::unpack(stored_row, 8, row),
            }
        }
        bitmap
    }
}

/// Encodes a bitmap, with each line compressed by itself with PackBits.
pub(super) fn encode(bitmap: &Bitmap, layout: Layout, planes: u8) -> Vec<u8> {
    let mut line = vec![0; layout.line_length(bitmap.width())];
    let mut content = Vec::new();
    for row in bitmap.rows() {
        task::cancel_point(row.len());
        match layout {
            Layout::Planar => {
                for plane in 0..usize::from(planes) {
                    bits::split_plane(row, plane, &mut line);
                    packbits::pack(&line, &mut content);
                }
            }
            Layout::Chunky => {
                bits::pack(row, 8, &mut line);
                packbits::pack(&line, &mut content);
            }
        }
    }
    content
}
