//! Changes to the layers, which keep each group together and the background at the bottom.

use std::collections::HashMap;
use std::sync::Arc;

use super::Planner;
use crate::picture::part::move_item;
use crate::picture::{Bitmap, Cel, Group, Layer, Part, Role, SizeError, Stack};

/// A change to the layers. They are counted from 0 at the bottom, and must exist.
pub(crate) enum LayerEdit {
    /// Adds a clear layer above another, in the same groups as that one.
    Add { above: usize, name: String },
    /// Adds a copy of a layer right above it.
    Duplicate(usize),
    /// Removes a layer, which must not be the only one.
    Remove(usize),
    /// Moves a layer, so that it has the number `to` afterwards.
    Move { from: usize, to: usize },
    /// Merges a layer into the one below it.
    Merge(usize),
    /// Gives a layer a new name or new settings.
    Set(usize, Layer),
}

impl Planner<'_> {
    pub(super) fn edit_layers(&mut self, edit: LayerEdit) -> Result<(), SizeError> {
        match edit {
            LayerEdit::Add { above, name } => self.add_layer(above, name)?,
            LayerEdit::Duplicate(original) => self.duplicate_layer(original)?,
            LayerEdit::Remove(position) => self.parts.push(Part::RemoveLayer(position)),
            LayerEdit::Move { from, to } => self.move_layer(from, to),
            LayerEdit::Merge(upper) => self.merge_down(upper),
            LayerEdit::Set(position, layer) => self.set_layer(position, layer),
        }
        Ok(())
    }

    fn check_room_for_layer(&self) -> Result<(), SizeError> {
        let document = self.document;
        Stack::check_limits(document.size(), document.frame_count(), document.layer_count() + 1)
    }

    fn add_layer(&mut self, above: usize, name: String) -> Result<(), SizeError> {
        self.check_room_for_layer()?;
        let document = self.document;
        let mut layer = Layer::named(name);
        layer.groups = document.stack.layers[above].groups.clone();

        let blank = Cel::from(Bitmap::new(document.size(), document.clear_index()));
        let cels = vec![blank; document.frame_count()];
        self.parts.push(Part::InsertLayer { position: above + 1, layer, cels });
        Ok(())
    }

    fn duplicate_layer(&mut self, original: usize) -> Result<(), SizeError> {
        self.check_room_for_layer()?;
        let stack = &self.document.stack;
        let mut layer = stack.layers[original].clone();
        layer.name += " copy";
        drop_background_role(&mut layer);

        let cels = stack.frames.iter().map(|frame| frame.cels[original].clone()).collect();
        self.parts.push(Part::InsertLayer { position: original + 1, layer, cels });
        Ok(())
    }

    fn move_layer(&mut self, from: usize, to: usize) {
        if from == to {
            return;
        }
        self.parts.push(Part::MoveLayer { from, to });

        // The new order may have lifted the background, or have split a group.
        let mut layers = self.document.stack.layers.clone();
        move_item(&mut layers, from, to);
        for (position, layer) in layers.iter().enumerate() {
            let mut corrected = layer.clone();
            if position > 0 {
                drop_background_role(&mut corrected);
            }
            if position == to {
                corrected.groups = groups_after_move(&layers, position);
            }
            if corrected != *layer {
                self.parts.push(Part::LayerSettings { position, layer: corrected });
            }
        }
    }

    fn merge_down(&mut self, upper: usize) {
        let lower = upper - 1;
        let stack = &self.document.stack;
        let layer = stack.layers[lower].clone();
        let cels = merged_cels(stack, upper, self.document.clear_index());

        // The merged layer goes in before the old lower one goes out, so that the document is
        // never without a layer.
        self.parts.push(Part::RemoveLayer(upper));
        self.parts.push(Part::InsertLayer { position: lower, layer, cels });
        self.parts.push(Part::RemoveLayer(lower + 1));
    }

    fn set_layer(&mut self, position: usize, layer: Layer) {
        let old_layer = &self.document.stack.layers[position];
        if layer == *old_layer {
            return;
        }

        // The picture is opaque exactly as long as its background layer is visible.
        if layer.role == Role::Background && layer.hidden != old_layer.hidden {
            let clear = self.document.clear_index();
            if layer.hidden {
                self.meta.transparent = Some(clear);
                self.meta.background = None;
            } else {
                self.meta.transparent = None;
                self.meta.background = Some(clear);
            }
        }
        self.parts.push(Part::LayerSettings { position, layer });
    }
}

/// Makes a background layer a plain one, as it has to be anywhere but at the bottom.
fn drop_background_role(layer: &mut Layer) {
    if layer.role == Role::Background {
        layer.role = Role::Plain;
    }
}

/// What tells whether two cels of a layer are the same image, without a look at their pixels.
#[derive(PartialEq, Eq, Hash)]
struct CelIdentity {
    bitmap: *const Bitmap,
    link: Option<u32>,
}

impl CelIdentity {
    fn of(cel: &Cel) -> Self {
        Self { bitmap: Arc::as_ptr(&cel.bitmap), link: cel.link }
    }
}

/// For each frame, the cel of the layer `upper` drawn over that of the layer below it.
///
/// Frames in which both layers have the same images share the result. They are linked if they
/// were linked in either layer.
fn merged_cels(stack: &Stack, upper: usize, clear: u8) -> Vec<Cel> {
    let mut results = HashMap::new();
    let mut cels = Vec::new();
    for frame in &stack.frames {
        let below = &frame.cels[upper - 1];
        let above = &frame.cels[upper];

        let unused_link = results.len() as u32;
        let pair = (CelIdentity::of(below), CelIdentity::of(above));
        let result = results.entry(pair).or_insert_with(|| {
            let mut bitmap = Bitmap::clone(&below.bitmap);
            bitmap.overlay(&above.bitmap, clear);
            let mut cel = Cel::from(bitmap);
            if below.link.is_some() || above.link.is_some() {
                cel.link = Some(unused_link);
            }
            cel
        });

        let mut cel = result.clone();
        cel.opaque_chunks = below.opaque_chunks.clone();
        cels.push(cel);
    }
    cels
}

/// The groups that a layer belongs in once it has been moved to `position` in `layers`.
///
/// It joins the groups that it is in the middle of, leaves those that it no longer touches, and
/// takes along those that have no other layer.
fn groups_after_move(layers: &[Layer], position: usize) -> Vec<Arc<Group>> {
    let old_groups = &layers[position].groups;
    let below = layers[..position].last();
    let above = layers.get(position + 1);
    let is_below = |group: &Group| below.is_some_and(|layer| layer.is_in(group));
    let is_above = |group: &Group| above.is_some_and(|layer| layer.is_in(group));

    let surrounding: Vec<Arc<Group>> = match below {
        Some(layer) => layer.groups.iter().take_while(|group| is_above(group)).cloned().collect(),
        None => Vec::new(),
    };
    let still_touched: Vec<Arc<Group>> =
        old_groups.iter().take_while(|group| is_below(group) || is_above(group)).cloned().collect();

    // Both lists go from the outside in. The layer can stay in its old groups only if they lie
    // inside the surrounding ones, which would otherwise be split.
    let mut groups =
        if still_touched.starts_with(&surrounding) { still_touched } else { surrounding };

    for group in old_groups {
        let layer_count = layers.iter().filter(|layer| layer.is_in(group)).count();
        if layer_count == 1 {
            groups.push(Arc::clone(group));
        }
    }
    groups
}
