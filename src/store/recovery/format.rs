//! The layout of a recovery file.
//!
//! 1. A line with the signature and the version.
//! 2. A line of JSON, the [`Header`], with everything but pixels.
//! 3. Each distinct bitmap, as a little-endian 32-bit length and that many bytes of PKM runs.
//! 4. If a piece is floating, two more such bitmaps: its pixels and its mask.

use std::collections::HashMap;
use std::io::{self, BufRead, Read, Write};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::recovery_snapshot::{FloatingSnapshot, MoveOrigin, RecoverySnapshot};
use super::session_state::{SessionState, StoredRegion};
use super::stored_file::StoredFile;
use crate::codec;
use crate::codec::runs::{self, Markers};
use crate::paint::Piece;
use crate::picture::{
    Bitmap, Cel, CelIndex, Document, Frame, Layer, Metadata, OpaqueChunks, Palette, Point, Size,
    Stack,
};
use crate::store::error::Reason::{self, DamagedRecoveryFile};
use crate::store::file::File;

const SIGNATURE: &str = "dacpaint recovery ";
/// The version that is written. It and all earlier ones can be read.
const VERSION: u32 = 2;
/// The bytes that start a run in a packed bitmap.
const MARKERS: Markers = Markers { byte: 0xFE, word: 0xFD };

/// All of a recovery file but its pixels. The stored names of its fields must not change.
#[derive(Serialize, Deserialize)]
pub(super) struct Header {
    /// The version, which is stored on the line before.
    #[serde(skip)]
    version: u32,
    file: Option<StoredFile>,
    pub size: Size,
    palette: Palette,
    meta: Metadata,
    layers: Vec<Layer>,
    frames: Vec<StoredFrame>,
    #[serde(default, rename = "loose")]
    floating: Option<StoredPiece>,
    #[serde(default, rename = "seat")]
    session: Option<SessionState>,
}

#[derive(Serialize, Deserialize)]
struct StoredFrame {
    /// For each layer, the number of its bitmap. Bitmaps are numbered as they first appear.
    #[serde(rename = "cels")]
    bitmap_numbers: Vec<usize>,
    milliseconds: u32,
    /// An entry for each of the frame's cels that has more than pixels.
    #[serde(default)]
    extras: Vec<CelExtras>,
    /// The opaque chunks of the whole frame, which only version 1 has.
    #[serde(default, skip_serializing, rename = "kept")]
    chunks: OpaqueChunks,
}

/// What a cel has besides pixels. It is stored as an array: the cel's layer, its link, and its
/// opaque chunks.
#[derive(Serialize, Deserialize)]
struct CelExtras(usize, Option<u32>, OpaqueChunks);

/// A [`FloatingSnapshot`] without its bitmaps.
#[derive(Serialize, Deserialize)]
struct StoredPiece {
    size: Size,
    #[serde(rename = "over")]
    cel: CelIndex,
    corner: Point,
    /// A [`MoveOrigin`], stored as an array: its region and its background.
    origin: Option<(StoredRegion, u8)>,
}

/// Writes a whole recovery file.
pub fn write(snapshot: &RecoverySnapshot, output: &mut impl Write) -> io::Result<()> {
    let document = &snapshot.document;
    let mut table = BitmapTable::default();
    let mut frames = Vec::new();
    for frame in &document.stack.frames {
        frames.push(StoredFrame::new(frame, &mut table));
    }
    let header = Header {
        version: VERSION,
        file: snapshot.file.as_ref().map(StoredFile::of),
        size: document.size(),
        palette: document.palette.clone(),
        meta: document.meta.clone(),
        layers: document.stack.layers.clone(),
        frames,
        floating: snapshot.floating.as_ref().map(StoredPiece::new),
        session: snapshot.session.clone(),
    };
    writeln!(output, "{SIGNATURE}{VERSION}")?;
    codec::json::write_line(&header, output)?;

    let mut bitmaps = table.bitmaps;
    if let Some(floating) = &snapshot.floating {
        bitmaps.push(&floating.piece.bitmap);
        bitmaps.push(floating.piece.mask());
    }
    write_bitmaps(&bitmaps, output)
}

/// The distinct bitmaps of a document, so that one which cels share is written only once.
#[derive(Default)]
struct BitmapTable<'a> {
    bitmaps: Vec<&'a Bitmap>,
    numbers_by_address: HashMap<*const Bitmap, usize>,
}

impl<'a> BitmapTable<'a> {
    /// Adds a bitmap unless it is in the table already, and returns its number.
    fn add(&mut self, bitmap: &'a Arc<Bitmap>) -> usize {
        let next_number = self.bitmaps.len();
        let number = *self.numbers_by_address.entry(Arc::as_ptr(bitmap)).or_insert(next_number);
        if number == next_number {
            self.bitmaps.push(bitmap);
        }
        number
    }
}

