//! The recovery file: a line with the version, a line of JSON, then each distinct bitmap as a
//! little-endian 32-bit length and that many bytes of PKM runs. A floating piece adds two more:
//! its pixels and its mask.

use std::collections::HashMap;
use std::io::{self, BufRead, Read, Write};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::stored_file::StoredFile;
use super::{FloatingSnapshot, RecoverySnapshot, SessionState, Spans};
use crate::codec;
use crate::codec::runs::{self, Markers};
use crate::paint::Piece;
use crate::picture::{
    Bitmap, Cel, CelIndex, Document, Frame, Layer, Metadata, OpaqueChunks, Palette, Point, Size,
    Stack,
};
use crate::store::File;

const SIGNATURE: &str = "dacpaint recovery ";
const VERSION: u32 = 2;
const MARKERS: Markers = Markers { byte: 0xFE, word: 0xFD };

#[derive(Serialize, Deserialize)]
pub struct Header {
    #[serde(skip)]
    version: u32,
    file: Option<StoredFile>,
    pub size: Size,
    palette: Palette,
    meta: Metadata,
    layers: Vec<Layer>,
    frames: Vec<StoredFrame>,
    #[serde(default)]
    loose: Option<StoredLoose>,
    #[serde(default)]
    seat: Option<SessionState>,
}

#[derive(Serialize, Deserialize)]
struct StoredFrame {
    /// For each layer, the number of its bitmap. Bitmaps are numbered as they first appear.
    cels: Vec<usize>,
    milliseconds: u32,
    /// For those of its cels that have more than pixels: the layer, the link and the kept bytes.
    #[serde(default)]
    extras: Vec<(usize, Option<u32>, OpaqueChunks)>,
    /// Only version 1 has this.
    #[serde(default, skip_serializing)]
    kept: OpaqueChunks,
}

#[derive(Serialize, Deserialize)]
struct StoredLoose {
    size: Size,
    over: CelIndex,
    corner: Point,
    origin: Option<(Spans, u8)>,
}

fn damaged() -> io::Error {
    io::Error::other("the recovery file is damaged")
}

impl Header {
    pub fn read(input: &mut impl BufRead) -> io::Result<Self> {
        let mut lines = input.lines();
        let mut line = || lines.next().and_then(Result::ok).ok_or_else(damaged);
        match line()?.strip_prefix(SIGNATURE).and_then(|version| version.parse().ok()) {
            Some(version @ 1..=VERSION) => {
                Ok(Self { version, ..serde_json::from_str(&line()?).map_err(|_| damaged())? })
            }
            Some(version) => {
                Err(io::Error::other(format!("version {version} needs a newer dacpaint")))
            }
            None => Err(damaged()),
        }
    }

    pub fn file(&self) -> Option<File> {
        self.file.as_ref().map(|file| file.to_file(self.size, self.meta.grid))
    }
}

pub fn write<'a>(
    RecoverySnapshot { document, file, loose, seat }: &'a RecoverySnapshot,
    output: &mut impl Write,
) -> io::Result<()> {
    let (mut numbers, mut bitmaps) = (HashMap::new(), Vec::new());
    let mut frames = Vec::new();
    for frame in &document.stack.frames {
        let number = |bitmap: &'a Arc<Bitmap>| {
            *numbers.entry(Arc::as_ptr(bitmap)).or_insert_with(|| {
                bitmaps.push(&**bitmap);
                bitmaps.len() - 1
            })
        };
        let cels = frame.cels.iter().map(|cel| &cel.bitmap).map(number).collect();
        let special = frame
            .cels
            .iter()
            .enumerate()
            .filter(|(_, cel)| cel.link.is_some() || !cel.kept.is_empty());
        let extras = special.map(|(layer, cel)| (layer, cel.link, cel.kept.clone())).collect();
        frames.push(StoredFrame {
            cels,
            milliseconds: frame.milliseconds,
            extras,
            kept: OpaqueChunks::default(),
        });
    }
    bitmaps.extend(loose.iter().flat_map(|loose| [&loose.piece.bitmap, loose.piece.mask()]));

    let loose = loose.as_ref().map(|loose| StoredLoose {
        size: loose.piece.size(),
        over: loose.over,
        corner: loose.corner,
        origin: loose.origin.as_ref().map(|(region, index)| (region.into(), *index)),
    });
    let file = file.as_ref().map(StoredFile::of);
    let (palette, meta, layers) =
        (document.palette.clone(), document.meta.clone(), document.stack.layers.clone());
    writeln!(output, "{SIGNATURE}{VERSION}")?;
    let header = Header {
        version: VERSION,
        file,
        size: document.size(),
        palette,
        meta,
        layers,
        frames,
        loose,
        seat: seat.clone(),
    };
    codec::json::write_line(&header, output)?;

    let mut packed = Vec::new();
    for bitmap in bitmaps {
        packed.clear();
        runs::pack(bitmap.pixels(), MARKERS, &mut packed);
        output.write_all(&(packed.len() as u32).to_le_bytes())?;
        output.write_all(&packed)?;
    }
    Ok(())
}

