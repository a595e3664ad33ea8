//! Layers. The document has no groups, so each layer remembers the groups that it is in.

use super::chunk::{self, Chunk, LAYER};
use super::{KEPT_NUMBER, number};
use crate::codec::bytes::Reader;
use crate::codec::{Reading, Result};
use crate::picture::{Layer, Stack};

/// A layer's chunk with its additions.
const KEPT_CHUNK: &str = "aseprite.layer";
/// Those of its groups, from the outside in. Each has its number where the format has an unused width.
const KEPT_GROUPS: &str = "aseprite.groups";

const VISIBLE: u8 = 1;
const EDITABLE: u8 = 2;
const BACKGROUND: u8 = 8;
const GROUP: u8 = 1;
const TILEMAP: u8 = 2;

/// Offsets in the 16 bytes before the name.
const KIND: usize = 2;
const LEVEL: usize = 4;
const UNUSED_WIDTH: usize = 6;
const BLEND: usize = 10;
const OPACITY: usize = 12;

pub struct Read {
    pub layer: Layer,
    pub number: u16,
    pub is_background: bool,
    pub tileset: Option<u32>,
}

pub fn read(chunks: &[Chunk], has_opacity: bool, reading: &mut Reading) -> Result<Vec<Read>> {
    let (mut layers, mut groups, mut empty_groups) =
        (Vec::new(), Vec::<(Vec<u8>, bool, u16)>::new(), Vec::new());
    for (number, chunk) in (0..=u16::MAX).zip(chunks.iter().filter(|chunk| chunk.kind == LAYER)) {
        let mut file = Reader::new(chunk.content, "an Aseprite layer");
        let (mut fields, name) = (file.array::<16>()?, chunk::string(&mut file)?);
        let tileset = (fields[KIND] == TILEMAP).then(|| file.u32_le()).transpose()?;
        groups.truncate(fields[LEVEL].into());
        fields[OPACITY] = if has_opacity { fields[OPACITY] } else { 255 };
        if fields[KIND] == GROUP {
            fields[UNUSED_WIDTH..][..2].copy_from_slice(&number.to_le_bytes());
        }
        let mut whole = Vec::new();
        chunk::put(&mut whole, LAYER, &content(fields, name, file.rest()), chunk.additions);
        if fields[KIND] == GROUP {
            groups.push((whole, fields[0] & VISIBLE == 0, number));
            empty_groups.push(number);
            continue;
        }

        if fields[BLEND] != 0 || fields[OPACITY] != 255 {
            reading.warn("the opacity and blend modes of layers are kept, but not shown");
        }
        let mut layer = Layer::named(String::from_utf8_lossy(name));
        (layer.hidden, layer.locked) = (
            fields[0] & VISIBLE == 0 || groups.iter().any(|group| group.1),
            fields[0] & EDITABLE == 0,
        );
        layer.kept.set(KEPT_NUMBER, &number.to_le_bytes());
        layer.kept.set(KEPT_CHUNK, &whole);
        layer.kept.set(
            KEPT_GROUPS,
            &groups.iter().flat_map(|group| &group.0).copied().collect::<Vec<_>>(),
        );
        empty_groups.retain(|empty| groups.iter().all(|group| group.2 != *empty));
        layers.push(Read { layer, number, is_background: fields[0] & BACKGROUND != 0, tileset });
        Stack::check(crate::picture::Size::fixed(1, 1), 1, layers.len())?;
    }
    if !empty_groups.is_empty() {
        reading.alter("groups without layers were dropped");
    }
    Ok(layers)
}

fn content(fields: [u8; 16], name: &[u8], tail: &[u8]) -> Vec<u8> {
    let name = &name[..name.len().min(u16::MAX.into())];
    [&fields, &(name.len() as u16).to_le_bytes()[..], name, tail].concat()
}

fn set_flag(flags: &mut u8, flag: u8, on: bool) {
    *flags = *flags & !flag | if on { flag } else { 0 };
}

fn groups_of(layer: &Layer) -> Result<Vec<Chunk<'_>>> {
    chunk::split(layer.kept.get(KEPT_GROUPS).unwrap_or_default())
}

/// Writes the layers with their groups, and returns each layer's number in the file. With
/// `has_ids`, the format wants 16 more bytes after each name.
pub fn write(
    file: &mut Vec<u8>,
    layers: &[Layer],
    background: bool,
    has_ids: bool,
) -> Result<Vec<u16>> {
    let shown: Vec<Vec<Chunk>> =
        layers.iter().filter(|layer| !layer.hidden).map(groups_of).collect::<Result<_>>()?;
    let (mut numbers, mut written, mut open) = (Vec::new(), 0, Vec::<Chunk>::new());
    for (place, layer) in layers.iter().enumerate() {
        let is_background = background && place == 0;
        let groups = if is_background { Vec::new() } else { groups_of(layer)? };
        // A hidden group has to open for any of its layers to show.
        let is_visible = |group: &Chunk| {
            group.content.first().is_some_and(|flags| flags & VISIBLE != 0)
                || shown.iter().flatten().any(|other| other.content == group.content)
        };
        let shared = open.iter().zip(&groups).take_while(|(a, b)| a.content == b.content).count();
        for (level, group) in groups.iter().enumerate().skip(shared) {
            let mut rest = Reader::new(group.content, "an Aseprite group");
            let mut fields = rest.array::<16>()?;
            set_flag(&mut fields[0], VISIBLE, is_visible(group));
            (fields[LEVEL], fields[UNUSED_WIDTH], fields[UNUSED_WIDTH + 1]) = (level as u8, 0, 0);
            chunk::put(file, LAYER, &[&fields, rest.rest()].concat(), group.additions);
            written += 1;
        }

        let own = chunk::split(layer.kept.get(KEPT_CHUNK).unwrap_or_default())?.pop();
        let mut fields = own
            .as_ref()
            .and_then(|own| own.content.first_chunk().copied())
            .unwrap_or([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 0, 0, 0]);
        if groups.iter().all(is_visible) {
            set_flag(&mut fields[0], VISIBLE, !layer.hidden);
        }
        set_flag(&mut fields[0], EDITABLE, !layer.locked);
        set_flag(&mut fields[0], BACKGROUND, is_background);
        (fields[KIND], fields[KIND + 1], fields[LEVEL], fields[LEVEL + 1]) =
            (0, 0, groups.len() as u8, 0);
        let is_original =
            layers[..place].iter().all(|earlier| number(&earlier.kept) != number(&layer.kept));
        let id = own
            .as_ref()
            .and_then(|own| own.content.last_chunk::<16>())
            .filter(|_| is_original)
            .unwrap_or(&[0; 16]);
        chunk::put(
            file,
            LAYER,
            &content(fields, layer.name.as_bytes(), if has_ids { id } else { &[] }),
            own.as_ref().map_or(&[], |own| own.additions),
        );
        numbers.push(written);
        (written, open) = (written + 1, groups);
    }
    Ok(numbers)
}
