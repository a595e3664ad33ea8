//! Layers and their groups.
//!
//! The file has one list of both, from the bottom up. A group comes before its members, and each
//! item says how deeply it is nested.

use std::collections::HashSet;
use std::sync::Arc;

use super::chunk::{self, Chunk};
use super::header::{HAS_LAYER_OPACITY, HAS_LAYER_UUIDS, Header};
use crate::codec::bytes::Reader;
use crate::codec::{DecodeContext, Result};
use crate::picture::{Group, Layer, OpaqueChunks, Role, Size, Stack};
use crate::task;

/// The key, in the `OpaqueChunks` of a layer or a group, of its whole chunk with its attachments.
const LAYER_KEY: &str = "aseprite.layer";

// The flags of a layer.
const VISIBLE: u16 = 1;
const EDITABLE: u16 = 2;
const BACKGROUND: u16 = 8;
const REFERENCE: u16 = 64;

// The types of layer.
const IMAGE: u8 = 0;
const GROUP: u8 = 1;
const TILEMAP: u8 = 2;

const NORMAL_BLEND_MODE: u8 = 0;
const OPAQUE: u8 = 255;

/// The fields of a layer chunk that come before the name, in file order.
///
/// The type, the depth and the blend mode have 16 bits each, of which only the low byte is looked
/// at. The high bytes are here so that the fields can be preserved exactly.
#[derive(Clone, Copy, Default)]
struct LayerFields {
    flags: u16,
    kind: u8,
    kind_high_byte: u8,
    /// The number of groups around this layer.
    depth: u8,
    depth_high_byte: u8,
    unused_size: [u8; 4],
    blend_mode: u8,
    blend_mode_high_byte: u8,
    opacity: u8,
    reserved: [u8; 3],
}

impl LayerFields {
    /// The fields of a layer that did not come from an Aseprite file.
    fn plain() -> Self {
        Self { flags: VISIBLE | EDITABLE, opacity: OPAQUE, ..Self::default() }
    }

    fn read(file: &mut Reader) -> Result<Self> {
        Ok(Self {
            flags: file.u16_le()?,
            kind: file.u8()?,
            kind_high_byte: file.u8()?,
            depth: file.u8()?,
            depth_high_byte: file.u8()?,
            unused_size: file.array()?,
            blend_mode: file.u8()?,
            blend_mode_high_byte: file.u8()?,
            opacity: file.u8()?,
            reserved: file.array()?,
        })
    }

    /// The fields at the start of a chunk's content, or `None` if it is too short for them.
    fn from_content(content: &[u8]) -> Option<Self> {
        Self::read(&mut Reader::new(content, "an Aseprite layer")).ok()
    }

    fn to_bytes(self) -> Vec<u8> {
        let mut bytes = Vec::new();
        bytes.extend(self.flags.to_le_bytes());
        bytes.extend([self.kind, self.kind_high_byte]);
        bytes.extend([self.depth, self.depth_high_byte]);
        bytes.extend(self.unused_size);
        bytes.extend([self.blend_mode, self.blend_mode_high_byte]);
        bytes.push(self.opacity);
        bytes.extend(self.reserved);
        bytes
    }

    fn has_flag(&self, flag: u16) -> bool {
        self.flags & flag != 0
    }

    fn set_flag(&mut self, flag: u16, is_set: bool) {
        if is_set {
            self.flags |= flag;
        } else {
            self.flags &= !flag;
        }
    }

    fn is_blended(&self) -> bool {
        self.blend_mode != NORMAL_BLEND_MODE || self.opacity != OPAQUE
    }
}

/// Whether a layer has an opacity or a blend mode.
pub fn is_blended(layer: &Layer) -> bool {
    let content =
        layer.opaque_chunks.get(LAYER_KEY).and_then(|bytes| bytes.get(chunk::HEADER_LENGTH..));
    content.and_then(LayerFields::from_content).is_some_and(|fields| fields.is_blended())
}

/// The role that its flags give to the layer at `layer_index`, counted from the bottom.
pub fn role(flags: u16, layer_index: usize) -> Role {
    if flags & REFERENCE != 0 {
        Role::Reference
    } else if flags & BACKGROUND != 0 && layer_index == 0 {
        Role::Background
    } else {
        Role::Plain
    }
}