pub fn read(input: &mut impl BufRead) -> io::Result<RecoverySnapshot> {
    let header = Header::read(input)?;
    let (file, size, layers) = (header.file(), header.size, header.layers);
    Stack::check(size, header.frames.len(), layers.len()).map_err(io::Error::other)?;
    if layers.is_empty()
        || header.frames.is_empty()
        || header.frames.iter().any(|frame| frame.cels.len() != layers.len())
    {
        return Err(damaged());
    }
    let (mut bitmaps, mut frames, mut of_frames) = (Vec::new(), Vec::new(), Vec::new());
    for frame in header.frames {
        let cel = |&number: &usize| {
            if number == bitmaps.len() {
                bitmaps.push(Arc::new(read_bitmap(input, size)?));
            }
            bitmaps.get(number).cloned().map(Cel::from).ok_or_else(damaged)
        };
        let mut cels: Vec<Cel> = frame.cels.iter().map(cel).collect::<io::Result<_>>()?;
        for (layer, link, kept) in frame.extras {
            let cel = cels.get_mut(layer).ok_or_else(damaged)?;
            (cel.link, cel.kept) = (link, kept);
        }
        frames.push(Frame { cels, milliseconds: frame.milliseconds });
        of_frames.push(frame.kept);
    }
    let mut document =
        Document { palette: header.palette, meta: header.meta, stack: Stack { layers, frames } };
    if header.version == 1 {
        codec::upgrade(&mut document, &of_frames).map_err(|_| damaged())?;
        let is_of_palette = file
            .as_ref()
            .and_then(|file| file.format)
            .is_some_and(|format| !format.capabilities().pixels);
        document.meta.is_swatches =
            is_of_palette && document.stack == Document::swatches(document.palette.clone()).stack;
    }
    let loose = header.loose.map(|loose| read_loose(input, loose, &document)).transpose()?;
    if document.is_consistent() {
        Ok(RecoverySnapshot { document, file, loose, seat: header.seat })
    } else {
        Err(damaged())
    }
}

fn read_loose(
    input: &mut impl Read,
    stored: StoredLoose,
    document: &Document,
) -> io::Result<FloatingSnapshot> {
    let StoredLoose { size, over, corner, origin } = stored;
    let bounds = document.bitmap(over.frame, over.layer).ok_or_else(damaged)?.bounds();

    let piece = Piece::new(read_bitmap(input, size)?, read_bitmap(input, size)?);
    Ok(FloatingSnapshot {
        piece,
        over,
        corner,
        origin: origin.map(|(spans, index)| (spans.within(bounds), index)),
    })
}

fn read_bitmap(input: &mut impl Read, size: Size) -> io::Result<Bitmap> {
    let (mut length, mut packed) = ([0; 4], Vec::new());
    input.read_exact(&mut length).map_err(|_| damaged())?;
    input.take(u32::from_le_bytes(length).into()).read_to_end(&mut packed)?;
    let (pixels, found) = runs::unpack(&packed, MARKERS, size.area());
    if found == size.area() { Ok(Bitmap::from_pixels(size, pixels)) } else { Err(damaged()) }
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
        let work = read(&mut &*VERSION_1).unwrap();
        work.document.flatten(1).assert_art("111.");
        assert_eq!(
            (work.document.comment(), work.file.as_ref().unwrap().format),
            ("hi", Some(Format::PCX))
        );
        let mut again = Vec::new();
        write(&work, &mut again).unwrap();
        assert_eq!(read(&mut &*again).unwrap(), work);
    }

    #[test]
    fn damage_and_newer_versions_are_errors() {
        assert!((0..VERSION_1.len()).all(|length| read(&mut &VERSION_1[..length]).is_err()));
        let newer = read(&mut &b"dacpaint recovery 3\n"[..]).unwrap_err();
        assert_eq!(newer.to_string(), "version 3 needs a newer dacpaint");
    }
}
