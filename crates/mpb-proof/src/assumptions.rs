//! The clauses that a case assumes.

use crate::syntax::Clause;
use std::rc::Rc;

/// A list that shares its earlier clauses with the cases that it was split from, so that a deep
/// proof takes memory in proportion to its depth.
#[derive(Clone, Default)]
pub(crate) struct Assumptions {
    last: Option<Rc<Assumption>>,
}

struct Assumption {
    clause: Clause,
    earlier: Assumptions,
}

impl Assumptions {
    pub(crate) fn push(&mut self, clause: Clause) {
        let earlier = std::mem::take(self);
        self.last = Some(Rc::new(Assumption { clause, earlier }));
    }

    /// The clauses, counted from the root.
    pub(crate) fn in_order(&self) -> Vec<&Clause> {
        let mut clauses = Vec::new();
        let mut rest = self;
        while let Some(assumption) = &rest.last {
            clauses.push(&assumption.clause);
            rest = &assumption.earlier;
        }
        clauses.reverse();
        clauses
    }
}

/// Dropping each assumption from within the next would overflow the stack.
impl Drop for Assumptions {
    fn drop(&mut self) {
        while let Some(mut assumption) = self.last.take().and_then(Rc::into_inner) {
            self.last = assumption.earlier.last.take();
        }
    }
}
