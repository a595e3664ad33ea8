//! Carrying on in another editor with work from a recovery file.

use crate::commands::testing::editor;
use crate::store::recovery::{Slot, format};

#[test]
fn another_editor_carries_on_in_the_same_place() {
    let mut old = editor("....");
    old.run("frame add; layer add; pixel 0 0; hex 1 123456; color 3; pixel 1 0; zoom 4; select 2 0 3 0; brush square 2; tool line; goto 3 0");
    let (mut file, mut new) = (Vec::new(), editor("."));
    format::write(&old.snapshot_with_history(&old.page), &mut file).unwrap();
    new.resume(Slot::new(), format::read(&mut &file[..]).unwrap());
    assert_eq!(new.snapshot_with_history(&new.page).session.unwrap().undo.len(), 3);
    assert_eq!(new.snapshot_with_history(&new.page), old.snapshot_with_history(&old.page));
    assert_eq!(
        new.run("undo; undo; undo").page.document(),
        old.run("undo; undo; undo").page.document()
    );
    assert!(new.page.is_modified());
}
