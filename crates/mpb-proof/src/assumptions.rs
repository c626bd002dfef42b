//! The clauses that a case assumes.

use crate::syntax::Clause;
use std::rc::Rc;

/// A list that shares its earlier clauses with the cases that it was split from, so that a deep
/// proof takes memory in proportion to its depth.
#[derive(Clone, Default)]
pub(crate) struct Assumptions(Option<Rc<(Clause, Assumptions)>>);

impl Assumptions {
    pub(crate) fn push(&mut self, clause: Clause) {
        self.0 = Some(Rc::new((clause, std::mem::take(self))));
    }

    /// The clauses, counted from the root.
    pub(crate) fn in_order(&self) -> Vec<&Clause> {
        let links = std::iter::successors(self.0.as_deref(), |link| link.1.0.as_deref());
        let mut clauses: Vec<&Clause> = links.map(|link| &link.0).collect();
        clauses.reverse();
        clauses
    }
}

/// Dropping each link from within the next would overflow the stack.
impl Drop for Assumptions {
    fn drop(&mut self) {
        while let Some((_, mut earlier)) = self.0.take().and_then(Rc::into_inner) {
            self.0 = earlier.0.take();
        }
    }
}
