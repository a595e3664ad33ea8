//! Giving an image a palette of its own, which sixel needs and which makes a PNG smaller.

use std::collections::HashMap;

/// An image of at most 256 colours.
pub struct IndexedImage {
    /// The colours in the order in which they first appear.
    pub colors: Vec<u32>,
    /// For each pixel, row by row, the position of its colour in `colors`.
    pub indices: Vec<u8>,
}

impl IndexedImage {
    /// Returns `None` if the pixels have more than 256 colours.
    pub fn new(pixels: &[u32], width: usize) -> Option<Self> {
        let mut colors = Vec::new();
        let mut index_by_color = HashMap::new();
        let mut indices = Vec::with_capacity(pixels.len());

        // An enlarged picture is mostly repeated rows and runs of one colour, so this copies the
        // former, and looks a colour up only once for each of the latter.
        let mut row_above: &[u32] = &[];
        for row in pixels.chunks(width) {
            if row == row_above {
                indices.extend_from_within(indices.len() - width..);
                continue;
            }
            row_above = row;
            for run in row.chunk_by(|a, b| a == b) {
                let color = run[0];
                let index = *index_by_color.entry(color).or_insert(colors.len());
                if index == colors.len() {
                    colors.push(color);
                }
                let index = u8::try_from(index).ok()?;
                indices.resize(indices.len() + run.len(), index);
            }
        }
        Some(Self { colors, indices })
    }
}
