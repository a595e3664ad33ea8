//! Reading and writing a large picture can be stopped part of the way.

use crate::codec::{Format, decode, encode};
use crate::picture::{Bitmap, Document, Palette, Size};
use crate::task;

#[test]
fn reading_and_writing_stop_at_a_cancel_point() {
    let size = Size::fixed(320, 200);
    let document = Document::new(Bitmap::new(size, 1), Palette::ega());

    for name in ["aseprite", "gif", "flc", "fli", "ilbm", "pbm", "bmp", "tga"] {
        let format = Format::from_name(name).unwrap();
        let stopped_write = task::stop_after(0, || encode(&document, format));
        assert!(stopped_write.is_none(), "writing {name} was not stopped");

        let file = encode(&document, format).unwrap().bytes;
        let stopped_read = task::stop_after(0, || decode(&file));
        assert!(stopped_read.is_none(), "reading {name} was not stopped");
    }
}
