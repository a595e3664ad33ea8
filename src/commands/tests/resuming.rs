//! Carrying on in another editor with work from a recovery file.

use super::through_recovery_file;
use crate::commands::testing::editor;
use crate::store::recovery::Slot;

#[test]
fn another_editor_carries_on_in_the_same_place() {
    let mut old = editor("....");
    old.run("frame add; layer add; pixel 0 0; hex 1 123456; color 3; pixel 1 0");
    old.run("zoom 4; select 2 0 3 0; brush square 2; tool line; goto 3 0");
    let old_snapshot = old.snapshot_with_history(&old.page);

    let mut new = editor(".");
    new.resume(Slot::new(), through_recovery_file(&old_snapshot));
    let new_snapshot = new.snapshot_with_history(&new.page);
    assert_eq!(new_snapshot, old_snapshot);
    assert_eq!(new_snapshot.session.unwrap().undo.len(), 3);

    old.run("undo; undo; undo");
    new.run("undo; undo; undo");
    assert_eq!(new.page.document(), old.page.document());
    assert!(new.page.is_modified());
}
