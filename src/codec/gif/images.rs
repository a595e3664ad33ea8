//! Reading the images of a GIF as they are stored: rectangles that are drawn over one another.

use gif::{DecodingError, DisposalMethod};

use crate::codec::shared_palette::LocalPalette;
use crate::codec::{DecodeContext, Error, Result, damaged};
use crate::picture::{Bitmap, Depth, Palette, Point, Size, SizeError, Stack};
use crate::task;

/// The most pixels that one byte can expand to, in LZW with codes of twelve bits.
const MAX_PIXELS_PER_BYTE: usize = 2731;

/// One image of a GIF, which need not cover the screen.
pub(super) struct Image {
    /// Where its top left corner is on the screen.
    pub position: Point,
    pub bitmap: Bitmap,
    /// The index that leaves the screen as it is.
    pub transparent: Option<u8>,
    /// What becomes of the image's area before the next image is drawn.
    pub disposal: DisposalMethod,
    /// How long it is shown, in hundredths of a second.
    pub delay: u16,
}

/// The images of a file, and the palette of each. There is at least one image.
pub(super) struct Images {
    pub images: Vec<Image>,
    pub palettes: Vec<LocalPalette>,
}

/// Reads all images. If the file is damaged part of the way, those up to there are returned.
pub(super) fn read(
    decoder: &mut gif::Decoder<&[u8]>,
    screen_size: Size,
    file_length: usize,
    context: &mut DecodeContext,
) -> Result<Images> {
    let mut images = Vec::new();
    let mut palettes = Vec::new();
    let mut total_area = 0;
    let damage = loop {
        let frame = match decoder.next_frame_info() {
            Ok(Some(frame)) => frame.clone(),
            Ok(None) => break None,
            Err(error) => break Some(error),
        };
        let Ok(size) = Size::new(frame.width.into(), frame.height.into()) else {
            task::cancel_point(1);
            continue;
        };
        task::cancel_point(size.area());

        // All limits are checked before memory is allocated for the image.
        Stack::check_limits(screen_size, images.len() + 1, 1)?;
        total_area += size.area() as u64;
        if total_area > Size::MAX_PIXELS {
            return Err(SizeError::Area(total_area).into());
        }
        check_file_can_fill(screen_size, file_length, context)?;
        check_file_can_fill(size, file_length, context)?;

        let colors = decoder.palette().map_err(to_codec_error)?;
        let palette = Palette::from_bytes(colors, Depth::FULL);
        let mut bitmap = Bitmap::new(size, frame.transparent.unwrap_or(0));
        let outcome = decoder.read_into_buffer(bitmap.pixels_mut());

        // An image that ends in an error is used as far as it was decoded.
        palettes
            .push(LocalPalette { palette, is_used: painted_indices(&bitmap, frame.transparent) });
        images.push(Image {
            position: Point::new(frame.left.into(), frame.top.into()),
            bitmap,
            transparent: frame.transparent,
            disposal: frame.dispose,
            delay: frame.delay,
        });
        if let Err(error) = outcome {
            break Some(error);
        }
    };

    let count = images.len();
    match damage {
        None if count == 0 => return Err(damaged("the GIF has no frames")),
        Some(error) if count == 0 => return Err(to_codec_error(error)),
        Some(error) if is_truncation(&error) => {
            context.warn_truncated(format!("the file is truncated in frame {count}"));
        }
        Some(error) => {
            context.warn_truncated(format!("the file is damaged from frame {count} on: {error}"));
        }
        None => {}
    }
    Ok(Images { images, palettes })
}

/// Refuses a large size that a file of this length is far too short for.
fn check_file_can_fill(size: Size, file_length: usize, context: &DecodeContext) -> Result<()> {
    let max_pixels = file_length.saturating_mul(MAX_PIXELS_PER_BYTE);
    context.check_enough_data(size, max_pixels / size.width() as usize)
}

/// For each index, whether an image paints any pixel with it.
fn painted_indices(bitmap: &Bitmap, transparent: Option<u8>) -> [bool; 256] {
    let mut painted = bitmap.histogram().map(|count| count > 0);
    if let Some(index) = transparent {
        painted[usize::from(index)] = false;
    }
    painted
}

/// Converts an error that leaves no image to show.
pub(super) fn to_codec_error(error: DecodingError) -> Error {
    if is_truncation(&error) {
        damaged("the GIF is truncated before its pixels")
    } else {
        damaged(format!("damaged GIF: {error}"))
    }
}

fn is_truncation(error: &DecodingError) -> bool {
    matches!(error, DecodingError::UnexpectedEof | DecodingError::Io(_))
}
