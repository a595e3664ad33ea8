//! The PCX header. It is held as its bytes, so that fields we do not use are written back.

use crate::codec::bytes::Reader;
use crate::codec::{Result, damaged, unsupported};
use crate::picture::Size;

pub(super) const LENGTH: usize = 128;

const VERSION: usize = 1;
const ENCODING: usize = 2;
const BITS: usize = 3;
const WINDOW: usize = 4;
const RESOLUTION: usize = 12;
const COLORS: usize = 16;
const PLANES: usize = 65;
const STRIDE: usize = 66;
const PALETTE_INFO: usize = 68;
const SCREEN: usize = 70;

/// Bits a pixel in each plane, and the number of planes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout(pub u8, pub u8);

impl Layout {
    pub const VGA: Self = Self(8, 1);
    pub const RGBA: Self = Self(8, 4);

    pub fn bits_a_pixel(self) -> u8 {
        self.0 * self.1
    }

    /// The bytes that one plane of a row needs.
    pub fn row_bytes(self, size: Size) -> usize {
        (size.width() as usize * usize::from(self.0)).div_ceil(8)
    }
}

#[derive(Clone)]
pub(super) struct Header(pub [u8; LENGTH]);

impl Header {
    pub fn new() -> Self {
        let mut header = Self([0; LENGTH]);
        header.0[..3].copy_from_slice(&[10, 5, 1]);
        header.set_pair(RESOLUTION, (72, 72));
        header.0[PALETTE_INFO] = 1;
        header
    }

    pub fn read(bytes: &[u8]) -> Result<Self> {
        if !matches!(bytes, [10, 0..=5, 0 | 1, ..] | [10] | [10, _]) {
            return Err(damaged("it is named like a PCX, but does not start like one"));
        }
        Reader::new(bytes, "the PCX header").array().map(Self)
    }

    fn word(&self, at: usize) -> u16 {
        u16::from_le_bytes([self.0[at], self.0[at + 1]])
    }

    fn set_word(&mut self, at: usize, value: u16) {
        self.0[at..at + 2].copy_from_slice(&value.to_le_bytes());
    }

    fn pair(&self, at: usize) -> (u16, u16) {
        (self.word(at), self.word(at + 2))
    }

    fn set_pair(&mut self, at: usize, (first, second): (u16, u16)) {
        self.set_word(at, first);
        self.set_word(at + 2, second);
    }

    /// Whether this version of the format stores a palette at all.
    pub fn has_palette(&self) -> bool {
        !matches!(self.0[VERSION], 0 | 3 | 4)
    }

    pub fn is_compressed(&self) -> bool {
        self.0[ENCODING] != 0
    }

    pub fn layout(&self) -> Result<Layout> {
        match (self.0[BITS], self.0[PLANES]) {
            (bits @ 1, planes @ 1..=4)
            | (bits @ (2 | 4 | 8 | 24), planes @ 1)
            | (bits @ 8, planes @ (3 | 4)) => Ok(Layout(bits, planes)),
            (bits, planes) => Err(unsupported(format!(
                "a PCX of {bits} bits in {planes} planes is not a known layout"
            ))),
        }
    }

    pub fn size(&self) -> Result<Size> {
        let ((left, top), (right, bottom)) = (self.pair(WINDOW), self.pair(WINDOW + 4));
        if right < left || bottom < top {
            return Err(damaged(format!(
                "the PCX window ends at {right},{bottom}, before its start at {left},{top}"
            )));
        }
        Ok(Size::new(u32::from(right - left) + 1, u32::from(bottom - top) + 1)?)
    }

    /// The bytes stored for one plane of a row.
    pub fn stride(&self) -> usize {
        self.word(STRIDE).into()
    }

    pub fn colors(&self) -> &[u8] {
        &self.0[COLORS..COLORS + 48]
    }

    pub fn palette_info(&self) -> u16 {
        self.word(PALETTE_INFO)
    }

    pub fn screen(&self) -> Option<(u16, u16)> {
        Some(self.pair(SCREEN)).filter(|&(width, height)| width > 0 && height > 0)
    }

    pub fn set_screen(&mut self, screen: Option<(u16, u16)>) {
        if screen != self.screen() {
            self.set_pair(SCREEN, screen.unwrap_or_default());
        }
    }

    /// The header with this size and layout. The window keeps its origin if the picture fits after it.
    pub fn with_shape(&self, size: Size, layout: Layout) -> Self {
        let mut header = self.clone();
        header.set_shape(size, layout);
        header
    }

    fn set_shape(&mut self, size: Size, layout: Layout) {
        let extent = (size.width() as u16 - 1, size.height() as u16 - 1);
        let (left, top) = self.pair(WINDOW);
        let origin = if left.checked_add(extent.0).and(top.checked_add(extent.1)).is_some() {
            (left, top)
        } else {
            (0, 0)
        };
        self.set_pair(WINDOW, origin);
        self.set_pair(WINDOW + 4, (origin.0 + extent.0, origin.1 + extent.1));
        (self.0[BITS], self.0[PLANES]) = (layout.0, layout.1);
        self.set_word(STRIDE, layout.row_bytes(size).next_multiple_of(2) as u16);
        if layout.bits_a_pixel() >= 8 {
            self.0[VERSION] = 5;
        }
    }

    /// Stores 16 colours, in a version of the format that has them.
    pub fn set_colors(&mut self, colors: &[u8]) {
        self.0[COLORS..COLORS + 48].copy_from_slice(colors);
        self.0[VERSION] = 5;
        self.set_word(PALETTE_INFO, 1);
    }
}
