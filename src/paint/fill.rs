//! Finding regions by colour, for the flood fill and the magic wand.

use super::{Region, Span};
use crate::picture::{Bitmap, ColorRange, Point};
use crate::task;

/// The pixels that have the same index as `seed` and can be reached from it through shared edges.
/// The region is empty if `seed` is outside the bitmap.
pub fn connected(bitmap: &Bitmap, seed: Point) -> Region {
    let Some(index) = bitmap.get(seed) else {
        return Region::default();
    };
    let last_row = bitmap.bounds().max.y;

    let first_run = run_through(bitmap, seed);
    let mut filled = PixelSet::new(bitmap);
    filled.insert(first_run);

    // These runs are filled, but the rows above and below them have yet to be searched.
    let mut pending = vec![first_run];
    while let Some(span) = pending.pop() {
        task::cancel_point(span.len());
        for y in [span.y - 1, span.y + 1] {
            if y < 0 || y > last_row {
                continue;
            }
            let row = &bitmap.row(y)[..=span.right as usize];
            let mut x = span.left as usize;
            while let Some(gap) = row[x..].iter().position(|&pixel| pixel == index) {
                x += gap;
                let point = Point::new(x as i32, y);
                if !filled.contains(point) {
                    let run = run_through(bitmap, point);
                    filled.insert(run);
                    pending.push(run);
                }
                x += count_leading(&row[x..], index);
            }
        }
    }
    filled.to_region()
}

/// Every pixel whose index is in `colors`, whether connected or not.
pub fn matching(bitmap: &Bitmap, colors: ColorRange) -> Region {
    let mut spans = Vec::new();
    for (y, row) in (0..).zip(bitmap.rows()) {
        task::cancel_point(row.len());
        let mut x = 0;
        while let Some(gap) = row[x..].iter().position(|&index| colors.contains(index)) {
            let left = x + gap;
            // Skipping a run of one index is quicker than testing each pixel against the range.
            x = left + count_leading(&row[left..], row[left]);
            x += row[x..].iter().take_while(|&&index| colors.contains(index)).count();
            spans.push(Span::new(y, left as i32, x as i32 - 1));
        }
    }
    Region::from_sorted_spans(spans)
}

/// The longest span of one index that holds `point`.
fn run_through(bitmap: &Bitmap, point: Point) -> Span {
    let (before, from_point) = bitmap.row(point.y).split_at(point.x as usize);
    let index = from_point[0];
    let pixels_before = before.iter().rev().take_while(|&&pixel| pixel == index).count();
    let pixels_after = count_leading(from_point, index) - 1;
    Span::new(point.y, point.x - pixels_before as i32, point.x + pixels_after as i32)
}

/// How many pixels at the start of `row` have this index.
fn count_leading(row: &[u8], index: u8) -> usize {
    // Comparing whole blocks gets through long runs much faster than comparing single pixels.
    const BLOCK_LENGTH: usize = 16;
    let (blocks, _) = row.as_chunks::<BLOCK_LENGTH>();
    let block_count = blocks.iter().take_while(|&&block| block == [index; BLOCK_LENGTH]).count();
    let in_blocks = block_count * BLOCK_LENGTH;
    let after_blocks = row[in_blocks..].iter().take_while(|&&pixel| pixel == index).count();
    in_blocks + after_blocks
}

/// The number of pixels in a word of a [`PixelSet`].
const WORD_BITS: usize = u64::BITS as usize;

/// A set of pixels of a bitmap, with one bit for each.
struct PixelSet {
    /// The rows from top to bottom. The lowest bit of a word is its leftmost pixel.
    words: Vec<u64>,
    words_per_row: usize,
}

impl PixelSet {
    /// An empty set with room for all pixels of `bitmap`.
    fn new(bitmap: &Bitmap) -> Self {
        let words_per_row = bitmap.width().div_ceil(WORD_BITS);
        let height = bitmap.rows().len();
        Self { words: vec![0; words_per_row * height], words_per_row }
    }

    fn contains(&self, point: Point) -> bool {
        let row_start = point.y as usize * self.words_per_row;
        let x = point.x as usize;
        let word = self.words[row_start + x / WORD_BITS];
        word & (1 << (x % WORD_BITS)) != 0
    }

    fn insert(&mut self, span: Span) {
        const TOP_BIT: usize = WORD_BITS - 1;
        let row_start = span.y as usize * self.words_per_row;
        let left = span.left as usize;
        let right = span.right as usize;
        for word in left / WORD_BITS..=right / WORD_BITS {
            let word_left = word * WORD_BITS;
            let first_bit = left.saturating_sub(word_left);
            let last_bit = (right - word_left).min(TOP_BIT);
            let from_first_bit = u64::MAX << first_bit;
            let up_to_last_bit = u64::MAX >> (TOP_BIT - last_bit);
            self.words[row_start + word] |= from_first_bit & up_to_last_bit;
        }
    }

    /// The same pixels as a region. They are read in order, so the spans need no sorting.
    fn to_region(&self) -> Region {
        let mut spans = Vec::new();
        for (y, row) in (0..).zip(self.words.chunks(self.words_per_row)) {
            task::cancel_point(row.len() * WORD_BITS);
            push_spans_of_row(&mut spans, y, row);
        }
        Region::from_sorted_spans(spans)
    }
}

/// Adds a span for each run of set bits in row `y` of a [`PixelSet`].
fn push_spans_of_row(spans: &mut Vec<Span>, y: i32, row: &[u64]) {
    let mut span_left = None;
    let mut previous_top_bit = 0;
    // The extra empty word ends a span that reaches the end of the row.
    let words = row.iter().chain(&[0]);
    for (word_left, &word) in (0..).step_by(WORD_BITS).zip(words) {
        let left_neighbors = (word << 1) | previous_top_bit;
        previous_top_bit = word >> (WORD_BITS - 1);

        // Wherever a pixel differs from its left neighbour, a span starts or has just ended.
        let mut edges = word ^ left_neighbors;
        while edges != 0 {
            let x = word_left + edges.trailing_zeros() as i32;
            match span_left.take() {
                None => span_left = Some(x),
                Some(left) => spans.push(Span::new(y, left, x - 1)),
            }
            // This clears the lowest set bit.
            edges &= edges - 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paint::Patch;
    use crate::picture::Size;

    #[test]
    fn a_fill_turns_corners_and_stops_at_diagonals() {
        let mut bitmap = Bitmap::from_art(
            ".1...1.
             .1.1.1.
             ...11..
             111.1..",
        );
        let region = connected(&bitmap, Point::new(0, 0));
        Patch::solid(region, 2).swap(&mut bitmap);
        bitmap.assert_art(
            "212221.
             212121.
             22211..
             111.1..",
        );
    }

    #[test]
    fn a_long_maze_is_filled_to_its_end() {
        // Every other column is a wall, with a gap at the top and at the bottom in turn.
        let is_wall = |Point { x, y }| {
            let gap_row = if x % 4 == 1 { 0 } else { 299 };
            x % 2 == 1 && y != gap_row
        };
        let maze = Bitmap::from_fn(Size::fixed(301, 300), |point| u8::from(is_wall(point)));
        let open_pixels = maze.histogram()[0] as usize;

        let filled = connected(&maze, Point::new(0, 0));
        assert_eq!(filled.points().count(), open_pixels);
    }
}
