//! Changes to the number and the order of frames, and how tags and slices follow them.

use std::sync::Arc;

use super::Planner;
use crate::picture::part::move_item;
use crate::picture::{Bitmap, Frame, FrameRange, FrameRuns, Metadata, Part, SizeError, Stack, Tag};
use crate::task;

/// A change to the number or the order of frames. Frames are counted from 0, and must exist.
#[derive(Clone, Copy, Debug)]
pub(crate) enum FrameEdit {
    /// Adds a frame that is filled with one index, and lasts as long as the one before it.
    Add { after: usize, fill: u8 },
    /// Adds a copy of a frame right after it. The cels of the copy are not linked with any others.
    Duplicate(usize),
    /// Removes a frame, which must not be the only one.
    Remove(usize),
    /// Moves a frame, so that it has the number `to` afterwards.
    Move { from: usize, to: usize },
    /// Moves neighbouring frames together, so that the first has the number `to` afterwards. A tag
    /// that lies within the range moves with it.
    MoveRange { range: FrameRange, to: usize },
    /// Reverses the order of neighbouring frames. A tag that lies within the range stays on its
    /// frames. One that reaches beyond it cannot, and keeps its frame numbers.
    Reverse(FrameRange),
}

/// The move of a single frame, of which every change of order is made.
#[derive(Clone, Copy)]
struct FrameMove {
    from: usize,
    to: usize,
}

impl FrameEdit {
    /// The moves that make this edit when they are made one after another. There are none if it
    /// adds or removes a frame.
    fn moves(self) -> Vec<FrameMove> {
        match self {
            Self::Add { .. } | Self::Duplicate(_) | Self::Remove(_) => Vec::new(),
            Self::Move { from, to } => vec![FrameMove { from, to }],
            Self::MoveRange { range, to } => {
                let pairs = range.frames().zip(to..);
                let mut moves: Vec<_> = pairs.map(|(from, to)| FrameMove { from, to }).collect();
                // The leading frame goes first, so that no move shifts a frame that has yet to go.
                if to > range.first {
                    moves.reverse();
                }
                moves
            }
            Self::Reverse(range) => {
                // Whichever frame is last goes to each position in turn.
                (range.first..range.last).map(|to| FrameMove { from: range.last, to }).collect()
            }
        }
    }

    fn changes_nothing(self) -> bool {
        match self {
            Self::Add { .. } | Self::Duplicate(_) | Self::Remove(_) => false,
            Self::Move { from, to } => from == to,
            Self::MoveRange { range, to } => range.first == to,
            Self::Reverse(range) => range.first == range.last,
        }
    }

    /// For each frame after the edit, the old frame that it comes from. An added frame counts as
    /// coming from the one before it.
    fn source_frames(self, old_frame_count: usize) -> FrameRuns {
        let mut sources: Vec<usize> = (0..old_frame_count).collect();
        match self {
            Self::Add { after, .. } | Self::Duplicate(after) => sources.insert(after, after),
            Self::Remove(frame) => {
                sources.remove(frame);
            }
            Self::Move { .. } | Self::MoveRange { .. } | Self::Reverse(_) => {
                for FrameMove { from, to } in self.moves() {
                    move_item(&mut sources, from, to);
                }
            }
        }
        sources.into_iter().collect()
    }
}

