//! Frames as only what differs from the one before.

use gif::{DisposalMethod, Frame};

use crate::picture::{Bitmap, Point, Rect};

/// The box around the pixels of two bitmaps that pass a test.
fn area_where(first: &Bitmap, second: &Bitmap, test: impl Fn(u8, u8) -> bool) -> Option<Rect> {
    let of_row = |(y, (first, second)): (i32, (&[u8], &[u8]))| {
        let passes = || first.iter().zip(second).map(|(&a, &b)| test(a, b));
        let [left, right] = [passes().position(|is| is)?, passes().rposition(|is| is)?]
            .map(|x| Point::new(x as i32, y));
        Some(Rect::spanning(left, right))
    };
    (0..)
        .zip(first.rows().zip(second.rows()))
        .filter(|(_, (first, second))| first != second)
        .filter_map(of_row)
        .reduce(Rect::union)
}

/// What a viewer shows between two frames.
pub(super) struct Screen {
    shown: Option<Bitmap>,
    clear: Option<u8>,
    /// The last index that the file has a colour for.
    last_index: u8,
}

impl Screen {
    pub fn new(clear: Option<u8>, last_index: u8) -> Self {
        Self { shown: None, clear, last_index }
    }

    /// The smallest frame found that turns the screen into `now`, and lets `next` follow.
    pub fn advance(&mut self, now: &Bitmap, next: &Bitmap) -> Frame<'static> {
        // A pixel can only become clear by the disposal of a frame that covers it.
        let vanishing = self
            .clear
            .and_then(|clear| area_where(now, next, |now, next| now != clear && next == clear));
        let changed = self
            .shown
            .as_ref()
            .map_or(Some(now.bounds()), |shown| area_where(shown, now, |a, b| a != b));
        let area = changed
            .into_iter()
            .chain(vanishing)
            .reduce(Rect::union)
            .unwrap_or(Rect::spanning(Point::default(), Point::default()));
        let size = area.size().unwrap_or(now.size());
        let (new, old) = (
            now.window(area.min, size, 0),
            self.shown.as_ref().map(|shown| shown.window(area.min, size, 0)),
        );

        let mut ways =
            old.and_then(|old| self.ways_over(old.pixels(), new.pixels())).unwrap_or_default();
        ways.push((self.clear, new.pixels().to_vec()));
        let encode = |(transparent, pixels): (Option<u8>, Vec<u8>)| {
            let mut frame = Frame { transparent, buffer: pixels.into(), ..Frame::default() };
            frame.make_lzw_pre_encoded();
            frame
        };
        let smallest =
            ways.into_iter().map(encode).min_by_key(|frame| frame.buffer.len()).unwrap_or_default();

        let shown = self.shown.insert(now.clone());
        if let Some((clear, _)) = self.clear.zip(vanishing) {
            shown.blit(&Bitmap::new(size, clear), area.min);
        }
        Frame {
            left: area.min.x as u16,
            top: area.min.y as u16,
            width: size.width() as u16,
            height: size.height() as u16,
            dispose: if vanishing.is_some() {
                DisposalMethod::Background
            } else {
                DisposalMethod::Keep
            },
            ..smallest
        }
    }

    /// Pixels that leave alone what stays the same, each with the index that does so.
    fn ways_over(&self, old: &[u8], new: &[u8]) -> Option<Vec<(Option<u8>, Vec<u8>)>> {
        let pairs = || old.iter().copied().zip(new.iter().copied());
        let mut is_needed = [false; 256];
        pairs()
            .filter(|(old, new)| old != new)
            .for_each(|(_, new)| is_needed[usize::from(new)] = true);
        let same =
            self.clear.or((0..=self.last_index).find(|&index| !is_needed[usize::from(index)]))?;
        let everywhere = pairs().map(|(old, new)| if old == new { same } else { new });
        // Going on with a colour makes longer runs than changing to transparent and back.
        let sparingly = pairs().scan(same, |last, (old, new)| {
            *last = if old == new && new != *last { same } else { new };
            Some(*last)
        });
        Some(vec![(Some(same), everywhere.collect()), (Some(same), sparingly.collect())])
    }
}
