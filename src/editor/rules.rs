//! Keeping a machine's verdict on a picture up to date as it is drawn.

use crate::machine::{Machine, Survey};
use crate::picture::{Document, Rect};

pub struct Rules {
    pub machine: &'static Machine,
    survey: Option<Survey>,
    /// The revision and the frame that the survey is of, but for what has been painted since.
    of: (u64, usize),
    painted: Option<Rect>,
}

impl Rules {
    pub fn new(machine: &'static Machine) -> Self {
        Self { machine, survey: None, of: (0, 0), painted: None }
    }

    /// Notes that paint in an area has led from one revision to the next.
    pub(super) fn note_paint(&mut self, area: Rect, before: u64, after: u64) {
        if self.of.0 == before {
            (self.of.0, self.painted) =
                (after, Some(self.painted.map_or(area, |painted| painted.union(area))));
        }
    }

    pub(super) fn survey_of(
        &mut self,
        document: &Document,
        revision: u64,
        frame: usize,
    ) -> &Survey {
        let (old, painted) =
            (self.survey.take().filter(|_| self.of == (revision, frame)), self.painted.take());
        let survey = match (old, painted) {
            (Some(mut survey), Some(area)) => {
                survey.update(document, frame, area);
                survey
            }
            (Some(survey), None) => survey,
            (None, _) => Survey::new(*self.machine, document, frame),
        };
        self.of = (revision, frame);
        self.survey.insert(survey)
    }

    /// As of the last check.
    pub fn survey(&self) -> Option<&Survey> {
        self.survey.as_ref()
    }
}