/// The chunk that a layer or a group was read from, if it came from an Aseprite file.
pub fn preserved_chunk(preserved: &OpaqueChunks) -> Result<Option<Chunk<'_>>> {
    let mut chunks = chunk::parse(preserved.get(LAYER_KEY).unwrap_or_default())?;
    Ok(chunks.pop())
}

/// A layer chunk, which describes either a layer or a group.
pub struct LayerChunk<'a> {
    fields: LayerFields,
    name: String,
    /// What follows the name: the id of a tilemap's tileset, and a UUID if the file has those.
    after_name: Reader<'a>,
    /// The whole chunk, in the form in which it is stored with the layer or the group.
    preserved: OpaqueChunks,
}

impl<'a> LayerChunk<'a> {
    /// Reads a layer chunk. `header_flags` are those in the header of its file.
    pub fn read(chunk: &Chunk<'a>, header_flags: u32) -> Result<Self> {
        let mut file = Reader::new(chunk.content, "an Aseprite layer");
        let mut fields = LayerFields::read(&mut file)?;
        if header_flags & HAS_LAYER_OPACITY == 0 {
            // The files that are written have this flag, so the field must become valid.
            fields.opacity = OPAQUE;
        }

        let mut content = fields.to_bytes();
        content.extend(file.rest());
        let mut whole_chunk = Vec::new();
        chunk::write(&mut whole_chunk, chunk::LAYER, &content, chunk.attachments);
        let mut preserved = OpaqueChunks::default();
        preserved.set(LAYER_KEY, &whole_chunk);

        let name = chunk::read_string(&mut file)?;
        Ok(Self { fields, name, after_name: file, preserved })
    }

    pub fn into_group(self, id: u16) -> Arc<Group> {
        let hidden = !self.fields.has_flag(VISIBLE);
        Arc::new(Group { id, name: self.name, hidden, opaque_chunks: self.preserved })
    }

    fn into_layer(self, layer_index: usize, groups: &[Arc<Group>]) -> Layer {
        let is_in_hidden_group = groups.iter().any(|group| group.hidden);
        Layer {
            name: self.name,
            hidden: !self.fields.has_flag(VISIBLE) || is_in_hidden_group,
            locked: !self.fields.has_flag(EDITABLE),
            role: role(self.fields.flags, layer_index),
            groups: groups.to_vec(),
            opaque_chunks: self.preserved,
        }
    }

    /// The id of the layer's tileset, or `None` if it is not a tilemap layer.
    fn tileset_id(&self) -> Result<Option<u32>> {
        if self.fields.kind != TILEMAP {
            return Ok(None);
        }
        Ok(Some(self.after_name.clone().u32_le()?))
    }
}

/// A layer, with the numbers that tie it to other chunks of its file.
pub struct StoredLayer {
    pub layer: Layer,
    /// Its position in the file's list of layers and groups, by which cels refer to it.
    pub number: u16,
    /// The id of its tileset, if it is a tilemap layer.
    pub tileset_id: Option<u32>,
}

/// Reads the layers among the chunks of the first frame, from the bottom up.
pub fn read(
    chunks: &[Chunk],
    header: &Header,
    context: &mut DecodeContext,
) -> Result<Vec<StoredLayer>> {
    let mut layers = Vec::new();
    // The groups around the current item, from the outside in.
    let mut open_groups = Vec::new();
    let mut empty_group_ids = HashSet::new();

    let layer_chunks = chunks.iter().filter(|chunk| chunk.kind == chunk::LAYER);
    for (number, chunk) in (0..=u16::MAX).zip(layer_chunks) {
        task::cancel_point(chunk.content.len());
        let item = LayerChunk::read(chunk, header.flags)?;
        open_groups.truncate(item.fields.depth.into());
        if item.fields.kind == GROUP {
            open_groups.push(item.into_group(number));
            empty_group_ids.insert(number);
            continue;
        }

        if item.fields.is_blended() {
            context.warn("the opacity and blend modes of layers are kept, but not shown");
        }
        for group in &open_groups {
            empty_group_ids.remove(&group.id);
        }
        let tileset_id = item.tileset_id()?;
        let layer = item.into_layer(layers.len(), &open_groups);
        layers.push(StoredLayer { layer, number, tileset_id });
        // With a single pixel and a single frame, this checks only the number of layers.
        Stack::check_limits(Size::fixed(1, 1), 1, layers.len())?;
    }

    if !empty_group_ids.is_empty() {
        context.warn_altered("groups without layers were dropped");
    }
    Ok(layers)
}

