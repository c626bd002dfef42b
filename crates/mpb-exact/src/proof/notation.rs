//! How a proof writes its parts.

use crate::bound::LevelRange;
use crate::model::{Origin, Terms};
use fixedbitset::FixedBitSet;
use mpb_core::{Level, Node};
use std::fmt::{self, Write};

pub(crate) fn header(format: u32, nodes: usize, unit: f64, parts: i64) -> String {
    format!("mpb-proof {format}\nnodes {nodes}\nunit {unit:?}\nparts {parts}")
}

/// A checkpoint's line for a solution.
pub(crate) fn tree_line(cutoff: u64, powers: &[f64]) -> String {
    powers.iter().fold(format!("tree {cutoff}"), |line, power| format!("{line} {power:?}"))
}

impl fmt::Display for LevelRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.node.index(), self.first.index(), self.last.index())
    }
}

pub(crate) fn write_pairs(line: &mut String, pairs: &[(Node, Level)]) -> fmt::Result {
    pairs.iter().try_for_each(|(node, level)| write!(line, " {}:{}", node.index(), level.index()))
}

pub(crate) fn write_terms(line: &mut String, terms: &Terms) -> fmt::Result {
    terms.iter().try_for_each(|(row, multiplier)| match &row.origin {
        Origin::Assumption(number) => write!(line, " a{number}*{multiplier}"),
        Origin::Set(set) => write!(line, " s{}*{multiplier}", Hexadecimal(set)),
    })
}

/// A set, as the number in which member `i` is the bit of value `2^i`.
pub(crate) struct Hexadecimal<'a>(pub(crate) &'a FixedBitSet);

impl Hexadecimal<'_> {
    /// The set that `digits` stand for, if its members are all below `length`.
    pub(crate) fn parse(digits: &str, length: usize) -> Option<FixedBitSet> {
        let mut set = FixedBitSet::with_capacity(length);
        for (place, digit) in digits.chars().rev().enumerate() {
            let digit = digit.to_digit(16)?;
            for member in (0..4).filter(|bit| digit >> bit & 1 == 1).map(|bit| 4 * place + bit) {
                set.insert(Some(member).filter(|&member| member < length)?);
            }
        }
        Some(set)
    }
}

impl fmt::Display for Hexadecimal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words = self.0.as_slice().iter().rev().skip_while(|&&word| word == 0);
        write!(f, "{:x}", words.next().unwrap_or(&0))?;
        words.try_for_each(|word| write!(f, "{word:0digits$x}", digits = 2 * size_of_val(word)))
    }
}
