//! What differs between two pictures.

use crate::codec::text::count;
use crate::picture::{Bitmap, CelIndex, ColorRange, Document, Layer, Point, Rect, Rgb, Size};

pub struct Difference {
    pub kind: &'static str,
    pub text: String,
    /// Of pixels or of palette entries.
    pub count: Option<usize>,
    pub area: Option<Rect>,
    pub frame: Option<usize>,
    pub layer: Option<usize>,
}

/// How a pixel of a frame has changed.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub enum Change {
    None,
    OnlyIndex,
    Visible,
}

pub struct Comparison {
    pub differences: Vec<Difference>,
    /// Whether anybody who only looks could tell.
    pub is_visible: bool,
}

pub fn plain(kind: &'static str, text: String) -> Difference {
    Difference { kind, text, count: None, area: None, frame: None, layer: None }
}

/// The colour and the opacity of each index. What is clear has no colour.
fn looks(document: &Document) -> [(Rgb, u8); 256] {
    let alpha = document.meta.alpha_table();
    std::array::from_fn(|index| match *alpha.get(index).unwrap_or(&255) {
        0 => (Rgb::BLACK, 0),
        opacity => (document.palette[index as u8], opacity),
    })
}

/// A [`Change`] for each pixel that either has.
pub fn changes(old: &Document, new: &Document, frame: usize) -> Bitmap {
    let (before, after, looks) = (old.flatten(frame), new.flatten(frame), [looks(old), looks(new)]);
    let size = before.bounds().union(after.bounds()).size().unwrap_or(after.size());
    Bitmap::from_fn(size, |at| match (before.get(at), after.get(at)) {
        (Some(a), Some(b)) if looks[0][usize::from(a)] == looks[1][usize::from(b)] => {
            if a == b {
                Change::None
            } else {
                Change::OnlyIndex
            }
        }
        (None, None) => Change::None,
        _ => Change::Visible,
    } as u8)
}

/// The pixels that pass a test, unless there are none.
fn pixels(
    kind: &'static str,
    what: &str,
    size: Size,
    test: impl Fn(Point) -> bool,
) -> Option<Difference> {
    let found = size.bounds().points().filter(|&at| test(at)).map(|at| (1, Rect::spanning(at, at)));
    let (number, area) = found.reduce(|a, b| (a.0 + b.0, a.1.union(b.1)))?;
    let Rect { min, max } = area;
    let text = format!(
        "{} {what}, from {},{} to {},{}",
        count(number, "pixel"),
        min.x,
        min.y,
        max.x,
        max.y
    );
    Some(Difference { count: Some(number), area: Some(area), ..plain(kind, text) })
}

fn of_frame(old: &Document, new: &Document, frame: usize) -> Vec<Difference> {
    let changes = changes(old, new, frame);
    let kinds = [
        ("pixels", "changed", Change::Visible),
        ("indices", "with the same look but another index", Change::OnlyIndex),
    ];
    let mut found: Vec<_> = kinds
        .into_iter()
        .filter_map(|(kind, what, change)| {
            pixels(kind, what, changes.size(), |at| changes.get(at) == Some(change as u8))
        })
        .collect();
    // One layer that shows is the frame itself.
    let is_layered = old.stack.layers.len() > 1 || !old.stack.layers[0].is_exported();
    for layer in (0..old.layer_count()).filter(|_| {
        is_layered && old.layer_count() == new.layer_count() && old.size() == new.size()
    }) {
        let [a, b] = [old, new].map(|document| document.cel(CelIndex { frame, layer }));
        let what = format!("with another index in layer “{}”", new.stack.layers[layer].name);
        let difference =
            (a != b).then(|| pixels("cel", &what, a.size(), |at| a.get(at) != b.get(at))).flatten();
        found.extend(difference.map(|difference| Difference { layer: Some(layer), ..difference }));
    }
    let prefix = if old.frame_count().max(new.frame_count()) > 1 {
        format!("frame {}: ", frame + 1)
    } else {
        String::new()
    };
    found
        .into_iter()
        .map(|difference| Difference {
            text: prefix.clone() + &difference.text,
            frame: Some(frame),
            ..difference
        })
        .collect()
}

fn of_palette(old: &Document, new: &Document) -> Option<Difference> {
    // Black that a format pads its palette with is no difference.
    let changed: Vec<u8> =
        (0..=255).filter(|&index| old.palette[index] != new.palette[index]).collect();
    let text = match changed[..] {
        [] => return None,
        [index] => {
            format!("palette entry {index}: {} → {}", old.palette[index], new.palette[index])
        }
        _ => format!(
            "{} palette entries changed: {}",
            changed.len(),
            list(ColorRange::covering(changed.iter().copied()))
        ),
    };
    Some(Difference { count: Some(changed.len()), ..plain("palette", text) })
}

