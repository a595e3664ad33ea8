//! Layers, which every frame shares.

use std::sync::Arc;

use super::{Command, Counting};
use crate::commands::script::{Arg, Args, Switch, Text, quote};
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::picture::{Bitmap, Cel, Layer, Stack};

pub const COMMANDS: &[Command] = &[
    command!("layer", "N|+N|-N", "Go to a layer, counted from 1 at the bottom", select)
        .takes_count(),
    command!("layer add", "[NAME]", "Add a clear layer above this one", add),
    command!("layer duplicate", "", "Add a copy of this layer above it", duplicate),
    command!("layer delete", "", "Delete this layer", delete),
    command!("layer move", "N|+N|-N", "Move this layer in the stack", relocate).repeats(),
    command!("layer rename", "[NAME]", "Name this layer", rename),
    command!(
        "layer hide",
        "[on|off]",
        "Hide this layer, or show it",
        |editor: &mut Editor, switch: Switch| {
            edit(editor, |layer| layer.hidden = switch.applied_to(layer.hidden))
        }
    ),
    command!(
        "layer lock",
        "[on|off]",
        "Protect this layer from paint",
        |editor: &mut Editor, switch: Switch| edit(editor, |layer| layer.locked =
            switch.applied_to(layer.locked))
    ),
    command!("layer merge", "", "Merge this layer into the one below", merge),
];

/// A frame or a layer: by its number from 1, or by a step.
#[derive(Clone, Copy)]
pub(super) enum Place {
    At(usize),
    By(i32),
}

impl Arg for Place {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("a number from 1, or a step such as +1", |word| {
            if word.starts_with(['+', '-']) {
                word.parse().ok().map(Self::By)
            } else {
                word.parse::<usize>().ok()?.checked_sub(1).map(Self::At)
            }
        })
    }
}

impl Place {
    /// The index among `count` things. Steps go around.
    pub(super) fn index(self, now: usize, count: usize, thing: &str) -> Result<usize> {
        match self {
            Self::At(index) if index < count => Ok(index),
            Self::At(index) => {
                fail(format!("there is no {thing} {}; the last is {count}", index + 1))
            }
            Self::By(step) => Ok((now as i64 + i64::from(step)).rem_euclid(count as i64) as usize),
        }
    }
}

fn select(editor: &mut Editor, place: Place) -> Result {
    editor.page.cel.layer =
        place.index(editor.page.cel.layer, editor.page.document().layer_count(), "layer")?;
    Ok(())
}

/// Adds a layer above the current one, with a bitmap for each frame from the current one's.
fn insert(editor: &mut Editor, layer: Layer, cel: impl Fn(&Arc<Bitmap>) -> Arc<Bitmap>) -> Result {
    Ok(editor.page.restack(|stack, now| {
        stack.layers.insert(now.layer + 1, layer);
        stack
            .frames
            .iter_mut()
            .for_each(|frame| frame.cels.insert(now.layer + 1, cel(&frame.cels[now.layer])));
        Cel { layer: now.layer + 1, ..now }
    })?)
}

fn add(editor: &mut Editor, name: Option<Text>) -> Result {
    let document = editor.page.document();
    Stack::check(document.size(), document.frame_count(), document.layer_count() + 1)?;
    let taken = |name: &String| document.stack.layers.iter().any(|layer| layer.name == *name);
    let free = (document.layer_count() + 1..)
        .map(|number| format!("Layer {number}"))
        .find(|name| !taken(name));
    let layer = Layer::named(name.map(|Text(name)| name).or(free).unwrap_or_default());
    // Erasing has to clear: an opaque picture's layers show through its background colour.
    let (clear, size) =
        (document.see_through().unwrap_or(editor.colors.background), document.size());
    if document.clear_index() != clear {
        editor.page.edit(|_, meta| meta.background = Some(clear));
    }
    editor.colors.background = clear;
    let blank = Arc::new(Bitmap::new(size, clear));
    insert(editor, layer, |_| Arc::clone(&blank))
}

fn current(editor: &Editor) -> &Layer {
    &editor.page.document().stack.layers[editor.page.cel.layer]
}

fn duplicate(editor: &mut Editor, (): ()) -> Result {
    insert(
        editor,
        Layer { name: format!("{} copy", current(editor).name), ..current(editor).clone() },
        Arc::clone,
    )
}