impl Planner<'_> {
    pub(super) fn edit_frames(&mut self, edit: FrameEdit) -> Result<(), SizeError> {
        if edit.changes_nothing() {
            return Ok(());
        }
        match edit {
            FrameEdit::Add { after, fill } => self.add_frame(after, fill)?,
            FrameEdit::Duplicate(frame) => self.duplicate_frame(frame)?,
            FrameEdit::Remove(frame) => self.parts.push(Part::RemoveFrame(frame)),
            FrameEdit::Move { .. } | FrameEdit::MoveRange { .. } | FrameEdit::Reverse(_) => {
                for FrameMove { from, to } in edit.moves() {
                    self.parts.push(Part::MoveFrame { from, to });
                }
            }
        }
        self.update_tags(edit);
        self.update_slice_keys(edit)
    }

    fn check_room_for_frame(&self) -> Result<(), SizeError> {
        let document = self.document;
        Stack::check_limits(document.size(), document.frame_count() + 1, document.layer_count())
    }

    fn add_frame(&mut self, after: usize, fill: u8) -> Result<(), SizeError> {
        self.check_room_for_frame()?;
        let document = self.document;
        let blank = Arc::new(Bitmap::new(document.size(), fill));
        let mut frame = Frame::new(vec![blank; document.layer_count()]);
        frame.milliseconds = document.stack.frames[after].milliseconds;
        self.parts.push(Part::InsertFrame { position: after + 1, frame });
        Ok(())
    }

    fn duplicate_frame(&mut self, original: usize) -> Result<(), SizeError> {
        self.check_room_for_frame()?;
        let mut copy = self.document.stack.frames[original].clone();
        for cel in &mut copy.cels {
            cel.link = None;
        }
        self.parts.push(Part::InsertFrame { position: original + 1, frame: copy });
        Ok(())
    }

    /// Keeps each tag on its frames, and removes those that have none left.
    fn update_tags(&mut self, edit: FrameEdit) {
        let moves = edit.moves();
        self.meta.tags.retain_mut(|tag| {
            task::cancel_point(moves.len().max(1));
            let has_frames = tag.follow_frames(edit, &moves);
            if !has_frames {
                self.warnings.push(format!("Removed tag “{}”, which had no frames left", tag.name));
            }
            has_frames
        });
    }

    /// Keeps the shapes of each slice with their frames, and removes the slices that no frame shows
    /// any more. Fails if that takes too many keys.
    fn update_slice_keys(&mut self, edit: FrameEdit) -> Result<(), SizeError> {
        if self.meta.slices.is_empty() {
            return Ok(());
        }
        let new_order = edit.source_frames(self.document.frame_count());
        let mut key_count = 0;
        self.meta.slices.retain_mut(|slice| {
            task::cancel_point(slice.keys.len());
            let has_frames = slice.follow_frames(&new_order);
            if !has_frames {
                let name = &slice.name;
                self.warnings.push(format!("Removed slice “{name}”, which had no frames left"));
            }
            key_count += slice.keys.len();
            has_frames
        });
        Metadata::check_slice_key_count(key_count)
    }
}

impl Tag {
    /// Keeps the tag on its frames through an edit, whose moves are given too. A frame that comes
    /// between two of the tag's frames joins it, as does a copy of one of them. Returns whether
    /// the tag has any frames left.
    fn follow_frames(&mut self, edit: FrameEdit, moves: &[FrameMove]) -> bool {
        match edit {
            FrameEdit::Add { after, .. } => self.follow_insertion(after + 1),
            FrameEdit::Duplicate(frame) if self.contains(frame) => self.last += 1,
            FrameEdit::Duplicate(frame) => self.follow_insertion(frame + 1),
            FrameEdit::Remove(frame) if self.has_only(frame) => return false,
            FrameEdit::Remove(frame) => self.follow_removal(frame),
            FrameEdit::MoveRange { range, to } if self.lies_within(range) => {
                self.first = to + (self.first - range.first);
                self.last = to + (self.last - range.first);
            }
            FrameEdit::Move { .. } | FrameEdit::MoveRange { .. } => {
                for &frame_move in moves {
                    self.follow_move(frame_move);
                }
            }
            FrameEdit::Reverse(range) if self.lies_within(range) => {
                let old = self.range();
                self.first = range.mirror(old.last);
                self.last = range.mirror(old.first);
            }
            FrameEdit::Reverse(_) => {}
        }
        true
    }

    fn has_only(&self, frame: usize) -> bool {
        self.first == frame && self.last == frame
    }

    fn lies_within(&self, range: FrameRange) -> bool {
        range.first <= self.first && self.last <= range.last
    }

    fn follow_move(&mut self, FrameMove { from, to }: FrameMove) {
        let stays_inside = self.contains(from) && self.contains(to);
        if self.has_only(from) {
            self.first = to;
            self.last = to;
        } else if !stays_inside {
            self.follow_removal(from);
            self.follow_insertion(to);
        }
    }

    /// Adjusts the tag for a frame that is inserted so that it has this number.
    fn follow_insertion(&mut self, frame: usize) {
        if frame <= self.first {
            self.first += 1;
        }
        if frame <= self.last {
            self.last += 1;
        }
    }

    /// Adjusts the tag for the removal of a frame, which must not be its only one.
    fn follow_removal(&mut self, frame: usize) {
        if frame < self.first {
            self.first -= 1;
        }
        if frame <= self.last {
            self.last -= 1;
        }
    }
}
