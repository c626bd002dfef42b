//! The lines of a proof.

use crate::error::Failure;
use mpb_core::{Node, Route, Way};
use std::str::{FromStr, SplitAsciiWhitespace};

/// `(node, level)` pairs, of which at least one node transmits at its level or higher.
pub(crate) type Clause = Vec<(usize, usize)>;

/// A node's levels from `first` to `last`, and none if `last` is lower.
#[derive(Clone, Copy)]
pub(crate) struct LevelRange {
    pub(crate) node: usize,
    pub(crate) first: usize,
    pub(crate) last: usize,
}

/// A constraint that every solution of a case meets.
pub(crate) enum Constraint<'a> {
    /// Some node outside this set, given in hexadecimal, transmits into it.
    Set(&'a str),
    /// The same, or one of some further pairs holds; as its text. Format 5.
    Wall(&'a str),
    /// A clause without which some route is lacking, as its text. Formats 4 and 5.
    Route(&'a str),
    /// The case's assumption at this place, counted from the root.
    Assumption(usize),
}

/// A constraint and its multiplier.
pub(crate) struct Term<'a> {
    pub(crate) constraint: Constraint<'a>,
    pub(crate) multiplier: u64,
}

pub(crate) enum Step<'a> {
    /// Splits a case into one that assumes a clause and one that denies it.
    Branch {
        case: u64,
        assuming: u64,
        denying: u64,
        clause: Clause,
    },
    /// Takes ranges out of a case, as they weigh at least
    /// `bound`.
    Fix {
        case: u64,
        bound: u64,
        ranges: Vec<LevelRange>,
        terms: Vec<Term<'a>>,
    },
    /// Takes a range out of a case, as the transmissions of `substitute` dominate it. Format 2.
    Drop {
        case: u64,
        range: LevelRange,
        substitute: Vec<(usize, usize)>,
    },
    /// Closes a case, as it weighs at least `bound`.
    Leaf {
        case: u64,
        bound: u64,
        terms: Vec<Term<'a>>,
    },
    End,
}

/// The value of a header line, which must read `key value`.
pub(crate) fn header<T: FromStr>(line: &str, key: &str) -> Result<T, Failure> {
    match line.split_once(' ') {
        Some((found, value)) if found == key => number(value),
        _ => Err(Failure::damaged(format!("expected a line that starts with {key:?}"))),
    }
}

pub(crate) fn step(line: &str) -> Result<Step<'_>, Failure> {
    let mut words = line.split_ascii_whitespace();
    match words.next() {
        Some("branch") => {
            let case = number(next(&mut words)?)?;
            let assuming = number(next(&mut words)?)?;
            let denying = number(next(&mut words)?)?;
            Ok(Step::Branch { case, assuming, denying, clause: pairs(words)? })
        }
        Some("fix") => {
            let case = number(next(&mut words)?)?;
            let bound = number(next(&mut words)?)?;
            let before_terms = words.by_ref().take_while(|&word| word != "by");
            let ranges = before_terms.map(range).collect::<Result<_, _>>()?;
            Ok(Step::Fix { case, bound, ranges, terms: terms(words)? })
        }
        Some("drop") => {
            let case = number(next(&mut words)?)?;
            let range = range(next(&mut words)?)?;
            if words.next() != Some("for") {
                return Err(Failure::damaged("expected \"for\" after the range"));
            }
            Ok(Step::Drop { case, range, substitute: pairs(words)? })
        }
        Some("leaf") => {
            let case = number(next(&mut words)?)?;
            let bound = number(next(&mut words)?)?;
            Ok(Step::Leaf { case, bound, terms: terms(words)? })
        }
        Some("end") if words.next().is_none() => Ok(Step::End),
        _ => Err(Failure::damaged("expected branch, fix, drop, leaf or end")),
    }
}

fn next<'a>(words: &mut SplitAsciiWhitespace<'a>) -> Result<&'a str, Failure> {
    words.next().ok_or_else(|| Failure::damaged("the line ends too soon"))
}

