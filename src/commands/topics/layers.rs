//! Layers, which every frame shares.

use super::guard::confirm_loss;
use super::{Command, Counting};
use crate::codec;
use crate::commands::script::{Arg, Args, Force, Switch, Text};
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::picture::{Edit, Layer, LayerEdit, Role, Stack};

pub const COMMANDS: &[Command] = &[
    command!(
        "layer",
        "N|+N|-N|NAME",
        "Go to a layer, counted from 1 at the bottom",
        |editor: &mut Editor, which| select(editor, find(editor, which)?)
    )
    .takes_count(),
    command!(
        "layer up",
        "",
        "Go to the layer above, if there is one",
        |editor: &mut Editor, ()| select(editor, neighbour(editor, 1)?)
    )
    .repeats(),
    command!(
        "layer down",
        "",
        "Go to the layer below, if there is one",
        |editor: &mut Editor, ()| select(editor, neighbour(editor, -1)?)
    )
    .repeats(),
    command!(
        "layer raise",
        "",
        "Move this layer up, unless it is at the top",
        |editor: &mut Editor, ()| relocate(editor, neighbour(editor, 1)?)
    )
    .repeats(),
    command!(
        "layer lower",
        "",
        "Move this layer down, unless it is at the bottom",
        |editor: &mut Editor, ()| relocate(editor, neighbour(editor, -1)?)
    )
    .repeats(),
    command!("layer add", "[NAME]", "Add a clear layer above this one", add),
    command!("layer duplicate", "", "Add a copy of this layer above it", duplicate),
    command!("layer delete", "", "Delete this layer", delete),
    command!(
        "layer move",
        "N|+N|-N|NAME",
        "Move this layer in the stack",
        |editor: &mut Editor, which| relocate(editor, find(editor, which)?)
    )
    .repeats(),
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
pub(super) enum Nth {
    At(usize),
    By(i32),
}

impl Arg for Nth {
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

impl Nth {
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

/// A layer, which can also go by its name.
enum Which {
    Numbered(Nth),
    Named(String),
}

impl Arg for Which {
    fn read(args: &mut Args) -> Result<Self> {
        if args.peek().is_none_or(|word| word.parse::<i64>().is_ok()) {
            Nth::read(args).map(Self::Numbered)
        } else {
            Text::read(args).map(|Text(name)| Self::Named(name))
        }
    }
}

fn find(editor: &Editor, which: Which) -> Result<Nth> {
    let name = match which {
        Which::Numbered(nth) => return Ok(nth),
        Which::Named(name) => name,
    };
    let names = || editor.page.document().stack.layers.iter().map(|layer| &layer.name);
    let found = names()
        .position(|own| *own == name)
        .or(names().position(|own| own.to_lowercase() == name.to_lowercase()));
    found.map_or_else(|| fail(format!("there is no layer “{name}”")), |layer| Ok(Nth::At(layer)))
}

fn neighbour(editor: &Editor, step: isize) -> Result<Nth> {
    match editor.page.layer().checked_add_signed(step) {
        None => fail("this is the bottom layer"),
        Some(layer) if layer == editor.page.document().layer_count() => {
            fail("this is the top layer")
        }
        Some(layer) => Ok(Nth::At(layer)),
    }
}

fn select(editor: &mut Editor, place: Nth) -> Result {
    editor.page.go_to_layer(place.index(
        editor.page.layer(),
        editor.page.document().layer_count(),
        "layer",
    )?);
    Ok(())
}

/// Makes an edit, and goes to a layer.
fn change(editor: &mut Editor, edit: LayerEdit, layer: usize) -> Result {
    editor.page.apply_edit(Edit::Layers(edit))?;
    editor.page.go_to_layer(layer);
    Ok(())
}

fn add(editor: &mut Editor, name: Option<Text>) -> Result {
    let document = editor.page.document();
    Stack::check_limits(document.size(), document.frame_count(), document.layer_count() + 1)?;
    let taken = |name: &String| document.stack.layers.iter().any(|layer| layer.name == *name);
    let free = (document.layer_count() + 1..)
        .map(|number| format!("Layer {number}"))
        .find(|name| !taken(name));
    let name = name.map(|Text(name)| name).or(free).unwrap_or_default();
    // Erasing has to clear: an opaque picture's layers show through its background colour.
    let clear = document.see_through_index().unwrap_or(editor.colors.background);
    if document.clear_index() != clear {
        editor.page.edit_properties(|_, meta| meta.background = Some(clear));
    }
    editor.colors.background = clear;
    let above = editor.page.layer();
    change(editor, LayerEdit::Add { above, name }, above + 1)
}

fn current(editor: &Editor) -> &Layer {
    editor.page.current_layer()
}

fn duplicate(editor: &mut Editor, (): ()) -> Result {
    let now = editor.page.layer();
    change(editor, LayerEdit::Duplicate(now), now + 1)
}

fn delete(editor: &mut Editor, (): ()) -> Result {
    if editor.page.document().layer_count() == 1 {
        return fail("the only layer cannot be deleted");
    }
    let now = editor.page.layer();
    change(editor, LayerEdit::Remove(now), now.saturating_sub(1))
}

fn relocate(editor: &mut Editor, place: Nth) -> Result {
    let to = place.index(editor.page.layer(), editor.page.document().layer_count(), "layer")?;
    change(editor, LayerEdit::Move { from: editor.page.layer(), to }, to)
}

fn edit(editor: &mut Editor, set: impl FnOnce(&mut Layer)) -> Result {
    let (now, mut layer) = (editor.page.layer(), current(editor).clone());
    set(&mut layer);
    change(editor, LayerEdit::Set(now, layer), now)
}

fn rename(editor: &mut Editor, name: Option<Text>) -> Result {
    match name {
        Some(Text(name)) => edit(editor, |layer| layer.name = name),
        None => ask(Dialog::Form("layer rename")),
    }
}

fn merge(editor: &mut Editor, force: Force) -> Result {
    let upper = editor.page.layer();
    let Some(lower) = upper.checked_sub(1) else {
        return fail("there is no layer below to merge into");
    };
    [lower, upper].into_iter().try_for_each(|layer| editor.page.check_editable(layer))?;
    if editor.page.document().stack.layers[lower..=upper]
        .iter()
        .any(|layer| layer.role == Role::Reference)
    {
        return fail("a reference layer is no part of the picture, and cannot be merged");
    }
    if !force.given
        && [lower, upper]
            .into_iter()
            .any(|layer| codec::is_blended(&editor.page.document().stack, layer))
    {
        return confirm_loss(&force, "These layers have an opacity or a blend mode, so merging changes how they look in Aseprite. Merge them?".into(), "merge");
    }
    change(editor, LayerEdit::Merge(upper), lower)
}

#[cfg(test)]
mod tests {
    use crate::codec::{Format, decode, encode};
    use crate::commands::testing::{editor, editor_on};

    #[test]
    fn layers_stack_hide_move_and_merge() {
        let mut editor = editor("22.");
        editor.run("layer add; line 1 0 2 0").shows("211").run("layer hide").shows("22.");
        assert_eq!(editor.error("pixel"), "layer “Layer 2” is hidden; `layer hide` shows it");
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

    #[test]
    fn merging_asks_before_an_opacity_is_lost() {
        /// In an Aseprite file, a layer's opacity comes this many bytes before its name.
        const OPACITY_TO_NAME: usize = 6;

        let mut two_layers = editor(".");
        two_layers.run("layer add Faint");
        let mut file = encode(two_layers.page.document(), Format::ASEPRITE).unwrap().bytes;
        let name_start = file.windows(5).position(|bytes| bytes == b"Faint").unwrap();
        file[name_start - OPACITY_TO_NAME] = 64;

        let mut editor = editor_on(decode(&file).unwrap().document);
        assert!(editor.error("layer 2; layer merge").contains("opacity"));
        assert_eq!(editor.run("layer merge!").page.document().layer_count(), 1);
    }

    #[test]
    fn up_and_down_stop_at_the_ends() {
        let mut editor = editor("2");
        assert_eq!(editor.run("layer add; pixel").error("layer up"), "this is the top layer");
        assert_eq!(
            editor.run("layer lower").shows("2").error("layer down"),
            "this is the bottom layer"
        );
        editor.run("layer raise").shows("1");
    }

    #[test]
    fn a_layer_goes_by_its_name() {
        let mut editor = editor(".");
        assert_eq!(editor.run("layer add Left arm; layer add; layer left arm").page.layer(), 1);
        assert_eq!(editor.error("layer leg"), "there is no layer “leg”");
    }
}
