//! The PCX header. Even its unused fields are kept, so that they are written back unchanged.

use crate::codec::bytes::Reader;
use crate::codec::{Result, damaged, unsupported};
use crate::picture::Size;

pub(super) const LENGTH: usize = 128;

/// The first byte of every PCX.
const MAGIC: u8 = 10;
/// The last version of the format. It has a palette, and added 256 colours and truecolor.
const LATEST_VERSION: u8 = 5;
/// The two values of the `encoding` field.
const UNCOMPRESSED: u8 = 0;
const RUN_LENGTH: u8 = 1;
/// The value of the `palette_info` field for a colour picture.
const COLOR_PALETTE: u16 = 1;
const DEFAULT_DPI: u16 = 72;

/// Whether the first four fields have values that a PCX may have. The last is the bits per pixel.
pub(super) fn is_plausible(bytes: &[u8]) -> bool {
    matches!(bytes, [MAGIC, 0..=LATEST_VERSION, UNCOMPRESSED | RUN_LENGTH, 1..=32, ..])
}

/// How the bits of a pixel are spread over planes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    /// The bits that a pixel has in each plane.
    pub bits: u8,
    pub planes: u8,
}

impl Layout {
    /// 256 colours, with a byte for each pixel.
    pub const VGA: Self = Self { bits: 8, planes: 1 };
    /// Truecolor, with a plane each for red, green and blue.
    pub const RGB: Self = Self { bits: 8, planes: 3 };
    /// Truecolor, with a fourth plane for alpha.
    pub const RGBA: Self = Self { bits: 8, planes: 4 };
    /// Truecolor in one plane, with the blue, green and red of each pixel side by side.
    pub const BGR: Self = Self { bits: 24, planes: 1 };

    fn is_known(self) -> bool {
        match self.bits {
            1 => matches!(self.planes, 1..=4),
            2 | 4 | 24 => self.planes == 1,
            8 => matches!(self.planes, 1 | 3 | 4),
            _ => false,
        }
    }

    /// The bits that a pixel has in all planes together.
    pub fn bits_per_pixel(self) -> u8 {
        self.bits * self.planes
    }

    pub fn is_truecolor(self) -> bool {
        self.bits_per_pixel() > 8
    }

    /// The number of colours, if there are so few that the palette is stored in the header.
    pub fn colors_in_header(self) -> Option<usize> {
        let bits = self.bits_per_pixel();
        if bits < 8 { Some(1 << bits) } else { None }
    }

    /// The bytes that one plane of a row needs, without padding.
    pub fn min_stride(self, size: Size) -> usize {
        (size.width() as usize * usize::from(self.bits)).div_ceil(8)
    }
}

/// The fields of the header, in the order in which they follow the magic number.
#[derive(Clone)]
pub(super) struct Header {
    pub version: u8,
    pub encoding: u8,
    /// The bits that a pixel has in each plane.
    pub bits: u8,
    pub window: Window,
    pub horizontal_dpi: u16,
    pub vertical_dpi: u16,
    /// The red, green and blue of 16 colours. A CGA picture has its settings here instead.
    pub colormap: [u8; 48],
    pub reserved: u8,
    pub planes: u8,
    /// The bytes that are stored for one plane of a row, including any padding.
    pub bytes_per_line: u16,
    /// Meant to be 1 for colour and 2 for greys, but it is not reliable.
    pub palette_info: u16,
    pub screen_width: u16,
    pub screen_height: u16,
    pub filler: [u8; 54],
}

/// The coordinates of the picture's first and last pixels. They give its size.
#[derive(Clone, Copy, Default)]
pub(super) struct Window {
    pub left: u16,
    pub top: u16,
    pub right: u16,
    pub bottom: u16,
}

impl Window {
    /// A window of the given size. It starts where this one does if its end still fits in 16 bits,
    /// and otherwise at 0,0.
    fn resized(self, size: Size) -> Self {
        let last_x = size.width() as u16 - 1;
        let last_y = size.height() as u16 - 1;
        if let Some(right) = self.left.checked_add(last_x)
            && let Some(bottom) = self.top.checked_add(last_y)
        {
            return Self { right, bottom, ..self };
        }
        Self { left: 0, top: 0, right: last_x, bottom: last_y }
    }
}

impl Header {
    /// The header for a new file. It has no size or layout until [`Self::with_shape`] is called.
    pub fn new() -> Self {
        Self {
            version: LATEST_VERSION,
            encoding: RUN_LENGTH,
            bits: 0,
            window: Window::default(),
            horizontal_dpi: DEFAULT_DPI,
            vertical_dpi: DEFAULT_DPI,
            colormap: [0; _],
            reserved: 0,
            planes: 0,
            bytes_per_line: 0,
            palette_info: COLOR_PALETTE,
            screen_width: 0,
            screen_height: 0,
            filler: [0; _],
        }
    }

