//! The order of appearance, in which reading a truecolor picture numbers its colours.

use crate::picture::Palette;

/// Whether numbering the colours as they first appear would give these same indices, and use
/// every entry of the palette.
pub(super) fn is_in_order_of_appearance(indices: &[u8], palette: &Palette) -> bool {
    let mut colors_seen = 0;
    for &index in indices {
        let index = usize::from(index);
        if index > colors_seen {
            return false;
        }
        colors_seen = colors_seen.max(index + 1);
    }
    colors_seen == palette.len()
}