impl StoredFrame {
    /// Describes a frame, and adds its bitmaps to `table`.
    fn new<'a>(frame: &'a Frame, table: &mut BitmapTable<'a>) -> Self {
        let mut bitmap_numbers = Vec::with_capacity(frame.cels.len());
        let mut extras = Vec::new();
        for (layer, cel) in frame.cels.iter().enumerate() {
            bitmap_numbers.push(table.add(&cel.bitmap));
            if cel.link.is_some() || !cel.opaque_chunks.is_empty() {
                extras.push(CelExtras(layer, cel.link, cel.opaque_chunks.clone()));
            }
        }
        let chunks = OpaqueChunks::default();
        Self { bitmap_numbers, milliseconds: frame.milliseconds, extras, chunks }
    }
}

impl StoredPiece {
    fn new(floating: &FloatingSnapshot) -> Self {
        Self {
            size: floating.piece.size(),
            cel: floating.cel,
            corner: floating.corner,
            origin: floating
                .origin
                .as_ref()
                .map(|origin| (StoredRegion::from(&origin.region), origin.background)),
        }
    }
}

fn write_bitmaps(bitmaps: &[&Bitmap], output: &mut impl Write) -> io::Result<()> {
    let mut packed = Vec::new();
    for bitmap in bitmaps {
        packed.clear();
        runs::pack(bitmap.pixels(), MARKERS, &mut packed);
        output.write_all(&(packed.len() as u32).to_le_bytes())?;
        output.write_all(&packed)?;
    }
    Ok(())
}

/// Reads a whole recovery file, of this version or an earlier one.
pub fn read(input: &mut impl BufRead) -> Result<RecoverySnapshot, Reason> {
    let mut header = Header::read(input)?;
    header.check_stack()?;
    let file = header.file();
    let frame_chunks: Vec<OpaqueChunks> =
        header.frames.iter_mut().map(|frame| std::mem::take(&mut frame.chunks)).collect();

    let frames = read_frames(input, header.frames, header.size)?;
    let stack = Stack { layers: header.layers, frames };
    let mut document = Document { palette: header.palette, meta: header.meta, stack };
    if header.version == 1 {
        upgrade_version_1(&mut document, &frame_chunks, file.as_ref())?;
    }

    let floating = match header.floating {
        Some(stored) => Some(read_floating_piece(input, stored, &document)?),
        None => None,
    };
    if !document.is_consistent() {
        return Err(DamagedRecoveryFile);
    }
    Ok(RecoverySnapshot { document, file, floating, session: header.session })
}

impl Header {
    /// Reads the first two lines of a recovery file.
    pub fn read(input: &mut impl BufRead) -> Result<Self, Reason> {
        let first_line = read_line(input)?;
        let version = first_line.strip_prefix(SIGNATURE).ok_or(DamagedRecoveryFile)?;
        let version = version.parse().map_err(|_| DamagedRecoveryFile)?;
        if !(1..=VERSION).contains(&version) {
            return Err(Reason::NewerRecoveryFile(version));
        }

        let json = read_line(input)?;
        let header = serde_json::from_str(&json).map_err(|_| DamagedRecoveryFile)?;
        Ok(Self { version, ..header })
    }

    /// The file that the picture belongs to, if it has one.
    pub fn file(&self) -> Option<File> {
        let stored = self.file.as_ref()?;
        Some(stored.to_file(self.size, self.meta.grid))
    }

    /// Fails unless the frames and layers make a full grid of cels that is within the limits.
    fn check_stack(&self) -> Result<(), Reason> {
        let layer_count = self.layers.len();
        Stack::check_limits(self.size, self.frames.len(), layer_count).map_err(Reason::Limit)?;

        let has_every_cel =
            self.frames.iter().all(|frame| frame.bitmap_numbers.len() == layer_count);
        if self.layers.is_empty() || self.frames.is_empty() || !has_every_cel {
            return Err(DamagedRecoveryFile);
        }
        Ok(())
    }
}

fn read_line(input: &mut impl BufRead) -> Result<String, Reason> {
    match input.lines().next() {
        Some(Ok(line)) => Ok(line),
        _ => Err(DamagedRecoveryFile),
    }
}

fn read_frames(
    input: &mut impl Read,
    stored_frames: Vec<StoredFrame>,
    size: Size,
) -> Result<Vec<Frame>, Reason> {
    let mut bitmaps = Vec::new();
    let mut frames = Vec::new();
    for stored in stored_frames {
        let mut cels = Vec::with_capacity(stored.bitmap_numbers.len());
        for number in stored.bitmap_numbers {
            // A number that is new stands for the next bitmap in the file.
            if number == bitmaps.len() {
                bitmaps.push(Arc::new(read_bitmap(input, size)?));
            }
            let bitmap = bitmaps.get(number).ok_or(DamagedRecoveryFile)?;
            cels.push(Cel::from(Arc::clone(bitmap)));
        }
        for CelExtras(layer, link, chunks) in stored.extras {
            let cel = cels.get_mut(layer).ok_or(DamagedRecoveryFile)?;
            cel.link = link;
            cel.opaque_chunks = chunks;
        }
        frames.push(Frame { cels, milliseconds: stored.milliseconds });
    }
    Ok(frames)
}

