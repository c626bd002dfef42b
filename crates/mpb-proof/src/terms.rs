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
const REMEMBERED_PAIRS: usize = 1 << 22;
/// Whether a node is in a set, and the level at which it enters it.
const BYTES_PER_SET_AND_NODE: usize = 3;

pub(crate) struct TermReader<'p> {
    problem: &'p Problem,
    pub(crate) weights: Weights,
    header: Header,
    known_sets: HashMap<String, Rc<Entry>>,
    /// Only in the formats that have them.
    routes: Option<Routes<'p>>,
}

impl<'p> TermReader<'p> {
    pub(crate) fn new(problem: &'p Problem, header: Header) -> Self {
        let weights = Weights::new(problem, header.unit);
        Self {
            problem,
            routes: header.has_routes().then(|| Routes::new(problem, &weights)),
            weights,
            header,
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
        let keeps_sets = self.header.has_losses() && terms.len() <= most_sets;
        let assumptions = LazyCell::new(|| case.assumptions.in_order());
        let mut sum = Sum::new(case);
        let mut sets = Vec::new();
        for &Term { ref constraint, multiplier } in terms {
            match *constraint {
                Constraint::Route(text) => {
                    let routes = self.routes.as_mut().ok_or_else(no_routes)?;
                    let clause = routes.clause(text, &self.weights)?;
                    sum.add(clause.iter().copied(), multiplier);
                    if keeps_sets {
                        let entry = Entry::of_clause(self.problem.node_count(), clause)?;
                        sets.push(Set { entry: Rc::new(entry), multiplier });
                    }
                }
                Constraint::Wall(_) if !self.header.has_walls() => return Err(no_walls()),
                Constraint::Set(_) if !self.header.has_sets() => {
                    return Err(Failure::damaged("format 4 has routes in place of sets"));
                }
                Constraint::Set(text) | Constraint::Wall(text) => {
                    let entry = self.entry(text)?;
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
        losses.is_cut_short = self.header.has_losses() && !keeps_sets;
        Ok(Bound::new(case, &self.weights, self.header.denominator, sum, losses))
    }

    /// The set or the wall of this `text`, and how it is entered.
    fn entry(&mut self, text: &str) -> Result<Rc<Entry>, Failure> {
        if let Some(entry) = self.known_sets.get(text) {
            return Ok(entry.clone());
        }
        let nodes = self.problem.node_count();
        let (digits, pairs) = text.split_once('/').unwrap_or((text, ""));
        let mut entry = self.weights.entering(members_of_cut(self.problem, digits)?);
        for (node, level) in syntax::listed_pairs(pairs)? {
            entry.lower(node, level)?;
        }
        let entry = Rc::new(entry);
        if self.known_sets.len() * nodes > REMEMBERED_PAIRS {
            self.known_sets.clear();
        }
        self.known_sets.insert(text.to_owned(), entry.clone());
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
    Failure::damaged("a route needs format 4 or 5")
}

pub(crate) fn no_walls() -> Failure {
    Failure::damaged("a wall needs format 5")
}
