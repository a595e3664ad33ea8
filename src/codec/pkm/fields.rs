//! The post-header of a PKM: a list of fields, each with an id, a length and a value.

use crate::codec::{EncodeContext, Feature, Result, damaged, text};
use crate::picture::Metadata;

// The ids of the known fields.
const COMMENT: u8 = 0;
const SCREEN_SIZE: u8 = 1;
const BACKGROUND: u8 = 2;

/// The most bytes that a field's value can have.
const MAX_VALUE_LENGTH: usize = 255;
/// GrafX2 2.8 refuses a file with a longer comment than this, although the format allows one.
const GRAFX2_MAX_COMMENT_LENGTH: usize = 32;

struct Field {
    id: u8,
    value: Vec<u8>,
}

/// All the fields of a file, including unknown ones, in their order.
pub(super) struct PostHeader {
    fields: Vec<Field>,
}

impl PostHeader {
    pub fn parse(mut bytes: &[u8]) -> Result<Self> {
        let mut fields = Vec::new();
        while let Some(&id) = bytes.split_off_first() {
            let overrun = || damaged(format!("PKM field {id} runs past the post-header"));
            let &length = bytes.split_off_first().ok_or_else(overrun)?;
            let value = bytes.split_off(..usize::from(length)).ok_or_else(overrun)?;
            fields.push(Field { id, value: value.to_vec() });
        }
        Ok(Self { fields })
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for field in &self.fields {
            bytes.extend([field.id, field.value.len() as u8]);
            bytes.extend(&field.value);
        }
        bytes
    }

    /// The metadata that the known fields give.
    pub fn to_metadata(&self) -> Metadata {
        let mut meta = Metadata::default();
        for field in &self.fields {
            match (field.id, &field.value[..]) {
                (COMMENT, bytes) => {
                    meta.comment = text::from_dos(bytes).trim_end_matches('\0').to_owned();
                }
                (SCREEN_SIZE, &[w0, w1, h0, h1]) => {
                    meta.screen = Some(read_screen_size([w0, w1], [h0, h1]));
                }
                (BACKGROUND, &[index]) => meta.background = Some(index),
                _ => {}
            }
        }
        meta
    }

    /// Rewrites the fields that differ from the document being written. The others keep their bytes
    /// and their order.
    pub fn update(&mut self, context: &mut EncodeContext) {
        let meta = &context.document.meta;
        let stored = self.to_metadata();

        if meta.comment != stored.comment {
            self.replace(COMMENT, encode_comment(&meta.comment, context));
        }
        if meta.screen != stored.screen {
            let to_bytes =
                |(width, height): (u16, u16)| [width.to_le_bytes(), height.to_le_bytes()].concat();
            self.replace(SCREEN_SIZE, meta.screen.map(to_bytes));
        }
        let background = meta.transparent.or(meta.background);
        if background != stored.background {
            self.replace(BACKGROUND, background.map(|index| vec![index]));
        }

        let is_long_comment =
            |field: &Field| field.id == COMMENT && field.value.len() > GRAFX2_MAX_COMMENT_LENGTH;
        if self.fields.iter().any(is_long_comment) {
            context.warn("GrafX2 2.8 cannot open a PKM whose comment is over 32 bytes");
        }
    }

    /// Removes the fields with this id. If there is a new value, it is put before the first field
    /// with the same or a higher id.
    fn replace(&mut self, id: u8, value: Option<Vec<u8>>) {
        let position = self.fields.iter().take_while(|field| field.id < id).count();
        self.fields.retain(|field| field.id != id);
        if let Some(value) = value {
            self.fields.insert(position, Field { id, value });
        }
    }
}

/// Reads the width and the height of the screen. They should be little-endian, but the "90% beta"
/// of GrafX2 wrote them big-endian. That shows, since no screen has the size that they then give.
fn read_screen_size(width: [u8; 2], height: [u8; 2]) -> (u16, u16) {
    const LARGEST_PLAUSIBLE_SIDE: u16 = 8192;
    const LARGEST_SIDE_IN_BETA: u16 = 1024;
    let longer_side = |(width, height): (u16, u16)| width.max(height);

    let little_endian = (u16::from_le_bytes(width), u16::from_le_bytes(height));
    let big_endian = (u16::from_be_bytes(width), u16::from_be_bytes(height));
    let is_from_beta = longer_side(little_endian) > LARGEST_PLAUSIBLE_SIDE
        && longer_side(big_endian) <= LARGEST_SIDE_IN_BETA;
    if is_from_beta { big_endian } else { little_endian }
}

/// The value of the comment field, or `None` if the comment is empty. A comment that is too long is
/// cut, with a warning.
fn encode_comment(comment: &str, context: &mut EncodeContext) -> Option<Vec<u8>> {
    if comment.is_empty() {
        return None;
    }
    let mut bytes = text::to_dos(comment);
    if bytes.len() > MAX_VALUE_LENGTH {
        context.warn_lost(Feature::Comment, "the comment was cut to PKM's 255 bytes");
        let mut length = MAX_VALUE_LENGTH;
        // UTF-8 must not be cut in the middle of a character.
        if let Ok(utf8) = str::from_utf8(&bytes) {
            while !utf8.is_char_boundary(length) {
                length -= 1;
            }
        }
        bytes.truncate(length);
    }
    Some(bytes)
}
