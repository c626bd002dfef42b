//! From the terms of a step to the bound that they give.

use crate::bound::{Bound, Sum};
use crate::case::Case;
use crate::error::Failure;
use crate::header::Header;
use crate::loss::{Effort, Losses};
use crate::routes::Routes;
use crate::syntax::{self, Constraint, Term};
use crate::touches::{MOST_BYTES, Set};
use crate::weights::{Entry, Weights};
use foldhash::HashMap;
use mpb_core::Problem;
use std::cell::LazyCell;
use std::rc::Rc;

/// How many pairs of the sets seen lately are kept, to save working them out again.
const REMEMBERED_PAIRS: usize = 1 << 20;
/// Whether a node is in a set, and the level at which it enters it.
const BYTES_PER_SET_AND_NODE: usize = 3;

pub(crate) struct TermReader<'p> {
    problem: &'p Problem,
    pub(crate) weights: Weights,
    denominator: u64,
    has_losses: bool,
    known_sets: HashMap<String, Rc<Entry>>,
    /// Only in the format that has them.
    routes: Option<Routes<'p>>,
}

impl<'p> TermReader<'p> {
    pub(crate) fn new(problem: &'p Problem, header: Header) -> Self {
        let weights = Weights::new(problem, header.unit);
        Self {
            problem,
            routes: header.has_routes().then(|| Routes::new(problem, &weights)),
            weights,
            denominator: header.denominator,
            has_losses: header.has_losses(),
            known_sets: HashMap::default(),
        }
    }

    pub(crate) fn bound<'a>(
        &'a mut self,
        case: &'a Case,
        terms: &[Term],
        effort: Effort,
    ) -> Result<Bound<'a>, Failure> {
        let most_sets = MOST_BYTES / (BYTES_PER_SET_AND_NODE * self.problem.node_count());
        let keeps_sets = self.has_losses && terms.len() <= most_sets;
        let assumptions = LazyCell::new(|| case.assumptions.in_order());
        let mut sum = Sum::new(case);
        let mut sets = Vec::new();
        for &Term { ref constraint, multiplier } in terms {
            match *constraint {
                Constraint::Route(text) => {
                    let routes = self.routes.as_mut().ok_or_else(no_routes)?;
                    sum.add(routes.clause(text, &self.weights)?.iter().copied(), multiplier);
                }
                Constraint::Set(_) if self.routes.is_some() => {
                    return Err(Failure::damaged("format 4 has routes in place of sets"));
                }
                Constraint::Set(digits) => {
                    let entry = self.entry(digits)?;
                    let levels = entry.levels.iter().map(|&level| usize::from(level));
                    sum.add(levels.enumerate(), multiplier);
                    if keeps_sets {
                        sets.push(Set { entry, multiplier });
                    }
                }
                Constraint::Assumption(place) => {
                    let Some(clause) = assumptions.get(place) else {
                        return Err(no_assumption(place));
                    };
                    sum.add(clause.iter().copied(), multiplier);
                }
            }
        }
        let mut losses = Losses::new(&self.weights, case, keeps_sets.then_some(sets), effort);
        losses.is_cut_short = self.has_losses && !keeps_sets;
        Ok(Bound::new(case, &self.weights, self.denominator, sum, losses))
    }

    /// The set of these digits, and how it is entered.
    fn entry(&mut self, digits: &str) -> Result<Rc<Entry>, Failure> {
        if let Some(entry) = self.known_sets.get(digits) {
            return Ok(entry.clone());
        }
        let nodes = self.problem.node_count();
        let members = members_of_cut(self.problem, digits)?;
        let entry = Rc::new(self.weights.entering(members));
        if self.known_sets.len() * nodes > REMEMBERED_PAIRS {
            self.known_sets.clear();
        }
        self.known_sets.insert(digits.to_owned(), entry.clone());
        Ok(entry)
    }
}

/// The set of these digits. Every solution enters it, as it holds a destination and not the source.
pub(crate) fn members_of_cut(problem: &Problem, digits: &str) -> Result<Vec<bool>, Failure> {
    let members = syntax::members(digits, problem.node_count())?;
    if members[problem.source()] {
        return Err("a set holds the source".to_owned().into());
    }
    if !problem.destinations().any(|node| members[node]) {
        return Err("a set holds no destination".to_owned().into());
    }
    Ok(members)
}

pub(crate) fn no_assumption(place: usize) -> Failure {
    format!("the case has no assumption {place}").into()
}

pub(crate) fn no_routes() -> Failure {
    Failure::damaged("a route needs format 4")
}
