//! Regions found by colour.

use super::{Region, Span};
use crate::picture::{Bitmap, ColorRange, Point};
use crate::task;

/// The pixels of the seed's index that can be reached from it through shared edges.
pub fn connected(bitmap: &Bitmap, seed: Point) -> Region {
    let Some(index) = bitmap.get(seed) else { return Region::default() };
    let mut reached = Reached::new(bitmap);
    let mut waiting = vec![reached.claim(run_through(bitmap, seed))];
    while let Some(span) = waiting.pop() {
        task::cancel_point(span.len());
        for y in [span.y - 1, span.y + 1]
            .into_iter()
            .filter(|&y| (0..=bitmap.bounds().max.y).contains(&y))
        {
            let (row, mut x) = (&bitmap.row(y)[..=span.right as usize], span.left as usize);
            while let Some(gap) = row[x..].iter().position(|&found| found == index) {
                let point = Point::new((x + gap) as i32, y);
                if !reached.has(point) {
                    waiting.push(reached.claim(run_through(bitmap, point)));
                }
                x += gap + leading(&row[x + gap..], index);
            }
        }
    }
    reached.region()
}

/// The longest span of one index that holds the point.
fn run_through(bitmap: &Bitmap, point: Point) -> Span {
    let (before, after) = bitmap.row(point.y).split_at(point.x as usize);
    let behind = before.iter().rev().take_while(|&&index| index == after[0]).count();
    Span::new(point.y, point.x - behind as i32, point.x + leading(after, after[0]) as i32 - 1)
}

/// How many pixels at the start of `row` have this index.
fn leading(row: &[u8], index: u8) -> usize {
    let whole =
        16 * row.as_chunks::<16>().0.iter().take_while(|&&block| block == [index; 16]).count();
    whole + row[whole..].iter().take_while(|&&found| found == index).count()
}

/// A bit for each pixel of a bitmap.
struct Reached {
    words: Vec<u64>,
    stride: usize,
}

impl Reached {
    fn new(bitmap: &Bitmap) -> Self {
        let stride = bitmap.width().div_ceil(64);
        Self { words: vec![0; stride * bitmap.rows().len()], stride }
    }

    /// Read off row by row, the spans need no sorting.
    fn region(&self) -> Region {
        let mut spans = Vec::new();
        for (y, words) in (0..).zip(self.words.chunks(self.stride)) {
            task::cancel_point(64 * self.stride);
            let (mut left, mut carry) = (None, 0);
            for (start, &word) in (0..).step_by(64).zip(words.iter().chain(&[0])) {
                let mut edges = word ^ (word << 1 | std::mem::replace(&mut carry, word >> 63));
                while edges != 0 {
                    let x = start + edges.trailing_zeros() as i32;
                    edges &= edges - 1;
                    match left.take() {
                        Some(left) => spans.push(Span::new(y, left, x - 1)),
                        None => left = Some(x),
                    }
                }
            }
        }
        Region::in_order(spans)
    }

    fn has(&self, point: Point) -> bool {
        self.words[point.y as usize * self.stride + point.x as usize / 64] >> (point.x % 64) & 1
            != 0
    }

    fn claim(&mut self, span: Span) -> Span {
        let (left, right) = (span.left as usize, span.right as usize);
        for word in left / 64..=right / 64 {
            let (low, high) = (left.saturating_sub(word * 64), (right - word * 64).min(63));
            self.words[span.y as usize * self.stride + word] |=
                u64::MAX << low & u64::MAX >> (63 - high);
        }
        span
    }
}

/// Every pixel with an index in the range.
pub fn matching(bitmap: &Bitmap, colors: ColorRange) -> Region {
    let mut spans = Vec::new();
    for (y, row) in (0..).zip(bitmap.rows()) {
        task::cancel_point(row.len());
        let mut x = 0;
        while let Some(gap) = row[x..].iter().position(|&index| colors.contains(index)) {
            let left = x + gap;
            x = left + leading(&row[left..], row[left]);
            x += row[x..].iter().take_while(|&&index| colors.contains(index)).count();
            spans.push(Span::new(y, left as i32, x as i32 - 1));
        }
    }
    Region::in_order(spans)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paint::Patch;
    use crate::picture::Size;

    #[test]
    fn a_fill_turns_corners_and_stops_at_diagonals() {
        let mut bitmap = Bitmap::from_art(".1...1. .1.1.1. ...11.. 111.1..");
        Patch::solid(connected(&bitmap, Point::new(0, 0)), 2).swap(&mut bitmap);
        bitmap.assert_art("212221. 212121. 22211.. 111.1..");
    }

    #[test]
    fn a_long_maze_is_filled_to_its_end() {
        let wall = |Point { x, y }| x % 2 == 1 && y != if x % 4 == 1 { 0 } else { 299 };
        let maze = Bitmap::from_fn(Size::fixed(301, 300), |point| wall(point).into());
        assert_eq!(
            connected(&maze, Point::new(0, 0)).points().count(),
            maze.histogram()[0] as usize
        );
    }
}
