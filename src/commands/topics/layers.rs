//! Layers, which every frame shares.

use super::questions::confirm_loss;
use crate::codec;
use crate::commands::declaration::{Counting, Group, ON_OFF, action, field};
use crate::commands::script::{Arg, Args, Force, Kind, Position, Switch, Syntax, Text, Value};
use crate::commands::{Command, Dialog, Result, Runner, ask, fail};
use crate::editor::{Editor, Page};
use crate::picture::{Document, Edit, Layer, LayerEdit, Role, Stack};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "layer",
        help: "Go to a layer, counted from 1 at the bottom",
        args: {
            layer: WhichLayer => field("Layer");
        },
        run: go_to_layer,
        counting: Counting::Argument,
    },
    command! {
        name: "layer up",
        help: "Go to the layer above, if there is one",
        run: |editor| go_to_layer(editor, WhichLayer::Above),
        counting: Counting::Repeats,
        applies_when: |runner| WhichLayer::Above.resolve(&runner.editor.page).is_ok(),
        actions: &[action(Group::Layers, 40, "Layer above")],
    },
    command! {
        name: "layer down",
        help: "Go to the layer below, if there is one",
        run: |editor| go_to_layer(editor, WhichLayer::Below),
        counting: Counting::Repeats,
        applies_when: has_layer_below,
        actions: &[action(Group::Layers, 50, "Layer below")],
    },
    command! {
        name: "layer raise",
        help: "Move this layer up, unless it is at the top",
        run: |editor| move_layer(editor, WhichLayer::Above),
        counting: Counting::Repeats,
        applies_when: |runner| WhichLayer::Above.resolve(&runner.editor.page).is_ok(),
        actions: &[action(Group::Layers, 60, "Raise the layer")],
    },
    command! {
        name: "layer lower",
        help: "Move this layer down, unless it is at the bottom",
        run: |editor| move_layer(editor, WhichLayer::Below),
        counting: Counting::Repeats,
        applies_when: has_layer_below,
        actions: &[action(Group::Layers, 70, "Lower the layer")],
    },
    command! {
        name: "layer add",
        help: "Add a transparent layer above this one",
        args: {
            name: Option<Text> =>
                field("Name").default_from(|editor| unused_name(editor.page.document()));
        },
        run: add,
        actions: &[action(Group::Layers, 10, "Add a layer")],
    },
    command! {
        name: "layer duplicate",
        help: "Add a copy of this layer above it",
        run: duplicate,
        actions: &[action(Group::Layers, 20, "Duplicate the layer")],
    },
    command! {
        name: "layer delete",
        help: "Delete this layer",
        run: delete,
        applies_when: |runner| runner.editor.page.document().layer_count() > 1,
        actions: &[action(Group::Layers, 30, "Delete the layer")],
    },
    command! {
        name: "layer move",
        help: "Move this layer in the stack",
        args: {
            destination: WhichLayer => field("To");
        },
        run: move_layer,
        counting: Counting::Repeats,
    },
    command! {
        name: "layer rename",
        help: "Rename this layer",
        args: {
            name: Option<Text> =>
                field("Name").default_from(|editor| editor.page.current_layer().name.clone());
        },
        run: rename,
        actions: &[action(Group::Layers, 80, "Rename…")],
    },
    command! {
        name: "layer hide",
        help: "Hide this layer, or show it",
        args: {
            switch: Switch => ON_OFF;
        },
        run: hide,
        on_when: |runner| runner.editor.page.current_layer().hidden,
        actions: &[action(Group::Layers, 90, "Hidden")],
    },
    command! {
        name: "layer lock",
        help: "Protect this layer from paint",
        args: {
            switch: Switch => ON_OFF;
        },
        run: lock,
        on_when: |runner| runner.editor.page.current_layer().locked,
        actions: &[action(Group::Layers, 100, "Locked")],
    },
    command! {
        name: "layer merge",
        help: "Merge this layer into the one below",
        args: {
            force: Force;
        },
        run: merge,
        applies_when: has_layer_below,
        actions: &[action(Group::Layers, 110, "Merge down")],
    },
];

