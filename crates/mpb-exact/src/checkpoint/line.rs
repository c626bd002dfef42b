//! The lines of a checkpoint: the steps of its proof, and a few of its own.

use crate::bound::LevelRange;
use crate::model::{Clause, Model, Unit};
use crate::proof::{Header, Hexadecimal, Pair, Step, TermText, Words};
use fixedbitset::FixedBitSet;
use std::fmt::{self, Display};
use std::ops::Range;

pub(crate) enum Line<'a> {
    /// `problem HASH`: the fingerprint of the problem.
    Problem(&'a str),
    /// `tree CUTOFF COST..`: a solution, and the least cutoff so far.
    Tree {
        cutoff: u64,
        costs: Vec<f64>,
    },
    /// `dual BOUND`: a cost that a bound with no LP has shown, in a run that ended there.
    Dual(f64),
    /// `outside BOUND`: this is a part, and the cases of the other parts have this bound.
    Outside(i64),
    /// `model CUTOFF UNIT PARTS LEVELS..`, with each node's number of levels. It opens case 0,
    /// except in a part.
    Model(Scale),
    /// `case C BOUND ALLOWED CLAUSE.. by TERMS`: opens a case of a part, with its allowed columns
    /// in hexadecimal.
    Case {
        number: u64,
        case: Case,
        terms: TermText<'a>,
    },
    /// `bound C BOUND`: what the proof remembers of a case.
    Bound {
        case: u64,
        bound: i64,
    },
    /// `joined LENGTH CHECKSUM`: the steps of that part are here.
    Joined(&'a str),
    /// A line of the proof's header, which only format 1 has.
    Header(&'a str),
    Step(Step<'a>),
}

/// An open subproblem.
#[derive(Clone, PartialEq)]
pub(crate) struct Case {
    pub(super) bound: i64,
    pub(super) allowed: FixedBitSet,
    pub(super) assumptions: Vec<Clause>,
}

/// How the problem was put in whole numbers.
#[derive(Clone, PartialEq)]
pub(crate) struct Scale {
    pub(super) first_cutoff: u64,
    pub(super) unit: Unit,
    /// Each node's first column, and lastly the number of columns.
    pub(super) start: Vec<usize>,
}

impl<'a> Line<'a> {
    /// None if `text` makes no sense. A case makes sense only after the `scale`.
    pub(super) fn parse(text: &'a str, scale: Option<&Scale>) -> Option<Self> {
        let mut words = Words::new(text);
        Some(match words.next()? {
            "problem" => Self::Problem(words.next()?),
            "tree" => {
                let cutoff = words.number()?;
                let costs = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
                Self::Tree { cutoff, costs }
            }
            "dual" => Self::Dual(words.number()?),
            "outside" => Self::Outside(words.number()?),
            "model" => Self::Model(Scale::parse(words)?),
            "case" => {
                let number = words.number()?;
                let bound = words.number()?;
                let allowed = Hexadecimal::parse(words.next()?, scale?.column_count())?;
                let clauses = words.until("by").map(|word| Pair::parse_all(word.split(',')));
                let case = Case { bound, allowed, assumptions: clauses.collect::<Option<_>>()? };
                Self::Case { number, case, terms: TermText::read(words) }
            }
            "bound" => Self::Bound { case: words.number()?, bound: words.number()? },
            "joined" => Self::Joined(words.rest()),
            key if Header::KEYS.contains(&key) => Self::Header(text),
            _ => Self::Step(Step::parse(text)?),
        })
    }
}

impl Display for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Problem(fingerprint) => write!(f, "problem {fingerprint}"),
            Self::Tree { cutoff, costs } => {
                write!(f, "tree {cutoff}")?;
                for cost in costs {
                    write!(f, " {cost:?}")?;
                }
                Ok(())
            }
            Self::Dual(bound) => write!(f, "dual {bound:?}"),
            Self::Outside(bound) => write!(f, "outside {bound}"),
            Self::Model(Scale { first_cutoff, unit, start }) => {
                write!(f, "model {first_cutoff} {:?} {}", unit.cost, unit.denominator)?;
                for own in start.windows(2) {
                    write!(f, " {}", own[1] - own[0])?;
                }
                Ok(())
            }
            Self::Case { number, case, terms } => {
                write!(f, "case {number} {} {}", case.bound, Hexadecimal(&case.allowed))?;
                for clause in &case.assumptions {
                    for (place, &(node, level)) in clause.iter().enumerate() {
                        let separator = if place == 0 { ' ' } else { ',' };
                        write!(f, "{separator}{}", Pair(node, level))?;
                    }
                }
                write!(f, " by{terms}")
            }
            Self::Bound { case, bound } => write!(f, "bound {case} {bound}"),
            Self::Joined(identity) => write!(f, "joined {identity}"),
            Self::Header(text) => f.write_str(text),
            Self::Step(step) => step.fmt(f),
        }
    }
}

impl Scale {
    pub(crate) fn of(model: &Model) -> Self {
        Self { first_cutoff: model.first_cutoff, unit: model.unit, start: model.start.clone() }
    }

    fn parse(mut words: Words) -> Option<Self> {
        let first_cutoff = words.number()?;
        let unit = Unit { cost: words.number()?, denominator: words.number()? };
        let mut start = vec![0];
        for word in words {
            let levels = word.parse::<u16>().ok().filter(|&levels| levels > 0)?;
            start.push(start.last()? + usize::from(levels));
        }
        (unit.denominator > 0 && unit.cost > 0.0).then_some(Self { first_cutoff, unit, start })
    }

    pub(super) fn column_count(&self) -> usize {
        self.start[self.start.len() - 1]
    }

    /// The columns of those levels of `range` that exist. None if its node does not.
    pub(super) fn columns(&self, range: LevelRange) -> Option<Range<usize>> {
        let start = *self.start.get(range.node.index())?;
        let end = *self.start.get(range.node.index() + 1)?;
        let first = (start + range.first.index()).min(end);
        Some(first..(start + range.last.index() + 1).clamp(first, end))
    }

    /// Whether each pair of `clause` names a level that exists and transmits.
    pub(super) fn fits(&self, clause: &Clause) -> bool {
        clause.iter().all(|&(node, level)| {
            let columns = self.columns(LevelRange::from_level(node, level));
            level.index() > 0 && columns.is_some_and(|columns| !columns.is_empty())
        })
    }
}