fn pairs<'a>(words: impl Iterator<Item = &'a str>) -> Result<Vec<(usize, usize)>, Failure> {
    words.map(|word| fields(word).map(|[node, level]| (node, level))).collect()
}

fn range(word: &str) -> Result<LevelRange, Failure> {
    let [node, first, last] = fields(word)?;
    Ok(LevelRange { node, first, last })
}

fn terms(words: SplitAsciiWhitespace<'_>) -> Result<Vec<Term<'_>>, Failure> {
    words.map(term).collect()
}

fn term(word: &str) -> Result<Term<'_>, Failure> {
    let Some((name, multiplier)) = word.split_once('*') else {
        return Err(Failure::damaged(format!("{} has no multiplier", quoted(word))));
    };
    let constraint = match name.split_at_checked(1) {
        Some(("s", text)) if text.contains('/') => Constraint::Wall(text),
        Some(("s", digits)) => Constraint::Set(digits),
        Some(("c", text)) => Constraint::Route(text),
        Some(("a", place)) => Constraint::Assumption(number(place)?),
        _ => {
            return Err(Failure::damaged(format!(
                "{} is not a set, a route or an assumption",
                quoted(name)
            )));
        }
    };
    Ok(Term { constraint, multiplier: number(multiplier)? })
}

/// The route and the clause of a term such as `c>7!3/0:2,4:1`, from after its letter.
pub(crate) fn route(text: &str) -> Result<(Route, Clause), Failure> {
    let malformed = || Failure::damaged(format!("{} is not a route with a clause", quoted(text)));
    let (name, clause) = text.split_once('/').ok_or_else(malformed)?;
    let (way, nodes) = match name.split_at_checked(1) {
        Some((">", nodes)) => (Way::Out, nodes),
        Some(("<", nodes)) => (Way::Back, nodes),
        _ => return Err(malformed()),
    };
    let node = |word| number::<u32>(word).map(|index| Node::new(index as usize));
    let route = match nodes.split_once('!') {
        Some((destination, lost)) => {
            Route { destination: node(destination)?, way, lost: Some(node(lost)?) }
        }
        None => Route { destination: node(nodes)?, way, lost: None },
    };
    Ok((route, listed_pairs(clause)?))
}

/// Pairs with commas between them.
pub(crate) fn listed_pairs(text: &str) -> Result<Clause, Failure> {
    pairs(text.split(',').filter(|_| !text.is_empty()))
}

/// Which nodes a set holds. Node `i` is the bit of value `2^i`.
pub(crate) fn members(digits: &str, nodes: usize) -> Result<Vec<bool>, Failure> {
    let mut members = vec![false; nodes];
    for (place, digit) in digits.chars().rev().enumerate() {
        let Some(mut bits) = digit.to_digit(16) else {
            return Err(Failure::damaged(format!("{} is not hexadecimal", quoted(digits))));
        };
        while bits != 0 {
            let node = 4 * place + bits.trailing_zeros() as usize;
            if node >= nodes {
                return Err("a set holds a node that is not in the network".to_owned().into());
            }
            members[node] = true;
            bits &= bits - 1;
        }
    }
    Ok(members)
}

fn fields<const N: usize>(word: &str) -> Result<[usize; N], Failure> {
    let miscounted =
        || Failure::damaged(format!("{} should be {N} numbers joined by colons", quoted(word)));
    let mut fields = [0; N];
    let mut pieces = word.split(':');
    for field in &mut fields {
        *field = number(pieces.next().ok_or_else(miscounted)?)?;
    }
    if pieces.next().is_some() {
        return Err(miscounted());
    }
    Ok(fields)
}

fn number<T: FromStr>(word: &str) -> Result<T, Failure> {
    word.parse()
        .map_err(|_| Failure::damaged(format!("{} is not a valid number here", quoted(word))))
}

fn quoted(word: &str) -> String {
    format!("{:?}", word.chars().take(40).collect::<String>())
}