/// The ways to name a layer.
enum WhichLayer {
    Position(Position),
    Named(String),
    /// The next one up. Unlike a step, this does not go around.
    Above,
    /// The next one down. Unlike a step, this does not go around.
    Below,
}

impl Arg for WhichLayer {
    fn read(args: &mut Args) -> Result<Self> {
        let is_name = args.peek().is_some_and(|word| word.parse::<i64>().is_err());
        if is_name {
            let Text(name) = Text::read(args)?;
            return Ok(Self::Named(name));
        }
        Ok(Self::Position(Position::read(args)?))
    }

    fn syntax() -> Syntax {
        Value::new(Kind::Words).shown_as("N|+N|-N|NAME").into()
    }
}

impl WhichLayer {
    /// The layer's index, counted from 0 at the bottom.
    fn resolve(&self, page: &Page) -> Result<usize> {
        let layers = &page.document().stack.layers;
        let current = page.layer();
        match self {
            Self::Position(position) => position.resolve(current, layers.len(), "layer"),
            Self::Named(name) => find_by_name(layers, name),
            Self::Above if current + 1 == layers.len() => fail("this is the top layer"),
            Self::Above => Ok(current + 1),
            Self::Below if current == 0 => fail("this is the bottom layer"),
            Self::Below => Ok(current - 1),
        }
    }
}

/// Finds a layer by its exact name, or else by that name in any letter case.
fn find_by_name(layers: &[Layer], name: &str) -> Result<usize> {
    let lowercase = name.to_lowercase();
    let exact = layers.iter().position(|layer| layer.name == name);
    match exact.or_else(|| layers.iter().position(|layer| layer.name.to_lowercase() == lowercase)) {
        Some(index) => Ok(index),
        None => fail(format!("there is no layer “{name}”")),
    }
}

fn has_layer_below(runner: &Runner) -> bool {
    runner.editor.page.layer() > 0
}

fn go_to_layer(editor: &mut Editor, layer: WhichLayer) -> Result {
    let index = layer.resolve(&editor.page)?;
    editor.page.go_to_layer(index);
    Ok(())
}

/// Makes an edit, and then goes to a layer.
fn edit_layers(editor: &mut Editor, edit: LayerEdit, new_current: usize) -> Result {
    editor.page.apply_edit(Edit::Layers(edit))?;
    editor.page.go_to_layer(new_current);
    Ok(())
}

/// A name such as "Layer 3" that no layer has yet.
fn unused_name(document: &Document) -> String {
    let mut number = document.layer_count() + 1;
    loop {
        let name = format!("Layer {number}");
        if document.stack.layers.iter().all(|layer| layer.name != name) {
            return name;
        }
        number += 1;
    }
}

fn add(editor: &mut Editor, name: Option<Text>) -> Result {
    let document = editor.page.document();
    // The limit is checked first, so that a refusal leaves the background colour alone.
    Stack::check_limits(document.size(), document.frame_count(), document.layer_count() + 1)?;
    let name = match name {
        Some(Text(name)) => name,
        None => unused_name(document),
    };

    // Erasing has to make the layer see-through. In a picture without a transparent entry, the
    // background colour takes on that job.
    let see_through = editor.blank_index();
    if document.clear_index() != see_through {
        editor.page.edit_properties(|_, meta| meta.background = Some(see_through));
    }
    editor.colors.background = see_through;

    let above = editor.page.layer();
    edit_layers(editor, LayerEdit::Add { above, name }, above + 1)
}

fn duplicate(editor: &mut Editor) -> Result {
    let current = editor.page.layer();
    edit_layers(editor, LayerEdit::Duplicate(current), current + 1)
}

fn delete(editor: &mut Editor) -> Result {
    if editor.page.document().layer_count() == 1 {
        return fail("the only layer cannot be deleted");
    }
    let current = editor.page.layer();
    edit_layers(editor, LayerEdit::Remove(current), current.saturating_sub(1))
}

