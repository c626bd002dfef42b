//! The grammar of a proof, as the search writes it and reads it back. The checker has its own.

use super::words::{Pair, TermText, Words};
use crate::bound::LevelRange;
use crate::model::{Clause, Unit};
use mpb_core::{Level, Node, Problem};
use std::fmt::{self, Display};

/// The lines with which a proof begins.
pub(crate) struct Header {
    pub(crate) format: u32,
    pub(crate) nodes: usize,
    pub(crate) unit: Unit,
}

impl Header {
    /// The format with losses. Any step of an earlier format holds in it too.
    pub(crate) const WITH_LOSSES: u32 = 3;
    /// The format whose cuts rest on a requirement.
    pub(crate) const WITH_ROUTES: u32 = 4;
    /// The format with losses and walls, and under a hop limit with routes too.
    const WITH_WALLS: u32 = 5;
    /// The word with which each of the lines begins.
    pub(crate) const KEYS: [&str; 4] = ["mpb-proof", "nodes", "unit", "parts"];

    /// The header for a branch-and-cut of `problem`.
    pub(crate) fn of_search(problem: &Problem, unit: Unit) -> Self {
        let format =
            if problem.has_at_most_a_hop_limit() { Self::WITH_WALLS } else { Self::WITH_ROUTES };
        Self { format, nodes: problem.node_count(), unit }
    }
}

impl Display for Header {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { format, nodes, unit: Unit { cost, denominator } } = self;
        write!(f, "mpb-proof {format}\nnodes {nodes}\nunit {cost:?}\nparts {denominator}")
    }
}

/// The line with which a proof ends.
pub(crate) const END: &str = "end";

/// A line between the header and the end. The manual's page on proofs says what each means.
#[derive(Debug, PartialEq)]
pub(crate) enum Step<'a> {
    Branch { case: u64, assuming: u64, denying: u64, clause: Clause },
    Fix { case: u64, weight: u64, ranges: Vec<LevelRange>, terms: TermText<'a> },
    Drop { case: u64, range: LevelRange, substitute: Vec<(Node, Level)> },
    Leaf { case: u64, weight: u64, terms: TermText<'a> },
}

impl<'a> Step<'a> {
    /// None if `line` is not a step.
    pub(crate) fn parse(line: &'a str) -> Option<Self> {
        let mut words = Words::new(line);
        let kind = words.next()?;
        let case = words.number()?;
        match kind {
            "branch" => {
                let assuming = words.number()?;
                let denying = words.number()?;
                Some(Self::Branch { case, assuming, denying, clause: Pair::parse_all(words)? })
            }
            "fix" => {
                let weight = words.number()?;
                let ranges = words.until("by").map(LevelRange::parse).collect::<Option<_>>()?;
                Some(Self::Fix { case, weight, ranges, terms: TermText::read(words) })
            }
            "drop" => {
                let range = LevelRange::parse(words.next()?)?;
                if words.next()? != "for" {
                    return None;
                }
                Some(Self::Drop { case, range, substitute: Pair::parse_all(words)? })
            }
            "leaf" => {
                let weight = words.number()?;
                Some(Self::Leaf { case, weight, terms: TermText::read(words) })
            }
            _ => None,
        }
    }

    /// Gives each case that the step names its `new` number.
    pub(crate) fn renumber(&mut self, new: impl Fn(u64) -> u64) {
        match self {
            Self::Branch { case, assuming, denying, .. } => {
                for number in [case, assuming, denying] {
                    *number = new(*number);
                }
            }
            Self::Fix { case, .. } | Self::Drop { case, .. } | Self::Leaf { case, .. } => {
                *case = new(*case);
            }
        }
    }
}

impl Display for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Branch { case, assuming, denying, clause } => {
                write!(f, "branch {case} {assuming} {denying}")?;
                write_pairs(f, clause)
            }
            Self::Fix { case, weight, ranges, terms } => {
                write!(f, "fix {case} {weight}")?;
                for range in ranges {
                    write!(f, " {range}")?;
                }
                write!(f, " by{terms}")
            }
            Self::Drop { case, range, substitute } => {
                write!(f, "drop {case} {range} for")?;
                write_pairs(f, substitute)
            }
            Self::Leaf { case, weight, terms } => write!(f, "leaf {case} {weight}{terms}"),
        }
    }
}

fn write_pairs(f: &mut fmt::Formatter<'_>, pairs: &[(Node, Level)]) -> fmt::Result {
    for &(node, level) in pairs {
        write!(f, " {}", Pair(node, level))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_that_is_read_and_renumbered_changes_only_in_its_cases() {
        for (line, renumbered) in [
            ("branch 1 2 3 1:2 3:1", "branch 11 12 13 1:2 3:1"),
            ("fix 1 2 1:2:3 2:1:65535 by s6*2 a1*3", "fix 11 2 1:2:3 2:1:65535 by s6*2 a1*3"),
            ("fix 1 2 by", "fix 11 2 by"),
            ("drop 1 1:2:3 for 1:1 2:1", "drop 11 1:2:3 for 1:1 2:1"),
            ("leaf 1 2 s4*10", "leaf 11 2 s4*10"),
            ("leaf 1 2", "leaf 11 2"),
        ] {
            let mut step = Step::parse(line).unwrap();
            assert_eq!(step.to_string(), line);
            step.renumber(|case| case + 10);
            assert_eq!(step.to_string(), renumbered);
        }
    }

    #[test]
    fn what_is_not_a_step_is_not_read_as_one() {
        for line in ["", "merge 1 2", "leaf 1", "branch 1 2 3 4", "fix 1 2 1:2:3:4", "drop 1 1:2:3"]
        {
            assert_eq!(Step::parse(line), None, "{line}");
        }
    }
}