/// Fills in what version 1 stored in another way, or not at all.
fn upgrade_version_1(
    document: &mut Document,
    frame_chunks: &[OpaqueChunks],
    file: Option<&File>,
) -> Result<(), Reason> {
    codec::upgrade(document, frame_chunks).map_err(|_| DamagedRecoveryFile)?;

    // A palette file opens as a picture of swatches, and is still that if nobody has painted on it.
    let format = file.and_then(|file| file.format);
    let is_palette_file = format.is_some_and(|format| !format.capabilities().pixels);
    document.meta.is_swatches =
        is_palette_file && document.stack == Document::swatches(document.palette.clone()).stack;
    Ok(())
}

fn read_floating_piece(
    input: &mut impl Read,
    stored: StoredPiece,
    document: &Document,
) -> Result<FloatingSnapshot, Reason> {
    let StoredPiece { size, cel, corner, origin } = stored;
    let bounds = document.bitmap(cel.frame, cel.layer).ok_or(DamagedRecoveryFile)?.bounds();
    let origin = origin
        .map(|(region, background)| MoveOrigin { region: region.to_region(bounds), background });

    let bitmap = read_bitmap(input, size)?;
    let mask = read_bitmap(input, size)?;
    Ok(FloatingSnapshot { piece: Piece::new(bitmap, mask), cel, corner, origin })
}

fn read_bitmap(input: &mut impl Read, size: Size) -> Result<Bitmap, Reason> {
    let mut length = [0; 4];
    input.read_exact(&mut length).map_err(|_| DamagedRecoveryFile)?;
    let length = u32::from_le_bytes(length);

    // The length may be damaged, so no memory is set aside on the strength of it.
    let mut packed = Vec::new();
    input.take(length.into()).read_to_end(&mut packed)?;

    let (pixels, pixels_found) = runs::unpack(&packed, MARKERS, size.area());
    if pixels_found != size.area() {
        return Err(DamagedRecoveryFile);
    }
    Ok(Bitmap::from_pixels(size, pixels))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::Format;

    /// Written by version 1. Every later version must read it.
    const VERSION_1: &[u8] = b"dacpaint recovery 1\n\
        {\"file\":{\"path\":[47,97],\"format\":\"pcx\",\"stamp\":[9,{\"secs_since_epoch\":5,\"nanos_since_epoch\":0}],\"altered\":true},\
        \"size\":[4,1],\"palette\":[[0,0,0],[1,2,3]],\
        \"meta\":{\"comment\":\"hi\",\"screen\":[320,200],\"background\":1,\"transparent\":0,\"alpha\":[0,9],\
        \"cycles\":[{\"range\":[0,1],\"rate\":273,\"reverse\":false,\"active\":true}],\"grid\":[2,1],\"kept\":{\"pkm.fields\":[9,0]}},\
        \"layers\":[{\"name\":\"Ink\",\"hidden\":false,\"locked\":true,\"kept\":{}}],\
        \"frames\":[{\"cels\":[0],\"milliseconds\":40,\"kept\":{}},{\"cels\":[0],\"milliseconds\":80,\"kept\":{}}]}\n\
        \x04\0\0\0\xFE\x01\x03\x00";

    #[test]
    fn version_1_reads_and_is_written_back_whole() {
        let snapshot = read(&mut &*VERSION_1).unwrap();
        snapshot.document.flatten(1).assert_art("111.");
        assert_eq!(snapshot.document.comment(), "hi");
        assert_eq!(snapshot.file.as_ref().unwrap().format, Some(Format::PCX));

        let mut rewritten = Vec::new();
        write(&snapshot, &mut rewritten).unwrap();
        assert_eq!(read(&mut &*rewritten).unwrap(), snapshot);
    }

    #[test]
    fn a_released_file_is_written_back_with_the_same_field_names() {
        let released = include_bytes!("../../../tests/released/76d7f97/ball.work");
        let mut rewritten = Vec::new();
        write(&read(&mut &released[..]).unwrap(), &mut rewritten).unwrap();

        let header_of = |file: &[u8]| -> serde_json::Value {
            let json = file.split(|&byte| byte == b'\n').nth(1).unwrap();
            serde_json::from_slice(json).unwrap()
        };
        let old = header_of(released);
        let new = header_of(&rewritten);
        for field in ["/frames", "/loose", "/seat/cursor", "/seat/brush", "/seat/undo/0/changes"] {
            assert!(old.pointer(field).is_some_and(|value| !value.is_null()), "{field}");
            assert_eq!(new.pointer(field), old.pointer(field), "{field}");
        }
    }

    #[test]
    fn a_truncated_file_is_an_error() {
        for length in 0..VERSION_1.len() {
            assert!(read(&mut &VERSION_1[..length]).is_err(), "{length} bytes");
        }
    }

    #[test]
    fn a_newer_version_is_an_error() {
        let error = read(&mut &b"dacpaint recovery 3\n"[..]).unwrap_err();
        assert_eq!(error.to_string(), "version 3 needs a newer dacpaint");
    }
}