fn remove(stack: &mut Stack, cel: Cel) -> Cel {
    stack.layers.remove(cel.layer);
    stack.frames.iter_mut().for_each(|frame| _ = frame.cels.remove(cel.layer));
    Cel { layer: cel.layer.saturating_sub(1), ..cel }
}

fn delete(editor: &mut Editor, (): ()) -> Result {
    if editor.page.document().layer_count() == 1 {
        fail("the only layer cannot be deleted")
    } else {
        Ok(editor.page.restack(remove)?)
    }
}

pub(super) fn shift<T>(things: &mut Vec<T>, from: usize, to: usize) {
    let thing = things.remove(from);
    things.insert(to, thing);
}

fn relocate(editor: &mut Editor, place: Place) -> Result {
    let to = place.index(editor.page.cel.layer, editor.page.document().layer_count(), "layer")?;
    Ok(editor.page.restack(|stack, now| {
        shift(&mut stack.layers, now.layer, to);
        stack.frames.iter_mut().for_each(|frame| shift(&mut frame.cels, now.layer, to));
        Cel { layer: to, ..now }
    })?)
}

fn edit(editor: &mut Editor, change: impl FnOnce(&mut Layer)) -> Result {
    Ok(editor.page.restack(|stack, now| {
        change(&mut stack.layers[now.layer]);
        now
    })?)
}

fn rename(editor: &mut Editor, name: Option<Text>) -> Result {
    match name {
        Some(Text(name)) => edit(editor, |layer| layer.name = name),
        None => ask(Dialog::CommandLine(format!(
            "layer rename {}",
            quote(current(editor).name.as_bytes())
        ))),
    }
}

fn merge(editor: &mut Editor, (): ()) -> Result {
    let (document, upper) = (editor.page.document(), editor.page.cel.layer);
    let Some(lower) = upper.checked_sub(1) else {
        return fail("there is no layer below to merge into");
    };
    [lower, upper].into_iter().try_for_each(|layer| editor.page.check_editable(layer))?;
    let (clear, mut merged) = (document.clear_index(), std::collections::HashMap::new());
    Ok(editor.page.restack(|stack, now| {
        for cels in stack.frames.iter_mut().map(|frame| &mut frame.cels) {
            let both = merged
                .entry((Arc::as_ptr(&cels[lower]), Arc::as_ptr(&cels[upper])))
                .or_insert_with(|| {
                    let mut both = (*cels[lower]).clone();
                    both.overlay(&cels[upper], clear);
                    Arc::new(both)
                });
            cels[lower] = Arc::clone(both);
        }
        remove(stack, now)
    })?)
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn layers_stack_hide_move_and_merge() {
        let mut editor = editor("22.");
        editor.run("layer add; line 1 0 2 0").shows("211").run("layer hide").shows("22.");
        assert_eq!(editor.error("pixel"), "layer “Layer 2” is hidden");
        editor
            .run("layer hide; layer move -1")
            .shows("221")
            .run("layer 2; layer merge")
            .shows("221");
        assert_eq!(editor.error("layer delete"), "the only layer cannot be deleted");
        editor.run("undo; layer 2; layer delete").shows(".11");
    }

    #[test]
    fn the_whole_picture_means_every_layer_and_frame() {
        let mut editor = editor("12.");
        editor.run("layer add; color 3; pixel 2 0; frame duplicate; pixel 0 0; palette reverse; select 1 0 2 0; crop; resize 3 1");
        editor.shows("dcf").run("frame 1; layer hide").shows("dff");
    }

    #[test]
    fn upper_layers_stay_clear_when_the_transparent_index_changes() {
        editor("23.")
            .run("layer add; pixel; transparent 9")
            .shows("13.")
            .run("erase; transparent off")
            .shows("23.");
    }

    #[test]
    fn a_flat_save_leaves_the_work_unsaved() {
        let folder = tempfile::tempdir().unwrap();
        let mut editor = editor(".");
        assert!(
            editor
                .run(&format!("layer add; w {}/a.pkm", folder.path().display()))
                .page
                .is_modified()
        );
        assert!(editor.messages[0].text.ends_with("2 layers were flattened"));
        assert!(!editor.run(&format!("w {}/a.ase", folder.path().display())).page.is_modified());
    }
}