fn list<T: ToString>(things: impl IntoIterator<Item = T>) -> String {
    let all: Vec<String> = things.into_iter().map(|thing| thing.to_string()).collect();
    if all.is_empty() { "none".to_owned() } else { all.join(", ") }
}

fn describe_layer(layer: &Layer) -> String {
    let groups: String = layer.groups.iter().map(|group| format!("{}/", group.name)).collect();
    format!(
        "{groups}{}{}{}",
        layer.name,
        if layer.is_exported() { "" } else { " (hidden)" },
        if layer.locked { " (locked)" } else { "" }
    )
}

/// Everything but pixels and colours, in words. Those that only some formats have count where both do.
fn facts(document: &Document, other: &Document) -> [(&'static str, String); 14] {
    let (meta, stack, point) =
        (&document.meta, &document.stack, |at: Point| format!("{},{}", at.x, at.y));
    let is_flat = stack.layers.len() == 1 && other.layer_count() == 1;
    let frames = &stack.frames[..stack.frames.len().min(other.frame_count())];
    let partial = meta
        .alpha
        .iter()
        .enumerate()
        .filter(|&(index, &alpha)| alpha < 255 && meta.transparent != Some(index as u8));
    let slice = |slice: &crate::picture::Slice| {
        let shape = |key: &crate::picture::SliceKey| {
            key.shape.map(|shape| {
                list(
                    [shape.bounds]
                        .into_iter()
                        .chain(shape.center)
                        .flat_map(|rect| [rect.min, rect.max])
                        .chain(shape.pivot)
                        .map(point),
                )
            })
        };
        format!(
            "{} ({})",
            slice.name,
            list(slice.keys.iter().map(|key| format!(
                "frame {}: {}",
                key.frame + 1,
                shape(key).unwrap_or_default()
            )))
        )
    };
    [
        ("size", document.size().to_string()),
        ("frames", document.frame_count().to_string()),
        (
            "durations",
            list(frames.iter().filter(|_| frames.len() > 1).map(|frame| frame.milliseconds)),
        ),
        (
            "layers",
            if is_flat { String::new() } else { list(stack.layers.iter().map(describe_layer)) },
        ),
        ("transparent", list(meta.transparent)),
        ("alpha", list(partial.map(|(index, alpha)| format!("{index}: {alpha}")))),
        ("cycles", list(meta.moving_cycles())),
        ("comment", format!("“{}”", meta.comment)),
        ("origin", list(meta.origin.map(point))),
        (
            "tags",
            list(
                meta.tags
                    .iter()
                    .map(|tag| format!("{} {} {}", tag.name, tag.range(), tag.direction)),
            ),
        ),
        ("slices", list(meta.slices.iter().map(slice))),
        ("background", list(other.meta.background.and(meta.background))),
        (
            "screen",
            list(
                other
                    .meta
                    .screen
                    .and(meta.screen)
                    .map(|(width, height)| format!("{width}×{height}")),
            ),
        ),
        ("grid", list(other.meta.grid.and(meta.grid))),
    ]
}

pub fn compare(old: &Document, new: &Document) -> Comparison {
    let changed =
        facts(old, new).into_iter().zip(facts(new, old)).filter(|(before, after)| before != after);
    let mut differences: Vec<_> = changed
        .map(|((kind, before), (_, after))| plain(kind, format!("{kind}: {before} → {after}")))
        .collect();
    let links = |document: &Document| -> Vec<Vec<usize>> {
        let places = (0..document.frame_count()).flat_map(|frame| {
            (0..document.layer_count()).map(move |layer| CelIndex { frame, layer })
        });
        places
            .filter(|&place| document.stack[place].link.is_some())
            .filter_map(|place| {
                Some(vec![place.frame, place.layer, document.stack.linked_with(place).next()?])
            })
            .collect()
    };
    let unworded = [
        ("links", links(old) != links(new), "other cels are linked"),
        (
            "tiles",
            old.meta.tile_map != new.meta.tile_map,
            "the tiles' numbers or properties differ",
        ),
        ("glyphs", old.meta.charset != new.meta.charset, "the glyphs' codes or widths differ"),
    ];
    differences.extend(
        unworded.into_iter().filter(|fact| fact.1).map(|(kind, _, text)| plain(kind, text.into())),
    );
    differences.extend(of_palette(old, new));
    differences.extend(
        (0..old.frame_count().min(new.frame_count())).flat_map(|frame| of_frame(old, new, frame)),
    );
    let is_visible = differences
        .iter()
        .any(|difference| matches!(difference.kind, "size" | "frames" | "durations" | "pixels"));
    Comparison { differences, is_visible }
}
