//! Layers and their groups. The file lists both, each with its depth.

use std::collections::HashSet;
use std::sync::Arc;

use super::KEPT_LAYER;
use super::chunk::{self, Chunk, LAYER};
use crate::codec::bytes::Reader;
use crate::codec::{Reading, Result};
use crate::picture::{Group, Layer, OpaqueChunks, Role, Size, Stack};

const VISIBLE: u8 = 1;
const EDITABLE: u8 = 2;
const BACKGROUND: u8 = 8;
const REFERENCE: u8 = 64;
const GROUP: u8 = 1;
const TILEMAP: u8 = 2;

/// The 16 bytes before the name, and offsets in them.
type Fields = [u8; 16];
const KIND: usize = 2;
const LEVEL: usize = 4;
const BLEND: usize = 10;
const OPACITY: usize = 12;
const PLAIN: Fields = [VISIBLE | EDITABLE, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 0, 0, 0];

pub struct Read {
    pub layer: Layer,
    pub number: u16,
    pub tileset: Option<u32>,
}

pub fn role(flags: u8, is_bottom: bool) -> Role {
    if flags & REFERENCE != 0 {
        Role::Reference
    } else if flags & BACKGROUND != 0 && is_bottom {
        Role::Background
    } else {
        Role::Plain
    }
}

/// A chunk's fields and name, and what is kept of it.
fn parse(chunk: &Chunk, has_opacity: bool) -> Result<(Fields, String, OpaqueChunks)> {
    let mut file = Reader::new(chunk.content, "an Aseprite layer");
    let mut fields: Fields = file.array()?;
    fields[OPACITY] = if has_opacity { fields[OPACITY] } else { 255 };
    let (mut whole, mut kept) = (Vec::new(), OpaqueChunks::default());
    chunk::put(&mut whole, LAYER, &[&fields, file.rest()].concat(), chunk.additions);
    kept.set(KEPT_LAYER, &whole);
    Ok((fields, chunk::text(&mut file)?, kept))
}

pub fn group(chunk: &Chunk, id: u16, has_opacity: bool) -> Result<Arc<Group>> {
    let (fields, name, kept) = parse(chunk, has_opacity)?;
    Ok(Arc::new(Group { id, name, hidden: fields[0] & VISIBLE == 0, kept }))
}

pub fn read(chunks: &[Chunk], has_opacity: bool, reading: &mut Reading) -> Result<Vec<Read>> {
    let (mut layers, mut groups, mut empty_groups) = (Vec::new(), Vec::new(), HashSet::new());
    for (number, chunk) in (0..=u16::MAX).zip(chunks.iter().filter(|chunk| chunk.kind == LAYER)) {
        let (fields, name, kept) = parse(chunk, has_opacity)?;
        groups.truncate(fields[LEVEL].into());
        if fields[KIND] == GROUP {
            groups.push(group(chunk, number, has_opacity)?);
            empty_groups.insert(number);
            continue;
        }
        if fields[BLEND] != 0 || fields[OPACITY] != 255 {
            reading.warn("the opacity and blend modes of layers are kept, but not shown");
        }
        let mut tail = Reader::new(&chunk.content[size_of::<Fields>()..], "an Aseprite layer");
        chunk::string(&mut tail)?;
        let tileset = (fields[KIND] == TILEMAP).then(|| tail.u32_le()).transpose()?;
        let layer = Layer {
            name,
            hidden: fields[0] & VISIBLE == 0 || groups.iter().any(|group| group.hidden),
            locked: fields[0] & EDITABLE == 0,
            role: role(fields[0], layers.is_empty()),
            groups: groups.clone(),
            kept,
        };
        empty_groups.retain(|&empty| groups.iter().all(|group| group.id != empty));
        layers.push(Read { layer, number, tileset });
        Stack::check(Size::fixed(1, 1), 1, layers.len())?;
    }
    if !empty_groups.is_empty() {
        reading.alter("groups without layers were dropped");
    }
    Ok(layers)
}

pub fn is_blended(layer: &Layer) -> bool {
    // The fields come after the chunk's length and kind.
    let fields = layer.kept.get(KEPT_LAYER).and_then(|chunk| chunk.get(6..)?.first_chunk::<16>());
    fields.is_some_and(|fields| fields[BLEND] != 0 || fields[OPACITY] != 255)
}

fn set_flag(fields: &mut Fields, flag: u8, on: bool) {
    fields[0] = fields[0] & !flag | if on { flag } else { 0 };
}

struct List<'a> {
    file: &'a mut Vec<u8>,
    count: u16,
    /// The 16-byte ids that have been written, if the file is one that has them.
    ids: Option<HashSet<[u8; 16]>>,
}

impl List<'_> {
    /// Writes a layer or a group with the fields that it was read with, as far as `set` leaves them.
    fn put(
        &mut self,
        name: &str,
        kept: &OpaqueChunks,
        level: usize,
        set: impl FnOnce(&mut Fields),
    ) -> Result<()> {
        let own = chunk::split(kept.get(KEPT_LAYER).unwrap_or_default())?.pop();
        let (content, additions) = own.map(|own| (own.content, own.additions)).unwrap_or_default();
        let mut fields = content.first_chunk().copied().unwrap_or(PLAIN);
        fields[KIND..LEVEL + 2].copy_from_slice(&[0, 0, level as u8, 0]);
        set(&mut fields);
        let mut new = fields.to_vec();
        chunk::put_text(&mut new, name);
        if let Some(ids) = &mut self.ids {
            // A copy gets no id, which has Aseprite make up a new one.
            new.extend(
                content.last_chunk().copied().filter(|&id| ids.insert(id)).unwrap_or_default(),
            );
        }
        chunk::put(self.file, LAYER, &new, additions);
        self.count += 1;
        Ok(())
    }
}

/// Writes the layers with their groups, and returns each layer's number in the file.
pub fn write(
    file: &mut Vec<u8>,
    layers: &[Layer],
    background: bool,
    has_ids: bool,
) -> Result<Vec<u16>> {
    // A hidden group has to open for any of its layers to show.
    let is_visible = |group: &Arc<Group>| {
        !group.hidden || layers.iter().any(|layer| !layer.hidden && layer.is_in(group))
    };
    let mut list = List { file, count: 0, ids: has_ids.then(HashSet::new) };
    let (mut numbers, mut open) = (Vec::new(), &[] as &[Arc<Group>]);
    for (place, layer) in layers.iter().enumerate() {
        let is_background = background && place == 0;
        let groups = if is_background { &[] } else { &layer.groups[..] };
        let shared = open.iter().zip(groups).take_while(|(a, b)| a == b).count();
        for (level, group) in groups.iter().enumerate().skip(shared) {
            list.put(&group.name, &group.kept, level, |fields| {
                fields[KIND] = GROUP;
                set_flag(fields, VISIBLE, is_visible(group));
            })?;
        }
        numbers.push(list.count);
        list.put(&layer.name, &layer.kept, groups.len(), |fields| {
            // In a hidden group, a layer keeps what it would be if that were opened.
            if groups.iter().all(is_visible) {
                set_flag(fields, VISIBLE, !layer.hidden);
            }
            set_flag(fields, EDITABLE, !layer.locked);
            set_flag(fields, BACKGROUND, is_background);
            set_flag(fields, REFERENCE, layer.role == Role::Reference);
        })?;
        open = groups;
    }
    Ok(numbers)
}
