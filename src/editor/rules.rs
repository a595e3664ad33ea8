//! Keeping the survey of where a picture breaks a machine's rules up to date as it is drawn.
//!
//! A whole survey is too slow for every key, so after paint only the painted area is checked again.

use crate::machine::{Machine, Survey};
use crate::picture::{Document, Rect};

/// A machine whose rules a page is held to, and what is known of its faults.
pub struct Rules {
    pub machine: &'static Machine,
    survey: Option<Survey>,
    /// The revision of the page that the survey is right for, outside `painted_area`.
    revision: u64,
    /// The frame that the survey is of.
    frame: usize,
    /// The area that has been painted on since the survey was brought up to date.
    painted_area: Option<Rect>,
}

impl Rules {
    pub fn new(machine: &'static Machine) -> Self {
        Self { machine, survey: None, revision: 0, frame: 0, painted_area: None }
    }

    /// Takes note that paint within `area` has led from one revision of the page to the next.
    pub fn note_paint(&mut self, area: Rect, old_revision: u64, new_revision: u64) {
        if self.revision != old_revision {
            // Something other than paint came in between, so a whole survey is due anyway.
            return;
        }
        self.revision = new_revision;
        self.painted_area = Some(match self.painted_area {
            Some(earlier) => earlier.union(area),
            None => area,
        });
    }

    /// Brings the survey up to date for a frame of the document, which is at this revision.
    pub fn update_survey(&mut self, document: &Document, revision: u64, frame: usize) -> &Survey {
        let is_reusable = self.revision == revision && self.frame == frame;
        let painted_area = self.painted_area.take();
        let survey = match self.survey.take() {
            Some(mut survey) if is_reusable => {
                if let Some(area) = painted_area {
                    survey.update(document, frame, area);
                }
                survey
            }
            _ => Survey::new(*self.machine, document, frame),
        };
        self.revision = revision;
        self.frame = frame;
        self.survey.insert(survey)
    }

    /// The survey as of the last update.
    pub fn survey(&self) -> Option<&Survey> {
        self.survey.as_ref()
    }
}