/// Appends the chunks of the layers and their groups, and returns each layer's number in the file.
/// With `has_background`, the bottom layer is written as the background layer.
pub fn write(
    output: &mut Vec<u8>,
    layers: &[Layer],
    has_background: bool,
    header: &Header,
) -> Result<Vec<u16>> {
    // A hidden group has to be made visible for any of its layers to show.
    let is_visible = |group: &Arc<Group>| {
        !group.hidden || layers.iter().any(|layer| !layer.hidden && layer.is_in(group))
    };
    let mut list = ListWriter {
        output,
        item_count: 0,
        has_uuids: header.has_flag(HAS_LAYER_UUIDS),
        used_uuids: HashSet::new(),
    };
    let mut layer_numbers = Vec::new();
    let mut open_groups: &[Arc<Group>] = &[];

    for (layer_index, layer) in layers.iter().enumerate() {
        let is_background = has_background && layer_index == 0;
        let groups = if is_background { &[] } else { layer.groups.as_slice() };

        let already_open = open_groups.iter().zip(groups).take_while(|(a, b)| a == b).count();
        for (depth, group) in groups.iter().enumerate().skip(already_open) {
            let mut item = ListItem::restore(&group.opaque_chunks, GROUP, depth)?;
            item.fields.set_flag(VISIBLE, is_visible(group));
            list.write(&group.name, item);
        }
        open_groups = groups;

        let mut item = ListItem::restore(&layer.opaque_chunks, IMAGE, groups.len())?;
        // In a hidden group, the flag still says whether the layer would show if the group did.
        if groups.iter().all(is_visible) {
            item.fields.set_flag(VISIBLE, !layer.hidden);
        }
        item.fields.set_flag(EDITABLE, !layer.locked);
        item.fields.set_flag(BACKGROUND, is_background);
        item.fields.set_flag(REFERENCE, layer.role == Role::Reference);
        layer_numbers.push(list.item_count);
        list.write(&layer.name, item);
    }
    Ok(layer_numbers)
}

type Uuid = [u8; 16];

/// What is written for a layer or a group, apart from its name.
struct ListItem<'a> {
    fields: LayerFields,
    /// The last bytes of the chunk that it was read from, which are its UUID if the file has those.
    uuid: Option<Uuid>,
    attachments: &'a [u8],
}

impl<'a> ListItem<'a> {
    /// An item of the given type and depth, which is otherwise as it was read.
    fn restore(preserved: &'a OpaqueChunks, kind: u8, depth: usize) -> Result<Self> {
        let blank = Chunk { kind: chunk::LAYER, content: &[], attachments: &[] };
        let chunk = preserved_chunk(preserved)?.unwrap_or(blank);
        let fields = LayerFields {
            kind,
            kind_high_byte: 0,
            depth: depth as u8,
            depth_high_byte: 0,
            ..LayerFields::from_content(chunk.content).unwrap_or_else(LayerFields::plain)
        };
        let uuid = chunk.content.last_chunk().copied();
        Ok(Self { fields, uuid, attachments: chunk.attachments })
    }
}

/// Writes the file's list of layers and groups.
struct ListWriter<'a> {
    output: &'a mut Vec<u8>,
    item_count: u16,
    has_uuids: bool,
    used_uuids: HashSet<Uuid>,
}

impl ListWriter<'_> {
    fn write(&mut self, name: &str, item: ListItem) {
        let mut content = item.fields.to_bytes();
        chunk::write_string(&mut content, name);
        if self.has_uuids {
            content.extend(self.claim_uuid(item.uuid));
        }
        chunk::write(self.output, chunk::LAYER, &content, item.attachments);
        self.item_count += 1;
    }

    /// The UUID to write for an item. A new layer, or a copy of one that is already written, gets
    /// zeros, for which Aseprite makes up a new UUID.
    fn claim_uuid(&mut self, wanted: Option<Uuid>) -> Uuid {
        let Some(uuid) = wanted else { return Uuid::default() };
        let is_unused = self.used_uuids.insert(uuid);
        if is_unused { uuid } else { Uuid::default() }
    }
}
