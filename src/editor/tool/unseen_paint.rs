//! Finding out why paint does not show, so that no key seems to do nothing.

use super::{PaintContext, Tool};
use crate::editor::{Page, Side};
use crate::paint::effects::Ink;
use crate::paint::{Effects, Painter, Patch};
use crate::picture::{Layer, Point};

/// Why the user would see nothing of the patch that a tool has made, or not what they meant to
/// paint. Returns `None` if all is well.
pub fn explain(
    context: PaintContext,
    tool: Tool,
    points: &[Point],
    side: Side,
    patch: &Patch,
) -> Option<String> {
    if patch.region().is_empty() {
        return explain_empty_patch(context, tool, points, side).map(str::to_owned);
    }
    let PaintContext { page, settings, colors, .. } = context;
    let color = colors.foreground;
    let paints_foreground = side == Side::Foreground
        && tool != Tool::Eraser
        && settings.effects.ink == Ink::Plain
        && !settings.brush.colored;

    if paints_foreground && page.document().see_through_index() == Some(color) {
        return Some(format!("Colour {color} is transparent here, so it only erases"));
    }
    // A stroke crosses its own paint all the time, so this is only said of a single point.
    if points.len() == 1 && !patch.differs_from(page.bitmap()) {
        return Some(match settings.effects.ink {
            Ink::Shade(_) => "Shading has no next colour for this one".to_owned(),
            _ if paints_foreground => format!("This is colour {color} already"),
            _ => "That changes nothing here".to_owned(),
        });
    }
    if page.view.scale().is_reduced() && tool.is_freehand() && settings.brush.is_single_pixel() {
        return Some("Painted, but pixels are averaged here: zoom in to see it".to_owned());
    }
    let layer = covering_layer(page, patch)?;
    Some(format!("Painted behind layer “{}”", layer.name))
}

/// Finds what held all the paint back, by trying again with one restriction more each time.
fn explain_empty_patch(
    context: PaintContext,
    tool: Tool,
    points: &[Point],
    side: Side,
) -> Option<&'static str> {
    let mark = context.tool_mark(tool, points, context.page.bounds());
    let paints_nothing = |selection, effects| {
        let painter = Painter { selection, effects, ..context.painter(side) };
        painter.paint(&mark).region().is_empty()
    };
    let selection = context.page.selection();
    let effects = &context.settings.effects;
    let unrestricted =
        Effects { wrap: effects.wrap, symmetry: effects.symmetry, ..Effects::default() };
    let with_stencil = Effects { stencil: effects.stencil.clone(), ..unrestricted.clone() };

    if paints_nothing(None, &unrestricted) {
        Some("This is outside the picture")
    } else if paints_nothing(selection, &unrestricted) {
        Some("This is outside the selection; deselect to paint here")
    } else if paints_nothing(selection, &with_stencil) {
        Some("The stencil protects this colour")
    } else if effects.sieve.is_some() && points.len() == 1 {
        Some("The sieve holds paint back here")
    } else {
        None
    }
}

/// The topmost visible layer above the current one that hides all of a patch.
fn covering_layer<'a>(page: &'a Page, patch: &Patch) -> Option<&'a Layer> {
    let document = page.document();
    let clear = document.clear_index();
    for (layer, bitmap) in document.visible_layers(page.frame()).rev() {
        let is_above = layer > page.layer();
        if is_above && patch.region().points().all(|point| bitmap.get(point) != Some(clear)) {
            return Some(&document.stack.layers[layer]);
        }
    }
    None
}