fn move_layer(editor: &mut Editor, destination: WhichLayer) -> Result {
    let from = editor.page.layer();
    let to = destination.resolve(&editor.page)?;
    edit_layers(editor, LayerEdit::Move { from, to }, to)
}

/// Changes the current layer's name or switches.
fn edit_current_layer(editor: &mut Editor, edit: impl FnOnce(&mut Layer)) -> Result {
    let current = editor.page.layer();
    let mut layer = editor.page.current_layer().clone();
    edit(&mut layer);
    edit_layers(editor, LayerEdit::Set(current, layer), current)
}

fn rename(editor: &mut Editor, name: Option<Text>) -> Result {
    let Some(Text(name)) = name else { return ask(Dialog::Form("layer rename")) };
    edit_current_layer(editor, |layer| layer.name = name)
}

fn hide(editor: &mut Editor, switch: Switch) -> Result {
    edit_current_layer(editor, |layer| layer.hidden = switch.applied_to(layer.hidden))
}

fn lock(editor: &mut Editor, switch: Switch) -> Result {
    edit_current_layer(editor, |layer| layer.locked = switch.applied_to(layer.locked))
}

fn merge(editor: &mut Editor, force: Force) -> Result {
    let upper = editor.page.layer();
    let Some(lower) = upper.checked_sub(1) else {
        return fail("there is no layer below to merge into");
    };
    editor.page.check_editable(lower)?;
    editor.page.check_editable(upper)?;

    let stack = &editor.page.document().stack;
    if stack.layers[lower..=upper].iter().any(|layer| layer.role == Role::Reference) {
        return fail("a reference layer is no part of the picture, and cannot be merged");
    }
    let is_blended = codec::is_blended(stack, lower) || codec::is_blended(stack, upper);
    if is_blended && !force.is_given {
        let question = "These layers have an opacity or a blend mode, so merging changes how they \
                        look in Aseprite. Merge them?";
        return confirm_loss(&force, question, "merge");
    }
    edit_layers(editor, LayerEdit::Merge(upper), lower)
}

#[cfg(test)]
mod tests {
    use crate::codec::{Format, decode, encode};
    use crate::commands::testing::{Folder, editor, editor_on};

    #[test]
    fn layers_stack_hide_move_and_merge() {
        let mut editor = editor("22.");
        editor.run("layer add; line 1 0 2 0").shows("211");
        editor.run("layer hide").shows("22.");
        assert_eq!(editor.error("pixel"), "layer “Layer 2” is hidden; show it first");

        editor.run("layer hide; layer move -1").shows("221");
        editor.run("layer 2; layer merge").shows("221");
        assert_eq!(editor.error("layer delete"), "the only layer cannot be deleted");
        editor.run("undo; layer 2; layer delete").shows(".11");
    }

    #[test]
    fn the_whole_picture_means_every_layer_and_frame() {
        let mut editor = editor("12.");
        editor.run("layer add; color 3; pixel 2 0; frame duplicate; pixel 0 0");
        editor.run("palette reverse; select 1 0 2 0; crop; resize 3 1").shows("dcf");
        editor.run("frame 1; layer hide").shows("dff");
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
        let folder = Folder::new();
        let mut editor = editor(".");
        editor.run(&folder.expand("layer add; w @/a.pkm"));
        assert!(editor.page.is_modified());
        assert!(editor.first_message().ends_with("2 layers were flattened"));

        editor.run(&folder.expand("w @/a.ase"));
        assert!(!editor.page.is_modified());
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
        editor.run("layer add; pixel");
        assert_eq!(editor.error("layer up"), "this is the top layer");
        editor.run("layer lower").shows("2");
        assert_eq!(editor.error("layer down"), "this is the bottom layer");
        editor.run("layer raise").shows("1");
    }

    #[test]
    fn a_layer_goes_by_its_name() {
        let mut editor = editor(".");
        assert_eq!(editor.run("layer add Left arm; layer add; layer left arm").page.layer(), 1);
        assert_eq!(editor.error("layer leg"), "there is no layer “leg”");
    }
}