    /// Parses the header at the start of `bytes`.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let starts_like_pcx = match bytes {
            [MAGIC, 0..=LATEST_VERSION, UNCOMPRESSED | RUN_LENGTH, ..] => true,
            // These are too short to judge, and are reported as truncated.
            [MAGIC] | [MAGIC, _] => true,
            _ => false,
        };
        if !starts_like_pcx {
            return Err(damaged("it is named like a PCX, but does not start like one"));
        }

        let mut reader = Reader::new(bytes, "the PCX header");
        let _magic = reader.u8()?;
        Ok(Self {
            version: reader.u8()?,
            encoding: reader.u8()?,
            bits: reader.u8()?,
            window: Window {
                left: reader.u16_le()?,
                top: reader.u16_le()?,
                right: reader.u16_le()?,
                bottom: reader.u16_le()?,
            },
            horizontal_dpi: reader.u16_le()?,
            vertical_dpi: reader.u16_le()?,
            colormap: reader.array()?,
            reserved: reader.u8()?,
            planes: reader.u8()?,
            bytes_per_line: reader.u16_le()?,
            palette_info: reader.u16_le()?,
            screen_width: reader.u16_le()?,
            screen_height: reader.u16_le()?,
            filler: reader.array()?,
        })
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(LENGTH);
        bytes.extend([MAGIC, self.version, self.encoding, self.bits]);
        bytes.extend(self.window.left.to_le_bytes());
        bytes.extend(self.window.top.to_le_bytes());
        bytes.extend(self.window.right.to_le_bytes());
        bytes.extend(self.window.bottom.to_le_bytes());
        bytes.extend(self.horizontal_dpi.to_le_bytes());
        bytes.extend(self.vertical_dpi.to_le_bytes());
        bytes.extend(self.colormap);
        bytes.extend([self.reserved, self.planes]);
        bytes.extend(self.bytes_per_line.to_le_bytes());
        bytes.extend(self.palette_info.to_le_bytes());
        bytes.extend(self.screen_width.to_le_bytes());
        bytes.extend(self.screen_height.to_le_bytes());
        bytes.extend(self.filler);
        bytes
    }

    /// Whether this version of the format stores a palette at all.
    pub fn has_palette(&self) -> bool {
        !matches!(self.version, 0 | 3 | 4)
    }

    pub fn is_compressed(&self) -> bool {
        self.encoding != UNCOMPRESSED
    }

    pub fn layout(&self) -> Result<Layout> {
        let layout = Layout { bits: self.bits, planes: self.planes };
        if !layout.is_known() {
            let Layout { bits, planes } = layout;
            return Err(unsupported(format!(
                "a PCX of {bits} bits in {planes} planes is not a known layout"
            )));
        }
        Ok(layout)
    }

    pub fn size(&self) -> Result<Size> {
        let Window { left, top, right, bottom } = self.window;
        if right < left || bottom < top {
            return Err(damaged(format!(
                "the PCX window ends at {right},{bottom}, before its start at {left},{top}"
            )));
        }
        let width = u32::from(right - left) + 1;
        let height = u32::from(bottom - top) + 1;
        Ok(Size::new(width, height)?)
    }

    /// The bytes that are stored for one plane of a row, including any padding.
    pub fn stride(&self) -> usize {
        self.bytes_per_line.into()
    }

    /// The width and height of the screen that the picture was made for, if the header has both.
    pub fn screen(&self) -> Option<(u16, u16)> {
        if self.screen_width == 0 || self.screen_height == 0 {
            return None;
        }
        Some((self.screen_width, self.screen_height))
    }

    /// Sets the screen size. If it is unchanged, the fields keep their bytes even if only one of
    /// them is set.
    pub fn set_screen(&mut self, screen: Option<(u16, u16)>) {
        if screen != self.screen() {
            let (width, height) = screen.unwrap_or_default();
            self.screen_width = width;
            self.screen_height = height;
        }
    }

    /// A copy of the header for a picture with this size and layout.
    pub fn with_shape(&self, size: Size, layout: Layout) -> Self {
        let needs_latest_version = layout.bits_per_pixel() >= 8;
        Self {
            version: if needs_latest_version { LATEST_VERSION } else { self.version },
            bits: layout.bits,
            planes: layout.planes,
            window: self.window.resized(size),
            // The format requires an even number.
            bytes_per_line: layout.min_stride(size).next_multiple_of(2) as u16,
            ..self.clone()
        }
    }

    /// Stores 16 colours, and changes to a version of the format that has them.
    pub fn set_colormap(&mut self, colors: &[u8]) {
        self.colormap.copy_from_slice(colors);
        self.version = LATEST_VERSION;
        self.palette_info = COLOR_PALETTE;
    }
}
