//! Changes to the layers, which keep each group together and the background at the bottom.

use std::collections::HashMap;
use std::sync::Arc;

use super::Planner;
use crate::picture::part::shift;
use crate::picture::{Bitmap, Cel, Group, Layer, Part, Role, SizeError, Stack};

pub(crate) enum LayerEdit {
    /// A clear layer, in the groups of the one below it.
    Add {
        above: usize,
        name: String,
    },
    Duplicate(usize),
    /// Another must be left.
    Remove(usize),
    Move {
        from: usize,
        to: usize,
    },
    /// Into the layer below.
    Merge(usize),
    /// A new name or state.
    Set(usize, Layer),
}

impl Planner<'_> {
    pub(super) fn edit_layers(&mut self, edit: LayerEdit) -> Result<(), SizeError> {
        let (document, stack) = (self.document, &self.document.stack);
        if let LayerEdit::Add { .. } | LayerEdit::Duplicate(_) = edit {
            Stack::check(document.size(), stack.frames.len(), stack.layers.len() + 1)?;
        }
        match edit {
            LayerEdit::Add { above, name } => {
                let layer =
                    Layer { groups: stack.layers[above].groups.clone(), ..Layer::named(name) };
                let blank = Cel::from(Bitmap::new(document.size(), document.clear_index()));
                self.parts
                    .push(Part::Layer(above + 1, Some((layer, vec![blank; stack.frames.len()]))));
            }
            LayerEdit::Duplicate(at) => {
                let mut copy = in_the_open(stack.layers[at].clone());
                copy.name += " copy";
                let cels = stack.frames.iter().map(|frame| frame.cels[at].clone()).collect();
                self.parts.push(Part::Layer(at + 1, Some((copy, cels))));
            }
            LayerEdit::Remove(at) => self.parts.push(Part::Layer(at, None)),
            LayerEdit::Move { from, to } if from == to => {}
            LayerEdit::Move { from, to } => self.move_layer(from, to),
            LayerEdit::Merge(upper) => self.merge(upper),
            LayerEdit::Set(at, layer) if layer == stack.layers[at] => {}
            LayerEdit::Set(at, layer) => {
                if layer.role == Role::Background && layer.hidden != stack.layers[at].hidden {
                    let clear = document.clear_index();
                    self.meta.transparent = layer.hidden.then_some(clear);
                    self.meta.background = Some(clear).filter(|_| !layer.hidden);
                }
                self.parts.push(Part::Settings(at, layer));
            }
        }
        Ok(())
    }

    fn move_layer(&mut self, from: usize, to: usize) {
        let mut layers = self.document.stack.layers.clone();
        shift(&mut layers, from, to);
        self.parts.push(Part::LayerMoved { from, to });
        for (at, layer) in layers.iter().enumerate() {
            let mut settled = if at > 0 { in_the_open(layer.clone()) } else { layer.clone() };
            if at == to {
                settled.groups = groups_at(&layers, to);
            }
            if settled != *layer {
                self.parts.push(Part::Settings(at, settled));
            }
        }
    }

    /// Frames in which both layers were the same stay the same, and linked if either was.
    fn merge(&mut self, upper: usize) {
        let (stack, clear) = (&self.document.stack, self.document.clear_index());
        let (mut merged, mut cels) = (HashMap::new(), Vec::new());
        for frame in &stack.frames {
            let (below, above) = (&frame.cels[upper - 1], &frame.cels[upper]);
            let pair = [below, above].map(|cel| (Arc::as_ptr(&cel.bitmap), cel.link));
            let next_link = merged.len() as u32;
            let (bitmap, link) = merged.entry(pair).or_insert_with(|| {
                let mut both = (*below.bitmap).clone();
                both.overlay(&above.bitmap, clear);
                (Arc::new(both), below.link.or(above.link).map(|_| next_link))
            });
            cels.push(Cel { bitmap: Arc::clone(bitmap), link: *link, kept: below.kept.clone() });
        }
        let layer = stack.layers[upper - 1].clone();
        self.parts.extend([
            Part::Layer(upper, None),
            Part::Layer(upper - 1, Some((layer, cels))),
            Part::Layer(upper, None),
        ]);
    }
}

/// The layer as it is anywhere but at the bottom.
fn in_the_open(layer: Layer) -> Layer {
    Layer { role: if layer.role == Role::Background { Role::Plain } else { layer.role }, ..layer }
}

/// The groups of a layer that has just arrived at its place. It joins those that it is in the
/// middle of, leaves those that it no longer touches, and takes along those that are all its own.
fn groups_at(layers: &[Layer], at: usize) -> Vec<Arc<Group>> {
    let (below, above) = (at.checked_sub(1).map(|below| &layers[below]), layers.get(at + 1));
    let neighbours =
        |group: &Group| below.into_iter().chain(above).filter(|layer| layer.is_in(group)).count();
    let is_sole = |group: &Group| layers.iter().filter(|layer| layer.is_in(group)).count() == 1;
    let own = &layers[at].groups;

    let around = below
        .into_iter()
        .flat_map(|layer| &layer.groups)
        .take_while(|group| neighbours(group) == 2);
    let around: Vec<_> = around.cloned().collect();
    let touched: Vec<_> = own.iter().take_while(|group| neighbours(group) > 0).cloned().collect();
    let mut groups = if touched.starts_with(&around) { touched } else { around };
    groups.extend(own.iter().filter(|group| is_sole(group)).cloned());
    groups
}
